"""
The value of a formula at a rational point, in FLINT's rationals and without building formulas.

This is a short cut of ``value``, and agrees with it wherever it answers. It gives up at a pole or an irrational part.
"""

from collections.abc import Callable
from operator import add, mul
from typing import Any

from ..arith import RationalNumber, fold_balanced, rational
from ..limits import _check_size
from ._building import power
from ._leaves import number_power
from ._tree import Add, Algebraic, At, Call, Formula, Fraction, Mul, Number, Pow, Product, Ranged, RootSum, Sum
from .functions import factorial, gamma

Numbers = dict[str, RationalNumber]

_ZERO, _ONE = rational(0), rational(1)


class _NotRational(Exception):
    pass


def rational_value(f: Formula, point: Numbers, fully: bool) -> RationalNumber | None:
    """``None`` if the general route has to decide. The point has a value for each variable."""
    try:
        return _RULES[type(f)](f, point, fully)
    except (_NotRational, ZeroDivisionError):
        return None


def steps_of(f: Ranged, count: int, cheap: bool = True) -> range:
    """The distances from the lower bound of the terms, or of the factors: those of a reversed product are divisors."""
    steps = range(count) if count >= 0 or isinstance(f, Sum) else range(count, 0)
    _check_size(steps.stop - steps.start, "the number of terms to add", cheap=cheap)
    return steps


def _give_up(*_: object) -> RationalNumber:
    raise _NotRational


def _values(f: Formula, point: Numbers, fully: bool) -> list[RationalNumber]:
    return [_RULES[type(part)](part, point, fully) for part in f.parts]


def _fraction(f: Fraction, point: Numbers, fully: bool) -> RationalNumber:
    if f.linear is None:
        values = [point[name] for name in f.variables]
        return f.frac.num(*values) / f.frac.den(*values)
    slopes, total = f.linear
    for name, slope in slopes.items():
        total = total + slope * point[name]
    return total


def _product(f: Mul, point: Numbers, fully: bool) -> RationalNumber:
    total, *others = _values(f, point, fully)
    for other in others:
        total = total * other
    return total


def _power(f: Pow, point: Numbers, fully: bool) -> RationalNumber:
    if isinstance(f.base, Call) and f.base.function in (gamma, factorial) and (f.exponent.as_integer() or 0) < 0:
        (x,) = _values(f.base, point, fully)
        if x.q == 1 and x + int(f.base.function is factorial) <= 0:
            return _ZERO
    base, exponent = _values(f, point, fully)
    if exponent.q == 1:
        return number_power(base, int(exponent.p))
    return root.value if isinstance(root := power(Number(base), Number(exponent)), Number) else _give_up()


def _call(f: Call, point: Numbers, fully: bool) -> RationalNumber:
    function, arguments = f.function, list(map(Number, _values(f, point, fully)))
    found = function.value(*arguments) if function.value else None
    if found is None and function.definition and arguments:
        found = function.definition(*arguments)
        return _RULES[type(found)](found, {}, fully)
    if found is None and fully and function.costly:
        found = function.costly(*arguments)
    return found.value if isinstance(found, Number) else _give_up()


def _ranged(f: Ranged, point: Numbers, fully: bool) -> RationalNumber:
    low, high, rule = *(_RULES[type(x)](x, point, fully) for x in f.parts[1:]), _RULES[type(f.body)]
    first, inner, values = rational(low.ceil()), dict(point), []
    for j in steps_of(f, count := int(high.floor() - first.p) + 1):
        inner[f.index] = first + j
        values.append(rule(f.body, inner, fully))
    if isinstance(f, Sum):
        return fold_balanced(add, values, _ZERO)
    return fold_balanced(mul, values, _ONE) ** (1 if count >= 0 else -1)


def _at(f: At, point: Numbers, fully: bool) -> RationalNumber:
    inner = {name: _RULES[type(x)](x, point, fully) for name, x in f.point.items()}
    return _RULES[type(f.body)](f.body, point | inner, fully)


_RULES: dict[type, Callable[[Any, Numbers, bool], RationalNumber]] = {
    Number: lambda f, point, fully: f.value,
    Fraction: _fraction,
    Add: lambda f, point, fully: sum(_values(f, point, fully), _ZERO),
    Mul: _product,
    Pow: _power,
    Call: _call,
    Sum: _ranged,
    Product: _ranged,
    At: _at,
    Algebraic: _give_up,
    RootSum: _give_up,
}
