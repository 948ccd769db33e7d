"""The base series whose terms are rational multiples of a given term. The parameters here are rational functions."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, islice, permutations, product
from typing import NamedTuple

from ...asymptotics.summands import SeriesTerm
from ...constants import is_zero, looks_negative, root, tidy
from ...errors import PoleError
from ...formulas import (
    ONE,
    Formula,
    Leaf,
    Number,
    Point,
    add,
    factorization,
    multiply,
    powers_in,
    rational_part,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ._table import PARAMETERS, Entry, K, X, Z, entries

FARTHEST = 100  # a formula that moves a parameter by more has too many terms to be read
_SHIFTS = (0, 1, -1, 2)
_MOST_NEIGHBOURS = 6  # of one match; the contiguous series span a space of dimension 3 at most


class Known(NamedTuple):
    """The sum of ``multiplier`` times the rising factorials and the power of the given term."""

    multiplier: Formula
    value: Formula


@lru_cache(maxsize=4096)
def residue(a: Formula) -> Formula:
    """The representative of a modulo the integers. For a number it is in (0, 1]."""
    return a + 1 - int(rational_part(a).ceil())


def poles(f: Leaf, k: str) -> dict[Formula, int]:
    """The a of the factors k + a in the denominator, with their multiplicities."""
    linear = ((powers_in(p, k), -e) for p, e in factorization(f)[1] if e < 0 and k in p.names)
    return {(powers[0] if 0 in powers else 0 * ONE) / powers[1]: e for powers, e in linear if max(powers) == 1}


def _paired(above: Sequence[Formula], below: Sequence[Formula]) -> list[tuple[Formula, int]]:
    """Each b below, and the integer that leads from it to its partner above."""
    partners = defaultdict(list)
    for a in reversed(above):
        partners[residue(a)].append(a)
    return [(b, (partners[residue(b)].pop() - b).as_integer() or 0) for b in below]


def quotient(above: Sequence[Formula], below: Sequence[Formula], k: str) -> Formula:
    """The rational function (above)_k/(below)_k, where the two rows have the same residues."""
    return multiply(*(fn.run(b + symbol(k), count) / fn.run(b, count) for b, count in _paired(above, below)))


def _argument(entry: Entry, z: Formula) -> Point | None:
    if isinstance(entry.argument, Number):
        return {} if is_zero(z - entry.argument) else None
    if Z in entry.argument.names:
        return {Z: z}
    square = tidy(z / substitute(entry.argument, {X: ONE}))
    return None if looks_negative(square) else {X: root(square, 2)}


def _assignments(entry: Entry, uppers: list[Formula], lowers: list[Formula]) -> Iterator[Point]:
    """Values for the parameters of the entry, each of which stands alone in one place."""
    choices = []
    for slots, side in ((entry.uppers, uppers), (entry.lowers, lowers)):
        names = [name for name in PARAMETERS if symbol(name) in slots]
        choices.append([dict(zip(names, xs, strict=True)) for xs in dict.fromkeys(permutations(side, len(names)))])
    return (above | below for above, below in product(*choices))


def _neighbours(entry: Entry, point: Point, uppers: list[Formula], lowers: list[Formula]) -> Iterator[Point]:
    """The points an integer vector away at which the entry has the same residues, the nearest first."""
    wanted = [Counter(map(residue, side)) for side in (uppers, lowers)]
    halves = any(c.q > 1 for a in entry.lowers for c in a.linear[0].values())  # type: ignore[index]
    fits: dict[tuple[int, ...], bool] = {}
    for steps in sorted(product(_SHIFTS, repeat=len(point)), key=lambda steps: sum(map(abs, steps))):
        parity = tuple(step % 2 * halves for step in steps)
        if fits.get(parity, True):
            moved = {name: a + step for (name, a), step in zip(point.items(), steps, strict=True)}
            sides = (entry.uppers, entry.lowers)
            if fits.setdefault(parity, wanted == [Counter(residue(substitute(a, moved)) for a in s) for s in sides]):
                yield moved


def _instance(entry: Entry, point: Point, at: Point, term: SeriesTerm, k: str, show: Callable) -> Known | None:
    above, below = ([substitute(a, point) for a in side] for side in (entry.uppers, entry.lowers))
    rows = [*above, *term.lowers], [*below, *term.uppers]
    if any(map(fn.is_nonpositive_integer, (*above, *below))) or any(abs(n) > FARTHEST for _, n in _paired(*rows)):
        return None
    if term.base == 1 and len(above) == len(below):
        # Gammas continue a divergent series to its finite part, unless a power of k is an integer.
        power = add(*above) - add(*below) + int(entry.weight != 1)
        if (power.as_integer() is not None or at) and not (isinstance(power, Number) and power.value < -1):
            return None
    try:
        total = value(entry.value, at | {name: show(a) for name, a in point.items()})
    except PoleError:
        return None
    weight = substitute(entry.weight, point | {K: symbol(k)})
    return Known(weight * quotient(*rows, k), total)


def known_series(term: SeriesTerm, k: str, show: Callable[[Formula], Formula]) -> Iterator[Known]:
    """The table's series that are rational multiples of the term. Equal parameters may stand for a pole or for k!."""
    places: Counter[Formula] = Counter({ONE: 2})
    for a, order in poles(term.rational, k).items():  # type: ignore[arg-type]
        places[residue(a)] += order
    for entry in entries(len(term.uppers) - len(term.lowers)):
        count = len(entry.uppers) - len(term.uppers)
        if count < 0 or (at := _argument(entry, show(term.base))) is None:
            continue
        for pairs in dict.fromkeys(combinations(places.elements(), count)):
            uppers, lowers = [*term.uppers, *pairs], [*term.lowers, *pairs]
            for start in _assignments(entry, uppers, lowers):
                found = (_instance(entry, p, at, term, k, show) for p in _neighbours(entry, start, uppers, lowers))
                yield from islice(filter(None, found), _MOST_NEIGHBOURS)
