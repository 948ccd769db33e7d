"""What the expansions and the bounds say about a sequence: its limit, whether it is summable, and its zeros."""

from ._behaviour import Oracle, behaviour_of, by_dominance, if_negligible, limit_of
from ._conditions import Circle, Conditions, Real, Small, Sufficient, diverges, margin_for, written
from ._dominance import oscillation, rates
from ._numbers import LOW_ORDER, RADIUS, ROUGH_BITS, ROUGH_ORDER, STARTS, NumberSequence, number_sequence
from ._q_terms import QPart, QSeries, apart, convergent, deciding, directions, inverted, lowest
from ._zeros import has_no_zero, small_zero

__all__ = [
    "LOW_ORDER",
    "RADIUS",
    "ROUGH_BITS",
    "ROUGH_ORDER",
    "STARTS",
    "Circle",
    "Conditions",
    "NumberSequence",
    "Oracle",
    "QPart",
    "QSeries",
    "Real",
    "Small",
    "Sufficient",
    "apart",
    "behaviour_of",
    "by_dominance",
    "convergent",
    "deciding",
    "directions",
    "diverges",
    "has_no_zero",
    "if_negligible",
    "inverted",
    "limit_of",
    "lowest",
    "margin_for",
    "number_sequence",
    "oscillation",
    "rates",
    "small_zero",
    "written",
]
