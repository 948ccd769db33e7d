"""
A recurrence for a formula, by the closure of holonomic sequences under sums, products and indefinite summation.

The normal form writes each shift of the formula over products of a few generators: hypergeometric and q-hypergeometric
terms, sums, and the first terms of sequences with recurrences. So the shifts lie in a space of finite dimension over
the field of the coefficients, and their first dependency is the recurrence.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..arith import Frac, left_kernel
from ..constants import Constants, expanded, is_algebraic, is_arithmetic, is_rational_in
from ..errors import UndecidedError
from ..formulas import (
    ONE,
    Q_FUNCTIONS,
    ZERO,
    Add,
    Call,
    Formula,
    Function,
    IndexShift,
    Leaf,
    LinearRecurrence,
    Point,
    Pow,
    Ranged,
    Sum,
    add,
    as_power,
    factors_of,
    frac_of,
    is_call,
    is_integral,
    leaf_of,
    multiply,
    q_logarithm,
    replaced,
    ring_of,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ..models import (
    GAMMAS,
    collected,
    common_root,
    in_exponentials,
    is_sequence,
    is_sum,
    is_usable,
    moved_to,
    normal_form,
    on_residues,
    period,
    slope_in,
)
from ..ore import Operator
from ._fields import CoefficientField, NotRational, coefficient_field, least_common_multiple
from ._horizons import past_poles

Known = Mapping[Function, LinearRecurrence]  # monic recurrences of formal functions

_HIGHEST_ORDER = 32


class NoAnnihilator(UndecidedError):
    """No recurrence was found, because of the formula ``culprit``."""

    def __init__(self, culprit: Formula) -> None:
        super().__init__(f"no recurrence was found for {culprit}")
        self.culprit = culprit

    def __reduce__(self) -> tuple:
        return UndecidedError, self.args


class Shifts:
    """``formulas`` has the normal forms of f(n), f(n + 1), ..., as far as they have been asked for."""

    def __init__(self, f: Formula, n: str, known: Known) -> None:
        self._n, self._known, self._ends = n, known, dict[Hashable, Formula]()
        self.formulas = [self._reduced(f)]

    def _reduced(self, f: Formula) -> Formula:
        return normal_form(in_exponentials(replaced(f, self._lowered)), [self._n])

    def _lowered(self, node: Formula) -> Formula | None:
        """A known sequence of order r over F(n), ..., F(n + r - 1), and a sum over the first of its shifts."""
        if isinstance(node, Sum) and self._n in node.high.names:
            end = self._ends.setdefault((node.body, node.index, node.low), node.high)
            return replaced(moved_to(node, end), self._lowered) if (node.high - end).as_integer() else node
        if not isinstance(node, Call) or node.function not in self._known:
            return None
        (*lower, _), rhs, _ = self._known[node.function]
        if (steps := ((node.parts[0] - symbol(self._n)).as_integer() or 0) - len(lower)) < 0:
            return node
        last = add(rhs, *(-c * node.function(symbol(self._n) + i) for i, c in enumerate(lower)))
        return replaced(shifted(last, self._n, steps), self._lowered)

    def up_to(self, order: int) -> list[Formula]:
        while len(self.formulas) <= order:
            self.formulas.append(self._reduced(shifted(self.formulas[-1], self._n, 1)))
        return self.formulas[: order + 1]


def annihilator(f: Formula, n: str, first: int = 0, known: Known | None = None) -> LinearRecurrence:
    """
    A monic homogeneous recurrence for a formula, with a start from ``first`` on; or ``NoAnnihilator``.

    Its coefficients are rational in n and q^n, and it need not have the least order.
    A definite sum needs a name, whose recurrence is ``known``.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.solving import annihilator
        sage: list(annihilator(read("fibonacci(n)^2"), "n").operator)
        [1, -2, -2, 1]
    """
    if not known and period(f, n) > 1:
        return _interlaced(on_residues(f, [n]), n, first)
    if culprit := next(_shrinking_ranges(f, frozenset([n])), None):
        raise NoAnnihilator(culprit)
    shifts = Shifts(f, n, known := known or {})
    roots = {common_root([x], frozenset([n])) for x in (*shifts.up_to(1), *(r.rhs for r in known.values()))}
    roots |= {common_root(r.operator, frozenset([n]), any_base=True) for r in known.values()}
    bases, order = sorted(filter(None, roots), key=str), 1
    if culprit := next(_obstacles(shifts.formulas[0], n, known, bases), None):
        raise NoAnnihilator(culprit)
    while True:
        coordinates = _Coordinates(shifts.up_to(order), n, bases)
        if (found := coordinates.first_dependency()) is not None:
            break
        if order == _HIGHEST_ORDER:
            raise NoAnnihilator(f)
        order = min(coordinates.dimension, 2 * order, _HIGHEST_ORDER)
    for x in (f, *shifts.up_to(found.order), *found):
        first = past_poles(x, n, first, settled=True)
    return LinearRecurrence(found, ZERO, max([first, *(r.start for r in known.values())]))


def _interlaced(sections: Sequence[Formula], n: str, first: int) -> LinearRecurrence:
    """The recurrence of the sequence whose term at p n + r is that of section r at n."""
    step, operators, starts = len(sections), [], [first]
    for residue, section in enumerate(sections):
        operator, _, start = annihilator(section, n, first // step)
        moved = (substitute(c, {n: (symbol(n) - residue) / step}) for c in operator)
        operators.append(operator.like(moved).spread(step))
        starts.append(start * step + residue)
    try:
        found = least_common_multiple(operators)
    except NotRational:
        raise NoAnnihilator(sections[0]) from None
    poles = (past_poles(c, n, max(starts)) for operator in (*operators, found) for c in operator)
    return LinearRecurrence(found, ZERO, max(poles))


def _shrinking_ranges(f: Formula, moving: frozenset[str]) -> Iterator[Formula]:
    """The sums and products that end up empty, where the normal form would take their ranges as reversed."""
    if isinstance(f, Ranged):
        length = (f.high - f.low).linear
        if length and any(slope < 0 for name, slope in length[0].items() if name in moving):
            yield f
        moving |= {f.index}
    yield from (x for part in f.parts for x in _shrinking_ranges(part, moving))


def _q_power(f: Formula, n: str, bases: Sequence[Formula]) -> Formula | None:
    """A power of one of the q^n times a constant, written with a variable for q^n."""
    if isinstance(f, Pow) and (slope := slope_in(f.exponent, n)) and slope.as_integer():
        for i, base in enumerate(bases):
            if e := 1 if f.base == base else q_logarithm(f.base, base):
                return symbol(f"power_{i}_") ** (e * slope) * f.base ** (f.exponent - slope * symbol(n))
    return None


def _has_degree(f: Formula, n: str, degree: int) -> bool:
    """Whether a formula is a polynomial in n of at most this degree."""
    return not collected(f) if degree < 0 else _has_degree(shifted(f, n, 1) - f, n, degree - 1)


def _obstacles(f: Formula, n: str, known: Known, bases: Sequence[Formula]) -> Iterator[Formula]:
    """The parts of a normal form that keep it from being a polynomial in the generators."""
    if isinstance(f, Leaf) or n not in f.names:
        return
    base, exponent = as_power(f)
    if exponent < 0 and (isinstance(base, Add) or is_sum(base) or is_sequence(base)):
        if not is_rational_in(replaced(base, lambda x: _q_power(x, n, bases)), n):
            yield f
    elif is_arithmetic(f):
        yield from (x for part in f.parts for x in _obstacles(part, n, known, bases))
    elif (
        isinstance(f, Ranged)
        and n not in f.body.names - {f.index}
        and all(x.linear and is_integral(x) for x in f.parts[1:])
    ):
        body = in_exponentials(f.body)
        roots = [root] if (root := common_root([body], frozenset([f.index]))) else []
        yield from _obstacles(body, f.index, known, roots)
    elif isinstance(f, Pow):
        if not f.base or n in f.base.names or not _has_degree(f.exponent, n, 1 + is_usable(f.base, frozenset([n]))):
            yield f
    elif not is_call(f, *Q_FUNCTIONS):
        has_recurrence = is_sum(f) or is_sequence(f) or is_call(f, *GAMMAS, *known)
        is_linear = all(slope_in(x, n) is not None for x in f.parts if n in x.names)
        if not (is_linear and isinstance(f, Call) and (has_recurrence or f.function.definition)):
            yield f


class _Coordinates:
    """Some formulas as vectors on common products. One normal form of their general combination provides those."""

    def __init__(self, formulas: Sequence[Formula], n: str, bases: Sequence[Formula]) -> None:
        self._n, self._bases, self._constants = n, bases, Constants(n)
        weights = [f"weight_{i}_" for i in range(len(formulas))]
        total = normal_form(add(*(symbol(w) * f for w, f in zip(weights, formulas, strict=True))), [n])
        rows: dict[Formula, list[Leaf]] = defaultdict(list)
        for c, factors in map(factors_of, terms_of(expanded(replaced(total, self._coefficient)))):
            rows[multiply(*factors)].append(c)
        self.dimension = len(rows)
        self._names = tuple(sorted({n}.union(*(c.names for cs in rows.values() for c in cs)).difference(weights)))
        self._vectors: list[dict[Hashable, Frac]] = []
        for weight in weights:
            point: Point = {name: ONE if name == weight else ZERO for name in weights}
            entries = enumerate(substitute(add(*cs), point) for cs in rows.values())
            self._vectors.append({i: frac_of(c, self._names) for i, c in entries if isinstance(c, Leaf) and c})

    def _coefficient(self, node: Formula) -> Formula | None:
        """Constants and powers q^n become variables. Algebraic numbers stay with the products, as a basis over Q."""
        n = self._n
        if isinstance(node, Leaf) or is_algebraic(node):
            return node
        if is_arithmetic(node):
            return None
        if n not in node.names:
            return self._constants.hide(node)
        power = _q_power(node, n, self._bases)
        return node if power is None else replaced(power, self._coefficient)

    def first_dependency(self) -> Operator | None:
        """The monic operator of least order whose coefficients combine the formulas to 0."""
        relations = left_kernel(ring_of(len(self._names)), self._vectors[::-1], [])
        if not relations:
            return None
        powers = {f"power_{i}_": base ** symbol(self._n) for i, base in enumerate(self._bases)}
        shown = (substitute(self._constants.show(leaf_of(self._names, c)), powers) for c in reversed(relations[-1]))
        return Operator(shown, IndexShift(self._n))


class Homogenized(NamedTuple):
    """L F = b and B b = 0, so that B L F = 0 from ``start`` on. Both operators lie over ``field``."""

    field: CoefficientField
    annihilator: Operator
    operator: Operator
    start: int

    @property
    def product(self) -> Operator:
        return self.annihilator * self.operator


def homogenized(recurrence: LinearRecurrence) -> Homogenized:
    """``NoAnnihilator`` if no recurrence is found for the right side, or only one in another shift."""
    killer, _, start = annihilator(recurrence.rhs, recurrence.n, recurrence.start)
    try:
        field = coefficient_field([killer, recurrence.operator])
        if not field.is_faithful():  # as with cos(z) in one and exp(I z) in the other, which may hide a resonance
            field = coefficient_field([killer, recurrence.operator.map(in_exponentials)])
    except NotRational:
        raise NoAnnihilator(recurrence.rhs) from None
    killer, operator = field.operators
    return Homogenized(field, killer, operator, field.twist.regular_from(killer, start))
