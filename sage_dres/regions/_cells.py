"""Convex sets of values of the integer parameters, and the division of one into cases."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import TypeVar

from ..formulas import Formula, Number, Point, is_integral, substitute, symbol
from ..limits import _check_size
from ._conditions import Condition, Kind
from ._scopes import Cut, Scope, Stride, primitive, slope
from ._sets import IntegerSet, conditions_of, integer_set, largest_value, width

Result = TypeVar("Result")


class Cell(Scope):
    """
    The integer points at which some ``forms`` in the coordinates are at least 0. They span all coordinates.

    Equations and congruences are solved, so ``point`` gives the parameters in the coordinates, and ``back`` the
    coordinates in the parameters. A coordinate has the name of a parameter.
    """

    def __init__(self, parameters: Sequence[str], point: Point, back: Point, forms: Iterable[Formula]) -> None:
        self.parameters, self.point, self.back = tuple(parameters), point, back
        self.forms = tuple(dict.fromkeys(form for form in forms if form.names or form.value < 0))  # type: ignore[attr-defined]
        self._coordinates = tuple(back)
        self.integers = frozenset(back)
        self._maxima: dict[tuple, Number | None] = {}

    @staticmethod
    def all_in(parameters: Sequence[str], conditions: Iterable[Condition]) -> list[Cell]:
        """Cells that make up the integer points at which some linear conditions hold."""
        identity: Point = {name: symbol(name) for name in parameters}
        cells = [Cell(parameters, identity, identity, ())]
        conditions = list(conditions)
        for kind, form, _ in conditions:
            if kind == Kind.INTEGER:
                tested = (pair for cell in cells for pair in cases(cell, lambda c, f=form: c.is_integer(c.of(f))))  # type: ignore[misc]
                cells = [cell for cell, holds in tested if holds]
        forms = [
            f * s for kind, f, _ in conditions if kind != Kind.INTEGER for s in ((1, -1) if kind == Kind.ZERO else (1,))
        ]
        return [part for cell in cells for part in cell._with(*map(cell.of, forms))]

    def of(self, f: Formula) -> Formula:
        """A formula in the parameters, in the coordinates."""
        return substitute(f, self.point)

    @cached_property
    def _points(self) -> IntegerSet:
        return integer_set((Condition(Kind.NONNEGATIVE, form) for form in self.forms), self._coordinates)

    def maximum(self, form: Formula) -> Number | None:
        if isinstance(form, Number):
            return form
        assert form.linear is not None
        slopes, constant = form.linear
        if (key := tuple(slopes.items())) not in self._maxima:
            self._maxima[key] = largest_value(self._points, form - constant, self._coordinates)
        largest = self._maxima[key]
        return None if largest is None else Number(largest.value + constant)

    def nonnegative(self, form: Formula) -> bool:
        if self.known(form):
            return True
        if (largest := self.maximum(form)) is not None and largest.value < 0:
            return False
        raise Cut(self, form)

    def fix(self, form: Formula) -> None:
        largest, least = self.maximum(form), self.maximum(-form)
        assert largest is not None and least is not None
        raise Cut(self, (largest - least) / 2 - form)

    def _owner(self, name: str) -> Scope:
        return self

    def _changed(self, name: str, image: Formula) -> Cell:
        """With a form in place of a coordinate. If it lacks that coordinate, an equation is solved."""
        back, move = dict(self.back), {name: image}
        if name in image.names:
            back[name] = substitute(symbol(name) - (image - symbol(name)) / slope(image, name), self.back)
        else:
            del back[name]
        point = {parameter: substitute(form, move) for parameter, form in self.point.items()}
        return Cell(self.parameters, point, back, (substitute(form, move) for form in self.forms))

    def _with(self, *forms: Formula) -> list[Cell]:
        """The part on which some more forms are at least 0, if it is not empty."""
        cell = Cell(self.parameters, self.point, self.back, (*self.forms, *forms))
        if cell._points.is_empty():
            return []
        while cell.back and (equations := conditions_of(cell._points.affine_hull().remove_divs(), cell._coordinates)):
            cell = cell._solved(equations[0].f)
        return [cell]

    def _solved(self, equation: Formula) -> Cell:
        """One step of Euclid's algorithm on an equation with coprime slopes."""
        name = min(sorted(equation.names, reverse=True), key=lambda x: abs(slope(equation, x).value))
        step = slope(equation, name)
        if abs(step.value) == 1:
            return self._changed(name, symbol(name) - equation / step)
        others = (symbol(x) * (slope(equation, x) / step).value.floor() for x in equation.names - {name})  # type: ignore[attr-defined]
        return self._changed(name, symbol(name) - sum(others))

    def divided(self, reason: Cut | Stride) -> list[Cell]:
        if isinstance(reason, Cut):
            form = reason.place
            assert form.linear is not None
            for c in (*form.linear[0].values(), form.linear[1]):
                form *= int(c.q)
            return [*self._with(form), *self._with(-form - 1)]
        name, modulus = reason.name, reason.modulus
        return [c for r in range(modulus) for c in self._changed(name, symbol(name) * modulus + r)._with()]

    def conditions(self) -> list[Condition]:
        """The cell, in the parameters."""
        found = [Condition(Kind.NONNEGATIVE, substitute(_tight(form), self.back)) for form in self.forms]
        found += [
            Condition(Kind.ZERO, gap) for x, f in self.point.items() if (gap := symbol(x) - substitute(f, self.back))
        ]
        return found + self.congruences()

    def congruences(self) -> list[Condition]:
        return [Condition(Kind.INTEGER, form) for form in self.back.values() if not is_integral(form)]

    @cached_property
    def width(self) -> int:
        """The number of independent directions in which the cell is unbounded."""
        return width((Condition(Kind.NONNEGATIVE, form) for form in self.forms), self._coordinates)

    @cached_property
    def sample(self) -> Cell:
        """One of the points."""
        points = self._points.sample_point()
        fixed = conditions_of(points.to_set().affine_hull(), self._coordinates) or []
        return self._with(*(c.f * sign for c in fixed for sign in (1, -1)))[0]


NO_INTEGERS = Cell((), {}, {}, ())  # the scope of a formula at one point


def _tight(form: Formula) -> Formula:
    """The same inequality between integers, with equality at one of them."""
    if not form.names or not form.linear:
        return form
    moving, name = primitive(form), min(form.names)
    return moving + int((form.linear[1] * slope(moving, name).value / form.linear[0][name]).floor())


def cases(cell: Cell, compute: Callable[[Cell], Result]) -> Iterator[tuple[Cell, Result]]:
    """Divide a cell until a computation goes through on each part."""
    waiting, count = [cell], 0
    while waiting:
        cell, count = waiting.pop(), count + 1
        _check_size(count, "the number of cases")
        try:
            result = compute(cell)
        except (Cut, Stride) as reason:
            if reason.scope is not cell:
                raise
            waiting += reversed(cell.divided(reason))
        else:
            yield cell, result
