"""
Closed forms for the solutions of linear recurrences, with formulas in and out.

The coefficients of a ``LinearRecurrence`` are rational in n or in q^n. ``closed_solution`` gives the formula of one
sequence or proves that it has none, ``closed_solutions`` gives all closed forms, and a ``FormulaSequence`` gives the
terms. The sums that occur are left to an ``IndefiniteSum`` of the caller. ``annihilator`` goes the other way, from a
formula to a recurrence.

An ``Equation`` is one as a user writes it, and a ``Solution`` is its sequence with some given values.
"""

from ._annihilators import NoAnnihilator, Shifts, annihilator
from ._components import Closed, IndefiniteSum
from ._equations import Equation, is_unknown
from ._fields import NotRational, QField, coefficient_field, determined_from, is_q_operator, least_common_multiple
from ._horizons import past_poles
from ._initial_values import Solution, fitted
from ._sequences import FormulaSequence, as_function
from ._solutions import ClosedSolutions, closed_solution, closed_solutions

__all__ = [
    "Closed",
    "ClosedSolutions",
    "Equation",
    "FormulaSequence",
    "IndefiniteSum",
    "NoAnnihilator",
    "NotRational",
    "QField",
    "Shifts",
    "Solution",
    "annihilator",
    "as_function",
    "closed_solution",
    "closed_solutions",
    "coefficient_field",
    "determined_from",
    "fitted",
    "is_q_operator",
    "is_unknown",
    "least_common_multiple",
    "past_poles",
]
