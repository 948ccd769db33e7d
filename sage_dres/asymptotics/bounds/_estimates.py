"""The size of any formula in k at all k >= N, from the sizes of its parts."""

from functools import reduce

from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import ball
from ...errors import PoleError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Pow,
    add,
    derivative,
    factorization,
    factors_of,
    is_call,
    rebuilt,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ...models import is_sequence, is_sum
from ..summands import SeriesTerm, affine, coefficients, first_regular, is_affine, spelled, step, terms, values
from ._recurrent import recurrent_size
from ._sizes import ANY_UNIT, NONE, REAL_UNIT, UNKNOWN, Bound, Size, positive_part, sum_of
from ._terms import core_size

_ZERO, _ONE = RealBall(0), RealBall(1)


def _is_integer(x: Formula) -> bool:
    """Whether the way it is written shows that x is an integer at all k >= 0."""
    if isinstance(x, Pow):
        return _is_integer(x.base) and _is_integer(x.exponent) and fn.is_never_negative(x.exponent)
    if isinstance(x, Fraction):
        (k,) = x.names
        above, below = coefficients(x, k)
        return len(below) == 1 and all(_is_integer(substitute(x, {k: Number(j)})) for j in range(len(above)))
    if isinstance(x, (Add, Mul)):
        return all(map(_is_integer, x.parts))
    return is_call(x, fn.floor) or x.as_integer() is not None


