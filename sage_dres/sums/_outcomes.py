"""The two things that are asked of a sum: its closed form, and its recurrence."""

from __future__ import annotations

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
    Sum,
    add,
    as_power,
    factors_of,
    has_sum,
    is_call,
    is_infinite,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import Telescoped, collected, depth_of, indefinite, nested_antidifference, q_model, telescope
from ..regions import Condition, Horizon, Kind
from ..regular import Regular
from ._answers import answer
from ._pieces import Answer, right_side
from ._questions import Question, bound_names, natural
from ._solutions import eventual, solved_sum
from .engine import Failure, NoClosedForm, failure_of
from .methods import ENGINE
from .rational import RationalBox
from .telescoping import SumSequence, applied


class SumRecurrence(NamedTuple):
    """The sum of ``operator[i]`` F(t + i) is the ``defect``, which is ``rhs``, for t from ``start`` on."""

    operator: list[Formula]
    t: str
    start: int
    defect: Question
    rhs: Answer


class Unsolved(NamedTuple):
    """A sum without a closed form: why, and its recurrence if there is one."""

    failure: Failure
    recurrence: SumRecurrence | None


def _as_sum(f: Formula) -> Sum | None:
    if isinstance(f, At) and isinstance(f.body, Sum):
        node = substitute(
            Sum(At(f.body.body, {x: symbol(x) for x in f.point}), f.body.index, f.body.low, f.body.high), f.point
        )
        return node if isinstance(node, Sum) else None
    return f if isinstance(f, Sum) else None


def defect_of(question: Question, operator: list[Formula], t: str, start: int) -> Question:
    f, node = question.formula, _as_sum(question.formula)
    if node is None or RationalBox.of(node):
        defect = add(*(c * At(f, {t: symbol(t) + i}) for i, c in enumerate(operator) if c))
    else:
        defect = applied(operator, node, t)
    required = Condition(Kind.INTEGER, symbol(t)), Condition(Kind.NONNEGATIVE, symbol(t) - start)
    return Question(defect, question.assumed, (*question.required, *required))


def recurrence(question: Question, t: str) -> SumRecurrence:
    """The operator is monic. Other integer parameters give the right-hand side more pieces."""
    if (node := _as_sum(question.formula)) is None:
        raise TypeError(f"expected a sum, not {question.formula}")
    integers = frozenset().union(*(c.names for c in question.conditions() if c.kind == Kind.INTEGER)) - {t}
    if not integers and not any(t in c.names for c in question.assumed if c not in natural(symbol(t))):
        relation = SumSequence(node, t, ENGINE).relation()
        defect = defect_of(question, relation.operator, t, relation.start)
        return SumRecurrence(relation.operator, t, relation.start, defect, right_side(relation, t, defect))
    box = RationalBox.of(node)
    try:
        found = None if box else telescope(node.body, node.index, t)
    except ZeroDivisionError:  # each term is infinite, so the sum has a value only where it is empty
        found = Telescoped([ONE], ZERO)
    if (operator := box.operator(t) if box else found and found.coefficients) is None:
        raise UndecidedError(f"{node.body} is of no class that has telescopers in {t}")
    try:
        return _with_pieces(question, operator, t)
    except PoleError:  # it may be one of the operator alone; a pole of the summand is raised again
        return _with_pieces(question, [ONE], t)


def _with_pieces(question: Question, operator: list[Formula], t: str) -> SumRecurrence:
    start = _first_regular(operator, t)
    defect = defect_of(question, operator, t, start)
    # Each is 0, but has the poles of a coefficient. There the operator has no meaning, even if the range is empty.
    guards = (At(c, {}) - At(c + 1, {}) + 1 for c in operator if c.names - {t})
    return SumRecurrence(operator, t, start, defect, answer(defect._replace(formula=add(*guards, defect.formula))))


def _first_regular(operator: list[Formula], t: str) -> int:
    horizon = Horizon(t)
    for c in operator:
        Regular(horizon).require_regular(c)
    return horizon.start


def closed_form(question: Question, integer_names: tuple[str, ...] = ()) -> Answer | Unsolved:
    """It is unsolved when a sum is left that is no simpler than the question, unless that is a box or a number."""
    found, node = answer(question, integer_names), _as_sum(question.formula)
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
            return _solved(question, relation)
        except NoClosedFormError as error:
            failure = failure_of(error)
        except SummationError:
            pass
    if failure is None or is_box or (node and _has_telescoped(node, left)):
        return found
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


def _solved(question: Question, found: SumRecurrence) -> Answer:
    rhs = eventual(found.rhs)
    if rhs is None or any(isinstance(x, Sum) and found.t in x.body.names for x in rhs.formula.walk()):
        raise UndecidedError("the right-hand side has definite sums")
    if RationalBox.of(question.formula) and any(is_call(x, fn.psi) or isinstance(x, Sum) for x in rhs.formula.walk()):
        raise UndecidedError("a sum of polygamma values says no more than the box")
    return solved_sum(question, found.operator, found.t, found.rhs)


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
