"""Formulas from whatever a user has."""

import numbers
from collections.abc import Iterable, Mapping
from math import inf
from typing import Any

from sage.categories.function_fields import FunctionFields
from sage.rings.infinity import infinity
from sage.structure.element import Element, Expression, InfinityElement, parent

from ...arith import is_tower, rational
from ...errors import LimitError
from .._function import Function
from .._tree import Formula, Number
from ..functions import INFINITY
from ._meaning import read_text
from ._symbolic import from_symbolic
from ._sympy import from_sympy, is_sympy
from ._towers import SageElement, SageRing, from_sage, generators_of, to_sage


def is_formula(value: object) -> bool:
    """Whether a value is a formula, text, a symbolic expression or a SymPy expression."""
    return isinstance(value, (str, Expression, Formula)) or is_sympy(value)


def read(value: Any, variables: Iterable[str] = (), functions: Mapping[str, Function] | None = None) -> Formula:
    r"""
    The formula that a value stands for.

    INPUT:

    - ``value`` -- text, LaTeX, a number, a polynomial or fraction, a symbolic or SymPy expression, or anything with a
      method ``_formula_``
    - ``variables`` -- names that are known to be variables, even ``e`` or ``I``
    - ``functions`` -- further functions, by name

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: read(r"\sum_{k=0}^n \binom{n}{k}") == read("Sum[n choose k, {k, 0, n}];")
        True
        sage: read("1/(ax + b)", ["x"])
        Traceback (most recent call last):
        ...
        ValueError: ax is doubtful: write a*x, or give the variable a name such as ax_1
    """
    try:
        return _read(value, variables, {} if functions is None else functions)
    except RecursionError:
        raise LimitError("the formula is nested too deeply") from None


def read_with_names(
    value: Any, variables: Iterable[str] = (), functions: Mapping[str, Function] | None = None
) -> tuple[Formula, frozenset[str]]:
    """The formula and its variables. Those of a text include any that cancel, as in x/x."""
    if isinstance(value, str):
        return read_text(value, variables, functions or {})
    f = read(value, variables, functions)
    return f, f.names


def read_into(value: Any, field: SageRing) -> SageElement:
    """A rational function in a Sage field, whose generators the value may name."""
    return to_sage(read(value, generators_of(field)), field)


def _read(value: Any, variables: Iterable[str], functions: Mapping[str, Function]) -> Formula:
    if isinstance(value, Formula):
        return value
    if isinstance(value, str):
        return read_text(value, variables, functions)[0]
    if hasattr(type(value), "_formula_"):
        return value._formula_()
    if isinstance(value, Expression):
        return from_symbolic(value, functions)
    if is_sympy(value):
        return from_sympy(value, functions)
    if isinstance(value, (InfinityElement, float)) and value in (inf, -inf, infinity, -infinity):
        return INFINITY if value > 0 else -INFINITY
    if isinstance(value, Element):
        ring = parent(value)
        is_function = not is_tower(ring) and ring in FunctionFields() and ring.base_field() is ring
        return from_sage(value.element() if is_function else value)
    if isinstance(value, numbers.Rational):
        return Number(rational(int(value.numerator), int(value.denominator)))
    if isinstance(value, numbers.Complex):
        raise TypeError(f"{value} is a floating-point number; write an exact fraction, such as 1/2")
    if isinstance(value, type(rational(0))):
        return Number(value)
    raise TypeError(f"cannot read a {type(value).__name__} as a formula")
