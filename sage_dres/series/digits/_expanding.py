"""Slow series of any formula: the first terms, and the tail of an expansion with a proved remainder."""

from contextlib import suppress
from functools import reduce
from math import log

from ...arith import balls
from ...arith.balls import Ball, RealBall
from ...asymptotics.expansions import Asymptotics, TooEarly
from ...asymptotics.limits import ROUGH_ORDER, NumberSequence
from ...asymptotics.summands import values
from ...constants import ball
from ...errors import UndecidedError
from ._slow_tails import frequency, is_slow, tail

_MOST_DOUBLINGS = 10
_HIGHEST_RISE = 4096  # of the logarithm of the terms


def by_expansion(s: NumberSequence) -> Ball:
    """The series of s. The start N of its expansion doubles until the tail is accurate, or gets no better."""
    f, k, first, bits = s.aligned, s.k, s.offset, balls.precision()
    try:
        rough = [part for part in s.parts if is_slow(part.scale)]
    except UndecidedError as reason:
        raise UndecidedError(f"no bound is known for the tail of the slow series of {f}: {reason}") from None
    radius = 64 if bits < 2000 else 128
    lost = (ROUGH_ORDER - part.order + int(float(ball(part.scale.power).real)) for part in rough)
    order = bits // (radius.bit_length() - 1) + max([0, *lost]) + 6 if rough else ROUGH_ORDER
    rise = reduce(RealBall.max, (part.scale.peak(1).log() for part in rough), RealBall(0))
    if not rise < _HIGHEST_RISE:
        raise UndecidedError(f"no bound is known for the tail of the series of {f}: its terms grow for too long")
    order += int(float(rise) / log(radius))  # the remainder grows with the terms, even if these cancel
    gap = min([2, *(float(frequency(part.scale)) for part in rough if ball(part.scale.power).real > -8)])
    start, total, found = 1 << max(int(radius * order / 8 / gap).bit_length(), 7), Ball(0), balls.UNKNOWN
    largest, stays_real = RealBall(0), s.is_real(start - first)
    for _ in range(_MOST_DOUBLINGS):
        for term in values(f, k, first, start, s.evaluator):
            total, largest = total + term, largest.max(term.abs_upper())
        if not total.is_finite():
            return total
        size = largest.max(abs(total)).abs_upper()
        tolerance = (RealBall(1) if size.is_zero() else size) * RealBall(2) ** -bits
        with suppress(TooEarly), balls.working_precision(bits + 32):
            ring = Asymptotics(k, start, order, radius, s.evaluator)
            rest = tail(ring.of(f), ring, tolerance)
            previous, found = found, total + (Ball(rest.real) if stays_real else rest)
            if rest.rad() < tolerance * 2**16 or (previous.is_finite() and 2 * found.rad() > previous.rad()):
                break
        first, start = start, 2 * start
    if not found.is_finite():
        raise UndecidedError(f"no bound is known for the tail of the slow series of {f}: its expansion holds too late")
    return found
