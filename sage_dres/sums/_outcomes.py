"""The two things that are asked of a sum: its closed form, and its recurrence."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ..errors import NoClosedFormError, PoleError, SummationError, UndecidedError
from ..formulas import (
    ONE,
    ZERO,
    Add,
    At,
    Formula,
    Fraction,
    LinearRecurrence,
    Sum,
    add,
    as_power,
    factors_of,
    fresh_name,
    has_sum,
    is_call,
    is_infinite,
    multiply,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import collected, depth_of, expanded, indefinite, nested_antidifference, q_model, telescope
from ..regions import Condition, Horizon, Kind
from ..regular import Regular
from ._answers import answer
from ._guard import guarded
from ._parameters import leaves_generic
from ._pieces import Answer, right_side
from ._questions import Question, bound_names, natural
from ._solutions import eventual, solved_sum
from .engine import Failure, NoClosedForm, failure_of
from .methods import ENGINE
from .rational import RationalBox
from .telescoping import SumSequence, applied


class Unsolved(NamedTuple):
    """A sum without a closed form: why, and its recurrence with the pieces of the right side, if there is one."""

    failure: Failure
    recurrence: tuple[LinearRecurrence, Answer] | None


def _as_sum(f: Formula) -> Sum | None:
    if isinstance(f, At) and isinstance(f.body, Sum):
        node = substitute(
            Sum(At(f.body.body, {x: symbol(x) for x in f.point}), f.body.index, f.body.low, f.body.high), f.point
        )
        return node if isinstance(node, Sum) else None
    return f if isinstance(f, Sum) else None


def _one_sum(f: Formula) -> tuple[Sum, Formula] | None:
    """A combination of sums over one range as one sum, and the terms beside it."""
    if (node := _as_sum(f)) is not None:
        return node, ZERO
    bodies, ranges, rest = [], set(), []
    for term in terms_of(expanded(f)):
        coefficient, factors = factors_of(term)
        inside, factor = [*filter(has_sum, factors)], multiply(coefficient, *(x for x in factors if not has_sum(x)))
        if not inside:
            rest.append(term)
        elif len(inside) > 1 or (node := _as_sum(inside[0])) is None:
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
    if (parts := _one_sum(f)) is None or RationalBox.of(parts[0]):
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
    if (parts := _one_sum(question.formula)) is None:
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
            box.operator(t) if box else (telescoped := telescope(node.body, node.index, t)) and telescoped.coefficients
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


def closed_form(question: Question, integer_names: tuple[str, ...] = ()) -> Answer | Unsolved:
    """It is unsolved when a sum is left that is no simpler than the question, unless that is a box or a number."""
    found, node = answer(question, integer_names), _as_sum(question.formula)
    if node is None and found.failure and (parts := _one_sum(question.formula)):
        node = parts[0]
    left = [x for x in found.pieces[0].formula.walk() if isinstance(x, Sum) and not any(map(is_infinite, x.parts))]
    if not left or not question.formula.names or (node is None and not found.failure):
        return found
    is_box, failure = node is not None and RationalBox.of(node) is not None, found.failure
    if node and not failure and not is_box:
        if any(map(is_infinite, node.parts)) or not _repeats(node, left):
            return found
        failure = _why_it_stays(node)
    elif failure and failure.is_proved:
        failure = Failure(
            "a part of the sum has none for generic parameters; not tried: the recurrence of the whole sum"
        )
    relation = None
    if node and len(found.integers) == 1:
        with suppress(SummationError):
            relation = recurrence(question, *found.integers)
    if relation and (is_box or found.failure or has_sum(node.body)):  # type: ignore[union-attr]
        try:  # the whole may have a closed form though its parts or its inner sums have none
            return _solved(question, *relation)
        except NoClosedFormError as error:
            failure = failure_of(error)
        except SummationError:
            pass
    if failure is None or is_box or (node and _has_telescoped(node, left)):
        return found
    if failure.is_proved and not leaves_generic(question):
        failure = Failure("there is none for general values of the parameters; not tried: only those that are assumed")
    return Unsolved(failure, relation)


def _why_it_stays(node: Sum) -> Failure:
    """It is a proof only for the summands that have a complete reduction."""
    k, body = node.index, substitute(node.body.body, node.body.point) if isinstance(node.body, At) else node.body
    if q_model([body], [*dict.fromkeys(x.index for x in node.walk() if isinstance(x, Sum))]) is not None:
        return Failure(f"the summand has no q-hypergeometric antidifference in {k}; not tried: simpler sums of q-terms")
    if (decision := indefinite(body, k)) is None or not decision.is_proved:
        return Failure(
            f"the search for an antidifference in {k} failed; not tried: a complete method, as none is known here"
        )
    if nested_antidifference(body, k) is None:
        return Failure(
            f"the summand has no antidifference in {k} in its own sequences; not tried: simpler sums of them"
        )
    return NoClosedForm(
        f"there is no closed form: the summand has no antidifference in {k}, even with simpler sums", True
    )


def _has_telescoped(node: Sum, left: list[Sum]) -> bool:
    """Whether only the inner sums of a multiple sum are left, at the ends of the outer range."""
    return all(x.index != node.index and depth_of(x) < depth_of(node) for x in left)


def _solved(question: Question, found: LinearRecurrence, pieces: Answer) -> Answer:
    rhs = eventual(pieces)
    if rhs is None or any(isinstance(x, Sum) and found.n in x.body.names for x in rhs.formula.walk()):
        raise UndecidedError("the right-hand side has definite sums")
    if RationalBox.of(question.formula) and any(is_call(x, fn.psi) or isinstance(x, Sum) for x in rhs.formula.walk()):
        raise UndecidedError("a sum of polygamma values says no more than the box")
    return solved_sum(question, found.operator, found.n, pieces)


def _complexity(body: Formula, k: str) -> tuple[int, int]:
    coefficient = factors_of(body)[0]
    degree = 0
    if isinstance(coefficient, Fraction) and k in coefficient.names:
        degree = sum(
            int(p.degrees()[coefficient.variables.index(k)]) for p in (coefficient.frac.num, coefficient.frac.den)
        )
    return _weight(body), degree


def _weight(f: Formula) -> int:
    """The most sums that are multiplied or nested in one term."""
    base, exponent = as_power(f)
    if exponent != 1:
        return abs(exponent) * _weight(base)
    inside = [*map(_weight, f.parts), 0]
    return max(inside) if isinstance(f, Add) else sum(inside) + (isinstance(f, Sum) or is_call(f, fn.harmonic))


def _repeats(node: Sum, left: list[Sum]) -> bool:
    """Whether the sum of one term, free of the variables of its bounds, is left as a sum that is no simpler."""
    body = node.body.body if isinstance(node.body, At) else node.body
    if len(terms_of(body)) > 1 or body.names & bound_names(node):
        return False
    body = collected(body, [node.index])
    if all(len(terms_of(collected(x.body, [x.index]))) < len(terms_of(body)) for x in left):
        return False  # as for (2^k - 1)/k, a part is done
    return max(_complexity(x.body, x.index) for x in left) >= _complexity(body, node.index)
