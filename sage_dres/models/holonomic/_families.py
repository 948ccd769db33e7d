"""The named P-recursive functions, each as a family of vectors."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from ...algebra.precursive import Family
from ...arith import Frac
from ...formulas import ONE, ZERO, Call, Formula, Function, Recurrent, frac_of, symbol
from ...formulas import functions as fn


class Member(NamedTuple):
    """A call as one ``place`` in the vector of a function at some arguments."""

    function: Function
    arguments: tuple[Formula, ...]
    place: int = 0


def is_sequence(f: Formula) -> bool:
    return isinstance(f, Call) and (f.function.three_term is not None or isinstance(f.function, Recurrent))


def has_sequence(f: Formula, k: str) -> bool:
    return any(is_sequence(x) and k in x.names for x in f.walk())


def member_of(f: Formula) -> Member:
    assert isinstance(f, Call)
    if pair := f.function.lucas_pair:
        return Member(pair.U, f.parts, int(f.function is pair.V))
    if f.function is fn.laguerre:
        return Member(fn.gen_laguerre, (f.parts[0], ZERO, f.parts[1]))
    return Member(f.function, f.parts)


@cache
def family_of(function: Function) -> Family:
    """The vector holds consecutive terms; for Lucas sequences it is (U, V)."""
    if isinstance(function, Recurrent):
        names = (function.recurrence.n, *function.parameters)
        return Family.from_recurrence([frac_of(c, names) for c in function.recurrence.operator])
    assert function.three_term
    names = tuple(f"x{i}" for i in range(function.arities[0]))
    arguments = [*map(symbol, names)]

    def fractions(leaves: Sequence[Formula]) -> list[Frac]:
        return [frac_of(c, names) for c in leaves]  # type: ignore[arg-type]

    if pair := function.lucas_pair:
        rows = (pair.p, 1), (pair.discriminant, pair.p)
        return Family({0: [fractions([ONE * c / 2 for c in row]) for row in rows]})
    others = {place: fractions(weights) for place, weights in function.contiguous(*arguments).items()}
    return Family.from_recurrence(fractions(function.three_term(*arguments)), others)


def vector_of(function: Function, arguments: Sequence[Formula]) -> list[Formula]:
    m, *others = arguments
    if pair := function.lucas_pair:
        return [pair.U(m), pair.V(m)]
    if isinstance(function, Recurrent):
        return [function(m + i, *others) for i in range(function.recurrence.order)]
    if function is fn.gen_laguerre and not others[0]:
        function, others = fn.laguerre, others[1:]
    return [function(m + i, *others) for i in range(2)]
