"""Definite sums of the elements of a difference field."""

from __future__ import annotations

from typing import Any

from ...arith import polynomials
from ...errors import NoClosedFormError, NotSummableError, UndecidedError
from ...formulas import (
    Formula,
    Point,
    Sum,
    add,
    from_plain,
    is_call,
    is_infinite,
    read,
    replaced,
    substitute,
    symbol,
    to_plain,
)
from ...formulas import functions as fn
from ...storage import _stored_as
from .._deferred import regions, sums
from ..definite._asking import Setting, asked
from ..definite.closed_form import ClosedForm
from ..definite.summation import definite_sum
from ._generators import Generators, RecurrentSequence

_FEW = 200  # terms that are added without a look at the generators


def sum_of(sequence: RecurrentSequence, a: Any, b: Any, assuming: Any) -> ClosedForm:
    layout = sequence._layout
    x, low, high = layout.variable, read(a, layout.names), read(b, layout.names)
    if inside := sorted((low.names | high.names) & {x, *layout.generators}):
        raise ValueError(f"a bound involves {inside[0]}, which changes with the index of the sum")
    if is_infinite(low):
        raise ValueError("the lower bound must be finite")
    first, count = low.as_integer(), (high - low + 1).as_integer()
    if first is not None and count is not None and count <= _FEW:
        return _added(sequence, first, count)
    generators = Generators(sequence, sequence._start if first is None else min(first, sequence._start))
    f = generators.formula(sequence._element._value)
    if not any(is_call(node, *generators.unknown) for node in f.walk()):
        try:
            found = _in_formulas(sequence, generators, f, low, high, assuming)
        except (NoClosedFormError, UndecidedError):
            if (telescoped := TelescopedSum._of(sequence, generators, low, high)) is None:
                raise
            return telescoped
        stays = any(isinstance(node, Sum) and node.index == x for node in found._answer.pieces[0].formula.walk())
        telescoped = TelescopedSum._of(sequence, generators, low, high) if stays else None
        return found if telescoped is None else telescoped
    if first is not None and count is not None:
        return _added(sequence, first, count)
    if (telescoped := TelescopedSum._of(sequence, generators, low, high)) is not None:
        return telescoped
    reason = f"there is no formula for {', '.join(t.name for t in generators.unknown)}"
    if is_infinite(high):
        raise UndecidedError(f"cannot decide whether the series converges: {reason}")
    reason += ", and no antidifference is known in this field that holds for these values"
    raise NoClosedFormError(f"no closed form was found: {reason}; not tried: larger fields")


def _in_formulas(
    sequence: RecurrentSequence, generators: Generators, f: Formula, low: Formula, high: Formula, assuming: Any
) -> ClosedForm:
    x, first = generators.x, low.as_integer()
    if first is not None and first >= generators.first:
        return definite_sum(f, x, low, high, assuming=assuming)
    # The terms before the formulas hold are sums over one point or none.
    early = range(sequence._start if first is None else first, generators.first)
    parts = [Sum(read(sequence(i)), x, fn.maximum(low, i), fn.minimum(high, i)) for i in early]
    total = add(*parts, Sum(f, x, fn.maximum(low, generators.first) if early else low, high))
    question, setting = asked(total, None, assuming)
    required = [regions.Condition(regions.Kind.NONNEGATIVE, low - sequence._start)] if first is None else []
    question = question._replace(required=(*question.required, *required))
    return ClosedForm(question, sums.answer(question), setting)


def _added(sequence: RecurrentSequence, first: int, count: int) -> ClosedForm:
    question = sums.Question(add(*map(read, sequence[first : first + max(count, 0)])))
    return ClosedForm(question, sums.answer(question), Setting().including(question.formula.names))


@_stored_as("TelescopedSum")
class TelescopedSum(ClosedForm):
    """
    A sum that telescopes in its field, where some generators may have no formula. Its values come from the sequence.

    EXAMPLES::

        sage: F.<t> = DifferenceField(QQ['x'], {'t': 't*(1 - t)'})
        sage: s = (1/(1 - t)).definite_sum(0, "n", initial=[1/2])
        sage: loads(dumps(s))(2)
        178/39
    """

    _sequence: RecurrentSequence
    _bounds: tuple[Formula, Formula]

    @staticmethod
    def _of(sequence: RecurrentSequence, generators: Generators, low: Formula, high: Formula) -> TelescopedSum | None:
        x, element, first = generators.x, sequence._element, low.as_integer()
        if is_infinite(high) or (first is not None and first < generators.first):
            return None
        try:
            g = generators.formula(element.antidifference()._value)
        except (NotSummableError, UndecidedError):
            return None
        required = [c for name in sorted(low.names | high.names) for c in sums.natural(symbol(name))]
        required += [
            regions.Condition(regions.Kind.NONNEGATIVE, form)
            for form in (high - low + 1, low - generators.first)
            if form.names
        ]

        def known(node: Formula) -> Formula | None:
            index = node.parts[0].as_integer() if is_call(node, *generators.unknown) else None
            return None if index is None else generators.value(element.parent()(node.function.name)._value, index)  # type: ignore[attr-defined]

        factors = (
            generators.formula(element.parent()._factor(p)._value) for p, _ in polynomials.factor(element._value.den)
        )
        regular = [
            regions.Condition(regions.Kind.NO_NATURAL_ZERO, substitute(p, {x: low + symbol(x)}), x)
            for p in factors
            if x in p.names
        ]
        try:
            ends = replaced(substitute(g, {x: high + 1}) - substitute(g, {x: low}), known)
        except ZeroDivisionError:  # the initial values are at a pole of the antidifference
            return None
        if any(c.truth() is False for c in regular):  # a pole may be in the range
            return None
        question = sums.Question(ends, tuple(c for c in regular if not c.truth()), tuple(required))
        found = sums.answer(question)._replace(assumed=question.assumed)
        plain = ClosedForm(question, found, Setting().including(ends.names))
        return TelescopedSum._with(plain, sequence, low, high)

    @staticmethod
    def _with(plain: ClosedForm, sequence: RecurrentSequence, low: Formula, high: Formula) -> TelescopedSum:
        result = TelescopedSum(plain._question, plain._answer, plain._setting)
        result._sequence, result._bounds = sequence, (low, high)
        return result

    def _at(self, point: Point) -> ClosedForm:
        """The bounds go first, as they decide which terms are needed."""
        low, high = self._bounds
        others = {name: f for name, f in point.items() if name not in low.names | high.names}
        if len(others) == len(point):
            raise ValueError(f"give the bounds values first, or give {', '.join(others)} with the initial values")
        found = sum_of(self._sequence, substitute(low, point), substitute(high, point), None)
        return found._at(others) if others else found

    def _stored(self) -> tuple:
        return ClosedForm(self._question, self._answer, self._setting), self._sequence, *map(to_plain, self._bounds)

    @staticmethod
    def _restored(plain: ClosedForm, sequence: RecurrentSequence, low: tuple, high: tuple) -> TelescopedSum:  # type: ignore[override]
        return TelescopedSum._with(plain, sequence, from_plain(low), from_plain(high))
