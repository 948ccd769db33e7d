"""Convergence is decided once, and the later methods rely on its conditions."""

from dataclasses import replace

from ...formulas import Number
from ...regions import Run
from ...regular import Derivation, Regular
from ..convergence import doubt_of_convergence
from ..engine import Summand
from ..telescoping import in_sequences


def applies(problem: Summand) -> bool:
    return True


def derive(problem: Summand) -> Derivation:
    f, run, regular = problem.f, problem.run, Regular(problem.run.outer)
    regular.conditions += problem.given
    defined, start = (f, None) if run.low is None else in_sequences(f, run.name, problem.engine)
    far = run if start is None else Run(run.outer, run.name, Number(start), None)
    doubt = doubt_of_convergence(defined, far, regular)
    return regular.derivation(regular.take(replace(problem, doubt=doubt).continued(f)))
