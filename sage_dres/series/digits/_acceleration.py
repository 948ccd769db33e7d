"""
Series on their circle of convergence, by factorial series in the basis f_i(k) = gamma(k)/gamma(k + i).

Let w be a hypergeometric term, perhaps times a P-recursive sequence, with the recurrence sum_j c_j(k) w(k - j) = 0.
Since k f_i = f_(i-1) - (i - 1) f_i and f_i(k + 1) = f_i - i f_(i+1), the adjoint equation sum_j (c_j y)(k + j) = F - R
is banded, and can be solved for y until the remainder R is negligible at N. Multiply the recurrence by y and by a
product S of nested sums, and add over k >= N:

    sum F S w = sum R S w - sum_j sum (c_j y)(k + j) (S(k + j) - S(k)) w(k) - sum_j sum_(k < N + j) c_j y S w(k - j).

The first sum on the right is bounded, those in the middle have fewer nested sums, and the last is finite.
"""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from itertools import chain, dropwhile
from typing import Any

from ...arith import RationalNumber, balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.bounds import ANY_UNIT, NONE, Bound, Estimates, Size
from ...asymptotics.expansions import Asymptotics, TooEarly
from ...asymptotics.limits import LOW_ORDER, RADIUS, ROUGH_BITS, number_sequence, rates
from ...asymptotics.summands import (
    SeriesTerm,
    are_equal,
    ball_polynomials,
    coefficients,
    known_sign,
    recurrence_of,
    split_sequences,
    step,
    values,
)
from ...constants import Constants, ball, modulus
from ...errors import UndecidedError
from ...formulas import ONE, Formula, Number, add, denominator, multiply, shifted
from ...limits import _check_size
from ._adding import largest_term, partial_sum

FactorialSeries = dict[int, Any]  # the coefficient of f_(J+i) at i: a ball if J is 0, or else a polynomial in J

_J = BallPoly([0, 1])
_NO_SERIES = "the terms have no factorial series"
_MOST_DOUBLINGS = 16
_FIRST_FOR_SEQUENCES = 512  # their expansions need that


def _gathered(*parts: Iterable[tuple[int, Any]]) -> FactorialSeries:
    found: FactorialSeries = {}
    for i, c in chain(*parts):
        found[i] = found[i] + c if i in found else c
    return found


def _times(p: BallPoly, f: FactorialSeries, j: BallPoly | int = 0) -> FactorialSeries:
    found: FactorialSeries = {}
    for c in reversed(p.coeffs()):
        lowered, kept = ((i - 1, x) for i, x in found.items()), ((i, x * (1 - j - i)) for i, x in found.items())
        found = _gathered(lowered, kept, ((i, x * c) for i, x in f.items()))
    return found


def _shifted(f: FactorialSeries, steps: int, j: BallPoly | int = 0) -> FactorialSeries:
    for _ in range(steps):
        f = _gathered(f.items(), ((i + 1, x * (-j - i)) for i, x in f.items()))
    return f


def _recurrence(sequences: list[Formula], term: SeriesTerm, k: str) -> list[BallPoly]:
    """The polynomials c_j for w = the term without its nested sums, times the sequence."""
    operator, constants = list(recurrence_of(sequences[0], k).operator) if sequences else [-ONE, ONE], Constants(k)
    ratio = constants.hide(term.ratio(k) * shifted(term.rational, k, 1) / term.rational)
    cs, run, scale = [], multiply(), multiply()
    for j, c in enumerate(reversed(operator)):
        cs.append(shifted(constants.hide(c), k, 1 - len(operator)) * run)
        run, scale = run * shifted(ratio, k, -j - 1), scale * denominator(constants.hide(cs[-1] * scale))
    sides = (coefficients(constants.show(c * scale), k) for c in cs)
    return ball_polynomials(*([c / below[0] for c in above] for above, below in sides))


