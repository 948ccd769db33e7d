r"""
The result of a definite sum.

EXAMPLES::

    sage: R.<k,n> = QQ[]
    sage: s = ((k + 1)/k).definite_sum(k, 1, n); s
    harmonic_number(n) + n for n >= 0
    sage: s(n=4)
    73/12
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from math import ceil, log2
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.element import Expression
from sage.structure.sage_object import SageObject

from ..._startup import require_main_thread
from ...arith import domain_of
from ...errors import SummationError
from ...formulas import Formula, Leaf, Number, Point, has_sum, is_infinite, symbol, to_sage, to_symbolic, value
from ...storage import _migration, _stored_as
from .._deferred import constants, models, presentation, regions, series, sums
from ..results._summands import export, inferred_ring
from ..results.expression import ExactExpression
from ._asking import Setting
from ._display import as_latex, as_sympy, as_text, conditions_of
from ._evaluation import answer_at
from ._stored import answer_of_format_1, restored_answer, restored_question, stored_answer, stored_question


def _arithmetic(operation: Callable[[Formula, Formula], Formula]) -> Callable[[Any, Any], ClosedForm]:
    def method(self: ClosedForm, other: Any) -> ClosedForm:
        require_main_thread()
        theirs = other._question if isinstance(other, ClosedForm) else sums.Question(self._setting.read(other))
        question = self._question.combined(operation, theirs)
        setting = self._setting.including(question.formula.names)
        indices = tuple(k for k in setting.summed if k not in question.formula.names)
        return ClosedForm(question, sums.answer(question, self._answer.integers), setting._replace(summed=indices))

    return method


@_stored_as("ClosedForm")
class ClosedForm(SageObject):
    r"""
    The value of a sum: one formula for each region of its integer variables, with the conditions under which it holds.

    It has arithmetic, values and conversions, and is a summand again. ``SR`` and :meth:`exact` give the main piece;
    everything else speaks of all :meth:`pieces`.

    EXAMPLES::

        sage: R.<n> = QQ[]
        sage: s = (1/(n^2 + 1)).definite_sum(n, 1, oo); s
        pi*coth(pi)/2 - 1/2
        sage: s.n(digits=30)
        1.07667404746858117413405079475
        sage: ComplexBallField(80)(s)
        [1.07667404746858117413405 +/- ...e-25]
        sage: SR(s)
        1/2*pi*coth(pi) - 1/2
        sage: latex(s)
        \frac{\pi \coth\left(\pi\right)}{2} - \frac{1}{2}

    ``QQ`` gives the exact value where that is rational. Until then a long range costs nothing::

        sage: s = (1/n).definite_sum(n, 1, 10^9); s, s.n()
        (harmonic_number(1000000000), 21.3004815023479)
        sage: QQ((1/n).definite_sum(n, 1, 200)).denominator().ndigits()
        89

    Arithmetic and further sums::

        sage: t = definite_sum("k", "k", 1, "n")
        sage: t^2 - definite_sum("k^3", "k", 1, "n"), definite_sum(t, "n", 0, "m")
        (0 for n >= 0, m*(m + 1)*(m + 2)/6 for m >= 0)

    ``==`` is true where equality of the formulas is proved::

        sage: (n/((n + 2)*(n + 4)*(n + 8))).definite_sum(n, 1, oo) == 4/35
        True

    TESTS::

        sage: QQ(s)
        Traceback (most recent call last):
        ...
        sage_dres.errors.LimitError: the number of terms to evaluate is 1000000000, over the limit of 500000;
        expansion_limit(n) raises it
        sage: s == 21, loads(dumps(s)) == s
        (False, True)
        sage: QQ((1/n^2).definite_sum(n, 1, oo))
        Traceback (most recent call last):
        ...
        TypeError: pi^2/6 does not reduce to a rational number
        sage: TestSuite(s).run()
    """

    def __init__(self, question: sums.Question, found: sums.Answer, setting: Setting) -> None:
        """The question is the meaning. It is asked again wherever no piece of the answer holds."""
        self._question, self._answer, self._setting = question, found, setting

    def _stored(self) -> tuple:
        return stored_question(self._question), stored_answer(self._answer), tuple(self._setting)

    @staticmethod
    def _restored(question: tuple, found: tuple, setting: tuple) -> ClosedForm:
        return ClosedForm(restored_question(question), restored_answer(found), Setting(*setting))

    def _repr_(self) -> str:
        require_main_thread()
        return as_text(self._answer)

    def _latex_(self) -> str:
        require_main_thread()
        return as_latex(self._answer)

    def _formula_(self) -> Formula:
        pieces = self._answer.pieces
        return pieces[0].formula if len(pieces) == 1 else self._question.formula

    def _symbolic_(self, ring: Any) -> Any:
        return to_symbolic(presentation.main_formula(self._answer.pieces))

    def _sympy_(self) -> Any:
        return as_sympy(self._answer, self._setting.symbols())

    def pieces(self) -> list[tuple[list[str], ExactExpression]]:
        """
        Return the pairs of conditions and a formula, the main one first. Where none applies, the sum has no value.

        EXAMPLES::

            sage: definite_sum("binomial(n, 2*k)", "k", 0, "n/2").pieces()
            [(['n >= 1'], 2^(n - 1)), (['n = 0'], 1)]
        """
        found = self._answer
        return [(conditions_of(piece, found), ExactExpression(piece.formula, found.integers)) for piece in found.pieces]

    def conditions(self) -> list[str]:
        """
        Return the conditions under which the main formula is the sum. Variables in the bounds are integers throughout.

        ``NN`` is 0, 1, 2, ...; a ``generic`` parameter is an indeterminate.

        EXAMPLES::

            sage: R.<k,n,a> = QQ[]
            sage: (1/(k - 5)).definite_sum(k, 1, n).conditions()
            ['n >= 0', 'n <= 4']
            sage: (1/(k + a)^2).definite_sum(k, 0, oo).conditions()
            ['-a not in NN']
        """
        return conditions_of(self._answer.pieces[0], self._answer)

    def _names(self) -> list[str]:
        """The variables that a value may depend on, the integer ones first."""
        names = self._question.formula.names.union(self._answer.integers)
        return sorted((x for x in self._setting.variables if x in names), key=lambda x: x not in self._answer.integers)

    def __call__(self, *values: Any, **named: Any) -> ClosedForm:
        """
        Return the sum at values of its variables.

        A formula is used only where its conditions hold. Elsewhere the sum is done again with these
        values, so that an empty range gives 0 and a pole in the range gives a ``PoleError``.

        INPUT: exact numbers or polynomials, by name; or by position, first for the variables in the bounds and then
        for the others that occur

        EXAMPLES::

            sage: R.<k,n,a> = QQ[]
            sage: s = (1/(k - 5)).definite_sum(k, 1, n)
            sage: s(n=4), s(n=-7)
            (-25/12, 0)
            sage: s(n=5)
            Traceback (most recent call last):
            ...
            sage_dres.errors.PoleError: the summand has a pole in the range, at k = 5
            sage: s = (1/((k + 1)*(k + a))).definite_sum(k, 0, oo)
            sage: s(a=1/2), s(a=1)
            (4*log(2), pi^2/6)
            sage: (1/(k*(k + 1))).definite_sum(k, 1, n)(n=2*n)
            2*n/(2*n + 1) for n >= 0

        TESTS::

            sage: s(k=1)
            Traceback (most recent call last):
            ...
            ValueError: k is summed over, and so takes no value
            sage: s(1, 2)
            Traceback (most recent call last):
            ...
            TypeError: expected at most 1 values (a), but got 2
            sage: s(a=0.5)
            Traceback (most recent call last):
            ...
            TypeError: unsupported coefficient ring Real Field with 53 bits of precision: it is inexact (floating point)
        """
        require_main_thread()
        names, setting = self._names(), self._setting
        if len(values) > len(names):
            raise TypeError(f"expected at most {len(names)} values ({', '.join(names)}), but got {len(values)}")
        given = dict(zip(names, values, strict=False))
        for name, x in named.items():
            if name in given:
                raise TypeError(f"two values are given for {name}")
            if name in setting.summed and name not in names:
                raise ValueError(f"{name} is summed over, and so takes no value")
            if name not in setting.variables:
                raise ValueError(f"unknown variable {name}: the variables are {', '.join(names) or 'all given'}")
            given[name] = x
        point = {name: setting.read(x) for name, x in given.items() if name in names}
        return self._at(point) if point else self

    def _at(self, point: Point) -> ClosedForm:
        question, found = answer_at(self._question, self._answer, point)
        return ClosedForm(question, found, self._setting.including(question.formula.names))

    def subs(self, *equations: Any, **named: Any) -> ClosedForm:
        """
        Return the sum at values that are given by name, as a dictionary or as equations. This is the same as a call.

        EXAMPLES::

            sage: s = definite_sum("x^k", "k", 0, "n")
            sage: s.subs(x=1), s.subs({"x": 2, "n": 3})
            (n + 1 for n >= 0, 15)
        """
        for entry in equations:
            pairs = entry.items() if isinstance(entry, dict) else [(entry.lhs(), entry.rhs())]
            named = {str(name): x for name, x in pairs} | named
        return self(**named)

    substitute = subs

    __add__, __radd__ = _arithmetic(operator.add), _arithmetic(lambda a, b: b + a)
    __mul__ = __rmul__ = _arithmetic(operator.mul)
    __sub__, __rsub__ = _arithmetic(operator.sub), _arithmetic(lambda a, b: b - a)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv), _arithmetic(lambda a, b: b / a)
    __pow__, __rpow__ = _arithmetic(operator.pow), _arithmetic(lambda a, b: b**a)

    def __neg__(self) -> ClosedForm:
        return self * -1

    @cached_property
    def _expanded(self) -> list[presentation.Piece]:
        """The pieces with long runs added up; ``LimitError`` if they are too long."""
        require_main_thread()
        found, f = self._answer, self._question.formula
        pieces = [
            piece._replace(formula=presentation.added_up(piece.formula, found.integers)) for piece in found.pieces
        ]
        if presentation.has_tails(pieces[0].formula) and not f.names and not any(map(is_infinite, f.walk())):
            return [pieces[0]._replace(formula=value(f, {}, fully=True))]
        return pieces

    def exact(self) -> Any:
        """
        Return the main formula as a rational function, or as a hypergeometric term if the summand was one.

        This adds up what was left unexpanded. The :meth:`conditions` still apply to the result.

        OUTPUT: an element of the ring of the summand or of its fraction field; ``TypeError`` if there is none.
        If the summand had no ring, a rational function or an
        :class:`~sage_dres.ExactExpression`

        EXAMPLES::

            sage: R.<k,n> = QQ[]
            sage: (k^3).definite_sum(k, 1, n).exact().factor()
            (1/4) * n^2 * (n + 1)^2
            sage: HypergeometricTerms(R)("binomial(n,k)").definite_sum(k, 0, n).exact().ratio(n)
            2
            sage: (1/k).definite_sum(k, 1, n).exact()
            Traceback (most recent call last):
            ...
            TypeError: harmonic_number(n) does not reduce to a rational function or a hypergeometric term
        """
        f, setting = presentation.main_formula(self._expanded), self._setting
        tower = setting.tower
        if tower is None or not f.names <= set(tower.names):
            if not isinstance(f, Leaf):
                return ExactExpression(f, self._answer.integers)
            setting = Setting(inferred_ring([f]) if f.names else QQ)
        try:
            if setting.home is QQ or setting.has_terms:
                return setting.home(f) if setting.has_terms else to_sage(f, QQ)
            assert setting.tower is not None
            element = to_sage(models.collected(f), setting.tower.field)
        except ValueError:
            raise TypeError(f"{f} does not reduce to a rational function or a hypergeometric term") from None
        domain = domain_of(setting.tower, (), [element])
        return export(setting.home, domain, domain.fraction(element))

    def _constant(self, pieces: list[presentation.Piece], what: str) -> Formula:
        """The formula, if it is the same constant on all pieces."""
        formulas = {piece.formula for piece in pieces}
        names = frozenset().union(*(f.names for f in formulas), self._answer.integers if len(formulas) > 1 else ())
        if names:
            raise TypeError(f"{what} needs a value for {', '.join(sorted(names))}")
        return formulas.pop()

    def _rational_(self) -> Any:
        f = self._constant(self._expanded, f"{self} does not reduce to a rational number: that")
        if not isinstance(number := models.collected(f), Number):
            raise TypeError(f"{f} does not reduce to a rational number")
        return to_sage(number, QQ)

    def _integer_(self, ring: Any) -> Any:
        return ring(self._rational_())

    def __int__(self) -> int:
        return int(Integer(self._rational_()))

    def is_zero(self) -> bool:
        """
        Tell whether each piece is proved to be 0. ``False`` is not a proof of the contrary.

        EXAMPLES::

            sage: R.<n> = QQ[]
            sage: (1/(2*n + 1)^2 - 3/(2*n + 2)^2).definite_sum(n, 0, oo).is_zero()
            True
            sage: (1/n^2).definite_sum(n, 1, oo).is_zero()
            False
        """
        return bool(self == 0)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def __eq__(self, other: object) -> bool:
        require_main_thread()
        integers = set(self._answer.integers)
        with suppress(TypeError, ValueError):
            if isinstance(other, ClosedForm):
                if self._question == other._question:
                    return True
                ours, theirs = self._answer.pieces, other._answer.pieces
                integers.update(other._answer.integers)
            else:
                ours, theirs = self._answer.pieces, [presentation.Piece((), self._setting.read(other))]
            names, gap = sorted(integers), ours[0].formula - theirs[0].formula
            if not names and not gap.names and not constants.rough(gap).contains(0):  # far cheaper than a normal form
                return False
            if presentation.agree(ours, theirs, names):
                return True
            longer = self._expanded, other._expanded if isinstance(other, ClosedForm) else theirs
            if longer != (ours, theirs) and presentation.agree(*longer, names):
                return True
            if self._agrees_as_sums(other, theirs, names):
                return True
        if isinstance(other, Expression) and len(self._answer.pieces) == 1:
            return bool(other.parent()(self) == other)
        return False

    __hash__ = None  # type: ignore[assignment]

    def _agrees_as_sums(self, other: object, theirs: list[presentation.Piece], names: list[str]) -> bool:
        """The sums of a text may have to be done, and polygamma values have relations that show in their sums."""
        with suppress(SummationError):
            f = other._question.formula if isinstance(other, ClosedForm) else theirs[0].formula
            if not names or not has_sum(f):
                return False
            ours = self._answer.pieces
            if not isinstance(other, ClosedForm) and presentation.agree(
                ours, sums.answer(sums.Question(f), names).pieces, names
            ):
                return True
            if presentation.has_tails(ours[0].formula):
                asked = [piece._replace(formula=self._question.formula) for piece in ours]
                return presentation.agree(asked, [piece._replace(formula=f) for piece in theirs], names)
        return False

    def _number(self) -> Formula:
        return sums.for_digits(self._constant(self._answer.pieces, "a numerical value"), sums.ENGINE)

    def _as_asked(self) -> list[Formula]:
        """The sum itself, if it is a constant. Its terms may be real where those of the answer are not."""
        return [] if self._question.formula.names else [self._question.formula]

    def _is_real(self, f: Formula) -> bool:
        return any(map(constants.is_real, (*self._as_asked(), f)))

    def _acb_(self, field: Any) -> Any:
        ball = series.enclosure(f := self._number(), field.precision())
        return field(ball.real() if ball.imag().contains_zero() and self._is_real(f) else ball)

    def _arb_(self, field: Any) -> Any:
        ball = series.enclosure(f := self._number(), field.precision())
        if not ball.imag().is_zero() and not self._is_real(f):
            raise TypeError(f"{f} is not known to be real; use a complex field")
        return field(ball.real())

    def numerical_approx(self, prec: int | None = None, digits: int | None = None, algorithm: Any = None) -> Any:
        """
        Return a floating-point value, rounded from a ball that has the full precision.

        INPUT:

        - ``prec`` -- the number of bits (default: 53), or
        - ``digits`` -- the number of decimal digits
        - ``algorithm`` -- ignored; Sage's ``N`` passes it

        OUTPUT: a real number if the value is proved to be real, and else a complex one

        EXAMPLES::

            sage: R.<n> = QQ[]
            sage: (1/(n^3 + 2)).definite_sum(n, 0, oo).n(digits=21)
            1.00716066957145795517
            sage: K.<i> = QuadraticField(-1)
            sage: (1/(K['n'].gen() + i)^2).definite_sum(0, oo).n(30)
            -0.53699990 - 0.79423354*I

        TESTS::

            sage: R.<k,n> = QQ[]
            sage: (1/k).definite_sum(k, 1, n).n()
            Traceback (most recent call last):
            ...
            TypeError: a numerical value needs a value for n
        """
        if prec is None:
            prec = 53 if digits is None else ceil((Integer(digits) + 1) * log2(10))
        return series.approximation(self._number(), int(Integer(prec)), *self._as_asked())

    n = numerical_approx

    def _mpfr_(self, field: Any) -> Any:
        return field(self.numerical_approx(field.precision()))

    _complex_mpfr_field_ = _mpfr_

    def __float__(self) -> float:
        return float(self.numerical_approx())

    def __complex__(self) -> complex:
        return complex(self.numerical_approx())


@_migration("ClosedForm", 1)
def _from_format_1(solution: dict, home: Any, origin: tuple[sums.Question, Setting] | None) -> ClosedForm:
    """The saved formula may hold on a part of the range only, so the sum is done again if it is known."""
    found = answer_of_format_1(solution)
    if origin is None:
        (conditions, f, _), setting = found.pieces[0], Setting.of(home.zero())
        integers = tuple(regions.Condition(regions.Kind.INTEGER, symbol(x)) for x in found.integers)
        return ClosedForm(
            sums.Question(f, (), integers + conditions),
            found,
            setting._replace(summed=solution["first"][: solution["count"]]),
        )
    with suppress(SummationError):
        found = sums.answer(origin[0], found.integers)
    return ClosedForm(origin[0], found, origin[1])
