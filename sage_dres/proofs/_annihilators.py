"""The recurrence of the difference of the two sides of an identity, and its check."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from .. import solving
from ..formulas import ONE, Formula, Function, LinearRecurrence, add
from ..models import vanishes
from ..sums import recorded


class Rule(NamedTuple):
    """The sum of ``operator[i]`` F(t + i) is ``rhs``. The last coefficient is 1."""

    operator: tuple[Formula, ...]
    rhs: Formula


class Shifts(solving.Shifts):
    def __init__(self, f: Formula, rules: Mapping[Function, Rule], t: str) -> None:
        super().__init__(f, t, {name: LinearRecurrence.of(rule.operator, t, rule.rhs) for name, rule in rules.items()})

    def satisfy(self, operator: Sequence[Formula]) -> bool:
        shifts = zip(operator, self.up_to(len(operator) - 1), strict=True)
        return bool(vanishes(add(*(c * f for c, f in shifts)), [self._n]))


@recorded
def annihilator(f: Formula, pairs: tuple[tuple[Function, Rule], ...], t: str) -> tuple[Formula, ...]:
    """The recurrences of the sequences are tried first, since one side of an identity often has that of the other."""
    shifts, operators = Shifts(f, dict(pairs), t), [rule.operator for _, rule in pairs]
    for operator in sorted([(ONE,), *operators], key=len):
        if shifts.satisfy(operator):
            return operator
    if shifts.satisfy(multiple := tuple(solving.common_multiple(operators, t))):
        return multiple
    return tuple(solving.annihilator(f, t, 0, shifts._known).operator)
