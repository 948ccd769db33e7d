"""Small square matrices of fractions, as sparse rows. They act on elements from the right."""

from collections.abc import Sequence
from typing import Any

from ...arith import Frac, Ring, sparse_vector
from .. import Element, scaled, total

Matrix = dict[Any, Element]
Rows = Sequence[Sequence[Frac]]  # a dense matrix, as callers write it


def sparse(rows: Rows) -> Matrix:
    if not rows or any(len(row) != len(rows) for row in rows):
        raise ValueError("the matrix of a shift must be square, and not empty")
    return dict(enumerate(map(sparse_vector, rows)))


def dense(ring: Ring, matrix: Matrix) -> Rows:
    return [[matrix[i].get(j, Frac.constant(ring, 0)) for j in range(len(matrix))] for i in range(len(matrix))]


def times(ring: Ring, f: Element, matrix: Matrix) -> Element:
    return total(ring, (scaled(matrix[key], c) for key, c in f.items()))


def moved(f: Element, steps: Sequence[int]) -> Element:
    """Shift the coordinates, but not the basis."""
    return {key: c.shift(steps) for key, c in f.items()}


def inverse(ring: Ring, matrix: Matrix) -> Matrix:
    """By Gauss and Jordan. At these sizes that is several times faster than ``in_basis``."""
    one = Frac.constant(ring, 1)
    pending = [(row, {key: one}) for key, row in matrix.items()]
    done: dict[Any, tuple[Element, Element]] = {}
    while pending:
        pending.sort(key=lambda pair: -len(pair[0]))
        row, origin = pending.pop()
        if not row:
            raise ValueError("the matrix of a shift must be invertible")
        column = min(row, key=lambda key: len(row[key].num))
        pivot = scaled(row, row[column] ** -1), scaled(origin, row[column] ** -1)
        pending = [_cleared(ring, pair, column, pivot) for pair in pending]
        done = {key: _cleared(ring, pair, column, pivot) for key, pair in done.items()} | {column: pivot}
    return {key: done[key][1] for key in matrix}


def _cleared(
    ring: Ring, pair: tuple[Element, Element], column: Any, pivot: tuple[Element, Element]
) -> tuple[Element, Element]:
    if not (c := pair[0].get(column)):
        return pair
    return total(ring, [pair[0], scaled(pivot[0], -c)]), total(ring, [pair[1], scaled(pivot[1], -c)])
