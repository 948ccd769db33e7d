"""Sums, products and powers of formulas. They do only what changes no value, and no limit."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..arith import RationalNumber, rational, to_flint
from ..errors import UndecidedError
from ..limits import _check_size
from ._leaves import add_leaves, fresh_name, leaf_power, multiply_leaves, polynomial_images, symbol
from ._tree import (
    ONE,
    ZERO,
    Add,
    Algebraic,
    At,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Operand,
    Point,
    Pow,
    Ranged,
    RootSum,
    Sum,
    unordered,
)

LARGEST_PRIME = 10**4  # that is divided out, so that no large integer is factored


def formula_of(value: Operand) -> Formula:
    """A formula, a rational number of any kind, or one of Sage's algebraic numbers."""
    if isinstance(value, Formula):
        return value
    if type(value) is int and -256 < value < 256:
        return _small(value)
    if not hasattr(value, "parent"):
        return Number(value)
    return Number(to_flint(QQ(value))) if value in QQ else Algebraic(value)


def terms_of(f: Formula) -> tuple[Formula, ...]:
    return f.parts if isinstance(f, Add) else (f,) if f else ()


def factors_of(f: Formula) -> tuple[Leaf, tuple[Formula, ...]]:
    """The rational coefficient, and the other factors."""
    parts = f.parts if isinstance(f, Mul) else (f,)
    return (parts[0], parts[1:]) if isinstance(parts[0], Leaf) else (ONE, parts)


def rational_part(f: Formula) -> RationalNumber:
    """A constant term: it is 0 for 0, and grows by c if the rational number c is added to the formula."""
    leaf = next((term for term in terms_of(f) if isinstance(term, Leaf)), ZERO)
    return leaf.value if isinstance(leaf, Number) else leaf.frac.rational_part()


def offset_of(f: Formula) -> int:
    """The integer part of the constant term of a leaf, and 0 for any other formula."""
    return int(rational_part(f).floor()) if isinstance(f, Leaf) else 0


def prime_exponents(x: RationalNumber) -> dict[int, int]:
    """The exponents in a number that is not 0, without its sign. Its large factors are left whole."""
    sides = (Integer(abs(int(x.p))), 1), (Integer(int(x.q)), -1)
    return {int(p): sign * int(e) for n, sign in sides for p, e in n.factor(limit=LARGEST_PRIME)}


def is_infinite(end: Formula) -> bool:
    """Whether this is oo, or a multiple of it."""
    factors = factors_of(end)[1]
    return len(factors) == 1 and isinstance(factors[0], Call) and factors[0].function.name == "oo"


def has_series(f: Formula) -> bool:
    return any(isinstance(x, Sum) and (is_infinite(x.low) or is_infinite(x.high)) for x in f.walk())


def has_sum(f: Formula) -> bool:
    return any(isinstance(x, Sum) for x in f.walk())


def signed_sum(body: Formula, index: str, low: Formula, high: Formula) -> Formula:
    """The sum with the convention of products: from a to b < a, it is minus the sum from b + 1 to a - 1."""
    if is_infinite(low) or is_infinite(high) or (isinstance(gap := high - low, Number) and gap.value >= -1):
        return Sum(body, index, low, high)
    return Sum(body, index, low, high) - Sum(body, index, high + 1, low - 1)


def as_power(f: Formula) -> tuple[Formula, int]:
    """A base and an integer exponent."""
    exponent = f.exponent.as_integer() if isinstance(f, Pow) else None
    return (f, 1) if exponent is None else (f.parts[0], exponent)


def _product(coefficient: Leaf, factors: Sequence[Formula]) -> Formula:
    if not coefficient or not factors:
        return coefficient
    parts = factors if coefficient == 1 else (coefficient, *factors)
    return parts[0] if len(parts) == 1 else Mul(parts)


# Most of the arithmetic is on the same few linear forms: arguments, bounds and their differences.
@lru_cache(maxsize=8192)
def _linear_sum(a: Leaf, b: Leaf) -> Leaf:
    return add_leaves((a, b))


@lru_cache(maxsize=8192)
def _linear_product(a: Leaf, b: Leaf) -> Leaf:
    return multiply_leaves((a, b))


@lru_cache(maxsize=8192)
def _linear_image(f: Fraction, *images: Formula) -> Leaf | None:
    return polynomial_images(f, dict(zip(f.variables, images, strict=True)))


