"""
Solutions and factors of operators in a shift or a q-shift, on plain fractions.

All ``Frac`` of one call lie in one ring over Q or a number field. Variable 0 is n or q^n, and the others are
parameters: every statement is about generic values, over the field K of the constants and parameters. Solutions are
sequences for large n. A ``Field`` is a finite extension of K, and whatever lies over it stands for all its conjugates.

- ``hypergeometric_solutions`` gives ratios F(n + 1)/F(n). Here and below, ``untried`` lists in words what was left
  out, and the answer is proved complete only if that list is empty.
- ``factor`` writes L = A G_k ... G_1. The solutions of G_k ... G_1 are all closed forms that solve L: nested sums over
  hypergeometric and interlaced terms. Each ``Layer`` G_i splits into equations of two terms, its ``Component`` objects.
- ``vanishing_conditions`` tells from a few terms of a solution whether a right factor annihilates it.
"""

from ._algebraic_lines import Element
from ._extensions import Field
from ._factorization import Factorization, factor, vanishing_conditions
from ._hypergeometric import hypergeometric_solutions
from ._layers import Component, Layer, first_layer, section

__all__ = [
    "Component",
    "Element",
    "Factorization",
    "Field",
    "Layer",
    "factor",
    "first_layer",
    "hypergeometric_solutions",
    "section",
    "vanishing_conditions",
]
