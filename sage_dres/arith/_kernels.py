"""
Linear relations among vectors of rational functions, over the field of the variables that are not ``main``.

A random specialization finds independent rows, which is a proof; relations are then solved for and checked exactly.
An unlucky specialization fails that check and is replaced, so chance affects only the running time.
"""

import random
from collections.abc import Hashable, Iterable, Sequence
from itertools import count
from math import lcm
from typing import Any

from flint import fmpz, fmpz_mat, nmod, nmod_mat
from sage.rings.rational_field import QQ

from . import polynomials
from ._elimination import Row, solve_relations
from ._fractions import Frac, common_denominator
from .polynomials import Poly, Ring

SparseVector = dict[Any, Frac]
AnyVector = SparseVector | Sequence[Frac]


def sparse_vector(vector: AnyVector) -> SparseVector:
    """The entries that are not 0, by their keys or their places."""
    return {key: c for key, c in (vector.items() if isinstance(vector, dict) else enumerate(vector)) if c}


class Coordinates:
    """Turns vectors into rows of polynomials free of the main variables; row i is ``scales[i]`` times vector i."""

    def __init__(self, ring: Ring, main: Sequence[int], vectors: Iterable[SparseVector] = ()) -> None:
        self._ring, self._main = ring, main
        self._denominators: dict[Hashable, Poly] = {}
        self._vectors = list(vectors)
        for vector in self._vectors:
            self._widen(vector)
        self._rebuild()

    def append(self, vector: SparseVector) -> bool:
        """Add a row, and tell whether the earlier rows changed."""
        self._vectors.append(vector)
        if self._widen(vector):
            self._rebuild()
            return True
        self._add_row(vector)
        return False

    def _widen(self, vector: SparseVector) -> bool:
        changed = False
        for key, value in vector.items():
            den = self._ring.constant(1)
            if polynomials.involves(value.den, self._main):
                den = value.den / polynomials.content(value.den, self._main)
            known = self._denominators.get(key, den)
            self._denominators[key] = polynomials.lcm(known, den)
            changed = changed or self._denominators[key] != known
        return changed

    def _rebuild(self) -> None:
        self.rows: list[Row] = []
        self.scales: list[Poly] = []
        for vector in self._vectors:
            self._add_row(vector)

    def _add_row(self, vector: SparseVector) -> None:
        cleared = [value * Frac(self._denominators[key]) for key, value in vector.items()]
        numerators, scale = common_denominator(self._ring, cleared)
        self.scales.append(scale)
        self.rows.append(
            {
                (key, monomial): entry
                for key, p in zip(vector, numerators, strict=True)
                for monomial, entry in polynomials.collect(p, self._main).items()
            }
        )

    def relation(self, solution: dict[int, Poly], unit: int) -> list[Frac]:
        """Turn a relation among rows into one among the vectors, with coefficient 1 at ``unit``."""
        zero, lead = self._ring.constant(0), solution[unit] * self.scales[unit]
        return [Frac.cancelled(solution.get(i, zero) * scale, lead) for i, scale in enumerate(self.scales)]


def _random_prime(generator: random.Random) -> int:
    return next(n for n in count(generator.getrandbits(60) | 1 << 60) if fmpz(n).is_prime())


class _Specialization:
    """An echelon form of rows at a random point, modulo a prime if the ground field is Q."""

    def __init__(self, ring: Ring, seed: int) -> None:
        generator = random.Random(seed)
        self._point = {i: generator.randrange(2**12, 2 ** (16 + seed)) for i in range(ring.nvars())}
        self._prime = _random_prime(generator) if polynomials.ground_field(ring) is QQ else None
        self._echelon: dict[Hashable, dict] = {}
        self.pivots: dict[int, Hashable] = {}

    def _value(self, p: Poly) -> Any:
        if self._prime is None:
            return p.subs(self._point).leading_coefficient()
        value = p(*self._point.values())
        return nmod(value.p, self._prime) / nmod(value.q, self._prime)

    def add(self, index: int, row: Row) -> bool:
        """Add a row, and tell whether it is independent of the earlier ones."""
        values = {column: self._value(p) for column, p in row.items()}
        for column, pivot_row in self._echelon.items():
            if multiple := values.get(column):
                for other, entry in pivot_row.items():
                    values[other] = values.get(other, 0) - multiple * entry
        values = {column: entry for column, entry in values.items() if entry}
        if values:
            column, lead = next(iter(values.items()))
            self._echelon[column] = {other: entry / lead for other, entry in values.items()}
            self.pivots[index] = column
        return bool(values)


