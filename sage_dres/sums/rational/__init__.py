"""Sums of rational functions: polygamma values in one variable, and telescoping to the faces of a box in several."""

from ._nests import RationalBox
from ._single import rational_sum

__all__ = ["RationalBox", "rational_sum"]
