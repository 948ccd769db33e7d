"""
The factors of a term as they were written, and what each is in gamma functions.

Arguments are fractions in the variables of a domain, of which the first ``own`` are the ring's own generators.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from ...arith import Frac, Ring

QUOTIENTS = ("binomial", "rising", "falling")


class Factor(NamedTuple):
    """
    One of these, raised to ``exponent``:

    - ``gamma`` or ``factorial`` of (x,);
    - ``binomial``, ``rising`` or ``falling`` of (x, m), where m is the length;
    - ``power`` of (c, m), which is c^m;
    - ``product`` of (m, c_0, ..., c_(d-1)), which is p(0) p(1) ... p(m - 1) for p(j) = c_0 + c_1 j + ... + j^d.
    """

    kind: str
    arguments: tuple[Frac, ...]
    exponent: int = 1

    def map(self, function: Callable[[Frac], Frac]) -> Factor:
        return Factor(self.kind, tuple(map(function, self.arguments)), self.exponent)

    def raised(self, exponent: int) -> Factor:
        return Factor(self.kind, self.arguments, self.exponent * exponent)

    def linear_arguments(self) -> tuple[Frac, ...]:
        """The arguments that must be integer-linear in the generators."""
        return {"power": self.arguments[1:], "product": self.arguments[:1]}.get(self.kind, self.arguments)

    def fixed_arguments(self) -> tuple[Frac, ...]:
        """The others, which must be free of any variable that is shifted."""
        return {"power": self.arguments[:1], "product": self.arguments[1:]}.get(self.kind, ())


class Term(NamedTuple):
    coefficient: Frac
    factors: tuple[Factor, ...] = ()

    def map(self, function: Callable[[Frac], Frac]) -> Term:
        return Term(function(self.coefficient), tuple(factor.map(function) for factor in self.factors))


class Linear(NamedTuple):
    """An integer for each generator, and a constant that is free of them."""

    slopes: tuple[int, ...]
    constant: Frac


def gamma(argument: Frac, exponent: int = 1) -> Factor:
    return Factor("gamma", (argument,), exponent)


def alternating(exponent: Frac) -> Factor:
    return Factor("power", (Frac.constant(exponent.ring, -1), exponent))


def divided(above: Iterable[Factor], below: Iterable[Factor]) -> list[Factor]:
    return [*above, *(factor.raised(-1) for factor in below)]


def slope(f: Frac, index: int) -> Frac | None:
    """The derivative in a variable, or ``None`` if the denominator involves it."""
    return None if f.den.degrees()[index] > 0 else Frac.cancelled(f.num.derivative(index), f.den)


def slope_denominator(arguments: Iterable[Frac], indices: Sequence[int]) -> int:
    """The least common denominator of those slopes that are rational numbers."""
    slopes = (slope(f, i) for f in arguments for i in indices)
    return lcm(*(int(value.q) for s in slopes if s and (value := s.as_rational()) is not None))


def linear(f: Frac, own: int) -> Linear | None:
    """Split an argument, or return ``None`` if it is not integer-linear in the generators."""
    return _linear(f.ring, f, own)


@lru_cache(maxsize=1024)  # a term has few arguments, and each step splits them again
def _linear(ring: Ring, f: Frac, own: int) -> Linear | None:
    if not f.involves(range(own)):
        return Linear((0,) * own, f)
    slopes, degrees = [], f.num.degrees()
    for i in range(own):
        if not degrees[i] and f.den.is_one():
            slopes.append(0)
            continue
        derivative = slope(f, i)
        if derivative is None or (step := derivative.as_integer()) is None:
            return None
        slopes.append(step)
    return Linear(tuple(slopes), f.substitute(dict.fromkeys(range(own), 0)))


def split_linear(f: Frac, own: int) -> Linear:
    """Split an argument that is known to be integer-linear."""
    form = linear(f, own)
    assert form is not None
    return form


def is_integer_valued(f: Frac, own: int) -> bool:
    return split_linear(f, own).constant.as_integer() is not None


def is_pole(argument: Frac) -> bool:
    """Whether this is a constant at which the gamma function has a pole."""
    value = argument.as_integer()
    return value is not None and value <= 0


def objection(factor: Factor, names: tuple[str, ...]) -> str:
    """Why a factor is not admitted, given the names of the generators; empty if it is."""
    for argument in factor.linear_arguments():
        form = linear(argument, len(names))
        if form is None:
            role = "an exponent" if factor.kind == "power" else "an argument"
            return f"has {role} that is not integer-linear in {', '.join(names)}"
        for i, name in enumerate(names):
            if form.slopes[i] and any(fixed.involves([i]) for fixed in factor.fixed_arguments()):
                return f"has {name} both in what is multiplied and in the number of factors"
    if factor.kind == "power" and not factor.arguments[0] and factor.arguments[1].as_rational() is None:
        return "has the base 0"
    return ""


def ends(factor: Factor) -> tuple[Frac, Frac]:
    """The a and b of gamma(a)/gamma(b), for a rising or falling factorial or the one in a binomial."""
    x, length = factor.arguments
    return (x + length, x) if factor.kind == "rising" else (x + 1, x - length + 1)


def _singularity(argument: Frac, own: int) -> int:
    """A rank for the poles of gamma(argument): always one, one when all generators are large, or neither."""
    slopes, _ = split_linear(argument, own)
    return 3 if is_pole(argument) else int(max(slopes) <= 0 and any(slopes))


def gamma_quotient(factor: Factor, own: int) -> tuple[Frac, Frac, bool]:
    """
    Return ``ends``, or with ``True`` those of the same product read backwards, which differs by (-1)^length.

    A quotient of two poles is not the product, so we take the reading with fewer: rising(-n, k) is
    (-1)^k n!/(n - k)!. Shifting a generator does not change the choice.
    """
    top, bottom = ends(factor)
    if is_integer_valued(top, own) and is_integer_valued(bottom, own):
        reflected = -bottom + 1, -top + 1
        if sum(_singularity(x, own) for x in reflected) < _singularity(top, own) + _singularity(bottom, own):
            return *reflected, True
    return top, bottom, False


def elementary(factors: Iterable[Factor], own: int) -> list[Factor]:
    """The same product in factors of the kinds gamma, power and product."""
    result = []
    for factor in factors:
        kind, arguments, exponent = factor
        if kind in QUOTIENTS:
            top, bottom, reflected = gamma_quotient(factor, own)
            result += [gamma(top, exponent), gamma(bottom, -exponent)]
            result += [alternating(arguments[1]).raised(exponent)] * reflected
            result += [gamma(arguments[1] + 1, -exponent)] * (kind == "binomial")
        else:
            result.append(gamma(arguments[0] + 1, exponent) if kind == "factorial" else factor)
    return result
