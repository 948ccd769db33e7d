"""
Quotients of gammas as binomials, rising factorials and factorials.

The base p of q-symbols is a parameter: with one, gamma(x) stands for (p; p)_(x - 1). The same quotients then give
q-binomials and q-Pochhammer symbols.
"""

import operator
from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, permutations

from ..formulas import Formula, is_call, is_integral, qbinomial, qpochhammer
from ..formulas import functions as fn
from ..models import q_exponent
from ..regions import Scope

Powers = dict[Formula, int]  # the exponent of each factor, or of the gamma at each argument


def updated(powers: Powers, *changes: tuple[Formula, int]) -> Powers:
    result = dict(powers)
    for key, change in changes:
        if total := result.pop(key, 0) + change:
            result[key] = total
    return result


def _times(above: int, *below: int) -> int:
    """The power of a quotient that is in a product, from the exponents of its parts there."""
    return max(min(above, *(-e for e in below)), 0) - max(min(-above, *below), 0)


class Factorials:
    """The rules for the base ``p``, or without one for ordinary gammas."""

    def __init__(self, scope: Scope, p: Formula | None = None) -> None:
        self._scope, self._p, self.place = scope, p, cache(self._coordinates)

    def _coordinates(self, x: Formula) -> tuple[int, ...] | None:
        """The slopes and the constant of x - 1, which add up in a binomial; ``None`` if x is no integer."""
        if not x.linear or not self._scope.is_form(x) or not is_integral(x):
            return None
        return *(int(x.linear[0].get(name, 0)) for name in sorted(self._scope.integers)), int(x.linear[1]) - 1

    def _binomial(self, top: Formula, count: Formula) -> Formula:
        return fn.binomial(top, count) if self._p is None else qbinomial(top, count, self._p)

    def _rising(self, x: Formula, count: Formula) -> Formula:
        if self._p is not None:
            return qpochhammer(self._p**x, self._p, count)
        return fn.falling(last, count) if len((last := x + count - 1).names) < len(x.names) else fn.rising(x, count)

    def _reflection(self, x: Formula, count: Formula) -> list[Formula]:
        """The factors by which a rising factorial differs from that of the negatives of its terms."""
        return [(-1) ** count] + ([] if self._p is None else [self._p ** (count * (x + (count - 1) / 2))])

    def singly(self, gammas: Powers) -> Iterator[Formula]:
        for x, e in gammas.items():
            if self._p is not None:
                yield qpochhammer(self._p, self._p, x - 1) ** e
            else:
                yield (fn.factorial(x - 1) if self.place(x) else fn.gamma(x)) ** e

    def triples(self, gammas: Powers) -> tuple[list[tuple[Formula, Formula, Formula, int]], Powers]:
        """The gammas above and below the line of each binomial of integers, with its exponent; and the other gammas."""
        found, places = [], {place: x for x in gammas if (place := self.place(x))}
        for sign in (1, -1):
            below = [pair for pair in places.items() if gammas.get(pair[1], 0) * sign < 0]
            for (first, a), (second, b) in combinations_with_replacement(below, 2):
                if (top := places.get(tuple(map(operator.add, first, second)))) is None:
                    continue
                times = min(gammas.get(top, 0) * sign, *(-gammas.get(x, 0) * sign // (1 + (a is b)) for x in (a, b)))
                if times > 0:
                    gammas = updated(gammas, (top, -times * sign), (a, times * sign), (b, times * sign))
                    found.append((top, a, b, times * sign))
        return found, gammas

    def binomials(self, gammas: Powers) -> tuple[list[Formula], Powers]:
        found, gammas = self.triples(gammas)
        return [self._binomial(top - 1, min(a, b, key=_size) - 1) ** e for top, a, b, e in found], gammas

    def risings(self, gammas: Powers, of_integers: bool = False) -> tuple[list[Formula], Powers]:
        """
        The quotients of gammas whose arguments differ by a natural number, and the other gammas.

        A single such quotient is read backwards if it looks negative, and is a binomial if it can be.
        """
        pairs, found = [], []
        others = [x for x in gammas if of_integers or not self.place(x)]
        for top, bottom in sorted(permutations(others, 2), key=lambda pair: _size(pair[0] - pair[1])):
            count, times = top - bottom, _times(gammas.get(top, 0), gammas.get(bottom, 0))
            if times and count.names and self.place(count) and self._scope.known(count):
                gammas = updated(gammas, (top, -times), (bottom, times))
                pairs.append((bottom, count, times))
        for x, count, times in pairs:
            is_single, last = bool(x.names) and (len(pairs) == 1 or self._p is not None), x + count - 1
            is_binomial = is_single and _times(times, gammas.get(count + 1, 0)) == times
            if (is_binomial or (is_single and self._p is None)) and _is_negative(
                min(x, last, key=lambda y: len(y.names))
            ):
                found += [unit**times for unit in self._reflection(x, count)]
                x, last = -last, -x
            gammas = updated(gammas, (count + 1, times * is_binomial))
            found.append((self._binomial(last, count) if is_binomial else self._rising(x, count)) ** times)
        return found, gammas


def with_finite_symbols(powers: Powers, scope: Scope) -> Powers:
    """A product with fewer q-Pochhammer symbols, by (a; p)_m (a p^m; p)_oo = (a; p)_oo."""
    for f, tail in permutations([f for f in powers if is_call(f, qpochhammer)], 2):
        (a, p, m), (b, other, length) = f.parts, tail.parts
        if p == other and length == fn.INFINITY and (steps := q_exponent(b / a, p)) is not None:
            if m == length and is_integral(steps) and scope.known(steps):
                times = _times(powers.get(f, 0), powers.get(tail, 0))
                powers = updated(powers, (qpochhammer(a, p, steps), times), (f, -times), (tail, times))
            elif m == steps:
                times = _times(powers.get(f, 0), -powers.get(tail, 0))
                powers = updated(powers, (qpochhammer(a, p), times), (f, -times), (tail, -times))
    return powers


def _size(form: Formula) -> tuple:
    return len(form.names), len(text := str(form)), text


def _is_negative(form: Formula) -> bool:
    return form.linear is not None and all(c < 0 for c in form.linear[0].values())
