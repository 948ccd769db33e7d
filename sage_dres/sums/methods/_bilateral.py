"""A series over all integers is looked up as a whole. Else its run is cut in two, if that may give a closed form."""

from contextlib import suppress

from ...errors import DivergentSumError, UndecidedError
from ...formulas import ZERO, Formula, substitute, symbol
from ...models import decompose
from ...regions import Cut, Run, Singular
from ...regular import Derivation, Regular
from ...series import bilateral_series, convergence_conditions, on_a_circle
from ..convergence import all_hold, doubt_of_convergence, looked_up, rational_series, specialized
from ..engine import ClassicalSeries, Summand


def applies(problem: Summand) -> bool:
    return problem.run.low is None and problem.run.high is None


def derive(problem: Summand) -> Derivation:
    f, run, node, regular = problem.f, problem.run, problem.node, Regular(problem.run.outer)
    if _is_on_a_circle(f, run.name, regular):
        return regular.derivation(node)
    if (found := _closed(problem)) is not None:
        return found
    halves = Run(run.outer, run.name, ZERO, None), Run(run.outer, run.name, None, ZERO)
    if (
        ((parts := decompose(f, run.name, run.integers)) is not None and not parts[1])
        or f.names & run.outer.integers
        or any(doubt_of_convergence(f, half, regular) or looked_up(f, half) for half in halves)
    ):
        raise Cut(run, ZERO)
    return regular.derivation(node)


def _is_on_a_circle(f: Formula, k: str, regular: Regular) -> bool:
    """Whether its halves converge together only there. That is then relied on."""
    halves = [f, substitute(f, {k: -1 - symbol(k)})]
    with suppress(UndecidedError, DivergentSumError):
        if f.names != {k} and (
            found := on_a_circle(halves, k, [c for half in halves for c in convergence_conditions(half, k)])
        ):
            return bool(all_hold(found, regular))
    return False


def _closed(problem: Summand) -> Derivation | None:
    outer, regular = problem.run.outer, Regular(problem.run.outer)
    with suppress(UndecidedError, DivergentSumError, Singular):
        closed = bilateral_series(problem.f, problem.run.name, rational_series(outer))
        if closed is not None and all_hold(closed[1], regular):
            total = specialized(closed[0], regular)
            return regular.derivation(total, ClassicalSeries(problem.node, total)).by_continuity(outer)
    return None
