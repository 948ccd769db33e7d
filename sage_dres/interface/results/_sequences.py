"""The argument ``sequences``."""

from collections.abc import Mapping
from typing import Any

from ...formulas import (
    ZERO,
    Function,
    Prefixed,
    Recurrent,
    is_call,
    read,
    read_definition,
    read_sequence,
    replaced,
    require_free_name,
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
    require_free_name(name)
    if hasattr(type(given), "_sequence_"):
        return given._sequence_(name)
    operator, *values = given if isinstance(given, (tuple, list)) and len(given) == 2 else [given]
    if _is_operator(operator):
        initial = [read(x) for row in values for x in row]
        return Recurrent(name, [*map(read, operator.list())], shifted_name(operator), 0, initial)
    equation, known = read_definition(name, given)
    linear = solving.Equation(equation) if known else None
    if linear is None:
        return read_sequence(name, given)
    is_homogeneous = not replaced(equation, lambda x: ZERO if is_call(x, linear.function) else None)
    if is_homogeneous and len(known) <= linear.highest - linear.lowest:
        return read_sequence(name, given)
    terms = solving.Solution(linear, known)
    return solving.as_function(name, terms.recurrence, terms.first, terms)
