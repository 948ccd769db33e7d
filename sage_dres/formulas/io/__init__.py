"""The ways in and out: text, LaTeX, Sage, SymPy, and the saved form. ``formulas`` offers them."""
