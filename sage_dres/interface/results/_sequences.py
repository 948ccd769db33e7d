"""The argument ``sequences``."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...formulas import (
    FUNCTIONS,
    Formula,
    Function,
    LinearRecurrence,
    Prefixed,
    Recurrent,
    is_call,
    listed,
    read,
    read_equation,
)
from .._deferred import solving
from ._ore import shifted_name


def sequences_of(sequences: Mapping[str, Any] | None) -> dict[str, Function]:
    """The functions that it defines."""
    if sequences is not None and not isinstance(sequences, Mapping):
        raise TypeError('sequences must be a dictionary, such as {"a": "a(n + 2) = a(n + 1) + a(n)"}')
    return {str(name): _sequence(str(name), given) for name, given in (sequences or {}).items()}


def tails_of(sequences: Mapping[str, Any] | None) -> dict[str, Function]:
    """The same from where on their recurrences hold, for the questions that have no range."""
    return {name: a.tail if isinstance(a, Prefixed) else a for name, a in sequences_of(sequences).items()}


def _is_operator(value: Any) -> bool:
    return hasattr(value, "right_quo_rem")


def _sequence(name: str, given: Any) -> Function:
    """From a ``Recurrence``, from an operator with or without a list of initial values, or from equations."""
    if name in FUNCTIONS and any(FUNCTIONS[name].arities):
        raise ValueError(f"{name} is a known function; give the sequence another name")
    if hasattr(type(given), "_sequence_"):
        return given._sequence_(name)
    operator, *values = given if isinstance(given, (tuple, list)) and len(given) == 2 else [given]
    if _is_operator(operator):
        initial = [read(x) for row in values for x in row]
        return Recurrent(name, LinearRecurrence.of(map(read, operator.list()), shifted_name(operator)), initial)
    equation, known = _definition(name, given)
    if not known and not equation.sum_count:
        return Recurrent(name, equation.recurrence(0)._replace(start=0))
    terms = solving.Solution(equation, known)
    return solving.as_function(name, terms.recurrence, terms.first, terms)


def _definition(name: str, equations: Any) -> tuple[solving.Equation, dict[int, Formula]]:
    """The one recurrence among some equations, and the values that the others give."""
    a, recurrences, values = Function.formal(name), [], {}
    for equation in listed(equations):
        left, right = read_equation(equation, functions={name: a}, unknowns=False)
        place = left.parts[0].as_integer() if is_call(left, a) else None
        if place is None or any(is_call(x, a) for x in right.walk()):
            recurrences.append(left - right)
        else:
            values[place] = right
    if len(recurrences) != 1:
        raise ValueError(f"the sequence {name} needs one recurrence, such as {name}(n + 1) = (n + 1)*{name}(n)")
    return solving.Equation(recurrences[0]), values
