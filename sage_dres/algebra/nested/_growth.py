"""
The choice of new sums for a summand that does not reduce to 0.

One new sum always suffices, and none can be avoided. But a shallower ring comes first. If the deepest sums of a
remainder have depth d, it has an antidifference of depth d only if their leading coefficient has one of depth below d:
so sum that by parts, as long as it is possible. Then what is left in 1/(ak + b)^r times a geometric term gives sums
of depth 1 that have names, and all the rest gives one sum, with the simplest increment that we see.
"""

from collections import defaultdict
from collections.abc import Hashable

from ...arith import Frac, polynomials, primitive_part
from .. import Element, Monomial, scaled
from ._lifting import Form, Lifting
from ._multiples import Place, primitive
from ._ring import NestedRing, Sum


class SumChooser:
    """Summands here hold no generator that is free of k."""

    def __init__(self, ring: NestedRing, lifting: Lifting) -> None:
        self._ring, self._lifting = ring, lifting

    def _form(self, f: Element) -> Form:
        return self._lifting.reduce(f).form

    def _rest(self, f: Element) -> Element:
        return self._lifting.remainder(self._form(f))

    def append(self, increment: Element) -> None:
        """The caller knows that the increment is no difference."""
        self._ring.generators.append(Sum(increment, self._ring.depth(increment) + 1))
        self._lifting.restack()

    def grow(self, summand: Element) -> None:
        """Make the summand a difference."""
        if not (rest := self._rest(summand)):
            return
        rest = self._by_parts(rest)
        named, other = self._split(rest)
        if other and self._degrees(summand) <= self._degrees(other) and self._size(summand) < self._size(other):
            named, other = [], summand
        for increment in named:
            self.append(increment)
        if other:
            self.append(self._without_content(self._plainest(other)))

    def _degrees(self, f: Element) -> list[int]:
        return max(self._lifting.rank(monomial)[0] for monomial in f)

    def _by_parts(self, rest: Element) -> Element:
        """Add sums that make the remainder shallower, if there are any. Return what then remains."""
        ring, count, depth = self._ring, len(self._ring.generators), self._ring.depth(rest)
        if depth < 2:
            return rest
        lowered = rest
        while ring.depth(lowered) == depth:
            coefficients = ring.collect(lowered, lambda i: ring.depth(ring.generator(i)) == depth)
            before = len(ring.generators)
            self.grow(coefficients[max(coefficients, key=self._lifting.rank)])
            if not 0 < ring.depth({((i, 1),): ring.one for i in range(before, len(ring.generators))}) < depth:
                del ring.generators[count:]
                self._lifting.restack()
                return rest
            lowered = self._rest(lowered)
        return self._by_parts(lowered)

    def _split(self, rest: Element) -> tuple[list[Element], Element]:
        """The increments with names, and the rest, in which sums are taken at k + 1 as in the usual nested sums."""
        ring, lifting, other = self._ring, self._lifting, []
        while ring.depth(rest):
            monomial = max(rest, key=lifting.rank)
            shifted = scaled(ring.sigma({monomial: ring.one}), lifting.multiples(monomial).ratio ** -1)
            other.append(scaled(shifted, rest[monomial]))
            rest = self._rest(ring.subtract(rest, other[-1]))
        named: dict[Hashable, list[Element]] = defaultdict(list)
        for (monomial, place), c in self._form(rest).items():
            if self._has_name(monomial, place):
                # 1/(3k + 1) and 1/(3k + 2) stay together if they come together, as in harmonic(3k).
                p = primitive(place.pole)
                named[monomial, p - p.substitute(dict.fromkeys(range(ring.ring.nvars()), 0)), place.order, c].append(
                    {monomial: p**-place.order}
                )
            else:
                other.append(lifting.remainder({(monomial, place): c}))
        return [ring.add(*terms) for terms in named.values()], ring.add(*other)

    def _has_name(self, monomial: Monomial, place: Place) -> bool:
        is_linear = polynomials.degree(place.pole.num) == 1 and place.pole.den.is_one()
        return is_linear and not self._lifting.multiples(monomial).ratio.involves([0])

    def _plainest(self, increment: Element) -> Element:
        """The sum of the bare leading monomial, such as binomial(n, k), if it does as well."""
        bare = self._ring.sigma({max(increment, key=self._lifting.rank): self._ring.one})
        if self._size(bare) < self._size(increment):
            form, other = self._form(increment), self._form(bare)
            if form.keys() == other.keys() and len({c / other[key] for key, c in form.items()}) == 1:
                return bare
        return increment

    def _as_written(self, increment: Element) -> Element:
        """The summand of the sum up to k, or of that up to k - 1 if that is shorter."""
        return min(self._ring.sigma(increment, -1), increment, key=_length)

    def _size(self, increment: Element) -> int:
        return _length(self._as_written(increment))

    def _without_content(self, increment: Element) -> Element:
        written = self._as_written(increment)
        c = written[max(written, key=self._lifting.rank)]
        num, den = (primitive(Frac(primitive_part(p, [0]))) for p in (c.num, c.den))
        return scaled(increment, num / den / c)


def _length(f: Element) -> int:
    return sum(1 + polynomials.degree(c.num) + polynomials.degree(c.den) for c in f.values())
