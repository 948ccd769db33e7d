"""
Closed forms for the solutions of linear recurrences, with formulas in and out.

An equation is sum(coefficients[i] F(n + i)) = rhs, where the coefficients are rational in n or in q^n. ``solve``
gives the formula of one sequence or proves that it has none, ``general_solution`` gives all closed forms, and
``FormulaTerms`` gives the terms. The sums that occur are left to a function ``summed`` of the caller.

An ``Equation`` is one as a user writes it, and a ``Solution`` is its sequence with some given values.
"""

from ._components import Closed
from ._equations import Equation, is_unknown
from ._horizons import past_poles
from ._initial_values import Solution, fitted
from ._operators import NotRational, Operators
from ._products import without_offset
from ._q_operators import QOperators, common_multiple, is_q_operator, runs_from
from ._sequences import as_recurrent
from ._solutions import PROVED, GeneralSolution, general_solution, solve
from ._terms import FormulaTerms

__all__ = [
    "PROVED",
    "Closed",
    "Equation",
    "FormulaTerms",
    "GeneralSolution",
    "NotRational",
    "Operators",
    "QOperators",
    "Solution",
    "as_recurrent",
    "common_multiple",
    "fitted",
    "general_solution",
    "is_q_operator",
    "is_unknown",
    "past_poles",
    "runs_from",
    "solve",
    "without_offset",
]
