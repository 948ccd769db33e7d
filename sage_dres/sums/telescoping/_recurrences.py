"""
The recurrence of a sum in one parameter t, with all boundary terms, and its solution.

The operator L is a common multiple of the telescopers on the long runs. The right-hand side is then just another sum:
that of L applied to the summand, which telescopes on each long run, and of the few terms that the shifts do not share.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial, reduce
from itertools import accumulate
from math import lcm
from typing import NamedTuple, TypeVar

from ...constants import is_rational_in
from ...errors import UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Add,
    At,
    Formula,
    Function,
    IndexShift,
    Leaf,
    LinearRecurrence,
    Number,
    Point,
    Ranged,
    Sum,
    add,
    factorization,
    factors_of,
    fresh_name,
    is_call,
    is_infinite,
    is_integral,
    multiply,
    shifted,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import Telescoped, collected, normal_form, telescope
from ...ore import Operator
from ...presentation import textbook
from ...regions import NO_INTEGERS, Horizon, PoleInRange, Run, Stride, slope
from ...regular import Derivation, Regular, supported
from ...solving import closed_solution, least_common_multiple
from ..engine import Engine, Runs, Summer
from ..rational import RationalBox
from ._indefinite import indefinite_sum, lowered, plain_value
from ._inner import with_few_sums

Result = TypeVar("Result")

_WORK_OF_A_CLASS = 50  # as a part of the expansion limit
_FAR = 25  # from the origin, for a pole


class Relation(NamedTuple):
    """
    The ``recurrence`` of a sum, whose right side is still a formula with sums, and what that comes to.

    At t = m ``len(sides)`` + r it is ``sides[r]`` at m, where the variable m has the name of t. The operator is a
    multiple of the telescopers of the ``summands``.
    """

    recurrence: LinearRecurrence
    sides: list[Derivation]
    summands: tuple[Formula, ...]


def gamma_period(f: Formula, name: str, *others: Function) -> int:
    """The least step of a variable that moves by an integer the one argument of each gamma, and of ``others``."""
    arguments = (x.parts[0] for x in f.walk() if is_call(x, fn.gamma, *others) and len(x.parts) == 1)
    return lcm(*(int(slope(x, name).value.q) for x in arguments if x.linear))


class _InnerSums(Summer):
    """Does the sums in a summand. Single terms do not matter for a telescoper, and their sums might need classes."""

    def ranged(self, f: Ranged, point: Point) -> Formula:
        return super().ranged(f, point) if isinstance(self.scope, Run) else substitute(f, point)


class SumSequence:
    """A formula with sums, as a function of the natural number t. Its other variables are generic."""

    def __init__(self, f: Formula, t: str, engine: Engine) -> None:
        self._f, self._t, self._engine = f, t, engine
        self.term, self._at_points = cache(self._term), engine.on(NO_INTEGERS)

    def _term(self, i: int) -> Formula:
        return normal_form(self._at_points.at(self._f, {self._t: Number(i)}))

    def _on_classes(self, compute: Callable[[Horizon, Formula], Result]) -> tuple[list[Result], int]:
        """The results for large t in each residue class that is needed, and from where on they hold."""
        t, modulus = self._t, 1
        while True:
            horizons, found = [Horizon(t) for _ in range(modulus)], []
            try:
                for r, horizon in enumerate(horizons):
                    found.append(compute(horizon, symbol(t) * modulus + r))
                return found, max((h.start - 1) * modulus + r + 1 for r, h in enumerate(horizons))
            except PoleInRange as error:
                first = Number(horizons[len(found)].start)
                raise error.when({t: first * modulus + len(found)}, {t: first}) from None
            except Stride as reason:
                if reason.scope not in horizons:
                    raise
                modulus *= reason.modulus
                _check_size(_WORK_OF_A_CLASS * modulus, "the work for all residue classes")

    def _telescopers(self, node: Sum) -> dict[Formula, tuple[str, Operator, Formula]]:
        t, summands = self._t, dict[Formula, str]()

        def gather(horizon: Horizon, image: Formula) -> None:
            back = {t: (symbol(t) - substitute(image, {t: ZERO})) / slope(image, t)}
            runs = Runs(node, {t: image}, _InnerSums(horizon, self._engine))
            for f, run in runs:
                if run is not None and (run.count is None or run.count.names):
                    if (modulus := gamma_period(f, run.name)) > 1:
                        runs.divide(run, Stride(run, run.name, modulus))
                    elif f := supported(f, run, lambda x, run=run: run.known(-x)):  # type: ignore[misc]
                        summands[substitute(f, back)] = run.name

        self._on_classes(gather)
        found = {}
        for f, k in summands.items():
            if (telescoped := self._past_far_pole(f, k) or self._engine.searched(telescope, f, k, t)) is None:
                raise UndecidedError(f"{f} is of no class that has telescopers in {t}")
            found[f] = k, *telescoped
        return found

    def _past_far_pole(self, f: Formula, k: str) -> Telescoped | None:
        """
        For a far pole, the telescoper with a parameter for its offset: that of least order would be of huge degree.

        If this has order 2, the factor that removes the pole is enough: it leaves a sum that closes.
        """
        t, (generic, offset) = self._t, with_near_pole(f, k, frozenset([self._t])) or (ZERO, {})
        if not generic or not (found := self._engine.searched(telescope, generic, k, t)):
            return None
        ((p, e),) = (pair for pair in factorization(factors_of(generic)[0])[1] if pair[0].names & offset.keys())
        with suppress(ZeroDivisionError):
            if found.operator.order == 2 and e == -1:
                residue = substitute(generic * p, {k: symbol(k) - p / slope(p, k)})
                if isinstance(ratio := collected(shifted(residue, t, 1) / residue, [t]), Leaf):
                    return Telescoped(found.operator.like([-substitute(ratio, offset), ONE]), ZERO)
            return Telescoped(
                found.operator.map(lambda c: substitute(c, offset)), substitute(found.certificate, offset)
            )
        return None

    def relation(self) -> Relation:
        """``NoTelescoperError`` or ``UndecidedError`` if there is no operator. The formula is a sum."""
        t, node = self._t, self._f
        assert isinstance(node, Sum)
        box, found = RationalBox.of(node), {}
        if box is not None:
            operator = IndexShift(t).operator(box.operator(t))
        else:
            found = self._telescopers(node)
            operator = least_common_multiple([IndexShift(t).operator([ONE]), *(own for _, own, _ in found.values())])
        differences = {
            operator(f): g for f, (k, own, g) in found.items() if g and own == operator and not is_rational_in(f, k)
        }
        defect = applied(operator, node, t)

        def side(horizon: Horizon, image: Formula) -> Derivation:
            summer = replace(self._engine, antidifferences=differences).on(horizon)
            shifts = [(substitute(c, {t: image}), {t: image + i}) for i, c in enumerate(operator) if c]
            for c, _ in shifts:
                summer.require_regular(c)
            if box is not None and (reduced := box.combination(shifts, horizon)) is not None:
                return summer.derivation(summer.take(reduced))
            total = supported(summer.at(defect, {t: image}), horizon)
            shown = textbook(normal_form(with_few_sums(total, summer), [t], shortest=True), horizon)
            summer.take(Regular(horizon).derived(shown, {}))
            return summer.derivation(shown)

        sides, start = self._on_classes(side)
        values = [x.value for x in sides]
        start = lowered(max(start, 0), lambda i: self._satisfies(operator, values, i))
        sides = [x._replace(conditions=(*x.conditions, *self._at_points.conditions)) for x in sides]
        return Relation(LinearRecurrence(operator, defect, start), sides, tuple(found))

    def _satisfies(self, operator: Sequence[Formula], sides: Sequence[Formula], i: int) -> bool:
        (m, r), plain = divmod(i, len(sides)), partial(plain_value, t=self._t, engine=self._engine)
        terms = [self.term(i + j) for j in range(len(operator))]
        left = add(*(plain(c, i=i) * y for c, y in zip(operator, terms, strict=True)))
        return not normal_form(left - plain(sides[r], i=m))

    def closed_form(self, relation: Relation) -> tuple[list[Formula], int]:
        """Regular formulas by residue classes, as in a relation, and from where on they hold."""
        t, (rhs,), recurrence = self._t, relation.sides, relation.recurrence
        found, first = rhs.value, recurrence.start
        if recurrence.order:
            indefinite = partial(indefinite_sum, t=t, engine=self._engine)
            found, first = closed_solution(recurrence._replace(rhs=rhs.value), self.term, indefinite)
        sides, start = self._on_classes(lambda scope, image: Regular(scope).written(found, {t: image}))

        def holds(i: int) -> bool:
            return not normal_form(plain_value(sides[i % len(sides)], t, i // len(sides), self._engine) - self.term(i))

        return sides, lowered(max(first, start), holds)


def applied(operator: Sequence[Formula], node: Sum, t: str) -> Formula:
    """The operator applied to a sum: one sum over the part of the range that all shifts share, and the others."""
    shifts = [(c, {t: symbol(t) + i}) for i, c in enumerate(operator) if c]
    k, ends = node.index, [(substitute(node.low, shift), substitute(node.high, shift)) for _, shift in shifts]
    lows, highs = (
        [x if is_integral(x) else f(x) for x in side]
        for f, side in zip((fn.ceil, fn.floor), zip(*ends, strict=True), strict=True)
    )
    low = node.low if is_infinite(node.low) else reduce(fn.maximum, lows)
    high = node.high if is_infinite(node.high) else reduce(fn.minimum, highs)
    # One step at a time, so that equal terms do not cancel and hide their poles.
    bodies = accumulate(operator[1:], lambda f, _: At(f, {t: symbol(t) + 1}), initial=At(node.body, {}))
    parts: list[Formula] = [Sum(add(*(c * f for c, f in zip(operator, bodies, strict=True))), k, low, high)]
    for (c, shift), (a, b) in zip(shifts, ends, strict=True):
        if not is_infinite(low) and a != low:
            parts.append(c * Sum(At(node.body, shift), k, a, low - 1 if is_infinite(b) else fn.minimum(b, low - 1)))
        if not is_infinite(high) and b != high:
            parts.append(c * Sum(At(node.body, shift), k, high + 1 if is_infinite(a) else fn.maximum(high + 1, low), b))
    return add(*parts)


def with_near_pole(f: Formula, k: str, taken: frozenset[str]) -> tuple[Formula, Point] | None:
    """A summand with a new parameter for the offset of its only far pole, and the value of that."""
    coefficient, factors = factors_of(f)
    poles = [(p, e) for p, e in factorization(coefficient)[1] if e < 0 and k in p.names]
    far = [(p, e) for p, e in poles if p.linear and abs(p.linear[1] / p.linear[0][k]) > _FAR]
    if len(far) != 1 or any(isinstance(x, Add) for x in factors):
        return None
    (p, e), a = far[0], fresh_name("a", f.names | taken)
    offset = substitute(p, dict.fromkeys(p.names, ZERO))
    return multiply(coefficient / p**e * (p - offset + symbol(a)) ** e, *factors), {a: offset}
