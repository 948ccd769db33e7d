"""The solutions of G y = z, for a layer G and a closed form z: one for each of its components, added up."""

from collections.abc import Iterator, Sequence
from functools import partial

from ..arith import add_all, dependent_rows
from ..formulas import ZERO, Formula, IndexShift, LinearRecurrence, add, fresh_name, symbol
from ..formulas import functions as fn
from ..ore import HolonomicSequence, Operator
from ..presentation import in_real_form
from ..recurrences import Component, Layer, first_layer
from ._annihilators import NoAnnihilator, homogenized
from ._components import Closed, IndefiniteSum, TwoTerms
from ._fields import CoefficientField, Values
from ._horizons import past_poles
from ._sequences import FormulaSequence


class LayerSolver:
    """Solves the equations of one layer. The root of a minimal polynomial gets a name that is not ``taken``."""

    def __init__(self, ring: CoefficientField, layer: Layer, summed: IndefiniteSum, taken: frozenset[str]) -> None:
        self._ring, self._layer, self._summed, self._taken = ring, layer, summed, taken
        self._root = fresh_name("t", taken)

    def _projection(self, component: Component, values: Values, index: int) -> Formula:
        form = component.projector.at(index).items()
        terms = (self._ring.element(component.field, c, self._root) * values(i) for i, c in form)
        return self._ring.collected(add(*terms))

    def _solved(self, component: Component, z: Formula, start: int, initial: Values | None) -> Closed:
        ring, (field, step, ratio, _, source) = self._ring, component
        w = Operator((ring.element(field, c, self._root) for c in source), IndexShift(ring.n))(z) if z else ZERO
        start += -start % step
        return TwoTerms(ring, field, self._root, step, ratio, w).solution(start, initial, self._summed)

    def _added(self, components: Sequence[Component], parts: Sequence[Closed], start: int) -> Closed:
        """The sum of the parts. Real forms and interlacings are not collected, which would undo them."""
        plain = [c.step == c.field.degree == 1 for c in components]
        total = add(*(part.formula for part, is_plain in zip(parts, plain, strict=True) if is_plain))
        others = (part.formula for part, is_plain in zip(parts, plain, strict=True) if not is_plain)
        total = self._ring.collected(total)
        total = add(in_real_form(total, [self._ring.n]) if fn.I in total.walk() else total, *others)
        return Closed(total, past_poles(total, self._ring.n, max([start, *(part.first for part in parts)])))

    def _recurrence(self, z: Formula, start: int) -> LinearRecurrence:
        return LinearRecurrence(self._ring.formulas(self._layer.operator), z, start)

    def solution(self, z: Closed, values: Values | None) -> Closed:
        """The solution y of G y = z with these values, or without them a short one."""
        start, components = self._layer.start(z.first), self._layer.components
        known = values or FormulaSequence(self._recurrence(z.formula, start), [ZERO] * self._layer.operator.order)
        is_algebraic = z.formula and any(c.field.degree > 1 for c in components)
        if is_algebraic and (found := self._without_sums(Closed(z.formula, start), known, values is None)):
            return found
        initial = [partial(self._projection, c, known) if values or c.step > 1 else None for c in components]
        parts = [self._solved(c, z.formula, start, u) for c, u in zip(components, initial, strict=True)]
        return self._added(components, parts, start)

    def _without_sums(self, z: Closed, values: Values, shortest: bool) -> Closed | None:
        """If B z = 0 and B G is a layer too, then y is a sum of terms. That covers resonance, as in n fibonacci(n)."""
        try:
            ring, killer, own, first = homogenized(self._recurrence(*z))
        except NoAnnihilator:
            return None
        layer, _ = first_layer(product := killer * own)
        if layer.operator.order < product.order:
            return None
        wider = LayerSolver(ring, layer, self._summed, self._taken)
        start = layer.start(first)
        components = [c for c in layer.components if not (shortest and _solves(c, own))]
        try:
            parts = [wider._solved(c, ZERO, start, partial(wider._projection, c, values)) for c in components]
        except ZeroDivisionError:  # a resonance that the field does not see, as between x and sqrt(x)
            return None
        return wider._added(components, parts, start)

    def basis(self, first: int) -> Iterator[Closed]:
        """A basis of the solutions of G y = 0."""
        start, components = self._layer.start(first), self._layer.components
        for c in (c for c in components if c.step == 1):
            t = symbol(self._root) * 1
            if c.field.degree == 2:  # so that the two are a cosine and a sine, or their like
                t -= self._ring.formula(c.field.trace(c.field.generator)) / 2
            for i in range(c.field.degree):
                part = self._solved(c, ZERO, start, partial(_constant, t**i))
                yield self._added([c], [part], start)
        if interlaced := [c for c in components if c.step > 1]:
            for values in self._independent(interlaced, start):
                parts = [self._solved(c, ZERO, start, partial(self._projection, c, values)) for c in interlaced]
                yield self._added(interlaced, parts, start)

    def _independent(self, components: Sequence[Component], start: int) -> Iterator[Values]:
        """Solutions whose projections are a basis. The interlaced components cannot be chosen one by one."""
        operator = self._layer.operator
        ring, one, indices = operator[-1].ring, operator[-1], range(start, start + operator.order)
        units = [HolonomicSequence(operator, start, {j: one * int(i == j) for j in indices}) for i in indices]
        projector = sum((c.projector.map(c.field.trace) for c in components), operator.like([]))
        forms = [projector.at(i).items() for i in indices]
        rows = [[add_all(ring, (c * y(j) for j, c in form)) for form in forms] for y in units]
        dependent = dependent_rows(ring, rows, ())
        for y in (y for i, y in enumerate(units) if i not in dependent):
            yield partial(_converted, self._ring, y)


def _constant(f: Formula, index: int) -> Formula:
    return f


def _converted(ring: CoefficientField, terms: HolonomicSequence, index: int) -> Formula:
    return ring.formula(terms(index))


def _solves(component: Component, operator: Operator) -> bool:
    """Whether the term of a component is a solution."""
    first, *others = operator.map(component.field.lift).conjugated(component.ratio)
    return component.step == 1 and not sum(others, first)
