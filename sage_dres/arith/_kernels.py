"""
Linear relations among vectors of rational functions, over the field of the variables that are not ``main``.

A random specialization finds independent rows, which is a proof; relations are then solved for and checked exactly.
An unlucky specialization fails that check and is replaced, so chance affects only the running time.
"""

import random
from collections.abc import Hashable, Iterable, Sequence
from itertools import count
from typing import Any

from flint import fmpq, fmpq_mat, fmpz, nmod, nmod_mat
from sage.rings.rational_field import QQ

from . import _polynomials as polynomials
from ._elimination import Row, solve_relations
from ._fractions import Frac, common_denominator
from ._polynomials import Poly, Ring

SparseVector = dict[Any, Frac]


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
                den = value.den / polynomials.gcd_of(polynomials.collect(value.den, self._main).values())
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


def first_dependency(ring: Ring, vectors: Iterable[SparseVector], main: Sequence[int]) -> list[Frac]:
    """Return c_0, ..., c_r = 1 with sum(c_i vectors[i]) = 0, for the least r. The caller knows that there is one."""
    coordinates, seed = Coordinates(ring, main), 0
    echelon, added = _Specialization(ring, seed), 0
    for vector in vectors:
        if coordinates.append(vector):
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


def left_kernel(ring: Ring, vectors: Sequence[SparseVector], main: Sequence[int]) -> list[list[Frac]]:
    """The reduced echelon basis of all linear relations among the vectors."""
    coordinates = Coordinates(ring, main, vectors)
    rational = len(main) == ring.nvars() and polynomials.ground_field(ring) is QQ
    for seed in count():
        solutions = (_rational_relations if rational else _polynomial_relations)(ring, coordinates.rows, seed)
        # Rows are taken from the last to the first, so that each relation starts at its own row.
        if solutions is not None and all(min(solution) == i for i, solution in solutions.items()):
            break
    return [coordinates.relation(solutions[i], i) for i in sorted(solutions)]  # type: ignore[index, arg-type]


def _polynomial_relations(ring: Ring, rows: Sequence[Row], seed: int) -> dict[int, dict[int, Poly]] | None:
    echelon = _Specialization(ring, seed)
    dependent = [i for i in reversed(range(len(rows))) if not echelon.add(i, rows[i])]
    solutions = solve_relations(ring, rows, echelon.pivots, dependent) if dependent else []
    return None if solutions is None else dict(zip(dependent, solutions, strict=True))


def _rational_relations(ring: Ring, rows: Sequence[Row], seed: int) -> dict[int, dict[int, Poly]] | None:
    """The same for a matrix of rational numbers, on FLINT's dense matrices."""
    prime, size = _random_prime(random.Random(seed)), len(rows)
    columns: dict[Hashable, list] = {}
    for i, row in enumerate(rows):
        for column, entry in row.items():
            columns.setdefault(column, [fmpq(0)] * size)[i] = entry.leading_coefficient()
    equations = list(columns.values())
    residues = [[int(nmod(c.p, prime) / nmod(c.q, prime)) if c else 0 for c in equation] for equation in equations]
    independent = [size - 1 - j for j in _pivot_columns([equation[::-1] for equation in residues], prime)]
    dependent = sorted(set(range(size)) - set(independent))
    solutions = {i: {i: ring.constant(1)} for i in dependent}
    if not dependent or not equations:
        return solutions
    if not independent:
        return None
    chosen = _pivot_columns([[equation[i] for equation in residues] for i in independent], prime)
    others = sorted(set(range(len(equations))) - set(chosen))

    def block(which: Sequence[int], unknowns: Sequence[int]) -> Any:
        return fmpq_mat([[equations[j][i] for i in unknowns] for j in which])

    values = block(chosen, independent).solve(block(chosen, dependent))
    if others and block(others, independent) * values != block(others, dependent):
        return None
    for i, column in zip(dependent, values.transpose().tolist(), strict=True):
        solutions[i] |= {j: ring.constant(-c) for j, c in zip(independent, column, strict=True) if c}
    return solutions


def _pivot_columns(matrix: list[list[int]], prime: int) -> list[int]:
    if not matrix:
        return []
    echelon, rank = nmod_mat(matrix, prime).rref()
    pivots: list[int] = []
    for i in range(rank):
        pivots.append(next(j for j in count(pivots[-1] if pivots else 0) if echelon[i, j]))
    return pivots
