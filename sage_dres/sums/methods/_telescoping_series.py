"""A series whose terms are a difference is a limit."""

from ...formulas import ZERO, has_series
from ...regular import Derivation
from ..engine import Failure, Summand
from ..telescoping import decomposed, plain_form, telescoped


def applies(problem: Summand) -> bool:
    return plain_form(problem.f, problem.run) is not None


def derive(problem: Summand) -> Derivation | Failure:
    plain, run = plain_form(problem.f, problem.run) or ZERO, problem.run
    g, rest = decomposed(plain, run, problem.engine) or (ZERO, plain)
    found = None if rest else telescoped(g, plain, run, problem.engine)
    if found is None or has_series(found.value) > has_series(problem.f):
        return Failure("its terms have no antidifference with a known limit")
    return found
