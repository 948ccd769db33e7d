"""Sage's modules import each other in cycles, so one of its own entry points must be imported first."""

import sys
from importlib import import_module
from importlib.util import find_spec

# A full SageMath has sage.all alone; passagemath has one entry point for each distribution.
MODULAR = find_spec("sage.all__sagemath_singular") is not None

if "sage.all" not in sys.modules:
    import_module("sage.all__sagemath_singular" if MODULAR else "sage.all")
