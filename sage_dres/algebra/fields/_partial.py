"""A fraction as a function of one variable t, given by its index, over the field of all the others."""

from collections.abc import Callable, Sequence
from functools import partial

from ...arith import Frac, Poly, line_of, polynomials
from . import _forms as forms

Laurent = dict[int, Frac]  # the coefficients of the powers of t
Functional = Callable[[Frac], Frac]


def laurent(f: Frac, index: int) -> Laurent:
    """For f with no pole but t = 0."""
    (((order,), den),) = polynomials.collect(f.den, [index]).items()
    return {e - order: Frac.cancelled(c, den) for (e,), c in polynomials.collect(f.num, [index]).items()}


def leading_coefficient(f: Frac, index: int) -> Frac:
    """The first coefficient of the expansion at infinity."""
    parts = (polynomials.collect(p, [index]) for p in (f.num, f.den))
    return Frac.cancelled(*(part[max(part)] for part in parts))


def polynomial_part(f: Frac, index: int) -> Frac:
    if not polynomials.involves(f.den, [index]):
        return f
    if polynomials.degree(f.num, index) < polynomials.degree(f.den, index):
        return f * 0
    return line_of(f.ring).divide(Frac(f.num).swapped(index), Frac(f.den).swapped(index))[0].swapped(index)


def polar_part(f: Frac, p: Poly, index: int) -> Frac:
    """The partial fraction of f at the irreducible p."""
    order, cofactor = forms.valuation(f.den, p)
    if not order:
        return f * 0
    # Digit by digit, as an inverse modulo a power of p costs far more than one modulo p.
    num, den, base = (Frac(q).swapped(index) for q in (f.num, cofactor, p))
    divide = line_of(f.ring).divider(den, base)
    total = digit = divide(num)
    for k in range(1, order):
        num = (num - digit * den) / base
        digit = divide(num)
        total += digit * base**k
    return (total / base**order).swapped(index)


def coefficient(f: Frac, index: int, exponent: int = 0) -> Frac:
    """That of t^exponent in the expansion at infinity, for an exponent that is not negative."""
    return laurent(polynomial_part(f, index), index).get(exponent, f * 0)


def _digit(f: Frac, p: Poly, order: int, index: int) -> Frac:
    """The numerator over p^order in the full partial fraction expansion."""
    above = polynomial_part(polar_part(f, p, index) * Frac(p**order), index)
    return above - polynomial_part(above / Frac(p), index) * Frac(p)


def pivot(r: Frac, indices: Sequence[int]) -> Functional:
    """
    A coefficient of the iterated partial fraction expansion in the given variables, scaled to be 1 at r.

    It is linear over the other variables. It belongs to a pole of r if there is one, so that taking a multiple of r
    from another fraction removes a pole there.
    """
    if not indices:
        return lambda f: f / r
    *lower, index = indices
    part: Functional = partial(polynomial_part, index=index)
    if poles := forms.factors(r.den, [index]):
        p, order = max(poles, key=lambda pole: (pole[1], polynomials.degree(pole[0], index)))
        part = partial(_digit, p=p, order=order, index=index)
    exponent, lead = max(laurent(part(r), index).items(), key=lambda term: term[0])
    rest = pivot(lead, lower)
    return lambda f: rest(coefficient(part(f), index, exponent))
