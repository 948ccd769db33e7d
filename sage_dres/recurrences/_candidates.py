"""
The terms h over a field E for which a polynomial times h may be a solution.

One growth is chosen at each singularity over E. Fuchs's relations tie the choice to the type at infinity: the ratio
of h is c n^v (1 + e/n + ...), where v must be the slope, and d - e is the degree of the polynomial. The choices that
fit are found by meeting in the middle.

Then comes a sieve. The solutions of L from a generic n on form a space of dimension r, and F/h is a polynomial of
degree at most D only if its differences of order D + 1 vanish. If r + 1 of these conditions have rank r modulo a prime,
they have that rank in truth. So chance can let a candidate through in vain, but cannot lose a solution.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate, count
from math import prod
from operator import mul
from typing import NamedTuple

from ..arith import FiniteImage, LinePoly, Residue, ResiduePoly
from ..limits import _check_size
from ._algebraic_lines import Element
from ._extensions import Field, evaluate
from ._singularities import Singularity


class Choice:
    """One growth at one singularity, as a factor num/den of a ratio. That factor is n^slope (1 + exponent/n + ...)."""

    def __init__(self, field: Field, factor: LinePoly, powers: dict[int, int]) -> None:
        self._line, self._factor, self._powers = field.line, factor, powers
        degree, growth = field.line.degree(factor), sum(powers.values())
        second = field.line.fraction(field.line.coefficient(factor, degree - 1))
        self.slope, self.exponent = degree * growth, second * growth - degree * sum(k * e for k, e in powers.items())

    def _side(self, sign: int) -> LinePoly:
        powers = ((k, sign * e) for k, e in self._powers.items() if sign * e > 0)
        return self._line.product(self._line.shift(self._factor, -k) ** e for k, e in powers)

    @cached_property
    def num(self) -> LinePoly:
        return self._side(1)

    @cached_property
    def den(self) -> LinePoly:
        return self._side(-1)


class Candidate(NamedTuple):
    """A term h, by one choice at each singularity, and a bound on the degree of p if p h is a solution."""

    degree: int
    choices: tuple[Choice, ...]


# From the slope and the class of the exponent to the combinations, each with the integer part of its exponent.
Table = dict[tuple[int, Element], list[tuple[int, tuple[Choice, ...]]]]


def _split(exponent: Element) -> tuple[Element, int]:
    whole = int(exponent.rational_part().floor())
    return exponent - whole, whole


def _table(zero: Element, options: Sequence[list[Choice]]) -> Table:
    _check_size(prod(map(len, options)), "the number of combinations of singularities", cheap=True)
    table: Table = {(0, zero): [(0, ())]}
    for choices in options:
        before, table = table, defaultdict(list)
        for (slope, exponent), entries in before.items():
            for choice in choices:
                rest, carry = _split(exponent + choice.exponent)
                table[slope + choice.slope, rest] += [(whole + carry, (*chosen, choice)) for whole, chosen in entries]
    return table


class Candidates:
    """All combinations of growths over a field. ``unsplit`` has the factors whose roots might differ in growth."""

    def __init__(self, base: Field, field: Field, singularities: Sequence[Singularity]) -> None:
        line, options = field.line, []
        self.unsplit: list[LinePoly] = []
        for q, growths in singularities:
            factors = [line.polynomial(field.lift(base.line.fraction(q)))]
            if len(growths) > 1:
                factors = [p for p, _ in line.factor(factors[0])] if field.degree > 1 else factors
                self.unsplit += [p for p in factors if line.degree(p) > 1]
            options += [[Choice(field, p, powers) for powers in growths] for p in factors]
        options.sort(key=len)
        self._halves = [_table(line.fraction(line.zero), options[i::2]) for i in range(2)]

    def of_type(self, slope: int, exponent: Element) -> list[Candidate]:
        """Those that fit a type at infinity by Fuchs's relations, in order of degree."""
        matches = []
        for (left_slope, left_exponent), entries in self._halves[0].items():
            rest, carry = _split(exponent - left_exponent)
            matches.append((carry, entries, self._halves[1].get((slope - left_slope, rest), [])))
        _check_size(sum(len(a) * len(b) for _, a, b in matches), "the number of hypergeometric types", cheap=True)
        found = (Candidate(d - i - j, (*a, *b)) for d, left, right in matches for i, a in left for j, b in right)
        return sorted((c for c in found if c.degree >= 0), key=lambda c: c.degree)


class _Sieve:
    """A fundamental system modulo a prime, against which terms h are tested for polynomials up to a degree."""

    def __init__(self, base: Field, field: Field, coefficients: Sequence[LinePoly], degree: int, seed: int) -> None:
        self._field, self._image = field, FiniteImage(field.ring, seed)
        self._generator = self._image.root(self._image(field.minimal))
        self._order = order = len(coefficients) - 1
        self._points = [self._image.point + i for i in range(degree + order + 1)]
        self._reciprocals: dict[Choice, list[Residue]] = {}
        one, (*lower, lead) = self._image.one, (self._image(base.line.fraction(a)) for a in coefficients)
        solutions = [[one * int(i == j) for i in range(order)] for j in range(order)]
        for n in self._points[: degree + 2]:
            scale = -one / lead(n)
            weights = [a(n) * scale for a in lower]
            for values in solutions:
                values.append(sum(map(mul, weights, values[-order:])))
        signs = list(accumulate(range(degree + 1), lambda b, i: b * (i - degree - 1) / (i + 1), initial=one))
        differences = [[0] * i + signs + [0] * (order - i) for i in range(order + 1)]
        entries = [entry for row in differences for values in solutions for entry in map(mul, row, values)]
        self._conditions = self._image.matrix(order * (order + 1), degree + order + 2, entries)

    def _reduced(self, p: LinePoly) -> ResiduePoly:
        parts = [self._image(c) for c in self._field.coordinates(self._field.line.fraction(p))]
        return evaluate(parts, parts[0] * 0 + self._generator)

    def reciprocals(self, num: LinePoly, den: LinePoly) -> list[Residue]:
        """The values of 1/h, for h of the ratio num/den."""
        num, den = self._reduced(num), self._reduced(den)
        return list(accumulate((den(n) / num(n) for n in self._points), mul, initial=self._image.one))

    def passes(self, values: list[Residue], choices: Sequence[Choice]) -> bool:
        for choice in choices:
            if choice not in self._reciprocals:
                self._reciprocals[choice] = self.reciprocals(choice.num, choice.den)
            values = list(map(mul, values, self._reciprocals[choice]))
        conditions = self._conditions * self._image.matrix(len(values), 1, values)
        return self._image.matrix(self._order + 1, self._order, conditions.entries()).rank() < self._order


def sifted(
    base: Field, field: Field, coefficients: Sequence[LinePoly], constant: LinePoly, candidates: list[Candidate]
) -> Iterator[Candidate]:
    """The candidates that the sieve lets through. They come in order of degree."""
    waiting, seeds = candidates[::-1], count()
    while waiting:
        try:
            sieve = _Sieve(base, field, coefficients, waiting[0].degree, next(seeds))
            powers = sieve.reciprocals(constant, field.line.one)
            while waiting:
                if sieve.passes(powers, waiting[-1].choices):
                    yield waiting[-1]
                waiting.pop()
        except ZeroDivisionError:  # an unlucky prime or point
            continue
