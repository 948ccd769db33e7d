"""
A linear equation in one unknown sequence, as it is written: with its shifts, and with sums of its terms.

A sum T of K(n, j) F(j), where K(n + 1, j) = r(n) K(n, j), has T(n + 1) = r(n) T(n) plus one term. So a combination of
the equation with its shift is free of it.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import NamedTuple

from ..constants import expanded, is_rational_in
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    LinearRecurrence,
    Mul,
    Prefixed,
    Recurrent,
    Sum,
    add,
    denominator,
    factors_of,
    fresh_name,
    multiply,
    numerator,
    powers_in,
    replaced,
    shifted,
    substitute,
    symbol,
    terms_of,
    value,
)
from ..models import collected, vanishes
from ._fields import NotRational
from ._horizons import past_poles

Linear = dict[Formula, Formula]  # the coefficient of each term of the sequence, of each sum of them, and of ONE


def is_unknown(f: Formula) -> bool:
    return isinstance(f, Call) and f.function.is_formal and not isinstance(f.function, (Recurrent, Prefixed))


def _has_unknown(f: Formula) -> bool:
    return any(map(is_unknown, f.walk()))


def combined(*pairs: tuple[Formula, Mapping]) -> dict:
    """A linear combination of maps to formulas."""
    parts: dict[Hashable, list[Formula]] = defaultdict(list)
    for weight, form in pairs:
        for key, c in form.items():
            parts[key].append(weight * c)
    return {key: c for key, terms in parts.items() if (c := add(*terms))}


def linear_parts(f: Formula) -> Linear:
    """``ValueError`` if the formula is not linear in the unknown sequence."""
    if not _has_unknown(f):
        return {ONE: f}
    if isinstance(f, Add):
        return combined(*((ONE, linear_parts(term)) for term in f.parts))
    if isinstance(f, Mul) and len(moving := [x for x in f.parts if _has_unknown(x)]) == 1:
        return combined((multiply(*(x for x in f.parts if x is not moving[0])), linear_parts(moving[0])))
    if (is_unknown(f) and not any(map(_has_unknown, f.parts))) or (isinstance(f, Sum) and _is_linear_sum(f)):
        return {f: ONE}
    raise ValueError(f"the equation is not linear: it has {f}")


def _is_linear_sum(f: Sum) -> bool:
    return not _has_unknown(f.low) and not _has_unknown(f.high) and bool(linear_parts(f.body))


def _written_out(f: Formula) -> Formula | None:
    """The value of a sum of a fixed number of terms of the unknown sequence."""
    is_short = isinstance(f, Sum) and not (f.high - f.low).names and _has_unknown(f)
    return value(f, {}) if is_short else None


class _History(NamedTuple):
    """A sum over the earlier terms: that of kernel F(j), for j from ``low`` to n + ``reach``."""

    kernel: Formula
    low: int
    reach: int


class Equation:
    """
    ``formula`` = 0, in the unknown ``function`` of ``n``. It has terms from F(n + lowest) to F(n + highest).

    If it sums the unknown, the earliest term in a sum is F(``origin``), and no sum is empty from n = ``filled`` on.
    Give ``lowest`` for an equation at special parameters: it holds from the same n, even if its lowest term is gone.
    """

    def __init__(self, formula: Formula, lowest: int | None = None) -> None:
        formula = replaced(formula, _written_out)
        calls = [node for node in formula.walk() if isinstance(node, Call) and is_unknown(node)]
        if len(names := sorted({call.function.name for call in calls})) != 1:
            found = f"several: {', '.join(names)}" if names else "none"
            raise ValueError(f"the equation must have one unknown sequence, as F in F(n + 1) = 2*F(n), but has {found}")
        if wide := [call for call in calls if len(call.parts) > 1]:
            raise ValueError(f"the unknown sequence must have one index, unlike {wide[0]}")
        self.formula, self.function, parts = formula, calls[0].function, linear_parts(formula)
        indices = {x for key in parts for x in (key.high.names | key.low.names if isinstance(key, Sum) else key.names)}
        if len(indices) != 1:
            raise ValueError(f"the indices of {names[0]} must have one variable, not {len(indices)}")
        (self.n,) = indices
        self._j = fresh_name("j", formula.names)
        self._form = combined(*((c, self._split(key)) for key, c in parts.items()))
        sums = [key for key in self._form if isinstance(key, _History)]
        shifts = [key for key, c in self._form.items() if isinstance(key, int) and not vanishes(c, [self.n])]
        if not (ends := shifts + [history.reach for history in sums]):
            raise ValueError(f"the terms in {names[0]} cancel")
        self.sum_count = len(sums)
        self.lowest, self.highest = min(shifts or ends) if lowest is None else lowest, max(ends)
        self.origin = min((history.low for history in sums), default=None)
        self.filled = max((history.low - history.reach for history in sums), default=None)

    def _split(self, key: Formula) -> dict:
        """A part of the equation as a linear form. The key i is for F(n + i), and ``None`` for what is free of F."""
        if isinstance(key, Sum):
            return combined(*((c, {part: ONE}) for part, c in self._histories(key)))
        if key == ONE:
            return {None: ONE}
        if (shift := (key.parts[0] - symbol(self.n)).as_integer()) is None:
            advice = "put in its value" if not key.names else f"the index must be {self.n} plus an integer"
            raise ValueError(f"cannot solve an equation with {key}: {advice}")
        return {shift: ONE}

    def _histories(self, f: Sum) -> Iterator[tuple[_History | None, Formula]]:
        """A sum as pairs of a history and its coefficient; ``None`` comes with what is free of the unknown."""
        n, j, k = symbol(self.n), symbol(self._j), symbol(f.index)
        for key, kernel in linear_parts(f.body).items():
            if key == ONE:
                yield None, Sum(kernel, f.index, f.low, f.high)
                continue
            index = key.parts[0] if is_unknown(key) else ZERO
            sign = next((s for s in (1, -1) if f.index not in (index - s * k).names), 0)
            low, high = (substitute(index, {f.index: end}) for end in (f.low, f.high)[:: sign or 1])
            if not sign or (first := low.as_integer()) is None or (reach := (high - n).as_integer()) is None:
                raise ValueError(f"in {f}, the index of the unknown must run from an integer to {n} plus an integer")
            kernel = substitute(kernel, {f.index: sign * (j - index + sign * k)})
            for coefficient, factors in map(factors_of, terms_of(expanded(kernel))):
                for power, c in powers_in(numerator(coefficient), self.n).items():
                    yield _History(multiply(c / denominator(coefficient), *factors), first, reach), n**power

    def _advanced(self, form: dict) -> dict:
        """The equation at n + 1, in the same histories."""
        pairs = []
        for key, c in form.items():
            image = {None: ONE} if key is None else {key + 1: ONE} if isinstance(key, int) else self._step(key)
            pairs.append((shifted(c, self.n, 1), image))
        return combined(*pairs)

    def _step(self, history: _History) -> dict:
        """Such a sum at n + 1, as a multiple of itself plus one term."""
        later = shifted(history.kernel, self.n, 1)
        if self._j in (ratio := collected(later / history.kernel, [self.n, self._j])).names:
            raise NotRational(
                f"the factor {history.kernel} in the sum is no product of one in {self.n} and one in {self._j}"
            )
        return {history: ratio, history.reach + 1: substitute(later, {self._j: symbol(self.n) + history.reach + 1})}

    def usual_start(self) -> int:
        """Where the equation begins if no value says so: at F(0), or at the first term of its sums."""
        begin = (self.origin or 0) - self.lowest
        return begin if self.filled is None else max(begin, self.filled)

    def first_equation(self, first: int, given: Collection[int]) -> int:
        """The least n at which it holds of a sequence from ``first`` on. An empty sum overrules no given value."""
        overruled = (i - self.highest for i in given if self.filled is not None and i - self.highest < self.filled)
        return max([first - self.lowest, *(n + 1 for n in overruled)])

    def recurrence(self, start: int) -> LinearRecurrence:
        """A recurrence without sums of the unknown, if the equation holds from n = ``start`` on."""
        n, form = self.n, self._form
        while True:
            for key, c in form.items():
                start = past_poles(c, n, past_poles(key.kernel, n, start) if isinstance(key, _History) else start)
            form = {key: c for key, c in form.items() if key is None or not vanishes(c, [n])}
            if (history := next((key for key in form if isinstance(key, _History)), None)) is None:
                break
            later = self._advanced(form)
            form = combined((form[history], later), (-later[history], form))
            form = {key: collected(c, [n]) for key, c in form.items() if key != history}
        if not (shifts := [key for key in form if key is not None]):
            raise ValueError(f"the terms in {self.function.name} cancel")
        lowest = min(shifts)
        *coefficients, rest = (
            shifted(form.get(key, ZERO), n, -lowest) for key in (*range(lowest, max(shifts) + 1), None)
        )
        if not all(is_rational_in(c, n) for c in coefficients):  # they may have a common factor
            lead, start = coefficients[-1], past_poles(coefficients[-1], n, start + lowest, settled=True) - lowest
            *coefficients, rest = (collected(c / lead, [n]) for c in (*coefficients, rest))
        return LinearRecurrence.of(coefficients, n, -rest, start + lowest)
