"""Polynomials in harmonic numbers and nested sums, with hypergeometric coefficients."""

from ._summands import Nested, nested_antidifference, with_plain_sums
from ._towers import NestedSums

__all__ = ["Nested", "NestedSums", "nested_antidifference", "with_plain_sums"]
