"""Polynomials over a number field: Singular's, behind the part of FLINT's ``fmpq_mpoly`` interface that we use."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpz
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ._numbers import to_flint, to_sage


class NumberFieldContext:
    """The ring ``field[x_0, ..., x_{n-1}]`` in lexicographic order."""

    def __init__(self, field: Any, count: int) -> None:
        self.field = field
        self.ring = PolynomialRing(field, count, [f"x{i}_" for i in range(count)], order="lex")

    def nvars(self) -> int:
        return self.ring.ngens()

    def gens(self) -> tuple[NumberFieldPolynomial, ...]:
        return tuple(NumberFieldPolynomial(self, g) for g in self.ring.gens())

    def gen(self, index: int) -> NumberFieldPolynomial:
        return NumberFieldPolynomial(self, self.ring.gen(index))

    def constant(self, value: Any) -> NumberFieldPolynomial:
        return NumberFieldPolynomial(self, self.ring(self.scalar(value)))

    def scalar(self, value: Any) -> Any:
        return self.field(to_sage(value) if isinstance(value, (fmpq, fmpz)) else value)

    def from_dict(self, terms: dict) -> NumberFieldPolynomial:
        return NumberFieldPolynomial(self, self.ring({tuple(map(int, e)): self.scalar(c) for e, c in terms.items()}))


@cache
def number_field_context(field: Any, count: int) -> NumberFieldContext:
    return NumberFieldContext(field, count)


class NumberFieldPolynomial:
    __slots__ = ("_context", "value")

    def __init__(self, context: NumberFieldContext, value: Any) -> None:
        self._context = context
        self.value = value

    def context(self) -> NumberFieldContext:
        return self._context

    def _new(self, value: Any) -> NumberFieldPolynomial:
        return NumberFieldPolynomial(self._context, value)

    def _operand(self, other: Any) -> Any:
        return (other if isinstance(other, NumberFieldPolynomial) else self._context.constant(other)).value

    def __add__(self, other: Any) -> NumberFieldPolynomial:
        return self._new(self.value + self._operand(other))

    def __sub__(self, other: Any) -> NumberFieldPolynomial:
        return self._new(self.value - self._operand(other))

    def __mul__(self, other: Any) -> NumberFieldPolynomial:
        return self._new(self.value * self._operand(other))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> NumberFieldPolynomial:
        return self._new(-self.value)

    def __pow__(self, exponent: int) -> NumberFieldPolynomial:
        return self._new(self.value ** int(exponent))

    def __truediv__(self, other: Any) -> NumberFieldPolynomial:
        """Divide exactly."""
        divisor = self._operand(other)
        if divisor.is_constant():
            return self._new(self.value * ~divisor.constant_coefficient())
        quotient, remainder = self.value.quo_rem(divisor)
        if remainder:
            raise ArithmeticError("the division is not exact")
        return self._new(quotient)

    def __divmod__(self, other: NumberFieldPolynomial) -> tuple[NumberFieldPolynomial, NumberFieldPolynomial]:
        remainder = self % other
        return (self - remainder) / other, remainder

    def __mod__(self, other: NumberFieldPolynomial) -> NumberFieldPolynomial:
        # quo_rem does not follow the monomial order; reduce does.
        return self._new(self.value.reduce([other.value]))

    def __floordiv__(self, other: NumberFieldPolynomial) -> NumberFieldPolynomial:
        return divmod(self, other)[0]

    def __eq__(self, other: object) -> bool:
        return bool(self.value == self._operand(other))

    def __bool__(self) -> bool:
        return bool(self.value)

    def __len__(self) -> int:
        return self.value.number_of_terms()

    def __str__(self) -> str:
        return str(self.value)

    def is_one(self) -> bool:
        return self.value.is_one()

    def is_constant(self) -> bool:
        return self.value.is_constant()

    def degrees(self) -> tuple[int, ...]:
        return tuple(self.value.degrees()) if self else (-1,) * self._context.nvars()

    def total_degree(self) -> int:
        return self.value.total_degree()

    def leading_coefficient(self) -> Any:
        return self.value.lc()

    def terms(self) -> Iterator[tuple[tuple[int, ...], Any]]:
        return zip(self.value.exponents(as_ETuples=False), self.value.coefficients(), strict=True)

    def derivative(self, index: int) -> NumberFieldPolynomial:
        return self._new(self.value.derivative(self._context.ring.gen(index)))

    def compose(self, *images: NumberFieldPolynomial) -> NumberFieldPolynomial:
        return self._new(self._context.ring(self.value(*(image.value for image in images))))

    def subs(self, values: dict[int, Any]) -> NumberFieldPolynomial:
        context = self._context
        return self.compose(*(context.constant(values[i]) if i in values else g for i, g in enumerate(context.gens())))

    def gcd(self, other: NumberFieldPolynomial) -> NumberFieldPolynomial:
        common = self.value.gcd(other.value)
        return self._new(common * ~common.lc() if common else common)

    def resultant(self, other: NumberFieldPolynomial, index: int) -> NumberFieldPolynomial:
        return self._new(self.value.resultant(other.value, self._context.ring.gen(index)))

    def factor(self) -> tuple[Any, list[tuple[NumberFieldPolynomial, int]]]:
        ring = self._context.ring
        if len(self.value.variables()) == 1:  # Sage hands this case to PARI
            factors = self.value.univariate_polynomial().factor()
            return factors.unit(), [(self._new(ring(p(self.value.variable()))), int(e)) for p, e in factors]
        factors = self.value.factor()
        return factors.unit(), [(self._new(p), int(e)) for p, e in factors]

    def over_rationals(self) -> Any:
        """Write the field's generator as a last variable. Shifts by rational vectors commute with this."""
        context = fmpq_mpoly_ctx.get(("x", self._context.nvars() + 1), "lex")
        return context.from_dict(
            {(*e, i): to_flint(QQ(r)) for e, c in self.terms() for i, r in enumerate(c.list()) if r}
        )
