"""
The proof of an identity in one integer, by a recurrence and its initial values.

Each sum has a recurrence, by its certificates. So the difference of the two sides has one, with the leading coefficient
1. Past the poles of its other coefficients, as many zeros in a row as its order is make all later values 0.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..errors import PoleError, UndecidedError
from ..formulas import (
    ONE,
    At,
    Formula,
    Function,
    Leaf,
    LinearRecurrence,
    Number,
    Point,
    Product,
    RootSum,
    Sum,
    add,
    fresh_name,
    replaced,
    symbol,
)
from ..limits import _check_size
from ..models import depth_of, has_definite_sum, telescope, vanishes
from ..regions import Condition, Horizon, Stride, open_provisos
from ..regular import Regular, Step, supported
from ..solving import Shifts, annihilator, least_common_multiple
from ..sums import Engine, SumSequence
from ._values import Unproved, value_at

_CHECKED_FIRST = 2  # values, before any search
_FEW = 12  # values, which are simply compared


class Lemma(NamedTuple):
    """The sum ``node`` is called ``name``, and obeys the monic ``rule``. ``summands`` are its regular forms."""

    name: Function
    node: Sum
    summands: tuple[Formula, ...]
    rule: LinearRecurrence
    steps: list[Step]
    certificate: Formula | None  # of a rational summand, whose steps have none


class Induction(NamedTuple):
    """
    The sides are equal for ``first`` <= t <= ``last``. Their ``difference`` obeys ``operator`` from ``start`` on.

    ``values`` has what both sides are at the first places, or ``None`` where one has no value.
    """

    left: Formula
    right: Formula
    t: str
    first: int
    last: int | None
    lemmas: list[Lemma]
    difference: Formula
    operator: tuple[Formula, ...]
    start: int
    values: dict[int, Formula | None]
    steps: list[Step]
    provisos: list[Condition]


class Periodic(Exception):
    """Each residue class needs a proof of its own."""

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus


def by_induction(left: Formula, right: Formula, t: str, first: int, last: int | None, engine: Engine) -> Induction:
    """``first`` is not negative, and the other variables are generic. ``Unproved`` at a value that is not 0."""
    prover = _Prover(left, right, t, engine)
    if last is not None and last - first < _FEW:
        difference, operator, start = left - right, tuple[Formula, ...](), last + 1
    else:
        prover.compare(range(first, first + _CHECKED_FIRST))
        difference, operator, start = prover.recurrence()
    start = max(start, first)
    stop = start + max(len(operator) - 1, 0)
    places = range(first, stop if last is None else min(stop, last + 1))
    _check_size(len(places), "the number of initial values")
    values, steps = prover.compare(places), list(dict.fromkeys(prover.summer.steps))
    if any(f is None for i, f in values.items() if i >= start):
        raise UndecidedError(f"a side has no value for some {t} >= {start}")
    relied = open_provisos(prover.summer.conditions, prover.horizon)
    provisos = [c for c in relied if c.is_of_convergence or c.names <= {t}]
    if doubtful := [c for c in provisos if not c.is_of_convergence]:
        raise UndecidedError(f"cannot decide whether {doubtful[0].f} vanishes for some {t}")
    lemmas = list(prover.lemmas.values())
    return Induction(left, right, t, first, last, lemmas, difference, operator, start, values, steps, provisos)


class _Prover:
    def __init__(self, left: Formula, right: Formula, t: str, engine: Engine) -> None:
        self._sides, self._t, self.horizon, self._engine = (left, right), t, Horizon(t), engine
        self.summer = engine.on(self.horizon)
        self._taken = {*left.names, *right.names, "D"}
        self._values: dict[int, Formula | None] = {}
        self.lemmas: dict[Sum, Lemma] = {}

    def compare(self, places: range) -> dict[int, Formula | None]:
        for i in (i for i in places if i not in self._values):
            point: Point = {self._t: Number(i)}
            try:
                left, right = (self.summer.take(value_at(f, point, self._engine)) for f in self._sides)
            except PoleError:
                self._values[i] = None
                continue
            if not vanishes(left - right):
                raise Unproved(point, left - right)
            self._values[i] = min(left, right, key=lambda f: len(str(f)))
        return {i: self._values[i] for i in places}

    def recurrence(self) -> tuple[Formula, tuple[Formula, ...], int]:
        t, horizon = self._t, self.horizon
        difference = self._named(self._sides[0]) - self._named(self._sides[1])
        try:
            regular = supported(self.summer.at(difference, {}), horizon)
            rules = {lemma.name: lemma.rule for lemma in self.lemmas.values()}
            operator = self._engine.searched(_operator, regular, tuple(rules.items()), t)
            if operator[-1] != 1 or not _annihilates(operator, shifts := Shifts(regular, t, rules), t):
                raise UndecidedError("the difference of the sides does not satisfy the recurrence that was found")
            for f in (*operator, *shifts.formulas):
                self.summer.take(Regular(horizon).derived(f, {}))
        except Stride as reason:
            raise Periodic(reason.modulus) from None
        return difference, operator, max([horizon.start, *(lemma.rule.start for lemma in self.lemmas.values())])

    def _named(self, f: Formula, within: Sum | None = None) -> Formula:
        """With a name for each sum. On the right of a lemma, only definite sums need one."""

        def image(node: Formula) -> Formula | None:
            if isinstance(node, (Product, RootSum, At)) or self._t not in node.names:
                return node
            if not isinstance(node, Sum):
                return None
            if within is not None and not has_definite_sum(node, [self._t]):
                return node
            if within is not None and depth_of(node) >= depth_of(within):
                raise UndecidedError(f"the boundary terms of {within} are no simpler than that sum")
            if node not in self.lemmas:
                self.lemmas[node] = self._lemma(node)
            return self.lemmas[node].name(symbol(self._t))

        return replaced(f, image)

    def _lemma(self, node: Sum) -> Lemma:
        name = next((x for x in "ABCEGJKMUVW" if x not in self._taken), None) or fresh_name("A", self._taken)
        self._taken.add(name)
        recurrence, sides, summands = SumSequence(node, self._t, self._engine).relation()
        rhs = sides[0].value
        if len(sides) > 1 and (self._t in rhs.names or any(side.value != rhs for side in sides)):
            raise Periodic(len(sides))
        self.summer.conditions += (c for side in sides for c in side.conditions)
        rule, certificate = recurrence._replace(rhs=self._named(rhs, node)), None
        assert rule.operator[-1] == ONE
        if isinstance(node.body, Leaf) and (found := self._engine.searched(telescope, node.body, node.index, self._t)):
            certificate = found.certificate if found.operator == rule.operator else None
        steps = dict.fromkeys(step for side in sides for step in side.steps)
        return Lemma(Function.formal(name), node, summands, rule, list(steps), certificate)


def _annihilates(operator: Sequence[Formula], shifts: Shifts, t: str) -> bool:
    terms = zip(operator, shifts.up_to(len(operator) - 1), strict=True)
    return bool(vanishes(add(*(c * f for c, f in terms)), [t]))


def _operator(f: Formula, rules: tuple[tuple[Function, LinearRecurrence], ...], t: str) -> tuple[Formula, ...]:
    """The recurrences of the sums are tried first, since one side of an identity often has that of the other."""
    shifts, operators = (
        Shifts(f, t, dict(rules)),
        [LinearRecurrence.of([ONE], t).operator, *(r.operator for _, r in rules)],
    )
    for operator in sorted(operators, key=len):
        if _annihilates(operator, shifts, t):
            return tuple(operator)
    multiple = least_common_multiple(operators)
    return tuple(multiple if _annihilates(multiple, shifts, t) else annihilator(f, t, 0, dict(rules)).operator)
