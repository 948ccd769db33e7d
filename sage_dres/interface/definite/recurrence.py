r"""
A recurrence that is true of a sum.

EXAMPLES::

    sage: R.<t,x> = QQ[]
    sage: (1/(x + t + 1)).sum_recurrence(t, {x: (0, t)})
    F(t + 1) - F(t) = -1/(2*(t + 1)*(2*t + 3)) for t >= 0
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...arith import domain_of
from ...errors import NoClosedFormError
from ...formulas import (
    Formula,
    Function,
    Leaf,
    LinearRecurrence,
    Number,
    add,
    fresh_name,
    from_plain,
    read,
    symbol,
    terms_of,
    to_plain,
    to_sage,
)
from ...limits import _check_size
from ...storage import _migration, _stored_as
from .._deferred import models, presentation, solving, sums
from ..results._formula_operators import operator_of
from ..results._ore import export_operator
from ..results.expression import ExactExpression
from ._asking import Setting
from ._display import as_latex, as_text, cleared, times
from ._stored import restored_question, stored_question
from .closed_form import ClosedForm


@_stored_as("Recurrence")
class Recurrence(SageObject):
    r"""
    A linear recurrence for a sum `F(t)`: ``operator`` applied to `F` is ``rhs(t)`` for all integers from ``start`` on.

    The attributes are:

    - ``operator`` -- a monic Ore polynomial in the shift of `t`: the telescoper of the summand of least order. If the
      summand has a pole far from the range, it is one that is small whatever that distance is
    - ``rhs`` -- a :class:`~sage_dres.ClosedForm`, which refuses values of `t` below ``start``
    - ``start`` -- a nonnegative integer. It is derived from the zeros of all denominators and the signs of all
      arguments of factorials, and then lowered for as long as an exact check of one more value succeeds

    The equation is printed without denominators on the left. For other parameters, see :meth:`conditions`.

    It is a sequence too, with ``r(n)``, :meth:`terms` and :meth:`solve`.

    EXAMPLES::

        sage: H = HypergeometricTerms(QQ['n,k'])
        sage: r = H("binomial(n,k)/(k + 1)").sum_recurrence("n", {"k": (0, "n")}); r
        (n + 2)*F(n + 1) - 2*(n + 1)*F(n) = 1 for n >= 0
        sage: r.operator, r.rhs(3), r.start
        (S + (-2*n - 2)/(n + 2), 1/5, 0)
        sage: latex(r)
        \left(n + 2\right) F\left(n + 1\right) - 2 \left(n + 1\right) F\left(n\right) = 1 \quad \left(n \geq 0\right)

    TESTS::

        sage: r.rhs(-1)
        Traceback (most recent call last):
        ...
        ValueError: cannot evaluate this formula there: it holds only for n >= 0
        sage: TestSuite(r).run()
    """

    _first = 0

    def __init__(
        self, coefficients: list[Formula], t: str, rhs: ClosedForm, start: int, question: sums.Question
    ) -> None:
        """The question is the sum."""
        self._coefficients, self._t, self._question, self._setting = coefficients, t, question, rhs._setting
        self.rhs, self.start = rhs, Integer(start)

    @staticmethod
    def _of(found: LinearRecurrence, rhs: sums.Answer, question: sums.Question, setting: Setting) -> Recurrence:
        right = ClosedForm(sums.right_side_of(found, question), rhs, setting)
        return Recurrence(list(found.operator), found.n, right, found.start, question)

    def _stored(self) -> tuple:
        return [*map(to_plain, self._coefficients)], self._t, self.rhs, self.start, stored_question(self._question)

    @staticmethod
    def _restored(coefficients: list, t: str, rhs: ClosedForm, start: int, question: tuple) -> Recurrence:
        return Recurrence([*map(from_plain, coefficients)], t, rhs, start, restored_question(question))

    @cached_property
    def operator(self) -> Any:
        """
        The monic Ore polynomial in the shift.

        EXAMPLES::

            sage: sum_recurrence("binomial(n,k)*x^k", "n", {"k": (0, "n")}).operator
            S - x - 1
        """
        tower, coefficients = self._setting.tower, self._coefficients
        if tower is None or not set(tower.names).issuperset({self._t}.union(*(c.names for c in coefficients))):
            return operator_of(coefficients, self._t)
        values = [to_sage(c, tower.field) for c in coefficients]
        domain = domain_of(tower, (), values)
        return export_operator(domain, [*map(domain.fraction, values)], self._t, self._setting.summed)

    def conditions(self) -> list[str]:
        """
        Return the conditions under which the recurrence holds, with the main formula of ``rhs``.

        EXAMPLES::

            sage: sum_recurrence("1/(k + a)", "n", {"k": (0, "n")}).conditions()
            ['n >= 0', '-a not in NN']
        """
        return self.rhs.conditions()

    def _sides(self) -> tuple[Formula, sums.Answer]:
        scale = cleared(self._coefficients)
        unknown, found = Function.formal(fresh_name("F", self._setting.variables)), self.rhs._answer
        left = add(*[times(c, scale) * unknown(symbol(self._t) + i) for i, c in enumerate(self._coefficients)][::-1])
        pieces = [
            piece._replace(formula=add(*(times(x, scale) for x in terms_of(piece.formula)))) for piece in found.pieces
        ]
        return left, found._replace(pieces=pieces)

    def _repr_(self) -> str:
        left, right = self._sides()
        return f"{as_text(sums.Answer([presentation.Piece((), left)], ()))} = {as_text(right)}"

    def _latex_(self) -> str:
        left, right = self._sides()
        return f"{as_latex(sums.Answer([presentation.Piece((), left)], ()))} = {as_latex(right)}"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Recurrence) or (self._t, self.start) != (other._t, other.start):
            return False
        ours, theirs = self._coefficients, other._coefficients
        return (
            len(ours) == len(theirs)
            and not any(models.collected(a - b) for a, b in zip(ours, theirs, strict=True))
            and self.rhs == other.rhs
        )

    __hash__ = None  # type: ignore[assignment]

    def _sum_at(self, index: int) -> ClosedForm:
        question = self._question.at({self._t: read(index)})
        return ClosedForm(question, sums.answer(question), self._setting)

    def initial_values(self) -> list[ClosedForm]:
        """
        Return the values of the sum from ``start`` on that, with the recurrence, determine all later ones.

        EXAMPLES::

            sage: H = HypergeometricTerms(QQ['n,k'])
            sage: H("binomial(n,k)^3").sum_recurrence("n", {"k": (0, "n")}).initial_values()
            [1, 2]
        """
        return [self._sum_at(self.start + i) for i in range(len(self._coefficients) - 1)]

    def _term(self, index: int) -> Formula:
        """By definition, and not from the recurrence."""
        return sums.term_of(self._question, self._t, index)

    @cached_property
    def _eventual(self) -> LinearRecurrence | None:
        """The recurrence from where its right side is one formula."""
        rhs = sums.eventual(self.rhs._answer)
        return rhs and LinearRecurrence.of(self._coefficients, self._t, rhs.formula, max(rhs.first, int(self.start)))

    @cached_property
    def _late_terms(self) -> tuple[solving.FormulaSequence, int] | None:
        """The terms past all zeros of the leading coefficient, and their first index."""
        if (late := self._eventual) is None:
            return None
        start = solving.determined_from(late)
        values = [self._term(start + i) for i in range(late.order)]
        return solving.FormulaSequence(late._replace(start=start), values), start

    def _sequence_(self, name: str) -> Function:
        """Its terms, as a function that a summand can call."""
        if self._eventual is None:
            raise ValueError(f"the right side of the recurrence of {name} has no one formula for large {self._t}")
        return solving.as_function(name, self._eventual, self._first, self._term)

    def _index(self, index: Any) -> int:
        require_main_thread()
        if (integer := read(index).as_integer()) is None or integer < self._first:
            raise ValueError(f"the index must be an integer from {self._first} on, not {index}")
        return integer

    def _exported(self, f: Formula) -> Any:
        if isinstance(f, Number):
            return to_sage(f, QQ) if f.as_integer() is None else Integer(to_sage(f, QQ))
        try:
            return ClosedForm(sums.Question(f), sums.Answer([presentation.Piece((), f)], ()), self._setting).exact()
        except TypeError:
            return ExactExpression(f, ())

    def _added(self, index: int) -> Any:
        """A term by definition. One that goes by cases of other integers is a closed form in those."""
        found = self._sum_at(index)
        (_, f, _), *others = found._answer.pieces
        return found if others or (found._answer.integers and not isinstance(f, Leaf)) else self._exported(f)

    def __call__(self, index: Any = None, /, **named: Any) -> Any:
        """
        Return one term exactly: a number, or a function of the parameters, which are generic unless they get values.
        With another integer parameter, it may be a :class:`~sage_dres.ClosedForm` in that.

        A far term is found by binary splitting. Those up to the last zero of the leading coefficient are added up.

        EXAMPLES::

            sage: apery = sum_recurrence("binomial(n,k)^2*binomial(n+k,k)^2", "n", {"k": (0, "n")})
            sage: apery(5), apery(10^4).ndigits()
            (819005, 15305)
            sage: sum_recurrence("binomial(n,k)^2*x^k", "n", {"k": (0, "n")})(3)
            x^3 + 9*x^2 + 9*x + 1
            sage: sum_recurrence("binomial(n,k)^2*x^k", "n", {"k": (0, "n")})(n=3, x=2)
            63

        TESTS::

            sage: apery(1/2)
            Traceback (most recent call last):
            ...
            ValueError: the index must be an integer from 0 on, not 1/2
        """
        if (index is None) != (self._t in named):
            raise TypeError(f"expected one value for {self._t}")
        i = self._index(named.pop(self._t, index))
        if named:
            return self._exported(self._sum_at(i)(**named)._formula_())
        late = self._late_terms
        return self._exported(late[0](i)) if late and i >= late[1] else self._added(i)

    def terms(self, count: Any, first: Any = None) -> list:
        """
        Return ``count`` terms from the index ``first`` on. By default that is 0, or the index of the first given value.

        EXAMPLES::

            sage: r = sum_recurrence("binomial(n,k)^3", "n", {"k": (0, "n")})
            sage: r.terms(6), r.terms(2, first=4)
            ([1, 2, 10, 56, 346, 2252], [346, 2252])
        """
        low, length = self._index(self._first if first is None else first), read(count).as_integer()
        if length is None or length < 0:
            raise ValueError(f"the number of terms must be a nonnegative integer, not {count}")
        _check_size(length, "the number of terms", cheap=True)
        late, stop = self._late_terms, low + length
        found = [self._added(i) for i in range(low, min(late[1], stop) if late else stop)]
        if late and len(found) < length:
            found += map(self._exported, late[0].first_terms(stop - late[1])[len(found) - length :])
        return found

    def solve(self) -> ClosedForm:
        """
        Return the closed form of this sequence: see :func:`~sage_dres.solve_recurrence`.

        EXAMPLES::

            sage: sum_recurrence("binomial(n - k, k)", "n", {"k": (0, "n")}).solve()
            fibonacci(n + 1) for n >= 0
        """
        require_main_thread()
        try:
            return self._solved()
        except NoClosedFormError as error:
            raise NoClosedFormError(str(error), self, is_proved=error.is_proved) from None

    def _solved(self) -> ClosedForm:
        question, rhs = self._question, self.rhs._answer
        if not sums.eventual(rhs) or not sums.leaves_generic(question.conditions()):
            return closed_form_of(question, self._setting)
        return ClosedForm(question, sums.solved_sum(question, self._coefficients, self._t, rhs), self._setting)


def closed_form_of(question: sums.Question, setting: Setting, integer_names: tuple[str, ...] = ()) -> ClosedForm:
    """``NoClosedFormError``, with the recurrence, if there is none."""
    if isinstance(found := sums.closed_form(question, integer_names), sums.Answer):
        return ClosedForm(question, found, setting)
    recurrence = found.recurrence and Recurrence._of(*found.recurrence, question, setting)
    raise NoClosedFormError(found.failure.message(), recurrence, is_proved=found.failure.is_proved)


@_migration("Recurrence", 1)
def _from_format_1(
    coefficients: list, rhs: ClosedForm, start: int, origin: tuple[sums.Question, Setting]
) -> Recurrence:
    (question, setting), (t,), operator = origin, rhs._answer.integers, [*map(read, coefficients)]
    return Recurrence._of(sums.applied_to(question.formula, operator, t, int(start)), rhs._answer, question, setting)
