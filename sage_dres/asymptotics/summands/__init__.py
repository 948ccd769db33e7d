"""Formulas in an index k: their rational parts, their hypergeometric terms, their recurrences and their values."""

from ._rational import (
    affine,
    are_equal,
    ball_polynomials,
    coefficients,
    exact_roots,
    integer_roots,
    is_affine,
    known_sign,
)
from ._recurrent import factorial_growth, recurrence_of, sequence_values
from ._sections import first_regular, regular_tail, sections, step
from ._spelling import spelled
from ._terms import (
    Growth,
    SeriesTerm,
    bases_and_exponents,
    collected_powers,
    growth,
    power_base,
    products,
    split_sequences,
    terms,
)
from ._values import as_tail, nested_step, values

__all__ = [
    "Growth",
    "SeriesTerm",
    "affine",
    "are_equal",
    "as_tail",
    "ball_polynomials",
    "bases_and_exponents",
    "coefficients",
    "collected_powers",
    "exact_roots",
    "factorial_growth",
    "first_regular",
    "growth",
    "integer_roots",
    "is_affine",
    "known_sign",
    "nested_step",
    "power_base",
    "products",
    "recurrence_of",
    "regular_tail",
    "sections",
    "sequence_values",
    "spelled",
    "split_sequences",
    "step",
    "terms",
    "values",
]
