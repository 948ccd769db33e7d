"""Proved bounds on sequences from a place N on."""

from math import lcm
from typing import NamedTuple

from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import ball
from ...formulas import Formula, Number

_INFINITE = RealBall.pos_inf()


class Majorant(NamedTuple):
    """At k >= N this is ``size`` times the product of base (j + 1)^factorial (1 + drift/j) over N <= j < k."""

    start: int
    size: RealBall
    base: RealBall = RealBall(1)
    factorial: int = 0
    drift: RealBall = RealBall(0)

    def times(self, other: "Majorant") -> "Majorant":
        drift = self.drift + other.drift + self.drift * other.drift / self.start
        return Majorant(
            self.start, self.size * other.size, self.base * other.base, self.factorial + other.factorial, drift
        )

    def _rising(self) -> "Majorant":
        base = self.base * RealBall(self.start + 1) ** min(self.factorial, 0)
        return self._replace(base=RealBall(1) if base <= 1 else base.max(1), factorial=max(self.factorial, 0))

    def plus(self, other: "Majorant") -> "Majorant":
        f, g = self._rising(), other._rising()
        return Majorant(
            f.start, f.size + g.size, f.base.max(g.base), max(f.factorial, g.factorial), f.drift.max(g.drift)
        )

    def partial_sums(self) -> "Majorant":
        """There are fewer than k terms."""
        return self._rising().times(Majorant(self.start, RealBall(self.start), drift=RealBall(1)))

    def total(self) -> RealBall:
        ratio = self.base * RealBall(self.start + 1) ** self.factorial * (1 + self.drift / self.start)
        return self.size / (1 - ratio) if self.factorial <= 0 and ratio < 1 else _INFINITE

    def total_against(self, j: int) -> RealBall:
        """The sum of the majorant times (N)_j/(k)_j, which is one of Gauss's."""
        gap = j - 1 - self.drift
        return (
            self.size * (self.start + j - 1) / gap if self.factorial <= 0 and self.base <= 1 and gap > 0 else _INFINITE
        )


def _monic(p: BallPoly) -> BallPoly:
    return p * (1 / p[p.degree()])


def supremum(above: BallPoly, below: BallPoly, start: int) -> RealBall:
    """A bound on the quotient at k >= start: the largest quotient of coefficients in powers of k - start."""
    shift = BallPoly([start, 1])
    tops, bottoms = above(shift).coeffs(), [c.real for c in _monic(below)(shift).coeffs()]
    if len(tops) > len(bottoms) or not all(c > 0 for c in bottoms):
        return _INFINITE
    largest = RealBall(0)
    for top, bottom in zip(tops, bottoms, strict=False):
        largest = largest.max(abs(top) / bottom)
    return (largest / abs(below[below.degree()])).abs_upper()


class Ratio(NamedTuple):
    """The quotient p(k)/q(k) of the successive values of a hypergeometric term."""

    p: BallPoly
    q: BallPoly

    @staticmethod
    def of(above: list[Formula], below: list[Formula]) -> "Ratio":
        """Rational coefficients are made integers, whose products are exact and short."""
        scale = lcm(*(int(c.value.q) for c in (*above, *below) if isinstance(c, Number)))
        return Ratio(*(BallPoly([ball(c * scale) for c in side]) for side in (above, below)))

    def times(self, other: "Ratio") -> "Ratio":
        return Ratio(self.p * other.p, self.q * other.q)

    def majorant(self, start: int, first: Ball, on_circle: bool) -> Majorant:
        """That of the term whose value at ``start`` is ``first``."""
        p, q, x = self.p, self.q, BallPoly([0, 1])
        d = p.degree() - q.degree()
        if not on_circle:
            return Majorant(start, abs(first), supremum(p * (x + 1) ** max(-d, 0), q * (x + 1) ** max(d, 0), start), d)
        p, q = _monic(p), _monic(q)
        return Majorant(start, abs(first), drift=supremum(x * (p - q).truncate(q.degree()), q, start))


def polynomial_majorant(p: BallPoly, start: int) -> Majorant:
    size = sum((abs(c) * start**i for i, c in enumerate(p.coeffs())), RealBall(0))
    return Majorant(start, size, drift=((1 + RealBall(1) / start) ** p.degree() - 1) * start)
