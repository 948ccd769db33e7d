"""
The classical orthogonal polynomials, with Sage's order of arguments: the degree m, the parameters, the variable x.

Their relations are those of the NIST Digital Library of Mathematical Functions, 18.6 and 18.9. Their
oscillation is that of Darboux and Fejer (18.15).
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from ...arith import balls
from ...arith.balls import Ball
from ...limits import _check_size
from .._building import substitute
from .._function import Function
from .._leaves import symbol
from .._tree import ONE, ZERO, Formula, Leaf, Number
from ._elementary import HALF, absolute
from ._gamma import LONGEST_EXPANDED, factorial, is_natural_ball, rising

Relation = Callable[..., tuple[Formula, ...]]


def _unrolled(three_term: Relation, m: int, *others: Formula, before: Formula = ZERO) -> Formula:
    """The polynomial of degree m, from 1 at the degree 0 and ``before`` at the degree -1."""
    at: Formula = ONE
    for i in range(-1, m - 1):
        low, middle, high = three_term(Number(i), *others)
        before, at = at, -(low * before + middle * at) / high
    return at


def _polynomials(
    name: str,
    aliases: str,
    arity: int,
    three_term: Relation,
    of_degree: Callable[..., Formula] | None = None,
    *,
    slope: Callable[..., Formula],
    arb: Callable[..., Ball] | None = None,
    continued: bool = False,
    **facts: Any,
) -> Function:
    """
    ``of_degree`` gives the polynomial of an integer degree, without dividing by a parameter; by default the recurrence
    does. Unless it is ``continued``, there is none of negative degree. ``slope`` is the derivative in the variable.
    """
    polynomial = of_degree or partial(_unrolled, three_term)

    def value(degree: Formula, *arguments: Formula, longest: int | None = None) -> Formula | None:
        m = degree.as_integer()
        if m is None or (longest is not None and m > longest) or (m < 0 and not continued):
            return None
        _check_size(abs(m), "the degree of an orthogonal polynomial")
        others = {f"_{i}": x for i, x in enumerate(arguments) if not isinstance(x, Leaf)}
        leaves = (x if isinstance(x, Leaf) else symbol(f"_{i}") for i, x in enumerate(arguments))
        return substitute(polynomial(m, *leaves), others)

    def ball(m: Ball, *others: Ball) -> Ball:
        """Arb takes the variable first. At other degrees than 0, 1, 2, ... the exact value decides."""
        return arb(others[-1], m, *others[:-1]) if arb and is_natural_ball(m) else balls.UNKNOWN

    return Function(
        name,
        (arity,),
        tuple(aliases.split()),
        partial(value, longest=LONGEST_EXPANDED),
        value,
        ball=ball,
        pole=None if continued else lambda m, *others: m + 1,
        is_polynomial=True,
        three_term=three_term,
        derivative=lambda *xs: (*[None] * (arity - 1), slope(*xs)),
        **facts,
    )


def _gegenbauer_relation(m: Formula, a: Formula, x: Formula) -> tuple[Formula, ...]:
    return m + 2 * a, -2 * (m + a + 1) * x, m + 2


def _gegenbauer_slope(function: Function, a: Formula, m: Formula, *others: Formula) -> Formula:
    """The derivative of a function that is gegenbauer(m, a, x)."""
    x = others[-1]
    return ((m + 2 * a) * x * function(m, *others) - (m + 1) * function(m + 1, *others)) / (1 - x**2)


def _chebyshev_relation(m: Formula, x: Formula) -> tuple[Formula, ...]:
    return ONE, -2 * x, ONE


def _chebyshev_second(m: int, x: Formula) -> Formula:
    return _unrolled(_chebyshev_relation, m, x) if m >= 0 else -_chebyshev_second(-m - 2, x) if m < -1 else ZERO


def _laguerre_relation(m: Formula, a: Formula, x: Formula) -> tuple[Formula, ...]:
    return m + a + 1, x - 2 * m - a - 3, m + 2


def _jacobi(m: int, a: Formula, b: Formula, x: Formula) -> Formula:
    """The hypergeometric series in (x - 1)/2, by Horner's rule."""
    total: Formula = ONE
    factor: Formula = ONE
    for s in range(m, 0, -1):
        factor *= (a + s) / (m - s + 1)
        total = factor + total * (m + a + b + s) * (x - 1) / (2 * s)
    return total


def _jacobi_relation(m: Formula, a: Formula, b: Formula, x: Formula) -> tuple[Formula, ...]:
    s = 2 * m + a + b + 2
    return (
        2 * (m + a + 1) * (m + b + 1) * (s + 2),
        -(s + 1) * (s * (s + 2) * x + a**2 - b**2),
        2 * (m + 2) * (m + a + b + 2) * s,
    )


def _jacobi_contiguous(m: Formula, a: Formula, b: Formula, x: Formula) -> dict[int, tuple[Formula, ...]]:
    below, above = ((2 * m + a + b + 2) * (x + end) / 2 for end in (-1, 1))
    return {1: (-(m + a + 1) / below, (m + 1) / below), 2: ((m + b + 1) / above, (m + 1) / above)}


