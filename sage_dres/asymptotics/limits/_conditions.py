"""Conditions on the parameters of a sequence. A formula among them must have a positive real part."""

from collections.abc import Iterable
from typing import NamedTuple

from ...constants import modulus, sign, tidy
from ...formulas import ONE, Formula, as_power, factors_of, is_call, multiply
from ...formulas import functions as fn


class Real(NamedTuple):
    """The condition that a formula is real."""

    f: Formula


class Circle(NamedTuple):
    """The condition that a formula such as abs(x) - 1 is 0."""

    f: Formula


Conditions = list[Formula | Real | Circle]


class Sufficient(Conditions):
    """Conditions outside which the series may converge too. Any others are necessary, but for their boundary."""


class Small(NamedTuple):
    """The modulus of ``size`` is below 1, or if it is an exponent, its real part is negative."""

    size: Formula
    is_exponent: bool

    def margin(self) -> Formula:
        """The formula that has a positive real part exactly if this holds."""
        if self.is_exponent:
            if not (linear := (-self.size).linear):
                return -self.size if is_call(-self.size, fn.absolute) else fn.real(-self.size)
            scale = min(map(abs, linear[0].values()))
            form, constant = (-self.size - linear[1]) / scale, linear[1] / scale
            return constant + (fn.real(form) if max(linear[0].values()) > 0 else -fn.real(-form))
        c, factors = factors_of(self.size)
        scale = multiply(c, *(f for f in factors if not f.names))
        base, power = as_power(multiply(*(f for f in factors if f.names)))
        radius = tidy(tidy(1 / scale) ** (ONE / power))
        return radius - base if power > 0 else base - radius

    def implies(self, other: "Small | Real") -> bool:
        if isinstance(other, Real):
            return False
        gap = tidy(self.size - other.size if self.is_exponent else self.size / other.size - 1)
        return self.is_exponent == other.is_exponent and not gap.names and sign(gap) in (0, 1)


def margin_for(z: Formula) -> Formula:
    """
    The margin of |z| < 1: a formula that is positive exactly if that holds.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import margin_for
        sage: margin_for(read("2/x"))
        abs(x) - 2
    """
    size = modulus(tidy(z))
    return Small(size, False).margin() if size.names else 1 - size


def written(conditions: list[Small | Real]) -> Conditions:
    """The conditions as margins, without those that another implies."""
    kept: list[Small] = []
    for condition in (c for c in conditions if isinstance(c, Small)):
        if not any(other.implies(condition) for other in kept):
            kept = [other for other in kept if not condition.implies(other)] + [condition]
    return [*sorted({c for c in conditions if isinstance(c, Real)}, key=str), *(c.margin() for c in kept)]


def diverges(parameters: Iterable[str]) -> str:
    """The claim that a series diverges, which is not made for special values of its parameters."""
    names = ", ".join(sorted(parameters))
    return "the series diverges" + (f" for general values of {names}" if names else "")
