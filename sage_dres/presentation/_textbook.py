"""
A regular formula as a textbook writes it: with factorials, binomials and rising factorials in place of gammas.

Each product is changed by gamma(x + 1) = x gamma(x) for as long as that makes it shorter. So the result is the same
meromorphic function. Whether it is regular in the scope is for the caller to check.
"""

import operator
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import combinations, combinations_with_replacement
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
    Sum,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    is_call,
    is_integral,
    multiply,
    rebuilt,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..regions import Cell, Run, Scope
from ._q_textbook import with_q_binomials

Powers = dict[Formula, int]
_LARGEST_FACTORED = 60  # degree


def textbook(f: Formula, scope: Scope, margin: int = 0) -> Formula:
    """No factorial below the line is moved to an argument less than ``margin`` - 1."""
    return _joined([_Product(term, scope, margin).formula() for term in terms_of(f)])


def in_products(f: Formula, scope: Scope) -> Formula:
    """With quotients of factorials as rising factorials, which have values where both are infinite."""
    return _joined([_Product(term, scope, 1).paired() for term in terms_of(f)])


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


def _updated(powers: Powers, *changes: tuple[Formula, int]) -> Powers:
    result = dict(powers)
    for key, change in changes:
        if total := result.pop(key, 0) + change:
            result[key] = total
    return result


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
        polynomials = _updated(self.polynomials, *((p, e * change) for p, e in powers))
        return _State(
            self.unit * unit**change, polynomials, _updated(self.gammas, (x, -exponent), (x + step, exponent))
        )


