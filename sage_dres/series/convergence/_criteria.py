"""
Convergence and limits, read off the asymptotic expansion.

With parameters the answer is for general values, under conditions: formulas whose real parts must be positive.
"""

from contextlib import suppress
from functools import lru_cache

from ...asymptotics.limits import (
    STARTS,
    Closer,
    Conditions,
    Real,
    Small,
    Sufficient,
    aligned,
    behaviour_of,
    by_dominance,
    is_fast,
    limit_of,
    oscillation,
    rough_size,
    stays_large,
    summable_by_expansion,
    tends_to_zero,
    written,
)
from ...asymptotics.summands import sections, spelled
from ...constants import is_zero, sign
from ...errors import DivergentSumError, UndecidedError
from ...formulas import Formula, add, symbol
from ...formulas import functions as fn
from ...models import has_sequence, is_sequence
from ._comparison import by_comparison


def _by_oscillation(f: Formula, k: str) -> Conditions:
    """None at all if that does not decide it."""
    if not has_sequence(f, k) or not (found := oscillation(spelled(f, k), k)):
        return []
    t, margin, exponents = found
    if not all(x.names or sign(x) == -1 for x in exponents):
        return []
    return [Real(t), margin, *written([Small(x, True) for x in exponents if x.names])]


def _by_sizes(f: Formula, k: str, close: Closer | None) -> list[Small | Real]:
    with suppress(UndecidedError):
        return [c for behaviour in by_dominance(f, k, True, close) for c in behaviour.conditions]
    return [Small(*small) for small in by_comparison(f, k)]


@lru_cache(maxsize=256)
def conditions_of(f: Formula, k: str, close: Closer | None = None) -> Conditions:
    """Those under which the series converges; ``DivergentSumError`` if there are none."""
    try:
        return _conditions_of_terms(f, k, close)
    except UndecidedError:
        if f.names != {k}:
            return Sufficient(_by_oscillation(f, k) or written(_by_sizes(f, k, close)))
    with suppress(UndecidedError):
        if has_sequence(spelled(f, k), k):
            return written(by_dominance(f, k, True, close)[0].conditions)
    if len(parts := classes(f, k)) > 1 and all(tends_to_zero(part, k) for part in parts):
        f = add(*parts)
    require_convergence(f, k)
    return []


def null_conditions(f: Formula, k: str, close: Closer) -> Conditions:
    """Those under which the terms of a series tend to 0; ``DivergentSumError`` if there are none."""
    try:
        return _conditions_of_checks([(part, False) for part in sections(f, k)], k, close)
    except UndecidedError:
        if f.names == {k} and tends_to_zero(f, k):
            return []
        if f.names == {k} and stays_large(f, k):
            raise DivergentSumError("the series diverges: its terms do not tend to 0") from None
        if f.names != {k} and any(is_sequence(x) for x in f.walk()):
            return conditions_of(f, k, close)
        if (found := limit_of(f, k, close)) is None or found[0]:
            raise
        return Sufficient(found[1])


def _conditions_of_terms(f: Formula, k: str, close: Closer | None) -> Conditions:
    parts = sections(f, k)
    return _conditions_of_checks([(add(*parts), True), *((part, False) for part in parts if len(parts) > 1)], k, close)


def _conditions_of_checks(checks: list[tuple[Formula, bool]], k: str, close: Closer | None) -> Conditions:
    """Each formula must have a convergent series, or else only tend to 0."""
    found = [behaviour_of(g, k, summed, close) for g, summed in checks]
    names = sorted(frozenset().union(*(g.names for g, _ in checks)) - {k})
    claim = "the series diverges" + (f" for general values of {', '.join(names)}" if names else "")
    for behaviour in found:
        if behaviour.large and [summed for _, summed in checks] == [True]:
            x, (d, z, p, *_) = symbol(k), behaviour.large
            size = fn.factorial(x) ** d * z**x * x**p
            raise DivergentSumError(f"{claim}: for large {k} its terms behave like {size}")
        if behaviour.large or is_zero(behaviour.constant) is False:
            raise DivergentSumError(f"{claim}: its terms do not tend to 0 fast enough")
        if not is_zero(behaviour.constant):
            raise UndecidedError(f"cannot decide whether the terms tend to 0: they tend to {behaviour.constant}")
    conditions = written([condition for behaviour in found for condition in behaviour.conditions])
    is_taken_real = any(isinstance(c, Real) for c in conditions)  # off the real line exp(i k x) may be small
    return Sufficient(conditions) if is_taken_real else conditions


_LONGEST_WAVE = 360


def classes(f: Formula, k: str) -> list[Formula]:
    """Its sections, over long periods too, unless it falls fast as it is."""
    bounded = (n for n in STARTS[:10:3] if rough_size(f, k, n).upper.total(n).is_finite())
    return sections(f, k, 1 if is_fast(f, k, bounded) else _LONGEST_WAVE)


@lru_cache(maxsize=256)
def require_convergence(f: Formula, k: str) -> None:
    """``DivergentSumError`` or ``UndecidedError``, unless the series is proved to converge."""
    verdict = None
    for start in STARTS[::3]:
        size = rough_size(f, k, start)
        if size.upper.total(start).is_finite():
            return
        if size.is_not_summable(start):
            verdict = False
            break
    else:
        try:
            verdict = summable_by_expansion(aligned(f, k)[0], k)
        except UndecidedError as reason:
            raise UndecidedError(f"cannot decide whether the series of {f} converges: {reason}") from None
    if verdict is None:
        raise UndecidedError(f"cannot decide whether the series of {f} converges: its leading terms may cancel")
    if not verdict:
        raise DivergentSumError("the series diverges: its terms do not tend to 0 fast enough")
