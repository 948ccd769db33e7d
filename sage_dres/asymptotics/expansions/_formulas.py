"""The expansion at infinity of any formula in k alone, with a proved remainder, from those of its parts."""

from functools import reduce

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import Evaluator, ball, is_rational_in, is_real, is_zero, sign, tidy
from ...errors import UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    Function,
    Mul,
    Number,
    Pow,
    Sum,
    add,
    factors_of,
    is_call,
    multiply,
    rebuilt,
    shifted,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import end_of, is_sequence
from ..bounds import Bound, Estimates
from ..summands import (
    affine,
    as_tail,
    coefficients,
    is_affine,
    known_sign,
    nested_step,
    power_base,
    products,
    spelled,
    values,
)
from . import _power_series as power_series
from ._antidifferences import antidifference, fast_rest
from ._ball_ring import BallRing
from ._birkhoff import sequence_parts
from ._polynomials import folded
from ._ring import Part, Parts
from ._scales import Scale, TooEarly
from ._summable import converges

_LONGEST_RECURRENCE = 2**17
_STEEP = 4  # the power of k^-k
_MOST_FRACTIONS = 6  # with irrational constants, over one denominator


class Asymptotics(BallRing):
    def __init__(self, k: str, start: int, order: int, radius: int, evaluator: Evaluator = ball) -> None:
        super().__init__(start, order, radius)
        self._k, self._evaluator, self._known = k, evaluator, dict[Formula, Parts]()

    def of(self, f: Formula) -> Parts:
        if f not in self._known:
            try:
                self._known[f] = self._of(spelled(f, self._k))
            except UndecidedError as reason:
                if isinstance(reason, TooEarly) or (bound := self._negligible(f)) is None:
                    raise
                self._known[f] = [bound]
        return self._known[f]

    def _negligible(self, f: Formula) -> Part | None:
        """
        A sequence that falls by a factor 2 at least needs no expansion: it is all remainder.

        A bound by a power of k^-k comes first, since it stays negligible beside a factor that grows.
        """
        n, upper = self.start, Estimates(self._k, self.start).size(f).upper
        log_n, m = RealBall(n).log(), RealBall(_STEEP)
        for scale, inverse in (
            (Scale(factorial=Number(-_STEEP)), Bound(m * n * log_n, geometric=m * (log_n + 1), factorial=m)),
            (Scale(base=fn.HALF), Bound(n * RealBall(2).log(), geometric=RealBall(2).log())),
        ):
            if (bound := upper.plus(inverse).supremum(n)).is_finite():
                return Part([BallPoly([balls.error(bound)])], 0, scale)
        return None

    def _of(self, f: Formula) -> Parts:
        if self._k not in f.names:
            return self.sum([self.monomial(c=f)])
        if is_rational_in(f, self._k) and not (isinstance(f, Add) and len(f.parts) > _MOST_FRACTIONS):
            above, below = coefficients(f, self._k)
            if not above:
                return []
            quotient = self.product(self._monic(above), self.power(self._monic(below), -ONE))
            return self.product(quotient, self.of(tidy(above[-1] / below[-1])))
        if isinstance(f, Add):
            return self.sum(part for term in f.parts for part in self.of(term))
        if isinstance(f, Mul):
            return reduce(self.product, map(self.of, f.parts))
        if isinstance(f, Pow):
            return self._power(f.base, f.exponent)
        if isinstance(f, Sum):
            return self._nested(f)
        if isinstance(f, Call) and (found := self._call(f)) is not None:
            return found
        raise UndecidedError(f"no expansion of {f} for large {self._k} is known")

    def _monic(self, cs: list[Formula]) -> Parts:
        p = BallPoly([ball(tidy(c / cs[-1])) / Ball(self.start) ** j for j, c in enumerate(reversed(cs))])
        return [Part([folded(p, self.order)], self.order, Scale(Number(len(cs) - 1)))]

    def _scale(self, power: Formula = ZERO, base: Formula = ONE, factorial: Formula = ZERO) -> Parts:
        return [self.monomial(Scale(power, base, factorial))]

    def _power(self, base: Formula, exponent: Formula) -> Parts:
        k, x = self._k, symbol(self._k)
        if k not in exponent.names:
            if exponent.as_integer() is None and Estimates(k, self.start).size(base).unit == -1:
                return self.product(self.of((-1) ** exponent), self.power(self.of(-base), exponent))
            return self.power(self.of(base), exponent)
        if k not in base.names:
            if is_zero(base) is not False:
                raise UndecidedError(f"the base {base} may be 0")
            rational = add(*(term for term in terms_of(exponent) if is_rational_in(term, k)))
            above, below = coefficients(rational, k)
            slope = tidy(above[-1] / below[-1]) if len(above) == len(below) + 1 else ZERO
            leaf, factors = factors_of(tidy(exponent - slope * x))
            moving = multiply(*(y for y in (leaf, *factors) if k in y.names))
            rest = self.exp(self.of(moving), multiply(fn.log(base), *(y for y in (leaf, *factors) if k not in y.names)))
            return self.product(self._scale(base=power_base(base, slope)), rest)
        if is_rational_in(base, k) and is_affine(exponent, k):
            above, below = coefficients(base, k)
            c, degree = tidy(above[-1] / below[-1]), len(above) - len(below)
            if (c, degree) != (1, 0) and is_real(c) and sign(c) == 1:
                slope, constant = affine(exponent, k)
                scale = self._scale(constant * degree, ONE, slope * degree)
                return self.product(scale, self.of(c**exponent * tidy(base / c / x**degree) ** exponent))
        return self.exp(self.of(exponent * fn.log(base)))

    def _call(self, f: Call) -> Parts | None:
        function, x = f.function, f.parts[0]
        if function.elementary and (elementary := function.elementary(*f.parts)) is not None:
            return self.of(elementary)
        if is_sequence(f):
            return self._sequence(f)
        if function.ends:
            return None if (gammas := fn.in_gammas(f)) is None else self.of(gammas)
        if function is fn.log:
            return self.log(self.of(x))
        if function.taylor and len(f.parts) == 1 and (found := self._at_finite_limit(function, x)) is not None:
            return found
        if (tail := as_tail(f, self._k)) is not None:
            return self.of(tail)
        if function.growth and all(self._k not in y.names for y in f.parts[:-1]):
            return self._at_zero_or_infinity(f)
        if function is fn.hypergeometric and all(self._k not in row.names for row in f.parts[:2]):
            return self._hypergeometric(f.parts[0].parts, f.parts[1].parts, f.parts[2])
        if function is fn.gamma:
            return self._gamma(x)
        if function is fn.zeta:
            return self._zeta(x)
        if function.step and not is_real(affine(end_of(f), self._k)[1]):
            return self._nested(f)
        if is_call(f, fn.harmonic) and self._k not in (s := (*f.parts, ONE)[1]).names:
            first = fn.EULER_GAMMA if s == 1 else fn.zeta(s)
            return self.sum([*self.of(first), *self.product(self.of(-ONE), self._hurwitz(s, x + 1))])
        if is_call(f, fn.psi) and (m := (ZERO, *f.parts)[-2].as_integer()) is not None and m >= 0:
            return self.product(self.of(fn.factorial(m) * (-1) ** (m + 1)), self._hurwitz(ONE + m, f.parts[-1]))
        return self._hurwitz(x, f.parts[1]) if is_call(f, fn.hurwitz_zeta) and self._k not in x.names else None

    def _nested(self, f: Formula) -> Parts:
        """The expansion of a sum up to k, or from k on: a constant plus the antidifference of its step."""
        k, is_tail = self._k, isinstance(f, Sum) and f.high == fn.INFINITY
        difference, first = nested_step(f, k)
        if first > self.start // 2:
            raise TooEarly(f"{f} is not regular yet")
        steps = [multiply(*term) for term in products(difference, k)]
        found = self.sum(part for step in steps for part in self._antidifference(step))
        if is_tail:
            if not all(converges(self.of(step)) for step in steps):
                raise UndecidedError(f"the terms of {f} may cancel")
            return found
        constant = next(values(f, k, self.start, self.start + 1, self._evaluator)) - sum(
            part.at(Ball(self.start), self.start) for part in found
        )
        return self.sum([Part([BallPoly([constant])], self.order), *found])

    def _antidifference(self, f: Formula) -> Parts:
        """The antidifference of a product. With a factorial, the few terms next to k outweigh all others."""
        sides = {known_sign(part.scale.factorial) for part in self.of(f)}
        if sides <= {0}:
            return [x for part in self.of(f) for x in antidifference(part, self)]
        if len(sides) > 1:
            raise UndecidedError(f"no expansion of the sum of {f} is known")
        (side,), speed = sides, min(abs(float(ball(part.scale.factorial).real)) for part in self.of(f))
        count = int(self.order / speed) + 1
        if 2 * count > self.start:
            raise TooEarly(f"the terms of the sum of {f} do not change fast enough yet")
        near = range(-count, 0) if side > 0 else range(count)
        rest = (fast_rest(part, self) for part in self.of(shifted(f, self._k, -count * side)))
        return self.sum([*(part for i in near for part in self.of(shifted(f, self._k, i) * side)), *rest])

    def _at_finite_limit(self, function: Function, x: Formula) -> Parts | None:
        """The function's Taylor series at the limit of x, or ``None`` if x has no finite limit."""
        parts = self.of(x)
        large = [part for part in parts if part.scale.compared(Scale()) >= 0]
        if len(large) > 1 or any(p.scale != Scale() or len(p.polynomials) > 1 or not p.order for p in large):
            return None
        center, lead = (large[0].polynomials[0][0], large[0].lead(0)) if large else (Ball(0), ZERO)
        series, m = power_series.around(function.taylor, center)  # type: ignore[arg-type]
        h = self.sum(part.rest() if large and part is large[0] else part for part in parts)
        found = self.composed(series, self.product(h, self.of(Number(m))))
        exact = (None if lead is None else function(lead),)
        return [part._replace(leads=exact) if part.scale == Scale() else part for part in found]

    def _at_zero_or_infinity(self, f: Call) -> Parts | None:
        """A function whose last argument tends to 0, or is large and positive, by the series in its record."""
        x, rule = f.parts[-1], f.function.power_series
        if not (rule and all(part.scale.compared(Scale()) < 0 for part in self.of(x))):
            if not Estimates(self._k, self.start).size(x).is_positive:
                raise TooEarly(f"{x} is not known to be positive")
            rule = f.function.growth
        return self.of(g) if rule and (g := rule(*f.parts)) else None

    def _hypergeometric(self, uppers: tuple[Formula, ...], lowers: tuple[Formula, ...], z: Formula) -> Parts | None:
        """0F1, or those 2F0 whose remainders are known, at an argument that tends to 0."""
        if (len(uppers), len(lowers)) == (0, 1):
            return self.composed(power_series.confluent_limit(ball(lowers[0])), self.of(z))
        if (len(uppers), len(lowers)) != (2, 0):
            return None
        (a, b), size = uppers, Estimates(self._k, self.start).size(z)
        if a + b == 1:
            return self.composed(power_series.hankel(ball(a), abs(size.values(self.start))), self.of(z))
        is_stieltjes = b == 1 and isinstance(a, Number) and a.value > 0 and size.unit.real <= 0
        return self.composed(power_series.stieltjes(ball(a)), self.of(z)) if is_stieltjes else None

    def _sequence(self, f: Call) -> Parts | None:
        slope, constant = affine(f.parts[0], self._k)
        if (m := slope.as_integer() or 0) <= 0:
            return None
        if self.start * m > _LONGEST_RECURRENCE:
            raise UndecidedError(f"{f} does not settle to its expansion")
        parts, g = sequence_parts(rebuilt(f, [symbol(self._k) + constant, *f.parts[1:]]), self._k, m, self)
        return self.product(parts, self.of(fn.factorial(slope * symbol(self._k)) ** Number(g)))

    def _zeta(self, x: Formula) -> Parts:
        """From 4 on, zeta(x) is within 2^(1 - x) of 1."""
        slope, b, n = self._split(x)
        if not ball(slope).real * self.start + n > 4:
            raise TooEarly(f"{x} is not large yet")
        gap = Part([BallPoly([balls.error(abs(ball(2 ** (1 - b - n))))])], 0, Scale(base=2**-slope))
        return self.sum([self.monomial(), gap])

    def _split(self, x: Formula) -> tuple[Formula, Formula, int]:
        """The m > 0, the b in [0, 1] and the integer n with x = m k + b + n."""
        slope, constant = affine(x, self._k)
        n = ball(constant).real.floor().unique_fmpz()
        if n is None or not (is_real(slope) and is_real(constant) and sign(slope) == 1):
            raise UndecidedError(f"{x} does not grow along the real axis")
        _check_size(abs(int(n)), "the number of terms to expand")
        return slope, constant - int(n), int(n)

    def _euler_maclaurin(self, s: Ball, slope: Formula, b: Formula, first: int) -> BallPoly:
        """
        The sum of (-1)^n B_n(b) s (s + 1) ... y^(1 - n)/n!, with n - first factors, over n >= first, at y = m k.

        With the order M, it errs by |B_M|/M! < 4/(2 pi)^M times the integral of the next derivative.
        """
        y, shift, last = ball(slope) * self.start, ball(b), self.order + 1
        found, run = [Ball(0)] * (first - 1), Ball(1)
        for n in range(first, last + 1):
            found.append(shift.bernoulli_poly(n) * run * (-1) ** n / RealBall.fac_ui(n) / y ** (n - 1))
            run *= s + n - first
        reach = s.real + last - first
        bound = 4 * abs(run / y ** (last - 1)) / (2 * RealBall.pi()) ** last / reach
        found[-1] += balls.error(bound) if reach > 0 else balls.UNKNOWN
        return BallPoly(found)

    def _hurwitz(self, s: Formula, x: Formula) -> Parts:
        """The expansion of hurwitz_zeta(s, x); for s = 1, that of -psi(x), its constant term at the pole."""
        slope, b, n = self._split(x)
        y = slope * symbol(self._k)
        steps = (((y + b + j) ** -s * (-1 if n > 0 else 1)) for j in range(min(n, 0), max(n, 0)))
        series = Part([self._euler_maclaurin(ball(s), slope, b, 1) * ball(slope**-s)], self.order, Scale(-s))
        return self.sum([series, *self.of(add(-fn.log(y) if s == 1 else y ** (1 - s) / (s - 1), *steps))])

    def _gamma(self, x: Formula) -> Parts:
        m, c = affine(x, self._k)
        if (m.as_integer() or 0) < 0 and c.as_integer() is None:
            return self.of((-1) ** (x - c) * fn.PI / fn.sin(fn.PI * c) / fn.gamma(1 - x))
        if not is_real(c) and is_real(m) and sign(m) == 1:
            if not ball(m * self.start + c).real > 0:
                raise TooEarly(f"{x} is not large yet")
            rest = self.exp(self.composed(power_series.stirling, self.of(1 / x)))
            return self.product(rest, self.of(x ** (x - fn.HALF) * fn.E**-x * (2 * fn.PI) ** fn.HALF))
        m, b, n = self._split(x)
        series = self.exp(self.sum([Part([self._euler_maclaurin(Ball(1), m, b, 2)], self.order)]))
        rest = self.of(fn.run(x - n, n) * (2 * fn.PI) ** fn.HALF * m ** (b - fn.HALF))
        return reduce(self.product, (series, rest, self._scale(b - fn.HALF, m**m * fn.E**-m, m)))
