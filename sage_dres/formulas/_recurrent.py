"""Sequences that are defined by a linear recurrence. Unlike the named functions, they are in no table."""

from collections.abc import Sequence

from ..limits import _check_size
from ..ore import SHIFT
from ._building import add, substitute, terms_of
from ._function import Function
from ._leaves import frac_of, symbol
from ._recurrences import LinearRecurrence
from ._tree import Call, Formula, Leaf, Number

_LONGEST_UNROLLED = 100


class Recurrent(Function):
    """
    The function for a sequence with a homogeneous ``recurrence``, from the start of that on. It has no value before.

    ``initial`` has its first values; if it is empty they stay unknown. The other variables in both are its
    ``parameters``, and are further arguments of each call.

    EXAMPLES::

        sage: from sage_dres.formulas import LinearRecurrence, Recurrent, read
        sage: Recurrent("a", LinearRecurrence.of([read("-n - x"), read("1")], "n"))(2r)
        x*(x + 1)*a(0, x)
    """

    def __init__(self, name: str, recurrence: LinearRecurrence, initial: Sequence[Formula] = ()) -> None:
        (operator, rhs, start), index, order = recurrence, recurrence.n, recurrence.order
        if order < 1 or rhs or not operator[0] or not all(isinstance(c, Leaf) for c in operator):
            raise ValueError(
                f"the recurrence of {name} needs order 1 or more, and coefficients that are rational functions over QQ,"
                " of which the first is not 0; without initial values it must be homogeneous"
            )
        if len(initial) not in (0, order):
            raise ValueError(f"the recurrence of {name} needs {order} initial values, not {len(initial)}")
        self.recurrence, self.start, self.initial = recurrence, start, tuple(initial)
        self.parameters = tuple(sorted(frozenset().union(*(x.names for x in (*operator, *initial))) - {index}))
        fractions = [frac_of(c, (index, *self.parameters)) for c in operator]
        if (last := SHIFT.regular_from([*fractions, fractions[-1] ** -1], start) - 1) >= start:
            raise ValueError(
                f"the recurrence does not determine {name}({last + order}), as it is singular at"
                f" {index} = {last}; start it after that"
            )
        arities = tuple({1, 1 + len(self.parameters)})
        super().__init__(name, arities, (), self._short, self._term, pole=lambda m, *_: m - start + 1, is_formal=True)

    def _identity(self) -> tuple:
        return self.name, self.recurrence, self.initial

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Recurrent) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def _short(self, m: Formula, *values: Formula) -> Formula | None:
        if len(values) < len(self.parameters):
            return self(m, *map(symbol, self.parameters))
        return self._term(m, *values) if (m.as_integer() or 0) <= self.start + _LONGEST_UNROLLED else None

    def _term(self, m: Formula, *values: Formula) -> Formula | None:
        if (place := m.as_integer()) is None or place < self.start:
            return None
        _check_size(place - self.start, "the number of terms to evaluate", cheap=True)
        point, (*lower, lead) = dict(zip(self.parameters, values, strict=True)), self.recurrence.operator
        window = [substitute(x, point) for x in self.initial]
        window = window or [Call(self, [Number(self.start + i), *values]) for i in range(len(lower))]
        for at in range(self.start, place - len(lower) + 1):
            weights = (substitute(-c / lead, point | {self.recurrence.n: Number(at)}) for c in lower)
            window = [*window[1:], add(*(c * t for c, x in zip(weights, window, strict=True) for t in terms_of(x)))]
        return window[min(place - self.start, len(lower) - 1)]


class Prefixed(Function):
    """
    A ``Recurrent`` sequence, the ``tail``, with some ``early`` values before it, where its recurrence may fail.

    The two are different functions, so that no recurrence is ever applied to an early value.
    """

    def __init__(self, early: Sequence[Formula], tail: Recurrent) -> None:
        self.early, self.tail, self.first = tuple(early), tail, tail.start - len(early)
        self.parameters = tuple(sorted(frozenset(tail.parameters).union(*(x.names for x in early))))
        arities = tuple({1, 1 + len(self.parameters)})
        super().__init__(
            tail.name, arities, (), self._short, self._term, pole=lambda m, *_: m - self.first + 1, is_formal=True
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Prefixed) and (self.early, self.tail) == (other.early, other.tail)

    def __hash__(self) -> int:
        return hash((self.early, self.tail))

    def late(self, m: Formula, *values: Formula) -> Formula:
        """The call of the tail."""
        point = dict(zip(self.parameters, values, strict=True))
        return self.tail(m, *(point[x] for x in self.tail.parameters))

    def _short(self, m: Formula, *values: Formula) -> Formula | None:
        if len(values) < len(self.parameters):
            return self(m, *map(symbol, self.parameters))
        return self._term(m, *values) if (m.as_integer() or 0) <= self.tail.start + _LONGEST_UNROLLED else None

    def _term(self, m: Formula, *values: Formula) -> Formula | None:
        if (place := m.as_integer()) is None or place < self.first:
            return None
        point = dict(zip(self.parameters, values, strict=True))
        if place < self.tail.start:
            return substitute(self.early[place - self.first], point)
        return self.tail._term(m, *(point[x] for x in self.tail.parameters))
