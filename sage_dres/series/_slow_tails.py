"""
The sum from N on of one part z^k g(k) of an expansion, by the derivatives of g at N.

This is the formula of Euler and Maclaurin, or for z away from 1 that of Boole. It errs by 4/t^L times the integral of
the L-th derivative, where t is the least frequency; Cauchy's estimate bounds that on discs of radius up to 7 k/8.
"""

from contextlib import suppress
from functools import lru_cache
from itertools import product
from math import ceil

from ..arith import balls
from ..arith.balls import Ball, BallPoly, RealBall
from ..constants import ball, sign
from ..errors import UndecidedError
from ..formulas import ONE, ZERO, Formula
from ._expansions import are_equal
from ._integrals import integral
from ._parts import Part, Parts, Ring, norm
from ._scales import Scale, TooEarly

_NEAR = 1 / 32  # in the logarithm of the base
_LOG_8 = 2.08


def _first_sign(*fs: Formula) -> int | None:
    return next((found for found in map(sign, fs) if found != 0), 0)


def is_summable(part: Part, j: int, m: int) -> bool | None:
    """Whether the series of u^j log(k)^m converges. For the remainder, it must converge absolutely."""
    scale = part.scale
    if side := scale.side():
        return side < 0
    gain = ONE if j == part.order else 1 - scale.degree if are_equal(scale.base, ONE) else ZERO
    if (found := sign(scale.power - j + gain)) == 0:
        is_critical = j == part.order or (gain == 1 and are_equal(scale.power + 1, ONE * j))
        if is_critical and j < part.order and not all(_is_plain(x) for x in scale.logarithms(m)):
            return None
        found = _first_sign(*(x + int(is_critical) for x in scale.logarithms(m)))
    return None if found is None else found < 0


def _is_plain(exponent: Formula) -> bool:
    """Whether a power of a logarithm does not oscillate on the border of convergence."""
    return sign(exponent + 1) != 0 or exponent == -1


def _stands_out(parts: Parts, part: Part, j: int, m: int) -> bool:
    """Whether neither a remainder nor a term with other logarithms can cancel this term."""
    scale = part.scale
    for other in parts:
        places = range(len(other.polynomials))
        if not all(
            is_summable(other, other.order, n) for n in places if not other.polynomials[n][other.order].is_zero()
        ):
            gap = other.scale.side(scale) or sign(other.scale.power - other.order - scale.power + j + 1)
            if gap != -1:
                return False
        if other is not part and (steps := other.scale.steps_above(scale)) is not None and j + steps >= 0:
            rivals = (other.scale.logarithms(n) for n in places if not other.polynomials[n][j + steps].is_zero())
            if any(_first_sign(*(a - b for a, b in zip(scale.logarithms(m), x, strict=True))) != 1 for x in rivals):
                return False
    return True


def converges(parts: Parts) -> bool | None:
    verdict: bool | None = True
    for part in parts:
        for (m, p), j in product(enumerate(part.polynomials), range(part.order + 1)):
            if not p[j].is_zero() and (summable := is_summable(part, j, m)) is not True:
                if summable is False and j < part.order and not p[j].contains(0) and _stands_out(parts, part, j, m):
                    return False
                verdict = None
    return verdict


def is_slow(scale: Scale) -> bool:
    """Whether its terms are too many to add."""
    side = scale.geometric_side()
    return not side or (side < 0 and are_equal(scale.factorial, ZERO) and abs(ball(scale.base)).log() > -_NEAR)


def _is_near_one(scale: Scale) -> bool:
    return are_equal(scale.base, ONE) or (not scale.stretch and abs(ball(scale.base).log()) < _NEAR)


def frequency(scale: Scale) -> RealBall:
    """The least one that the integral does not account for."""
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


def euler_weights(z: Formula, count: int) -> list[Ball]:
    """The Taylor coefficients of 1/(1 - z exp(x)), without its pole if z is 1."""
    if are_equal(z, ONE):
        return [-Ball(RealBall.bernoulli(n + 1)) / RealBall.fac_ui(n + 1) for n in range(count)]
    return _boole_weights(z, count, balls.precision())


@lru_cache(maxsize=8)
def _boole_weights(z: Formula, count: int, precision: int) -> list[Ball]:
    return balls.taylor(lambda x: (1 - ball(z) * x.exp()).inv(), [Ball(0), Ball(1)], count)


def _weights(scale: Scale, count: int) -> list[Ball]:
    """Those, less the near pole that the integral stands for."""
    if are_equal(scale.base, ONE) or not _is_near_one(scale):
        return euler_weights(scale.base, count)
    lost = ceil(-float(abs(ball(scale.base).log()).log()) * 1.5 + 4) * (count + 2)
    with balls.working_precision(balls.precision() + lost):
        return balls.taylor(lambda x: (1 - x.exp()).inv() + x.inv(), [ball(scale.base).log(), Ball(1)], count)


def _by_derivatives(part: Part, ring: Ring, tolerance: RealBall) -> Ball:
    """The polynomials have no remainder. The discs have the radius ``reach`` k^(1 - degree)."""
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


def _whole_bound(part: Part, ring: Ring) -> RealBall:
    with suppress(TooEarly):
        return ring.small(part, 2) * (ring.start + 1)
    return RealBall.pos_inf()


def _tail(part: Part, ring: Ring, tolerance: RealBall, may_cancel: bool) -> Ball:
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


def tail(parts: Parts, ring: Ring, tolerance: RealBall) -> Ball:
    """The coefficients whose series would diverge are 0, since the whole converges, unless slow functions cancel."""
    may_cancel = any(part.scale.slow for part in parts)
    return sum((_tail(part, ring, tolerance, may_cancel) for part in parts), Ball(0))
