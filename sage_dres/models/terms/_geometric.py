"""Powers of a base with linear exponents. They show where a q-Pochhammer symbol or a factor 1 - q^x vanishes."""

from collections import defaultdict
from typing import NamedTuple

from ...formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Leaf,
    Pow,
    Product,
    add,
    factorization,
    factors_of,
    multiply,
    qpochhammer,
    shifted,
    substitute,
)
from ._bases import is_usable, logarithm, primitive_base


def q_exponent(x: Formula, p: Formula) -> Formula | None:
    """A linear s for which x is plainly p^s."""
    root, (coefficient, factors) = primitive_base(p), factors_of(x)
    exponents: dict[Formula, Formula] = defaultdict(lambda: ZERO)
    for factor in (coefficient, *factors):
        base, exponent = factor.parts if isinstance(factor, Pow) else (factor, ONE)
        exponents[base] += exponent
    total: Formula = ZERO
    step = logarithm(p, root)
    for base, exponent in exponents.items():
        if exponent:
            if (steps := logarithm(base, root)) is None:
                return None
            total += exponent * steps
    return total / step if step and isinstance(total, Leaf) and total.linear else None


def with_one_power(f: Formula, p: Formula) -> Formula:
    """A product with its powers of the base joined, as q^(n + 1) for q q^n."""
    root, (coefficient, factors) = primitive_base(p), factors_of(f)
    steps = {x: s for x in factors if (s := q_exponent(x, root)) is not None}
    if not steps or not coefficient:
        return f
    count = dict(factorization(coefficient)[1]).get(root) or logarithm(coefficient, root) or 0  # type: ignore[call-overload]
    return multiply(
        coefficient / root**count, root ** (add(*steps.values()) + count), *(x for x in factors if x not in steps)
    )


class GeometricBinomial(NamedTuple):
    """1 - ``constant`` ``base``^``exponent``. The base is no root of unity; a power of it is never the constant."""

    constant: Formula
    base: Formula
    exponent: Formula


def geometric_binomial(f: Formula, integers: frozenset[str]) -> GeometricBinomial | None:
    """A sum of two terms, divided by the first, as 1 - c q^x; ``None`` if an integer occurs outside of x."""
    if not isinstance(f, Add) or len(f.parts) != 2:
        return None
    if any(
        not isinstance(x, Pow) or not is_usable(x.base, integers)
        for term in f.parts
        for x in factors_of(term)[1]
        if x.names & integers
    ):
        return None
    coefficient, factors = factors_of(-f.parts[1] / f.parts[0])
    moving = [x for x in factors if x.names & integers]
    if not moving or coefficient.names & integers:
        return None
    root = primitive_base(moving[0].parts[0])
    if (x := q_exponent(multiply(*moving), root)) is None:
        return None
    c = multiply(coefficient, *(x for x in factors if x not in moving))
    signed = ((sign, j) for sign in (ONE, -ONE) if (j := q_exponent(c * sign, root)) is not None)
    c, j = next(signed, (c, ZERO))
    return GeometricBinomial(c, root, x + j)


def in_q_symbols(f: Product) -> Formula:
    """A product of c q^j or of 1 - c q^j, as a power or a q-Pochhammer symbol. Any other stays."""
    body, j, count = f.body, f.index, f.high - f.low + 1
    if isinstance(body, Pow) and j not in body.base.names and body.base and _has_integer_step(body.exponent, j):
        ends = (substitute(body.exponent, {j: end}) for end in (f.low, f.high))
        return body.base ** (add(*ends) * count / 2)
    if isinstance(body, Add):
        body = Add(sorted(body.parts, key=lambda term: j in term.names))
    found = geometric_binomial(body, frozenset([j]))
    if found is None or not _has_integer_step(found.exponent, j) or j in body.parts[0].names:
        return f
    c, q, x = found
    first, step = substitute(x, {j: f.low}), shifted(x, j, 1) - x
    return body.parts[0] ** count * qpochhammer(with_one_power(c * q**first, q), q**step, count)


def _has_integer_step(x: Formula, j: str) -> bool:
    """Whether a formula is linear, with an integer slope in j that is not 0."""
    return x.linear is not None and j in x.names and bool(x.linear[0][j].q == 1)
