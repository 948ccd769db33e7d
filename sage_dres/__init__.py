"""
Symbolic summation for SageMath: type a sum, and get a proved answer.

Importing this package gives Sage's own polynomials and fractions the methods of summation.

EXAMPLES::

    sage: definite_sum("sum(binomial(n,k)^2, k, 0, n)")
    binomial(2*n, n) for n >= 0
    sage: R.<x> = QQ[]
    sage: (1/(x*(x + 1))).antidifference()
    -1/x
"""

from . import _startup

with _startup.collector_paused():
    from .errors import *
    from .interface.batches.all import *
    from .interface.definite.all import *
    from .interface.fields.all import *
    from .interface.rational.all import *
    from .interface.recurrences.all import *
    from .interface.results.all import *
    from .interface.terms.all import *
    from .limits import *

# Subpackages stay out: Sage has a global name ``hypergeometric`` of its own.
__all__ = sorted(name for name, value in vars().items() if not name.startswith("_") and callable(value))
