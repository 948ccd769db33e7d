"""
L F = b, where L = A G_k ... G_1 and A annihilates no closed form.

F is a closed form exactly if G_k ... G_1 F is the one closed form z with A z = b. Then the layers are undone in turn.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ..arith import Frac
from ..errors import NoClosedFormError
from ..formulas import ZERO, Add, Formula, factorization, factors_of, multiply, shifted, terms_of
from ..models import vanishes
from ..recurrences import Factorization, Field, factor, regular_from
from ._components import Closed, Summed
from ._horizons import past_poles
from ._layers import LayerSolver
from ._operators import Operators, Values
from ._products import product
from ._q_operators import is_q_operator
from ._q_solutions import UNTRIED, QEquation
from ._right_sides import Particular, particular
from ._terms import at

PROVED = "it is proved that there is no closed form in hypergeometric terms, their interlacings and their nested sums"


class GeneralSolution(NamedTuple):
    """
    From ``first`` on, ``particular`` solves the equation and the independent ``basis`` solves the homogeneous one.

    They give all closed forms if ``untried`` is empty, and all solutions if ``is_complete``.
    """

    particular: Formula | None
    basis: list[Formula]
    first: int
    is_complete: bool
    untried: list[str]


class _Equation:
    """With its first and last coefficients not 0."""

    def __init__(self, coefficients: Sequence[Formula], rhs: Formula, n: str, start: int, integers: Sequence[str]):
        self.ring = ring = Operators([coefficients], n, integers)
        (fractions,) = ring.fractions
        if not (orders := [i for i, c in enumerate(fractions) if c]):
            raise ValueError("all coefficients of the recurrence are 0")
        lowest = orders[0]
        self.operator = [c.shift((-lowest,)) for c in fractions[lowest : orders[-1] + 1]]
        self.rhs = shifted(rhs, n, -lowest) if rhs and ring.collected(rhs) else ZERO
        self.start = past_poles(self.rhs, n, regular_from([*self.operator, self.operator[-1] ** -1], start + lowest))
        self.names = frozenset({n}).union(rhs.names, *(c.names for c in coefficients))

    @cached_property
    def factors(self) -> Factorization:
        return factor(self.operator)

    @cached_property
    def regular(self) -> int:
        """From here on, the factors can be applied in turn, and A runs both ways."""
        left, layers = self.factors.left, self.factors.layers
        inner = (c for layer in layers for c in layer.operator)
        return regular_from([*left, left[0] ** -1, left[-1] ** -1, *inner], self.start)

    @property
    def untried(self) -> list[str]:
        unfaithful = len(self.factors.left) > 1 and not self.ring.is_faithful()
        return self.factors.untried + ["relations between the constants"] * unfaithful

    def top(self) -> Particular:
        """The closed form z with A z = b."""
        left = self.ring.formulas(self.factors.left)
        if len(left) == 1 or not self.rhs:
            return Particular(self.rhs / left[0], self.regular, [])
        return particular(left, self.rhs, self.ring.n, self.regular)


def _refusal(reason: str, untried: Sequence[str]) -> NoClosedFormError:
    if untried:
        return NoClosedFormError(f"no closed form was found; not tried: {'; '.join(dict.fromkeys(untried))}")
    return NoClosedFormError(f"{PROVED}: {reason}", is_proved=True)


def solve(
    coefficients: Sequence[Formula],
    rhs: Formula,
    n: str,
    start: int,
    value: Values,
    summed: Summed,
    integers: Sequence[str] = (),
) -> Closed:
    """
    A formula for the F with sum(coefficients[i] F(n + i)) = rhs for n >= start, and the index from which it holds.

    ``value(i)`` is F(i), and is asked for i >= start. ``summed(term, j, low)`` is the sum over low <= j < n.
    Parameters are generic; ``integers`` names those that are integers. ``NoClosedFormError`` says what is proved.
    """
    if is_q_operator(coefficients, n):
        return QEquation(coefficients, rhs, n, start, integers).solution(value, summed)
    equation, value = _Equation(coefficients, rhs, n, start, integers), cache(value)
    ring, operator = equation.ring, equation.operator
    if len(operator) == 2 and not equation.rhs:  # a product, also across the zeros of its ratio
        first, base = equation.start, Field(Frac(operator[0].ring.gen(0)))
        return Closed(
            value(first) and value(first) * product(ring, base, n, -operator[0] / operator[1], first)[0], first
        )
    z, first, untried = equation.top()
    if z is None:
        raise _refusal("no solution of its recurrence has one", equation.untried + untried)
    sequences, layers = list[Values]([value]), equation.factors.layers
    for layer in layers:
        sequences.append(ring.image(layer.operator, sequences[-1]))
    top = sequences.pop()
    for i in range(first, first + len(equation.factors.left) - 1):
        if not (verdict := vanishes(gap := top(i) - at(z, n, i), integers)):
            which = "none with these initial values has one" if layers or z else "only 0 has one"
            reason = f"of the solutions of its recurrence, {which}"
            raise _refusal(reason, equation.untried + [f"whether {gap} is 0"] * (verdict is None))
    found = Closed(z, first)
    taken = equation.names.union(integers, *(value(first + i).names for i in range(len(operator) - 1)))
    for layer in reversed(layers):
        found = LayerSolver(ring, layer, summed, taken).solution(found, sequences.pop())
    return found


def general_solution(
    coefficients: Sequence[Formula], rhs: Formula, n: str, summed: Summed, start: int = 0
) -> GeneralSolution:
    """The closed forms that solve the equation for large n. They are written for n >= start, as far as can be."""
    if is_q_operator(coefficients, n):
        one, basis, is_complete = QEquation(coefficients, rhs, n, start, ()).general(summed)
        first, formulas = max(y.first for y in (one or Closed(ZERO, start), *basis)), [y.formula for y in basis]
        return GeneralSolution(
            one and one.formula, _simplest(formulas, n), first, is_complete, [UNTRIED] * (not is_complete)
        )
    equation = _Equation(coefficients, rhs, n, start, ())
    z, first, untried = equation.top()
    found = [Closed(z or ZERO, first)]
    for layer in reversed(equation.factors.layers):
        solver = LayerSolver(equation.ring, layer, summed, equation.names)
        one, *others = (solver.solution(y, None) if y.formula else y for y in found)
        found = [one, *solver.basis(equation.regular), *others]
    formulas, is_complete = [y.formula for y in found], z is not None and len(equation.factors.left) == 1
    return GeneralSolution(
        None if z is None else formulas[0],
        _simplest(formulas[1:], n),
        max(y.first for y in found),
        is_complete,
        equation.untried + untried,
    )


def _simplest(basis: list[Formula], n: str) -> list[Formula]:
    """Without constant factors; and the single terms, if there are no more of them than the dimension."""

    def moving(term: Formula) -> Formula:
        coefficient, factors = factors_of(term)
        powers = (p**e for p, e in factorization(coefficient)[1])
        return multiply(*(x for x in (*powers, *factors) if n in x.names))

    terms = list(dict.fromkeys(moving(term) for f in basis for term in terms_of(f)))
    return terms if len(terms) == len(basis) else [f if isinstance(f, Add) else moving(f) for f in basis]
