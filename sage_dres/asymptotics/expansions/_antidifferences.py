"""
Antidifferences of expansions at infinity, which give those of nested sums.

An antidifference A of f has A(k + 1) - A(k) = f(k) for k >= N. If the series of f converges, -A is its tail.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from ...arith import balls
from ...arith.balls import Ball, RealBall
from ...constants import ball
from ...errors import UndecidedError
from ...formulas import ONE, ZERO, Formula
from ..summands import are_equal
from ._polynomials import Polynomial, norm, with_remainder
from ._ring import Part, Parts, Ring
from ._scales import TooEarly, whole_difference


def by_derivatives(part: Part, weights: Iterable[Any], ring: Ring) -> tuple[list[Polynomial], list[Polynomial]]:
    """
    The sum of weights[i] g^(i), where the part is g times its exponential scale; and the next derivative of g.

    Both are lists of polynomials, with the power of k of the part before them.
    """
    p, zero, u = ring.number(part.scale.power), ring.polynomial([]), ring.polynomial([0, ring.number(ONE / ring.start)])
    total, derivative = [zero] * len(part.polynomials), [q.truncate(part.order) for q in part.polynomials]
    for w in weights:
        total = [a + b * w for a, b in zip(total, derivative, strict=True)]
        pairs = enumerate(zip(derivative, [*derivative[1:], zero], strict=True))
        derivative = [(q * p + q.derivative().left_shift(1) * -1 + above * (m + 1)) * u for m, (q, above) in pairs]
    return total, derivative


def primitive(part: Part, ring: Ring) -> Part:
    """The integral in k of a part with the base 1, without its remainder and without a constant term."""
    scale, zero = part.scale, ring.number(ZERO)
    columns, logarithmic = [], whole_difference(scale.power, -ONE)
    for j in range(part.order):
        cs, s, found = [q[j] for q in part.polynomials], ring.number(scale.power + 1 - j), [zero]
        if j == logarithmic:
            found += [c / (m + 1) for m, c in enumerate(cs)]
        else:
            for m in reversed(range(len(cs))):
                found.insert(0, (cs[m] - (m + 1) * found[0]) / s)
        columns.append(found)
    rows = [ring.polynomial(list(row)) for row in zip(*columns, strict=True)]
    return Part(rows, part.order, scale._replace(power=scale.power + 1))


def _plain(part: Part) -> Part:
    logs = part.scale.logarithm.as_integer()
    if logs is None or logs < 0 or part.scale.slow or part.scale.stretch or part.scale.factorial or part.order < 2:
        raise UndecidedError("the terms of a nested sum have no expansion in powers of 1/k and log(k)")
    return part.padded(logs)


def antidifference(part: Part, ring: Ring) -> Parts:
    """
    The antidifference of a part with balls and no factorial, by Euler and Maclaurin (DLMF 2.10(i)) or Boole (24.17(i)).

    By Taylor's theorem its difference misses by a multiple of the next derivative. That and the remainder add up to at
    most 2 k times their term at k: from k on, or up to k if they grow.
    """
    if not part.order and part.scale.side() < 0:
        return [fast_rest(part, ring)]
    polynomials, order, scale, _ = part = _plain(part)
    n, z, p, adds_up = RealBall(ring.start), ball(scale.base), ball(scale.power), are_equal(scale.base, ONE)
    side, logs = scale.side(), len(polynomials)
    if not side and not order - p.real - logs / n.log() >= 2:
        raise TooEarly("the remainder of a nested sum does not fall yet")
    if side and not abs(abs(z).log()) > (abs(p) + order + logs + 2) / n:
        raise TooEarly("the remainder of a nested sum is not geometric yet")
    weights = [-w for w in euler_weights(scale.base, order)]
    total, derivative = by_derivatives(part, weights, ring)
    miss = sum((abs(w) / RealBall.fac_ui(order - i) for i, w in enumerate(weights)), 1 / RealBall.fac_ui(order + 1))
    miss *= abs(z) * ((abs(p) + logs) / n).exp()
    errors = ((abs(q[order]) + miss * norm(d.coeffs())) * 2 * n for q, d in zip(polynomials, derivative, strict=True))
    cut = [
        with_remainder(q.coeffs(), order - 1, norm(q.coeffs()[order - 1 :]) + e)
        for q, e in zip(total, errors, strict=True)
    ]
    return [Part(cut, order - 1, scale), *([primitive(part, ring)] if adds_up else [])]


def fast_rest(part: Part, ring: Ring) -> Part:
    """A bound on the antidifference of a part that falls or grows by a factor 2 at least."""
    scale, n = part.scale, RealBall(ring.start)
    rate = ball(scale.factorial).real * (n.log() + 1) + abs(ball(scale.base)).log()
    others = (abs(ball(scale.power)) + abs(ball(scale.logarithm)) + len(part.polynomials)) / n
    if scale.slow or scale.stretch or not rate * scale.side() - others > RealBall(2).log():
        raise TooEarly("the terms of a nested sum do not change fast enough yet")
    return Part([with_remainder([], 0, 2 * norm(q.coeffs())) for q in part.polynomials], 0, scale)


def euler_weights(z: Formula, count: int) -> list[Ball]:
    """The Taylor coefficients of 1/(1 - z exp(x)), without its pole if z is 1."""
    if are_equal(z, ONE):
        return [-Ball(RealBall.bernoulli(n + 1)) / RealBall.fac_ui(n + 1) for n in range(count)]
    return _boole_weights(z, count, balls.precision())


@lru_cache(maxsize=8)
def _boole_weights(z: Formula, count: int, precision: int) -> list[Ball]:
    return balls.taylor(lambda x: (1 - ball(z) * x.exp()).inv(), [Ball(0), Ball(1)], count)
