"""
Symbolic summation for SageMath.

Importing this package gives Sage's own polynomials and fractions the methods of summation.

EXAMPLES::

    sage: R.<x> = QQ[]
    sage: (1/(x*(x + 1))).antidifference()
    -1/x
"""

from . import _startup  # noqa: F401
from .definite.all import *
from .errors import *
from .hypergeometric.all import *
from .limits import *
from .precursive.all import *
from .rational.all import *
from .results.all import *

# Subpackages stay out: Sage has a global name ``hypergeometric`` of its own.
__all__ = sorted(name for name, value in vars().items() if not name.startswith("_") and callable(value))
