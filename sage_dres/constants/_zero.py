"""The test for zero. A ball that excludes 0 proves "no", and the known relations among constants prove "yes"."""

from contextlib import suppress
from fractions import Fraction as Ratio

from ..arith import rational
from ..arith.balls import Ball, RealBall
from ..errors import LimitError, PoleError
from ..formulas import (
    Add,
    At,
    Call,
    Formula,
    Leaf,
    Mul,
    Number,
    Pow,
    Ranged,
    RootSum,
    as_power,
    factors_of,
    is_call,
    rebuilt,
)
from ..formulas import functions as fn
from ..limits import _cached
from ._balls import PRECISIONS, Evaluator, ball, rough, sample_points
from ._branches import is_generically_nonzero
from ._canonical import canonical, is_elementary
from ._generators import collected, is_null

_GUESSED_BITS = 96  # of the denominator of a rational number that is recognised in a ball


@_cached(4096)
def is_zero(f: Formula, evaluator: Evaluator = ball) -> bool | None:
    """
    Whether a formula is 0. ``True`` and ``False`` are proved, and ``None`` says that neither could be.

    With parameters, ``True`` means 0 for all their complex values but poles, and ``False`` means 0 on no open set.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.constants import is_zero
        sage: is_zero(read("4 arctan(1/5) - arctan(1/239) - pi/4")), is_zero(read("4^x - (2^x)^2"))
        (True, True)
        sage: is_zero(read("exp(pi sqrt(163)) - 640320^3 - 744")), is_zero(read("sqrt(x^2) - x"))
        (False, None)
    """
    if isinstance(f, Leaf):
        return not f
    if _is_nonzero(f, evaluator) if f.names else not rough(f, evaluator).contains(0):
        return False
    if (verdict := _by_relations(f, evaluator)) is not None or f.names:
        return verdict
    for bits in PRECISIONS[1:]:
        if (found := rough(f, evaluator, bits)).is_zero() or not found.contains(0):
            return bool(found.is_zero())
    return None


def _is_nonzero(f: Formula, evaluator: Evaluator) -> bool:
    if isinstance(f, Mul):
        return all(is_zero(part, evaluator) is False for part in f.parts)
    if isinstance(f, Pow) or is_call(f, fn.absolute):
        return is_zero(f.parts[0], evaluator) is False
    if is_call(f, fn.log):
        return is_zero(f.parts[0] - 1, evaluator) is False
    return is_generically_nonzero(f, evaluator)


def _by_relations(f: Formula, evaluator: Evaluator) -> bool | None:
    for base, exponent in map(as_power, f.walk()):  # a divisor that is 0 could cancel
        verdict = exponent < 0 and base.names <= f.names and is_zero(base, evaluator)
        if verdict or (verdict is None and not base.names):
            return None
    with suppress(ZeroDivisionError, LimitError, PoleError):
        return is_null(canonical(f))
    return None


@_cached(8192)
def simplified(f: Formula) -> Formula:
    """
    The formula, with each part that is a rational function in disguise replaced by it, and with u^c for exp(c log(u)).

    Calls that have parameters stay, unless they are elementary. Divisors may cancel.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.constants import simplified
        sage: simplified(read("(x + sqrt(x^2 - 1))(x - sqrt(x^2 - 1)) n! + exp(log(4)) + 3!!"))
        factorial(n) + 7
    """
    if not f.parts or isinstance(f, (Ranged, RootSum, At)):
        return f
    parts = [simplified(part) for part in f.parts]
    if parts != list(f.parts):
        return simplified(rebuilt(f, parts))
    if isinstance(f, Pow) and f.base == fn.E:
        c, factors = factors_of(f.exponent)
        if len(factors) == 1 and is_call(factors[0], fn.log):
            return simplified(factors[0].parts[0] ** c)
    if not isinstance(f, (Add, Mul)):
        is_plain = (
            isinstance(f, Pow) and (isinstance(f.base, Leaf) or not f.base.parts) and isinstance(f.exponent, Leaf)
        )
        return f if is_plain or not is_explicit(f) or (leaf := _as_leaf(f)) is None else leaf
    group = [part for part in f.parts if not isinstance(part, Leaf) and is_explicit(part)]
    numbers = [part for part in group if not part.names]
    for members in (group, numbers) if len(numbers) < len(group) else (group,):
        if len(members) > 1 and (leaf := _as_leaf(rebuilt(f, members))) is not None:
            return simplified(rebuilt(f, [*(part for part in f.parts if part not in members), leaf]))
    return f


def is_explicit(f: Formula) -> bool:
    """Whether a formula has no sums, and its parameters are only in elementary functions."""
    calls = (x for x in f.walk() if isinstance(x, Call) and x.names)
    is_plain = not any(isinstance(x, (Ranged, RootSum, At)) for x in f.walk())
    return is_plain and all(is_call(x, fn.log) or is_elementary(x) for x in calls)


def _as_leaf(f: Formula) -> Formula | None:
    """Most formulas are turned away by one ball, which holds no plain rational number."""
    if (number := _rational_in(rough(f, bits=3 * _GUESSED_BITS, point=next(sample_points(f))))) is None:
        return None
    with suppress(ZeroDivisionError, LimitError, PoleError):
        if isinstance(guess := collected(canonical(f)) if f.names else number, Leaf) and is_zero(f - guess):
            return guess
    return None


def _rational_in(z: Ball) -> Number | None:
    if not (z.imag.contains(0) and z.rad() < RealBall(2) ** (-2 * _GUESSED_BITS - 32)):
        return None
    if z.contains(0):
        return Number(0)
    if abs(z) < RealBall(2) ** -_GUESSED_BITS:
        return None
    middle, radius = (Ratio(int(m)) * Ratio(2) ** int(e) for m, e in (z.real.mid().man_exp(), z.real.rad().man_exp()))
    guess = middle.limit_denominator(2**_GUESSED_BITS)
    return Number(rational(guess.numerator, guess.denominator)) if abs(guess - middle) <= radius else None
