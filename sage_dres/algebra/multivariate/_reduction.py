"""
The linear normal form modulo differences (Chen, Du and Fang, Algorithm 5.13).

A piece a/d^j is moved to the representative of the orbit of d. It is summable exactly when a is summable along the
isotropy lattice of d, which has lower rank; so a is reduced in turn, in coordinates where that lattice is standard.
A reducer remembers its representatives and coordinates, which makes the normal form linear across its inputs.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from ...arith import (
    Block,
    Frac,
    Poly,
    Ring,
    SaturatedLattice,
    ShiftSum,
    Vector,
    add_all,
    add_vectors,
    extend_each,
    gather,
    lattices,
    line_of,
    map_bases,
    split_difference,
)
from ..univariate import polynomial_antidifference
from ._splitting import Piece, pole_factors, split
from ._translations import Translations


class Leaf(NamedTuple):
    """A term of a normal form: ``value`` over the powers ``path``, which no shift that is left can fix."""

    value: Frac
    path: tuple[tuple[Poly, int], ...] = ()

    def fraction(self) -> Frac:
        result = self.value
        for d, power in self.path:
            result /= Frac(d**power)
        return result


class NormalForm(NamedTuple):
    """The input is the sum of the leaves and of the differences of ``sums``, if those were asked for."""

    leaves: dict[tuple, Leaf]
    sums: list[ShiftSum]

    def vector(self) -> dict[tuple, Frac]:
        return {key: leaf.value for key, leaf in self.leaves.items()}


class _Orbit(NamedTuple):
    number: int
    representative: Poly
    position: Vector
    isotropy: SaturatedLattice


class Reducer:
    """Reduces modulo the differences in the first ``count`` variables, at least one."""

    def __init__(self, ring: Ring, count: int) -> None:
        self.ring, self.count = ring, count
        self._line = line_of(ring)
        self._orbits: dict[Hashable, _Orbit] = {}
        self._placed: dict[str, tuple[_Orbit, Vector]] = {}
        self._inner: dict[tuple[Vector, ...], LatticeReducer] = {}

    def _place(self, d: Poly) -> tuple[_Orbit, Vector]:
        """The orbit of d, and a short shift that takes its representative to d."""
        key = str(d)
        if key not in self._placed:
            translations = Translations(d, self.count)
            name, position = translations.locate()
            orbit = self._orbits.setdefault(name, _Orbit(len(self._orbits), d, position, translations.isotropy))
            self._placed[key] = orbit, orbit.isotropy.shorten(add_vectors(position, orbit.position, -1))
        return self._placed[key]

    def split(self, summands: Iterable[Frac]) -> tuple[list[Frac], list[Piece]]:
        """The polynomial parts of the summands, and all their pieces."""
        results = [split(self._line, f, pole_factors(f)) for f in summands]
        return [quotient for quotient, _ in results if quotient], [piece for _, more in results for piece in more]

    def components(self, pieces: Iterable[Piece]) -> dict[tuple[int, int], list[Piece]]:
        """Group pieces by the number of their orbit and their power, with which the keys of their leaves begin."""
        groups: dict[tuple[int, int], list[Piece]] = {}
        for piece in pieces:
            groups.setdefault((self._place(piece.factor)[0].number, piece.power), []).append(piece)
        return groups

    def reduce(self, summands: Sequence[Frac], certify: bool = False) -> NormalForm:
        return self.reduce_split(*self.split(summands), certify)

    def reduce_split(self, quotients: Sequence[Frac], pieces: Iterable[Piece], certify: bool = False) -> NormalForm:
        result, line = NormalForm({}, [[] for _ in range(self.count)]), self._line
        if certify and (quotient := add_all(self.ring, quotients)):
            result.sums[0].append(Block(line.fraction(polynomial_antidifference(line, line.polynomial(quotient)))))
        for key, component in self.components(pieces).items():
            leaves, sums = self._reduce_component(component, certify)
            result.leaves.update({key + inner: leaf for inner, leaf in leaves.items()})
            extend_each(result.sums, sums)
        return result

    def is_summable(self, summands: Sequence[Frac]) -> bool:
        """Stops at the first obstruction, and looks for one in the denominator alone first."""
        if len(summands) == 1:
            factors = pole_factors(summands[0])
            if self._has_lone_pole(factors):
                return False
            pieces = split(self._line, summands[0], factors)[1]
        else:
            pieces = self.split(summands)[1]
        return not any(self._reduce_component(group, False).leaves for group in self.components(pieces).values())

    def _has_lone_pole(self, factors: list[tuple[Poly, int]]) -> bool:
        orders: dict[int, list[int]] = {}
        for d, order in factors:
            orbit = self._place(d)[0]
            if not orbit.isotropy.basis:
                orders.setdefault(orbit.number, []).append(order)
        return any(found.count(max(found)) == 1 for found in orders.values())

    def _reduce_component(self, pieces: list[Piece], certify: bool) -> NormalForm:
        orbit, power = self._place(pieces[0].factor)[0], pieces[0].power
        moved: dict[Vector, Frac] = {}
        for piece in pieces:
            offset = self._place(piece.factor)[1]
            moved[offset] = piece.numerator.shift([-s for s in offset]) + moved.get(offset, 0)
        if certify:
            numerator, sums = gather(self.ring, moved, self.count)
        else:
            numerator, sums = add_all(self.ring, moved.values()), [[] for _ in range(self.count)]
        leaves = {}
        if numerator:
            basis = tuple(orbit.isotropy.basis)
            if basis not in self._inner:
                self._inner[basis] = LatticeReducer(self.ring, basis, self.count)
            inner = self._inner[basis].reduce([numerator], certify)
            for step, blocks in zip(basis, inner.sums, strict=True):
                for block in blocks:
                    split_difference(block, step, sums)
            head = orbit.representative, power
            leaves = {key: Leaf(leaf.value, (head, *leaf.path)) for key, leaf in inner.leaves.items()}
        return NormalForm(leaves, map_bases(sums, lambda base: Piece(base, orbit.representative, power).value()))


class LatticeReducer:
    """Reduces modulo the differences along independent shifts of the first ``count`` variables (Proposition 5.12)."""

    def __init__(self, ring: Ring, shifts: Sequence[Vector], count: int) -> None:
        self._ring, self._shifts, self._count = ring, shifts, count
        rows = list(shifts)
        for unit in reversed(lattices.identity(count)):
            if lattices.rank([*rows, unit]) > len(rows):
                rows.insert(len(shifts), unit)
        self._is_standard = rows == lattices.identity(count)
        gens = ring.gens()
        self._forward, self._backward = (
            [*lattices.combine(gens[:count], matrix, count), *gens[count:]] for matrix in (rows, lattices.inverse(rows))
        )
        self._reducer = Reducer(ring, len(shifts))

    def _straighten(self, summands: Sequence[Frac]) -> Sequence[Frac]:
        return summands if self._is_standard else [f.compose(self._forward) for f in summands]

    def is_summable(self, summands: Sequence[Frac]) -> bool:
        return self._reducer.is_summable(self._straighten(summands))

    def reduce(self, summands: Sequence[Frac], certify: bool = False) -> NormalForm:
        if not self._shifts:
            total = add_all(self._ring, summands)
            return NormalForm({(): Leaf(total)} if total else {}, [])
        straight = self._reducer.reduce(self._straighten(summands), certify)
        if self._is_standard:
            return straight
        back = self._backward
        leaves = {
            key: Leaf(value.compose(back), tuple((d.compose(*back), power) for d, power in path))
            for key, (value, path) in straight.leaves.items()
        }
        sums = map_bases(straight.sums, lambda base: base.compose(back))
        return NormalForm(leaves, [[self._turn(block) for block in blocks] for blocks in sums])

    def _turn(self, block: Block) -> Block:
        def vector(v: Vector) -> Vector:
            return lattices.combine(v, self._shifts, self._count)

        return Block(block.base, vector(block.offset), tuple((vector(v), count) for v, count in block.runs))
