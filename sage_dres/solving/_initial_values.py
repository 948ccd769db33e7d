"""
The one solution of an equation that has some given values.

The first terms come from the equation as it is written. A term that does not follow from earlier ones is an unknown,
until a given value or a singular equation fixes it. Past all of those, the recurrence takes over.
"""

from collections.abc import Mapping
from itertools import count

from ..errors import PoleError, UndecidedError
from ..formulas import ONE, ZERO, Formula, IndexShift, add, terms_of
from ..limits import _check_size
from ..models import collected, vanishes
from ._equations import Equation, combined, linear_parts
from ._fields import determined_from
from ._horizons import past_poles
from ._sequences import FormulaSequence
from ._solutions import GeneralSolution

Affine = dict[int | None, Formula]  # in the terms that are still unknown, by their index; ``None`` has the constant


class Solution:
    """The sequence from ``first`` on, and its ``recurrence``. Call it with an index for that term."""

    def __init__(self, equation: Equation, values: Mapping[int, Formula]) -> None:
        self._equation, self.n = equation, equation.n
        self.first = min((i for i in (*values, equation.origin) if i is not None), default=0)
        begin = equation.first_equation(self.first, values)
        found = equation.recurrence(begin if equation.filled is None else max(begin, equation.filled - 1))
        start = past_poles(found.rhs, self.n, determined_from(found._replace(start=max(found.start, self.first))))
        self.recurrence = found._replace(start=start)
        self._head = self._first_terms(values, begin, max([start + found.order, *(i + 1 for i in values)]))
        self._tail = FormulaSequence(self.recurrence, [self._head[start + i] for i in range(found.order)])

    def __call__(self, index: int) -> Formula:
        return self._head[index] if index in self._head else self._tail(index)

    def _first_terms(self, values: Mapping[int, Formula], begin: int, stop: int) -> dict[int, Formula]:
        equation, name = self._equation, self._equation.function
        terms = _head(equation, values, range(self.first, stop), begin)
        if missing := sorted({i for term in terms.values() for i in term if i is not None}):
            more = ", ".join(str(name(i)) for i in missing)
            singular = [str(i - equation.highest) for i in missing if i - equation.highest >= begin]
            why = f", as it is singular at {self.n} = {', '.join(singular)}" * bool(singular)
            raise ValueError(f"too few initial values: the equation does not determine {more}{why}")
        return {i: term.get(None, ZERO) for i, term in terms.items()}


def fitted(equation: Equation, found: GeneralSolution, order: int) -> GeneralSolution:
    """Taking differences to get rid of sums adds solutions. Keep those that continue first terms of the equation."""
    if (first := equation.origin) is None:
        return found
    at, window = IndexShift(equation.n).at, range(max(found.first, first), max(found.first, first) + order)
    terms = _head(equation, {}, range(first, window.stop), equation.usual_start())
    basis = dict(zip(count(first - 1, -1), found.basis, strict=False))  # their constants are got rid of last
    terms |= {c: {c: ONE} for c in basis}
    particular = found.particular
    for i in window:
        known = [(at(y, i), terms[c]) for c, y in basis.items()] + [(at(particular or ZERO, i), {None: ONE})]
        if not _impose(_tidy(combined((-ONE, terms[i]), *known)), terms):
            particular = None

    def part(key: int | None) -> Formula:
        return add(*(terms[c].get(key, ZERO) * term for c, y in basis.items() for term in terms_of(y)))

    return found._replace(
        particular=None if particular is None else particular + part(None),
        basis=[part(c) for c in basis if c in terms[c]],
    )


def _head(equation: Equation, values: Mapping[int, Formula], indices: range, begin: int) -> dict[int, Affine]:
    """The first terms, from the given values and the equations from n = ``begin`` on."""
    _check_size(indices.stop - indices.start, "the number of initial terms")
    terms: dict[int, Affine] = {}
    for i in range(indices.start, indices.stop + equation.sum_count):  # in a sum, the last term may cancel
        terms[i] = {None: values[i]} if i in values else {i: ONE}
        if (n := i - equation.highest) >= begin and not _impose(_relation(equation, n, terms), terms):
            fault = "the initial values contradict the equation" if values else "no sequence satisfies the equation"
            raise ValueError(f"{fault} at {equation.n} = {n}")
    return {i: terms[i] for i in indices}


def _relation(equation: Equation, n: int, terms: Mapping[int, Affine]) -> Affine:
    """The equation at one n, as a form that is 0. At a pole it says nothing."""
    try:
        parts = linear_parts(IndexShift(equation.n).at(equation.formula, n))
    except PoleError:
        return {}
    return _tidy(combined(*((c, {None: ONE} if x == ONE else terms.get(_index(x), {})) for x, c in parts.items())))


def _index(term: Formula) -> int:
    index = term.parts[0].as_integer()
    assert index is not None
    return index


def _tidy(form: Affine) -> Affine:
    return {key: tidy for key, c in form.items() if (tidy := collected(c))}


def _impose(relation: Affine, terms: dict[int, Affine]) -> bool:
    """Use that a form is 0 to get rid of its last unknown; ``False`` if it cannot be 0."""
    if not (unknowns := [i for i, c in relation.items() if i is not None and not vanishes(c)]):
        if (verdict := vanishes(constant := relation.get(None, ZERO))) is None:
            raise UndecidedError(f"the initial values fit the equation only if {constant} is 0, which is not known")
        return verdict
    last = max(unknowns)
    for i in range(last, max(terms) + 1):
        if last in terms[i]:
            rest = combined((ONE, terms[i]), (-terms[i][last] / relation[last], relation))
            terms[i] = _tidy({key: c for key, c in rest.items() if key != last})
    return True
