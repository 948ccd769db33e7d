"""Partial fractions in the first variable, over the irreducible factors of the denominator."""

from typing import NamedTuple

from ..arith import _polynomials as polynomials
from ..arith._fractions import Frac
from ..arith._lines import Line
from ..arith._polynomials import Poly
from ..univariate._partial_fractions import PartialFractions


class Piece(NamedTuple):
    """numerator / factor^power, where the numerator is a polynomial in variable 0 of lower degree than the factor."""

    numerator: Frac
    factor: Poly
    power: int

    def value(self) -> Frac:
        return self.numerator / Frac(self.factor**self.power)

    def shift(self, steps: tuple[int, ...]) -> "Piece":
        return Piece(self.numerator.shift(steps), polynomials.shift(self.factor, steps), self.power)


def pole_factors(f: Frac) -> list[tuple[Poly, int]]:
    """The factors of the denominator that involve the first variable."""
    if polynomials.degree(f.den) == 0:
        return []
    return [(d, e) for d, e in polynomials.factor(f.den) if polynomials.degree(d) > 0]


def split(line: Line, f: Frac, factors: list[tuple[Poly, int]]) -> tuple[Frac, list[Piece]]:
    """Return the polynomial part of f and its pieces, given its ``pole_factors``."""
    if not factors:
        return f, []
    parts = PartialFractions(line, f)
    pieces = [
        Piece(line.fraction(digit), d, power)
        for d, order in factors
        for power, digit in enumerate(parts.digits(line.polynomial(Frac(d)), order), 1)
        if digit
    ]
    return line.fraction(parts.quotient), pieces
