"""
The closed form that solves A z = b, for an operator A that annihilates no closed form but 0.

Let B annihilate b, and let R be the right factor of the closed forms of B A. A solution z has R z = 0. As A and R have
no common solution, U A = 1 + V R for some U and V, and so z = U b. It remains to test whether (A U - 1) b = 0.
"""

from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

from ..arith import first_dependency
from ..formulas import ZERO, Formula, add
from ..models import vanishes
from ..recurrences import Operator, factor, gcrd, multiply, regular_from, right_divide, vanishing_conditions
from ._annihilators import NoAnnihilator, annihilator
from ._operators import Operators
from ._terms import at


class Particular(NamedTuple):
    """A solution from ``start`` on. That there is none is proved if ``untried`` is empty."""

    formula: Formula | None
    start: int
    untried: list[str]


def _inverse(operator: Operator, modulus: Operator) -> Operator:
    """A U with U operator = 1 + V modulus."""
    one, size = operator[-1] ** 0, len(modulus) - 1
    images = (right_divide(multiply([one * 0] * k + [one], operator), modulus)[1] for k in range(size))
    vectors = [{j: c for j, c in enumerate(image) if c} for image in images]
    return first_dependency(one.ring, [*vectors, {0: -one}], ())[:-1]


def particular(coefficients: Sequence[Formula], rhs: Formula, n: str, first: int) -> Particular:
    try:
        known, first = annihilator(rhs, n, first)
    except NoAnnihilator as error:
        return Particular(None, first, [f"right sides with {error.args[0]}"])
    ring = Operators([coefficients, known], n)
    left, killer = ring.fractions
    closed = factor(multiply(killer, left))
    untried = closed.untried + ["relations between the constants"] * (not ring.is_faithful())
    inverse = _inverse(left, closed.right) if closed.layers else []
    constant, *others = multiply(left, inverse) or [killer[-1] * 0]
    common = gcrd(killer, error_operator := [constant - 1, *others])
    start, forms = vanishing_conditions(killer, common, first)
    values = cache(partial(at, rhs, n))
    for form in forms:
        verdict = vanishes(add(*(ring.formula(c) * values(i) for i, c in form.items())))
        if not verdict:
            return Particular(None, start, untried + ["whether a constant of the right side is 0"] * (verdict is None))
    start = regular_from([*left, *inverse, *common, *right_divide(error_operator, common)[0]], start)
    return Particular(ring.collected(ring.applied(ring.formulas(inverse), rhs)) if inverse else ZERO, start, [])
