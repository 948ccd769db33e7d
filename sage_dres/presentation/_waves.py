"""
From exponentials back to waves: sines and cosines, circular or hyperbolic.

A formula is read as a fraction in variables u = exp(I a), and factored. Each factor is centred, so that its monomials
come in pairs u^e and u^-e, which are waves: u^n - 1 = 2 I sin(n a/2) u^(n/2). In a real formula the centres cancel.
Each step is an identity, whether or not the variables are real.
"""

from collections import defaultdict
from collections.abc import Collection
from contextlib import suppress
from functools import cache, reduce

from ..arith import Frac, RationalNumber, polynomials
from ..constants import expanded, is_algebraic, is_arithmetic, is_zero, looks_negative, monomials, tidy
from ..errors import LimitError
from ..formulas import (
    ONE,
    ZERO,
    Formula,
    Fraction,
    Leaf,
    Number,
    Pow,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    is_call,
    is_integral,
    leaf_of,
    multiply,
    numerator,
    powers_in,
    rebuilt,
    reduced,
    replaced,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..limits import _cached
from ..models import collected
from ._textbook import factored

_WAVES = {fn.I: (fn.cos, fn.sin), ONE: (fn.cosh, fn.sinh)}  # by the unit in exp(unit a)
_HIGHEST_DEGREE = 200  # of a fraction that is factored


def has_waves(f: Formula, integers: Collection[str]) -> bool:
    """Whether a sine or a cosine depends on one of the integers."""
    return any(is_call(x, fn.sin, fn.cos) and not x.names.isdisjoint(integers) for x in f.walk())


def in_real_form(f: Formula, integers: Collection[str]) -> Formula:
    """In sines and cosines if I then cancels, and in hyperbolic ones if that is shorter. Else as it is."""
    with suppress(LimitError):
        if _turns(f, fn.I) and fn.I not in (found := _paired(f, fn.I, frozenset(integers))).walk():
            f = found
        if _turns(f, ONE) and not _turns(found := _paired(f, ONE, frozenset(integers)), ONE, ()):
            f = min(f, found, key=lambda g: len(str(g)))
    return f


def in_whole_angles(f: Formula) -> Formula:
    """A coefficient as one quotient of sums of sines and cosines: 2 + 2 cos(x), not 4 cos(x/2)^2."""
    size, angle = _Exponentials(f, fn.I).in_waves(is_factored=False)
    return f if angle or fn.I in size.walk() else size


def _turns(f: Formula, unit: Formula, waves: tuple | None = None) -> bool:
    """Whether the formula has an exponential of this unit, or one of its waves."""
    return any(is_call(x, *(_WAVES[unit] if waves is None else waves)) or _polar(x, unit)[1] for x in f.walk())


@_cached(1024)
def _polar(f: Formula, unit: Formula) -> tuple[Formula, Formula]:
    """A size s and an angle a with f = s exp(unit a). I itself, and a sign, count as sizes."""
    base, exponent = f.parts if isinstance(f, Pow) else (f, ONE)
    if base == fn.E:
        own = add(*(x for x in terms_of(expanded(exponent)) if (fn.I in factors_of(x)[1]) == (unit == fn.I)))
        return fn.E ** (expanded(exponent) - own), expanded(own / unit)
    turns = exponent / 2 if base == fn.I else exponent if base == -1 else ZERO
    is_turn = unit == fn.I and fn.I not in (f, -f) and any(c.q != 1 for _, c in monomials(turns))
    return (ONE, fn.PI * turns) if is_turn else (f, ZERO)


def _paired(f: Formula, unit: Formula, integers: frozenset[str]) -> Formula:
    """The terms of each frequency are factored together; those of a single frequency also with the constant ones."""

    def in_polar_form(x: Formula) -> Formula | None:
        if not (isinstance(x, Pow) and x.exponent.names and _turns(x.base, unit)):
            return None
        if not (is_integral(x.exponent) and x.exponent.names <= integers):
            return x
        size, angle = _Exponentials(x.base, unit).in_waves()
        if fn.I in factors_of(size)[1]:
            sign = -1 if looks_negative(size) else 1
            size, angle = size / (sign * fn.I), angle + sign * fn.PI / (2 * unit / fn.I)
        return size**x.exponent * fn.E ** (unit * angle * x.exponent)

    def is_moving(angle: Formula) -> bool:
        return bool(angle.names & integers) and not denominator(factors_of(angle)[0]).names & integers

    def written(g: Formula) -> Formula:
        size, angle = _Exponentials(g, unit).in_waves()
        if angle:
            return size * fn.E ** (unit * angle)
        return expanded(size) if sum(bool(x.names) for x in factors_of(size)[1]) < 2 else size

    f, alike = replaced(_without_roots(f, unit, integers), in_polar_form), defaultdict(list)
    for term in terms_of(f := expanded(f)):
        angles = (x.parts[0] if is_call(x, *_WAVES[unit]) else _polar(x, unit)[1] for x in factors_of(term)[1])
        moving = add(*(x * c for angle in angles for x, c in monomials(angle) if is_moving(x)))
        alike[frozenset([moving, expanded(-moving)])].append(term)
    found = [add(*(written(add(*terms)) for terms in alike.values()))]
    if len(alike) == 2:
        found.append(written(f))
    return min(found, key=lambda g: (fn.I in g.walk(), len(str(g))))


def _without_roots(f: Formula, unit: Formula, integers: frozenset[str]) -> Formula:
    """With s for each sqrt(s^2) whose sign does not matter, as in a sum over both roots of a quadratic."""
    for square in dict.fromkeys(x.parts[0] for x in f.walk() if _is_root(x) and _turns(x, unit)):
        size, angle = _Exponentials(square, unit).in_waves()
        number, leaves = factorization(factors_of(size)[0])
        powers = [*leaves, *map(as_power, factors_of(size)[1])]
        if not angle and all(e % 2 == 0 for _, e in powers):
            root = multiply(fn.sqrt(Number(number)), *(x ** (e // 2) for x, e in powers))
            plus, minus = (_with_root(f, square, sign * root) for sign in (1, -1))
            f = f if collected(plus - minus, integers) else plus
    return f


def _with_root(f: Formula, square: Formula, root: Formula) -> Formula:
    return replaced(f, lambda x: root ** (2 * x.parts[1]) if _is_root(x) and x.parts[0] == square else None)


def _is_root(f: Formula) -> bool:
    return isinstance(f, Pow) and bool(f.base.names) and is_integral(f.exponent - fn.HALF)


class _Exponentials:
    """A formula as a fraction in symbols: one for I, one for the exponential of each angle, and one for all else."""

    def __init__(self, f: Formula, unit: Formula) -> None:
        self._unit, self._symbols = unit, dict[Formula, Fraction]()
        self._fraction, self._centred = cache(self._as_fraction), cache(self._as_centred)
        self._f = replaced(f, self._in_exponentials)
        multiples: dict[Formula, list[RationalNumber]] = defaultdict(list)
        for x, c in (pair for node in dict.fromkeys(self._f.walk()) for pair in monomials(_polar(node, unit)[1])):
            multiples[x].append(c)
        self._steps = {x: reduce(lambda a, b: a.gcd(b), cs, abs(cs[0])) for x, cs in multiples.items()}
        self._i, self._angles = self._symbol(fn.I), dict[str, Formula]()

    def _in_exponentials(self, f: Formula) -> Formula | None:
        if is_call(f, *_WAVES[self._unit]) and not is_algebraic(f):
            return f.function.elementary(*f.parts)  # type: ignore[attr-defined]
        return None if is_arithmetic(f) else f

    def _symbol(self, f: Formula) -> Fraction:
        return self._symbols.setdefault(f, symbol(f"#{len(self._symbols)}"))

    @property
    def _meanings(self) -> dict[str, Formula]:
        return {x.variables[0]: f for f, x in self._symbols.items()}

    def _as_fraction(self, f: Formula) -> Formula:
        if isinstance(f, Leaf) or is_arithmetic(f):
            return rebuilt(f, [self._fraction(x) for x in f.parts])
        size, angle = _polar(f, self._unit)
        if not angle:
            return self._symbol(f)
        return multiply(self._fraction(size), *(self._exponential(x, c) for x, c in monomials(angle)))

    def _exponential(self, x: Formula, c: RationalNumber) -> Formula:
        if x == fn.PI and self._unit == fn.I:
            cosine, sine = (self._fraction(tidy(fn.cos(fn.PI * turns))) for turns in (c, c - fn.HALF.value))
            return cosine + self._i * sine
        u = self._symbol(fn.E ** (self._unit * x * self._steps[x]))
        self._angles[u.variables[0]] = x * self._steps[x]
        return u ** (c / self._steps[x])

    def _reduced(self, f: Formula) -> Leaf:
        """By I^2 = -1."""
        assert isinstance(f, Leaf)
        return reduced(f, self._i.variables[0], self._i**2 + 1) if self._i.names <= f.names else f  # type: ignore[arg-type]

    def _as_centred(self, p: Formula) -> tuple[Formula, Formula, bool]:
        """A polynomial in waves, the angle of the centre, and whether there are both sines and cosines."""
        if not isinstance(p, Fraction):
            return p, ZERO, False
        names, (cos, sin) = [x for x in p.variables if x in self._angles], _WAVES[self._unit]
        terms = polynomials.collect(p.frac.num, [p.variables.index(x) for x in names])
        centre = add(*(self._angles[x] * (min(es) + max(es)) / 2 for x, *es in zip(names, *terms, strict=True)))
        waves: dict[tuple, Formula] = defaultdict(lambda: ZERO)
        for exponents, c in terms.items():
            angle = add(*(self._angles[x] * e for x, e in zip(names, exponents, strict=True))) - centre
            sign = (
                -1
                if angle and min(monomials(angle), key=lambda pair: (-len(pair[0].names), str(pair[0])))[1] < 0
                else 1
            )
            angle, coefficient = expanded(sign * angle), leaf_of(p.variables, Frac(c))
            waves[cos, angle] += coefficient
            waves[sin, angle] += coefficient * sign * self._fraction(self._unit) * int(bool(angle))
        waves = {key: x for key, c in waves.items() if (x := self._without_zeros(self._reduced(c)))}
        total = add(*(c * (self._symbol(wave(x)) if x else ONE) for (wave, x), c in waves.items()))
        return self._reduced(total), centre, len({wave for wave, _ in waves}) > 1

    def _without_zeros(self, c: Leaf) -> Formula:
        """The real or the imaginary part may be 0 by a relation among algebraic numbers."""
        parts = powers_in(c, self._i.variables[0])
        return add(
            *(x * self._i**e for e, x in parts.items() if len(parts) < 2 or not is_zero(substitute(x, self._meanings)))
        )

    def in_waves(self, is_factored: bool = True) -> tuple[Formula, Formula]:
        """A product s of polynomials in waves, and an angle a, such that the formula is s exp(unit a)."""
        f = self._reduced(self._fraction(self._f))
        if isinstance(f, Fraction) and max(f.frac.num.total_degree(), f.frac.den.total_degree()) > _HIGHEST_DEGREE:
            return self._f, ZERO
        number, powers = factorization(f) if is_factored else (1, ((numerator(f), 1), (denominator(f), -1)))
        groups: dict[tuple, list[Formula]] = defaultdict(list)
        for p, e in powers:  # r u - 1 belongs with r - u, and u - 1 with u + 1
            groups[e, self._centred(p)[2] or p.names].append(p)
        size, angle = Number(number) * ONE, ZERO
        for (e, kind), group in groups.items():
            is_joined = kind is True or len([*monomials(multiply(*group))]) < sum(len([*monomials(p)]) for p in group)
            for waves, centre, _ in map(self._centred, [multiply(*group)] if is_joined else group):
                size, angle = size * waves**e, angle + centre * e
        return factored(self._reduced(size), self._meanings), expanded(angle)
