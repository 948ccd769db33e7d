"""An equation and its initial values, from whatever a user has."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from sage.structure.element import parent

from ...formulas import ZERO, Formula, Function, add, is_call, listed, read, read_equation, symbol
from .._deferred import solving
from ..definite.recurrence import Recurrence
from ..results._ore import shifted_name
from ..results._summands import require_finite

Values = dict[int, Formula]


def read_problem(equation: Any, initial_values: Any) -> tuple[solving.Equation, Values | None]:
    """Values may stand among the equations too, as in "F(n + 1) = 2*F(n), F(0) = 1"."""
    parts = listed(_without_subscripts(equation) if isinstance(equation, str) else equation)
    sides = [*map(_sides, parts)]
    given = [pair for pair in sides if _is_value(*pair)]
    if len(recurrences := [left - right for left, right in sides if not _is_value(left, right)]) != 1:
        raise ValueError(f"expected one recurrence, such as F(n + 1) = 2*F(n), but got {len(recurrences)}")
    require_finite(recurrences[0], "equation")
    found, values = solving.Equation(recurrences[0]), Values()
    for key, entry in (*given, *_pairs(initial_values)):
        index, value = _index(key, found.function), read(entry, recurrences[0].names)
        if found.n in value.names:
            raise ValueError(f"the initial value {found.function(index)} = {value} depends on the index {found.n}")
        require_finite(value, "initial value")
        if values.setdefault(index, value) != value:
            raise ValueError(f"the initial values contradict each other: two are given for {found.function(index)}")
    return found, None if initial_values is None and not given else values


def _without_subscripts(text: str) -> str:
    """a_{n+1} shows that a is a sequence, so that a_n is a term too."""
    for name in set(re.findall(r"(?<![A-Za-z\\])([A-Za-z])_\{\s*[a-z]\s*[-+]\s*\d+\s*\}", text)):
        text = re.sub(rf"(?<![A-Za-z\\]){name}_(?:\{{([^{{}}]*)\}}|(\d+|[a-z]))", rf"{name}(\1\2)", text)
    return text


def _sides(equation: Any) -> tuple[Formula, Formula]:
    if isinstance(equation, Recurrence):
        return _applied(equation._coefficients, equation._t), read(equation.rhs)
    ring = parent(equation)
    if hasattr(ring, "is_S") and ring.is_S():  # of ore_algebra
        return _applied(equation.list(), str(ring.base_ring().gen())), ZERO
    if hasattr(ring, "twisting_morphism"):
        return _applied(equation.list(), shifted_name(equation)), ZERO
    return read_equation(equation)


def _applied(coefficients: list, n: str) -> Formula:
    if not coefficients:
        raise ValueError("the operator is 0")
    return add(*(read(c) * Function.formal("F")(symbol(n) + i) for i, c in enumerate(coefficients)))


def _is_value(left: Formula, right: Formula) -> bool:
    return solving.is_unknown(left) and not left.names and not any(map(solving.is_unknown, right.walk()))


def _pairs(values: Any) -> Iterator[tuple[Any, Any]]:
    if isinstance(values, Mapping):
        yield from values.items()
    elif isinstance(values, (list, tuple)):
        yield from enumerate(values)
    elif values is not None:
        raise TypeError("the initial values must be a dictionary from index to value, such as {0: 1, 1: 1}")


def _index(key: Any, function: Function) -> int:
    """Of 3 or of F(3)."""
    f = read(key, functions={function.name: function})
    if (index := (f.parts[0] if is_call(f, function) else f).as_integer()) is None:
        raise ValueError(f"an initial value belongs to an integer index or to a term such as {function(0)}, not to {f}")
    return index
