"""
The antidifference as one fraction.

Over Q, the polar part at a factor of degree d has coefficients about d times as long as those of the function, and
they cancel in the answer. So they are added up modulo primes, and only their sum is brought back and checked.
"""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import chain, pairwise
from typing import NamedTuple

from ...arith import (
    Frac,
    LinePoly,
    ModularPoly,
    RationalLine,
    Reconstruction,
    expand,
    fold_balanced,
    inverse_modulo,
    modulo,
    word_primes,
)
from . import residues
from ._orbits import Member
from ._partial_fractions import PartialFractions
from .decomposition import decompose_parts, fixed_monomials, regular_antidifference

Quotient = tuple[ModularPoly, ModularPoly]


class PoleRun(NamedTuple):
    """Poles of g: ``length`` shifts of a denominator of some degree, after a member of an orbit."""

    orbit: Hashable
    index_in_orbit: int
    degree: int
    length: int


def antidifference(parts: PartialFractions) -> Frac | None:
    """The g with Delta(g) = f, or ``None`` if there is none."""
    line = parts.line
    if fixed_monomials(parts) or residues.lone_pole(parts):
        return None
    if isinstance(line, RationalLine) and not line.sigma.order and _allowance(parts):
        if (g := _by_primes(parts)) is not None:
            return g + regular_antidifference(parts)
        if residues.obstruction(parts):
            return None
    blocks, remainder = decompose_parts(parts, "leftmost", None)
    return None if remainder else expand(line.ring, blocks, line.sigma)


def _allowance(parts: PartialFractions) -> int:
    """How many times larger than the function its antidifference may be, before exact inverses are cheaper."""
    return max((parts.line.degree(orbit[0].factor) for orbit in parts.orbits.values()), default=0) // 4


class _Image:
    """The function modulo a prime. ``ZeroDivisionError`` tells that the prime does not serve."""

    def __init__(self, parts: PartialFractions, prime: int) -> None:
        self._parts, self._prime = parts, prime
        self._num, self._den = modulo(parts.numerator, prime), modulo(parts.denominator, prime)
        self._zero = self._num * 0, self._num**0

    def _back(self, f: Quotient, steps: int) -> Quotient:
        """Apply the inverse of the shift, and keep the denominator monic."""
        line = self._parts.line
        image = modulo(line.shift(line.x, -steps), self._prime)
        scale = 1 / image[1] ** f[1].degree()
        return f[0].compose(image) * scale, f[1].compose(image) * scale

    def _polar_part(self, member: Member) -> Quotient:
        power = modulo(member.factor, self._prime) ** member.multiplicity
        return self._num % power * inverse_modulo(self._den // power % power, power) % power, power

    def carried(self) -> dict[PoleRun, Quotient] | None:
        """
        Across each gap g has the shifts of one polar part: the sum of the parts before it, moved along. ``None`` if
        something is left at the end of an orbit.
        """
        runs = {}
        for name, orbit in self._parts.orbits.items():
            carry = self._zero
            for i, (member, following) in enumerate(pairwise(orbit)):
                num, den = _add(carry, self._polar_part(member))
                common, gap = num.gcd(den), member.position - following.position
                carry = num // common, den // common
                if num:
                    runs[PoleRun(name, i, carry[1].degree(), gap)] = carry
                    carry = self._back(carry, gap)
            if _add(carry, self._polar_part(orbit[-1]))[0]:
                return None
        return runs

    def numerator(self, runs: dict[PoleRun, Quotient]) -> ModularPoly:
        terms = (self._back(carry, j) for run, carry in runs.items() for j in range(1, run.length + 1))
        return fold_balanced(_add, terms, self._zero)[0]


def _add(f: Quotient, g: Quotient) -> Quotient:
    return f[0] * g[1] + g[0] * f[1], f[1] * g[1]


def _images(parts: PartialFractions) -> Iterator[tuple[_Image, dict[PoleRun, Quotient] | None]]:
    for prime in word_primes():
        with suppress(ZeroDivisionError):
            image = _Image(parts, prime)
            yield image, image.carried()


def _by_primes(parts: PartialFractions) -> Frac | None:
    """The antidifference of the poles that move. ``None`` if there is none, it is large, or a prime is unlucky."""
    line, images = parts.line, _images(parts)
    first = _, shape = next(images)
    if not shape or sum(run.degree * run.length for run in shape) > _allowance(parts) * line.degree(parts.denominator):
        return None
    line.sigma.check_run(sum(run.length for run in shape), "the number of terms to expand")
    factors = []
    for name, index, degree, length in shape:
        p = parts.orbits[name][index].factor
        if degree % line.degree(p):
            return None
        factors += [line.move(p, -j) ** (degree // line.degree(p)) for j in range(1, length + 1)]
    den = line.product(factors)
    numerators = Reconstruction(den)
    for image, runs in chain([first], images):
        if runs is None or runs.keys() != shape.keys():
            break
        numerators.add(image.numerator(runs))
        if (num := numerators.candidate()) is not None and _is_antidifference(parts, num, den):
            return line.quotient(num, den)
    return None


def _is_antidifference(parts: PartialFractions, num: LinePoly, den: LinePoly) -> bool:
    line, (fixed, power) = parts.line, parts.fixed_part
    moving, shifted = parts.numerator - fixed * (parts.denominator / power), line.shift(den, 1)
    return bool((line.shift(num, 1) * den - num * shifted) * parts.denominator == moving * den * shifted)
