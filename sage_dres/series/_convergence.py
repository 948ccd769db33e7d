"""
Convergence and limits, read off the asymptotic expansion.

With parameters the answer is for general values, under conditions: formulas whose real parts must be positive.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..constants import angle, is_zero, modulus, sign, tidy
from ..errors import DivergentSumError, UndecidedError
from ..formulas import ONE, ZERO, Formula, Sum, add, as_power, factors_of, is_call, multiply, replaced, shifted, symbol
from ..formulas import functions as fn
from ..models import has_sequence, is_sequence
from ._comparison import by_comparison
from ._dominance import equivalents, oscillation, rates_of_decay
from ._expansions import Piece, are_equal, expansion
from ._general import classes, require_convergence, stays_large, tends_to_zero
from ._terms import Unreadable, first_regular, sections, spelled


class Real(NamedTuple):
    """The condition that a formula is real."""

    f: Formula


class Circle(NamedTuple):
    """The condition that a formula such as abs(x) - 1 is 0."""

    f: Formula


Conditions = list[Formula | Real | Circle]


class Sufficient(Conditions):
    """Conditions outside which the series may converge too. Any others are necessary, but for their boundary."""


Closer = Callable[[Formula, str], Formula | None]  # the finite part of the series of a summand, in closed form

_DEPTHS = (1, 2, 4, 8, 16)


class _Small(NamedTuple):
    """The modulus of ``size`` is below 1, or if it is an exponent, its real part is negative."""

    size: Formula
    is_exponent: bool

    def margin(self) -> Formula:
        """What must have a positive real part."""
        if self.is_exponent:
            if not (linear := (-self.size).linear):
                return -self.size if is_call(-self.size, fn.absolute) else fn.real(-self.size)
            scale = min(map(abs, linear[0].values()))
            form, constant = (-self.size - linear[1]) / scale, linear[1] / scale
            return constant + (fn.real(form) if max(linear[0].values()) > 0 else -fn.real(-form))
        c, factors = factors_of(self.size)
        scale = multiply(c, *(f for f in factors if not f.names))
        base, power = as_power(multiply(*(f for f in factors if f.names)))
        radius = tidy(tidy(1 / scale) ** (ONE / power))
        return radius - base if power > 0 else base - radius

    def implies(self, other: "_Small | Real") -> bool:
        if isinstance(other, Real):
            return False
        gap = tidy(self.size - other.size if self.is_exponent else self.size / other.size - 1)
        return self.is_exponent == other.is_exponent and not gap.names and sign(gap) in (0, 1)


def margin_for(z: Formula) -> Formula:
    """
    What is positive if the modulus of z is below 1.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import margin_for
        sage: margin_for(read("2/x"))
        abs(x) - 2
    """
    size = modulus(tidy(z))
    return _Small(size, False).margin() if size.names else 1 - size


class _Behaviour(NamedTuple):
    """Under the conditions, all is negligible but the constant, and a part that is proved not to be."""

    constant: Formula
    conditions: list[_Small | Real]
    large: Piece | None


def _sign(f: Formula) -> int:
    if (found := sign(f)) is None:
        raise UndecidedError(f"cannot decide whether the series converges: that depends on the sign of {f}")
    return found


def _if_negligible(piece: Piece, i: int, summed: bool) -> list[_Small | Real] | None:
    """The conditions for the part with 1/k^i to tend to 0, or to have a convergent series; ``None`` if it does not."""
    if piece.factorial:
        return [] if piece.factorial < 0 else None
    c, factors = factors_of(piece.base)
    waves = [f for f in factors if f.names and angle(f) is not None]
    conditions: list[_Small | Real] = [Real(symbol(name)) for name in sorted(multiply(*waves).names)]
    if (size := modulus(multiply(c, *(f for f in factors if f not in waves)))).names:
        return [*conditions, _Small(size, False)]
    if outside := _sign(size - 1):
        return conditions if outside < 0 else None
    exponent = tidy(piece.power - i + int(summed and are_equal(piece.base, ONE)))
    if waves and summed and (exponent.names or _sign(exponent + 1) >= 0):  # the base must not be 1
        turn = angle(piece.base)
        conditions.append(_Small(-modulus(tidy(piece.base - 1 if turn is None else fn.sin(turn / 2))), True))
    if exponent.names:
        return [*conditions, _Small(exponent, True)]
    return conditions if _sign(exponent) < 0 else None


def _with_series(f: Formula, close: Closer | None) -> Formula:
    """Put closed forms for the finite parts of series, or the series where they converge."""

    def image(g: Formula) -> Formula | None:
        if not is_call(g, fn.finite_part) or not isinstance(series := g.parts[0], Sum):
            return None
        if close and (found := close(series.body, series.index)) is not None:
            return found
        return g if _behaviour(series.body, series.index, True, close).large else series

    return tidy(replaced(f, image))


def _behaviour_at(pieces: list[Piece], summed: bool, close: Closer | None) -> _Behaviour | None:
    """``None`` if more coefficients are needed."""
    constant: Formula = ZERO
    conditions, complete = [], True
    for piece in pieces:
        for i in range(piece.depth + 1):
            if (negligible := _if_negligible(piece, i, summed)) == []:
                break
            if i == piece.depth:
                complete = False
                break
            present = {m: _with_series(c, close) for m, c in piece.coefficients(i).items()}
            if not summed and not piece.factorial and piece.power == i and are_equal(piece.base, ONE):
                constant = present.pop(0, ZERO)
            zeros = {is_zero(c) for c in present.values()} - {True}
            if zeros and negligible:
                conditions += negligible
                break
            if False in zeros:
                return _Behaviour(ZERO, [], piece._replace(power=piece.power - i))
            if zeros:
                raise UndecidedError(
                    f"cannot decide whether {present[max(present)]} is 0, and convergence depends on it"
                )
    return _Behaviour(constant, conditions, None) if complete else None


def _behaviour(f: Formula, k: str, summed: bool, close: Closer | None) -> _Behaviour:
    f = shifted(f, k, first_regular(f, k))
    for depth in _DEPTHS:
        if found := _behaviour_at(expansion(f, k, depth), summed, close):
            return found
    raise UndecidedError("cannot decide whether the series converges: large terms of one size may cancel")


def _written(conditions: list[_Small | Real]) -> Conditions:
    kept: list[_Small] = []
    for condition in (c for c in conditions if isinstance(c, _Small)):
        if not any(other.implies(condition) for other in kept):
            kept = [other for other in kept if not condition.implies(other)] + [condition]
    return [*sorted({c for c in conditions if isinstance(c, Real)}, key=str), *(c.margin() for c in kept)]


def _by_dominance(f: Formula, k: str, summed: bool, close: Closer | None) -> list[_Behaviour]:
    """The behaviours of parts that add up to f. None of them is large."""
    if has_sequence(spelled(f, k), k):
        return [_Behaviour(ZERO, [_Small(size, False) for size in rates_of_decay(spelled(f, k), k)], None)]
    some, small = equivalents(spelled(f, k), k)
    found = [_behaviour(g, k, summed, close) for g in some]
    if any(behaviour.large for behaviour in found):
        raise UndecidedError(f"cannot decide how {f} behaves for large {k}")
    return [*found, _Behaviour(ZERO, [_Small(size, False) for size in small], None)]


def _by_oscillation(f: Formula, k: str) -> Conditions:
    """None at all if that does not decide it."""
    if not has_sequence(f, k) or not (found := oscillation(spelled(f, k), k)):
        return []
    t, margin, exponents = found
    if not all(x.names or sign(x) == -1 for x in exponents):
        return []
    return [Real(t), margin, *_written([_Small(x, True) for x in exponents if x.names])]


def _by_sizes(f: Formula, k: str, close: Closer | None) -> list[_Small | Real]:
    with suppress(UndecidedError):
        return [c for behaviour in _by_dominance(f, k, True, close) for c in behaviour.conditions]
    return [_Small(*small) for small in by_comparison(f, k)]


@lru_cache(maxsize=256)
def conditions_of(f: Formula, k: str, close: Closer | None = None) -> Conditions:
    """Those under which the series converges; ``DivergentSumError`` if there are none."""
    try:
        return _conditions_of_terms(f, k, close)
    except UndecidedError:
        if f.names != {k}:
            return Sufficient(_by_oscillation(f, k) or _written(_by_sizes(f, k, close)))
    with suppress(UndecidedError):
        if has_sequence(spelled(f, k), k):
            return _written(_by_dominance(f, k, True, close)[0].conditions)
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
    found = [_behaviour(g, k, summed, close) for g, summed in checks]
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
    conditions = _written([condition for behaviour in found for condition in behaviour.conditions])
    is_taken_real = any(isinstance(c, Real) for c in conditions)  # off the real line exp(i k x) may be small
    return Sufficient(conditions) if is_taken_real else conditions


def limit_of(f: Formula, k: str, close: Closer | None = None) -> tuple[Formula, Conditions] | None:
    """``None`` if there is no limit."""
    try:
        first, *others = found = [_behaviour(part, k, False, close) for part in sections(f, k)]
    except Unreadable:
        if f.names == {k} and tends_to_zero(f, k):
            return ZERO, []
        found, others = _by_dominance(f, k, False, close), []
        first = _Behaviour(tidy(add(*(behaviour.constant for behaviour in found))), [], None)
    if any(behaviour.large for behaviour in found) or not all(are_equal(b.constant, first.constant) for b in others):
        return None
    if any(is_call(node, fn.finite_part) for node in first.constant.walk()):
        raise UndecidedError(f"cannot find the limit of {f}")
    return first.constant, _written([condition for behaviour in found for condition in behaviour.conditions])
