"""The solutions of a recurrence without initial values."""

from __future__ import annotations

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...formulas import ONE, At, Formula, Function, Number, Point, add, fresh_name, symbol, typeset
from ...storage import _stored_as
from .._deferred import presentation, regions, solving, sums
from ..definite._asking import Setting
from ..definite._display import as_latex, as_text
from ..definite.closed_form import ClosedForm
from ._results import closed_from


def _constant(i: int, taken: tuple[str, ...]) -> Formula:
    """Unlike a variable, it does not merge with a coefficient."""
    name = fresh_name(f"c_{i}", taken)
    template = typeset(symbol(name)).replace("{", "{{").replace("}", "}}")
    return Function(name, (0,), latex=(template,), is_formal=True)()


@_stored_as("GeneralSolution")
class GeneralSolution(SageObject):
    r"""
    The closed forms that solve a linear recurrence: ``particular`` plus any combination of the ``basis``.

    The attributes are:

    - ``particular`` -- a :class:`~sage_dres.ClosedForm`; 0 for a homogeneous equation, and ``None`` if none is found
    - ``basis`` -- a list of independent closed forms that solve the homogeneous equation
    - ``is_complete`` -- whether these give all solutions
    - ``start`` -- the index from which they do
    - ``untried`` -- a list of what was not tried, in words. If it is empty, it is proved that no other solution has a
      closed form

    EXAMPLES::

        sage: g = solve_recurrence("F(n + 2) = 4*F(n + 1) - 4*F(n) + 1"); g
        1 + c_1*2^n + c_2*n*2^n for n >= 0
        sage: g.particular, g.basis, g.is_complete
        (1 for n >= 0, [2^n for n >= 0, n*2^n for n >= 0], True)
        sage: solve_recurrence("F(n + 2) = F(n + 1) + (n + 1)*F(n) - n - 1")
        1 for n >= 0; it is proved that no other solution has a closed form

    TESTS::

        sage: TestSuite(g).run()
    """

    def __init__(
        self, particular: ClosedForm | None, basis: list[ClosedForm], is_complete: bool, start: int, untried: list[str]
    ) -> None:
        self.particular, self.basis, self.is_complete = particular, basis, is_complete
        self.start, self.untried = Integer(start), untried

    @staticmethod
    def _of(equation: solving.Equation) -> GeneralSolution:
        n, setting = equation.n, Setting(None, (equation.n,)).including(equation.formula.names)
        operator, rhs, _ = recurrence = equation.recurrence(equation.usual_start())
        found = solving.fitted(equation, sums.all_solutions(recurrence), operator.order)
        if found.particular is not None:  # one combination stands for all
            y = add(found.particular, *(f * weight for weight, f in enumerate(found.basis, 2)))
            left = add(*(c * At(y, {n: symbol(n) + i}) for i, c in enumerate(operator) if c))
            point: Point = {n: Number(found.first + 1)}
            sums.guard(At(rhs, point), At(left, point), [], poles_count=False)
        basis = [closed_from(f, n, found.first, setting) for f in found.basis]
        particular = None if found.particular is None else closed_from(found.particular, n, found.first, setting)
        return GeneralSolution(particular, basis, found.is_complete, found.first, found.untried)

    def _stored(self) -> tuple:
        return self.particular, self.basis, self.is_complete, self.start, self.untried

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GeneralSolution) and self._stored() == other._stored()

    __hash__ = None  # type: ignore[assignment]

    def _combination(self) -> sums.Answer:
        """With the constants c_1, c_2, ..."""
        assert self.particular is not None
        parts, taken = [self.particular, *self.basis], self.particular._setting.variables
        weights = [ONE, *(_constant(i, taken) for i in range(1, len(parts)))]
        if any(len(y._answer.pieces) > 1 for y in parts):
            total = add(*(c * y._question.formula for c, y in zip(weights, parts, strict=True)))
            return sums.answer(self.particular._question._replace(formula=total))
        f = add(*(c * y._answer.pieces[0].formula for c, y in zip(weights, parts, strict=True)))
        provisos = (c for y in parts for c in y._answer.pieces[0].conditions if c.kind not in regions.LINEAR)
        conditions = (
            regions.Condition(regions.Kind.NONNEGATIVE, symbol(taken[0]) - int(self.start)),
            *dict.fromkeys(provisos),
        )
        return sums.Answer([presentation.Piece(conditions, f)], taken[:1])

    def _remark(self) -> str:
        other = "" if self.particular is None else "other "
        if self.untried:
            return f"no {other}closed form was found; not tried: {'; '.join(dict.fromkeys(self.untried))}"
        return "" if self.is_complete else f"it is proved that no {other}solution has a closed form"

    def _repr_(self) -> str:
        require_main_thread()
        return "; ".join(
            filter(None, ["" if self.particular is None else as_text(self._combination()), self._remark()])
        )

    def _latex_(self) -> str:
        require_main_thread()
        remark = rf"\text{{{self._remark()}}}" * bool(self._remark())
        return r";\ ".join(filter(None, ["" if self.particular is None else as_latex(self._combination()), remark]))
