"""Factors such as 1 - a q^m join the q-Pochhammer symbols beside them. That removes poles which are only written."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...arith import Dilation, Frac, polynomials
from ...formulas import Formula, is_call, qbinomial, qpochhammer
from ...formulas import functions as fn
from ..terms import with_one_power
from ._similarity import Infinite, Powers, run


class Symbol(NamedTuple):
    """A power of a formula, which is the product of its ``ends``."""

    formula: Formula
    exponent: int
    ends: Sequence[Infinite]


def _neighbours(f: Formula) -> Iterator[tuple[Formula, tuple[int, ...]]]:
    """The q-symbols whose arguments differ from these by one step, each with the steps of its infinite products."""
    for d in (1, -1):
        if is_call(f, qbinomial):
            n, k, p = f.parts
            yield from ((qbinomial(n + i, k + j, p), (i - j, i, j, 0)) for i, j in ((d, 0), (0, d), (d, d)))
        elif is_call(f, qpochhammer):
            a, p, m = f.parts
            moved = with_one_power(a * p**d, p)
            if m != fn.INFINITY:
                yield qpochhammer(a, p, m + d), (0, d)
            if a != p:
                yield ((qpochhammer(moved, p), (d,)) if m == fn.INFINITY else (qpochhammer(moved, p, m - d), (d, 0)))


def absorbed(shift: Dilation, c: Frac, symbols: list[Symbol], count: int) -> tuple[Frac, list[Symbol]]:
    """
    The product of c and some symbols, with factors of c moved into the symbols for as long as c gets smaller.

    The first ``count`` variables are the Q^k.
    """

    def size(f: Frac) -> tuple[int, int, int]:
        return sum(f.den.degrees()[:count]), sum(f.num.degrees()[:count]), len(f.num) + len(f.den)

    def steps() -> Iterator[tuple[Frac, Powers, int, Symbol]]:
        """First comes the new coefficient up to a monomial, which must not count for its size."""
        for i, (f, exponent, ends) in enumerate(symbols):
            for other, moves in _neighbours(f):
                pairs = list(zip(ends, moves, strict=True))
                factors = [x for end, d in pairs for x in run(shift, end.z, end.step, d, end.exponent * exponent)]
                if is_call(other, qbinomial, qpochhammer) and all(p for p, _ in factors):
                    moved = [end._replace(constant=end.constant * shift.q ** (d * end.step)) for end, d in pairs]
                    multiplier = polynomials.product((Frac(p.num) ** e for p, e in factors), c**0)
                    yield core * multiplier, factors, i, Symbol(other, exponent, moved)

    core, symbols = c, list(symbols)
    while size(core)[2] > 2 and (best := min(steps(), key=lambda step: size(step[0]), default=None)):
        if size(best[0]) >= size(core):
            break
        core, factors, place, symbols[place] = best
        c *= polynomials.product((p**e for p, e in factors), c**0)
    return c, symbols
