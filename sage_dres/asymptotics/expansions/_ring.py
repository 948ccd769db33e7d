"""
Expansions at infinity with bounds on their errors, for all k >= N, as a ring.

A sequence is a sum of parts: a scale times P_0(u) + P_1(u) log(k) + ..., where u = N/k. The P are polynomials with
balls as coefficients. That of u^order stands for the whole remainder, so its place in the ball varies with k.
"""

from collections import defaultdict
from collections.abc import Iterable
from itertools import product, zip_longest
from typing import NamedTuple

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import ball, is_zero
from ...formulas import ONE, ZERO, Formula, Number
from ...formulas import functions as fn
from ..bounds import positive_part
from ..summands import known_sign
from ._scales import Scale, TooEarly

NOTHING = BallPoly([])


def norm(coefficients: Iterable[Ball], radius: int = 1) -> RealBall:
    return sum((c.abs_upper() * RealBall(radius) ** j for j, c in enumerate(coefficients)), RealBall(0))


def with_remainder(coefficients: list[Ball], order: int, bound: RealBall) -> BallPoly:
    return BallPoly(coefficients[:order]) + BallPoly([balls.error(bound)]).left_shift(order)


def folded(p: BallPoly, order: int) -> BallPoly:
    return p if p.degree() <= order else with_remainder(p.coeffs(), order, norm(p.coeffs()[order:]))


def without_constant(p: BallPoly) -> BallPoly:
    return p.right_shift(1).left_shift(1)


class Part(NamedTuple):
    """The ``leads`` are the exact constant terms of the first polynomials, where these are known."""

    polynomials: list[BallPoly]
    order: int
    scale: Scale = Scale()
    leads: tuple[Formula | None, ...] = ()

    def present(self) -> list[tuple[int, BallPoly]]:
        return [(m, p) for m, p in enumerate(self.polynomials) if p.length()]

    def lead(self, m: int) -> Formula | None:
        if not self.order:
            return None
        if (c := self.polynomials[m][0] if m < len(self.polynomials) else Ball(0)).is_exact():
            real, imaginary = (Number(x.fmpq()) for x in (c.real, c.imag))
            return real + fn.I * imaginary if imaginary else real
        return self.leads[m] if m < len(self.leads) else None

    def times(self, other: "Part") -> "Part":
        order, products = min(self.order, other.order), [NOTHING] * (len(self.polynomials + other.polynomials) - 1)
        for (m, p), (n, q) in product(*(part.present() for part in (self, other))):
            products[m + n] = products[m + n] + p * q
        short, long = sorted((self, other), key=lambda part: len(part.polynomials))
        c = short.lead(0) if len(short.polynomials) == 1 and (self.leads or other.leads) else None
        leads = () if c is None else tuple(x and c * x for x in map(long.lead, range(len(products))))
        return Part([folded(p, order) for p in products], order, self.scale.times(other.scale), leads)

    def at(self, k: Ball, start: int) -> Ball:
        return self.scale.at(k) * BallPoly([p(start / k) for p in self.polynomials])(k.log())

    def padded(self, count: int) -> "Part":
        """With so many more polynomials in front, if the count is positive."""
        if count <= 0:
            return self
        scale = self.scale._replace(logarithm=self.scale.logarithm - count)
        return Part(
            [NOTHING] * count + self.polynomials, self.order, scale, self.leads and (ZERO,) * count + self.leads
        )

    def split(self, m: int) -> tuple["Part", "Part"]:
        """One polynomial, and the others."""
        scale = self.scale._replace(logarithm=self.scale.logarithm + m)
        others = [NOTHING if n == m else p for n, p in enumerate(self.polynomials)]
        return Part([self.polynomials[m]], self.order, scale, (self.lead(m),)), self._replace(polynomials=others)

    def rest(self) -> "Part":
        """Without the constant terms."""
        return Part(list(map(without_constant, self.polynomials)), self.order, self.scale)


Parts = list[Part]


class Ring:
    def __init__(self, start: int, order: int) -> None:
        self.start, self.order = start, order

    def monomial(self, scale: Scale = Scale(), c: Formula = ONE) -> Part:  # noqa: B008  (it is immutable)
        return Part([BallPoly([ball(c)])], self.order, scale, (c,))

    def sum(self, parts: Iterable[Part]) -> Parts:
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
        merged = (part for found in groups.values() for part in found)
        return [self._stripped(part) for part in merged if part.present()]

    def _added(self, f: Part, g: Part, steps: int) -> Part:
        """The power of f is so much larger. Constant terms that cancel exactly become 0."""
        order, lowered = min(f.order, g.order + steps), (p.left_shift(steps) for p in g.polynomials)
        pairs = zip_longest(f.polynomials, lowered, fillvalue=NOTHING)
        polynomials = [folded(p + q * Ball(self.start) ** -steps, order) for p, q in pairs]
        if steps or not (f.leads or g.leads):
            return Part(polynomials, order, f.scale, f.leads)
        leads: list[Formula | None] = []
        for m, p in enumerate(polynomials):
            a, b = f.lead(m), g.lead(m)
            leads.append(c := None if a is None or b is None else a + b)
            if c is not None and p[0].contains(0) and is_zero(c):
                polynomials[m] = without_constant(p)
        return Part(polynomials, order, f.scale, tuple(leads))

    def _stripped(self, part: Part) -> Part:
        """Without the leading coefficients that are exactly 0."""
        steps = next(j for j in range(part.order + 1) if not all(p[j].is_zero() for p in part.polynomials))
        polynomials = [p.right_shift(steps) * Ball(self.start) ** steps for p in part.polynomials]
        while not polynomials[-1].length():
            polynomials.pop()
        logs = next(m for m, p in enumerate(polynomials) if p.length())
        scale = part.scale._replace(power=part.scale.power - steps, logarithm=part.scale.logarithm + logs)
        return Part(polynomials[logs:], part.order - steps, scale, () if steps else part.leads[logs:])

    def product(self, f: Parts, g: Parts) -> Parts:
        return self.sum(a.times(b) for a in f for b in g)

    def envelope(self, part: Part) -> tuple[RealBall, RealBall]:
        """The C and d for which a part is below C u^d. It must not grow faster than a power."""
        n, scale = RealBall(self.start), part.scale
        t, d, z = n.log(), ball(scale.factorial).real, abs(ball(scale.base)).log()
        stretch = ball(scale.stretch).real * n ** ball(scale.degree).real
        rate = n * (d * (t + 1) + z) if scale.geometric_side() else RealBall(0)
        rate += stretch * ball(scale.degree).real if known_sign(scale.stretch) else 0
        if scale.side() > 0 or not rate <= 0 or (scale.geometric_side() and not d * (t + 1) + z < 0):
            raise TooEarly("a small term does not decrease yet")
        size, logs = RealBall(0), RealBall(0)
        for m, q in part.present():
            factor, exponent = scale.slow_bound(t, m)
            size, logs = size + norm(q.coeffs()) * factor, logs.max(positive_part(exponent))
        power = ball(scale.power).real
        return size * (t * (d * n + power) + z * n + stretch).exp(), (-rate - power - logs / t).lower()

    def small(self, part: Part, order: int) -> RealBall:
        """A bound on a small part, divided by u^order."""
        size, decay = self.envelope(part)
        if not decay >= order:
            raise TooEarly("a small term does not decrease yet")
        return size
