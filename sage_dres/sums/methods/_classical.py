"""A convergent series is looked up: as it is, or else what is left of it after a difference is taken out."""

from contextlib import suppress

from ...errors import DivergentSumError, UndecidedError
from ...formulas import ZERO
from ...regular import Derivation, Regular
from ..convergence import looked_up
from ..engine import Failure, Summand
from ..telescoping import decomposed, plain_form, telescoped


def applies(problem: Summand) -> bool:
    return True


def derive(problem: Summand) -> Derivation | Failure:
    f, run, engine, regular = problem.f, problem.run, problem.engine, Regular(problem.run.outer)
    if (found := looked_up(f, run)) is not None:
        return found
    if not (plain := plain_form(f, run)):
        return Failure("it is no classical series, and has no form to reduce")
    g, rest = decomposed(plain, run, engine) or (ZERO, plain)
    with suppress(DivergentSumError, UndecidedError):
        found = looked_up(rest, run) if rest and rest != f else None
        if found and (ends := telescoped(g, plain - rest, run, engine) if g else Derivation(ZERO)):
            return regular.derivation(regular.take(found) + regular.take(ends))
    return Failure("it is no classical series")
