"""Algorithms in one summation variable."""

from . import decomposition, factorial_forms, hermite, relations, residues, s_forms
from ._antidifference import antidifference
from ._first_order import PolynomialImage, solve_first_order
from ._newton import edges, newton_polygon
from ._orbits import Member, group, locate, orbits, shift_set
from ._partial_fractions import PartialFractions, from_digits, from_monomials
from .decomposition import decompose, polynomial_antidifference
from .factorial_forms import gosper_petkovsek_form

__all__ = [
    "Member",
    "PartialFractions",
    "PolynomialImage",
    "antidifference",
    "decompose",
    "decomposition",
    "edges",
    "factorial_forms",
    "from_digits",
    "from_monomials",
    "gosper_petkovsek_form",
    "group",
    "hermite",
    "locate",
    "newton_polygon",
    "orbits",
    "polynomial_antidifference",
    "relations",
    "residues",
    "s_forms",
    "shift_set",
    "solve_first_order",
]
