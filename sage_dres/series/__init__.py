"""
Infinite series: ``convergence``, ``closed_forms`` and certified ``digits``. All take and give formulas.

The questions that other packages ask are in ``_series``. How a summand grows is the business of ``asymptotics``.
"""

from ..asymptotics.limits import Circle, Conditions, Real, Sufficient, margin_for
from ..asymptotics.summands import as_tail
from ._domains import ConvergenceDomain
from ._series import (
    bilateral_series,
    closed_series,
    convergence_conditions,
    first_zero,
    limit,
    never_vanishes,
    vanishing,
)
from .convergence import exclude_each_other, on_a_circle, small_number
from .digits import approximation, enclosure, series_ball

__all__ = [
    "Circle",
    "Conditions",
    "ConvergenceDomain",
    "Real",
    "Sufficient",
    "approximation",
    "as_tail",
    "bilateral_series",
    "closed_series",
    "convergence_conditions",
    "enclosure",
    "exclude_each_other",
    "first_zero",
    "limit",
    "margin_for",
    "never_vanishes",
    "on_a_circle",
    "series_ball",
    "small_number",
    "vanishing",
]
