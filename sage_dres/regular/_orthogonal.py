"""The classical orthogonal polynomials at the ends of their intervals, where they are hypergeometric in the degree."""

from collections.abc import Callable

from ..formulas import ONE, Call, Formula, Function
from ..formulas import functions as fn


def _jacobi(m: Formula, a: Formula) -> Formula:
    return fn.rising(a + 1, m) / fn.factorial(m)


_AT_ONE: dict[Function, Callable[..., Formula]] = {
    fn.legendre_P: lambda m: ONE,
    fn.chebyshev_T: lambda m: ONE,
    fn.chebyshev_U: lambda m: m + 1,
    fn.gegenbauer: lambda m, a: _jacobi(m, 2 * a - 1),
    fn.jacobi_P: lambda m, a, b: _jacobi(m, a),
}
ORTHOGONAL = (*_AT_ONE, fn.laguerre, fn.gen_laguerre, fn.hermite)


def at_an_end(f: Call) -> Formula | None:
    """The value for a degree that is a natural number, if this is such a call."""
    if f.function not in ORTHOGONAL:
        return None
    m, *others, x = f.parts
    if f.function in (fn.laguerre, fn.gen_laguerre):
        return None if x else _jacobi(m, *others) if others else ONE
    if f.function is fn.hermite or x not in (ONE, -ONE):
        return None
    return _AT_ONE[f.function](m, *others) if x == 1 else (-1) ** m * _AT_ONE[f.function](m, *others[::-1])
