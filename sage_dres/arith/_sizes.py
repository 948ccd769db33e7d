"""Bounds on the size of a product of Sage's rational functions, checked before it is multiplied out."""

from collections.abc import Iterable
from math import comb
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..limits import _check_size
from ._towers import is_fraction_field, is_tower

_BITS_PER_STEP = 400  # so the default limit allows coefficients of 25 MB in all


class _Size(NamedTuple):
    degree: int
    terms: int
    bits: int  # of one coefficient
    names: frozenset[str] = frozenset()


def _size(value: Any) -> _Size:
    ring = parent(value)
    if is_fraction_field(ring):
        a, b = _size(value.numerator()), _size(value.denominator())
        return _Size(max(a.degree, b.degree), max(a.terms, b.terms), max(a.bits, b.bits), a.names | b.names)
    if not is_tower(ring):
        if ring is QQ:
            return _Size(0, 1, int(value.height()).bit_length() - 1)
        return _Size(0, 1, 0 if value in (0, 1, -1) else 4 * len(str(value)))
    inner = [_size(c) for c in value.coefficients()] or [_Size(0, 1, 0)]
    degree = max(int(value.degree()), 0) + max(size.degree for size in inner)
    names = frozenset(map(str, value.variables())).union(*(size.names for size in inner))
    return _Size(degree, sum(size.terms for size in inner), max(size.bits for size in inner), names)


def check_product(factors: Iterable[tuple[Any, int]], what: str) -> None:
    """Refuse a product of powers whose expansion would be past the limit."""
    sizes = [(_size(value), abs(exponent)) for value, exponent in factors]
    degree = sum(size.degree * n for size, n in sizes)
    _check_size(degree, f"the degree of {what}")
    bits = sum((size.bits + (size.terms - 1).bit_length()) * n for size, n in sizes)
    _check_size(bits // 4, f"the number of digits in {what}", cheap=True)
    count = len(frozenset().union(*(size.names for size, _ in sizes)))
    dense, terms = comb(degree + count, count), 1
    for size, n in sizes:
        terms = min(dense, terms * comb(size.terms + n - 1, size.terms - 1))
    _check_size(terms, f"the number of terms in {what}", cheap=True)
    _check_size(terms * bits // _BITS_PER_STEP, f"the size of {what}", cheap=True)
