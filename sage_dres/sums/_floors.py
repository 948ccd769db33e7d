"""
Floors of linear forms, without residue classes.

A range is cut into blocks on which floor((k + b)/d) is a constant q: a first block, a double sum over the full ones,
and a last block. The floors that are left have only parameters in them. Each becomes a new integer Q with
0 <= x - d Q < d, so that all is linear, and is put back in the answer.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from math import lcm
from typing import NamedTuple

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
    Point,
    Pow,
    Product,
    Ranged,
    RootSum,
    Sum,
    add,
    denominator,
    factors_of,
    form_denominator,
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
from ..models import expanded
from ..presentation import Piece
from ..regions import LINEAR, Condition, Kind, projected, slope
from ._questions import Question, bound_names
from .engine import SHORT_IN_NUMBERS

_FEW_CLASSES = 6  # so many are no slower than a new variable, if the floor is only in a bound
_LONGEST_WITH_POLES = 36  # of a block: its sum may have a term for each place
_FEW_FLOORS = 4  # of more, only those in bounds are tied to their forms, since each tie slows isl down
_MOST_FLOORS = SHORT_IN_NUMBERS


class _NeedsClasses(Exception):
    """A floor cannot be done by blocks."""


class NamedFloors(NamedTuple):
    """A ``question`` without floors, and the forms whose floors its new variables are."""

    question: Question
    forms: Point

    def restored(self, pieces: Sequence[Piece], integers: Sequence[str]) -> list[Piece] | None:
        """The pieces of its answer in the other ``integers``; ``None`` if they depend on the remainders."""
        floors: Point = {}
        for name, x in self.forms.items():
            floors[name] = substitute(x if is_integral(x) else fn.floor(x), floors)
        regions, found = defaultdict(list), list[Piece]()
        for piece in pieces:
            linear = [
                c for c in piece.conditions if c.kind in LINEAR and c.f.linear and c.names <= {*integers, *floors}
            ]
            provisos = tuple(c for c in piece.conditions if c not in linear)
            regions[piece._replace(conditions=provisos).at(floors)].append(linear)
        for piece, parts in regions.items():
            forms = _needed(self.forms, frozenset().union(*(c.names for part in parts for c in part)))
            if (shadows := projected([[*part, *_definitions(forms)] for part in parts], integers, forms)) is None:
                return None
            found += [piece._replace(conditions=(*shadow, *piece.conditions)) for shadow in shadows]
        return found


def with_named_floors(question: Question) -> NamedFloors | None:
    """``None`` if there is no floor that is worth it, or if one needs residue classes all the same."""
    if not any(map(_is_worth, (f := question.formula).walk())):
        return None
    conditions = question.conditions()
    integers = frozenset(x for x in f.names if Condition(Kind.INTEGER, symbol(x)) in conditions)
    forms: Point = {}
    try:
        blocked = _in_blocks(f, integers)
        named = _named(blocked, {x: symbol(x) for x in integers}, forms, _all_names(blocked))
    except (_NeedsClasses, ZeroDivisionError):
        return None
    if named == f:
        return None
    lost = integers - bound_names(named)  # these are no longer natural by default
    known = [*(c for c in conditions if c.names & lost), *(Condition(Kind.INTEGER, symbol(x)) for x in forms)]
    defined = forms if len(forms) <= _FEW_FLOORS else _needed(forms, bound_names(named))
    return NamedFloors(question._replace(formula=named).assuming([*known, *_definitions(defined)]), forms)


def _needed(forms: Point, names: frozenset[str]) -> Point:
    """The forms of some variables, and those of the variables in them."""
    for name, x in reversed(forms.items()):
        names |= x.names if name in names else frozenset()
    return {name: x for name, x in forms.items() if name in names}


def _definitions(forms: Point) -> list[Condition]:
    remainders = (((x - symbol(name)) * form_denominator(x), form_denominator(x)) for name, x in forms.items())
    return [Condition(Kind.NONNEGATIVE, side) for r, d in remainders for side in (r, d - 1 - r)]


def _divisor(x: Formula) -> int:
    """That of the slopes of a linear form."""
    return lcm(*(int(c.q) for c in x.linear[0].values())) if x.linear else 1


def _is_rounded(f: Formula) -> bool:
    """Whether this is a floor or a ceiling of a rational function."""
    return is_call(f, fn.floor, fn.ceil) and isinstance(f.parts[0], Fraction)


def _is_floor(f: Formula) -> bool:
    """Whether it is one of a linear form with a fractional slope."""
    return _is_rounded(f) and _divisor(f.parts[0]) > 1


def _is_worth(f: Formula) -> bool:
    if isinstance(f, Ranged):
        return any(map(_is_rounded, f.body.walk())) or max(_divisor(f.low), _divisor(f.high)) > _FEW_CLASSES
    return _is_floor(f) and _divisor(f.parts[0]) > _FEW_CLASSES


def _all_names(f: Formula) -> frozenset[str]:
    return frozenset().union(*(x.names | ({x.index} if isinstance(x, Ranged) else set()) for x in f.walk()))


def _in_blocks(f: Formula, integers: frozenset[str]) -> Formula:
    """An equal formula in which no floor has the index of a range in it."""
    if isinstance(f, At):
        integral = {name for name, x in f.point.items() if is_integral(x) and x.names <= integers}
        return At(_in_blocks(f.body, integers.difference(f.point) | integral), f.point)
    if not isinstance(f, Ranged):
        return f if isinstance(f, RootSum) else rebuilt(f, [_in_blocks(part, integers) for part in f.parts])
    k, body = f.index, _in_blocks(f.body, integers | {f.index})
    low = f.low if is_integral(f.low) or not f.low.linear else fn.ceil(f.low)
    high = f.high if is_integral(f.high) or not f.high.linear else fn.floor(f.high)
    join, count = add if isinstance(f, Sum) else multiply, (high - low + 1).as_integer() or 0
    if 0 < count <= SHORT_IN_NUMBERS and _is_better_written_out(body, k, count):
        return join(*(At(body, {k: low + j}) for j in range(count)))
    if not _floors_in(body, k):
        return type(f)(body, k, low, high)
    moving = (low.names | high.names) & body.names
    is_definite = any(isinstance(x, Call) and not _is_floor(x) and x.names & moving for x in body.walk())
    if is_definite or is_infinite(low) or is_infinite(high):  # a recurrence in the length needs the classes
        raise _NeedsClasses
    body = replaced(body, lambda x: _with_unit_slopes(x, k, integers) if _is_floor(x) and k in x.names else None)
    return join(*(_over_blocks(type(f)(part, k, low, high)) for part in _by_floors(type(f)(body, k, low, high))))


def _is_better_written_out(body: Formula, k: str, count: int) -> bool:
    """Each term then has its own floors. Under an absolute value, say, many of them would give too many cases."""
    floors, q = {x for x in body.walk() if _is_rounded(x) and k in x.names}, fresh_name("q", _all_names(body))
    if count <= _FEW_FLOORS or not all(_is_floor(x) and x.names != {k} for x in floors):
        return bool(floors)
    return bool(floors) and not any(_has_poles(x, q) for x in _with_symbol(body, floors, q).walk())


def _with_symbol(f: Formula, floors: Collection[Formula], q: str) -> Formula:
    return replaced(f, lambda x: symbol(q) if x in floors else None)


def _floors_in(f: Formula, k: str) -> frozenset[Formula]:
    """The floors in which k is free."""
    if k not in f.names:
        return frozenset()
    return frozenset([f]) if _is_floor(f) else frozenset().union(*(_floors_in(part, k) for part in f.parts))


def _with_unit_slopes(f: Formula, k: str, integers: frozenset[str]) -> Formula:
    """A floor or a ceiling in floors of (k + b)/d, by Hermite's floor(a x) = sum of floor(x + i/a) for 0 <= i < a."""
    (x,), step = f.parts, slope(f.parts[0], k).value
    rest = rebuilt(f, [x - (whole := symbol(k) * round(step))])
    if step.q == 1:
        return whole + rest
    if not x.names <= integers | {k} or step.q != _divisor(x):
        raise _NeedsClasses
    sign, x = _rising(rest, k)
    a = int(slope(x, k).value.p)
    if a > 1 and (x.names != {k} or a > _MOST_FLOORS):
        raise _NeedsClasses
    return add(whole, *(fn.floor(_with_fitting_constant((x + i) / a)) * sign for i in range(a)))


