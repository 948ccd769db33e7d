"""
Polynomial solutions of L y = 0.

L maps n^i to I(i) n^(i + excess) plus lower terms, where I is the indicial polynomial. So all coefficients of y are
forced from the top down, but for those at roots of I, and the linear system that is left has at most r unknowns.
(A system of first order for the same equation has r times the degree.)
"""

from collections.abc import Sequence
from math import comb
from typing import NamedTuple

from ..arith import Line, LinePoly
from ..limits import _check_size


class _Row(NamedTuple):
    y: LinePoly
    image: LinePoly  # L y


def twisted_polynomials(line: Line, coefficients: Sequence[LinePoly], num: LinePoly, den: LinePoly) -> list[LinePoly]:
    """The operator ``conjugated`` by num/den, times den(n) den(n + 1) ... den(n + r - 1)."""
    rising, falling = [line.one], [line.one]
    for i in range(order := len(coefficients) - 1):
        rising.append(rising[-1] * line.shift(num, i))
        falling.append(falling[-1] * line.shift(den, order - 1 - i))
    return [a * (up * down) for a, up, down in zip(coefficients, rising, reversed(falling), strict=True)]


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


def _minus(row: _Row, other: _Row, multiple: LinePoly) -> _Row:
    return _Row(row.y - other.y * multiple, row.image - other.image * multiple)


def solutions_up_to(line: Line, coefficients: Sequence[LinePoly], top: int) -> list[LinePoly]:
    """A basis of the solutions of degree at most ``top``."""
    _check_size(top, "the degree of a polynomial solution")
    _, excess = indicial(line, coefficients)
    rows: list[_Row] = []
    terms = [a * (line.x + j) ** max(top, 0) for j, a in enumerate(coefficients)]
    for i in range(top, -1, -1):
        monomial = _Row(line.x**i, sum(terms, line.zero))
        if i + excess >= 0 and (lead := line.coefficient(monomial.image, i + excess)):
            rows = [_minus(row, monomial, line.coefficient(row.image, i + excess) / lead) for row in rows]
        else:
            rows.insert(0, monomial)
        terms = [term / (line.x + j) for j, term in enumerate(terms)] if i else []

    pivots: dict[int, _Row] = {}
    solutions = []
    for row in rows:
        while pivot := pivots.get(line.degree(row.image)):
            row = _minus(row, pivot, line.leading_coefficient(row.image) / line.leading_coefficient(pivot.image))
        if row.image:
            pivots[line.degree(row.image)] = row
        else:
            solutions.append(row.y)
    return solutions
