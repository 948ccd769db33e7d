"""The solution of a recurrence as an answer: its closed form for large t, and the terms before that as pieces."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

from ..errors import PoleError
from ..formulas import ZERO, Formula, LinearRecurrence, Number, Sum, add, fresh_name, substitute, symbol
from ..formulas import functions as fn
from ..models import vanishes
from ..presentation import main_formula
from ..regions import LINEAR, Condition, Kind
from ..solving import Closed, ClosedSolutions, closed_solution, closed_solutions, determined_from
from ._answers import answer
from ._guard import guarded
from ._pieces import Answer
from ._questions import Question
from .methods import ENGINE
from .telescoping import for_large, indefinite_sum, lowered, plain_value

Terms = Callable[[int], Formula]


def _with_sums_done(recurrence: LinearRecurrence) -> LinearRecurrence:
    return LinearRecurrence(recurrence.operator, *for_large(recurrence.rhs, recurrence.n, recurrence.start, ENGINE))


def eventual_solution(recurrence: LinearRecurrence, terms: Terms) -> Closed:
    """A formula for large indices, for the solution with these terms. ``NoClosedFormError`` says why there is none."""
    return closed_solution(_with_sums_done(recurrence), terms, partial(indefinite_sum, t=recurrence.n, engine=ENGINE))


def all_solutions(recurrence: LinearRecurrence) -> ClosedSolutions:
    """They are taken back as far as they solve the equation, and it gives each term from the earlier ones."""
    recurrence, t = _with_sums_done(recurrence), recurrence.n
    found, (operator, rhs, _) = closed_solutions(recurrence, partial(indefinite_sum, t=t, engine=ENGINE)), recurrence
    pairs = [(y, ZERO) for y in found.basis] + ([] if found.particular is None else [(found.particular, rhs)])
    at = cache(lambda f, i: plain_value(f, t, i, ENGINE))

    def holds(i: int) -> bool:
        return all(
            vanishes(add(*(at(c, i) * at(y, i + k) for k, c in enumerate(operator))) - at(b, i)) for y, b in pairs
        )

    return found._replace(first=lowered(found.first, holds, determined_from(recurrence)))


def in_pieces(found: Closed, t: str, first: int, terms: Terms) -> Question:
    """A sequence from ``first`` on, or from past its last pole."""
    n, parts, start = symbol(t), [], max(found.first, first)
    with suppress(PoleError):
        for i in range(start - 1, first - 1, -1):
            parts.append(_between(terms(i), t, i, fn.minimum(n, i)))
    required = Condition(Kind.INTEGER, n), Condition(Kind.NONNEGATIVE, n - start + len(parts))
    return Question(add(_between(found.formula, t, start, n), *parts), (), required)


def _between(f: Formula, t: str, low: int, high: Formula) -> Formula:
    """The formula where low <= t <= high, and else 0: a sum over one point or none. The ``high`` is at most t."""
    j = fresh_name(f"{t}_0", f.names | {t})
    return Sum(substitute(f, {t: symbol(j)}), j, fn.maximum(symbol(t), low), high)


def eventual(found: Answer) -> Closed | None:
    """One formula for all large values of the only integer variable, if there is one."""
    if len(found.integers) != 1:
        return None
    (t,), late, start = found.integers, [], 0
    for piece in found.pieces:
        bounds = [
            (c.kind, c.f.linear) for c in piece.conditions if c.names == {t} and c.kind != Kind.INTEGER and c.f.linear
        ]
        if all(kind == Kind.NONNEGATIVE and slopes[t] > 0 for kind, (slopes, _) in bounds if kind in LINEAR):
            late.append(piece)
            start = max([start, *(int((-c / slopes[t]).ceil()) for kind, (slopes, c) in bounds if kind in LINEAR)])
    return Closed(main_formula(late), start) if late else None


def term_of(question: Question, t: str, index: int) -> Formula:
    """One term of a sum. If that goes by cases of other integers, it stays a sum."""
    there = question.at({t: Number(index)})
    return pieces[0].formula if len(pieces := answer(there).pieces) == 1 else there.formula


def solved_sum(question: Question, operator: Sequence[Formula], t: str, rhs: Answer) -> Answer:
    """The answer to a question from its recurrence, whose right side has an ``eventual`` formula."""
    right, terms = eventual(rhs), cache(partial(term_of, question, t))
    assert right is not None
    pieces = in_pieces(eventual_solution(LinearRecurrence.of(operator, t, *right), terms), t, 0, terms)
    provisos = [c for c in rhs.pieces[0].conditions if c.kind not in LINEAR]
    found = answer(pieces.assuming(rhs.assumed))
    kept = [piece._replace(conditions=tuple(dict.fromkeys([*piece.conditions, *provisos]))) for piece in found.pieces]
    return guarded(found._replace(pieces=kept), question.formula)
