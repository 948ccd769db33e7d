"""Certified digits of convergent series, and of any constant formula."""

from ._evaluator import sealed, series_ball, unsealed
from ._precision import approximation, enclosure

__all__ = ["approximation", "enclosure", "sealed", "series_ball", "unsealed"]
