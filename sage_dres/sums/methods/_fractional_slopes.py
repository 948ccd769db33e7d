"""A summand such as gamma(k/2) is hypergeometric only on each residue class of the index."""

from ...formulas import Formula
from ...formulas import functions as fn
from ...models import has_sequence
from ...regions import Stride
from ...regular import Derivation
from ..engine import Summand
from ..telescoping import gamma_period


def _period(f: Formula, k: str) -> int:
    return gamma_period(f, k, fn.harmonic, fn.psi)


def applies(problem: Summand) -> bool:
    """Not to a series with a sequence, since the growth of its sections is not known."""
    f, run = problem.f, problem.run
    return _period(f, run.name) > 1 and (run.count is not None or not has_sequence(f, run.name))


def derive(problem: Summand) -> Derivation:
    raise Stride(problem.run, problem.run.name, _period(problem.f, problem.run.name))
