"""What nested sums and holonomic sequences share: formulas as polynomials in generators over the terms."""

from ._products import Outside
from ._steps import (
    LONGEST_MOVE,
    barriers,
    difference,
    end_of,
    integer_slope,
    is_sum,
    moved_to,
    regular_from,
    strictly_at,
    terms_after,
    with_end,
)
from ._translation import Translation

__all__ = [
    "LONGEST_MOVE",
    "Outside",
    "Translation",
    "barriers",
    "difference",
    "end_of",
    "integer_slope",
    "is_sum",
    "moved_to",
    "regular_from",
    "strictly_at",
    "terms_after",
    "with_end",
]
