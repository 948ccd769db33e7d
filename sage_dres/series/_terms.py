"""
A summand as a sum of terms: a rational function, a power z^k, rising factorials, and nested sums.

The terms equal the summand only where no factor changes its meaning any more, which is from ``first_regular`` on.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from math import lcm
from typing import NamedTuple

from ..arith import RationalNumber, polynomials, rational
from ..constants import Constants, Unreadable, is_arithmetic, is_real, is_zero, modulus, root, sign, tidy
from ..errors import PoleError
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Pow,
    Product,
    Sum,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    formula_of,
    frac_of,
    is_call,
    multiply,
    numerator,
    powers_in,
    replaced,
    roots_of,
    shifted,
    special,
    substitute,
    symbol,
    terms_of,
    value,
)
from ..formulas import functions as fn
from ..limits import _check_size

_LONGEST_CANCELLED = 100
_LONGEST_WAVE, _LONGEST_WAVE_WITH_GAMMAS = 18, 6  # closed forms in larger number fields take minutes
PHI = (1 + 5**fn.HALF) / 2


def is_rational(f: Formula, k: str) -> bool:
    return k not in f.names or isinstance(f, Leaf) or (is_arithmetic(f) and all(is_rational(p, k) for p in f.parts))


@lru_cache(maxsize=1024)
def coefficients(f: Formula, k: str) -> tuple[list[Formula], list[Formula]]:
    """Those of a numerator and a denominator of a rational function of k, lowest first. The last is not 0."""
    constants = Constants(k)
    leaf, sides = constants.hide(f), []
    for side in (numerator(leaf), denominator(leaf)):
        powers = powers_in(side, k)
        sides.append([constants.show(powers.get(e, ZERO)) for e in range(max(powers) + 1)])
        while sides[-1] and is_zero(sides[-1][-1]):
            sides[-1].pop()
    return sides[0], sides[1]


def is_affine(f: Formula, k: str) -> bool:
    """Whether it is a polynomial of degree 1 in k."""
    return is_rational(f, k) and [len(side) for side in coefficients(f, k)] == [2, 1]


def affine(f: Formula, k: str) -> tuple[Formula, Formula]:
    """The slope and the constant."""
    above, below = coefficients(f, k)
    if len(above) > 2 or len(below) != 1:
        raise Unreadable(f"{f} is not linear in {k}")
    constant, slope = (tidy(c / below[0]) for c in (*above, ZERO, ZERO)[:2])
    return slope, constant


def _integer_affine(f: Formula, k: str) -> tuple[int, Formula]:
    slope, constant = affine(f, k)
    if (steps := slope.as_integer()) is None:
        raise Unreadable(f"{f} does not grow by an integer with {k}")
    _check_size(abs(steps), f"the multiple of {k} in an argument")
    return steps, constant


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


def _powers_of(x: Formula, k: str) -> dict[int, Formula]:
    """The coefficients of a polynomial in k alone; none for any other formula."""
    return dict(powers_in(x, k)) if isinstance(x, Fraction) and x.names == {k} and x.frac.den.is_one() else {}


def _sign(powers: dict[int, Formula], k: str) -> Formula:
    """A power of -1. Only the parity of an integer in its exponent counts."""
    steps = {e: c.as_integer() if e else None for e, c in powers.items()}
    rest = (c * symbol(k) ** e for e, c in powers.items() if steps[e] is None)
    return (-1) ** add(*rest, symbol(k) * (sum(filter(None, steps.values())) % 2))


def _turns(x: Formula, k: str) -> RationalNumber | None:
    """The rational r for which an angle is r pi k plus a constant."""
    return fn.half_turns(affine(x, k)[0]) if k in x.names and is_affine(x, k) else None


def _periods(f: Formula, k: str, inside: bool = False) -> Iterator[tuple[int, bool]]:
    """Those of tangents, and of the roots of unity that are not plain factors z^k; with True unless they are signs."""
    if isinstance(f, Pow) and f.base == -1 and (powers := _powers_of(f.exponent, k)):
        if inside or max(powers) > 1:
            yield 2 * lcm(*(int(c.value.q) for c in powers.values())), False  # type: ignore[attr-defined]
    elif inside and isinstance(f, Pow) and f.base == fn.E and (turns := _turns(f.exponent / fn.I, k)):
        yield int((turns / 2).q), True
    elif is_call(f, fn.tan, fn.cot) and (turns := _turns(f.parts[0], k)):
        yield int(turns.q), True
    elif not isinstance(f, Sum):
        is_plain = isinstance(f, (Add, Mul)) or as_power(f)[1] > 1
        yield from (m for part in f.parts for m in _periods(part, k, inside or not is_plain))


def _in_risings(f: Product, k: str) -> Formula:
    """A product of factors that have degree 1 or 2, or no parameters."""
    if not isinstance(f.body, Leaf) or k in f.low.names | (f.body.names - {f.index}):
        return f
    count, (unit, powers) = f.high - f.low + 1, factorization(shifted(f.body, f.index, f.low))
    factors = [Number(unit) ** count]
    for p, e in powers:
        *cs, lead = coefficients(p, f.index)[0]
        if len(cs) > 2 and p.names != {f.index}:
            return f
        starts = [c / lead for c in cs] if len(cs) <= 2 else [formula_of(-r) for r in roots_of(p)]
        if len(cs) == 2:
            half = starts[1] / 2
            starts = [half + fn.I * root(starts[0] - half**2, 2) * side for side in (1, -1)]
        factors += [lead ** (count * e), *(fn.rising(a, count) ** e for a in starts)]
    return multiply(*factors)


def _chebyshev(m: Formula, x: Formula, second: bool) -> Formula:
    if x in (1, -1):
        return x**m * (m + 1 if second else 1)
    gap = (x * x - 1) ** fn.HALF
    return (
        ((x + gap) ** (m + 1) - (x - gap) ** (m + 1)) / (2 * gap) if second else ((x + gap) ** m + (x - gap) ** m) / 2
    )


@lru_cache(maxsize=1024)
def spelled(f: Formula, k: str) -> Formula:
    """With definitions put in, and powers for trigonometric functions, Fibonacci numbers and their like."""

    def image(g: Formula) -> Formula | None:
        if k not in g.names or isinstance(g, (Leaf, Sum)):
            return g
        if isinstance(g, Product):
            return _in_risings(g, k)
        if isinstance(g, Pow) and g.base == -1 and (powers := _powers_of(g.exponent, k)):
            return _sign(powers, k)
        if isinstance(g, Pow) and g.base == fn.E and (turns := _turns(g.exponent / fn.I, k)) and (turns / 2).q == 1:
            return substitute(g, {k: ZERO})
        if not isinstance(g, Call):
            return None
        turns = _turns(g.parts[0], k) if is_call(g, fn.sin, fn.cos, fn.tan, fn.cot) else None
        if turns and (turns if is_call(g, fn.tan, fn.cot) else turns / 2).q == 1:
            return substitute(g, {k: ZERO})
        parts = [spelled(part, k) for part in g.parts]
        x = parts[0]
        if is_call(g, fn.absolute) and not x.names:
            return modulus(tidy(x))
        if g.function.definition:
            return spelled(g.function.definition(*parts), k)
        if is_call(g, fn.sin, fn.cos):
            up, down = fn.E ** (fn.I * x), fn.E ** (-fn.I * x)
            return (up + down) / 2 if g.function is fn.cos else (down - up) * fn.I / 2
        if is_call(g, special.sinh, special.cosh):
            return (fn.E**x + fn.E**-x * (1 if g.function is special.cosh else -1)) / 2
        if is_call(g, fn.fibonacci, fn.lucas) and isinstance(x, Leaf) and x.linear and x.linear[1].q == 1:
            up, down = PHI**x, (1 - PHI) ** x
            return up + down if g.function is fn.lucas else (up - down) * 5**fn.HALF / 5
        if is_call(g, fn.chebyshev_T, fn.chebyshev_U) and x.linear and k not in parts[1].names:
            return _chebyshev(x, parts[1], g.function is fn.chebyshev_U)
        if is_call(g, fn.floor) and isinstance(x, Leaf) and x.linear and k in x.names and x.linear[0][k].q == 1:
            moving = symbol(k) * x.linear[0][k]
            return moving + fn.floor(x - moving)
        return g.function(*parts)

    return replaced(f, image)


def _moving_arguments(f: Formula, k: str) -> Iterator[Formula]:
    """What must grow by an integer with k."""
    if k not in f.names:
        return
    if isinstance(f, Sum):
        yield f.high
        return
    if isinstance(f, Call) and f.function.ends:
        yield from (*f.function.ends(*f.parts), f.parts[1] + 1)
    elif is_call(f, fn.gamma, fn.floor, fn.harmonic, fn.psi):
        yield f.parts[-1 if is_call(f, fn.psi) else 0] + int(is_call(f, fn.harmonic))
    for part in f.parts:
        yield from _moving_arguments(part, k)


def _divisor(f: Formula) -> Formula | None:
    """The base of a negative power."""
    return f.base if isinstance(f, Pow) and isinstance(f.exponent, Number) and f.exponent.value < 0 else None


def _is_infinite(f: Formula, k: str) -> bool:
    if k in f.names:
        return False
    if is_call(f, fn.gamma):
        return fn.is_nonpositive_integer(tidy(f.parts[0]))
    x = f.parts[0] if is_call(f, fn.log) else _divisor(f)
    return x is not None and bool(is_zero(x))


def _with_tidy_divisors(f: Formula, k: str) -> Formula:
    def image(g: Formula) -> Formula | None:
        x = _divisor(g)
        return tidy(x) ** g.parts[1] if x and k in x.names and is_rational(x, k) and isinstance(tidy(x), Leaf) else None

    return replaced(f, image)


def sections(f: Formula, k: str, longest_wave: int | None = None) -> list[Formula]:
    """
    f(m k), ..., f(m k + m - 1), for an m that makes the slopes of the arguments integers, and signs constant.

    Trigonometric functions become constant too, unless their period is longer than ``longest_wave``. By default they
    do so only where the terms stay small enough for a closed form.
    """
    f = spelled(f, k)
    slopes = [x.linear[0].get(k, rational(0)) for x in _moving_arguments(f, k) if x.linear]
    periods = list(_periods(f, k))
    longest = longest_wave or (_LONGEST_WAVE_WITH_GAMMAS if slopes else _LONGEST_WAVE)
    if (wave := lcm(*(m for m, is_wave in periods if is_wave))) > longest:
        wave, longest_wave = 1, 1
    if (period := lcm(wave, *(int(slope.q) for slope in slopes), *(m for m, is_wave in periods if not is_wave))) == 1:
        return [f]
    _check_size(period, "the period of the summand")
    with suppress(ZeroDivisionError):
        members = (substitute(f, {k: symbol(k) * period + r}) for r in range(period))
        found = [g for member in members for g in sections(member, k, longest_wave)]
        found = [_with_tidy_divisors(g, k) for g in found] if wave > 1 else found
        if not any(_is_infinite(x, k) for g in found for x in g.walk()):
            # Over one denominator, many polynomials with irrational coefficients are too large.
            divisors = (x for g in found for x in map(_divisor, g.walk()) if isinstance(x, Add) and k in x.names)
            return sections(f, k, 1) if wave > 2 and not longest_wave and any(divisors) else found
    raise PoleError(f"the summand has poles in the range, which repeat with the period {period}")


def step(f: Formula, k: str) -> Formula:
    """The difference of a nested sum."""
    if isinstance(f, Sum) and k not in f.low.names and k not in f.body.names - {f.index}:
        count = _integer_affine(f.high, k)[0]
        steps = [substitute(f.body, {f.index: f.high + j + 1}) for j in range(count)]
    elif isinstance(f, Call) and f.function.step and sum(k in part.names for part in f.parts) == 1:
        place, _ = f.function.step(*f.parts)
        count = _integer_affine(f.parts[place], k)[0]
        moved = ([x + j if i == place else x for i, x in enumerate(f.parts)] for j in range(count))
        steps = [f.function.step(*parts)[1] for parts in moved]
    else:
        count = 0
    if count <= 0:
        raise Unreadable(f"{f} is not a hypergeometric term in {k}, nor a sum of such terms up to {k}")
    return spelled(add(*steps), k)


def _past(x: Formula, k: str) -> int:
    """The place from which a linear form, if it takes integer values, has one sign."""
    slope, constant = affine(x, k)
    if not (isinstance(slope, Number) and isinstance(constant, Number) and slope):
        return 0
    zero: RationalNumber = -constant.value / slope.value
    return int(zero.floor()) + 1 if constant.value.q == 1 else 0


def integer_roots(f: Formula, k: str) -> list[int]:
    """Those of the numerator of a rational function of k."""
    leaf = numerator(Constants(k).hide(tidy(f)))
    if k not in leaf.names:
        return []
    variables = (k, *sorted(leaf.names - {k}))
    return polynomials.integer_roots(frac_of(leaf, variables).num)


def first_regular(f: Formula, k: str) -> int:
    """The least k >= 0 from which a spelled summand has no pole, and no argument changes its sign."""
    places = [0, *(_past(x, k) for x in _moving_arguments(f, k) if is_rational(x, k))]
    pending = [f]
    while pending:
        g = pending.pop()
        if k not in g.names:
            continue
        if isinstance(g, Sum):
            places += [first_regular(step(g, k), k), _past(g.high - g.low + 2, k)]
            continue
        pending += g.parts
        if isinstance(g, Fraction):
            places += [root + 1 for root in integer_roots(denominator(g), k)]
        elif (isinstance(g, Pow) and (g.exponent.as_integer() or -1) < 0) or is_call(g, fn.log):
            x = g.parts[0]
            places += [root + 1 for root in integer_roots(x, k)] if is_rational(x, k) else []
    return max(places)


def regular_tail(f: Formula, k: str) -> tuple[Formula, Formula]:
    """The sum of the first few values of a summand, and a regular summand whose series is the rest."""
    f = add(*sections(f, k))
    start = first_regular(f, k)
    _check_size(start, "the number of terms to add", cheap=not f.names - {k})
    return add(*(value(f, {k: Number(j)}) for j in range(start))), shifted(f, k, start)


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
        m, b = _integer_affine(x, self.k)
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
