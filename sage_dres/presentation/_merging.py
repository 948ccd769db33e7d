"""Fewer pieces: a case joins an earlier one whose formula is proved to hold on it too."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from ..errors import SummationError
from ..formulas import (
    ONE,
    Formula,
    Leaf,
    Number,
    Point,
    add,
    form_denominator,
    is_call,
    is_integral,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..models import normal_form
from ..regions import (
    LINEAR,
    Cell,
    Condition,
    Kind,
    Singular,
    cases,
    describe,
    interleaved,
    needed,
    open_provisos,
    slope,
    stated,
    united,
)
from ..regular import Derivation, Regular, sharpened, supported
from ._textbook import in_products


class Piece(NamedTuple):
    conditions: tuple[Condition, ...]
    formula: Formula
    took_limit: bool = False

    def at(self, point: Point) -> Piece:
        return Piece(tuple(c.at(point) for c in self.conditions), substitute(self.formula, point), self.took_limit)


class Case(NamedTuple):
    """The formula and the provisos are in the parameters."""

    cell: Cell
    formula: Formula
    provisos: list[Condition]
    took_limit: bool
    has_range: bool
    is_open: bool  # whether a sum is left for which no closed form was found
    regular: Formula  # before it was made to look well


def difference_vanishes(f: Formula, g: Formula, whole: Cell) -> list[Condition] | None:
    """What it takes for two formulas to be regular and equal on a cell, or ``None`` if they are not proved to be."""

    def difference(cell: Cell) -> Derivation:
        regular = Regular(cell, strict=True)
        gap = regular.written(f, cell.point) - regular.written(g, cell.point)
        return regular.derivation(gap if isinstance(gap, Leaf) else normal_form(supported(gap, cell), cell.integers))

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


@dataclass
class _Group:
    formula: Formula
    cells: list[Cell]
    regions: list[tuple[Condition, ...]]
    provisos: list[Condition]
    took_limit: bool
    regular: Formula

    def _formulas(self, cell: Cell) -> Iterator[Formula]:
        """Ours; or for a second cell, ours with rising factorials, or at the nearest member of our residue class."""
        yield self.formula
        ours = self.cells[0]
        if (
            len(self.cells) == 1
            and not cell.integers
            and sum(is_call(x, fn.factorial) for x in self.formula.walk()) > 1
        ):
            paired = substitute(in_products(ours.of(self.regular), ours), ours.back)
            if paired != self.formula and difference_vanishes(paired, self.formula, ours) is not None:
                yield paired
        congruences = [c for c in self.regions[0] if c.kind == Kind.INTEGER]
        if len(self.regions) == len(congruences) == 1 and cell.congruences() and cell.width == self.cells[0].width:
            yield from (_rounded(self.formula, congruences[0].f, rounding) for rounding in (fn.floor, _ceil))

    def take(self, case: Case, integers: Sequence[str]) -> bool:
        # The cells of a residue class have tight bounds, which its simplified conditions may have lost.
        is_periodic = any(c.kind == Kind.INTEGER for region in self.regions for c in region)
        ours = [cell.conditions() for cell in self.cells] if is_periodic else self.regions
        regions = united([*ours, case.cell.conditions()], integers)
        if len(regions) > len(self.regions) and not case.cell.congruences():
            return False
        for f in self._formulas(case.cell):
            if f != case.formula and not _has_integer_counts(f, case.cell):
                continue
            relied = [] if f == case.formula else difference_vanishes(f, case.formula, case.cell)
            if relied is None:
                continue
            relied = sharpened(relied, [f, case.formula], case.cell)
            provisos = needed([*self.provisos, *case.provisos, *relied], [*self.cells, case.cell])
            if len(stated(provisos)) <= len(stated(self.provisos)):
                self.formula, self.regions, self.provisos = f, regions, provisos
                self.took_limit |= case.took_limit
                self.cells.append(case.cell)
                return True
        return False

    def join(self, other: _Group, integers: Sequence[str]) -> bool:
        """Two halves may make a convex region, though no single cell of one fits to the other."""
        if (self.formula, set(self.provisos)) != (other.formula, set(other.provisos)):
            return False
        if len(regions := united([*self.regions, *other.regions], integers)) > len(self.regions):
            return False
        self.regions, self.cells = regions, self.cells + other.cells
        self.took_limit |= other.took_limit
        return True


def _has_integer_counts(f: Formula, cell: Cell) -> bool:
    """A factorial of n/2 is not for odd n, even where the gamma function happens to give the right value."""
    counts = (cell.of(x.parts[-1]) for x in f.walk() if is_call(x, fn.factorial, fn.binomial, fn.rising, fn.falling))
    return all(is_integral(x) for x in counts if cell.is_form(x))


def _ceil(x: Formula) -> Formula:
    assert x.linear
    return fn.floor(x + 1 - ONE / form_denominator(x))


def _rounded(f: Formula, form: Formula, rounding: Callable[[Formula], Formula]) -> Formula:
    """A formula for points at which a form is an integer, with one variable moved to such a point."""
    x = min(sorted(form.names), key=lambda x: abs(slope(form, x).value))
    form *= 1 if slope(form, x).value > 0 else -1
    assert form.linear
    form -= int(form.linear[1].floor())
    j = "_rounded"
    return substitute(substitute(f, {x: symbol(x) + (symbol(j) - form) / slope(form, x)}), {j: rounding(form)})


def merged(found: Sequence[Case], integers: Sequence[str]) -> tuple[list[Piece], Case]:
    """The pieces, the main one first, and the case that it comes from."""

    def rank(case: Case) -> tuple:
        return not case.has_range, -case.cell.width, -len(case.cell.integers), not case.formula, not case.is_open

    ranked, groups = sorted(found, key=rank), list[_Group]()
    while ranked:
        first, *ranked = ranked
        regions: list[tuple[Condition, ...]] = united([first.cell.conditions()], integers) if integers else [()]
        group = _Group(
            first.formula, [first.cell], regions, needed(first.provisos, [first.cell]), first.took_limit, first.regular
        )
        while len(rest := [case for case in ranked if not group.take(case, integers)]) < len(ranked):
            ranked = rest
        if not any(earlier.join(group, integers) for earlier in groups):
            groups.append(group)

    def place(group: _Group) -> tuple:
        return -len(group.cells[0].integers), [(len(words), words) for words in map(describe, group.regions[0])]

    groups[1:] = sorted(groups[1:], key=place)
    pieces = [Piece((*region, *g.provisos), g.formula, g.took_limit) for g in groups for region in g.regions]
    return pieces, min(found, key=rank)


def _from_its_start(f: Formula, form: Formula, piece: Piece, main: Piece) -> Formula:
    """A class in one variable that starts later than the main one is not asked for its value before that."""
    if len(form.names) > 1:
        return f
    (x,), modulus = form.names, int(slope(form, min(form.names)).value.q)

    def least(conditions: Sequence[Condition]) -> int:
        bounds = (c.f.linear for c in conditions if c.kind == Kind.NONNEGATIVE and c.names == {x} and c.f.linear)
        return max((int((-constant / slopes[x]).ceil()) for slopes, constant in bounds if slopes[x] > 0), default=0)

    low = least(piece.conditions)
    members = (i for i in range(low, low + modulus) if is_integral(substitute(form, {x: Number(i)})))
    first = next(members, low)
    return f if first - modulus < least(main.conditions) else substitute(f, {x: fn.maximum(symbol(x), first)})


def main_formula(pieces: Sequence[Piece]) -> Formula:
    """That of the first piece. If it is a residue class, then with those of the other classes."""

    def congruences(piece: Piece) -> list[Formula]:
        return [c.f for c in piece.conditions if c.kind == Kind.INTEGER]

    # In a bounded class the next member, at which its formula is taken, may lie outside.
    slopes = (c.f.linear[0].values() for c in pieces[0].conditions if c.kind == Kind.NONNEGATIVE and c.f.linear)
    if not congruences(pieces[0]) or any(max(values) < 0 for values in slopes):
        return pieces[0].formula
    regions = [[c for c in piece.conditions if c.kind in LINEAR and c.f.linear] for piece in pieces]
    if len(family := [pieces[i] for i in interleaved(regions)]) < 2:
        return pieces[0].formula
    terms = []
    for piece in family:
        f = piece.formula
        for form in congruences(piece):
            is_parity = is_integral(2 * form)
            f = _from_its_start(_rounded(f, form, _ceil), form, piece, pieces[0]) * (
                (1 + (-1) ** (2 * form)) / 2 if is_parity else 1 + fn.floor(form) - _ceil(form)
            )
        terms.append(f)
    return add(*terms)


def agree(first: Sequence[Piece], second: Sequence[Piece], integers: Sequence[str]) -> bool:
    """Whether two functions are proved equal wherever both are given."""
    count = 0
    for a, b in product(first, second):
        linear = [
            c for c in (*a.conditions, *b.conditions) if c.kind in LINEAR and c.f.linear and c.names <= set(integers)
        ]
        for cell in Cell.all_in(integers, linear):
            count += 1
            if a.formula != b.formula and difference_vanishes(a.formula, b.formula, cell) is None:
                return False
    return count > 0
