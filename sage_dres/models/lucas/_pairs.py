"""
Polynomials in Lucas sequences U and V, such as the Fibonacci and Lucas numbers, with all their identities known.

Products become sums, so that such a polynomial is linear in U(x) and V(x), for linear forms x whose first slope is
positive. By Binet's formula these are independent over the hypergeometric terms that do not hold the pair's radical.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import reduce

from ...formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    Function,
    Mul,
    Number,
    Ranged,
    add,
    as_power,
    factors_of,
    is_call,
    linear_form,
    multiply,
    offset_of,
    terms_of,
)
from ...formulas.functions import LucasPair, lucas_pair_of
from ...limits import _check_size

Term = tuple[Function, Formula, Formula]  # a function, its argument, and the coefficient of the call
Combination = dict[tuple[Function, Formula], Formula]  # the coefficient of each function at each form


def pairs_in(f: Formula) -> list[LucasPair]:
    return list(dict.fromkeys(filter(None, map(lucas_pair_of, f.walk()))))


def moving_part(x: Formula, variables: Collection[str]) -> Formula:
    """The terms of an argument that are integer multiples of these variables."""
    slopes = x.linear[0] if x.linear else {}
    return linear_form({name: c for name, c in slopes.items() if name in variables and c.q == 1})


def _sign(x: Formula) -> Formula:
    return (-1) ** linear_form({name: c.p % 2 + 0 * c for name, c in x.linear[0].items()})  # type: ignore[index]


def _total(pair: LucasPair, terms: Iterable[Term]) -> Combination:
    """For integer forms: U(-x) = -(-1)^x U(x), and V(-x) = (-1)^x V(x)."""
    alike: dict[tuple[Function, Formula], list[Formula]] = defaultdict(list)
    for function, x, c in terms:
        if x.names and x.linear[0][min(x.names)] < 0:  # type: ignore[index]
            x, c = -x, c * _sign(x) * (1 if function is pair.V else -1)
        if x or function is pair.V:
            alike[function, x] += terms_of(c)
    return {key: c for key, cs in alike.items() if (c := add(*cs))}


def _product(pair: LucasPair, left: Term, right: Term) -> list[Term]:
    """The product of two calls as a sum of two. Only the argument on the right has to be an integer."""
    (f, a, p), (g, b, q) = left, right
    kind, c = pair.V if f is g else pair.U, p * q / (pair.discriminant if f is g is pair.U else 1)
    return [(kind, a + b, c), (kind, a - b, c * _sign(b) * (1 if g is pair.V else -1))]


def _split(pair: LucasPair, function: Function, y: Formula) -> tuple[Formula, Formula]:
    """The a and b with function(x + y) = a U(x) + b V(x), if x or y is an integer."""
    u, v = (_near_zero(pair, kind, y) / 2 for kind in (pair.U, pair.V))
    return (v, u) if function is pair.U else (pair.discriminant * u, v)


def _near_zero(pair: LucasPair, function: Function, y: Formula) -> Formula:
    """A call in those whose argument has a constant term from 0 up to 1, so that neighbours are seen to be related."""
    if y.as_integer() is not None or not (steps := offset_of(y)):
        return function(y)
    a, b = _split(pair, function, Number(steps))
    return a * pair.U(y - steps) + b * pair.V(y - steps)


def _combination(pair: LucasPair, f: Formula, variables: Collection[str]) -> Combination:
    """What is no polynomial in the pair stays in the coefficients."""

    def times(left: Combination, right: Combination) -> Combination:
        products = (_product(pair, (*x, p), (*y, q)) for x, p in left.items() for y, q in right.items())
        return _total(pair, (term for terms in products for term in terms))

    base, exponent = as_power(f)
    if isinstance(f, Call) and f.function.lucas_pair is pair:
        x = moving_part(f.parts[0], variables)
        a, b = _split(pair, f.function, f.parts[0] - x)
        return _total(pair, [(pair.U, x, a), (pair.V, x, b)])
    if not isinstance(f, Ranged) and pair in pairs_in(f):
        if isinstance(f, Add):
            parts = (_combination(pair, part, variables) for part in f.parts)
            return _total(pair, ((*key, c) for part in parts for key, c in part.items()))
        if isinstance(f, Mul):
            return reduce(times, (_combination(pair, part, variables) for part in f.parts))
        if exponent > 1:
            _check_size(exponent**2, "the work to expand a power", cheap=True)
            return reduce(times, [_combination(pair, base, variables)] * exponent)
    return {(pair.V, ZERO): f / 2}


def linearized(f: Formula, variables: Collection[str]) -> Formula:
    """An equal formula for integer values of the variables, with no products of calls that move with them."""
    for pair in pairs_in(f):
        weights = _combination(pair, f, variables).items()
        f = add(*(term * function(x) for (function, x), c in weights for term in terms_of(c)))
    return f


def rejoined(pair: LucasPair, f: Formula, variables: Collection[str]) -> Formula:
    """In a linearized formula, the products of a call that moves and one that does not, as sums: U(y + x) again."""
    terms: list[Formula] = []
    for term in terms_of(f):
        c, factors = factors_of(term)
        calls = [x for x in factors if isinstance(x, Call) and x.function.lucas_pair is pair]
        calls.sort(key=lambda x: x.parts[0] == moving_part(x.parts[0], variables))
        if len(calls) != 2 or calls[1].parts[0] != moving_part(calls[1].parts[0], variables):
            terms.append(term)
            continue
        others = multiply(c, *(x for x in factors if x not in calls))
        left, right = ((x.function, x.parts[0], ONE) for x in calls)
        terms += [weight * others * function(x) for function, x, weight in _product(pair, left, right)]
    return add(*terms)


def with_fewest_calls(pair: LucasPair, f: Formula) -> Formula:
    """A collected formula that is linear in the pair, with each a U(x) + b V(x) in its plainest form."""
    weights: dict[tuple[Formula, Formula], list[Formula]] = defaultdict(lambda: [ZERO, ZERO])
    terms = []
    for term in terms_of(f):
        c, factors = factors_of(term)
        if (call := next((x for x in factors if lucas_pair_of(x) is pair), None)) is None:
            terms.append(term)
        else:
            weights[call.parts[0], multiply(*(x for x in factors if x is not call))][is_call(call, pair.V)] += c
    plainest = ((pair.plainest(a, b, x), others) for (x, others), (a, b) in weights.items())
    return add(*(term * others for way, others in plainest for term in terms_of(way)), *terms)
