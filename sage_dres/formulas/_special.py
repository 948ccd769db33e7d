"""The functions in which infinite series are summed. All have their principal values."""

from ..arith import floating_double_zeta, floating_lerch_phi
from ._function import Function
from ._functions import CATALAN, HALF, PI, I, is_nonpositive_integer, log, zeta
from ._tree import ONE, ZERO, Formula, Number

_LONGEST_ROW = 64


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


def _hurwitz(s: Formula, a: Formula) -> Formula | None:
    return zeta(s) if a == 1 else (2**s - 1) * zeta(s) if a == HALF else None


def _odd(name: str, aliases: tuple[str, ...], turns: dict[Formula, Formula] | None = None) -> Function:
    """An odd function, and the points where it is a rational multiple of pi."""
    known = {x * sign: PI * y * sign for x, y in (turns or {}).items() for sign in (1, -1)} | {ZERO: ZERO}
    return Function(name, aliases=aliases, value=known.get)


def _at_zero(order: Formula, x: Formula) -> Formula | None:
    return Number(int(not order)) if not x and isinstance(order, Number) and order.value >= 0 else None


sinh = _odd("sinh", ("Sinh",))
cosh = Function("cosh", aliases=("Cosh",), value={ZERO: ONE}.get)
arcsin = _odd("arcsin", ("asin", "ArcSin"), {HALF: ONE / 6, 2**HALF / 2: ONE / 4, 3**HALF / 2: ONE / 3, ONE: HALF})
arctan = _odd(
    "arctan",
    ("atan", "ArcTan"),
    {2 - 3**HALF: ONE / 12, 2**HALF - 1: ONE / 8, 3**HALF / 3: ONE / 6, ONE: ONE / 4, 3**HALF: ONE / 3},
)
arcsinh = _odd("arcsinh", ("asinh", "ArcSinh"))
arctanh = _odd("arctanh", ("atanh", "ArcTanh"))
erf = _odd("erf", ("Erf",))
erfi = _odd("erfi", ("Erfi",))
Ei = Function("Ei", aliases=("ExpIntegralEi",))
sin_integral = _odd("sin_integral", ("SinIntegral", "Si"))
sinh_integral = _odd("sinh_integral", ("SinhIntegral", "Shi"))
bessel_J = Function("bessel_J", (2,), ("besselj", "BesselJ"), _at_zero)
bessel_I = Function("bessel_I", (2,), ("besseli", "BesselI"), _at_zero)

# Of the parameter m = k^2.
elliptic_kc = Function("elliptic_kc", aliases=("elliptic_k", "EllipticK"), value={ZERO: PI / 2}.get)
elliptic_ec = Function("elliptic_ec", aliases=("elliptic_e", "EllipticE"), value={ZERO: PI / 2, ONE: ONE}.get)

polylog = Function("polylog", (2,), ("PolyLog",), _polylog)
hurwitz_zeta = Function("hurwitz_zeta", (2,), ("HurwitzZeta",), _hurwitz, pole=lambda s, a: a, sympy="zeta")
lerch_phi = Function(
    "lerch_phi", (3,), ("lerchphi", "LerchPhi"), _lerch, pole=lambda z, s, a: a, floating=floating_lerch_phi
)

# The sum of 1/(j^s k^t) over j > k > 0.
double_zeta = Function("double_zeta", (2,), floating=floating_double_zeta)


def _hypergeometric(uppers: Formula, lowers: Formula, z: Formula) -> Formula | None:
    """It has a pole if a lower parameter reaches 0 before an upper one can."""
    poles = [b.as_integer() or 0 for b in lowers.parts if is_nonpositive_integer(b)]
    if poles and not any(
        a.names or (is_nonpositive_integer(a) and (a.as_integer() or 0) >= max(poles)) for a in uppers.parts
    ):
        raise ZeroDivisionError("a lower parameter of hypergeometric is at a pole")
    return None if z else ONE


# hypergeometric(row(a, b), row(c), z) is the sum of (a)_k (b)_k z^k/((c)_k k!).
row = Function("row", tuple(range(_LONGEST_ROW)))
hypergeometric = Function("hypergeometric", (3,), ("hyper", "HypergeometricPFQ"), _hypergeometric, rows=2)
