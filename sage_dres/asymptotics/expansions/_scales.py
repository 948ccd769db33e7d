"""The exact factors that stand before an expansion at infinity, and how they compare."""

from collections.abc import Callable
from functools import cmp_to_key, lru_cache
from math import prod
from typing import NamedTuple

from ...arith.balls import Ball, RealBall
from ...constants import ball, is_real, modulus, sign, simplified, tidy
from ...errors import UndecidedError
from ...formulas import ONE, ZERO, Formula, Leaf, Number, add
from ..bounds import positive_part
from ..summands import are_equal, collected_powers, known_sign


class TooEarly(UndecidedError):
    """The expansion may hold from a larger N on."""


@lru_cache(maxsize=4096)
def whole_difference(a: Formula, b: Formula) -> int | None:
    """a - b if that is an integer. With parameters it must be one for all their values."""
    if isinstance(gap := tidy(a - b), Leaf) or gap.names:
        return simplified(gap).as_integer()
    steps = ball(gap).unique_fmpz()
    return int(steps) if steps is not None and are_equal(gap, Number(int(steps))) else None


@lru_cache(maxsize=4096)
def _product(z: Formula, w: Formula) -> Formula:
    return z * w if ONE in (z, w) else collected_powers(z * w)


@lru_cache(maxsize=4096)
def _rough(f: Formula) -> Ball:
    return ball(f)


def _are_equal(a: Formula, b: Formula) -> bool:
    """Each part of an expansion is compared with all others, and nearly all differ plainly."""
    return a == b or ((bool(a.names or b.names) or _rough(a).overlaps(_rough(b))) and are_equal(a, b))


@lru_cache(maxsize=4096)
def _larger_modulus(z: Formula, w: Formula) -> int | None:
    return sign(modulus(z) - modulus(w))


class Slow(NamedTuple):
    """A factor that changes more slowly than every power: log(k) + offset, or the logarithm of that."""

    offset: Formula
    is_iterated: bool = False

    def bound(self, exponent: Ball, t: RealBall, spread: float) -> tuple[RealBall, RealBall]:
        """C and l such that its power is below C (x/t)^l, wherever log(k) is within ``spread`` of an x >= t."""
        c, e = ball(self.offset), exponent.real
        low, high = t + (c.real - spread).min(0), t + abs(c) + spread
        if not low > 2:
            raise TooEarly("a logarithm is not large yet")
        sizes = (low.log(), high.log() + 2) if self.is_iterated else (low, high)
        size = (sizes[0] ** e).max(sizes[1] ** e) * 5 ** abs(exponent.imag)
        return size, positive_part(e) / high.log() if self.is_iterated else e


