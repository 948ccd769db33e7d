"""Certified digits of a constant formula."""

from contextlib import suppress
from typing import Any

from ..._startup import require_main_thread
from ...arith import balls
from ...arith.balls import Ball, RealBall, SageBall
from ...asymptotics.limits import STARTS, number_sequence
from ...constants import is_real, is_zero
from ...errors import SummationError, UndecidedError
from ...formulas import Formula, Sum, value
from ...formulas import functions as fn
from ...limits import _check_size
from ._evaluator import sealed, series_ball

SageFloat = Any

_GUARD_BITS = 32
# A value that is exactly 0 never gains accuracy, so the working precision must stop somewhere.
_MOST_EXTRA_BITS, _MOST_SLOW_BITS = 1 << 13, 1 << 9


def _require_constant(f: Formula) -> None:
    require_main_thread()
    if f.names:
        raise TypeError(f"a numerical value needs a value for {', '.join(sorted(f.names))}")


def _accurate(f: Formula, precision: int) -> Ball:
    _require_constant(f)
    _check_size(precision // 4, "the number of digits", cheap=True)
    extra = _GUARD_BITS
    while True:
        with balls.working_precision(precision + extra):
            result = series_ball(f)
        if result.is_finite() and result.rel_accuracy_bits() >= precision:
            return result
        if extra == _GUARD_BITS and not result.is_finite():
            f = value(f, {})  # poles may cancel
        elif extra == _GUARD_BITS and result.contains(0) and is_zero(f):
            return Ball(0)
        is_tiny = (
            extra >= _MOST_SLOW_BITS and result.contains(0) and abs(result) < RealBall(2) ** -(precision + extra // 2)
        )
        if extra > _MOST_EXTRA_BITS or (is_tiny and any(map(_is_slow_series, f.walk()))):
            if not result.is_finite():
                raise UndecidedError(f"no digit of {f} can be given: it may be infinite")
            return result
        extra *= 4


def enclosure(f: Formula, precision: int) -> SageBall:
    """
    A complex ball with that many correct bits, or the last one tried if cancellation leaves fewer.

    EXAMPLES::

        sage: from sage_dres.formulas import functions
        sage: from sage_dres.series import enclosure
        sage: ComplexBallField(53)(enclosure(functions.zeta(3), 53))
        [1.202056903159594 +/- ...e-16]
    """
    return balls.to_sage_ball(_accurate(f, precision), precision + _GUARD_BITS)


def approximation(f: Formula, precision: int, *equals: Formula) -> SageFloat:
    """
    A floating point number of that precision, which is real if the formula, or one of its ``equals``, is proved to be.

    EXAMPLES::

        sage: from sage_dres.formulas import functions
        sage: from sage_dres.series import approximation
        sage: approximation(functions.psi(functions.I) + functions.psi(-functions.I), 53)
        0.189300641244954
    """
    from sage.rings.complex_mpfr import ComplexField
    from sage.rings.real_mpfr import RealField

    found = enclosure(f, precision + _GUARD_BITS)
    if found.accuracy() < precision:
        raise UndecidedError(f"no digit can be given: the value lies in {found}, and may be exactly 0")
    if found.imag().is_zero() or (found.imag().contains_zero() and any(map(is_real, (*equals, f)))):
        return RealField(precision)(found.real().mid())
    return ComplexField(precision)(found.mid())


def _is_slow_series(f: Formula) -> bool:
    """Whether it is a series whose digits get dear quickly."""
    with suppress(SummationError):
        if isinstance(f, Sum) and f.high == fn.INFINITY and not f.names:
            return not number_sequence(sealed(f.body), f.index, series_ball).is_fast(STARTS[::3])
    return False
