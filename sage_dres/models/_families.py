"""The named P-recursive functions, each as a family of vectors."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from ..algebra.precursive import Family, classical
from ..formulas import ONE, ZERO, Call, Formula, Function, Recurrent, frac_of
from ..formulas import functions as fn
from ._fibonacci import is_fibonacci

_CLASSICAL: dict[Function, Callable[[], Family]] = {
    fn.legendre_P: classical.legendre,
    fn.chebyshev_T: classical.chebyshev,
    fn.chebyshev_U: classical.chebyshev,
    fn.hermite: classical.hermite,
    fn.laguerre: classical.laguerre,
    fn.gen_laguerre: classical.laguerre,
    fn.gegenbauer: classical.gegenbauer,
    fn.jacobi_P: classical.jacobi,
}


class Member(NamedTuple):
    """A call as one ``place`` in the vector of a function at some arguments."""

    function: Function
    arguments: tuple[Formula, ...]
    place: int = 0


def is_sequence(f: Formula) -> bool:
    return is_fibonacci(f) or (isinstance(f, Call) and (f.function in _CLASSICAL or isinstance(f.function, Recurrent)))


def has_sequence(f: Formula, k: str) -> bool:
    return any(is_sequence(x) and k in x.names for x in f.walk())


def member_of(f: Formula) -> Member:
    assert isinstance(f, Call)
    if is_fibonacci(f):
        return Member(fn.fibonacci, f.parts, int(f.function is fn.lucas))
    if f.function is fn.laguerre:
        return Member(fn.gen_laguerre, (f.parts[0], ZERO, f.parts[1]))
    return Member(f.function, f.parts)


@cache
def family_of(function: Function) -> Family:
    if isinstance(function, Recurrent):
        names = (function.index, *function.parameters)
        return Family.from_recurrence([frac_of(c, names) for c in function.recurrence])
    if function is fn.fibonacci:
        half = frac_of(ONE, ("m",)) / 2
        return Family({0: [[half, half], [half * 5, half]]})
    return _CLASSICAL[function]()


def vector_of(function: Function, arguments: Sequence[Formula]) -> list[Formula]:
    m, *others = arguments
    if function is fn.fibonacci:
        return [fn.fibonacci(m), fn.lucas(m)]
    if isinstance(function, Recurrent):
        return [function(m + i, *others) for i in range(len(function.recurrence) - 1)]
    if function is fn.gen_laguerre and not others[0]:
        function, others = fn.laguerre, others[1:]
    return [function(m + i, *others) for i in range(2)]
