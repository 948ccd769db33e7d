"""
Infinite series: ``convergence``, ``closed_forms`` and certified ``digits``. All take and give formulas.

The questions that other packages ask are in ``_series``. How a summand grows is the business of ``asymptotics``.
"""

from ..asymptotics.limits import Circle, Conditions, Real, Sufficient, first_zero, margin_for, never_vanishes
from ..asymptotics.summands import as_tail
from ._series import bilateral_series, closed_series, convergence, limit, vanishing
from .convergence import Domain, exclude_each_other, on_a_circle, small_number
from .digits import approximation, enclosure

__all__ = [
    "Circle",
    "Conditions",
    "Domain",
    "Real",
    "Sufficient",
    "approximation",
    "as_tail",
    "bilateral_series",
    "closed_series",
    "convergence",
    "enclosure",
    "exclude_each_other",
    "first_zero",
    "limit",
    "margin_for",
    "never_vanishes",
    "on_a_circle",
    "small_number",
    "vanishing",
]
