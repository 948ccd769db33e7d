"""
A complete reduction on R, lifted to R[t] for a sum t of increment a (Karr; Chen, Gao, Huang and Schneider).

The leading coefficient of a difference in R[t] is Delta(g) + c a, with g in R and c constant. So go from the top degree
down: reduce the coefficient of t^d in R, and clear one fixed coordinate of the normal form of a with a multiple of
Delta(t^(d + 1)). What is left is linear in the input, and 0 for a difference.

Sums are stacked by depth, and the cleared coordinate is in the leading monomial of a, so no remainder is deeper than
its input. Increments hold no generator that is free of k, so each monomial in those is reduced on its own.
"""

from collections import defaultdict
from collections.abc import Hashable
from math import comb
from typing import NamedTuple

from ...arith import Frac, line_of, polynomials
from .. import Element, Monomial, by_degree, check_power, scaled, total
from ._multiples import CoordinateReducer, Place
from ._ring import NestedRing, Product, Sum, times_power

Form = dict[tuple[Monomial, Place], Frac]  # the values are constants


class Parts(NamedTuple):
    """f = ``image`` - ``preimage`` + the remainder of this ``form``, where the image is the shift of the preimage."""

    preimage: Element
    image: Element
    form: Form


class _Level(NamedTuple):
    """A sum, with its increment reduced in the levels below, and the powers of the increment that were needed."""

    sum: int
    increment: Parts
    pivot: tuple[Monomial, Place]
    powers: list[Element]


class Lifting:
    def __init__(self, ring: NestedRing) -> None:
        self._ring, self._line = ring, line_of(ring.ring)
        self._multiples: dict[Monomial, CoordinateReducer] = {}
        self._classes: dict[Hashable, Monomial] = {}
        self._levels: list[_Level] = []
        self.multiples(())

    def multiples(self, monomial: Monomial) -> CoordinateReducer:
        """The reduction for the products in a monomial that depend on k."""
        ring = self._ring
        key = tuple((i, e) for i, e in monomial if isinstance(ring.generators[i], Product) and not ring.is_constant(i))
        if key not in self._multiples:
            powers = [(h.ratios[0], e) for i, e in key if isinstance(h := ring.generators[i], Product)]
            found = CoordinateReducer(self._line, powers)
            if (other := self._classes.setdefault(found.similarity_class(), key)) != key:
                raise ValueError(f"the products are dependent: the monomials {key} and {other} are similar in k")
            self._multiples[key] = found
        return self._multiples[key]

    def restack(self) -> None:
        """Follow a change in the list of generators. Among sums of one depth the plainest comes first."""
        sums = {i: t for i, t in enumerate(self._ring.generators) if isinstance(t, Sum) and t.increment}
        order = sorted(sums, key=lambda i: (sums[i].depth, _weight(sums[i].increment)))
        for height, index in enumerate(order):
            if height >= len(self._levels) or self._levels[height].sum != index:
                del self._levels[height:]
                parts = self._reduce(sums[index].increment, height)
                pivot = max(parts.form, key=lambda key: (self.rank(key[0]), key[1].intricacy()))
                self._levels.append(_Level(index, parts, pivot, [{(): self._ring.one}, sums[index].increment]))
        del self._levels[len(order) :]

    def rank(self, monomial: Monomial) -> tuple[list[int], Monomial]:
        """A key for the order of monomials in which the reduction works downward."""
        exponents = dict(monomial)
        return [exponents.get(level.sum, 0) for level in reversed(self._levels)], monomial

    def remainder(self, form: Form) -> Element:
        return total(self._ring.ring, ({m: c * self.multiples(m).basis(place)} for (m, place), c in form.items()))

    def reduce(self, f: Element) -> Parts:
        parts = self._ring.collect(f, self._ring.is_constant)
        return self._joined({constant: self._reduce(g, len(self._levels)) for constant, g in parts.items()})

    def _joined(self, coefficients: dict[Monomial, Parts]) -> Parts:
        """The sum of distinct monomials, each times a coefficient in other generators."""
        joined = Parts({}, {}, {})
        for outer, (preimage, image, form) in coefficients.items():
            joined.preimage.update({tuple(sorted(outer + m)): c for m, c in preimage.items()})
            joined.image.update({tuple(sorted(outer + m)): c for m, c in image.items()})
            joined.form.update({(tuple(sorted(outer + m)), place): c for (m, place), c in form.items()})
        return joined

    def _reduce_terms(self, f: Element) -> Parts:
        parts = Parts({}, {}, {})
        for monomial, c in f.items():
            multiples = self.multiples(monomial)
            g, form = multiples.reduce(c)
            if g:
                parts.preimage[monomial], parts.image[monomial] = g, g.shift((1,)) * multiples.ratio
            parts.form.update({(monomial, place): value for place, value in form.items()})
        return parts

    def _reduce(self, f: Element, height: int) -> Parts:
        """Reduce in the ring of the lowest ``height`` sums."""
        if not f or not height:
            return self._reduce_terms(f)
        ring, level = self._ring, self._levels[height - 1]
        coefficients, forms = by_degree(f, level.sum), {}
        check_power(max(coefficients))
        preimage: dict[int, list[Element]] = defaultdict(list)
        image: dict[int, list[Element]] = defaultdict(list)

        def include(g: Element, shifted: Element, degree: int) -> None:
            """Add g t^degree to the preimage."""
            preimage[degree].append(g)
            image[degree].append(shifted)
            for j in range(1, degree + 1 if g else 0):
                if j == len(level.powers):
                    level.powers.append(ring.multiply(level.powers[-1], level.powers[1]))
                image[degree - j].append(ring.multiply(shifted, scaled(level.powers[j], ring.one * comb(degree, j))))

        for d in range(max(coefficients), -1, -1):
            image[d] = [ring.add(*image[d])]
            found = self._reduce(ring.subtract(coefficients.get(d, {}), image[d][0]), height - 1)
            if level.pivot in found.form:
                c = found.form[level.pivot] / level.increment.form[level.pivot]
                found = Parts(*(ring.add(a, scaled(b, -c)) for a, b in zip(found, level.increment, strict=True)))
                include({(): c / (d + 1)}, {(): c / (d + 1)}, d + 1)
            include(found.preimage, found.image, d)
            forms[d] = found.form
        return self._joined(
            {
                times_power((), level.sum, d): Parts(ring.add(*preimage[d]), ring.add(*image[d]), forms.get(d, {}))
                for d in preimage
            }
        )


def _weight(f: Element) -> int:
    return max(polynomials.degree(c.den) for c in f.values())
