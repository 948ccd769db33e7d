"""The same functions for callers that still hold a recurrence as a list of coefficients."""

from collections.abc import Sequence

from ..formulas import ONE, ZERO, Formula, LinearRecurrence, Prefixed, Recurrent
from ._components import Closed, IndefiniteSum
from ._fields import Values, determined_from, least_common_multiple
from ._sequences import FormulaSequence, as_function
from ._solutions import GeneralSolution, closed_solution, closed_solutions

Row = Sequence[Formula]
of = LinearRecurrence.of


def solve(
    row: Row, rhs: Formula, n: str, start: int, terms: Values, summed: IndefiniteSum, integers: Sequence[str] = ()
) -> Closed:
    return closed_solution(of(row, n, rhs, start), terms, summed, integers)


def general_solution(row: Row, rhs: Formula, n: str, summed: IndefiniteSum, start: int = 0) -> GeneralSolution:
    return closed_solutions(of(row, n, rhs, start), summed)


def runs_from(row: Row, n: str, first: int) -> int:
    return determined_from(of(row, n, ZERO, first))


def common_multiple(rows: Sequence[Row], n: str) -> list[Formula]:
    return list(least_common_multiple([of(row, n).operator for row in ([ONE], *rows)]))


def as_recurrent(
    name: str, row: Row, rhs: Formula, n: str, first: int, start: int, term: Values
) -> Recurrent | Prefixed:
    return as_function(name, of(row, n, rhs, start), first, term)


class FormulaTerms(FormulaSequence):
    def __init__(self, row: Row, rhs: Formula, n: str, first: int, values: Row) -> None:
        super().__init__(of(row, n, rhs, first), values)
