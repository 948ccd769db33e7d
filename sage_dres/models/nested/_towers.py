"""Formulas in nested sums as elements of a ``SumTower``, whose generators get formulas as they are added."""

from collections.abc import Iterable, Sequence
from itertools import chain

from ...algebra import Element, check_increment, indices
from ...algebra.nested import Sum as Generator
from ...algebra.nested import SumTower
from ...arith import Frac, polynomials
from ...formulas import ZERO, Formula, Number, Sum, is_infinite, is_integral, shifted, substitute, symbol
from ..collecting import collected
from ..generators import (
    LONGEST_MOVE,
    Outside,
    Translation,
    difference,
    end_of,
    integer_slope,
    is_sum,
    regular_from,
    strictly_at,
)
from ._names import as_harmonic, as_sum


class NestedSums(Translation):
    """
    A tower for the sums in some formulas. They are adjoined from the simplest on, unless the earlier ones express them.
    """

    ring: SumTower

    def __init__(
        self, formulas: Sequence[Formula], axes: Sequence[str], integers: Iterable[str], near: Formula = ZERO
    ) -> None:
        super().__init__(formulas, axes, integers)
        self._near = near
        for node in sorted(self._nodes, key=self._intricacy):
            self.element(node)

    def _new_ring(self) -> SumTower:
        return SumTower(self.model.domain.ring)

    def _new_term(self, ratios: list[Frac], order: int) -> Element:
        return self.ring.product(ratios[0], ratios[1] if len(ratios) > 1 else None, order)

    def _is_kind(self, f: Formula) -> bool:
        return is_sum(f)

    def _axis(self, node: Formula) -> int:
        return 0 if self.axes[0] in node.names else 1

    def _intricacy(self, node: Formula) -> tuple:
        slope = integer_slope(end_of(node), self.axes[self._axis(node)])
        depth = sum(isinstance(x, Sum) for x in node.walk())
        return depth, len(node.names), not is_integral(end_of(node)), abs(slope), len(list(node.walk()))

    def _needs(self, node: Formula) -> Iterable[Formula]:
        if any(map(is_infinite, node.parts)):
            raise Outside
        usual = self.usual(node)
        if usual != node:
            return [usual]
        # The last term comes first, so that the products are written as the sum has them.
        last = [substitute(node.body, {node.index: node.high})] if isinstance(node, Sum) else []
        return [*last, difference(node, self.axes[self._axis(node)])]

    def _generated(self, node: Formula) -> Element:
        if (usual := self.usual(node)) != node:
            return self.element(usual)
        axis, tower = self._axis(node), self.ring
        check_increment(integer_slope(end_of(node), self.axes[axis]), len(self.axes))
        increment, count = self.element(difference(node, self.axes[axis])), len(tower.generators)
        g = tower.adjoin_in_n(increment, whole=True) if axis else tower.adjoin(increment, whole=True)
        if len(tower.generators) == count + 1 and g == tower.generator(count):
            return self.name(g, node)
        return tower.add(g, self.element(self._constant(node, self.formula(g), self.axes[axis])))

    def _constant(self, node: Formula, other: Formula, k: str) -> Formula:
        """The constant by which a sum differs from a formula with the same difference in k, from one regular point."""
        gap = node - other
        start = max(regular_from(gap, k) or 0, 0)
        points: Iterable[Formula] = (Number(start + i) for i in sorted(range(-LONGEST_MOVE, LONGEST_MOVE), key=abs))
        count = node.high - node.low + 1 if isinstance(node, Sum) else ZERO
        if count.names - {k} and abs(slope := integer_slope(count, k)) == 1 and node.parts[1].names:
            empty = -slope * substitute(count, {k: ZERO})
            points = chain((empty + slope * i for i in range(LONGEST_MOVE)), points)
        for point in points:
            if (found := strictly_at(gap, k, point)) is not None:
                return collected(found, self.integers)
        raise Outside

    def formula(self, f: Element) -> Formula:
        for index in sorted(indices(f)):
            if isinstance(self.ring.generators[index], Generator) and index not in self.meanings:
                self.meanings[index] = self._meaning(index)
        return super().formula(f)

    def _meaning(self, index: int) -> Formula:
        tower, t = self.ring, self.ring.generator(index)
        if increment := tower.delta(t):
            k, last = self.axes[0], tower.sigma(increment, -1)
        else:
            increment = tower.subtract(tower.shifted(t, 1), t)
            k, last = self.axes[1], tower.shifted(increment, -1)
        if (named := as_harmonic(self.formula(increment), k, self.integers, self._near)) is not None:
            return named
        term, high = (last, symbol(k)) if _length(last) <= _length(increment) else (increment, symbol(k) - 1)
        return as_sum(self.formula(term), k, high, self.model.names)

    def derive_shifts(self) -> None:
        def exact(index: int, derived: Element) -> Element:
            t, n = self.ring.generator(index), self.axes[1]
            meaning = self.formula(t)
            return self.element(shifted(meaning, n, 1)) if n in meaning.names else t

        self.ring.derive_shifts(exact)


def _length(f: Element) -> int:
    return sum(1 + polynomials.degree(c.num) + polynomials.degree(c.den) for c in f.values())
