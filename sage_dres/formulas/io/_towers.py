"""Between formulas and Sage's polynomials, fractions and algebraic numbers."""

import operator
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...arith import check_constants, check_product, domain_of, fold_balanced, is_algebraic_closure, is_tower, tower_of
from ...arith import to_sage as sage_number
from ...limits import _check_size
from .._algebraic import algebraic_value
from .._building import add, formula_of, multiply
from .._leaves import frac_of, leaf_of, symbol
from .._tree import Add, Algebraic, Call, Formula, Fraction, Mul, Number, Pow
from ._typography import shortened

SageRing = Any
SageElement = Any


def from_sage(element: SageElement) -> Formula:
    """A number, a polynomial or a fraction."""
    ring = parent(element)
    if not is_tower(ring):
        check_constants(ring)
        return formula_of(element)
    tower = tower_of(ring)
    if QQ.has_coerce_map_from(tower.constants):
        return leaf_of(tower.names, domain_of(tower).fraction(element))
    if ring.is_field():
        return from_sage(element.numerator()) / from_sage(element.denominator())
    gens = [symbol(name) for name in ring.variable_names()]
    exponents = [e if hasattr(e, "__len__") else (e,) for e in element.exponents()]
    monomials = (multiply(*(x ** int(e) for x, e in zip(gens, es, strict=True))) for es in exponents)
    return add(*(from_sage(c) * monomial for c, monomial in zip(element.coefficients(), monomials, strict=True)))


def generators_of(ring: SageRing) -> dict[str, SageElement]:
    """The variables of a tower, and the generators of its number field, by name."""
    values: dict[str, SageElement] = {}
    level = ring
    while level is not QQ and level.base_ring() is not level and not is_algebraic_closure(level):
        level = level.ring() if is_tower(level) and level.is_field() else level
        for name, generator in zip(level.variable_names(), level.gens(), strict=False):
            values.setdefault(name, generator)
        level = level.base_ring()
    return values


def to_sage(f: Formula, field: SageRing) -> SageElement:
    """
    A rational formula in the fraction field of a polynomial ring, or in a field of numbers. Else ``ValueError``.

    EXAMPLES::

        sage: from sage_dres.formulas import read, to_sage
        sage: to_sage(read("sqrt(-3)/x"), QuadraticField(-3, 'a')['x'])
        a/x
    """
    return _Export(field.fraction_field()).of(f)


class _Export:
    def __init__(self, field: SageRing) -> None:
        self._field, self._tower = field, tower_of(field) if is_tower(field) else None
        self._constants = self._tower.constants.fraction_field() if self._tower else field

    def of(self, f: Formula) -> SageElement:
        if isinstance(f, Number):
            return self._field(sage_number(f.value))
        if isinstance(f, Fraction):
            return self._fraction(f)
        if isinstance(f, Algebraic) and self._constants.has_coerce_map_from(parent(f.value)):
            return self._field(self._constants(f.value))
        if (number := algebraic_value(f)) is not None:
            return self._number(number, f)
        if isinstance(f, (Add, Mul)):
            # sqrt(-3) is I*sqrt(3), and a field may have neither factor.
            numbers = [part for part in f.parts if not part.names]
            parts = [type(f)(numbers), *(p for p in f.parts if p.names)] if 1 < len(numbers) < len(f.parts) else f.parts
            return fold_balanced(operator.add if isinstance(f, Add) else operator.mul, map(self.of, parts), None)
        if isinstance(f, Pow):
            return self._power(f)
        if isinstance(f, Call) and f.function.definition and not f.names:
            return self.of(f.function.definition(*f.parts))
        raise ValueError(f"not a rational function: {shortened(f)} is not supported")

    def _fraction(self, f: Fraction) -> SageElement:
        tower = self._tower
        if tower and self._constants is QQ and f.names.issubset(tower.names):
            return domain_of(tower).export(frac_of(f, tower.names))
        values = generators_of(tower.ring if tower else self._field)
        if unknown := sorted(f.names - set(values)):
            known = f"the generators are {', '.join(tower.names)}" if tower else f"{self._field} has none"
            raise ValueError(f"unknown variable {shortened(unknown[0])}: {known}")
        ring = tower.ring if tower else self._field
        source = PolynomialRing(QQ, len(f.variables), "x")
        num, den = (
            source({tuple(map(int, e)): sage_number(c) for e, c in p.terms()})(*(ring(values[x]) for x in f.variables))
            for p in (f.frac.num, f.frac.den)
        )
        if not den:
            raise ZeroDivisionError(f"division by zero in {shortened(f)}")
        return self._field(num) / self._field(den)

    def _power(self, f: Pow) -> SageElement:
        if not isinstance(f.exponent, Number):
            raise ValueError(f"not a rational function: {shortened(f)} has an exponent that is not an integer")
        base, exponent = self.of(f.base), sage_number(f.exponent.value)
        if exponent < 0 and not base:
            raise ZeroDivisionError(f"division by zero in {shortened(f)}")
        if exponent.denominator() == 1:
            check_product([(base, int(exponent))], shortened(f))
            return base ** int(exponent)
        if (number := algebraic_value(from_sage(base) ** f.exponent)) is not None:
            return self._number(number, f)
        if not from_sage(base).names:
            raise self._ambiguous(f)
        raise ValueError(f"not a rational function: {shortened(f)} has an exponent that is not an integer")

    def _ambiguous(self, f: Formula) -> ValueError:
        return ValueError(f"{f} is ambiguous in {self._constants}, which has no embedding; use its generator")

    def _number(self, number: SageElement, f: Formula) -> SageElement:
        constants = self._constants
        if is_algebraic_closure(constants):
            roots = [number] if number in constants else []
        else:
            polynomial = number.minpoly()
            _check_size(polynomial.degree(), f"the degree of {shortened(f)}")
            roots = polynomial.change_ring(constants).roots(multiplicities=False)
            if roots and polynomial.degree() > 1:
                if not QQbar.has_coerce_map_from(constants):
                    raise self._ambiguous(f)
                roots = [root for root in roots if QQbar(root) == number]
        if not roots:
            raise ValueError(f"{shortened(f)} is not in {constants}; work over a number field that holds it, or QQbar")
        return self._field(constants(roots[0]))
