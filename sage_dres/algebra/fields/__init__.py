"""Summation in P-recursive and other difference fields."""

from ._equivalence import annihilator, profile, shift_between
from ._flags import NoTower
from ._orbits import Splitting, denominator_bound, dispersion, equivalence, multiply, splitting
from ._scalars import Scalar, scalar_equation
from ._shifts import Shift
from ._special import all_families, eigenforms, norm, split_families
from ._substitutions import are_independent
from ._summation import Bounds, Refutation, Undecided, checked, solve
from ._towers import KarrTower, tower
from ._ungraded import divides_a_shift, meets_a_shift, nearby_annihilator, nearby_equivalence

__all__ = [
    "Bounds",
    "KarrTower",
    "NoTower",
    "Refutation",
    "Scalar",
    "Shift",
    "Splitting",
    "Undecided",
    "all_families",
    "annihilator",
    "are_independent",
    "checked",
    "denominator_bound",
    "dispersion",
    "divides_a_shift",
    "eigenforms",
    "equivalence",
    "meets_a_shift",
    "multiply",
    "nearby_annihilator",
    "nearby_equivalence",
    "norm",
    "profile",
    "scalar_equation",
    "shift_between",
    "solve",
    "split_families",
    "splitting",
    "tower",
]
