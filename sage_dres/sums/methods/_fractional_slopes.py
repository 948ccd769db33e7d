"""A summand such as gamma(k/2) is hypergeometric only on each residue class of the index."""

from math import lcm

from ...formulas import Formula, is_call
from ...formulas import functions as fn
from ...models import has_sequence
from ...regions import Stride, slope
from ...regular import Derivation
from ..engine import Summand


def _period(f: Formula, k: str) -> int:
    arguments = (x.parts[0] for x in f.walk() if is_call(x, fn.gamma, fn.harmonic, fn.psi) and len(x.parts) == 1)
    return lcm(*(int(slope(x, k).value.q) for x in arguments if x.linear))


def applies(problem: Summand) -> bool:
    """Not to a series with a sequence, since the growth of its sections is not known."""
    f, run = problem.f, problem.run
    return _period(f, run.name) > 1 and (run.count is not None or not has_sequence(f, run.name))


def derive(problem: Summand) -> Derivation:
    raise Stride(problem.run, problem.run.name, _period(problem.f, problem.run.name))
