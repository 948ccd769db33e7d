"""Summation in P-recursive and other difference fields."""
