"""Sums of inverse powers: harmonic numbers, zeta functions and polylogarithms. All have their principal values."""

import operator
from math import comb

from ...arith import bernoulli, floating_double_zeta, floating_lerch_phi, fold_balanced, integer_factorial, rational
from ...arith.balls import Ball, RealBall, Series
from ...limits import _check_size, expansion_limit
from .._building import add
from .._function import Function
from .._leaves import number_power
from .._tree import ONE, ZERO, Formula, Number
from ._elementary import CATALAN, HALF, PI, I, log, real_below_one
from ._gamma import LONGEST_EXPANDED, polygamma_ball, psi

_LONGEST_ADDED = 100


def _harmonic(x: Formula, order: Formula = ONE) -> Formula | None:
    count, r = x.as_integer(), order.as_integer()
    if count is None or count < 0 or (r is None and count > LONGEST_EXPANDED):
        return None
    _check_size(count, "the number of terms to evaluate", cheap=True)
    if r is not None:
        return Number(fold_balanced(operator.add, [number_power(rational(j), -r) for j in range(1, count + 1)], 0))
    return add(*(Number(j) ** -order for j in range(1, count + 1)))


def _short_harmonic(x: Formula, *order: Formula) -> Formula | None:
    if order == (ONE,):
        return harmonic(x)
    return _harmonic(x, *order) if (x.as_integer() or 0) <= min(_LONGEST_ADDED, expansion_limit()) else None


def _harmonic_ball(x: Ball, order: Ball | int = 1) -> Ball:
    if order == 1:
        return polygamma_ball(0, x + 1) + RealBall.const_euler()
    return order.zeta() - order.zeta(x + 1)  # type: ignore[union-attr]


def bernoulli_polynomial(degree: int, x: Formula) -> Formula:
    return add(*(x ** (degree - j) * (bernoulli(j) * comb(degree, j)) for j in range(degree + 1)))


def _zeta(s: Formula) -> Formula | None:
    m = s.as_integer()
    if m is None or (m > 0 and m % 2):
        return None
    _check_size(abs(m), "the argument of zeta", cheap=True)
    if m <= 0:
        return Number((-1) ** -m * bernoulli(1 - m) / (1 - m))
    return PI**m * (abs(bernoulli(m)) * 2 ** (m - 1) / integer_factorial(m))


def _hurwitz(s: Formula, a: Formula) -> Formula | None:
    return zeta(s) if a == 1 else (2**s - 1) * zeta(s) if a == HALF else None


def _hurwitz_slope(s: Formula, a: Formula) -> Formula:
    """The derivative of hurwitz_zeta(s, a) in a."""
    return -s * hurwitz_zeta(s + 1, a) if s else -ONE


def _power_cut(base: Formula, exponent: Formula = ONE) -> tuple[Formula, ...]:
    """The cut of a sum of powers of base, base + 1, ..."""
    return (base,) if exponent.as_integer() is None else ()


def _polylog(s: Formula, z: Formula) -> Formula | None:
    order = s.as_integer()
    if not z:
        return ZERO
    if order == 1:
        return -log(1 - z)
    if order is not None and order > 1 and z in (1, -1):
        return zeta(s) * (1 if z == 1 else 2 ** (1 - s) - 1)
    if order == 2 and z in (I, -I):
        return z * CATALAN - PI**2 / 48
    if z == HALF and order == 2:
        return PI**2 / 12 - log(2) ** 2 / 2
    if z == HALF and order == 3:
        return zeta(3) * 7 / 8 - PI**2 * log(2) / 12 + log(2) ** 3 / 6
    return None


def _lerch(z: Formula, s: Formula, a: Formula) -> Formula | None:
    if not z:
        return a**-s
    return 4 * CATALAN if (z, s, a) == (-1, 2, HALF) else None


def _lerch_ball(z: Ball, s: Ball, a: Ball) -> Ball:
    """For s = 1 Arb uses Gauss's function, and has to be told which differences of its parameters are integers."""
    result = z.hypgeom_2f1(1, a, a + 1, bc=True, abc=True) / a if s == 1 else z.lerch_phi(s, a)
    return real_below_one(result, z, s, a) if a.real > 0 else result


def _lerch_divisors(z: Formula, s: Formula, *a: Formula) -> tuple[Formula, ...]:
    return (z - 1,) if isinstance(s, Number) and s.value <= 1 else (s - 1,) if z == 1 else ()


harmonic = Function(
    "harmonic_number",
    (1, 2),
    ("harmonic", "HarmonicNumber"),
    _short_harmonic,
    _harmonic,
    ball=_harmonic_ball,
    pole=lambda x, *order: x + 1,
    cuts=lambda x, *order: _power_cut(x + 1, *order),
    step=lambda x, order=ONE: (0, (x + 1) ** -order),
    derivative=lambda x, *order: (-_hurwitz_slope(order[0], x + 1), None) if order else (psi(1, x + 1),),
    latex=("H_{{{0}}}", "H_{{{0}}}^{{({1})}}"),
)
zeta = Function(
    "zeta",
    aliases=("Zeta",),
    value=_zeta,
    ball=Ball.zeta,
    divisors=lambda s: (s - 1,),
    derivative=lambda s: (None,),
    taylor=Series.zeta,
    latex=(r"\zeta\left({0}\right)",),
)
hurwitz_zeta: Function = Function(
    "hurwitz_zeta",
    (2,),
    ("HurwitzZeta",),
    _hurwitz,
    ball=Ball.zeta,
    pole=lambda s, a: a,
    divisors=lambda s, a: (s - 1,),
    cuts=lambda s, a: _power_cut(a, s),
    derivative=lambda s, a: (None, _hurwitz_slope(s, a)),
    sympy="zeta",
)
polylog: Function = Function(
    "polylog",
    (2,),
    ("PolyLog",),
    _polylog,
    ball=lambda s, z: real_below_one(z.polylog(s), z, s),
    divisors=lambda s, z: _lerch_divisors(z, s),
    cuts=lambda s, z: (1 - z,),
    derivative=lambda s, z: (None, polylog(s - 1, z) / z),
)
lerch_phi: Function = Function(
    "lerch_phi",
    (3,),
    ("lerchphi", "LerchPhi"),
    _lerch,
    ball=_lerch_ball,
    pole=lambda z, s, a: a,
    divisors=_lerch_divisors,
    cuts=lambda z, s, a: (1 - z, *_power_cut(a, s)),
    derivative=lambda z, s, a: (
        (lerch_phi(z, s - 1, a) - a * lerch_phi(z, s, a)) / z,
        None,
        -s * lerch_phi(z, s + 1, a),
    ),
    floating=floating_lerch_phi,
)

# The sum of 1/(j^s k^t) over j > k > 0.
double_zeta = Function(
    "double_zeta",
    (2,),
    pole=lambda s, t: s + t - 2,
    divisors=lambda s, t: (s - 1,),
    derivative=lambda s, t: (None, None),
    floating=floating_double_zeta,
)
