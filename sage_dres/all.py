"""
Sage's global names together with ours: the import for a prompt, a script or a notebook.

EXAMPLES::

    sage: from sage_dres.all import *
    sage: RationalDifferenceField(QQ['x'])
    Rational difference field in x over Rational Field
"""

from importlib.util import find_spec as _find_spec

from ._startup import MODULAR as _MODULAR

if _MODULAR:
    from sage.all__sagemath_repl import *
    from sage.all__sagemath_singular import *

    if _find_spec("sage.symbolic.expression"):
        from sage.all__sagemath_symbolics import *
else:
    from sage.all import *

from . import *
