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

The subpackages rest on one another in this order: ``terms``, ``q``, ``generators``, ``lucas``, ``nested``,
``holonomic``. The modules beside them choose among the classes.

All results are identities of meromorphic functions. Where they hold as values is for ``sums`` to find out.
"""

from ._binet import in_fibonacci
from ._classes import decompose, telescope
from ._decisions import decided, summable_vectors
from ._indefinite import any_telescoper, has_harmonic, indefinite
from ._relations import normal_form
from ._shifted import place_in_orbit
from ._vanishing import vanishes
from .collecting import collected, term_with_ratio
from .generators import end_of, is_sum, moved_to, terms_after
from .holonomic import (
    SumRelation,
    conditions_for,
    depth_of,
    family_of,
    has_definite_sum,
    has_sequence,
    is_sequence,
    member_of,
    related,
    relations_for,
)
from .nested import nested_antidifference
from .q import QModel, QTerm, composed, first_regular, q_infinite_product, q_model, q_term_with_ratio, q_zeros
from .terms import (
    GAMMAS,
    Model,
    Telescoped,
    aligned,
    base_of,
    common_root,
    geometric_binomial,
    has_integer_slope,
    in_exponentials,
    in_q_symbols,
    in_risings,
    is_usable,
    on_residues,
    period,
    primitive_base,
    q_exponent,
    slope_in,
    with_one_power,
)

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
    "end_of",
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
    "terms_after",
    "vanishes",
    "with_one_power",
]
