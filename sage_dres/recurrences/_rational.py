"""
Polynomial and rational solutions of L y = c_1 f_1 + ... + c_s f_s, with unknown constants c_i.

L maps n^i to I(i) n^(i + excess) plus lower terms, where I is the indicial polynomial. So all coefficients of y are
forced from the top down, but for those at roots of I, and the linear system that is left has at most r + s unknowns.
(A system of first order for the same equation has r times the degree.)
"""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from ..algebra.fields import universal_denominator
from ..arith import Frac, Line, LinePoly, ParametricLine, integer_roots, line_of
from ..limits import _check_size
from ..ore import Operator
from ._coefficients import cleared


class RationalSolution(NamedTuple):
    """L(value) is the sum of coefficients[i] * right[i]."""

    value: Frac
    coefficients: list[Frac]


def indicial(line: Line, coefficients: Sequence[LinePoly]) -> tuple[LinePoly, int]:
    """The indicial polynomial I at infinity and the excess e, for which L(n^i) = I(i) n^(i + e) + lower terms."""
    differences = {
        j: b
        for j in range(len(coefficients))
        if (b := sum((a * comb(i, j) for i, a in enumerate(coefficients[j:], j)), line.zero))
    }
    excess = max(line.degree(b) - j for j, b in differences.items())
    terms = (
        line.product(line.x - i for i in range(j)) * line.coefficient(b, j + excess)
        for j, b in differences.items()
        if j + excess >= 0
    )
    return sum(terms, line.zero), excess


def _minus(row: list[LinePoly], other: list[LinePoly], multiple: LinePoly) -> list[LinePoly]:
    return [a - b * multiple if b else a for a, b in zip(row, other, strict=True)]


def solutions_up_to(
    line: Line, coefficients: Sequence[LinePoly], top: int, right: Sequence[LinePoly] = ()
) -> list[list[LinePoly]]:
    """A basis of the [y, c_1, ..., c_s] with y of degree at most ``top``."""
    _check_size(top, "the degree of a polynomial solution")
    _, excess = indicial(line, coefficients)
    # A row is [L y - sum(c_i f_i), y, c_1, ..., c_s].
    rows = [[-f, line.zero, *(line.one * int(i == j) for j in range(len(right)))] for i, f in enumerate(right)]
    terms = [a * (line.x + j) ** max(top, 0) for j, a in enumerate(coefficients)]
    for i in range(top, -1, -1):
        monomial = [sum(terms, line.zero), line.x**i, *[line.zero] * len(right)]
        if i + excess >= 0 and (lead := line.coefficient(monomial[0], i + excess)):
            rows = [_minus(row, monomial, line.coefficient(row[0], i + excess) / lead) for row in rows]
        else:
            rows.insert(0, monomial)
        terms = [term / (line.x + j) for j, term in enumerate(terms)] if i else []
    pivots: dict[int, list[LinePoly]] = {}
    solutions = []
    for row in rows:
        while pivot := pivots.get(line.degree(row[0])):
            row = _minus(row, pivot, line.leading_coefficient(row[0]) / line.leading_coefficient(pivot[0]))
        if row[0]:
            pivots[line.degree(row[0])] = row
        else:
            solutions.append(row[1:])
    return solutions


def polynomial_solutions(operator: Operator, right: Sequence[Frac] = ()) -> list[RationalSolution]:
    """
    A basis of the solutions with a polynomial value, over the constants and parameters.

    Those of L y = 0 come first. In each of the others the last nonzero coefficient is 1, and lies further right than
    in the one before. So L y = f has a solution exactly if the last one for ``right=[f]`` has the coefficient 1.
    """
    line = line_of(operator.nonzero()[0].ring)
    both = cleared(line, [*operator, *right])
    coefficients, sides = both[: len(operator)], both[len(operator) :]
    polynomial, excess = indicial(line, coefficients)
    top = max([-1, *integer_roots(line.fraction(polynomial).num), *(line.degree(f) - excess for f in sides if f)])
    rows = solutions_up_to(line, coefficients, top, sides)
    return [RationalSolution(line.fraction(y), [line.fraction(c) for c in constants]) for y, *constants in rows]


def rational_solutions(operator: Operator, right: Sequence[Frac] = ()) -> list[RationalSolution]:
    """As ``polynomial_solutions``, for rational values. Abramov's universal denominator reduces it to that."""
    line = ParametricLine(operator.nonzero()[0].ring)
    coefficients, ends = cleared(line, [*operator, *right]), (operator.valuation, operator.order)
    trailing, leading = (line.shift(coefficients[i], -i).num for i in ends)
    den = Frac(universal_denominator(line, trailing, leading, line.one.num))
    numerators = polynomial_solutions(operator * den**-1, right)
    return [RationalSolution(y / den, constants) for y, constants in numerators]
