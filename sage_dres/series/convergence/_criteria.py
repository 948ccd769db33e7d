"""
Whether a series converges: the first of the ``_CRITERIA`` that applies decides it.

With parameters the answer is for general values, under conditions.
"""

from copy import copy

from ...asymptotics.limits import (
    STARTS,
    Conditions,
    Oracle,
    Real,
    Small,
    Sufficient,
    apart,
    behaviour_of,
    by_dominance,
    convergent,
    deciding,
    diverges,
    limit_of,
    number_sequence,
    oscillation,
    written,
)
from ...asymptotics.summands import sections, spelled
from ...constants import Evaluator, is_zero, sign
from ...errors import DivergentSumError, UndecidedError
from ...formulas import Formula, add, symbol
from ...formulas import functions as fn
from ...limits import _cached
from ...models import has_sequence, is_sequence
from ._comparison import absolute_convergence

_LONGEST_WAVE = 360


def classes(f: Formula, k: str, evaluator: Evaluator) -> list[Formula]:
    """The ``sections`` of a sequence of numbers, over long periods too, unless it falls fast as it is."""
    s = number_sequence(f, k, evaluator)
    bounded = (n for n in STARTS[:10:3] if s.size(n).upper.total(n).is_finite())
    return sections(f, k, 1 if s.is_fast(bounded) else _LONGEST_WAVE)


def _conditions_of_checks(checks: list[tuple[Formula, bool]], k: str, oracle: Oracle) -> Conditions:
    """Each formula must have a convergent series if its flag is set, and else only tend to 0."""
    found = [behaviour_of(g, k, summed, oracle) for g, summed in checks]
    claim = diverges(frozenset().union(*(g.names for g, _ in checks)) - {k})
    for behaviour in found:
        if behaviour.large and [summed for _, summed in checks] == [True]:
            x, (d, z, p) = symbol(k), behaviour.large
            size = fn.factorial(x) ** d * z**x * x**p
            raise DivergentSumError(f"{claim}: for large {k} its terms behave like {size}", _leading=behaviour.constant)
        if behaviour.large or (is_null := is_zero(behaviour.constant, oracle.evaluator)) is False:
            raise DivergentSumError(f"{claim}: its terms do not tend to 0 fast enough", _leading=behaviour.constant)
        if not is_null:
            raise UndecidedError(f"cannot decide whether the terms tend to 0: they tend to {behaviour.constant}")
    conditions = written([condition for behaviour in found for condition in behaviour.conditions])
    is_taken_real = any(isinstance(c, Real) for c in conditions)  # off the real line exp(i k x) may be small
    return conditions if all(b.is_sharp for b in found) and not is_taken_real else Sufficient(conditions)


def _as_q_series(f: Formula, k: str, oracle: Oracle) -> Conditions | None:
    choices = deciding(next(iter(apart(f, k)), f), k)
    return convergent(choices)[1] if choices else None


def _by_exact_expansion(f: Formula, k: str, oracle: Oracle) -> Conditions:
    """The sums over whole periods must have a convergent series, and each term in a period must tend to 0."""
    parts = sections(f, k)
    return _conditions_of_checks([(add(*parts), True), *((part, False) for part in parts if len(parts) > 1)], k, oracle)


def _by_oscillation(f: Formula, k: str, oracle: Oracle) -> Conditions | None:
    if f.names == {k} or not has_sequence(f, k) or not (found := oscillation(spelled(f, k), k)):
        return None
    t, margin, exponents = found
    if not all(x.names or sign(x) == -1 for x in exponents):
        return None
    return Sufficient([Real(t), margin, *written([Small(x, True) for x in exponents if x.names])])


def _by_dominant_terms(f: Formula, k: str, oracle: Oracle) -> Conditions | None:
    if f.names == {k} and not has_sequence(spelled(f, k), k):
        return None
    conditions = written([c for behaviour in by_dominance(f, k, True, oracle) for c in behaviour.conditions])
    return conditions if f.names == {k} else Sufficient(conditions)


def _by_comparison(f: Formula, k: str, oracle: Oracle) -> Conditions | None:
    return None if f.names == {k} else Sufficient(written(absolute_convergence(f, k)))


def _by_balls(f: Formula, k: str, oracle: Oracle) -> Conditions | None:
    """For a series of numbers, by bounds or by an expansion with a proved remainder."""
    if f.names != {k}:
        return None
    parts = classes(f, k, oracle.evaluator)
    if len(parts) > 1 and all(number_sequence(part, k, oracle.evaluator).tends_to_zero() for part in parts):
        f = add(*parts)
    try:
        verdict = number_sequence(f, k, oracle.evaluator).is_summable()
    except UndecidedError as reason:
        raise UndecidedError(f"cannot decide whether the series of {f} converges: {reason}") from None
    if verdict is None:
        raise UndecidedError(f"cannot decide whether the series of {f} converges: its leading terms may cancel")
    if not verdict:
        raise DivergentSumError("the series diverges: its terms do not tend to 0 fast enough")
    return []


# Each gives the conditions, or proves divergence, or is undecided, or gives None if the series is not of its kind.
_CRITERIA = (_as_q_series, _by_exact_expansion, _by_oscillation, _by_dominant_terms, _by_comparison, _by_balls)


@_cached(256)
def _verdict(f: Formula, k: str, oracle: Oracle) -> Conditions | DivergentSumError | UndecidedError:
    for criterion in _CRITERIA:
        try:
            if (found := criterion(f, k, oracle)) is not None:
                return found
        except DivergentSumError as proof:
            return proof.with_traceback(None)
        except UndecidedError as reason:
            doubt = reason.with_traceback(None)
    return doubt


def conditions_of(f: Formula, k: str, oracle: Oracle) -> Conditions:
    """Those under which the series of f converges; ``DivergentSumError`` if there are none."""
    if isinstance(verdict := _verdict(f, k, oracle), Exception):
        raise copy(verdict)
    return verdict


def null_conditions(f: Formula, k: str, oracle: Oracle) -> Conditions:
    """Those under which the terms of a series tend to 0; ``DivergentSumError`` if there are none."""
    try:
        return _conditions_of_checks([(part, False) for part in sections(f, k)], k, oracle)
    except UndecidedError:
        if f.names == {k} and (is_null := number_sequence(f, k, oracle.evaluator).tends_to_zero()) is not None:
            if is_null:
                return []
            raise DivergentSumError("the series diverges: its terms do not tend to 0") from None
        if f.names != {k} and any(is_sequence(x) for x in f.walk()):
            return conditions_of(f, k, oracle)
        if (found := limit_of(f, k, oracle)) is None or found[0]:
            raise
        return Sufficient(found[1])
