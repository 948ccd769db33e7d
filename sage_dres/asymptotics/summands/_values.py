"""The values of a summand at consecutive places, as balls."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from operator import sub

from ...arith import balls
from ...arith.balls import Ball
from ...constants import ball
from ...errors import PoleError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Leaf,
    Number,
    Ranged,
    Sum,
    fresh_name,
    is_call,
    multiply,
    replaced,
    special,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import is_sequence
from ._recurrent import sequence_values
from ._sections import first_regular, step

_GUARD_BITS = 64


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
    if is_call(f, special.lerch_phi, special.hypergeometric) and (m := _common_slope(f, k)) > 1:
        tail = as_tail(substitute(f, {k: x / m}), k)
        return tail and substitute(tail, {k: x * m})
    if is_call(f, special.lerch_phi) and all(k not in y.names for y in (*f.parts[:2], f.parts[2] - x)):
        z, s, a = f.parts
        term = z**x * a**-s
        return Sum(substitute(term, {k: symbol(j)}), j, x, fn.INFINITY) * z**-x
    if not is_call(f, special.hypergeometric) or k in f.parts[2].names or ONE not in f.parts[0].parts:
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


def _nested_value(f: Sum, k: str, j: int) -> Ball:
    """A function may be finite where its form as a tail is not."""
    with suppress(PoleError):
        return ball(substitute(f, {k: Number(j)}) if f.high == fn.INFINITY else value(f, {k: Number(j)}))
    return balls.UNKNOWN


def _nested_values(f: Sum, k: str, first: int, stop: int) -> list[Ball]:
    """By its steps. A tail is added up backwards, so that nothing cancels."""
    difference, origin = nested_step(f, k)
    start = min(max(origin, first), stop - 1)
    early = [_nested_value(f, k, j) for j in range(first, start)]
    steps = list(values(difference, k, start, stop - 1))
    if f.high == fn.INFINITY:
        return early + list(accumulate(reversed(steps), sub, initial=_nested_value(f, k, stop - 1)))[::-1]
    origin = min(start, origin)
    return early + list(
        accumulate(steps, initial=sum(values(difference, k, origin, start), ball(value(f, {k: Number(origin)}))))
    )


def values(f: Formula, k: str, first: int, stop: int) -> Iterator[Ball]:
    """Balls for k are quick. Where they lose digits, as at a jump or a pole, the exact value is tried."""
    _check_size(stop // 4, "the number of terms to add", cheap=True)
    if first >= stop:
        return
    bits, tables = balls.precision(), dict[str, list[Ball]]()

    def named(x: Formula) -> Formula | None:
        if (tail := as_tail(x, k)) is not None:
            return replaced(tail, named)
        with suppress(UndecidedError):
            if k in x.names and (is_sequence(x) or isinstance(x, Sum)):
                column = _nested_values(x, k, first, stop) if isinstance(x, Sum) else sequence_values(x, k, first, stop)
                tables[name := f"_s{len(tables)}"] = column
                return symbol(name)
        return x if isinstance(x, Ranged) else None

    with balls.working_precision(bits + _GUARD_BITS):
        g = replaced(f, named)
    for j in range(first, stop):
        found = balls.UNKNOWN
        point = {k: Ball(j)} | {name: column[j - first] for name, column in tables.items()}
        for scale in (1, 4):
            with suppress(UndecidedError, KeyError), balls.working_precision(bits * scale):
                if (found := ball(g, point)).is_finite() and found.rel_accuracy_bits() > bits - 24:
                    break
        else:
            exact = ball(value(f, {k: Number(j)}))
            found = found if found.is_finite() and exact.is_finite() and found.rad() < exact.rad() else exact
        yield found