_small = lru_cache(maxsize=1024)(Number)


def add(*terms: Formula) -> Formula:
    if len(terms) == 1:
        return terms[0] if not isinstance(terms[0], Add) else add(*terms[0].parts)
    if len(terms) == 2 and isinstance(a := terms[0], Leaf) and isinstance(b := terms[1], Leaf):
        if isinstance(a, Number) and isinstance(b, Number):
            return Number(a.value + b.value)
        return _linear_sum(a, b) if a.linear and b.linear else add_leaves((a, b))
    alike: dict[Hashable, tuple[list[Leaf], tuple[Formula, ...]]] = {}
    for term in terms:
        for part in terms_of(term):
            coefficient, factors = factors_of(part)
            alike.setdefault(unordered(factors), ([], factors))[0].append(coefficient)
    parts = [_product(add_leaves(cs), factors) for cs, factors in alike.values()]
    if any(isinstance(part, Add) for part in parts):
        return add(*parts)
    parts = [part for part in parts if part]
    return Add(parts) if len(parts) > 1 else parts[0] if parts else ZERO


def multiply(*factors: Formula) -> Formula:
    if len(factors) == 2 and isinstance(a := factors[0], Leaf) and isinstance(b := factors[1], Leaf):
        if isinstance(a, Number) and isinstance(b, Number):
            return Number(a.value * b.value)
        is_scaled = bool(a.names) != bool(b.names) and a.linear and b.linear
        return _linear_product(a, b) if is_scaled else multiply_leaves((a, b))
    leaves: list[Leaf] = []
    others: list[Formula] = []
    for factor in factors:
        leaf, parts = factors_of(factor)
        leaves += [leaf] * (leaf is not ONE)
        others += parts
    coefficient = multiply_leaves(leaves)
    constants = [pair for part in others if not part.names and (pair := _constant_power(part))]
    if len(constants) < 2 or len({base for base, _ in constants}) == len(constants):
        return _product(coefficient, others)
    exponents: dict[Formula, Formula] = defaultdict(lambda: ZERO)
    for base, exponent in constants:
        exponents[base] += exponent
    rest = (part for part in others if part.names or not _constant_power(part))
    return multiply(coefficient, *(base**exponent for base, exponent in exponents.items()), *rest)


def _constant_power(f: Formula) -> tuple[Formula, Formula] | None:
    """The base and the exponent of a rational power of a number that is plainly finite and not 0."""
    base, exponent = f.parts if isinstance(f, Pow) and isinstance(f.exponent, Number) else (f, ONE)
    plain = isinstance(base, Call) and all(isinstance(x, Number) and x.value.q != 1 for x in base.parts)
    named = plain and (not base.parts or base.function.name == "gamma")  # type: ignore[attr-defined]
    return (base, exponent) if named or isinstance(base, Number) else None


def power(base: Formula, exponent: Formula) -> Formula:
    """``ZeroDivisionError`` for a negative power of 0."""
    steps = exponent.as_integer()
    if steps == 1:
        return base
    if steps == 0 or base == 1:
        return ONE
    if steps is None:
        if isinstance(base, Number) and isinstance(exponent, Number):
            return _root(base, exponent.value)
        return Pow(base, exponent)
    if isinstance(base, Leaf):
        return leaf_power(base, steps)
    if isinstance(base, Mul):
        return multiply(*(power(part, exponent) for part in base.parts))
    return power(base.base, base.exponent * steps) if isinstance(base, Pow) else Pow(base, exponent)


