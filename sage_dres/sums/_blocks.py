"""
A range, cut into the blocks on which floor((k + b)/d) is a constant q.

A sum becomes a first block, a double sum over the full ones, and a last block; so does a product. The floors that are
left are those of the bounds. Other slopes than 1/d are reduced to that by Hermite's identity.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from math import lcm
from typing import NamedTuple

from ..constants import expanded
from ..formulas import (
    ONE,
    ZERO,
    Add,
    At,
    Call,
    Formula,
    Fraction,
    Mul,
    Number,
    Pow,
    Product,
    Ranged,
    RootSum,
    Sum,
    add,
    denominator,
    factors_of,
    fresh_name,
    is_call,
    is_infinite,
    is_integral,
    linear_form,
    multiply,
    rebuilt,
    replaced,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import collected, decompose
from ..regions import slope
from .engine import SHORT_IN_NUMBERS

FEW_FLOORS = 4  # that may have cases, or be tied to their forms; with more, isl can take minutes
MOST_FLOORS = SHORT_IN_NUMBERS
_LONGEST_WITH_POLES = 36  # of a block: its sum may have a term for each place


class NeedsClasses(Exception):
    """A floor cannot be done by blocks."""


def divisor_of(x: Formula) -> int:
    """That of the slopes of a linear form."""
    return lcm(*(int(c.q) for c in x.linear[0].values())) if x.linear else 1


def is_rounded(f: Formula) -> bool:
    """Whether this is a floor or a ceiling of a rational function."""
    return is_call(f, fn.floor, fn.ceil) and isinstance(f.parts[0], Fraction)


def is_floor(f: Formula) -> bool:
    """Whether it is one of a linear form with a fractional slope."""
    return is_rounded(f) and divisor_of(f.parts[0]) > 1


def all_names(f: Formula) -> frozenset[str]:
    return frozenset().union(*(x.names | ({x.index} if isinstance(x, Ranged) else set()) for x in f.walk()))


def in_blocks(f: Formula, integers: frozenset[str]) -> Formula:
    """An equal formula in which no floor has the index of a range in it."""
    if isinstance(f, At):
        integral = {name for name, x in f.point.items() if is_integral(x) and x.names <= integers}
        return At(in_blocks(f.body, integers.difference(f.point) | integral), f.point)
    if not isinstance(f, Ranged):
        return f if isinstance(f, RootSum) else rebuilt(f, [in_blocks(part, integers) for part in f.parts])
    k, body = f.index, in_blocks(f.body, integers | {f.index})
    low = f.low if is_integral(f.low) or not f.low.linear else fn.ceil(f.low)
    high = f.high if is_integral(f.high) or not f.high.linear else fn.floor(f.high)
    join, count = add if isinstance(f, Sum) else multiply, (high - low + 1).as_integer() or 0
    if 0 < count <= SHORT_IN_NUMBERS and _is_better_written_out(body, k, count):
        return join(*(At(body, {k: low + j}) for j in range(count)))
    if not _floors_in(body, k):
        return type(f)(body, k, low, high)
    moving = (low.names | high.names) & body.names
    is_definite = any(isinstance(x, Call) and not is_floor(x) and x.names & moving for x in body.walk())
    if is_definite or is_infinite(low) or is_infinite(high):  # a recurrence in the length needs the classes
        raise NeedsClasses
    body = replaced(body, lambda x: _with_unit_slopes(x, k, integers) if is_floor(x) and k in x.names else None)
    return join(*(_over_blocks(type(f)(part, k, low, high)) for part in _by_floors(type(f)(body, k, low, high))))


def _is_better_written_out(body: Formula, k: str, count: int) -> bool:
    """Each term then has its own floors. Under an absolute value, say, many of them would give too many cases."""
    floors, q = {x for x in body.walk() if is_rounded(x) and k in x.names}, fresh_name("q", all_names(body))
    if count <= FEW_FLOORS or not all(is_floor(x) and x.names != {k} for x in floors):
        return bool(floors)
    return bool(floors) and not any(_has_poles(x, q) for x in _with_symbol(body, floors, q).walk())


def _with_symbol(f: Formula, floors: Collection[Formula], q: str) -> Formula:
    return replaced(f, lambda x: symbol(q) if x in floors else None)


def _floors_in(f: Formula, k: str) -> frozenset[Formula]:
    """The floors in which k is free."""
    if k not in f.names:
        return frozenset()
    return frozenset([f]) if is_floor(f) else frozenset().union(*(_floors_in(part, k) for part in f.parts))


def _with_unit_slopes(f: Formula, k: str, integers: frozenset[str]) -> Formula:
    """A floor or a ceiling in floors of (k + b)/d, by Hermite's floor(a x) = sum of floor(x + i/a) for 0 <= i < a."""
    (x,), step = f.parts, slope(f.parts[0], k).value
    rest = rebuilt(f, [x - (whole := symbol(k) * round(step))])
    if step.q == 1:
        return whole + rest
    if not x.names <= integers | {k} or step.q != divisor_of(x):
        raise NeedsClasses
    sign, x = as_rising_floor(rest, k)
    a = int(slope(x, k).value.p)
    if a > 1 and (x.names != {k} or a > MOST_FLOORS):
        raise NeedsClasses
    return add(whole, *(fn.floor(_with_fitting_constant((x + i) / a)) * sign for i in range(a)))


