"""A range, cut into runs on each of which the summand is one regular formula."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..errors import PoleError, UndecidedError
from ..formulas import (
    ZERO,
    At,
    Formula,
    Leaf,
    Point,
    Ranged,
    add,
    fresh_name,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..regions import Bound, Cell, Cut, PoleInRange, Run, Scope, Stride
from ..regular import Regular, Summing
from ._infinite import require_null_terms

_SHORT = 3  # a run of at most so many terms is not worth cutting
_SHORT_IN_NUMBERS = 40


class Stretch(NamedTuple):
    """The summand is ``body`` at ``point`` and ``index`` = origin + step k, for k from ``low`` to ``high``."""

    body: Formula
    low: Bound
    high: Bound
    origin: Formula = ZERO
    step: int = 1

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


Far = Callable[[Formula, str], Formula]  # a formula that has the same limit, and shows it better


class Runs:
    """
    The runs of a sum or a product. Each comes with its summand, and a single term comes without a run.

    Whoever takes a run may still raise ``Cut`` or ``Stride`` for it, and hand that to ``divide``.
    """

    def __init__(self, node: Ranged, point: Point, scope: Scope, summing: Summing, far: Far = lambda f, _: f) -> None:
        self._node, self._point, self._scope, self._summing, self._far = node, point, scope, summing, far
        taken = scope.integers.union(node.names - set(point), *(x.names for x in point.values()))
        self._k = fresh_name(node.index, taken)
        self._regular = Regular(scope, summing)
        self._waiting: list[Stretch] = []
        if node.low != fn.INFINITY and node.high != -fn.INFINITY:
            low, high = _bound(node.low, -1, point, self._regular), _bound(node.high, 1, point, self._regular)
            if low is None or high is None or scope.nonnegative(high - low):
                self._waiting.append(Stretch(node.body, low, high))
                scope.notes.has_range |= not isinstance(node.body, Ranged)
            elif isinstance(scope, Cell):
                scope.nonnegative(high - low + 1)  # the formula for the others may hold for one term fewer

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

    def __iter__(self) -> Iterator[tuple[Formula, Run | None]]:
        while self._waiting:
            self._current = stretch = self._waiting.pop()
            run = Run(self._scope, self._k, stretch.low, stretch.high)
            count = None if run.count is None else run.count.as_integer()
            if count is not None and count <= (_SHORT if self._scope.integers else _SHORT_IN_NUMBERS):
                assert run.low is not None
                yield from ((self._at(stretch, run.low + j, self._regular), None) for j in range(count))
                continue
            try:
                summand = self._at(stretch, symbol(self._k), Regular(run, self._summing))
            except (Cut, Stride) as reason:
                self.divide(run, reason)
            else:
                yield summand, run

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
        body, low, high, origin, step = stretch
        assert low is not None
        index, last = self._node.index, None
        members: list[Formula] = [At(body, {index: symbol(index) + step * r}) for r in range(size)]
        if high is not None:
            last = self._scope.floor((high - low + 1) / size) - 1
            self._waiting.append(stretch._replace(low=low + size * (last + 1)))
        if last is None or self._scope.nonnegative(last):
            self._waiting.append(Stretch(add(*members), ZERO, last, origin + low * step, step * size))
            if last is None:
                self._require_null_terms(stretch.classes(size))

    def _require_null_terms(self, members: list[Stretch]) -> None:
        """A series may be summed in groups if its terms tend to 0."""
        while members:
            member = members.pop()
            run = Run(self._scope, self._k, member.low, None)
            try:
                term = self._at(member, symbol(self._k), Regular(run, self._summing))
                require_null_terms(self._far(term, self._k), run)
            except (Cut, Stride) as reason:
                if reason.scope is not run:
                    raise
                members += (
                    [member._replace(low=reason.place)] if isinstance(reason, Cut) else member.classes(reason.modulus)
                )


def require_no_pole(node: Ranged, point: Point, scope: Scope) -> Formula:
    """Go through nested ranges without summing."""
    for _ in Runs(node, point, scope, require_no_pole):
        pass
    return ZERO
