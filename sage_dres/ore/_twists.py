"""The commutation rules X a = sigma(a) X + delta(a). On fractions, X acts in variable 0; the others are parameters."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..arith import Dilation, Frac, Line, ParametricLine, Poly, Ring, integer_roots, line_of, polynomials

Coefficient = Any  # an element of a field: a ``Frac``, one over an algebraic extension, or a formula


@dataclass(frozen=True)
class Twist:
    """The shift n -> n + 1, of which the other twists override what differs."""

    def sigma(self, a: Coefficient, steps: int = 1) -> Coefficient:
        return a.shift((steps,))

    def delta(self, a: Coefficient) -> Coefficient | None:
        """``None`` for every shift."""
        return None

    def act(self, f: Coefficient) -> Coefficient:
        """X applied to a function."""
        return self.sigma(f)

    def line(self, ring: Ring) -> Line:
        """The polynomials in variable 0, with this shift."""
        return line_of(ring)

    def at(self, a: Coefficient, index: int) -> Coefficient:
        """The value of a coefficient at an index; ``ZeroDivisionError`` at a pole."""
        return a.substitute({0: index})

    def zeros(self, p: Poly) -> list[int]:
        """The indices at which a nonzero polynomial vanishes for all values of the parameters."""
        return integer_roots(p)

    def poles(self, coefficients: Iterable[Coefficient]) -> set[int]:
        denominators = {str(a.den): a.den for a in coefficients if polynomials.degree(a.den) > 0}
        return {index for den in denominators.values() for index in self.zeros(den)}

    def regular_from(self, coefficients: Iterable[Coefficient], first: int) -> int:
        """The least index, from ``first`` on, that lies past all poles of the coefficients."""
        return max([first, *(pole + 1 for pole in self.poles(coefficients))])


@dataclass(frozen=True)
class QShift(Twist):
    """x -> q x, which is n -> n + 1 for x = q^n. The base is no root of unity."""

    q: Frac

    @cached_property
    def dilation(self) -> Dilation:
        return Dilation(self.q)

    def sigma(self, a: Frac, steps: int = 1) -> Frac:
        return self.dilation(a, steps)

    def line(self, ring: Ring) -> Line:
        return line_of(ring).under(self.dilation)

    def at(self, a: Frac, index: int) -> Frac:
        return self.sigma(a, index).substitute({0: 1})

    def zeros(self, p: Poly) -> list[int]:
        line, linear = ParametricLine(p.context()), (f for f, _ in polynomials.factor(p) if polynomials.degree(f) == 1)
        roots = (-line.coefficient(line.monic(Frac(f)), 0) for f in linear)
        return [index for root in roots if (index := self.dilation.logarithm(root)) is not None]


@dataclass(frozen=True)
class _Derivative(Twist):
    """d/dx. Its operators act on functions, and define no sequence."""

    def sigma(self, a: Frac, steps: int = 1) -> Frac:
        return a

    def delta(self, a: Frac) -> Frac:
        return a.derivative()

    def act(self, f: Frac) -> Frac:
        return f.derivative()


SHIFT, DERIVATIVE = Twist(), _Derivative()
