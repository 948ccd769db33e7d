"""Back from exponentials to sines and cosines. Each step is an identity, whether or not the variables are real."""

from collections import defaultdict
from collections.abc import Collection
from functools import reduce

from ..arith import RationalNumber
from ..constants import expanded, monomials
from ..formulas import (
    ONE,
    ZERO,
    Formula,
    Pow,
    add,
    factors_of,
    fresh_name,
    is_call,
    multiply,
    replaced,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ._normal_forms import collected


def has_waves(f: Formula, integers: Collection[str]) -> bool:
    """Whether a sine or a cosine moves with one of the integers."""
    return any(is_call(x, fn.sin, fn.cos) and not x.names.isdisjoint(integers) for x in f.walk())


def in_real_form(f: Formula, integers: Collection[str]) -> Formula:
    """The formula without I, as a combination of sines and cosines; or as it is, if I does not cancel."""
    waves: dict[Formula, list[Formula]] = defaultdict(list)
    for term in terms_of(expanded(f)):
        coefficient, factors = factors_of(term)
        pairs = [(ZERO, x) if x.names.isdisjoint(integers) else _polar(x) for x in factors]
        angle, size = add(*(angle for angle, _ in pairs)), multiply(coefficient, *(size for _, size in pairs))
        sign = -1 if _is_negative(angle) else 1
        waves[fn.cos(expanded(sign * angle))].append(size)
        waves[fn.sin(expanded(sign * angle))].append(sign * fn.I * size)
    found = add(*(x * wave for wave, sizes in waves.items() if wave for x in terms_of(_real(add(*sizes), integers))))
    return f if fn.I in found.walk() or any(_polar(x)[0] for x in found.walk()) else found


def _is_negative(angle: Formula) -> bool:
    return bool(angle) and min(monomials(angle), key=lambda pair: str(pair[0]))[1] < 0


def _polar(f: Formula) -> tuple[Formula, Formula]:
    """An angle a and a size s with f = s exp(I a). I itself, and a sign, count as sizes."""
    if not isinstance(f, Pow) or f == fn.I:
        return ZERO, f
    if f.base == fn.E:
        terms = terms_of(expanded(f.exponent))
        turning = add(*(term for term in terms if fn.I in factors_of(term)[1]))
        return expanded(-fn.I * turning), fn.E ** (add(*terms) - turning)
    turns = f.exponent / 2 if f.base == fn.I else f.exponent if f.base == -1 else ZERO
    return (fn.PI * turns, ONE) if any(c.q != 1 for _, c in monomials(turns)) else (ZERO, f)


def _real(f: Formula, integers: Collection[str]) -> Formula:
    """With t = cot(a/2), exp(I a) is (t + I)/(t - I), and no relation is needed to cancel I."""
    multiples: dict[Formula, list[RationalNumber]] = defaultdict(list)
    for monomial, c in (pair for x in f.walk() for pair in monomials(_polar(x)[0]) if pair[0] != fn.PI):
        multiples[monomial].append(c)
    units = {monomial: reduce(lambda a, b: a.gcd(b), cs, abs(cs[0])) for monomial, cs in multiples.items()}
    names = {monomial: fresh_name(f"t{i}", f.names) for i, monomial in enumerate(units)}

    def turned(monomial: Formula, c: RationalNumber) -> Formula:
        if monomial == fn.PI:
            return fn.cos(fn.PI * c) + fn.I * fn.sin(fn.PI * c)
        t = symbol(names[monomial])
        return ((t + fn.I) / (t - fn.I)) ** (c / units[monomial])

    def image(x: Formula) -> Formula | None:
        angle, size = _polar(x)
        return multiply(size, *(turned(*pair) for pair in monomials(angle))) if angle else None

    f, back = collected(replaced(f, image), integers), dict[str, Formula]()
    for monomial, t in names.items():
        cosine, sine = (fresh_name(f"{t}_{word}", f.names) for word in ("cos", "sin"))
        back |= {cosine: fn.cos(monomial * units[monomial]), sine: fn.sin(monomial * units[monomial])}
        mirrored = substitute(f, {t: -symbol(t)})
        square = {t: fn.sqrt((1 + symbol(cosine)) / (1 - symbol(cosine)))}
        even, odd = (substitute(collected(x / 2, integers), square) for x in (f + mirrored, (f - mirrored) / symbol(t)))
        f = collected(even + odd * symbol(sine) / (1 - symbol(cosine)), integers)
    return substitute(f, back)
