"""The formal solutions k!^g z^k exp(c sqrt(k)) k^s (1 + ...) of a recurrence, with logarithms (DLMF 2.9)."""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import lru_cache, partial, reduce
from itertools import count as counting
from math import comb, prod
from typing import NamedTuple

from ...arith import RationalNumber, balls, rational
from ...arith.balls import Ball, BallMatrix, BallPoly, RealBall, Series
from ...constants import Constants, ball, root, tidy
from ...errors import UndecidedError
from ...formulas import ONE, ZERO, Formula, LinearRecurrence, Number, add, symbol
from ...formulas import functions as fn
from ..summands import are_equal, coefficients, exact_roots, factorial_growth
from ._polynomials import ExactPoly, log_series
from ._scales import Scale, by_size, whole_difference


class Start(NamedTuple):
    """A solution over k!^g begins with the scale times log(k)^logs. Its root has that ``multiplicity``."""

    scale: Scale
    multiplicity: int
    logs: int = 0


def _at_infinity(recurrence: LinearRecurrence, i: int) -> tuple[list[Formula], list[Formula], RationalNumber]:
    """The numerator and denominator of coefficient i, and the power of 1/k that it has over k^(g (order - i))."""
    above, below = coefficients(recurrence.operator[i], recurrence.n)
    gap = factorial_growth(recurrence) * (recurrence.order - i) - len(above) + len(below)
    return above, below, gap if above else rational(0)


@lru_cache(maxsize=256)
def _scaled(recurrence: LinearRecurrence, j: int) -> list[Formula]:
    """The coefficients of k^(-j/2) in the coefficients of the recurrence of a(k)/k!^g."""
    found: list[Formula] = []
    for i in range(recurrence.order + 1):
        above, below, gap = _at_infinity(recurrence, i)
        if (depth := rational(j, 2) - gap).q != 1 or depth < 0:
            found.append(ZERO)
            continue
        n = int(depth) + 1
        logarithm = sum((log_series(Number(m), n) for m in range(1, i + 1)), ExactPoly([])) * Number(
            factorial_growth(recurrence)
        )
        found.append((ExactPoly(above[::-1]).over(ExactPoly(below[::-1]), n) * logarithm.exp(n))[n - 1])
    return found


def characteristic_roots(recurrence: LinearRecurrence) -> list[Formula]:
    """The distinct z for which a solution grows like k!^g z^k."""
    return list(dict.fromkeys(exact_roots(_scaled(recurrence, 0))))


def _moment(recurrence: LinearRecurrence, z: Formula, j: int, n: int) -> Formula:
    """The sum of C_i z^i i^n, for the coefficient of k^(-j/2) in the scaled coefficients C_i."""
    return tidy(add(*(c * z**i * i**n for i, c in enumerate(_scaled(recurrence, j)))))


def _scale(z: Formula, c: Formula, s: Formula) -> Scale:
    return Scale(tidy(s), z) if are_equal(c, ZERO) else Scale(tidy(s), z, stretch=tidy(c), degree=fn.HALF)


def _of_simple_root(recurrence: LinearRecurrence, z: Formula) -> Start:
    m, others = partial(_moment, recurrence, z), [w for w in characteristic_roots(recurrence) if w != z]
    conjugate = _moment(recurrence, others[0], 0, 1) if recurrence.order == 2 else ONE  # it clears the square root
    below = tidy(m(0, 1) * conjugate or m(0, 1))

    def divided(f: Formula) -> Formula:
        constants = Constants(recurrence.n)
        return constants.show(constants.hide(tidy(f * (conjugate or ONE))) / constants.hide(below))

    c = divided(-2 * m(1, 0))
    return Start(_scale(z, c, divided(-m(2, 0) - c * m(1, 1) / 2 - c**2 * m(0, 2) / 8)), 1)


def _of_multiple_root(recurrence: LinearRecurrence, z: Formula, multiplicity: int) -> list[Start]:
    """The solutions for a multiple root: from an indicial polynomial, or with exp(c sqrt(k)) if it is double."""
    m, s = partial(_moment, recurrence, z), symbol(recurrence.n)
    if all(are_equal(m(2 * a, n), ZERO) for a in range(multiplicity) for n in range(multiplicity - a)):
        terms = (m(2 * (multiplicity - n), n) * fn.run(s - n + 1, n) / fn.factorial(n) for n in range(multiplicity + 1))
        powers = Counter(exact_roots(coefficients(add(*terms), recurrence.n)[0]))
        return [Start(_scale(z, ZERO, p), multiplicity, h) for p, e in powers.items() for h in range(e)]
    if multiplicity > 2:
        return []
    square = tidy(-8 * m(2, 0) / m(0, 2))
    power = ONE / 4 - (m(2, 1) + square * m(0, 3) / 24) / m(0, 2)
    return [Start(_scale(z, root(square, 2) * side, power), 2) for side in (1, -1)]


@lru_cache(maxsize=64)
def starts_of(recurrence: LinearRecurrence) -> list[Start]:
    """How each formal solution begins, the largest first."""
    found = []
    for z in characteristic_roots(recurrence) if factorial_growth(recurrence).q <= 2 else ():
        if not are_equal(z, ZERO):
            multiplicity = next(n for n in counting(1) if not are_equal(_moment(recurrence, z, 0, n), ZERO))
            if multiplicity == 1:
                found.append(_of_simple_root(recurrence, z))
            elif factorial_growth(recurrence).q == 1:
                found += _of_multiple_root(recurrence, z, multiplicity)
    if len(found) < recurrence.order:
        raise UndecidedError("the solutions of its recurrence differ by factorials, or need other roots than sqrt(k)")
    return sorted(found, key=lambda start: by_size(start.scale), reverse=True)


