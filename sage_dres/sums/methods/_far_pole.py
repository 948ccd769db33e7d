"""
A definite sum with a pole far from its range, such as that of binomial(n, k)/(k + 200).

Reduction would carry the pole 200 places, with certificates of that degree in two variables. With a parameter for the
200 the recurrence is small, and its solution leaves only an indefinite sum, in one variable.
"""

from contextlib import suppress
from dataclasses import replace

from ...errors import SummationError
from ...formulas import ZERO
from ...regions import Singular
from ...regular import Derivation
from ..engine import Summand
from ..telescoping import with_near_pole
from . import _recurrence


def applies(problem: Summand) -> bool:
    f, count = problem.f, problem.run.count
    return (
        count is not None
        and not count.names.isdisjoint(f.names)
        and with_near_pole(f, problem.run.name, problem.run.integers) is not None
    )


def derive(problem: Summand) -> Derivation:
    run, summer = problem.run, problem.engine.on(problem.run.outer)
    generic, offset = with_near_pole(problem.f, run.name, run.integers) or (ZERO, {})
    with suppress(SummationError, Singular, ZeroDivisionError):  # the general solution may not specialize
        if isinstance(found := _recurrence.derive(replace(problem, f=generic)), Derivation):
            return summer.derivation(summer.written(summer.take(found), offset)).by_continuity(run.outer)
    return problem.continued(problem.f)
