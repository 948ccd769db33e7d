"""
The closed form that solves A z = b, for an operator A that annihilates no closed form but 0.

Let B annihilate b, and let R be the right factor of the closed forms of B A. A solution z has R z = 0. As A and R have
no common solution, U A = 1 + V R for some U and V, and so z = U b. It remains to test whether (A U - 1) b = 0.
"""

from functools import cache, partial
from itertools import islice
from typing import NamedTuple

from ..arith import first_dependency
from ..formulas import ZERO, Formula, LinearRecurrence, add
from ..models import vanishes
from ..ore import Operator, gcrd
from ..recurrences import factor, vanishing_conditions
from ._annihilators import NoAnnihilator, homogenized


class Particular(NamedTuple):
    """A solution from ``start`` on. That there is none is proved if ``untried`` is empty."""

    formula: Formula | None
    start: int
    untried: list[str]


def _inverse(operator: Operator, modulus: Operator) -> Operator:
    """A U with U operator = 1 + V modulus."""
    one, images = operator[-1] ** 0, (multiple % modulus for multiple in islice(operator.multiples(), modulus.order))
    return operator.like(first_dependency(one.ring, [*images, [-one]], ())[:-1])


def particular(recurrence: LinearRecurrence) -> Particular:
    """For the recurrence A z = b."""
    try:
        field, killer, left, first = homogenized(recurrence)
    except NoAnnihilator as error:
        return Particular(None, recurrence.start, [f"right sides with {error.culprit}"])
    closed = factor(killer * left)
    untried = closed.untried + ["relations between the constants"] * (not field.is_faithful())
    inverse = _inverse(left, closed.right) if closed.layers else left.like([])
    residual = left * inverse - killer[-1]
    start, forms = vanishing_conditions(killer, common := gcrd(killer, residual), first)
    values = cache(partial(recurrence.operator.twist.at, recurrence.rhs))
    for form in forms:
        verdict = vanishes(add(*(field.formula(c) * values(i) for i, c in form.items())))
        if not verdict:
            return Particular(None, start, untried + ["whether a constant of the right side is 0"] * (verdict is None))
    start = field.twist.regular_from([*left, *inverse, *common, *residual // common], start)
    return Particular(field.collected(field.formulas(inverse)(recurrence.rhs)) if inverse else ZERO, start, [])
