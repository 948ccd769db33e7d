"""
The guard: a result is compared with the definition at a few small points before it is returned.

It proves nothing and mends nothing. It turns some faults of ours into an error, where they would be a wrong answer.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from ..arith import rational
from ..constants import rough
from ..errors import LimitError, PoleError, UndecidedError, _GuardError
from ..formulas import (
    ZERO,
    At,
    Formula,
    Leaf,
    Number,
    Point,
    Ranged,
    composed,
    is_infinite,
    shortened,
    substitute,
    symbol,
    value,
)
from ..regions import NO_ZERO, Cell, Condition, Kind
from ._parameters import solved_for
from ._pieces import Answer

_PLACES = (0, 2, 3)  # among the small points of a region, in the order of their size
_SEARCHED = 60  # points, before isl is asked for one
_MOST_TERMS = 50  # at one point; a longer sum would cost more than it took to find its formula


def guard(left: Formula, right: Formula, conditions: Sequence[Condition], poles_count: bool = True) -> None:
    """``UndecidedError`` if two formulas, of which the first is a definition, differ where the conditions hold."""
    if left == right or any(is_infinite(x) for f in (left, right) for x in f.walk()):
        return
    for point, is_sure in _points(left.names | right.names, conditions):
        if max(_terms(left, point), _terms(right, point)) > _MOST_TERMS:
            return
        try:
            values = [_value(f, point) for f in (left, right)]
            differ = _differ(values[0], values[1], poles_count and is_sure)
        except (UndecidedError, LimitError):
            continue
        if differ:
            place = f" at {', '.join(f'{x} = {f}' for x, f in point.items())}" * bool(point)
            a, b = ("a pole" if f is None else shortened(f) for f in values)
            raise _GuardError(
                f"the result that was found is withheld, because it gives {b}{place}, where the definition gives {a}."
                " This is a fault of sage_dres and not of the input; please report it"
            )


def _value(f: Formula, point: Point) -> Formula | None:
    try:
        return value(f, point, fully=True)
    except PoleError:
        return None


def _differ(a: Formula | None, b: Formula | None, poles_count: bool) -> bool:
    if a is None or b is None:
        return poles_count and a is not b and rough(a or b or ZERO).is_finite()
    return bool(gap) if isinstance(gap := a - b, Leaf) else not rough(gap).contains(0)


def _terms(f: Formula, point: Point) -> int:
    """About how many terms are added for the value of a formula."""
    if isinstance(f, At):
        return _terms(f.body, composed(f, point))
    if not isinstance(f, Ranged):
        return sum(_terms(part, point) for part in f.parts if part.parts)
    low, high = (_value(end, point) for end in (f.low, f.high))
    if not (isinstance(low, Number) and isinstance(high, Number)):
        return _MOST_TERMS + 1
    inside = max(_terms(f.body, point | {f.index: end}) for end in (low, high))
    return int(abs(high.value - low.value + 1).ceil()) * max(inside, 1)


def _points(names: frozenset[str], conditions: Sequence[Condition]) -> Iterator[tuple[Point, bool]]:
    """Each with whether all conditions are proved there. Those that are not proved can only concern poles."""
    integers = sorted({x for c in conditions if c.kind == Kind.INTEGER and c.f.linear for x in c.names})
    linear = [c for c in conditions if c.is_linear_in(integers)]
    others = [c for c in conditions if c not in linear]
    fixed = solved_for(others, integers)
    generic = sorted(names.union(*(c.names for c in others)).difference(integers, fixed))
    found = list(islice(_integer_points(integers, linear), _PLACES[-1] + 1))
    for i in sorted({min(place, len(found) - 1) for place in _PLACES} if found else ()):
        for turn in range(i, i + (4 if generic else 1)):
            point = found[i] | {x: _generic_value(j, turn) for j, x in enumerate(generic)}
            point |= {x: substitute(f, point) for x, f in fixed.items()}
            verdicts = [(c.kind, c.holds_at(point) if c.kind != Kind.GENERIC else None) for c in others]
            if all(holds or (holds is None and kind in (*NO_ZERO, Kind.GENERIC)) for kind, holds in verdicts):
                yield point, all(holds for _, holds in verdicts)
                break


def _generic_value(place: int, turn: int) -> Formula:
    """Fractions with no simple relation: small and large ones, of either sign."""
    x = Number(rational(3 + 2 * place, (7, 11, 13, 17, 19, 23)[place % 6] + 30 * (place // 6)))
    return (x, x - 3, x + 2, -x)[turn % 4]


@cache
def _small_points(size: int) -> list[tuple[int, ...]]:
    """Natural ones, by the sum of their coordinates."""
    points = (p for total in range(_SEARCHED) for p in _with_sum(total, size))
    return [*islice(points, _SEARCHED)] if size else [()]


def _with_sum(total: int, size: int) -> list[tuple[int, ...]]:
    return (
        [(total,)] if size == 1 else [(i, *rest) for i in range(total + 1) for rest in _with_sum(total - i, size - 1)]
    )


def _integer_points(integers: Sequence[str], linear: Sequence[Condition]) -> Iterator[Point]:
    def holds(c: Condition, point: dict[str, int]) -> bool:
        assert c.f.linear
        slopes, x = c.f.linear
        x = sum((slope * point[name] for name, slope in slopes.items()), x)
        return bool(x >= 0 if c.kind == Kind.NONNEGATIVE else x == 0 if c.kind == Kind.ZERO else x.q == 1)

    count, size = 0, len(integers)
    for point in (dict(zip(integers, p, strict=True)) for p in _small_points(size)):
        if all(holds(c, point) for c in linear):
            if count % max(size, 1) ** 2 == 0:  # in several variables the first few are all on an edge
                yield {name: Number(x) for name, x in point.items()}
            count += 1
    if not count:
        yield from (cell.sample.point for cell in Cell.all_in(integers, linear)[:1])


def guarded(found: Answer, definition: Formula) -> Answer:
    """An answer, after each of its pieces has passed the guard."""
    declared = [Condition(Kind.INTEGER, symbol(x)) for x in found.integers]
    for piece in found.pieces:
        guard(definition, piece.formula, [*declared, *piece.conditions, *found.assumed])
    return found
