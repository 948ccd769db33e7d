"""The values of a summand at consecutive places, as balls."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate

from ..arith import balls
from ..arith.balls import Ball
from ..errors import UndecidedError
from ..formulas import Formula, Number, Ranged, Sum, replaced, symbol, value
from ..formulas import functions as fn
from ..limits import _check_size
from ..models import is_sequence
from ._balls import ball
from ._recurrent import sequence_values
from ._terms import first_regular, step

_GUARD_BITS = 64


def nested_values(f: Sum, k: str, first: int, stop: int) -> list[Ball]:
    """Those of a sum up to k, by its steps."""
    start = max(first_regular(f, k), 0)
    early = [ball(value(f, {k: Number(j)})) for j in range(min(first, start), start + 1)]
    found = [*early[:-1], *accumulate(values(step(f, k), k, start, stop - 1), initial=early[-1])]
    return found[first - min(first, start) :][: stop - first]


def values(f: Formula, k: str, first: int, stop: int) -> Iterator[Ball]:
    """Balls for k are quick. Where they lose digits, as at a jump or a pole, the exact value is used."""
    _check_size(stop // 4, "the number of terms to add", cheap=True)
    bits, tables = balls.precision(), dict[str, list[Ball]]()

    def named(x: Formula) -> Formula | None:
        with suppress(UndecidedError):
            if k in x.names and (is_sequence(x) or (isinstance(x, Sum) and x.high != fn.INFINITY)):
                column = nested_values(x, k, first, stop) if isinstance(x, Sum) else sequence_values(x, k, first, stop)
                tables[name := f"_s{len(tables)}"] = column
                return symbol(name)
        return x if isinstance(x, Ranged) else None

    with balls.working_precision(bits + _GUARD_BITS):
        g = replaced(f, named)
    for j in range(first, stop):
        point = {k: Ball(j)} | {name: column[j - first] for name, column in tables.items()}
        for scale in (1, 4):
            with suppress(UndecidedError, KeyError), balls.working_precision(bits * scale):
                if (found := ball(g, point)).is_finite() and found.rel_accuracy_bits() > bits - 24:
                    break
        else:
            found = ball(value(f, {k: Number(j)}))
        yield found
