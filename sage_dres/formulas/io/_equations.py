"""Equations, in which functions may be unknown."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from sage.structure.element import Expression

from .._function import FUNCTIONS, Function
from .._tree import Formula
from ._meaning import plain_text
from ._names import BINDERS, function_named
from ._reading import read
from ._relations import _COMPARISON, _OPERATORS, _split
from ._sympy import is_sympy
from ._typography import shortened


def read_equation(
    value: Any,
    variables: Iterable[str] = (),
    functions: Mapping[str, Function] | None = None,
    unknowns: bool = True,
    whole: bool = False,
) -> tuple[Formula, Formula]:
    """
    The two sides of an equation; without an equals sign, the right one is 0, unless it must be ``whole``.

    With ``unknowns``, a name that stands only before arguments and is not known is an undefined function. Such a
    function is not in ``FUNCTIONS``, and has ``is_formal``.

    EXAMPLES::

        sage: from sage_dres.formulas import read_equation
        sage: read_equation("F(n + 1) = n(n + 1) F(n) + n!")
        (F(n + 1), n*(n + 1)*F(n) + factorial(n))
    """
    variables, known = tuple(variables), dict(functions or {})
    if isinstance(value, str):
        text = plain_text(value, variables)
        sides, called = _split(text, _COMPARISON), set(re.findall(r"([A-Za-z]\w*+)\s*+[(\[]", text))
        called -= {*variables, *BINDERS, "I", *re.findall(r"([A-Za-z]\w*+)(?!\s*+[(\[])", text)}
        # C(n, k) is a binomial, but C(n) is a sequence.
        called = {name for name in called if name not in FUNCTIONS and not _has_known_arity(name, text)}
    else:
        sides = [value.lhs(), _OPERATORS[value.operator()], value.rhs()] if _is_relation(value) else [value]
        sides = [value.lhs, value.rel_op, value.rhs] if is_sympy(value) and value.is_Relational else sides
        called = {name for side in sides[::2] for name in _formal_names(side)} - set(FUNCTIONS)
    if sides[1::2] not in ([], ["="], ["=="]):
        raise ValueError(f"cannot read {shortened(value)!r} as an equation: write left = right")
    if whole and len(sides) == 1:
        raise ValueError("an identity has two sides: write left = right")
    known = {name: Function.formal(name) for name in called if unknowns} | known
    if isinstance(value, str):  # a variable of one side is one on the other side too
        variables += tuple(set(re.findall(r"(?<![A-Za-z_])([a-df-z])\b(?!\s*+[(\[])", text)) - set(known))
    left, right = (read(side, variables, known) for side in [*sides[::2], 0][:2])
    return left, right


def listed(equations: Any) -> list:
    """One equation or several: in a list, or in text with commas between them."""
    if isinstance(equations, str):
        return [part for part in _split(equations, "[,;]")[::2] if part]
    return list(equations) if isinstance(equations, (list, tuple)) else [equations]


def _has_known_arity(name: str, text: str) -> bool:
    function, start = function_named(name), re.search(rf"\b{name}\s*[(\[]", text)
    if function is None or start is None:
        return False
    depth, end = 1, start.end()
    while depth and end < len(text):
        depth, end = depth + (text[end] in "([{") - (text[end] in ")]}"), end + 1
    inside = _split(text[start.end() : end - 1], ",")
    return len(inside[::2]) in function.arities


def _is_relation(value: Any) -> bool:
    return isinstance(value, Expression) and value.is_relational()


def _formal_names(x: Any) -> Iterator[str]:
    if is_sympy(x):
        from sympy.core.function import AppliedUndef

        yield from (type(call).__name__ for call in x.atoms(AppliedUndef))
    elif isinstance(x, Expression):
        from sage.symbolic.function import SymbolicFunction

        if isinstance(x.operator(), SymbolicFunction):
            yield x.operator().name()
        for part in x.operands():
            yield from _formal_names(part)
