"""
A sequence as an operator in a shift with a right side and initial values, and its terms.

A step of the recurrence is an affine map on r consecutive terms. For a far term these maps are composed in a balanced
tree and without division (binary splitting), so that the time is nearly linear in the size of the numbers.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial, reduce
from itertools import chain
from operator import add, mul, sub
from typing import Any, NamedTuple

from sage.rings.rational_field import QQ

from ..arith import Frac, common_denominator, fold_balanced, integral_scale, polynomials, rational
from ..limits import _check_size
from ._operators import Operator
from ._twists import SHIFT

Right = Frac | Callable[[int], Frac] | None  # a rational function of n, or the value at each n
Number = Any  # a Frac, or for speed FLINT's integer, rational or integer polynomial

_BLOCK = 32  # steps that are composed once, as polynomials in n
_RUN = 12  # common factors are cancelled in runs of so many blocks; higher up the gcds cost more than they save


def _dot(left: Iterable[Number], right: Iterable[Number]) -> Number:
    return reduce(add, map(mul, left, right))


class _Step(NamedTuple):
    """The map x -> (matrix x + offset)/den."""

    matrix: list[list[Number]]
    offset: list[Number]
    den: Number

    @staticmethod
    def of(equation: Sequence[Number]) -> _Step:
        *lower, lead, right = equation
        above = [[lead * int(j == i) for j in range(len(lower))] for i in range(1, len(lower))]
        return _Step([*above, [-a for a in lower]], [right * 0] * len(above) + [right], lead)

    def then(self, later: _Step) -> _Step:
        columns = list(zip(*self.matrix, strict=True))
        matrix = [[_dot(row, column) for column in columns] for row in later.matrix]
        return _Step(matrix, later.numerators(self.offset, self.den), self.den * later.den)

    def numerators(self, vector: Sequence[Number], den: Number) -> list[Number]:
        """The image of vector/den, times both denominators."""
        return [_dot(vector, row) + b * den for row, b in zip(self.matrix, self.offset, strict=True)]

    def cancelled(self) -> _Step:
        """Without the common factor of integer entries, which is often most of their length."""
        common = self.den
        for entry in chain(self.offset, *self.matrix):
            common = common.gcd(entry)
        matrix = [[a // common for a in row] for row in self.matrix]
        return _Step(matrix, [b // common for b in self.offset], self.den // common)

    def at(self, n: int) -> _Step:
        return _Step([[a(n) for a in row] for row in self.matrix], [b(n) for b in self.offset], self.den(n))


def _advance(steps: Sequence[_Step], vector: list[Number]) -> list[Number]:
    """Apply the steps in runs that double in length: the vector then stands in for the left half of the tree."""
    den, runs = 1, []
    while steps:
        runs.append(steps[len(steps) // 2 :])
        steps = steps[: len(steps) // 2]
    for run in reversed(runs):
        whole = fold_balanced(_Step.then, run, run[0])
        vector, den = whole.numerators(vector, den), whole.den * den
    return [x / den for x in vector]


class _Walk(NamedTuple):
    """A recurrence and its data, all as fractions or all as FLINT's numbers."""

    polynomials: Sequence[Callable[[int], Number]]
    first: int
    poles: set[int]
    values: Mapping[int, Number]
    given: Mapping[int, Number]
    block: _Step | None = None

    def equation(self, n: int) -> list[Number]:
        *coefficients, right = (p(n) for p in self.polynomials)
        return [*coefficients, self.given[n] * right if self.given else right]

    def term(self, index: int, window: Sequence[Number]) -> Number:
        """The term at ``index``, from the r before it."""
        n, value = index + 2 - len(self.polynomials), self.values.get(index)
        if n >= self.first and n not in self.poles:
            *lower, lead, right = self.equation(n)
            rest = reduce(sub, map(mul, window, lower), right * rational(1))
            if value is None and lead:
                return rest / lead
            if rest != (value * lead if lead else 0):
                raise ValueError(f"the values contradict the recurrence at the index {n}")
        if value is None:
            raise ValueError(f"the recurrence does not determine the term of index {index}: give its value")
        return value

    def jump(self, window: list[Number], equations: range) -> list[Number]:
        """Move r terms across regular equations."""
        steps = [self.block.at(n) for n in equations[: 1 - _BLOCK : _BLOCK]] if self.block else []
        single = [_Step.of(self.equation(n)) for n in equations[len(steps) * _BLOCK :]]
        runs = (steps[i : i + _RUN] for i in range(0, len(steps), _RUN))
        steps = [fold_balanced(_Step.then, run, run[0]).cancelled() for run in runs]
        return _advance(steps + single, window)


