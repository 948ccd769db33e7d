"""Formulas with the conditions under which they hold, and the proof that two of them agree."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ..constants import is_zero
from ..errors import SummationError
from ..formulas import (
    ONE,
    ZERO,
    Formula,
    Leaf,
    Point,
    substitute,
)
from ..models import in_exponentials, normal_form
from ..regions import (
    Cell,
    Condition,
    Singular,
    cases,
    open_provisos,
    united,
)
from ..regular import Derivation, Regular, supported
from ._textbook import factored


class Piece(NamedTuple):
    """A formula that is the sum wherever all the conditions hold."""

    conditions: tuple[Condition, ...]
    formula: Formula
    took_limit: bool = False

    def at(self, point: Point) -> Piece:
        """A fraction is factored before floors and their like are put in."""
        is_fraction = isinstance(self.formula, Leaf) and not all(isinstance(x, Leaf) for x in point.values())
        formula = (factored if is_fraction else substitute)(self.formula, point)
        return Piece(tuple(c.at(point) for c in self.conditions), formula, self.took_limit)


class Case(NamedTuple):
    """The value of a sum on one cell, before cases are merged. All its formulas are in the parameters."""

    cell: Cell
    formula: Formula
    provisos: list[Condition]
    took_limit: bool
    has_range: bool
    is_open: bool  # whether a sum is left for which no closed form was found
    regular: Formula  # before it was made to look well


def difference_vanishes(f: Formula, g: Formula, whole: Cell) -> list[Condition] | None:
    """The provisos for two formulas to be regular and equal on a cell, or ``None`` if they are not proved to be."""

    def difference(cell: Cell) -> Derivation:
        regular = Regular(cell, strict=True)
        gap = regular.written(f, cell.point) - regular.written(g, cell.point)
        if not isinstance(gap, Leaf) and (verdict := None if gap.names else is_zero(gap)) is not None:
            gap = ZERO if verdict else ONE
        return regular.derivation(
            gap if isinstance(gap, Leaf) else normal_form(in_exponentials(supported(gap, cell)), cell.integers)
        )

    provisos = []
    try:
        if whole.integers and isinstance(there := difference(whole.sample).value, Leaf) and there:
            return None
        for cell, gap in cases(whole, difference):
            if gap.value:
                return None
            provisos += [c.at(cell.back) for c in open_provisos(gap.conditions, cell)]
    except (Singular, SummationError, ZeroDivisionError):
        return None
    return provisos


def enclosing(some: Sequence[Piece], pieces: Sequence[Piece], integers: Sequence[str]) -> Piece | None:
    """The first of some pieces, on the union of all, if that is one region and all have the same provisos."""
    regions = [[c for c in x.conditions if c.is_linear_in(integers)] for x in pieces]
    provisos = {x: tuple(c for c in x.conditions if c not in region) for x, region in zip(pieces, regions, strict=True)}
    if not integers or any(set(x) != set(provisos[some[0]]) for x in provisos.values()):
        return None
    whole = united(regions, integers)
    return some[0]._replace(conditions=(*whole[0], *provisos[some[0]])) if len(whole) == 1 else None


def agree(first: Sequence[Piece], second: Sequence[Piece], integers: Sequence[str]) -> bool:
    """Whether two functions are proved equal wherever both are given."""
    count = 0
    for a, b in product(first, second):
        linear = [c for c in (*a.conditions, *b.conditions) if c.is_linear_in(integers)]
        for cell in Cell.all_in(integers, linear):
            count += 1
            if a.formula != b.formula and difference_vanishes(a.formula, b.formula, cell) is None:
                return False
    return count > 0
