"""The ball of a convergent series from k = 0 on: the first of the ``_METHODS`` that applies gives it."""

from collections.abc import Callable, Iterable

from ...arith.balls import Ball
from ...asymptotics.limits import STARTS, NumberSequence, Oracle, apart, convergent, deciding, number_sequence, rates
from ...asymptotics.summands import SeriesTerm, are_equal, growth, regular_tail, split_sequences
from ...constants import Evaluator, ball
from ...errors import UndecidedError
from ...formulas import ONE, Formula, add, is_call, multiply
from ...formulas import functions as fn
from ..convergence import classes, conditions_of
from ._acceleration import accelerated, side_of
from ._adding import by_adding
from ._expanding import by_expansion
from ._q_series import q_series_ball

_NEAR, _STEEP = 1 / 1024, 16


def _as_q_series(f: Formula, k: str, evaluator: Evaluator) -> Ball | None:
    if parts := apart(f, k):
        return sum(ball_of_series(part, k, evaluator) for part in parts)
    return q_series_ball(f, convergent(choices)[0]) if (choices := deciding(f, k)) else None


def _of_term(sequences: list[Formula], term: SeriesTerm, k: str, evaluator: Evaluator) -> Ball:
    (factorial, bases), f = rates(sequences, term, k), multiply(term.formula(k), *sequences)
    side, power = side_of(factorial, bases), ball(growth(term, k).power).real
    # So near the circle, or on it so near 1, adding or accelerating would need very many terms.
    distances = (abs(abs(ball(z)) - 1 if side else ball(z) - 1) for z in bases if not are_equal(z, ONE))
    if factorial or not any(x < _NEAR for x in distances):
        if side and not sequences:
            return by_adding(f, term, k, evaluator)
        is_holonomic = not term.powers and not any(is_call(x, fn.log) for x in term.nested)
        if not side and is_holonomic and not (power < -_STEEP and number_sequence(f, k, evaluator).is_fast(STARTS[:4])):
            return accelerated(sequences, term, k)
    return _first_ball(_FOR_ANY_FORMULA, f, k, evaluator)


def _term_by_term(f: Formula, k: str, evaluator: Evaluator) -> Ball | None:
    """For hypergeometric terms times nested sums and one P-recursive sequence, if each has a convergent series."""
    head, tail = regular_tail(f, k)
    parts = split_sequences(tail, k)
    if any(len(sequences) > 1 or side_of(*rates(sequences, term, k)) > 0 for sequences, term in parts):
        return None
    return sum((_of_term(*part, k, evaluator) for part in parts), evaluator(head))


def _grouped(f: Formula, k: str, evaluator: Evaluator) -> NumberSequence:
    """The sums over the periods of f, which have the same series."""
    return number_sequence(add(*parts) if len(parts := classes(f, k, evaluator)) > 1 else f, k, evaluator)


def _if_soon_small(f: Formula, k: str, evaluator: Evaluator) -> Ball | None:
    s = _grouped(f, k, evaluator)
    return by_adding(s.f, None, k, evaluator) if s.is_fast(STARTS[:10:3]) else None


def _by_expansion(f: Formula, k: str, evaluator: Evaluator) -> Ball:
    return by_expansion(_grouped(f, k, evaluator))


def _if_ever_small(f: Formula, k: str, evaluator: Evaluator) -> Ball | None:
    s = _grouped(f, k, evaluator)
    return by_adding(s.f, None, k, evaluator) if s.is_fast(STARTS[12::3]) else None


# Each gives the ball, or is undecided, or gives None if the series is not of its kind.
_FOR_ANY_FORMULA = (_if_soon_small, _by_expansion, _if_ever_small)
_METHODS = (_as_q_series, _term_by_term, *_FOR_ANY_FORMULA)


def _first_ball(methods: Iterable[Callable[..., Ball | None]], f: Formula, k: str, evaluator: Evaluator) -> Ball:
    for method in methods:
        try:
            if (found := method(f, k, evaluator)) is not None:
                return found
        except UndecidedError as reason:
            doubt = reason
    raise doubt


def ball_of_series(f: Formula, k: str, evaluator: Evaluator) -> Ball:
    """``DivergentSumError`` or ``UndecidedError``, unless it is proved to converge."""
    conditions_of(f, k, Oracle(evaluator=evaluator))
    return _first_ball(_METHODS, f, k, evaluator)
