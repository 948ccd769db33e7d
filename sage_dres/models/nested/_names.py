"""A formula for a sum that is known only by its increment: harmonic numbers if it is such, or else a ``Sum``."""

from collections import defaultdict
from collections.abc import Collection

from sage.arith.misc import moebius
from sage.rings.integer import Integer

from ...formulas import (
    ONE,
    Formula,
    Fraction,
    Number,
    Ranged,
    Sum,
    add,
    denominator,
    factorization,
    factors_of,
    fresh_name,
    multiply,
    offset_of,
    substitute,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ..generators import LONGEST_MOVE, difference, regular_from
from ..terms import slope_in


def as_harmonic(increment: Formula, k: str, integers: Collection[str], near: Formula) -> Formula | None:
    """
    A combination of harmonic numbers whose difference in k is ``increment``, or ``None``.

    Of harmonic(x - 1) and harmonic(-x), which have the same difference, it takes the one that is finite at k =
    ``near``.
    """
    if not isinstance(increment, Fraction):
        return None
    poles = [(p, e) for p, e in factorization(denominator(increment))[1] if k in p.names]
    if not poles or any(p.linear is None for p, _ in poles):
        return None
    order = poles[0][1]
    first = min((p * (1 if p.linear[0][k] > 0 else -1) for p, _ in poles), key=offset_of)  # type: ignore[index]
    slope = slope_in(first, k).as_integer()  # type: ignore[union-attr]
    if slope is None or slope > LONGEST_MOVE:
        return None
    if first.names == {k}:  # the terms of harmonic(slope k) that are in lowest terms
        parts = [
            (Number(int(moebius(d))) / int(d) ** order, slope // int(d) * symbol(k)) for d in Integer(slope).divisors()
        ]
    else:
        parts = [(ONE, -first if _is_negative(substitute(first, {k: near}), integers) else first - 1)]
    found = add(*(c * fn.harmonic(x, order) for c, x in parts))
    scale = increment / add(*(c * difference(fn.harmonic(x, order), k) for c, x in parts))
    return None if k in scale.names else add(*(scale * term for term in terms_of(found)))


def _is_negative(x: Formula, integers: Collection[str]) -> bool:
    """Whether this is a negative integer when all its variables are large."""
    if x.linear is None or not x.names <= set(integers):
        return False
    return all(slope < 0 for slope in x.linear[0].values()) if x.names else bool(x.linear[1] <= 0)


def as_sum(last: Formula, k: str, high: Formula, taken: Collection[str]) -> Formula:
    """The sum of a term in k up to ``high``, from past its poles. Constant factors go in front."""
    j = fresh_name("j", {*taken, *(node.index for node in last.walk() if isinstance(node, Ranged))})
    low, parts = Number(max(regular_from(last, k) or 0, int(_changes_sign(last, k)))), defaultdict(list)
    for c, factors in map(factors_of, terms_of(last)):
        constant = multiply(*(x for x in factors if k not in x.names))
        parts[constant].append(substitute(multiply(c, *(x for x in factors if k in x.names)), {k: symbol(j)}))
    sums = []
    for constant, terms in parts.items():
        content = Number(factorization(factors_of(terms[0])[0])[0])
        sums.append(content * constant * Sum(add(*(term / content for term in terms)), j, low, high))
    return add(*sums)


def _changes_sign(f: Formula, k: str) -> bool:
    """Whether a factor of a denominator changes its sign between k = 0 and k = 1, as 2 k - 1 does."""
    poles = (p for term in terms_of(f) for p, _ in factorization(denominator(factors_of(term)[0]))[1])
    return any(p.names == {k} and p.linear and 0 < -p.linear[1] < p.linear[0][k] for p in poles)
