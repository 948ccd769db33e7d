"""
The bridge between formulas and the algebra.

A ``Model`` writes formulas as sums of hypergeometric terms over one field, and writes such terms as formulas. On it
rest the normal form ``collected``, and the classes of summands that ``decompose`` and ``telescope`` choose from.

``normal_form`` is ``collected`` for formulas with harmonic numbers, nested sums and P-recursive sequences: it knows
their recurrences and relations, so zero tests and final answers should use it. ``nested_antidifference`` sums any
polynomial in nested sums, and any hypergeometric term, by adding new sums. With a ``Sum`` in them, identities hold
only where its range is not reversed, that is, high >= low - 1. The recurrences of definite sums need more:
``conditions_for`` says what, and so does ``related``, which finds the relations between such sums.

A ``QModel`` does the same for q-hypergeometric terms, fractions in q^k, and fractions in Fibonacci numbers.

All results are identities of meromorphic functions. Where they hold as values is for ``sums`` to find out.
"""

from ..constants import expanded
from ._atoms import GAMMAS, aligned, has_integer_slope, in_exponentials, in_risings, slope_in
from ._binet import in_fibonacci
from ._classes import decompose, telescope
from ._decisions import decided, summable_vectors
from ._families import family_of, has_sequence, is_sequence, member_of
from ._indefinite import any_telescoper, has_harmonic, indefinite
from ._inner import SumRelation, depth_of, has_definite_sum
from ._model import Model
from ._nested import nested_antidifference
from ._normal_forms import collected, term_with_ratio
from ._periods import on_residues, period
from ._precursive import conditions_for, related, relations_for
from ._q_bases import base_of, common_root, is_usable, primitive_base
from ._q_forms import geometric_binomial, in_q_symbols, q_exponent, with_one_power
from ._q_model import QModel, QTerm
from ._q_products import first_regular, q_infinite_product, q_term_with_ratio
from ._q_similarity import composed
from ._q_terms import q_model, q_zeros
from ._relations import normal_form
from ._shifted import place_in_orbit
from ._steps import is_sum, moved_to
from ._summands import Telescoped
from ._vanishing import vanishes

__all__ = [
    "GAMMAS",
    "Model",
    "QModel",
    "QTerm",
    "SumRelation",
    "Telescoped",
    "aligned",
    "any_telescoper",
    "base_of",
    "collected",
    "common_root",
    "composed",
    "conditions_for",
    "decided",
    "decompose",
    "depth_of",
    "expanded",
    "family_of",
    "first_regular",
    "geometric_binomial",
    "has_definite_sum",
    "has_harmonic",
    "has_integer_slope",
    "has_sequence",
    "in_exponentials",
    "in_fibonacci",
    "in_q_symbols",
    "in_risings",
    "indefinite",
    "is_sequence",
    "is_sum",
    "is_usable",
    "member_of",
    "moved_to",
    "nested_antidifference",
    "normal_form",
    "on_residues",
    "period",
    "place_in_orbit",
    "primitive_base",
    "q_exponent",
    "q_infinite_product",
    "q_model",
    "q_term_with_ratio",
    "q_zeros",
    "related",
    "relations_for",
    "slope_in",
    "summable_vectors",
    "telescope",
    "term_with_ratio",
    "vanishes",
    "with_one_power",
]