class HolonomicSequence:
    """
    The sequence F from ``first`` on with L F = right for n >= first. Call it with an index for that term.

    It needs ``values`` at the ``free_indices`` up to the last term asked for: the first r, and each n + r where the
    leading coefficient vanishes at n or the equation has a pole, and so says nothing. ``ValueError`` is raised if one
    is missing, or if an equation up to there contradicts them.
    """

    def __init__(self, operator: Operator, first: int, values: Mapping[int, Frac], right: Right = None) -> None:
        self._twist, self._order, self._ring = operator.twist, operator.order, operator.nonzero()[0].ring
        if early := [i for i in values if i < first]:
            raise ValueError(f"a value is given at {min(early)}, but the sequence starts at {first}")
        self._first, self._values, self._given = first, dict(values), cache(right) if callable(right) else None
        # The last polynomial is the right side, or the multiplier of its values.
        last = right if isinstance(right, Frac) else Frac.constant(self._ring, int(right is not None))
        self._poles = self._twist.poles([*operator, last])
        singular = sorted(n for n in {*self._poles, *self._twist.zeros(operator[-1].num)} if n >= first)
        self.free_indices = [*range(first, first + self._order), *(n + self._order for n in singular)]
        numerators, _ = common_denominator(self._ring, [*operator, last])
        scale = integral_scale(numerators)
        self._polynomials = [Frac(p * scale) for p in numerators]

    def _walk(self, last: int) -> _Walk:
        """A walk up to the term of index ``last``, on plain numbers if all its data are rational."""
        _check_size(last - self._first, "the number of steps of the recurrence", cheap=True)
        equations = range(self._first, last - self._order + 1)
        given = {n: self._given(n) for n in equations if n not in self._poles} if self._given else {}
        data, parameters = [*self._polynomials, *self._values.values(), *given.values()], range(1, self._ring.nvars())
        is_over_rationals = self._twist == SHIFT and polynomials.ground_field(self._ring) is QQ
        if not is_over_rationals or any(f.involves(parameters) for f in data):
            fractions = [partial(self._twist.at, p) for p in self._polynomials]
            return _Walk(fractions, self._first, self._poles, self._values, given)
        values, given = ({i: f.as_rational() for i, f in table.items()} for table in (self._values, given))
        integral = [polynomials.to_univariate(p.num).numer() for p in self._polynomials]
        moved = (
            [polynomials.to_univariate(p.shift((i,)).num).numer() for p in self._polynomials] for i in range(_BLOCK)
        )
        steps = [] if given or not self._order or len(equations) < _BLOCK**2 else [_Step.of(e) for e in moved]
        block = fold_balanced(_Step.then, steps, steps[0]) if steps else None
        return _Walk(integral, self._first, self._poles, values, given, block)

    def _fraction(self, x: Number) -> Frac:
        return x if isinstance(x, Frac) else Frac.constant(self._ring, x)

    def first_terms(self, count: int) -> list[Frac]:
        walk = self._walk(self._first + count - 1)
        terms: list[Number] = []
        for i in range(count):
            terms.append(walk.term(self._first + i, terms[max(i - self._order, 0) :]))
        return [self._fraction(x) for x in terms]

    def __call__(self, index: int) -> Frac:
        if index < self._first:
            raise ValueError(f"the sequence starts at {self._first}, so it has no term of index {index}")
        walk, order = self._walk(index), self._order
        if not order:
            return self._fraction(walk.term(index, []))
        window: list[Number] = []
        reached = self._first
        for stop in sorted({index, *(i for i in (*self.free_indices, *self._values) if i < index)}):
            if reached < stop:
                window = walk.jump(window, range(reached - order, stop - order))
            window, reached = [*window, walk.term(stop, window)][-order:], stop + 1
        return self._fraction(window[-1])
