"""
From a formula with sums to its pieces, and to its recurrences.

A ``Question`` has an ``answer``. The engine works on one cell of the integer parameters at a time, and cuts each range
into runs on which the summand is a regular formula.
"""

from ._answers import answer
from ._defined import for_digits
from ._engine import evaluated, summed
from ._indefinite import lowered, plain_value
from ._inner import with_few_sums
from ._ledger import Cited, Difference, Ledger, Solved, Step, keeping, noted, recorded, telescope
from ._outcomes import SumRecurrence, Unsolved, closed_form, defect_of, recurrence
from ._parameters import domain_of
from ._pieces import Answer
from ._questions import Question, bound_names, conditions_from, looks_integral, natural
from ._recurrences import SumSequence
from ._solutions import all_solutions, eventual, eventual_solution, in_pieces, solved_sum, term_of
from ._telescoping import lengths

__all__ = [
    "Answer",
    "Cited",
    "Difference",
    "Ledger",
    "Question",
    "Solved",
    "Step",
    "SumRecurrence",
    "SumSequence",
    "Unsolved",
    "all_solutions",
    "answer",
    "bound_names",
    "closed_form",
    "conditions_from",
    "defect_of",
    "domain_of",
    "evaluated",
    "eventual",
    "eventual_solution",
    "for_digits",
    "in_pieces",
    "keeping",
    "lengths",
    "looks_integral",
    "lowered",
    "natural",
    "noted",
    "plain_value",
    "recorded",
    "recurrence",
    "solved_sum",
    "summed",
    "telescope",
    "term_of",
    "with_few_sums",
]
