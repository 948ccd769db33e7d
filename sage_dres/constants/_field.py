"""Constants as the variables of a field of rational functions."""

from ..errors import UndecidedError
from ..formulas import (
    Add,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Pow,
    as_power,
    denominator,
    factorization,
    is_call,
    multiply,
    numerator,
    rebuilt,
    substitute,
    symbol,
)
from ..formulas import functions as fn


class Unreadable(UndecidedError):
    """A formula is not of the kind that a reader takes."""


class Constants:
    """Names for the constants that are not rational functions, so that FLINT can compute with them."""

    def __init__(self, k: str) -> None:
        self._k, self._names = k, dict[Formula, str]()

    def hide(self, f: Formula) -> Leaf:
        if isinstance(f, Leaf):
            return f
        if is_arithmetic(f) and (self._k in f.names or not _is_over_waves(f)):
            return rebuilt(f, [self.hide(part) for part in f.parts])  # type: ignore[return-value]
        if self._k in f.names:
            raise Unreadable(f"{f} is not a rational function of {self._k}")
        return symbol(self._names.setdefault(f, f"_c{len(self._names)}"))

    def show(self, f: Formula) -> Formula:
        point = {name: constant for constant, name in self._names.items()}
        if not isinstance(f, Fraction) or not denominator(f).names.intersection(point):
            return substitute(f, point)
        unit, powers = factorization(denominator(f))
        return multiply(substitute(numerator(f), point) / unit, *(substitute(p, point) ** -e for p, e in powers))


def _is_over_waves(f: Formula) -> bool:
    """A period has many such quotients, and their common denominator would be huge."""
    x, exponent = as_power(f)
    if exponent >= 0 or not isinstance(x, Add) or x.names:
        return False
    return any(is_call(y, fn.sin, fn.cos) or (isinstance(y, Pow) and fn.I in y.exponent.walk()) for y in x.walk())


def is_arithmetic(f: Formula) -> bool:
    return isinstance(f, (Add, Mul)) or (isinstance(f, Pow) and f.exponent.as_integer() is not None)
