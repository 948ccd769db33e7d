"""The Newton polygon of an operator sum(a_i S^i): the upper hull of the points (i, degree of a_i)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from ...arith import Line, LinePoly


def newton_polygon(degrees: dict[int, int]) -> Iterator[tuple[Fraction, list[int]]]:
    """Each v for which the greatest ``degrees[i] + v i`` is taken several times, with those i. The v rise."""
    for slope in sorted({Fraction(degrees[i] - degrees[j], j - i) for i, j in combinations(degrees, 2)}):
        top = max(degree + slope * i for i, degree in degrees.items())
        edge = [i for i, degree in degrees.items() if degree + slope * i == top]
        if len(edge) > 1:
            yield slope, edge


def edges(line: Line, coefficients: Sequence[LinePoly]) -> Iterator[tuple[Fraction, LinePoly]]:
    """For solutions with F(x + 1)/F(x) ~ c x^v: each possible v, with the polynomial whose roots are its c."""
    for slope, edge in newton_polygon({i: line.degree(a) for i, a in enumerate(coefficients) if a}):
        yield slope, sum((line.x ** (i - edge[0]) * line.leading_coefficient(coefficients[i]) for i in edge), line.zero)
