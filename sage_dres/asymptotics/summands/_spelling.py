"""A "spelled" summand is written in few functions: powers, gammas, logarithms and sums."""

from functools import lru_cache

from ...constants import modulus, tidy
from ...formulas import (
    ZERO,
    Call,
    Formula,
    Fraction,
    Leaf,
    Number,
    Pow,
    Product,
    Sum,
    add,
    factorization,
    is_call,
    is_integral,
    multiply,
    powers_in,
    replaced,
    shifted,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ._rational import affine, coefficients, exact_roots, is_affine


def polynomial_in(x: Formula, k: str) -> dict[int, Formula]:
    """The coefficients of a polynomial in k alone; none for any other formula."""
    return dict(powers_in(x, k)) if isinstance(x, Fraction) and x.names == {k} and x.frac.den.is_one() else {}


def _sign(powers: dict[int, Formula], k: str) -> Formula:
    """(-1)^p for the polynomial p with these coefficients. Its integer multiples of k^e are reduced modulo 2."""
    steps = {e: c.as_integer() if e else None for e, c in powers.items()}
    rest = (c * symbol(k) ** e for e, c in powers.items() if steps[e] is None)
    return (-1) ** add(*rest, symbol(k) * (sum(filter(None, steps.values())) % 2))


def wave_period(f: Formula, k: str) -> int | None:
    """The period in k of a circular function or an exponential whose angle grows by a rational multiple of pi."""
    if not (is_call(f, fn.sin, fn.cos, fn.tan, fn.cot) or (isinstance(f, Pow) and f.base == fn.E)):
        return None
    x = f.parts[-1] / fn.I if isinstance(f, Pow) else f.parts[0]
    turns = fn.half_turns(affine(x, k)[0]) if k in x.names and is_affine(x, k) else None
    return int((turns if is_call(f, fn.tan, fn.cot) else turns / 2).q) if turns else None


def _in_risings(f: Product, k: str) -> Formula:
    """A product of a rational function in rising factorials, one for each zero and pole that can be written."""
    if not isinstance(f.body, Leaf) or k in f.low.names | (f.body.names - {f.index}):
        return f
    count, (unit, powers) = f.high - f.low + 1, factorization(shifted(f.body, f.index, f.low))
    factors = [Number(unit) ** count]
    for p, e in powers:
        if len(cs := coefficients(p, f.index)[0]) > 3 and p.names != {f.index}:
            return f
        starts = exact_roots([c * (-1) ** i for i, c in enumerate(cs)])
        factors += [cs[-1] ** (count * e), *(fn.rising(a, count) ** e for a in starts)]
    return multiply(*factors)


def _chebyshev(m: Formula, x: Formula, second: bool) -> Formula:
    if x in (1, -1):
        return x**m * (m + 1 if second else 1)
    gap = (x * x - 1) ** fn.HALF
    up, down = x + gap, x - gap
    return (up ** (m + 1) - down ** (m + 1)) / (2 * gap) if second else (up**m + down**m) / 2


@lru_cache(maxsize=1024)
def spelled(f: Formula, k: str) -> Formula:
    """With definitions put in, and powers for trigonometric functions, Fibonacci numbers and their like."""

    def image(g: Formula) -> Formula | None:
        if k not in g.names or isinstance(g, (Leaf, Sum)):
            return g
        if isinstance(g, Product):
            return _in_risings(g, k)
        if isinstance(g, Pow) and g.base == -1 and (powers := polynomial_in(g.exponent, k)):
            return _sign(powers, k)
        if isinstance(g, Pow) and isinstance(g.base, Leaf) and g.exponent.names == {k} and is_integral(g.exponent):
            is_on_cut = g.base.names == {k} and factorization(g.base)[0] < 0
            return spelled((-1) ** g.exponent, k) * (-g.base) ** g.exponent if is_on_cut else g
        if wave_period(g, k) == 1:
            return substitute(g, {k: ZERO})
        if not isinstance(g, Call):
            return None
        parts = [spelled(part, k) for part in g.parts]
        x = parts[0]
        if is_call(g, fn.absolute) and not x.names:
            return modulus(tidy(x))
        if g.function.definition:
            return spelled(g.function.definition(*parts), k)
        if is_call(g, fn.sin, fn.cos, fn.sinh, fn.cosh) and g.function.elementary:
            return g.function.elementary(*parts)
        if (pair := g.function.lucas_pair) and x.linear and k in x.names and x.linear[0][k].q == 1:
            whole = symbol(k) * x.linear[0][k] + int(x.linear[1].floor())
            return pair.binet(g.function, whole, x - whole)
        if is_call(g, fn.chebyshev_T, fn.chebyshev_U) and x.linear and k not in parts[1].names:
            return _chebyshev(x, parts[1], g.function is fn.chebyshev_U)
        if is_call(g, fn.floor) and isinstance(x, Leaf) and x.linear and k in x.names and x.linear[0][k].q == 1:
            moving = symbol(k) * x.linear[0][k]
            return moving + fn.floor(x - moving)
        return g.function(*parts)

    return replaced(f, image)
