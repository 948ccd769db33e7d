"""
A bound on the degree of the rational solutions of a first-order difference system.

Write a solution as a descending series with coefficient u_m at the falling factorial of degree m. An equation of the
system becomes a recurrence R_0(m) u_m + R_1(m) u_(m+1) + ... = 0. At the degree of the solution only R_0 is left, so
that degree is a root of det R_0. Abramov's EG-eliminations replace equations until this determinant is not zero.
"""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ...arith import Frac, Poly, Ring, common_denominator, left_kernel, polynomials
from ._matrices import polynomial_determinant


class SystemRow(NamedTuple):
    """The sum of ``shifted[j] u_j(x + 1) + plain[j] u_j(x)`` equals ``right``. The coefficients are polynomials."""

    shifted: list[Poly]
    plain: list[Poly]
    right: Frac


class _Recurrence(NamedTuple):
    """Variable 0 is m, and the i-th power of variable 1 marks u_(m+i). It holds for all m > ``threshold``."""

    entries: list[Poly]
    threshold: float


def _recurrence(ring: Ring, equation: SystemRow) -> _Recurrence:
    m, z, zero = ring.gen(0), ring.gen(1), ring.constant(0)
    top = max(map(polynomials.degree, equation.shifted + equation.plain))
    entries = []
    for pair in zip(equation.shifted, equation.plain, strict=True):
        shifted, plain = (polynomials.collect(p, [0]) for p in pair)
        entry = zero
        # Horner's rule. After h steps, the entry gives the coefficient of index m + h.
        for h in range(top + 1 if shifted or plain else 0):
            entry = entry + (m + h) * z * polynomials.shift(entry, (1,))
            a, b = shifted.get((top - h,), zero), plain.get((top - h,), zero)
            if a or b:
                entry = entry + z**h * (a * (z * (m + h + 1) + 1) + b)
        entries.append(entry)
    right = equation.right
    threshold = polynomials.degree(right.num) - polynomials.degree(right.den) - top if right else -inf
    return _aligned(ring, entries, threshold)


def _aligned(ring: Ring, entries: list[Poly], threshold: float) -> _Recurrence:
    """Divide out the content, and renumber so that R_0 is not zero."""
    z = ring.gen(1)
    offset, content = 0, polynomials.gcd_of(filter(None, entries))
    while not content.subs({1: 0}):
        offset, content = offset + 1, content / z
    content = polynomials.content(content, [1])
    threshold = max([threshold, *polynomials.integer_roots(content)])
    divisor = content * z**offset
    return _Recurrence([polynomials.shift(entry / divisor, (-offset,)) for entry in entries], threshold + offset)


def degree_bound(ring: Ring, equations: Sequence[SystemRow]) -> int | None:
    """A bound on the degrees of all components, or ``None`` if only zero can be a solution. The system is regular."""
    rows = [_recurrence(ring, equation) for equation in equations]
    while True:
        # A relation replaces its first row, so the simplest rows go last.
        rows.sort(key=lambda row: -max(map(polynomials.degree, row.entries)))
        leading = [[entry.subs({1: 0}) for entry in row.entries] for row in rows]
        relations = left_kernel(ring, ([*map(Frac, row)] for row in leading), ())
        if not relations:
            break
        replaced = dict(_combine(ring, rows, relation) for relation in relations)
        rows = [replaced.get(i, row) for i, row in enumerate(rows)]
    bound = max([*polynomials.integer_roots(polynomial_determinant(leading)), *(row.threshold for row in rows)])
    return None if bound == -inf else int(bound)


def _combine(ring: Ring, rows: list[_Recurrence], relation: list[Frac]) -> tuple[int, _Recurrence]:
    used = [(i, c) for i, c in enumerate(common_denominator(ring, relation)[0]) if c]
    entries = [sum(rows[i].entries[j] * c for i, c in used) for j in range(len(rows))]
    return used[0][0], _aligned(ring, entries, max(rows[i].threshold for i, _ in used))
