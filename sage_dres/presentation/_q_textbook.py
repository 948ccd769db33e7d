"""Products of q-Pochhammer symbols as q-binomials, q-factorials and single symbols."""

from collections import Counter
from itertools import combinations_with_replacement, permutations

from ..formulas import (
    Formula,
    Pow,
    add,
    as_power,
    factors_of,
    is_call,
    is_integral,
    multiply,
    qbinomial,
    qfactorial,
    qpochhammer,
)
from ..formulas import functions as fn
from ..models import q_exponent
from ..regions import Scope
from ..regular import q_gamma_argument


def with_q_binomials(term: Formula, scope: Scope) -> Formula:
    """The same meromorphic function."""
    coefficient, factors = factors_of(term)
    if not any(is_call(as_power(x)[0], qpochhammer) for x in factors):
        return term
    product = _Product(factors, scope)
    product.join_infinite()
    product.join_binomials()
    product.join_generic_binomials()
    product.join_factorials()
    product.join_runs()
    return multiply(coefficient, *(x**e for x, e in product.powers.items()))


class _Product:
    def __init__(self, factors: tuple[Formula, ...], scope: Scope) -> None:
        self._scope, self.powers = scope, Counter[Formula]()
        for base, exponent in map(as_power, factors):
            self.powers[base] += exponent
        found = (f for f in self.powers if q_gamma_argument(f) is not None and f.parts[2].linear)
        self._factorials = sorted(
            found, key=lambda f: (not self._is_count(f.parts[2]), len(f.names), len(str(f)), str(f))
        )

    def _is_count(self, x: Formula) -> bool:
        return self._scope.is_form(x) and is_integral(x)

    def _join(self, joined: Formula, top: Formula, *bottoms: Formula) -> None:
        powers = self.powers
        for sign in (1, -1):
            times = min(powers[top] * sign, *(-powers[f] * sign // bottoms.count(f) for f in bottoms))
            for f, change in ((joined, 1), (top, -1), *((f, 1) for f in bottoms)) if times > 0 else ():
                powers[f] += times * sign * change

    def join_infinite(self) -> None:
        """By (a; p)_m (a p^m; p)_oo = (a; p)_oo."""
        powers = self.powers
        for f, tail in permutations([f for f in powers if is_call(f, qpochhammer)], 2):
            (a, p, m), (b, other, length) = f.parts, tail.parts
            if p != other or length != fn.INFINITY or (steps := q_exponent(b / a, p)) is None:
                continue
            if m == fn.INFINITY and self._is_count(steps) and self._scope.known(steps):
                self._join(qpochhammer(a, p, steps), f, tail)
            elif m == steps and powers[f] * powers[tail] > 0:
                times = min(powers[f], powers[tail], key=abs)
                powers.update({f: -times, tail: -times, qpochhammer(a, p): times})

    def join_binomials(self) -> None:
        for a, b in combinations_with_replacement(self._factorials, 2):
            (p, _, x), (other, _, y) = a.parts, b.parts
            if p == other and self._is_count(x) and (top := qpochhammer(p, p, x + y)) in self._factorials:
                self._join(qbinomial(x + y, x, p), top, a, b)

    def join_generic_binomials(self) -> None:
        """(p^s; p)_m/(p; p)_m, read backwards if s looks negative."""
        for f in [f for f in self.powers if is_call(f, qpochhammer) and f not in self._factorials]:
            _, p, m = f.parts
            s = q_exponent(f.parts[0], p)
            if s is not None and s.linear and not self._scope.is_form(s) and self._is_count(m):
                joined = qbinomial(s + m - 1, m, p)
                if all(c < 0 for name, c in s.linear[0].items() if name not in self._scope.integers):
                    joined = (-1) ** m * p ** (s * m + m * (m - 1) / 2) * qbinomial(-s, m, p)
                self._join(joined, f, qpochhammer(p, p, m))

    def join_factorials(self) -> None:
        """If that takes the power of 1 - p away."""
        for p in dict.fromkeys(f.parts[0] for f in self._factorials):
            left = [(f, e) for f in self._factorials if f.parts[0] == p and (e := self.powers[f])]
            found = [(f, e) for f, e in self.powers.items() if isinstance(f, Pow) and f.base in (1 - p, p - 1)]
            total = add(*(f.parts[2] * e for f, e in left), *(f.exponent * e for f, e in found))
            if found and not total.names and all(self._is_count(f.exponent) for f, _ in found):
                for f, _ in (*left, *found):
                    self.powers[f] = 0
                signs = ((-1) ** (f.exponent * e) for f, e in found if f.base != 1 - p)
                self.powers[multiply((1 - p) ** total, *signs, *(qfactorial(f.parts[2], p) ** e for f, e in left))] += 1

    def join_runs(self) -> None:
        pairs = [(a, b) for a, b in permutations(self._factorials, 2) if a.parts[0] == b.parts[0]]
        for a, b in sorted(pairs, key=lambda pair: len((pair[0].parts[2] - pair[1].parts[2]).names)):
            (p, _, x), y = a.parts, b.parts[2]
            if (x - y).names and self._scope.known(x - y) and is_integral(x - y):
                self._join(qpochhammer(p ** (y + 1), p, x - y), a, b)
