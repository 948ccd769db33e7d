"""One formula for each region of the integer parameters, once it is settled which these are."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ..errors import DivergentSumError, PoleError, SummationError, UndecidedError
from ..formulas import ONE, At, Fraction, Point, factorization, fresh_name, has_sum, substitute, symbol
from ..models import slope_in
from ..presentation import Case, Piece, merged
from ..regions import LINEAR, Cell, Condition, Kind
from ..regular import Derivation
from ._bounds import with_linear_bounds
from ._cases import CellSolver
from ._floors import with_named_floors
from ._parameters import contradiction, parameters_of, solved_equation
from ._questions import Question, bound_names
from .engine import Failure, Range
from .telescoping import Relation


class Answer(NamedTuple):
    """
    The first piece is the main one. ``assumed`` holds on all of them, and is not among their conditions.

    ``failure`` says why the main piece has a sum that depends on a parameter in its summand too.
    """

    pieces: list[Piece]
    integers: tuple[str, ...]
    assumed: tuple[Condition, ...] = ()
    failure: Failure | None = None


def in_cases(question: Question) -> Answer:
    linear, meanings, known = with_linear_bounds(question)
    if not meanings:
        return _with_exceptions(question, _by_blocks(question) or _on_cells(question))
    found = _by_blocks(linear) or _on_cells(linear)
    pieces = [p._replace(conditions=tuple(c for c in p.conditions if c not in known)) for p in found.pieces]
    if any(c.kind in LINEAR and not c.names.isdisjoint(meanings) for p in pieces for c in p.conditions):
        raise UndecidedError(
            f"the sum has cases by the value of {', '.join(map(str, meanings.values()))}, which is not linear"
        )
    integers, in_bounds = tuple(x for x in found.integers if x not in meanings), bound_names(question.formula)
    assumed = tuple(c for c in found.assumed if c.kind != Kind.INTEGER or not c.names <= in_bounds)
    return Answer([piece.at(meanings) for piece in pieces], integers, assumed, found.failure)


def _by_blocks(question: Question) -> Answer | None:
    """An answer with floors in it; ``None`` if residue classes must be tried, or must say where a pole is."""
    if (named := with_named_floors(question)) is None:
        return None
    try:
        found = _on_cells(named.question)
    except SummationError:
        return None
    integers = tuple(x for x in found.integers if x not in named.forms)
    if any(has_sum(x.formula) for x in found.pieces) or not (pieces := named.restored(found.pieces, integers)):
        return None
    implied = bound_names(question.formula).union(named.forms)
    return Answer(pieces, integers, tuple(c for c in found.assumed if c.kind != Kind.INTEGER or not c.names <= implied))


def _at_solutions(question: Question, equation: Condition, points: list[Point]) -> Answer:
    """The pieces at each solution of an assumed equation."""
    given, found, error = question.conditions(), list[tuple[Point, Answer]](), None
    for point in (point for point in points if all(c.holds_at(point) is not False for c in given)):
        try:
            found.append((point, in_cases(question.at(point))))
        except (PoleError, DivergentSumError) as reason:
            error = reason
    if not found:
        raise error or contradiction(given)
    main = min((there for _, there in found), key=lambda there: there.failure is not None)
    if len(points) == 1:
        return main._replace(assumed=(*main.assumed, equation))
    pieces = [
        piece._replace(conditions=(*piece.conditions, *(Condition(Kind.ZERO, symbol(x) - f) for x, f in point.items())))
        for point, there in sorted(found, key=lambda pair: pair[1] is not main)
        for piece in there.pieces
    ]
    return main._replace(pieces=pieces)


def _with_exceptions(question: Question, found: Answer) -> Answer:
    """With pieces for where m/n is an integer, if others hold only where it is not. There m is a multiple of n."""
    pieces, integers = list(found.pieces), frozenset(found.integers)
    free = integers - bound_names(question.formula)
    regions = {p: tuple(c for c in p.conditions if c.kind in LINEAR) for p in found.pieces}
    claims = ((c, region) for p, region in regions.items() for c in p.conditions if c.kind == Kind.NO_INTEGER_ZERO)
    for claim, region in dict.fromkeys(claims):
        u, j = symbol(claim.index) - claim.f, fresh_name(claim.index, integers | question.formula.names)
        if not isinstance(u, Fraction) or not u.names <= integers:
            continue
        if (m := next((x for x in sorted(u.names & free) if slope_in(u, x) is not None), None)) is None:
            continue
        kept = [c for c in (*question.conditions(), *region) if m not in c.names]
        image = symbol(m) + (symbol(j) - u) / (slope_in(u, m) or ONE)
        with suppress(SummationError):
            there = in_cases(
                Question(At(question.formula, {m: image})).assuming([*kept, Condition(Kind.INTEGER, symbol(j))])
            )
            for p in (p.at({j: u}) for p in there.pieces):
                conditions = dict.fromkeys(
                    [*region, Condition(Kind.INTEGER, u * (1 if factorization(u)[0] > 0 else -1)), *p.conditions]
                )
                pieces.append(p._replace(conditions=tuple(conditions)))
    return found._replace(pieces=pieces)


def _on_cells(question: Question) -> Answer:
    given = question.conditions()
    if solved := solved_equation(question, given):
        return _at_solutions(question, *solved)
    integers, change, inverse, linear, others = parameters_of(given)
    solver = CellSolver(question.formula, integers, change, others)
    found = solver.cases(linear)
    if not any(case.has_range for case in found) and all(isinstance(x, PoleError) for x in solver.errors.values()):
        defaults = {Condition(Kind.NONNEGATIVE, symbol(x)) for x in integers}.difference(
            question.assumed, question.required
        )
        if defaults & set(linear):  # the sum is meant for negative values
            other = CellSolver(question.formula, integers, change, others)
            wider = other.cases([c for c in linear if c not in defaults])
            found = wider if not found or any(case.has_range for case in wider) else found
            solver.failures |= other.failures
    if solver.errors and not any(case.has_range for case in found):
        raise solver.errors[max(solver.errors)]
    if not found:
        raise contradiction(given)
    pieces, main = merged(found, integers)
    if change:
        pieces = [piece.at(inverse) for piece in pieces]
    declared = [Condition(Kind.INTEGER, inverse.get(x, symbol(x))) for x in integers]
    assumed = [c for c in declared if c.names - bound_names(question.formula)]
    assumed += [
        c.at(inverse) for c in others if not (c.kind == Kind.NONZERO and c.f.linear and c.names <= set(integers))
    ]
    return Answer(pieces, tuple(x for x in integers if x not in change), tuple(assumed), solver.failures[main.cell])


def right_side(relation: Relation, question: Question) -> Answer:
    """The right-hand side of a relation, as the answer to a question in one integer."""
    t, start, modulus = relation.recurrence.n, relation.recurrence.start, len(relation.sides)
    assumed = [c for c in question.assumed if t not in c.names]
    solver, found = CellSolver(question.formula, (t,), {}, assumed), list[Case]()
    for r, (side, conditions, steps) in enumerate(relation.sides):
        m = (symbol(t) - r) / modulus
        for cell in Cell.all_in((t,), [Condition(Kind.NONNEGATIVE, symbol(t) - start), Condition(Kind.INTEGER, m)]):
            point = {t: cell.of(m)}
            there = Derivation(substitute(side, point), tuple(c.at(point) for c in conditions), (*steps, Range(side)))
            found += solver.finished(cell, there, is_regular=False)
    return Answer(merged(found, (t,))[0], (t,), tuple(assumed))
