"""The conditions of convergence as provisos of a scope, and when their failure shows that a series diverges."""

from ..constants import sign
from ..errors import DivergentSumError, UndecidedError
from ..formulas import Formula, Leaf, factorization, factors_of, shifted, substitute, without_calls
from ..formulas import functions as fn
from ..regions import Condition, Cut, Kind, Run, Scope, describe, slope
from ..regular import Regular
from ..series import Circle, Conditions, Real, Sufficient, exclude_each_other, margin_for, small_number


def _trend(z: Formula, run: Run) -> int | None:
    """1 if |z| grows throughout a run like a power, and -1 if it falls so."""
    (leaf, factors), k, trends = factors_of(z), run.name, set()
    if any(k in x.names for x in factors) or not isinstance(leaf, Leaf):
        return None
    for p, e in (pair for pair in factorization(leaf)[1] if k in pair[0].names):
        side = 1 if run.known(p) else -1 if run.known(-p) else 0
        trends.add(side and side * int(e / abs(e)) * (1 if slope(p, k).value > 0 else -1))
    return trends.pop() or None if len(trends) == 1 else None


def _throughout(margin: Formula, run: Run) -> bool | None:
    """For a margin that moves with the variable of a run, it is enough to look where it is least."""
    k, form, z = run.name, without_calls(margin, fn.real), small_number(margin)
    if form.linear:
        trend = -1 if slope(form, k).value > 0 else 1
    elif z is None:
        return None
    elif (trend := _trend(z, run) or 0) == 0:
        step = margin_for(shifted(z, k, 1) / z)
        if k in step.names or run.low is None:
            return None
        last = step if run.high is None else margin_for(substitute(z, {k: run.high}))
        return all_hold([margin_for(substitute(z, {k: run.low})), last], run.outer) or None
    if (end := run.high if trend > 0 else run.low) is None:
        return False
    least = substitute(margin, {k: end}) if z is None else margin_for(substitute(z, {k: end}))
    if not (holds := _holds(least, run.outer)) and holds is not None and not _holds(-least, run.outer):
        raise Cut(run, end + int(trend < 0))  # the term on the boundary is a question of its own
    return holds


def _holds(condition: Formula | Real | Circle, scope: Scope) -> bool | None:
    """Decide that a real part is positive if it is a form, and else require it; ``None`` if that cannot be done."""
    f = without_calls(condition, fn.real) if isinstance(condition, Formula) else condition.f
    if f.names <= scope.integers and isinstance(condition, Formula):
        f = Regular(scope).written(f, {})
    if scope.is_form(f) and not isinstance(condition, Circle):
        # The boundary gets a case of its own, where the series is asked again.
        return isinstance(condition, Real) or (scope.nonnegative(f) and scope.positive(f))
    if isinstance(scope, Run):
        if scope.name not in f.names:
            return _holds(condition, scope.outer)
        return _throughout(condition, scope) if isinstance(condition, Formula) else None
    if not isinstance(condition, Formula):
        scope.require(Condition(Kind.REAL if isinstance(condition, Real) else Kind.ZERO, f))
    elif not f.names and (known := sign(condition)) is not None:
        return known > 0
    elif any(c.kind == Kind.CONVERGENT and exclude_each_other(condition, c.f) for c in scope.notes.provisos):
        return None
    else:
        scope.require(Condition(Kind.CONVERGENT, condition))
    return True


def all_hold(conditions: Conditions, scope: Scope) -> bool | None:
    """If they do not, none of them is required."""
    known = len(scope.notes.provisos)
    for condition in conditions:
        if not (holds := _holds(condition, scope)):
            del scope.notes.provisos[known:]
            return holds
    return True


def require(conditions: Conditions, scope: Scope, reason: str) -> None:
    """Only conditions that are necessary can show that a series diverges."""
    is_needed, needed = not isinstance(conditions, Sufficient), scope.notes.needed
    for margin in (c for c in conditions if is_needed and isinstance(c, Formula) and not c.names & scope.integers):
        if (other := next((x for x in needed if exclude_each_other(margin, x)), None)) is not None:
            both = " and ".join(describe(Condition(Kind.CONVERGENT, x)) for x in (other, margin))
            names = ", ".join(sorted(margin.names))
            raise DivergentSumError(f"the series diverges for general values of {names}: it needs {both}")
        needed.append(margin)
    if (holds := all_hold(conditions, scope)) is False and is_needed:
        raise DivergentSumError(f"the series diverges: {reason}")
    if not holds:
        raise UndecidedError("cannot decide whether the series converges: the known conditions for that may not hold")
