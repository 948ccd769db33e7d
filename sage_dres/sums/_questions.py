"""A formula with sums in it, and what is assumed of its variables."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from ..formulas import (
    ZERO,
    At,
    Call,
    Formula,
    Point,
    Ranged,
    Relation,
    Sum,
    as_power,
    composed,
    fresh_name,
    is_call,
    is_infinite,
    is_integral,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..regions import Condition, Kind, primitive, slope
from ..regular import in_gammas, q_endings


def bound_names(f: Formula) -> frozenset[str]:
    """The free variables that occur in a bound."""
    if isinstance(f, Ranged):
        return (bound_names(f.body) - {f.index}) | f.low.names | f.high.names
    if isinstance(f, At):
        inner = (f.point.get(name, symbol(name)).names for name in bound_names(f.body))
        return frozenset().union(*inner, *map(bound_names, f.point.values()))
    return frozenset().union(*map(bound_names, f.parts)) & f.names


def natural(f: Formula) -> list[Condition]:
    """The conditions that a form is one of 0, 1, 2, ..."""
    return [Condition(Kind.INTEGER, f), Condition(Kind.NONNEGATIVE, f)]


def conditions_from(relations: Iterable[Relation]) -> Iterator[Condition]:
    """The conditions that assumptions state, as ``formulas.read_relations`` gives those."""
    for operator, left, right in relations:
        j = fresh_name("k", left.names)
        numbers = Kind.NO_NATURAL_ZERO if right == "NN" or operator == "for NN" else Kind.NO_INTEGER_ZERO
        if operator == "in":
            yield from natural(left)[: 1 + (right == "NN")]
        elif operator == "not in":
            yield Condition(numbers, symbol(j) - left, j)
        elif operator.startswith("for"):
            yield Condition(numbers, left, right)
        elif operator == "generic":
            yield from (Condition(Kind.GENERIC, symbol(name)) for name in sorted(left.names))
        elif operator in ("even", "odd", "mod"):
            yield from (Condition(Kind.INTEGER, symbol(name)) for name in sorted(left.names))
            yield Condition(Kind.INTEGER, (left - int(operator == "odd")) / (right or 2))
        else:
            kind = {"=": Kind.ZERO, "!=": Kind.NONZERO}.get(
                operator, Kind.NONNEGATIVE if "=" in operator else Kind.POSITIVE
            )
            yield Condition(kind, right - left if "<" in operator else left - right)


class Question(NamedTuple):
    """
    Variables in bounds are natural numbers, unless they are assumed to be integers. Others are generic unless assumed.

    The formula has a meaning outside ``assumed``, but none outside ``required``.
    """

    formula: Formula
    assumed: tuple[Condition, ...] = ()
    required: tuple[Condition, ...] = ()

    def assuming(self, conditions: Iterable[Condition]) -> Question:
        return self._replace(assumed=tuple(dict.fromkeys([*self.assumed, *conditions])))

    def conditions(self) -> list[Condition]:
        given = [*self.assumed, *self.required]
        defaults = (symbol(x) for x in sorted(bound_names(self.formula)))
        return [*(c for x in defaults if Condition(Kind.INTEGER, x) not in given for c in natural(x)), *given]

    def at(self, point: Point) -> Question:
        """The question at some values, which are kept beside the formula. Assumptions on them alone are dropped."""
        f = self.formula
        f = At(f.body, composed(f, point)) if isinstance(f, At) else At(f, point)
        assumed = []
        for condition in self.assumed:
            try:
                moved = condition.at(point)
            except ZeroDivisionError:
                continue
            assumed += [moved] if moved.names else []
        return Question(f, tuple(assumed), tuple(c for c in (c.at(point) for c in self.required) if c.names))

    def combined(self, operation: Callable[[Formula, Formula], Formula], other: Question) -> Question:
        required = tuple(dict.fromkeys(self.required + other.required))
        return Question(operation(self.formula, other.formula), self.assumed, required).assuming(other.assumed)

    def endings(self) -> list[Formula]:
        """Forms in generic variables at whose natural values a series breaks off, the most likely first."""
        integers = frozenset().union(*(c.names for c in self.conditions() if c.kind in (Kind.INTEGER, Kind.GENERIC)))
        forms = (x for x in _endings(self.formula) if x.names and x.names <= self.formula.names - integers)
        return sorted(dict.fromkeys(map(primitive, forms)), key=lambda x: (not looks_integral(x), "n" not in x.names))


def looks_integral(form: Formula) -> bool:
    """Whether its variables have the names that integers usually have."""
    return all(name[0] in "ijklmnMN" and not name[1:2].isalpha() for name in form.names)


def _endings(f: Formula) -> Iterator[Formula]:
    if isinstance(f, At):
        yield from (substitute(x, f.point) for x in _endings(f.body) if is_integral(substitute(x, f.point)))
        return
    if isinstance(f, Sum) and (is_infinite(f.low) or is_infinite(f.high)):
        k = f.index

        def is_reflected(call: Call, top: Formula, bottom: Formula) -> bool:
            return k not in bottom.names and bool(bottom.linear) and fn.is_never_negative(-bottom + bottom.linear[1])  # type: ignore[index]

        for base, exponent in map(as_power, in_gammas(f.body, is_reflected).walk()):
            if exponent < 0 and is_call(base, fn.gamma) and is_integral(x := base.parts[0]) and slope(x, k).value < 0:
                yield substitute(x, {k: ZERO})
        yield from q_endings(f.body, k)
    for part in f.parts:
        yield from _endings(part)
