"""The ring of asymptotic expansions for large k, and the expansion of a formula in it."""

from ._antidifferences import euler_weights
from ._exact import Piece, expansion
from ._formal import characteristic_roots
from ._formulas import Asymptotics
from ._ring import Part, Parts, Ring, norm
from ._scales import Scale, Slow, TooEarly
from ._summable import converges, is_summable

__all__ = [
    "Asymptotics",
    "Part",
    "Parts",
    "Piece",
    "Ring",
    "Scale",
    "Slow",
    "TooEarly",
    "characteristic_roots",
    "converges",
    "euler_weights",
    "expansion",
    "is_summable",
    "norm",
]