def first_dependency(ring: Ring, vectors: Iterable[AnyVector], main: Sequence[int]) -> list[Frac]:
    """Return c_0, ..., c_r = 1 with sum(c_i vectors[i]) = 0, for the least r. The caller knows that there is one."""
    coordinates, seed = Coordinates(ring, main), 0
    echelon, added = _Specialization(ring, seed), 0
    for vector in vectors:
        if coordinates.append(sparse_vector(vector)):
            echelon, added = _Specialization(ring, seed), 0
        rows = coordinates.rows
        while added < len(rows):
            if echelon.add(added, rows[added]):
                added += 1
            elif added == len(rows) - 1 and (solutions := solve_relations(ring, rows, echelon.pivots, [added])):
                return coordinates.relation(solutions[0], added)
            else:
                seed += 1
                echelon, added = _Specialization(ring, seed), 0
    raise ArithmeticError("the vectors are linearly independent")


def left_kernel(ring: Ring, vectors: Iterable[AnyVector], main: Sequence[int]) -> list[list[Frac]]:
    """The reduced echelon basis of all linear relations among the vectors."""
    coordinates = Coordinates(ring, main, map(sparse_vector, vectors))
    rational = len(main) == ring.nvars() and polynomials.ground_field(ring) is QQ
    solutions = (_rational_relations if rational else _polynomial_relations)(ring, coordinates.rows)
    return [coordinates.relation(solutions[i], i) for i in sorted(solutions)]


def dependent_rows(ring: Ring, vectors: Iterable[AnyVector], main: Sequence[int]) -> list[int]:
    """The places of the vectors that are combinations of later ones. The others are a basis."""
    return [min(sparse_vector(relation)) for relation in left_kernel(ring, vectors, main)]


def in_basis(
    ring: Ring, targets: Sequence[AnyVector], basis: Iterable[AnyVector], main: Sequence[int]
) -> list[list[Frac]]:
    """The coordinates of the targets in some independent vectors. The list is shorter if one is not in their span."""
    return [[-c for c in relation[len(targets) :]] for relation in left_kernel(ring, [*targets, *basis], main)]


def _polynomial_relations(ring: Ring, rows: Sequence[Row]) -> dict[int, dict[int, Poly]]:
    """Rows are taken from the last to the first, so that each relation starts at its own row."""
    seed = 0
    while True:
        echelon = _Specialization(ring, seed)
        dependent = [i for i in reversed(range(len(rows))) if not echelon.add(i, rows[i])]
        solutions = solve_relations(ring, rows, echelon.pivots, dependent) if dependent else []
        if solutions is not None and list(map(min, solutions)) == dependent:
            return dict(zip(dependent, solutions, strict=True))
        seed += 1


def _rational_relations(ring: Ring, rows: Sequence[Row]) -> dict[int, dict[int, Poly]]:
    """The same for a matrix of rational numbers, on FLINT's dense matrices."""
    size = len(rows)
    # Denominators are cleared for each unknown: those within one equation have nothing in common.
    scales = [lcm(*(int(entry.leading_coefficient().q) for entry in row.values())) for row in rows]
    equations: dict[Hashable, list] = {}
    for i, row in enumerate(rows):
        for column, entry in row.items():
            equations.setdefault(column, [0] * size)[size - 1 - i] = (entry.leading_coefficient() * scales[i]).p
    matrix = fmpz_mat(len(equations), size, [entry for equation in equations.values() for entry in equation])
    if nmod_mat(matrix, _random_prime(random.Random(0))).rank() == size:
        return {}
    echelon, denominator, rank = matrix.rref()
    reduced = [row[::-1] for row in echelon.tolist()[:rank]]
    pivots = {max(i for i, entry in enumerate(row) if entry): row for row in reduced}
    return {
        i: {i: ring.constant(denominator * scales[i])}
        | {j: ring.constant(-row[i] * scales[j]) for j, row in pivots.items() if row[i]}
        for i in range(size)
        if i not in pivots
    }
