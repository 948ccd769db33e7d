"""
L = A G_k ... G_1 with layers G_i, and the decision whether one solution F has a closed form.

A closed form is a Liouvillian sequence: one that for large n is built from hypergeometric terms by addition,
multiplication, shifts, indefinite sums and interlacing. An operator with a nonzero Liouvillian solution has a first
layer of positive order (Hendriks and Singer, "Solving difference equations in finite terms"). Let A have none, and let
R = G_k ... G_1. Then z = R F solves A z = 0, and is Liouvillian if F is. So F is Liouvillian exactly if z is 0 for
large n. Past the zeros of its outer coefficients A runs both ways, so that finitely many values of z decide this.
"""

from functools import reduce
from operator import mul
from typing import NamedTuple

from ..arith import Frac
from ..ore import Operator
from ._layers import Layer, first_layer

Form = dict[int, Frac]  # the sum of form[i] * F(i)


class Conditions(NamedTuple):
    """If all ``forms`` vanish on F, then R F = 0 from ``start`` on. If not, R F is nonzero infinitely often."""

    start: int
    forms: list[Form]


def vanishing_conditions(operator: Operator, right: Operator, first: int) -> Conditions:
    """When a right factor R of L annihilates a sequence F for which L F = 0 holds from ``first`` on."""
    left, rest = divmod(operator.nonzero(), right)
    if rest:
        raise ValueError("the second operator is not a right factor of the first")
    lowest = left.valuation
    start = left.twist.regular_from([*left, *right, left[lowest] ** -1, left[-1] ** -1], first)
    return Conditions(start + lowest, [right.at(start + i) for i in range(lowest, left.order)])


class Factorization(NamedTuple):
    """``operator`` = ``left`` G_k ... G_1, for the ``layers`` G_1, ..., G_k."""

    operator: Operator
    left: Operator
    layers: list[Layer]
    untried: list[str]  # if empty, ``left`` has no Liouvillian solution but 0

    @property
    def right(self) -> Operator:
        """The product of the layers, which is monic."""
        return reduce(mul, (layer.operator for layer in reversed(self.layers)), self.left.like([self.left[-1] ** 0]))


def factor(operator: Operator) -> Factorization:
    """Split off layers for as long as there are any. Each is as large as can be, so that sums nest least."""
    left = operator.nonzero()
    layers: list[Layer] = []
    while True:
        layer, untried = first_layer(left)
        if not layer.operator.order:
            return Factorization(operator, left, layers, untried)
        left, rest = divmod(left, layer.operator)
        if rest:
            raise ArithmeticError("a layer does not divide its operator")
        layers.append(layer)
