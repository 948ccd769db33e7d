"""
The solution of u(n + step) = ratio(n) u(n) + w(n), added to its conjugates.

On each residue class it is h(n) (u(s) + the sum of w(j)/h(j + 1) over s <= j < n), where h is the product of the
ratios. Over an extension the sum is found for an indeterminate t, and then t becomes the generator.
"""

from functools import partial
from typing import NamedTuple, Protocol

from ..arith import Frac, ParametricLine
from ..formulas import (
    ONE,
    ZERO,
    Formula,
    Fraction,
    IndexShift,
    Leaf,
    Number,
    Pow,
    Sum,
    add,
    denominator,
    fresh_name,
    is_call,
    reduced,
    replaced,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..recurrences import Element, Field
from ._conjugates import summed_over_roots
from ._fields import CoefficientField, QField, Values, coefficient_field
from ._products import product


class Closed(NamedTuple):
    """A formula for a sequence at all integers from ``first`` on."""

    formula: Formula
    first: int


class IndefiniteSum(Protocol):
    """What the solver asks of its caller, since sums are closed in a later layer than recurrences."""

    def __call__(self, term: Formula, j: str, start: int, /) -> Closed:
        """A formula in the index n of the recurrence for the sum over start <= j < n. It may be that sum itself."""


class TwoTerms(NamedTuple):
    """u(n + step) = ratio(n) u(n) + source(n), over an extension whose generator has the name ``root`` in formulas."""

    ring: CoefficientField
    field: Field
    root: str
    step: int
    ratio: Element
    source: Formula

    def solution(self, start: int, initial: Values | None, summed: IndefiniteSum) -> Closed:
        """
        The sum of the conjugates of u, whose equation holds from ``start``, a multiple of the step, on.

        ``initial`` gives the values of u. Without it, any one solution is taken.
        """
        if self.step == 1:
            return self._first_order(start, initial and initial(start), summed)
        n, terms, firsts = self.ring.n, [], []
        for residue in range(self.step):
            first = initial and initial(start + residue)
            section, valid = self._section(residue)._first_order(start // self.step, first, summed)
            firsts.append(valid * self.step)
            terms.append(_indicator(symbol(n), self.step, residue) * substitute(section, {n: self._quotient()}))
        return Closed(add(*terms), max(firsts))

    def _quotient(self) -> Formula:
        return fn.floor(symbol(self.ring.n) / self.step)

    def _section(self, residue: int) -> "TwoTerms":
        """The equation of first order for n -> u(step n + residue)."""
        n, field = self.ring.n, self.field
        point = {n: self.step * symbol(n) + residue}
        section = self._replace(step=1, source=replaced(substitute(self.source, point), partial(_periodic_value, n=n)))
        if not isinstance(self.ring, QField):
            ratio = field.element([c.at_multiple(self.step, residue) for c in field.coordinates(self.ratio)])
            return section._replace(ratio=ratio)
        operator = IndexShift(n).operator([substitute(self.ring.formula(self.ratio), point)])
        ring = coefficient_field([operator])
        ((ratio,),) = ring.operators
        return section._replace(ring=ring, field=Field(Frac(ratio.ring.gen(0))), ratio=ratio)

    def _minimal(self) -> list[Formula]:
        line = ParametricLine(self.field.ring)
        return [self.ring.formula(line.coefficient(self.field.minimal, i)) for i in range(self.field.degree + 1)]

    def _first_order(self, start: int, initial: Formula | None, summed: IndefiniteSum) -> Closed:
        ring, n, first = self.ring, self.ring.n, start
        if not self.source and not initial:
            return Closed(ZERO, start)
        h, reciprocal = product(ring, self.field, self.root, self.ratio, start)
        total = initial or ZERO
        if self.source:
            j = fresh_name("j", self.source.names | h.names | total.names | {n, self.root})
            term = substitute(self.source, {n: symbol(j)}) * substitute(reciprocal, {n: symbol(j) + 1})
            found, first = self._sum(term, j, start, summed)
            total += add(*(t for t in terms_of(found) if initial is not None or n in t.names))
        u = add(*(term * h for term in terms_of(total)))
        u = ring.collected(u) if self.source else u
        return Closed(u if self.field.degree == 1 else summed_over_roots(u, self.root, self._minimal(), n), first)

    def _sum(self, term: Formula, j: str, start: int, summed: IndefiniteSum) -> Closed:
        """The sum stays as it is if its closed form for an indeterminate root may have a pole at the true one."""
        if self.field.degree == 1:
            return summed(term, j, start)
        plain = Closed(Sum(term, j, Number(start), symbol(self.ring.n) - 1), start)
        minimal = add(*(c * symbol(self.root) ** i for i, c in enumerate(self._minimal())))
        if not isinstance(minimal, Leaf):
            return plain
        found = summed(term, j, start)
        return plain if any(_may_have_pole(node, self.root, minimal) for node in found.formula.walk()) else found


def _may_have_pole(node: Formula, root: str, minimal: Leaf) -> bool:
    if isinstance(node, Pow) and not isinstance(node.base, Leaf):
        return root in node.base.names and (node.exponent.as_integer() or -1) < 0
    return isinstance(node, Fraction) and root in node.names and not reduced(denominator(node), root, minimal)


def _indicator(n: Formula, step: int, residue: int) -> Formula:
    """1 on a residue class, and 0 elsewhere."""
    if step == 2:
        return (1 + (-1) ** residue * (-ONE) ** n) / 2
    return fn.floor((n - residue) / step) - fn.floor((n - residue - 1) / step)


def _periodic_value(f: Formula, n: str) -> Formula | None:
    """floor(n + 1/2) as n, and (-1)^(2 n + 1) as -1: what an interlaced sequence leaves on a residue class."""
    x = f.parts[-1] if f.parts else ZERO
    if x.names != {n} or x.linear is None or (slope := x.linear[0][n]).q != 1:
        return None
    if is_call(f, fn.floor):
        return symbol(n) * slope + fn.floor(x.linear[1])
    return f.base ** x.linear[1] if isinstance(f, Pow) and f.base == -1 and slope.p % 2 == 0 else None
