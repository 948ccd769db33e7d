"""
The expansion at infinity of a P-recursive sequence, with a bound on its error.

The recurrence has formal solutions k!^g z^k exp(c sqrt(k)) k^s (1 + ...). Cut off, they satisfy it up to a defect that
Schwarz's lemma bounds. Write the sequence as their combination with weights that vary: each step moves the weights by
no more than that defect, so they stay near their values at N.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import cmp_to_key, lru_cache, partial, reduce
from math import factorial, prod
from typing import NamedTuple

from ..arith import RationalNumber, balls
from ..arith.balls import Ball, BallMatrix, BallPoly, RealBall, Series
from ..errors import UndecidedError
from ..formulas import ONE, ZERO, Formula, add
from ..formulas import functions as fn
from ._balls import ball
from ._expansions import are_equal
from ._parts import Part, Parts, norm, with_remainder
from ._recurrent import Recurrence, recurrence_of, sequence_values
from ._scales import Scale, TooEarly
from ._sizes import positive_part
from ._taylor import Expansions
from ._tidy import root, tidy


def _moment(recurrence: Recurrence, z: Formula, j: int, n: int) -> Formula:
    """The sum of C_i z^i i^n, for the coefficient of k^(-j/2) in the scaled coefficients C_i."""
    return tidy(add(*(c * z**i * i**n for i, c in enumerate(recurrence.scaled(j)))))


@lru_cache(maxsize=64)
def scales_of(recurrence: Recurrence) -> list[Scale]:
    """Those of the formal solutions, without k!^g. The largest is first."""
    g, found = ONE * recurrence.growth, list[Scale]()
    for z in recurrence.roots() if (2 * g).as_integer() is not None else ():
        m = {(j, n): _moment(recurrence, z, j, n) for j in range(3) for n in range(4)}
        if are_equal(z, ZERO):
            break
        if not are_equal(m[0, 1], ZERO):
            c = tidy(-2 * m[1, 0] / m[0, 1])
            pairs = [(c, -(m[2, 0] + c * m[1, 1] / 2 + (c**2 / 8 + g / 2) * m[0, 2]) / m[0, 1] - g / 2)]
        elif g.as_integer() is not None and not are_equal(m[0, 2], ZERO):
            square = tidy(-8 * m[2, 0] / m[0, 2] - 4 * g)
            s = (1 - 2 * g) / 4 - (m[2, 1] + (square / 24 + g / 2) * m[0, 3]) / m[0, 2]
            pairs = [] if are_equal(square, ZERO) else [(tidy(root(square, 2) * side), s) for side in (1, -1)]
        else:
            break
        for c, s in pairs:
            is_plain = are_equal(c, ZERO)
            found.append(Scale(tidy(s), z, stretch=ZERO if is_plain else c, degree=ZERO if is_plain else fn.HALF))
    if len(found) < recurrence.order:
        raise UndecidedError("its recurrence has a characteristic root that is 0, or a multiple one with logarithms")
    return sorted(found, key=cmp_to_key(Scale.compared), reverse=True)


class _Formal:
    """The formal solutions as series in x = k^(-1/q)."""

    def __init__(self, recurrence: Recurrence, order: int) -> None:
        self.recurrence, self.scales = recurrence, scales_of(recurrence)
        self.q = 2 if recurrence.growth.q > 1 or any(scale.stretch for scale in self.scales) else 1
        self.length, self.doubles = self.q * order, len(self.scales) - len({scale.base for scale in self.scales})
        with balls.working_precision(2 * balls.precision() + 4 * self.length):  # the coefficients cancel
            self.polynomials = [self._solved(scale) for scale in self.scales]

    def _ratio(self, scale: Scale, i: int, x: Series) -> Series:
        """The scale at k + i over that at k, with k!^g, and without k^(g i)."""
        t, g = x**self.q, Ball(self.recurrence.growth)
        logarithm = sum((1 + t * j).log() * g for j in range(i + 1)) + (1 + t * i).log() * ball(scale.power)
        return (logarithm + x * (ball(scale.stretch) * i) / (1 + (1 + t * i).sqrt())).exp() * ball(scale.base) ** i

    def _moved(self, i: int, x: Series) -> Series:
        """x at k + i, over x."""
        return (1 + x * i).inv() if self.q == 1 else (1 + x * x * i).rsqrt()

    def _solved(self, scale: Scale) -> BallPoly:
        """The image of x^j starts at x^(j + lag), so each coefficient cancels one more term of the defect."""
        lag = self.q + (sum(other.base == scale.base for other in self.scales) > 1)
        count, shifts = self.length + lag, range(self.recurrence.order + 1)

        def series(f: Callable[[int, Series], Series]) -> list[BallPoly]:
            return [BallPoly(balls.taylor(partial(f, i), [Ball(0), Ball(1)], count)) for i in shifts]

        terms, steps = series(lambda i, x: self._coefficient(i, x) * self._ratio(scale, i, x)), series(self._moved)
        found, defect = [Ball(1)], sum(terms, BallPoly([]))
        for j in range(1, self.length):
            terms = [(a * b).truncate(count - j) for a, b in zip(terms, steps, strict=True)]
            image = sum(terms, BallPoly([]))
            found.append(-defect[j + lag] / image[lag])
            defect += image.left_shift(j) * found[-1]
        return BallPoly(found)

    def _coefficient(self, i: int, x: Series) -> Series:
        above, below, gap = self.recurrence.at_infinity(i)
        t = x**self.q
        return _horner(map(ball, above), t) / _horner(map(ball, below), t) * x ** int(gap * self.q)

    def entry(self, i: int, j: int, x: Series) -> Series:
        """Solution j at k + i, over its scale at k."""
        return self._ratio(self.scales[j], i, x) * _horner(self.polynomials[j].coeffs()[::-1], x * self._moved(i, x))

    def defect(self, j: int, x: Series) -> Series:
        return sum(self._coefficient(i, x) * self.entry(i, j, x) for i in range(self.recurrence.order + 1))

    def matrix(self, first: int, x: Ball) -> BallMatrix:
        """The entries from k + first on."""
        places = range(self.recurrence.order)
        return BallMatrix([[_at(partial(self.entry, first + i, j), x) for j in places] for i in places])


def _horner(coefficients: Iterable[Ball], x: Series) -> Series:
    return reduce(lambda total, c: total * x + c, coefficients, x * 0)


def _at(f: Callable[[Series], Series], x: Ball) -> Ball:
    return balls.taylor(f, [x], 1)[0]


@lru_cache(maxsize=16)
def _formal(recurrence: Recurrence, order: int, precision: int) -> _Formal:
    return _Formal(recurrence, order)


def _determinant(rows: Sequence[Sequence[Series]]) -> Series:
    if len(rows) == 1:
        return rows[0][0]
    minors = (_determinant([[*row[:j], *row[j + 1 :]] for row in rows[1:]]) for j in range(len(rows)))
    return sum(c * minor * (-1) ** j for j, (c, minor) in enumerate(zip(rows[0], minors, strict=True)))


def _drift(formal: _Formal, start: int, radius: int) -> RealBall:
    """
    An e such that a step moves each weighted solution by less than e u^order times the sum of all their sizes.

    That is Cramer's rule. The determinant has one factor x for each double root, and the defect has one for each too.
    """
    r, places = formal.recurrence.order, range(formal.recurrence.order)
    first, reach = ((RealBall(n) / start).root(formal.q) for n in (1, radius))
    if start < 8 * r * radius:
        raise TooEarly("the recurrence is not near its limit yet")
    disc, segment = balls.error(reach), Ball(first.union(0))
    defect = sum(abs(_at(partial(formal.defect, j), disc)) for j in places)

    def casoratian(x: Series) -> Series:
        return _determinant([[formal.entry(i + 1, j, x) for j in places] for i in places])

    doubles, matrix = formal.doubles, formal.matrix(1, segment)
    determinant = balls.taylor(casoratian, [segment, Ball(1)], doubles + 1)[-1] if doubles else matrix.det()
    minors = prod(reduce(RealBall.max, map(abs, row)) for row in matrix.tolist()[:-1]) * factorial(r - 1)
    found = minors / determinant.abs_lower() * defect * (first / reach) ** (formal.length + formal.q) / first**doubles
    if not found.is_finite() or doubles > formal.q:
        raise TooEarly("the solutions of the recurrence are not apart yet")
    return found.abs_upper()


class _Weights(NamedTuple):
    """The sequence over k!^g is the combination of the solutions, and ``error`` u^order times the first scale."""

    values: list[Ball]
    error: RealBall


def _weights(formal: _Formal, window: list[Ball], start: int, radius: int) -> _Weights:
    """The ``window`` has the terms from N on, over N!^g. Solutions that are far smaller than the first get none."""
    scales, order, n = formal.scales, formal.length // formal.q, RealBall(start)
    first, g = Ball(1 / n.root(formal.q)), RealBall(formal.recurrence.growth)
    column = BallMatrix([[a / n ** (g * i)] for i, a in enumerate(window)])
    sizes = formal.matrix(0, first).solve(column, nonstop=True).entries()
    top, step = abs(scales[0].at(Ball(n))), _drift(formal, start, radius)
    slack = step * sum(map(abs, sizes)) * (step * len(scales) * (1 + n)).exp() * (1 + n)
    values, error = [], RealBall(0)
    for scale, size, p in zip(scales, sizes, formal.polynomials, strict=True):
        gap, is_small = scale.times(scales[0].raised(-ONE)), scale.side(scales[0]) < 0
        s, c = ball(gap.power).real, ball(gap.stretch).real / n.sqrt()
        if is_small:
            fall = abs(ball(gap.base)).log() + positive_part(c) if scale.geometric_side(scales[0]) else c / 3
        else:
            values.append((size + balls.error(slack)) / scale.at(Ball(n)))
        if not (slack.is_finite() and (fall + (order + abs(s)) / n < 0 if is_small else order + s >= 2)):
            raise TooEarly("a small solution of the recurrence does not fall behind yet")
        error += (slack + abs(size) * is_small) * norm(p(BallPoly([0, first])).coeffs())
    return _Weights(values, error / top)


def sequence_parts(f: Formula, k: str, slope: int, expansions: Expansions) -> tuple[Parts, RationalNumber]:
    """The expansion of f(m k)/(m k)!^g, where m is the ``slope``; and g."""
    recurrence, order, start = recurrence_of(f, k), expansions.order, expansions.start * slope
    formal, g = _formal(recurrence, order + 1, balls.precision()), recurrence.growth
    window = sequence_values(f, k, start, start + recurrence.order)
    weights = _weights(formal, [a / RealBall.fac_ui(start) ** g for a in window], start, expansions.radius)
    parts: Parts = []
    for scale, w, p in zip(formal.scales, weights.values, formal.polynomials, strict=False):
        moved = scale._replace(base=scale.base**slope, stretch=tidy(scale.stretch * (ONE * slope) ** scale.degree))
        for i in range(formal.q):
            power = tidy(scale.power - ONE * i / formal.q)
            cs = [c * w / Ball(start) ** j for j, c in enumerate(p.coeffs()[i :: formal.q])]
            q = with_remainder(cs, order, norm(cs[order:]) + (0 if parts else weights.error))
            parts.append(Part([q * Ball(slope) ** ball(power)], order, moved._replace(power=power)))
    return expansions.sum(parts), g
