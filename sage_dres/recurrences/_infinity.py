"""
Local types at infinity: a solution with F(n + 1)/F(n) = c n^v (1 + d/n + ...) has the type (v, c, d modulo integers).

The slope v is that of an edge of the Newton polygon of the degrees, c is a root of the polynomial of the leading
coefficients on that edge, and d is a root of the indicial polynomial once c^n gamma(n)^v is taken out.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations
from typing import NamedTuple

from ..algebra.univariate import orbits
from ..arith import Line, LinePoly
from ._coefficients import twisted_polynomials
from ._extensions import Field
from ._polynomials import indicial


class Exponents(NamedTuple):
    """Roots of the indicial polynomial that differ by integers. They bound the number of solutions of their type."""

    highest: LinePoly  # the minimal polynomial of the highest
    number: int


def edges(line: Line, coefficients: Sequence[LinePoly]) -> Iterator[tuple[Fraction, LinePoly]]:
    """The edges of the Newton polygon: each slope v, with the polynomial whose roots are its constants c."""
    degrees = {i: line.degree(a) for i, a in enumerate(coefficients) if a}
    for slope in sorted({Fraction(degrees[i] - degrees[j], j - i) for i, j in combinations(degrees, 2)}):
        top = max(degree + slope * i for i, degree in degrees.items())
        edge = [i for i, degree in degrees.items() if degree + slope * i == top]
        if len(edge) > 1:
            terms = (line.x ** (i - edge[0]) * line.leading_coefficient(coefficients[i]) for i in edge)
            yield slope, sum(terms, line.zero)


def exponents(field: Field, coefficients: Sequence[LinePoly], slope: int, constant: LinePoly) -> list[Exponents]:
    """The exponents d of the local types with this slope and this constant, by their classes modulo integers."""
    line = field.line
    num, den = line.x ** max(slope, 0) * constant, line.x ** max(-slope, 0)
    polynomial, _ = indicial(line, twisted_polynomials(line, coefficients, num, den))
    return [Exponents(members[-1].factor, len(members)) for members in orbits(line, polynomial).values()]


def allows_step(line: Line, coefficients: Sequence[LinePoly], step: int) -> bool:
    """
    Whether solutions can be interlaced with period m = ``step``.

    Then F(n + m)/F(n) behaves like c n^v, and all m-th roots of c are roots on an edge of slope v/m.
    """
    for slope, p in edges(line, coefficients):
        powers = [line.x ** (i - i % step) * line.coefficient(p, i) for i in range(line.degree(p) + 1)]
        parts = (sum(powers[j::step], line.zero) for j in range(step))
        if step % slope.denominator == 0 and line.degree(reduce(line.gcd, filter(None, parts))) > 0:
            return True
    return False
