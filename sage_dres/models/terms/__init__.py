"""Formulas as sums of hypergeometric terms over the field of their constants, and what a class of summands is."""

from ._atoms import GAMMAS, Atoms, aligned, has_integer_slope, in_exponentials, in_risings, slope_in
from ._bases import (
    Monomial,
    base_of,
    basis_element,
    binomial_coordinates,
    common_root,
    generic_exponents,
    is_usable,
    logarithm,
    monomials,
    primitive_base,
    root_index,
)
from ._geometric import geometric_binomial, in_q_symbols, q_exponent, with_one_power
from ._hypergeometric import Hypergeometric
from ._lone_poles import has_lone_pole
from ._model import Model, model_of
from ._periods import on_residues, period
from ._summands import SummandClass, Telescoped

__all__ = [
    "GAMMAS",
    "Atoms",
    "Hypergeometric",
    "Model",
    "Monomial",
    "SummandClass",
    "Telescoped",
    "aligned",
    "base_of",
    "basis_element",
    "binomial_coordinates",
    "common_root",
    "generic_exponents",
    "geometric_binomial",
    "has_integer_slope",
    "has_lone_pole",
    "in_exponentials",
    "in_q_symbols",
    "in_risings",
    "is_usable",
    "logarithm",
    "model_of",
    "monomials",
    "on_residues",
    "period",
    "primitive_base",
    "q_exponent",
    "root_index",
    "slope_in",
    "with_one_power",
]
