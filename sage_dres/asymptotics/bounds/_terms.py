"""An upper bound on a hypergeometric term, from its ratio."""

from functools import reduce

from ...arith.balls import BallPoly, RealBall
from ...constants import ball, tidy
from ...formulas import add, shifted
from ..summands import SeriesTerm, ball_polynomials, coefficients
from ._sizes import ANY_UNIT, NONE, REAL_UNIT, Bound, Size


def _supremum(above: BallPoly, below: BallPoly, start: int) -> RealBall:
    """A bound on their quotient at k >= start: the largest quotient of their coefficients in powers of k - start."""
    shift, scale = BallPoly([start, 1]), 1 / below[below.degree()]
    tops, bottoms = ((p * scale)(shift).coeffs() for p in (above, below))
    if not all(c.real > 0 for c in bottoms):
        return RealBall.pos_inf()
    return reduce(RealBall.max, (abs(a) / b.real for a, b in zip(tops, bottoms, strict=False)), RealBall(0))


def core_size(term: SeriesTerm, k: str, start: int, origin: int) -> Size:
    """
    The size of base^j (uppers)_j/(lowers)_j, where j = k - origin.

    If its ratio tends to the unit circle, the power of k is sharp: log(1 + a/k) is within |a/k|^2 of a/k.
    """
    p, q = ball_polynomials(*coefficients(shifted(term.ratio(k), k, -origin), k))
    first, n = Size.of(term.core(start - origin)), RealBall(start)
    if term.side():
        d, x = len(term.uppers) - len(term.lowers), BallPoly([1, 1])
        ratio = _supremum(p * x ** max(-d, 0), q * x ** max(d, 0), start).max(2**-1000)
        change = Bound(geometric=ratio.log() + d * (n + int(d > 0)).log(), factorial=RealBall(d))
    else:
        sizes = [abs(ball(a - origin)) for a in term.uppers + term.lowers]
        slack = sum((a * (a + 1) for a in sizes), RealBall(0)) / (n - 1)
        power = ball(tidy(add(*term.uppers) - add(*term.lowers))).real
        change = Bound(slack, power=power) if all(2 * a < n for a in sizes) else NONE
    is_real = all(c.imag.is_zero() for c in (*p, *q))
    lower = NONE._replace(constant=first.lower.constant)
    return Size(lower, first.upper.plus(change), REAL_UNIT if is_real else ANY_UNIT)
