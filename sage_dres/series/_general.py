"""
Series of any constant formula: convergence, and tails.

A fast series is bounded by its size, and a slow one is expanded at infinity.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache, reduce
from math import log

from ..arith import balls
from ..arith.balls import Ball, RealBall
from ..constants import ball
from ..errors import DivergentSumError, SummationError, UndecidedError
from ..formulas import ONE, Formula, Pow, Sum, is_call, shifted, symbol
from ..formulas import functions as fn
from ._asymptotics import Asymptotics
from ._estimates import Estimates
from ._expansions import are_equal
from ._parts import Part
from ._scales import Scale, TooEarly
from ._sizes import UNKNOWN, Size
from ._slow_tails import converges, frequency, is_slow, tail
from ._summands import values
from ._terms import sections

_ROUGH_BITS = 96
_LOW_ORDER, _ROUGH_ORDER = 6, 24
_STARTS = tuple(2**i for i in range(3, 22))
_MOST_DOUBLINGS = 10
_LONGEST_WAVE = 360
_HIGHEST_RISE = 4096  # of the logarithm of the terms


def _size(f: Formula, k: str, start: int) -> Size:
    with balls.working_precision(_ROUGH_BITS):
        try:
            return Estimates(k, start).size(f)
        except UndecidedError:
            return UNKNOWN


def _rough_parts(f: Formula, k: str) -> list[Part]:
    with balls.working_precision(_ROUGH_BITS):
        for start in _STARTS[4:-1:2]:
            try:
                return Asymptotics(k, start, _ROUGH_ORDER, 16).of(f)
            except TooEarly:
                continue
        return Asymptotics(k, _STARTS[-1], _ROUGH_ORDER, 16).of(f)


def _verdict(f: Formula, k: str) -> bool | None:
    """A few terms mostly decide, and with logarithms or several frequencies they cost far less."""
    for start in _STARTS[4:9:4]:
        with suppress(UndecidedError), balls.working_precision(_ROUGH_BITS):
            if (verdict := converges(Asymptotics(k, start, _LOW_ORDER, 16).of(f))) is not None:
                return verdict
    return converges(_rough_parts(f, k))


def _aligned(f: Formula, k: str) -> tuple[Formula, int]:
    """f(k - a), and a, where log(k + a) is in a denominator, a root or a logarithm. With log(k) there is less to do."""
    for x in f.walk():
        is_awkward = is_call(x, fn.log) or (isinstance(x, Pow) and (x.exponent.as_integer() or -1) < 0)
        is_awkward = is_awkward and is_call(x.parts[0], fn.log)
        if is_awkward and 0 < (a := (x.parts[0].parts[0] - symbol(k)).as_integer() or 0) < _STARTS[4]:
            return shifted(f, k, -a), a
    return f, 0


def classes(f: Formula, k: str) -> list[Formula]:
    """Its sections, over long periods too, unless it falls fast as it is."""
    bounded = (n for n in _STARTS[:10:3] if _size(f, k, n).upper.total(n).is_finite())
    return sections(f, k, 1 if _is_fast(f, k, bounded) else _LONGEST_WAVE)


@lru_cache(maxsize=256)
def require_convergence(f: Formula, k: str) -> None:
    """``DivergentSumError`` or ``UndecidedError``, unless the series is proved to converge."""
    verdict = None
    for start in _STARTS[::3]:
        size = _size(f, k, start)
        if size.upper.total(start).is_finite():
            return
        if size.is_not_summable(start):
            verdict = False
            break
    else:
        try:
            verdict = _verdict(_aligned(f, k)[0], k)
        except UndecidedError as reason:
            raise UndecidedError(f"cannot decide whether the series of {f} converges: {reason}") from None
    if verdict is None:
        raise UndecidedError(f"cannot decide whether the series of {f} converges: its leading terms may cancel")
    if not verdict:
        raise DivergentSumError("the series diverges: its terms do not tend to 0 fast enough")


def scales(f: Formula, k: str) -> list[Scale]:
    """The sequence is below a multiple of their sum, times a power of log(k)."""
    g, a = _aligned(f, k)
    return [part.scale.times(Scale(part.scale.factorial * a)) for part in _rough_parts(g, k)]


def _is_null(f: Formula, k: str) -> bool | None:
    """An expansion tends to 0 exactly if its series converges with signs that keep all its parts turning."""
    with suppress(UndecidedError):
        parts = _rough_parts(_aligned(f, k)[0], k)
        for turn in (-ONE, fn.I, (3 + 4 * fn.I) / 5):
            turned = [part._replace(scale=part.scale.times(Scale(base=turn))) for part in parts]
            if not any(are_equal(part.scale.base, ONE) for part in turned):
                return converges(turned)
    return None


def tends_to_zero(f: Formula, k: str) -> bool:
    uppers = ((start, _size(f, k, start).upper) for start in _STARTS[::3])
    return any(
        u.supremum(n).is_finite() and (u.rate(n) < 0 or u.exponent(n) < 0 or u.logarithmic < 0) for n, u in uppers
    ) or bool(_is_null(f, k))


def stays_large(f: Formula, k: str) -> bool:
    """Whether it is proved not to tend to 0."""
    return any(_size(f, k, start).least(start) > 0 for start in _STARTS[::3]) or _is_null(f, k) is False


def _has_leading_term(f: Formula, k: str, start: int) -> bool:
    expansions = Asymptotics(k, start, 8, 8)
    with suppress(TooEarly):
        return bool(expansions.power(expansions.of(f), -ONE))
    return False


def never_vanishes(f: Formula, k: str) -> bool:
    """Whether a sequence is proved not to be 0 at any natural k."""
    with balls.working_precision(_ROUGH_BITS), suppress(SummationError):
        if f and len(parts := sections(1 / f, k)) > 1:
            return all(part and never_vanishes(1 / part, k) for part in parts)
        start = next((n for n in _STARTS[:8] if all(c.is_finite() for c in _size(f, k, n).lower)), None)
        start = start or next((n for n in _STARTS[4:9:2] if _has_leading_term(f, k, n)), None)
        return start is not None and not any(x.contains(0) for x in values(f, k, 0, start))
    return False


def _is_fast(f: Formula, k: str, starts: Iterable[int]) -> bool:
    """Whether its terms fall so fast from one of these places on that they can be added."""
    uppers = ((n, upper) for n in starts if (upper := _size(f, k, n).upper).constant.is_finite())
    return any(upper.rate(n) * n < -16 or upper.exponent(n) < -balls.precision() // 8 for n, upper in uppers)


def is_slow_series(f: Formula) -> bool:
    """Whether it is a series whose digits get dear quickly."""
    with suppress(SummationError):
        if isinstance(f, Sum) and f.high == fn.INFINITY and not f.names:
            return not _is_fast(f.body, f.index, _STARTS[::3])
    return False


def _by_size(f: Formula, k: str) -> Ball:
    bits, total, scale, done = balls.precision(), Ball(0), RealBall(0), 0
    while True:
        start = done + max(done // 4, 4) if done else _STARTS[0]
        for term in values(f, k, done, start):
            total, scale = total + term, scale.max(term.abs_upper())
        size, done = _size(f, k, start), start
        if not total.is_finite() or (bound := size.upper.total(start)) < scale * RealBall(2) ** (8 - bits):
            return total + size.any_unit * bound.abs_upper() if total.is_finite() else total


def _by_expansion(f: Formula, first: int, k: str) -> Ball:
    """The sum from ``first`` on."""
    try:
        rough = [part for part in _rough_parts(f, k) if is_slow(part.scale)]
    except UndecidedError as reason:
        raise UndecidedError(f"no bound is known for the tail of the slow series of {f}: {reason}") from None
    bits = balls.precision()
    radius = 64 if bits < 2000 else 128
    lost = (_ROUGH_ORDER - part.order + int(float(ball(part.scale.power).real)) for part in rough)
    order = bits // (radius.bit_length() - 1) + max([0, *lost]) + 6 if rough else _ROUGH_ORDER
    rise = reduce(RealBall.max, (part.scale.peak(1).log() for part in rough), RealBall(0))
    if not rise < _HIGHEST_RISE:
        raise UndecidedError(f"no bound is known for the tail of the series of {f}: its terms grow for too long")
    order += int(float(rise) / log(radius))  # the remainder grows with the terms, even if these cancel
    gap = min([2, *(float(frequency(part.scale)) for part in rough if ball(part.scale.power).real > -8)])
    start, total, found = 1 << max(int(radius * order / 8 / gap).bit_length(), 7), Ball(0), balls.UNKNOWN
    largest, stays_real = RealBall(0), _size(f, k, min(start, _STARTS[6])).is_real
    for _ in range(_MOST_DOUBLINGS):
        for term in values(f, k, first, start):
            total, largest = total + term, largest.max(term.abs_upper())
        if not total.is_finite():
            return total
        tolerance = largest.max(abs(total)).abs_upper() * RealBall(2) ** -bits
        with suppress(TooEarly), balls.working_precision(bits + 32):
            expansions = Asymptotics(k, start, order, radius)
            rest = tail(expansions.of(f), expansions, tolerance or RealBall(2) ** -bits)
            previous, found = found, total + (Ball(rest.real) if stays_real else rest)
            if rest.rad() < tolerance * 2**16 or (previous.is_finite() and 2 * found.rad() > previous.rad()):
                break
        first, start = start, 2 * start
    if not found.is_finite():
        raise UndecidedError(
            f"no bound is known for the tail of the slow series of {f}: its expansion sets in too late"
        )
    return found


def general_series(f: Formula, k: str) -> Ball:
    """The sum from 0 on of a series that is known to converge."""
    if _is_fast(f, k, _STARTS[:10:3]):
        return _by_size(f, k)
    try:
        return _by_expansion(*_aligned(f, k), k)
    except UndecidedError:
        if not _is_fast(f, k, _STARTS[12::3]):
            raise
    return _by_size(f, k)
