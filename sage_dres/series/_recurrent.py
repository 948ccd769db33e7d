"""
A P-recursive sequence: its recurrence at infinity, its terms as balls, and an upper bound on them.

Scaled by powers of k, the matrix of its recurrence stays near a constant one. In the eigenvectors of that, its norm is
little more than the largest eigenvalue.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial, reduce
from typing import NamedTuple

from ..arith import RationalNumber, balls, rational
from ..arith.balls import Ball, BallMatrix, BallPoly, RealBall
from ..constants import Constants, ball, is_real, is_zero, root, sign, tidy
from ..errors import UndecidedError
from ..formulas import (
    ONE,
    ZERO,
    Call,
    Formula,
    Leaf,
    Number,
    add,
    factorization,
    formula_of,
    frac_of,
    leaf_of,
    roots_of,
    symbol,
    value,
)
from ..formulas import functions as fn
from ..limits import _check_size
from ..models import family_of, member_of
from ._expansions import binomial_series, quotient, times
from ._sizes import ANY_UNIT, NONE, REAL_UNIT, Bound, Size
from ._terms import coefficients, integer_roots

_LATEST_END = 64


def _norm(matrix: BallMatrix) -> RealBall:
    return reduce(RealBall.max, (sum(map(abs, row), RealBall(0)) for row in matrix.tolist()))


def _norms(matrix: BallMatrix, vector: list[Ball]) -> Iterator[tuple[RealBall, RealBall]]:
    """The norm of the matrix and of the vector, in some bases. A nudge parts eigenvalues that are too close."""
    width = sum(c.rad() for c in matrix.entries())
    for nudge in (0, 2, -2):
        near = matrix.mid()
        near[near.nrows() - 1, 0] += width * nudge
        basis = near.eig(right=True, algorithm="approx")[1].mid()
        with suppress(ZeroDivisionError):
            inverse = basis.inv()
            size = _norm(basis) * _norm(inverse * BallMatrix([[c] for c in vector]))
            yield _norm(inverse * matrix * basis).abs_upper(), size.abs_upper()


class Recurrence(NamedTuple):
    """a(k + r) = sum ``last[i]`` a(k + i). These are of the size of k^(g (r - i)) for no g below ``growth``."""

    last: tuple[Formula, ...]
    k: str
    growth: RationalNumber

    @property
    def order(self) -> int:
        return len(self.last)

    def at_infinity(self, i: int) -> tuple[list[Formula], list[Formula], RationalNumber]:
        """
        The scaled coefficient of a(k + i) on the left is a power of 1/k times a quotient of polynomials in 1/k.

        Their coefficients, highest first, and that exponent.
        """
        above, below = coefficients(-self.last[i] if i < self.order else ONE, self.k)
        return above, below, self.growth * (self.order - i) - len(above) + len(below) if above else rational(0)

    def scaled(self, j: int) -> list[Formula]:
        """The coefficients of k^(-j/2) in these, if the sequence is divided by k!^g."""
        found: list[Formula] = []
        for i, (above, below, gap) in enumerate(map(self.at_infinity, range(self.order + 1))):
            if (depth := rational(j, 2) - gap).q != 1 or depth < 0:
                found.append(ZERO)
                continue
            n = int(depth)
            factors = (binomial_series(Number(m), Number(self.growth), n + 1) for m in range(1, i + 1))
            series = reduce(partial(times, depth=n + 1), factors, quotient(above[::-1], below[::-1], n + 1))
            found.append(series.get((n, 0), ZERO))
        return found

    def roots(self) -> list[Formula]:
        """The distinct characteristic roots."""
        return list(dict.fromkeys(exact_roots(self.scaled(0))))


def exact_roots(polynomial: list[Formula]) -> list[Formula]:
    """Each as often as it is one. The coefficients are lowest first."""
    cs = [tidy(c / polynomial[-1]) for c in polynomial[:-1]]
    if len(cs) == 1:
        return [tidy(-cs[0])]
    if len(cs) == 2:
        half, square = -cs[1] / 2, tidy(cs[1] ** 2 / 4 - cs[0])
        is_negative = not square.names and is_real(square) and sign(square) == -1
        gap = ZERO if is_zero(square) else fn.I * root(tidy(-square), 2) if is_negative else root(square, 2)
        return [tidy(half + gap * side) for side in (1, -1)]
    x = symbol("_z")
    if not isinstance(p := x ** len(cs) + add(*(c * x**i for i, c in enumerate(cs))), Leaf):
        raise UndecidedError("the characteristic roots of its recurrence are not known")
    found: list[Formula] = []
    for factor, e in (pair for pair in factorization(p)[1] if "_z" in pair[0].names):
        if len(lower := coefficients(factor, "_z")[0]) > 3 and factor.names != {"_z"}:
            raise UndecidedError("the characteristic roots of its recurrence are not known")
        found += (exact_roots(lower) if len(lower) <= 3 else list(map(formula_of, roots_of(factor)))) * e
    return found


@lru_cache(maxsize=256)
def recurrence_of(f: Formula, k: str) -> Recurrence:
    (function, arguments, _), constants = member_of(f), Constants(k)
    if (arguments[0] - symbol(k)).as_integer() is None or any(k in a.names for a in arguments[1:]):
        raise UndecidedError(f"the growth of {f} is not known")
    if function is fn.fibonacci:  # its family has the Lucas numbers in place of a shift
        return Recurrence((ONE, ONE), k, rational(0))
    leaves = [constants.hide(a) for a in arguments]
    variables = tuple(sorted(frozenset().union(*(a.names for a in leaves))))
    here = [frac_of(a, variables) for a in leaves]
    row = family_of(function).matrix(here, [here[0] + 1, *here[1:]])[-1]
    last = tuple(constants.show(leaf_of(variables, c)) for c in row)
    sides = (coefficients(c, k) for c in last)
    return Recurrence(last, k, max(rational(len(a) - len(b), len(last) - i) for i, (a, b) in enumerate(sides) if a))


class _Table:
    """The terms of a sequence from ``first`` on. A recurrence widens balls, so it runs with more bits."""

    def __init__(self, f: Formula, k: str) -> None:
        self._f, self._k, self._recurrence, self._extra = f, k, recurrence_of(f, k), 256
        poles = (n + 1 for c in self._recurrence.last for n in integer_roots(add(*_polynomial(c, k)), k))
        function, arguments, _ = member_of(f)
        lowest = getattr(function, "start", 0) - ((arguments[0] - symbol(k)).as_integer() or 0)
        self.first, self._values, self._window = max([0, lowest, *poles]), list[Ball](), list[Ball]()

    def until(self, stop: int) -> list[Ball]:
        _check_size(stop, "the number of terms of a recurrence", cheap=True)
        while not self._extended(stop) and self._extra < 64 * stop:
            self._extra, self._values, self._window = 4 * self._extra, [], []
        return self._values

    def _has_ended(self, n: int) -> bool:
        """No precision would show that its terms are 0 from there on."""
        return not any(value(self._f, {self._k: Number(n + i)}) for i in range(self._recurrence.order))

    def _extended(self, stop: int) -> bool:
        bits, window, last = balls.precision(), self._window, self._recurrence.last
        with balls.working_precision(bits + self._extra):
            sides = [[BallPoly(list(map(ball, side))) for side in coefficients(c, self._k)] for c in last]
            window = window or [ball(value(self._f, {self._k: Number(self.first + i)})) for i in range(len(last))]
            new = []
            for n in range(self.first + len(self._values), stop):
                if n < _LATEST_END and all(a.contains(0) for a in window) and self._has_ended(n):
                    window = [Ball(0)] * len(last)
                new.append(window[0])
                window = [*window[1:], sum(a * p(n) / q(n) for a, (p, q) in zip(window, sides, strict=True))]
        self._window, self._values = window, self._values + [+a for a in new]
        return max(a.rel_accuracy_bits() for a in window) > bits + 32


def _polynomial(c: Formula, k: str) -> list[Formula]:
    return [x * symbol(k) ** i for i, x in enumerate(coefficients(c, k)[1])]


@lru_cache(maxsize=16)
def _table(f: Formula, k: str, precision: int) -> _Table:
    return _Table(f, k)


def sequence_values(f: Formula, k: str, first: int, stop: int) -> list[Ball]:
    """Those of a sequence at first <= k < stop."""
    table = _table(f, k, balls.precision())
    early = [ball(value(f, {k: Number(n)})) for n in range(first, min(stop, table.first))]
    return early + table.until(stop)[max(first - table.first, 0) : max(stop - table.first, 0)]


def recurrent_size(f: Call, k: str, start: int, values: Callable[[Formula], Ball]) -> Size | None:
    """``values`` gives a ball for the values of a formula at all k from ``start`` on."""
    x, (last, _, growth) = symbol(k), recurrence_of(f, k)
    order = len(last)
    lag = values((x / (x + 1)) ** Number(growth))
    entries = [[lag**i * int(j == i + 1) for j in range(order)] for i in range(order - 1)]
    entries.append([values(c * x ** Number(growth * (i - order))) * lag ** (order - 1) for i, c in enumerate(last)])
    vector = [a / Ball(start) ** Ball(growth * i) for i, a in enumerate(sequence_values(f, k, start, start + order))]
    if not all(c.is_finite() for row in entries for c in row):
        return None
    if not (norms := list(_norms(BallMatrix(entries), vector))):
        return None
    ratio, size = min(norms)
    rate = ratio.log() + RealBall(growth) * RealBall(start - int(growth < 0)).log()
    stays_real = all(c.imag.is_zero() for c in (*vector, *entries[-1]))
    upper = Bound(size.log(), geometric=rate, factorial=RealBall(growth))
    return Size(NONE, upper, REAL_UNIT if stays_real else ANY_UNIT)
