"""
Asymptotic expansions for large k, as sums of pieces k!^d z^k k^p (c_0 + c_1/k + ...), with the c polynomials in log k.

Pieces that differ in d, in z, or in p by more than an integer cannot cancel.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from math import comb
from typing import NamedTuple

from ...arith import bernoulli, rational
from ...constants import tidy
from ...formulas import ONE, ZERO, Call, Formula, Sum, add, is_call, multiply, value
from ...formulas import functions as fn
from ..summands import Term, affine, are_equal, coefficients, growth, step, terms

Series = dict[tuple[int, int], Formula]  # the coefficient of log(k)^m/k^i, at (i, m)


class Piece(NamedTuple):
    """The coefficients of 1/k^i are known for i below ``depth``."""

    factorial: int
    base: Formula
    power: Formula
    series: Series
    depth: int

    def coefficients(self, i: int) -> dict[int, Formula]:
        return {m: c for (j, m), c in self.series.items() if j == i}


def _gathered(entries: Iterable[tuple[int, int, Formula]], depth: int) -> Series:
    alike = defaultdict(list)
    for i, m, c in entries:
        if i < depth:
            alike[i, m].append(c)
    return {key: c for key, cs in alike.items() if (c := tidy(add(*cs)))}


def times(f: Series, g: Series, depth: int) -> Series:
    pairs = ((i + j, m + n, a * b) for (i, m), a in f.items() for (j, n), b in g.items() if i + j < depth)
    return _gathered(pairs, depth)


def _plain(values: Iterable[Formula]) -> Series:
    return {(i, 0): c for i, c in enumerate(values) if c}


def binomial_series(a: Formula, s: Formula, depth: int) -> Series:
    """(1 + a/k)^s."""
    return _plain(fn.run(s - i + 1, i) / fn.run(ONE, i) * a**i for i in range(depth))


def _logarithm(constant: Formula, a: Formula, depth: int) -> Series:
    """The constant plus log(k + a)."""
    return _plain([constant, *(-((-a) ** i) / i for i in range(1, depth))]) | {(0, 1): ONE}


def quotient(above: list[Formula], below: list[Formula], depth: int) -> Series:
    found: list[Formula] = []
    for i in range(depth):
        known = (found[i - j] * below[j] for j in range(1, min(i + 1, len(below))))
        found.append(tidy(((above[i] if i < len(above) else ZERO) - add(*known)) / below[0]))
    return _plain(found)


def _stirling(term: Term, depth: int) -> Series:
    """log(gamma(k + a)/k!) is (a - 1) log(k) less the sum of (B_(n+1)(a) - B_(n+1)(1))/(n (n + 1) (-k)^n)."""

    def gap(n: int, a: Formula) -> Formula:
        return add(*((a ** (n - j) - 1) * (bernoulli(j) * comb(n, j)) for j in range(n)))

    logs = [
        add(*(gap(n + 1, a) for a in term.uppers), *(-gap(n + 1, b) for b in term.lowers))
        * rational(-((-1) ** n), n + 1)
        for n in range(1, depth)
    ]
    found = [multiply(*map(fn.gamma, term.lowers)) / multiply(*map(fn.gamma, term.uppers))]
    for i in range(1, depth):
        found.append(tidy(add(*(logs[n] * found[i - n - 1] for n in range(i))) / i))
    return _plain(found)


def _of_term(term: Term, k: str, depth: int) -> list[Piece]:
    above, below = coefficients(term.rational, k)
    series = times(quotient(above[::-1], below[::-1], depth), _stirling(term, depth), depth)
    for a, s in term.powers:
        series = times(series, binomial_series(a, s, depth), depth)
    pieces = [Piece(*growth(term, k), series, depth)]
    for nested in term.nested:
        pieces = _merged(_product(f, g) for f in pieces for g in _of_nested(nested, k, depth))
    return pieces


def _product(f: Piece, g: Piece) -> Piece:
    depth = min(f.depth, g.depth)
    return Piece(f.factorial + g.factorial, f.base * g.base, f.power + g.power, times(f.series, g.series, depth), depth)


def _merged(pieces: Iterable[Piece]) -> list[Piece]:
    found: list[Piece] = []
    for piece in pieces:
        for place, other in enumerate(found):
            steps = tidy(piece.power - other.power).as_integer()
            if steps is not None and piece.factorial == other.factorial and are_equal(piece.base, other.base):
                f, g = (piece, other) if steps > 0 else (other, piece)
                depth = min(f.depth, g.depth + abs(steps))
                lowered = ((i + abs(steps), m, c) for (i, m), c in g.series.items())
                series = _gathered([*((i, m, c) for (i, m), c in f.series.items()), *lowered], depth)
                found[place] = f._replace(series=series, depth=depth)
                break
        else:
            found.append(piece)
    return found


@lru_cache(maxsize=256)
def expansion(f: Formula, k: str, depth: int) -> list[Piece]:
    """That of a regular summand, with ``depth`` coefficients of each of its terms."""
    return _merged(piece for term in terms(f, k) for piece in _of_term(term, k, depth))


@lru_cache(maxsize=256)
def _of_nested(f: Formula, k: str, depth: int) -> list[Piece]:
    if is_call(f, fn.log):
        slope, constant = affine(f.parts[0], k)
        return [Piece(0, ONE, ZERO, _logarithm(fn.log(slope), constant / slope, depth), depth)]
    limit = Piece(0, ONE, ZERO, _plain([_constant_term(f, k)]), depth)
    return _merged([limit, *map(_antidifference, expansion(step(f, k), k, depth))])


def _constant_term(f: Formula, k: str) -> Formula:
    """That of a sum is written as the finite part of a series."""
    if isinstance(f, Call) and not (f.function is fn.harmonic and fn.is_nonpositive_integer(f.parts[-1])):
        if len(f.parts) == 2 and f.parts[0]:
            return ZERO if f.function is fn.psi else fn.zeta(f.parts[1])
        return fn.log(affine(f.parts[-1], k)[0]) + (ZERO if f.function is fn.psi else fn.EULER_GAMMA)
    return value(f, {k: ZERO}) + fn.finite_part(Sum(step(f, k), k, ZERO, fn.INFINITY))


def _antidifference(f: Piece) -> Piece:
    """It has no constant term. Each round takes the difference of one more monomial off the rest."""
    d, depth, rest = f.factorial, f.depth, dict(f.series)
    integrates = not d and are_equal(f.base, ONE)
    lift = 1 if integrates else -max(d, 0)
    found: list[tuple[int, int, Formula]] = []
    for i in range(depth):
        exponent = tidy(f.power + lift - i)
        while logs := [m for j, m in rest if j == i]:
            m = top = max(logs)
            if not integrates:
                c = rest[i, m] / (f.base if d > 0 else f.base - 1 if not d else -ONE)
            elif are_equal(exponent, ZERO):
                c, m = rest[i, m] / (m + 1), m + 1
            else:
                c = rest[i, m] / exponent
            found.append((i, m, c))
            moved = binomial_series(ONE, exponent + d, depth + 1)
            for _ in range(m):
                moved = times(moved, _logarithm(ZERO, ONE, depth + 1), depth + 1)
            image = [(i - lift, m, c), *((i + j - d - lift, n, -c * f.base * x) for (j, n), x in moved.items())]
            rest = _gathered([*((j, n, x) for (j, n), x in rest.items()), *image], depth)
            rest = {(j, n): x for (j, n), x in rest.items() if j > i or (j == i and n < top)}
    return Piece(d, f.base, f.power + lift, _gathered(found, depth), depth)
