"""
Whether an answer counts as a closed form, and if not, what may be claimed.

A sum that is left in an answer is welcome if it is simpler than the question, as a harmonic number is. Otherwise the
question is unsolved. That it has no closed form is claimed only of the whole sum, and only from a complete method.
"""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..errors import NoClosedFormError, SummationError, UndecidedError
from ..formulas import (
    Add,
    At,
    Formula,
    Fraction,
    LinearRecurrence,
    Sum,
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
from ..models import collected, depth_of, in_exponentials, indefinite, nested_antidifference, q_model
from ..presentation import Piece
from ..regions import LINEAR, Cell, Condition, Kind, united
from ._answers import answer
from ._parameters import leaves_generic
from ._pieces import Answer
from ._questions import Question, bound_names
from ._recurrences import as_sum, one_sum, recurrence
from ._solutions import eventual, solved_sum
from .engine import Failure, NoClosedForm, failure_of
from .methods import rational_period
from .rational import RationalBox


class Unsolved(NamedTuple):
    """A sum without a closed form: why, and its recurrence with the pieces of the right side, if there is one."""

    failure: Failure
    recurrence: tuple[LinearRecurrence, Answer] | None


def closed_form(question: Question, integer_names: tuple[str, ...] = ()) -> Answer | Unsolved:
    """It is unsolved when a sum is left that is no simpler than the question, unless that is a box or a number."""
    found, node = answer(question, integer_names), as_sum(question.formula)
    if node is None and found.failure and (parts := one_sum(question.formula)):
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
            solved = _solved(question, *relation)
            return solved._replace(pieces=[*solved.pieces, *_negative_pieces(found)])
        except NoClosedFormError as error:
            failure = failure_of(error)
        except SummationError:
            pass
    if failure is None or is_box or (node and _has_telescoped(node, left)):
        return found
    if failure.is_proved and not leaves_generic(question.conditions()):
        failure = Failure("there is none for general values of the parameters; not tried: only those that are assumed")
    return Unsolved(failure, relation)


def _why_it_stays(node: Sum) -> Failure:
    """It is a proof only for the summands that have a complete reduction."""
    k, body = node.index, substitute(node.body.body, node.body.point) if isinstance(node.body, At) else node.body
    if (period := rational_period(collected(in_exponentials(body), [k]), k)) > 1:
        return Failure(f"not tried: a case for each remainder of the bounds modulo {period}")
    if q_model([body], [*dict.fromkeys(x.index for x in node.walk() if isinstance(x, Sum))]) is not None:
        return Failure(f"the summand has no q-hypergeometric antidifference in {k}; not tried: simpler sums of q-terms")
    if (decision := indefinite(body, k)) is None or not (decision.r and decision.is_proved):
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
    """The answer from the recurrence of the whole sum; ``NoClosedFormError`` or ``UndecidedError`` if it gives none."""
    rhs = eventual(pieces)
    if rhs is None or any(isinstance(x, Sum) and found.n in x.body.names for x in rhs.formula.walk()):
        raise UndecidedError("the right-hand side has definite sums")
    if RationalBox.of(question.formula) and any(is_call(x, fn.psi) or isinstance(x, Sum) for x in rhs.formula.walk()):
        raise UndecidedError("a sum of polygamma values says no more than the box")
    return solved_sum(question, found.operator, found.n, pieces)


def _negative_pieces(found: Answer) -> Iterator[Piece]:
    """Those at negative values of the only integer, of which a recurrence says nothing."""
    below = Condition(Kind.NONNEGATIVE, -1 - symbol(*found.integers))
    for piece in found.pieces:
        region = [c for c in piece.conditions if c.kind in LINEAR and c.f.linear and c.names == below.names]
        if Cell.all_in(found.integers, [*region, below]):
            others = [c for c in piece.conditions if c not in region]
            yield piece._replace(conditions=(*united([[*region, below]], found.integers)[0], *others))


def _complexity(body: Formula, k: str) -> tuple[int, int]:
    """The number of sums within a summand, and then the degree of its rational factor."""
    coefficient = factors_of(body)[0]
    degree = 0
    if isinstance(coefficient, Fraction) and k in coefficient.names:
        degree = sum(
            int(p.degrees()[coefficient.variables.index(k)]) for p in (coefficient.frac.num, coefficient.frac.den)
        )
    return _nesting(body), degree


def _nesting(f: Formula) -> int:
    """The most sums that are multiplied or nested in one term."""
    base, exponent = as_power(f)
    if exponent != 1:
        return abs(exponent) * _nesting(base)
    inside = [*map(_nesting, f.parts), 0]
    return max(inside) if isinstance(f, Add) else sum(inside) + (isinstance(f, Sum) or is_call(f, fn.harmonic))


def _repeats(node: Sum, left: list[Sum]) -> bool:
    """Whether an indefinite sum of a single term has only been turned into sums that are no simpler."""
    body = node.body.body if isinstance(node.body, At) else node.body
    if len(terms_of(body)) > 1 or body.names & bound_names(node):
        return False
    body = collected(body, [node.index])
    if all(len(terms_of(collected(x.body, [x.index]))) < len(terms_of(body)) for x in left):
        return False  # as for (2^k - 1)/k, a part is done
    return max(_complexity(x.body, x.index) for x in left) >= _complexity(body, node.index)
