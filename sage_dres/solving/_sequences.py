"""A sequence from a recurrence on formulas and its initial values: its terms, and a function that stands for it."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from ..errors import PoleError
from ..formulas import ONE, ZERO, Formula, LinearRecurrence, Prefixed, Recurrent
from ..limits import _check_size
from ..models import collected, normal_form
from ..ore import HolonomicSequence
from ._annihilators import NoAnnihilator, homogenized
from ._fields import CoefficientField, NotRational, Values, coefficient_field, determined_from

_NEAR = 40  # steps that are not worth an operator for the right side


class FormulaSequence:
    """
    The view of a ``HolonomicSequence`` on formulas: the solution of a recurrence with these values from its start on.

    From there on the equation has no pole, and its last coefficient no zero. Call it with an index for that term.
    """

    def __init__(self, recurrence: LinearRecurrence, values: Sequence[Formula]) -> None:
        self.recurrence, self._first, self._known = recurrence, recurrence.start, list(values)

    @cached_property
    def _on_fractions(self) -> tuple[CoefficientField, HolonomicSequence] | None:
        """``None`` if the right side is not in the field of the coefficients."""
        operator, rhs, first = self.recurrence
        with suppress(NotRational):
            field = coefficient_field([operator], others=[rhs, *self._known[: operator.order]])
            right, *given = field.others
            return field, HolonomicSequence(field.operators[0], first, dict(enumerate(given, first)), right)
        return None

    @cached_property
    def _homogeneous(self) -> FormulaSequence | None:
        """The same sequence from some index on, with an equation of higher order that has no right side."""
        with suppress(NoAnnihilator):
            found = homogenized(self.recurrence)
            operator = found.product
            start = operator.twist.regular_from([*operator, operator[-1] ** -1], found.start)
            values = self._stepped(start - self._first + operator.order)[start - self._first :]
            return FormulaSequence(LinearRecurrence(found.field.formulas(operator), ZERO, start), values)
        return None

    def _later(self, index: int) -> FormulaSequence | None:
        later = self._homogeneous if self.recurrence.rhs and index > self._first + _NEAR else None
        return later if later and index >= later._first else None

    def __call__(self, index: int) -> Formula:
        if index < self._first:
            raise ValueError(f"the sequence starts at {self._first}, so it has no term of index {index}")
        if index - self._first < len(self._known):
            return self._known[index - self._first]
        if self._on_fractions:
            field, terms = self._on_fractions
            return field.term(terms(index))
        later = self._later(index)
        return later(index) if later else self._stepped(index - self._first + 1)[-1]

    def first_terms(self, count: int) -> list[Formula]:
        if self._on_fractions:
            field, terms = self._on_fractions
            return [*map(field.term, terms.first_terms(count))]
        if later := self._later(self._first + count - 1):
            early = later._first - self._first
            return self._stepped(early) + later.first_terms(count - early)
        return self._stepped(count)

    def _stepped(self, count: int) -> list[Formula]:
        """The first terms, one by one."""
        _check_size(count, "the number of steps of the recurrence", cheap=True)
        operator = self.recurrence.operator
        lower = self.recurrence._replace(operator=operator.like(operator[:-1]))
        while len(self._known) < count:
            index = self._first + len(self._known) - operator.order
            rest = lower.defect(lambda i: self._known[i - self._first], index)
            self._known.append(collected(-rest / operator.twist.at(operator[-1], index)))
        return self._known[:count]


def as_function(name: str, recurrence: LinearRecurrence, first: int, terms: Values) -> Recurrent | Prefixed:
    """A function that a summand can call, for the sequence from ``first`` on with this recurrence and these terms."""
    if recurrence.rhs:
        try:
            found = homogenized(recurrence)
        except NoAnnihilator as error:
            message = f"the right side of the recurrence of {name} is not P-recursive: {error.culprit}"
            raise ValueError(message) from None
        recurrence = LinearRecurrence(found.field.formulas(found.product), ZERO, found.start)
    if not recurrence.order:  # it ends in zeros
        recurrence = LinearRecurrence.of([-ONE, ONE], recurrence.n, ZERO, determined_from(recurrence))
    lowest = determined_from(recurrence._replace(start=first))
    start = max(recurrence.start, lowest)
    while start > lowest and not normal_form(recurrence.defect(terms, start - 1)):
        start -= 1
    operator, start = recurrence.operator.stripped(), start + recurrence.operator.valuation
    tail = Recurrent(name, LinearRecurrence(operator, ZERO, start), [terms(start + i) for i in range(operator.order)])
    early: list[Formula] = []
    with suppress(PoleError):
        for i in reversed(range(first, start)):
            early.insert(0, terms(i))
    return Prefixed(early, tail) if early else tail
