"""Finite sums of terms: the written ones, which have the values, and the merged ones, which the algorithms see."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any

from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...arith import Domain, Frac, Tower, add_all, domain_of, is_tower, tower_of, unit_vector
from ...errors import LimitError
from ...limits import _check_size
from ._factors import Factor, Term, divided
from ._folding import fold, power
from ._normal_form import growth, rational_value


class TermSum:
    """An immutable sum. Its fractions are those of ``domain``, whose variables are in the order of its tower."""

    def __init__(self, domain: Domain, terms: Iterable[Term] = ()) -> None:
        """The terms come from ``fold``."""
        self.domain = domain
        alike: dict[frozenset[Factor], list[Term]] = defaultdict(list)
        for term in terms:
            alike[frozenset(term.factors)].append(term)
        self.terms = tuple(filter(_is_nonzero, map(_added, alike.values())))

    @staticmethod
    def from_sage(tower: Tower, value: Any) -> TermSum:
        """Convert a constant, or a polynomial or fraction in some of the tower's variables."""
        domain = domain_holding(tower, [value])
        return TermSum(domain, [Term(domain.fraction(value))])

    @property
    def own(self) -> int:
        return len(self.domain.tower.own)

    @cached_property
    def merged(self) -> tuple[Term, ...]:
        """One term for each class of similar terms, in the factors of the first; none if the class is rational."""
        domain = self.domain
        classes: dict[tuple, list[list[Term]]] = defaultdict(list)
        classes[(0,) * self.own].append([Term(Frac.constant(domain.ring, 0))])
        ordered: dict[int, list[Term]] = {}
        for term in self.terms:
            candidates = classes[growth(domain, term.factors)]
            for members in candidates:
                if (quotient := rational_value(domain, divided(term.factors, members[0].factors))) is not None:
                    members.append(Term(term.coefficient * quotient))
                    break
            else:
                candidates.append(members := [term])
            ordered[id(members)] = members
        return tuple(filter(_is_nonzero, map(_added, ordered.values())))

    def shown(self) -> tuple[Term, ...]:
        """The merged terms, or the written ones if merging is past the limit."""
        try:
            return self.merged
        except LimitError:
            return self.terms

    def rational(self) -> Frac | None:
        """The rational function that this is, or ``None``."""
        if not self.merged:
            return Frac.constant(self.domain.ring, 0)
        return self.merged[0].coefficient if len(self.merged) == 1 and not self.merged[0].factors else None

    def fractions(self) -> Iterator[Frac]:
        for coefficient, factors in self.terms:
            yield coefficient
            for factor in factors:
                yield from factor.arguments

    def __add__(self, other: TermSum) -> TermSum:
        return add([self, other])

    def __neg__(self) -> TermSum:
        return TermSum(self.domain, (Term(-c, factors) for c, factors in self.terms))

    def __sub__(self, other: TermSum) -> TermSum:
        return self + -other

    def __mul__(self, other: TermSum) -> TermSum:
        left, right = together([self, other])
        _check_size(len(left.terms) * len(right.terms), "the number of terms of a product")
        return TermSum(left.domain, (fold(c * d, f + g, self.own) for c, f in left.terms for d, g in right.terms))

    def __pow__(self, exponent: int) -> TermSum:
        """For a negative exponent, ``ArithmeticError`` unless this is one term."""
        terms = self.merged if exponent < 0 and len(self.terms) > 1 else self.terms
        if len(terms) == 1:
            coefficient, factors = terms[0]
            raised = [factor.raised(exponent) for factor in factors]
            _check_size(max((abs(f.exponent) for f in raised if f.kind != "power"), default=0), "the exponent")
            return TermSum(self.domain, [fold(power(coefficient, exponent), raised, self.own)])
        if exponent < 0:
            if not terms:
                raise ZeroDivisionError("division by zero")
            raise ArithmeticError("cannot divide by a sum of dissimilar terms")
        if exponent < 2:
            return self if exponent else TermSum(self.domain, [Term(Frac.constant(self.domain.ring, 1))])
        _check_size(exponent, "the exponent")
        _check_size(exponent**2 * (len(terms) > 1), "the work to expand a power", cheap=True)
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def shift(self, name: str, steps: int) -> TermSum:
        index = self.domain.names.index(name)
        vector = unit_vector(index, index + 1, steps)
        return TermSum(self.domain, (fold(*term.map(lambda f: f.shift(vector)), self.own) for term in self.terms))


def domain_holding(tower: Tower, values: Sequence[Any]) -> Domain:
    """A domain for Sage's values. It takes variables by name, where Sage's own conversions may go by position."""
    for ring in {parent(value) for value in values}:
        if is_tower(ring) and (unknown := [name for name in tower_of(ring).names if name not in tower.names]):
            raise TypeError(f"unknown variable {unknown[0]} in {ring}: the generators are {', '.join(tower.names)}")
    return domain_of(tower, (), values)


def _added(terms: Sequence[Term]) -> Term:
    if len(terms) == 1:
        return terms[0]
    return Term(add_all(terms[0].coefficient.ring, (term.coefficient for term in terms)), terms[0].factors)


def _is_nonzero(term: Term) -> bool:
    return bool(term.coefficient)


def together(sums: Sequence[TermSum]) -> list[TermSum]:
    """The same sums over one domain. Only over AA and QQbar, where the ground follows the values, is there work."""
    widest = next((s.domain for s in sums if s.domain.ground.field is not QQ), sums[0].domain)
    if all(s.domain.ground is widest.ground or s.domain.ground.field is QQ for s in sums):

        def lifted(f: Frac) -> Frac:
            return Frac(*(widest.ring.from_dict(dict(p.terms())) for p in (f.num, f.den)))

        return [s if s.domain.ring is widest.ring else TermSum(widest, (t.map(lifted) for t in s.terms)) for s in sums]
    values = [{f: s.domain.export(f) for f in s.fractions()} for s in sums]
    domain = domain_of(sums[0].domain.tower, (), [value for table in values for value in table.values()])
    images = [{f: domain.fraction(value) for f, value in table.items()} for table in values]
    return [TermSum(domain, (t.map(image.__getitem__) for t in s.terms)) for s, image in zip(sums, images, strict=True)]


def add(sums: Sequence[TermSum]) -> TermSum:
    sums = together(sums)
    return TermSum(sums[0].domain, (term for s in sums for term in s.terms))
