"""
From a formula with sums to its pieces, and to its recurrences.

A ``Question`` has an ``answer``. On each cell of the integer parameters, the ``engine`` offers each sum to the list of
``methods``, and gets a ``Derivation``. The cases go to ``presentation``, and its pieces to the guard.
"""

from ._answers import answer
from ._guard import guard
from ._parameters import leaves_generic, parameters_of, solved_for
from ._pieces import Answer
from ._questions import Question, bound_names, conditions_from, looks_integral, natural
from ._recurrences import applied_to, recurrence, right_side_of
from ._solutions import all_solutions, eventual, eventual_solution, in_pieces, solved_sum, term_of
from ._verdicts import closed_form
from .convergence import are_compatible, require_compatible
from .engine import Cited, Difference, Engine, Solved
from .methods import ENGINE
from .telescoping import SumSequence, for_digits, lengths, lowered, plain_value, with_few_sums

__all__ = [
    "ENGINE",
    "Answer",
    "Cited",
    "Difference",
    "Engine",
    "Question",
    "Solved",
    "SumSequence",
    "all_solutions",
    "answer",
    "applied_to",
    "are_compatible",
    "bound_names",
    "closed_form",
    "conditions_from",
    "eventual",
    "eventual_solution",
    "for_digits",
    "guard",
    "in_pieces",
    "leaves_generic",
    "lengths",
    "looks_integral",
    "lowered",
    "natural",
    "parameters_of",
    "plain_value",
    "recurrence",
    "require_compatible",
    "right_side_of",
    "solved_for",
    "solved_sum",
    "term_of",
    "with_few_sums",
]
