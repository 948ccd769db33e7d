"""Arithmetic of Ore operators. Division needs coefficients that are false exactly if they are 0."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import islice, zip_longest
from operator import add
from typing import Any

from ..arith import SparseVector, first_dependency
from ._twists import SHIFT, Coefficient, Twist


class Operator(Sequence):
    """
    a_0 + a_1 X + ... + a_r X^r, which is also the immutable sequence of its coefficients. The last is never 0.

    ``A * B`` applies B and then A, ``divmod(A, B)`` divides on the right, and ``A(f)`` applies A to a function. A
    coefficient may be the right operand. An identity between operators in a shift is one between rational functions:
    for sequences it holds from ``twist.regular_from`` of all their coefficients on.
    """

    __slots__ = ("_coefficients", "twist")

    def __init__(self, coefficients: Iterable[Coefficient], twist: Twist = SHIFT) -> None:
        found = list(coefficients)
        while found and not found[-1]:
            found.pop()
        self._coefficients, self.twist = tuple(found), twist

    def __len__(self) -> int:
        return len(self._coefficients)

    def __getitem__(self, index: Any) -> Any:
        return self._coefficients[index]

    def __iter__(self) -> Iterator[Coefficient]:
        return iter(self._coefficients)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Operator) and (self.twist, self._coefficients) == (other.twist, other._coefficients)

    def __hash__(self) -> int:
        return hash(self._coefficients)

    def __repr__(self) -> str:
        return f"Operator({list(self)}, {self.twist})"

    @property
    def order(self) -> int:
        """It is -1 for the zero operator."""
        return len(self) - 1

    @property
    def valuation(self) -> int:
        """The least power of X that occurs."""
        return next(i for i, a in enumerate(self.nonzero()) if a)

    def nonzero(self) -> Operator:
        if not self:
            raise ValueError("the operator is zero, so that every sequence is a solution")
        return self

    def like(self, coefficients: Iterable[Coefficient]) -> Operator:
        """Another operator with this twist."""
        return Operator(coefficients, self.twist)

    def map(self, image: Callable[[Coefficient], Coefficient]) -> Operator:
        return self.like(map(image, self))

    def monic(self) -> Operator:
        return self.like(a / self[-1] for a in self)

    def stripped(self) -> Operator:
        """Without the power of a shift that divides it on the left, which says nothing about large n."""
        lowest = self.valuation
        return self.like(self.twist.sigma(a, -lowest) for a in self[lowest:]) if lowest else self

    def spread(self, step: int) -> Operator:
        """With X^step in place of X."""
        return self.like(a * 0 if i else a for a in self for i in range(step))

    def _operand(self, other: Any) -> Operator:
        if not isinstance(other, Operator):
            return self.like([self[-1] ** 0 * other if self else other])
        if other.twist != self.twist:
            raise TypeError("the operators have different twists")
        return other

    def __add__(self, other: Any) -> Operator:
        pairs = zip_longest(self, self._operand(other))
        return self.like(b if a is None else a if b is None else a + b for a, b in pairs)

    def __neg__(self) -> Operator:
        return self.like(-a for a in self)

    def __sub__(self, other: Any) -> Operator:
        return self + -other

    def multiples(self) -> Iterator[Operator]:
        """L, X L, X^2 L, ..."""
        twist, multiple = self.twist, self
        while True:
            yield multiple
            raised = self.like([*(a * 0 for a in multiple[:1]), *(a and twist.sigma(a) for a in multiple)])
            multiple = raised + multiple.map(twist.delta)

    def __mul__(self, other: Any) -> Operator:
        pairs = zip(self, self._operand(other).multiples(), strict=False)
        return reduce(add, (self.like(a * b for b in multiple) for a, multiple in pairs if a), self.like([]))

    def __divmod__(self, divisor: Operator) -> tuple[Operator, Operator]:
        """The Q and R with self = Q divisor + R, where R has a lower order than the divisor."""
        if not self._operand(divisor):
            raise ZeroDivisionError("division by the zero operator")
        rest, quotient = list(self), []
        for *lower, lead in reversed([*islice(divisor.multiples(), max(len(self) - divisor.order, 0))]):
            quotient.append(c := rest.pop() / lead)
            rest = [a - c * b if c and b else a for a, b in zip(rest, lower, strict=True)]
        return self.like(reversed(quotient)), self.like(rest)

    def __floordiv__(self, divisor: Operator) -> Operator:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Operator) -> Operator:
        return divmod(self, divisor)[1]

    def __call__(self, f: Coefficient) -> Coefficient:
        total = f * 0
        for i, a in enumerate(self):
            f = self.twist.act(f) if i else f
            total = total + f * a if a else total
        return total

    def at(self, index: int) -> dict[int, Coefficient]:
        """For a shift, the c_i with (L F)(index) = sum(c_i F(i)). An error at a pole."""
        values = (self.twist.at(a, index) for a in self)
        return {i: c for i, c in enumerate(values, index) if c}

    def conjugated(self, ratio: Coefficient) -> Operator:
        """For a shift, the operator u -> L(h u)/h, where h(n + 1) = ratio(n) h(n)."""
        found, quotient = [], ratio**0
        for i, a in enumerate(self):
            found.append(quotient * a)
            quotient *= self.twist.sigma(ratio, i)
        return self.like(found)


def gcrd(left: Operator, right: Operator) -> Operator:
    """The monic greatest common right divisor: the operator of the common solutions."""
    while right:
        left, right = right, (left % right).monic()
    return left.monic()


def remainders(operators: Sequence[Operator]) -> Iterator[SparseVector]:
    """The remainders of 1, X, X^2, ...; the key (i, j) has the coefficient of X^j modulo operator i."""
    powers = [operator.like([operator.nonzero()[-1] ** 0]) for operator in operators]
    while True:
        powers = [power % operator for power, operator in zip(powers, operators, strict=True)]
        yield {(i, j): a for i, power in enumerate(powers) for j, a in enumerate(power) if a}
        powers = [next(islice(power.multiples(), 1, None)) for power in powers]


def lclm(operators: Sequence[Operator]) -> Operator:
    """The monic least common left multiple of one or more operators on fractions: that of the sums of solutions."""
    first = operators[0].nonzero()
    return first.like(first_dependency(first[0].ring, remainders(operators), ()))
