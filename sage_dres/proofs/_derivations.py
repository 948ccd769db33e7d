"""
The proof of an identity, and its check.

With one integer variable, it is an induction. Otherwise, or if a sum has no recurrence, the engine evaluates both sides
in each case of the integers; sums that are left there go to an induction on their length, with all else generic.
Each closed form that the engine takes from a recurrence is an identity of the first kind again.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ..errors import DivergentSumError, LimitError, NoTelescoperError, PoleError, SummationError, UndecidedError
from ..formulas import ZERO, At, Formula, Number, Point, Sum, add, replaced, shifted, shortened, substitute, symbol
from ..models import SumRelation, has_definite_sum, normal_form, related, relations_for, vanishes
from ..regions import Cell, Condition, Cut, Kind, Singular, Stride, cases, describe, open_provisos, slope
from ..regular import Step, supported, without_needless
from ..sums import (
    ENGINE,
    Difference,
    Engine,
    Question,
    Solved,
    are_compatible,
    guard,
    lengths,
    looks_integral,
    natural,
    parameters_of,
    require_compatible,
    solved_for,
    with_few_sums,
)
from ._induction import Induction, Lemma, Periodic, by_induction
from ._values import Unproved, counterexample, is_satisfiable

_FEW = 40  # values of an integer that are worth one case each


class Claim(NamedTuple):
    left: Formula
    right: Formula
    assumed: tuple[Condition, ...]

    def question(self) -> Question:
        """It has the variables of both sides, even those that would cancel."""
        return Question(At(self.left, {}) * At(self.right, {}), self.assumed)

    def conditions(self) -> list[Condition]:
        return self.question().conditions()


class Case(NamedTuple):
    """
    Where the integers are ``point``, in new variables that satisfy ``conditions``, the sides have these ``values``.

    There are none if a side has a pole, or if the ``inductions`` take the sides as they are.
    """

    point: Point
    conditions: list[Condition]
    values: tuple[Formula, ...]
    steps: list[Step]
    inductions: list[Induction]
    provisos: list[Condition]


class Argument(NamedTuple):
    """``solved`` proves the closed forms that are used. ``results`` are those of all searches."""

    claim: Claim
    cases: list[Case]
    solved: dict[Solved, list[Case]]
    results: dict[Hashable, Any]

    def all_cases(self) -> list[Case]:
        return [*(case for found in self.solved.values() for case in found), *self.cases]

    def exceptions(self) -> list[tuple[str, Formula]]:
        """Single values of the one integer at which a side has a pole."""
        places = ((x, case) for case in self.cases if not case.values for x in case.inductions)
        poles = ((x.t, case.point[x.t], i) for x, case in places for i, f in x.values.items() if f is None)
        return [(t, substitute(image, {t: Number(i)})) for t, image, i in poles]

    def generic(self) -> list[str]:
        """The variables that are no integers, but for those in which both sides are polynomials."""
        integers, _, _, linear, _ = parameters_of(self.claim.conditions())
        sides, cells = self.claim[:2], Cell.all_in(integers, linear)
        claims = [Condition(Kind.GENERIC, symbol(x)) for x in sorted(self.claim.question().formula.names - {*integers})]
        return [str(c.f) for c in claims if any(without_needless([c], sides, cell) for cell in cells)]


def decide(claim: Claim) -> Argument | Point:
    """A proof or a counterexample; else ``UndecidedError``."""
    readings, near, reason = [claim, *_in_integers(claim)], [], ""
    for reading in readings:
        try:
            found = _with_content(_derived(reading, replace(ENGINE, found={})))
            break
        except Unproved as failure:
            near, reason = [failure.point] * bool(failure.point), f"the sides differ by {shortened(failure.gap)}"
        except (UndecidedError, NoTelescoperError, LimitError) as failure:
            near, reason = [], str(failure)
        except (PoleError, DivergentSumError):
            if reading is readings[-1]:
                raise
    else:
        return _refuted(readings, near, reason)
    if (point := _false_at_exceptions(found) or _false_for_integers(found, readings[-1])) is not None:
        return point
    provisos = (c for case in found.cases for c in case.provisos)
    guard(*claim[:2], [*found.claim.conditions(), *provisos], poles_count=False)
    return found


def _refuted(readings: Sequence[Claim], near: Sequence[Point], reason: str) -> Point:
    for known, reading in [*((point, readings[-1]) for point in near), *(({}, x) for x in reversed(readings))]:
        if (point := counterexample(reading.left, reading.right, reading.conditions(), known)) is not None:
            return point
    raise UndecidedError(f"neither a proof nor a counterexample was found: {reason}")


def _false_at_exceptions(argument: Argument) -> Point | None:
    """A proof may leave out integers at which a certificate has a pole, though both sides have values there."""
    claim = argument.claim
    if all(c.is_of_convergence for case in argument.cases for c in case.provisos):
        return None
    return counterexample(claim.left, claim.right, claim.conditions(), {})


def _false_for_integers(argument: Argument, integral: Claim) -> Point | None:
    """An identity for generic m may fail at m = 0, as binomial(m - 1, m - 1) = 1 does, and that is where it is used."""
    declared = {str(c.f) for c in integral.assumed if c.kind == Kind.INTEGER}
    if integral is argument.claim or declared.isdisjoint(argument.generic()):
        return None
    return counterexample(integral.left, integral.right, integral.conditions(), {})


def _with_content(argument: Argument) -> Argument:
    """It would be of no use if its series converged nowhere within the assumptions."""
    for case in argument.cases:
        names = frozenset().union(*(c.names for c in case.provisos))
        assumed = [c for c in argument.claim.assumed if c.kind != Kind.GENERIC and not c.names.isdisjoint(names)]
        if not are_compatible(case.provisos) or (assumed and not is_satisfiable([*assumed, *case.provisos])):
            provisos = ", ".join(map(describe, case.provisos))
            raise UndecidedError(f"the proof needs {provisos}, which the assumptions do not seem to allow")
    return argument


def _in_integers(claim: Claim) -> list[Claim]:
    """The claim for natural values of the variables that are named like integers, unless it has them negative."""
    names = claim.question().formula.names.difference(*(c.names for c in claim.assumed if c.kind == Kind.GENERIC))
    conditions = claim.conditions()
    more = []
    for x in filter(looks_integral, map(symbol, sorted(names))):
        if Condition(Kind.INTEGER, x) not in conditions:
            more += natural(x)[: 1 if _may_be_negative(x, conditions) else 2]
    return [claim._replace(assumed=(*claim.assumed, *more))] if more and _allow([*conditions, *more]) else []


def _may_be_negative(x: Formula, conditions: Sequence[Condition]) -> bool:
    """Whether the conditions mean that. An upper bound does not, if it leaves positive values."""
    about = [c for c in conditions if x.names <= c.names and c.kind != Kind.NONZERO]
    is_upper = (
        c.kind in (Kind.POSITIVE, Kind.NONNEGATIVE) and c.f.linear and slope(c.f, str(x)).value < 0 for c in about
    )
    return bool(about) and not (all(is_upper) and _allow([*conditions, *natural(x), Condition(Kind.POSITIVE, x)]))


def _allow(conditions: list[Condition]) -> bool:
    integers, _, _, linear, _ = parameters_of(conditions)
    return bool(Cell.all_in(integers, linear))


def check(argument: Argument) -> bool:
    """Take all its steps again, without a search, and check each certificate."""
    try:
        again = _derived(argument.claim, replace(ENGINE, found=argument.results, is_closed=True))
    except (SummationError, Unproved):
        return False
    differences = {step for step in steps_of(again.all_cases()) if isinstance(step, Difference)}
    relations = (relation for step in differences for relation in inner_relations(step))
    inductions = [induction for case in again.all_cases() for induction in case.inductions]
    return (
        again[:3] == argument[:3]
        and all(_is_certified(lemma, induction.t) for induction in inductions for lemma in induction.lemmas)
        and all(_is_difference(step.f, step.g, step.k, step.integers) for step in differences)
        and all(_is_difference(x.terms, x.certificate, x.j, frozenset()) for x in relations)
    )


def inner_relations(step: Difference) -> list[SumRelation]:
    return relations_for(step.f, step.k, step.integers) if has_definite_sum(step.f, [step.k]) else []


def _is_certified(lemma: Lemma, t: str) -> bool:
    f = add(*(c * shifted(lemma.node.body, t, i) for i, c in enumerate(lemma.rule.operator)))
    return lemma.certificate is None or _is_difference(f, lemma.certificate, lemma.node.index, frozenset([t]))


def _is_difference(f: Formula, g: Formula, k: str, integers: frozenset[str]) -> bool:
    gap = shifted(g, k, 1) - g - f
    if has_definite_sum(gap, [k]):
        gap = related(gap, {k, *integers})[0]
    return bool(vanishes(gap, sorted({k, *integers})))


def steps_of(found: Sequence[Case]) -> Iterator[Step]:
    for case in found:
        yield from case.steps
        for induction in case.inductions:
            yield from (step for lemma in induction.lemmas for step in lemma.steps)
            yield from induction.steps


def _derived(claim: Claim, engine: Engine) -> Argument:
    found, solved = _cases(claim, engine), dict[Solved, list[Case]]()
    waiting = list(steps_of(found))
    for step in waiting:  # the list grows meanwhile
        if isinstance(step, Solved) and step not in solved:
            solved[step] = _closed_form(step, engine)
            waiting += steps_of(solved[step])
    return Argument(claim, found, dict(reversed(solved.items())), engine.found or {})


def _closed_form(step: Solved, engine: Engine) -> list[Case]:
    t, modulus, found = symbol(step.t), len(step.sides), []
    for r, side in enumerate(step.sides):
        node, first = substitute(step.node, {step.t: modulus * t + r}), -((r - step.start) // modulus)
        found += _inductions(node, side, Cell.all_in([step.t], [Condition(Kind.NONNEGATIVE, t - first)]), engine)
    return found


def _cases(claim: Claim, engine: Engine) -> list[Case]:
    integers, change, _, linear, others = parameters_of(claim.conditions())
    left, right = (substitute(f, change) for f in claim[:2])
    if fixed := solved_for(others, integers):
        left, right = At(left, fixed), At(right, fixed)
    if not (cells := Cell.all_in(integers, linear)):
        raise ValueError(f"the assumptions contradict each other: {', '.join(map(describe, claim.conditions()))}")
    unequal = [c.f for c in others if c.kind == Kind.NONZERO and c.f.linear and c.names <= set(integers)]
    for form in unequal:
        cells = [part for cell in cells for part, holds in cases(cell, lambda c, f=form: c.nonzero(c.of(f))) if holds]  # type: ignore[misc]
    if len(integers) == 1 and not fixed:
        try:
            return _defined(_inductions(left, right, cells, engine))
        except (UndecidedError, NoTelescoperError, Singular, PoleError):  # a pole may be on one residue class only
            pass
    return _defined([case for cell in cells for _, case in cases(cell, lambda c: _evaluation(left, right, c, engine))])


def _defined(found: list[Case]) -> list[Case]:
    inductions = [x for case in found for x in case.inductions]
    if not any(case.values for case in found) and not any(
        x.operator or {*x.values.values()} - {None} for x in inductions
    ):
        raise PoleError("a side of the identity has a pole wherever the assumptions hold")
    return found


def _inductions(left: Formula, right: Formula, cells: Sequence[Cell], engine: Engine) -> list[Case]:
    """On cells of one integer."""

    def prove(cell: Cell) -> Case:
        ((t, image),) = cell.point.items()
        low = high = Number(0)
        if cell.integers:
            low, high = cell.maximum(-symbol(t)), cell.maximum(symbol(t))  # type: ignore[assignment]
        if low is None and high is None:
            raise Cut(cell, symbol(t))
        if low is None:
            image, low, high = substitute(image, {t: -symbol(t)}), high, None
        first, last = -(low.as_integer() or 0), None if high is None else high.as_integer()
        if first < 0:
            image, first, last = shifted(image, t, first), 0, None if last is None else last - first
        try:
            if cell.integers:
                induction = by_induction(
                    substitute(left, {t: image}), substitute(right, {t: image}), t, first, last, engine
                )
            else:
                induction = by_induction(At(left, {t: image}), At(right, {t: image}), t, 0, 0, engine)
        except Periodic as reason:
            raise Stride(cell, t, reason.modulus) from None
        except Unproved as failure:
            raise Unproved({t: substitute(image, failure.point)}, failure.gap) from None
        return Case({t: image}, cell.conditions(), (), [], [induction], induction.provisos)

    return [case for cell in cells for _, case in cases(cell, prove)]


def _evaluation(left: Formula, right: Formula, cell: Cell, engine: Engine) -> Case:
    inductions, summer = [], engine.on(cell)
    try:
        values = tuple(supported(summer.at(f, cell.point), cell) for f in (left, right))
    except PoleError:
        return Case(cell.point, cell.conditions(), (), [], [], [])
    gap = with_few_sums(values[0] - values[1], summer)
    require_compatible(found := summer.derivation(gap))
    if not vanishes(gap, sorted(cell.integers)):
        for x in map(symbol, sorted(cell.integers)):
            high, low = cell.maximum(x), cell.maximum(-x)
            if high is not None and low is not None and high.value + low.value <= _FEW:
                cell.fix(x)
        try:
            inductions = _on_length(gap, cell, engine)
        except Unproved:
            raise Unproved(cell.sample.point if cell.integers else cell.point, normal_form(gap)) from None
    relied = open_provisos(found.conditions, cell)
    provisos = [c.at(cell.back) for c in relied if c.is_of_convergence or c.names <= cell.integers]
    provisos += [c for induction in inductions for c in induction.provisos]
    return Case(cell.point, cell.conditions(), values, found.steps_of(Step), inductions, provisos)


def _on_length(gap: Formula, cell: Cell, engine: Engine) -> list[Induction]:
    """A regular formula is 0 in a cell if it is 0 for generic values of all but the length of its sums."""
    counts = [x.high - x.low for x in gap.walk() if isinstance(x, Sum) and cell.is_form(x.high - x.low)]
    count = next((x for x in counts if x.names), None)
    for length in [] if count is None else lengths(count, cell, gap.names):
        moved = replaced(substitute(gap, length.change), _from_zero)
        least, t = cell.maximum(-length.form), length.name
        if least is None or any(x.high.names & moved.names - {t} for x in moved.walk() if isinstance(x, Sum)):
            continue
        try:
            found = _inductions(moved, ZERO, Cell.all_in([t], [Condition(Kind.NONNEGATIVE, symbol(t) + least)]), engine)
        except (Unproved, UndecidedError, NoTelescoperError, Singular):
            continue
        inductions = [x for case in found for x in case.inductions]
        if all(None not in x.values.values() for x in inductions):
            return inductions
    raise Unproved({}, gap)


def _from_zero(f: Formula) -> Formula | None:
    if not isinstance(f, Sum):
        return None
    return Sum(shifted(f.body, f.index, f.low), f.index, ZERO, f.high - f.low) if f.low.linear and f.low.names else f
