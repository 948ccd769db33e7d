"""
Polynomials in the generators t over K = C(x).

Variable 0 is x, variables 1 to n are the generators, and the rest are parameters. A polynomial that matters only up
to a factor in K is kept monic and without a factor free of t, so that associates are equal.
"""

from collections.abc import Iterator, Sequence

from ...arith import Frac, Poly, Ring, polynomials
from ...limits import _check_size

Monomial = tuple[int, ...]  # the exponents of the generators


def factors(p: Poly, generators: Sequence[int]) -> list[tuple[Poly, int]]:
    """The irreducible factors that involve the given generators, with their multiplicities."""
    if not polynomials.involves(p, generators):
        return []
    return polynomials.factor(polynomials.primitive_part(p, generators))


def divisor(f: Frac, generators: Sequence[int]) -> list[tuple[Poly, int]]:
    """The same for a fraction. Those of its denominator count negative."""
    return [*factors(f.num, generators), *((p, -e) for p, e in factors(f.den, generators))]


def monomial(ring: Ring, exponents: Monomial) -> Frac:
    return Frac(ring.from_dict({(0, *exponents) + (0,) * (ring.nvars() - 1 - len(exponents)): 1}))


def weight(exponents: Sequence[int], weights: Sequence[int]) -> int:
    return sum(int(e) * w for e, w in zip(exponents, weights, strict=False))


def degrees(p: Poly, weights: Sequence[int]) -> set[int]:
    """The weighted degrees in t of the terms of p."""
    return {weight(e[1:], weights) for e, _ in p.terms()}


def degree(f: Frac, weights: Sequence[int]) -> int:
    """That of the numerator less that of the denominator, for f other than zero."""
    return max(degrees(f.num, weights)) - max(degrees(f.den, weights))


def is_homogeneous(p: Poly, weights: Sequence[int]) -> bool:
    return len(degrees(p, weights)) == 1


def homogeneous_parts(p: Poly, count: int) -> dict[int, Poly]:
    """The parts of p by total degree in the first ``count`` generators."""
    parts: dict[int, dict] = {}
    for e, c in p.terms():
        parts.setdefault(int(sum(e[1 : count + 1])), {})[e] = c
    return {d: p if len(parts) == 1 else p.context().from_dict(terms) for d, terms in parts.items()}


def _monomials(weights: Sequence[int], total: int) -> Iterator[Monomial]:
    """Those of exactly the given weighted degree."""
    if len(weights) == 1:
        if total >= 0 and total % weights[0] == 0:
            yield (total // weights[0],)
        return
    for last in range(total // weights[-1], -1, -1):
        for rest in _monomials(weights[:-1], total - last * weights[-1]):
            yield (*rest, last)


def monomials_within(weights: Sequence[int], totals: range) -> list[Monomial]:
    """Those with a weighted degree in the range, the highest first."""
    found = []
    for total in range(totals.stop - 1, max(totals.start, 0) - 1, -1):
        for exponents in _monomials(weights, total):
            found.append(exponents)
            _check_size(len(found), "the number of monomials in the ansatz")
    return found


def valuation(p: Poly, factor: Poly) -> tuple[int, Poly]:
    """The multiplicity of an irreducible ``factor`` in p, and the cofactor."""
    order = 0
    # A gcd is much faster than a division that leaves a remainder.
    while not p.gcd(factor).is_constant():
        order, p = order + 1, p / factor
    return order, p
