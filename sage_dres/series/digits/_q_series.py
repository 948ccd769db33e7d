"""Balls for series of q-terms. From some term on, the ratio lies in one small disc."""

from itertools import count

from ...arith import Frac, Poly, balls, polynomials
from ...arith.balls import Ball, RealBall
from ...asymptotics.limits import QPart, QSeries, inverted
from ...constants import ball
from ...formulas import Formula, Number, value
from ...limits import _check_size
from ...models import first_regular

_CHECKED = 8  # the tail is bounded after each such number of terms


class _Fraction:
    """A fraction in x and k. It is k^``degree`` times a function of x and u = 1/k that is regular at u = 0."""

    def __init__(self, series: QSeries, f: Frac) -> None:
        def coefficients(p: Poly) -> dict[tuple[int, ...], Ball]:
            terms = polynomials.collect(p, [0, series.index]).items()
            return {exponents: ball(series.model.fraction(Frac(c))) for exponents, c in terms}

        self._sides = [coefficients(f.num), coefficients(f.den)]
        self._degrees = [max(j for _, j in side) for side in self._sides]
        self.degree = self._degrees[0] - self._degrees[1]
        self.is_real = all(c.imag.is_zero() for side in self._sides for c in side.values())

    def __call__(self, x: Ball, u: Ball) -> Ball:
        above, below = (
            sum((c * _power(x, i) * _power(u, degree - j) for (i, j), c in side.items()), Ball(0))
            for side, degree in zip(self._sides, self._degrees, strict=True)
        )
        return above / below


def _power(x: Ball, exponent: int) -> Ball:
    return x ** int(exponent) if exponent else Ball(1)


def _tail(series: QSeries, part: QPart, start: int) -> Ball:
    weight, ratio = _Fraction(series, part.weight), _Fraction(series, part.ratio)
    base, core = ball(series.model.fraction(series.base)), ball(series.core_at(part, start))
    is_real = weight.is_real and ratio.is_real and base.imag.is_zero() and core.imag.is_zero()
    total, size = Ball(0), RealBall(0)
    for k in count(start):
        _check_size(k - start, "the number of terms to add", cheap=True)
        x, u, scale = base**k, 1 / Ball(k), core * Ball(k) ** weight.degree
        if k % _CHECKED == 0:
            discs = balls.error(abs(x)), balls.error(abs(u))
            fall = abs(ratio(*discs)) * (1 + u.real) ** max(weight.degree, 0)
            bound = abs(scale * weight(*discs)) / (1 - fall)
            if not total.is_finite() or core.is_zero():
                return total
            if fall < 1 and bound < size * RealBall(2) ** -balls.precision():
                total += balls.error(bound)
                return Ball(total.real) if is_real else total
        total += scale * weight(x, u)
        size, core = size.max(abs(scale)).abs_upper(), core * ratio(x, u)
    raise AssertionError


def q_series_ball(f: Formula, series: QSeries) -> Ball:
    """The ball of a convergent series. The terms up to the last pole of a part are taken as they are written."""
    start, i = 1, series.index
    for part in series.parts:
        den = Frac(part.weight.den)
        start = first_regular(
            series.model, [den if series.direction > 0 else inverted(den)], max(start, series.start(part))
        )
        linear = (p for p, _ in polynomials.factor(den.num) if p.degrees()[i] == 1)
        roots = (Frac(p.subs({i: 0})) / Frac(p.derivative(i)) for p in linear)
        start = max([start, *(1 - j for root in roots if (j := root.as_integer()) is not None)])
    _check_size(start, "the number of terms to add")
    head = sum((ball(value(f, {series.k: Number(j)}, fully=True)) for j in range(start)), Ball(0))
    return sum((_tail(series, part, start) for part in series.parts), head)
