"""As a last resort, the run is cut wherever a gamma below the line makes terms 0, whatever cases that costs."""

from ...regular import Derivation, supported
from ..engine import Summand


def applies(problem: Summand) -> bool:
    return supported(problem.f, problem.run) != problem.f


def derive(problem: Summand) -> Derivation:
    return problem.engine.over_run(supported(problem.f, problem.run), problem.run)
