"""
Hurwitz's Z_s(a), the sum of (a + j)^-s over j >= 0, at rational points, in a basis over Q. For s = 1 it stands for
-psi(a), and for s = 0 for log(gamma(a)).

The multiplication formula, the reflection formula and Gauss's digamma theorem are linear relations. Reducing by their
echelon form is canonical, so a combination that these relations make zero comes out as zero.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import factorial, lcm
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ..arith import RationalNumber, rational, to_flint, to_sage
from ..formulas import ONE, ZERO, Add, Formula, Number, add, multiply, prime_exponents
from ..formulas import functions as fn
from ._normal_form import expanded, tidy

_LARGEST_DENOMINATOR = 120

# Z(a), the sum C(a) over all integers, Z(a) + Z(1 - a) in order 1, log(sin(pi a)), and constants.
# The earlier are eliminated first.
_KINDS = ("tail", "gauss", "cot", "sine", "log", "pi", "catalan")
_Symbol = tuple[str, Any]

# cot(pi a) = u + v sqrt(w), where the echelon form leaves such an a.
_COTANGENTS = {
    (1, 2): (0, 0, 1),
    (1, 3): (0, rational(1, 3), 3),
    (1, 4): (1, 0, 1),
    (1, 8): (1, 1, 2),
    (1, 12): (2, 1, 3),
}


def full_line(order: int, cotangent: Formula) -> Formula:
    """The sum of 1/(z + j)^order over all integers j, given cot(pi z)."""
    p = y = QQ["y"].gen()
    for k in range(1, order):
        p = (1 + y**2) * p.derivative() / k
    powers = (
        expanded(multiply(*[cotangent] * e)) if isinstance(cotangent, Add) else cotangent**e for e in range(order + 1)
    )
    return expanded(fn.PI**order * add(*(power * to_flint(c) for power, c in zip(powers, p.list(), strict=True))))


def polygamma(order: int, argument: Formula) -> Formula:
    """Z_order(argument)."""
    return fn.psi(order - 1, argument) * rational((-1) ** order, factorial(order - 1))


def logarithm(number: int) -> Formula:
    return add(*(fn.log(p) * e for p, e in prime_exponents(rational(number)).items()))


def _gamma_relations(points: set[Any], primes: list[int]) -> Iterator[list[tuple[_Symbol, Any]]]:
    pi, half = ("pi", QQ(0)), QQ((1, 2))
    yield [(("tail", QQ(1)), 1)]
    for a in points:
        for p in primes:
            if points.issuperset(parts := [(a + j) / p for j in range(p)]):
                logs = [(("log", QQ(2)), half * (p - 1)), (pi, half * (p - 1)), (("log", QQ(p)), half - a)]
                yield [(("tail", a), 1), *logs, *((("tail", part), -1) for part in parts)]
        if 2 * a <= 1:
            yield [(("tail", a), 1), (("tail", 1 - a), 1), (("sine", a), 1), (pi, -1)]


def _relations(order: int, points: set[Any], primes: list[int]) -> Iterator[list[tuple[_Symbol, Any]]]:
    for a in points:
        for p in primes:
            if points.issuperset(parts := [(a + j) / p for j in range(p)]):
                logs = [(("log", QQ(p)), p)] * (order == 1)
                yield [(("tail", a), p**order), *logs, *((("tail", part), -1) for part in parts)]
        if 2 * a <= 1:
            yield [(("tail", a), 1), (("tail", 1 - a), (-1) ** order), (("cot", a), -1)]
        if 2 * a < 1 and order == 1:
            yield [(("tail", a), 1), (("tail", 1 - a), 1), (("gauss", a), -1)]
        if 4 * a == 1 and order == 2:
            yield [(("tail", a), 1), (("tail", 1 - a), -1), (("catalan", a), -16)]


@lru_cache(maxsize=256)
def _rewritings(order: int, denominators: frozenset[int]) -> dict[_Symbol, dict[_Symbol, Any]]:
    points = {QQ((a, q)) for q in denominators | {2} for a in range(1, q + 1)}
    primes = [int(p) for p in Integer(lcm(2, *denominators)).prime_divisors()]
    rows = list(_relations(order, points, primes) if order else _gamma_relations(points, primes))

    def rank(symbol: _Symbol) -> tuple:
        kind, a = symbol
        # In order 1 the tail at 1 is Euler's constant, which is kept.
        return len(_KINDS) if order == 1 and a == 1 else _KINDS.index(kind), -a.denominator(), -a

    symbols = sorted({symbol for row in rows for symbol, _ in row}, key=rank)
    columns, relations = {symbol: j for j, symbol in enumerate(symbols)}, matrix(QQ, len(rows), len(symbols))
    for i, row in enumerate(rows):
        for symbol, c in row:
            relations[i, columns[symbol]] += c
    echelon = relations.echelon_form()
    return {
        symbols[pivot]: {symbols[j]: -c for j, c in row.dict().items() if j != pivot}
        for pivot, row in zip(echelon.pivots(), echelon.rows(), strict=False)
    }


def _value(order: int, symbol: _Symbol) -> Formula:
    kind, a = symbol
    p, q = int(a.numerator()), int(a.denominator())
    if not order and kind != "log":
        x = Number(rational(p, q))
        return fn.log(fn.gamma(x) if kind == "tail" else fn.sin(fn.PI * x) if kind == "sine" else fn.PI)
    if kind == "tail":
        return polygamma(order, Number(rational(p, q))) if a != 1 else fn.zeta(order) if order > 1 else fn.EULER_GAMMA
    if kind == "cot":
        if (p, q) not in _COTANGENTS:
            return full_line(order, fn.cot(fn.PI * rational(p, q)))
        u, v, w = _COTANGENTS[p, q]
        return full_line(order, fn.sqrt(w) * v + u)
    if kind == "gauss":
        angles = (fn.PI * rational(j, q) for j in range(1, (q + 1) // 2))
        sines = (tidy(fn.cos(2 * p * x)) * fn.log(2 * fn.sin(x)) * -4 for x in angles)
        return add(2 * fn.EULER_GAMMA, logarithm(q * q), *sines, fn.log(2) * (2 * (-1) ** (p + 1) * (q % 2 == 0)))
    return fn.log(p) if kind == "log" else fn.CATALAN


def at_rational_point(order: int, a: RationalNumber, denominators: frozenset[int]) -> Formula | None:
    """Z_order(a) for a in (0, 1], in the basis for the points with these denominators; ``None`` if its own is large."""
    if a.q > _LARGEST_DENOMINATOR:
        return None
    small = frozenset(q for q in denominators if q <= _LARGEST_DENOMINATOR)
    common = frozenset([lcm(*small)]) if lcm(*small) <= _LARGEST_DENOMINATOR else small
    return classical_values(order, {to_sage(a): ONE}, common)


def classical_values(order: int, weights: dict[Any, Formula], denominators: frozenset[int] = frozenset()) -> Formula:
    """The sum of weights[a] Z_order(a), for Sage rationals a in (0, 1]."""
    denominators = denominators or frozenset(int(a.denominator()) for a in weights)
    rewritings = {} if list(weights) == [1] else _rewritings(order, denominators)
    totals: dict[_Symbol, Formula] = {}
    for a, weight in weights.items():
        for symbol, c in rewritings.get(("tail", a), {("tail", a): QQ(1)}).items():
            totals[symbol] = weight * to_flint(c) + totals.get(symbol, ZERO)
    return add(*(expanded(_value(order, symbol) * totals[symbol]) for symbol in sorted(totals) if totals[symbol]))
