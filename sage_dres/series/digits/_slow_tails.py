"""
The sum from N on of one part z^k g(k) of an expansion, by the derivatives of g at N.

This is the formula of Euler and Maclaurin (DLMF 2.10(i)), or for z away from 1 that of Boole (24.17(i)). It errs by
4/t^L times the integral of the L-th derivative, where t is the least frequency; Cauchy's estimate bounds that on
discs of radius up to 7 k/8.
"""

from contextlib import suppress
from math import ceil

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.expansions import BallRing, Part, Parts, Scale, TooEarly, euler_weights, is_summable, norm
from ...asymptotics.summands import are_equal
from ...constants import ball
from ...errors import UndecidedError
from ...formulas import ONE, ZERO
from ._integrals import integral

_NEAR = 1 / 32  # in the logarithm of the base
_LOG_8 = 2.08


def is_slow(scale: Scale) -> bool:
    """Whether a part with this scale has too many terms that matter to add them up."""
    side = scale.geometric_side()
    return not side or (side < 0 and are_equal(scale.factorial, ZERO) and abs(ball(scale.base)).log() > -_NEAR)


def _is_near_one(scale: Scale) -> bool:
    return are_equal(scale.base, ONE) or (not scale.stretch and abs(ball(scale.base).log()) < _NEAR)


def frequency(scale: Scale) -> RealBall:
    """The least |log(z) + 2 pi i n| that the integral does not account for."""
    z = ball(scale.base)
    if _is_near_one(scale):
        return 2 * RealBall.pi() - abs(z.log())
    return abs(z.log()) if z.real > 0 else RealBall.pi() - abs((-z).arg())


def _power_sum(s: RealBall, m: RealBall, start: int) -> RealBall:
    """A bound on the sum of (log(k)/log(N))^m/k^s from N on."""
    logarithm = RealBall(start).log()
    gap = s - 1 - abs(m) / logarithm
    return (-s * logarithm).exp() * (1 + start / gap) if gap > 0 else RealBall.pos_inf()


def _power(x: BallPoly, s: Ball, count: int) -> BallPoly:
    return BallPoly([1] if s.is_zero() else balls.taylor(lambda y: y**s, x.coeffs(), count))


def _logarithm(x: BallPoly, count: int) -> BallPoly:
    return BallPoly(balls.taylor(lambda y: y.log(), x.coeffs(), count))


def _near(part: Part, start: int, count: int) -> list[Ball]:
    """The Taylor coefficients of g(N (1 + t)). A polynomial in 1/(1 + t) is its reverse over a power of 1 + t."""
    x, total, scale = BallPoly([1, 1]), BallPoly([]), part.scale
    logarithm, p = _logarithm(x * start, count), ball(scale.power)
    for q in reversed(part.polynomials):
        total = (total * logarithm + BallPoly(q.coeffs()[::-1])(x) * _power(x, p - q.degree(), count)).truncate(count)
    for slow, e in scale.slow_factors():
        y = logarithm + ball(slow.offset)
        total = (total * _power(_logarithm(y, count) if slow.is_iterated else y, ball(e), count)).truncate(count)
    if scale.stretch:
        exponent = _power(x * start, ball(scale.degree), count) * ball(scale.stretch)
        total *= BallPoly(balls.taylor(lambda y: y.exp(), exponent.coeffs(), count))
    return [total[n] * Ball(start) ** p for n in range(count)]


def _weights(scale: Scale, count: int) -> list[Ball]:
    """The weights of the derivatives. For a z near 1, less the pole that the integral stands for."""
    if are_equal(scale.base, ONE) or not _is_near_one(scale):
        return euler_weights(scale.base, count)
    lost = ceil(-float(abs(ball(scale.base).log()).log()) * 1.5 + 4) * (count + 2)
    with balls.working_precision(balls.precision() + lost):
        return balls.taylor(lambda x: (1 - x.exp()).inv() + x.inv(), [ball(scale.base).log(), Ball(1)], count)


def _by_derivatives(part: Part, ring: BallRing, tolerance: RealBall) -> Ball:
    """The tail of a part without a remainder. The discs have the radius ``reach`` k^(1 - degree)."""
    scale, start, n = part.scale, ring.start, RealBall(ring.start)
    degree, c, p, t = ball(scale.degree).real, ball(scale.stretch), ball(scale.power), frequency(scale)
    count = ceil((ring.order + 8 if t > 6 else 2 * ring.order + 2) / (1 - float(degree)))
    reach, growth = n**degree * 7 / 8, abs(c) * degree * 8 ** (1 - degree)
    if scale.stretch:
        reach = reach.min(count / growth).lower()
    factor = 4 * RealBall.fac_ui(count) / (reach * t) ** count * (growth * reach).exp() * scale.peak(start)
    bound = RealBall(0)
    for m, q in enumerate(part.polynomials):  # on a disc, w/k lies between 1/8 and 2
        size, logs = scale.slow_bound(n.log(), m, _LOG_8)
        bound += norm(q.coeffs(), 8) * 32 ** abs(p) * size * _power_sum(count * (1 - degree) - p.real, logs, start)
    derivatives = enumerate(zip(_weights(scale, count), _near(part, start, count), strict=True))
    total = ball(scale.base) ** start * sum(a * b * RealBall.fac_ui(j) / n**j for j, (a, b) in derivatives)
    return total + balls.error(factor * bound) + (integral(part, ring, tolerance) if _is_near_one(scale) else 0)


def _whole_bound(part: Part, ring: BallRing) -> RealBall:
    with suppress(TooEarly):
        return ring.small(part, 2) * (ring.start + 1)
    return RealBall.pos_inf()


def _tail(part: Part, ring: BallRing, tolerance: RealBall, may_cancel: bool) -> Ball:
    scale, start, order = part.scale, ring.start, part.order
    if scale.side() > 0 or not all(is_summable(part, order, m) for m in range(len(part.polynomials))):
        raise UndecidedError("no bound is known for the tail of this series: its large terms cancel")
    if (whole := _whole_bound(part, ring)) < tolerance or not is_slow(scale):
        return balls.error(whole)
    kept, bound = [], RealBall(0)
    for m, q in enumerate(part.polynomials):
        first = next(j for j in range(order + 1) if is_summable(part, j, m) is not False)
        dropped = [c for c in q.coeffs()[:first] if not c.is_zero()]
        if not is_summable(part, first, m) or (dropped and may_cancel) or not all(c.contains(0) for c in dropped):
            raise UndecidedError("cannot decide which terms of the expansion have a convergent series")
        kept.append(q.truncate(order).right_shift(first).left_shift(first))
        if not q[order].is_zero():
            size, logs = scale.slow_bound(RealBall(start).log(), m)
            rest = _power_sum(order - ball(scale.power).real, logs, start)
            bound += abs(q[order]) * RealBall(start) ** order * size * rest * scale.peak(start)
    known = ring.sum([Part(kept, order, scale)])
    found = sum((_by_derivatives(x, ring, tolerance) for x in known), balls.error(bound))
    return balls.error(whole) if whole < found.rad() else found


def tail(parts: Parts, ring: BallRing, tolerance: RealBall) -> Ball:
    """The sum of an expansion from N on. Its series must converge, so terms whose series would diverge are dropped."""
    may_cancel = any(part.scale.slow for part in parts)
    return sum((_tail(part, ring, tolerance, may_cancel) for part in parts), Ball(0))
