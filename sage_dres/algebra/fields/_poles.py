"""
The poles of a solution g of c sigma(g) - g = f at normal polynomials, for c in K.

Along a normal orbit g has finitely many poles, so each follows from the one before and from f. What is left at the
last pole of f must vanish. That sharpens Lemma 7 and Theorem 8 of Chen, Feng, Kauers and Li: it gives the normal
part of the denominator of g exactly.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...arith import Frac, Poly, add_all, combination, left_kernel, polynomials
from ...limits import _check_size
from . import _forms as forms
from ._orbits import Orbit, multiply
from ._partial import polar_part
from ._shifts import Shift


class Pole(NamedTuple):
    """``value`` is a proper fraction in the generator ``main``, over a power of ``factor``."""

    factor: Poly
    main: int
    value: Frac


def _pole(shift: Shift, p: Poly, f: Frac) -> Pole:
    """The partial fraction of f at p."""
    main = min((i for i in shift.generators if polynomials.degree(p, i) > 0), key=lambda i: p.degrees()[i])
    return Pole(p, main, polar_part(f, p, main))


def poles_along(shift: Shift, f: Frac, orbit: Orbit, twist: Frac) -> list[Pole] | None:
    """The poles of g in an orbit of poles of f, or ``None`` if there can be no g."""
    positions = sorted(orbit)
    if len(positions) == 1:
        return None
    known: list[Pole] = []
    for place, i in enumerate(positions):
        carried = shift.zero
        if known and known[-1].value:
            gap = i - positions[place - 1]
            carried = shift(known[-1].value, gap) * _twist_over(twist, gap)
        known.append(_pole(shift, orbit[i][0], carried - f))
    if known[-1].value:
        return None
    poles = []
    for pole, i, following in zip(known, positions, positions[1:], strict=False):
        if pole.value:
            _check_size(following - i, "the number of terms to expand")
            poles.append(pole)
            for _ in range(following - i - 1):
                poles.append(_pole(shift, shift.moved(poles[-1].factor), twist * shift(poles[-1].value)))
    return poles


def _twist_over(twist: Frac, steps: int) -> Frac:
    if twist == 1:
        return twist
    _check_size(steps, "the number of shifted factors to multiply")
    return polynomials.product((twist.shift((i,)) for i in range(steps)), twist)


def with_poles(shift: Shift, poles: Sequence[Pole], special: Poly, degrees: range) -> Frac | None:
    """
    A function with exactly these poles and others that divide ``special``, or ``None``.

    Its terms, over the full denominator, have their degrees in the given range. Partial fractions in one generator
    bring poles in the others, so in general the numerator is found by linear algebra over K.
    """
    simple, coupled = [], []
    for pole in poles:
        order, cofactor = forms.valuation(pole.value.den, pole.factor)
        if polynomials.involves(cofactor, shift.generators) or forms.degree(pole.value, shift.weights) >= degrees.stop:
            coupled.append((pole, order))
        else:
            simple.append(pole.value)
    rest = _interpolate(shift, coupled, special, degrees) if coupled else shift.zero
    return None if rest is None else add_all(shift.ring, [*simple, rest])


def _interpolate(shift: Shift, poles: list[tuple[Pole, int]], special: Poly, degrees: range) -> Frac | None:
    normal = multiply(shift, ((pole.factor, order) for pole, order in poles))
    den, weights = Frac(normal * special), shift.weights
    lead = max(polynomials.collect(normal, shift.generators), key=lambda e: (forms.weight(e, weights), e))
    offset = forms.degree(den, weights)
    # Multiples of the normal part change no pole, and without them the numerator is unique.
    basis = [
        forms.monomial(shift.ring, e)
        for e in forms.monomials_within(weights, range(degrees.start + offset, degrees.stop + offset))
        if any(a < b for a, b in zip(e, lead, strict=True))
    ]
    vectors: list[dict[int, Frac]] = [{} for _ in range(len(basis) + 1)]
    for place, (pole, order) in enumerate(poles):
        modulus = Frac(pole.factor**order).swapped(pole.main)
        for vector, f in zip(vectors, (-pole.value * den, *basis), strict=True):
            if remainder := shift.line.remainder(f.swapped(pole.main), modulus):
                vector[place] = remainder.swapped(pole.main)
    for _, *values in left_kernel(shift.ring, vectors, shift.generators):
        return combination(shift.ring, values, basis) / den
    return None
