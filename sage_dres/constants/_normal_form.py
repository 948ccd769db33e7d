"""
Closed forms multiplied out: a sum of products of powers, with rational functions as coefficients.

Only identities are used, so what comes out as 0 is 0. Radicals and roots of unity of small order are in normal form,
and so are the gammas and the trigonometric values at rational points.
"""

from collections import defaultdict
from functools import lru_cache
from math import lcm

from ..arith import RationalNumber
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
    add,
    factorization,
    factors_of,
    is_call,
    multiply,
    offset_of,
    prime_exponents,
    rational_part,
    terms_of,
)
from ..formulas import functions as fn

Monomial = frozenset[tuple[Formula, Formula]]  # bases and their exponents
Expanded = dict[Monomial, Formula]

_UNIT: Monomial = frozenset()
_I: tuple[Formula, Formula] = (Number(-1), fn.HALF)
_LONGEST_RUN = 40
_HIGHEST_POWER = 24


@lru_cache(maxsize=4096)
def tidy(f: Formula) -> Formula:
    return f if isinstance(f, Leaf) else _written(expand(f))


def expanded(f: Formula) -> Formula:
    """With products of sums multiplied out, and nothing else changed."""
    if isinstance(f, Add):
        return add(*map(expanded, f.parts))
    if not isinstance(f, Mul):
        return f
    terms: list[Formula] = [ONE]
    for part in f.parts:
        terms = [a * b for a in terms for b in terms_of(expanded(part))]
    return add(*terms)


def _written(f: Expanded) -> Formula:
    return add(*(_product(c, monomial) for monomial, c in sorted(f.items(), key=lambda item: _rank(item[0]))))


def _rank(monomial: Monomial) -> list[str]:
    return sorted(map(repr, monomial))


def _product(c: Formula, monomial: Monomial) -> Formula:
    radicands: dict[Formula, Formula] = defaultdict(lambda: ONE)
    factors = []
    for base, exponent in sorted(monomial, key=repr):
        if isinstance(base, Number) and isinstance(exponent, Number) and base.value > 0:
            radicands[ONE / int(exponent.value.q)] *= base ** int(exponent.value.p)
            continue
        if isinstance(base, Fraction) and isinstance(c, Fraction) and (steps := _multiplicity(base, c)):
            c, exponent = c / base**steps, exponent + steps
        factors.append(base**exponent)
    return multiply(c, *(n**e for e, n in radicands.items()), *factors)


def _multiplicity(base: Fraction, c: Fraction) -> int:
    """The power of the base that takes the most out of a coefficient."""
    inside = dict(factorization(c)[1])
    return min((int(inside.get(p, 0) / e) for p, e in factorization(base)[1] if e > 0), key=abs, default=0)


def _sum(parts: list[Expanded]) -> Expanded:
    alike = defaultdict(list)
    for part in parts:
        for monomial, c in part.items():
            alike[monomial].append(c)
    return {monomial: c for monomial, cs in alike.items() if (c := add(*cs))}


def _times(f: Expanded, g: Expanded) -> Expanded:
    return _sum([_monomial(a * b, [*m, *n]) if m and n else {m | n: a * b} for m, a in f.items() for n, b in g.items()])


def _monomial(c: Formula, powers: list[tuple[Formula, Formula]]) -> Expanded:
    """Collect equal bases, and take the whole powers of rational functions and of sums out."""
    exponents: dict[Formula, Formula] = {}
    for base, exponent in powers:
        exponents[base] = tidy(exponents[base] + exponent) if base in exponents else exponent
    sums: list[Formula] = []
    for base, exponent in exponents.items():
        whole = offset_of(exponent)
        if base and isinstance(base, Leaf):
            c, exponents[base] = c * base**whole, exponent - whole
        elif isinstance(base, Add) and 0 < whole <= _HIGHEST_POWER:
            sums += [base] * whole
            exponents[base] = exponent - whole
    exponents = {base: exponent for base, exponent in exponents.items() if exponent}
    reflected = _reflection(exponents) or _linearized(exponents)
    result: Expanded = {frozenset(exponents.items()): c}
    for other in (*sums, *reflected):
        result = _times(result, expand(other))
    return result


def _reflection(exponents: dict[Formula, Formula]) -> list[Formula]:
    """Take out a gamma(x) if gamma(1 - x) is there too, and return what it is."""
    for base, exponent in exponents.items():
        x = base.parts[0] if is_call(base, fn.gamma) else None
        if isinstance(x, Number) and 0 < 2 * x.value < 1 and fn.gamma(1 - x) in exponents and exponent.as_integer():
            del exponents[base]
            return [(fn.PI / fn.sin(fn.PI * x) / fn.gamma(1 - x)) ** exponent]
    return []