def _rising(f: Formula, name: str) -> tuple[int, Formula]:
    """A floor or a ceiling at integers, as a sign times the floor of a form that grows with one variable."""
    sign = 1 if is_call(f, fn.floor) else -1
    x = _with_fitting_constant(f.parts[0] * sign)
    return (sign, x) if slope(x, name).value > 0 else (-sign, 1 - ONE / _divisor(x) - x)


def _with_fitting_constant(x: Formula) -> Formula:
    """A form with the same floor at integers, whose constant needs no larger denominator than its slopes."""
    assert x.linear is not None
    return linear_form(x.linear[0]) + Number(int((x.linear[1] * _divisor(x)).floor())) / _divisor(x)


def _by_floors(f: Ranged) -> list[Formula]:
    """The summand as terms, or the factor as factors, of which each has one floor at most."""
    if len(_floors_in(f.body, f.index)) < 2:
        return [f.body]
    groups = defaultdict(list)
    for part in terms_of(expanded(f.body)) if isinstance(f, Sum) else (factors_of(f.body)[0], *factors_of(f.body)[1]):
        groups[_floors_in(part, f.index)].append(part)
    if max(map(len, groups)) > 1:
        raise _NeedsClasses
    return [add(*parts) if isinstance(f, Sum) else multiply(*parts) for parts in groups.values()]


