"""One formula for each region of the integer parameters, once it is settled which these are."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import PoleError, UndecidedError
from ..formulas import substitute, symbol
from ..presentation import Case, Piece, merged
from ..regions import LINEAR, Cell, Condition, Kind
from ..regular import Derivation
from ._bounds import with_linear_bounds
from ._cases import CellSolver
from ._parameters import contradiction, domain_of, solved_equation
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
        return _on_cells(question)
    found = _on_cells(linear)
    pieces = [p._replace(conditions=tuple(c for c in p.conditions if c not in known)) for p in found.pieces]
    if any(c.kind in LINEAR and not c.names.isdisjoint(meanings) for p in pieces for c in p.conditions):
        raise UndecidedError(
            f"the sum has cases by the value of {', '.join(map(str, meanings.values()))}, which is not linear"
        )
    integers, in_bounds = tuple(x for x in found.integers if x not in meanings), bound_names(question.formula)
    assumed = tuple(c for c in found.assumed if c.kind != Kind.INTEGER or not c.names <= in_bounds)
    return Answer([piece.at(meanings) for piece in pieces], integers, assumed, found.failure)


def _on_cells(question: Question) -> Answer:
    given = question.conditions()
    if solved := solved_equation(question, given):
        equation, point = solved
        if any(c.at(point).truth() is False for c in given):
            raise contradiction(given)
        found_there = in_cases(question.at(point))
        return found_there._replace(assumed=(*found_there.assumed, equation))
    integers, change, inverse, linear, others = domain_of(given)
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


def right_side(relation: Relation, t: str, question: Question) -> Answer:
    """The right-hand side of a relation, as the answer to a question in one integer."""
    assumed = [c for c in question.assumed if t not in c.names]
    solver, modulus, found = CellSolver(question.formula, (t,), {}, assumed), len(relation.sides), list[Case]()
    provisos = list(relation.conditions)
    if modulus > 1:  # these are in the variable of one class or another
        provisos = [c._replace(kind=Kind.OPEN) if t in c.names and c.kind != Kind.REGULAR else c for c in provisos]
    for r, side in enumerate(relation.sides):
        region = [
            Condition(Kind.NONNEGATIVE, symbol(t) - relation.start),
            Condition(Kind.INTEGER, (symbol(t) - r) / modulus),
        ]
        for cell in Cell.all_in((t,), region):
            f = cell.of(substitute(side, {t: (symbol(t) - r) / modulus}))
            steps = (*relation.steps, Range(question.formula))
            found += solver.finished(cell, Derivation(f, tuple(provisos), steps), is_regular=False)
    return Answer(merged(found, (t,))[0], (t,), tuple(assumed))
