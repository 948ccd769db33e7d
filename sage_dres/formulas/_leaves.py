"""Arithmetic of the leaves: rational functions over Q whose variables have names."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from math import lcm

from sage.rings.rational_field import QQ

from ..arith import Frac, Poly, RationalNumber, Ring, add_all, check_expansion, polynomials
from ..limits import _check_size
from ._tree import ONE, Formula, Fraction, Leaf, Number


@cache
def ring_of(count: int) -> Ring:
    return polynomials.polynomial_ring(QQ, count)


@lru_cache(maxsize=1024)
def symbol(name: str) -> Fraction:
    return Fraction((name,), Frac(ring_of(1).gen(0)))


def fresh_name(name: str, taken: Iterable[str]) -> str:
    """A name like the given one that is not taken."""
    taken = set(taken)
    candidates = (name, *"jilrs", *(f"{name}{i}" for i in range(1, len(taken) + 2)))
    return next(candidate for candidate in candidates if candidate not in taken)


def _moved(f: Frac, images: Sequence[Poly], ring: Ring) -> Frac:
    den = None if f.den.is_one() else f.den.compose(*images, ctx=ring)
    return Frac(f.num.compose(*images, ctx=ring), den)


def leaf_of(variables: Sequence[str], f: Frac) -> Leaf:
    """The leaf for a fraction over Q, given the names of the variables of its ring."""
    degrees = zip(variables, f.num.degrees(), f.den.degrees(), strict=True)
    used = tuple(sorted(name for name, above, below in degrees if above > 0 or below > 0))
    if not used:
        return Number(f.num.leading_coefficient())
    if used != variables:
        ring = ring_of(len(used))
        f = _moved(f, [ring.gen(used.index(x)) if x in used else ring.constant(0) for x in variables], ring)
    return Fraction(used, f)


def frac_of(leaf: Leaf, variables: tuple[str, ...]) -> Frac:
    """A leaf in the ring over Q with these variables, which include its own."""
    ring = ring_of(len(variables))
    if isinstance(leaf, Number):
        return Frac.constant(ring, leaf.value)
    if leaf.variables == variables:
        return leaf.frac
    return _moved(leaf.frac, [ring.gen(variables.index(name)) for name in leaf.variables], ring)


def _together(leaves: Sequence[Leaf]) -> tuple[tuple[str, ...], list[Frac]]:
    variables = tuple(sorted(frozenset().union(*(leaf.names for leaf in leaves))))
    return variables, [frac_of(leaf, variables) for leaf in leaves]


def linear_form(slopes: Mapping[str, RationalNumber], constant: RationalNumber = 0) -> Leaf:
    variables = tuple(sorted(name for name in slopes if slopes[name]))
    if not variables:
        return Number(constant)
    ring = ring_of(len(variables))
    return Fraction(variables, Frac(sum(g * slopes[x] for g, x in zip(ring.gens(), variables, strict=True)) + constant))


def is_integral(form: Formula) -> bool:
    """Whether this is a linear form with integer coefficients."""
    return form.linear is not None and all(c.q == 1 for c in (*form.linear[0].values(), form.linear[1]))


def form_denominator(form: Formula) -> int:
    """That of the slopes and the constant of a linear form."""
    assert form.linear is not None
    return lcm(*(int(c.q) for c in (*form.linear[0].values(), form.linear[1])))


def add_leaves(leaves: Sequence[Leaf]) -> Leaf:
    if len(leaves) == 1:
        return leaves[0]
    numbers = [leaf.value for leaf in leaves if isinstance(leaf, Number)]
    constant = polynomials.fold_balanced(lambda a, b: a + b, numbers, 0)
    others = [leaf for leaf in leaves if isinstance(leaf, Fraction)]
    if not others:
        return Number(constant)
    if len(others) == 1:
        f = others[0].frac
        return Fraction(others[0].variables, Frac(f.num + f.den * constant, f.den)) if constant else others[0]
    variables, fracs = _together(others)
    if all(f.den.is_one() for f in fracs):
        return leaf_of(variables, Frac(sum(f.num for f in fracs) + constant))
    check_expansion([(Frac(den), 1) for den in {str(f.den): f.den for f in fracs}.values()])
    return leaf_of(variables, add_all(fracs[0].ring, fracs) + constant)


def multiply_leaves(leaves: Sequence[Leaf]) -> Leaf:
    if len(leaves) < 2:
        return leaves[0] if leaves else ONE
    constant = polynomials.product([leaf.value for leaf in leaves if isinstance(leaf, Number)], 1)
    others = [leaf for leaf in leaves if isinstance(leaf, Fraction)]
    if not others or not constant:
        return Number(constant)
    if len(others) == 1:
        return others[0] if constant == 1 else Fraction(others[0].variables, others[0].frac * constant)
    variables, fracs = _together(others)
    check_expansion([(f, 1) for f in fracs])
    return leaf_of(variables, polynomials.product(fracs, fracs[0]) * constant)


def number_power(base: RationalNumber, exponent: int) -> RationalNumber:
    """``ZeroDivisionError`` for a negative power of 0."""
    if exponent < 0 and not base:
        raise ZeroDivisionError("division by zero")
    if exponent and (bits := base.height_bits()) <= 1:  # 0, 1 or -1
        return base ** (2 + exponent % 2)
    if abs(exponent) > 1:
        _check_size(abs(exponent) * (1 + bits // 32), "the size of a power", cheap=True)
    return base**exponent


def leaf_power(leaf: Leaf, exponent: int) -> Leaf:
    if not exponent:
        return ONE
    if isinstance(leaf, Number):
        return Number(number_power(leaf.value, exponent))
    check_expansion([(leaf.frac, abs(exponent))] * (abs(exponent) > 1))
    return Fraction(leaf.variables, leaf.frac**exponent)


def numerator(leaf: Leaf) -> Leaf:
    return leaf if isinstance(leaf, Number) else leaf_of(leaf.variables, Frac(leaf.frac.num))


def denominator(leaf: Leaf) -> Leaf:
    """It is monic, so that of a number is 1."""
    return ONE if isinstance(leaf, Number) else leaf_of(leaf.variables, Frac(leaf.frac.den))


@lru_cache(maxsize=4096)
def factorization(leaf: Leaf) -> tuple[RationalNumber, tuple[tuple[Fraction, int], ...]]:
    """A number, and powers of irreducible polynomials with coprime integer coefficients, the first one positive."""
    if isinstance(leaf, Number):
        return leaf.value, ()
    unit, powers = leaf.frac.num.leading_coefficient(), []
    for side, sign in ((leaf.frac.num, 1), (leaf.frac.den, -1)):
        for p, exponent in polynomials.factor(side):
            scale = polynomials.integral_scale([p])
            unit /= scale ** (sign * exponent)
            factor = leaf_of(leaf.variables, Frac(p * scale))
            assert isinstance(factor, Fraction)
            powers.append((factor, sign * exponent))
    return unit, tuple(powers)


def powers_in(polynomial: Leaf, name: str) -> dict[int, Leaf]:
    """The coefficients of the powers of a variable that is not in the denominator."""
    if isinstance(polynomial, Number) or name not in polynomial.names:
        return {0: polynomial}
    f, variables = polynomial.frac, polynomial.variables
    return {e: leaf_of(variables, c) for (e,), c in f.coefficients([variables.index(name)]).items()}


def polynomial_images(leaf: Fraction, point: Mapping[str, Formula]) -> Leaf | None:
    """A leaf at a point whose coordinates are polynomials, or else ``None``; ``ZeroDivisionError`` at a pole."""
    images = [point[name] if name in point else symbol(name) for name in leaf.variables]
    f = leaf.frac
    if len(values := [image.value for image in images if isinstance(image, Number)]) == len(images):
        return Number(f.num(*values) / f.den(*values))
    leaves = [x for x in images if isinstance(x, Number) or (isinstance(x, Fraction) and x.frac.den.is_one())]
    if len(leaves) < len(images):
        return None
    variables, fracs = _together(leaves)
    ring, polys = fracs[0].ring, [g.num for g in fracs]
    _check_size(int(max(p.total_degree() for p in polys) * max(f.num.total_degree(), 1)) // 2, "the degree of a value")
    if f.den.is_one():
        return leaf_of(variables, Frac(f.num.compose(*polys, ctx=ring)))
    if not (den := f.den.compose(*polys, ctx=ring)):
        raise ZeroDivisionError("the denominator vanishes")
    return leaf_of(variables, Frac.cancelled(f.num.compose(*polys, ctx=ring), den))
