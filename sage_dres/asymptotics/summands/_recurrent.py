"""A P-recursive sequence: its recurrence, and its terms as balls."""

from functools import lru_cache
from typing import NamedTuple

from ...arith import RationalNumber, balls, rational
from ...arith.balls import Ball
from ...constants import Constants, ball
from ...errors import UndecidedError
from ...formulas import ONE, Formula, Number, add, frac_of, leaf_of, symbol, value
from ...limits import _check_size
from ...models import family_of, member_of
from ._rational import ball_polynomials, coefficients, integer_roots

_LATEST_END = 64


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


@lru_cache(maxsize=256)
def recurrence_of(f: Formula, k: str) -> Recurrence:
    (function, arguments, _), constants = member_of(f), Constants(k)
    if (arguments[0] - symbol(k)).as_integer() is None or any(k in a.names for a in arguments[1:]):
        raise UndecidedError(f"the growth of {f} is not known")
    if pair := function.lucas_pair:  # its family has V in place of a shift
        return Recurrence((ONE, ONE * pair.p), k, rational(0))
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
        while (missing := self._extend(stop)) > 0 and self._extra < 64 * stop:
            self._extra = max(2 * self._extra, min(self._extra + missing + 256, 16 * self._extra))
            self._values, self._window = [], []
        return self._values

    def _has_ended(self, n: int) -> bool:
        """No precision would show that its terms are 0 from there on."""
        return not any(value(self._f, {self._k: Number(n + i)}) for i in range(self._recurrence.order))

    def _extend(self, stop: int) -> int:
        """Run the recurrence, and return how many more bits its last terms need."""
        bits, window, last = balls.precision(), self._window, self._recurrence.last
        with balls.working_precision(bits + self._extra):
            sides = [ball_polynomials(*coefficients(c, self._k)) for c in last]
            window = window or [ball(value(self._f, {self._k: Number(self.first + i)})) for i in range(len(last))]
            new = []
            for n in range(self.first + len(self._values), stop):
                if n < _LATEST_END and all(a.contains(0) for a in window) and self._has_ended(n):
                    window = [Ball(0)] * len(last)
                new.append(window[0])
                window = [*window[1:], sum(a * p(n) / q(n) for a, (p, q) in zip(window, sides, strict=True))]
        self._window, self._values = window, self._values + [+a for a in new]
        return bits + 32 - max(a.rel_accuracy_bits() for a in window)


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
