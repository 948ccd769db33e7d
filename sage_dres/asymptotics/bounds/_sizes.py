"""
Bounds from above and below on a sequence at all k >= N, and their arithmetic.

A bound on log|f(k)| is a constant plus multiples of four functions that are 0 at N and grow from there:
log(log(k)/log(N)), log(k/N), k - N, and k log(k/N) - (k - N). A coefficient that is not finite bounds nothing.
"""

from functools import reduce
from typing import NamedTuple

from ...arith import balls
from ...arith.balls import Ball, RealBall

_ZERO = RealBall(0)
REAL_UNIT, ANY_UNIT = Ball(RealBall(0, 1)), balls.error(RealBall(1))


class Bound(NamedTuple):
    """The five coefficients of a bound on log|f(k)|. The methods take N as their ``start``."""

    constant: RealBall = _ZERO
    logarithmic: RealBall = _ZERO
    power: RealBall = _ZERO
    geometric: RealBall = _ZERO
    factorial: RealBall = _ZERO

    def plus(self, other: "Bound") -> "Bound":
        return Bound(*(a + b for a, b in zip(self, other, strict=True)))

    def times(self, c: RealBall | int) -> "Bound":
        return Bound(*(a * c for a in self))

    def exponent(self, start: int) -> RealBall:
        """A p for which p log(k/N) is no less than the logarithmic and the power term together."""
        return self.power + positive_part(self.logarithmic) / RealBall(start).log()

    def rate(self, start: int) -> RealBall:
        """The logarithm of a bound on the ratio of successive terms."""
        return self.geometric + positive_part(self.exponent(start)) / start if self.factorial <= 0 else NONE.constant

    def supremum(self, start: int) -> RealBall:
        return self.constant.exp() if self.rate(start) <= 0 else NONE.constant

    def total(self, start: int) -> RealBall:
        """A bound on the sum of |f(k)| over k >= N. It is not finite if the series may diverge."""
        first, rate, exponent = self.constant.exp(), self.rate(start), self.exponent(start)
        if rate < 0:
            return first / (1 - rate.exp())
        if rate <= 0 and exponent < -1:
            return first * (1 - start / (exponent + 1))
        if rate <= 0 and self.power <= -1 and self.logarithmic < -1:
            return first * (1 - start * RealBall(start).log() / (self.logarithmic + 1))
        return NONE.constant

    def partial_sums(self, start: int) -> "Bound":
        """A bound on the sum of |f(j)| over N <= j < k."""
        if (total := self.total(start)).is_finite():
            return Bound(total.log())
        n, (_, logs, _, *fast) = RealBall(start), map(positive_part, self)
        if self.power <= -1:
            return Bound(self.constant + (1 + n * n.log()).log(), logs + 1, _ZERO, *fast)
        power = (self.power + 1).max(1 / 64).upper()
        return Bound(self.constant + (1 + n / power).log(), logs, power, *fast)


NONE = Bound(*[RealBall.nan()] * 5)


def positive_part(x: RealBall) -> RealBall:
    return _ZERO if x <= 0 else x.abs_upper()


class Size(NamedTuple):
    """log|f| lies between ``lower`` and ``upper``, and f/|f| in ``unit``, whose imaginary part is 0 if f is real."""

    lower: Bound
    upper: Bound
    unit: Ball

    @staticmethod
    def of(values: Ball) -> "Size":
        """The size of a sequence that stays in a ball."""
        if values.imag.is_zero():
            unit = Ball(1) if values.real > 0 else Ball(-1) if values.real < 0 else REAL_UNIT
        else:
            unit = values.sgn() if values.is_finite() and not values.contains(0) else ANY_UNIT
        upper = RealBall(-(2**32)) if values.is_zero() else values.abs_upper().log()  # any bound holds for 0
        return Size(Bound(values.abs_lower().log()), Bound(upper), unit)

    @property
    def is_real(self) -> bool:
        return bool(self.unit.imag.is_zero())

    @property
    def is_positive(self) -> bool:
        return bool(self.unit == 1)

    @property
    def any_unit(self) -> Ball:
        return REAL_UNIT if self.is_real else ANY_UNIT

    def times(self, other: "Size") -> "Size":
        return Size(self.lower.plus(other.lower), self.upper.plus(other.upper), self.unit * other.unit)

    def power(self, n: int) -> "Size":
        if n < 0:
            return Size(self.upper.times(n), self.lower.times(n), self.unit.conjugate() ** -n)
        return Size(self.lower.times(n), self.upper.times(n), self.unit**n)

    def least(self, start: int) -> RealBall:
        """A lower bound on |f| at all k >= N, which may be 0."""
        inverse = self.lower.times(-1).supremum(start)
        return (1 / inverse).abs_lower() if inverse.is_finite() else _ZERO

    def values(self, start: int) -> Ball:
        """A ball that holds f(k) at all k >= N."""
        return self.unit * self.upper.supremum(start).union(self.least(start))

    def is_not_summable(self, start: int) -> bool:
        """Whether the terms do not tend to 0, or stay in a half plane and are no smaller than 1/(k log(k))."""
        inverse = self.lower.times(-1)
        if inverse.supremum(start).is_finite():
            return True
        harmonic = inverse.plus(Bound(_ZERO, RealBall(-1), RealBall(-1)))
        return not self.unit.contains(0) and harmonic.supremum(start).is_finite()


UNKNOWN = Size(NONE, NONE, ANY_UNIT)


def sum_of(sizes: list[Size], start: int) -> Size:
    """The size of a sum: that of its dominant term times a ball, or else the largest of the upper bounds."""
    options = []
    for i, size in enumerate(sizes):
        others = (other.times(size.power(-1)).values(start) for other in sizes[:i] + sizes[i + 1 :])
        if (factor := sum(others, Ball(1))).is_finite():
            options.append((float(factor.rad() / (factor.abs_lower() + RealBall(2) ** -30)), i, factor))
    if options:
        _, i, factor = min(options)
        return sizes[i].times(Size.of(factor))
    upper = Bound(*(reduce(RealBall.max, cs) for cs in zip(*(size.upper for size in sizes), strict=True)))
    unit = REAL_UNIT if all(size.is_real for size in sizes) else ANY_UNIT
    return Size(NONE, upper.plus(Bound(RealBall(len(sizes)).log())), unit)
