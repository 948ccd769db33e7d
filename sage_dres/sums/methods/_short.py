"""A run of constant length is added up. One of bounded length gets a case for each length."""

from ...errors import PoleError
from ...formulas import Number, add, terms_of
from ...limits import _check_size
from ...regions import PoleInRange
from ...regular import Derivation
from ..engine import SHORT_IN_NUMBERS, Added, Summand

_FEW = 100  # lengths of a run that are worth one case each, with one integer parameter
_WRITTEN_OUT = 200  # terms that are constants, in case they combine


def applies(problem: Summand) -> bool:
    count, outer = problem.run.count, problem.run.outer
    assert count is not None
    if isinstance(count, Number):
        return bool(count.value <= _WRITTEN_OUT or problem.f.names != {problem.run.name})
    longest = outer.maximum(count)
    return longest is not None and bool(longest.value * len(outer.integers) ** 3 <= _FEW)


def derive(problem: Summand) -> Derivation:
    f, run, summer, terms = problem.f, problem.run, problem.engine.on(problem.run.outer), []
    assert run.count is not None and run.low is not None
    if run.count.names:
        run.outer.fix(run.count)
    count = run.count.as_integer() or 0
    _check_size(count, "the number of terms to add")
    for place in (run.low + j for j in range(count)):
        try:
            terms.append(summer.at(f, {run.name: place}))
        except PoleError:
            raise PoleInRange({run.name: place}) from None
    total = add(*terms)
    if f.names == {run.name} and len(terms_of(total)) > SHORT_IN_NUMBERS:  # the sum is shorter, and has its digits
        return problem.continued(f)
    return summer.derivation(total, Added(problem.node))
