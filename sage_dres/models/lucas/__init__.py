"""Fibonacci numbers and other Lucas sequences, with the relations that their recurrence does not show."""

from ._cassini import common_offset, dividing_pair, parallel_antidifference, reduced, strided_index
from ._pairs import linearized

__all__ = ["common_offset", "dividing_pair", "linearized", "parallel_antidifference", "reduced", "strided_index"]
