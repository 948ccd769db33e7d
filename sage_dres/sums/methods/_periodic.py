"""
A rational function times roots of unity is rational on each residue class of the index.

That is used at once if it costs no case. Else it is used for the outermost sum, if no other method closes it and
the cases are few.
"""

from math import lcm

from ...constants import is_rational_in
from ...formulas import Add, Formula, Pow, add, as_power, denominator, factors_of, has_sum, multiply, terms_of
from ...regions import Cell, Stride, slope
from ...regular import Derivation
from ..engine import Summand

_MOST_CASES = 4  # each has a polygamma value for each class


def rational_period(f: Formula, k: str) -> int:
    """The number of classes on which a summand is a rational function; 1 unless it is of this kind and has poles."""
    orders = []
    for term in terms_of(f):
        moving = [x for x in factors_of(term)[1] if not is_rational_in(x, k)]
        if not all(isinstance(x, Pow) and x.base == -1 and x.exponent.linear for x in moving):
            return 1
        orders.append(int((add(*(slope(x.parts[1], k) for x in moving)) / 2).value.q))  # type: ignore[attr-defined]
    return lcm(*orders) if any(k in _poles(term).names for term in terms_of(f)) else 1


def _poles(term: Formula) -> Formula:
    coefficient, factors = factors_of(term)
    below = [base for base, exponent in map(as_power, factors) if exponent < 0 and isinstance(base, Add)]
    return multiply(denominator(coefficient), *below)


def applies(problem: Summand) -> bool:
    return rational_period(problem.f, problem.run.name) > 1


def derive(problem: Summand) -> Derivation:
    run, period = problem.run, rational_period(problem.f, problem.run.name)
    assert run.count is not None
    if divided := sum((slope(run.count, x).value / period).q != 1 for x in run.count.names):
        found, is_definite = problem.continued(problem.f), not run.count.names.isdisjoint(problem.f.names)
        if period**divided > _MOST_CASES or is_definite or not isinstance(run.outer, Cell) or not has_sum(found.value):
            return found
    raise Stride(run, run.name, period)
