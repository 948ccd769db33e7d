"""
A sum or a product of rational numbers is added up, where that is predicted to take less time than a search.

A search costs a few milliseconds, and far more if its functions have large arguments, as binomial(1000, k) has: those
are shifts to it. Adding costs a fixed time for each term, and more if the denominators are long.
"""

from collections.abc import Iterator
from contextlib import suppress

from ...errors import PoleError
from ...formulas import (
    ZERO,
    Call,
    Formula,
    Leaf,
    Number,
    Point,
    Ranged,
    has_series,
    is_call,
    is_infinite,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ...regular import Derivation
from ..engine import SHORT_IN_NUMBERS, Added, Failure, Range, Whole

_TERMS_IN_A_SEARCH = 500
_TERMS_IN_A_SHIFT = 20  # of the largest constant in an argument
_MOST_BITS = 10**7  # of all denominators together


def applies(problem: Whole) -> bool:
    """Rational summands have shorter answers, in harmonic numbers; so have those."""
    node = problem.node
    if isinstance(node.body, Leaf) or any(problem.point.get(x, symbol(x)).names for x in node.names):
        return False
    return not has_series(node) and not any(is_call(x, fn.harmonic, fn.psi) or is_infinite(x) for x in node.walk())


def derive(problem: Whole) -> Derivation | Failure:
    node, point = problem.node, problem.point
    with suppress(PoleError):  # the runs say where it is
        low, high = value(fn.ceil(node.low), point).as_integer(), value(fn.floor(node.high), point).as_integer()
        is_cheap = (
            low is not None
            and high is not None
            and high - low >= SHORT_IN_NUMBERS
            and _is_cheap(node, point, low, high)
        )
        if is_cheap and isinstance(total := value(node, point, fully=True), Number):
            return Derivation(total, (), (Range(node), Added(node)))
    return Failure("a search may be faster than adding")


def _is_cheap(node: Ranged, point: Point, low: int, high: int) -> bool:
    count, given = high - low + 1, (substitute(x, point | {node.index: ZERO}) for x in _arguments(node.body))
    shift = max((abs(x.linear[1]) for x in given if x.linear), default=0)
    if count > max(_TERMS_IN_A_SEARCH, _TERMS_IN_A_SHIFT * shift) or any(
        isinstance(x, Ranged) for x in node.body.walk()
    ):
        return False
    terms = [value(node.body, point | {node.index: Number(k)}, fully=True) for k in (low, (low + high) // 2, high)]
    bits = [int(x.value.q).bit_length() for x in terms if isinstance(x, Number)]
    return len(bits) == len(terms) and count * max(bits) <= _MOST_BITS


def _arguments(f: Formula) -> Iterator[Formula]:
    return (x for call in f.walk() if isinstance(call, Call) for x in call.parts if x.linear)
