"""Results that lie in no polynomial ring and in no ring of terms."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from sage.arith.numerical_approx import digits_to_bits
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...errors import UndecidedError
from ...formulas import (
    Call,
    Formula,
    Number,
    Plain,
    from_plain,
    read,
    shifted,
    to_plain,
    to_sage,
    to_symbolic,
    to_sympy,
    typeset,
    value,
)
from ...storage import _stored_as
from .._deferred import models, series


def _arithmetic(operation: Callable[[Formula, Formula], Formula]) -> Callable[[Any, Any], ExactExpression]:
    def method(self: ExactExpression, other: Any) -> ExactExpression:
        return self._new(operation(self._formula, self._read(other)))

    return method


@_stored_as("ExactExpression")
class ExactExpression(SageObject):
    r"""
    An antidifference or a certificate with transcendental constants or named functions in it.

    It has arithmetic, values and conversions, and is a summand again.

    EXAMPLES::

        sage: g = antidifference("exp(a*k)", "k"); g
        exp(a*k)/(exp(a) - 1)
        sage: g(k=0, a=1), g.sigma() - g == "exp(a*k)"
        (1/(e - 1), True)
        sage: SR(g)  # needs sage.symbolic
        e^(a*k)/(e^a - 1)

    TESTS::

        sage: loads(dumps(g)) == g, g == 1
        (True, False)
    """

    def __init__(self, formula: Formula, variables: Iterable[str]) -> None:
        """The ``variables`` are integers: those that are summed over or shifted."""
        self._formula, self._variables = formula, tuple(variables)

    def _new(self, formula: Formula) -> ExactExpression:
        return ExactExpression(formula, self._variables)

    def _read(self, other: Any) -> Formula:
        """Text may name our variables and our sequences."""
        sequences = {
            x.function.name: x.function for x in self._formula.walk() if isinstance(x, Call) and x.function.is_formal
        }
        return read(other, self._formula.names, sequences)

    def _integers(self) -> tuple[str, ...]:
        return self._variables

    def __call__(self, *values: Any, **named: Any) -> Any:
        """
        Return the value at a point, given by name, or by position for the variables that were summed or shifted.

        EXAMPLES::

            sage: g = antidifference("k*k!*log(2)", "k")
            sage: g(3), g(k="n + 1")
            (6*log(2), log(2)*factorial(n + 1))
        """
        require_main_thread()
        if values and (len(values) != len(self._variables) or not named.keys().isdisjoint(self._variables)):
            raise TypeError(f"expected one value for each of {', '.join(self._variables)}")
        names = self._formula.names.union(self._variables)
        if unknown := sorted(set(named) - names):
            raise ValueError(f"unknown variable {unknown[0]}: the variables are {', '.join(sorted(names))}")
        point = dict(zip(self._variables, values, strict=False), **named)
        found = value(self._formula, {name: read(x, names) for name, x in point.items()}, fully=True)
        return to_sage(found, QQ) if isinstance(found, Number) else self._new(found)

    def subs(self, in_dict: Mapping[Any, Any] | None = None, **named: Any) -> Any:
        """
        Return the value at a point that is given by name or as a dictionary.

        EXAMPLES::

            sage: antidifference("harmonic(k)").subs(k="2*n")
            2*n*harmonic_number(2*n) - 2*n
        """
        return self(**{str(name): x for name, x in (in_dict or {}).items()}, **named)

    def numerical_approx(self, prec: int | None = None, digits: int | None = None, algorithm: None = None) -> Any:
        """
        Return the value of a constant as a floating-point number, rounded from certified bounds.

        EXAMPLES::

            sage: antidifference("exp(k)")(k=0).n(digits=15)
            0.581976706869326
        """
        require_main_thread()
        return series.approximation(self._formula, prec or (digits_to_bits(digits) if digits else 53))

    n = numerical_approx

    def __float__(self) -> float:
        return float(self.n())

    def __complex__(self) -> complex:
        return complex(self.n())

    def _rational_(self) -> Any:
        if not isinstance(found := models.normal_form(self._formula, self._variables), Number):
            raise TypeError(f"{self} does not reduce to a rational number")
        return to_sage(found, QQ)

    def sigma(self, i: int = 1, k: Any = None) -> ExactExpression:
        """
        Return this with `k + i` in the place of `k`, by default the summation variable.

        EXAMPLES::

            sage: antidifference("k*k!*log(2)", "k").sigma(2)
            log(2)*factorial(k + 2)
        """
        return self._new(shifted(self._formula, self._variables[-1] if k is None else str(k), operator.index(i)))

    __add__ = __radd__ = _arithmetic(operator.add)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(lambda a, b: b / a)
    __pow__ = _arithmetic(operator.pow)

    def __neg__(self) -> ExactExpression:
        return self._new(-self._formula)

    def __bool__(self) -> bool:
        require_main_thread()
        if (verdict := models.vanishes(self._formula, self._variables)) is None:
            raise UndecidedError(f"cannot decide whether {models.normal_form(self._formula, self._variables)} is zero")
        return not verdict

    def __eq__(self, other: object) -> bool:
        try:
            return not self - other
        except TypeError:
            return NotImplemented

    __hash__ = None  # type: ignore[assignment]

    def _formula_(self) -> Formula:
        return self._formula

    def _repr_(self) -> str:
        return str(self._formula)

    def _latex_(self) -> str:
        return typeset(self._formula)

    def _symbolic_(self, ring: Any) -> Any:
        return to_symbolic(self._formula)

    def _sympy_(self) -> Any:
        return to_sympy(self._formula)

    def _stored(self) -> tuple:
        return to_plain(self._formula), self._variables

    @staticmethod
    def _restored(plain: Plain, variables: tuple[str, ...]) -> ExactExpression:
        return ExactExpression(from_plain(plain), variables)


def generator_name(constant: Formula) -> str:
    """The name of the generator that stands for a constant in a Sage ring: ``exp_a`` for exp(a)."""
    name = re.sub(r"\W+", "_", str(constant)).strip("_")
    return name if name[0].isalpha() else f"c_{name}"
