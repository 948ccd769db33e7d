"""Sage's fractions, printed as a textbook does: 1/(4*x), not 1/4/x."""

from typing import Any

from sage.rings.fraction_field_element import FractionFieldElement, FractionFieldElement_1poly_field
from sage.structure.element import parent

from ..._startup import has_pari
from ...arith import domain_of, is_tower, tower_of
from ...formulas import read, to_sympy
from .._deferred import hypergeometric


def in_textbook_form(f: Any) -> Any:
    """A formula to print for one of Sage's polynomials or fractions. Anything else prints itself."""
    if not is_tower(parent(f)) or not has_pari():
        return f
    domain = domain_of(tower_of(f.parent()), (), [f])
    return hypergeometric.shown(domain, [hypergeometric.Term(domain.fraction(f))])


class _Printing:
    def _repr_(self) -> str:
        return str(self._shown())

    def _latex_(self) -> str:
        return self._shown()._latex_()

    def _shown(self: Any) -> Any:
        return in_textbook_form(self.parent()(self.numerator(), self.denominator()))

    def _sympy_(self: Any) -> Any:
        return to_sympy(read(self))


class _Fraction(_Printing, FractionFieldElement):
    pass


class _UnivariateFraction(_Printing, FractionFieldElement_1poly_field):
    pass


def with_textbook_printing(f: Any) -> Any:
    """The same element of the same Sage field. It answers a formula, whose writer never asked for Sage's printing."""
    kind = {FractionFieldElement: _Fraction, FractionFieldElement_1poly_field: _UnivariateFraction}.get(type(f))
    return kind(f.parent(), f.numerator(), f.denominator(), coerce=False, reduce=False) if kind else f
