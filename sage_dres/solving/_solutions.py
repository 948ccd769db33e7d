"""
The closed forms that solve L F = b, in the shift or in a q-shift.

Factor L = A G_k ... G_1 into layers G_i and an A that annihilates no closed form. Then F is a closed form exactly
if G_k ... G_1 F is the one closed form z with A z = b. From that z, the equations G_i y = z are solved in turn.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple

from ..arith import Frac
from ..errors import NoClosedFormError
from ..formulas import ZERO, Add, Formula, LinearRecurrence, factorization, factors_of, multiply, shifted, terms_of
from ..models import vanishes
from ..ore import SHIFT
from ..recurrences import Factorization, Field, factor
from ._components import Closed, IndefiniteSum
from ._fields import Values, coefficient_field
from ._horizons import past_poles
from ._layers import LayerSolver
from ._products import product
from ._right_sides import Particular, particular

_PROVED = "it is proved that there is no closed form in hypergeometric terms, their interlacings and their nested sums"


class ClosedSolutions(NamedTuple):
    """
    From ``first`` on, ``particular`` solves the equation and the independent ``basis`` solves the homogeneous one.

    They give all closed forms if ``untried`` is empty, and all solutions if ``is_complete``.
    """

    particular: Formula | None
    basis: list[Formula]
    first: int
    is_complete: bool
    untried: list[str]


class _Problem:
    """A recurrence over the field of its coefficients, shifted so that its first coefficient is not 0."""

    def __init__(self, recurrence: LinearRecurrence):
        (given, rhs, start), n = recurrence, recurrence.n
        self.ring = ring = coefficient_field([given])
        if not (operator := ring.operators[0]):
            raise ValueError("all coefficients of the recurrence are 0")
        self.operator, lowest = operator.stripped(), operator.valuation
        self.rhs = shifted(rhs, n, -lowest) if rhs and ring.collected(rhs) else ZERO
        start = ring.twist.regular_from([*self.operator, self.operator[-1] ** -1], start + lowest)
        self.start = past_poles(self.rhs, n, start)
        self.names = frozenset({n}).union(rhs.names, *(c.names for c in given))

    @cached_property
    def factors(self) -> Factorization:
        return factor(self.operator)

    @cached_property
    def regular(self) -> int:
        """From here on, the factors can be applied in turn, and A runs both ways."""
        left, layers = self.factors.left, self.factors.layers
        inner = (c for layer in layers for c in layer.operator)
        return self.ring.twist.regular_from([*left, left[0] ** -1, left[-1] ** -1, *inner], self.start)

    @property
    def untried(self) -> list[str]:
        unfaithful = self.factors.left.order > 0 and not self.ring.is_faithful()
        return self.factors.untried + ["relations between the constants"] * unfaithful

    def top(self) -> Particular:
        """The closed form z with A z = b."""
        left = self.ring.formulas(self.factors.left)
        if not left.order or not self.rhs:
            return Particular(self.rhs / left[0], self.regular, [])
        return particular(LinearRecurrence(left, self.rhs, self.regular))


def _refusal(reason: str, untried: Sequence[str]) -> NoClosedFormError:
    if untried:
        return NoClosedFormError(f"no closed form was found; not tried: {'; '.join(dict.fromkeys(untried))}")
    return NoClosedFormError(f"{_PROVED}: {reason}", is_proved=True)


def closed_solution(recurrence: LinearRecurrence, terms: Values, summed: IndefiniteSum) -> Closed:
    """
    A formula for the solution with these terms, and the index from which it holds.

    Terms are asked for from the start of the recurrence on. Parameters are generic.
    ``NoClosedFormError`` says what is proved.
    """
    problem, value, n = _Problem(recurrence), cache(terms), recurrence.n
    ring, operator = problem.ring, problem.operator
    if operator.order == 1 and not problem.rhs and ring.twist == SHIFT:  # a product, also across zeros of its ratio
        first, base = problem.start, Field(Frac(operator[0].ring.gen(0)))
        return Closed(
            value(first) and value(first) * product(ring, base, n, -operator[0] / operator[1], first)[0], first
        )
    z, first, untried = problem.top()
    if z is None:
        raise _refusal("no solution of its recurrence has one", problem.untried + untried)
    sequences, layers = list[Values]([value]), problem.factors.layers
    for layer in layers:
        sequences.append(ring.image(layer.operator, sequences[-1]))
    top = sequences.pop()
    for i in range(first, first + problem.factors.left.order):
        if not (verdict := vanishes(gap := top(i) - recurrence.operator.twist.at(z, i))):
            which = "none with these initial values has one" if layers or z else "only 0 has one"
            reason = f"of the solutions of its recurrence, {which}"
            raise _refusal(reason, problem.untried + [f"whether {gap} is 0"] * (verdict is None))
    found = Closed(z, first)
    taken = problem.names.union(*(value(first + i).names for i in range(operator.order)))
    for layer in reversed(layers):
        found = LayerSolver(ring, layer, summed, taken).solution(found, sequences.pop())
    return found


def closed_solutions(recurrence: LinearRecurrence, summed: IndefiniteSum) -> ClosedSolutions:
    """The closed forms that solve a recurrence for large n. They are written from its start on, as far as can be."""
    problem = _Problem(recurrence)
    z, first, untried = problem.top()
    found = [Closed(z or ZERO, first)]
    for layer in reversed(problem.factors.layers):
        solver = LayerSolver(problem.ring, layer, summed, problem.names)
        one, *others = (solver.solution(y, None) if y.formula else y for y in found)
        found = [one, *solver.basis(problem.regular), *others]
    formulas, is_complete = [y.formula for y in found], z is not None and not problem.factors.left.order
    return ClosedSolutions(
        None if z is None else formulas[0],
        _simplest(formulas[1:], recurrence.n),
        max(y.first for y in found),
        is_complete,
        problem.untried + untried,
    )


def _simplest(basis: list[Formula], n: str) -> list[Formula]:
    """Another basis: the terms of these formulas if they are no more, and in any case without constant factors."""

    def moving(term: Formula) -> Formula:
        coefficient, factors = factors_of(term)
        powers = (p**e for p, e in factorization(coefficient)[1])
        return multiply(*(x for x in (*powers, *factors) if n in x.names))

    terms = list(dict.fromkeys(moving(term) for f in basis for term in terms_of(f)))
    return terms if len(terms) == len(basis) else [f if isinstance(f, Add) else moving(f) for f in basis]
