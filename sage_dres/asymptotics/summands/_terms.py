"""
A summand as a sum of terms: a rational function, a power z^k, rising factorials, and nested sums.

The terms equal the summand only where no factor changes its meaning any more, which is from ``first_regular`` on.
"""

from collections import defaultdict
from functools import lru_cache
from math import prod
from typing import NamedTuple

from ...arith.balls import Ball
from ...constants import Unreadable, ball, is_real, modulus, sign, tidy
from ...formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    Mul,
    Number,
    Pow,
    add,
    as_power,
    factors_of,
    is_call,
    multiply,
    symbol,
    terms_of,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import is_sequence
from ._rational import affine, coefficients, integer_affine, is_rational, known_sign
from ._sections import step

_LONGEST_CANCELLED = 100


class Term(NamedTuple):
    """
    rational(k) base^k (uppers)_k/(lowers)_k, times (k + a)^s for the ``powers`` (a, s), times the ``nested``.

    These are harmonic numbers, polygamma values, logarithms and sums up to k, with repetitions.
    """

    rational: Formula
    base: Formula = ONE
    uppers: tuple[Formula, ...] = ()
    lowers: tuple[Formula, ...] = ()
    powers: tuple[tuple[Formula, Formula], ...] = ()
    nested: tuple[Formula, ...] = ()

    def formula(self, k: str) -> Formula:
        x = symbol(k)
        above, below = ([fn.rising(a, x) for a in side] for side in (self.uppers, self.lowers))
        powers = ((x + a) ** s for a, s in self.powers)
        return multiply(self.rational, self.base**x, *above, multiply(*below) ** -1, *powers, *self.nested)

    def ratio(self, k: str) -> Formula:
        """That of successive values of its core, which is base^k (uppers)_k/(lowers)_k."""
        x = symbol(k)
        return multiply(self.base, *(x + a for a in self.uppers), *(1 / (x + b) for b in self.lowers))

    def core(self, n: int) -> Ball:
        """Its core at k = n."""
        above, below = ([ball(a).rising(n) for a in side] for side in (self.uppers, self.lowers))
        return prod(above, start=ball(self.base) ** n) / prod(below, start=Ball(1))

    def side(self) -> int:
        """Whether its ratio tends to less than 1 in modulus (-1), to 1 (0), or to more (1)."""
        return known_sign(Number(len(self.uppers) - len(self.lowers)) or modulus(self.base) - 1)


def products(f: Formula, k: str) -> list[list[Formula]]:
    """Multiply out the sums that are not rational functions."""
    base, exponent = as_power(f)
    if is_rational(f, k) or not (isinstance(f, Mul) or (isinstance(base, Add) and exponent > 0)):
        return [[f]]
    if isinstance(f, Add):
        return [product for part in f.parts for product in products(part, k)]
    result: list[list[Formula]] = [[]]
    for part in f.parts if isinstance(f, Mul) else [base] * exponent:
        result = [left + right for right in products(part, k) for left in result]
        _check_size(len(result), "the number of terms of a product")
    return result


def bases_and_exponents(product: list[Formula]) -> list[tuple[Formula, int]]:
    """The bases and the integer exponents in one of the ``products``."""
    return [as_power(x) for coefficient, factors in map(factors_of, product) for x in (coefficient, *factors)]