def _linearized(exponents: dict[Formula, Formula]) -> list[Formula]:
    """Take out a product of two sines or cosines, and return it as a sum."""
    waves = [x for x, e in exponents.items() if is_call(x, fn.sin, fn.cos) for _ in range(e.as_integer() or 0)]
    if not 1 < len(waves) <= _HIGHEST_POWER:
        return []
    f, g = sorted(waves, key=repr)[:2]  # a cosine comes first
    for wave in (f, g):
        if rest := exponents.pop(wave) - 1:
            exponents[wave] = rest
    x, y = f.parts[0], g.parts[0]
    if is_call(f, fn.sin):
        return [(fn.cos(y - x) - fn.cos(y + x)) / 2]
    kind = fn.cos if is_call(g, fn.cos) else fn.sin
    return [(kind(y + x) + kind(y - x)) / 2]


def _atom(base: Formula, exponent: Formula = ONE) -> Expanded:
    return _monomial(ONE, [(base, exponent)])


@lru_cache(maxsize=4096)
def expand(f: Formula) -> Expanded:
    if isinstance(f, Leaf):
        return {_UNIT: f} if f else {}
    if isinstance(f, Add):
        return _sum([expand(part) for part in f.parts])
    if isinstance(f, Mul):
        result: Expanded = {_UNIT: ONE}
        for part in f.parts:
            result = _times(result, expand(part))
        return _with_like_gammas(result)
    if isinstance(f, Pow):
        steps = f.exponent.as_integer()
        return _power(tidy(f.base), tidy(f.exponent)) if steps is None else _whole_power(f.base, steps)
    if not isinstance(f, Call):
        return _atom(f)
    simpler = _call(f.function(*map(tidy, f.parts)))
    return _atom(f) if simpler == f else expand(simpler)


def _with_like_gammas(f: Expanded) -> Expanded:
    """Write gammas whose arguments differ by integers in the lowest of them, if one is in a denominator."""
    parts = []
    for monomial, c in f.items():
        gammas = [(base.parts[0], e) for base, e in monomial if is_call(base, fn.gamma) and e.as_integer()]
        pairs = (
            (x, e, y, steps)
            for x, e in gammas
            for y, d in gammas
            if 0 < (steps := (x - y).as_integer() or 0) <= _LONGEST_RUN and (e * d).as_integer() < 0  # type: ignore[operator]
        )
        if found := min(pairs, key=repr, default=None):
            x, e, y, steps = found
            others = (base**exponent for base, exponent in monomial if base != fn.gamma(x))
            parts.append(expand(multiply(c, *others, (fn.gamma(y) * fn.run(y, steps)) ** e)))
        else:
            parts.append({monomial: c})
    return _sum(parts)


