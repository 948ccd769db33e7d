"""The value of a formula on each cell of the integer parameters, and what that value relies on."""

from __future__ import annotations

from collections.abc import Iterator

from ..errors import DivergentSumError, PoleError, SummationError
from ..formulas import Formula, Point, has_sum, substitute
from ..presentation import Case, finished
from ..regions import Cell, Condition, Facts, Kind, PoleInRange, Singular, cases, describe, open_provisos
from ..regular import Regular, sharpened
from ._domains import without_implied
from ._engine import evaluated


class CellSolver:
    """Cells on which the sum has no value are left out, and give their ``errors``."""

    def __init__(self, f: Formula, integers: tuple[str, ...], change: Point, assumed: list[Condition]) -> None:
        self._f, self._integers, self._change, self._assumed = f, integers, change, assumed
        self.errors: dict[int, SummationError] = {}  # by the width of the cell

    def cases(self, linear: list[Condition]) -> list[Case]:
        cells = (pair for cell in Cell.all_in(self._integers, linear) for pair in cases(cell, self._evaluated))
        return [case for cell, f in cells if f is not None for case in self.finished(cell, f)]

    def _evaluated(self, cell: Cell) -> Formula | None:
        forms = (cell.of(c.f) for c in self._assumed if c.kind == Kind.NONZERO)
        if not all(cell.nonzero(form) for form in forms if cell.is_form(form)):
            return None
        try:
            point = cell.point | {x: cell.of(f) for x, f in self._change.items()}
            found = evaluated(self._f, point, cell)
            if self._allows_convergence(cell):
                return found
            cell.notes.provisos[:] = [c for c in cell.notes.provisos if not c.is_of_convergence]
            return substitute(self._f, point)
        except PoleInRange as error:
            point = cell.sample.point if cell.integers else cell.point
            self.errors.setdefault(
                cell.width, error.when(point, {x: substitute(f, point) for x, f in cell.back.items()})
            )
        except (PoleError, DivergentSumError) as error:
            self.errors.setdefault(cell.width, error)
        return None

    def _allows_convergence(self, cell: Cell) -> bool:
        """Whether the assumptions leave room for its conditions. ``DivergentSumError`` if not for a necessary one."""
        if not (margins := [c for c in cell.notes.provisos if c.kind == Kind.CONVERGENT and self._assumed]):
            return True
        facts = Facts(cell, [c.at(cell.point) for c in self._assumed])
        excluded = [c for c in margins if facts.has_negative_real_part(c.f)]
        if margin := next((c for c in excluded if c.f in cell.notes.needed), None):
            others = ", ".join(sorted(self._f.names - margin.names))
            claim = "the series diverges" + (f" for general values of {others}" if others else "")
            raise DivergentSumError(
                f"{claim}: it needs {describe(margin.at(cell.back))}, which the assumptions exclude"
            )
        return not excluded

    def finished(self, whole: Cell, f: Formula, is_regular: bool = True) -> Iterator[Case]:
        notes, f = whole.notes, substitute(f, whole.back)
        assumed = [c.at(whole.point) for c in self._assumed]
        relied = [c.at(whole.back) for c in open_provisos(whole, assumed)]

        def shown(cell: Cell) -> Formula | None:
            try:
                is_edge = len(cell.integers) < len(whole.integers) and notes.has_terms and not notes.failures
                if is_edge and has_sum(f):  # there a sum that stayed may close
                    return finished(evaluated(f, cell.point, cell), cell, True)
                there = cell.of(f) if is_regular else Regular(cell).written(f, cell.point)
                return finished(there, cell, notes.has_terms)
            except (Singular, ZeroDivisionError):
                if relied:  # these are false here, as k^2 != m for k in NN is at m = 4
                    return None
                raise

        for cell, formula in cases(whole, shown):
            if formula is None:
                continue
            formula = substitute(formula, cell.back)
            provisos = [
                *relied,
                *(c.at(cell.back) for c in open_provisos(cell, [c.at(cell.point) for c in self._assumed])),
            ]
            provisos = without_implied(sharpened(provisos, [self._f, formula], cell), self._f, formula)
            failure = notes.failures[0] if notes.failures and has_sum(formula) else ""
            yield Case(cell, formula, provisos, notes.took_limit, notes.has_range or bool(formula), failure, f)
