"""Arb's complex balls. They are rounded to the precision of the enclosing ``working_precision``."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeAlias

from flint import acb, acb_mat, acb_poly, acb_series, arb, ctx, fmpq_poly
from sage.rings.integer import Integer
from sage.rings.qqbar import QQbar

from ._numbers import RationalNumber, to_flint

Ball: TypeAlias = acb
RealBall: TypeAlias = arb
BallPoly: TypeAlias = acb_poly
BallMatrix: TypeAlias = acb_mat
Series: TypeAlias = acb_series
SageBall = Any
SageAlgebraic = Any

UNKNOWN = acb(arb.nan(), arb.nan())


class NoEmbedding(TypeError):
    """An element of a number field has no value among the complex numbers."""


def working_precision(bits: int) -> AbstractContextManager:
    return ctx.workprec(bits)


def precision() -> int:
    return int(ctx.prec)


def error(bound: RealBall) -> Ball:
    """A ball that holds all complex numbers up to that size."""
    radius = arb(0, bound.abs_upper())
    return acb(radius, radius)


def taylor(function: Callable[[acb_series], acb_series], coefficients: list[Ball], length: int) -> list[Ball]:
    """So many coefficients of a function of a power series."""
    cap, ctx.cap = ctx.cap, length
    try:
        found = function(acb_series(coefficients[:length], prec=length)).coeffs()
    except (ValueError, ZeroDivisionError):  # a divisor may be 0
        return [UNKNOWN] * length
    finally:
        ctx.cap = cap
    return found + [acb(0)] * (length - len(found))


def integral(f: Callable[[Ball, bool], Ball], first: Ball, last: Ball, tolerance: RealBall) -> Ball:
    """Along the segment. With a second argument of ``True``, f must not be finite where it is not analytic."""
    raised: list[BaseException] = []

    def guarded(x: Ball, analytic: bool) -> Ball:
        try:
            return acb(0) if raised else f(x, analytic)
        except BaseException as error:  # Arb would turn it, or an interrupt, into a SystemError
            raised.append(error)
            return acb(0)

    found = acb.integral(guarded, first, last, abs_tol=tolerance)
    if raised:
        raise raised[0]
    return found


def roots(coefficients: list[RationalNumber]) -> list[tuple[Ball, int]]:
    """The roots of a polynomial over Q, with multiplicities. A real root has an imaginary part of exactly 0."""
    return [(root, int(count)) for root, count in fmpq_poly(coefficients).complex_roots()]


def of_algebraic(number: SageAlgebraic) -> Ball:
    from sage.rings.complex_interval_field import ComplexIntervalField

    if not QQbar.has_coerce_map_from(field := number.parent()):
        raise NoEmbedding(f"{number} has no numerical value: {field} has no embedding in the complex numbers")
    exact = QQbar(number)
    box = exact.interval(ComplexIntervalField(precision()))
    parts = [
        arb(0)
        if not part
        else arb(to_flint(side.lower().exact_rational())).union(to_flint(side.upper().exact_rational()))
        for part, side in ((exact.real() != 0, box.real()), (exact.imag() != 0, box.imag()))
    ]
    return acb(*parts)


def to_sage_ball(ball: Ball, bits: int) -> SageBall:
    from sage.rings.complex_arb import ComplexBallField
    from sage.rings.real_arb import RealBallField

    field = RealBallField(bits)

    def exact(x: RealBall) -> SageBall:
        mantissa, exponent = x.man_exp()
        return field(Integer(int(mantissa))) << Integer(int(exponent))

    real, imaginary = (exact(x.mid()).add_error(exact(x.rad())) for x in (ball.real, ball.imag))
    return ComplexBallField(bits)(real, imaginary)


def split_sum(weight: BallPoly, p: BallPoly, q: BallPoly, count: int) -> Ball:
    """The sum over k < count of weight(k) times the product of p(j)/q(j) over j < k, by binary splitting."""

    def split(low: int, high: int) -> tuple[Ball, Ball, Ball]:
        """The products P and Q over the range, and Q times its sum."""
        if high - low == 1:
            x = acb(low)
            below = q(x)
            return p(x), below, weight(x) * below
        middle = (low + high) // 2
        (p0, q0, t0), (p1, q1, t1) = split(low, middle), split(middle, high)
        return p0 * p1, q0 * q1, t0 * q1 + p0 * t1

    _, below, total = split(0, count)
    return total / below
