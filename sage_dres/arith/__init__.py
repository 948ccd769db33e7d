"""Exact arithmetic: the only callers of PARI and python-flint."""

from . import balls, lattices, polynomials, shift_sums
from ._domain import Domain, domain_of, tower_of
from ._finite_images import FiniteImage, Residue, ResiduePoly
from ._fractions import Frac, add_all, add_like, adds_up_to_zero, combination, common_denominator
from ._grounds import check_constants, ground_of_field, is_algebraic_closure
from ._heights import Height, height, possible_exponents, torsion_order
from ._interpolation import PolarGuesser
from ._kernels import SparseVector, dependent_rows, first_dependency, in_basis, left_kernel, sparse_vector
from ._lines import Line, LinePoly, ParametricLine, RationalLine, line_of
from ._modular import ModularPoly, Reconstruction, inverse_modulo, modulo, word_primes
from ._multiplicative import constant_relations
from ._numbers import (
    RationalNumber,
    bernoulli,
    integer_binomial,
    integer_factorial,
    rational,
    rational_part,
    to_flint,
    to_sage,
)
from ._pari import floating_double_zeta, floating_lerch_phi
from ._shifts import UNIT_SHIFT, Dilation, Shift, Translation
from ._sizes import check_expansion, check_product
from ._splitting_fields import SplittingField, splitting_field
from ._towers import NamedTower, Tower, is_tower, substitute
from .lattices import SaturatedLattice, Vector, combine, identity, integer_kernel, saturated_lattice
from .polynomials import Poly, Ring, fold_balanced, gcd_of, integer_roots, integral_scale, primitive_part, unit_vector
from .shift_sums import (
    Block,
    ShiftSum,
    add_vectors,
    differences,
    evaluate,
    expand,
    extend_each,
    gather,
    map_bases,
    split_difference,
    term_count,
    terms,
)

__all__ = [
    "UNIT_SHIFT",
    "Block",
    "Dilation",
    "Domain",
    "FiniteImage",
    "Frac",
    "Height",
    "Line",
    "LinePoly",
    "ModularPoly",
    "NamedTower",
    "ParametricLine",
    "PolarGuesser",
    "Poly",
    "RationalLine",
    "RationalNumber",
    "Reconstruction",
    "Residue",
    "ResiduePoly",
    "Ring",
    "SaturatedLattice",
    "Shift",
    "ShiftSum",
    "SparseVector",
    "SplittingField",
    "Tower",
    "Translation",
    "Vector",
    "add_all",
    "add_like",
    "add_vectors",
    "adds_up_to_zero",
    "balls",
    "bernoulli",
    "check_constants",
    "check_expansion",
    "check_product",
    "combination",
    "combine",
    "common_denominator",
    "constant_relations",
    "dependent_rows",
    "differences",
    "domain_of",
    "evaluate",
    "expand",
    "extend_each",
    "first_dependency",
    "floating_double_zeta",
    "floating_lerch_phi",
    "fold_balanced",
    "gather",
    "gcd_of",
    "ground_of_field",
    "height",
    "identity",
    "in_basis",
    "integer_binomial",
    "integer_factorial",
    "integer_kernel",
    "integer_roots",
    "integral_scale",
    "inverse_modulo",
    "is_algebraic_closure",
    "is_tower",
    "lattices",
    "left_kernel",
    "line_of",
    "map_bases",
    "modulo",
    "polynomials",
    "possible_exponents",
    "primitive_part",
    "rational",
    "rational_part",
    "saturated_lattice",
    "shift_sums",
    "sparse_vector",
    "split_difference",
    "splitting_field",
    "substitute",
    "term_count",
    "terms",
    "to_flint",
    "to_sage",
    "torsion_order",
    "tower_of",
    "unit_vector",
    "word_primes",
]