class _Factors:
    """The factors of one product, sorted by kind. ``start`` has those whose values at k = 0 make up the constant."""

    def __init__(self, k: str) -> None:
        self.k = k
        self.rational: list[Formula] = []
        self.bases: list[Formula] = []
        self.start: list[Formula] = []
        self.risings: dict[Formula, int] = defaultdict(int)
        self.powers: dict[Formula, Formula] = defaultdict(lambda: ZERO)
        self.nested: list[Formula] = []

    def take(self, f: Formula) -> None:
        k, (g, e) = self.k, as_power(f)
        if k not in f.names:
            self.start.append(f)
        elif is_rational(f, k):
            self.rational.append(f)
        elif isinstance(g, Pow) and k not in g.base.names:
            self.bases.append(power_base(g.base, affine(g.exponent, k)[0]) ** e)
            self.start.append(f)
        elif isinstance(g, Pow) and k not in g.exponent.names:
            slope, constant = affine(g.base, k)
            if slope.names or not (is_real(slope) and sign(slope) == 1):
                raise Unreadable(f"the base of {g} does not grow with {k}")
            self.powers[tidy(constant / slope)] += g.exponent * e
            self.start.append(slope ** (g.exponent * e))
        elif is_call(g, fn.gamma):
            self._gamma(g.parts[0], e)
            self.start.append(f)
        elif isinstance(g, Call) and g.function.ends:
            top, bottom = g.function.ends(*g.parts)
            for x, side in ((top, 1), (bottom, -1), *[(g.parts[1] + 1, -1)] * (g.function is fn.binomial)):
                self._gamma(x, e * side)
            self.start.append(f)
        elif e > 0 and (affine(g.parts[0], k) if is_call(g, fn.log) else step(g, k)):
            self.nested += [g] * e
        else:
            raise Unreadable(f"{f} is not a hypergeometric term in {k}, nor a sum of such terms up to {k}")

    def _gamma(self, x: Formula, e: int) -> None:
        """gamma(m k + b)/gamma(b) is m^(m k) times the product of ((b + i)/m)_k, and for m < 0 it is reflected."""
        m, b = integer_affine(x, self.k)
        self.bases.append(Number(m) ** (m * e))
        for i in range(abs(m)):
            self.risings[tidy(((b if m > 0 else 1 - b) + i) / abs(m))] += e if m > 0 else -e

    def term(self) -> Term:
        x, risings = symbol(self.k), self.risings
        for a in risings:
            for b in risings:
                steps = (a - b).as_integer()
                if risings[a] > 0 > risings[b] and steps is not None and abs(steps) <= _LONGEST_CANCELLED:
                    count = min(risings[a], -risings[b])
                    risings[a], risings[b] = risings[a] - count, risings[b] + count
                    self.rational.append((fn.run(b + x, steps) / fn.run(b, steps)) ** count)
        uppers, lowers = (sorted((a for a, e in risings.items() for _ in range(e * s)), key=repr) for s in (1, -1))
        powers = sorted(((a, s) for a, s in self.powers.items() if s.as_integer() is None), key=repr)
        self.rational += [(x + a) ** s for a, s in self.powers.items() if s.as_integer() is not None]
        return Term(
            multiply(tidy(value(multiply(*self.start), {self.k: ZERO})), *self.rational),
            collected_powers(multiply(*self.bases)),
            tuple(uppers),
            tuple(lowers),
            tuple(powers),
            tuple(sorted(self.nested, key=repr)),
        )


def power_base(base: Formula, slope: Formula) -> Formula:
    turns = fn.half_turns(tidy(slope / fn.I)) if base == fn.E else None
    return base**slope if turns is None else (-1) ** Number(turns)


def collected_powers(z: Formula) -> Formula:
    """Equal bases of powers are merged. Roots of unity and exponentials are not multiplied out."""
    c, factors = factors_of(z)
    exponents: dict[Formula, Formula] = defaultdict(lambda: ZERO)
    for factor in factors:
        base, exponent = factor.parts if isinstance(factor, Pow) else (factor, ONE)
        exponents[base] = tidy(exponents[base] + exponent)
    kept = [base ** exponents.pop(base) for base in (fn.E, -ONE) if base in exponents]
    return multiply(tidy(multiply(c, *(base**e for base, e in exponents.items()))), *kept)


@lru_cache(maxsize=1024)
def terms(f: Formula, k: str) -> tuple[Term, ...]:
    """The terms of a regular summand; ``Unreadable`` if it has none."""
    alike: dict[Term, list[Formula]] = defaultdict(list)
    for product in (product for part in terms_of(f) for product in products(part, k)):
        factors = _Factors(k)
        for factor in product:
            factors.take(factor)
        term = factors.term()
        alike[term._replace(rational=ONE)].append(term.rational)
    merged = (term._replace(rational=add(*parts)) for term, parts in alike.items())
    return tuple(term for term in merged if coefficients(term.rational, k)[0])


class Growth(NamedTuple):
    """The size k!^factorial base^k k^power."""

    factorial: int
    base: Formula
    power: Formula


def growth(term: Term, k: str) -> Growth:
    """The size of a term without its nested sums, up to a constant factor."""
    above, below = coefficients(term.rational, k)
    factorial = len(term.uppers) - len(term.lowers)
    power = add(*term.uppers, -add(*term.lowers), *(s for _, s in term.powers)) + len(above) - len(below) - factorial
    return Growth(factorial, term.base, tidy(power))


def split_sequences(f: Formula, k: str) -> list[tuple[list[Formula], Term]]:
    """A regular summand as a sum of terms, each times some P-recursive sequences."""
    cofactors = defaultdict(list)
    for powers in map(bases_and_exponents, products(f, k)):
        sequences = sorted((x for x, e in powers if is_sequence(x) and k in x.names for _ in range(e)), key=repr)
        cofactors[tuple(sequences)].append(multiply(*(x**e for x, e in powers if x not in sequences)))
    return [(list(sequences), term) for sequences, fs in cofactors.items() for term in terms(add(*fs), k)]
