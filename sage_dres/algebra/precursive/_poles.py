"""
The poles of a vector, carried to one place in each orbit modulo the image of phi(y) = sigma(y) P - y Q.

A polar part F moves up by adding phi(y), where y is the polar part of F/Q, and down by taking away phi(y), where
sigma(y) is that of F/P. Suppose that phi(y) has poles only at the chosen places. Then the lowest pole of y below such a
place is cancelled by Q, and the highest of sigma(y) above it by P. These finitely many polar parts, carried on to the
place, and the polynomials therefore span all such y.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import count
from typing import NamedTuple

from ...arith import Frac, polynomials
from .. import Element, scaled, total
from ..univariate import Member, PartialFractions, orbits
from ._echelon import Coordinates, Echelon
from ._matrices import moved, times
from ._pencil import Pencil


class Gathered(NamedTuple):
    """F = phi(sum of ``preimages``) + sum of ``polynomials`` + sum of ``poles``, which has one part for each orbit."""

    preimages: list[Element]
    polynomials: list[Element]
    poles: dict[Hashable, Element]


class Poles:
    def __init__(self, pencil: Pencil) -> None:
        self._pencil, self._line, self._ring = pencil, pencil.line, pencil.ring
        # For each orbit, the poles of 1/Q and of 1/P, each with the step under which it cancels.
        self.singular: dict[Hashable, list[tuple[int, Member]]] = defaultdict(list)
        for step, matrix in pencil.inverses.items():
            for row in matrix.values():
                for name, members in self.of(row).items():
                    self.singular[name] += [(step, member) for member in members]
        self.places = {name: _cheapest_place(members) for name, members in self.singular.items()}

    def of(self, f: Element) -> dict[Hashable, list[Member]]:
        den = polynomials.fold_balanced(polynomials.lcm, (c.den for c in f.values()), self._line.one.num)
        return orbits(self._line, self._line.split(Frac(den) ** -1)[1])

    def _polar_part(self, f: Element, p: Frac) -> Element:
        orders = {key: order for key, c in f.items() if (order := _order(c, p))}
        return {key: PartialFractions(self._line, f[key]).polar_numerator(p, e) / p**e for key, e in orders.items()}

    def _polynomial_part(self, f: Element) -> Element:
        return {key: q for key, c in f.items() if (q := self._line.divide(*self._line.split(c))[0])}

    def _minus(self, f: Element, g: Element) -> Element:
        return total(self._ring, [f, scaled(g, -self._line.one)])

    def _leave(self, pole: Element, w: Element, step: int, found: Gathered) -> Element:
        """Move a polar part by one step, where w is that of its quotient by Q or P. Return what arrives."""
        ring, sides, shifted = self._ring, self._pencil.sides, moved(w, (step,))
        arrived = times(ring, shifted, sides[-step])
        whole = self._polynomial_part(arrived)
        found.preimages.append(scaled(w, -self._line.one) if step > 0 else shifted)
        found.polynomials.extend([self._minus(pole, times(ring, w, sides[step])), whole])
        return self._minus(arrived, whole)

    def _carry(self, name: Hashable, parts: dict[int, Element], found: Gathered) -> None:
        """Gather the polar parts of one orbit, from both ends."""
        factor, _, place = self.places[name]
        while far := [position for position, pole in parts.items() if pole and position != place]:
            position = max(far, key=lambda j: abs(j - place))
            self._line.sigma.check_run(abs(position - place), "the number of terms to expand")
            step, pole = 1 if position < place else -1, parts.pop(position)
            quotient = times(self._ring, pole, self._pencil.inverses[step])
            arrived = self._leave(pole, self._polar_part(quotient, factor.shift((position - place,))), step, found)
            parts[position + step] = total(self._ring, [parts.get(position + step, {}), arrived])
        if parts.get(place):
            found.poles[name] = parts[place]

    def gather(self, f: Element) -> Gathered:
        found = Gathered([], [self._polynomial_part(f)], {})
        for name, members in self.of(f).items():
            self.places.setdefault(name, members[0])
            self._carry(name, {position: self._polar_part(f, p) for p, _, position in members}, found)
        return found

    def relations(self) -> Iterator[Gathered]:
        """The ways in which 0 can be gathered. With the images of polynomials they span all that is left to remove."""
        for name, members in self.singular.items():
            passed = dict.fromkeys((step, m.factor, m.position) for step, m in members)
            for step, p, position in passed:
                if (self.places[name].position - position) * step > 0:
                    for w in self._cancelled(p, step):
                        found = Gathered([], [], {})
                        self._carry(name, {position + step: self._leave({}, w, step, found)}, found)
                        yield found

    def _cancelled(self, p: Frac, step: int) -> Iterator[Element]:
        """A basis over the constants of the polar parts at p that Q or P turns into polynomials."""
        echelon = Echelon(self._ring)
        for row in self._pencil.inverses[step].values():
            w = self._polar_part(row, p)
            while echelon.insert(self.coordinates(w, p)):
                yield w
                w = self._polar_part(scaled(w, self._line.x), p)

    def coordinates(self, pole: Element, p: Frac) -> Coordinates:
        """The coefficient of k^power/p^order in entry i has the key (order, power, i)."""
        found: Coordinates = {}
        for i, c in pole.items():
            top = _order(c, p)
            numerator = c * p**top
            for order in range(top, 0, -1):
                numerator, digit = self._line.divide(numerator, p)
                found |= {(order, power, i): entry for (power,), entry in digit.coefficients([0]).items()}
        return found


def _order(c: Frac, p: Frac) -> int:
    return next(order for order in count() if c.den % p.num ** (order + 1))


def _cheapest_place(members: list[tuple[int, Member]]) -> Member:
    """The place that leaves the fewest relations."""

    def cost(place: Member) -> int:
        return sum(m.multiplicity for step, m in members if (place.position - m.position) * step > 0)

    return min((member for _, member in members), key=cost)