def as_rising_floor(f: Formula, name: str) -> tuple[int, Formula]:
    """A floor or a ceiling at integers, as a sign times the floor of a form that grows with one variable."""
    sign = 1 if is_call(f, fn.floor) else -1
    x = _with_fitting_constant(f.parts[0] * sign)
    return (sign, x) if slope(x, name).value > 0 else (-sign, 1 - ONE / divisor_of(x) - x)


def _with_fitting_constant(x: Formula) -> Formula:
    """A form with the same floor at integers, whose constant needs no larger denominator than its slopes."""
    assert x.linear is not None
    return linear_form(x.linear[0]) + Number(int((x.linear[1] * divisor_of(x)).floor())) / divisor_of(x)


def _by_floors(f: Ranged) -> list[Formula]:
    """The summand as terms, or the factor as factors, of which each has one floor at most."""
    if len(_floors_in(f.body, f.index)) < 2:
        return [f.body]
    groups = defaultdict(list)
    for part in terms_of(expanded(f.body)) if isinstance(f, Sum) else (factors_of(f.body)[0], *factors_of(f.body)[1]):
        groups[_floors_in(part, f.index)].append(part)
    if max(map(len, groups)) > 1:
        raise NeedsClasses
    return [add(*parts) if isinstance(f, Sum) else multiply(*parts) for parts in groups.values()]


def _over_blocks(f: Ranged) -> Formula:
    """For a body whose only floor is that of (k + b)/d."""
    if not (floors := _floors_in(f.body, f.index)):
        return f
    ((x,),) = (floor.parts for floor in floors)
    if x.names & _bound_in(f.body):
        raise NeedsClasses
    q = fresh_name("q", all_names(f))
    body = _with_symbol(f.body, floors, q)
    if divisor_of(x) > _LONGEST_WITH_POLES and isinstance(f, Sum) and any(_has_poles(y, f.index) for y in body.walk()):
        raise NeedsClasses
    blocks = _Blocks(type(f), body, f.index, q, x)
    if isinstance(f, Product):
        return multiply(*blocks.parts(f.low - 1, f.high)) / multiply(*blocks.parts(f.high, f.low - 1))
    return blocks.telescoped(f.low, f.high) or add(*blocks.parts(f.low - 1, f.high))


