"""
The functions of indefinite summation take any formula, and choose its class by what it is.

Rational functions and hypergeometric terms have parents, whose methods answer. Every other summand is a
``FormulaSummand``, for which the classes of ``models`` answer: a class that is added there is served here.
"""

from collections.abc import Callable, Mapping
from functools import wraps
from inspect import Parameter, signature
from typing import Any, TypeVar, cast

from sage.rings.rational_field import QQ

from ..._startup import require_main_thread
from ...formulas import (
    Formula,
    Leaf,
    Sum,
    add,
    is_formula,
    read,
    read_with_names,
)
from ...formulas import functions as fn
from .._deferred import models
from ..results._sequences import tails_of
from ..results._summands import as_list, is_rational_function, names_of, require_finite, variable_list
from ._formula_summands import FormulaSummand
from .terms import HypergeometricTerm, HypergeometricTerms

Door = TypeVar("Door", bound=Callable)


def for_any_summand(function: Door) -> Door:
    """
    ``function`` serves rational functions. It takes a summand ``f`` or a list ``fs``, the variables, and perhaps ``t``.

    It gains the keyword ``sequences``.
    """
    own = signature(function)
    first, summed = next(iter(own.parameters)), "vars" if "vars" in own.parameters else "x"

    @wraps(function)
    def dispatched(*arguments: Any, sequences: Mapping[str, Any] | None = None, **options: Any) -> Any:
        if arguments and is_rational_function(arguments[0]):
            return function(*arguments, **options)
        given = own.bind(*arguments, **options).arguments
        values = given[first] = as_list(given[first])
        shifted, variables = names_of(variable_list(given.get("t"))), variable_list(given.get(summed))
        if first == "f" and any(isinstance(f, HypergeometricTerm) for f in values) and all(map(_is_element, values)):
            summand, chosen = sum(values[1:], values[0]), variables
        elif not any(is_formula(f) or (hasattr(type(f), "_formula_") and not is_rational_function(f)) for f in values):
            return function(**given)
        else:
            require_main_thread()
            formulas, chosen = _read(values, shifted, names_of(variables), sequences or {})
            if all(isinstance(f, Leaf) for f in formulas) and not sequences and all(map(_is_readable, values)):
                return function(**given)
            summand = _classified(formulas, shifted, chosen, together=first == "f")
            if isinstance(summand, list):
                return function(**given | {first: summand, summed: chosen} | dict(zip("t", shifted, strict=False)))
        if len(chosen) > 1:
            raise ValueError(f"ambiguous variable: say which one of {', '.join(map(str, chosen))} is meant")
        passed = {name: given[name] for name in ("certificate", "v") if name in given}
        for name in given.keys() - {first, summed, "t", *passed}:
            if given[name] != own.parameters[name].default:
                raise ValueError(f"{name} applies to rational functions only")
        return getattr(summand, function.__name__)(*shifted, *chosen, **passed)

    keyword = Parameter("sequences", Parameter.KEYWORD_ONLY, default=None)
    dispatched.__signature__ = own.replace(parameters=[*own.parameters.values(), keyword])  # type: ignore[attr-defined]
    return cast(Door, dispatched)


def _is_readable(f: Any) -> bool:
    """Whether the functions for rational summands take this as it is."""
    return is_formula(f) or is_rational_function(f) or not hasattr(type(f), "_formula_")


def _is_element(f: Any) -> bool:
    return isinstance(f, HypergeometricTerm) or (_is_readable(f) and not is_formula(f))


def _read(
    values: list[Any], shifted: list[str], variables: list[str], sequences: Mapping[str, Any]
) -> tuple[list[Formula], list[str]]:
    """The formulas, and the variables to sum over. Our own results know theirs."""
    functions = tails_of(sequences)
    known = [*shifted, *variables, *(x for f in values if is_rational_function(f) for x in read(f).names)]
    formulas, written = zip(*(read_with_names(f, known, functions) for f in values), strict=True)
    for f in formulas:
        require_finite(f)
    told = {name for f in values if hasattr(type(f), "_integers") for name in f._integers()}
    variables = variables or sorted((told or frozenset().union(*written)) - set(shifted)) or ["x"]
    for f in formulas:
        _require_growing_ranges(f, {*shifted, *variables})
    return [*formulas], variables


def _require_growing_ranges(f: Formula, variables: set[str]) -> None:
    """A sum is 0 once its range is empty, and from there on its terms no longer give its differences."""
    for node in (x for x in f.walk() if isinstance(x, Sum) and x.low.linear and x.high.linear):
        count = node.high - node.low
        if count.linear and count.names and count.names <= variables and max(count.linear[0].values()) < 0:
            raise ValueError(
                f"{node} has no one formula, as its range is empty for large {', '.join(sorted(count.names))}: "
                "take one of the pieces() of its definite_sum"
            )


def _classified(formulas: list[Formula], shifted: list[str], variables: list[str], together: bool) -> Any:
    """Rational summands as a list, and others as an object with the methods. ``together`` they are one summand."""
    if all(isinstance(f, Leaf) for f in formulas):
        return formulas
    if common := set(shifted) & set(variables):
        raise ValueError(f"{common.pop()} cannot be both summed over and the variable of the telescoper")
    formulas, own = [add(*formulas)] if together else formulas, [*shifted, *variables]
    if len(variables) == 1 and any(models.has_harmonic(f, *variables) for f in formulas):
        return FormulaSummand(formulas)
    model = models.Model(formulas, own)
    fractions = [c for total in model.sums if (c := total.rational()) is not None]
    if len(fractions) == len(formulas) and list(model.atoms.values()) in ([], [fn.PI], [fn.E]):
        return [*map(model.fraction, fractions)]
    is_plain = not model.atoms and model.domain.ground.field is QQ and model.names == model.domain.names
    if not together or not is_plain or not model.is_hypergeometric(*own) or len(variables) > 1:
        return FormulaSummand(formulas)
    ring = HypergeometricTerms(model.domain.tower.ring)
    return ring.element_class(ring, model.sums[0])
