"""
A regular summand as a sum of terms in the shape of pFq, times powers and nested sums.

``models.Model`` reads the gammas, binomials and rising factorials; this is a view of their ratio.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations
from math import prod
from typing import NamedTuple

from ...algebra.hypergeometric import Arrangement
from ...arith.balls import Ball
from ...constants import Constants, Unreadable, ball, is_rational_in, is_real, modulus, sign, tidy
from ...formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Mul,
    Number,
    Pow,
    add,
    as_power,
    factors_of,
    is_call,
    multiply,
    rebuilt,
    symbol,
    terms_of,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import GAMMAS, Model, is_sequence
from ._rational import affine, coefficients, known_sign
from ._sections import step

_LONGEST_CANCELLED = 100


class SeriesTerm(NamedTuple):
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

    def is_geometric(self) -> bool:
        """Whether it is just a rational function times base^k."""
        return not (self.uppers or self.lowers or self.powers or self.nested)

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
    """f as a sum of products, each a list of factors. Rational functions of k are not multiplied out."""
    base, exponent = as_power(f)
    if is_rational_in(f, k) or not (isinstance(f, Mul) or (isinstance(base, Add) and exponent > 0)):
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


@lru_cache(maxsize=1024)
def _ratio_factors(f: Formula, k: str) -> list[tuple[Formula, Formula, int]]:
    """The m, b and e for which f(k + 1)/f(k) is the product of the (m k + b)^e, as the model of f reads it."""
    constants, lines = Constants(k), [affine(x, k) for x in f.parts]
    model = Model([rebuilt(f, [constants.hide(m * symbol(k) + b) for m, b in lines])], [k])
    if not model.is_hypergeometric(k) or len(some := model.sums[0].terms) != 1 or some[0].coefficient.involves([0]):
        raise Unreadable(f"{f} is not a hypergeometric term in {k}")
    ratio = Arrangement(model.domain, [model.name(k)]).ratio(some[0].factors)
    return [(*affine(constants.show(model.fraction(p)), k), e) for p, e in ratio]


def _cancelled(risings: Counter[Formula], k: str) -> Iterator[Formula]:
    """Take out the quotients (a)_k/(b)_k with an integer a - b, and give them as rational functions."""
    for a, b in permutations(risings, 2):
        if risings[a] > 0 > risings[b] and (steps := (a - b).as_integer()) and abs(steps) <= _LONGEST_CANCELLED:
            count = min(risings[a], -risings[b])
            risings.update({a: -count, b: count})
            yield (fn.run(b + symbol(k), steps) / fn.run(b, steps)) ** count


def _term(product: list[Formula], k: str) -> SeriesTerm:
    """The term for a product. Its hypergeometric factors give their ratio, and their value at k = 0."""
    rational, first, bases, nested = (list[Formula]() for _ in range(4))
    risings, powers = Counter[Formula](), dict[Formula, Formula]()
    for f in product:
        g, e = as_power(f)
        if is_rational_in(f, k):
            (rational if k in f.names else first).append(f)
        elif isinstance(g, Pow) and k not in g.base.names:
            bases.append(power_base(g.base, affine(g.exponent, k)[0]) ** e)
            first.append(f)
        elif is_call(g, *GAMMAS):
            for m, b, count in _ratio_factors(g, k):
                bases.append((m or b) ** (count * e))
                risings.update({tidy(b / m): count * e} if m else {})
            first.append(f)
        elif isinstance(g, Pow) and k not in g.exponent.names:
            m, b = affine(g.base, k)
            if m.names or not (is_real(m) and sign(m) == 1):
                raise Unreadable(f"the base of {g} does not grow with {k}")
            powers[tidy(b / m)] = powers.get(tidy(b / m), ZERO) + g.exponent * e
            first.append(m ** (g.exponent * e))
        elif e > 0 and (affine(g.parts[0], k) if is_call(g, fn.log) else step(g, k)):
            nested += [g] * e
        else:
            raise Unreadable(f"{f} is not a hypergeometric term in {k}, nor a sum of such terms up to {k}")
    rational += _cancelled(risings, k)
    rational += [(symbol(k) + a) ** powers.pop(a) for a in list(powers) if powers[a].as_integer() is not None]
    uppers, lowers, others = (tuple(sorted(xs, key=repr)) for xs in (risings.elements(), (-risings).elements(), nested))
    weight, base = multiply(tidy(value(multiply(*first), {k: ZERO})), *rational), collected_powers(multiply(*bases))
    return SeriesTerm(weight, base, uppers, lowers, tuple(sorted(powers.items(), key=repr)), others)


def power_base(base: Formula, slope: Formula) -> Formula:
    """The z with base^(slope k) = z^k. A root of unity is written as a power of -1."""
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
def terms(f: Formula, k: str) -> tuple[SeriesTerm, ...]:
    """The terms of a regular summand; ``Unreadable`` if it has none."""
    alike: dict[SeriesTerm, list[Formula]] = defaultdict(list)
    for product in (product for part in terms_of(f) for product in products(part, k)):
        term = _term(product, k)
        alike[term._replace(rational=ONE)].append(term.rational)
    merged = (term._replace(rational=add(*parts)) for term, parts in alike.items())
    return tuple(term for term in merged if coefficients(term.rational, k)[0])


class Growth(NamedTuple):
    """The size k!^factorial base^k k^power."""

    factorial: int
    base: Formula
    power: Formula


def growth(term: SeriesTerm, k: str) -> Growth:
    """The size of a term without its nested sums, up to a constant factor."""
    above, below = coefficients(term.rational, k)
    factorial = len(term.uppers) - len(term.lowers)
    power = add(*term.uppers, -add(*term.lowers), *(s for _, s in term.powers)) + len(above) - len(below) - factorial
    return Growth(factorial, term.base, tidy(power))


def split_sequences(f: Formula, k: str) -> list[tuple[list[Formula], SeriesTerm]]:
    """A regular summand as a sum of terms, each times some P-recursive sequences."""
    cofactors = defaultdict(list)
    for powers in map(bases_and_exponents, products(f, k)):
        sequences = sorted((x for x, e in powers if is_sequence(x) and k in x.names for _ in range(e)), key=repr)
        cofactors[tuple(sequences)].append(multiply(*(x**e for x, e in powers if x not in sequences)))
    return [(list(sequences), term) for sequences, fs in cofactors.items() for term in terms(add(*fs), k)]
