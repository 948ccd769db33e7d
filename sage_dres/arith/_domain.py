"""The boundary between Sage's rational functions and ours: each value crosses it once in each direction."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from operator import itemgetter
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from .._startup import require_main_thread
from . import polynomials
from ._fractions import Frac, common_denominator
from ._grounds import Ground, ground_of_field, ground_of_numbers, is_algebraic_closure
from ._lines import LinePoly, line_of
from ._numbers import to_flint, to_sage
from ._towers import Tower, constants_in, is_fraction_field, is_tower
from .polynomials import Poly


@lru_cache(maxsize=256)
def _tower(ring: Any) -> Tower:
    return Tower(ring)


def tower_of(ring: Any) -> Tower:
    require_main_thread()
    return _tower(ring)


def domain_of(tower: Tower, first: Sequence[str] = (), elements: Iterable[Any] = ()) -> Domain:
    """A domain that holds ``elements``, with the variables ``first`` in front."""
    require_main_thread(even_in_transport=not QQ.has_coerce_map_from(tower.constants))
    if is_algebraic_closure(tower.constants):
        numbers = chain.from_iterable(map(constants_in, elements))
        return Domain(tower, first, ground_of_numbers(tower.constants, numbers))
    return _fixed_domain(tower, tuple(first))


@lru_cache(maxsize=256)
def _fixed_domain(tower: Tower, first: tuple[str, ...]) -> Domain:
    return Domain(tower, first, ground_of_field(tower.constants))


class Domain:
    def __init__(self, tower: Tower, first: Sequence[str], ground: Ground) -> None:
        self.tower, self.ground = tower, ground
        self.names = (*first, *(name for name in tower.names if name not in first))
        self.ring = polynomials.polynomial_ring(ground.field, len(self.names))
        self.line = line_of(self.ring)

    def indices(self, names: Iterable[str]) -> list[int]:
        return [self.names.index(name) for name in names]

    # From Sage

    def fraction(self, element: Any) -> Frac:
        """Convert a constant, or a polynomial or fraction in some of the variables."""
        ring = parent(element)
        if is_fraction_field(ring):
            return self.fraction(element.numerator()) / self.fraction(element.denominator())
        if not is_tower(ring):
            return Frac.constant(self.ring, self.scalar(element))
        exponents, coefficients = self._exponents(element), element.coefficients()
        if is_tower(ring.base_ring()):
            numerators, den = common_denominator(self.ring, [self.fraction(c) for c in coefficients])
            terms = (p * self.ring.from_dict({e: 1}) for e, p in zip(exponents, numerators, strict=True))
            return Frac(sum(terms, self.ring.constant(0)), den)
        if ring.base_ring() is not QQ:
            coefficients = [self.ground.inward(c) for c in coefficients]
        return Frac(polynomials.from_sage_terms(self.ring, exponents, coefficients))

    def scalar(self, constant: Any) -> Any:
        value = self.ground.inward(constant)
        return to_flint(value) if self.ground.field is QQ else value

    def _exponents(self, p: Any) -> list[tuple[int, ...]]:
        names = p.parent().variable_names()
        exponents: list[tuple[int, ...]]
        if isinstance(p.parent(), PolynomialRing_commutative):
            exponents = [(int(e),) for e in p.exponents()]
        else:
            exponents = p.exponents(as_ETuples=False)
        if names == self.names:
            return exponents
        arrange = itemgetter(*(names.index(name) if name in names else len(names) for name in self.names))
        return [arrange((*e, 0)) for e in exponents]

    # To Sage

    def export(self, f: Frac, target: Any = None) -> Any:
        """Convert to ``target``, a ring over the same constants that holds f; by default the user's field."""
        target = self.tower.field if target is None else target
        if not is_tower(target):
            return target(self.ground.outward(to_sage(f.num.leading_coefficient())))
        if not is_fraction_field(target):
            return self._export_polynomial(f, target)
        ring = target.ring()
        num, den = self._normal_pair(f, ring)
        pair = (self._export_polynomial(p, ring) for p in (num, den))
        return target._element_class(target, *pair, coerce=False, reduce=False)

    def _normal_pair(self, f: Frac, ring: Any) -> tuple[Frac, Frac]:
        """Scale a numerator and denominator as Sage does: monic in one variable over a field, else integral."""
        num, den = Frac(f.num), Frac(f.den)
        if ring.base_ring().is_field() and (isinstance(ring, PolynomialRing_commutative) or f.den.is_one()):
            own = polynomials.collect(f.den, self.indices(ring.variable_names()))
            lead = Frac(own[max(own)])
            return num / lead, den / lead
        if self.ground.field is not QQ:
            return num, den
        scale = polynomials.integral_scale([f.num, f.den])
        order = self.indices(self.tower.names)
        _, lead_coefficient = max(f.den.terms(), key=lambda term: (sum(term[0]), [term[0][i] for i in order]))
        scale = scale if lead_coefficient > 0 else -scale
        return num * scale, den * scale

    def _export_polynomial(self, f: Frac, ring: Any) -> Any:
        indices, base = self.indices(ring.variable_names()), ring.base_ring()
        univariate = isinstance(ring, PolynomialRing_commutative)
        if is_tower(base):
            terms = {e: self.export(c, base) for e, c in f.coefficients(indices).items()}
        elif univariate and base is QQ:
            return self._export_rational(polynomials.to_univariate(f.num, indices[0]), ring)
        else:
            outward = self.ground.outward
            terms = {tuple(int(e[i]) for i in indices): outward(to_sage(c)) for e, c in f.num.terms()}
        return ring({e[0]: c for e, c in terms.items()} if univariate else terms)

    @staticmethod
    def _export_rational(p: Any, ring: Any) -> Any:
        # One common denominator: Sage would otherwise rescale the polynomial for each coefficient.
        integral = ring.change_ring(ZZ)([int(c) for c in p.numer().coeffs()])
        return ring(integral) / ZZ(int(p.denom()))

    def coefficient_field(self, names: Sequence[str]) -> Any:
        """The Sage field generated by the constants and the named variables."""
        level = self.tower.ring
        while is_tower(level := level.base_ring()):
            if sorted(_tower(level).names) == sorted(names):
                return level.fraction_field()
        constants = self.tower.constants.fraction_field()
        ordered = [name for name in self.tower.names if name in names]
        return PolynomialRing(constants, ordered).fraction_field() if ordered else constants

    @cached_property
    def line_ring(self) -> Any:
        """Sage's K[x], for the first variable x."""
        ring = self.tower.ring
        if (
            isinstance(ring, PolynomialRing_commutative)
            and self.tower.own == self.names[:1]
            and ring.base_ring().is_field()
        ):
            return ring
        return PolynomialRing(self.coefficient_field(self.names[1:]), self.names[0])

    def export_line(self, p: LinePoly) -> Any:
        if self.line_ring.base_ring() is QQ:
            return self._export_rational(p, self.line_ring)
        return self.export(self.line.fraction(p), self.line_ring)

    def export_factor(self, p: Poly) -> Any:
        """Convert a polynomial that matters only up to a constant factor."""
        return self.export(Frac(p.context().constant(1), p)).denominator()
