"""What the expansions and the bounds say about a sequence: its limit, whether it is summable, and its zeros."""

from ._behaviour import Closer, behaviour_of, by_dominance, limit_of
from ._conditions import Circle, Conditions, Real, Small, Sufficient, margin_for, written
from ._dominance import oscillation, rates, split_sequences
from ._numbers import (
    ROUGH_ORDER,
    STARTS,
    aligned,
    is_fast,
    rough_parts,
    rough_size,
    scales,
    stays_large,
    summable_by_expansion,
    tends_to_zero,
)
from ._q_terms import QPart, QSeries, apart, convergent, deciding, directions, inverted, lowest
from ._zeros import first_zero, never_vanishes

__all__ = [
    "ROUGH_ORDER",
    "STARTS",
    "Circle",
    "Closer",
    "Conditions",
    "QPart",
    "QSeries",
    "Real",
    "Small",
    "Sufficient",
    "aligned",
    "apart",
    "behaviour_of",
    "by_dominance",
    "convergent",
    "deciding",
    "directions",
    "first_zero",
    "inverted",
    "is_fast",
    "limit_of",
    "lowest",
    "margin_for",
    "never_vanishes",
    "oscillation",
    "rates",
    "rough_parts",
    "rough_size",
    "scales",
    "split_sequences",
    "stays_large",
    "summable_by_expansion",
    "tends_to_zero",
    "written",
]
