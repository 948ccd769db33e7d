"""
Fractions in the k-th power of the root r of a pair of Lucas sequences, as formulas in that pair.

A fraction comes as two, for the even and for the odd k. Shifts of the denominators that the summand was written with
clear its poles. That leaves a Laurent polynomial in r^k, which is linear in the sequences by Binet's formula.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from ...algebra.univariate import locate
from ...arith import Frac, Line, Poly, polynomials
from ...formulas import Formula, add, multiply, shifted, symbol, terms_of
from ...formulas.functions import LucasPair

ByParity = tuple[Frac, Frac]


def _places(line: Line, *ps: Poly) -> Iterator[tuple[object, int]]:
    return (locate(line, f) for p in ps for f, _ in line.factor(Frac(p)) if f != line.x)


def _poles(parts: ByParity) -> int:
    return sum(polynomials.degree(f.den) - polynomials.valuation(f.den) for f in parts)


def _cleared(
    line: Line, k: str, parts: ByParity, divisors: Mapping[Formula, ByParity]
) -> tuple[ByParity, list[Formula]] | None:
    used = []
    while _poles(parts):
        poles, choices = dict(_places(line, *(f.den for f in parts))), []
        for written, divisor in divisors.items():
            places = _places(line, *(d.num for d in divisor))
            for j in sorted({poles[orbit] - place for orbit, place in places if orbit in poles}, key=abs):
                even, odd = (f * line.sigma(divisor[(r + j) % 2], j) for r, f in enumerate(parts))
                choices.append(((even, odd), shifted(written, k, j)))
        best = min(choices, key=lambda choice: _poles(choice[0]), default=None)
        if best is None or _poles(best[0]) >= _poles(parts):
            return None
        parts = best[0]
        used.append(best[1])
    return parts, used


def fraction_in_pair(
    pair: LucasPair,
    line: Line,
    k: str,
    parts: ByParity,
    divisors: Mapping[Formula, ByParity],
    constant: Callable[[Frac], Formula],
) -> Formula | None:
    """``None`` if the poles are not shifts of the ``divisors``."""
    if (cleared := _cleared(line, k, parts, divisors)) is None:
        return None
    (even, odd), used = cleared
    weights: dict[tuple[int, int], list[Frac]] = defaultdict(lambda: [line.zero, line.zero])
    for turns, f in enumerate(((even + odd) / 2, (even - odd) / 2)):
        ((below,), den), *_ = polynomials.collect(f.den, [0]).items()
        for (above,), c in polynomials.collect(f.num, [0]).items():
            j = above - below
            weights[abs(j), (turns + min(j, 0)) % 2][j < 0] += Frac.cancelled(c, den)
    radical, x = line.sigma.q * 2 - pair.p, symbol(k)  # type: ignore[attr-defined]
    terms = (
        term * (-1) ** (x * turns)
        for (j, turns), (u, v) in sorted(weights.items(), reverse=True)  # u r^(j k) + v (-1/r)^(j k)
        for term in terms_of(pair.plainest(constant((u - v) * radical / 2), constant((u + v) / 2), x * j))
    )
    return add(*terms) / multiply(*used)