def _jacobi_slope(m: Formula, a: Formula, b: Formula, x: Formula) -> Formula:
    s = 2 * m + a + b + 2
    combined = (a - b + s * x) * jacobi_P(m, a, b, x) - 2 * (m + 1) * jacobi_P(m + 1, a, b, x)
    return (m + a + b + 1) * combined / (s * (1 - x**2))


def _multisets(m: Formula, a: Formula) -> Formula:
    return rising(a + 1, m) / factorial(m)


def _at_both_ends(at_one: Callable[..., Formula]) -> Callable[..., Formula | None]:
    """The values at 1 and -1, from that at 1: a change of the sign of x exchanges the parameters."""

    def endpoint(m: Formula, *others: Formula) -> Formula | None:
        *parameters, x = others
        return at_one(m, *parameters) if x == 1 else (-1) ** m * at_one(m, *parameters[::-1]) if x == -1 else None

    return endpoint


legendre_P: Function = _polynomials(
    "legendre_P",
    "LegendreP legendre",
    2,
    lambda m, x: _gegenbauer_relation(m, HALF, x),
    lambda m, x: _unrolled(_gegenbauer_relation, max(m, -m - 1), HALF, x),
    slope=lambda m, x: _gegenbauer_slope(legendre_P, HALF, m, x),
    arb=Ball.legendre_p,
    is_dominant=True,
    oscillation=lambda x: (1 - absolute(x), -HALF, ONE),
    continued=True,
    endpoint=_at_both_ends(lambda m: ONE),
)
chebyshev_T = _polynomials(
    "chebyshev_T",
    "ChebyshevT chebyshevt",
    2,
    _chebyshev_relation,
    lambda m, x: _unrolled(_chebyshev_relation, abs(m), x, before=x),
    slope=lambda m, x: m * chebyshev_U(m - 1, x),
    arb=Ball.chebyshev_t,
    continued=True,
    endpoint=_at_both_ends(lambda m: ONE),
)
chebyshev_U: Function = _polynomials(
    "chebyshev_U",
    "ChebyshevU chebyshevu",
    2,
    _chebyshev_relation,
    _chebyshev_second,
    slope=lambda m, x: _gegenbauer_slope(chebyshev_U, ONE, m, x),
    arb=Ball.chebyshev_u,
    continued=True,
    endpoint=_at_both_ends(lambda m: m + 1),
)
hermite: Function = _polynomials(
    "hermite",
    "HermiteH",
    2,
    lambda m, x: (2 * m + 2, -2 * x, ONE),
    slope=lambda m, x: 2 * x * hermite(m, x) - hermite(m + 1, x),
    arb=Ball.hermite_h,
    is_dominant=True,
)
laguerre: Function = _polynomials(
    "laguerre",
    "",
    2,
    lambda m, x: _laguerre_relation(m, ZERO, x),
    slope=lambda m, x: laguerre(m, x) - gen_laguerre(m, 1, x),
    arb=Ball.laguerre_l,
    endpoint=lambda m, x: None if x else ONE,
    is_dominant=True,
)
gen_laguerre: Function = _polynomials(
    "gen_laguerre",
    "assoc_laguerre",
    3,
    _laguerre_relation,
    slope=lambda m, a, x: gen_laguerre(m, a, x) - gen_laguerre(m, a + 1, x),
    arb=Ball.laguerre_l,
    contiguous=lambda m, a, x: {1: ((m + a + 1) / x, -(m + 1) / x)},
    endpoint=lambda m, a, x: None if x else _multisets(m, a),
    oscillation=lambda a, x: (x, (2 * a - 1) / 4, HALF),
)
gegenbauer: Function = _polynomials(
    "gegenbauer",
    "GegenbauerC",
    3,
    _gegenbauer_relation,
    slope=lambda m, a, x: _gegenbauer_slope(gegenbauer, a, m, a, x),
    arb=Ball.gegenbauer_c,
    contiguous=lambda m, a, x: {1: tuple(c / (2 * a * (1 - x**2)) for c in (m + 2 * a, -(m + 1) * x))},
    endpoint=_at_both_ends(lambda m, a: _multisets(m, 2 * a - 1)),
    oscillation=lambda a, x: (1 - absolute(x), a - 1, ONE),
)
jacobi_P: Function = _polynomials(
    "jacobi_P",
    "JacobiP jacobi",
    4,
    _jacobi_relation,
    _jacobi,
    slope=_jacobi_slope,
    arb=Ball.jacobi_p,
    contiguous=_jacobi_contiguous,
    endpoint=_at_both_ends(lambda m, a, b: _multisets(m, a)),
    oscillation=lambda a, b, x: (1 - absolute(x), -HALF, ONE),
)

Function("LaguerreL", (2, 3), value=lambda *xs: (laguerre if len(xs) == 2 else gen_laguerre)(*xs))
