"""The recurrence of a sum in one of its parameters, with the pieces of its right-hand side."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..constants import expanded
from ..errors import PoleError, UndecidedError
from ..formulas import (
    ONE,
    ZERO,
    At,
    Formula,
    LinearRecurrence,
    Sum,
    add,
    factors_of,
    fresh_name,
    has_sum,
    multiply,
    substitute,
    symbol,
    terms_of,
)
from ..models import telescope
from ..regions import Condition, Horizon, Kind
from ..regular import Regular
from ._answers import answer
from ._guard import guarded
from ._pieces import Answer, right_side
from ._questions import Question, natural
from .methods import ENGINE
from .rational import RationalBox
from .telescoping import SumSequence, applied


def as_sum(f: Formula) -> Sum | None:
    """The formula as a single sum, if it is one, perhaps at some values of its variables."""
    if isinstance(f, At) and isinstance(f.body, Sum):
        node = substitute(
            Sum(At(f.body.body, {x: symbol(x) for x in f.point}), f.body.index, f.body.low, f.body.high), f.point
        )
        return node if isinstance(node, Sum) else None
    return f if isinstance(f, Sum) else None


def one_sum(f: Formula) -> tuple[Sum, Formula] | None:
    """A combination of sums over one range as one sum, and the terms beside it."""
    if (node := as_sum(f)) is not None:
        return node, ZERO
    bodies, ranges, rest = [], set(), []
    for term in terms_of(expanded(f)):
        coefficient, factors = factors_of(term)
        inside, factor = [*filter(has_sum, factors)], multiply(coefficient, *(x for x in factors if not has_sum(x)))
        if not inside:
            rest.append(term)
        elif len(inside) > 1 or (node := as_sum(inside[0])) is None:
            return None
        else:
            ranges.add((node.low, node.high))
            bodies.append((factor, node))
    if len(ranges) != 1:
        return None
    k = fresh_name(bodies[0][1].index, f.names)
    terms = (
        c
        * (
            substitute(x.body, {x.index: symbol(k)})
            if not c.names and len(bodies) == 1
            else At(x.body, {x.index: symbol(k)})
        )
        for c, x in bodies
    )
    return Sum(add(*terms), k, *ranges.pop()), add(*rest)


def _by_definition(f: Formula, operator: Iterable[Formula], t: str) -> Formula:
    return add(*(c * At(f, {t: symbol(t) + i}) for i, c in enumerate(operator) if c))


def applied_to(f: Formula, operator: Sequence[Formula], t: str, start: int) -> LinearRecurrence:
    """The recurrence whose right side is what an operator makes of a formula with sums."""
    if (parts := one_sum(f)) is None or RationalBox.of(parts[0]):
        return LinearRecurrence.of(operator, t, _by_definition(f, operator, t), start)
    rest = parts[1] and _by_definition(parts[1], operator, t)
    return LinearRecurrence.of(operator, t, applied(operator, parts[0], t) + rest, start)


def right_side_of(found: LinearRecurrence, question: Question) -> Question:
    """The right side of the recurrence of a sum. It has no meaning before the start."""
    required = Condition(Kind.INTEGER, symbol(found.n)), Condition(Kind.NONNEGATIVE, symbol(found.n) - found.start)
    return Question(found.rhs, question.assumed, (*question.required, *required))


def recurrence(question: Question, t: str) -> tuple[LinearRecurrence, Answer]:
    """A monic recurrence, and the pieces of its right side. Other integer parameters give that more pieces."""
    found, rhs = _recurrence(question, t)
    return found, guarded(rhs, _by_definition(question.formula, found.operator, t))


def _recurrence(question: Question, t: str) -> tuple[LinearRecurrence, Answer]:
    if (parts := one_sum(question.formula)) is None:
        raise TypeError(f"expected a sum, or a combination of sums over one range, not {question.formula}")
    node, rest = parts
    integers = frozenset().union(*(c.names for c in question.conditions() if c.kind == Kind.INTEGER)) - {t}
    if not integers and not any(t in c.names for c in question.assumed if c not in natural(symbol(t))):
        relation = SumSequence(node, t, ENGINE).relation()
        if rest:
            return _with_pieces(question, relation.recurrence.operator, t)
        found = applied_to(question.formula, relation.recurrence.operator, t, relation.recurrence.start)
        return found, right_side(relation, right_side_of(found, question))
    box = RationalBox.of(node)
    try:
        operator = (
            box.operator(t) if box else (telescoped := telescope(node.body, node.index, t)) and telescoped.operator
        )
    except ZeroDivisionError:  # each term is infinite, so the sum has a value only where it is empty
        operator = [ONE]
    if operator is None:
        raise UndecidedError(f"{node.body} is of no class that has telescopers in {t}")
    try:
        return _with_pieces(question, operator, t)
    except PoleError:  # it may be one of the operator alone; a pole of the summand is raised again
        return _with_pieces(question, [ONE], t)


def _with_pieces(question: Question, operator: Sequence[Formula], t: str) -> tuple[LinearRecurrence, Answer]:
    horizon = Horizon(t)
    for c in operator:
        Regular(horizon).require_regular(c)
    found = applied_to(question.formula, operator, t, horizon.start)
    # Each is 0, but has the poles of a coefficient. There the operator has no meaning, even if the range is empty.
    poles = (At(c, {}) - At(c + 1, {}) + 1 for c in operator if c.names - {t})
    return found, answer(right_side_of(found._replace(rhs=add(*poles, found.rhs)), question))
