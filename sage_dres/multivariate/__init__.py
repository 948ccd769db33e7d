"""Algorithms in several summation variables."""
