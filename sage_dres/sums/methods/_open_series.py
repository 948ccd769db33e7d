"""The later methods need convergence, and know no inner sums. Without that, a series stays as it is."""

from ...regular import Derivation
from ..engine import Summand
from ..telescoping import in_sequences


def applies(problem: Summand) -> bool:
    f, run = problem.f, problem.run
    return problem.doubt is not None or (run.low is not None and in_sequences(f, run.name, problem.engine)[0] != f)


def derive(problem: Summand) -> Derivation:
    if problem.doubt and problem.f.names == {problem.run.name}:
        raise problem.doubt
    return problem.left()
