"""
Polynomials in P-recursive sequences, and their shifts.

Generators come in blocks. A shift maps a block to a matrix times itself, plus elements in earlier generators. So the
shifts of a monomial span a space of finite dimension: a product lies in the tensor product of the blocks' modules, a
power in the symmetric power, and a sum in the direct sum.
"""

from collections.abc import Iterable, Sequence
from itertools import combinations, product

from ...arith import Frac, Ring, unit_vector
from .. import Element, Monomial, MonomialRing
from ._families import Family
from ._matrices import Matrix, Rows, inverse, moved, sparse, times


class SequenceRing(MonomialRing):
    """The first ``count`` variables have shifts. The others are parameters."""

    def __init__(self, ring: Ring, count: int) -> None:
        if not 1 <= count <= ring.nvars():
            raise ValueError(f"the number of variables with a shift must be from 1 to {ring.nvars()}")
        super().__init__(ring)
        self.count = count
        self._images: list[dict[tuple[int, int], Element]] = []  # of each generator, by variable and step

    def system(self, matrices: Sequence[Rows], sides: Sequence[Sequence[Element]] | None = None) -> list[Element]:
        """Add a vector t of generators, which the shift of variable v maps to ``matrices[v]`` t + ``sides[v]``."""
        if len(matrices) != self.count:
            raise ValueError(f"a system needs one matrix for each of the {self.count} shifts")
        size, start = len(matrices[0]), len(self._images)
        sides = sides or [[{}] * size] * self.count
        if len(sides) != self.count or any(len(rows) != size for rows in (*matrices, *sides)):
            raise ValueError("the matrices and the right-hand sides of a system must have one size")
        block = {i: self.generator(start + i) for i in range(size)}
        images: list[dict[tuple[int, int], Element]] = [{} for _ in block]
        for variable, (matrix, side) in enumerate(zip(map(sparse, matrices), sides, strict=True)):
            before = {i: self.subtract(t, self.shift(side[i], variable, -1)) for i, t in block.items()}
            for i, row in inverse(self.ring, matrix).items():
                images[i][variable, 1] = self.add(times(self.ring, matrix[i], block), side[i])
                images[i][variable, -1] = times(self.ring, moved(row, unit_vector(variable, self.count, -1)), before)
        self._images += images
        for image, (v, w) in product(images, combinations(range(self.count), 2)):
            if self.shift(image[v, 1], w) != self.shift(image[w, 1], v):
                del self._images[start:]
                raise ValueError(f"the shifts of variables {v} and {w} do not commute, so no sequence has them both")
        return list(block.values())

    def term(self, ratios: Sequence[Frac], order: int = 0) -> Element:
        """Add a hypergeometric term. If ``order`` is not 0, that power of it is 1."""
        self._check_ratios(ratios, order)
        (t,) = self.system([[[ratio]] for ratio in ratios])
        self._orders[len(self._images) - 1] = order
        return t

    def family(self, family: Family, arguments: Sequence[Frac]) -> list[Element]:
        """Add the vector of a family at some arguments, which each shift must move by integers."""
        steps = (unit_vector(variable, self.count) for variable in range(self.count))
        return self.system([family.matrix(arguments, [c.shift(step) for c in arguments]) for step in steps])

    def shift(self, f: Element, variable: int, steps: int = 1) -> Element:
        if not 0 <= variable < self.count:
            raise ValueError(f"variable {variable} has no shift in this ring")
        step = 1 if steps > 0 else -1
        for _ in range(abs(steps)):
            f = self.mapped(f, unit_vector(variable, self.count, step), lambda i: self._images[i][variable, step])
        return f

    def basis(self, elements: Iterable[Element]) -> list[Monomial]:
        """The monomials in all shifts of some elements."""
        found = list(dict.fromkeys(monomial for f in elements for monomial in f))
        for monomial in found:  # the list grows meanwhile
            for variable in range(self.count):
                found += [m for m in self.shift({monomial: self.one}, variable) if m not in found]
        return sorted(found)

    def matrix(self, basis: Iterable[Monomial], variable: int, step: int = 1) -> Matrix:
        return {monomial: self.shift({monomial: self.one}, variable, step) for monomial in basis}
