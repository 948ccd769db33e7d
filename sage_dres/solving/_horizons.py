"""From which index on an identity between meromorphic functions is one between the values of formulas."""

from collections.abc import Iterator

from ..arith import integer_roots
from ..formulas import (
    Add,
    Call,
    Formula,
    Fraction,
    Ranged,
    as_power,
    frac_of,
    is_call,
    qbinomial,
    qfactorial,
    qpochhammer,
)
from ..formulas import functions as fn
from ..models import q_exponent, q_zeros


def _counts(f: Formula) -> Iterator[Formula]:
    """The integers in a node that make it change its meaning when they become negative."""
    if isinstance(f, Ranged):
        yield f.high - f.low + 1
    elif isinstance(f, Call) and f.function.pole:
        yield f.function.pole(*f.parts) - 1
    elif isinstance(f, Call) and f.function.ends:
        yield from (f.parts[1], *(end - 1 for end in f.function.ends(*f.parts)))
    elif is_call(f, fn.factorial, fn.catalan_number, fn.double_factorial, qfactorial) or (
        isinstance(f, Call) and f.function.is_polynomial
    ):
        yield f.parts[0]
    elif is_call(f, qbinomial):
        yield from (*f.parts[:2], f.parts[0] - f.parts[1])
    elif is_call(f, qpochhammer):
        yield f.parts[2]
        if (s := q_exponent(*f.parts[:2])) is not None:
            yield from (s - 1, s + f.parts[2] - 1)


def past_poles(f: Formula, n: str, first: int, settled: bool = False) -> int:
    """
    An index, from ``first`` on, past the poles of a formula, for generic values of its other variables.

    From there on, the lengths of ranges and the arguments of factorials that grow with n are not negative. If
    ``settled``, those that fall with n are negative, so that none changes its sign any more.
    """
    bounds = [first]
    for node in f.walk():
        if isinstance(node, Fraction) and n in node.names and not node.frac.den.is_one():
            bounds += [root + 1 for root in integer_roots(frac_of(node, (n, *sorted(node.names - {n}))).den)]
        base, exponent = as_power(node)
        if exponent < 0 and isinstance(base, Add) and n in base.names:
            bounds += [root + 1 for root in q_zeros(base, n) or ()]
        for count in _counts(node):
            if count.names == {n} and count.linear is not None:
                slope, constant = count.linear[0][n], count.linear[1]
                if slope > 0 or settled:
                    bounds.append(int((-constant / slope).ceil()) + int(slope < 0))
    return max(bounds)
