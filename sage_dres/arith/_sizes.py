"""Bounds on the size of a product of rational functions, Sage's or ours, checked before it is multiplied out."""

from collections.abc import Iterable, Sequence
from math import comb, prod
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ..limits import _check_size
from ._fractions import Frac
from ._towers import is_fraction_field, is_tower
from .polynomials import Poly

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


def check_expansion(powers: Sequence[tuple[Frac, int]], what: str = "a product") -> None:
    """The same for our fractions. Numerators and denominators are multiplied apart."""
    pairs = [(f.num, f.den, e) if e > 0 else (f.den, f.num, -e) for f, e in powers if f]
    for side in ([(p, e) for p, _, e in pairs], [(p, e) for _, p, e in pairs]):
        degree = sum(int(p.total_degree()) * e for p, e in side)
        _check_size(degree, f"the degree of {what}")
        if degree > 8:
            degrees = [
                sum(column) for column in zip(*([int(d) * e for d in p.degrees()] for p, e in side), strict=True)
            ]
            dense, terms = min(comb(degree + sum(map(bool, degrees)), degree), prod(d + 1 for d in degrees)), 1
            for p, e in side:
                terms = min(dense, terms * comb(len(p) + e - 1, e))
            _check_size(terms, f"the number of terms of {what}", cheap=True)
            bits = sum((_bits(p) + len(p).bit_length()) * e for p, e in side)
            _check_size(terms * bits // _BITS_PER_STEP, f"the size of {what}", cheap=True)


def _bits(p: Poly) -> int:
    return max(int(c.height_bits()) if hasattr(c, "height_bits") else 4 * len(str(c)) for _, c in p.terms())
