"""Algorithms in one summation variable."""
