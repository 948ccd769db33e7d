"""
Conditions of a series that need not be stated.

Some follow from its convergence, as 1 - x^k != 0 does from |x| < 1. Others exclude poles of gammas that the two sides
do not have, and so go by analytic continuation.
"""

from contextlib import suppress

from ..constants import is_zero
from ..errors import PoleError
from ..formulas import (
    ZERO,
    Add,
    Formula,
    Leaf,
    Mul,
    Number,
    Pow,
    Sum,
    denominator,
    is_call,
    is_infinite,
    is_integral,
    shifted,
    substitute,
    symbol,
    value,
    without_calls,
)
from ..formulas import functions as fn
from ..regions import NO_ZERO, Condition, Kind, slope
from ..series import ConvergenceDomain, never_vanishes, series_ball
from .methods import ENGINE
from .telescoping import in_sequences


def without_implied(provisos: list[Condition], question: Formula, formula: Formula) -> list[Condition]:
    """The conditions that are left to state when the sums of ``question`` come to ``formula``."""
    if not any(map(is_infinite, question.walk())):
        return provisos
    margins = [c.f for c in provisos if c.kind == Kind.CONVERGENT]
    real = frozenset(x for x in question.names if Condition(Kind.REAL, symbol(x)) in provisos)
    domain = ConvergenceDomain(margins, real)

    def is_implied(c: Condition) -> bool:
        if c.kind in NO_ZERO and not c.names:
            signs = (1,) if c.kind == Kind.NO_NATURAL_ZERO else (1, -1)
            return all(_never_vanishes(substitute(c.f, {c.index: symbol(c.index) * x}), c.index) for x in signs)
        if any(_is_section(c, other) for other in provisos):
            return True
        if c.kind == Kind.CONVERGENT:
            return any(isinstance(gap := c.f - margin, Number) and gap.value > 0 for margin in margins)
        if c.kind == Kind.REGULAR:
            return _has_entire_terms(question, c.index) and _is_analytic(formula, c.index, margins)
        return c.kind in (Kind.NONZERO, Kind.NO_NATURAL_ZERO) and (c.f in margins or domain.has_no_zero(c.f, c.index))

    return [c for c in provisos if not is_implied(c)]


def _never_vanishes(f: Formula, k: str) -> bool:
    """Whether a sequence of numbers is proved to have no zero from k = 0 on."""
    defined, start = in_sequences(f, k, ENGINE)
    early = (value(f, {k: Number(j)}) for j in range(start or 0))
    with suppress(PoleError):
        return never_vanishes(shifted(defined, k, max(start or 0, 0)), k) and all(
            is_zero(x, series_ball) is False for x in early
        )
    return False


def _is_section(weak: Condition, strong: Condition) -> bool:
    """Whether the claims are that j + b and j + a are never 0, where j + b is (m j + r + a)/m for an m > 1."""
    if (weak.kind, strong.kind) != (Kind.NO_NATURAL_ZERO, Kind.NO_NATURAL_ZERO) or not (
        weak.f.linear and strong.f.linear and weak.names
    ):
        return False
    b, a = (substitute(c.f, {c.index: ZERO}) / slope(c.f, c.index) for c in (weak, strong))
    m = (slope(a, min(b.names)) / slope(b, min(b.names))).as_integer() or 0
    return m > 1 and fn.is_nonpositive_integer(a - m * b)


def _has_entire_terms(f: Formula, x: str, index: str = "") -> bool:
    """Whether this is a single series whose terms are polynomials in x. It converges locally uniformly in x."""
    if x not in f.names:
        return True
    if isinstance(f, Sum):
        return (
            not index
            and (f.low.as_integer() or 0) >= 0
            and not f.low.names
            and not is_infinite(f.low)
            and _has_entire_terms(f.body, x, f.index)
        )
    if isinstance(f, Leaf):
        return x not in denominator(f).names
    if isinstance(f, (Add, Mul)):
        return all(_has_entire_terms(part, x, index) for part in f.parts)
    if is_call(f, fn.binomial, fn.rising, fn.falling) or (isinstance(f, Pow) and not f.exponent.names):
        count = f.parts[1]
        is_count = is_integral(count) and count.names <= {index} and fn.is_never_negative(count)
        return is_count and _has_entire_terms(f.parts[0], x, index)
    return False


def _is_analytic(f: Formula, x: str, margins: list[Formula]) -> bool:
    """In x, where the margins are positive and the other provisos hold."""
    if x not in f.names:
        return True
    if isinstance(f, Leaf):
        return x not in denominator(f).names
    if isinstance(f, Pow) and is_call(f.base, fn.gamma) and (f.exponent.as_integer() or 0) < 0:
        return _is_analytic(f.base.parts[0], x, margins)
    if isinstance(f, Pow):
        is_whole = (f.exponent.as_integer() or 0) > 0
        return (
            _is_analytic(f.base, x, margins)
            if is_whole
            else x not in f.base.names and _is_analytic(f.exponent, x, margins)
        )
    if is_call(f, fn.gamma):
        gaps = (f.parts[0] - without_calls(margin, fn.real) * scale for margin in margins for scale in (1, 2, fn.HALF))
        return any(not gap.names and fn.is_never_negative(gap) for gap in gaps)
    if is_call(f, fn.hypergeometric) and x in f.parts[1].names | f.parts[2].names:
        return False
    is_entire = isinstance(f, (Add, Mul)) or is_call(f, fn.sin, fn.cos, fn.hypergeometric, fn.row)
    return is_entire and all(_is_analytic(part, x, margins) for part in f.parts)
