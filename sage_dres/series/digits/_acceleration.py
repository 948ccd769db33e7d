"""
Tails on the circle of convergence, by factorial series in the basis f_j(k) = gamma(k)/gamma(k + j).

Let W have the ratio p/q. Since k f_j = f_(j-1) - (j - 1) f_j and f_j(k + 1) = f_j - j f_(j+1), the equation
p Y(k + 1) - q Y = q F - R is banded, and can be solved until the remainder R is negligible at N. Then W F is
Delta(W Y) + W R/q, and by parts, for a product S of nested sums and k >= N,

    sum W F S = -(W Y S)(N) - sum W (Y + F) Delta(S) + sum W R S(k + 1)/q.

The second sum has fewer nested sums, and the third is bounded.
"""

from collections import defaultdict
from functools import reduce
from math import prod
from typing import NamedTuple

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.bounds import Majorant, Nested, Ratio, Sequence, supremum
from ...asymptotics.summands import are_equal, step, terms
from ...constants import ball
from ...errors import UndecidedError
from ...formulas import ONE, Formula, multiply

FactorialSeries = dict[int, Ball]

_J = BallPoly([0, 1])


def _band(p: BallPoly) -> list[BallPoly]:
    """The polynomials B_i with p(k) f_j = sum B_i(j) f_(j-i)."""
    band: list[BallPoly] = []
    for c in reversed(p.coeffs()):
        pairs = zip([BallPoly([c]), *band], [*band, BallPoly([])], strict=True)
        band = [lower - same * (_J - i - 1) for i, (lower, same) in enumerate(pairs)]
    return band


def _times(p: BallPoly, f: FactorialSeries) -> FactorialSeries:
    product: FactorialSeries = defaultdict(Ball)
    for i, b in enumerate(_band(p)):
        for j, c in f.items():
            product[j - i] += b(j) * c
    return product


class _Tail(NamedTuple):
    """W F S. ``first`` is W(N), and W F is of the size of base^k k^power."""

    ratio: Ratio
    first: Ball
    series: FactorialSeries
    base: Formula
    power: Ball
    nested: list[Nested]


def _largest_power(nested: list[Nested]) -> RealBall:
    """An exponent that the product exceeds by logarithms at most."""
    total = RealBall(0)
    for s in nested:
        if s.is_logarithm or any(t.side > 0 or t.term.powers for t in s.steps):
            raise UndecidedError(f"no bound is known for the tail of a slow series with {s.formula}")
        powers = (ball(t.growth.power).real + 1 + _largest_power(t.nested) for t in s.steps if not t.side)
        total += reduce(RealBall.max, powers, RealBall(0))
    return total


class Acceleration:
    def __init__(self, k: str, start: int, tolerance: RealBall) -> None:
        self._k, self._start, self._tolerance = k, start, tolerance
        self._basis = {0: RealBall(1)}
        self._nested: dict[Formula, Nested] = {}

    def _f(self, j: int) -> RealBall:
        """f_j(N)."""
        if j not in self._basis:
            self._basis[j] = (
                self._basis[j - 1] / (self._start + j - 1) if j - 1 in self._basis else 1 / _run(self._start, j)
            )
        return self._basis[j]

    def tail(self, s: Sequence) -> Ball:
        """The sum from N on. It is not finite if N is too small."""
        self._nested |= {nested.formula: nested for nested in s.nested}
        unit = Ratio(BallPoly([1]), BallPoly([1]))
        return self._times(_Tail(unit, Ball(1), {0: Ball(1)}, ONE, Ball(0), []), s)

    def _times(self, t: _Tail, s: Sequence) -> Ball:
        """The sum of W F times a term."""
        if s.term.powers:
            raise UndecidedError("no bound is known for the tail of a slow series with a fractional power")
        start, nested = self._start, [self._nested.setdefault(x.formula, x) for x in s.nested]
        if s.side:
            size = sum((abs(c) * self._f(j) for j, c in t.series.items()), RealBall(0))
            series = Majorant(start, size, drift=RealBall(max(0, -min(t.series))) * start / (start + min(0, *t.series)))
            bound = t.ratio.majorant(start, t.first, True).times(series).times(s.majorant(start)).total()
            return balls.error(bound) if bound < self._tolerance else balls.UNKNOWN
        ratio, first, power = t.ratio.times(s.ratio), t.first * s.core(start), t.power + ball(s.growth.power)
        return self._sum(_Tail(ratio, first, _times(s.weight, t.series), t.base * s.term.base, power, nested))

    def _sum(self, t: _Tail) -> Ball:
        start, k, integrates = self._start, self._k, are_equal(t.base, ONE)
        if not t.power.real + int(integrates) + _largest_power(t.nested) < 0:
            raise UndecidedError("no bound is known for the tail of this series: its parts diverge by themselves")
        majorant = t.ratio.majorant(start, t.first, True)
        for nested in t.nested:  # at k + 1
            bound = nested.majorant(start)
            majorant = majorant.times(bound._replace(size=bound.size * (1 + bound.drift / start)))
        majorant = majorant._replace(size=majorant.size * supremum(BallPoly([1]), t.ratio.q, start))
        if (solution := self._solve(t, integrates, majorant)) is None:
            return balls.UNKNOWN
        y, bound = solution
        total = -t.first * sum(c * self._f(j) for j, c in y.items()) * prod(nested.at(start) for nested in t.nested)
        formulas = [nested.formula for nested in t.nested]
        difference = multiply(*(f + step(f, k) for f in formulas)) - multiply(*formulas)
        series = {j: y.get(j, 0) + t.series.get(j, 0) for j in y.keys() | t.series.keys()}
        for term in terms(difference, k):
            total -= self._times(t._replace(series=series, power=t.power + int(integrates)), Sequence(term, k))
        return total + balls.error(bound)

    def _solve(self, t: _Tail, integrates: bool, majorant: Majorant) -> tuple[FactorialSeries, RealBall] | None:
        """Y, and a bound on the sum of the majorant times R."""
        (p, q), zero = t.ratio, BallPoly([])
        above, below = [zero, *_band(p), zero], [zero, *_band(q)]
        # The image of f_j has operator[i](j) at f_(j+1-i). If the base is 1, the last of these is 0.
        operator = [above[i] - below[i] - _J * above[i + 1](_J + 1) for i in range(len(below) - integrates)]
        *lower, pivot = operator
        rest, y = _times(q, t.series), {}
        for lead in range(min(rest), self._start):
            j = lead + len(lower) - 1
            c = y[j] = rest.pop(lead, Ball(0)) / pivot(j)
            for i, b in enumerate(lower):
                rest[j + 1 - i] -= b(j) * c
            if abs(rest[lead + 1]) * self._f(lead + 1) * majorant.total_against(lead + 1) < self._tolerance:
                bound = sum(abs(c) * self._f(i) * majorant.total_against(i) for i, c in rest.items())
                if bound < self._tolerance * 16:
                    return y, bound
        return None


def _run(start: int, j: int) -> RealBall:
    return RealBall(start).rising(j)
