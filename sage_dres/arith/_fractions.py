"""Rational functions over the ground field."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_mpoly

from . import polynomials
from ._numbers import rational, rational_part
from .polynomials import Poly, Ring


class Frac:
    """An immutable quotient of coprime polynomials with a monic denominator."""

    __slots__ = ("_hash", "den", "num")

    def __init__(self, num: Poly, den: Poly = None) -> None:
        """The caller vouches for coprimality; :meth:`cancelled` takes any pair."""
        if den is None or not num:
            den = num.context().constant(1)
        elif not den.is_one() and (lead := den.leading_coefficient()) != 1:
            num, den = num / lead, den / lead
        self.num, self.den = num, den
        self._hash: int | None = None

    @staticmethod
    def cancelled(num: Poly, den: Poly) -> Frac:
        return Frac(*_cancel(num, den))

    @staticmethod
    def constant(ring: Ring, value: Any) -> Frac:
        return Frac(ring.constant(value))

    @property
    def ring(self) -> Ring:
        return self.num.context()

    def _operand(self, other: Any) -> Frac:
        return other if isinstance(other, Frac) else Frac.constant(self.ring, other)

    def __add__(self, other: Any) -> Frac:
        if isinstance(other, (int, fmpq)):
            return Frac(self.num + self.den * other, self.den) if other else self
        other = self._operand(other)
        if not self.num or not other.num:
            return self if self.num else other
        if self.den == other.den:
            return (
                Frac(self.num + other.num, self.den)
                if self.den.is_one()
                else Frac.cancelled(self.num + other.num, self.den)
            )
        common = self.den.gcd(other.den)
        left, right = self.den / common, other.den / common
        num, common = _cancel(self.num * right + other.num * left, common)
        return Frac(num, left * right * common)

    def __neg__(self) -> Frac:
        return Frac(-self.num, self.den)

    def __sub__(self, other: Any) -> Frac:
        return self + -other

    def __mul__(self, other: Any) -> Frac:
        if not isinstance(other, Frac):
            return Frac(self.num * other, self.den)
        if self.den.is_one() and other.den.is_one():
            return Frac(self.num * other.num, self.den)
        a, d = _cancel(self.num, other.den)
        c, b = _cancel(other.num, self.den)
        return Frac(a * c, b * d)

    def __truediv__(self, other: Any) -> Frac:
        other = self._operand(other)
        return self if other.num.is_one() and other.den.is_one() else self * other**-1

    def __pow__(self, exponent: int) -> Frac:
        if exponent == 1:
            return self
        if exponent >= 0:
            return Frac(self.num**exponent, self.den**exponent)
        if not self.num:
            raise ZeroDivisionError("division by zero")
        return Frac(self.den**-exponent, self.num**-exponent)

    def __eq__(self, other: object) -> bool:
        other = self._operand(other)
        return bool(self.num == other.num and self.den == other.den)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(str(self.num) if self.den.is_one() else (str(self.num), str(self.den)))
        return self._hash

    def __bool__(self) -> bool:
        return bool(self.num)

    def __repr__(self) -> str:
        return f"({self.num})/({self.den})"

    def is_constant(self) -> bool:
        return self.num.is_constant() and self.den.is_one()

    def involves(self, indices: Sequence[int]) -> bool:
        return polynomials.involves(self.num, indices) or polynomials.involves(self.den, indices)

    def coefficients(self, indices: Sequence[int]) -> dict[tuple[int, ...], Frac]:
        """Those that are not 0, by their exponents in some variables that the denominator lacks."""
        return {e: Frac.cancelled(c, self.den) for e, c in polynomials.collect(self.num, indices).items()}

    def factors(self) -> list[tuple[Poly, int]]:
        """The monic irreducible factors with their exponents, which are negative for those of the denominator."""
        return [*polynomials.factor(self.num), *((p, -e) for p, e in polynomials.factor(self.den))]

    def shift(self, steps: Sequence[Any]) -> Frac:
        if not any(steps):
            return self
        return Frac(polynomials.shift(self.num, steps), polynomials.shift(self.den, steps))

    def derivative(self) -> Frac:
        """The derivative in variable 0."""
        return Frac.cancelled(self.num.derivative(0) * self.den - self.num * self.den.derivative(0), self.den**2)

    def compose(self, images: Sequence[Poly]) -> Frac:
        """Apply an automorphism of the polynomial ring."""
        return Frac(self.num.compose(*images), self.den.compose(*images))

    def swapped(self, index: int) -> Frac:
        """Exchange a variable with variable 0."""
        if not index or not self.involves([0, index]):
            return self
        gens = list(self.ring.gens())
        gens[0], gens[index] = gens[index], gens[0]
        return self.compose(gens)

    def at_multiple(self, factor: Any, offset: int = 0) -> Frac:
        """f(factor x + offset), for variable 0 as x and a nonzero rational factor."""
        x, *others = self.ring.gens()
        return self if factor == 1 and not offset else self.compose([x * factor + offset, *others])

    def substitute(self, values: dict[int, Any]) -> Frac:
        """Give ground values to some variables; ``ZeroDivisionError`` at a pole."""
        if self.den.is_one():
            return Frac(self.num.subs(values), self.den)
        den = self.den.subs(values)
        if not den:
            raise ZeroDivisionError("the denominator vanishes")
        return Frac.cancelled(self.num.subs(values), den)

    def rational_part(self) -> Any:
        """A rational r(f) with r(f + c) = r(f) + c for rational c, and r(0) = 0."""
        lead = (0,) * self.ring.nvars() if self.den.is_one() else next(iter(self.den.terms()))[0]
        if isinstance(self.num, fmpq_mpoly):
            return self.num[lead]
        return next((rational_part(c) for e, c in self.num.terms() if e == lead), rational(0))

    def as_rational(self) -> Any:
        """The rational number that this is, or ``None``."""
        if not self.is_constant():
            return None
        if isinstance(self.num, fmpq_mpoly):
            return self.num.leading_coefficient()
        value = self.rational_part()
        return value if self == value else None

    def as_integer(self) -> int | None:
        value = self.as_rational()
        return int(value.p) if value is not None and value.q == 1 else None


def _cancel(num: Poly, den: Poly) -> tuple[Poly, Poly]:
    if den.is_constant() or not num or num.is_constant():
        return num, den
    common = num.gcd(den)
    return (num, den) if common.is_one() else (num / common, den / common)


def add_like(fractions: Iterable[Frac]) -> list[Frac]:
    """Add fractions with one denominator, which is where sums of shifts cancel."""
    groups: dict[str, Frac] = {}
    for f in fractions:
        key = str(f.den)
        groups[key] = groups[key] + f if key in groups else f
    return [f for f in groups.values() if f]


def add_all(ring: Ring, fractions: Iterable[Frac]) -> Frac:
    return polynomials.fold_balanced(Frac.__add__, add_like(fractions), Frac.constant(ring, 0))


def combination(ring: Ring, coefficients: Iterable[Frac], basis: Iterable[Frac]) -> Frac:
    return add_all(ring, (c * b for c, b in zip(coefficients, basis, strict=True) if c))


def common_denominator(ring: Ring, fractions: Sequence[Frac]) -> tuple[list[Poly], Poly]:
    """Return numerators over the least common denominator, and that denominator."""
    den = polynomials.fold_balanced(polynomials.lcm, (f.den for f in fractions), ring.constant(1))
    return [f.num * (den / f.den) for f in fractions], den


def adds_up_to_zero(ring: Ring, fractions: Iterable[Frac]) -> bool:
    """
    Decide whether a sum vanishes, without its common denominator.

    All terms with a given pole are added, the cheapest pole first; if the sum is zero, that pole is then gone.
    """
    factors: dict[str, Poly] = {}
    terms: list[tuple[Frac, set[str]]] = []
    for f in add_like(fractions):
        poles = {str(p): p for p, _ in polynomials.factor(f.den)}
        factors |= poles
        terms.append((f, set(poles)))
    while True:
        neighbours: dict[str, set[str]] = {}
        for _, names in terms:
            for name in names:
                neighbours.setdefault(name, set()).update(names)
        if not neighbours:
            return not add_all(ring, (f for f, _ in terms))
        pole = min(neighbours, key=lambda name: sum(factors[other].total_degree() for other in neighbours[name]))
        total = add_all(ring, (f for f, names in terms if pole in names))
        left = {name for name in neighbours[pole] if not total.den % factors[name]}
        if pole in left:
            return False
        terms = [term for term in terms if pole not in term[1]] + [(total, left)]
