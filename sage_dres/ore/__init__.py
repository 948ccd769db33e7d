"""
Linear operators in a shift, a q-shift or a derivation, and the sequences that they define.

An ``Operator`` is a_0 + a_1 X + ... + a_r X^r. Its ``Twist`` says what X is, by the rule X a = sigma(a) X + delta(a).
A ``HolonomicSequence`` is an operator in a shift with initial values.

EXAMPLES::

    sage: from sage_dres.arith import Frac, polynomials
    sage: from sage_dres.ore import DERIVATIVE, Operator
    sage: x = Frac(polynomials.polynomial_ring(QQ, 1r).gen(0))
    sage: D = Operator([x*0r, x^0r], DERIVATIVE)
    sage: list(D * x), (D * D - 1r)(x^3r)
    ([(1)/(1), (x0)/(1)], (-x0^3 + 6*x0)/(1))
"""

from ._operators import Operator, gcrd, lclm, remainders
from ._sequences import HolonomicSequence
from ._twists import DERIVATIVE, SHIFT, Coefficient, QShift, Twist

__all__ = [
    "DERIVATIVE",
    "SHIFT",
    "Coefficient",
    "HolonomicSequence",
    "Operator",
    "QShift",
    "Twist",
    "gcrd",
    "lclm",
    "remainders",
]
