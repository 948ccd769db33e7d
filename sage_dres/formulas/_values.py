"""
The value of a formula at a point, by definition. This shares no code with the models, and so can check them.

First each part has its written meaning: a binomial with a negative integer below is 0, and so is 1/(-1)!. If that meets
a pole, the value is the limit of the gamma form, in all variables at once. If there is none, ``PoleError``.
"""

from collections import defaultdict
from contextlib import suppress

from ..errors import PoleError
from ._building import (
    add,
    as_power,
    composed,
    infinite_bound,
    is_infinite,
    multiply,
    rebuilt,
    replaced,
    require_finite,
    scoped,
    substitute,
)
from ._cases import decided_case, require_divisor
from ._function import is_call
from ._leaves import denominator, is_integral, symbol
from ._rationals import rational_value, steps_of
from ._traces import trace
from ._tree import ONE, ZERO, Add, At, Call, Formula, Fraction, Leaf, Mul, Number, Point, Pow, Ranged, RootSum, Sum
from .functions import falling, gamma, is_nonpositive_integer, rising, run


def value(f: Formula, point: Point, fully: bool = False) -> Formula:
    """
    A formula for the value. Variables without a value stay, and are generic.

    Ranges of constant length are added up. With ``fully``, so are long harmonic numbers and their like.
    oo is no number: outside a bound it raises ``UndecidedError``.
    """
    numbers = {name: x.value for name in f.names if isinstance(x := point.get(name), Number)}
    if len(numbers) == len(f.names) and (found := rational_value(f, numbers, fully)) is not None:
        return Number(found)
    try:
        return _written(f, point, fully)
    except ZeroDivisionError:
        pass
    with suppress(ZeroDivisionError):
        return _Limit(point, fully).of(f)
    try:
        return _Limit(point, fully).of(upwards(f))
    except ZeroDivisionError:
        place = ", ".join(f"{name} = {image}" for name, image in point.items() if name in f.names)
        raise PoleError(f"{f} has a pole at {place}" if place else f"{f} is infinite") from None


def _falls(form: Formula) -> bool:
    return form.linear is not None and all(slope < 0 for slope in form.linear[0].values())


def upwards(f: Formula) -> Formula:
    """The second gamma form, which is tried if the first has no limit."""
    return replaced(f, _upwards)


def _upwards(f: Formula) -> Formula | None:
    """rising(-n, k) is (-1)^k n!/(n - k)!, which is its gamma form as long as k is an integer."""
    if not is_call(f, rising) or not all(map(is_integral, f.parts)) or not _falls(f.parts[0]):
        return None
    return (-1) ** f.parts[1] * falling(-f.parts[0], f.parts[1])


def _defined(f: Formula) -> Formula:
    while isinstance(f, Call) and f.function.definition and f.parts:
        f = f.function.definition(*f.parts)
    return f


def _written(f: Formula, point: Point, fully: bool) -> Formula:
    if isinstance(f, Leaf):
        return substitute(f, point)
    if is_infinite(f):
        return f
    if isinstance(f, RootSum):
        return _over_roots(f, point, fully)
    if isinstance(f, At):
        return value(f.body, composed(f, point), fully)
    if isinstance(f, Ranged):
        return _ranged(f, point, fully)
    base, exponent = as_power(f)
    inverted = _defined(base) if exponent < 0 else ONE
    if is_call(inverted, gamma) and is_nonpositive_integer(_written(inverted.parts[0], point, fully)):
        return ZERO
    is_pole = base.function.is_infinite if exponent < 0 and isinstance(base, Call) else None
    if is_pole and is_pole(*(_written(part, point, fully) for part in base.parts)):
        return ZERO
    end = infinite_bound(f.parts[-1], point) if isinstance(f, Call) and f.function.is_unbounded else None
    parts = [_written(part, point, fully) for part in (f.parts[:-1] if end else f.parts)]
    require_finite(f, parts)
    if exponent < 0:
        require_divisor(parts[0])
    result = rebuilt(f, [*parts, end] if end else parts)
    if not isinstance(f, Call) or not is_call(result, f.function):
        return result
    function = f.function
    if function.pole and is_nonpositive_integer(function.pole(*parts)):
        raise ZeroDivisionError
    if function.is_infinite and function.is_infinite(*result.parts):
        raise ZeroDivisionError
    if not function.is_analytic and not result.names and (case := decided_case(Call(function, parts))) is not None:
        return case
    if function.definition and parts and all(isinstance(part, Number) for part in parts):
        return _written(_defined(result), {}, fully)
    if function.ends and not result.names:
        top, bottom = function.ends(*parts)
        if (length := (top - bottom).as_integer()) is not None:
            return run(bottom, length) * _written(function.cofactor(*parts), {}, fully)
        return _written(gamma(top) / gamma(bottom) * function.cofactor(*parts), {}, fully)
    found = function.costly(*result.parts) if fully and function.costly else None
    return result if found is None else found


