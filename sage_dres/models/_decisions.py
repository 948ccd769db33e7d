"""Summability in the ring of the sums and sequences that the summands have. No new sum is added."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..algebra import Reduced, Reduction, summable_rows
from ..algebra.precursive import ModuleReduction
from ..formulas import Formula
from .generators import Outside
from .holonomic import Sequences, prepared
from .nested import NestedSums, with_plain_sums
from .q import q_summable_vectors


class Decision(NamedTuple):
    """f = g(k + 1) - g(k) + r. If ``is_proved``, then r is 0 or else there is no antidifference in the ring."""

    g: Formula
    r: Formula
    is_proved: bool


class _SummandRing:
    """The ring that some summands generate, with their ``elements`` in it; ``Outside`` if they are in no class."""

    def __init__(self, summands: Sequence[Formula], k: str) -> None:
        self.translation: NestedSums | Sequences
        self.reduction: Reduction
        try:
            plain = [with_plain_sums(f, [k]) for f in summands]
            self.translation = tower = NestedSums(plain, [k], [])
            self.elements, self.reduction = [*map(tower.element, plain)], tower.ring
        except Outside:
            plain = [prepared(f, [k], []) for f in summands]
            self.translation = sequences = Sequences(plain, [k], [])
            self.elements = [*map(sequences.element, plain)]
            self.reduction = ModuleReduction(sequences.ring, self.elements)

    def proves(self, reduced: Reduced) -> bool:
        """
        Whether a remainder is proved not to be 0. Constant factors may be dependent, so some monomial must be alone.
        """
        translation = self.translation
        moving = Counter(tuple(pair for pair in m if translation.moves(pair[0])) for m in reduced.remainder)
        return 1 in moving.values() and all(map(translation.is_free, self.elements))


def decided(f: Formula, k: str) -> Decision | None:
    """
    The summand as a difference and a remainder; ``None`` if it is no polynomial in sums and P-recursive sequences.
    """
    try:
        ring = _SummandRing([f], k)
    except Outside:
        return None
    reduced, translation = ring.reduction.reduce(ring.elements[0]), ring.translation
    g, r = translation.formula(translation.ring.add(*reduced.preimages())), translation.formula(reduced.remainder)
    return Decision(g, r, not r or ring.proves(reduced))


def summable_vectors(summands: Sequence[Formula], k: str) -> list[list[Formula]] | None:
    """The reduced echelon basis of the constant vectors that give a difference, or ``None`` if undecided."""
    try:
        ring = _SummandRing(summands, k)
    except Outside:
        return q_summable_vectors(summands, k)
    translation = ring.translation
    if not all(map(translation.is_free, ring.elements)):
        return None
    if translation.model.atoms or not all(translation.moves(i) for f in ring.elements for m in f for i, _ in m):
        return None
    return [[translation.model.fraction(c) for c in row] for row in summable_rows(ring.reduction, ring.elements)]
