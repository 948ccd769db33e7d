"""
A sum or a product of rational numbers is added up, where that is predicted to take less time than a search.

A search costs as much as a few hundred terms, and far more if its functions have large arguments, as binomial(1000, k)
has: those are shifts to it. Adding costs a fixed time for each term, and more if the denominators are long.
"""

import operator
from contextlib import suppress

from ...arith import fold_balanced
from ...errors import PoleError
from ...formulas import (
    ONE,
    ZERO,
    Call,
    Leaf,
    Number,
    Point,
    Ranged,
    Sum,
    is_call,
    is_infinite,
    rational_value,
    substitute,
    value,
)
from ...formulas import functions as fn
from ...regular import Derivation, Limit
from ..engine import Added, Failure, Range, Whole

_TERMS_IN_A_SEARCH = 500
_TERMS_IN_A_SHIFT = 20  # for each unit of the largest constant in an argument
_MOST_BITS = 10**7  # of all denominators together


def applies(problem: Whole) -> bool:
    """Not to a rational summand or one with harmonic numbers, whose sum is shorter in those."""
    node, point = problem.node, problem.point
    if isinstance(node.body, Leaf) or not all(isinstance(point.get(x), Number) for x in node.names):
        return False
    has_ends = not is_infinite(node.low) and not is_infinite(node.high)
    return has_ends and not any(isinstance(x, Ranged) or is_call(x, fn.harmonic, fn.psi) for x in node.body.walk())


def derive(problem: Whole) -> Derivation | Failure:
    """A sum that is neither added nor closed stays as it was written."""
    node, point = problem.node, problem.point
    with suppress(PoleError):  # the runs say where it is
        low, high = value(fn.ceil(node.low), point).as_integer(), value(fn.floor(node.high), point).as_integer()
        if low is not None and high is not None and low <= high and _is_cheap(node, point, low, high):
            return _added(problem, range(low, high + 1))
    found = problem.continued()
    if isinstance(found.value, Sum) and not found.steps_of(Limit):
        with suppress(ZeroDivisionError):
            if (asked := substitute(node, point)).parts[1:] == found.value.parts[1:]:
                return found._replace(value=asked)
    return found


def _is_cheap(node: Ranged, point: Point, low: int, high: int) -> bool:
    """Judged by the arguments of the functions, and by three of the terms."""
    arguments = (x for call in node.body.walk() if isinstance(call, Call) for x in call.parts if x.linear)
    offsets = (substitute(x, point | {node.index: ZERO}) for x in arguments)
    count, shift = high - low + 1, max((abs(x.value) for x in offsets if isinstance(x, Number)), default=0)
    if count > max(_TERMS_IN_A_SEARCH, _TERMS_IN_A_SHIFT * shift):
        return False
    terms = (value(node.body, point | {node.index: Number(k)}) for k in {low, (low + high) // 2, high})
    return all(isinstance(x, Number) and count * int(x.value.q).bit_length() <= _MOST_BITS for x in terms)


def _added(problem: Whole, places: range) -> Derivation | Failure:
    """A term that plain arithmetic does not give goes the general way, which notes a limit."""
    node, summer, terms = problem.node, problem.engine.on(problem.scope), []
    numbers = {name: x.value for name, x in problem.point.items() if isinstance(x, Number)}
    for k in places:
        numbers[node.index] = ONE.value * k
        if (term := rational_value(node.body, numbers, False)) is None:
            found = summer.at(node.body, problem.point | {node.index: Number(k)})
            if not isinstance(found, Number):
                return Failure("a term is not rational")
            term = found.value
        terms.append(term)
    operation, unit = (operator.add, ZERO) if isinstance(node, Sum) else (operator.mul, ONE)
    return summer.derivation(Number(fold_balanced(operation, terms, unit.value)), Range(node), Added(node))
