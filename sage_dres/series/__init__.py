"""
Infinite series: convergence, limits, closed forms and certified digits. All take and give formulas.

A summand is read as a sum of hypergeometric terms times nested sums, in ``_terms``. Their exact expansions decide
convergence, ``_closed`` chooses the method for a closed form, and ``_tails`` gives digits. Any other constant summand
goes to ``_general``, which bounds it (``_estimates``) or expands it with a proved remainder (``_asymptotics``),
and then sums that expansion (``_slow_tails``). The ``_q`` modules do the same for q-terms.
"""

from . import _roots, _tails  # noqa: F401  (each gives a ball to one more kind of node)
from ._circles import exclude_each_other, on_a_circle, small_number
from ._convergence import Circle, Conditions, Real, Sufficient, margin_for
from ._digits import approximation, enclosure
from ._domains import Domain
from ._general import never_vanishes
from ._series import bilateral_series, closed_series, convergence, limit, vanishing
from ._summands import as_tail
from ._zeros import first_zero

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
