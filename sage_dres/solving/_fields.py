"""
Between operators whose coefficients are formulas, and those whose coefficients are fractions.

The shift is a parameter of all of ``solving``: the field of the coefficients is K(n) or K(q^n), and has its twist.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain, islice

from ..arith import Frac
from ..constants import Constants, Unreadable
from ..formulas import Call, Formula, IndexShift, LinearRecurrence, Pow, add, symbol
from ..models import Model, collected, q_model, term_with_ratio
from ..ore import SHIFT, Operator, QShift, Twist, lclm
from ..recurrences import Element, Field

Values = Callable[[int], Formula]  # the terms of a sequence, by index


class NotRational(ValueError):
    """A coefficient is a rational function neither of n nor of q^n."""


class CoefficientField(ABC):
    """
    A field of fractions that holds the coefficients of some operators on formulas, and some ``others``.

    ``operators`` and ``others`` are their images.
    """

    twist: Twist

    def __init__(self, operators: Sequence[Operator], others: Sequence[Formula] = ()):
        self.n = index_of(operators[0])
        fractions = iter(self._fractions([*chain(*operators), *others]))
        self.operators = [Operator(islice(fractions, len(operator)), self.twist) for operator in operators]
        self.others = list(fractions)

    @abstractmethod
    def _fractions(self, formulas: Sequence[Formula]) -> list[Frac]:
        """Set up the field and its twist; ``NotRational`` if a formula is not in it."""

    @abstractmethod
    def formula(self, f: Frac) -> Formula: ...

    @abstractmethod
    def is_faithful(self) -> bool:
        """Whether the constants that stand as indeterminates are proved independent. A "no" needs that."""

    def term(self, f: Frac) -> Formula:
        """A value, in which the constants are collected with their relations."""
        return self.formula(f) if self.is_faithful() else collected(self.formula(f))

    def formulas(self, operator: Operator) -> Operator:
        return Operator(map(self.formula, operator), IndexShift(self.n))

    def element(self, field: Field, element: Element, root: str) -> Formula:
        """An element over an extension, as a polynomial in the name of its generator."""
        return add(*(self.formula(c) * symbol(root) ** i for i, c in enumerate(field.coordinates(element))))

    def collected(self, f: Formula) -> Formula:
        return collected(f, (self.n,))

    def image(self, operator: Operator, values: Values) -> Values:
        """The terms of L F from those of F, where the coefficients have no pole."""

        def at(index: int) -> Formula:
            return self.collected(add(*(self.formula(c) * values(i) for i, c in operator.at(index).items())))

        return cache(at)


class RationalField(CoefficientField):
    """K(n). Algebraic constants lie in the ground field, and the other constants are indeterminates."""

    twist = SHIFT

    def _fractions(self, formulas: Sequence[Formula]) -> list[Frac]:
        try:
            self._constants = Constants(self.n, formulas, keeps_numbers=True)
        except Unreadable as error:
            raise NotRational(f"the coefficients must be rational functions of {self.n}: {error}") from None
        self._model = Model([*map(self._constants.hide, formulas)], [self.n])
        return [total.rational() for total in self._model.sums]  # type: ignore[misc]

    def is_faithful(self) -> bool:
        return self._constants.are_independent() and self._model.is_faithful()

    def formula(self, f: Frac) -> Formula:
        return self._constants.show(self._model.fraction(f))

    def product(self, ratio: Formula, start: int) -> Formula:
        """The product of a rational function in these constants, from ``start`` to n - 1."""
        return self._constants.show(term_with_ratio(self._constants.hide(ratio), self.n, start))


class QField(CoefficientField):
    """K(Q^n), for the root Q of all bases. Variable 0 of the fractions is Q^n."""

    def _fractions(self, formulas: Sequence[Formula]) -> list[Frac]:
        model, places = q_model(formulas, (self.n,), any_base=True), range(len(formulas))
        if model is None or not all(map(model.is_rational, places)):
            raise NotRational(
                f"the coefficients must be rational functions of {self.n}, or else of one power q^{self.n}"
            )
        self.model, self.twist = model, QShift(model.shift.q)
        return [*map(model.rational, places)]  # type: ignore[list-item]

    def formula(self, f: Frac) -> Formula:
        return self.model.fraction(f)

    def is_faithful(self) -> bool:
        return self.model.is_faithful()


def index_of(operator: Operator) -> str:
    assert isinstance(operator.twist, IndexShift)
    return operator.twist.n


def is_q_operator(coefficients: Iterable[Formula], n: str) -> bool:
    """Whether the index is in an exponent or an argument, so that the coefficients can only be rational in q^n."""
    nodes = (node for c in coefficients for node in c.walk())
    return any((isinstance(x, Pow) and n in x.exponent.names) or (isinstance(x, Call) and n in x.names) for x in nodes)


def coefficient_field(operators: Sequence[Operator], others: Sequence[Formula] = ()) -> CoefficientField:
    """The field that the operators call for."""
    is_q = is_q_operator(chain(*operators), index_of(operators[0]))
    return (QField if is_q else RationalField)(operators, others)


def determined_from(recurrence: LinearRecurrence) -> int:
    """The least index, from its start on, past which the recurrence gives each term from the earlier ones."""
    (operator,) = coefficient_field([recurrence.operator]).operators
    return operator.twist.regular_from([*operator, operator[-1] ** -1], recurrence.start)


def least_common_multiple(operators: Sequence[Operator]) -> Operator:
    """The lclm of one or more monic operators on formulas."""
    distinct = [operator for operator in dict.fromkeys(operators) if operator.order > 0] or operators[:1]
    if len(distinct) == 1:
        return distinct[0]
    field = coefficient_field(distinct)
    return field.formulas(lclm(field.operators))
