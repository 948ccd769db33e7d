"""The ball of an infinite series: the first N terms, and a proved bound on the rest, or on its error."""

from contextlib import suppress
from functools import lru_cache

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.bounds import Sequence
from ...asymptotics.limits import STARTS, apart, convergent, deciding, is_fast
from ...asymptotics.summands import Term, are_equal, coefficients, regular_tail, terms
from ...constants import AS_SERIES, Roots, ball, finite_range, is_symmetric
from ...errors import SummationError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Leaf,
    Number,
    RootSum,
    Sum,
    add,
    multiply,
    numerator,
    powers_in,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ..convergence import classes, conditions_of
from ._acceleration import Acceleration
from ._general import general_series
from ._q_series import q_series_ball

_ROUGH_BITS = 64
_MOST_DOUBLINGS = 8
_NEAR = 1 / 1024
_FEWEST_SPLIT_BITS, _HIGHEST_SPLIT_ORDER = 4000, 32


def _tolerance(size: RealBall) -> RealBall:
    return size.abs_upper() * RealBall(2) ** (8 - balls.precision())


def _length(term: Term, k: str, bits: int) -> tuple[int, RealBall]:
    """How many terms give that many bits, if the nested sums do not matter; and the size of the large terms."""
    s = Sequence(term._replace(nested=()), k)
    size, high = abs(s.core(0) * (s.weight(0) if not s.weight(0).contains(0) else 0)), 1

    def suffices(n: int) -> bool:
        return bool(s.majorant(n).total() < size * RealBall(2) ** -bits)

    while not suffices(high):
        _check_size(high // 4, "the number of terms to add", cheap=True)
        size, high = size.max(abs(s.core(high) * s.weight(high))).abs_upper(), 2 * high
    low = high // 2
    while high - low > 1 + high // 256:
        middle = (low + high) // 2
        low, high = (low, middle) if suffices(middle) else (middle, high)
    return high, size


def _inside(s: Sequence) -> Ball:
    bits = balls.precision()
    with balls.working_precision(_ROUGH_BITS):
        count, size = _length(s.term, s.k, bits + 16 * len(s.nested))
    for _ in range(_MOST_DOUBLINGS):
        total = s.partial_sum(count)
        with balls.working_precision(bits if s.nested else _ROUGH_BITS):
            bound = s.majorant(count).total()
        if bound < _tolerance(size + abs(total)) or not total.is_finite():
            return _with_error(total, bound, s)
        count *= 2
        _check_size(count // 4, "the number of terms to add", cheap=True)
    raise UndecidedError(f"no bound is known for the tail of the series of {s.term.formula(s.k)}")


def _with_error(total: Ball, bound: RealBall, s: Sequence) -> Ball:
    total += balls.error(bound)
    return Ball(total.real) if s.is_real() else total


def _on_circle(s: Sequence) -> Ball:
    if s.term.powers or any(nested.is_logarithm for nested in s.nested):
        raise UndecidedError("the terms have no factorial series")
    count = balls.precision() * max(4, s.ratio.q.degree()) // 4
    if not are_equal(s.term.base, ONE) and not (gap := abs(ball(s.term.base) - 1)) > 1:
        count = int(count / max(float(gap), 1e-9))
    for _ in range(2 * _MOST_DOUBLINGS):
        _check_size(count, "the number of terms to add", cheap=True)
        head = s.partial_sum(count)
        size = abs(head) + abs(s.core(count) * s.weight(count))
        if not head.is_finite() or (tail := Acceleration(s.k, count, _tolerance(size)).tail(s)).is_finite():
            return _with_error(head + tail, RealBall(0), s) if head.is_finite() else head
        count *= 2
    return balls.UNKNOWN


@lru_cache(maxsize=256)
def _regular(f: Formula, k: str) -> tuple[Formula, tuple[Term, ...]]:
    head, tail = regular_tail(f, k)
    return head, terms(tail, k)


def _series(f: Formula, k: str) -> Ball:
    if parts := apart(f, k):
        return _series(parts[0], k) + _series(parts[1], k)
    if choices := deciding(f, k):
        return q_series_ball(f, convergent(choices)[0])
    conditions_of(f, k)
    try:
        return _of_terms(f, k)
    except UndecidedError:
        return general_series(add(*parts) if len(parts := classes(f, k)) > 1 else f, k)


def _is_near_a_singularity(s: Sequence) -> bool:
    """Whether its base is so near the circle, or on it so near 1, that its own method needs very many terms."""
    if s.growth.factorial or are_equal(s.term.base, ONE):
        return False
    z = ball(s.term.base)
    return bool(abs(abs(z) - 1 if s.side else z - 1) < _NEAR)


def _of_terms(f: Formula, k: str) -> Ball:
    head, rest = _regular(f, k)
    sequences = [Sequence(term, k) for term in rest]
    if any(s.side > 0 for s in sequences):
        raise UndecidedError("no bound is known for the tail of this series: its parts diverge by themselves")
    if any(_is_near_a_singularity(s) for s in sequences):
        with suppress(UndecidedError):
            return general_series(add(*(term.formula(k) for term in rest)), k) + ball(head)
    return sum(((_inside if s.side else _on_circle)(s) for s in sequences), ball(head))


def halves(f: Sum) -> list[Formula] | None:
    """The summands from 0 on whose series add up to an infinite sum, or ``None`` if it is finite."""
    x, low, high = symbol(f.index), value(f.low, {}), value(f.high, {})
    if low != -fn.INFINITY and high != fn.INFINITY:
        return None
    if low == -fn.INFINITY and high == fn.INFINITY:
        places = [x, -1 - x]
    else:
        places = [x - fn.floor(-low) if high == fn.INFINITY else fn.floor(high) - x]
    return [substitute(f.body, {f.index: place}) for place in places]


@ball.register
def _sum(f: Sum, roots: Roots | None = None) -> Ball:
    if (summands := halves(f)) is None:
        return finite_range(f, roots)
    if f.names:
        raise UndecidedError(f"no numerical value is known for {f} inside a sum over roots")
    return sum((_series(summand, f.index) for summand in summands), Ball(0))


def _hypergeometric(uppers: Formula, lowers: Formula, z: Formula) -> Formula:
    x = symbol("_k")
    ends = [-a.as_integer() for a in uppers.parts if fn.is_nonpositive_integer(a)]  # type: ignore[operator]
    above, below = (multiply(*(fn.rising(a, x) for a in side.parts)) for side in (uppers, lowers))
    return Sum(above / below * z**x / fn.factorial(x), "_k", ZERO, Number(min(ends)) if ends else fn.INFINITY)


def _lerch(z: Formula, s: Formula, a: Formula) -> Formula | None:
    """For many digits at rational points, binary splitting is quicker than Arb's functions."""
    if not (isinstance(z, Number) and isinstance(a, Number) and 0 < (s.as_integer() or 0) <= _HIGHEST_SPLIT_ORDER):
        return None
    x, is_quick = symbol("_k"), 10 * abs(z.value) <= 9 and balls.precision() > _FEWEST_SPLIT_BITS
    return Sum(z**x / (x + a) ** s, "_k", ZERO, fn.INFINITY) if is_quick else None


AS_SERIES["lerch_phi"] = _lerch
AS_SERIES["polylog"] = lambda s, z: (series := _lerch(z, s, ONE)) and z * series
AS_SERIES["hypergeometric"] = _hypergeometric
AS_SERIES["double_zeta"] = lambda s, t: Sum(
    fn.harmonic(symbol("_k") - 1, t) * symbol("_k") ** -s, "_k", ONE, fn.INFINITY
)


@ball.register
def _root_sum(f: RootSum, roots: Roots | None = None) -> Ball:
    def at(root: Ball) -> Ball:
        return ball(f.body, (roots or {}) | {f.index: root})

    if not isinstance(f.polynomial, Leaf) or f.polynomial.names != {f.index}:
        p = BallPoly([ball(c, roots) for c in coefficients(f.polynomial, f.index)[0]])
        try:
            found = p.roots(tol=RealBall(2) ** (16 - balls.precision() * 7 // 8), maxprec=2 * balls.precision())
        except ValueError:  # the precision does not separate them
            return balls.UNKNOWN
        return sum(map(at, found), Ball(0))
    powers = {e: c.value for e, c in powers_in(numerator(f.polynomial), f.index).items() if isinstance(c, Number)}
    pairs = balls.roots([powers.get(e, 0) for e in range(max(powers) + 1)])
    if not f.names and is_symmetric(f.body):  # a root below the axis gives the conjugate of the one above
        return sum((at(r).real * count * (1 + (r.imag > 0)) for r, count in pairs if not r.imag < 0), Ball(0))
    return sum((at(root) * count for root, count in pairs), Ball(0))


def is_slow_series(f: Formula) -> bool:
    """Whether it is a series whose digits get dear quickly."""
    with suppress(SummationError):
        if isinstance(f, Sum) and f.high == fn.INFINITY and not f.names:
            return not is_fast(f.body, f.index, STARTS[::3])
    return False
