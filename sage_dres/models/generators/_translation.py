"""
Formulas as polynomials in generators, and back. A subclass says which nodes are generators beside the products.

All else goes through one ``Model``, whose first variables are the ``axes``: those that are shifted.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

from ...algebra import Element, MonomialRing, Reduction, Telescoper
from ...algebra.hypergeometric import TermSum
from ...arith import Frac, Poly
from ...errors import NoTelescoperError, UndecidedError
from ...formulas import (
    Add,
    Formula,
    IndexShift,
    Leaf,
    Mul,
    Sum,
    add,
    as_power,
    is_call,
    is_integral,
    multiply,
    offset_of,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ..terms import Model, Telescoped
from ._products import Outside, Products
from ._steps import LONGEST_MOVE, end_of, moved_to, with_end


class Translation(ABC):
    """``meanings`` has the formula of each generator that is no product. Any method may raise ``Outside``."""

    ring: MonomialRing

    def __init__(self, formulas: Sequence[Formula], axes: Sequence[str], integers: Iterable[str]) -> None:
        self.axes, self.integers = tuple(axes), frozenset((*integers, *axes))
        self._ends: dict[Formula, Formula] = {}
        self._nodes: dict[Formula, None] = {}
        names = sorted(frozenset().union(*(f.names for f in formulas)))
        plain = list(dict.fromkeys(part for f in formulas for part in self._plain_parts(f)))
        others = [name for name in names if name in self.integers and name not in axes]
        self.model = Model([*plain, *map(symbol, names)], [*axes, *others])
        if not self.model.is_hypergeometric(*axes):
            raise Outside
        self.meanings: dict[int, Formula] = {}
        self._elements: dict[Formula, Element] = {}
        self._terms: dict[Formula, TermSum | None] = dict(zip(plain, self.model.sums, strict=False))
        self.ring = self._new_ring()
        factors = (factor for total in self.model.sums for term in total.terms for factor in term.factors)
        self._products = Products(self.model.domain, len(axes), self.ring, self._new_term, factors)

    @abstractmethod
    def _new_ring(self) -> MonomialRing: ...

    @abstractmethod
    def _new_term(self, ratios: list[Frac], order: int) -> Element: ...

    @abstractmethod
    def _is_kind(self, f: Formula) -> bool:
        """Whether a node is of a kind that gives generators."""

    @abstractmethod
    def _needs(self, node: Formula) -> Iterable[Formula]:
        """The formulas that are translated on the way to such a node."""

    @abstractmethod
    def _generated(self, node: Formula) -> Element: ...

    def _is_node(self, f: Formula) -> bool:
        return self._is_kind(f) and not f.names.isdisjoint(self.axes)

    def _has_node(self, f: Formula) -> bool:
        return self._is_node(f) or (not isinstance(f, Sum) and any(map(self._has_node, f.parts)))

    def _plain_parts(self, f: Formula) -> Iterator[Formula]:
        if self._is_node(f):
            if f not in self._nodes:
                self._nodes[f] = None
                yield from (part for needed in self._needs(f) for part in self._plain_parts(needed))
        elif self._has_node(f):
            yield from (part for operand in _operands(f) for part in self._plain_parts(operand))
        elif not isinstance(f, Leaf):
            yield f

    def usual(self, node: Formula) -> Formula:
        """A sum, in terms of the representative of all those whose upper bounds differ from its own by integers."""
        end = end_of(node)
        offset = offset_of(end) - (is_call(node, fn.psi) and is_integral(end) and end.names <= self.integers)
        home = end - offset if abs(offset) <= LONGEST_MOVE else end
        return moved_to(node, self._ends.setdefault(with_end(node, end - offset), home))

    def element(self, f: Formula) -> Element:
        """The element of ``ring`` for a formula."""
        if f not in self._elements:
            self._elements[f] = self._element(f)
        return self._elements[f]

    def _element(self, f: Formula) -> Element:
        ring = self.ring
        if self._is_node(f):
            return self._generated(f)
        if not self._has_node(f):
            if (total := self._terms[f] if f in self._terms else self.model.converted(f)) is not None:
                return ring.add(*map(self._products.element, total.terms))
            if not isinstance(f, (Add, Mul)) and f.names.isdisjoint(self.axes):
                return self.name(self._new_term([ring.one] * len(self.axes), 0), f)
        parts = [self.element(operand) for operand in _operands(f)]
        if isinstance(f, Add):
            return ring.add(*parts)
        return reduce(ring.multiply, parts) if isinstance(f, Mul) else ring.power(parts[0], as_power(f)[1])

    def fraction(self, f: Formula) -> Frac:
        found = self.element(f)
        if found.keys() - {()}:
            raise Outside
        return found.get((), self.ring.one * 0)

    def name(self, generator: Element, meaning: Formula) -> Element:
        """Record the formula of a new generator, and return the generator."""
        self.meanings[next(iter(generator))[0][0]] = meaning
        return generator

    def moves(self, index: int) -> bool:
        """Whether a generator depends on the first axis."""
        return self.axes[0] in self.formula(self.ring.generator(index)).names

    def is_free(self, f: Element) -> bool:
        """Whether the generators of f are known to have no further relations, so that a failure is a proof."""
        return self.model.is_faithful() and not any(x.names.isdisjoint(self.axes) for x in self.meanings.values())

    def formula(self, f: Element) -> Formula:
        terms = []
        for monomial, c in sorted(f.items(), reverse=True):
            others = multiply(*(self.meanings[i] ** e for i, e in monomial if i not in self._products.meanings))
            terms += [term * others for term in terms_of(self.model.formula([self._products.term(c, monomial)]))]
        return add(*terms)

    def telescoped(self, reduction: Reduction, f: Element) -> Telescoped:
        telescoper = Telescoper(reduction, f)
        if (pole := telescoper.obstruction()) is not None:
            self._obstructed(pole, f)
        operator = IndexShift(self.axes[1]).operator(map(self.model.fraction, telescoper.operator()))
        return Telescoped(operator, self.formula(telescoper.certificate()))

    def _obstructed(self, pole: Poly, f: Element) -> None:
        k, n = self.axes
        if not self.is_free(f):
            raise UndecidedError(
                f"no telescoper was found: the denominator factor {self.model.fraction(Frac(pole))} obstructs, unless"
                " the factors of the summand have relations that are not known"
            )
        raise NoTelescoperError(
            f"no telescoper in {n}: the denominator factor {self.model.fraction(Frac(pole))} obstructs, as it is not a"
            f" polynomial in one integer-linear form of {n} and {k}"
        )


def _operands(f: Formula) -> tuple[Formula, ...]:
    """The parts of a sum or a product, or the base of a positive power; ``Outside`` for any other formula."""
    if isinstance(f, (Add, Mul)):
        return f.parts
    base, exponent = as_power(f)
    if exponent <= 1:
        raise Outside
    return (base,)
