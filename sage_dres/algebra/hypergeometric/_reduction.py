"""
The modified Abramov-Petkovsek reduction of Chen, Huang, Kauers and Li.

For a term H of shift-reduced ratio u/v, Delta(y H) = (phi(y)/v) H with phi(y) = u sigma(y) - v y. So f H is reduced
by reducing F = f v modulo the image of phi: its poles move along their orbits to one place in each, and its
polynomial part falls into a fixed complement. With the places fixed, the reduction is linear.

Under x -> q x the pole at 0 has no orbit to move along, and is removed order by order (Chen, Du, Gao, Huang and Li).
"""

from collections.abc import Callable, Hashable
from typing import NamedTuple

from ...arith import Frac, Line, LinePoly, add_all
from ..univariate import Member, PartialFractions, PolynomialImage, from_digits
from ._ratios import Kernel


class ReducedMultiple(NamedTuple):
    """F = phi(sum of ``preimages``) + ``polynomial`` + sum of ``poles``; the last two vanish if F is in the image."""

    preimages: list[Frac]
    polynomial: Frac
    poles: dict[Hashable, Frac]

    def preimage(self) -> Frac:
        return add_all(self.polynomial.ring, self.preimages)

    def remainder(self) -> Frac:
        return add_all(self.polynomial.ring, [self.polynomial, *self.poles.values()])


class RegularImage(PolynomialImage):
    """Leaves out the one image of exceptional degree, whose leading coefficient swells whatever is divided by it."""

    def reduce(self, c: LinePoly) -> tuple[LinePoly, LinePoly]:
        return self._reduce_regularly(c)

    def left_out(self) -> tuple[LinePoly, LinePoly]:
        """A polynomial and its image, which may be zero."""
        return self._exceptional


class Reducer:
    def __init__(self, line: Line, kernel: Kernel, image: PolynomialImage) -> None:
        self._line, self._kernel, self._image = line, kernel, image
        self._dividers: dict[Hashable, Callable[[LinePoly], LinePoly]] = {}
        self.targets: dict[Hashable, Member] = {}

    def _target(self, name: Hashable, poles: list[Member]) -> Member:
        """The place of an orbit, chosen at first sight: beyond the factors of u or v, which absorb poles that pass."""
        if name not in self.targets:
            absorbing = self._kernel.members.get(name, [])
            choose = min if absorbing and absorbing[0].multiplicity < 0 else max
            self.targets[name] = choose([*poles, *absorbing], key=lambda member: member.position)
        return self.targets[name]

    def _divide(self, a: LinePoly, by_u: bool, p: LinePoly, modulus: LinePoly) -> tuple[LinePoly, LinePoly]:
        """The b and c with a/modulus = w b/modulus + c, for w = u or v and a power of p: digit by digit."""
        line = self._line
        w, key = self._kernel.u if by_u else self._kernel.v, (by_u, line.key(p))
        if key not in self._dividers:
            self._dividers[key] = line.divider(w, p)
        digits = []
        for _ in range(line.degree(modulus) // line.degree(p)):
            digits.append(self._dividers[key](a))
            a = (a - w * digits[-1]) / p
        return from_digits(line, digits[::-1], p), a

    def _step(self, pole: Frac, p: LinePoly, step: int, preimages: list[Frac], polynomials: list[LinePoly]) -> Frac:
        """Move a polar part at p one place up or down its orbit."""
        line, (u, v, *_) = self._line, self._kernel
        a, modulus = line.split(pole)
        b, c = self._divide(a, step < 0, p, modulus)
        shifted, moved = line.shift(b, step), line.shift(modulus, step)
        preimages.append(-line.quotient(b, modulus) if step > 0 else line.quotient(shifted, moved))
        quotient, rest = line.divide((u if step > 0 else v) * shifted, moved)
        polynomials += [c, quotient]
        return line.quotient(rest, moved)

    def _gather(self, poles: dict[int, Frac], at: Member, preimages: list[Frac], polynomials: list[LinePoly]) -> Frac:
        """Carry the polar parts of one orbit to one place, from both ends."""
        target = at.position
        while far := [position for position, pole in poles.items() if pole and position != target]:
            position = max(far, key=lambda j: abs(j - target))
            step, pole = 1 if position < target else -1, poles.pop(position)
            stop = min((j for j in (*poles, target) if (j - position) * step > 0), key=lambda j: abs(j - position))
            self._line.sigma.check_run(abs(stop - position), "the number of terms to expand")
            for j in range(position, stop, step):
                pole = pole and self._step(pole, self._line.move(at.factor, j - target), step, preimages, polynomials)
            poles[stop] = poles[stop] + pole if stop in poles else pole
        return poles.get(target, Frac.constant(self._line.ring, 0))

    def _lift(self, a: LinePoly, modulus: LinePoly, preimages: list[Frac]) -> LinePoly:
        """The polynomial that is congruent to a/modulus, for a power of x. No image of x^-i loses its lowest term."""
        line, (u, v, *_) = self._line, self._kernel
        x, y = line.x, line.zero
        for i in range(line.degree(modulus), 0, -1):
            if lowest := line.coefficient(a, 0):
                image = u / line.leading_coefficient(line.shift(x, i)) - v  # x^i phi(x^-i)
                multiple = lowest / line.coefficient(image, 0)
                a, y = a - image * multiple, y + x ** (line.degree(modulus) - i) * multiple
            a = a / x
        preimages.append(line.quotient(y, modulus))
        return a

    def reduce(self, scaled: Frac) -> ReducedMultiple:
        """Reduce F = f v."""
        line = self._line
        parts = PartialFractions(line, scaled)
        preimages: list[Frac] = []
        polynomials, poles = [parts.quotient], {}
        if has_fixed_pole := bool(parts.fixed_part[0]):
            polynomials.append(self._lift(*parts.fixed_part, preimages))
        for name, orbit in parts.orbits.items():
            target = self._target(name, orbit)
            if len(parts.orbits) == len(orbit) == 1 and not has_fixed_pole:
                local = {orbit[0].position: line.quotient(parts.numerator, parts.denominator)}
            else:
                local = {j: line.quotient(parts.polar_numerator(p, order), p**order) for p, order, j in orbit}
            if pole := self._gather(local, target, preimages, polynomials):
                if line.remainder(self._kernel.v, target.factor):  # the paper's form f = a/b + q/v, with a/b proper
                    a, modulus = line.split(pole)
                    b, c = self._divide(a, False, target.factor, modulus)
                    pole = line.quotient(self._kernel.v * b, modulus)
                    polynomials.append(c)
                poles[name] = pole
        y, rest = self._image.reduce(sum(polynomials[1:], polynomials[0]))
        return ReducedMultiple([*preimages, line.fraction(y)], line.fraction(rest), poles)
