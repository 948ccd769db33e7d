"""The conditions of convergence as those of a derivation, and when their failure shows that a series diverges."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import combinations

from ..constants import sign
from ..errors import DivergentSumError, UndecidedError
from ..formulas import ZERO, Formula, Leaf, Sum, factorization, factors_of, shifted, substitute, without_calls
from ..formulas import functions as fn
from ..regions import Condition, Cut, Kind, Run, Scope, Singular, describe, slope
from ..regular import Derivation, Needed, Regular, continued, in_gammas
from ..series import (
    Circle,
    Conditions,
    Real,
    Sufficient,
    closed_series,
    convergence_conditions,
    exclude_each_other,
    margin_for,
    on_a_circle,
    series_ball,
    small_number,
    vanishing,
)
from .engine import ClassicalSeries
from .rational import rational_sum


def _trend(z: Formula, run: Run) -> int | None:
    """1 if |z| grows throughout a run like a power, and -1 if it falls so."""
    (leaf, factors), k, trends = factors_of(z), run.name, set()
    if any(k in x.names for x in factors) or not isinstance(leaf, Leaf):
        return None
    for p, e in (pair for pair in factorization(leaf)[1] if k in pair[0].names):
        side = 1 if run.known(p) else -1 if run.known(-p) else 0
        trends.add(side and side * int(e / abs(e)) * (1 if slope(p, k).value > 0 else -1))
    return trends.pop() or None if len(trends) == 1 else None


def _throughout(margin: Formula, run: Run, regular: Regular) -> bool | None:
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
        return _all_hold([margin_for(substitute(z, {k: run.low})), last], run.outer, regular) or None
    if (end := run.high if trend > 0 else run.low) is None:
        return False
    least = substitute(margin, {k: end}) if z is None else margin_for(substitute(z, {k: end}))
    if (
        not (holds := _holds(least, run.outer, regular))
        and holds is not None
        and not _holds(-least, run.outer, regular)
    ):
        raise Cut(run, end + int(trend < 0))  # the term on the boundary is a question of its own
    return holds


def _holds(condition: Formula | Real | Circle, scope: Scope, regular: Regular) -> bool | None:
    """Decide that a real part is positive if it is a form, and else require it; ``None`` if that cannot be done."""
    f = without_calls(condition, fn.real) if isinstance(condition, Formula) else condition.f
    if f.names <= scope.integers and isinstance(condition, Formula):
        f = regular.take(Regular(scope).derived(f, {}))
    if scope.is_form(f) and not isinstance(condition, Circle):
        # The boundary gets a case of its own, where the series is asked again.
        return isinstance(condition, Real) or (scope.nonnegative(f) and scope.positive(f))
    if isinstance(scope, Run):
        if scope.name not in f.names:
            return _holds(condition, scope.outer, regular)
        return _throughout(condition, scope, regular) if isinstance(condition, Formula) else None
    if not isinstance(condition, Formula):
        regular.require(Condition(Kind.REAL if isinstance(condition, Real) else Kind.ZERO, f))
    elif not f.names and (known := sign(condition, series_ball)) is not None:
        return known > 0
    elif any(c.kind == Kind.CONVERGENT and exclude_each_other(condition, c.f) for c in regular.conditions):
        return None
    else:
        regular.require(Condition(Kind.CONVERGENT, condition))
    return True


def _all_hold(conditions: Conditions, scope: Scope, regular: Regular) -> bool | None:
    return next((holds for c in conditions if not (holds := _holds(c, scope, regular))), True)


def all_hold(conditions: Conditions, regular: Regular) -> bool | None:
    """Whether conditions of convergence hold in the scope, or can be required. Only then are they relied on."""
    trial = regular.on(regular.scope)
    trial.conditions += regular.conditions
    if holds := _all_hold(conditions, regular.scope, trial):
        regular.conditions = trial.conditions
    return holds


def require(conditions: Conditions, regular: Regular, reason: str) -> None:
    """Only conditions that are necessary can show that a series diverges."""
    is_needed, integers = not isinstance(conditions, Sufficient), regular.scope.integers
    regular.steps += (Needed(c) for c in conditions if is_needed and isinstance(c, Formula) and not c.names & integers)
    require_compatible(regular.derivation(ZERO))
    if (holds := all_hold(conditions, regular)) is False and is_needed:
        raise DivergentSumError(f"the series diverges: {reason}")
    if not holds:
        raise UndecidedError("cannot decide whether the series converges: the known conditions for that may not hold")


def require_compatible(found: Derivation) -> None:
    """``DivergentSumError`` if two necessary conditions exclude each other."""
    for a, b in combinations((step.margin for step in found.steps_of(Needed)), 2):
        if exclude_each_other(a, b):
            both, names = " and ".join(describe(Condition(Kind.CONVERGENT, x)) for x in (a, b)), sorted(b.names)
            raise DivergentSumError(f"the series diverges for general values of {', '.join(names)}: it needs {both}")


def are_compatible(conditions: Iterable[Condition]) -> bool:
    """Whether no two conditions of convergence are seen to exclude each other."""
    return not any(
        exclude_each_other(a.f, b.f) for a, b in combinations((c for c in conditions if c.kind == Kind.CONVERGENT), 2)
    )


def rational_series(scope: Scope) -> Callable[[Formula, str], Formula]:
    """The sum from 0 on of a rational function, which is the constant in the expansion of a nested sum."""
    return lambda f, k: rational_sum(f, Run(scope, k, ZERO, None)).value


def doubt_of_convergence(f: Formula, run: Run, regular: Regular) -> UndecidedError | None:
    """Rely on what a series needs to converge; ``DivergentSumError``, or else the reason why the question is open."""
    term, k = run.outwards(f), run.name
    try:
        conditions = convergence_conditions(term, k, rational_series(run.outer))
        require(on_a_circle([term], k, conditions) or conditions, regular, f"{f} does not tend to 0 fast enough")
    except UndecidedError as doubt:
        return UndecidedError(str(doubt))
    return None


def require_null_terms(f: Formula, run: Run, regular: Regular) -> None:
    try:
        conditions = vanishing(run.outwards(f), run.name, rational_series(run.outer))
    except UndecidedError as doubt:
        raise UndecidedError(f"cannot decide whether the terms of the series tend to 0: {doubt}") from None
    require(conditions, regular, f"{f} does not tend to 0")


def specialized(f: Formula, regular: Regular) -> Formula:
    """A formula for generic parameters, at the integers of a scope."""
    return continued(in_gammas(f), ZERO, regular)


def looked_up(f: Formula, run: Run) -> Derivation | None:
    """The closed form of a convergent series, if one is known."""
    term, regular = run.outwards(f), Regular(run.outer)
    closed = closed_series(term, run.name, rational_series(run.outer))
    with suppress(Singular, UndecidedError):  # by Abel's theorem it holds on a circle too
        if closed is not None and all_hold(on_a_circle([term], run.name, closed[1]) or closed[1], regular):
            total = specialized(closed[0], regular)
            return regular.derivation(total, ClassicalSeries(Sum(f, run.name, *run.ends), total)).by_continuity(
                run.outer
            )
    return None
