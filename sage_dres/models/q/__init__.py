"""Formulas as sums of q-hypergeometric terms, and as fractions in q^k."""

from ._model import QModel, QTerm
from ._products import first_regular, q_infinite_product, q_term_with_ratio
from ._similarity import composed
from ._terms import QHypergeometric, q_collected, q_model, q_summable_vectors, q_zeros

__all__ = [
    "QHypergeometric",
    "QModel",
    "QTerm",
    "composed",
    "first_regular",
    "q_collected",
    "q_infinite_product",
    "q_model",
    "q_summable_vectors",
    "q_term_with_ratio",
    "q_zeros",
]
