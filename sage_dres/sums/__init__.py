"""
From a formula with sums to its pieces, and to its recurrences.

A ``Question`` has an ``answer``. The engine works on one cell of the integer parameters at a time, and cuts each range
into runs on which the summand is a regular formula.
"""

from ._answers import answer
from ._continuity import without_needless
from ._defined import for_digits
from ._engine import evaluated, summed
from ._finishing import added_up, has_tails
from ._indefinite import lowered, plain_value
from ._inner import with_few_sums
from ._ledger import Cited, Difference, Ledger, Solved, Step, keeping, noted, recorded, telescope
from ._merging import Piece, agree, main_formula
from ._outcomes import SumRecurrence, Unsolved, closed_form, defect_of, recurrence
from ._parameters import domain_of
from ._pieces import Answer
from ._questions import Question, bound_names, conditions_from, looks_integral, natural
from ._ranges import has_series, is_infinite
from ._recurrences import Relation, SumSequence
from ._regular import Regular, supported
from ._solutions import all_solutions, eventual, eventual_solution, in_pieces, solved_sum, term_of
from ._telescoping import lengths
from ._textbook import textbook

__all__ = [
    "Answer",
    "Cited",
    "Difference",
    "Ledger",
    "Piece",
    "Question",
    "Regular",
    "Relation",
    "Solved",
    "Step",
    "SumRecurrence",
    "SumSequence",
    "Unsolved",
    "added_up",
    "agree",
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
    "has_series",
    "has_tails",
    "in_pieces",
    "is_infinite",
    "keeping",
    "lengths",
    "looks_integral",
    "lowered",
    "main_formula",
    "natural",
    "noted",
    "plain_value",
    "recorded",
    "recurrence",
    "solved_sum",
    "summed",
    "supported",
    "telescope",
    "term_of",
    "textbook",
    "with_few_sums",
    "without_needless",
]
