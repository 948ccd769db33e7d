"""
Closed forms for L F = b, where the coefficients are rational in q^n, by reduction of the order.

If a q-hypergeometric term h with the ratio r solves L h = 0, then L = A (S - r). So z = (S - r) F solves A z = b, and F
is h times a sum of z(j)/h(j + 1). At the end A has no such solution, and z can only be 0, a sum of multiples of the
terms of b, or an interlacing. Ratios are sought over the field of the coefficients, so a failure proves nothing.
"""

from collections.abc import Sequence
from functools import cache

from ..arith import Frac
from ..errors import NoClosedFormError
from ..formulas import ONE, ZERO, Formula, Number, add, fresh_name, shifted, substitute, symbol
from ..formulas import functions as fn
from ..models import collected, q_model, q_term_with_ratio, q_terms_of, vanishes
from ..recurrences import Operator, multiply, q_hypergeometric_ratios, right_divide
from ._components import Closed, Summed, indicator
from ._horizons import past_poles
from ._operators import NotRational, Values
from ._q_operators import QOperators
from ._terms import at

UNTRIED = "q-hypergeometric terms over larger fields of constants, and their interlacings"


class QEquation:
    """With its first and last coefficients not 0."""

    def __init__(self, coefficients: Sequence[Formula], rhs: Formula, n: str, start: int, integers: Sequence[str]):
        self.ring = ring = QOperators([coefficients], n, integers)
        if not (orders := [i for i, c in enumerate(ring.fractions[0]) if c]):
            raise ValueError("all coefficients of the recurrence are 0")
        lowest = orders[0]
        self.operator = [ring.shift(c, -lowest) for c in ring.fractions[0][lowest : orders[-1] + 1]]
        self.rhs = shifted(collected(rhs, ring.integers), n, -lowest)
        self.start = past_poles(self.rhs, n, start + lowest)
        self.names = frozenset({n}).union(rhs.names, *(c.names for c in coefficients))

    def solution(self, values: Values, summed: Summed) -> Closed:
        return self._solution(self.operator, self.start, cache(values), summed)

    def _solution(self, operator: Operator, start: int, values: Values, summed: Summed) -> Closed:
        start = self._regular(operator, start)
        if not self.rhs and self._fits(ZERO, operator, start, values):
            return Closed(ZERO, start)
        steps = [self._step(operator, ratio, start, values) for ratio in self._ratios(operator)]
        if not steps:
            return self._irreducible(operator, start, values)
        single = (step for step in steps if not self.rhs and self._fits(ZERO, *step[1:]))
        ratio, left, first, image = next(single, steps[0])
        return self._undone(ratio, self._solution(left, first, image, summed), values, summed)

    def general(self, summed: Summed) -> tuple[Closed | None, list[Closed], bool]:
        """A solution, independent solutions of the homogeneous equation, and whether these are all."""
        operator, ratios = self.operator, []
        start = self._regular(operator, self.start)
        while found := self._ratios(operator):
            ratios.append(found[0])
            _, operator, start, _ = self._step(operator, found[0], start, Number)
        one, basis = self._particular(operator, start), list[Closed]()
        if self._has_two_terms(operator):
            basis = [self._section(operator, start, start + i) for i in range(len(operator) - 1)]
        for ratio in reversed(ratios):
            one = one and self._undone(ratio, one, None, summed)
            term = Closed(q_term_with_ratio(self.ring.model, ratio, start), start)
            basis = [term, *(self._undone(ratio, z, None, summed) for z in basis)]
        return one, basis, one is not None and len(basis) == len(self.operator) - 1

    def _regular(self, operator: Operator, start: int) -> int:
        return self.ring.regular_from([*operator, operator[0] ** -1, operator[-1] ** -1], start)

    def _fits(self, f: Formula, operator: Operator, start: int, values: Values) -> bool:
        indices = range(start, start + len(operator) - 1)
        return all(vanishes(values(i) - at(f, self.ring.n, i), self.ring.integers) for i in indices)

    def _ratios(self, operator: Operator) -> list[Frac]:
        if len(operator) <= 2:
            return [-a / operator[-1] for a in operator[:-1]]
        return sorted(q_hypergeometric_ratios(self.ring.model.line, operator), key=lambda r: len(r.num) + len(r.den))

    def _step(self, operator: Operator, ratio: Frac, start: int, values: Values) -> tuple[Frac, Operator, int, Values]:
        """The ratio; and A, its start and the values of z."""
        ring = self.ring
        left, written = right_divide(operator, [-ratio, ratio**0], ring.shift)[0], ring.model.fraction(ratio)

        def image(i: int) -> Formula:
            return collected(values(i + 1) - at(written, ring.n, i) * values(i), ring.integers)

        return ratio, left, self._regular(left, ring.regular_from([ratio, ratio**-1], start)), cache(image)

    def _undone(self, ratio: Frac, z: Closed, values: Values | None, summed: Summed) -> Closed:
        """The F with (S - ratio) F = z."""
        n, first = self.ring.n, z.first
        h, total = q_term_with_ratio(self.ring.model, ratio, first), values(first) if values else ZERO
        if z.formula:
            j = fresh_name("j", self.names | total.names | z.formula.names)
            term = substitute(z.formula / shifted(h, n, 1), {n: symbol(j)})
            found, first = summed(collected(term, [j, *self.ring.integers]), j, first)
            total += found
        return Closed(collected(h * total, self.ring.integers), first)

    def _irreducible(self, operator: Operator, start: int, values: Values) -> Closed:
        if (found := self._particular(operator, start)) is not None:
            z, first = found
            if self._fits(z, operator, first, values):
                return found
            if self._has_two_terms(operator):
                indices, n = range(first, first + len(operator) - 1), self.ring.n
                parts = (
                    self._section(operator, first, i).formula * collected(values(i) - at(z, n, i)) for i in indices
                )
                return Closed(add(z, *parts), first)
        raise NoClosedFormError(f"no closed form was found; not tried: {UNTRIED}")

    @staticmethod
    def _has_two_terms(operator: Operator) -> bool:
        return len(operator) > 2 and not any(operator[1:-1])

    def _section(self, operator: Operator, start: int, index: int) -> Closed:
        """The solution of an operator with two terms that is 1 at ``index``, and 0 outside its residue class."""
        n, step = symbol(self.ring.n), len(operator) - 1
        first, residue = divmod(index, step)
        ratio = substitute(self.ring.model.fraction(-operator[0] / operator[-1]), {self.ring.n: step * n + residue})
        model = q_model([ratio], self.ring.integers, any_base=True)
        if model is None or (fraction := model.rational()) is None:
            term = ratio ** (n - first)
        else:
            term = q_term_with_ratio(model, fraction, first)
        return Closed(indicator(n, step, residue) * substitute(term, {self.ring.n: fn.floor(n / step)}), start)

    def _particular(self, operator: Operator, start: int) -> Closed | None:
        """For an A without q-hypergeometric solutions, a term t of b has at most one multiple z with A z = t."""
        n, written = self.ring.n, self.ring.formulas(operator)
        if len(operator) == 1 or not self.rhs:
            return Closed(self.rhs / written[0], start)
        parts = []
        for term in q_terms_of(self.rhs, self.ring.integers):
            try:
                ring = QOperators([written, [-shifted(term, n, 1) / term, ONE]], n, self.ring.integers)
            except NotRational:
                return None
            left, killer = ring.fractions
            ratio = next(q_hypergeometric_ratios(ring.model.line, multiply(killer, left, ring.shift)), None)
            if ratio is None:
                return None
            (image,) = right_divide(left, [-ratio, ratio**0], ring.shift)[1]
            parts.append(term / ring.model.fraction(image))
            start = ring.regular_from([*killer, ratio, image**-1], start)
        return Closed(collected(add(*parts), self.ring.integers), start)
