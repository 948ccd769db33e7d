"""
Definite sums as P-recursive sequences.

Summands that are dependent modulo differences give sums that are dependent modulo boundary terms. So each sum is a
combination of a few ``blocks`` of independent ones, and of the boundary terms, whose sums are less deep. Adding the
shifts of a block's sums until nothing is new gives its recurrences.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, Protocol

from ...algebra import Element, Reduced, scaled
from ...algebra.precursive import ModuleReduction, SequenceRing
from ...arith import left_kernel
from ...formulas import ZERO, Call, Formula, Sum, add, fresh_name, is_integral, offset_of, shifted, substitute, symbol
from ...formulas import functions as fn
from ...limits import _check_size
from ..generators import LONGEST_MOVE, Outside, barriers, strictly_at
from ..terms import Model
from ._validity import Validity, strongest


class SumRelation(NamedTuple):
    """
    The sums with these ``weights`` add up to ``boundary``.

    Their weighted ``terms``, counted from ``j`` = 0, are the difference of ``certificate``.
    """

    weights: dict[Sum, Formula]
    boundary: Formula
    j: str
    terms: Formula
    certificate: Formula


class Summands(Protocol):
    """The translation of some summands. It holds where no form in ``conditions`` is negative."""

    ring: SequenceRing
    model: Model
    conditions: list[Formula]
    relations: list[SumRelation]

    def element(self, f: Formula) -> Element: ...

    def formula(self, f: Element) -> Formula: ...


Translate = Callable[[Sequence[Formula], Sequence[str], Iterable[str]], Summands]


class Combination(NamedTuple):
    """A sum is ``boundary`` plus the sums of its block times these ``weights``."""

    weights: dict[Formula, Formula]
    boundary: Formula


class _Entry(NamedTuple):
    node: Sum
    element: Element
    reduced: Reduced
    conditions: list[Formula]


def is_definite(f: Formula, names: Collection[str]) -> bool:
    """Whether this is a sum whose terms depend on one of these variables."""
    return isinstance(f, Sum) and not (f.body.names - {f.index}).isdisjoint(names)


def has_definite_sum(f: Formula, names: Collection[str]) -> bool:
    """At any depth, where the indices of the sums around it count as such variables."""
    inside = {*names, f.index} if isinstance(f, Sum) else names
    return is_definite(f, names) or any(has_definite_sum(part, inside) for part in f.parts)


def definite_sums(f: Formula, names: Collection[str]) -> Iterator[Sum]:
    """The outermost ones."""
    if not isinstance(f, Sum):
        yield from (node for part in f.parts for node in definite_sums(part, names))
    elif is_definite(f, names):
        yield f


def _count(node: Sum) -> Formula:
    return node.high - node.low + 1


def depth_of(f: Formula) -> int:
    """How many sums lie within one another."""
    return isinstance(f, Sum) + max(map(depth_of, f.parts), default=0)


class InnerSums:
    """
    The sums in some formulas whose terms depend on the ``moving`` variables, and their shifts along the ``axes``.

    ``combinations`` has all that are in no block. They hold where no form in ``conditions`` is negative.
    """

    def __init__(
        self,
        formulas: Iterable[Formula],
        axes: Sequence[str],
        moving: Collection[str],
        integers: frozenset[str],
        translate: Translate,
    ) -> None:
        self.blocks: dict[Formula, list[Sum]] = {}
        self.combinations: dict[Formula, Combination] = {}
        self.relations: list[SumRelation] = []
        self._axes, self._integers, self._translate = axes, integers, translate
        self.validity = Validity(integers)
        waiting = dict.fromkeys(node for f in formulas for node in definite_sums(f, moving))
        while waiting:
            deepest, groups = max(map(depth_of, waiting)), defaultdict(list)
            for node in [node for node in waiting if depth_of(node) == deepest]:
                del waiting[node]
                if not all(is_integral(end) and end.names <= integers for end in (node.low, node.high)):
                    raise Outside
                groups[_count(node) - offset_of(_count(node))].append(node)
            for nodes in groups.values():
                self._relate(nodes)
            found = (node for x in self.combinations.values() for node in definite_sums(x.boundary, moving))
            waiting |= dict.fromkeys(node for node in found if depth_of(node) < deepest)
        self.conditions = self.validity.conditions()

    def combination(self, node: Formula) -> Combination:
        return Combination({node: node**0}, ZERO) if node in self.blocks else self.combinations[node]

    def _relate(self, nodes: Sequence[Sum]) -> None:
        """Sums whose lengths differ by constants. In their summands, j counts from 0."""
        j = fresh_name("j", self._integers.union(self._axes, *(node.names for node in nodes)))
        terms = [_term(node, symbol(j)) for node in nodes]
        summands = self._translate(terms, [j, *self._axes], self._integers)
        elements = [*map(summands.element, terms)]
        self.relations += summands.relations
        reduction, basis = ModuleReduction(summands.ring, elements), list[_Entry]()
        queue = [(node, f, summands.conditions) for node, f in zip(nodes, elements, strict=True)]
        for node, f, conditions in queue:  # the list grows meanwhile
            if node in self.combinations or any(node == entry.node for entry in basis):
                continue
            entry = _Entry(node, f, reduction.reduce(f), conditions)
            if relations := left_kernel(reduction.ring, [x.reduced.normal_form for x in (entry, *basis)], [0]):
                members = [(x, c) for x, c in zip((entry, *basis), relations[0], strict=True) if c]
                g = summands.ring.add(*(scaled(y, c) for x, c in members for y in x.reduced.preimages()))
                weighted = [(x, summands.model.fraction(c)) for x, c in members]
                self.combinations[node] = self._combined(weighted, summands.formula(g), j)
                continue
            basis.append(entry)
            _check_size(len(basis), "the order of the telescoper")
            for i, axis in enumerate(self._axes, 1):
                if reduction.obstruction(entry.reduced, i) is not None:
                    raise Outside
                moved = strongest([*conditions, *(shifted(form, axis, 1) for form in conditions)])
                queue.append((_shifted(node, axis), summands.ring.shift(f, i), moved))
        block = [entry.node for entry in basis]
        self.blocks |= dict.fromkeys(block, block)

    def _combined(self, members: Sequence[tuple[_Entry, Formula]], g: Formula, j: str) -> Combination:
        """The first sum, if the summands with these weights, the first of them 1, add up to the difference of g."""
        conditions = strongest(form for entry, _ in members for form in entry.conditions)
        stop = min((_count(entry.node) for entry, _ in members), key=offset_of)
        (first, before), (last, after) = (_inwards(g, j, *end, conditions) for end in ((ZERO, 1), (stop, -1)))
        parts = [after, -before]
        for entry, c in members:
            beyond = (_count(entry.node) - last).as_integer() or 0
            places = [*(ZERO + i for i in range(offset_of(first))), *(last + i for i in range(beyond))]
            parts += [c * _regular_term(entry.node, place) for place in places]
        ends = [substitute(form, {j: place}) for form in conditions for place in (first, last - 1)]
        poles = [x for f in (g, *parts, *(c for _, c in members)) for x in barriers(f) if j not in x[0].names]
        self.validity.rely_on(members[0][0].node, [last - first, *ends], poles)
        weights, boundary = {entry.node: c for entry, c in members}, add(*parts)
        terms = add(*(c * _term(entry.node, symbol(j)) for entry, c in members))
        self.relations.append(SumRelation(weights, boundary, j, terms, g))
        return Combination({entry.node: -c for entry, c in members[1:]}, boundary)


def _term(node: Sum, place: Formula) -> Formula:
    return substitute(node.body, {node.index: node.low + place})


def _regular_term(node: Sum, place: Formula) -> Formula:
    if (term := strictly_at(node.body, node.index, node.low + place)) is None:
        raise Outside
    return term


def _shifted(node: Sum, axis: str) -> Sum:
    found = shifted(node, axis, 1)
    assert isinstance(found, Sum)
    return found


def _inwards(g: Formula, j: str, end: Formula, step: int, conditions: Sequence[Formula]) -> tuple[Formula, Formula]:
    """The place nearest to an end at which g is regular and the conditions may hold, and the value of g there."""
    for place in (end + step * i for i in range(LONGEST_MOVE)):
        forms = (substitute(form, {j: place - int(step < 0)}) for form in conditions)
        found = strictly_at(g, j, place) if all(form.names or offset_of(form) >= 0 for form in forms) else None
        if found is not None and not any(map(_is_degenerate, found.walk())):
            return place, found
    raise Outside


def _is_degenerate(f: Formula) -> bool:
    """As binomial(n, n + 1) is, which a model would take for a term that is not 0."""
    ends = f.function.ends if isinstance(f, Call) else None
    return ends is not None and fn.is_nonpositive_integer(ends(*f.parts)[1])
