"""
A scope is a set of values of some integer variables, on which each question has one answer.

A question that has two answers raises an exception that says where to divide the scope. Whoever made the scope then
starts again on each part. So an algorithm is written for one case, and all cases are found exactly.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from math import gcd, lcm

from ..formulas import ZERO, Formula, Number, linear_form, substitute, symbol
from ..formulas import functions as fn
from ._conditions import Condition, Kind

Bound = Formula | None  # None is infinite


class Cut(Exception):
    """Divide ``scope`` into the part below ``place`` and the rest."""

    def __init__(self, scope: Scope, place: Formula) -> None:
        self.scope, self.place = scope, place


class Stride(Exception):
    """Divide ``scope`` by the remainder of the variable ``name`` modulo ``modulus``."""

    def __init__(self, scope: Scope, name: str, modulus: int) -> None:
        self.scope, self.name, self.modulus = scope, name, modulus


def slope(form: Formula, name: str) -> Number:
    assert form.linear is not None
    return Number(form.linear[0].get(name, 0))


def primitive(form: Formula) -> Formula:
    """A positive multiple of the variable part of a linear form, with coprime integer slopes."""
    assert form.linear is not None
    slopes = form.linear[0]
    scale = lcm(*(int(c.q) for c in slopes.values()))
    divisor = gcd(*(int((c * scale).p) for c in slopes.values()))
    return linear_form({name: c * scale / divisor for name, c in slopes.items()})


def _may_be_integer(form: Formula) -> bool:
    assert form.linear is not None
    return bool((form.linear[1] * lcm(*(int(c.q) for c in form.linear[0].values()))).q == 1)


def _may_vanish(form: Formula) -> bool:
    assert form.linear is not None
    if not form.names:
        return not form
    name = min(form.names)
    return bool((form.linear[1] * slope(primitive(form), name).value / form.linear[0][name]).q == 1)


class Scope(ABC):
    """A form is linear in ``integers``, with rational coefficients. Other variables are generic."""

    integers: frozenset[str]

    @abstractmethod
    def nonnegative(self, form: Formula) -> bool: ...

    @abstractmethod
    def maximum(self, form: Formula) -> Number | None:
        """An upper bound, if there is one."""

    @abstractmethod
    def fix(self, form: Formula) -> None:
        """Divide the scope on the way to parts on which a bounded form is constant."""

    @abstractmethod
    def _owner(self, name: str) -> Scope:
        """The scope that must be divided by the remainders of a variable."""

    def outermost(self, condition: Condition) -> Condition:
        """A claim about the parameters alone that implies one about the variables of this scope."""
        return condition

    def is_form(self, f: Formula) -> bool:
        return f.linear is not None and f.names <= self.integers

    def known(self, form: Formula) -> bool:
        """Whether a formula is a form that is at least 0 throughout. This never divides the scope."""
        return self.is_form(form) and (largest := self.maximum(-form)) is not None and bool(largest.value <= 0)

    def floor(self, form: Formula) -> Formula:
        assert form.linear is not None
        slopes, constant = form.linear
        for name, c in slopes.items():
            if c.q != 1:
                raise Stride(self._owner(name), name, int(c.q))
        return linear_form(slopes, constant.floor())

    def divide_at(self, form: Formula) -> None:
        """Make the sign of a form constant: at least 0, or negative."""
        self.nonnegative(form)

    def divide_at_zero(self, form: Formula) -> None:
        """Make a form 0 throughout, or nowhere."""
        self.nonzero(form)

    def divide_by_residues(self, form: Formula) -> None:
        """Make the fractional part of a form constant."""
        self.floor(form)

    def is_integer(self, f: Formula) -> bool:
        return self.is_form(f) and _may_be_integer(f) and self.floor(f) == f

    def positive(self, form: Formula) -> bool:
        return not self.nonnegative(-form)

    def nonzero(self, form: Formula) -> bool:
        if not _may_vanish(form):
            return True
        return self.positive(form) or self.positive(-form)

    def is_pole(self, x: Formula) -> bool:
        """Whether this is one of 0, -1, -2, ..."""
        return self.is_form(x) and _may_be_integer(x) and not self.positive(x) and self.is_integer(x)


class Run(Scope):
    """The variable ``name`` goes from ``low`` to ``high``, forms of an outer scope on which that range is not empty."""

    def __init__(self, outer: Scope, name: str, low: Bound, high: Bound) -> None:
        self.outer, self.name, self.low, self.high = outer, name, low, high
        self.integers = outer.integers | {name}

    @property
    def count(self) -> Bound:
        return None if self.low is None or self.high is None else self.high - self.low + 1

    @property
    def ends(self) -> tuple[Formula, Formula]:
        """The bounds as formulas."""
        return -fn.INFINITY if self.low is None else self.low, fn.INFINITY if self.high is None else self.high

    def outwards(self, f: Formula) -> Formula:
        """A summand with its terms numbered from 0, starting at the lower end if that is finite."""
        k = symbol(self.name)
        return substitute(f, {self.name: self.low + k if self.low is not None else (self.high or ZERO) - k})

    def _extreme(self, form: Formula, sign: int) -> Bound:
        """The largest value of a form along the run, or for the sign -1 the least."""
        if self.name not in form.names:
            return form
        end = self.high if slope(form, self.name).value * sign > 0 else self.low
        return None if end is None else substitute(form, {self.name: end})

    def nonnegative(self, form: Formula) -> bool:
        if self.name not in form.names:
            return self.outer.nonnegative(form)
        least, largest = self._extreme(form, -1), self._extreme(form, 1)
        if least is not None and self.outer.nonnegative(least):
            return True
        if largest is not None and not self.outer.nonnegative(largest):
            return False
        step = slope(form, self.name)
        root = symbol(self.name) - form / step
        raise Cut(self, -self.outer.floor(-root) if step.value > 0 else self.outer.floor(root) + 1)

    def maximum(self, form: Formula) -> Number | None:
        largest = self._extreme(form, 1)
        return None if largest is None else self.outer.maximum(largest)

    def fix(self, form: Formula) -> None:
        if self.name not in form.names:
            return self.outer.fix(form)
        assert self.count is not None and self.low is not None
        if self.count.names:
            return self.outer.fix(self.count)
        raise Cut(self, self.low + 1)

    def _owner(self, name: str) -> Scope:
        return self if name == self.name else self.outer._owner(name)

    def outermost(self, condition: Condition) -> Condition:
        kind, f, _ = condition
        k = symbol(self.name)
        if self.name not in condition.names:
            return self.outer.outermost(condition)
        if kind == Kind.NONZERO:
            first = self.low + k if self.low is not None else k if self.high is None else self.high - k
            numbers = Kind.NO_INTEGER_ZERO if self.low is None and self.high is None else Kind.NO_NATURAL_ZERO
            return self.outer.outermost(Condition(numbers, substitute(f, {self.name: first}), self.name))
        if kind == Kind.REGULAR and f.linear and slope(f, self.name).value.q == 1:
            least = self._extreme(f, -1)
            if least is not None:
                return self.outer.outermost(condition._replace(f=least))
        bound = [self.name, *condition.index.split() * (kind != Kind.REGULAR)]
        return self.outer.outermost(Condition(Kind.OPEN, f, " ".join(bound)))


class Along(Scope):
    """A view of an outer scope in which only one form, now called ``name``, is known to be an integer."""

    def __init__(self, outer: Scope, name: str, form: Formula) -> None:
        self._outer, self._image = outer, {name: form}
        self.integers = frozenset([name])

    def nonnegative(self, form: Formula) -> bool:
        return self._outer.nonnegative(substitute(form, self._image))

    def maximum(self, form: Formula) -> Number | None:
        return self._outer.maximum(substitute(form, self._image))

    def fix(self, form: Formula) -> None:
        self._outer.fix(substitute(form, self._image))

    def floor(self, form: Formula) -> Formula:
        self._outer.divide_by_residues(substitute(form, self._image))
        return super().floor(form)

    def outermost(self, condition: Condition) -> Condition:
        """It stops at the outer scope, whose other variables count as generic here."""
        return condition.at(self._image)

    def _owner(self, name: str) -> Scope:
        raise AssertionError("the outer scope is divided first")


class Horizon(Scope):
    """All values of one variable from ``start`` on, which grows as the questions need it."""

    def __init__(self, name: str) -> None:
        self.name, self.start = name, 0
        self.integers = frozenset([name])

    def nonnegative(self, form: Formula) -> bool:
        assert form.linear is not None
        step, constant = slope(form, self.name).value, form.linear[1]
        if not step:
            return bool(constant >= 0)
        root = -constant / step
        self.start = max(self.start, int(root.ceil()) if step > 0 else int(root.floor()) + 1)
        return bool(step > 0)

    def maximum(self, form: Formula) -> Number | None:
        if slope(form, self.name).value > 0:
            return None
        found = substitute(form, {self.name: Number(self.start)})
        assert isinstance(found, Number)
        return found

    def known(self, form: Formula) -> bool:
        return self.is_form(form) and self.nonnegative(form)

    def fix(self, form: Formula) -> None:
        raise AssertionError("only constants are bounded here")

    def _owner(self, name: str) -> Scope:
        return self


class Singular(Exception):
    """The formula has a pole throughout the scope."""
