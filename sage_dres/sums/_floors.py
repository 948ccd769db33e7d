"""
Floors of linear forms in the parameters, without residue classes.

Once the ranges are cut into blocks, no floor has an index in it. Each floor(x/d) then becomes a new integer Q with
0 <= x - d Q < d, so that all is linear. In the answer it is put back, and projected out of the conditions.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ..formulas import (
    At,
    Formula,
    Leaf,
    Point,
    Ranged,
    RootSum,
    denominator,
    form_denominator,
    fresh_name,
    is_integral,
    rebuilt,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..presentation import Piece
from ..regions import Condition, Kind, projected
from ._blocks import (
    FEW_FLOORS,
    MOST_FLOORS,
    NeedsClasses,
    all_names,
    as_rising_floor,
    divisor_of,
    in_blocks,
    is_floor,
    is_rounded,
)
from ._questions import Question, bound_names

_FEW_CLASSES = 6  # so many are no slower than a new variable, if the floor is only in a bound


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
            linear = [c for c in piece.conditions if c.is_linear_in([*integers, *floors])]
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
        blocked = in_blocks(f, integers)
        named = _named(blocked, {x: symbol(x) for x in integers}, forms, all_names(blocked))
    except (NeedsClasses, ZeroDivisionError):
        return None
    if named == f:
        return None
    lost = integers - bound_names(named)  # these are no longer natural by default
    known = [*(c for c in conditions if c.names & lost), *(Condition(Kind.INTEGER, symbol(x)) for x in forms)]
    defined = forms if len(forms) <= FEW_FLOORS else _needed(forms, bound_names(named))
    if len(defined) > FEW_FLOORS:
        return None
    return NamedFloors(question._replace(formula=named).assuming([*known, *_definitions(defined)]), forms)


def _needed(forms: Point, names: frozenset[str]) -> Point:
    """The forms of some variables, and those of the variables in them."""
    for name, x in reversed(forms.items()):
        names |= x.names if name in names else frozenset()
    return {name: x for name, x in forms.items() if name in names}


def _definitions(forms: Point) -> list[Condition]:
    remainders = (((x - symbol(name)) * form_denominator(x), form_denominator(x)) for name, x in forms.items())
    return [Condition(Kind.NONNEGATIVE, side) for r, d in remainders for side in (r, d - 1 - r)]


def _is_worth(f: Formula) -> bool:
    if isinstance(f, Ranged):
        return any(map(is_rounded, f.body.walk())) or max(divisor_of(f.low), divisor_of(f.high)) > _FEW_CLASSES
    return is_floor(f) and divisor_of(f.parts[0]) > _FEW_CLASSES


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
    if not is_rounded(f := rebuilt(f, parts)):
        return f
    has_pole = any(substitute(denominator(y), point).names for y in f.walk() if isinstance(y, Leaf))  # as 0/n has
    if has_pole or not f.names <= {*point, *forms} or not (x := substitute(f.parts[0], point)).linear:
        if is_floor(f):
            raise NeedsClasses
        return f
    if not x.names:
        return rebuilt(f, [x])
    sign, x = as_rising_floor(rebuilt(f, [x]), min(x.names))
    name = next((name for name, y in forms.items() if y == x), None) or fresh_name("z", {*taken, *forms})
    forms[name] = x
    if len(forms) > MOST_FLOORS:
        raise NeedsClasses
    return symbol(name) * sign
