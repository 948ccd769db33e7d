"""
When one value that is not 0 proves that a formula with parameters is 0 on no open set.

That is so for a meromorphic function on a connected domain. But branch cuts may cut the domain apart: sqrt(x^2) - x
is 0 on one side and not on the other. Each cut is shown to be harmless in one of three ways.

- A logarithm or a power of a rational function that has a simple zero or pole of its own: going round that point
  leads from each branch to every other, and changes nothing else.
- A radical: all its branches are tried.
- The other cuts leave a domain that is star-shaped about some point.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import product
from math import lcm, prod

from ..arith import rational
from ..formulas import (
    ZERO,
    Call,
    Formula,
    Fraction,
    Leaf,
    Number,
    Point,
    Pow,
    Ranged,
    RootSum,
    add,
    factorization,
    factors_of,
    is_call,
    rebuilt,
    replaced,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ._balls import Evaluator, cuts_of, rough, sample_points
from ._generators import monomials
from ._normal_form import expanded

_MOST_BRANCHES = 64
_CENTRES = 0, rational(1, 97), 97, rational(-1, 97), -97


def is_generically_nonzero(f: Formula, evaluator: Evaluator) -> bool:
    """Whether a formula is proved to be 0 on no open set of its parameters, complex or real."""
    f = _defined(f)
    if (cuts := _cuts(f)) is None:
        return False
    orders: dict[Formula, int] = {}
    others = []
    for x, nodes in cuts.items():
        if all(isinstance(y, Pow) or is_call(y, fn.log) for y in nodes) and _has_own_zero(x, cuts.keys() - {x}):
            continue
        if all(isinstance(y, Pow) and isinstance(y.exponent, Number) for y in nodes):
            orders[x] = lcm(*(int(y.exponent.value.q) for y in nodes))  # type: ignore[attr-defined]
        else:
            others.append(x)
    if prod(orders.values()) > _MOST_BRANCHES or not any(_is_star(others, centre) for centre in _centres(f)):
        return False
    choices = product(*map(range, orders.values()))
    branches = [_on_branch(f, dict(zip(orders, choice, strict=True))) for choice in choices]
    return any(not any(rough(g, evaluator, 128, point).contains(0) for g in branches) for point in sample_points(f))


def _defined(f: Formula) -> Formula:
    def image(x: Formula) -> Formula | None:
        definition = x.function.definition if isinstance(x, Call) and x.names else None
        return definition and _defined(definition(*x.parts))

    return replaced(f, image)


def _cuts(f: Formula) -> dict[Formula, list[Formula]] | None:
    """The nodes that are cut where x <= 0, for each x with parameters; ``None`` if a node is not analytic."""
    found = defaultdict(list)
    for node in (x for x in f.walk() if x.names and (isinstance(x, Call) or x.parts)):
        if isinstance(node, Ranged) and not (isinstance(node.low, Number) and isinstance(node.high, Number)):
            return None
        cuts = () if isinstance(node, (Ranged, RootSum)) else cuts_of(node)
        if cuts is None or (isinstance(node, Call) and not node.function.is_analytic):
            return None
        for x in (x for x in cuts if x.names):
            found[x].append(node)
    indices = {x.index for x in f.walk() if isinstance(x, (Ranged, RootSum))}
    return found if all(x.names.isdisjoint(indices) for x in found) else None


def _has_own_zero(x: Formula, others: Collection[Formula]) -> bool:
    if not isinstance(x, Fraction):
        return False
    shared = {p for other in others if isinstance(other, Leaf) for p, _ in factorization(other)[1]}
    unclear = {name for other in others if not isinstance(other, Leaf) for name in other.names}
    return any(abs(e) == 1 and p not in shared and not p.names <= unclear for p, e in factorization(x)[1])


def _centres(f: Formula) -> Iterator[Point]:
    names = sorted(f.names)
    return ({x: symbol(x) + c * (i + 1) for i, x in enumerate(names)} for c in _CENTRES)


def _is_star(cuts: list[Formula], centre: Point) -> bool:
    """Whether each is a positive number plus a homogeneous polynomial there. Then no ray comes back from a cut."""
    for x in cuts:
        terms: dict[int | None, list[Formula]] = defaultdict(list)
        for monomial, c in monomials(expanded(substitute(x, centre))):
            leaf, factors = factors_of(monomial)
            is_polynomial = isinstance(leaf, Fraction) and leaf.frac.den.is_one() and not any(y.names for y in factors)
            degree = int(leaf.frac.num.total_degree()) if is_polynomial else None  # type: ignore[union-attr]
            terms[degree if monomial.names else 0].append(monomial * c)
        constant = rough(add(*terms.pop(0, [ZERO])))
        if None in terms or len(terms) > 1 or not (constant.imag.is_zero() and constant.real > 0):
            return False
    return True


def _on_branch(f: Formula, turns: dict[Formula, int]) -> Formula:
    """With the argument of some radicands increased by so many full turns."""
    if not f.names or not f.parts or not turns:
        return f
    found = rebuilt(f, [_on_branch(part, turns) for part in f.parts])
    return found * (-1) ** (f.exponent * 2 * turns.get(f.base, 0)) if isinstance(f, Pow) else found
