"""Proofs about constants: that one is 0, or has a sign, or is real. ``None`` is the answer where none is found."""

from functools import lru_cache
from math import prod

from sage.rings.qqbar import QQbar

from ..arith import to_sage
from ..arith.balls import SageAlgebraic
from ..formulas import (
    ONE,
    Add,
    Algebraic,
    At,
    Call,
    Formula,
    Fraction,
    Function,
    Leaf,
    Mul,
    Number,
    Pow,
    Ranged,
    RootSum,
    Sum,
    add,
    factorization,
    factors_of,
    formula_of,
    is_call,
    is_integral,
    multiply,
    rebuilt,
    shifted,
    special,
    substitute,
)
from ..formulas import functions as fn
from ._balls import BRANCHED, UNBRANCHED, Evaluator, ball, rough
from ._normal_form import expand, looks_negative, tidy

_PRECISIONS = (64, 512, 4096)


def _algebraic(f: Formula) -> SageAlgebraic | None:
    if isinstance(f, (Number, Algebraic)):
        return QQbar(to_sage(f.value))
    if is_call(f, fn.sin, fn.cos, fn.tan, fn.cot) and (turns := fn.half_turns(f.parts[0])) is not None:
        z = QQbar.zeta(2 * int(turns.q)) ** int(turns.p)
        sine, cosine = z.imag(), z.real()
        pairs = {fn.sin: (sine, 1), fn.cos: (cosine, 1), fn.tan: (sine, cosine), fn.cot: (cosine, sine)}
        above, below = pairs[f.function]  # type: ignore[attr-defined]
        return QQbar(above / below)
    if not (isinstance(f, (Add, Mul, Pow)) or is_call(f, fn.absolute, fn.real)):
        return None
    parts = [_algebraic(part) for part in f.parts]
    if any(part is None for part in parts):
        return None
    if isinstance(f, Pow):
        return parts[0] ** to_sage(f.exponent.value) if isinstance(f.exponent, Number) else None
    if isinstance(f, Call):
        return QQbar(abs(parts[0]) if f.function is fn.absolute else parts[0].real())  # type: ignore[arg-type,union-attr]
    return sum(parts) if isinstance(f, Add) else prod(parts)  # type: ignore[arg-type]


def is_exactly_zero(f: Formula) -> bool:
    """Whether algebra alone shows that it is 0."""
    f = tidy(f)
    return not f or (not f.names and (number := _algebraic(f)) is not None and number.is_zero())


@lru_cache(maxsize=4096)
def is_zero(f: Formula, evaluator: Evaluator = ball) -> bool | None:
    """With parameters: whether it is 0 for all their values."""
    if isinstance(f, Leaf):
        return not f
    if f.names:
        terms = expand(f)
        if len(terms) == 1 and not any(isinstance(x, (Add, Ranged)) for monomial in terms for x, _ in monomial):
            return False
        return _is_zero_at_samples(f, evaluator) if terms else True
    for bits in _PRECISIONS:
        if not rough(f, evaluator, bits).contains(0):
            return False
        if bits == _PRECISIONS[0] and is_exactly_zero(f):
            return True
    return None


def _is_zero_at_samples(f: Formula, evaluator: Evaluator) -> bool | None:
    """One value that is not 0 is a proof."""
    point: dict[str, Formula] = {name: ONE / (7 + 4 * i) for i, name in enumerate(sorted(f.names))}
    try:
        return None if rough(substitute(f, point), evaluator).contains(0) else False
    except (ZeroDivisionError, ValueError):
        return None


@lru_cache(maxsize=4096)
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
    for bits in _PRECISIONS:
        x = rough(f, evaluator, bits).real
        if x > 0 or x < 0:
            return 1 if x > 0 else -1
        if bits == _PRECISIONS[0] and (x.is_zero() or is_exactly_zero(f + (conjugate(f) or f))):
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


def conjugate(f: Formula) -> Formula | None:
    """The complex conjugate, for real values of the variables."""
    if isinstance(f, Leaf) or f == fn.INFINITY:
        return f
    if isinstance(f, Algebraic):
        return formula_of(QQbar(f.value).conjugate()) if not rough(f).imag.is_zero() else f
    if is_call(f, special.hypergeometric, special.row, special.double_zeta) or isinstance(
        f, (Add, Mul, Ranged, RootSum)
    ):
        commutes = True
    elif not f.names and rough(f).imag.is_zero():
        return f
    elif isinstance(f, Pow) and f.base == -1:
        return _sign_power(f.exponent)
    elif isinstance(f, Pow) and f.exponent.as_integer() is None and isinstance(f.base, Number) and f.base.value < 0:
        return conjugate(multiply((-f.base) ** f.exponent, Pow(-ONE, f.exponent)))
    elif isinstance(f, Pow):
        commutes = f.exponent.as_integer() is not None or _is_off_the_cut(f.base, positive=True)
    elif isinstance(f, Call) and f.function.name in BRANCHED:
        place = BRANCHED[f.function.name][1]
        commutes = _is_off_the_cut(f.parts[0] * fn.I if place is None else f.parts[place])
    else:
        commutes = isinstance(f, Call) and (f.function.name in UNBRANCHED or f.function.definition is not None)
    parts = [conjugate(part) for part in f.parts] if commutes else [None]
    return None if None in parts else rebuilt(f, parts)  # type: ignore[arg-type]


def _sign_power(exponent: Formula) -> Formula | None:
    mirrored = conjugate(exponent)
    return None if mirrored is None else (-1) ** -mirrored


def _is_off_the_cut(x: Formula, positive: bool = False) -> bool:
    return not x.names and (not (z := rough(x)).imag.contains(0) or (positive and z.real > 0))


def _is_plainly_real(f: Formula, indices: dict[str, bool]) -> bool:
    """Whether it is built from real numbers by real operations. The ``indices`` are integers; some are natural."""
    if isinstance(f, Ranged):
        low = f.low.as_integer()
        body = f.body if low is None else shifted(f.body, f.index, low)
        return _is_plainly_real(body, indices | {f.index: low is not None and isinstance(f, Sum)})
    if isinstance(f, Pow) or is_call(f, special.bessel_J, special.bessel_I):
        base, x = f.parts if isinstance(f, Pow) else f.parts[::-1]
        is_whole = is_integral(x) and x.names <= set(indices)
        if not is_whole and not _is_never_negative(base, indices):
            return False
    elif is_call(f, fn.log):
        return _is_never_negative(f.parts[0], indices)
    elif not (isinstance(f, (Leaf, Add, Mul, At)) or (isinstance(f, Call) and _keeps_reals(f.function))):
        return False
    return all(_is_plainly_real(part, indices) for part in f.parts)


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


def _keeps_reals(function: Function) -> bool:
    others = (fn.factorial, fn.catalan_number, fn.double_factorial, fn.ceil, fn.chebyshev_T, fn.chebyshev_U)
    return function.name in UNBRANCHED or function in (*others, special.arctan, special.arcsinh)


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
    return mirrored is not None and (mirrored == f or is_exactly_zero(f - mirrored))


def simplified(f: Formula) -> Formula:
    """The rational function that a formula is in disguise, or else the formula."""
    return found if isinstance(found := tidy(f), Leaf) else f
