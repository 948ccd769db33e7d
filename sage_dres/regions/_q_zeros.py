"""The zeros of 1 - c q^x, and of other sums of powers or of Fibonacci numbers."""

from collections.abc import Sequence

from ..arith import polynomials
from ..formulas import (
    ZERO,
    Formula,
    Fraction,
    Leaf,
    Number,
    factorization,
    frac_of,
    fresh_name,
    multiply,
    numerator,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..models import geometric_binomial, q_exponent, q_zeros
from ._conditions import NO_ZERO, Condition, Kind
from ._scopes import Scope, Singular

_NEAR = 4  # a proviso that is not seen to follow from another is only stated needlessly


def no_root_of_unity(q: Formula) -> Condition:
    j = fresh_name("j", q.names)
    return Condition(Kind.NO_NATURAL_ZERO, 1 - q ** (symbol(j) + 1), j)


def without_q_zeros(f: Formula, scope: Scope) -> list[Condition] | None:
    """As ``without_zeros``; ``None`` if the sum is of another kind."""
    if len(f.names) == 1 and f.names <= scope.integers and (zeros := q_zeros(f, min(f.names))) is not None:
        if not all(scope.nonzero(symbol(min(f.names)) - j) for j in zeros):
            raise Singular
        return []
    if (found := geometric_binomial(f, scope.integers)) is None or not scope.is_form(found.exponent):
        return None
    c, q, x = found
    if c == 1 and not scope.nonzero(x):
        raise Singular
    if c in (1, -1):
        return [no_root_of_unity(q)] if q.names else []
    return [] if isinstance(c, Number) and isinstance(q, Number) else None


def _is_cyclotomic(p: Leaf) -> bool:
    coefficients = polynomials.to_univariate(frac_of(p, tuple(p.names)).num)
    return bool((coefficients / coefficients.leading_coefficient()).numer().is_cyclotomic())


def excludes_roots_of_unity(strong: Condition, weak: Condition) -> bool:
    """Whether the weak claim fails only at roots of unity, and the strong one allows none."""
    if len(weak.names) != 1 or weak.kind not in (Kind.NONZERO, *NO_ZERO):
        return False
    q = symbol(min(weak.names))
    if strong not in (no_root_of_unity(q), Condition(Kind.CONVERGENT, 1 - fn.absolute(q))):
        return False
    if weak.kind == Kind.NONZERO:
        factors = factorization(weak.f)[1] if isinstance(weak.f, Fraction) else ()
        return bool(factors) and all(_is_cyclotomic(p) for p, _ in factors)
    found = geometric_binomial(weak.f, frozenset([weak.index]))
    if found is None or found.base != q or not found.exponent.linear:
        return False
    slopes, offset = found.exponent.linear
    return found.constant == -1 or (
        found.constant == 1 and weak.kind == Kind.NO_NATURAL_ZERO and offset * slopes[weak.index] > 0
    )


def _geometric(condition: Condition) -> tuple[Formula, Formula, Formula] | None:
    """The c, q and s of the claim that no 1 - c q^(s j) is 0."""
    j = condition.index
    if condition.kind not in NO_ZERO or not (found := geometric_binomial(condition.f, frozenset([j]))):
        return None
    c, q, x = found
    offset = substitute(x, {j: ZERO})
    return c * q**offset, q, (x - offset) / symbol(j)


def is_shift(strong: Condition, weak: Condition) -> bool:
    """Whether the weak claim is about some of the 1 - c q^(s j) that the strong one is about."""
    if (ours := _geometric(strong)) is None or weak.kind not in (Kind.NONZERO, Kind.NO_NATURAL_ZERO, strong.kind):
        return False
    c, q, s = ours
    if weak.kind == Kind.NONZERO:
        return isinstance(weak.f, Leaf) and any(_is_multiple(1 - c * q ** (s * j), weak.f) for j in range(_NEAR))
    if (theirs := _geometric(weak)) is None or theirs[1] != q or (x := q_exponent(theirs[0] / c, q)) is None:
        return False
    steps = [(y / s).as_integer() for y in (x, theirs[2])]
    return all(j is not None and (j >= 0 or strong.kind == Kind.NO_INTEGER_ZERO) for j in steps)


def _is_multiple(f: Formula, g: Formula) -> bool:
    return isinstance(f, Leaf) and isinstance(numerator(f) / g, Number)


def is_small(condition: Condition, others: Sequence[Condition]) -> bool:
    """Whether the others say that all c q^(s j) have an absolute value below 1."""
    if (
        condition.kind != Kind.NO_NATURAL_ZERO
        or (found := _geometric(condition)) is None
        or (found[2].as_integer() or 0) <= 0
    ):
        return False
    sizes = (factorization(x)[1] if isinstance(x, Leaf) and abs(factorization(x)[0]) == 1 else () for x in found[:2])
    gaps = (1 - multiply(*(fn.absolute(p) ** e for p, e in powers)) for powers in sizes)
    return all(any(c.kind == Kind.CONVERGENT and not c.f - gap for c in others) for gap in gaps)
