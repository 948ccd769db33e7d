"""Generators that depend linearly on each other, as the shifts of one element with one recurrence (a cyclic vector)."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from ...arith import Frac, SparseVector, add_all, combination, in_basis, left_kernel
from ._shifts import Shift


class ShiftCombination(NamedTuple):
    """The sum of coefficients[i] sigma^i(u), plus a ``rest`` in earlier generators. The coefficients lie in K."""

    coefficients: list[Frac]
    rest: Frac


class Scalar(NamedTuple):
    """The ``generators`` of a block in an element u, and ``following``, which is sigma^r(u) for the size r."""

    u: Frac
    generators: list[ShiftCombination]
    following: ShiftCombination


def _linear_part(shift: Shift, f: Frac, block: list[int]) -> SparseVector | None:
    """``None`` unless f is linear in the block, over K, up to a function of the other generators."""
    rest = f.substitute(dict.fromkeys(block, 0)) if not Frac(f.den).involves(block) else None
    if rest is None or not shift.is_polynomial(f - rest):
        return None
    parts = (f - rest).coefficients(shift.generators)
    return {e.index(1) + 1: c for e, c in parts.items()} if all(sum(e) == 1 for e in parts) else None


def _candidates(shift: Shift, block: list[int]) -> Iterator[Frac]:
    """The generators, and then combinations with polynomials of growing degree, almost all of which are cyclic."""
    yield from map(shift.gen, block)
    for k in count(1):
        yield add_all(shift.ring, (shift.gen(j) * (shift.gen(0) + k) ** (k * i) for i, j in enumerate(block)))


def scalar_equation(shift: Shift, block: list[int]) -> Scalar | None:
    """``None`` if the images are not linear in the block."""
    if any(_linear_part(shift, shift.images[j - 1], block) is None for j in block):
        return None
    for u in _candidates(shift, block):
        shifts = [u]
        for _ in block:
            shifts.append(shift(shifts[-1]))
        wanted, basis = [*map(shift.gen, block), shifts.pop()], shifts
        vectors = [_linear_part(shift, f, block) or {} for f in (*wanted, *basis)]
        if not left_kernel(shift.ring, vectors[len(wanted) :], ()):
            break
    rows = in_basis(shift.ring, vectors[: len(wanted)], vectors[len(wanted) :], ())
    *generators, following = (
        ShiftCombination(row, f - combination(shift.ring, row, basis)) for f, row in zip(wanted, rows, strict=True)
    )
    return Scalar(u, generators, following)