def _root(base: Number, exponent: RationalNumber) -> Formula:
    """A rational number times powers of -1 and of integers, with exponents between 0 and 1."""
    if not base:
        return leaf_power(base, 1 if exponent > 0 else -1)
    primes = [(-1, int(base.value < 0))]
    for p, e in prime_exponents(base.value).items():
        root, order = Integer(p).perfect_power()
        primes.append((int(root), e * int(order)))
    outside, inside = [], dict[RationalNumber, int]()
    for p, e in primes:
        whole = int((exponent * e).floor())
        outside.append(leaf_power(Number(p), whole))
        if (rest := exponent * e - whole) and p < 0:
            outside.append(Pow(Number(p), Number(rest)))  # type: ignore[arg-type]
        elif rest:
            _check_size(int(rest.p) * p.bit_length() // 64, "the size of a number under a root", cheap=True)
            inside[rational(1, rest.q)] = inside.get(rational(1, rest.q), 1) * p ** int(rest.p)
    return multiply(*outside, *(Pow(Number(n), Number(e)) for e, n in inside.items()))


def rebuilt(f: Formula, parts: Sequence[Formula]) -> Formula:
    """The same kind of node over other parts."""
    if isinstance(f, Add):
        return add(*parts)
    if isinstance(f, Mul):
        return multiply(*parts)
    if isinstance(f, Pow):
        return power(*parts)
    if isinstance(f, Call):
        return f.function(*parts)
    if isinstance(f, Ranged):
        return type(f)(parts[0], f.index, *parts[1:])
    if isinstance(f, RootSum):
        return RootSum(parts[0], f.index, parts[1])
    return At(parts[0], dict(zip(f.point, parts[1:], strict=True))) if isinstance(f, At) else f


def replaced(f: Formula, image: Callable[[Formula], Formula | None]) -> Formula:
    """Put ``image(node)`` for each outermost node that has one."""
    if (found := image(f)) is not None:
        return found
    parts = [replaced(part, image) for part in f.parts]
    return f if all(a is b for a, b in zip(parts, f.parts, strict=True)) else rebuilt(f, parts)


def scoped(f: Ranged | RootSum, point: Point) -> tuple[str, Point]:
    """A name for the index that captures nothing, and the point at which to take the body."""
    inner = {name: value for name, value in point.items() if name != f.index and name in f.names}
    taken = (f.names - set(inner)).union(*(value.names for value in inner.values()))
    index = fresh_name(f.index, taken)
    return index, inner if index == f.index else inner | {f.index: symbol(index)}


def composed(f: At, point: Point) -> Point:
    """The point at which to take the body."""
    return point | {name: substitute(value, point) for name, value in f.point.items()}


def require_finite(f: Formula, operands: Sequence[Formula]) -> None:
    if any(map(is_infinite, operands)):
        raise UndecidedError(f"oo is not a number, and the limit of {f} is not taken")


def infinite_bound(end: Formula, point: Point) -> Formula | None:
    """oo or -oo, if just one term of a bound is infinite at the point."""
    terms = [point[x] * c for x, c in end.linear[0].items() if is_infinite(point.get(x, ZERO))] if end.linear else []
    if len(infinite := terms or [*filter(is_infinite, terms_of(end))]) != 1:
        return None
    c, (infinity,) = factors_of(infinite[0])
    return infinity * (1 if c.value > 0 else -1) if isinstance(c, Number) else None


def substitute(f: Formula, point: Point) -> Formula:
    """
    Put formulas in place of variables, all at once.

    No limit is taken: a zero divisor is ``ZeroDivisionError``, and oo anywhere but in a bound is ``UndecidedError``.
    """
    if f.names.isdisjoint(point):
        return f
    if isinstance(f, Fraction):
        images = [point[name] if name in point else symbol(name) for name in f.variables]
        if images == list(map(symbol, f.variables)):
            return f
        is_linear = f.linear and all(image.linear for image in images)
        if (leaf := _linear_image(f, *images) if is_linear else polynomial_images(f, point)) is not None:
            return leaf
        require_finite(f, images)
        num, den = (
            add(*(multiply(Number(c), *(x ** int(e) for x, e in zip(images, es, strict=True))) for es, c in p.terms()))
            for p in (f.frac.num, f.frac.den)
        )
        return num / den
    if isinstance(f, At):
        return At(f.body, composed(f, point))
    if isinstance(f, (Ranged, RootSum)):
        index, inner = scoped(f, point)
        body = substitute(f.body, inner)
        if isinstance(f, RootSum):
            return RootSum(body, index, substitute(f.polynomial, inner))
        low, high = (infinite_bound(end, point) or substitute(end, point) for end in (f.low, f.high))
        return type(f)(body, index, low, high)
    if isinstance(f, Call) and f.function.is_unbounded and (end := infinite_bound(f.parts[-1], point)):
        return f.function(*(substitute(part, point) for part in f.parts[:-1]), end)
    return rebuilt(f, [substitute(part, point) for part in f.parts])


def shifted(f: Formula, name: str, steps: Operand) -> Formula:
    return substitute(f, {name: symbol(name) + steps}) if steps else f
