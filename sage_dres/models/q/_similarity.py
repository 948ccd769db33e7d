"""
Whether a product of q-Pochhammer symbols and powers is rational. The first variables are the Q^k, for the integers k.

All is written in the entire functions (z; p) = (1 - z)(1 - z p)(1 - z p^2) ..., where z is a constant times a monomial.
Those whose monomials are powers of one u have a product G(u) with G(0) = 1. It is a rational r(u)/r(0) as soon as
G(Q^M u)/G(u) = r(Q^M u)/r(u), which covers all formulas for the change of a base.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import gcd, lcm
from typing import NamedTuple

from ...algebra.hypergeometric import kernel_of
from ...arith import Dilation, Frac, ParametricLine, polynomials

Powers = list[tuple[Frac, int]]


class Infinite(NamedTuple):
    """(z; Q^step)_oo^exponent, where z is ``constant`` times the monomial with the ``slopes``."""

    constant: Frac
    slopes: tuple[int, ...]
    step: int
    exponent: int

    @property
    def z(self) -> Frac:
        return self.constant * monomial(self.constant, self.slopes)


class Power(NamedTuple):
    """``base`` to the power k_i, k_i k_j or k_i (k_i - 1)/2, for the ``indices`` (i,), (i, j) or (i, i)."""

    base: Frac
    indices: tuple[int, ...]


def monomial(like: Frac, slopes: Sequence[int]) -> Frac:
    return polynomials.product((Frac(like.ring.gen(i)) ** s for i, s in enumerate(slopes) if s), like**0)


def run(shift: Dilation, z: Frac, step: int, length: int, exponent: int) -> Powers:
    """The factors of (z; Q^step)_length^exponent."""
    shift.check_run(abs(length), "the number of factors of a q-Pochhammer symbol")
    sign = 1 if length > 0 else -1
    return [(z**0 - z * shift.q ** (step * i), exponent * sign) for i in range(min(length, 0), max(length, 0))]


def _reflected(shift: Dilation, f: Infinite) -> tuple[list[Infinite], list[Power]] | None:
    """
    An infinite product with falling slopes, as one with rising slopes times powers; ``None`` where that would be 0.

    For an integer l, (a p^l; p)(p^(1 - l)/a; p) = (a; p)(p/a; p) (-a)^-l p^(-l (l - 1)/2).
    """
    a, slopes, step, e = f
    if next((s for s in slopes if s), 0) >= 0 or any(s % step for s in slopes):
        return None
    if (j := shift.logarithm(a)) is not None and j % step == 0:
        return None
    p, zero, form = shift.q**step, (0,) * len(slopes), [s // step for s in slopes]
    products = [Infinite(p / a, tuple(-s for s in slopes), step, -e), *(Infinite(c, zero, step, e) for c in (a, p / a))]
    powers = [Power(((-a) ** s * p ** (s * (s - 1) // 2)) ** -e, (i,)) for i, s in enumerate(form)]
    powers += [Power(p ** (-e * s * t), (i, j)) for j, t in enumerate(form) for i, s in enumerate(form[: j + 1])]
    return products, powers


def _of_powers(shift: Dilation, powers: Iterable[Power]) -> Frac | None:
    one = value = shift.q**0
    bases: dict[tuple[int, ...], Frac] = defaultdict(lambda: one)
    for base, indices in powers:
        bases[indices] *= base
    for indices, base in bases.items():
        if base != 1:
            if len(indices) > 1 or (slope := shift.logarithm(base)) is None:
                return None
            value *= Frac(one.ring.gen(indices[0])) ** slope
    return value


def _by_steps(shift: Dilation, products: Sequence[Infinite]) -> Frac | None:
    """The value if, over one base p, all cancels by (z; p) = (1 - z)(z p; p)."""
    common = lcm(*(f.step for f in products))
    orbits: dict[Frac, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for f in products:
        level, z = shift.level(f.constant), f.z
        for j in range(0, common, f.step):
            position = (level + j) // common
            orbits[z * shift.q ** (j - position * common)][position] += f.exponent
    if any(sum(orbit.values()) for orbit in orbits.values()):
        return None
    factors: Powers = []
    for z, orbit in orbits.items():
        positions, exponent = sorted(orbit), 0
        for start, stop in pairwise(positions):
            if exponent := exponent + orbit[start]:
                factors += run(shift, z * shift.q ** (common * start), common, stop - start, exponent)
    return polynomials.product((f**e for f, e in factors), shift.q**0) if all(f for f, _ in factors) else None


def composed(f: Frac, u: Frac) -> Frac:
    """With u in place of variable 0."""
    (a, b), (c, d) = (polynomials.at_quotient(p, u.num, u.den) for p in (f.num, f.den))
    return Frac.cancelled(a * d, b * c)


def _by_directions(shift: Dilation, products: Sequence[Infinite]) -> Frac | None:
    """
    The rational function that a product is, or ``None``, by the functional equation in the module's docstring.

    Each G(u) is G(c) r(u)/r(c) for a power c of Q past all zeros, and the constants G(c) must then cancel.
    """
    directions: dict[tuple[int, ...], list[tuple[Infinite, int]]] = defaultdict(list)
    constants, value = [f for f in products if not any(f.slopes)], shift.q**0
    for f in products:
        if size := gcd(*f.slopes):
            directions[tuple(s // size for s in f.slopes)].append((f, size))
    common, u = lcm(*(f.step for f in products)), Frac(value.ring.gen(0))
    if any(sum(f.exponent * s * s * common // f.step for f, s in members) for members in directions.values()):
        return None
    line = ParametricLine(value.ring).under(Dilation(shift.q**common))
    for direction, members in directions.items():
        runs = (run(shift, f.constant * u**s, f.step, s * common // f.step, -f.exponent) for f, s in members)
        kernel = kernel_of(line, [factor for factors in runs for factor in factors])
        if not kernel.is_trivial():
            return None
        c = shift.q ** (common * max(0, *(1 - (shift.logarithm(f.constant) or 0) for f, _ in members)))
        value *= composed(kernel.shell, monomial(u, direction)) / composed(kernel.shell, c)
        constants += [f._replace(constant=f.constant * c**s, slopes=()) for f, s in members]
    rest = _by_steps(shift, constants)
    return None if rest is None else value * rest


def rational_value(
    shift: Dilation, products: Iterable[Infinite], powers: Iterable[Power], reflect: bool
) -> Frac | None:
    """The rational function that a product is, or ``None``. Set ``reflect`` only if no constant hides a power of Q."""
    kept, powers = [], list(powers)
    for f in products:
        more = _reflected(shift, f) if reflect else None
        kept += more[0] if more else [f]
        powers += more[1] if more else []
    if (value := _of_powers(shift, powers)) is None:
        return None
    rest = _by_steps(shift, kept) or _by_directions(shift, kept)
    return None if rest is None else value * rest
