"""
The ring K[x], where x is variable 0 and K holds the ground field and all other variables.

Its elements are FLINT's ``fmpq_poly`` when K is Q, and otherwise fractions whose denominator is free of x. Both have
``+``, ``-``, ``*``, ``**`` and exact ``/``; a ``Line`` supplies the rest, so that each algorithm is written once.
A line also carries the shift sigma of x, which is x + 1 unless ``under`` gives it another.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Sequence
from copy import copy
from typing import Any

from flint import fmpq_poly
from sage.rings.rational_field import QQ

from . import polynomials
from ._fractions import Frac, common_denominator
from ._pari import factor_univariate
from ._shifts import UNIT_SHIFT, Dilation, Shift
from .polynomials import Poly, Ring

LinePoly = Any
Scalar = Any  # an element of K

_LONG_DIVISOR = 30


class Line(ABC):
    zero: LinePoly
    one: LinePoly
    x: LinePoly
    sigma: Shift = UNIT_SHIFT

    def __init__(self, ring: Ring) -> None:
        self.ring = ring

    def under(self, sigma: Shift) -> "Line":
        """The same polynomials with another shift."""
        line = copy(self)
        line.sigma = sigma
        return line

    def move(self, p: LinePoly, steps: int) -> LinePoly:
        """The shift of a monic polynomial, made monic again."""
        shifted = self.shift(p, steps)
        return self.monic(shifted) if isinstance(self.sigma, Dilation) else shifted

    def is_special(self, p: LinePoly) -> bool:
        """Whether a monic irreducible p is the x under a dilation, whose root does not move."""
        return isinstance(self.sigma, Dilation) and p == self.x

    @abstractmethod
    def polynomial(self, f: Frac) -> LinePoly:
        """Convert a fraction whose denominator is free of x."""

    @abstractmethod
    def fraction(self, p: LinePoly | Scalar) -> Frac: ...

    @abstractmethod
    def degree(self, p: LinePoly) -> int:
        """The degree, which is -1 for zero."""

    @abstractmethod
    def coefficient(self, p: LinePoly, index: int) -> Scalar: ...

    @abstractmethod
    def derivative(self, p: LinePoly) -> LinePoly: ...

    @abstractmethod
    def integral(self, p: LinePoly) -> LinePoly: ...

    @abstractmethod
    def shift(self, p: LinePoly, steps: int) -> LinePoly:
        """Return sigma^steps(p)."""

    @abstractmethod
    def divide(self, a: LinePoly, b: LinePoly) -> tuple[LinePoly, LinePoly]:
        """The quotient and the remainder."""

    @abstractmethod
    def remainder(self, a: LinePoly, b: LinePoly) -> LinePoly: ...

    @abstractmethod
    def gcd(self, a: LinePoly, b: LinePoly) -> LinePoly:
        """The monic gcd."""

    @abstractmethod
    def inverse(self, a: LinePoly, modulus: LinePoly) -> LinePoly:
        """The inverse of a modulo a coprime polynomial of higher degree."""

    @abstractmethod
    def factor(self, p: LinePoly) -> list[tuple[LinePoly, int]]:
        """The monic irreducible factors with their multiplicities."""

    def divider(self, divisor: LinePoly, modulus: LinePoly) -> Callable[[LinePoly], LinePoly]:
        """Return the map a -> a / divisor modulo ``modulus``."""
        inverse = self.inverse(self.remainder(divisor, modulus), modulus)
        return lambda a: self.remainder(self.remainder(a, modulus) * inverse, modulus)

    def divide_modulo(self, a: LinePoly, b: LinePoly, modulus: LinePoly) -> LinePoly:
        return self.divider(b, modulus)(a)

    def substitute(self, p: LinePoly, image: LinePoly) -> LinePoly:
        """Return p(image)."""
        result = self.zero
        for i in range(self.degree(p), -1, -1):
            result = result * image + self.coefficient(p, i)
        return result

    def leading_coefficient(self, p: LinePoly) -> Scalar:
        return self.coefficient(p, self.degree(p))

    def monic(self, p: LinePoly) -> LinePoly:
        return p / self.leading_coefficient(p)

    def lcm(self, a: LinePoly, b: LinePoly) -> LinePoly:
        return a * (b / self.gcd(a, b))

    def key(self, p: LinePoly) -> Hashable:
        return str(p)

    def product(self, items: Any) -> LinePoly:
        return polynomials.product(items, self.one)

    def split(self, f: Frac) -> tuple[LinePoly, LinePoly]:
        """The numerator and the monic denominator of f."""
        if f.den.is_one():
            return self.polynomial(f), self.one
        num, den = self.polynomial(Frac(f.num)), self.polynomial(Frac(f.den))
        lead = self.leading_coefficient(den)
        return num / lead, den / lead

    def divisor(self, f: Frac) -> tuple[Frac, list[tuple[LinePoly, int]]]:
        """f as an element of K times powers of monic irreducible polynomials, with exponents of either sign."""
        num, den = self.split(f)
        factors = [(q, sign * e) for p, sign in ((num, 1), (den, -1)) if self.degree(p) > 0 for q, e in self.factor(p)]
        return self.fraction(self.leading_coefficient(num)), factors

    def cleared(self, fractions: Sequence[Frac]) -> list[LinePoly]:
        """Coprime polynomials that are proportional to the fractions."""
        numerators, _ = common_denominator(self.ring, fractions)
        content = polynomials.gcd_of(p for p in numerators if p)
        numerators = [p / content for p in numerators]
        scale = polynomials.integral_scale(numerators)
        return [self.polynomial(Frac(p * scale)) for p in numerators]

    def quotient(self, a: LinePoly, b: LinePoly) -> Frac:
        return self.fraction(a) / self.fraction(b)

    def add_quotients(self, pairs: Any) -> tuple[LinePoly, LinePoly]:
        """Add pairs (numerator, denominator) over the product of the denominators."""
        return polynomials.fold_balanced(
            lambda f, g: (f[0] * g[1] + g[0] * f[1], f[1] * g[1]), pairs, (self.zero, self.one)
        )


class RationalLine(Line):
    zero, one, x = fmpq_poly([]), fmpq_poly([1]), fmpq_poly([0, 1])

    def polynomial(self, f: Frac) -> LinePoly:
        return polynomials.to_univariate(f.num)

    def fraction(self, p: LinePoly | Scalar) -> Frac:
        return Frac(polynomials.from_univariate(self.ring, fmpq_poly(p)))

    def degree(self, p: LinePoly) -> int:
        return p.degree()

    def coefficient(self, p: LinePoly, index: int) -> Scalar:
        return p[index]

    def derivative(self, p: LinePoly) -> LinePoly:
        return p.derivative()

    def integral(self, p: LinePoly) -> LinePoly:
        return p.integral()

    def shift(self, p: LinePoly, steps: int) -> LinePoly:
        if not steps:
            return p
        if self.sigma is UNIT_SHIFT:
            return p(fmpq_poly([steps, 1]))
        return p(self.polynomial(self.sigma.image(self.ring, steps)))

    def divide(self, a: LinePoly, b: LinePoly) -> tuple[LinePoly, LinePoly]:
        return divmod(a, b)

    def remainder(self, a: LinePoly, b: LinePoly) -> LinePoly:
        return a % b

    def gcd(self, a: LinePoly, b: LinePoly) -> LinePoly:
        return a.gcd(b)

    def inverse(self, a: LinePoly, modulus: LinePoly) -> LinePoly:
        return a.xgcd(modulus)[1]

    def factor(self, p: LinePoly) -> list[tuple[LinePoly, int]]:
        return factor_univariate(p)


class ParametricLine(Line):
    def __init__(self, ring: Ring) -> None:
        super().__init__(ring)
        self.zero, self.one, self.x = Frac.constant(ring, 0), Frac.constant(ring, 1), Frac(ring.gen(0))

    def polynomial(self, f: Frac) -> LinePoly:
        return f

    def fraction(self, p: LinePoly | Scalar) -> Frac:
        return p

    def key(self, p: LinePoly) -> Hashable:
        return p

    def degree(self, p: LinePoly) -> int:
        return polynomials.degree(p.num)

    def coefficient(self, p: LinePoly, index: int) -> Scalar:
        if index < 0:
            return self.zero
        return Frac.cancelled((p.num // self.x.num**index if index else p.num).subs({0: 0}), p.den)

    def leading_coefficient(self, p: LinePoly) -> Scalar:
        return Frac.cancelled(polynomials.leading_coefficient_in_first(p.num), p.den)

    def derivative(self, p: LinePoly) -> LinePoly:
        return Frac.cancelled(p.num.derivative(0), p.den)

    def integral(self, p: LinePoly) -> LinePoly:
        return Frac(self.ring.from_dict({(e[0] + 1, *e[1:]): c / (e[0] + 1) for e, c in p.num.terms()}), p.den)

    def shift(self, p: LinePoly, steps: int) -> LinePoly:
        if self.sigma is UNIT_SHIFT:
            return Frac(polynomials.shift(p.num, (steps,)), p.den)
        return self.sigma(p, steps)

    def divide(self, a: LinePoly, b: LinePoly) -> tuple[LinePoly, LinePoly]:
        scale = _pseudo_division_scale(a.num, b.num)
        quotient, remainder = divmod(a.num * scale, b.num)
        den = a.den * scale
        return Frac.cancelled(quotient * b.den, den), Frac.cancelled(remainder, den)

    def remainder(self, a: LinePoly, b: LinePoly) -> LinePoly:
        if self.degree(a) < self.degree(b):
            return a
        if self.degree(b) == 1 and len(b.num) > _LONG_DIVISOR:
            # Evaluating at the root only multiplies, which FLINT does far faster than it divides long polynomials.
            value, scale = polynomials.at_quotient(a.num, -b.num.subs({0: 0}), b.num.derivative(0))
            return Frac.cancelled(value, a.den * scale)
        scale = _pseudo_division_scale(a.num, b.num)
        return Frac.cancelled(a.num * scale % b.num, a.den * scale)

    def gcd(self, a: LinePoly, b: LinePoly) -> LinePoly:
        return self.monic(Frac(a.num.gcd(b.num)))

    def inverse(self, a: LinePoly, modulus: LinePoly) -> LinePoly:
        # The subresultant sequence with one cofactor: every division is exact, so no gcd is needed.
        if not a:
            return a
        previous, current = modulus.num, a.num
        previous_cofactor, cofactor = self.zero.num, self.one.num
        lead = subresultant = self.one.num
        while polynomials.degree(current) > 0:
            gap = polynomials.degree(previous) - polynomials.degree(current)
            divisor = lead * subresultant**gap
            lead = polynomials.leading_coefficient_in_first(current)
            scale = lead ** (gap + 1)
            quotient, remainder = divmod(previous * scale, current)
            previous, current = current, remainder / divisor
            previous_cofactor, cofactor = cofactor, (previous_cofactor * scale - quotient * cofactor) / divisor
            subresultant = lead**gap / subresultant ** (gap - 1)
        return Frac.cancelled(cofactor * a.den, current)

    def factor(self, p: LinePoly) -> list[tuple[LinePoly, int]]:
        return [(self.monic(Frac(q)), e) for q, e in polynomials.factor(p.num) if polynomials.degree(q) > 0]


def _pseudo_division_scale(a: Poly, b: Poly) -> Poly:
    """A multiplier of a after which lexicographic division by b is division in x."""
    lead = polynomials.leading_coefficient_in_first(b)
    if lead.is_constant():
        return a.context().constant(1)
    return lead ** max(polynomials.degree(a) - polynomials.degree(b) + 1, 0)


def line_of(ring: Ring) -> Line:
    if ring.nvars() == 1 and polynomials.ground_field(ring) is QQ:
        return RationalLine(ring)
    return ParametricLine(ring)
