"""The ring of asymptotic expansions for large k, and the expansion of a formula in it."""

from ._antidifferences import euler_weights
from ._ball_ring import BallRing
from ._exact import exact_expansion
from ._formal import characteristic_roots
from ._formulas import Asymptotics
from ._polynomials import norm
from ._ring import Part, Parts
from ._scales import Scale, Slow, TooEarly
from ._summable import converges, is_summable

__all__ = [
    "Asymptotics",
    "BallRing",
    "Part",
    "Parts",
    "Scale",
    "Slow",
    "TooEarly",
    "characteristic_roots",
    "converges",
    "euler_weights",
    "exact_expansion",
    "is_summable",
    "norm",
]
