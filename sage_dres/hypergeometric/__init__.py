"""Hypergeometric terms and their summation."""
