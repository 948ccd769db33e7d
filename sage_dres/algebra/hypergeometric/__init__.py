"""
Hypergeometric and q-hypergeometric terms, and their summation.

A ``Term`` is a product of named factors. Below that, a term T is known by its ratios alone, each a list of pairs
(``Frac``, exponent), and a ``Frac`` f stands for f T. That level serves both shifts. In the q-case variable 0 is
x = q^k and variable 1 is y = q^n, and q is a parameter or a number that is no root of unity::

    line, second = line_of(ring).under(Dilation(q)), Dilation(q, 1)

    multiples = Multiples(line, ratio_in_k)
    multiples.antidifference(f)           # Gosper: a g with f T = Delta(g T), or None
    multiples.decomposition(f)            # g and the minimal r with f T = Delta(g T) + r T

    reduction = MultiplesReduction(line, second, [(ratio_in_k, ratio_in_n)])
    telescoper = Telescoper(reduction, reduction.element(f))
    telescoper.obstruction()              # a pole that rules out a telescoper, or None; ask this first
    telescoper.operator()                 # the monic L of least order, lowest coefficient first
    reduction.multiplier(telescoper.certificate())   # the g with L(f T) = Delta(g T)

``MultiplesReduction`` is the same for a sum of terms. For q^(k/2) or a base q^2, let q be the finest base that occurs.
"""

from ._factors import Factor, Term, elementary, gamma, objection
from ._folding import fold
from ._formulas import formula_of_terms, shown, shown_factor
from ._independence import require_independent, require_survivor
from ._multiples import Multiples, MultiplesReduction
from ._normal_form import growth, rational_value
from ._products import term_from_ratio
from ._ratios import Arrangement, Kernel, kernel_of, term_ratio
from ._reduction import Reducer
from ._summation import Summand, antidifference, is_summable, not_summable, sum_decomposition
from ._sums import TermSum, domain_holding
from ._telescopers import TermTelescoping

__all__ = [
    "Arrangement",
    "Factor",
    "Kernel",
    "Multiples",
    "MultiplesReduction",
    "Reducer",
    "Summand",
    "Term",
    "TermSum",
    "TermTelescoping",
    "antidifference",
    "domain_holding",
    "elementary",
    "fold",
    "formula_of_terms",
    "gamma",
    "growth",
    "is_summable",
    "kernel_of",
    "not_summable",
    "objection",
    "rational_value",
    "require_independent",
    "require_survivor",
    "shown",
    "shown_factor",
    "sum_decomposition",
    "term_from_ratio",
    "term_ratio",
]
