"""
A complete reduction in a module of finite dimension over K(k) (Brochet and Salvy; van der Hoeven).

It works on the system itself, since a cyclic vector would bring apparent singularities. The poles of f are gathered at
one place in each orbit. The differences of that shape are spanned by finitely many relations and by the images of
polynomials, of which a degree bound says how many are needed. One echelon form of both makes the remainder canonical.
"""

from collections.abc import Hashable, Iterable
from functools import cache, partial

from ...arith import Frac, Poly, unit_vector
from ...limits import _check_size
from .. import Element, Reduced, Reduction, scaled, total
from ..multivariate import drift
from ._degrees import degree_bound
from ._echelon import Coordinates, Echelon, Key, Weights
from ._matrices import moved, times
from ._pencil import Pencil
from ._poles import Gathered, Poles
from ._ring import SequenceRing


class ModuleReduction(Reduction):
    """
    The module that is spanned by the monomials in all shifts of some elements.

    A normal form has the key (0, 0, power, i) for k^power e_i, and (j, order, power, i) for that over the power of
    the place of the j-th orbit.
    """

    def __init__(self, sequences: SequenceRing, elements: Iterable[Element]) -> None:
        self.sequences, self.ring, self.basis = sequences, sequences.ring, sequences.basis(elements)
        self._matrix = cache(partial(sequences.matrix, self.basis))
        self._pencil = Pencil(self.ring, self._matrix(0, 1), self._matrix(0, -1))
        self._poles, self._bound = Poles(self._pencil), degree_bound(self._pencil)
        self._orbits: list[Hashable] = []
        self._echelon = Echelon(self.ring)
        self._preimages: list[list[Element]] = []  # of the vectors in the echelon form
        self._degree = -1  # up to which the images of polynomials are in there
        for relation in self._poles.relations():
            self._insert(self._prepared(relation), [scaled(y, -sequences.one) for y in relation.preimages])

    def _insert(self, image: Coordinates, preimages: list[Element]) -> None:
        if self._echelon.insert(image):
            self._preimages.append(preimages)

    def _prepared(self, found: Gathered) -> Coordinates:
        """The coordinates of what is left, once the echelon form has all the images that can reduce them."""
        vector = _polynomial_coordinates(total(self.ring, found.polynomials))
        self._extend(max([self._bound.root, *(power for _, _, power, _ in vector)]) + self._bound.lag)
        for name, pole in found.poles.items():
            if name not in self._orbits:
                self._orbits.append(name)
            number, p = self._orbits.index(name) + 1, self._poles.places[name].factor
            vector |= {(number, *key): c for key, c in self._poles.coordinates(pole, p).items()}
        return vector

    def _extend(self, top: int) -> None:
        _check_size(top, "the degree of a candidate solution")
        for degree in range(self._degree + 1, top + 1):
            for i, own in self._pencil.degrees.items():
                if degree >= own:
                    y = {i: self._pencil.line.x ** (degree - own)}
                    self._insert(_polynomial_coordinates(self._pencil.image(y)), [y])
            self._degree = degree

    def _element(self, key: Key, c: Frac) -> Element:
        number, order, power, i = key
        c = c * self._pencil.line.x**power
        return {i: c / self._poles.places[self._orbits[number - 1]].factor ** order if number else c}

    def _all_preimages(self, moves: list[Element], weights: Weights) -> list[Element]:
        inserted = self._echelon.as_inserted(weights).items()
        last = total(self.ring, (scaled(y, c) for number, c in inserted for y in self._preimages[number]))
        return [times(self.ring, y, self._pencil.Q) for y in (*moves, last) if y]

    def reduce(self, f: Element) -> Reduced:
        if not f.keys() <= self._pencil.P.keys():
            raise ValueError("the element is not in the module: give the reduction all elements that it is to compare")
        found = self._poles.gather(f)
        form, weights = self._echelon.reduce(self._prepared(found))
        remainder = total(self.ring, (self._element(key, c) for key, c in form.items()))
        return Reduced(partial(self._all_preimages, found.preimages, weights), remainder, form)

    def shifted(self, f: Element, step: int, variable: int = 1) -> Element:
        matrix = self._matrix(variable, step)
        return times(self.ring, moved(f, unit_vector(variable, self.sequences.count, step)), matrix)

    def obstruction(self, reduced: Reduced, variable: int = 1) -> Poly | None:
        """
        Abramov's criterion, for poles that a change of basis cannot remove (Du).

        The shifts in n move an orbit that is not integer-linear through ever new ones, so the outermost residue there
        cannot cancel. Without such residues, all shifts lie in a space of finite dimension modulo differences.
        """
        for name, place in self._poles.places.items():
            if _strays(place.factor, variable) and self._has_residue(reduced.remainder, name):
                return place.factor.num
        return None

    def _has_residue(self, f: Element, name: Hashable) -> bool:
        """Whether the polar parts of a remainder add up to a pole, when all are shifted beyond the singularities."""
        factor, _, place = self._poles.places[name]
        positions = [place, *(member.position for _, member in self._poles.singular.get(name, []))]
        low, high, carried = min(positions) - 1, max(positions), f
        for _ in range(low, high + 1):
            carried = total(self.ring, [f, self.shifted(carried, 1, 0)])
        beyond = factor.shift((high + 1 - place,)).num
        return any(not c.den % beyond for c in carried.values())


def _strays(p: Frac, variable: int) -> bool:
    """Whether no shift of the variable, together with one of k, fixes p."""
    images = list(p.ring.gens())
    images[1], images[variable] = images[variable], images[1]
    return drift(p.compose(images).num, 1) is None


def _polynomial_coordinates(f: Element) -> Coordinates:
    return {(0, 0, power, i): c for i, p in f.items() for (power,), c in p.coefficients([0]).items()}
