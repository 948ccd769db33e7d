"""
The ring of expansions at infinity. An element is a list of parts, each a scale times P_0(u) + P_1(u) log(k) + ...

The P are polynomials in u = N/k. If their coefficients are balls, that of u^order stands for the whole remainder at
all k >= N, so its place in the ball varies with k. If they are exact, they may have parameters, N is 1, and the
remainder is only known to be O(u^order) times a power of log(k).
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import product, zip_longest
from typing import Any, NamedTuple

from ...arith.balls import Ball, BallPoly
from ...constants import is_zero
from ...formulas import ZERO, Formula, Number
from ...formulas import functions as fn
from ._polynomials import NOTHING, Polynomial, folded, without_constant
from ._scales import Scale


class Part(NamedTuple):
    """
    The scale times the sum of ``polynomials[m]`` log(k)^m, with a remainder at u^order.

    Beside balls, ``leads[m]`` is the exact constant term of a polynomial, if that is known. So these can cancel.
    """

    polynomials: list[Polynomial]
    order: int
    scale: Scale = Scale()
    leads: tuple[Formula | None, ...] = ()

    def present(self) -> list[tuple[int, Polynomial]]:
        """The powers of log(k) whose polynomials are not 0, with these."""
        return [(m, p) for m, p in enumerate(self.polynomials) if p.length()]

    def lead(self, m: int) -> Formula | None:
        if not self.order:
            return None
        if (c := self.polynomials[m][0] if m < len(self.polynomials) else Ball(0)).is_exact():
            real, imaginary = (Number(x.fmpq()) for x in (c.real, c.imag))
            return real + fn.I * imaginary if imaginary else real
        return self.leads[m] if m < len(self.leads) else None

    def times(self, other: "Part") -> "Part":
        order, zero = min(self.order, other.order), self.polynomials[0].truncate(0)
        products = [zero] * (len(self.polynomials + other.polynomials) - 1)
        for (m, p), (n, q) in product(*(part.present() for part in (self, other))):
            products[m + n] = products[m + n] + p * q
        short, long = sorted((self, other), key=lambda part: len(part.polynomials))
        c = short.lead(0) if len(short.polynomials) == 1 and (self.leads or other.leads) else None
        leads = () if c is None else tuple(x and c * x for x in map(long.lead, range(len(products))))
        return Part([folded(p, order) for p in products], order, self.scale.times(other.scale), leads)

    def at(self, k: Ball, start: int) -> Ball:
        return self.scale.at(k) * BallPoly([p(start / k) for p in self.polynomials])(k.log())

    def padded(self, count: int) -> "Part":
        """The same sequence, with so many powers of log(k) moved from the scale into the polynomials."""
        if count <= 0:
            return self
        scale = self.scale._replace(logarithm=self.scale.logarithm - count)
        return Part(
            [NOTHING] * count + self.polynomials, self.order, scale, self.leads and (ZERO,) * count + self.leads
        )

    def split(self, m: int) -> tuple["Part", "Part"]:
        """The part with log(k)^m alone, and that with all other powers."""
        scale = self.scale._replace(logarithm=self.scale.logarithm + m)
        others = [NOTHING if n == m else p for n, p in enumerate(self.polynomials)]
        return Part([self.polynomials[m]], self.order, scale, (self.lead(m),)), self._replace(polynomials=others)

    def rest(self) -> "Part":
        """The part without the constant terms of its polynomials."""
        return Part(list(map(without_constant, self.polynomials)), self.order, self.scale)


Parts = list[Part]


class Ring:
    """Expansions in u = N/k, where N is the ``start``, with ``order`` terms. A subclass chooses the coefficients."""

    number: Callable[[Formula], Any]  # the coefficient for a constant
    polynomial: Callable[[list], Polynomial]

    def __init__(self, start: int, order: int) -> None:
        self.start, self.order = start, order

    def sum(self, parts: Iterable[Part]) -> Parts:
        """Parts merge if their scales differ by whole powers of k and log(k). Any others cannot cancel."""
        groups: dict[frozenset, Parts] = defaultdict(list)
        for part in parts:
            for i, other in enumerate(found := groups[part.scale.slow]):
                logs = (part.scale.logarithm - other.scale.logarithm).as_integer()
                if logs is not None and (steps := part.scale.steps_above(other.scale)) is not None:
                    f, g = (part.padded(logs), other.padded(-logs))[:: 1 if steps > 0 else -1]
                    found[i] = self._added(f, g, abs(steps))
                    break
            else:
                found.append(part)
        return self._normalized(part for found in groups.values() for part in found)

    def _added(self, f: Part, g: Part, steps: int) -> Part:
        """The sum, where the scale of f is k^steps times that of g. Constant terms that cancel exactly become 0."""
        order, lowered = min(f.order, g.order + steps), (p.left_shift(steps) for p in g.polynomials)
        pairs = zip_longest(f.polynomials, lowered, fillvalue=self.polynomial([]))
        polynomials = [folded(p + q * self.number(Number(self.start) ** -steps), order) for p, q in pairs]
        if steps or not (f.leads or g.leads):
            return Part(polynomials, order, f.scale, f.leads)
        leads: list[Formula | None] = []
        for m, p in enumerate(polynomials):
            a, b = f.lead(m), g.lead(m)
            leads.append(c := None if a is None or b is None else a + b)
            if c is not None and p[0].contains(0) and is_zero(c):
                polynomials[m] = without_constant(p)
        return Part(polynomials, order, f.scale, tuple(leads))

    def _normalized(self, parts: Iterable[Part]) -> Parts:
        return list(parts)

    def product(self, f: Parts, g: Parts) -> Parts:
        return self.sum(a.times(b) for a in f for b in g)
