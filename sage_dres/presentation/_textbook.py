"""
A regular formula as a textbook writes it: with factorials, binomials and rising factorials in place of gammas.

Each product is changed by gamma(x + 1) = x gamma(x) for as long as that makes it shorter and adds no pole.
So the result is the same meromorphic function. Whether it is regular in the scope is for the caller to check.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from math import log
from typing import NamedTuple

from sage.rings.integer import Integer

from ..arith import RationalNumber
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Leaf,
    Mul,
    Number,
    Point,
    Pow,
    Ranged,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    is_call,
    is_integral,
    multiply,
    qfactorial,
    qpochhammer,
    rebuilt,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import q_exponent
from ..regions import Cell, Run, Scope
from ._factorials import Factorials, Powers, updated, with_finite_symbols

_LARGEST_FACTORED = 60  # degree


def textbook(f: Formula, scope: Scope) -> Formula:
    """The same meromorphic function, with each product as short as its gammas allow."""
    return _joined([_Product(term, scope).formula() for term in terms_of(f)])


def in_products(f: Formula, scope: Scope) -> Formula:
    """With quotients of factorials as rising factorials, which have values where both are infinite."""
    return _joined([_Product(term, scope).paired() for term in terms_of(f)])


def factored(f: Formula, meanings: Point) -> Formula:
    """A fraction as a product, with formulas for some of its variables. A difference takes the minus sign."""
    number, powers = factorization(f)
    factors = []
    for p, e in sorted(powers, key=lambda pair: -pair[1]):
        sign = -1 if number < 0 and e % 2 and min(p.frac.num.coeffs()) < 0 else 1
        number *= sign
        factors.append(substitute(p * sign, meanings) ** e)
    return multiply(Number(number), *factors)


def with_joined_powers(f: Formula) -> Formula:
    """With one power in each product for -1, and one for the powers of each integer: 2^(2 n)/4^n is 1."""
    if not isinstance(f, (Add, Mul)):
        return f
    parts, alike = [with_joined_powers(x) for x in f.parts], defaultdict(list)
    for x in parts if isinstance(f, Mul) else ():
        if isinstance(x, Pow) and isinstance(x.base, Number) and (x.base.value > 0 or x.base == -1) and x.names:
            root, order = _as_perfect_power(x.base)
            alike[root].append((x, x.exponent * order))
    for root, pairs in alike.items():
        if len(pairs) > 1:
            parts = [root ** add(*(e for _, e in pairs)), *(x for x in parts if x not in dict(pairs))]
    return rebuilt(f, parts)


def _as_perfect_power(base: Number) -> tuple[Number, int]:
    """A root and its exponent. That of 4 and of 1/4 is 2."""
    p, q = int(base.value.p), int(base.value.q)
    root, order = Integer(p * q).perfect_power() if min(p, q) == 1 < p * q else (0, 1)
    return (Number(int(root)), int(order) * (1 if q == 1 else -1)) if root else (base, 1)


def _joined(terms: list[Formula]) -> Formula:
    """With a denominator and other factors that all terms share taken out."""
    if len(terms) < 2:
        return add(*terms)
    coefficients, factors = zip(*map(factors_of, terms), strict=True)
    below = set(map(denominator, coefficients))
    divisor = below.pop() if len(below) == 1 else ONE
    shared = Counter(x for x in factors[0] if x.names or as_power(x)[1] < 0)
    for others in factors[1:]:
        shared &= Counter(others)
    rests = (
        multiply(c * divisor, *(Counter(xs) - shared).elements()) for c, xs in zip(coefficients, factors, strict=True)
    )
    return multiply(divisor**-1, *shared.elements(), add(*rests))


class _State(NamedTuple):
    unit: Formula
    polynomials: Powers
    gammas: Powers

    def moved(self, x: Formula, exponent: int, step: int) -> "_State":
        """With some of the gammas at x replaced by those at x + step, which is 1 or -1."""
        form = x if step > 0 else x - 1
        assert isinstance(form, Leaf)
        unit, powers = factorization(form)
        change = -step * exponent
        polynomials = updated(self.polynomials, *((p, e * change) for p, e in powers))
        return _State(self.unit * unit**change, polynomials, updated(self.gammas, (x, -exponent), (x + step, exponent)))


class _Product:
    """One term: a coefficient, gammas for each base, powers with variable exponents, and other factors."""

    def __init__(self, term: Formula, scope: Scope) -> None:
        self._scope, self._rules = scope, Factorials(scope)
        self._back = scope.back if isinstance(scope, Cell) and scope.congruences() else {}  # 4^m is going to be 2^n
        self._coefficient, factors = factors_of(term)
        self._gammas: Powers = {}
        self._q_gammas: dict[Formula, Powers] = defaultdict(dict)
        self._exponents: dict[Formula, Formula] = defaultdict(lambda: ZERO)
        self._others: Counter[Formula] = Counter()
        powers = Counter[Formula]()
        for base, exponent in map(as_power, factors):
            powers[base] += exponent
        for base, exponent in with_finite_symbols(powers, scope).items():
            self._take(base, exponent)
        self._halve()

    def _take(self, base: Formula, exponent: int) -> None:
        if is_call(base, fn.gamma) and base.parts[0].linear:
            self._gammas = updated(self._gammas, (base.parts[0], exponent))
        elif is_call(base, qpochhammer) and (ends := self._ends(*base.parts)):
            p = base.parts[1]
            self._q_gammas[p] = updated(self._q_gammas[p], *zip(ends, (exponent, -exponent), strict=False))
        elif isinstance(base, Pow) and (base.base == fn.PI or (base.exponent.names and base.base)):
            self._exponents[base.base] += base.exponent * exponent
        elif base == fn.PI:
            self._exponents[base] += exponent
        elif isinstance(base, Add):
            self._others[textbook(base, self._scope)] += exponent
        elif isinstance(base, Ranged) and self._scope.is_form(base.low) and base.index not in self._scope.integers:
            run = Run(self._scope, base.index, base.low, base.high if self._scope.is_form(base.high) else None)
            self._others[type(base)(textbook(base.body, run), base.index, base.low, base.high)] += exponent
        else:
            self._others[base] += exponent

    def _ends(self, a: Formula, p: Formula, count: Formula) -> list[Formula]:
        """The arguments of the q-gammas whose quotient is (a; p)_count, if it may be part of a q-binomial."""
        if a == p:
            return [count + 1] if count.linear else []
        is_power = all(isinstance(x, Pow) and x.base == p for x in factors_of(a)[1])  # q^a is not (q^2)^(a/2)
        x = q_exponent(a, p) if is_power and count.names and is_integral(count) and self._scope.known(count) else None
        return [] if x is None or self._scope.is_form(x) else [x + count, x]

    def _halve(self) -> None:
        """The duplication formula, where it takes the root of pi away."""
        halves = {x: e for x, e in self._gammas.items() if is_integral(x - fn.HALF) and self._scope.known(x)}
        if halves and self._exponents[fn.PI] * 2 == -sum(halves.values()):
            self._exponents[fn.PI] = ZERO
            for x, e in halves.items():
                self._gammas = updated(self._gammas, (x, -e), (2 * x, e), (x + fn.HALF, -e))
                self._exponents[Number(4)] -= (x - fn.HALF) * e

    def _cost(self, state: _State) -> float:
        """About the printed length. A factorial below the line that may be (-1)! is ruled out."""
        (binomials, gammas), place = self._rules.triples(state.gammas), self._rules.place
        offsets = (abs(float(x.linear[1]) - bool(place(x))) for x in state.gammas if x.linear)
        polynomials = sum(0.7 + 0.3 * abs(e) for e in state.polynomials.values())
        poles = sum(e < 0 and bool(place(x)) and not self._scope.known(x - 1) for x, e in gammas.items())
        return polynomials + 2 * len(gammas) + 2.2 * len(binomials) + 0.02 * sum(offsets) + 100 * poles

    def _is_safe(self, state: _State, x: Formula, exponent: int, step: int) -> bool:
        """Whether moving a gamma makes no pole: its linear factor is positive, or 0 but not left below the line."""
        form = x + min(step, 0)
        if not self._rules.place(x) or self._scope.known(form - 1):
            return True
        cancels = step > 0 or all(state.polynomials.get(p, 0) >= -exponent for p, _ in factorization(form)[1])
        return exponent < 0 and cancels and self._scope.known(form)

    def _neighbours(self, state: _State) -> Iterator[_State]:
        """With one gamma moved by a step, or two that may belong together."""
        gammas = ((x, e) for x, e in state.gammas.items() if x.names)
        moves = [(x, part, step) for x, e in gammas for step in (1, -1) for part in {e, e // abs(e)}]
        results = {move: state.moved(*move) for move in moves if self._is_safe(state, *move)}
        yield from results.values()
        useful = {move for move, result in results.items() if _degree(result) < _degree(state)}
        for first, second in combinations(results, 2):
            if first[0] != second[0] and (first[0].names == second[0].names or useful.issuperset((first, second))):
                yield results[first].moved(*second)

    def _shortest(self) -> _State:
        c = self._coefficient
        if not _is_small(c):
            return _State(c, {}, self._gammas)
        unit, powers = factorization(c)
        state = _State(Number(unit), dict(powers), self._gammas)
        cost = self._cost(state)
        while True:
            best = min(((self._cost(x), x) for x in self._neighbours(state)), key=lambda pair: pair[0], default=None)
            if best is None or best[0] > cost - 0.001:
                return state
            cost, state = best

    def _q_symbols(self, p: Formula, gammas: Powers) -> list[Formula]:
        """The gammas of one base. They become q-factorials if that takes the power of 1 - p away."""
        rules, bases = Factorials(self._scope, p), [x for x in (1 - p, p - 1) if x in self._exponents]
        binomials, gammas = rules.binomials(gammas)
        risings, gammas = rules.risings(gammas)
        exponents = [self._exponents[x] for x in bases]
        total = add(*((x - 1) * e for x, e in gammas.items()), *exponents)
        if bases and not total.names and all(map(rules.place, exponents)):
            self._exponents[Number(-1)] += self._exponents.pop(p - 1, ZERO)
            self._exponents[1 - p] = total
            return [*binomials, *risings, *(qfactorial(x - 1, p) ** e for x, e in gammas.items())]
        runs, gammas = rules.risings(gammas, of_integers=True)
        return [*binomials, *risings, *runs, *rules.singly(gammas)]

    def _powers(self, coefficient: Formula) -> Iterator[Formula]:
        """The powers, with what they can take from the coefficient, and then what is left of that."""
        exponents, sign = self._exponents, self._exponents.pop(Number(-1), ZERO)
        if self._rules.place(sign):
            assert sign.linear
            coefficient *= (-1) ** Number(sign.linear[1])
            sign = add(*(symbol(x) for x, c in sign.linear[0].items() if c.p % 2))
            partner = next((b for b, x in exponents.items() if isinstance(b, Leaf) and sign and x == sign), None)
            if partner is not None and -partner not in exponents:
                exponents[-partner], sign = exponents.pop(partner), ZERO
        yield (-1) ** sign
        for base, exponent in exponents.items():
            if isinstance(base, Number) and base.value.p == 1 and self._rules.place(exponent):
                base, exponent = base**-1, -exponent
            if isinstance(base, Number) and base.value.q == 1 < base.value and self._back:
                base, order = _as_perfect_power(base)
                exponent *= order
            if isinstance(base, Leaf) and exponent.linear and exponent.names:
                shown = substitute(exponent, self._back)
                whole = int((shown if is_integral(shown) else exponent).linear[1].floor())  # type: ignore[index]
                coefficient, exponent = coefficient * base**whole, exponent - whole
            if isinstance(base, Leaf) and isinstance(coefficient, Leaf) and exponent.names:
                steps = _multiplicity(coefficient, base)
                coefficient, exponent = coefficient / base**steps, exponent + steps
            yield base**exponent
        yield coefficient

    def formula(self) -> Formula:
        state = self._shortest() if self._gammas else _State(self._coefficient, {}, {})
        binomials, gammas = self._rules.binomials(state.gammas)
        return self._written(state, *self._rules.risings(gammas), binomials)

    def paired(self) -> Formula:
        return self._written(_State(self._coefficient, {}, {}), *self._rules.risings(self._gammas, True), [])

    def _written(self, state: _State, risings: list[Formula], gammas: Powers, binomials: list[Formula]) -> Formula:
        symbols = [x for pair in self._q_gammas.items() for x in self._q_symbols(*pair)]
        factors = [
            *risings,
            *self._rules.singly(gammas),
            *binomials,
            *(x**e for x, e in self._others.items()),
            *symbols,
        ]
        for unit in [x for x in (*risings, *symbols) if isinstance(x, Pow) and x.exponent.names]:  # of a reflection
            factors.remove(unit)
            self._take(unit, 1)
        coefficient = multiply(state.unit, *(p**e for p, e in state.polynomials.items()))
        return with_joined_powers(multiply(*self._powers(coefficient), *factors))


def _is_small(c: Leaf) -> bool:
    return isinstance(c, Number) or max(c.frac.num.total_degree(), c.frac.den.total_degree()) <= _LARGEST_FACTORED


def _degree(state: _State) -> int:
    return sum(map(abs, state.polynomials.values()))


def _multiplicity(coefficient: Leaf, base: Leaf) -> int:
    """The power of a base that is worth taking out of a coefficient."""
    scale, parts = factorization(base)
    if not _is_small(coefficient):
        return 0
    unit, powers = factorization(coefficient)
    if parts:
        counts = [dict(powers).get(p, 0) / e for p, e in parts]
        return int(min(counts, key=abs)) if min(counts) * max(counts) > 0 else 0
    if abs(scale) == 1:
        return 0
    steps = round(_height(unit) / _height(scale))
    return next((s for s in (steps, -steps) if abs(unit) == abs(scale) ** s), 0)


def _height(x: RationalNumber) -> float:
    return log(abs(int(x.p * x.q)))
