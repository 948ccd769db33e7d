"""The two sides of an identity at a point, and the search for a point at which they differ."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count, islice, product

from ..constants import rough
from ..formulas import (
    ONE,
    At,
    Call,
    Formula,
    Leaf,
    Number,
    Point,
    Sum,
    has_series,
    substitute,
    value,
)
from ..regions import NO_INTEGERS, Condition, Kind, Singular
from ..regular import Derivation
from ..series import series_ball
from ..sums import ENGINE, Engine, bound_names, solved_for

_BITS = 256  # in which the sides must differ
_MOST_POINTS = 400  # if the sums have a fixed length
_POINTS_EACH = 24  # for each variable, if they grow
_MOST_TERMS = 2000  # of a sum whose length is not linear, such as 2^n
_MOST_CANDIDATES = 5000  # of which the assumptions may exclude most


class Unproved(Exception):
    """At or near a point, which may have only some of the variables, the sides differ by what is not seen to be 0."""

    def __init__(self, point: Point, gap: Formula) -> None:
        self.point, self.gap = point, gap


def value_at(f: Formula, point: Point, engine: Engine = ENGINE) -> Derivation:
    """By definition. Only series go to the engine."""
    if not has_series(f):
        return Derivation(value(f, point, fully=True))
    found = engine.evaluated(f, point, NO_INTEGERS)
    return found._replace(value=value(found.value, {}, fully=True))


def _tuples(size: int, values: Iterator[Formula]) -> Iterator[tuple[Formula, ...]]:
    """Those of the first values come first."""
    seen: list[Formula] = []
    for x in values:
        for place in range(size):  # at which x occurs first
            yield from product(*[seen] * place, [x], *[[*seen, x] for _ in range(size - place - 1)])
        seen.append(x)


def _points(variables: Iterable[str], conditions: Sequence[Condition], known: Point, most: int) -> Iterator[Point]:
    """Small natural numbers come first, then large ones, and then other fractions."""
    fixed = solved_for([c.at(known) for c in conditions if c.kind == Kind.ZERO])
    names = sorted(set(variables).union(*(c.names for c in conditions)).difference(known, fixed))

    def allowed(rows: Iterable[tuple[Formula, ...]], number: int) -> Iterator[Point]:
        free = (dict(zip(names, row, strict=True)) for row in islice(rows, _MOST_CANDIDATES))
        points = (known | point | {x: substitute(f, point) for x, f in fixed.items()} for point in free)
        return islice((point for point in points if all(c.holds_at(point) for c in conditions)), number)

    if not (size := len(names)):
        return allowed([()], 1)
    others = (x for m in count(1) for x in (ONE / (m + 1), Number(-m), -ONE / (m + 1), Number(m), ONE / 3 + m))
    return chain(
        allowed(_tuples(size, map(Number, count())), most * size),
        allowed([(Number(3 * i),) * size for i in range(2, _POINTS_EACH if size > 1 else 0)], most),
        allowed(_tuples(size, others), _POINTS_EACH * size),
    )


def is_satisfiable(conditions: Sequence[Condition]) -> bool:
    """Whether a point is found at which they all hold."""
    return next(_points((), conditions, {}, _POINTS_EACH), None) is not None


def differ(left: Formula, right: Formula, point: Point) -> bool:
    """Whether both sides have a value at a point, and these are proved not to be equal."""
    try:
        a, b = (value_at(f, point).value for f in (left, right))
        if isinstance(a, Leaf) and isinstance(b, Leaf):
            return a != b
        # Most points are no counterexample, and an exact proof of that would be wasted.
        return not (rough(a, series_ball, _BITS) - rough(b, series_ball, _BITS)).contains(0)
    except (ValueError, ArithmeticError, Singular):
        return False


def counterexample(left: Formula, right: Formula, conditions: Sequence[Condition], known: Point) -> Point | None:
    """It has the values that are ``known``."""
    both = At(left, {}) * At(right, {})
    names = both.names.difference(known)
    is_cheap = len(names) < 2 and bound_names(both).isdisjoint(names) and not has_series(both)
    is_cheap &= not any(isinstance(x, Call) and x.function.is_formal for x in both.walk())
    points = _points(names, conditions, known, _MOST_POINTS if is_cheap else _POINTS_EACH)
    counts = [x.high - x.low for x in both.walk() if isinstance(x, Sum) and not has_series(x)]
    short = [Condition(Kind.NONNEGATIVE, _MOST_TERMS - x) for x in counts if not x.linear and x.names <= both.names]
    return next((x for x in points if all(c.holds_at(x) for c in short) and differ(left, right, x)), None)
