"""
The recurrence of a sum in one parameter t, with all boundary terms, and its solution.

The operator L is a common multiple of the telescopers on the long runs. The right-hand side is then just another sum:
that of L applied to the summand, which telescopes on each long run, and of the few terms that the shifts do not share.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from itertools import accumulate
from math import lcm
from typing import NamedTuple

from ..errors import LimitError, NoClosedFormError, NoTelescoperError, SummationError, UndecidedError
from ..formulas import (
    ZERO,
    At,
    Formula,
    Number,
    Point,
    Ranged,
    Sum,
    add,
    is_call,
    is_infinite,
    is_integral,
    shifted,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..models import has_definite_sum, normal_form
from ..presentation import textbook
from ..regions import Cell, Horizon, Notes, PoleInRange, Run, Scope, Stride, slope
from ..regular import Regular, Summing, continued, supported
from ..solving import common_multiple, solve
from ._indefinite import indefinite_sum, lowered
from ._inner import with_few_sums
from ._ledger import Solved, note, recorded, telescope
from ._ranges import Runs, require_no_pole
from ._telescoping import lengths, quietly
from .rational import RationalBox, is_rational_in


class Relation(NamedTuple):
    """
    For t >= start, the sum of ``operator[i]`` F(t + i) is ``sides[r]`` at m, where t = m ``len(sides)`` + r.

    The variable m has the name of t. ``notes`` has the provisos, and ``certificates`` the summands with theirs.
    """

    operator: list[Formula]
    sides: list[Formula]
    start: int
    notes: Notes
    certificates: dict[Formula, Formula]


def _gamma_period(f: Formula, name: str) -> int:
    """The least step of a variable that moves the argument of each gamma by an integer."""
    arguments = (x.parts[0] for x in f.walk() if is_call(x, fn.gamma) and x.parts[0].linear)
    return lcm(*(int(slope(x, name).value.q) for x in arguments))


class SumSequence:
    """A formula with sums, as a function of the natural number t. Its other variables are generic."""

    def __init__(self, f: Formula, t: str, summing: Summing) -> None:
        self._f, self._t, self._summing = f, t, summing
        self.term, self._point = cache(self._term), Cell((), {}, {}, ())

    def _term(self, i: int) -> Formula:
        return normal_form(self._value(self._f, i, self._summing))

    def _value(self, f: Formula, i: int, summing: Summing) -> Formula:
        return Regular(self._point, summing).at(f, {self._t: Number(i)})

    def _on_classes(self, compute: Callable[[Horizon, Formula], Formula]) -> tuple[list[Formula], int, Notes]:
        """The results for large t in each residue class that is needed, and from where on they hold."""
        t, modulus = self._t, 1
        while True:
            horizons, notes = [Horizon(t) for _ in range(modulus)], Notes()
            for horizon in horizons:
                horizon.notes = notes
            found = []
            try:
                for r, horizon in enumerate(horizons):
                    found.append(compute(horizon, symbol(t) * modulus + r))
                return found, max((h.start - 1) * modulus + r + 1 for r, h in enumerate(horizons)), notes
            except PoleInRange as error:
                first = Number(horizons[len(found)].start)
                raise error.when({t: first * modulus + len(found)}, {t: first}) from None
            except Stride as reason:
                if reason.scope not in horizons:
                    raise
                modulus *= reason.modulus

    def _telescopers(self, node: Sum) -> dict[Formula, tuple[str, list[Formula], Formula]]:
        t, summands = self._t, dict[Formula, str]()

        def on_runs(inner: Ranged, point: Point, scope: Scope) -> Formula:
            """Single terms do not matter here, and their sums might need the classes of t."""
            return self._summing(inner, point, scope) if isinstance(scope, Run) else substitute(inner, point)

        def gather(horizon: Horizon, image: Formula) -> Formula:
            back = {t: (symbol(t) - substitute(image, {t: ZERO})) / slope(image, t)}
            runs = Runs(node, {t: image}, horizon, on_runs)
            for f, run in runs:
                if run is not None and (run.count is None or run.count.names):
                    if (modulus := _gamma_period(f, run.name)) > 1:
                        runs.divide(run, Stride(run, run.name, modulus))
                    elif f := supported(f, run, lambda x, run=run: run.known(-x)):  # type: ignore[misc]
                        summands[substitute(f, back)] = run.name
            return ZERO

        self._on_classes(gather)
        found = {}
        for f, k in summands.items():
            if (telescoped := telescope(f, k, t)) is None:
                raise UndecidedError(f"{f} is of no class that has telescopers in {t}")
            found[f] = k, *telescoped
        return found

    def relation(self) -> Relation:
        """``NoTelescoperError`` or ``UndecidedError`` if there is no operator. The formula is a sum."""
        t, node = self._t, self._f
        assert isinstance(node, Sum)
        box, found = RationalBox.of(node), {}
        if box is not None:
            operator = box.operator(t)
        else:
            found = self._telescopers(node)
            operator = common_multiple([coefficients for _, coefficients, _ in found.values()], t)
        differences = {
            add(*(c * shifted(f, t, i) for i, c in enumerate(operator))): g
            for f, (k, coefficients, g) in found.items()
            if coefficients == operator and not is_rational_in(f, k)
        }
        defect = applied(operator, node, t)

        def side(horizon: Horizon, image: Formula) -> Formula:
            horizon.notes.antidifferences = differences
            regular = Regular(horizon, self._summing)
            for c in operator:
                regular.written(c, {t: image})
            if box is not None:
                shifts = [(substitute(c, {t: image}), {t: image + i}) for i, c in enumerate(operator) if c]
                reduced = box.combination(shifts, horizon, partial(require_no_pole, scope=horizon))
                if reduced is not None:
                    return reduced
            total = supported(regular.at(defect, {t: image}), horizon)
            shown = textbook(normal_form(with_few_sums(total, horizon), [t]), horizon)
            Regular(horizon).written(shown, {})
            return shown

        sides, start, notes = self._on_classes(side)
        relation = Relation(operator, sides, max(start, 0), notes, {f: g for f, (_, _, g) in found.items()})
        start = lowered(relation.start, lambda i: self._satisfies(relation, i))
        notes.provisos += self._point.notes.provisos
        return relation._replace(start=start)

    def _plain(self, f: Formula, i: int) -> Formula:
        """A value that rests on no pole."""
        at = Regular(self._point, tame=True).written(f, {self._t: Number(i)})
        return Regular(self._point, self._summing).at(at, {})

    def _satisfies(self, relation: Relation, i: int) -> bool:
        m, r = divmod(i, len(relation.sides))
        terms = [self.term(i + j) for j in range(len(relation.operator))]
        with quietly(self._point):  # the relation has these provisos for all t
            left = add(*(self._plain(c, i) * y for c, y in zip(relation.operator, terms, strict=True)))
            return not normal_form(left - self._plain(relation.sides[r], m))

    def closed_form(self, relation: Relation) -> tuple[list[Formula], int]:
        """Regular formulas by residue classes, as in a relation, and from where on they hold."""
        t, (rhs,) = self._t, relation.sides
        indefinite = partial(indefinite_sum, t=t, summing=self._summing)
        if len(relation.operator) == 1:
            found, first = rhs, relation.start
        else:
            found, first = solve(relation.operator, rhs, t, relation.start, self.term, indefinite)
        sides, start, _ = self._on_classes(lambda scope, image: Regular(scope).written(found, {t: image}))

        def holds(i: int) -> bool:
            return not normal_form(self._plain(sides[i % len(sides)], i // len(sides)) - self.term(i))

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


_solutions: dict[tuple[Formula, str, bool], tuple[list[Formula], int] | int | SummationError] = {}


@recorded
def _solution(node: Sum, t: str, has_integers: bool, summing: Summing) -> tuple[list[Formula], int] | int:
    """The closed form and its start; or a modulus, on whose classes the sum must be taken one by one."""
    if (key := (node, t, has_integers)) not in _solutions:
        if len(_solutions) > 512:
            _solutions.clear()
        sequence = SumSequence(node, t, summing)
        try:
            relation = sequence.relation()
            if relation.notes.failures and any(has_definite_sum(side, [t]) for side in relation.sides):
                raise NoClosedFormError(
                    f"its recurrence has a boundary term that is a sum, and {relation.notes.failures[0]}"
                )
            if has_integers and len(relation.operator) > 2 and any(relation.sides):
                # Its solutions are nearly always sums with those parameters in them, and cost minutes.
                raise NoClosedFormError(
                    "not tried: an inhomogeneous recurrence of higher order with integer parameters"
                )
            _solutions[key] = len(relation.sides) if len(relation.sides) > 1 else sequence.closed_form(relation)
        except SummationError as error:
            _solutions[key] = error
    if isinstance(found := _solutions[key], SummationError):
        known = isinstance(found, (NoClosedFormError, NoTelescoperError, UndecidedError, LimitError))
        raise found if known else UndecidedError(f"its recurrence does not last: {found}")
    return found


def _has_parameter(f: Formula, integers: frozenset[str]) -> bool:
    """Whether a sum is left whose terms depend on one of the integers. It is no simpler than the one that was asked."""
    return any(isinstance(x, Sum) and (x.body.names - {x.index}) & integers for x in f.walk())


def by_recurrence(f: Formula, run: Run, summing: Summing) -> Formula:
    """The sum over a run, from a recurrence in its length, or for a series in any integer parameter."""
    outer, k, count = run.outer, symbol(run.name), run.count
    term = substitute(f, {run.name: run.low + k if run.low is not None else (run.high or ZERO) - k})
    if count is not None:
        choices = lengths(count, outer, f.names | run.integers)
    else:
        choices = [c for x in sorted(term.names & outer.integers) for c in lengths(symbol(x), outer, f.names)]
    failure: SummationError = UndecidedError("it has no integer parameter for a recurrence")
    for length in choices:
        t, moved = length.name, substitute(term, length.change)
        outer.floor(length.form / _gamma_period(moved, t))
        last = fn.INFINITY if count is None else substitute(count, length.change) - 1
        try:
            found = _solution(
                node := Sum(moved, run.name, ZERO, last), t, bool(moved.names & outer.integers - {t}), summing
            )
        except (NoClosedFormError, NoTelescoperError, UndecidedError) as error:
            failure = error
            continue
        if isinstance(found, int):
            outer.floor(length.form / found)
            raise UndecidedError("its recurrence has a periodic right-hand side")
        if count is not None and any(_has_parameter(x, outer.integers - {t}) for x in found[0]):
            failure = NoClosedFormError("its recurrence leads only to another sum whose terms have a parameter")
            continue
        if not outer.nonnegative(length.form - found[1]):
            if outer.maximum(-length.form) is not None:
                outer.fix(length.form)
            raise UndecidedError(f"its recurrence holds only for {length.form} >= {found[1]}")
        note(Solved(node, t, tuple(found[0]), found[1]))
        modulus = len(found[0])
        r = (length.form - modulus * outer.floor(length.form / modulus)).as_integer() or 0
        side = substitute(found[0][r], {t: (symbol(t) - r) / modulus})
        with quietly(outer):
            return continued(length.restored(side), length.form, Regular(outer))
    raise failure
