"""Sage's polynomial rings and fraction fields, nested to any depth, seen as one list of variables."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import prod
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from ._grounds import check_constants


def is_fraction_field(ring: Any) -> bool:
    return isinstance(ring, FractionField_generic)


def is_tower(ring: Any) -> bool:
    """Whether ``ring`` is a polynomial ring or the fraction field of one."""
    return isinstance(
        ring.ring() if is_fraction_field(ring) else ring, (PolynomialRing_commutative, MPolynomialRing_base)
    )


class Tower:
    """The variables of a polynomial ring: its own generators first, then those of its coefficient rings."""

    def __init__(self, ring: Any) -> None:
        if not is_tower(ring):
            raise TypeError(f"expected a polynomial ring or its fraction field, not {ring}")
        self.ring = ring.ring() if is_fraction_field(ring) else ring
        self.own: tuple[str, ...] = self.ring.variable_names()
        self.names: tuple[str, ...] = ()
        level = self.ring
        while is_tower(level):
            self.names += level.variable_names()
            level = level.base_ring()
        self.constants = level
        check_constants(level)
        if not self.own:
            raise ValueError(f"{ring} has no generator to sum over")
        if len(set(self.names)) < len(self.names):
            raise ValueError(f"ambiguous variable: a name occurs twice among {', '.join(self.names)}")
        self.field = self.ring.fraction_field()

    def generators(self) -> dict[str, Any]:
        """Each variable, as an element of the ring that it generates."""
        result: dict[str, Any] = {}
        level = self.ring
        while is_tower(level):
            level = level.ring() if is_fraction_field(level) else level
            result |= level.gens_dict()
            level = level.base_ring()
        return result

    def name(self, variable: Any) -> str:
        """The name of a variable that is given as a generator, a symbol or a string."""
        name = str(variable).strip()
        if name not in self.names:
            raise ValueError(f"unknown variable {name}: the generators are {', '.join(self.names)}")
        return name

    def one_name(self, variable: Any, besides: Sequence[str] = ()) -> str:
        """Resolve a single variable, which may be left out when only one is possible."""
        names = self.several_names(variable, besides)
        if len(names) > 1:
            raise ValueError(f"ambiguous variable: say which one of {', '.join(names)} is meant")
        return names[0]

    def several_names(self, variables: Any, besides: Sequence[str] = ()) -> tuple[str, ...]:
        """Resolve one variable or several; the default is the ring's own generators."""
        if variables is None:
            variables = [name for name in self.own if name not in besides]
            variables = variables or [name for name in self.names if name not in besides]
        elif isinstance(variables, str):
            variables = variables.split(",")
        elif not isinstance(variables, (list, tuple)):
            variables = [variables]
        names = tuple(self.name(v) for v in variables)
        if not names:
            raise ValueError("there is no variable to sum over")
        for name in names:
            if name in besides:
                raise ValueError(f"{name} cannot be both summed over and the variable of the telescoper")
            if names.count(name) > 1:
                raise ValueError(f"the variable {name} is given twice")
        return names

    def point(self, values: Sequence[Any], named: dict[str, Any]) -> dict[str, Any]:
        """Resolve the arguments of a call: by position for the own generators or all variables, or by name."""
        if len(values) == 1 and isinstance(values[0], (list, tuple)):
            values = values[0]
        if values and len(values) not in (len(self.own), len(self.names)):
            raise TypeError(f"expected one value for each of {', '.join(self.own)}, but got {len(values)}")
        point = dict(zip(self.names, values, strict=False))
        for name, value in named.items():
            if self.name(name) in point:
                raise TypeError(f"two values are given for {name}")
            point[name] = value
        return point


class NamedTower(Tower):
    """A tower given by its names. Sage takes a millisecond to make a ring, so that waits until one is asked for."""

    def __init__(self, constants: Any, own: Sequence[str], parameters: Sequence[str]) -> None:
        self.constants, self.own, self.names = constants, tuple(own), (*own, *parameters)

    @cached_property
    def ring(self) -> Any:
        parameters = self.names[len(self.own) :]
        base = PolynomialRing(self.constants, len(parameters), parameters) if parameters else self.constants
        return PolynomialRing(base, len(self.own), self.own)

    @cached_property
    def field(self) -> Any:
        return self.ring.fraction_field()


def constants_in(element: Any) -> Iterator[Any]:
    """All constants that occur in an element of a tower."""
    ring = parent(element)
    if is_fraction_field(ring):
        yield from constants_in(element.numerator())
        yield from constants_in(element.denominator())
    elif is_tower(ring):
        for c in element.coefficients():
            yield from constants_in(c)
    else:
        yield element


def substitute(element: Any, point: dict[str, Any]) -> Any:
    """Give every variable of an element of a tower a value, in any ring that Sage can do the arithmetic in."""
    ring = parent(element)
    if is_fraction_field(ring):
        if not (den := substitute(element.denominator(), point)):
            raise ZeroDivisionError("the denominator vanishes")
        return substitute(element.numerator(), point) / den
    if not is_tower(ring):
        return element
    values = [point[name] for name in ring.variable_names()]
    if not is_tower(ring.base_ring()):
        return element(*values)
    exponents = (
        [(e,) for e in element.exponents()] if isinstance(ring, PolynomialRing_commutative) else element.exponents()
    )
    terms = zip(element.coefficients(), exponents, strict=True)
    return sum(prod(map(pow, values, powers), start=substitute(c, point)) for c, powers in terms)
