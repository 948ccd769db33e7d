"""
Multivariate polynomials over the ground field, which is Q or a number field.

Variables are known by their index, in lexicographic order. Summation variables come first and parameters last.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly
from sage.rings.rational_field import QQ

from . import _pari
from ._number_fields import NumberFieldPolynomial, number_field_context
from ._numbers import to_flint

Ring = Any  # fmpq_mpoly_ctx or NumberFieldContext
Poly = Any  # an element of one
Item = TypeVar("Item")

_MANY_LINES, _MOST_PACKED = 16, 3  # a degree and a number of variables, for which linear factors are found first
_RESIDUES_TRIED = 1000
_FAR = 101
_BASE = 4099  # a prime, so that a root seldom cancels


def polynomial_ring(ground: Any, count: int) -> Ring:
    return fmpq_mpoly_ctx.get(("x", count), "lex") if ground is QQ else number_field_context(ground, count)


def ground_field(ring: Ring) -> Any:
    return QQ if isinstance(ring, fmpq_mpoly_ctx) else ring.field


def over_rationals(p: Poly) -> Poly:
    """Return a polynomial over Q on which rational shifts act as they do on p."""
    return p.over_rationals() if isinstance(p, NumberFieldPolynomial) else p


def from_sage_terms(ring: Ring, exponents: Iterable[tuple[int, ...]], coefficients: list[Any]) -> Poly:
    if ground_field(ring) is QQ:
        coefficients = [to_flint(c) for c in coefficients]
    return ring.from_dict(dict(zip(exponents, coefficients, strict=True)))


def degree(p: Poly, index: int = 0) -> int:
    return int(p.degrees()[index])


def valuation(p: Poly) -> int:
    """The exponent of variable 0 in a nonzero polynomial."""
    return 0 if p.subs({0: 0}) else min(int(exponents[0]) for exponents, _ in p.terms())


def involves(p: Poly, indices: Iterable[int]) -> bool:
    if p.is_one():
        return False
    degrees = p.degrees()
    return any(degrees[i] > 0 for i in indices)


def monic(p: Poly) -> Poly:
    lead = p.leading_coefficient()
    return p if lead == 1 else p / lead


def integral_scale(polynomials: Sequence[Poly]) -> Any:
    """The positive multiplier that makes the coefficients coprime integers; 1 over a number field."""
    if not isinstance(polynomials[0], fmpq_mpoly):
        return 1
    coefficients = [c for p in polynomials for c in p.coeffs()]
    return fmpq(math.lcm(*(int(c.q) for c in coefficients)), math.gcd(*(int(c.p) for c in coefficients)))


def shift(p: Poly, steps: Sequence[Any]) -> Poly:
    """Add ``steps`` to the first variables."""
    if not any(steps) or p.is_constant():
        return p
    gens = p.context().gens()
    return p.compose(*(g + s for g, s in zip(gens, steps, strict=False)), *gens[len(steps) :])


def unit_vector(index: int, length: int, scale: int = 1) -> tuple[int, ...]:
    return tuple(scale if i == index else 0 for i in range(length))


def leading_coefficient_in_first(p: Poly) -> Poly:
    return p // p.context().gen(0) ** degree(p) if p else p


def collect(p: Poly, indices: Sequence[int]) -> dict[tuple[int, ...], Poly]:
    """Map each monomial in the given variables to its coefficient, a polynomial in the others."""
    ring = p.context()
    keep = [i not in indices for i in range(ring.nvars())]
    groups: dict[tuple[int, ...], dict] = {}
    for exponents, c in p.terms():
        rest = tuple(e if kept else 0 for e, kept in zip(exponents, keep, strict=True))
        groups.setdefault(tuple(int(exponents[i]) for i in indices), {})[rest] = c
    return {monomial: ring.from_dict(terms) for monomial, terms in groups.items()}


def at_quotient(p: Poly, num: Poly, den: Poly, index: int = 0) -> tuple[Poly, Poly]:
    """A numerator and a denominator of p with num/den in place of a variable, by Horner's rule."""
    if den.is_one():
        return p.compose(*(num if i == index else g for i, g in enumerate(p.context().gens()))), den
    coefficients, zero, top = collect(p, [index]), p * 0, max(degree(p, index), 0)
    value, scale = coefficients.get((top,), zero), zero + 1
    for i in reversed(range(top)):
        scale *= den
        value = value * num + coefficients.get((i,), zero) * scale
    return value, scale


def variables(p: Poly) -> list[int]:
    """The indices of the variables that occur."""
    return [i for i, exponent in enumerate(p.degrees()) if exponent > 0]


def gcd_of(polynomials: Iterable[Poly]) -> Poly:
    """The monic gcd of at least one polynomial."""
    first, *others = sorted(polynomials, key=len)
    common = monic(first) if first else first
    for p in others:
        if common.is_one():
            break
        common = common.gcd(p)
    return common


def content(p: Poly, indices: Sequence[int]) -> Poly:
    """The monic gcd of the coefficients of a nonzero polynomial in some variables."""
    return gcd_of(collect(p, indices).values())


