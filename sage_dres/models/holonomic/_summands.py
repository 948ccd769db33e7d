"""Polynomials in P-recursive sequences and in their indefinite and definite sums, as a class of summands."""

from collections.abc import Iterable, Sequence

from ...algebra.precursive import ModuleReduction
from ...formulas import ZERO, Formula, Sum, add, factors_of, multiply, replaced
from ..generators import Outside
from ..lucas import dividing_pair, linearized, parallel_antidifference
from ..nested import with_plain_sums
from ..terms import SummandClass, Telescoped
from ._inner import InnerSums, SumRelation
from ._sequences import Sequences, inner_sums


def prepared(f: Formula, axes: Sequence[str], integers: Sequence[str]) -> Formula:
    variables = {*axes, *integers}
    return linearized(with_plain_sums(f, variables), variables)


def _inner(f: Formula, k: str, integers: Iterable[str]) -> InnerSums:
    integers = frozenset(f.names.intersection(integers) | {k})
    return inner_sums((prepared(f, [k], sorted(integers)),), (k,), integers)


def conditions_for(f: Formula, k: str, integers: Iterable[str]) -> tuple[list[Formula], list[Formula]] | None:
    """
    Forms that must not be negative for ``decompose`` to hold, and forms that must not be 0.

    ``None`` if a definite sum has no recurrence.
    """
    try:
        validity = _inner(f, k, integers).validity
        return validity.conditions(crossings := validity.crossings()), crossings
    except Outside:
        return None


def relations_for(f: Formula, k: str, integers: Iterable[str]) -> list[SumRelation]:
    """The relations between definite sums on which ``decompose`` relies, those of the deepest first."""
    return _inner(f, k, integers).relations


def related(f: Formula, integers: Iterable[str]) -> tuple[Formula, list[Formula]]:
    """A formula over independent definite sums, and forms that must not be negative for that."""
    integers = frozenset(integers)
    given, f = f, replaced(f, _with_constants_outside)
    try:
        inner = InnerSums([f], [], integers, integers, Sequences)
    except Outside:
        return given, []

    def image(node: Formula) -> Formula | None:
        if node not in inner.combinations:
            return node if isinstance(node, Sum) else None
        weights, boundary = inner.combinations[node]
        return add(*(c * x for x, c in weights.items()), replaced(boundary, image))

    return replaced(f, image), inner.conditions


def _with_constants_outside(node: Formula) -> Formula | None:
    if not isinstance(node, Sum):
        return None
    c, factors = factors_of(node.body)
    inside = multiply(c, *(x for x in factors if node.index in x.names))
    return multiply(*(x for x in factors if node.index not in x.names), Sum(inside, node.index, node.low, node.high))


class PRecursive(SummandClass):
    def decompose(self, f: Formula, k: str, integers: Sequence[str]) -> tuple[Formula, Formula] | None:
        if pair := dividing_pair(f, k):
            g = parallel_antidifference(pair, f, k, tuple(integers))
            return (ZERO, f) if g is None else (g, ZERO)
        plain = prepared(f, [k], integers)
        try:
            sequences = Sequences([plain], [k], integers)
            element = sequences.element(plain)
        except Outside:
            return None
        reduced = ModuleReduction(sequences.ring, [element]).reduce(element)
        return (ZERO, f) if reduced.remainder else (sequences.formula(sequences.ring.add(*reduced.preimages())), ZERO)

    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        f = prepared(f, [k, n], integers)
        try:
            sequences = Sequences([f], [k, n], integers)
            element = sequences.element(f)
        except Outside:
            return None
        return sequences.telescoped(ModuleReduction(sequences.ring, [element]), element)
