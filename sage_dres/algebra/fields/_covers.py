"""
Changes of a difference field that keep the answer to c sigma(g) - g = f.

Each maps the field into another one, and has a linear map back that commutes with sigma and fixes the first field.
So a solution there gives one here, and a remainder that comes back as zero was zero.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from ...arith import Frac, Poly, Ring, SplittingField, polynomials, rational
from ._partial import coefficient
from ._shifts import Shift
from ._substitutions import Substitution

Map = Callable[[Frac], Frac]


class Cover(NamedTuple):
    """A chain of changes. On the field at its end, ``shift`` is what sigma^``period`` was."""

    shift: Shift
    period: int = 1
    steps: tuple[tuple[Map, Map], ...] = ()

    def inward(self, f: Frac) -> Frac:
        for there, _ in self.steps:
            f = there(f)
        return f

    def outward(self, f: Frac) -> Frac:
        for _, back in reversed(self.steps):
            f = back(f)
        return f

    def _then(self, images: Sequence[Frac], there: Map, back: Map, period: int = 1) -> Cover:
        return Cover(Shift(images), self.period * period, (*self.steps, (there, back)))

    def renamed(self, new: dict[int, Frac], old: dict[int, Frac] | None = None) -> Cover:
        """Replace some generators by ``new`` ones. ``old`` is the way back, which is found if the change is affine."""
        shift = self.shift
        back = Substitution(0, [new.get(i, shift.gen(i)) for i in shift.generators])
        there = Substitution(0, [old.get(i, shift.gen(i)) for i in shift.generators]) if old else back.inverse()
        assert there is not None
        return self._then([there(shift(f)) for f in back.images], there, back)

    def power(self, period: int) -> Cover:
        """Pass to sigma^period, with x scaled so that it still adds 1."""
        there, back = (partial(Frac.at_multiple, factor=c) for c in (period, rational(1, period)))
        return self._then([there(f) for f in self.shift.power(period).images], there, back, period)

    def extended(self, extension: SplittingField) -> Cover:
        """Pass to more constants. The way back is the mean of the conjugates."""
        return self._then([extension.lift(f) for f in self.shift.images], extension.lift, extension.average)

    def with_product(self, slope: Frac) -> Cover:
        """Adjoin a last generator p with sigma(p) = slope p. The way back is the coefficient of p^0 at infinity."""
        narrow, index = self.shift.ring, len(self.shift.generators) + 1
        wide = polynomials.polynomial_ring(polynomials.ground_field(narrow), narrow.nvars() + 1)

        def spliced(p: Poly, ring: Ring, inserted: tuple[int, ...]) -> Poly:
            return ring.from_dict({(*e[:index], *inserted, *e[index + 1 - len(inserted) :]): c for e, c in p.terms()})

        def there(f: Frac) -> Frac:
            return Frac(spliced(f.num, wide, (0,)), spliced(f.den, wide, (0,)))

        def back(f: Frac) -> Frac:
            f = coefficient(f, index)
            return Frac(spliced(f.num, narrow, ()), spliced(f.den, narrow, ()))

        return self._then([*map(there, self.shift.images), there(slope) * Frac(wide.gen(index))], there, back)
