"""
Fewer pieces: a case joins an earlier one whose formula is proved to hold on it too.

Neighbours join first, then residue classes under a new formula, and last any groups that agree, however far apart.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from ..formulas import (
    Formula,
    Number,
    form_denominator,
    is_call,
    is_integral,
    substitute,
)
from ..formulas import functions as fn
from ..regions import (
    Cell,
    Condition,
    Kind,
    describe,
    interleaved,
    needed,
    stated,
    united,
)
from ..regular import sharpened
from ._pieces import Case, Piece, difference_vanishes
from ._residues import common_formulas, shared_congruences, without_remainder
from ._textbook import in_products

Region = tuple[Condition, ...]


class _Group(NamedTuple):
    """Cases on all of which one formula holds under the provisos. The regions make up their cells."""

    formula: Formula
    cases: list[Case]
    provisos: list[Condition]
    regions: list[Region]

    @property
    def cells(self) -> list[Cell]:
        return [case.cell for case in self.cases]

    @property
    def is_periodic(self) -> bool:
        return any(c.kind == Kind.INTEGER for region in self.regions for c in region)

    def united(self) -> list[Region]:
        """Few regions. They are made of the cells of residue classes only once, as that loses their tight bounds."""
        shared = [Condition(Kind.INTEGER, form) for form in shared_congruences(self.cells)]
        return united(self.regions, self.cells[0].parameters, shared) if self.cells[0].parameters else [()]

    def taking(self, other: _Group) -> _Group | None:
        """Both groups as one, if our formula holds on the other under no further provisos."""
        provisos, cases = [*self.provisos, *other.provisos], self.cases + other.cases
        ours = [c for c in self.provisos if c.kind != Kind.GENERIC and c not in other.provisos]
        if any(
            c.holds_at(cell.point) is False for c in ours for cell in other.cells if not c.names.isdisjoint(cell.point)
        ):
            return None
        for cell in other.cells if self.formula != other.formula else ():
            is_written = _has_integer_counts(self.formula, cell)
            if not is_written or (relied := difference_vanishes(self.formula, other.formula, cell)) is None:
                return None
            provisos += sharpened(relied, [self.formula, other.formula], cell)
        provisos = needed(provisos, [case.cell for case in cases])
        is_free = len(stated(provisos)) <= len(stated(self.provisos))
        return _Group(self.formula, cases, provisos, self.regions + other.regions) if is_free else None

    def in_products(self) -> Iterator[_Group]:
        """The same case with rising factorials, which may have a value at a point where the factorials have none."""
        if len(self.cases) == 1 and sum(is_call(x, fn.factorial) for x in self.formula.walk()) > 1:
            (cell,) = self.cells
            paired = substitute(in_products(cell.of(self.cases[0].regular), cell), cell.back)
            if paired != self.formula and difference_vanishes(paired, self.formula, cell) is not None:
                yield self._replace(formula=paired)


def _grown(group: _Group, others: list[_Group]) -> tuple[_Group, list[_Group]]:
    """The group with those that adjoin it or are residue classes, as far as its formula holds; and the rest."""
    count = None
    while len(others) != count:
        count, waiting, others = len(others), others, []
        for other in waiting:
            regions = group.regions + other.regions
            is_periodic = group.is_periodic or other.is_periodic
            fits = is_periodic or len(regions := group._replace(regions=regions).united()) <= len(group.regions)
            forms = chain([group], () if other.cells[0].integers else group.in_products())
            if fits and (found := next(filter(None, (x.taking(other) for x in forms)), None)):
                group = found._replace(regions=regions)
            else:
                others.append(other)
    return group, others


def _across_classes(group: _Group, others: list[_Group], tried: set[tuple]) -> tuple[_Group, list[_Group]] | None:
    """As ``_grown``, with a new formula that takes in the other residue classes of a congruence."""
    if not (group.is_periodic and any(other.is_periodic for other in others)):
        return None
    own = [case.cell for case in group.cases if case.formula] or group.cells  # many formulas fit where the sum is 0
    forms = map(without_remainder, shared_congruences(own) or shared_congruences(own[:1]))
    if not (untried := [form for form in forms if (own[0], form) not in tried]):
        return None
    near = [(group, cell) for cell in own]
    for other in others:
        pairs = zip(other.cells, other.regions, strict=False)
        near += [(other, cell) for cell, region in pairs if interleaved([group.regions[0], region])[1:]]
    for form in untried:
        shifts = (form - Number(r) / form_denominator(form) for r in range(form_denominator(form)))
        classes = [pair for x in shifts for pair in [pair for pair in near if is_integral(pair[1].of(x))][:1]]
        family = [x for x in others if any(x is member for member, _ in classes)]
        if not family or len(classes) < form_denominator(form):
            continue
        for f in common_formulas([(x.formula, cell) for x, cell in classes], form):
            whole: _Group | None = _Group(f, [], group.provisos, [])
            if all(whole := whole and whole.taking(x) for x in (group, *family)) and whole:
                return _grown(whole, [x for x in others if x not in family])
        tried.update((cell, form) for _, cell in classes)
    return None


def _adjoined(ranked: list[_Group]) -> list[_Group]:
    """Each group in turn takes the later ones that fit it."""
    found, tried = [], set[tuple]()  # a cell and a form, if the classes of that form there have no common formula
    while ranked:
        group, ranked = _grown(ranked[0], ranked[1:])
        group, ranked = _across_classes(group, ranked, tried) or (group, ranked)
        found.append(group)
    return found


def _as_rest(regions: list[Region], whole: Region, holes: Sequence[Region], integers: Sequence[str]) -> list[Region]:
    """The regions, or fewer that make up the whole without the holes: those on which a condition of a hole fails."""

    def negations(c: Condition) -> list[Condition]:
        modulus = form_denominator(c.f)
        if c.kind == Kind.INTEGER:
            return [c._replace(f=c.f + Number(r) / modulus) for r in range(1, modulus)]
        return [Condition(Kind.NONNEGATIVE, c.f * modulus * s - 1) for s in (-1, 1)[: 1 + (c.kind == Kind.ZERO)]]

    parts = [whole]
    for hole in holes:
        cuts = [(*hole[:i], x) for i, c in enumerate(hole) for x in negations(c)]
        parts = [x for part in parts for cut in cuts for x in united([(*part, *cut)], integers)]
        if len(parts) >= len(regions):
            return regions
    return united(parts, integers)


def _has_integer_counts(f: Formula, cell: Cell) -> bool:
    """A factorial of n/2 is not for odd n, even where the gamma function happens to give the right value."""
    counts = (cell.of(x.parts[-1]) for x in f.walk() if is_call(x, fn.factorial, fn.binomial, fn.rising, fn.falling))
    return all(is_integral(x) for x in counts if cell.is_form(x))


def merged(found: Sequence[Case], integers: Sequence[str]) -> tuple[list[Piece], Case]:
    """The pieces, the main one first and those with one formula together; and the case that the main one comes from."""

    def rank(case: Case) -> tuple:
        return not case.has_range, -case.cell.width, -len(case.cell.integers), not case.formula, not case.is_open

    def place(group: _Group) -> tuple:
        return -len(group.cells[0].integers), [(len(words), words) for words in map(describe, group.regions[0])]

    ranked, groups = sorted(found, key=rank) if found[1:] else found, list[_Group]()
    apart = [_Group(x.formula, [x], needed(x.provisos, [x.cell]), [tuple(x.cell.conditions())]) for x in ranked]
    apart = _adjoined(apart)
    if any(x.is_periodic and x.formula != x.cases[0].formula for x in apart):  # there may be a second congruence
        apart = _adjoined(apart)
    for group in apart:  # what is left does not adjoin, but may still share a formula
        i, both = next(((i, x) for i, earlier in enumerate(groups) if (x := earlier.taking(group))), (0, None))
        groups = [*groups[:i], both, *groups[i + 1 :]] if both else [*groups, group]
    groups = [group._replace(regions=group.united()) for group in groups]
    most = max(groups, key=lambda group: len(group.regions))
    if len(most.regions) > 2 and len(whole := united([x.cell.conditions() for x in found], integers)) == 1:
        holes = [region for group in groups if group is not most for region in group.regions]
        most.regions[:] = _as_rest(most.regions, whole[0], holes, integers)
    groups[1:] = sorted(groups[1:], key=place)
    return [
        Piece((*region, *group.provisos), group.formula, any(case.took_limit for case in group.cases))
        for group in groups
        for region in group.regions
    ], ranked[0]
