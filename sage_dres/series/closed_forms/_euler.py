"""
Euler sums: series of a rational function, a power z^k and nested sums of the same kind.

By parts, the partial sums are combinations of the sums Z_w(k) for words w, whose difference is
x^(k+1)/(k + 1)^s Z_v(k) if w is (s, x) followed by v. The limits of these are multiple polylogarithms.
Poles at fractions are moved to integers by summing over m k instead.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb, factorial, lcm

from ...asymptotics.limits import Oracle, limit_of
from ...asymptotics.summands import SeriesTerm, coefficients, step, terms
from ...constants import Constants, Unreadable, is_zero, modulus, root, sign, tidy
from ...errors import LimitError
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Number,
    Sum,
    add,
    denominator,
    is_call,
    multiply,
    powers_in,
    shifted,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...presentation import shortest
from ._matching import poles
from ._multiple_zeta import Word
from ._polylogarithms import nested_limit

_LONGEST_PERIOD = 4
_LONGEST_SHIFT = 20
_LONGEST_TEXT = 600  # a page of dilogarithms at roots of unity says less than the series

Combination = dict[tuple[Formula, Word], Formula]  # the rational function that multiplies z^k Z_w(k), at (z, w)


def _gathered(parts: Iterable[tuple[Formula, Word, Formula]]) -> Combination:
    alike = defaultdict(list)
    for z, word, c in parts:
        alike[z, word].append(c)
    return {key: c for key, cs in alike.items() if (c := add(*cs))}


def _all_terms(some: Iterable[SeriesTerm], k: str) -> Iterator[SeriesTerm]:
    for term in some:
        yield term
        for nested in set(term.nested):
            yield from _all_terms(terms(step(nested, k), k), k)


def _partial_fractions(f: Formula, k: str) -> tuple[list[tuple[Formula, Formula, int]], Formula]:
    """The c, a and s of the fractions c/(k + a)^s, and what is left."""
    x, found = symbol(k), []
    for a, order in poles(f, k).items():  # type: ignore[arg-type]
        for s in range(order, 0, -1):
            c = substitute(f * (x + a) ** s, {k: -a})
            f -= c / (x + a) ** s
            found.append((c, a, s))
    return found, f


class _Words:
    """Sequences in j = m k. The rational functions have names for their constants."""

    def __init__(self, k: str, m: int) -> None:
        self._k, self._m, self.constants = k, m, Constants(k)
        self._products: dict[tuple[Formula, ...], Combination] = {(): {(ONE, ()): ONE}}

    def partial_sums(self, some: Iterable[SeriesTerm]) -> Combination:
        """The sum of the terms over all indices below k."""
        k, m, parts = self._k, self._m, []
        for term in some:
            rational = substitute(self.constants.hide(term.rational), {k: symbol(k) / m}) / m
            for (z, word), c in self._product(term.nested).items():
                turns = ((-1) ** (ONE * 2 * j / m) for j in range(m))
                bases = [term.base] if m == 1 else [tidy(root(term.base, m) * turn) for turn in turns]
                parts += [(base * z if z == 1 else tidy(base * z), word, rational * c) for base in bases]
        found = _gathered(
            part for (z, word), c in _gathered(parts).items() for part in self._antidifference(c, z, word)
        )
        start = add(*(substitute(c, {k: ZERO}) for (_, word), c in found.items() if not word))
        return _gathered([*((z, word, c) for (z, word), c in found.items()), (ONE, (), -start)])

    def _product(self, nested: tuple[Formula, ...]) -> Combination:
        if nested not in self._products:
            k, whole = self._k, multiply(*nested)
            rest = self.partial_sums(terms(multiply(*(f + step(f, k) for f in nested)) - whole, k))
            first = self.constants.hide(tidy(value(whole, {k: ZERO})))
            self._products[nested] = _gathered([*((z, word, c) for (z, word), c in rest.items()), (ONE, (), first)])
        return self._products[nested]

    def _reduced(self, f: Formula, z: Formula) -> tuple[Formula, dict[int, Formula]]:
        """The g and c_s with f = z g(k + 1) - g + the sum of c_s/(k + 1)^s."""
        k, x, g = self._k, symbol(self._k), []
        rest: dict[int, Formula] = defaultdict(lambda: ZERO)
        fractions, f = _partial_fractions(f, k)
        for c, a, s in fractions:
            _check_size(steps := (a - 1).as_integer() or 0, "the number of terms to expand")
            rest[s] += c / z**steps
            g += [c / z ** (i + 1) / (x + a - i - 1) ** s for i in range(steps)]
        while f:
            degree, c = max(powers_in(f, k).items(), key=lambda item: item[0])  # type: ignore[arg-type]
            g.append(c * x ** (degree + 1) / (degree + 1) if z == 1 else c * x**degree / (z - 1))
            f -= z * shifted(g[-1], k, 1) - g[-1]
        return add(*g), rest

    def _antidifference(self, f: Formula, z: Formula, word: Word) -> Iterator[tuple[Formula, Word, Formula]]:
        hide, k = self.constants.hide, self._k
        g, rest = self._reduced(f, hide(z))
        yield z, word, g
        yield from ((ONE, ((s, z), *word), c / hide(z)) for s, c in rest.items())
        if g and word:
            s, x = word[0]
            inner = -shifted(g, k, 1) * hide(z) * hide(x) / (symbol(k) + 1) ** s
            yield from self._antidifference(inner, z if x == 1 else tidy(z * x), word[1:])


def _offsets(term: SeriesTerm, k: str) -> list[Formula]:
    """The a of the poles k + a of a term; ``Unreadable`` if it is not that of an Euler sum."""
    leaf = Constants(k).hide(term.rational)
    found = poles(leaf, k)
    if term.uppers or term.lowers or term.powers or sum(found.values()) + 1 < len(coefficients(term.rational, k)[1]):
        raise Unreadable("not an Euler sum")
    return list(found)


def _as_formula(word: Word, k: str) -> Formula:
    if not word:
        return ONE
    (s, x), index = word[0], f"{k}_"
    if x == 1 and len(word) == 1:
        return fn.harmonic(symbol(k), s)
    j = symbol(index)
    return Sum(x**j / j**s * shifted(_as_formula(word[1:], index), index, -1), index, ONE, symbol(k))


def _weight(term: SeriesTerm, k: str) -> tuple[int, int]:
    """The largest weight and depth of the words in the sum of a term."""
    order = max(poles(Constants(k).hide(term.rational), k).values(), default=0)
    inner = [max(_weight(t, k) for t in terms(step(nested, k), k)) for nested in term.nested]
    return order + sum(weight for weight, _ in inner), bool(order) + sum(depth for _, depth in inner)


def euler_sum(some: list[SeriesTerm], k: str) -> Formula | None:
    """The finite part of the series: the constant term of the partial sums, as a polynomial in log(k)."""
    try:
        inside = list(_all_terms(some, k))
        offsets = [a for term in inside for a in _offsets(term, k)]
    except Unreadable:
        return None
    numbers = [a.value for a in offsets if isinstance(a, Number)]
    m = lcm(*(int(a.q) for a in numbers))
    if len(numbers) < len(offsets) or m > _LONGEST_PERIOD:
        return None
    has_roots = m > 2 or (m == 2 and any(term.base != 1 for term in inside))  # at these, only dilogarithms are known
    if has_roots and any(weight > 2 and depth > 1 for weight, depth in (_weight(term, k) for term in some)):
        return None
    if (start := int((-min([1, *numbers]) * ONE.value).floor()) + 1) > 0:
        f = add(*(term.formula(k) for term in some))
        rest = euler_sum(list(terms(shifted(f, k, start), k)), k)
        return None if rest is None else add(rest, *(value(f, {k: Number(j)}) for j in range(start)))
    words, parts, large = _Words(k, m), [], []
    try:
        combination = words.partial_sums(some)
    except LimitError:
        if m > 2:  # the roots of unity swell its coefficients, and the series itself will do
            return None
        raise
    for (z, word), c in combination.items():
        above, below = coefficients(c := words.constants.show(c), k)
        if len(above) > len(below) and (z == 1 or (word and not modulus(z).names and sign(1 - modulus(z)) != 1)):
            large.append(c * z ** symbol(k) * _as_formula(word, k))
        elif z == 1 and len(above) == len(below):
            if (limit := nested_limit(word, fn.EULER_GAMMA + fn.log(m))) is None:
                return None
            parts.append(limit * above[-1] / below[-1])
    if large:  # the powers of k bring out more of the expansions of the nested sums
        found = limit_of(add(*large), k, Oracle(lambda f, k: euler_sum(list(terms(f, k)), k))) if m == 1 else None
        return None if found is None else add(found[0], *parts)
    return None if m > 2 and len(str(shortest(tidy(add(*parts))))) > _LONGEST_TEXT else add(*parts)


def _over_power(a: Formula, s: int) -> Formula:
    """The finite part for H_k/(k + a)^s, which is a derivative in a of that for s = 1."""
    g = [fn.psi(a) + fn.EULER_GAMMA, *(fn.psi(i, a) for i in range(1, s + 1))]
    square = add(*(g[i] * g[s - 1 - i] * comb(s - 1, i) for i in range(s)))
    constant = fn.EULER_GAMMA**2 / 2 - fn.zeta(2) if s == 1 else ZERO
    return constant + (square - g[s]) * (-1) ** s / (2 * factorial(s - 1))


def with_polygammas(some: list[SeriesTerm], k: str) -> tuple[Formula, Formula] | None:
    """The finite part for H_k times rational functions with any poles, and a rational summand that is left to sum."""
    x, constants, parts, left = symbol(k), Constants(k), list[Formula](), list[Formula]()
    for term in some:
        h, *others = term.nested
        if others or term.base != 1 or not term._replace(nested=()).is_geometric() or not is_call(h, fn.harmonic):
            return None
        if h.parts[1:] or (steps := (h.parts[0] - x).as_integer()) is None or not 0 <= steps <= _LONGEST_SHIFT:
            return None
        left += [term.rational / (x + i + 1) for i in range(steps)]
        f: Formula = constants.hide(term.rational)
        orders = poles(f, k)  # type: ignore[arg-type]
        rest = denominator(f) / multiply(*((x + a) ** order for a, order in orders.items()))  # type: ignore[arg-type]
        # Constants that have different names may be equal.
        if k in rest.names or any(is_zero(constants.show(a - b)) is not False for a, b in combinations(orders, 2)):
            return None
        fractions, polynomial = _partial_fractions(f, k)
        if polynomial:
            return None
        parts += [constants.show(c) * _over_power(constants.show(a), s) for c, a, s in fractions]
    return add(*parts), add(*left)