class Estimates:
    """
    The sizes of formulas at all k >= ``start``.

    A bound on a sum or on a recurrence begins with its value there, which is computed only up to the ``longest`` start.
    """

    def __init__(self, k: str, start: int, longest: int = 4096) -> None:
        self.k, self.start, self._longest = k, start, longest
        self._known: dict[Formula, Size] = {}

    def size(self, f: Formula) -> Size:
        if f not in self._known:
            found = self._known[f] = self._size(f) or UNKNOWN
            if not found.upper.constant.is_finite() and not isinstance(f, (Leaf, Add, Mul)) and self.k in f.names:
                other = (self._nested(f) if is_sum(f) else self._from_terms(f)) or found
                self._known[f] = found._replace(upper=other.upper, unit=found.unit if found.is_real else other.unit)
        return self._known[f]

    def values(self, f: Formula) -> Ball:
        return self.size(f).values(self.start)

    def _line(self, f: Formula) -> tuple[Ball, Ball] | None:
        """The slope of an affine function, and its value at N."""
        if not is_affine(f, self.k):
            return None
        slope, constant = map(ball, affine(f, self.k))
        return slope, slope * self.start + constant

    def _size(self, f: Formula) -> Size | None:
        if self.k not in f.names:
            return Size.of(ball(f))
        if isinstance(f, Leaf):
            unit, powers = factorization(f)
            return reduce(Size.times, (self._polynomial(p).power(e) for p, e in powers), Size.of(Ball(unit)))
        if isinstance(f, Add):
            return self._sum(f)
        if isinstance(f, Mul):
            return reduce(Size.times, map(self.size, f.parts))
        if near := self._near(f):
            return near[1] if not near[0] else sum_of([self.size(near[0]), near[1]], self.start)
        if isinstance(f, Pow):
            return self._power(f.base, f.exponent)
        return self._call(f) if isinstance(f, Call) else None

    def _polynomial(self, p: Formula) -> Size:
        cs, power = coefficients(p, self.k)[0], Bound(RealBall(self.start).log(), _ZERO, _ONE)
        scaled = BallPoly([ball(c) for c in reversed(cs)])(Ball(_ZERO.union(_ONE / self.start)))
        return Size.of(scaled).times(Size(power, power, Ball(1)).power(len(cs) - 1))

    def _sum(self, f: Add) -> Size:
        """The limits of the terms of a sum are added exactly, since they may cancel."""
        exact, sizes = [], []
        for term in f.parts:
            c, factors = factors_of(term)
            if len(factors) == 1 and (near := self._near(factors[0])):
                exact.append(c * near[0])
                sizes.append(self.size(c).times(near[1]))
            else:
                exact.append(term)
        return sum_of([*sizes, *(self.size(term) for term in terms_of(add(*exact)) if term)], self.start)

    def _near(self, f: Formula) -> tuple[Formula, Size] | None:
        """The limit of a function whose argument is small or large, and the size of the distance to it."""
        if self.k not in f.names or not (isinstance(f, Call) or (isinstance(f, Pow) and f.base == fn.E)):
            return None
        x = f.parts[-1] - 1 if is_call(f, fn.log) else f.parts[-1]
        if is_call(f, fn.zeta, fn.tanh, fn.coth) and self._is_above(x, 4):
            main = 2**-x if is_call(f, fn.zeta) else fn.E ** (-2 * x) * (2 if is_call(f, fn.coth) else -2)
            return ONE, self.size(main).times(Size.of(Ball(RealBall(1, 0.5))))
        parity = f.function.parity * f.function.is_analytic if isinstance(f, Call) else 0
        if not (parity or isinstance(f, Pow) or is_call(f, fn.log)) or not (radius := abs(self.values(x))) < 0.25:
            return None
        # By Taylor's theorem, whose first term vanishes for an even function.
        g, m = rebuilt(f, [*f.parts[:-1], symbol("_x") + int(is_call(f, fn.log))]), 2 if parity > 0 else 1
        slope = ball(reduce(derivative, ["_x"] * m, g), {"_x": self.size(x).any_unit * radius.abs_upper()})
        return (substitute(g, {"_x": ZERO}), self.size(x**m / m).times(Size.of(slope))) if slope.is_finite() else None

    def _is_above(self, x: Formula, bound: int) -> bool:
        return bool(self.size(x).is_positive and self.size(x).least(self.start) > bound)

    def _power(self, base: Formula, exponent: Formula) -> Size | None:
        b, is_constant = self.size(base), self.k not in exponent.names
        if (steps := exponent.as_integer()) is not None:
            return b.power(steps)
        if self.k not in base.names:
            unit = b.any_unit if _is_integer(exponent) else ANY_UNIT
            unit = b.unit if b.is_positive and self.size(exponent).is_real else unit
            return self._exponential(exponent, ball(base).log(), unit)
        if is_constant and ((s := ball(exponent)).real >= 0 or s.real < 0):
            lower, upper = (x.times(s.real) for x in ((b.upper, b.lower) if s.real < 0 else (b.lower, b.upper)))
            turn = Bound() if b.is_positive else Bound(RealBall.pi() * abs(s.imag))
            unit = b.unit if b.is_positive and s.imag.is_zero() else ANY_UNIT
            return Size(lower.plus(turn.times(-1)), upper.plus(turn), unit)
        if not b.is_positive:
            return None
        if (line := self._line(exponent)) and all(x.imag.is_zero() for x in line) and not self._near(fn.log(base)):
            slope, first = (x.real for x in line)
            if slope * first > 0:
                lower, upper = (
                    self._times_line(x, abs(slope), abs(first), side) for x, side in ((b.lower, 1), (b.upper, -1))
                )
                return Size(lower, upper, b.unit).power(1 if slope > 0 else -1)
        unit = Ball(1) if self.size(exponent).is_real else ANY_UNIT
        return self._exponential(exponent * fn.log(base), Ball(1), unit)

    def _times_line(self, bound: Bound, slope: RealBall, first: RealBall, side: int) -> Bound:
        """A lower bound (side 1) or an upper one on (first + slope (k - N)) times a bound."""
        if not all(c * side >= 0 for c in (bound.logarithmic, bound.geometric, bound.factorial)):
            return NONE
        p = bound.power * slope
        return bound.times(first).plus(Bound(_ZERO, _ZERO, -p * self.start, p + bound.constant * slope, p))

    def _exponential(self, x: Formula, c: Ball, unit: Ball) -> Size:
        """The size of exp(c x), whose direction is known to lie in ``unit``."""
        lowers, uppers = zip(*(self._real_part(term, c) for term in terms_of(x)), strict=True)
        return Size(reduce(Bound.plus, lowers), reduce(Bound.plus, uppers), unit)

    def _real_part(self, x: Formula, c: Ball) -> tuple[Bound, Bound]:
        """Lower and upper bounds on the real part of c x itself, and so on the logarithm of |exp(c x)|."""
        n, size = self.start, self.size(x)
        if line := self._line(x):
            return (Bound((c * line[1]).real, geometric=(c * line[0]).real),) * 2
        if (values := (c * self.values(x)).real).is_finite():
            return Bound(values.lower()), Bound(values.upper())
        if (scale := (c * size.unit).real).is_zero():
            return Bound(), Bound()
        low, high, growth = size.lower, size.upper, size.lower.power + size.lower.geometric * n
        lower = upper = NONE
        if all(a >= 0 for a in low[1:]):  # by convexity
            steep = Bound(_ONE, _ZERO, _ZERO, growth / n, growth * (growth - 1) / n)
            gentle = low._replace(constant=_ONE)
            if low.logarithmic >= 1:
                gentle = gentle._replace(logarithmic=_ZERO, power=low.power + low.logarithmic / RealBall(n).log())
            lower = (steep if growth >= 1 else gentle).times(low.constant.exp() * scale.abs_lower())
        if high.geometric <= 0 and high.factorial <= 0 and (p := positive_part(high.exponent(n))) <= 1:
            upper = Bound(_ONE, geometric=p / n).times(high.constant.exp() * scale.abs_upper())
        return (lower, upper) if scale > 0 else (upper.times(-1), lower.times(-1)) if scale < 0 else (NONE, NONE)

    def _call(self, f: Call) -> Size | None:
        function, x = f.function, f.parts[0]
        if function.definition:
            return self.size(function.definition(*f.parts))
        if function.ends:
            is_regular = all(self._is_above(end, 1) for end in function.ends(*f.parts) if end.names)
            return self.size(gammas) if is_regular and (gammas := fn.in_gammas(f)) is not None else None
        if function is fn.absolute:
            return self.size(x)._replace(unit=Ball(1))
        if function.rows:
            return self._confluent_limit(*f.parts)
        if all(values.is_finite() for values in map(self.values, f.parts)):
            names = {f"_x{i}": self.values(part) for i, part in enumerate(f.parts) if part.names}
            inside = [symbol(f"_x{i}") if part.names else part for i, part in enumerate(f.parts)]
            return Size.of(ball(rebuilt(f, inside), names))
        if (function.is_sigmoid or is_call(f, fn.sin, fn.cos)) and self.size(x).is_real:
            if function.is_sigmoid and self._is_above(x, 0):
                return Size.of(ball(function(symbol("_x")), {"_x": Ball(self.size(x).least(self.start))}).union(2))
            return Size.of(REAL_UNIT * (2 if function.is_sigmoid else 1))
        if is_call(f, fn.sinh, fn.cosh):
            return self.size(spelled(f, self.k))
        if not any(part.names for part in f.parts[1:]) and self._is_above(x, 4):
            return self._at_large(f)
        if is_call(f, fn.log) and not self.size(x).is_positive and self.size(x).least(self.start) > 4:
            return sum_of([self.size(fn.log(fn.absolute(x))), Size.of(ANY_UNIT * 4)], self.start)
        return None

    def _at_large(self, f: Call) -> Size | None:
        """The size of a call whose first argument is above 4, and whose others are constant."""
        x, others = f.parts[0], f.parts[1:]
        least = self.size(x).least(self.start)
        close = Size.of(Ball(RealBall(1, 1 / least)))
        if is_call(f, fn.gamma):
            return self._gamma(x)
        if is_call(f, fn.floor):
            return self.size(x).times(close)
        if pair := f.function.lucas_pair:
            return self.size(pair.root**x / (pair.radical if f.function is pair.U else 1)).times(close)
        if is_call(f, fn.log):
            size = self._logarithm(self.size(x))
            if size is None or size.is_positive:
                return size
            return size._replace(lower=Bound(least.log().log()), unit=Ball(1))
        if is_call(f, fn.harmonic, fn.psi) and not others:
            return sum_of([self.size(fn.log(x)), Size.of(REAL_UNIT)], self.start)
        if is_call(f, fn.harmonic) and self._is_above(others[0], 1):
            return Size.of(ball(fn.zeta(others[0])).union(1))
        if f.function.power_series and all(others) and (series := f.function.power_series(*f.parts)):
            return self.size(series)
        if is_sequence(f) and self.start <= self._longest:
            return recurrent_size(f, self.k, self.start, self.values)
        return None

    def _confluent_limit(self, uppers: Formula, lowers: Formula, z: Formula) -> Size | None:
        """The size of 0F1(; b; z) for a large b and a constant z. It is within exp(|z|/b) - 1 of 1."""
        if uppers.parts or len(lowers.parts) != 1 or z.names or not self._is_above(b := lowers.parts[0], 4):
            return None
        return Size.of(1 + ((abs(ball(z)) / self.size(b).least(self.start)).exp() - 1) * self.size(z).any_unit)

    def _gamma(self, x: Formula) -> Size:
        """The size of gamma(x): psi(x) lies between log(x - 1/2) and log(x), and gamma(x) > exp(x - 3)."""
        if not (line := self._line(x)):
            return self.size(fn.E ** (x - 3))._replace(upper=NONE)
        slope, first = (c.real for c in line)
        places = ((first - 0.5).min(slope * self.start), first.max(slope * self.start))
        lower, upper = (Bound(first.lgamma(), _ZERO, _ZERO, slope * place.log(), slope) for place in places)
        return Size(lower, upper, Ball(1))

    def _logarithm(self, size: Size) -> Size | None:
        """The size of log(f), if f grows like a power: log(f)/log(k) lies between its values at N and at infinity."""
        first, ends = RealBall(self.start).log(), []
        for side, sign in ((size.lower, -1), (size.upper, 1)):
            if not (side.geometric * sign <= 0 and side.factorial * sign <= 0):
                return None
            ends += [side.constant / first, side.times(sign).exponent(self.start) * sign]
        bound = Bound(first.log(), _ONE)
        return Size(bound, bound, Ball(1)).times(Size.of(Ball(reduce(RealBall.union, ends))))

    def of_term(self, term: SeriesTerm, origin: int = 0) -> Size:
        """The size of a term at k - origin. Only its upper bound is of use, but that is sharp on the unit circle."""
        others = shifted(term._replace(base=ONE, uppers=(), lowers=()).formula(self.k), self.k, -origin)
        return core_size(term, self.k, self.start, origin).times(self.size(others))

    def _from_terms(self, f: Formula) -> Size | None:
        try:
            origin = first_regular(g := spelled(f, self.k), self.k)
            some = terms(shifted(g, self.k, origin), self.k) if 2 * origin <= self.start else ()
        except (UndecidedError, PoleError):
            return None
        return sum_of([self.of_term(term, origin) for term in some], self.start) if some else None

    def _nested(self, f: Formula) -> Size | None:
        """The size of a sum up to k, from its value at N and a bound on its steps."""
        k, n = self.k, self.start
        try:
            if fn.INFINITY in f.parts or n > self._longest or 2 * first_regular(f, k) > n:
                return None
            first, difference = next(values(f, k, n, n + 1)), step(f, k)
        except UndecidedError:
            return None
        steps = self._from_terms(difference) or self.size(difference)
        return sum_of([Size.of(first), Size(NONE, steps.upper.partial_sums(n), steps.any_unit)], n)
