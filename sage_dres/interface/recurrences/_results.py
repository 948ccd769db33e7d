"""The one solution with some initial values: as a closed form, or else as a recurrence. Both keep the equation."""

from __future__ import annotations

from ...errors import NoClosedFormError, PoleError
from ...formulas import ZERO, At, Formula, Number, Point, from_plain, substitute, to_plain
from ...storage import _stored_as
from .._deferred import models, regions, solving, sums
from ..definite._asking import Setting
from ..definite.closed_form import ClosedForm
from ..definite.recurrence import Recurrence
from ._reading import Values

_FARTHEST_GUARDED = 20  # terms from the first; more would cost more than the solution


@_stored_as("RecurrenceSolution")
class RecurrenceSolution(ClosedForm):
    """
    At values of the parameters the equation is solved again, as its solution may then have another form.

    EXAMPLES::

        sage: s = solve_recurrence("F(n + 1) = r*F(n) + 1", {0: 0}); s(r=1)
        n for n >= 0
        sage: loads(dumps(s))(r=2)
        2^n - 1 for n >= 0
    """

    _equation: solving.Equation
    _values: Values

    @staticmethod
    def _of(equation: solving.Equation, values: Values) -> RecurrenceSolution:
        terms, n = solving.Solution(equation, values), equation.n
        setting = Setting(None, (n,)).including(equation.formula.names.union(*(x.names for x in values.values())))
        try:
            found = sums.eventual_solution(terms.recurrence, terms)
        except NoClosedFormError as error:
            recurrence = GivenRecurrence(equation, values, setting)
            raise NoClosedFormError(str(error), recurrence, is_proved=error.is_proved) from None
        question = sums.in_pieces(found, n, terms.first, terms)
        nonzero = (regions.Condition(regions.Kind.NONZERO, f) for f in terms.determinants)
        answer = sums.answer(question := question._replace(required=(*question.required, *nonzero)))
        _guard(answer, terms, max(found.first, terms.recurrence.start) + terms.recurrence.order)
        return RecurrenceSolution._with(ClosedForm(question, answer, setting), equation, values)

    @staticmethod
    def _with(plain: ClosedForm, equation: solving.Equation, values: Values) -> RecurrenceSolution:
        result = RecurrenceSolution(plain._question, plain._answer, plain._setting)
        result._equation, result._values = equation, values
        return result

    def _names(self) -> list[str]:
        return list(self._setting.variables)

    def _at(self, point: Point) -> ClosedForm:
        n, *parameters = self._setting.variables
        moved = {x: f for x, f in point.items() if x in parameters}
        if not moved or any(not f.names.isdisjoint({n, *point}) for f in moved.values()):
            return super()._at(point)
        try:
            equation, values = (
                substitute(self._equation.formula, moved),
                {i: substitute(x, moved) for i, x in self._values.items()},
            )
        except ZeroDivisionError:
            raise PoleError("the equation has a pole at " + ", ".join(f"{x} = {f}" for x, f in moved.items())) from None
        again = self._of(solving.Equation(equation, self._equation.lowest), values)
        return again._at({n: point[n]}) if n in point else again

    def _stored(self) -> tuple:
        plain = ClosedForm(self._question, self._answer, self._setting)
        return plain, *_stored(self._equation, self._values)

    @staticmethod
    def _restored(plain: ClosedForm, equation: tuple, values: dict) -> RecurrenceSolution:  # type: ignore[override]
        return RecurrenceSolution._with(plain, *_restored(equation, values))


@_stored_as("GivenRecurrence")
class GivenRecurrence(Recurrence):
    """
    A recurrence whose terms come from given values, and not from a sum.

    EXAMPLES::

        sage: try:
        ....:     solve_recurrence("a(n + 2) = a(n + 1) + (n + 1)*a(n)", {1: 1, 2: 2})
        ....: except NoClosedFormError as error:
        ....:     r = error.recurrence
        sage: r, r.initial_values(), loads(dumps(r)).terms(6)
        (F(n + 2) - F(n + 1) - (n + 1)*F(n) = 0 for n >= 1, [1, 2], [1, 2, 4, 10, 26, 76])
    """

    def __init__(self, equation: solving.Equation, values: Values, setting: Setting) -> None:
        self._equation, self._values = equation, values
        self._terms = terms = solving.Solution(equation, values)
        operator, rhs, start = terms.recurrence
        *monic, right = (models.collected(c / operator[-1], [terms.n]) for c in (*operator, rhs))
        super().__init__(monic, terms.n, closed_from(right, terms.n, start, setting), start, sums.Question(ZERO))
        self._first = terms.first

    def _term(self, index: int) -> Formula:
        return self._terms(index)

    def _sum_at(self, index: int) -> ClosedForm:
        question = sums.Question(self._term(index))
        return ClosedForm(question, sums.answer(question), self._setting)

    def _solved(self) -> ClosedForm:
        return RecurrenceSolution._of(self._equation, self._values)

    def _stored(self) -> tuple:
        return *_stored(self._equation, self._values), tuple(self._setting)

    @staticmethod
    def _restored(equation: tuple, values: dict, setting: tuple) -> GivenRecurrence:  # type: ignore[override]
        return GivenRecurrence(*_restored(equation, values), Setting(*setting))


def _guard(answer: sums.Answer, terms: solving.Solution, index: int) -> None:
    """Compare an answer with the first term, and with two from an index past those that it was fitted to."""
    for i in (terms.first, index, index + 1):
        point: Point = {terms.n: Number(i)}
        term = terms.unrolled(i) if i - terms.first <= _FARTHEST_GUARDED else None
        for piece in answer.pieces:
            if term is not None and all(c.holds_at(point) for c in piece.conditions if c.names == {terms.n}):
                others = [c.at(point) for c in piece.conditions if c.names != {terms.n}]
                sums.guard(term, At(piece.formula, point), others, poles_count=False)


def closed_from(f: Formula, n: str, start: int, setting: Setting) -> ClosedForm:
    """A formula, as a sequence that begins at ``start``."""
    question = sums.in_pieces(solving.Closed(f, start), n, start, lambda i: ZERO)
    return ClosedForm(question, sums.answer(question), setting)


def _stored(equation: solving.Equation, values: Values) -> tuple[tuple, dict]:
    return (to_plain(equation.formula), equation.lowest), {i: to_plain(x) for i, x in values.items()}


def _restored(equation: tuple, values: dict) -> tuple[solving.Equation, Values]:
    formula, lowest = equation
    return solving.Equation(from_plain(formula), lowest), {i: from_plain(x) for i, x in values.items()}