class _Product:
    def __init__(self, term: Formula, scope: Scope, margin: int) -> None:
        self._scope, self._margin, self._place = scope, margin, cache(self._coordinates)
        self._has_strides = isinstance(scope, Cell) and bool(scope.congruences())  # 4^m is going to be 2^n
        self._coefficient, factors = factors_of(with_q_binomials(term, scope))
        self._gammas: Powers = {}
        self._exponents: dict[Formula, Formula] = defaultdict(lambda: ZERO)
        self._others: Counter[Formula] = Counter()
        for factor in factors:
            self._take(factor)
        self._halve()

    def _take(self, factor: Formula) -> None:
        base, exponent = as_power(factor)
        if is_call(base, fn.gamma) and base.parts[0].linear:
            self._gammas = _updated(self._gammas, (base.parts[0], exponent))
        elif isinstance(base, Pow) and (base.base == fn.PI or (base.exponent.names and base.base)):
            self._exponents[base.base] += base.exponent * exponent
        elif base == fn.PI:
            self._exponents[base] += exponent
        elif isinstance(base, Add):
            self._others[textbook(base, self._scope, self._margin)] += exponent
        elif isinstance(base, Sum) and self._scope.is_form(base.low) and base.index not in self._scope.integers:
            run = Run(self._scope, base.index, base.low, base.high if self._scope.is_form(base.high) else None)
            self._others[Sum(textbook(base.body, run, 1), base.index, base.low, base.high)] += exponent
        else:
            self._others[base] += exponent

    def _halve(self) -> None:
        """The duplication formula, where it takes the root of pi away."""
        halves = {x: e for x, e in self._gammas.items() if is_integral(x - fn.HALF) and self._scope.known(x)}
        if halves and self._exponents[fn.PI] * 2 == -sum(halves.values()):
            self._exponents[fn.PI] = ZERO
            for x, e in halves.items():
                self._gammas = _updated(self._gammas, (x, -e), (2 * x, e), (x + fn.HALF, -e))
                self._exponents[Number(4)] -= (x - fn.HALF) * e

    def _is_factorial(self, x: Formula) -> bool:
        return self._scope.is_form(x) and is_integral(x)

    def _coordinates(self, x: Formula) -> tuple[int, ...] | None:
        """The slopes of the argument of a factorial, and its constant less 1: these add up in a binomial."""
        if not x.linear or not self._is_factorial(x):
            return None
        return *(int(x.linear[0].get(name, 0)) for name in sorted(self._scope.integers)), int(x.linear[1]) - 1

    def _binomials(self, gammas: Powers) -> tuple[list[tuple[Formula, Formula, Formula, int]], Powers]:
        """The gammas above and below the line of each binomial, with its exponent; and the other gammas."""
        found, places = [], {place: x for x in gammas if (place := self._place(x)) is not None}
        for sign in (1, -1):
            below = [pair for pair in places.items() if gammas.get(pair[1], 0) * sign < 0]
            for (first, a), (second, b) in combinations_with_replacement(below, 2):
                if (top := places.get(tuple(map(operator.add, first, second)))) is None:
                    continue
                times = min(gammas.get(top, 0) * sign, *(-gammas.get(x, 0) * sign // (1 + (a is b)) for x in (a, b)))
                if times > 0:
                    gammas = _updated(gammas, (top, -times * sign), (a, times * sign), (b, times * sign))
                    found.append((top, a, b, times * sign))
        return found, gammas

    def _cost(self, state: _State) -> float:
        binomials, gammas = self._binomials(state.gammas)
        offsets = (abs(float(x.linear[1]) - (self._place(x) is not None)) for x in state.gammas if x.linear)
        polynomials = sum(0.7 + 0.3 * abs(e) for e in state.polynomials.values())
        return polynomials + 2 * len(gammas) + 2.2 * len(binomials) + 0.02 * sum(offsets)

    def _neighbours(self, state: _State) -> Iterator[_State]:
        scope, moves = self._scope, []
        for x, e in state.gammas.items():
            for step in (1, -1) if x.names else ():
                if not self._is_factorial(x) or scope.known(x + min(step, 0) - (1 if e > 0 else self._margin)):
                    moves += [(x, part, step) for part in {e, e // abs(e)}]
        results = {move: state.moved(*move) for move in moves}
        yield from results.values()
        useful = {move for move, result in results.items() if _degree(result) < _degree(state)}
        for first, second in combinations(moves, 2):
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

    def _risings(self, gammas: Powers, factorials: bool = False) -> tuple[list[Formula], Powers]:
        """Pair the gammas that are no factorials and differ by a natural number."""
        scope, pairs = self._scope, []
        others = [x for x in gammas if factorials or not self._is_factorial(x)]
        for top, bottom in sorted(((a, b) for a in others for b in others), key=lambda pair: _size(pair[0] - pair[1])):
            count, (above, below) = top - bottom, (gammas.get(x, 0) for x in (top, bottom))
            if above * below < 0 and count.names and self._is_factorial(count) and scope.known(count):
                times = min(abs(above), abs(below)) * above // abs(above)
                gammas = _updated(gammas, (top, -times), (bottom, times))
                pairs.append((bottom, count, times))
        found = []
        for x, count, times in pairs:
            last = x + count - 1
            is_reversed = (
                len(pairs) == 1 and bool(x.names) and _is_negative(x if len(x.names) <= len(last.names) else last)
            )
            if is_reversed:
                self._exponents[Number(-1)] += count * times
                x, last = -last, -x
            if len(pairs) == 1 and x.names and gammas.get(count + 1, 0) * times <= -times * times:
                gammas = _updated(gammas, (count + 1, times))
                found.append(fn.binomial(last, count) ** times)
            else:
                found.append(
                    (fn.falling(last, count) if len(last.names) < len(x.names) else fn.rising(x, count)) ** times
                )
        return found, gammas

    def _powers(self, coefficient: Formula) -> Iterator[Formula]:
        """The powers, with what they can take from the coefficient, and then what is left of that."""
        exponents, sign = self._exponents, self._exponents.pop(Number(-1), ZERO)
        if self._is_factorial(sign):
            assert sign.linear
            coefficient *= (-1) ** Number(sign.linear[1])
            sign = add(*(symbol(x) for x, c in sign.linear[0].items() if c.p % 2))
            partner = next((b for b, x in exponents.items() if isinstance(b, Leaf) and sign and x == sign), None)
            if partner is not None and -partner not in exponents:
                exponents[-partner], sign = exponents.pop(partner), ZERO
        yield (-1) ** sign
        for base, exponent in exponents.items():
            if isinstance(base, Number) and base.value.p == 1 and self._is_factorial(exponent):
                base, exponent = base**-1, -exponent
            if isinstance(base, Number) and base.value.q == 1 < base.value and self._has_strides:
                base, order = _as_perfect_power(base)
                exponent *= order
            if isinstance(base, Leaf) and exponent.linear and exponent.names:
                whole = int(exponent.linear[1].floor())
                coefficient, exponent = coefficient * base**whole, exponent - whole
            if isinstance(base, Leaf) and isinstance(coefficient, Leaf) and exponent.names:
                steps = _multiplicity(coefficient, base)
                coefficient, exponent = coefficient / base**steps, exponent + steps
            yield base**exponent
        yield coefficient

    def formula(self) -> Formula:
        if not self._gammas:
            return multiply(*self._powers(self._coefficient), *(x**e for x, e in self._others.items()))
        state = self._shortest()
        found, gammas = self._binomials(state.gammas)
        binomials = {fn.binomial(top - 1, min(a, b, key=_size) - 1): e for top, a, b, e in found}
        return self._written(state, binomials, gammas)

    def paired(self) -> Formula:
        return self._written(_State(self._coefficient, {}, self._gammas), {}, self._gammas, factorials=True)

    def _written(self, state: _State, binomials: Powers, gammas: Powers, factorials: bool = False) -> Formula:
        risings, gammas = self._risings(gammas, factorials)
        rest = ((fn.factorial(x - 1) if self._is_factorial(x) else fn.gamma(x)) ** e for x, e in gammas.items())
        coefficient = multiply(state.unit, *(p**e for p, e in state.polynomials.items()))
        powers = (x**e for x, e in (*binomials.items(), *self._others.items()))
        return multiply(*self._powers(coefficient), *risings, *rest, *powers)


def _is_small(c: Leaf) -> bool:
    return isinstance(c, Number) or max(c.frac.num.total_degree(), c.frac.den.total_degree()) <= _LARGEST_FACTORED


def _degree(state: _State) -> int:
    return sum(map(abs, state.polynomials.values()))


def _size(form: Formula) -> tuple:
    return len(form.names), len(str(form)), str(form)


def _is_negative(form: Formula) -> bool:
    return form.linear is not None and all(c < 0 for c in form.linear[0].values())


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
