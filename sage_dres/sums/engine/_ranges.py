"""A range, cut into runs on each of which the summand is one regular formula."""

from collections.abc import Iterator
from typing import NamedTuple

from ...errors import PoleError, UndecidedError
from ...formulas import (
    ZERO,
    At,
    Formula,
    Leaf,
    Number,
    Point,
    Ranged,
    Sum,
    add,
    fresh_name,
    multiply,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ...limits import _check_size, expansion_limit
from ...regions import Bound, Cell, Cut, Kind, PoleInRange, Run, Stride, slope
from ...regular import Derivation, Regular
from ...series import first_zero
from ._steps import Range

_SHORT = 3  # a run of at most so many terms is not worth cutting
SHORT_IN_NUMBERS = 40
_SEARCHED = 1000  # terms of a series, for a zero of a divisor
_MOST_ZEROS = 12  # of divisors, at which a range is cut; those that are no poles might never end


class Stretch(NamedTuple):
    """The summand is ``body`` at ``point`` and ``index`` = origin + step k, for k from ``low`` to ``high``."""

    body: Formula
    low: Bound
    high: Bound
    origin: Formula = ZERO
    step: int = 1
    rest: int = 0  # up to so many terms are taken one by one

    def classes(self, size: int) -> list["Stretch"]:
        """The residue classes of one that has a first term and no last."""
        assert self.low is not None
        firsts = (self.origin + (self.low + r) * self.step for r in range(size))
        return [Stretch(self.body, ZERO, None, first, self.step * size) for first in firsts]


def _bound(end: Formula, sign: int, point: Point, regular: Regular) -> Bound:
    """A lower bound for the sign -1 and an upper one for 1, rounded inwards."""
    if end == fn.INFINITY * sign:
        return None
    found = regular.written(end, point)
    if not regular.scope.is_form(found):
        raise UndecidedError(f"the bound {found} is not linear in integers")
    return regular.scope.floor(found * sign) * sign


def _work(stretch: Stretch, size: int) -> int:
    """That of groups of some size. Each residue class of the bounds sums them, and is compared with the others."""
    ends = [end for end in (stretch.low, stretch.high) if end is not None]
    divided = {x for end in ends for x in end.names if slope(end, x).value.p % size}
    modulus = size * abs(stretch.step)
    return (modulus ** len(divided)) ** 3 // 10 if divided else modulus**2 // 2


class Runs:
    """
    The runs of a sum or a product. Each comes with its summand, and a single term comes without a run.

    ``regular`` is that of the scope outside; it writes the summands, and relies on what they need. Whoever takes a run
    may still raise ``Cut`` or ``Stride`` for it, and hand that to ``divide``.
    """

    def __init__(self, node: Ranged, point: Point, regular: Regular) -> None:
        scope = self._scope = regular.scope
        self._node, self._point, self._regular = node, point, regular
        taken = scope.integers.union(node.names - set(point), *(x.names for x in point.values()))
        self._k = fresh_name(node.index, taken)
        self._waiting: list[Stretch] = []
        self._zeros = 0
        if node.low != fn.INFINITY and node.high != -fn.INFINITY:
            low, high = _bound(node.low, -1, point, regular), _bound(node.high, 1, point, regular)
            if low is None or high is None or scope.nonnegative(high - low):
                self._waiting.append(Stretch(node.body, low, high))
                regular.steps += [Range(node)] * (not isinstance(node.body, Ranged))
            elif isinstance(scope, Cell):
                scope.divide_at(high - low + 1)  # the formula for the others may hold for one term fewer

    def _at(self, stretch: Stretch, k: Formula, regular: Regular) -> Formula:
        place = stretch.origin + k * stretch.step
        try:
            return regular.at(stretch.body, self._point | {self._node.index: place})
        except PoleError as error:
            given = {x: f for x, f in self._point.items() if x in stretch.body.names and not f.names}
            places = {} if isinstance(stretch.body, (Leaf, Ranged)) else given
            places |= {self._node.index: place} | (error.places if isinstance(error, PoleInRange) else {})
            if isinstance(run := regular.scope, Run) and run is not self._scope:
                end = next((end for end in (run.low, run.high) if end is not None), ZERO)
                places = {name: substitute(x, {run.name: end}) for name, x in places.items()}
            raise PoleInRange(places) from None

    def _summand(self, stretch: Stretch, run: Run) -> Derivation:
        regular = self._regular.on(run)
        return regular.derivation(self._at(stretch, symbol(self._k), regular))

    def __iter__(self) -> Iterator[tuple[Formula, Run | None]]:
        while self._waiting:
            self._current = stretch = self._waiting.pop()
            run = Run(self._scope, self._k, stretch.low, stretch.high)
            count = None if run.count is None else run.count.as_integer()
            if count is not None and count <= max(_SHORT if self._scope.integers else SHORT_IN_NUMBERS, stretch.rest):
                assert run.low is not None
                yield from ((self._at(stretch, run.low + j, self._regular), None) for j in range(count))
                continue
            try:
                summand = self._before_zeros(self._summand(stretch, run), run)
            except (Cut, Stride) as reason:
                self.divide(run, reason)
            else:
                yield self._regular.take(summand), run

    def _before_zeros(self, summand: Derivation, run: Run) -> Derivation:
        """Cut the run at the first zero of a divisor such as k! - 720. One that is not found stays a condition."""
        conditions = []
        for c in summand.conditions:
            is_searched = c.kind == Kind.NO_NATURAL_ZERO and c.f.names == {c.index} == {run.name}
            is_searched &= isinstance(run.low, Number) and self._zeros < _MOST_ZEROS
            if is_searched and (j := self._first_zero(c.f, run)) is not None:
                self._zeros += 1
                if run.nonzero(symbol(run.name) - run.ends[0] - j):  # the run ends before it
                    continue
            conditions.append(c)
        return summand._replace(conditions=tuple(conditions))

    def _first_zero(self, f: Formula, run: Run) -> int | None:
        return first_zero(f, run.name, _SEARCHED if run.high is None else SHORT_IN_NUMBERS)

    def divide(self, run: Run, reason: Cut | Stride) -> None:
        if reason.scope is not run:
            raise reason
        stretch = self._current
        if isinstance(reason, Cut):
            self._waiting += [stretch._replace(low=reason.place), stretch._replace(high=reason.place - 1)]
        elif stretch.low is not None:
            self._group(stretch, reason.modulus)
        elif stretch.high is None:
            self.divide(run, Cut(run, ZERO))
        else:
            self._group(Stretch(stretch.body, -stretch.high, None, stretch.origin, -stretch.step), reason.modulus)

    def _group(self, stretch: Stretch, size: int) -> None:
        """Take the terms in groups, so that each place in a group has one remainder."""
        body, low, high, origin, step, _ = stretch
        assert low is not None
        work, count = _work(stretch, size), None if high is None else (high - low + 1).as_integer()
        if count is not None and count <= expansion_limit() < work:  # then single terms are the only way
            self._waiting.append(stretch._replace(rest=count))
            return
        _check_size(work, "the work for all residue classes")
        index, last = self._node.index, None
        join = add if isinstance(self._node, Sum) else multiply
        members: list[Formula] = [At(body, {index: symbol(index) + step * r}) for r in range(size)]
        if high is not None:
            last = self._scope.floor((high - low + 1) / size) - 1
            self._waiting.append(stretch._replace(low=low + size * (last + 1), rest=size))
        if last is None or self._scope.nonnegative(last):
            self._waiting.append(Stretch(join(*members), ZERO, last, origin + low * step, step * size))
            if last is None:
                self._grouped(stretch.classes(size))

    def _grouped(self, members: list[Stretch]) -> None:
        """These series are going to be added term by term. Whoever wants their value must justify that."""


class PoleSearch(Regular):
    """Goes through nested ranges without summing; ``PoleError`` at a pole."""

    def ranged(self, f: Ranged, point: Point) -> Formula:
        for _ in Runs(f, point, self):
            pass
        return ZERO
