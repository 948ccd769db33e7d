"""
A recurrence for a formula in sequences that have recurrences.

Each shift of the formula is written over the first few terms of those sequences. The shifts lie in a space of finite
dimension over the rational functions, and their first dependency is the recurrence.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from ..arith import Frac, left_kernel
from ..constants import is_algebraic
from ..errors import UndecidedError
from ..formulas import (
    ONE,
    Q_FUNCTIONS,
    ZERO,
    Call,
    Formula,
    Function,
    Leaf,
    Point,
    Pow,
    Ranged,
    add,
    factors_of,
    frac_of,
    is_call,
    leaf_of,
    multiply,
    qpochhammer,
    replaced,
    ring_of,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ..models import expanded, in_exponentials, normal_form, slope_in, vanishes
from ..solving import common_multiple
from ..sums import recorded

_HIGHEST_ORDER = 24


class Rule(NamedTuple):
    """The sum of ``operator[i]`` F(t + i) is ``rhs``. The last coefficient is 1."""

    operator: tuple[Formula, ...]
    rhs: Formula


def reduced(f: Formula, rules: Mapping[Function, Rule], t: str) -> Formula:
    """Over as many terms F(t), F(t + 1), ... of each sequence as its order is."""

    def image(node: Formula) -> Formula | None:
        if not isinstance(node, Call) or node.function not in rules:
            return None
        (*lower, _), rhs = rules[node.function]
        steps = ((node.parts[0] - symbol(t)).as_integer() or 0) - len(lower)
        if steps < 0:
            return node
        last = add(rhs, *(-c * node.function(symbol(t) + i) for i, c in enumerate(lower)))
        return replaced(shifted(last, t, steps), image)

    return normal_form(in_exponentials(replaced(f, image)), [t])


class Shifts:
    """``formulas`` has the reduced shifts so far."""

    def __init__(self, f: Formula, rules: Mapping[Function, Rule], t: str) -> None:
        self.formulas, self._rules, self._t = [reduced(f, rules, t)], rules, t

    def up_to(self, order: int) -> list[Formula]:
        while len(self.formulas) <= order:
            self.formulas.append(reduced(shifted(self.formulas[-1], self._t, 1), self._rules, self._t))
        return self.formulas[: order + 1]

    def satisfy(self, operator: Sequence[Formula]) -> bool:
        shifts = zip(operator, self.up_to(len(operator) - 1), strict=True)
        return bool(vanishes(add(*(c * f for c, f in shifts)), [self._t]))


@recorded
def annihilator(f: Formula, pairs: tuple[tuple[Function, Rule], ...], t: str) -> tuple[Formula, ...]:
    """The recurrences of the sequences are tried first, since one side of an identity often has that of the other."""
    shifts, operators = Shifts(f, dict(pairs), t), [rule.operator for _, rule in pairs]
    for operator in sorted([(ONE,), *operators], key=len):
        if shifts.satisfy(operator):
            return operator
    if shifts.satisfy(multiple := tuple(common_multiple(operators, t))):
        return multiple
    bases = _bases([f, *(x for _, rule in pairs for x in (*rule.operator, rule.rhs))], operators, t)
    for order in range(1, _HIGHEST_ORDER + 1):
        if (found := _dependency(shifts.up_to(order), t, bases)) is not None:
            return found
    raise UndecidedError(f"no recurrence of order up to {_HIGHEST_ORDER} was found for the difference of the sides")


def _bases(formulas: Sequence[Formula], operators: Sequence[Sequence[Formula]], t: str) -> frozenset[str]:
    """The variables q for which the coefficients are rational in q^t."""
    calls = (x for f in formulas for x in f.walk() if is_call(x, *Q_FUNCTIONS) and t in x.names)
    powers = (x for operator in operators for c in operator for x in c.walk() if isinstance(x, Pow) and t in x.names)
    places = [*(x.parts[1 if is_call(x, qpochhammer) else -1] for x in calls), *(x.base for x in powers)]
    return frozenset().union(*(x.names for x in places if isinstance(x, Leaf)))


def _dependency(shifts: Sequence[Formula], t: str, bases: frozenset[str]) -> tuple[Formula, ...] | None:
    """One normal form of a general combination writes all the shifts over the same products."""
    weights, hidden = [f"weight_{i}_" for i in range(len(shifts))], dict[Formula, str]()

    def hide(f: Formula) -> Formula:
        return symbol(hidden.setdefault(f, f"hidden_{len(hidden)}_"))

    def coefficient(node: Formula) -> Formula | None:
        if isinstance(node, Leaf) or is_algebraic(node):
            return node
        if isinstance(node, Pow) and node.base.names and node.base.names <= bases and t in node.exponent.names:
            if (slope := slope_in(node.exponent, t)) is not None and slope.as_integer() is not None:
                rest = replaced(node.base ** (node.exponent - slope * symbol(t)), coefficient)
                return hide(node.base ** symbol(t)) ** slope * rest
            return node
        if isinstance(node, (Call, Ranged)) or (isinstance(node, Pow) and node.exponent.as_integer() is None):
            return node if t in node.names else hide(node)
        return None

    total = normal_form(add(*(symbol(w) * f for w, f in zip(weights, shifts, strict=True))), [t])
    rows: dict[Formula, list[Leaf]] = defaultdict(list)
    for c, factors in map(factors_of, terms_of(expanded(replaced(total, coefficient)))):
        rows[multiply(*factors)].append(c)
    names = tuple(sorted({t}.union(*(c.names for cs in rows.values() for c in cs)).difference(weights)))
    vectors: list[dict[Hashable, Frac]] = []
    for weight in weights:
        point: Point = {name: ONE if name == weight else ZERO for name in weights}
        entries = (substitute(add(*cs), point) for cs in rows.values())
        vectors.append({i: frac_of(c, names) for i, c in enumerate(entries) if isinstance(c, Leaf) and c})
    relation = next((row for row in left_kernel(ring_of(len(names)), vectors, []) if row[-1]), None)
    if relation is None:
        return None
    shown = {name: f for f, name in hidden.items()}
    return tuple(substitute(leaf_of(names, c / relation[-1]), shown) for c in relation)
