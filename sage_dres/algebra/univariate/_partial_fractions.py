"""The local expansions of a rational function at the factors of its denominator."""

from collections.abc import Hashable, Iterable
from functools import cached_property

from ...arith import Dilation, Frac, Line, LinePoly, add_all, polynomials
from ._orbits import Member, orbits


class PartialFractions:
    """f = quotient + numerator/denominator, proper. Nothing is factored or inverted until it is asked for."""

    def __init__(self, line: Line, f: Frac) -> None:
        self.line = line
        numerator, self.denominator = line.split(f)
        self.quotient, self.numerator = line.divide(numerator, self.denominator)

    @cached_property
    def orbits(self) -> dict[Hashable, list[Member]]:
        """The poles that the shift moves."""
        line = self.line
        return orbits(line, self.denominator / line.x**self._fixed_order if self._fixed_order else self.denominator)

    @cached_property
    def _fixed_order(self) -> int:
        line = self.line
        return polynomials.valuation(line.fraction(self.denominator).num) if isinstance(line.sigma, Dilation) else 0

    @cached_property
    def fixed_part(self) -> tuple[LinePoly, LinePoly]:
        """The numerator and denominator of the polar part at 0 under a dilation, and of 0 under a translation."""
        line, order = self.line, self._fixed_order
        return self.polar_numerator(line.x, order) if order else line.zero, line.x**order

    def monomials(self) -> dict[int, Frac]:
        """The nonzero coefficients of the Laurent polynomial that is left without the poles that move."""
        line, (num, den) = self.line, self.fixed_part
        return {
            exponent - lowest: c
            for f, lowest in ((line.fraction(self.quotient), 0), (line.fraction(num), line.degree(den)))
            for (exponent,), c in f.coefficients([0]).items()
        }

    def digits(self, p: LinePoly, order: int) -> list[LinePoly]:
        """The a_1, ..., a_order of degree below that of p, with polar part sum(a_j / p^j) at p."""
        line, power = self.line, p**order
        cofactor = line.remainder(self.denominator / power, power)
        divide = line.divider(cofactor, p)
        rest = line.remainder(self.numerator, power)
        digits = [divide(rest)]
        for _ in range(order - 1):
            rest = (rest - digits[-1] * cofactor) / p
            digits.append(divide(rest))
        return digits[::-1]

    def polar_numerator(self, p: LinePoly, order: int) -> LinePoly:
        """The numerator of the polar part at p over p^order."""
        return from_digits(self.line, self.digits(p, order), p)

    def laurent(self, p: LinePoly, order: int) -> list[LinePoly]:
        """The c_1, ..., c_order modulo a squarefree p, with polar part sum(c_k(a) / (x - a)^k) at each root a."""
        line = self.line
        top = self._taylor(self.numerator, p, range(order))
        bottom = self._taylor(self.denominator, p, range(order, 2 * order))
        divide = line.divider(bottom[0], p)
        series: list[LinePoly] = []
        later = [(i, c) for i, c in enumerate(bottom) if i and c]
        for j in range(order):
            series.append(divide(sum((-c * series[j - i] for i, c in later if i <= j), top[j])))
        return series[::-1]

    def _taylor(self, a: LinePoly, p: LinePoly, indices: range) -> list[LinePoly]:
        line = self.line
        if line.degree(a) >= line.degree(p) * indices.stop:
            a = line.remainder(a, p**indices.stop)
        coefficients = []
        for j in range(indices.stop):
            if j in indices:
                coefficients.append(line.remainder(a, p))
            a = line.derivative(a) / (j + 1)
        return coefficients


def from_digits(line: Line, digits: list[LinePoly], p: LinePoly) -> LinePoly:
    """The numerator of sum(a_j / p^j) over the highest power."""
    numerator = line.zero
    for digit in digits:
        numerator = numerator * p + digit
    return numerator


def from_monomials(line: Line, monomials: Iterable[tuple[int, Frac]]) -> Frac:
    x = line.fraction(line.x)
    return add_all(line.ring, (c * x**exponent for exponent, c in monomials))


def squarefree_factors(line: Line, p: LinePoly) -> list[tuple[LinePoly, int]]:
    """The squarefree decomposition of a monic polynomial."""
    repeated = line.gcd(p, line.derivative(p))
    distinct, factors, multiplicity = p / repeated, [], 1
    while line.degree(distinct) > 0:
        higher = line.gcd(distinct, repeated)
        if line.degree(higher) < line.degree(distinct):
            factors.append((distinct / higher, multiplicity))
        distinct, repeated, multiplicity = higher, repeated / higher, multiplicity + 1
    return factors
