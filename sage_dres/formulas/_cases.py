"""Floors, extrema, absolute values and real parts of real constants, where a ball or exact arithmetic decides them."""

from math import prod

from ..arith import balls
from ..arith.balls import Ball, RealBall
from ..errors import LimitError, UndecidedError
from ._algebraic import algebraic_value
from ._building import add, prime_exponents, replaced, terms_of
from ._function import is_call
from ._leaves import symbol
from ._tree import Add, Call, Formula, Mul, Number, Pow
from .functions import absolute, ceil, floor, log, maximum, minimum, real

_SPARE_BITS = 64, 256, 1024  # after the point
_MOST_BITS = 2**20  # before it


def decided_case(f: Call) -> Formula | None:
    """The value of such a call of constants, or ``None``."""
    if not is_call(f, floor, ceil, absolute, real, minimum, maximum):
        return None
    x = f.parts[0]
    if (z := _enclosure(x, _SPARE_BITS[0])) is None:
        return None
    if is_call(f, real):
        return x
    if is_call(f, absolute):
        return None if (side := _sign(x)) is None else add(*(term * side for term in terms_of(x)))
    if is_call(f, floor, ceil):
        with balls.working_precision(_bits(z) + _SPARE_BITS[0]):
            nearest = (z.mid() + 0.5).floor().unique_fmpz()
        if nearest is None or not z.rad() < 0.25 or (side := _sign(x - int(nearest))) is None:
            return None
        return Number(int(nearest) + (min(side, 0) if is_call(f, floor) else max(side, 0)))
    for other in f.parts[1:]:
        if (side := _sign(other - x)) is None:
            return None
        x = other if side == (1 if is_call(f, maximum) else -1) else x
    return x


def require_divisor(x: Formula) -> None:
    """A constant may be 0 in disguise: ``ZeroDivisionError`` if it is, and ``UndecidedError`` if it seems to be."""
    if x.names or isinstance(x, Number):
        return
    for bits in _SPARE_BITS:
        with balls.working_precision(bits):
            if not (z := _ball(x)).is_finite() or not z.contains(0):
                return
        if bits == _SPARE_BITS[0] and _is_zero(x):
            raise ZeroDivisionError(f"the divisor {x} is 0")
    if abs(z) < RealBall(2) ** -_SPARE_BITS[1]:
        raise UndecidedError(f"cannot decide whether the divisor {x} is zero")


def _sign(x: Formula) -> int | None:
    for spare in _SPARE_BITS:
        if (z := _enclosure(x, spare)) is None:
            return None
        if not z.contains(0):
            return 1 if z > 0 else -1
        if spare == _SPARE_BITS[0] and _is_zero(x):
            return 0
    return None


def _is_zero(x: Formula) -> bool:
    """Whether a finite constant is 0 as a fraction in the logarithms of primes, or as an algebraic number."""

    def in_primes(f: Formula) -> Formula | None:
        if not (is_call(f, log) and isinstance(y := f.parts[0], Number) and y.value > 0):
            return None
        return add(*(symbol(f"log{p}") * e for p, e in prime_exponents(y.value).items()))

    try:
        return not replaced(x, in_primes) or algebraic_value(x) == 0
    except LimitError:
        return False


def _bits(z: RealBall) -> int:
    """Those before the point, of the largest number in the ball."""
    mantissa, exponent = z.abs_upper().man_exp()
    return max(int(mantissa.bit_length() + exponent), 0)


def _enclosure(x: Formula, spare: int) -> RealBall | None:
    """A ball with so many bits after the point, if the constant is plainly real and finite."""
    with balls.working_precision(spare):
        z = _ball(x)
    if z.is_finite() and spare // 2 < (bits := _bits(z.real)) < _MOST_BITS:
        with balls.working_precision(bits + spare):
            z = _ball(x)
    return z.real if z.is_finite() and z.imag.is_zero() and _bits(z.real) < _MOST_BITS else None


def _ball(f: Formula) -> Ball:
    if isinstance(f, Number):
        return Ball(f.value)
    if isinstance(f, Add):
        return sum(map(_ball, f.parts), Ball(0))
    if isinstance(f, Mul):
        return prod(map(_ball, f.parts), start=Ball(1))
    if isinstance(f, Pow):
        return _ball(f.base) ** _ball(f.exponent)
    if isinstance(f, Call) and f.function.ball:
        return f.function.ball(*map(_ball, f.parts))
    return _ball(f.function.definition(*f.parts)) if isinstance(f, Call) and f.function.definition else balls.UNKNOWN
