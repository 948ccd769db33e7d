"""A summand that is free of the length of its run gets an antidifference in new nested sums, or in named functions."""

from ...formulas import ZERO, Formula, Pow, add, factors_of, is_call, multiply, symbol, terms_of
from ...formulas import functions as fn
from ...models import nested_antidifference
from ...regions import Run
from ...regular import Derivation, supported
from ..engine import Summand
from ..telescoping import telescoped


def applies(problem: Summand) -> bool:
    return problem.run.count is not None and problem.run.count.names.isdisjoint(problem.f.names)


def derive(problem: Summand) -> Derivation:
    f, run, engine = problem.f, problem.run, problem.engine
    if (rest := supported(f, run)) != f:
        return engine.over_run(rest, run)
    if run.count and not run.count.names:
        g = _named_antidifference(f, run)  # a new sum would be no simpler than one of numbers
    else:
        g = engine.searched(nested_antidifference, f, run.name, run.integers, run.low or ZERO) or _named_antidifference(
            f, run
        )
    return (None if g is None else telescoped(g, f, run, engine)) or problem.left()


def _named_antidifference(f: Formula, run: Run) -> Formula | None:
    """For multiples of (k + a)^s and of log(k + a), with an integer a and k + a >= 0."""
    k, found = run.name, []
    for term in terms_of(f):
        coefficient, factors = factors_of(term)
        moving = [x for x in factors if k in x.names]
        if k in coefficient.names or len(moving) != 1 or not (isinstance(moving[0], Pow) or is_call(moving[0], fn.log)):
            return None
        x, *exponent = moving[0].parts
        if (x - symbol(k)).as_integer() is None or not run.known(x) or any(k in s.names for s in exponent):
            return None
        g = fn.harmonic(x - 1, -exponent[0]) if exponent else fn.log(fn.gamma(x))
        found.append(multiply(coefficient, g, *(y for y in factors if k not in y.names)))
    return add(*found)
