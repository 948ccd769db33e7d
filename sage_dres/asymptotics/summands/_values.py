"""The values of a summand at consecutive places, as balls."""

from collections.abc import Iterator
from functools import cache, reduce
from itertools import accumulate
from operator import add as plus
from operator import mul, sub

from ...arith import balls
from ...arith.balls import Ball
from ...constants import Evaluator, ball
from ...errors import PoleError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Leaf,
    Mul,
    Number,
    Ranged,
    RootSum,
    Sum,
    as_power,
    fresh_name,
    is_call,
    multiply,
    rebuilt,
    shifted,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import is_sequence, is_sum
from ._rational import ball_polynomials, coefficients
from ._recurrent import sequence_values
from ._sections import first_regular, step
from ._spelling import spelled
from ._terms import terms

_GUARD_BITS, _LOST_BITS = 64, 24


def _common_slope(f: Formula, k: str) -> int:
    first, *others = {x.linear[0][k] if x.linear else 0 for x in f.walk() if isinstance(x, Leaf) and k in x.names}
    return int(first) if not others and first == int(first) else 0


def as_tail(f: Formula, k: str) -> Formula | None:
    """
    A function that is the tail of a series from k on, up to a factor, written so; ``None`` for any other formula.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import as_tail
        sage: as_tail(read("lerch_phi(1/2, 2, k)"), "k")
        sum((1/2)^j/j^2, j, k, oo)/(1/2)^k
    """
    if k not in f.names:
        return None
    x, j = symbol(k), fresh_name("j", f.names)
    if is_call(f, fn.lerch_phi, fn.hypergeometric) and (m := _common_slope(f, k)) > 1:
        tail = as_tail(substitute(f, {k: x / m}), k)
        return tail and substitute(tail, {k: x * m})
    if is_call(f, fn.lerch_phi) and all(k not in y.names for y in (*f.parts[:2], f.parts[2] - x)):
        z, s, a = f.parts
        term = z**x * a**-s
        return Sum(substitute(term, {k: symbol(j)}), j, x, fn.INFINITY) * z**-x
    if not is_call(f, fn.hypergeometric) or k in f.parts[2].names or ONE not in f.parts[0].parts:
        return None
    uppers, lowers = list(f.parts[0].parts), f.parts[1].parts
    uppers.remove(ONE)
    if any(k in (a - x).names for a in (*uppers, *lowers)):
        return None
    term = multiply(f.parts[2] ** x, *map(fn.gamma, uppers), *(1 / fn.gamma(b) for b in lowers))
    return Sum(substitute(term, {k: symbol(j)}), j, x, fn.INFINITY) / term


def nested_step(f: Formula, k: str) -> tuple[Formula, int]:
    """The difference of a sum up to k or from k on, and the k from which it is that."""
    if isinstance(f, Sum) and f.high == fn.INFINITY:
        f = Sum(-f.body, f.index, ZERO, f.low - 1)
    return step(f, k), first_regular(f, k)


