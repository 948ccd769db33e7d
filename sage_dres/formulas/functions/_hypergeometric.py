"""
The hypergeometric function, and its classical cases. All have their principal values.

The expansions follow the NIST Digital Library of Mathematical Functions (DLMF), 6.12, 7.12, 10.2, 10.17 and 10.25.
"""

from collections.abc import Callable

from ...arith.balls import Ball, Series
from .._building import add, multiply
from .._function import Function
from .._leaves import is_integral
from .._tree import ONE, ZERO, Formula, Number
from ._elementary import HALF, PI, E, I, is_never_negative, is_nonpositive_integer, odd, sin, sinh
from ._gamma import gamma

_LONGEST_ROW = 64


def _hypergeometric(uppers: Formula, lowers: Formula, z: Formula) -> Formula | None:
    """It has a pole if a lower parameter reaches 0 before an upper one can."""
    poles = [b.as_integer() or 0 for b in lowers.parts if is_nonpositive_integer(b)]
    if poles and not any(
        a.names or (is_nonpositive_integer(a) and (a.as_integer() or 0) >= max(poles)) for a in uppers.parts
    ):
        raise ZeroDivisionError("a lower parameter of hypergeometric is at a pole")
    return None if z else ONE


def _hypergeometric_cuts(uppers: Formula, lowers: Formula, z: Formula) -> tuple[Formula, ...]:
    is_entire = len(uppers.parts) <= len(lowers.parts) or any(map(is_nonpositive_integer, uppers.parts))
    return () if is_entire or z == 1 else (1 - z,)


def _hypergeometric_slope(uppers: Formula, lowers: Formula, z: Formula) -> Formula:
    if not (above := multiply(*uppers.parts)):
        return ZERO
    raised = (row(*(x + 1 for x in side.parts)) for side in (uppers, lowers))
    return above / multiply(*lowers.parts) * hypergeometric(*raised, z)


# hypergeometric(row(a, b), row(c), z) is the sum of (a)_k (b)_k z^k/((c)_k k!).
row = Function("row", tuple(range(_LONGEST_ROW)), derivative=lambda *xs: (None,) * len(xs))
hypergeometric: Function = Function(
    "hypergeometric",
    (3,),
    ("hyper", "HypergeometricPFQ"),
    _hypergeometric,
    cuts=_hypergeometric_cuts,
    derivative=lambda *xs: (None, None, _hypergeometric_slope(*xs)),
    rows=2,
)


def _divergent(a: Formula, b: Formula, z: Formula) -> Formula:
    """The series 2F0(a, b; ; z)."""
    return hypergeometric(row(a, b), row(), z)


erf = odd(
    "erf",
    "Erf",
    ball=Ball.erf,
    derivative=lambda x: (2 * E ** -(x**2) / PI**HALF,),
    taylor=Series.erf,
    is_sigmoid=True,
    growth=lambda x: 1 - E ** -(x**2) / (x * PI**HALF) * _divergent(HALF, ONE, -(x**-2)),
)
erfi = odd("erfi", "Erfi", ball=Ball.erfi, derivative=lambda x: (2 * E ** (x**2) / PI**HALF,), taylor=Series.erfi)
Ei = Function(
    "Ei",
    aliases=("ExpIntegralEi",),
    ball=Ball.ei,
    divisors=lambda x: (x,),
    cuts=lambda x: (x,),
    keeps_reals=True,
    derivative=lambda x: (E**x / x,),
)
sin_integral = odd(
    "sin_integral",
    "SinIntegral",
    "Si",
    ball=Ball.si,
    derivative=lambda x: (sin(x) / x,),
    taylor=Series.si,
    growth=lambda x: PI / 2 - add(*(E ** (-u * x) / (2 * x) * _divergent(ONE, ONE, u / x) for u in (I, -I))),
)
sinh_integral = odd(
    "sinh_integral", "SinhIntegral", "Shi", ball=Ball.shi, derivative=lambda x: (sinh(x) / x,), taylor=Series.shi
)


def _bessel(name: str, aliases: tuple[str, ...], sign: int, ball: Callable[[Ball, Ball], Ball]) -> Function:
    """J for the sign -1, and I for 1: (x/2)^order/order! times 0F1(; order + 1; sign x^2/4)."""

    def at_zero(order: Formula, x: Formula) -> Formula | None:
        is_finite = isinstance(order, Number) and (order.value >= 0 or order.value.q == 1)
        return Number(int(not order)) if not x and is_finite else None

    def divisors(order: Formula, x: Formula) -> tuple[Formula, ...]:
        return (x,) if order.linear and not is_integral(order) and not is_never_negative(order) else ()

    def power_series(order: Formula, x: Formula) -> Formula:
        if is_nonpositive_integer(order + 1):
            return power_series(-order, sign * x)
        return (x / 2) ** order / gamma(order + 1) * hypergeometric(row(), row(order + 1), sign * x**2 / 4)

    def growth(order: Formula, x: Formula) -> Formula:
        """Hankel's expansion of J, and I(x) = i^-order J(i x)."""
        y, phase = (x, ONE) if sign < 0 else (I * x, (-1) ** (-order / 2 - ONE / 4))
        waves = (
            E ** (u * y - u * PI * (2 * order + 1) / 4) * _divergent(HALF + order, HALF - order, 1 / (2 * u * y))
            for u in (I, -I)
        )
        return add(*(phase * wave / (2 * PI * x) ** HALF for wave in waves))

    record: Function = Function(
        name,
        (2,),
        aliases,
        at_zero,
        ball=lambda order, x: ball(x, order),
        divisors=divisors,
        cuts=lambda order, x: (x,) if order.as_integer() is None else (),
        order=0,
        derivative=lambda order, x: (None, (record(order - 1, x) + sign * record(order + 1, x)) / 2),
        power_series=power_series,
        growth=growth,
    )
    return record


bessel_J = _bessel("bessel_J", ("besselj", "BesselJ"), -1, Ball.bessel_j)
bessel_I = _bessel("bessel_I", ("besseli", "BesselI"), 1, Ball.bessel_i)

# Of the parameter m = k^2.
elliptic_kc: Function = Function(
    "elliptic_kc",
    aliases=("elliptic_k", "EllipticK"),
    value={ZERO: PI / 2}.get,
    ball=Ball.elliptic_k,
    divisors=lambda m: (1 - m,),
    cuts=lambda m: (1 - m,),
    derivative=lambda m: ((elliptic_ec(m) / (1 - m) - elliptic_kc(m)) / (2 * m),),
)
elliptic_ec: Function = Function(
    "elliptic_ec",
    aliases=("elliptic_e", "EllipticE"),
    value={ZERO: PI / 2, ONE: ONE}.get,
    ball=Ball.elliptic_e,
    cuts=lambda m: (1 - m,),
    derivative=lambda m: ((elliptic_ec(m) - elliptic_kc(m)) / (2 * m),),
)
