"""
Series of any constant formula: convergence, and tails.

A fast series is bounded by its size, and a slow one is expanded at infinity.
"""

from contextlib import suppress
from functools import reduce
from math import log

from ...arith import balls
from ...arith.balls import Ball, RealBall
from ...asymptotics.expansions import Asymptotics, TooEarly
from ...asymptotics.limits import ROUGH_ORDER, STARTS, aligned, is_fast, rough_parts, rough_size
from ...asymptotics.summands import values
from ...constants import ball
from ...errors import UndecidedError
from ...formulas import Formula
from ._slow_tails import frequency, is_slow, tail

_MOST_DOUBLINGS = 10
_HIGHEST_RISE = 4096  # of the logarithm of the terms


def _by_size(f: Formula, k: str) -> Ball:
    bits, total, scale, done = balls.precision(), Ball(0), RealBall(0), 0
    while True:
        start = done + max(done // 4, 4) if done else STARTS[0]
        for term in values(f, k, done, start):
            total, scale = total + term, scale.max(term.abs_upper())
        size, done = rough_size(f, k, start), start
        if not total.is_finite() or (bound := size.upper.total(start)) < scale * RealBall(2) ** (8 - bits):
            return total + size.any_unit * bound.abs_upper() if total.is_finite() else total


def _by_expansion(f: Formula, first: int, k: str) -> Ball:
    """The sum from ``first`` on."""
    try:
        rough = [part for part in rough_parts(f, k) if is_slow(part.scale)]
    except UndecidedError as reason:
        raise UndecidedError(f"no bound is known for the tail of the slow series of {f}: {reason}") from None
    bits = balls.precision()
    radius = 64 if bits < 2000 else 128
    lost = (ROUGH_ORDER - part.order + int(float(ball(part.scale.power).real)) for part in rough)
    order = bits // (radius.bit_length() - 1) + max([0, *lost]) + 6 if rough else ROUGH_ORDER
    rise = reduce(RealBall.max, (part.scale.peak(1).log() for part in rough), RealBall(0))
    if not rise < _HIGHEST_RISE:
        raise UndecidedError(f"no bound is known for the tail of the series of {f}: its terms grow for too long")
    order += int(float(rise) / log(radius))  # the remainder grows with the terms, even if these cancel
    gap = min([2, *(float(frequency(part.scale)) for part in rough if ball(part.scale.power).real > -8)])
    start, total, found = 1 << max(int(radius * order / 8 / gap).bit_length(), 7), Ball(0), balls.UNKNOWN
    largest, stays_real = RealBall(0), rough_size(f, k, min(start, STARTS[6])).is_real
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
    if is_fast(f, k, STARTS[:10:3]):
        return _by_size(f, k)
    try:
        return _by_expansion(*aligned(f, k), k)
    except UndecidedError:
        if not is_fast(f, k, STARTS[12::3]):
            raise
    return _by_size(f, k)
