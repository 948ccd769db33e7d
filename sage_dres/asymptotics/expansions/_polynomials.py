"""The polynomials in the parts of an expansion: Arb's, whose last coefficient holds the remainder, or exact ones."""

from collections.abc import Iterable
from itertools import zip_longest
from typing import Any

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import tidy
from ...formulas import ONE, ZERO, Formula, add

Polynomial = Any  # a BallPoly or an ExactPoly


class ExactPoly:
    """A polynomial in u with constant formulas as coefficients, and those methods of Arb's that the ring needs."""

    def __init__(self, coefficients: Iterable[Formula | int]) -> None:
        self._coefficients = [tidy(ONE * c) for c in coefficients]
        while self._coefficients and not self._coefficients[-1]:
            self._coefficients.pop()

    def length(self) -> int:
        return len(self._coefficients)

    def __getitem__(self, j: int) -> Formula:
        return self._coefficients[j] if j < self.length() else ZERO

    def __add__(self, other: "ExactPoly") -> "ExactPoly":
        return ExactPoly(map(sum, zip_longest(self._coefficients, other._coefficients, fillvalue=0)))

    def __mul__(self, other: "ExactPoly | Formula | int") -> "ExactPoly":
        if not isinstance(other, ExactPoly):
            return ExactPoly(c * other for c in self._coefficients)
        return ExactPoly(self._convolved(other._coefficients, j) for j in range(self.length() + other.length() - 1))

    def _convolved(self, others: list[Formula], j: int) -> Formula:
        return add(*(c * self[j - i] for i, c in enumerate(others[: j + 1])))

    def left_shift(self, steps: int) -> "ExactPoly":
        return ExactPoly([ZERO] * steps + self._coefficients)

    def truncate(self, order: int) -> "ExactPoly":
        return ExactPoly(self._coefficients[:order])

    def derivative(self) -> "ExactPoly":
        return ExactPoly(c * j for j, c in enumerate(self._coefficients) if j)

    def over(self, divisor: "ExactPoly", order: int) -> "ExactPoly":
        """So many terms of the quotient as a power series."""
        found: list[Formula] = []
        for j in range(order):
            found.append(tidy((self[j] - divisor._convolved(found, j)) / divisor[0]))
        return ExactPoly(found)

    def exp(self, order: int) -> "ExactPoly":
        """So many terms of the exponential, as if the constant term were 0."""
        found, slope = [ONE * 1], self.derivative()
        for j in range(1, order):
            found.append(tidy(slope._convolved(found, j - 1) / j))
        return ExactPoly(found)


def log_series(a: Formula, order: int) -> ExactPoly:
    """So many terms of log(1 + a u)."""
    return ExactPoly([0, *(-((-a) ** j) / j for j in range(1, order))])


NOTHING = BallPoly([])


def norm(coefficients: Iterable[Ball], radius: int = 1) -> RealBall:
    """A bound on the polynomial with these coefficients, for |u| up to the radius."""
    return sum((c.abs_upper() * RealBall(radius) ** j for j, c in enumerate(coefficients)), RealBall(0))


def with_remainder(coefficients: list[Ball], order: int, bound: RealBall) -> BallPoly:
    return BallPoly(coefficients[:order]) + BallPoly([balls.error(bound)]).left_shift(order)


def folded(p: Polynomial, order: int) -> Polynomial:
    """With the terms from u^order on put into the remainder."""
    if isinstance(p, ExactPoly):
        return p.truncate(order)
    return p if p.degree() <= order else with_remainder(p.coeffs(), order, norm(p.coeffs()[order:]))


def without_constant(p: BallPoly) -> BallPoly:
    return p.right_shift(1).left_shift(1)