def _horner(coefficients: Iterable[Ball | Series], x: Series) -> Series:
    return reduce(lambda total, c: total * x + c, coefficients, x * 0)


def at(f: Callable[[Series], Series], x: Ball) -> Ball:
    return balls.taylor(f, [x], 1)[0]


class Formal:
    """
    The solutions as series in x = k^(-1/q), up to 1/k^order. Each is a list of the coefficients of t = log(k).

    Their defects are multiples of 1/k^(order + 1).
    """

    def __init__(self, recurrence: LinearRecurrence, order: int) -> None:
        self.recurrence, self.order, self.starts = recurrence, order, starts_of(recurrence)
        self.scales, self.growth = [start.scale for start in self.starts], factorial_growth(recurrence)
        self.q = 2 if self.growth.q > 1 or any(scale.stretch for scale in self.scales) else 1
        with balls.working_precision(balls.precision() + 4 * self.q * order):  # the coefficients cancel
            self.solutions = [self._solved(start) for start in self.starts]

    def ratio(self, scale: Scale, i: int, x: Series) -> Series:
        """The scale at k + i over that at k, with k!^g, and without k^(g i)."""
        y, g = x**self.q, Ball(self.growth)
        logarithm = sum((1 + y * j).log() * g for j in range(i + 1)) + (1 + y * i).log() * ball(scale.power)
        return (logarithm + x * (ball(scale.stretch) * i) / (1 + (1 + y * i).sqrt())).exp() * ball(scale.base) ** i

    def coefficient(self, i: int, x: Series) -> Series:
        above, below, gap = _at_infinity(self.recurrence, i)
        y = x**self.q
        return _horner(map(ball, above), y) / _horner(map(ball, below), y) * x ** int(gap * self.q)

    def _moved(self, i: int, x: Series) -> Series:
        """x at k + i, over x."""
        return (1 + x * i).inv() if self.q == 1 else (1 + x * x * i).rsqrt()

    def _solved(self, start: Start) -> list[BallPoly]:
        """
        The image of x^j t^m starts at x^(j + lag), so each coefficient cancels one more term of the defect.

        Where e solutions begin, that term of the image has t^(m - e).
        """
        scale, multiplicity, logs = start
        lag, length = 3 if multiplicity > 1 and scale.stretch else self.q * multiplicity, self.q * self.order
        alike = (other for other in self.scales if (other.base, other.stretch) == (scale.base, scale.stretch))
        begin = Counter(whole_difference(scale.power * self.q, other.power * self.q) for other in alike)

        def series(f: Callable[[int, Series], Series]) -> list[BallPoly]:
            shifts = range(self.recurrence.order + 1)
            return [BallPoly(balls.taylor(partial(f, i), [Ball(0), Ball(1)], length + lag)) for i in shifts]

        terms, steps = series(lambda i, x: self.coefficient(i, x) * self.ratio(scale, i, x)), series(self._moved)
        logarithms = series(lambda i, x: (1 + x**self.q * i).log())
        # For x^j and the next powers of x, the factor of each shift, times each power of its logarithm.
        rows = [
            [
                [(a * b**j * c**n).truncate(length + lag) for a, b, c in zip(terms, steps, logarithms, strict=True)]
                for n in range(multiplicity)
            ]
            for j in range(self.q)
        ]
        # One more 1/k divides by 1 + i/k. It is quicker to multiply all the rest by that.
        factors = [BallPoly([1]) + BallPoly([i]).left_shift(self.q) for i in range(len(terms))]
        others = [prod(factors[:i] + factors[i + 1 :]) for i in range(len(terms))]
        found, defect, top = [BallPoly([])] * multiplicity, [BallPoly([])] * multiplicity, logs
        for j in range(length):
            images, e = [sum(row, BallPoly([])) for row in rows[0]], begin[j]
            for m in range(top + e, e - 1, -1) if j else [logs]:
                c = -defect[m - e][lag] / (images[e][lag] * comb(m, e)) if j else Ball(1)
                found[m] = found[m] + BallPoly([c]).left_shift(j)
                for n in range(m + 1):
                    defect[m - n] = defect[m - n] + images[n] * (c * comb(m, n))
            top += e if j else 0
            rest = length + lag - j - 1
            defect = [(p.right_shift(1) * others[0]).truncate(rest) for p in defect]
            moved = [[a * b for a, b in zip(row, others, strict=True)] for row in rows[0]]
            kept = ([[a * others[0] for a in row] for row in later] for later in rows[1:])
            rows = [[[a.truncate(rest) for a in row] for row in block] for block in (*kept, moved)]
        return found[: top + 1]

    def entry(self, i: int, j: int, t: Ball, x: Series) -> Series:
        """Solution j at k + i, over its scale at k."""
        values = (_horner(p.coeffs()[::-1], x * self._moved(i, x)) for p in reversed(self.solutions[j]))
        return self.ratio(self.scales[j], i, x) * _horner(values, t + (1 + x**self.q * i).log())

    def defect(self, j: int, t: Ball, x: Series) -> Series:
        return sum(self.coefficient(i, x) * self.entry(i, j, t, x) for i in range(self.recurrence.order + 1))

    def matrix(self, k: int) -> BallMatrix:
        """The Casoratian matrix of the solutions at k, each divided by its scale."""
        places, t, x = range(self.recurrence.order), Ball(k).log(), Ball(1 / RealBall(k).root(self.q))
        return BallMatrix([[at(partial(self.entry, i, j, t), x) for j in places] for i in places])
