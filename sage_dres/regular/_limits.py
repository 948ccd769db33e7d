"""
The limit of a formula in gammas, where a zero meets a pole.

Each variable moves by a small step. A gamma at a pole is a unit divided by the step of its argument, so each term is a
rational function of the steps times something regular. The limit exists if that function is regular at 0.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import cast

from ..constants import expanded
from ..formulas import (
    ONE,
    ZERO,
    At,
    Call,
    Formula,
    Leaf,
    Point,
    Pow,
    Ranged,
    RootSum,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    is_call,
    multiply,
    numerator,
    replaced,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import collected
from ..regions import Singular, slope
from ._derivation import Evaluator
from ._q_factors import critical_factor

_PRIMES = (1009, 10007, 100003, 1000003, 10000019, 100000007)


def in_gammas(f: Formula, is_reflected: Callable[[Call, Formula, Formula], bool] = lambda *_: False) -> Formula:
    """With gammas for factorials, binomials and their like. A quotient may be read backwards."""

    def image(node: Formula) -> Formula | None:
        if not isinstance(node, Call):
            return node if isinstance(node, (Ranged, RootSum, At)) else None
        function = node.function
        if function.definition and node.parts:
            return replaced(function.definition(*node.parts), image)
        if not function.ends:
            return node
        top, bottom = function.ends(*node.parts)
        if is_reflected(node, top, bottom):
            return (-1) ** (top - bottom) * fn.gamma(1 - bottom) / fn.gamma(1 - top) * function.cofactor(*node.parts)
        return fn.gamma(top) / fn.gamma(bottom) * function.cofactor(*node.parts)

    return replaced(f, image)


def limit(f: Formula, point: Point, regular: Evaluator) -> Formula:
    """The limit in all variables of the point at once, or ``Singular``."""
    scope = regular.scope

    def is_reflected(call: Call, top: Formula, bottom: Formula) -> bool:
        if fn.is_nonpositive_integer(top):
            return True
        poles = all(scope.is_pole(regular.written(x, point)) for x in (top, bottom))
        return poles and not (call.function is fn.binomial and scope.is_pole(regular.written(call.parts[1] + 1, point)))

    form = in_gammas(f, is_reflected)
    for x in (x for term in terms_of(form) for x in factors_of(term)[1] if isinstance(x, Pow)):
        regular.written(x.exponent, point)  # a pole there is not cancelled, even by a base that is 1 in disguise
    if any(len(terms_of(x)) > 1 for x in form.walk()):
        try:
            form = collected(form)
        except ZeroDivisionError:
            raise Singular from None
    steps: Point = {name: symbol(f"_step_{name}") for name in form.names.intersection(point)}
    return add(*(_Term(term, point, steps, regular).limit() for term in terms_of(form)))


def continued(f: Formula, fixed: Formula, regular: Evaluator) -> Formula:
    """
    The values of a function that is known to be continuous in the integers of a scope while a form stays ``fixed``.

    Any direction will do, so we take one in which nothing else stands still. ``Singular`` if poles must cancel.
    """
    try:
        return regular.written(f, {})
    except Singular:
        names = sorted(f.names & regular.scope.integers | fixed.names)
        steps: Point = {
            x: symbol("_step") * _PRIMES[i % len(_PRIMES)] ** (1 + i // len(_PRIMES)) for i, x in enumerate(names)
        }
        if fixed.names:
            x = min(fixed.names)
            steps[x] -= (substitute(fixed, steps) - substitute(fixed, dict.fromkeys(steps, ZERO))) / slope(fixed, x)
    return add(*(_Term(term, {}, steps, regular).limit() for term in terms_of(expanded(f))))


class _Term:
    def __init__(self, term: Formula, point: Point, steps: Point, regular: Evaluator) -> None:
        self._point, self._regular = point, regular
        self._moved = point | {name: point.get(name, symbol(name)) + step for name, step in steps.items()}
        self._still: Point = dict.fromkeys(frozenset().union(*(step.names for step in steps.values())), ZERO)
        self._coefficient, self._factors = factors_of(term)
        self._logarithms: Counter[Formula] = Counter()

    def _step(self, x: Formula) -> Formula:
        if not isinstance(x, Leaf):
            raise Singular
        return substitute(x, self._moved) - substitute(x, self._point)

    def _at_pole(self, factor: Formula) -> tuple[Formula, Formula] | None:
        """The rational function of the steps, and the unit."""
        base, exponent = as_power(factor)
        if not is_call(base, fn.gamma):
            return self._at_q_zero(base, exponent)
        x = self._regular.written(base.parts[0], self._point)
        if not self._regular.scope.is_pole(x):
            return None
        return self._step(base.parts[0]) ** -exponent, ((-1) ** x / fn.gamma(1 - x)) ** exponent

    def _at_q_zero(self, base: Formula, exponent: int) -> tuple[Formula, Formula] | None:
        """Near x = 0, the factor 1 - q^x is -x log(q)."""
        found = critical_factor(
            base, lambda x: self._regular.written(x, self._point), self._regular.scope, frozenset(self._moved)
        )
        if found is None:
            return None
        self._logarithms[found.base] += found.order * exponent
        return (-self._step(found.form)) ** (found.order * exponent), self._regular.written(found.rest**exponent, {})

    def limit(self) -> Formula:
        try:
            return multiply(self._limit(), *(fn.log(q) ** e for q, e in self._logarithms.items() if e))
        except ZeroDivisionError:
            raise Singular from None

    def _limit(self) -> Formula:
        regular, rational = self._regular, substitute(self._coefficient, self._moved)
        units, below = [], []
        for factor in self._factors:
            base, exponent = as_power(factor)
            if exponent < 0 and is_call(base, fn.gamma):
                below.append(factor)
            elif parts := self._at_pole(factor):
                rational *= parts[0]
                units.append(parts[1])
            else:
                units.append(regular.written(factor, self._point))
        while True:
            try:
                return multiply(
                    regular.written(rational, self._still), *units, *(regular.written(x, self._point) for x in below)
                )
            except Singular:
                helpful = next(self._helpful(below, rational), None)
                if helpful is None:
                    self._cut_at_zeros(rational)
                    raise
            below.remove(helpful)
            step, unit = self._at_pole(helpful) or (ONE, regular.written(helpful, self._point))
            rational *= step
            units.append(unit)

    def _helpful(self, below: list[Formula], rational: Formula) -> Iterator[Formula]:
        """The gammas below whose zeros would cancel a pole."""
        for factor in below:
            if isinstance(x := as_power(factor)[0].parts[0], Leaf):
                product = rational * self._step(x)
                if not isinstance(rational, Leaf) or denominator(cast(Leaf, product)) != denominator(rational):
                    yield factor

    def _cut_at_zeros(self, rational: Formula) -> None:
        """A pole may be cancelled on a part of the scope."""
        if isinstance(rational, Leaf):
            for p, _ in factorization(numerator(rational))[1]:
                if self._regular.scope.is_form(form := substitute(p, self._still)):
                    self._regular.scope.divide_at_zero(form)
