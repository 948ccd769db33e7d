"""All rational solutions of a system u(x) = u(x + 1) B(x) + c(x), for a row u and an invertible matrix B over K."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ...arith import Frac, Line, Poly, Ring, common_denominator, left_kernel, line_of, polynomials
from ...limits import _check_size
from ..univariate import orbits
from ._degrees import SystemRow, degree_bound
from ._matrices import Matrix, denominator


class Solutions(NamedTuple):
    particular: list[Frac] | None
    basis: list[list[Frac]]  # of the solutions for c = 0, over the constants


def _universal_denominator(line: Line, forward: Poly, backward: Poly, right: Poly) -> Poly:
    """
    A multiple of the denominator of every solution, from the denominators of B(x), of B(x - 1)^-1 and of c.

    Along an orbit, the system bounds the order of a pole by that at either neighbour, and far out it is zero.
    """
    found = [orbits(line, Frac(p)) for p in (forward, backward, right)]
    one = line.ring.constant(1)
    names: dict[Hashable, None] = dict.fromkeys(name for by_orbit in found for name in by_orbit)
    total = one
    for name in names:
        up, down, source = ({m.position: m.multiplicity for m in by_orbit.get(name, ())} for by_orbit in found)
        if not (up or source) or not (down or source):
            continue
        first, last = min([*up, *source]), max([*down, *(i - 1 for i in source)])
        _check_size(max(last - first, 0), "the number of shifted factors in the denominator bound")
        places, order, from_below = range(first, last + 1), 0, {}
        for i in places:
            order = from_below[i] = max(order + up.get(i, 0), source.get(i, 0))
        member, order, powers = next(by_orbit[name][0] for by_orbit in found if name in by_orbit), 0, []
        for i in reversed(places):
            order = max(order, source.get(i + 1, 0)) + down.get(i, 0)
            powers.append(polynomials.shift(member.factor.num, (i - member.position,)) ** min(order, from_below[i]))
        total = total * polynomials.product(powers, one)
    return total


def _equations(ring: Ring, matrix: Matrix, right: Sequence[Frac]) -> list[SystemRow]:
    equations = []
    for i, c in enumerate(right):
        column, den = common_denominator(ring, [-row[i] for row in matrix])
        equations.append(SystemRow(column, [den * int(i == j) for j in range(len(matrix))], c * Frac(den)))
    return equations


def rational_solutions(matrix: Matrix, backward: Poly, right: Sequence[Frac] | None = None) -> Solutions:
    """``backward`` is a multiple of the denominator of B(x - 1)^-1. The ring has a variable that B and c lack."""
    ring, size = backward.context(), len(matrix)
    zeros = [Frac.constant(ring, 0)] * size
    right = list(right or zeros)
    equations = _equations(ring, matrix, right)
    nothing = Solutions(None if any(right) else zeros, [])
    bound = degree_bound(ring, equations)
    if bound is None:
        return nothing
    den = _universal_denominator(line_of(ring), denominator(matrix), backward, denominator([right]))
    top = bound + polynomials.degree(den)
    if top < 0:
        return nothing
    _check_size(size * (top + 1), "the number of unknown coefficients")
    # High degrees come first, so that the particular solution does without them where it can.
    unknowns = [(j, k) for k in range(top, -1, -1) for j in range(size)]
    vectors = _images(ring, equations, den, unknowns)
    parameters = {i for v in vectors for f in v if f for p in (f.num, f.den) for i in polynomials.variables(p) if i}
    particular, basis, x = None, [], ring.gen(0)
    for lead, *values in left_kernel(ring, vectors, [i for i in range(ring.nvars()) if i not in parameters]):
        numerators = list(zeros)
        for (j, k), value in zip(unknowns, values, strict=True):
            if value:
                numerators[j] += value * Frac(x**k)
        solution = [p / Frac(den) for p in numerators]
        if lead:
            particular = solution
        else:
            basis.append(solution)
    return Solutions(particular, basis)


def _images(ring: Ring, equations: list[SystemRow], den: Poly, unknowns: list[tuple[int, int]]) -> list[list[Frac]]:
    """The negated right side, and the left side at u_j = x^k/den for each unknown (j, k), all cleared of den."""
    x, following = ring.gen(0), polynomials.shift(den, (1,))
    common = den.gcd(following)
    here, there = den / common, following / common
    vectors = [[e.right and -e.right * Frac(den * there) for e in equations]]
    for j, k in unknowns:
        shifted, plain = (x + 1) ** k * here, x**k * there
        vectors.append([Frac(e.shifted[j] * shifted + e.plain[j] * plain) for e in equations])
    return vectors
