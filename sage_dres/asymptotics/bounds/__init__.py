"""Proved bounds on a sequence of numbers at all k >= N."""

from ._estimates import Estimates
from ._majorants import Majorant, Ratio, supremum
from ._sequences import Nested, Sequence
from ._sizes import UNKNOWN, Bound, Size, positive_part

__all__ = [
    "UNKNOWN",
    "Bound",
    "Estimates",
    "Majorant",
    "Nested",
    "Ratio",
    "Sequence",
    "Size",
    "positive_part",
    "supremum",
]
