"""The terms of a summand as sequences of balls: their values, their partial sums and their majorants."""

from functools import cached_property, reduce
from itertools import accumulate
from math import prod

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import ball, modulus, sign
from ...errors import UndecidedError
from ...formulas import ZERO, Formula, add, is_call, multiply, shifted, symbol, value
from ...formulas import functions as fn
from ..summands import Term, affine, coefficients, growth, step, terms
from ._majorants import Majorant, Ratio, polynomial_majorant


class Sequence:
    """A term, as a polynomial ``weight`` times a hypergeometric term W times the rest. Made for one precision."""

    def __init__(self, term: Term, k: str) -> None:
        self.term, self.k, self.growth = term, k, growth(term, k)
        x, (above, below) = symbol(k), coefficients(term.rational, k)
        denominator = add(*(c * x**i for i, c in enumerate(below)))
        ratio = multiply(term.base, *(x + a for a in term.uppers), *(1 / (x + b) for b in term.lowers))
        self.ratio = Ratio.of(*coefficients(ratio * denominator / shifted(denominator, k, 1), k))
        self.weight, self._denominator = (BallPoly([ball(c) for c in side]) for side in (above, below))
        self.nested = [Nested(f, k) for f in term.nested]

    @cached_property
    def side(self) -> int:
        """Whether the ratio tends to less than 1 in modulus (-1), to 1 (0), or to more (1)."""
        d = self.growth.factorial
        if (side := d // abs(d) if d else sign(modulus(self.term.base) - 1)) is None:
            raise UndecidedError(f"cannot decide whether {self.term.base} lies on the unit circle")
        return side

    def is_real(self) -> bool:
        constants = [*self.ratio.p, *self.ratio.q, *self.weight, self.core(0), *(x.at(0) for x in self.nested)]
        constants += [c for a, s in self.term.powers for c in (ball(s), ball(a).sqrt())]
        constants += [ball(affine(x.formula.parts[0], self.k)[0]).log() for x in self.nested if x.is_logarithm]
        return all(c.imag.is_zero() for c in constants) and all(s.is_real() for x in self.nested for s in x.steps)

    def core(self, n: int) -> Ball:
        """W(n)."""
        above, below = ([ball(a).rising(n) for a in side] for side in (self.term.uppers, self.term.lowers))
        return prod(above, start=ball(self.term.base) ** n) / prod(below, start=self._denominator(n))

    def values(self, count: int) -> list[Ball]:
        # The radius of a complex ball grows with each rotation, so the powers of the base are kept apart.
        base = ball(self.term.base)
        turning = not base.imag.is_zero()
        (p, q), w, found = self.ratio, self.core(0), []
        p = p * (1 / base) if turning else p
        for j in range(count):
            found.append(w * self.weight(j) * base**j if turning else w * self.weight(j))
            w = w * p(j) / q(j)
        for a, s in self.term.powers:
            offset, exponent = ball(a), ball(s)
            found = [x * (offset + j) ** exponent for j, x in enumerate(found)]
        for nested in self.nested:
            found = [x * y for x, y in zip(found, nested.values(count), strict=False)]
        return found

    def partial_sum(self, count: int) -> Ball:
        if self.term.powers or self.nested or not all(c.is_exact() for c in (*self.ratio.p, *self.ratio.q)):
            return sum(self.values(count), Ball(0))
        return balls.split_sum(self.weight, *self.ratio, count) / self._denominator(0)

    def rest_majorant(self, start: int) -> Majorant:
        """That of the powers and the nested sums."""
        found = [nested.majorant(start) for nested in self.nested]
        for a, s in self.term.powers:
            found.append(_power_majorant(ball(a), ball(s), start))
        return reduce(Majorant.times, found, Majorant(start, RealBall(1)))

    def majorant(self, start: int) -> Majorant:
        core = self.ratio.majorant(start, self.core(start), not self.side)
        return core.times(polynomial_majorant(self.weight, start)).times(self.rest_majorant(start))


def _power_majorant(a: Ball, s: Ball, start: int) -> Majorant:
    """|(k + a)^s| is at most e^(pi |Im s|) |k + a|^(Re s), and |k + a| grows from 1 on like a polynomial."""
    if not (a + start).real > 1:
        return Majorant(start, RealBall.pos_inf())
    whole = int(s.real.abs_upper().ceil().unique_fmpz()) if not s.real < 0 else 0
    size = (RealBall.pi() * abs(s.imag)).exp() * (a + start).real ** (s.real - whole)
    return Majorant(start, size).times(polynomial_majorant(BallPoly([a, 1]) ** whole, start))


class Nested:
    """A sum up to k, or a logarithm."""

    def __init__(self, f: Formula, k: str) -> None:
        self.formula, self._k = f, k
        self.is_logarithm = is_call(f, fn.log)
        self.steps = [] if self.is_logarithm else [Sequence(term, k) for term in terms(step(f, k), k)]
        self._values: list[Ball] = []

    def values(self, count: int) -> list[Ball]:
        """At least so many."""
        if len(self._values) < count and self.is_logarithm:
            slope, constant = map(ball, affine(self.formula.parts[0], self._k))
            self._values = [(slope * j + constant).log() for j in range(count + 1)]
        elif len(self._values) < count:
            steps = map(sum, zip([0] * count, *(s.values(count) for s in self.steps), strict=True))
            self._values = list(accumulate(steps, initial=ball(value(self.formula, {self._k: ZERO}))))
        return self._values

    def at(self, n: int) -> Ball:
        return self.values(n + 1)[n]

    def majorant(self, start: int) -> Majorant:
        first = Majorant(start, abs(self.at(start)))
        if self.is_logarithm:  # its derivative is at most 1, and its argument stays between -pi and pi
            slope, constant = map(ball, affine(self.formula.parts[0], self._k))
            size = first.size + start + 7 if (constant / slope + start).real > 1 else RealBall.pos_inf()
            return Majorant(start, size, drift=RealBall(1))
        return reduce(Majorant.plus, (s.majorant(start).partial_sums() for s in self.steps), first)
