"""Certified digits of convergent series, and of any constant formula."""

from ._precision import approximation, enclosure

__all__ = ["approximation", "enclosure"]
