"""Proofs that a constant has a sign, or is real, and its absolute value."""

from ..formulas import (
    Add,
    At,
    Call,
    Formula,
    Fraction,
    Mul,
    Number,
    Pow,
    Ranged,
    Sum,
    add,
    factorization,
    factors_of,
    is_call,
    is_integral,
    multiply,
    shifted,
)
from ..formulas import functions as fn
from ..limits import _cached
from ._balls import PRECISIONS, Evaluator, ball, cuts_of, rough
from ._conjugates import conjugate
from ._normal_form import looks_negative, tidy
from ._zero import is_zero


@_cached(4096)
def sign(f: Formula, evaluator: Evaluator = ball) -> int | None:
    """
    The sign of the real part of a constant.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.constants import sign
        sage: sign(read("pi - 22/7 + I")), sign(read("sqrt(2) sqrt(3) - sqrt(6)"))
        (-1, 0)
    """
    if isinstance(f, Number):
        return int(f.value > 0) - int(f.value < 0)
    for bits in PRECISIONS:
        x = rough(f, evaluator, bits).real
        if x > 0 or x < 0:
            return 1 if x > 0 else -1
        if bits == PRECISIONS[0] and (x.is_zero() or is_zero(f + (conjugate(f) or f), evaluator)):
            return 0
    return None


def angle(z: Formula) -> Formula | None:
    """The t of a product of signs and exponentials that is exp(i t), where t is real if the variables are."""
    c, factors = factors_of(z)
    powers = [f for f in factors if isinstance(f, Pow) and f.base in (fn.E, -1)]
    if c not in (1, -1) or len(powers) < len(factors):
        return None
    t = tidy(add(fn.PI * (1 - c) / 2, *(f.exponent * (fn.PI if f.base == -1 else -fn.I) for f in powers)))
    return t if is_real(t) else None


def modulus(z: Formula, evaluator: Evaluator = ball) -> Formula:
    """The absolute value, taken apart as far as it plainly can be."""
    if isinstance(z, Mul):
        return multiply(*(modulus(part, evaluator) for part in z.parts))
    if isinstance(z, Add) and z.names and (size := _with_constant_taken_out(z)):
        return size
    if isinstance(z, Fraction):
        unit, powers = factorization(z)
        return multiply(Number(abs(unit)), *(fn.absolute(p) ** e for p, e in powers))
    if isinstance(z, Pow) and not z.exponent.names and is_real(z.exponent):
        return modulus(z.base, evaluator) ** z.exponent
    if isinstance(z, Pow) and z.base == fn.E and not z.names and (mirrored := conjugate(z.exponent)) is not None:
        return fn.E ** tidy((z.exponent + mirrored) / 2)
    if isinstance(z, Pow) and z.base == fn.E and isinstance(z.exponent, Add):
        return multiply(*(modulus(fn.E**part) for part in z.exponent.parts))
    if not z.names and is_real(z) and (known := sign(z, evaluator)):
        return z * known
    if not z.names and (mirrored := conjugate(z)) is not None and isinstance(square := tidy(z * mirrored), Number):
        return square**fn.HALF
    return fn.absolute(tidy(-z) if looks_negative(z) else z)


def _with_constant_taken_out(z: Add) -> Formula | None:
    leaf = factors_of(z.parts[0])[0]
    return None if (constant := tidy(z / leaf)).names else tidy(modulus(constant)) * modulus(leaf)


def _is_plainly_real(f: Formula, indices: dict[str, bool]) -> bool:
    """Whether it is built from real numbers by real operations. The ``indices`` are integers; some are natural."""
    if isinstance(f, Ranged):
        low = f.low.as_integer()
        body = f.body if low is None else shifted(f.body, f.index, low)
        return _is_plainly_real(body, indices | {f.index: low is not None and isinstance(f, Sum)})
    if isinstance(f, Call) and f.function.definition:
        return _is_plainly_real(f.function.definition(*f.parts), indices)
    if (cuts := () if isinstance(f, At) else cuts_of(f)) is None:
        return False
    place = f.function.order if isinstance(f, Call) else 1 if isinstance(f, Pow) else None
    if place is not None and is_integral(order := f.parts[place]) and order.names <= set(indices):
        cuts = ()
    is_uncut = (isinstance(f, Call) and f.function.keeps_reals) or all(_is_never_negative(x, indices) for x in cuts)
    return is_uncut and all(_is_plainly_real(part, indices) for part in f.parts)


def _is_never_negative(f: Formula, indices: dict[str, bool]) -> bool:
    if not f.names:
        return bool(rough(f).real > 0) and _is_plainly_real(f, {})
    if isinstance(f, Fraction):
        signs = {c > 0 for side in (f.frac.num, f.frac.den) for c in side.coeffs()}
        return len(signs) == 1 and all(indices.get(x) for x in f.names)
    if isinstance(f, Pow):
        return _is_never_negative(f.base, indices) and _is_plainly_real(f.exponent, indices)
    is_kept = isinstance(f, (Add, Mul)) or is_call(f, fn.factorial, fn.gamma)
    return is_kept and all(_is_never_negative(part, indices) for part in f.parts)


def is_real(f: Formula) -> bool:
    """
    Whether a constant is proved to be real.

    EXAMPLES::

        sage: from sage_dres.formulas import functions as fn
        sage: from sage_dres.constants import is_real
        sage: is_real(fn.psi(fn.I)), is_real(fn.psi(fn.I) + fn.psi(-fn.I))
        (False, True)
    """
    if _is_plainly_real(f, {}):
        return True
    mirrored = conjugate(f)
    return mirrored is not None and (mirrored == f or bool(is_zero(f - mirrored)))
