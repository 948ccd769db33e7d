"""
The nodes of a formula. They are immutable, and equal if they are written alike, in any order.

Rational functions over Q are the leaves, and are kept in lowest terms. All else stays as it was written, so that it has
a value at each point by definition. Build nodes with the arithmetic operators and the functions of ``_building``.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ..arith import Frac, RationalNumber, rational

if TYPE_CHECKING:
    from ._function import Function

Point = dict[str, "Formula"]
Linear = tuple[dict[str, RationalNumber], RationalNumber]  # the slopes that are not 0, and the constant

_RATIONAL = type(rational(0))


class Formula:
    """``names`` are the free variables, and ``parts`` the formulas directly below."""

    names: frozenset[str] = frozenset()
    parts: tuple[Formula, ...] = ()
    linear: Linear | None = None
    _hash: int | None = None

    def _key(self) -> tuple:
        return self.parts

    def _hold(self, *parts: Formula) -> None:
        names = self.names
        for part in parts:
            names = names | part.names if names else part.names
        self.parts, self.names = parts, names

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((type(self), self._key()))
        return self._hash

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            return isinstance(self, Number) and bool(self.value == other)
        return self is other or (
            type(other) is type(self) and self.names == other.names and self._key() == other._key()
        )

    def __bool__(self) -> bool:
        """Whether this is written as anything but 0."""
        return not isinstance(self, Number) or bool(self.value)

    def walk(self) -> Iterator[Formula]:
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            waiting += node.parts[::-1]

    def as_integer(self) -> int | None:
        return int(self.value.p) if isinstance(self, Number) and self.value.q == 1 else None

    def __add__(self, other: Operand) -> Formula:
        return _building.add(self, _building.formula_of(other))

    def __radd__(self, other: Operand) -> Formula:
        return _building.add(_building.formula_of(other), self)

    def __neg__(self) -> Formula:
        return self * -1

    def __sub__(self, other: Operand) -> Formula:
        return _building.add(self, *[-term for term in _building.terms_of(_building.formula_of(other))])

    def __rsub__(self, other: Operand) -> Formula:
        return other + -self

    def __mul__(self, other: Operand) -> Formula:
        return _building.multiply(self, _building.formula_of(other))

    __rmul__ = __mul__

    def __truediv__(self, other: Operand) -> Formula:
        return self * _building.formula_of(other) ** -1

    def __rtruediv__(self, other: Operand) -> Formula:
        return self**-1 * other

    def __pow__(self, other: Operand) -> Formula:
        return _building.power(self, _building.formula_of(other))

    def __rpow__(self, other: Operand) -> Formula:
        return _building.power(_building.formula_of(other), self)

    def __repr__(self) -> str:
        from .io._printing import text

        return text(self)

    def _latex_(self) -> str:
        from .io._printing import typeset

        return typeset(self)


Operand = Formula | int | RationalNumber


def unordered(parts: tuple[Formula, ...]) -> tuple:
    """A key that is the same for every order."""
    if len(parts) < 2:
        return parts
    distinct = frozenset(parts)
    return (distinct if len(distinct) == len(parts) else frozenset(Counter(parts).items()),)


class Number(Formula):
    """A rational number."""

    def __init__(self, value: int | RationalNumber) -> None:
        self.value: RationalNumber = value if type(value) is _RATIONAL else rational(value)
        self.linear = {}, self.value

    def _key(self) -> tuple:
        return (self.value,)

    def __hash__(self) -> int:
        if self._hash is None:
            p, q = int(self.value.p), int(self.value.q)  # FLINT's own hash goes through Python's fractions
            self._hash = hash(p if q == 1 else (p, q))
        return self._hash


class Fraction(Formula):
    """A rational function over Q. Each of its ``variables`` occurs in it; they are sorted, and there is one or more."""

    def __init__(self, variables: tuple[str, ...], frac: Frac) -> None:
        self.variables, self.frac, self.names = variables, frac, frozenset(variables)

    def _key(self) -> tuple:
        return self.variables, self.frac

    @cached_property
    def linear(self) -> Linear | None:  # type: ignore[override]
        if not self.frac.den.is_one() or self.frac.num.total_degree() > 1:
            return None
        coefficients, count = self.frac.num.coeffs(), len(self.variables)
        return dict(zip(self.variables, coefficients, strict=False)), (*coefficients, rational(0))[count]


class Algebraic(Formula):
    """An irrational element of one of Sage's number fields, or of QQbar."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def _key(self) -> tuple:
        return self.value.parent(), self.value


class Add(Formula):
    """Two or more terms, none of them a sum. At most one is a leaf."""

    def __init__(self, terms: Sequence[Formula]) -> None:
        self._hold(*terms)

    def _key(self) -> tuple:
        return unordered(self.parts)


class Mul(Formula):
    """Two or more factors, none of them a product. Only the first may be a leaf."""

    def __init__(self, factors: Sequence[Formula]) -> None:
        self._hold(*factors)

    def _key(self) -> tuple:
        return unordered(self.parts)


class Pow(Formula):
    """The principal value of a power, with 0^0 = 1."""

    def __init__(self, base: Formula, exponent: Formula) -> None:
        self.base, self.exponent = base, exponent
        self._hold(base, exponent)


class Call(Formula):
    """A named function of its ``parts``, or a named constant."""

    def __init__(self, function: Function, arguments: Sequence[Formula]) -> None:
        self.function = function
        self._hold(*arguments)

    def _key(self) -> tuple:
        return self.function, self.parts


class Ranged(Formula):
    """``index`` runs over the integers between two bounds, which may be infinite."""

    def __init__(self, body: Formula, index: str, low: Formula, high: Formula) -> None:
        self.body, self.index, self.low, self.high = body, index, low, high
        self.parts, self.names = (body, low, high), (body.names - {index}) | low.names | high.names

    def _key(self) -> tuple:
        return self.index, self.parts


class Sum(Ranged):
    """An empty range gives 0."""


class Product(Ranged):
    """From a to b < a, this is the reciprocal of the product from b + 1 to a - 1."""


class RootSum(Formula):
    """The sum of ``body`` as ``index`` runs over the roots of a polynomial in it."""

    def __init__(self, body: Formula, index: str, polynomial: Formula) -> None:
        self.body, self.index, self.polynomial = body, index, polynomial
        self.parts, self.names = (body, polynomial), (body.names | polynomial.names) - {index}

    def _key(self) -> tuple:
        return self.index, self.parts


class At(Formula):
    """A formula with values for some variables. They are not put in, since a limit is taken in all of them at once."""

    def __init__(self, body: Formula, point: Point) -> None:
        self.body, self.point = body, {name: point[name] for name in sorted(point) if name in body.names}
        self.parts = body, *self.point.values()
        self.names = (body.names - set(point)).union(*(value.names for value in self.point.values()))

    def _key(self) -> tuple:
        return tuple(self.point), self.parts


Leaf = Number | Fraction
ZERO, ONE = Number(0), Number(1)

from . import _building  # noqa: E402
