"""What the assumptions say of the parameters: which are integers, and where those lie."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from ..constants import expanded
from ..formulas import (
    ZERO,
    Formula,
    Fraction,
    Leaf,
    Number,
    Point,
    factorization,
    form_denominator,
    is_integral,
    powers_in,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..regions import LINEAR, Condition, Kind, describe, slope
from ._questions import Question


def _integers(conditions: Sequence[Condition]) -> tuple[tuple[str, ...], Point, Point]:
    """The integer variables. If only n + m is one, n stands for it, between a change of variables and its inverse."""
    forms = sorted(
        (c.f for c in conditions if c.kind == Kind.INTEGER and c.f.linear),
        key=lambda f: (len(f.names), not is_integral(f)),
    )
    names: list[str] = []
    change, inverse = dict[str, Formula](), dict[str, Formula]()
    for form in forms:
        free = sorted(substitute(form, change).names.difference(names))
        if free:
            form, x = substitute(form, change), free[-1]
            step = {x: symbol(x) + (symbol(x) - form) / slope(form, x)}
            inverse[x] = substitute(form, inverse)
            change = {y: substitute(f, step) for y, f in change.items()} | step
            names.append(x)
    change = {x: f for x, f in change.items() if f != symbol(x)}
    return tuple(sorted(names)), change, {x: inverse[x] for x in change}


class Parameters(NamedTuple):
    """After a ``change`` of variables: the ``linear`` conditions on the ``integers``, and the ``others``."""

    integers: tuple[str, ...]
    change: Point
    inverse: Point
    linear: list[Condition]
    others: list[Condition]


def parameters_of(given: Sequence[Condition]) -> Parameters:
    integers, change, inverse = _integers(given)
    conditions = [c.at(change) for c in given]
    is_linear = [
        c.kind in (*LINEAR, Kind.POSITIVE) and bool(c.f.linear) and c.names <= set(integers) for c in conditions
    ]
    linear = [_integral(c) for c, flag in zip(conditions, is_linear, strict=True) if flag]
    others = [c for c, flag in zip(conditions, is_linear, strict=True) if not flag]
    if false := [c for c in conditions if c.truth() is False]:
        raise ValueError(f"the assumption {describe(false[0])} is false")
    return Parameters(integers, change, inverse, linear, others)


def solved_equation(question: Question, given: Sequence[Condition]) -> tuple[Condition, list[Point]] | None:
    """An assumed equation that gives a generic variable its value, or a few values."""
    integers = frozenset().union(*(c.names for c in given if c.kind == Kind.INTEGER))
    for c in question.assumed:
        if c.kind == Kind.ZERO and not c.names <= integers:
            factors = [p for p, e in factorization(c.f)[1] if e > 0] if isinstance(c.f, Fraction) else [c.f]
            roots = [_roots(p, sorted(p.names - integers)) for p in factors]
            if roots and all(roots):
                return c, [point for points in roots for point in points]
    return None


def _roots(p: Formula, names: Sequence[str]) -> list[Point]:
    """All solutions of an irreducible equation for one of some variables, or else none."""
    if not isinstance(p, Leaf):  # such as x = pi
        solutions = ((x, symbol(x) + expanded(sign * p)) for x in names for sign in (1, -1))
        return [{x: f} for x, f in solutions if x not in f.names][:1]
    for x in names:
        powers = powers_in(p, x)
        a, b, c = (powers.get(e, ZERO) for e in (2, 1, 0))
        if max(powers) == 1 and not (b.names and c.names):  # else both may be 0
            return [{x: -c / b}]
        if max(powers) == 2 and p.names == {x}:
            return [{x: (sign * fn.sqrt(b * b - 4 * a * c) - b) / (2 * a)} for sign in (1, -1)]
    return []


def leaves_generic(conditions: Sequence[Condition]) -> bool:
    """Whether they leave whole intervals to the generic variables, and all residue classes to the others."""
    integers = {str(c.f) for c in conditions if c.kind == Kind.INTEGER}
    bounds = [c.f for c in conditions if c.kind == Kind.NONNEGATIVE and c.f]
    return not any(
        (c.kind == Kind.INTEGER and not is_integral(c.f))
        or (c.kind == Kind.NONNEGATIVE and not c.f.linear and not c.names <= integers)
        or (c.kind == Kind.ZERO and not (c.f.linear and c.names <= integers))
        for c in conditions
    ) and not any(isinstance(ratio := f / g, Number) and ratio.value < 0 for f, g in combinations(bounds, 2))


def contradiction(given: Sequence[Condition]) -> ValueError:
    return ValueError(f"the assumptions contradict each other: {', '.join(map(describe, given))}")


def _integral(condition: Condition) -> Condition:
    """A strict inequality between integers, as one that is not strict."""
    kind, f, _ = condition
    if kind != Kind.POSITIVE:
        return condition
    assert f.linear
    return Condition(Kind.NONNEGATIVE, f * form_denominator(f) - 1)


def solved_for(conditions: Iterable[Condition], kept: Collection[str] = ()) -> Point:
    """The variables that linear equations determine, other than those to be ``kept``."""
    point: Point = {}
    for f in (c.f for c in conditions if c.kind == Kind.ZERO):
        if (form := substitute(f, point)).linear and (names := form.names.difference(kept)):
            x = max(names)
            step = {x: symbol(x) - form / form.linear[0][x]}
            point = {name: substitute(image, step) for name, image in point.items()} | step
    return point
