"""What has an antidifference telescopes, and the rest goes on."""

from ...formulas import (
    ZERO,
    Add,
    Formula,
    Leaf,
    add,
    as_power,
    factorization,
    factors_of,
    has_sum,
    is_call,
    is_integral,
    replaced,
    terms_of,
)
from ...formulas import functions as fn
from ...regions import Run, slope
from ...regular import Derivation, Regular
from ..engine import Summand
from ..telescoping import decomposed, telescoped


def applies(problem: Summand) -> bool:
    return True


def derive(problem: Summand) -> Derivation:
    f, run, engine, regular = problem.f, problem.run, problem.engine, Regular(problem.run.outer)
    if (parts := decomposed(f, run, engine)) is None and (simpler := _rewritten(f, run)) is not f:
        f, parts = simpler, decomposed(simpler, run, engine)
    g, rest = parts or (ZERO, f)
    if not g or (has_sum(g) and _breaks_off(f, run.name)) or (found := telescoped(g, f - rest, run, engine)) is None:
        return problem.continued(f)
    return regular.derivation(regular.take(found) + regular.take(problem.continued(rest)))


def _breaks_off(f: Formula, k: str) -> bool:
    """Whether a term is 0 from some fixed k on, so that its few values are better added."""
    divisors = (base for term in terms_of(f) for base, e in map(as_power, factors_of(term)[1]) if e < 0)
    arguments = (x.parts[0] for x in divisors if is_call(x, fn.gamma) and x.names == {k})
    return any(is_integral(x) and slope(x, k).value < 0 for x in arguments)


def _rewritten(f: Formula, run: Run) -> Formula:
    """With logarithms of products split, and without square roots below the line."""
    return replaced(f, lambda x: _split_logarithm(x, run) or _rationalized(x, run))


def _split_logarithm(f: Formula, run: Run) -> Formula | None:
    """That of a product of linear forms that are positive on the run."""
    if not is_call(f, fn.log) or not isinstance(f.parts[0], Leaf) or run.name not in f.names:
        return None
    unit, powers = factorization(f.parts[0])
    if unit < 0 or not all(run.is_form(p) and run.known(p - 1) for p, _ in powers):
        return None
    return add(fn.log(unit), *(e * fn.log(p) for p, e in powers))


def _rationalized(f: Formula, run: Run) -> Formula | None:
    """1/(a + b) is (a - b)/(a^2 - b^2), if that has no zero below."""
    base, exponent = as_power(f)
    if exponent != -1 or not isinstance(base, Add) or len(base.parts) != 2 or run.name not in f.names:
        return None
    a, b = base.parts
    if not isinstance(norm := a**2 - b**2, Leaf) or not norm:
        return None
    factors = (p for p, e in factorization(norm)[1] if e > 0)
    return add(a / norm, -b / norm) if all(run.known(p - 1) for p in factors) else None
