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
from ._solutions import ClosedSolutions

Affine = dict[int | None, Formula]  # in the terms that are still unknown, by their index; ``None`` has the constant


class Solution:
    """
    The sequence from ``first`` on, and its ``recurrence``. Call it with an index for that term.

    The given values determine it only where none of the ``determinants`` is 0.
    """

    def __init__(self, equation: Equation, values: Mapping[int, Formula]) -> None:
        self.n, self._terms = equation.n, _Unknowns(equation, values)
        self.first, begin = self._terms.first, self._terms.begin
        found = equation.recurrence(begin if equation.filled is None else max(begin, equation.filled - 1))
        start = past_poles(found.rhs, self.n, determined_from(found._replace(start=max(found.start, self.first))))
        self.recurrence = found._replace(start=start)
        self._head = self._terms.determined(max([start + found.order, *(i + 1 for i in values)]))
        self._tail = FormulaSequence(self.recurrence, [self._head[start + i] for i in range(found.order)])
        self.determinants = list(self._terms.determinants)

    def __call__(self, index: int) -> Formula:
        return self._head[index] if index in self._head else self._tail(index)

    def unrolled(self, index: int) -> Formula | None:
        """A term from the equation as it is written, and not from the recurrence; ``None`` past a pole of it."""
        term = self._terms.up_to(index + 1)[index]
        return term.get(None, ZERO) if term.keys() <= {None} else None


def fitted(equation: Equation, found: ClosedSolutions, order: int) -> ClosedSolutions:
    """The solutions of an equation with sums, from those of its recurrence of this order, which are more."""
    if (first := equation.origin) is None:
        return found
    at, window = IndexShift(equation.n).at, range(max(found.first, first), max(found.first, first) + order)
    unknowns = _Unknowns(equation, {}, equation.usual_start())
    terms = unknowns.up_to(window.stop)
    basis = dict(zip(count(first - 1, -1), found.basis, strict=False))  # their constants are got rid of last
    terms |= {c: {c: ONE} for c in basis}
    particular = found.particular
    for i in window:
        known = [(at(y, i), terms[c]) for c, y in basis.items()] + [(at(particular or ZERO, i), {None: ONE})]
        if not unknowns.impose(_tidy(combined((-ONE, terms[i]), *known))):
            particular = None

    def part(key: int | None) -> Formula:
        return add(*(terms[c].get(key, ZERO) * term for c, y in basis.items() for term in terms_of(y)))

    return found._replace(
        particular=None if particular is None else particular + part(None),
        basis=[part(c) for c in basis if c in terms[c]],
    )


class _Unknowns:
    """The ``terms`` from ``first`` on, by the given values and the equations from n = ``begin`` on."""

    def __init__(self, equation: Equation, values: Mapping[int, Formula], begin: int | None = None) -> None:
        self._equation, self._values = equation, values
        self.first = self._stop = min((i for i in (*values, equation.origin) if i is not None), default=0)
        self.begin = equation.first_equation(self.first, values) if begin is None else begin
        self.terms: dict[int, Affine] = {}
        self.determinants: list[Formula] = []

    def up_to(self, stop: int) -> dict[int, Affine]:
        """The terms, which now include all before ``stop``."""
        equation, values = self._equation, self._values
        _check_size(stop - self.first, "the number of initial terms")
        for i in range(self._stop, stop + equation.sum_count):  # in a sum, the last term may cancel
            self.terms[i], self._stop = {None: values[i]} if i in values else {i: ONE}, i + 1
            if (n := i - equation.highest) >= self.begin and not self.impose(self._relation(n)):
                fault = "the initial values contradict the equation" if values else "no sequence satisfies the equation"
                raise ValueError(f"{fault} at {equation.n} = {n}")
        return self.terms

    def determined(self, stop: int) -> dict[int, Formula]:
        """The terms before ``stop``; ``ValueError`` if one is still unknown."""
        equation, terms = self._equation, {i: term for i, term in self.up_to(stop).items() if i < stop}
        if missing := sorted({i for term in terms.values() for i in term if i is not None}):
            more = ", ".join(str(equation.function(i)) for i in missing)
            singular = [str(i - equation.highest) for i in missing if i - equation.highest >= self.begin]
            why = f", as it is singular at {equation.n} = {', '.join(singular)}" * bool(singular)
            raise ValueError(f"too few initial values: the equation does not determine {more}{why}")
        return {i: term.get(None, ZERO) for i, term in terms.items()}

    def _relation(self, n: int) -> Affine:
        """The equation at one n, as a form that is 0. At a pole it says nothing."""
        try:
            parts = linear_parts(IndexShift(self._equation.n).at(self._equation.formula, n))
        except PoleError:
            return {}
        forms = ({None: ONE} if x == ONE else self.terms.get(_index(x), {}) for x in parts)
        return _tidy(combined(*zip(parts.values(), forms, strict=True)))

    def impose(self, relation: Affine) -> bool:
        """Use that a form is 0 to eliminate its last unknown; ``False`` if it cannot be 0."""
        terms = self.terms
        if not (unknowns := [i for i, c in relation.items() if i is not None and not vanishes(c)]):
            if (verdict := vanishes(constant := relation.get(None, ZERO))) is None:
                raise UndecidedError(f"the initial values fit the equation only if {constant} is 0, which is not known")
            return verdict
        divisor = relation[last := max(unknowns)]
        if not divisor.names and vanishes(divisor) is None:
            raise UndecidedError(f"cannot decide whether the divisor {divisor} is zero")
        if divisor.names and last < max(terms):  # the leading coefficient is a divisor of the formula itself
            self.determinants.append(divisor)
        for i in range(last, max(terms) + 1):
            if last in terms[i]:
                rest = combined((ONE, terms[i]), (-terms[i][last] / divisor, relation))
                terms[i] = _tidy({key: c for key, c in rest.items() if key != last})
        return True


def _index(term: Formula) -> int:
    index = term.parts[0].as_integer()
    assert index is not None
    return index


def _tidy(form: Affine) -> Affine:
    return {key: tidy for key, c in form.items() if (tidy := collected(c))}
