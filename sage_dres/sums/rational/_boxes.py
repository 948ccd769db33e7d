"""
Sums over boxes, reduced to sums over their faces by telescoping, one dimension after another.

Certificates have poles that the summand does not have. So every sum here is one of finite values: at a pole, the
constant term of the Laurent series in one variable after another. That is linear and commutes with shifts, so sums
telescope whatever poles are inside. Only restricting to a face needs care, since constant terms do not commute.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from math import prod

from ...algebra.multivariate import NormalForm, Reducer
from ...arith import Frac, Poly, Ring, add_all, add_like, polynomials, term_count, terms
from ...limits import _check_size, expansion_limit
from ._single import PolarPart, denominators, polar_parts
from ._substitution import at, change_variables, finite_part, variable
from ._thresholds import Thresholds, all_of
from ._values import BoxSum, Value

Box = tuple[Frac, ...]  # 0 <= x_i < box[i]


def translate(f: Frac, index: int, offset: Frac) -> Frac:
    return change_variables(f, {index: f.ring.gen(index) + offset.num}) if offset else f


def _with(box: Box, index: int, count: Frac) -> Box:
    return (*box[:index], count, *box[index + 1 :])


def _size(f: Frac) -> tuple[int, int]:
    return f.den.total_degree(), f.num.total_degree()


class BoxReducer:
    """Adds up sums over boxes. The caller vouches that no count is negative from the horizon on."""

    def __init__(self, ring: Ring, horizon: Thresholds) -> None:
        self._ring, self._horizon = ring, horizon
        self._value = Value(ring)
        self._one = self._value.line.one
        self._waiting: dict[Box, list[Frac]] = defaultdict(list)
        self._unreduced: dict[Box, list[Frac]] = defaultdict(list)

    def add(self, f: Frac, box: Box) -> None:
        """Add a sum, without its sides of length 1."""
        if not f or not all(box):
            return
        index = next((i for i, count in enumerate(box) if count == 1), None)
        if index is None:
            self._horizon.assume_nonzero(f.den)
            self._waiting[box].append(f)
            return
        mixed = [] if index == 0 else self._mixed_factors(f, index)
        if self._avoid(mixed, box):
            face, lowest = finite_part(f, index)
            self._horizon.assume_nonzero(lowest)
            closed_up = {i: self._ring.gen(i - 1) for i in range(index + 1, len(box))}
            self.add(change_variables(face, closed_up), box[:index] + box[index + 1 :])
        elif not self._peel(f, box, mixed):
            self._horizon.assume_nonzero(f.den)
            self._unreduced[box].append(f)

    def _mixed_factors(self, f: Frac, index: int) -> list[Poly]:
        """The factors at whose zeros the constant term in a variable cannot be taken before the earlier ones."""
        found = (p for p, _ in polynomials.factor(f.den))
        return [p for p in found if polynomials.involves(p, [index]) and polynomials.involves(p, range(index))]

    def _avoid(self, factors: Sequence[Poly], box: Box) -> bool:
        return self._horizon.assume(all_of(self._horizon.avoids(p, box) for p in factors))

    def _reach(self, p: Poly, box: Box) -> int:
        """How far into the box the zeros of a linear factor can lie, if they only cut off a corner."""
        corners = product(*((count * 0, count - 1) for count in box))
        values = (
            change_variables(Frac(p), {i: x.num for i, x in enumerate(corner)}).as_rational() for corner in corners
        )
        scale = abs(polynomials.integral_scale([polynomials.over_rationals(p)])) if p.total_degree() == 1 else 0
        return max((int(abs(value * scale).floor()) for value in values if value is not None), default=0) + 1

    def _peel(self, f: Frac, box: Box, factors: Sequence[Poly]) -> bool:
        """Take layers off a face, if the factors have no zero on what is left."""
        sides = [i for i, count in enumerate(box) if count != 1 and any(polynomials.involves(p, [i]) for p in factors)]
        reach = max(self._reach(p, box) for p in factors if self._horizon.avoids(p, box) is None)
        widths = {i: min(reach, (box[i].as_integer() or 2 * reach) // 2) for i in sides}
        steps = [widths.get(i, 0) for i in range(len(box))]
        inner = tuple(count - 2 * step for count, step in zip(box, steps, strict=True))
        if any(self._horizon.at_least(inner[i]) is None for i in sides):
            return False
        if all(inner) and not self._avoid([polynomials.shift(p, steps) for p in factors], inner):
            return False
        for i, width in widths.items():
            self._horizon.assume(self._horizon.at_least(inner[i]))
            self._add_layers(f, box, i, self._one * 0, width)
            self._add_layers(f, box, i, box[i] - width, width)
            f, box = translate(f, i, self._one * width), _with(box, i, inner[i])
        self.add(f, box)
        return True

    def _add_layers(self, f: Frac, box: Box, index: int, first: Frac, count: int) -> None:
        _check_size(count, "the number of layers between two bounds")
        for j in range(count):
            self.add(translate(f, index, first + j), _with(box, index, self._one))

    def total(self) -> Value:
        while dimension := max(map(len, self._waiting), default=0):
            boxes = [box for box in self._waiting if len(box) == dimension]
            alike: dict[Box, list[Box]] = defaultdict(list)
            for box in boxes:
                alike[tuple(c if c.is_constant() else c - c.rational_part() for c in box)].append(box)
            for group in alike.values():
                self._reduce(*self._aligned(group))
        value = self._value
        value.rational = add_all(self._ring, [value.rational, *self._waiting.pop((), [])])
        for box, summands in self._unreduced.items():
            if f := add_all(self._ring, summands):
                value.sums.append(BoxSum(f, box, self._horizon.assume(self._horizon.avoids(f.den, box))))
        value.merge()
        return value

    def _aligned(self, boxes: Sequence[Box]) -> tuple[list[Frac], Box]:
        """Cut boxes that differ by constants down to their common part."""
        common = tuple(min(counts, key=Frac.rational_part) for counts in zip(*boxes, strict=True))
        summands = []
        for box in boxes:
            for f in add_like(self._waiting.pop(box)):
                summands.append(f)
                for i, count in enumerate(common):
                    self._add_layers(f, common[:i] + box[i:], i, count, (box[i] - count).as_integer() or 0)
        # A common denominator for all would only have to be taken apart again.
        return add_like(summands), common

    def _reduce(self, summands: list[Frac], box: Box) -> None:
        if len(box) == 1:
            summands = [rest for f in summands for rest in self._add_line(f, box[0])]
        reduction = Reducer(self._ring, len(box)).reduce(summands, certify=True)
        remainder = add_all(self._ring, (leaf.fraction() for leaf in reduction.leaves.values()))
        if self._is_progress(summands, reduction, remainder, box):
            self._horizon.assume_nonzero(remainder.den)
            summands = [remainder]
            for i, blocks in enumerate(reduction.sums):
                for g in add_like([base.shift(offset) for base, offset in terms(blocks)]):
                    self.add(translate(g, i, box[i]), _with(box, i, self._one))
                    self.add(-g, _with(box, i, self._one))
        self._unreduced[box] += summands

    def _is_progress(self, summands: list[Frac], reduction: NormalForm, remainder: Frac, box: Box) -> bool:
        faces = sum(map(term_count, reduction.sums))
        if faces > expansion_limit() or faces > prod(count.as_integer() or faces for count in box):
            return False
        if not remainder:
            return True
        f, avoids = add_all(self._ring, summands), self._horizon.avoids
        return _size(remainder) < _size(f) and (avoids(remainder.den, box) is not None or avoids(f.den, box) is None)

    def _add_line(self, f: Frac, count: Frac) -> list[Frac]:
        """Add a sum in one variable as tails, but for the polar parts that are returned."""
        polynomial, parts = polar_parts(f)
        for g in denominators(polynomial, parts):
            self._horizon.assume_nonzero(g.num)
        self._value.rational += at(polynomial, count)
        return [self._value.polar_function(*part) for part in parts if not self._add_polar_part(part, count)]

    def _add_polar_part(self, part: PolarPart, count: Frac) -> bool:
        horizon, zero, last = self._horizon, count * 0, count - 1
        for direction, end in ((1, zero), (-1, last)):
            if horizon.assume(horizon.avoids(at(part.factor, end + variable(self._ring) * direction).num, [None])):
                part.add_sum(self._value, zero, last, direction)
                return True
        pole = part.integer_pole(horizon.integers)
        if pole is None or not horizon.assume(all_of(map(horizon.at_least, (pole, last - pole)))):
            return False
        # The finite value of a polar part at its pole is 0.
        part.add_sum(self._value, zero, pole - 1, -1)
        part.add_sum(self._value, pole + 1, last, 1)
        return True
