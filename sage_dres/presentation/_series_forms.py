"""Closed forms of series, shortened by relations among their logarithms, arctangents, Lerch values and gammas."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial
from math import isqrt

from sage.rings.integer import Integer

from ..arith import balls
from ..constants import ball, is_real, modulus, sign, tidy, with_half_turns
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Fraction,
    Number,
    RootSum,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    is_call,
    multiply,
    rational_part,
    replaced,
    terms_of,
)
from ..formulas import functions as fn

_LARGEST_NORM = 10**8
_LONGEST_SHIFT = 20


def _over_gaussian_primes(f: Formula) -> Formula | None:
    """arctan(b/a) is the argument of a + b i, and so the sum of those of its prime factors, up to multiples of pi/4."""
    if not (is_call(f, fn.arctan) and isinstance(x := f.parts[0], Number)):
        return None
    a, b, parts = int(x.value.q), int(x.value.p), []
    if a * a + b * b > _LARGEST_NORM:
        return None
    for p, e in Integer(a * a + b * b).odd_part().factor():
        v, u = next((v, u) for v in range(1, p) if (u := isqrt(p - v * v)) ** 2 + v * v == p)
        parts.append(fn.arctan(ONE * v / u) * int(e if (b * u - a * v) % p == 0 else -e))
    with balls.working_precision(128):
        eighths = int(ball(4 * (f - add(*parts)) / fn.PI).real.unique_fmpz())
    return add(*parts, fn.PI * eighths / 4)


def _over_conjugate(f: Formula) -> Formula | None:
    """The logarithm of a + b sqrt(d), in that of its norm and that of |a| + |b| sqrt(d), made integral."""
    if not (is_call(f, fn.log) and isinstance(x := f.parts[0], Add) and len(x.parts) == 2 and not x.names):
        return None
    squares = [tidy(part**2) for part in x.parts]
    if not (all(isinstance(c, Number) for c in squares) and all(map(is_real, x.parts)) and sign(x) == 1):
        return None
    small, large = sorted(c.value for c in squares)  # type: ignore[attr-defined]
    ratio = small / large
    scale = fn.log(Number(large / ratio.q)) / 2
    total = fn.log(Number(int(ratio.p)) ** fn.HALF + Number(int(ratio.q)) ** fn.HALF)
    return scale + (total if all(sign(part) == 1 for part in x.parts) else fn.log(int(ratio.q - ratio.p)) - total)


def _from_residue(z: Formula, a: Formula, at: Callable[[Formula], Formula]) -> Formula:
    """lerch_phi(z, 1, a), from its value at the b that is an integer away and has its rational part in [0, 1)."""
    steps = int(rational_part(a).floor())
    if abs(steps) > _LONGEST_SHIFT:
        steps = 0
    b = tidy(a - steps)
    between = add(*(z**j / (b + j) for j in range(min(steps, 0), max(steps, 0))))
    return (at(b) - between * (1 if steps > 0 else -1)) / z**steps


def _over_mirror_image(f: Formula) -> Formula | None:
    """On the unit circle, the Lerch series at (z, a) and (1/z, 1 - a) make up a Fourier series over all integers."""
    if not is_call(f, fn.lerch_phi) or f.parts[1] != 1:
        return None
    z, _, a = f.parts
    theta = next((x.parts[0] for x in z.walk() if is_call(x, fn.cos)), ZERO)
    if not theta or not is_real(theta) or not (a.names or sign(modulus(fn.sin(fn.PI * a)))):
        return None
    if z not in (tidy(fn.E ** (fn.I * theta * side)) for side in (1, -1)):
        theta += fn.PI
    up, down = fn.E ** (fn.I * theta), fn.E ** (-fn.I * theta)

    def below(b: Formula) -> Formula:
        return _from_residue(down, b, partial(fn.lerch_phi, down, 1))

    def above(b: Formula) -> Formula:
        whole = fn.PI * fn.E ** (fn.I * b * fn.PI * (1 - 2 * fractional_turns(theta))) / fn.sin(fn.PI * b)
        return whole + down * below(1 - b)

    return _from_residue(up, a, above) if z == tidy(up) else below(a) if z == tidy(down) else None


def _over_one_phase(f: Formula) -> Formula | None:
    """The addition theorem, where the phase has a sine and a cosine in square roots."""
    if not is_call(f, fn.sin, fn.cos):
        return None
    x, turns = with_half_turns(f.parts[0])
    if not x or turns.q not in (3, 4, 6):
        return None
    s, c = fn.sin(fn.PI * turns), fn.cos(fn.PI * turns)
    return fn.sin(x) * c + fn.cos(x) * s if is_call(f, fn.sin) else fn.cos(x) * c - fn.sin(x) * s


def _with_gammas_moved(term: Formula) -> Formula:
    """Linear factors go into the gammas next to them."""
    c, factors = factors_of(term)
    for i, (base, e) in enumerate(map(as_power, factors)):
        if is_call(base, fn.gamma) and isinstance(x := base.parts[0], Fraction):
            for steps in (-1, 1):
                others = *factors[:i], *factors[i + 1 :]
                moved = multiply(c * fn.run(x, steps) ** -e, fn.gamma(x + steps) ** e, *others)
                if len(factorization(factors_of(moved)[0])[1]) < len(factorization(c)[1]):
                    return _with_gammas_moved(moved)
    return term


_RULES: tuple[Callable[[Formula], Formula | None], ...] = (
    _over_gaussian_primes,
    _over_conjugate,
    _over_mirror_image,
    _over_one_phase,
)


def _with_roots_together(f: Formula) -> Formula:
    bodies, others = defaultdict(list), []
    for term in terms_of(f):
        sums = [x for x in factors_of(term)[1] if isinstance(x, RootSum) and x.index not in term.names]
        if sums:
            bodies[sums[0].index, sums[0].polynomial].append(sums[0].body * (term / sums[0]))
        else:
            others.append(term)
    return add(*(RootSum(tidy(add(*parts)), *roots) for roots, parts in bodies.items()), *others)


def _factored(f: Formula) -> Formula:
    """Over one denominator, with the factors that all terms have in front."""
    parts = [(c, Counter(dict(map(as_power, factors)))) for c, factors in map(factors_of, terms_of(f))]
    lowest = {x: min(powers[x] for _, powers in parts) for _, some in parts for x in some}
    below = {x: -e for x, e in lowest.items() if e < 0 and isinstance(x, Add)}
    scale: Formula = ONE
    for c, _ in parts:
        rest = factors_of(c * scale)[0]
        scale *= int(rest.value.q) if isinstance(rest, Number) else denominator(rest)
    if len(below) > 2 or len(parts) < 2:
        return f
    above = tidy(add(*(multiply(c * scale, *(x ** (powers[x] - e) for x, e in lowest.items())) for c, powers in parts)))
    if len(below) == 2:  # they may be conjugates
        return (
            above
            * multiply(*(x**e for x, e in lowest.items() if x not in below))
            / tidy(multiply(scale, *(x**e for x, e in below.items())))
        )
    return multiply(above, *(x**e for x, e in lowest.items())) / scale


def _cost(f: Formula) -> tuple[bool, int]:
    return any(is_call(x, fn.lerch_phi) for x in f.walk()), len(str(f))


def shortest(f: Formula) -> Formula:
    """The closed form of a series, rewritten by each rule that makes it shorter or frees it of Lerch's function."""
    for rule in _RULES:
        if (other := replaced(f, rule)) != f:
            f = min(f, tidy(other), key=_cost)
    f = add(*map(_with_gammas_moved, terms_of(_with_roots_together(f))))
    return short if 8 * len(str(short := _factored(f))) < 7 * len(str(f)) else f


def fractional_turns(theta: Formula) -> Formula:
    """The t in [0, 1) with exp(i theta) = exp(2 pi i t)."""
    t = tidy(theta / (2 * fn.PI))
    with balls.working_precision(128):
        whole = None if t.names else ball(t).real.floor().unique_fmpz()
    return t - (fn.floor(t) if whole is None else int(whole))
