"""The integral from N on of one part of an expansion, whose polynomials have no remainder."""

from collections.abc import Callable
from functools import reduce
from math import perm

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.bounds import positive_part
from ...asymptotics.expansions import BallRing, Part, Scale, Slow, norm
from ...asymptotics.summands import are_equal
from ...constants import ball
from ...errors import UndecidedError
from ...formulas import ONE, ZERO

_LONGEST_PATH = 2**16


def _of_monomial(scale: Scale, j: int, m: int, start: int) -> Ball:
    """The integral of k^p u^j log(k)^m."""
    logarithm, s, m_1 = Ball(start).log(), ball(j - scale.power - 1), ball(scale.logarithm + m + 1)
    if s.contains(0) and are_equal(scale.power + 1, ONE * j):
        return -(Ball(start) ** j) * logarithm**m_1 / m_1
    if (n := (scale.logarithm + m).as_integer()) is not None and n >= 0:
        return Ball(start) ** ball(scale.power + 1) * sum(
            logarithm**i * perm(n, n - i) / s ** (n - i + 1) for i in range(n + 1)
        )
    return Ball(start) ** j * (s * logarithm).gamma_upper(m_1) / s**m_1


def _along(
    f: Callable[[Ball, bool], Ball], first: Ball, beyond: Callable[[RealBall], RealBall], tolerance: RealBall
) -> Ball:
    """The integral to the right from ``first``. ``beyond`` bounds it from a real part on."""
    length = 1
    while not (bound := beyond(first.real + length)) < tolerance:
        if (length := length + 1 + length // 4) > _LONGEST_PATH:
            raise UndecidedError("no bound is known for the tail of this series: it converges too slowly")
    return balls.integral(f, first, first + length, tolerance) + balls.error(bound)


def _slow_bound(part: Part, t: RealBall, spread: float = 0) -> tuple[RealBall, RealBall]:
    """The C and l for which the polynomials and logarithms are below C (x/t)^l at log(k) = x >= t."""
    bounds = [(q, *part.scale.slow_bound(t, m, spread)) for m, q in part.present()]
    return sum(norm(q.coeffs()) * c for q, c, _ in bounds), reduce(RealBall.max, (e for _, _, e in bounds))


def _in_logarithms(part: Part, start: int, tolerance: RealBall) -> Ball:
    """The integral of 1/k times a function of log(k), in the variable log(log(k))."""
    scale, p, t = part.scale, BallPoly([q[0] for q in part.polynomials]), Ball(start).log()
    factors = dict(scale.slow) | ({Slow(ZERO): scale.logarithm} if scale.logarithm else {})
    for x, e in scale.slow:
        if x.is_iterated and not p.degree() and factors == {x: e, Slow(x.offset): -ONE}:
            return -p[0] * (t + ball(x.offset)).log() ** ball(e + 1) / ball(e + 1)

    def beyond(x: RealBall) -> RealBall:
        size, exponent = _slow_bound(part, x.exp())
        return size * x.exp() / (-1 - exponent) if exponent < -1 else RealBall.pos_inf()

    slow = scale.slow_function()
    return _along(lambda x, analytic: (y := x.exp()) * p(y) * slow(y, analytic), t.log(), beyond, tolerance)


def _by_quadrature(part: Part, c: Ball, degree: RealBall, start: int, tolerance: RealBall) -> Ball:
    """
    The integral of a part with a factor exp(c k^degree), in the variable log(k).

    The path first turns to where that factor is real and falls.
    """
    scale, first, p = part.scale, Ball(start).log(), ball(part.scale.power + 1)
    slow = scale.slow_function()
    turn = Ball(0, 0 if c.is_zero() else (-(-c).arg() / degree).mid())

    def f(t: Ball, analytic: bool) -> Ball:
        u = (first - t).exp()
        logarithms = BallPoly([q(u) for q in part.polynomials])(t) * slow(t, analytic)
        return (p * t + c * (degree * t).exp()).exp() * logarithms

    def beyond(t: RealBall) -> RealBall:
        size, exponent = _slow_bound(part, t, float(abs(turn)) * 1.01)
        fall = (c * (degree * (t + turn)).exp()).real
        rate = -fall * degree - p.real - positive_part(exponent) / t
        return size * ((p * (t + turn)).real + fall).exp() / rate if fall <= 0 < rate else RealBall.pos_inf()

    return balls.integral(f, first, first + turn, tolerance) + _along(f, first + turn, beyond, tolerance)


def integral(part: Part, ring: BallRing, tolerance: RealBall) -> Ball:
    """The integral of a part, which must converge. Its base is near 1, and is 1 if it has a stretch."""
    scale, start = part.scale, ring.start
    if not are_equal(scale.base, ONE):
        return _by_quadrature(part, ball(scale.base).log(), RealBall(1), start, tolerance)
    if not scale.slow and not scale.stretch:
        terms = ((c, j, m) for m, q in enumerate(part.polynomials) for j, c in enumerate(q.coeffs()))
        return sum((c * _of_monomial(scale, j, m, start) for c, j, m in terms if not c.is_zero()), Ball(0))
    if scale.stretch or not are_equal(scale.power, -ONE):
        return _by_quadrature(part, ball(scale.stretch), ball(scale.degree).real, start, tolerance)
    (first,) = ring.sum([part._replace(polynomials=[q.truncate(1) for q in part.polynomials])])
    rest = (integral(x, ring, tolerance) for x in ring.sum([part.rest()]))
    return sum(rest, _in_logarithms(first, start, tolerance))
