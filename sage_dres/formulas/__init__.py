"""
Formulas: the tree, its readers, its value by definition and its printers.

A formula is the one meaning of a summand and of a result. ``functions`` has the named functions and constants.
"""

from . import functions
from ._algebraic import algebraic_value, circular_value, in_generators, roots_of, turns_of
from ._building import (
    LARGEST_PRIME,
    add,
    as_power,
    composed,
    factors_of,
    formula_of,
    has_series,
    has_sum,
    is_infinite,
    multiply,
    offset_of,
    prime_exponents,
    rational_part,
    rebuilt,
    replaced,
    scoped,
    shifted,
    substitute,
    terms_of,
)
from ._derivatives import derivative
from ._function import FUNCTIONS, Function, is_call, without_calls
from ._leaves import (
    denominator,
    factorization,
    form_denominator,
    frac_of,
    fresh_name,
    is_integral,
    leaf_of,
    linear_form,
    numerator,
    powers_in,
    ring_of,
    symbol,
)
from ._rationals import rational_value
from ._recurrences import IndexShift, LinearRecurrence
from ._recurrent import Prefixed, Recurrent
from ._traces import reduced, trace
from ._tree import (
    ONE,
    ZERO,
    Add,
    Algebraic,
    At,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Point,
    Pow,
    Product,
    Ranged,
    RootSum,
    Sum,
)
from ._values import upwards, value
from .functions import Q_FUNCTIONS, q_logarithm, qbinomial, qfactorial, qpochhammer
from .io._equations import listed, read_equation
from .io._meaning import plain_text
from .io._plain import Plain, from_plain, to_plain
from .io._printing import text, typeset
from .io._reading import is_formula, read, read_into, read_with_names
from .io._relations import Relation, read_relations, symbol_assumptions
from .io._symbolic import to_symbolic
from .io._sympy import to_sympy
from .io._towers import generators_of, to_sage
from .io._typography import shortened

__all__ = [
    "FUNCTIONS",
    "LARGEST_PRIME",
    "ONE",
    "Q_FUNCTIONS",
    "ZERO",
    "Add",
    "Algebraic",
    "At",
    "Call",
    "Formula",
    "Fraction",
    "Function",
    "IndexShift",
    "Leaf",
    "LinearRecurrence",
    "Mul",
    "Number",
    "Plain",
    "Point",
    "Pow",
    "Prefixed",
    "Product",
    "Ranged",
    "Recurrent",
    "Relation",
    "RootSum",
    "Sum",
    "add",
    "algebraic_value",
    "as_power",
    "circular_value",
    "composed",
    "denominator",
    "derivative",
    "factorization",
    "factors_of",
    "form_denominator",
    "formula_of",
    "frac_of",
    "fresh_name",
    "from_plain",
    "functions",
    "generators_of",
    "has_series",
    "has_sum",
    "in_generators",
    "is_call",
    "is_formula",
    "is_infinite",
    "is_integral",
    "leaf_of",
    "linear_form",
    "listed",
    "multiply",
    "numerator",
    "offset_of",
    "plain_text",
    "powers_in",
    "prime_exponents",
    "q_logarithm",
    "qbinomial",
    "qfactorial",
    "qpochhammer",
    "rational_part",
    "rational_value",
    "read",
    "read_equation",
    "read_into",
    "read_relations",
    "read_with_names",
    "rebuilt",
    "reduced",
    "replaced",
    "ring_of",
    "roots_of",
    "scoped",
    "shifted",
    "shortened",
    "substitute",
    "symbol",
    "symbol_assumptions",
    "terms_of",
    "text",
    "to_plain",
    "to_sage",
    "to_symbolic",
    "to_sympy",
    "trace",
    "turns_of",
    "typeset",
    "upwards",
    "value",
    "without_calls",
]
