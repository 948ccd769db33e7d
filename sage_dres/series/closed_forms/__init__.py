"""Closed forms of convergent series."""

from ._hypergeometric import over_all_integers
from ._methods import RationalSeries, finite_part
from ._q_series import q_series_sum, triple_product

__all__ = ["RationalSeries", "finite_part", "over_all_integers", "q_series_sum", "triple_product"]
