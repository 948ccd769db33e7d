"""A P-recursive sequence: its recurrence, and its terms as balls."""

from functools import lru_cache

from ...arith import RationalNumber, balls, rational
from ...arith.balls import Ball
from ...constants import Constants, ball
from ...errors import UndecidedError
from ...formulas import ONE, Formula, LinearRecurrence, Number, denominator, frac_of, leaf_of, symbol, value
from ...limits import _check_size
from ...models import family_of, member_of
from ._rational import ball_polynomials, coefficients, integer_roots

_LATEST_END = 64


@lru_cache(maxsize=256)
def recurrence_of(f: Formula, k: str) -> LinearRecurrence:
    """The monic recurrence of a named sequence at k plus an integer. From its start on, it has no pole."""
    (function, arguments, _), constants = member_of(f), Constants(k)
    if (offset := (arguments[0] - symbol(k)).as_integer()) is None or any(k in a.names for a in arguments[1:]):
        raise UndecidedError(f"the growth of {f} is not known")
    if pair := function.lucas_pair:  # its family has the second sequence of the pair in place of a shift
        return LinearRecurrence.of([-ONE, Number(-pair.p), ONE], k)
    leaves = [constants.hide(a) for a in arguments]
    variables = tuple(sorted(frozenset().union(*(a.names for a in leaves))))
    here = [frac_of(a, variables) for a in leaves]
    row = [leaf_of(variables, -c) for c in family_of(function).matrix(here, [here[0] + 1, *here[1:]])[-1]]
    poles = (n + 1 for c in row for n in integer_roots(denominator(c), k))
    start = max([0, getattr(function, "start", 0) - offset, *poles])
    return LinearRecurrence.of([*map(constants.show, row), ONE], k, start=start)


def factorial_growth(recurrence: LinearRecurrence) -> RationalNumber:
    """The g for which its largest solutions grow like k!^g: the steepest slope of its Newton polygon."""
    sides = enumerate(coefficients(c, recurrence.n) for c in list(recurrence.operator)[:-1])
    return max(rational(len(above) - len(below), recurrence.order - i) for i, (above, below) in sides if above)


class _Table:
    """The terms of a sequence from ``first`` on. A recurrence widens balls, so it runs with more bits."""

    def __init__(self, f: Formula, k: str) -> None:
        self._f, self._k, self._recurrence, self._extra = f, k, recurrence_of(f, k), 256
        self.first, self._values, self._window = self._recurrence.start, list[Ball](), list[Ball]()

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
        bits, window, last = balls.precision(), self._window, [-c for c in self._recurrence.operator][:-1]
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


@lru_cache(maxsize=16)
def _table(f: Formula, k: str, precision: int) -> _Table:
    return _Table(f, k)


def sequence_values(f: Formula, k: str, first: int, stop: int) -> list[Ball]:
    """Those of a sequence at first <= k < stop."""
    table = _table(f, k, balls.precision())
    early = [ball(value(f, {k: Number(n)})) for n in range(first, min(stop, table.first))]
    return early + table.until(stop)[max(first - table.first, 0) : max(stop - table.first, 0)]
