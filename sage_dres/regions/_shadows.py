"""The projection of sets of integer points along some of their variables."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

from ..formulas import Formula, Point, substitute, symbol
from ._conditions import Condition, Kind
from ._scopes import primitive
from ._sets import _SET, IntegerSet, integer_set, largest_value, united


def projected(
    regions: Sequence[Sequence[Condition]], names: Sequence[str], hidden: Point
) -> list[tuple[Condition, ...]] | None:
    """
    The shadow of some regions on the variables ``names``, as regions; ``None`` if it needs the others.

    Each ``hidden`` variable stays near a form in those before it. That suggests the sides, which are then checked.
    """
    shadows = (integer_set(region, [*names, *hidden]).project_out(_SET, len(names), len(hidden)) for region in regions)
    if not (parts := [x for x in shadows if not x.is_empty()]) or not names:
        return [()] * bool(parts)
    sides = [c.f for region in regions for c in region]
    for name, form in reversed(hidden.items()):
        sides = [substitute(f, {name: form}) for f in sides]
    directions = dict.fromkeys(
        primitive(f) * sign for f in (*map(symbol, names), *sides) if f.names for sign in (1, -1)
    )
    shared = [
        c for c in regions[0] if c.kind == Kind.INTEGER and c.names <= set(names) and all(c in x for x in regions)
    ]
    for candidates in ([reduce(or_, parts)], parts):
        hulls = [[*_hull(x, directions, names), *shared] for x in candidates]
        if all(integer_set(hull, names).is_subset(x) for hull, x in zip(hulls, candidates, strict=True)):
            return united(hulls, names, shared)
    return None


def _hull(points: IntegerSet, directions: Iterable[Formula], names: Sequence[str]) -> list[Condition]:
    """The best bound of some points in each direction that has one."""
    bounds = ((largest_value(points, f, names), f) for f in directions)
    return [Condition(Kind.NONNEGATIVE, largest - f) for largest, f in bounds if largest is not None]
