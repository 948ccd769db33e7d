"""What the assumptions say of the parameters: which are integers, and where those lie."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..formulas import Formula, Point, form_denominator, is_integral, substitute, symbol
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


class Domain(NamedTuple):
    """After a ``change`` of variables: the ``linear`` conditions on the ``integers``, and the ``others``."""

    integers: tuple[str, ...]
    change: Point
    inverse: Point
    linear: list[Condition]
    others: list[Condition]


def domain_of(given: Sequence[Condition]) -> Domain:
    integers, change, inverse = _integers(given)
    conditions = [c.at(change) for c in given]
    is_linear = [
        c.kind in (*LINEAR, Kind.POSITIVE) and bool(c.f.linear) and c.names <= set(integers) for c in conditions
    ]
    linear = [_integral(c) for c, flag in zip(conditions, is_linear, strict=True) if flag]
    others = [c for c, flag in zip(conditions, is_linear, strict=True) if not flag]
    if false := [c for c in conditions if c.truth() is False]:
        raise ValueError(f"the assumption {describe(false[0])} is false")
    return Domain(integers, change, inverse, linear, others)


def solved_equation(question: Question, given: Sequence[Condition]) -> tuple[Condition, Point] | None:
    """An assumed equation that gives a generic variable its value."""
    integers = frozenset().union(*(c.names for c in given if c.kind == Kind.INTEGER))
    for c in question.assumed:
        if c.kind == Kind.ZERO and c.f.linear and (x := min(c.names - integers, default=None)):
            return c, {x: symbol(x) - c.f / slope(c.f, x)}
    return None


def contradiction(given: Sequence[Condition]) -> ValueError:
    return ValueError(f"the assumptions contradict each other: {', '.join(map(describe, given))}")


def _integral(condition: Condition) -> Condition:
    """A strict inequality between integers, as one that is not strict."""
    kind, f, _ = condition
    if kind != Kind.POSITIVE:
        return condition
    assert f.linear
    return Condition(Kind.NONNEGATIVE, f * form_denominator(f) - 1)
