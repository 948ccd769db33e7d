"""The antidifference is known beforehand: it is the certificate of a telescoper."""

from ...models import has_definite_sum
from ...regular import Derivation
from ..engine import Summand
from ..telescoping import telescoped


def applies(problem: Summand) -> bool:
    return problem.f in problem.engine.antidifferences and not has_definite_sum(problem.f, [problem.run.name])


def derive(problem: Summand) -> Derivation:
    f, engine = problem.f, problem.engine
    return telescoped(engine.antidifferences[f], f, problem.run, engine) or problem.continued(f)