class _Blocks(NamedTuple):
    """Sums or products of a ``body`` in ``k`` and ``q``, where q is the floor of the form ``x``."""

    kind: type[Ranged]
    body: Formula
    k: str
    q: str
    x: Formula

    def _block_of(self, place: Formula) -> Formula:
        for x in terms_of(place):
            if isinstance(x, Call) and is_call(x, fn.minimum, fn.maximum):  # the blocks are in order
                return x.function(*(self._block_of(place - x + part) for part in x.parts))
        return fn.floor(substitute(self.x, {self.k: place}))

    def _start(self, block: Formula) -> Formula:
        return block * divisor_of(self.x) - substitute(self.x, {self.k: ZERO}) * divisor_of(self.x)

    def _over(self, f: Formula, index: str, low: Formula, high: Formula) -> Formula:
        """It is empty if it is reversed."""
        return self.kind(f, index, low, high if self.kind is Sum else fn.maximum(high, low - 1))

    def _within(self, block: Formula, low: Formula, high: Formula) -> Formula:
        return self._over(At(self.body, {self.q: block}), self.k, low, high)

    def _full(self, first: Formula, last: Formula) -> Formula:
        q = symbol(self.q)
        return self._over(self.kind(self.body, self.k, self._start(q), self._start(q + 1) - 1), self.q, first, last)

    def parts(self, before: Formula, high: Formula) -> list[Formula]:
        """The first block, the full ones and the last block of before < k <= high. Each may be empty."""
        first, last = self._block_of(before), self._block_of(high)
        return [
            self._within(first, before + 1, fn.minimum(high, self._start(first + 1) - 1)),
            self._full(first + 1, last - 1),
            self._within(last, fn.maximum(self._start(last), self._start(first + 1)), high),
        ]

    def telescoped(self, low: Formula, high: Formula) -> Formula | None:
        """The sum by antidifferences that have no pole. Then the blocks have no cases, and no floor is in a bound."""
        k, q, integers = self.k, symbol(self.q), self.x.names | {self.q}
        if (inner := _antidifference(self.body, k, integers)) is None:
            return None
        first, after = (substitute(inner, {k: self._start(block)}) for block in (q, q + 1))
        if (outer := _antidifference(after - first, self.q, integers)) is None:
            return None
        g = collected(outer - first, integers) + inner
        ends = [At(g, {k: end + 1, self.q: self._block_of(end)}) for end in (low - 1, high)]
        once = fresh_name("j", all_names(total := ends[1] - ends[0]))
        return Sum(total, once, ZERO, fn.minimum(ZERO, high - low + 1))  # it is 0 if the range is reversed


def _antidifference(f: Formula, k: str, integers: frozenset[str]) -> Formula | None:
    parts = decompose(f, k, integers) if _is_entire(f) else None
    return parts[0] if parts and not parts[1] and _is_entire(parts[0]) else None


def _has_poles(f: Formula, index: str) -> bool:
    """Whether the outermost operation of a formula may have a pole, or cases, at some value of an index."""
    if isinstance(f, Fraction):
        return index in denominator(f).names
    if isinstance(f, Pow) and index in f.base.names:
        return (f.exponent.as_integer() or 0) <= 0
    return index in f.names and not isinstance(f, (Add, Mul, Pow)) and not is_call(f, fn.sin, fn.cos)


def _is_entire(f: Formula) -> bool:
    """Whether this is a polynomial in its variables and in powers of constants other than 0."""
    powers = (x for x in f.walk() if isinstance(x, Pow) and x.exponent.names)
    is_geometric = all(x.base and not x.base.names and x.exponent.linear for x in powers)
    return is_geometric and not any(_has_poles(x, name) for x in f.walk() for name in x.names)


def _bound_in(f: Formula) -> set[str]:
    """The names that some part of a formula gives a meaning of its own."""
    binders = (x for x in f.walk() if isinstance(x, (At, Ranged, RootSum)))
    return {name for x in binders for name in (x.point if isinstance(x, At) else [x.index])}
