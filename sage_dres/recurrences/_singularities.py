"""
Valuation growths at the finite singularities (van Hoeij, "Finite singularities and hypergeometric solutions of linear
recurrence equations").

Let z be a root of an irreducible q, and v_k the order of a hypergeometric solution at z + k, counted so that it is 0
far to the left. Far to the right it is a constant g, the growth. The least order among r neighbours changes only at
zeros of the outer coefficients. So running the recurrence across these, on series about z, bounds v_k from below;
running it backwards bounds v_k - g. Together they bound g on both sides. At an apparent singularity they leave g = 0.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..algebra.univariate import orbits
from ..arith import Line, LinePoly
from ..limits import _check_size


class Singularity(NamedTuple):
    """
    The shifts of an irreducible ``factor``, and the valuation growths that a solution may have there.

    Each growth is given by a term that has it, as a map from k to the exponent of factor(n - k) in its ratio. Any
    solution with that growth, divided by that term, has no pole at these shifts.
    """

    factor: LinePoly
    growths: list[dict[int, int]]


def _valuation(line: Line, entries: Sequence[LinePoly], q: LinePoly, modulus: LinePoly) -> int:
    """The least q-adic valuation of the entries, or that of the modulus, a power of q, if it is less."""
    for entry in entries:
        if entry and line.degree(modulus) > 0:
            modulus = line.gcd(modulus, entry)
    return line.degree(modulus) // line.degree(q)


def _lower_bounds(line: Line, equations: Sequence[Sequence[LinePoly]], q: LinePoly, modulus: LinePoly) -> list[int]:
    """For each term, its least q-adic valuation among the solutions whose first r terms have no pole at q."""

    def reduced(p: LinePoly) -> LinePoly:
        # A remainder has larger coefficients, which pays only if it is much shorter.
        return line.remainder(p, modulus) if line.degree(p) >= 2 * line.degree(modulus) else p

    order = len(equations[0]) - 1
    # Each row holds one term of r solutions, times all the leading coefficients up to its own.
    rows = [[line.one * int(i == j) for j in range(order)] for i in range(order)]
    leads, bounds, lost = [line.one] * order, [0] * order, 0
    for *lower, lead in equations:
        row, scale = [line.zero] * order, line.one
        for i in reversed(range(order)):
            weight = reduced(lower[i] * scale)
            row = [total - weight * entry if entry else total for total, entry in zip(row, rows[i], strict=True)]
            scale = reduced(scale * leads[i])
        rows, leads = [*rows[1:], [reduced(entry) for entry in row]], [*leads[1:], lead]
        lost += _valuation(line, [lead], q, modulus)
        bounds.append(_valuation(line, rows[-1], q, modulus) - lost)
    return bounds


def _growths(
    line: Line, coefficients: Sequence[LinePoly], q: LinePoly, places: range, precision: int
) -> list[dict[int, int]]:
    order, modulus = len(coefficients) - 1, q**precision
    equations = []
    for k in places:
        moved = line.shift(modulus, -k)
        near = (line.remainder(a, moved) if line.degree(a) >= 2 * line.degree(moved) else a for a in coefficients)
        equations.append([line.shift(a, k) for a in near])
    forward = _lower_bounds(line, equations, q, modulus)
    backward = _lower_bounds(line, [equation[::-1] for equation in reversed(equations)], q, modulus)[::-1]
    growths = []
    for g in range(min(forward[-order:]), 1 - min(backward[:order])):
        orders = [0, *(max(left, g + right) for left, right in zip(forward, backward, strict=True)), g]
        steps = enumerate(pairwise(orders), places.start - 1)
        growths.append({k: after - before for k, (before, after) in steps if after != before})
    return growths


def singularities(line: Line, coefficients: Sequence[LinePoly]) -> list[Singularity]:
    """The orbits that can occur in the ratio of a solution, other than through a polynomial factor."""
    trailing, leading = orbits(line, coefficients[0]), orbits(line, coefficients[-1])
    found = []
    for name in trailing | leading:
        members = [*trailing.get(name, ()), *leading.get(name, ())]
        places = range(min(-m.position for m in members), max(-m.position for m in members) + 1)
        _check_size(places.stop - places.start, "the distance between two singularities")
        q = line.shift(members[0].factor, -members[0].position)
        growths = _growths(line, coefficients, q, places, sum(m.multiplicity for m in members) + 1)
        if any(growths):
            found.append(Singularity(q, growths))
    return found
