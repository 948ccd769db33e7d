"""
An upper bound on a P-recursive sequence.

Scaled by powers of k, the matrix of its recurrence stays near a constant one. In the eigenvectors of that, its norm is
little more than the largest eigenvalue.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import reduce

from ...arith.balls import Ball, BallMatrix, RealBall
from ...formulas import Call, Formula, Number, symbol
from ..summands import factorial_growth, recurrence_of, sequence_values
from ._sizes import ANY_UNIT, NONE, REAL_UNIT, Bound, Size


def _norm(matrix: BallMatrix) -> RealBall:
    return reduce(RealBall.max, (sum(map(abs, row), RealBall(0)) for row in matrix.tolist()))


def _norms(matrix: BallMatrix, vector: list[Ball]) -> Iterator[tuple[RealBall, RealBall]]:
    """The norm of the matrix and of the vector, in some bases. A nudge parts eigenvalues that are too close."""
    width = sum(c.rad() for c in matrix.entries())
    for nudge in (0, 2, -2):
        near = matrix.mid()
        near[near.nrows() - 1, 0] += width * nudge
        basis = near.eig(right=True, algorithm="approx")[1].mid()
        with suppress(ZeroDivisionError):
            inverse = basis.inv()
            size = _norm(basis) * _norm(inverse * BallMatrix([[c] for c in vector]))
            yield _norm(inverse * matrix * basis).abs_upper(), size.abs_upper()


def recurrent_size(f: Call, k: str, start: int, values: Callable[[Formula], Ball]) -> Size | None:
    """The size of f from ``start`` on. ``values`` gives a ball for the values that a formula takes there."""
    x, recurrence = symbol(k), recurrence_of(f, k)
    last, order, growth = [-c for c in recurrence.operator][:-1], recurrence.order, factorial_growth(recurrence)
    lag = values((x / (x + 1)) ** Number(growth))
    entries = [[lag**i * int(j == i + 1) for j in range(order)] for i in range(order - 1)]
    entries.append([values(c * x ** Number(growth * (i - order))) * lag ** (order - 1) for i, c in enumerate(last)])
    vector = [a / Ball(start) ** Ball(growth * i) for i, a in enumerate(sequence_values(f, k, start, start + order))]
    if not all(c.is_finite() for row in entries for c in row):
        return None
    if not (norms := list(_norms(BallMatrix(entries), vector))):
        return None
    ratio, size = min(norms)
    rate = ratio.log() + RealBall(growth) * RealBall(start - int(growth < 0)).log()
    stays_real = all(c.imag.is_zero() for c in (*vector, *entries[-1]))
    upper = Bound(size.log(), geometric=rate, factorial=RealBall(growth))
    return Size(NONE, upper, REAL_UNIT if stays_real else ANY_UNIT)
