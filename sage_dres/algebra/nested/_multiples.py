"""
The reduction of the rational multiples of one hypergeometric term, with the remainder in constant coordinates.

Each orbit of poles is gathered where sums usually have it, at k + 1, 2k + 1, k + n + 1 or k - n, as far as the
factors of the term's ratio allow.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ...arith import Frac, Line, LinePoly, add_all, integral_scale, polynomials
from ..hypergeometric import Reducer, kernel_of
from ..univariate import Member, PolynomialImage, orbits


class Place(NamedTuple):
    """The coordinate of k^power/pole^order. The polynomial part has order 0."""

    pole: Frac
    order: int
    power: int

    def intricacy(self) -> tuple[int, int, int, int, str]:
        """A key that puts the places of the familiar sums first."""
        written = str(primitive(self.pole).num)
        return polynomials.degree(self.pole.num), len(written), self.order, self.power, written


def primitive(p: Frac) -> Frac:
    """The multiple of a polynomial in k that is written with coprime integers."""
    return Frac(p.num) * integral_scale([polynomials.over_rationals(p.num)])


class CoordinateReducer:
    """The multiples of a term whose ratio is the product of some powers."""

    def __init__(self, line: Line, powers: Sequence[tuple[Frac, int]]) -> None:
        self._line, self._one = line, line.fraction(line.one)
        self._kernel = kernel = kernel_of(line, list(powers))
        self._reducer = Reducer(line, kernel, PolynomialImage(line, kernel.u, kernel.v))
        self._scale = kernel.shell * line.fraction(kernel.v)
        self._bases: dict[Place, Frac] = {}
        self.ratio = polynomials.product((f**e for f, e in powers), self._one)

    def similarity_class(self) -> Hashable:
        """This is equal for two terms exactly if their quotient is rational."""
        line, (u, _, _, members) = self._line, self._kernel
        balance = frozenset((name, sum(m.multiplicity for m in orbit)) for name, orbit in members.items())
        return line.fraction(line.leading_coefficient(u)), balance

    def dimension(self) -> int:
        """That of the polynomial remainders, up to 1."""
        return max(map(self._line.degree, (self._kernel.u, self._kernel.v)))

    def _usual_member(self, name: Hashable, seen: Member) -> Member:
        line, p = self._line, self._line.fraction(seen.factor)
        constant = line.fraction(line.coefficient(seen.factor, 0)).rational_part()
        position = int(line.degree(seen.factor) > 1 or constant == seen.position)
        if ((p.shift((0, 1)) - p).as_rational() or 0) < 0:  # the pole moves up with n, and is best kept above it
            position -= 1
        for absorbing in self._kernel.members.get(name, []):
            position = (max if absorbing.multiplicity > 0 else min)(position, absorbing.position)
        return Member(line.shift(seen.factor, position - seen.position), 1, position)

    def reduce(self, f: Frac) -> tuple[Frac, dict[Place, Frac]]:
        """For the term h, the g and the coordinates of the r with f h = Delta(g h) + r h."""
        line, targets, scaled = self._line, self._reducer.targets, f * self._scale
        if polynomials.degree(scaled.den) > 0:
            for name, orbit in orbits(line, line.split(scaled)[1]).items():
                pole = line.fraction(orbit[0].factor)
                is_plain = line.degree(orbit[0].factor) == 1 or not pole.involves(range(1, line.ring.nvars()))
                if is_plain and name not in targets:
                    targets[name] = self._usual_member(name, orbit[0])
        found = self._reducer.reduce(scaled)
        form = self._coordinates(line.polynomial(found.polynomial), self._one, 0)
        for name, pole in found.poles.items():
            p = targets[name].factor
            numerator, modulus = line.split(pole / self._weight(p))
            for order in range(line.degree(modulus) // line.degree(p), 0, -1):
                numerator, digit = line.divide(numerator, p)
                form |= self._coordinates(digit, line.fraction(p), order)
        return add_all(line.ring, found.preimages) / self._kernel.shell, form

    def _weight(self, p: LinePoly) -> Frac:
        """What the reducer leaves as a factor of a proper polar part."""
        v = self._kernel.v
        return self._line.fraction(v) if self._line.remainder(v, p) else self._one

    def _coordinates(self, digit: LinePoly, pole: Frac, order: int) -> dict[Place, Frac]:
        line = self._line
        coefficients = (line.coefficient(digit, i) for i in range(line.degree(digit) + 1))
        return {Place(pole, order, i): line.fraction(c) for i, c in enumerate(coefficients) if c}

    def basis(self, place: Place) -> Frac:
        """The multiple of the term that has this one coordinate."""
        if place not in self._bases:
            line = self._line
            weight = self._weight(line.polynomial(place.pole)) if place.order else self._one
            self._bases[place] = line.fraction(line.x**place.power) * weight / place.pole**place.order / self._scale
        return self._bases[place]
