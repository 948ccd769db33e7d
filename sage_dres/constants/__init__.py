"""
The field of constants: a normal form, the one test for zero, signs and enclosures.

A constant is any formula that is not shifted; its variables are parameters. A test answers ``True`` or ``False`` only
with a proof, and else ``None``.
"""

from ._balls import AS_SERIES, Roots, ball, finite_range, is_symmetric
from ._decisions import angle, is_real, is_zero, modulus, sign
from ._field import Constants, Unreadable, is_arithmetic
from ._normal_form import looks_negative, root, tidy, with_half_turns
from ._numbers import is_algebraic, number_of, numbers_of, of_modest_degree

__all__ = [
    "AS_SERIES",
    "Constants",
    "Roots",
    "Unreadable",
    "angle",
    "ball",
    "finite_range",
    "is_algebraic",
    "is_arithmetic",
    "is_real",
    "is_symmetric",
    "is_zero",
    "looks_negative",
    "modulus",
    "number_of",
    "numbers_of",
    "of_modest_degree",
    "root",
    "sign",
    "tidy",
    "with_half_turns",
]
