"""The projection of sets of integer points along some of their variables."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from ._conditions import Condition, Kind
from ._sets import _SET, IntegerSet, conditions_of, integer_set, largest_value, united


def projected(
    regions: Sequence[Sequence[Condition]], names: Sequence[str], hidden: Sequence[str]
) -> list[tuple[Condition, ...]] | None:
    """The shadow of some regions on the first variables, as regions; ``None`` if it needs the hidden ones."""
    shadows = (integer_set(region, [*names, *hidden]).project_out(_SET, len(names), len(hidden)) for region in regions)
    if not (parts := [x for x in shadows if not x.is_empty()]) or not names:
        return [()] * bool(parts)
    for candidates in ([reduce(or_, parts)], parts):
        hulls = [_hull(x, names) for x in candidates]
        if all(integer_set(hull, names).is_subset(x) for hull, x in zip(hulls, candidates, strict=True)):
            return united(hulls, names)
    return None


def _hull(points: IntegerSet, names: Sequence[str]) -> list[Condition]:
    """Inequalities that hold at some points, each with equality at one of them."""
    sides = (c.f for part in points.remove_divs().get_basic_sets() for c in conditions_of(part, names) or ())
    directions = dict.fromkeys((f - f.linear[1]) * sign for f in sides if f.linear for sign in (1, -1))
    bounds = ((largest_value(points, f, names), f) for f in directions)
    return [Condition(Kind.NONNEGATIVE, largest - f) for largest, f in bounds if largest is not None]
