"""Rational functions of k whose coefficients are any constants."""

from functools import lru_cache
from math import lcm

from ...arith import polynomials
from ...arith.balls import BallPoly
from ...constants import Constants, Unreadable, ball, is_rational_in, is_real, is_zero, root, sign, tidy
from ...errors import UndecidedError
from ...formulas import (
    ZERO,
    Formula,
    Leaf,
    Number,
    add,
    denominator,
    factorization,
    formula_of,
    frac_of,
    numerator,
    powers_in,
    roots_of,
    symbol,
)
from ...formulas import functions as fn


@lru_cache(maxsize=1024)
def coefficients(f: Formula, k: str) -> tuple[list[Formula], list[Formula]]:
    """The coefficients of the numerator and of the denominator of f in k, lowest first, without leading zeros."""
    constants = Constants(k)
    leaf, sides = constants.hide(f), []
    for side in (numerator(leaf), denominator(leaf)):
        powers = powers_in(side, k)
        sides.append([constants.show(powers.get(e, ZERO)) for e in range(max(powers) + 1)])
        while sides[-1] and is_zero(sides[-1][-1]):
            sides[-1].pop()
    if len(sides[1]) > 1 and is_zero(sides[1][-1]) is None:
        raise UndecidedError(f"cannot decide whether {sides[1][-1]} is 0, and the size of {f} depends on it")
    return sides[0], sides[1]


def is_affine(f: Formula, k: str) -> bool:
    """Whether it is a polynomial of degree 1 in k."""
    return is_rational_in(f, k) and [len(side) for side in coefficients(f, k)] == [2, 1]


def affine(f: Formula, k: str) -> tuple[Formula, Formula]:
    """The m and b with f = m k + b; ``Unreadable`` if there are none."""
    above, below = coefficients(f, k)
    if len(above) > 2 or len(below) != 1:
        raise Unreadable(f"{f} is not linear in {k}")
    constant, slope = (tidy(c / below[0]) for c in (*above, ZERO, ZERO)[:2])
    return slope, constant


def integer_roots(f: Formula, k: str) -> list[int]:
    """The integers at which the numerator of a rational function of k is 0."""
    leaf = numerator(Constants(k).hide(tidy(f)))
    if k not in leaf.names:
        return []
    variables = (k, *sorted(leaf.names - {k}))
    return polynomials.integer_roots(frac_of(leaf, variables).num)


def exact_roots(polynomial: list[Formula]) -> list[Formula]:
    """The roots of the polynomial with these coefficients, lowest first. Each comes as often as it is a root."""
    cs = [tidy(c / polynomial[-1]) for c in polynomial[:-1]]
    if len(cs) <= 1:
        return [tidy(-c) for c in cs]
    if len(cs) == 2:
        half, square = -cs[1] / 2, tidy(cs[1] ** 2 / 4 - cs[0])
        is_negative = not square.names and is_real(square) and sign(square) == -1
        gap = ZERO if is_zero(square) else fn.I * root(tidy(-square), 2) if is_negative else root(square, 2)
        return [tidy(half + gap * side) for side in (1, -1)]
    x = symbol("_z")
    if not isinstance(p := x ** len(cs) + add(*(c * x**i for i, c in enumerate(cs))), Leaf):
        raise UndecidedError("the characteristic roots of its recurrence are not known")
    found: list[Formula] = []
    for factor, e in (pair for pair in factorization(p)[1] if "_z" in pair[0].names):
        if len(lower := coefficients(factor, "_z")[0]) > 3 and factor.names != {"_z"}:
            raise UndecidedError("the characteristic roots of its recurrence are not known")
        found += (exact_roots(lower) if len(lower) <= 3 else list(map(formula_of, roots_of(factor)))) * e
    return found


def are_equal(a: Formula, b: Formula) -> bool:
    if (equal := a == b or is_zero(a - b)) is None:
        raise UndecidedError(f"cannot decide whether {a} and {b} are equal")
    return equal


def ball_polynomials(*sides: list[Formula]) -> list[BallPoly]:
    """Polynomials with these coefficients, all scaled by the number that makes the rational ones exact integers."""
    scale = lcm(*(int(c.value.q) for side in sides for c in side if isinstance(c, Number)))
    return [BallPoly([ball(c * scale) for c in side]) for side in sides]


def known_sign(f: Formula) -> int:
    if (found := sign(f)) is None:
        raise UndecidedError(f"cannot decide the sign of {f}, and convergence depends on it")
    return found