def _ranged(f: Ranged, point: Point, fully: bool) -> Formula:
    low, high = (infinite_bound(end, point) or _written(end, point, fully) for end in (f.low, f.high))
    if isinstance(low, Number) and isinstance(high, Number):
        low, high = Number(int(low.value.ceil())), Number(int(high.value.floor()))
    count = (high - low + 1).as_integer() if isinstance(low, Leaf) and is_integral(low) else None
    if count is None:
        index, inner = scoped(f, point)
        return type(f)(substitute(f.body, inner), index, low, high)
    steps = steps_of(f, count, cheap=f.names <= set(point))
    values = [value(f.body, point | {f.index: low + j}, fully) for j in steps]
    return add(*values) if isinstance(f, Sum) else multiply(*values) ** (1 if count >= 0 else -1)


def _multiplied_out(f: Formula) -> Formula | None:
    if not is_call(f, rising) or (length := f.parts[1].as_integer()) is None:
        return None
    return run(f.parts[0], length)


def _over_roots(f: RootSum, point: Point, fully: bool) -> Formula:
    index, inner = scoped(f, point)
    body, polynomial = _written(f.body, inner, fully), substitute(f.polynomial, inner)
    if isinstance(polynomial, Leaf) and index in polynomial.names:
        found = trace(replaced(body, _multiplied_out) if fully else body, index, polynomial)
        if not any(isinstance(node, RootSum) for node in found.walk()):
            return found
    return RootSum(body, index, polynomial)


class _Limit:
    """
    A formula as a rational function of its variables and of units, which are continuous at the point.

    Gammas whose arguments differ by integers share a unit, and so do such powers. So the poles of similar terms cancel.
    """

    def __init__(self, point: Point, fully: bool) -> None:
        self._point, self._fully = point, fully
        self._units: dict[Formula, Formula] = {}
        self._values = dict(point)
        self._bases: dict[Formula | None, list[Formula]] = defaultdict(list)

    def of(self, f: Formula) -> Formula:
        fraction = self._rational(replaced(f, self._in_gammas))
        if isinstance(fraction, Fraction):
            require_divisor(substitute(denominator(fraction), self._values))
        return substitute(fraction, self._values)

    def _at(self, f: Formula) -> Formula:
        return _written(f, self._point, self._fully)

    def _in_gammas(self, f: Formula) -> Formula | None:
        if not isinstance(f, Call):
            return f if isinstance(f, (Ranged, RootSum, At)) else None
        if (defined := _defined(f)) is not f:
            return replaced(defined, self._in_gammas)
        if not f.function.ends:
            return f
        top, bottom = f.function.ends(*f.parts)
        quotient = gamma(top) / gamma(bottom)
        # A quotient of two poles is the finite product, which we read backwards.
        two_poles = all(is_nonpositive_integer(self._at(x)) for x in (top, bottom))
        if is_nonpositive_integer(top) or (two_poles and self._at(f)):
            quotient = (-1) ** (top - bottom) * gamma(1 - bottom) / gamma(1 - top)
        return quotient * f.function.cofactor(*f.parts)

    def _unit(self, f: Formula, limit: Formula) -> Formula:
        if isinstance(limit, Leaf) and not f.names:
            return limit
        if f not in self._units:
            name = f"_unit{len(self._units)}"
            self._units[f], self._values[name] = symbol(name), limit
        return self._units[f]

    def _base(self, kind: Formula | None, x: Formula) -> tuple[Formula, int]:
        """The first argument that was seen of those an integer away, and that integer."""
        for base in self._bases[kind]:
            if (steps := (x - base).as_integer()) is not None:
                return base, steps
        self._bases[kind].append(x)
        return x, 0

    def _gamma(self, x: Formula) -> Formula:
        if is_nonpositive_integer(x):
            raise ZeroDivisionError
        base, steps = self._base(None, x)
        at, inside = self._at(base), self._rational(base)
        if is_nonpositive_integer(at):
            unit = self._unit(gamma(base), (-1) ** at / gamma(1 - at)) / (inside - at)
        else:
            unit = self._unit(gamma(base), gamma(at))
        return unit * run(inside, steps)

    def _rational(self, f: Formula) -> Formula:
        if isinstance(f, (Number, Fraction)):
            return f
        if isinstance(f, (Add, Mul)):
            return rebuilt(f, [self._rational(part) for part in f.parts])
        if is_call(f, gamma):
            return self._gamma(f.parts[0])
        if isinstance(f, Call) and f.function.critical and (found := f.function.critical(self._at, *f.parts)):
            return self._rational(found[0]) * self._unit(f / found[0], found[1])
        if not isinstance(f, Pow):
            return self._unit(f, self._at(f))
        if (exponent := f.exponent.as_integer()) is not None:
            if exponent < 0 and is_call(f.base, gamma) and is_nonpositive_integer(f.base.parts[0]):
                return ZERO
            return self._rational(f.base) ** exponent
        if not self._at(f.base):
            return self._unit(f, self._at(f))
        if f.exponent.linear and is_integral(f.exponent):  # q^(n - k) and q^n/q^k share their units
            powers = [(f.base ** symbol(name), int(slope)) for name, slope in f.exponent.linear[0].items()]
            units = (self._unit(power, self._at(power)) ** slope for power, slope in powers)
            return multiply(self._rational(f.base) ** int(f.exponent.linear[1]), *units)
        base, steps = self._base(f.base, f.exponent)
        return self._unit(f.base**base, self._at(f.base**base)) * (self._rational(f.base) ** steps if steps else ONE)
