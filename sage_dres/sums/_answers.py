"""The answer to a question, after a choice of the parameters that are taken to be natural numbers."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import DivergentSumError, LimitError, PoleError, SummationError, UndecidedError
from ..formulas import Formula, Pow, has_series, is_call, symbol
from ..formulas import functions as fn
from ..regions import Kind
from ._guard import guarded
from ._pieces import Answer, in_cases
from ._questions import Question, looks_integral, natural


def answer(question: Question, integer_names: Sequence[str] = ()) -> Answer:
    """The pieces of a formula with its sums done. A sum that has no closed form stays in them."""
    return guarded(_with_natural_parameters(question, integer_names), question.formula)


def _with_natural_parameters(question: Question, integer_names: Sequence[str]) -> Answer:
    """
    A series that breaks off at the natural values of a parameter is summed for those, if the parameter is named like
    an integer or is in ``integer_names``, or if the series has no closed form otherwise.
    """
    endings = question.endings()
    likely = [x for x in endings if looks_integral(x) or x.names <= set(integer_names)]
    doubtful = question.formula.names if has_series(question.formula) else _exponent_names(question.formula)
    others = [x for x in map(symbol, sorted(doubtful)) if looks_integral(x)]
    known = {c.f for c in question.conditions() if c.kind in (Kind.INTEGER, Kind.GENERIC)}
    choices = dict.fromkeys([*likely, None, *endings, *(x for x in others if x not in known)])
    outcomes: dict[Formula | None, Answer | SummationError] = {}

    def has_poles(x: Answer | SummationError) -> bool:
        """As 0^m has, unless m is natural or its real part is positive."""
        if isinstance(x, SummationError) or has_series(question.formula):
            return isinstance(x, PoleError)
        return any(c.kind == Kind.CONVERGENT for piece in x.pieces for c in piece.conditions)

    for form in choices:
        try:
            found = outcomes[form] = in_cases(question if form is None else question.assuming(natural(form)))
            if len(choices) == 1 or not (found.failure or _is_open(found.pieces[0].formula) or has_poles(found)):
                return found
        except (DivergentSumError, PoleError, UndecidedError, LimitError) as error:
            outcomes[form] = error
    wanted = [x for x in choices if x is not None] if has_poles(outcomes[None]) else (None, *endings)
    outcome = next((x for form, x in outcomes.items() if isinstance(x, Answer) and form in wanted), outcomes[None])
    if isinstance(outcome, SummationError):
        raise outcome
    return outcome


def _exponent_names(f: Formula) -> frozenset[str]:
    """The free variables in the exponents of bases that may be 0."""
    powers = (x for x in f.walk() if isinstance(x, Pow) and not x.base.names <= f.names)
    return f.names & frozenset().union(*(x.exponent.names for x in powers))


def _is_open(f: Formula) -> bool:
    return has_series(f) or any(is_call(x, fn.hypergeometric) for x in f.walk())
