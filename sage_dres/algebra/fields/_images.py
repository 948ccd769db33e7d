"""
The polynomials of a level F(t) modulo the image of M(y) = u sigma(y) - v y. In a product they are Laurent polynomials.

Let d be the larger degree of u and v. The highest coefficient of M(y t^j) is a first-order operator of F at y, so F
reduces each coefficient from the top down to degree d; in a product also from the bottom up to degree -1. What this
misses are the images of w t^j, for w in the kernel of that operator.

In a product, one j at most has a kernel at either end. In a sum, all j have the same w. Then the next coefficient
of M(w t^j) is linear in j, with a slope that F does not reduce to zero; so for all j but one, it takes one more
coordinate from that coefficient. The two images that are left, in either case, are eliminated at the end.
"""

from collections.abc import Callable, Iterator
from functools import cached_property, partial

from ...arith import Frac, add_all
from ...limits import _check_size
from ._levels import KarrReduced, Level
from ._partial import Functional, Laurent, laurent, pivot

Lazy = Callable[[], Frac]


def times(y: Lazy, factor: Frac) -> Frac:
    return y() * factor


def total(zero: Frac, terms: list[Lazy]) -> Frac:
    return add_all(zero.ring, (term() for term in terms))


class LaurentImage:
    """u and v are coprime polynomials in t, and no factor of one is a shift of a factor of the other."""

    def __init__(self, level: Level, u: Frac, v: Frac) -> None:
        self._level, self._zero, self._whole = level, u * 0, u
        self._u, self._v = laurent(u, level.index), laurent(v, level.index)
        self.degree = max(*self._u, *self._v)
        self._shifted: dict[int, Laurent] = {}
        self._pivots: dict[Frac, Functional] = {}

    def reduce(self, f: Laurent) -> KarrReduced:
        terms, rest = self._reduce_regularly(f)
        for functional, (preimage, image) in self._left_over if rest else ():
            if multiple := functional(rest):
                terms, rest = [*terms, partial(times, preimage, multiple)], rest - image * multiple
        return KarrReduced(partial(total, self._zero, terms), rest)

    def kernel(self) -> Frac | None:
        if self.degree:
            return None
        j = self._level.exponent(self._whole / self._v[0]) if self._level.is_product else 0
        w = None if j is None else self._edge_kernel(0, j)
        return None if w is None or j is None else w * self._level.gen**j

    def _edge(self, place: int, j: int) -> tuple[Frac, Frac]:
        """The a and b with a sigma(y) - b y at t^(j + place) in M(y t^j), for ``place`` 0 or d."""
        return self._u.get(place, self._zero) * self._level.slope**j, self._v.get(place, self._zero)

    def _edge_kernel(self, place: int, j: int) -> Frac | None:
        a, b = self._edge(place, j)
        return self._level.below.operator(a / b).kernel() if a and b else None

    def _reduce_edge(self, place: int, j: int, f: Frac) -> KarrReduced:
        a, b = self._edge(place, j)
        if not a or not b:
            y = self._level.sigma(f / a, -1) if a else -f / b
            return KarrReduced(lambda: y, self._zero)
        preimage, remainder = self._level.below.operator(a / b).reduce(f / b)
        return KarrReduced(preimage, remainder * b)

    def _subtract(self, f: Laurent, y: Frac, j: int, done: tuple[int, ...] = ()) -> None:
        """Take M(y t^j) from f, but for the coefficients that are ``done``."""
        level = self._level
        if j not in self._shifted:
            self._shifted[j] = laurent(self._whole * (level.slope * level.gen + level.offset) ** j, level.index)
        for factor, terms, start in ((-level.sigma(y), self._shifted[j], 0), (y, self._v, j)):
            for e, c in terms.items():
                if e + start not in done:
                    f[e + start] = f.get(e + start, self._zero) + c * factor

    def _reduce_regularly(self, f: Laurent) -> tuple[list[Lazy], Frac]:
        level, f, d = self._level, dict(f), self.degree
        terms: list[Lazy] = []
        rest = []
        while pending := [n for n, c in f.items() if c and not 0 <= n < d]:
            n = max(pending) if max(pending) >= d else min(pending)
            place = d if n >= d else 0
            j = n - place
            y, remainder = self._reduce_edge(place, j, f.pop(n))
            if remainder and (direction := self._direction(j + 1)) and (multiple := self._pivot(direction)(remainder)):
                remainder -= direction * multiple
                y = partial(total, self._zero, [y, *self._direction_preimages(j + 1, -multiple)])
                higher = self._second[0] * multiple  # type: ignore[index]
                self._subtract(f, higher, j + 1, (n, n + 1))
                terms.append(partial(higher.__mul__, level.gen ** (j + 1)))
            if d or (j and not level.is_product):
                value = y()
                self._subtract(f, value, j, (n,))
                terms.append(partial(value.__mul__, level.gen**j))
            else:
                terms.append(partial(times, y, level.gen**j))
            rest.append(remainder * level.gen**n)
        return terms, add_all(self._zero.ring, [*rest, *(c * level.gen**n for n, c in f.items())])

    @cached_property
    def _second(self) -> tuple[Frac, KarrReduced, KarrReduced] | None:
        """In a sum with a kernel: w, and the slope and start in j of the second coefficient of M(w t^j), reduced."""
        level, d = self._level, self.degree
        w = None if level.is_product else self._edge_kernel(d, 0)
        if w is None:
            return None
        start = self._u.get(d - 1, self._zero) * level.sigma(w) - self._v.get(d - 1, self._zero) * w
        return w, self._reduce_edge(d, 0, level.offset * self._v[d] * w), self._reduce_edge(d, 0, start)

    def _direction(self, j: int) -> Frac:
        return self._second[1].remainder * j + self._second[2].remainder if self._second else self._zero

    def _direction_preimages(self, j: int, multiple: Frac) -> list[Lazy]:
        _, slope, start = self._second  # type: ignore[misc]
        return [partial(times, slope.preimage, multiple * j), partial(times, start.preimage, multiple)]

    def _pivot(self, direction: Frac) -> Functional:
        if direction not in self._pivots:
            self._pivots[direction] = pivot(direction, self._level.below.indices)
        return self._pivots[direction]

    def _exceptions(self) -> Iterator[tuple[int, int]]:
        """The ends and the exponents j at which the image of a kernel may be left over."""
        level, d = self._level, self.degree
        if level.is_product:
            for place in (d, 0):
                a, b = self._edge(place, 0)
                if a and b and (j := level.exponent(a / b)) is not None and (j >= 0) == (place == d):
                    yield place, j
        elif self._second:
            yield d, 0
            j = (-self._second[2].remainder / self._second[1].remainder).as_integer()
            if j is not None and j > 0:
                yield d, j

    @cached_property
    def _left_over(self) -> list[tuple[Functional, KarrReduced]]:
        """An echelon basis of the images that the regular reduction leaves: a pivot, a preimage and the image."""
        level = self._level
        basis: list[tuple[Functional, KarrReduced]] = []
        for place, j in self._exceptions() if self.degree else ():
            _check_size(abs(j), "the degree of a candidate solution")
            w, negated = self._edge_kernel(place, j), {}  # type: ignore[var-annotated]
            assert w is not None
            self._subtract(negated, w, j)
            terms, rest = self._reduce_regularly(negated)
            terms.append(partial(w.__mul__, level.gen**j))
            for functional, (preimage, image) in basis:
                multiple = functional(rest)
                terms, rest = [*terms, partial(times, preimage, multiple)], rest - image * multiple
            if rest:
                basis.append((pivot(-rest, level.indices), KarrReduced(partial(total, self._zero, terms), -rest)))
        return basis
