"""Proofs that a divisor is not 0 where a series converges, so that this need not be stated as a condition."""

from collections.abc import Sequence
from contextlib import suppress

from ..constants import angle, is_zero, modulus, sign, tidy
from ..formulas import (
    ONE,
    ZERO,
    Formula,
    Fraction,
    Number,
    Point,
    Pow,
    add,
    factors_of,
    is_call,
    multiply,
    substitute,
    symbol,
    terms_of,
    without_calls,
)
from ..formulas import functions as fn
from .digits import sealed


def _monomials(f: Formula) -> list[list[Formula]]:
    """The terms as lists of factors, with polynomials multiplied out."""
    found = []
    for c, factors in map(factors_of, terms_of(f)):
        if isinstance(c, Fraction) and c.frac.den.is_one():
            for exponents, number in c.frac.num.terms():
                powers = (symbol(x) for x, e in zip(c.variables, exponents, strict=True) for _ in range(e))
                found.append([Number(number), *powers, *factors])
        else:
            found.append([c, *factors])
    return found


def _is_above(f: Formula, margin: Formula) -> bool:
    gap = f - without_calls(margin, fn.real)
    return isinstance(gap, Number) and gap.value >= 0


class ConvergenceDomain:
    """The parameters at which some variables are ``real``, and some margins have positive real parts."""

    def __init__(self, margins: Sequence[Formula], real: frozenset[str]) -> None:
        self._margins, self._real, self._radii = list(map(sealed, margins)), real, dict[Formula, Formula]()
        for margin in self._margins:
            sizes = [x for x in margin.walk() if is_call(x, fn.absolute)]
            if len(sizes) == 1 and not (radius := tidy(margin + sizes[0])).names:
                self._radii[sizes[0].parts[0]] = radius

    def _bound(self, f: Formula, k: str) -> tuple[Formula, bool] | None:
        """A bound on the modulus of a factor at all natural k, and whether it is strict."""
        if not f.names:
            return modulus(f), False
        if f in self._radii:
            return self._radii[f], True
        is_wave = angle(f) is not None or (is_call(f, fn.sin, fn.cos) and f.parts[0].linear)
        if is_wave and f.names <= self._real | {k}:
            return ONE, False
        if (
            isinstance(f, Pow)
            and f.base in self._radii
            and f.exponent.names <= {k}
            and fn.is_never_negative(f.exponent)
        ):
            radius, least = self._radii[f.base], substitute(f.exponent, {k: ZERO})
            if not f.exponent.names or sign(1 - radius) in (0, 1):
                return radius**least, bool(least)
        return None

    def _excludes(self, point: Point) -> bool:
        with suppress(ZeroDivisionError):
            margins = (tidy(substitute(margin, point)) for margin in self._margins)
            return any(not margin.names and sign(margin) in (0, -1) for margin in margins)
        return False

    def has_no_zero(self, f: Formula, k: str = "") -> bool:
        """A sufficient test: its one zero is outside, its constant term outweighs the rest, or roots add to it."""
        if not (f := sealed(f)).names:
            return is_zero(f) is False
        if f.linear and len(f.names) == 1:
            ((x, slope),) = f.linear[0].items()
            return x != k and self._excludes({x: Number(-f.linear[1] / slope)})
        if f.linear and k not in f.names and any(_is_above(f * side, m) for side in (1, -1) for m in self._margins):
            return True
        monomials = _monomials(f)
        constant = add(*(multiply(*m) for m in monomials if not any(x.names for x in m)))
        moving = [m for m in monomials if any(x.names for x in m)]
        if not constant or not moving:
            return False
        if all(len(m) == 2 and isinstance(m[1], Pow) and m[1].exponent == fn.HALF for m in moving):
            ratios = [tidy(m[0] / constant) for m in moving]
            if all(isinstance(x, Number) and x.value > 0 for x in ratios):
                return True
        bounds = [[self._bound(x, k) for x in m] for m in moving]
        if any(None in row for row in bounds):
            return False
        room = sign(tidy(modulus(constant) - add(*(multiply(*(b[0] for b in row if b)) for row in bounds))))
        return room == 1 or (room == 0 and any(b[1] for row in bounds for b in row if b))
