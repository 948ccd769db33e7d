"""
One level F(t) of a tower in Karr's sense: its orbits of irreducible polynomials, and its multiplicative relations.

Either sigma(t) = t + b, where b is no difference in F; or sigma(t) = a t, where no power of a lies in the group H of
the quotients sigma(w)/w of F. Then F(t) has no new constant, and no polynomial is special, but for t in a product.
The lowest level is the sum t = x over the constants.

Two monic polynomials of degree d can be k shifts apart for one k only, and F tells which. In a sum, their second
coefficients differ by k d b modulo differences. In a product, their last ones differ by a factor a^(kd) modulo H.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

from ...arith import Frac, Poly, Vector, combine, integer_kernel, line_of, polynomials, primitive_part
from ..univariate import relations
from . import _forms as forms
from ._partial import laurent, leading_coefficient
from ._shifts import Shift


class Generator(NamedTuple):
    """The t of index ``place`` goes to ``slope`` t + ``offset``. ``shift`` is sigma on it and below."""

    place: int
    slope: Frac
    offset: Frac
    shift: Shift


class KarrReduced(NamedTuple):
    """f is the image of ``preimage()``, which is built only on request, plus ``remainder``."""

    preimage: Callable[[], Frac]
    remainder: Frac


class Difference(ABC):
    """The map y -> c sigma(y) - y of a field, for a twist c other than zero."""

    @abstractmethod
    def reduce(self, f: Frac) -> KarrReduced:
        """The remainder is linear in f over the constants, and zero on the image."""

    @abstractmethod
    def kernel(self) -> Frac | None:
        """An element that spans the kernel over the constants, unless that is zero."""


class TowerField(ABC):
    """A level or the constants. One instance serves all that is to be compared, as it remembers its orbits."""

    levels: Sequence[Level] = ()  # from x up to this one

    @abstractmethod
    def operator(self, twist: Frac) -> Difference: ...

    def sigma(self, f: Frac, k: int = 1) -> Frac:
        for level in reversed(self.levels[1:]):
            if f.involves([level.index]):
                return level.shift(f, k)
        return f.shift((k,))

    @property
    def indices(self) -> list[int]:
        return [level.index for level in self.levels]

    def relation(self, f: Frac, *others: Frac) -> Vector | None:
        """The least m > 0, and integers e, for which f^m prod(others^e) lies in H. The others have no relation."""
        slopes = [level.slope for level in self.levels if level.is_product]
        divisors, constants = zip(*map(self._divisor, (f, *others, *slopes)), strict=True)
        shapes = integer_kernel(divisors)
        if not any(e[0] for e in shapes):
            return None
        numbers = [polynomials.product(map(pow, constants, e), f**0) for e in shapes]
        for v in relations.multiplicative_relations(line_of(f.ring), numbers):
            e = combine(v, shapes, len(others) + 1)
            return e if e[0] > 0 else tuple(-entry for entry in e)
        return None

    def _divisor(self, f: Frac) -> tuple[dict, Frac]:
        """The order of f along each orbit, and its last leading coefficient. H is what the slopes generate there."""
        orders: Counter = Counter()
        for level in reversed(self.levels):
            for p, order in forms.divisor(f, [level.index]):
                orders[level.index, None if level.is_special(p) else level.locate(p)[0]] += order
            f = leading_coefficient(f, level.index)
        return dict(orders), f


class Level(TowerField):
    def __init__(self, below: TowerField, generator: Generator) -> None:
        self.below, self.levels = below, [*below.levels, self]
        self.index, self.slope, self.offset, self.shift = generator
        self.gen, self.is_product = Frac(self.slope.ring.gen(self.index)), not self.offset
        self._places: dict[Frac, tuple[int, int]] = {}
        self._origins: list[Poly] = []  # the first member that was seen of each orbit
        self._means: dict[Frac, Frac] = {}

    def is_special(self, p: Poly) -> bool:
        return self.is_product and p == self.gen.num

    def moved(self, p: Poly, k: int) -> Poly:
        """sigma^k(p) up to a factor in F."""
        return primitive_part(self.sigma(Frac(p), k).num, [self.index])

    def locate(self, p: Poly) -> tuple[int, int]:
        """The number of the orbit of an irreducible normal polynomial, and its position, which sigma raises by 1."""
        key = Frac(p)
        if key not in self._places:
            distances = ((orbit, self._distance(origin, p)) for orbit, origin in enumerate(self._origins))
            self._places[key] = next(((orbit, k) for orbit, k in distances if k is not None), (len(self._origins), 0))
            if self._places[key][0] == len(self._origins):
                self._origins.append(p)
        return self._places[key]

    def exponent(self, c: Frac) -> int | None:
        """In a product, the j for which c a^j lies in the group H of F."""
        found = self.below.relation(c, self.slope)
        return found[1] if found and found[0] == 1 else None

    def _distance(self, p: Poly, q: Poly) -> int | None:
        degree = polynomials.degree(p, self.index)
        if degree != polynomials.degree(q, self.index):
            return None
        k = (self._product_distance if self.is_product else self._sum_distance)(p, q, degree)
        return k if k and self.moved(p, k) == q else None

    def _monic_coefficient(self, p: Poly, degree: int, exponent: int) -> Frac:
        coefficients = laurent(Frac(p), self.index)
        return coefficients.get(exponent, self.gen * 0) / coefficients[degree]

    def _product_distance(self, p: Poly, q: Poly, degree: int) -> int | None:
        j = self.exponent(self._monic_coefficient(q, degree, 0) / self._monic_coefficient(p, degree, 0))
        return None if j is None or j % degree else j // degree

    def _sum_distance(self, p: Poly, q: Poly, degree: int) -> int | None:
        ours, theirs = (self._monic_coefficient(r, degree, degree - 1) / degree for r in (p, q))
        k = ((self._remainder(theirs) - self._remainder(ours)) / self._stride).as_integer()
        if not k:
            return None
        # The differences of t + ours and t + theirs lie in F, where a large shift is cheaper to refute.
        first, second = (self.offset + self.sigma(mean) - mean for mean in (ours, theirs))
        return k if self.sigma(first, k) == second else None

    def _remainder(self, f: Frac) -> Frac:
        if f not in self._means:
            self._means[f] = self.below.operator(self.slope).reduce(f).remainder
        return self._means[f]

    @cached_property
    def _stride(self) -> Frac:
        return self._remainder(self.offset)
