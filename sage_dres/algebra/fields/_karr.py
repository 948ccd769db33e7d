"""
Karr's recursion as a complete reduction: f = c sigma(g) - g + r in a tower, with r linear in f and 0 on the image.

On the top level F(t), write c = (u/v) sigma(s)/s, where no factor of u is a shift of a factor of v. For y = s g the
equation is M(y) = u sigma(y) - v y = v s f. Modulo the image of M, each pole moves along its orbit to one place,
which lies beyond the factors of u and before those of v. If y has a pole, M(y) has one elsewhere; so the poles that
are left are part of r. The polynomial part is reduced coefficient by coefficient, by the same recursion in F.
"""

from collections import Counter, defaultdict
from functools import cache, partial
from itertools import pairwise

from ..._progress import progress
from ...arith import Frac, Poly, add_all, polynomials
from ...limits import _check_size
from . import _forms as forms
from ._images import LaurentImage, Lazy, times, total
from ._levels import Difference, Generator, KarrReduced, Level, TowerField
from ._partial import laurent, leading_coefficient, polar_part, polynomial_part


class ConstantDifference(Difference):
    def __init__(self, twist: Frac) -> None:
        self._factor = twist - 1

    def reduce(self, f: Frac) -> KarrReduced:
        y, remainder = (f / self._factor, f * 0) if self._factor else (f * 0, f)
        return KarrReduced(lambda: y, remainder)

    def kernel(self) -> Frac | None:
        return None if self._factor else self._factor + 1


class ConstantField(TowerField):
    """The foot of a tower. It holds all variables that no level has."""

    def operator(self, twist: Frac) -> Difference:
        return ConstantDifference(twist)


class KarrLevel(Level):
    def __init__(self, below: TowerField, generator: Generator) -> None:
        super().__init__(below, generator)
        self._operators: dict[Frac, Difference] = {}

    def operator(self, twist: Frac) -> Difference:
        if twist not in self._operators:
            self._operators[twist] = LevelDifference(self, twist)
        return self._operators[twist]


def shell(level: Level, c: Frac) -> tuple[Frac, dict[int, int]]:
    """The s of c, and a place for the poles in each orbit that u or v meets."""
    orders: dict[int, Counter] = defaultdict(Counter)
    members: dict[tuple[int, int], Poly] = {}
    for p, order in forms.divisor(c, [level.index]):
        if not level.is_special(p):
            orbit, position = level.locate(p)
            orders[orbit][position], members[orbit, position] = order, p
    factors: list[Frac] = []
    homes: dict[int, int] = {}
    for orbit, order_at in orders.items():
        net = sum(order_at.values())
        # What stays in u is taken from the top, and what stays in v from the bottom.
        for position in sorted(order_at, reverse=net > 0):
            if order_at[position] * net > 0:
                kept = min(order_at[position], net, key=abs)
                homes.setdefault(orbit, position)
                order_at[position], net = order_at[position] - kept, net - kept
        power = 0
        for start, stop in pairwise(sorted(order_at)):
            if power := power - order_at[start]:
                _check_size(stop - start, "the number of shifted factors to multiply")
                factors += [Frac(level.moved(members[orbit, start], i)) ** power for i in range(stop - start)]
    return polynomials.product(factors, c**0), homes


class LevelDifference(Difference):
    def __init__(self, level: Level, twist: Frac) -> None:
        self._level, self._zero = level, twist * 0
        self._shell, self._homes = shell(level, twist)
        reduced = twist * self._shell / level.sigma(self._shell)
        self._v = Frac(reduced.den) / leading_coefficient(Frac(reduced.den), level.index)
        self._u = reduced * self._v
        self._image = LaurentImage(level, self._u, self._v)

    def kernel(self) -> Frac | None:
        y = self._image.kernel()
        return None if y is None else y / self._shell

    def reduce(self, f: Frac) -> KarrReduced:
        level, index, scale = self._level, self._level.index, self._v * self._shell
        f *= scale
        whole, orbits = [polynomial_part(f, index)], defaultdict(dict)  # type: ignore[var-annotated]
        for p, _ in forms.factors(f.den, [index]):
            if level.is_special(p):
                whole.append(polar_part(f, p, index))
            else:
                orbit, position = level.locate(p)
                orbits[orbit][position] = p, polar_part(f, p, index)
        terms: list[Lazy] = []
        poles = [
            self._gather(parts, self._homes.setdefault(orbit, min(parts)), terms, whole)
            for orbit, parts in orbits.items()
        ]
        preimage, rest = self._image.reduce(laurent(add_all(f.ring, whole), index))
        y = partial(total, self._zero, [*terms, preimage])
        return KarrReduced(cache(partial(times, y, self._shell**-1)), add_all(f.ring, [*poles, rest]) / scale)

    def _gather(self, parts: dict[int, tuple[Poly, Frac]], home: int, terms: list[Lazy], whole: list[Frac]) -> Frac:
        """Move the polar parts of an orbit to their place. Preimages join ``terms``, and polynomials ``whole``."""
        arrived = parts[home][1] if home in parts else self._zero
        for side in (sorted(i for i in parts if i < home), sorted((i for i in parts if i > home), reverse=True)):
            pole = self._zero
            for position, following in pairwise([*side, home]):
                p, part = parts[position]
                if pole := pole + part:
                    steps = following - position
                    pole = (
                        self._walk(pole, p, steps, terms, whole)
                        if self._image.degree
                        else self._jump(pole, steps, terms)
                    )
            arrived += pole
        return arrived

    def _walk(self, pole: Frac, p: Poly, steps: int, terms: list[Lazy], whole: list[Frac]) -> Frac:
        level, index = self._level, self._level.index
        _check_size(abs(steps), "the number of terms to expand")
        for _ in progress(range(abs(steps)), "shifts of a pole"):
            if steps > 0:
                y = -polar_part(pole / self._v, p, index)
            else:
                y = level.sigma(polar_part(pole / self._u, p, index), -1)
            rest = pole - self._u * level.sigma(y) + self._v * y
            terms.append(partial(y.__mul__, 1))
            whole.append(polynomial_part(rest, index))
            pole, p = rest - whole[-1], level.moved(p, 1 if steps > 0 else -1)
        return pole

    def _jump(self, pole: Frac, steps: int, terms: list[Lazy]) -> Frac:
        """The same at one stroke, where v is 1 and u is free of t."""
        level, u, count = self._level, self._u, abs(steps)
        if u == 1:
            factor = u
        else:
            _check_size(count, "the number of shifted factors to multiply")
            factor = polynomials.product((level.sigma(u, i) for i in range(count)), u)
        moved = factor * level.sigma(pole, steps) if steps > 0 else level.sigma(pole / factor, steps)
        terms.append(partial(self._run, -pole if steps > 0 else moved, count))
        return moved

    def _run(self, first: Frac, count: int) -> Frac:
        _check_size(count, "the number of terms to expand")
        terms = [first]
        while len(terms) < count:
            terms.append(self._u * self._level.sigma(terms[-1]))
        return add_all(first.ring, terms)