class _Columns:
    """Formulas at all first <= k < stop at once, each by its recurrence if it has one. A value may not be finite."""

    def __init__(self, k: str, first: int, stop: int, evaluator: Evaluator) -> None:
        self._k, self._first, self._stop, self._evaluator = k, first, stop, evaluator
        self._points, self.of = list(map(Ball, range(first, stop))), cache(self._of)

    def _of(self, f: Formula) -> list[Ball]:
        k = self._k
        if k not in f.names:
            return [self._evaluator(f)] * len(self._points)
        if isinstance(f, Leaf):
            above, below = ball_polynomials(*coefficients(f, k))
            return [above(x) / below(x) for x in self._points]
        if isinstance(f, (Add, Mul)):
            operation = mul if isinstance(f, Mul) else plus
            return reduce(lambda a, b: list(map(operation, a, b)), map(self.of, f.parts))
        if (power := as_power(f))[1] != 1:
            return [x ** power[1] for x in self.of(power[0])]
        if (tail := as_tail(f, k)) is not None:
            return self.of(tail)
        try:
            if is_sequence(f):
                return sequence_values(f, k, self._first, self._stop)
            return self._nested(f) if is_sum(f) else self._hypergeometric(f)
        except (UndecidedError, PoleError):  # it has no recurrence that we can run
            return self._from_parts(f)

    def _between(self, first: int, stop: int) -> "_Columns":
        return _Columns(self._k, first, stop, self._evaluator)

    def _from_parts(self, f: Formula) -> list[Ball]:
        if isinstance(f, (Ranged, RootSum)):
            return [balls.UNKNOWN] * len(self._points)
        names = {x: f"_s{i}" for i, x in enumerate(f.parts) if self._k in x.names and not is_call(x, fn.row)}
        g = rebuilt(f, [symbol(names[x]) if x in names else x for x in f.parts])
        rows = zip(self._points, *map(self.of, names), strict=True)
        try:
            return [ball(g, dict(zip((self._k, *names.values()), row, strict=True))) for row in rows]
        except (UndecidedError, KeyError):  # the function takes exact arguments only
            return [balls.UNKNOWN] * len(self._points)

    def _hypergeometric(self, f: Formula) -> list[Ball]:
        k, stop = self._k, self._stop
        start = max(origin := first_regular(g := spelled(f, k), k), self._first)
        some = terms(shifted(g, k, origin), k) if start + 1 < stop else ()
        if len(some) != 1 or (term := some[0]).powers or term.nested:
            return self._from_parts(f)
        # The radius of a complex ball grows with each rotation, so the powers of such a base are kept apart.
        z, later = ball(term.base), self._between(start - origin, stop - origin)
        stepped = term if z.imag.is_zero() else term._replace(base=ONE)
        p, q = ball_polynomials(*coefficients(stepped.ratio(k), k))
        cores = accumulate(later._points[:-1], lambda w, x: w * p(x) / q(x), initial=stepped.core(start - origin))
        found = list(map(mul, cores, later.of(term.rational)))
        found = found if stepped is term else [w * z**j for j, w in enumerate(found, start - origin)]
        return self._between(self._first, start)._from_parts(f) + found

    def _nested(self, f: Formula) -> list[Ball]:
        """By its steps. A tail is added up backwards, so that nothing cancels."""
        k, stop = self._k, self._stop
        difference, origin = nested_step(f, k)
        if (start := max(origin, self._first)) >= stop:
            return self._from_parts(f)
        steps = values(difference, k, start, stop - 1, self._evaluator)
        if not isinstance(f, Sum):
            found = list(accumulate(steps, initial=ball(f, {k: Ball(start)})))
        elif f.high == fn.INFINITY:
            last = self._evaluator(substitute(f, {k: Number(stop - 1)}))
            found = list(accumulate(reversed(list(steps)), sub, initial=last))[::-1]
        else:
            initial = self._evaluator(value(f, {k: Number(origin)}))
            found = list(accumulate(steps, initial=sum(values(difference, k, origin, start, self._evaluator), initial)))
        return self._between(self._first, start)._from_parts(f) + found


def values(f: Formula, k: str, first: int, stop: int, evaluator: Evaluator = ball) -> Iterator[Ball]:
    """
    Balls for f at first <= k < stop. The ``evaluator`` is needed only for the series in f.

    Where a ball loses digits, as at a jump or a pole, more bits are tried, and then the exact value.
    """
    _check_size(stop // 4, "the number of terms to add", cheap=True)
    bits = balls.precision()

    def computed(low: int, high: int, precision: int) -> list[Ball]:
        with balls.working_precision(precision):
            return _Columns(k, low, high, evaluator).of(f) if low < high else []

    def is_accurate(x: Ball) -> bool:
        return x.is_finite() and x.rel_accuracy_bits() > bits - _LOST_BITS

    for j, found in enumerate(computed(first, stop, bits + _GUARD_BITS), first):
        if not is_accurate(found) and not (found.is_finite() and is_accurate(found := computed(j, j + 1, 4 * bits)[0])):
            exact = evaluator(value(f, {k: Number(j)}))
            found = found if found.is_finite() and exact.is_finite() and found.rad() < exact.rad() else exact
        yield found
