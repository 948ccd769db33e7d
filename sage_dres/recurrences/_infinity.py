"""
Local types at infinity: a solution with F(n + 1)/F(n) = c n^v (1 + d/n + ...) has the type (v, c, d modulo integers).

The slope v is that of an edge of the Newton polygon of the degrees, c is a root of the polynomial of the leading
coefficients on that edge, and d is a root of the indicial polynomial once c^n gamma(n)^v is taken out.
"""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

from ..algebra.univariate import edges, orbits
from ..arith import Line, LinePoly
from ._extensions import Field
from ._polynomials import indicial, twisted_polynomials


class Exponents(NamedTuple):
    """Roots of the indicial polynomial that differ by integers. They bound the number of solutions of their type."""

    highest: LinePoly  # the minimal polynomial of the highest
    number: int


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
