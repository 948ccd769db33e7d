"""
The last stage: from the regular formulas of the cases of a sum to few pieces, written as a textbook would.

``finished`` rewrites the formula of one case, by identities on its cell: normal form, waves, Lucas sequences, short
sums, binomials and factorials. ``merged`` then joins the cases, each only after a proof that the formulas agree on it.
"""

from ._finishing import added_up, finished, has_tails
from ._merging import merged
from ._pieces import Case, Piece, agree, enclosing
from ._residues import main_formula
from ._series_forms import fractional_turns, shortest
from ._textbook import textbook
from ._waves import has_waves, in_real_form, in_whole_angles
from ._windows import without_offset

__all__ = [
    "Case",
    "Piece",
    "added_up",
    "agree",
    "enclosing",
    "finished",
    "fractional_turns",
    "has_tails",
    "has_waves",
    "in_real_form",
    "in_whole_angles",
    "main_formula",
    "merged",
    "shortest",
    "textbook",
    "without_offset",
]