class _Acceleration:
    """Sums from N on. They are not finite if N is too small."""

    def __init__(self, k: str, start: int, tolerance: RealBall) -> None:
        self._k, self._start, self._tolerance = k, start, tolerance
        self._basis, self._estimates = {0: RealBall(1)}, Estimates(k, start, longest=start)

    def _f(self, i: int) -> RealBall:
        """f_i(N)."""
        if i not in self._basis:
            n, known = RealBall(self._start), self._basis
            known[i] = known[i - 1] / (n + i - 1) if i - 1 in known else 1 / n.rising(i)
        return self._basis[i]

    def _size(self, sequences: list[Formula], term: SeriesTerm) -> Size:
        """On the circle the bound must be a power of k, which for a sequence only its expansion gives."""
        with balls.working_precision(ROUGH_BITS):
            if not sequences:
                return self._estimates.of_term(term)
            ring = Asymptotics(self._k, self._start, LOW_ORDER, RADIUS)
            parts = ring.of(multiply(term._replace(nested=()).formula(self._k), *sequences))
            if not parts or any(part.scale.stretch for part in parts):
                raise UndecidedError(_NO_SERIES)
            sizes, decays = zip(*map(ring.envelope, parts), strict=True)
            bound = Bound(sum(sizes, RealBall(0)).log(), power=-reduce(RealBall.min, decays))
            return Size(NONE, bound, ANY_UNIT).times(self._estimates.size(multiply(*term.nested)))

    def tail(self, series: FactorialSeries, sequences: list[Formula], term: SeriesTerm) -> Ball:
        """The sum of the series F, times the sequences, times the term."""
        k, n, (factorial, bases) = self._k, self._start, rates(sequences, term, self._k)
        if not (bound := self._size(sequences, term).upper).constant.is_finite():
            return balls.UNKNOWN
        if side_of(factorial, bases) < 0:
            size, degree = sum((abs(c) * self._f(i) for i, c in series.items()), RealBall(0)), max(0, -min(series))
            rest = bound.plus(Bound(size.abs_upper().log(), power=RealBall(degree) * n / (n - degree))).total(n)
            return balls.error(rest) if rest < self._tolerance else balls.UNKNOWN
        cs, is_resonant = _recurrence(sequences, term, k), any(are_equal(z, ONE) for z in bases)
        images = (_shifted(_times(c, {0: BallPoly([1])}, _J), j, _J).items() for j, c in enumerate(cs))
        # The first band is the characteristic polynomial at 1.
        bands = sorted(_gathered(*images).items())[int(is_resonant) :]
        bands = list(dropwhile(lambda band: not band[1].length(), bands))
        growth = bound.power - min(series) + bands[0][0] + max(c.degree() for c in cs)  # that of c_j y S w
        if term.powers or not (bound.factorial <= 0 and bound.geometric <= 0 and growth < 0):
            raise UndecidedError(_NO_SERIES)
        if (solution := self._solved(bands, series, bound)) is None:
            return balls.UNKNOWN
        (y, error), r, plain = solution, len(cs) - 1, multiply(term._replace(nested=()).formula(k), *sequences)
        total, ws, nested = balls.error(error), list(values(plain, k, n - r, n)), multiply(*term.nested)
        for t, s in enumerate(values(nested, k, n, n + r)):
            here = s * sum(c * self._f(i) for i, c in _shifted(y, t).items())
            total -= here * sum(cs[j](n + t) * ws[r + t - j] for j in range(t + 1, r + 1))
        for j in range(1, r + 1) if term.nested else ():
            later = multiply(*(add(x, *(shifted(step(x, k), k, t) for t in range(j))) for x in term.nested))
            if weight := _shifted(_times(cs[j], y), j):
                total -= sum(self.tail(weight, *part) for part in split_sequences(plain * (later - nested), k))
        return total

    def _solved(
        self, bands: list[tuple[int, BallPoly]], series: FactorialSeries, bound: Bound
    ) -> tuple[FactorialSeries, RealBall] | None:
        """The y, and a bound on the sum of R S w."""
        n, (lowest, pivot), rest, y = self._start, bands[0], defaultdict(Ball, series), {}
        size = bound.constant.exp().abs_upper()
        drift = (n * ((1 + RealBall(1) / n) ** bound.exponent(n).max(1) - 1)).abs_upper()

        def error(i: int) -> RealBall:
            """S w grows by a factor 1 + drift/k at most, so Gauss's theorem bounds its sum with f_i."""
            gap = i - 1 - drift
            return abs(rest[i]) * self._f(i) * size * (n + i - 1) / gap if gap > 0 else RealBall.pos_inf()

        for lead in range(min(series), n):
            j = lead - lowest
            if not (c := rest.pop(lead, Ball(0)) / pivot(j)).is_finite():
                raise UndecidedError(_NO_SERIES)
            y[j] = c
            for offset, band in bands[1:]:
                rest[j + offset] -= band(j) * c
            if error(lead + 1) < self._tolerance and (total := sum(map(error, rest))) < self._tolerance * 16:
                return y, total
        return None


def side_of(factorial: RationalNumber, bases: list[Formula]) -> int:
    """Whether k!^factorial z^k, for the largest of the bases z, falls (-1), stays (0) or grows (1)."""
    return known_sign(Number(factorial)) or max(known_sign(modulus(z) - 1) for z in bases)


def accelerated(sequences: list[Formula], term: SeriesTerm, k: str) -> Ball:
    """The series of a term times one sequence at most. The nearer a base is to 1, the more terms are added first."""
    f, bases = multiply(term.formula(k), *sequences), rates(sequences, term, k)[1]
    gap = min([1, *(float(abs(ball(z) - 1)) for z in bases if not are_equal(z, ONE))])
    count = int(balls.precision() * max(4, len(term.lowers) + len(coefficients(term.rational, k)[1]) - 1) / 4 / gap)
    count, scale = (
        max([count, *(_FIRST_FOR_SEQUENCES + recurrence_of(x, k).start for x in sequences)]),
        largest_term(f, k, ball),
    )
    for _ in range(_MOST_DOUBLINGS):
        _check_size(count, "the number of terms to add", cheap=True)
        size = scale + abs(next(values(f, k, count, count + 1)))
        acceleration = _Acceleration(k, count, size.abs_upper() * RealBall(2) ** (8 - balls.precision()))
        with suppress(TooEarly):
            if (tail := acceleration.tail({0: Ball(1)}, sequences, term)).is_finite():
                tail = Ball(tail.real) if number_sequence(f, k, ball).is_real(count) else tail
                return partial_sum(f, None if sequences else term, k, count, ball) + tail
        count *= 2
    raise UndecidedError("no bound is known for the tail of this series")
