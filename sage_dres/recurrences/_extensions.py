"""
Finite extensions E = K[t]/(m) of the field K of the constants and parameters, and rational functions of n over them.

Number fields and fields such as Q(x)[t]/(t^2 - x t - 1) are treated alike. An element of E(n) is a polynomial in t
over K(n), kept as a fraction in a ring with t in front of the other variables.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from ..arith import Frac, ParametricLine, Poly, combination, line_of, polynomials
from ._algebraic_lines import AlgebraicLine, Element


class Field:
    """
    The field K[t]/(minimal), for a monic irreducible polynomial that is written in variable 0.

    This class is K itself, with t = 0 and plain fractions as elements. ``line`` is the ring of polynomials in n.
    """

    def __init__(self, minimal: Frac) -> None:
        self.minimal, self.ring, self.degree = minimal, minimal.ring, polynomials.degree(minimal.num)
        self.line = line_of(self.ring)
        self.generator: Element = minimal * 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and self.ring is other.ring and self.minimal == other.minimal

    def __hash__(self) -> int:
        return hash(self.minimal)

    def lift(self, f: Frac) -> Element:
        return f

    def coordinates(self, element: Element) -> list[Frac]:
        """The coefficients of 1, t, t^2, ..."""
        return [element]

    def element(self, coordinates: Sequence[Frac]) -> Element:
        return evaluate([self.lift(c) for c in coordinates], self.generator)

    def trace(self, element: Element) -> Frac:
        """The sum of the conjugates."""
        return element


class Extension(Field):
    def __init__(self, minimal: Frac) -> None:
        super().__init__(minimal)
        wide = polynomials.polynomial_ring(polynomials.ground_field(self.ring), self.ring.nvars() + 1)
        self.in_t = ParametricLine(wide)
        self.modulus = self.lift(minimal).value.swapped(1)
        self.generator = Algebraic(self, self.in_t.x)
        self.line = AlgebraicLine(self.generator)

    def lift(self, f: Frac) -> Element:
        num, den = (self.in_t.ring.from_dict({(0, *e): c for e, c in p.terms()}) for p in (f.num, f.den))
        return Algebraic(self, Frac(num, den))

    def narrow(self, p: Poly) -> Poly:
        """Move a polynomial that is free of t to the ring over K."""
        return self.ring.from_dict({tuple(e[1:]): c for e, c in p.terms()})

    def coordinates(self, element: Element) -> list[Frac]:
        parts = (self.in_t.coefficient(element.value, i) for i in range(self.degree))
        return [Frac(self.narrow(part.num), self.narrow(part.den)) for part in parts]

    @cached_property
    def _power_sums(self) -> list[Frac]:
        """The traces of 1, t, t^2, ..., by Newton's identities."""
        m = [ParametricLine(self.ring).coefficient(self.minimal, self.degree - i) for i in range(self.degree)]
        sums = [m[0] * self.degree]
        for k in range(1, self.degree):
            sums.append(-m[k] * k - combination(self.ring, m[1:k], sums[:0:-1]))
        return sums

    def trace(self, element: Element) -> Frac:
        return combination(self.ring, self.coordinates(element), self._power_sums)


def field_of(minimal: Frac) -> Field:
    return Extension(minimal) if polynomials.degree(minimal.num) > 1 else Field(Frac(minimal.ring.gen(0)))


def evaluate(coefficients: Sequence[Element], point: Element) -> Element:
    value = point * 0
    for c in reversed(coefficients):
        value = value * point + c
    return value


class Algebraic:
    """An element of E(n), with the arithmetic of a ``Frac``. A ``Frac`` or a number may be the right operand."""

    __slots__ = ("field", "value")

    def __init__(self, field: Extension, value: Frac) -> None:
        self.field, self.value = field, value

    def _operand(self, other: Any) -> Frac:
        if isinstance(other, Algebraic):
            return other.value
        return self.field.lift(other).value if isinstance(other, Frac) else Frac.constant(self.value.ring, other)

    def __add__(self, other: Any) -> Algebraic:
        return Algebraic(self.field, self.value + self._operand(other))

    def __sub__(self, other: Any) -> Algebraic:
        return Algebraic(self.field, self.value - self._operand(other))

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.value)

    def __mul__(self, other: Any) -> Algebraic:
        return Algebraic(self.field, self.field.in_t.remainder(self.value * self._operand(other), self.field.modulus))

    def __truediv__(self, other: Any) -> Algebraic:
        return self * Algebraic(self.field, self._operand(other)) ** -1

    def __pow__(self, exponent: int) -> Algebraic:
        field = self.field
        if exponent < 0:
            if not self:
                raise ZeroDivisionError("division by zero")
            return Algebraic(field, field.in_t.inverse(self.value, field.modulus)) ** -exponent
        if exponent < 2:
            return self if exponent else Algebraic(field, field.in_t.one)
        return (self * self) ** (exponent // 2) * self ** (exponent % 2)

    def __eq__(self, other: object) -> bool:
        return self.value == self._operand(other)

    def __hash__(self) -> int:
        return hash(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __repr__(self) -> str:
        return repr(self.field.coordinates(self))

    def with_value(self, value: Frac) -> Algebraic:
        return Algebraic(self.field, value)

    @property
    def den(self) -> Poly:
        """The least common denominator of the coordinates."""
        return self.field.narrow(self.value.den)

    def shift(self, steps: Sequence[Any]) -> Algebraic:
        return Algebraic(self.field, self.value.shift((0, *steps)))

    def substitute(self, values: dict[int, Any]) -> Algebraic:
        """Give n a value, as ``{0: value}``."""
        return Algebraic(self.field, self.value.substitute({i + 1: value for i, value in values.items()}))

    def rational_part(self) -> Any:
        return (self.field.trace(self) / self.field.degree).rational_part()
