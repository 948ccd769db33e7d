"""The value of a formula on each cell of the integer parameters, and what that value relies on."""

from __future__ import annotations

from collections.abc import Iterator

from ..errors import DivergentSumError, PoleError, SummationError, UndecidedError
from ..formulas import Call, Formula, Point, Pow, has_sum, substitute
from ..presentation import Case, finished
from ..regions import Cell, Condition, Facts, Kind, PoleInRange, Singular, cases, describe, open_provisos
from ..regular import Derivation, Limit, Needed, Regular, sharpened
from ._implied import without_implied
from ._parameters import leaves_generic
from .convergence import are_compatible, require_compatible
from .engine import Failure, Range, first_failure
from .methods import ENGINE


class CellSolver:
    """Cells on which the sum has no value are left out, and give their ``errors``."""

    def __init__(self, f: Formula, integers: tuple[str, ...], change: Point, assumed: list[Condition]) -> None:
        self._f, self._integers, self._change, self._assumed = f, integers, change, assumed
        self.errors: dict[int, SummationError] = {}  # by the width of the cell
        self.failures: dict[Cell, Failure | None] = {}  # why a sum is left on the cell of a case

    def cases(self, linear: list[Condition]) -> list[Case]:
        cells = (pair for cell in Cell.all_in(self._integers, linear) for pair in cases(cell, self._evaluated))
        return [case for cell, found in cells if found is not None for case in self.finished(cell, found)]

    def _evaluated(self, cell: Cell) -> Derivation | None:
        forms = (cell.of(c.f) for c in self._assumed if c.kind == Kind.NONZERO)
        if not all(cell.nonzero(form) for form in forms if cell.is_form(form)):
            return None
        try:
            point = cell.point | {x: cell.of(f) for x, f in self._change.items()}
            found = ENGINE.evaluated(self._f, point, cell)
            if self._allows_convergence(found, cell):
                return found
            conditions = tuple(c for c in found.conditions if not c.is_of_convergence)
            return Derivation(substitute(self._f, point), conditions, found.steps)
        except PoleInRange as error:
            point = cell.sample.point if cell.integers else cell.point
            self.errors.setdefault(
                cell.width, error.when(point, {x: substitute(f, point) for x, f in cell.back.items()})
            )
        except PoleError as error:
            self.errors.setdefault(cell.width, error)
        except DivergentSumError as error:
            rates = (x for x in self._f.walk() if isinstance(x, (Pow, Call)) and not x.names <= self._f.names)
            deciding = (error._leading or self._f).names.union(*(x.names for x in rates)) - cell.integers
            if not leaves_generic([c for c in self._assumed if c.names & deciding]):
                raise UndecidedError(f"{error}; not tried: only the values that are assumed") from None
            self.errors.setdefault(cell.width, DivergentSumError(*error.args))
        return None

    def _allows_convergence(self, found: Derivation, cell: Cell) -> bool:
        """Whether the assumptions leave room for its conditions. ``DivergentSumError`` if not for a necessary one."""
        require_compatible(found)
        if not are_compatible(found.conditions):
            return False
        if not (margins := [c for c in found.conditions if c.kind == Kind.CONVERGENT and self._assumed]):
            return True
        facts = Facts(cell, [c.at(cell.point) for c in self._assumed])
        excluded = [c for c in margins if facts.has_negative_real_part(c.f)]
        if margin := next((c for c in excluded if Needed(c.f) in found.steps), None):
            others = ", ".join(sorted(self._f.names - margin.names))
            claim = "the series diverges" + (f" for general values of {others}" if others else "")
            raise DivergentSumError(
                f"{claim}: it needs {describe(margin.at(cell.back))}, which the assumptions exclude"
            )
        return not excluded

    def _provisos(self, found: Derivation, cell: Cell) -> list[Condition]:
        """What it relies on beyond the cell and the assumptions, in the parameters."""
        assumed = [c.at(cell.point) for c in self._assumed]
        return [c.at(cell.back) for c in open_provisos(found.conditions, cell, assumed)]

    def finished(self, whole: Cell, found: Derivation, is_regular: bool = True) -> Iterator[Case]:
        """The cases to show for a derivation on a cell."""
        f, relied, failure = substitute(found.value, whole.back), self._provisos(found, whole), first_failure(found)
        has_terms = not all(step.is_rational for step in found.steps)

        def shown(cell: Cell) -> Derivation | None:
            is_edge = len(cell.integers) < len(whole.integers) and has_terms and not failure
            regular = ENGINE.on(cell) if is_edge else Regular(cell)
            try:
                if is_edge and has_sum(f):  # there a sum that stayed may close
                    there = regular.at(f, cell.point)
                else:
                    there = cell.of(f) if is_regular else regular.written(f, cell.point)
                return regular.derivation(regular.take(finished(there, cell, has_terms)))
            except (Singular, ZeroDivisionError):
                if relied:  # these are false here, as k^2 != m for k in NN is at m = 4
                    return None
                raise

        for cell, last in cases(whole, shown):
            if last is None:
                continue
            formula, provisos = substitute(last.value, cell.back), [*relied, *self._provisos(last, cell)]
            provisos = without_implied(sharpened(provisos, [self._f, formula], cell), self._f, formula)
            has_range, is_open = bool(found.steps_of(Range) or formula), failure is not None and has_sum(formula)
            case = Case(cell, formula, provisos, bool(found.steps_of(Limit)), has_range, is_open, f)
            self.failures[cell] = failure if is_open else None
            yield case