class Scale(NamedTuple):
    """k^(factorial k) base^k exp(stretch k^degree) k^power log(k)^logarithm, times powers of ``slow`` functions."""

    power: Formula = ZERO
    base: Formula = ONE
    factorial: Formula = ZERO
    logarithm: Formula = ZERO
    stretch: Formula = ZERO
    degree: Formula = ZERO  # between 0 and 1, if there is a stretch
    slow: frozenset[tuple[Slow, Formula]] = frozenset()

    def times(self, other: "Scale") -> "Scale":
        if self.stretch and other.stretch and self.degree != other.degree:
            raise UndecidedError("there is no expansion with the exponentials of two different roots")
        slow, stretch = dict(self.slow), tidy(self.stretch + other.stretch)
        stretch = ZERO if stretch and are_equal(stretch, ZERO) else stretch
        slow |= {x: slow.get(x, ZERO) + e for x, e in other.slow}
        return Scale(
            tidy(self.power + other.power),
            _product(self.base, other.base),
            self.factorial + other.factorial,
            self.logarithm + other.logarithm,
            stretch,
            (self.degree or other.degree) if stretch else ZERO,
            frozenset((x, e) for x, e in slow.items() if e),
        )

    def raised(self, s: Formula) -> "Scale":
        exponents = (tidy(self.power * s), self.base**s, self.factorial * s, self.logarithm * s, tidy(self.stretch * s))
        return Scale(*exponents, self.degree, frozenset((x, e * s) for x, e in self.slow))

    def geometric_side(self, other: "Scale | None" = None) -> int:
        """Whether this is exponentially smaller (-1) or larger (1) than the other, or than 1."""
        d, z = (other.factorial, other.base) if other else (ZERO, ONE)
        found = sign(self.factorial - d) or _larger_modulus(self.base, z)
        if found is None or not (found or are_equal(self.factorial, d)):
            raise UndecidedError(f"cannot decide whether {self.base} and {z} have the same modulus")
        return found

    def side(self, other: "Scale | None" = None) -> int:
        """Whether this is smaller (-1) or larger (1) than the other, or than 1, by more than every power."""
        return self.geometric_side(other) or known_sign((self.times(other.raised(-ONE)) if other else self).stretch)

    def compared(self, other: "Scale") -> int:
        """Whether this is smaller (-1) or larger (1) than the other by a power at least."""
        return self.side(other) or known_sign(self.power - other.power)

    def steps_above(self, other: "Scale") -> int | None:
        """The integer n for which this is k^n times the other, up to logarithms; or ``None``."""
        if self.degree != other.degree or (steps := whole_difference(self.power, other.power)) is None:
            return None
        pairs = ((self.base, other.base), (self.factorial, other.factorial), (self.stretch, other.stretch))
        return steps if all(_are_equal(a, b) for a, b in pairs) else None

    def logarithms(self, m: int = 0) -> tuple[Formula, Formula]:
        """The exponents of log(k) and log(log(k)) in its size, if it is multiplied by log(k)^m."""
        single, double = (add(*(e for x, e in self.slow if x.is_iterated == kind)) for kind in (False, True))
        return self.logarithm + m + single, double

    def slow_factors(self, m: int = 0) -> tuple[tuple[Slow, Formula], ...]:
        """Its logarithmic factors with their exponents, if it is multiplied by log(k)^m."""
        return *self.slow, (Slow(ZERO), self.logarithm + m)

    def slow_function(self) -> Callable[[Ball, bool], Ball]:
        """The product of its logarithmic factors, as a function of log(k) for Arb's integration."""
        factors = [(ball(x.offset), x.is_iterated, ball(e)) for x, e in self.slow_factors() if e]

        def value(t: Ball, analytic: bool) -> Ball:
            bases = (((t + c).log(analytic) if is_iterated else t + c, e) for c, is_iterated, e in factors)
            return prod((x.pow(e, analytic) for x, e in bases), start=Ball(1))

        return value

    def slow_bound(self, t: RealBall, m: int = 0, spread: float = 0) -> tuple[RealBall, RealBall]:
        """As ``Slow.bound``, for its logarithmic factors times log(k)^m."""
        bounds = [x.bound(ball(e), t, spread) for x, e in self.slow_factors(m) if e]
        return prod((size for size, _ in bounds), start=RealBall(1)), sum((e for _, e in bounds), RealBall(0))

    def at(self, k: Ball) -> Ball:
        exponent = (ball(self.factorial) * k + ball(self.power)) * k.log() + ball(self.stretch) * k ** ball(self.degree)
        return exponent.exp() * ball(self.base) ** k * self.slow_function()(k.log(), False)

    def peak(self, start: int) -> RealBall:
        """A bound on |base^k exp(stretch k^degree)| from N on, if that does not grow in the end."""
        c, a, fall = ball(self.stretch).real, ball(self.degree).real, -abs(ball(self.base)).log()
        k = RealBall(start)
        if known_sign(self.stretch) > 0:
            k = k.max((c * a / fall) ** (1 / (1 - a)))
        return (c * k**a - fall * k).exp()

    def argument(self) -> RealBall:
        """A bound on the complex argument of its values, where the slow factors are large."""
        exponents = (self.power, self.factorial, self.logarithm, self.stretch, *(e for _, e in self.slow))
        if not (all(map(is_real, exponents)) and are_equal(self.base, modulus(self.base))):
            return RealBall.pos_inf()
        return sum((abs(ball(x.offset).imag * ball(e)) for x, e in self.slow), RealBall(0))


by_size = cmp_to_key(Scale.compared)
