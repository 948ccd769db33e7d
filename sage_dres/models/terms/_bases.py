"""The one base of which all bases are powers. For fractions in Lucas sequences it is their root."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import gcd, lcm

from sage.rings.integer import Integer

from ...arith import RationalNumber
from ...constants import is_algebraic, number_of
from ...formulas import (
    Q_FUNCTIONS,
    Add,
    Call,
    Formula,
    Fraction,
    Leaf,
    Number,
    Pow,
    as_power,
    denominator,
    factorization,
    is_call,
    multiply,
    q_logarithm,
    qbinomial,
    qpochhammer,
    symbol,
)
from ...formulas import functions as fn

Monomial = tuple[str, ...]  # a name occurs as often as its exponent says


def base_of(call: Formula) -> Formula:
    return call.parts[2 if is_call(call, qbinomial) else 1]


def monomials(exponent: Formula) -> dict[Monomial, RationalNumber] | None:
    """The coefficients of a polynomial, or ``None`` for any other formula."""
    if isinstance(exponent, Number):
        return {(): exponent.value}
    if not isinstance(exponent, Fraction) or denominator(exponent) != 1:
        return None
    names = exponent.variables
    return {
        tuple(x for x, e in zip(names, es, strict=True) for _ in range(e)): c for es, c in exponent.frac.num.terms()
    }


def binomial_coordinates(parts: dict[Monomial, RationalNumber]) -> dict[Monomial, RationalNumber]:
    """Let (k, k) stand for k (k - 1)/2. A quadratic has integer values exactly if these coordinates are integers."""
    found = dict(parts)
    for monomial, c in parts.items():
        if len(monomial) == 2 and monomial[0] == monomial[1]:
            found[monomial], found[monomial[:1]] = 2 * c, c + parts.get(monomial[:1], 0)
    return found


def basis_element(monomial: Monomial) -> Formula:
    return multiply(*(symbol(x) if x not in monomial[:i] else (symbol(x) - 1) / 2 for i, x in enumerate(monomial)))


def logarithm(x: Formula, root: Formula) -> int | None:
    base, exponent = as_power(x)
    return exponent if base == root else 1 if x == root else q_logarithm(x, root)


def _is_geometric(power: Pow, integers: frozenset[str]) -> bool:
    """Whether the exponent is a polynomial in which an integer occurs. So exp(I k) and 2^(1/n) suggest no base."""
    return bool(power.exponent.names & integers and monomials(power.exponent))


def _candidates(formulas: Sequence[Formula], integers: frozenset[str]) -> Iterator[Formula]:
    nodes = [node for f in formulas for node in f.walk()]
    yield from (base_of(node) for node in nodes if is_call(node, *Q_FUNCTIONS))
    for node in nodes:
        base, exponent = as_power(node)
        for inner in base.walk() if exponent < 0 and isinstance(base, (Add, Call)) else ():
            if (pair := fn.lucas_pair_of(inner)) and inner.names & integers:
                yield pair.root
            elif isinstance(inner, Pow) and isinstance(base, Add) and _is_geometric(inner, integers):
                yield inner.base
        if isinstance(node, Pow) and not node.exponent.linear:
            yield from (node.base for m in monomials(node.exponent) or () if sum(x in integers for x in m) > 1)


def primitive_base(base: Formula) -> Formula:
    """The root of a base that is no power itself: q for q^2, and 2 for 8."""
    if not isinstance(base, Leaf):
        return base.base if isinstance(base, Pow) and isinstance(base.exponent, Number) and base.names else base
    unit, powers = factorization(base)
    if unit == 1 and len(powers) == 1:
        return powers[0][0]
    sides = [(Integer(int(x)).perfect_power(), sign) for x, sign in ((unit.p, 1), (unit.q, -1)) if x != 1]
    parts = [(Number(int(x)), int(e) * sign) for (x, e), sign in sides] + list(powers)
    common = gcd(*(e for _, e in parts))
    return multiply(*(x ** (e // common) for x, e in parts))


def is_usable(base: Formula, integers: frozenset[str]) -> bool:
    if not base or base.names & integers:
        return False
    return not is_algebraic(base) or not number_of(base).minpoly().is_cyclotomic()


def common_root(formulas: Sequence[Formula], integers: frozenset[str], any_base: bool = False) -> Formula | None:
    """
    The base for a model of q-terms, or ``None`` if none is called for. With ``any_base``, each power q^k calls for one.
    """
    nodes = (node for f in formulas if any_base for node in f.walk())
    powers = (node.base for node in nodes if isinstance(node, Pow) and node.exponent.names & integers)
    for found in (_candidates(formulas, integers), powers):
        if bases := [base for base in dict.fromkeys(found) if is_usable(base, integers)]:
            return _most_shared(bases)
    return None


def _most_shared(bases: Sequence[Formula]) -> Formula:
    """The primitive base of which most of the bases are powers. For 1/9 and -1/3 that is -1/3, and not 1/3."""
    first, *others = roots = dict.fromkeys(map(primitive_base, bases))
    return max(roots, key=lambda root: sum(bool(logarithm(base, root)) for base in bases)) if others else first


def root_index(formulas: Sequence[Formula], root: Formula, integers: frozenset[str]) -> int:
    """The least D for which the powers of the root that occur are integer powers of root^(1/D)."""
    if not (isinstance(root, Number) and root.value > 0) and root != symbol(min(root.names, default="q")):
        return 1
    index = 1
    for node in (node for f in formulas for node in f.walk() if isinstance(node, Pow)):
        if (e := logarithm(node.base, root)) and (parts := monomials(node.exponent)):
            own = {m: c * e for m, c in parts.items() if integers.issuperset(m) and (e == 1 or not root.names)}
            index = lcm(index, *(int(c.q) for c in binomial_coordinates(own).values()))
    return index


def generic_exponents(
    formulas: Sequence[Formula], root: Formula, integers: frozenset[str]
) -> dict[Monomial, list[tuple[Formula, RationalNumber]]]:
    """For each monomial in the other variables, the powers of the root that have it: a base and a coefficient."""
    found = defaultdict(list)
    for node in (node for f in formulas for node in f.walk()):
        base = base_of(node) if is_call(node, *Q_FUNCTIONS) else node.base if isinstance(node, Pow) else None
        if base is not None and not node.names <= integers | root.names and logarithm(base, root):
            for exponent in (x for x in node.parts[is_call(node, qpochhammer) :] if x != base):
                for monomial, c in (monomials(exponent) or {}).items():
                    found[tuple(x for x in monomial if x not in integers)].append((base, c))
    return found
