"""
The field of constants: a normal form, the one test for zero, signs and enclosures.

A constant is any formula that is not shifted; its variables are parameters. A test answers ``True`` or ``False`` only
with a proof, and else ``None``.
"""

from ._balls import Evaluator, Roots, ball, rough
from ._field import Constants, Unreadable, are_independent
from ._generators import exact_power, is_arithmetic, is_rational_in, monomials
from ._normal_form import expanded, looks_negative, root, tidy, with_half_turns
from ._numbers import is_algebraic, number_of, numbers_of, of_modest_degree
from ._rational_points import classical_values, full_line, logarithm, polygamma
from ._signs import angle, is_real, modulus, sign
from ._zero import is_explicit, is_zero, simplified

__all__ = [
    "Constants",
    "Evaluator",
    "Roots",
    "Unreadable",
    "angle",
    "are_independent",
    "ball",
    "classical_values",
    "exact_power",
    "expanded",
    "full_line",
    "is_algebraic",
    "is_arithmetic",
    "is_explicit",
    "is_rational_in",
    "is_real",
    "is_zero",
    "logarithm",
    "looks_negative",
    "modulus",
    "monomials",
    "number_of",
    "numbers_of",
    "of_modest_degree",
    "polygamma",
    "root",
    "rough",
    "sign",
    "simplified",
    "tidy",
    "with_half_turns",
]
