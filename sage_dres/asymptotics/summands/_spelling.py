"""A summand written in few functions: powers, gammas, logarithms and sums."""

from functools import lru_cache

from ...arith import RationalNumber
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
    """A power of -1. Only the parity of an integer in its exponent counts."""
    steps = {e: c.as_integer() if e else None for e, c in powers.items()}
    rest = (c * symbol(k) ** e for e, c in powers.items() if steps[e] is None)
    return (-1) ** add(*rest, symbol(k) * (sum(filter(None, steps.values())) % 2))


def half_turns_per_step(x: Formula, k: str) -> RationalNumber | None:
    """The rational r for which an angle is r pi k plus a constant."""
    return fn.half_turns(affine(x, k)[0]) if k in x.names and is_affine(x, k) else None


def _in_risings(f: Product, k: str) -> Formula:
    """A product of factors that have degree 1 or 2, or no parameters."""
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
        if isinstance(g, Pow) and g.base == -1 and (powers := polynomial_in(g.exponent, k)):
            return _sign(powers, k)
        if (
            isinstance(g, Pow)
            and g.base == fn.E
            and (turns := half_turns_per_step(g.exponent / fn.I, k))
            and (turns / 2).q == 1
        ):
            return substitute(g, {k: ZERO})
        if not isinstance(g, Call):
            return None
        turns = half_turns_per_step(g.parts[0], k) if is_call(g, fn.sin, fn.cos, fn.tan, fn.cot) else None
        if turns and (turns if is_call(g, fn.tan, fn.cot) else turns / 2).q == 1:
            return substitute(g, {k: ZERO})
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
