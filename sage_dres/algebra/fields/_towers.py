"""
Every triangular sigma as a tower in Karr's sense, over constants that may be new.

Take the generators in turn. Let t go to a t + b over the tower F that is built.

- If some g in F has the same image, then t - g has b = 0.
- Otherwise t is a sum if a = 1. If not, t/p is one, for a p with sigma(p) = a p, which is adjoined if F has none.
- With b = 0, t is a product unless a power of a is some sigma(w)/w. Then a monomial change takes t below the top
  level of F, and so on down, until a is a root of unity. Some power sigma^N then fixes t, as a new constant.

Nothing is lost with sigma^N. For T = c sigma, (T - 1) g = f gives (T^N - 1) g = f + T f + ... + T^(N-1) f. From a
solution of that, the map g -> T g - f goes round in N steps, and their mean is a fixed point.
"""

from collections.abc import Sequence
from functools import partial
from math import gcd
from typing import NamedTuple

from ...arith import Frac, add_all, polynomials
from ._covers import Cover
from ._flags import NoTower, triangular
from ._images import total
from ._karr import ConstantField, KarrLevel, shell
from ._levels import Generator, KarrReduced, Level, TowerField
from ._partial import laurent
from ._shifts import Shift


class KarrTower(NamedTuple):
    shift: Shift
    cover: Cover
    generators: list[Generator]  # from x up; the other variables of the cover are constants

    def reduce(self, fs: Sequence[Frac], twist: Frac) -> list[KarrReduced]:
        """Reductions modulo the image of twist sigma - 1, whose remainders can be compared."""
        top: TowerField = ConstantField()
        for generator in self.generators:
            top = KarrLevel(top, generator)
        period, inward = self.cover.period, self.cover.inward
        whole = polynomials.product((self.shift(twist, i) for i in range(period)), twist)
        operator, found = top.operator(inward(whole)), []
        for f in fs:
            # Term by term, as the denominator of their sum is far harder to factor.
            preimages, remainders = zip(*(operator.reduce(inward(h)) for h in self._orbit(f, twist)), strict=True)
            remainder = add_all(self.cover.shift.ring, remainders)
            preimage = partial(total, self.cover.shift.zero, list(preimages))
            solution = partial(self._mean, KarrReduced(preimage, f), twist)
            found.append(KarrReduced(solution, self.cover.outward(remainder) / period))
        return found

    def _orbit(self, f: Frac, twist: Frac) -> list[Frac]:
        found = [f]
        while len(found) < self.cover.period:
            found.append(twist * self.shift(found[-1]))
        return found

    def _mean(self, solved: KarrReduced, twist: Frac) -> Frac:
        found = [self.cover.outward(solved.preimage())]
        while len(found) < self.cover.period:
            found.append(twist * self.shift(found[-1]) - solved.remainder)
        return add_all(twist.ring, found) / len(found)


def tower(shift: Shift, max_degree: int) -> KarrTower | NoTower:
    """``max_degree`` bounds the degree of the extension of the constants by eigenvalues."""

    def build() -> KarrTower | NoTower:
        cover = triangular(shift, max_degree)
        if isinstance(cover, NoTower):
            return cover
        builder = _Builder(cover)
        while builder.pending:
            builder.step()
        generators = [Generator(t.index, t.slope, t.offset, t.shift) for t in builder.top.levels]
        return KarrTower(shift, builder.cover, generators)

    return shift.remembered(("tower", max_degree), build)


class _Builder:
    """``top`` is the tower so far, and ``pending`` lists the generators that are neither in it nor constant."""

    def __init__(self, cover: Cover) -> None:
        self._restart(cover, [block[0] for block in cover.shift.blocks])

    def _restart(self, cover: Cover, pending: list[int]) -> None:
        self.cover, self.pending = cover, pending
        self.top: TowerField = ConstantField()
        self._push(0, cover.shift.one, cover.shift.one)

    def _push(self, index: int, slope: Frac, offset: Frac) -> None:
        shift, moving = self.cover.shift, [*self.top.indices, index]
        own = Shift([shift.images[i - 1] if i in moving else shift.gen(i) for i in shift.generators])
        self.top = KarrLevel(self.top, Generator(index, slope, offset, own))

    def _divide(self, index: int, w: Frac) -> None:
        t = self.cover.shift.gen(index)
        self.cover = self.cover.renamed({index: t / w}, {index: t * w})

    def step(self) -> None:
        shift, index = self.cover.shift, self.pending[0]
        parts = laurent(shift.images[index - 1], index)
        slope, offset = parts[1], parts.get(0, shift.zero)
        if offset:
            self._add_sum(index, slope, offset)
        elif slope == 1:
            self.pending.pop(0)
        elif self.top.relation(slope) is None:
            self._push(self.pending.pop(0), slope, offset)
        else:
            self._sink(index, slope)

    def _add_sum(self, index: int, slope: Frac, offset: Frac) -> None:
        operator, t = self.top.operator(slope**-1), self.cover.shift.gen(index)
        preimage, remainder = operator.reduce(offset / slope)
        if not remainder:
            self.cover = self.cover.renamed({index: t - preimage()}, {index: t + preimage()})
        elif slope == 1:
            self._push(self.pending.pop(0), slope, offset)
        elif (w := operator.kernel()) is not None:
            self._divide(index, w)
        else:
            cover = self.cover.with_product(slope)
            last = cover.shift.generators[-1]
            self._restart(cover, [*self.top.indices[1:], last, *self.pending])
            self._divide(index, cover.shift.gen(last))

    def _sink(self, index: int, slope: Frac) -> None:
        """Take a dependent product below the top level."""
        top = self.top
        assert isinstance(top, Level)
        s = shell(top, slope)[0]
        if s != 1:
            self._divide(index, s)
            return
        if not top.index:
            order = top.below.relation(slope)[0]  # type: ignore[index]
            self._restart(self.cover.power(order), self.pending)
            return
        if top.is_product:
            m, e = top.below.relation(slope, top.slope)  # type: ignore[misc]
            m, e = m // gcd(m, e), e // gcd(m, e)
            i = pow(-e, -1, m)
            j, t, y = (1 + e * i) // m, self.cover.shift.gen(index), top.gen
            new, old = {index: t**m * y**e, top.index: t**i * y**j}, {index: t**j / y**e, top.index: y**m / t**i}
            self.cover = self.cover.renamed(new, old)
        self.top = top.below
        self.pending.insert(1, top.index)
