"""A series over the tails of others. Each tail is its whole series less a nested sum."""

from contextlib import suppress

from ...errors import SummationError
from ...formulas import Formula, Number, Sum, has_series, replaced, substitute, symbol
from ...formulas import functions as fn
from ...regions import Cut, Singular, Stride
from ...regular import Derivation
from ...series import as_tail
from ..engine import ClassicalSeries, Failure, Summand


def _with_tails(problem: Summand) -> Formula:
    return replaced(problem.f, lambda x: as_tail(x, problem.run.name))


def applies(problem: Summand) -> bool:
    run = problem.run
    return isinstance(run.low, Number) and problem.f.names == {run.name} and has_series(_with_tails(problem))


def derive(problem: Summand) -> Derivation | Failure:
    run, engine, low = problem.run, problem.engine, problem.run.ends[0]

    def as_difference(x: Formula) -> Formula | None:
        if not (isinstance(x, Sum) and x.high == fn.INFINITY and x.low == symbol(run.name)):
            return None
        if run.name in x.body.names - {x.index}:
            return x
        whole = engine.summed(Sum(x.body, x.index, low, x.high), {}, run.outer).value
        return whole - Sum(x.body, x.index, low, x.low) + substitute(x.body, {x.index: x.low})  # no range is empty

    with suppress(SummationError, Singular, Cut, Stride):
        if not has_series(g := replaced(_with_tails(problem), as_difference)):
            found = engine.over_run(engine.on(run).written(g, {}), run)
            if not has_series(found.value):
                return found._replace(steps=(*found.steps, ClassicalSeries(problem.node, found.value)))
    return Failure("its tails have no closed form")
