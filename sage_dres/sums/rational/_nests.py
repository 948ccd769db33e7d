"""Nested sums of a rational function whose bounds are free of the indices, in the terms of ``_boxes``."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from ...algebra.multivariate import Telescoping
from ...arith import Frac, polynomials
from ...constants import is_rational_in
from ...errors import NoTelescoperError, UndecidedError
from ...formulas import (
    ZERO,
    Formula,
    Leaf,
    Point,
    Sum,
    add,
    factorization,
    fresh_name,
    is_call,
    is_integral,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ...limits import expansion_limit
from ...models import Model
from ...regions import Condition, Kind, PoleInRange, Scope
from ...regular import Derivation
from ..engine import PoleSearch, Range
from ._boxes import Box, BoxReducer, translate
from ._classical import presented
from ._thresholds import Thresholds, find_zero
from ._values import BoxSum


class RationalBox:
    """``body`` is summed over ``sides``, the outermost first. With ``finite_parts`` its poles count as those."""

    def __init__(self, body: Formula, sides: Sequence[Sum], finite_parts: bool) -> None:
        self.body, self.sides, self.finite_parts = body, sides, finite_parts
        self.indices = [side.index for side in sides]

    @staticmethod
    def of(f: Formula) -> RationalBox | None:
        sides = []
        while isinstance(f, Sum):
            sides.append(f)
            f = f.body
        indices, finite_parts = {side.index for side in sides}, is_call(f, fn.finite_part)
        if finite_parts and sides:
            return RationalBox(f.parts[0], sides, True)
        ends = [end for side in sides for end in (side.low, side.high)]
        if len(indices) < max(len(sides), 2) or not all(is_integral(x) and indices.isdisjoint(x.names) for x in ends):
            return None
        is_rational = is_rational_in(f, *f.names) and not any(term.factors for term in Model([f], ()).sums[0].terms)
        return RationalBox(f, sides, False) if is_rational else None

    def is_harmonic(self, point: Point, scope: Scope) -> bool:
        """Whether it is a double sum whose inner one is in harmonic numbers, so that nested sums may finish it."""
        if self.finite_parts or len(self.sides) > 2 or not isinstance(self.body, Leaf):
            return False
        factors = [substitute(p, point) for p, e in factorization(self.body)[1] if e < 0]
        is_unit = all(p.linear and all(abs(p.linear[0].get(k, 0)) <= 1 for k in self.indices) for p in factors)
        return is_unit and all(p.names <= scope.integers.union(self.indices) for p in factors)

    def operator(self, t: str) -> list[Formula]:
        """The telescoper of least order."""
        model, count = Model([self.body], [*self.indices, t]), len(self.indices)
        f = _fraction(model, 0)
        telescoping = Telescoping(f.ring, [f], count, range(count))
        if factors := telescoping.obstruction():
            raise NoTelescoperError(
                f"no telescoper in {t}, and so no recurrence is derived: the denominator factor"
                f" {model.fraction(Frac(factors[-1]))} obstructs"
            )
        return [model.fraction(c) for c in telescoping.minimal_operator()]

    def combination(self, terms: Sequence[tuple[Formula, Point]], scope: Scope) -> Derivation | None:
        """
        The sum of multiples of the box at some points. Sums that do not reduce stay.

        The integers of the scope must be natural numbers, or the answer is ``None``.
        """
        if not all(scope.known(symbol(name)) for name in scope.integers):
            return None
        taken = scope.integers.union(*(x.names for _, point in terms for x in point.values()), self.sides[0].names)
        names: list[str] = []
        for index in self.indices:
            names.append(fresh_name(index, taken.union(names)))
        inner: Point = dict(zip(self.indices, map(symbol, names), strict=True))
        formulas, kept = [], []
        for c, point in terms:
            ends = [substitute(end, point) for side in self.sides for end in (side.low, side.high)]
            if not all(scope.is_form(end) and is_integral(end) for end in ends):
                return None
            if all(scope.nonnegative(high - low) for low, high in zip(ends[::2], ends[1::2], strict=True)):
                try:
                    formulas += [c, substitute(self.body, point | inner), *ends]
                except ZeroDivisionError:
                    return None
                kept.append(point)
        if not kept:
            return Derivation(ZERO)
        regular, step = PoleSearch(scope), Range(self.sides[0])
        model = Model(formulas, [*names, *sorted(scope.integers)])
        if any(term.factors for total in model.sums for term in total.terms):
            return None
        thresholds = Thresholds(tuple(range(len(names), len(names) + len(scope.integers))))
        reducer, size = BoxReducer(model.domain.ring, thresholds), len(formulas) // len(kept)
        boxes = []
        for i, point in enumerate(kept):
            scale, f, *bounds = (_fraction(model, i * size + j) for j in range(size))
            lows, box = bounds[::2], tuple(high - low + 1 for low, high in zip(bounds[::2], bounds[1::2], strict=True))
            for j, low in enumerate(lows):
                f = translate(f, j, low)
            if not self.finite_parts and not self._is_regular(point, inner, model, lows, box, thresholds, scope):
                regular.ranged(self.sides[0], point)
            boxes.append((f * scale, box))
        sizes = [[count.as_integer() for count in box] for _, box in boxes]
        if all(None not in size for size in sizes) and sum(prod(filter(None, s)) for s in sizes) <= expansion_limit():
            return regular.derivation(add(*(model.fraction(BoxSum(*box).total()) for box in boxes)), step)
        for f, box in boxes:
            if not all(thresholds.assume(thresholds.at_least(count)) for count in box):
                return None
            reducer.add(f, box)
        value = reducer.total()
        for name in scope.integers:
            if not scope.nonnegative(symbol(name) - thresholds.start):
                scope.fix(symbol(name))
        for p in thresholds.nonzero:
            regular.require_nonzero(model.fraction(Frac(p)))
        for name in sorted(frozenset().union(*(f.names for f in formulas)) - scope.integers - set(names)):
            regular.require(Condition(Kind.GENERIC, symbol(name)))
        return regular.derivation(presented(value, model, regular), step)

    def _is_regular(
        self, point: Point, inner: Point, model: Model, lows: list[Frac], box: Box, thresholds: Thresholds, scope: Scope
    ) -> bool:
        """Whether the denominator is proved to have no zero. ``False`` leaves its linear factors to the regions."""
        written = Model([self.body], ())
        below = substitute(written.fraction(Frac(_fraction(written, 0).den)), point | inner)
        converted = model.converted(below)
        if converted is None or not (den := converted.rational()):
            return False
        for j, low in enumerate(lows):
            den = translate(den, j, low)
        if not scope.integers and not model.fraction(den).names - set(model.names[: len(box)]):
            if (zero := find_zero(den.num, [count.as_integer() or 0 for count in box])) is not None:
                raise PoleInRange(
                    {x: model.fraction(low + j) for x, low, j in zip(self.indices, lows, zero, strict=True)}
                )
            return True
        is_proved = True
        for p, _ in polynomials.factor(den.num):
            threshold = thresholds.avoids(p, box)
            if p.total_degree() == 1:
                is_proved = (
                    is_proved
                    and threshold == 0
                    and model.fraction(Frac(p)).names <= scope.integers.union(model.names[: len(box)])
                )
            elif not thresholds.assume(threshold):
                raise UndecidedError(f"cannot decide whether a factor of the denominator {below} vanishes in the range")
        return is_proved


def _fraction(model: Model, place: int) -> Frac:
    return model.sums[place].rational() or Frac.constant(model.domain.ring, 0)
