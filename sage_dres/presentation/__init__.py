"""The last stage: from the regular formulas of the cases of a sum to few pieces, written as a textbook would."""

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
