"""The generators of a difference field as formulas in x, on the solution with given initial values."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from ...arith import Frac
from ...errors import NoClosedFormError
from ...formulas import (
    ZERO,
    Formula,
    Function,
    LinearRecurrence,
    Number,
    Pow,
    Product,
    Recurrent,
    RootSum,
    Sum,
    add,
    fresh_name,
    is_call,
    read,
    shifted,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from .._deferred import fields, models, solving, sums

RecurrentSequence = Any  # its module imports this one


class Generators:
    """
    The ``formulas`` hold from x = ``first`` on. Those that are ``unknown`` are only names, such as t(x).

    Each block of generators is solved in turn, with the formulas of the earlier ones in its equation.
    """

    def __init__(self, sequence: RecurrentSequence, start: int) -> None:
        self._sequence, self._field, self._start = sequence, sequence._element.parent(), start
        self._names, self.x, self.first = self._field._layout.names, self._field._layout.variable, start
        self.formulas = {name: read(value) for name, value in sequence._parameters.items()}
        self.unknown: list[Function] = []
        for block in self._field._shift.blocks:
            names, found = [self._names[i] for i in block], None
            if not any(self._has_unknown(self._field._shift.images[i - 1]) for i in block):
                with suppress(ZeroDivisionError, NoClosedFormError):
                    found = self._solved(block)
            if found is None:
                self.unknown += map(Function.formal, names)
            self.formulas |= zip(names, found or [Function.formal(t)(symbol(self.x)) for t in names], strict=True)

    def formula(self, f: Frac) -> Formula:
        return substitute(read(self._field._domain.export(f)), self.formulas)

    def value(self, f: Frac, index: int) -> Formula:
        return read(self._sequence._value(self._field._domain.export(f), index))

    def _has_unknown(self, f: Frac) -> bool:
        return f.involves([self._names.index(t.name) for t in self.unknown])

    def _solved(self, block: list[int]) -> list[Formula] | None:
        shift = self._field._shift
        if (scalar := fields.scalar_equation(shift, block)) is None:
            return [self._stepped(*block)] if shift.is_step(block) else None
        u, first = self._scalar(scalar, self._names[block[0]])
        found = [
            add(*(self.formula(c) * shifted(u, self.x, i) for i, c in enumerate(weights)), self.formula(rest))
            for weights, rest in scalar.generators
        ]

        def holds(index: int) -> bool:
            pairs = zip(found, map(shift.gen, block), strict=True)
            return all(
                models.vanishes(sums.plain_value(f, self.x, index, sums.ENGINE) - self.value(t, index))
                for f, t in pairs
            )

        first = max(first, *(solving.past_poles(f, self.x, self.first) for f in found))
        self.first = sums.lowered(first, holds, self.first)
        return found

    def _scalar(self, scalar: fields.Scalar, name: str) -> solving.Closed:
        """A closed form if it is a plain one, and else a sequence with its recurrence."""
        x, (weights, rest) = self.x, scalar.following
        recurrence = LinearRecurrence.of(
            [*(-self.formula(c) for c in weights), Number(1)], x, self.formula(rest), self.first
        )
        start = solving.past_poles(recurrence.rhs, x, solving.determined_from(recurrence))
        recurrence, sequence = recurrence._replace(start=start), None
        if len(weights) > 1 and not recurrence.rhs:
            values = [self.value(scalar.u, start + i) for i in range(len(weights))]
            with suppress(ValueError):  # over a number field
                name = name if scalar.u == self._field(name)._value else fresh_name("u", self._names)
                sequence = solving.Closed(Recurrent(name, recurrence, values)(symbol(x)), start)
        try:
            found = sums.eventual_solution(recurrence, lambda index: self.value(scalar.u, index))
        except NoClosedFormError:
            if sequence is None:
                raise
            return sequence
        return sequence if sequence and not all(map(_is_plain, found.formula.walk())) else found

    def _stepped(self, i: int) -> Formula:
        """t -> a t + b, where a has earlier generators in it."""
        image, t, low = self._field._shift.images[i - 1], self._field._shift.gen(i), Number(self.first)
        b = image.substitute({i: 0})
        j = fresh_name("j", self._names)
        k, last = fresh_name("k", {j, *self._names}), symbol(self.x) - 1
        ratio = substitute(self.formula((image - b) / t), {self.x: symbol(k)})
        term = substitute(self.formula(b), {self.x: symbol(j)}) * Product(ratio, k, symbol(j) + 1, last)
        return self.value(t, self.first) * Product(ratio, k, low, last) + (Sum(term, j, low, last) if b else ZERO)


def _is_plain(f: Formula) -> bool:
    """Not so roots, which the sequence would do without."""
    return (
        not isinstance(f, RootSum) and not is_call(f, fn.floor) and not (isinstance(f, Pow) and f.exponent == fn.HALF)
    )
