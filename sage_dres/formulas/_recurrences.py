"""Operators and linear recurrences whose coefficients are formulas."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..ore import Operator, Twist
from ._building import add, shifted
from ._tree import ZERO, Formula, Number
from ._values import value


@dataclass(frozen=True)
class IndexShift(Twist):
    """n -> n + 1 on formulas, whether they depend on n or on q^n. Like terms are not collected, so do not divide."""

    n: str

    def operator(self, coefficients: Iterable[Formula]) -> Operator:
        return Operator(coefficients, self)

    def sigma(self, a: Formula, steps: int = 1) -> Formula:
        return shifted(a, self.n, steps)

    def at(self, a: Formula, index: int) -> Formula:
        """``PoleError`` at a pole."""
        return value(a, {self.n: Number(index)}, fully=True)


class LinearRecurrence(NamedTuple):
    """
    The sum of ``operator[i]`` F(n + i) is ``rhs`` for all integers n >= ``start``.

    EXAMPLES::

        sage: from sage_dres.formulas import LinearRecurrence, read
        sage: r = LinearRecurrence.of([read("-2"), read("1")], "n", read("1"))
        sage: r.order, r.operator(read("n")), r.defect(lambda i: read(2^i - 1), 5r)
        (1, 1 - n, 0)
    """

    operator: Operator
    rhs: Formula = ZERO
    start: int = 0

    @staticmethod
    def of(coefficients: Iterable[Formula], n: str, rhs: Formula = ZERO, start: int = 0) -> LinearRecurrence:
        return LinearRecurrence(Operator(coefficients, IndexShift(n)), rhs, start)

    @property
    def n(self) -> str:
        assert isinstance(self.operator.twist, IndexShift)
        return self.operator.twist.n

    @property
    def order(self) -> int:
        return self.operator.order

    def defect(self, terms: Callable[[int], Formula], index: int) -> Formula:
        """The left side less the right side at one index, for the sequence with these terms."""
        left = add(*(c * terms(i) for i, c in self.operator.at(index).items()))
        return left - self.operator.twist.at(self.rhs, index)