def _over_blocks(f: Ranged) -> Formula:
    """For a body whose only floor is that of (k + b)/d."""
    if not (floors := _floors_in(f.body, f.index)):
        return f
    ((x,),) = (floor.parts for floor in floors)
    if x.names & _bound_in(f.body):
        raise _NeedsClasses
    q = fresh_name("q", _all_names(f))
    body = _with_symbol(f.body, floors, q)
    if _divisor(x) > _LONGEST_WITH_POLES and isinstance(f, Sum) and any(_has_poles(y, f.index) for y in body.walk()):
        raise _NeedsClasses
    blocks = _Blocks(type(f), body, f.index, q, x)
    if isinstance(f, Product):
        return multiply(*blocks.parts(f.low - 1, f.high)) / multiply(*blocks.parts(f.high, f.low - 1))
    return blocks.difference(f.low, f.high) if _is_entire(body, {f.index, q}) else add(*blocks.parts(f.low - 1, f.high))


class _Blocks(NamedTuple):
    """Sums or products of a ``body`` in ``k`` and ``q``, where q is the floor of the form ``x``."""

    kind: type[Ranged]
    body: Formula
    k: str
    q: str
    x: Formula

    def _block_of(self, place: Formula) -> Formula:
        return fn.floor(substitute(self.x, {self.k: place}))

    def _start(self, block: Formula) -> Formula:
        return block * _divisor(self.x) - substitute(self.x, {self.k: ZERO}) * _divisor(self.x)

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

    def difference(self, low: Formula, high: Formula) -> Formula:
        """The sum as full blocks less their ends: with terms outside the range, but without cases."""
        first, last = self._block_of(low), self._block_of(high)
        head = self._within(first, self._start(first), low) - self._within(first, low, low)
        tail = self._within(last, high, self._start(last + 1) - 1) - self._within(last, high, high)
        once = fresh_name("j", _all_names(total := self._full(first, last) - head - tail))
        return Sum(total, once, ZERO, fn.minimum(ZERO, high - low))


def _has_poles(f: Formula, index: str) -> bool:
    """Whether the outermost operation of a formula may have a pole, or cases, at some value of an index."""
    if isinstance(f, Fraction):
        return index in denominator(f).names
    if isinstance(f, Pow) and index in f.base.names:
        return (f.exponent.as_integer() or 0) <= 0
    return index in f.names and not isinstance(f, (Add, Mul, Pow))


def _is_entire(f: Formula, indices: set[str]) -> bool:
    """Whether this is a polynomial in the indices and in powers of constants other than 0."""
    powers = (x for x in f.walk() if isinstance(x, Pow) and x.exponent.names & indices)
    is_geometric = all(x.base and not x.base.names and x.exponent.linear for x in powers)
    return is_geometric and not any(_has_poles(x, index) for x in f.walk() for index in indices)


def _bound_in(f: Formula) -> set[str]:
    """The names that some part of a formula gives a meaning of its own."""
    binders = (x for x in f.walk() if isinstance(x, (At, Ranged, RootSum)))
    return {name for x in binders for name in (x.point if isinstance(x, At) else [x.index])}


def _named(f: Formula, point: Point, forms: Point, taken: frozenset[str]) -> Formula:
    """With variables for its floors, which are added to ``forms``. The ``point`` has the integers that are in sight."""
    if isinstance(f, At):
        images = {name: _named(x, point, forms, taken) for name, x in f.point.items()}
        inner = {name: x for name, x in point.items() if name not in images}
        inner |= {name: substitute(x, point) for name, x in images.items() if x.names <= {*point, *forms}}
        return At(_named(f.body, inner, forms, taken), images)
    if isinstance(f, (Ranged, RootSum)):
        inner = {name: x for name, x in point.items() if name != f.index}
        return rebuilt(f, [_named(f.body, inner, forms, taken), *(_named(x, point, forms, taken) for x in f.parts[1:])])
    parts = [_named(part, point, forms, taken) for part in f.parts]
    if not _is_rounded(f := rebuilt(f, parts)):
        return f
    if not f.names <= {*point, *forms} or not (x := substitute(f.parts[0], point)).linear:
        if _is_floor(f):
            raise _NeedsClasses
        return f
    if not x.names:
        return rebuilt(f, [x])
    sign, x = _rising(rebuilt(f, [x]), min(x.names))
    name = next((name for name, y in forms.items() if y == x), None) or fresh_name("z", {*taken, *forms})
    forms[name] = x
    if len(forms) > _MOST_FLOORS:
        raise _NeedsClasses
    return symbol(name) * sign
