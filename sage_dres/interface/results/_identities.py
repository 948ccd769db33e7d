"""The exact check of (sum of functions) = (sum of differences of certificates)."""

from collections.abc import Sequence
from typing import Any

from ...arith import UNIT_SHIFT, Block, adds_up_to_zero, differences, expand, identity
from .._deferred import mahler
from ._sigma import Sigma
from ._summands import Summands, is_rational_function
from .certificates import Certificate


def is_term(value: Any) -> bool:
    """Whether a value is an element of one of our parents that shifts itself, other than a rational function."""
    return hasattr(value, "sigma") and not is_rational_function(value)


def telescopes(
    summands: Sequence[Any],
    certificates: Sequence[Any],
    names: Sequence[str],
    shifts: Sequence[tuple] | None = None,
    sigma: Sigma | None = None,
) -> bool:
    """Certificate i belongs to variable i, or else to ``shifts[i]``, a vector over the variables."""
    shifts = identity(len(names)) if shifts is None else shifts
    if len(certificates) != len(shifts):
        raise ValueError(f"expected {len(shifts)} certificates, one for each variable, but got {len(certificates)}")
    if any(map(is_term, summands)):
        total = sum(summands) - sum(g.sigma(1, name) - g for g, name in zip(certificates, names, strict=True))
        return bool(total == 0)
    plain = [g for g in certificates if not isinstance(g, Certificate)]
    bases = (base for g in certificates if isinstance(g, Certificate) for base in g._bases())
    domain, fractions = Summands([*summands, *plain]).convert(names, [*bases, *(sigma or ())[:1]])
    given = iter(fractions[len(summands) :])
    sums = [g._blocks_in(domain) if isinstance(g, Certificate) else [Block(next(given))] for g in certificates]
    operator = sigma.operator(domain) if sigma else UNIT_SHIFT
    if isinstance(operator, mahler.Mahler):
        g = expand(domain.ring, sums[0])
        parts = [operator(g), -g]
    else:
        parts = differences(sums, shifts, len(domain.names), operator)
    return adds_up_to_zero(domain.ring, [*parts, *(-f for f in fractions[: len(summands)])])
