"""The last stage: from the regular formulas of the cases of a sum to few pieces, written as a textbook would."""

from ._finishing import added_up, finished, has_tails
from ._merging import Case, Piece, agree, main_formula, merged
from ._textbook import textbook

__all__ = ["Case", "Piece", "added_up", "agree", "finished", "has_tails", "main_formula", "merged", "textbook"]
