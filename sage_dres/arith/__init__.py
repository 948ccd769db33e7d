"""Exact arithmetic: the only callers of PARI and python-flint."""
