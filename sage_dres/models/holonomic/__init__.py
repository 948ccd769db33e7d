"""Polynomials in P-recursive sequences: named ones, those that a user defines, and definite sums."""

from ._families import family_of, has_sequence, is_sequence, member_of
from ._inner import SumRelation, depth_of, has_definite_sum
from ._sequences import Sequences
from ._summands import PRecursive, conditions_for, prepared, related, relations_for

__all__ = [
    "PRecursive",
    "Sequences",
    "SumRelation",
    "conditions_for",
    "depth_of",
    "family_of",
    "has_definite_sum",
    "has_sequence",
    "is_sequence",
    "member_of",
    "prepared",
    "related",
    "relations_for",
]
