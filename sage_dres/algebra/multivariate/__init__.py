"""Algorithms in several summation variables."""

from ._covers import COVERS, solve
from ._equivalence import rational_shifts
from ._reduction import LatticeReducer, Leaf, NormalForm, Reducer
from ._telescopers import Telescoping, drift
from ._translations import Translations

__all__ = [
    "COVERS",
    "LatticeReducer",
    "Leaf",
    "NormalForm",
    "Reducer",
    "Telescoping",
    "Translations",
    "drift",
    "rational_shifts",
    "solve",
]
