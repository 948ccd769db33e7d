"""
The q-hypergeometric solutions of sum(a_i(x) F(q^i x)) = 0 (Abramov, Paule and Petkovsek), for x = q^n.

A ratio is z x^s (A/B) C(q x)/C(x), where A divides a_0 and B a shift of a_r, and A, B and C are 1 at 0. The terms of
lowest degree give s and z. Only the degree of A/B in each orbit is chosen, as van Hoeij does. Then the terms of
highest degree give the degree of C.
"""

from collections.abc import Iterator
from itertools import pairwise, product
from math import comb, prod

from ..algebra.univariate import Member, group, newton_polygon
from ..arith import Dilation, Frac, Line, combination, dependent_rows, left_kernel, polynomials
from ..limits import _check_size
from ..ore import Operator


def _edges(line: Line, degrees: dict[int, int], coefficients: list[Frac], sign: int) -> dict[int, list[Frac]]:
    """
    For each s, the z for which a ratio can begin with z x^s: at infinity if the sign is 1, and at 0 if it is -1.

    ``degrees`` has that of the first term there of each coefficient.
    """
    assert isinstance(line.sigma, Dilation)
    found, q = {}, line.sigma.q
    for slope, edge in newton_polygon({i: sign * d for i, d in degrees.items()}):
        if slope.denominator == 1:
            s = sign * int(slope)
            terms = (line.coefficient(coefficients[i], degrees[i]) * q ** (s * comb(i, 2)) * line.x**i for i in edge)
            factors = line.factor(sum(terms, line.zero))
            found[s] = [-line.coefficient(p, 0) for p, _ in factors if line.degree(p) == 1 and p != line.x]
    return dict(sorted(found.items()))


def _local_types(line: Line, orbit: list[Member]) -> list[Frac]:
    """
    For each exponent that a ratio can have in an orbit, the one whose term has the most poles.

    Members of a_0 count up and those of a_r down. A factor at some position gives the term a zero at each lower one.
    """
    places = sorted({member.position for member in orbit})
    above, below = (
        [sum(max(m.multiplicity * sign, 0) for m in orbit if m.position == t) for t in places] for sign in (1, -1)
    )
    factors = [line.move(orbit[0].factor, t - orbit[0].position) for t in places]
    types = []
    for e in range(-sum(below), sum(above) + 1):
        orders = [max(-sum(below[i:]), e - sum(above[:i])) for i in range(len(places) + 1)]
        types.append(
            line.product(
                (p / line.coefficient(p, 0)) ** (u - v) for p, (u, v) in zip(factors, pairwise(orders), strict=True)
            )
        )
    return types


def _polynomial_factors(line: Line, operator: Operator, ratio: Frac, degree: int) -> list[Frac]:
    """A basis of the C, up to this degree, for which C times the term with this ratio is a solution."""
    _check_size(degree, "the degree of a polynomial factor")
    twisted = operator.like(line.cleared(operator.conjugated(ratio)))
    basis = [line.x**j for j in range(degree + 1)]
    rows = left_kernel(line.ring, ([twisted(y)] for y in basis), [0])
    return [combination(line.ring, row, basis) for row in rows]


def q_hypergeometric_ratios(operator: Operator) -> list[Frac]:
    """
    The ratios F(q x)/F(x) of a basis of the q-hypergeometric solutions over the field of the coefficients.

    The first coefficient is not 0. The shortest ratios are preferred.
    """
    ring, quotients = operator[0].ring, operator.like([operator[0] ** 0] * operator.order)
    ratios = sorted(dict.fromkeys(_ratios(operator)), key=lambda r: -len(r.num) - len(r.den))
    dependent = dependent_rows(ring, map(quotients.conjugated, ratios), ())  # in their Casoratian
    return [ratio for i, ratio in enumerate(ratios) if i not in dependent][::-1]


def _ratios(operator: Operator) -> Iterator[Frac]:
    """Those of solutions that span all."""
    line = operator.twist.line(operator[0].ring)
    shift, coefficients = line.sigma, line.cleared(operator)
    assert isinstance(shift, Dilation)
    used = {i: a for i, a in enumerate(coefficients) if a}
    at_zero = _edges(line, {i: polynomials.valuation(a.num) for i, a in used.items()}, coefficients, -1)
    at_infinity = _edges(line, {i: line.degree(a) for i, a in used.items()}, coefficients, 1)
    if not any(at_zero.values()) or not any(at_infinity.values()):
        return
    ends = (coefficients[0], 1), (line.shift(coefficients[-1], 2 - len(operator)), -1)
    orbits = group(line, ((p, e * sign) for a, sign in ends for p, e in line.factor(a) if p != line.x))
    choices = [_local_types(line, orbit) for orbit in orbits.values()]
    _check_size(prod(map(len, choices)), "the number of combinations of singularities", cheap=True)
    for choice, (slope, constants) in product(product(*choices), at_zero.items()):
        leads = at_infinity.get(slope + sum(polynomials.degree(f.num) - polynomials.degree(f.den) for f in choice), [])
        for z in constants if leads else ():
            ratio = z * line.x**slope * line.product(choice)
            lead = line.leading_coefficient(Frac(ratio.num)) / line.leading_coefficient(Frac(ratio.den))
            if (degree := max(-1 if (j := shift.logarithm(end / lead)) is None else j for end in leads)) >= 0:
                yield from (ratio * shift(c) / c for c in _polynomial_factors(line, operator, ratio, degree))
