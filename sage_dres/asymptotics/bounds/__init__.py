"""Proved bounds on a sequence of numbers at all k >= N."""

from ._estimates import Estimates
from ._sizes import ANY_UNIT, NONE, UNKNOWN, Bound, Size, positive_part

__all__ = ["ANY_UNIT", "NONE", "UNKNOWN", "Bound", "Estimates", "Size", "positive_part"]