def _whole_power(f: Formula, steps: int) -> Expanded:
    base = expand(f)
    if not base:
        return expand(ZERO**steps)
    if len(base) == 1:
        ((monomial, c),) = base.items()
        return _monomial(c**steps, [(x, tidy(e * steps)) for x, e in monomial])
    if steps < 0:
        roots = {power for monomial in base for power in monomial}
        if _I in roots and all(isinstance(x, Number) or is_call(x, fn.cos, fn.sin) for x, _ in roots):
            root = _I
        elif all(isinstance(x, Number) and e == fn.HALF for x, e in roots):
            root = min(roots, key=repr)
        else:
            scale = Number(lcm(*(int(c.value.q) for c in base.values() if isinstance(c, Number))))
            return _monomial(scale**-steps, [(_written({m: c * scale for m, c in base.items()}), Number(steps))])
        conjugate = {monomial: -c if root in monomial else c for monomial, c in base.items()}
        inverse = _times(conjugate, _whole_power(_written(_times(base, conjugate)), -1))
        return _whole_power(_written(inverse), -steps)
    if steps > _HIGHEST_POWER and not all(isinstance(x, Number) for monomial in base for x, _ in monomial):
        return _atom(_written(base), Number(steps))
    half: Expanded = _whole_power(f, steps // 2) if steps > 1 else {_UNIT: ONE}
    return _times(_times(half, half), base) if steps % 2 else _times(half, half)


def _power(base: Formula, exponent: Formula) -> Expanded:
    if exponent.as_integer() is not None:
        return expand(base**exponent)
    if base == fn.E and (angle := imaginary_part(exponent)):
        return expand(fn.E ** tidy(exponent - fn.I * angle) * (fn.cos(angle) + fn.I * fn.sin(angle)))
    if base == -1 and isinstance(exponent, Number) and exponent.value.q > 2:
        return expand(fn.cos(fn.PI * exponent) + fn.I * fn.sin(fn.PI * exponent))
    if isinstance(base, Number) and base:
        powers = [(Number(p), tidy(exponent * e)) for p, e in prime_exponents(base.value).items()]
        if base.value < 0 and base != -1:
            return _times(_power(-ONE, exponent), _monomial(ONE, powers))  # type: ignore[arg-type]
        return _monomial(ONE, [*powers, *[(base, exponent)] * (base == -1)])
    c, factors = factors_of(base)
    if isinstance(c, Number) and c.value > 0 and all(map(_is_positive_power, factors)) and base.parts:
        powers = [x.parts if isinstance(x, Pow) else (x, ONE) for x in factors]  # type: ignore[misc]
        return expand(multiply(c**exponent, *(x ** (e * exponent) for x, e in powers)))
    return _atom(base, exponent)


def _is_positive_power(f: Formula) -> bool:
    base, exponent = f.parts if isinstance(f, Pow) else (f, ONE)
    return isinstance(exponent, Number) and (base in (fn.PI, fn.E) or (isinstance(base, Number) and base.value > 0))


def imaginary_part(f: Formula) -> Formula:
    """What multiplies I, as it is written."""
    return _written({monomial - {_I}: c for monomial, c in expand(f).items() if _I in monomial})


def looks_negative(f: Formula) -> bool:
    """True for at most one of f and -f."""
    c = factors_of(terms_of(f)[0])[0] if f else ZERO
    return bool((c.frac.num.leading_coefficient() if isinstance(c, Fraction) else c.value) < 0)


def with_half_turns(x: Formula) -> tuple[Formula, RationalNumber]:
    """The y and the rational r with x = y + r pi."""
    turns = rational_part(expand(x).get(frozenset([(fn.PI, ONE)]), ZERO))
    return tidy(x - fn.PI * turns), turns


def root(z: Formula, m: int) -> Formula:
    """One of the m-th roots, with as little as possible under the radical."""
    if not isinstance(z, Fraction):
        return tidy(z ** (ONE / m))
    unit, powers = factorization(z)
    outside = multiply(*(p ** int(e / m) for p, e in powers)) * Number(abs(unit)) ** (ONE / m)
    return tidy(outside * tidy(z / outside**m) ** (ONE / m))


def _polygamma(order: Formula, x: Formula) -> Formula | None:
    """The value at a small positive integer, or half of one."""
    twice, m = (2 * x).as_integer(), order.as_integer()
    if twice is None or m is None or m < 0 or not 0 < twice <= 2 * _LONGEST_RUN:
        return None
    first = fn.HALF if twice % 2 else ONE
    start = fn.hurwitz_zeta(m + 1, first) if m else fn.EULER_GAMMA + fn.log(2) * (twice % 2 * 2)
    return (add(*((first + j) ** (-m - 1) for j in range((twice - 1) // 2))) - start) * fn.factorial(m) * (-1) ** m


def _gaussian(x: Formula) -> tuple[RationalNumber, RationalNumber] | None:
    """The a and b of a + b i, where b is not 0."""
    a, b = (expand(x).get(monomial, ZERO) for monomial in (_UNIT, frozenset([_I])))
    return (
        (a.value, b.value)
        if isinstance(a, Number) and isinstance(b, Number) and b and x == tidy(a + b * fn.I)
        else None
    )


def _call(f: Formula) -> Formula:
    if not isinstance(f, Call):
        return f
    if not f.parts:
        return f.function.definition() if f.function.definition else f
    x = f.parts[0]
    if is_call(f, fn.sin, fn.cos) and (turns := fn.half_turns(x)) is not None:
        turns -= 2 * (turns / 2).floor()
        if 2 * turns > 1:
            sign = -1 if turns > 1 or f.function is fn.cos else 1
            return f.function(fn.PI * abs(turns - 1)) * sign
        return f.function(fn.PI * turns)
    if is_call(f, fn.tan, fn.cot) and (turns := fn.half_turns(x)) is not None:
        turns -= turns.floor()
        return -f.function(fn.PI * (1 - turns)) if 2 * turns > 1 else f.function(fn.PI * turns)
    if is_call(f, fn.sin, fn.cos) and x == tidy(fn.I * (y := imaginary_part(x))):
        return fn.I * fn.sinh(y) if f.function is fn.sin else fn.cosh(y)
    if is_call(f, fn.sin, fn.cos):
        phase, turns = with_half_turns(x)
        if looks_negative(phase):
            return f.function(tidy(-x)) * (-1 if f.function is fn.sin else 1)
        quarters = int((2 * turns).floor())
        rest, place = tidy(x - fn.PI * quarters / 2), (quarters + (f.function is fn.cos)) % 4
        return (fn.sin(rest), fn.cos(rest), -fn.sin(rest), -fn.cos(rest))[place]
    if f.function.parity and looks_negative(x):
        return f.function(tidy(-x)) * f.function.parity
    if is_call(f, fn.log) and isinstance(x, Number):
        return add(*(fn.log(p) * e for p, e in prime_exponents(x.value).items())) + fn.PI * fn.I * int(x.value < 0)
    if is_call(f, fn.arctanh) and isinstance(x, Number) and x.value < 1:
        return fn.log((1 + x) / (1 - x)) / 2
    if is_call(f, fn.log) and (parts := _gaussian(x)) and (not parts[0] or abs(parts[0]) == abs(parts[1])):
        a, b = parts
        eighths = (2 if not a else 1 if a > 0 else 3) * (1 if b > 0 else -1)
        return fn.log(Number(a * a + b * b)) / 2 + fn.I * fn.PI * eighths / 4
    if is_call(f, fn.harmonic) and isinstance(x, Number) and x.value.q == 2 and len(f.parts) == 1:
        return fn.psi(x + 1) + fn.EULER_GAMMA
    if is_call(f, fn.psi):
        return _polygamma(*(ZERO, *f.parts)[-2:]) or f
    if is_call(f, fn.log) and isinstance(x, Pow) and _is_positive_power(x):
        return fn.log(x.base) * x.exponent
    return f
