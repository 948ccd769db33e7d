"""
How a sequence behaves as its index k grows. Each subpackage builds on those before it.

``summands`` reads a formula in k and computes its values. ``bounds`` bounds it from a place N on. ``expansions`` is the
ring of asymptotic expansions, with exact coefficients or with balls. ``limits`` reads limits and zeros off these.
"""
