"""What follows from an antidifference or a telescoper: boundary terms, recurrences, and inner sums as sequences."""

from ._defined import far_terms, for_digits, in_sequences
from ._ends import Length, decomposed, lengths, plain_form, telescoped
from ._indefinite import for_large, indefinite_sum, lowered, plain_value
from ._inner import with_few_sums
from ._recurrences import Relation, SumSequence, applied, gamma_period, with_near_pole

__all__ = [
    "Length",
    "Relation",
    "SumSequence",
    "applied",
    "decomposed",
    "far_terms",
    "for_digits",
    "for_large",
    "gamma_period",
    "in_sequences",
    "indefinite_sum",
    "lengths",
    "lowered",
    "plain_form",
    "plain_value",
    "telescoped",
    "with_few_sums",
    "with_near_pole",
]