def primitive_part(p: Poly, indices: Sequence[int]) -> Poly:
    """The monic product of the factors that involve some variables."""
    return monic(p / content(p, indices))


def lcm(p: Poly, q: Poly) -> Poly:
    return p if p == q else p * (q / p.gcd(q))


def to_univariate(p: Poly, index: int = 0) -> Any:
    """Convert a polynomial over Q in one variable to an ``fmpq_poly``."""
    coefficients = [0] * (degree(p, index) + 1)
    for exponents, c in p.terms():
        coefficients[exponents[index]] = c
    return fmpq_poly(coefficients)


def from_univariate(ring: Ring, p: Any, index: int = 0) -> Poly:
    count = ring.nvars()
    terms = {unit_vector(index, count, e): c for e, c in enumerate(p.numer().coeffs()) if c}
    return ring.from_dict(terms) / p.denom()


def factor(p: Poly) -> list[tuple[Poly, int]]:
    """The monic irreducible factors with their multiplicities."""
    if p.is_constant():
        return []
    if p.total_degree() == 1:
        return [(monic(p), 1)]
    used = variables(p)
    if isinstance(p, fmpq_mpoly) and len(used) == 1:
        factors = _pari.factor_univariate(to_univariate(p, used[0]))
        return [(from_univariate(p.context(), q, used[0]), e) for q, e in factors]
    is_dense = 8 * len(p) > p.total_degree() ** 2  # as a product of many linear factors is
    if not (isinstance(p, fmpq_mpoly) and is_dense and len(used) <= _MOST_PACKED and p.total_degree() >= _MANY_LINES):
        return [(monic(q), int(e)) for q, e in p.factor()[1]]
    lines: list[tuple[Poly, int]] = []
    for index in used:
        p = _without_lines(p, index, lines)
    # FLINT puts in small integers. There a sum of products may split, and all subsets of its factors would be tried.
    steps = [_FAR * 5**i + 2 if i in used else 0 for i in range(max(used) + 1)]
    return lines + [(monic(shift(q, [-x for x in steps])), int(e)) for q, e in shift(p, steps).factor()[1]]


def _without_lines(p: Poly, index: int, lines: list[tuple[Poly, int]]) -> Poly:
    """
    Move the small linear factors that have one variable to ``lines``. FLINT takes seconds to lift thirty of them.

    With powers of a base for the other variables, their coefficients are the digits of the rational roots.
    """
    gens, others = p.context().gens(), [i for i in variables(p) if i != index]
    image = to_univariate(p.subs({i: _BASE ** (place + 1) for place, i in enumerate(others)}), index)
    for num, den in _pari.rational_roots(image) if image.degree() > 0 else ():
        line = gens[index] * den
        for monomial in (1, *(gens[i] for i in others)):
            num, digit = divmod(num + _BASE // 2, _BASE)
            line -= monomial * (digit - _BASE // 2)
        count = 0
        while not num and not (division := divmod(p, line))[1]:
            p, count = division[0], count + 1
        lines += [(monic(line), count)] * bool(count)
    return p


def fold_balanced(combine: Callable[[Item, Item], Item], items: Iterable[Item], empty: Item) -> Item:
    """Combine neighbours in a balanced tree, so that operands have like sizes."""
    level = list(items) or [empty]
    if len(level) == 2:
        return combine(*level)
    while len(level) > 1:
        level = [combine(*level[i : i + 2]) if i + 1 < len(level) else level[i] for i in range(0, len(level), 2)]
    return level[0]


def product(items: Iterable[Item], one: Item) -> Item:
    return fold_balanced(lambda a, b: a * b, items, one)  # type: ignore[operator]


def integer_roots(p: Poly) -> list[int]:
    """The integers at which a nonzero polynomial, as one in variable 0, vanishes identically."""
    p = over_rationals(p)
    return _pari.integer_roots(to_univariate(content(p, range(1, p.context().nvars()))))


def has_no_modular_zero(p: Poly) -> bool:
    """Whether a polynomial with integer coefficients is found to have no zero modulo a small number."""
    used = variables(p)

    def has_zero(modulus: int) -> bool:
        points = (dict(zip(used, x, strict=True)) for x in itertools.product(range(modulus), repeat=len(used)))
        return any(not (c := p.subs(point)) or not c.leading_coefficient().p % modulus for point in points)

    return not all(has_zero(m) for m in (2, 3, 4, 5, 7, 8) if m ** len(used) <= _RESIDUES_TRIED)


def shift_resultant(p: Poly) -> Poly:
    """Res_x(p(x), p(x + z)) for variable 0 as x, with z then put in its place."""
    ring = p.context()
    wider = polynomial_ring(ground_field(ring), ring.nvars() + 1)
    x, *others, z = wider.gens()
    lifted = wider.from_dict({(*e, 0): c for e, c in p.terms()})
    resultant = lifted.resultant(lifted.compose(x + z, *others, z), 0)
    return ring.from_dict({(e[-1], *e[1:-1]): c for e, c in resultant.terms()})
