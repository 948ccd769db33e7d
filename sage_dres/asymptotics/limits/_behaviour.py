"""Limits, read off the exact expansion. With parameters they hold for general values, under conditions."""

from collections.abc import Callable
from typing import NamedTuple

from ...constants import Evaluator, Unreadable, angle, ball, is_zero, modulus, tidy
from ...errors import UndecidedError
from ...formulas import ONE, ZERO, Formula, Sum, add, factors_of, is_call, multiply, replaced, shifted, symbol
from ...formulas import functions as fn
from ...models import has_sequence
from ..expansions import Parts, exact_expansion
from ..summands import Growth, are_equal, collected_powers, first_regular, known_sign, sections, spelled
from ._conditions import Conditions, Real, Small, written
from ._dominance import equivalents, rates_of_decay
from ._numbers import number_sequence

_DEPTHS = (1, 2, 4, 8, 16)


class Oracle(NamedTuple):
    """
    What the caller knows about series, which stand in the constant terms of nested sums.

    ``finite_part(f, k)`` is that of the series of f in closed form, or ``None``. The ``evaluator`` gives balls.
    """

    finite_part: Callable[[Formula, str], Formula | None] = lambda f, k: None
    evaluator: Evaluator = ball


class Behaviour(NamedTuple):
    """
    Under the conditions a sequence is its ``constant`` plus a negligible rest, unless a term is proved to be ``large``.

    Then ``constant`` is the coefficient of that term.
    The conditions are sharp if each comes from a term whose coefficient is proved not to be 0.
    """

    constant: Formula
    conditions: list[Small | Real]
    large: Growth | None = None
    is_sharp: bool = True


def if_negligible(size: Growth, summed: bool) -> list[Small | Real] | None:
    """The conditions for it to have a convergent series if ``summed``, or else to tend to 0; ``None`` if never."""
    if size.factorial:
        return [] if size.factorial < 0 or are_equal(size.base, ZERO) else None
    c, factors = factors_of(size.base)
    waves = [f for f in factors if f.names and angle(f) is not None]
    conditions: list[Small | Real] = [Real(symbol(name)) for name in sorted(multiply(*waves).names)]
    if (radius := modulus(multiply(c, *(f for f in factors if f not in waves)))).names:
        return [*conditions, Small(radius, False)]
    if outside := known_sign(radius - 1):
        return conditions if outside < 0 else None
    exponent = tidy(size.power + int(summed and are_equal(size.base, ONE)))
    if waves and summed and (exponent.names or known_sign(exponent + 1) >= 0):  # the base must not be 1
        turn = angle(size.base)
        conditions.append(Small(-modulus(tidy(size.base - 1 if turn is None else fn.sin(turn / 2))), True))
    if exponent.names:
        return [*conditions, Small(exponent, True)]
    return conditions if known_sign(exponent) < 0 else None


def _with_series(f: Formula, oracle: Oracle) -> Formula:
    """Put closed forms for the finite parts of series, or the series where they converge."""

    def image(g: Formula) -> Formula | None:
        if not is_call(g, fn.finite_part) or not isinstance(series := g.parts[0], Sum):
            return None
        if (found := oracle.finite_part(series.body, series.index)) is not None:
            return found
        return g if behaviour_of(series.body, series.index, True, oracle).large else series

    return tidy(replaced(f, image))


def _behaviour_at(parts: Parts, summed: bool, oracle: Oracle) -> Behaviour | None:
    """That of an exact expansion, by the first term of each part that matters; ``None`` if more terms are needed."""
    found, is_complete = Behaviour(ZERO, []), True
    for polynomials, order, scale, _ in parts:
        d = scale.factorial.as_integer() or 0
        for i in range(order + 1):
            size = Growth(d, collected_powers(scale.base * fn.E**d) if d else scale.base, scale.power - i - fn.HALF * d)
            if (negligible := if_negligible(size, summed)) == []:
                break
            if i == order:
                is_complete = False
                break
            cs = [_with_series(p[i], oracle) for p in polynomials]
            if not summed and not d and not size.power and are_equal(size.base, ONE):
                found = found._replace(constant=cs.pop(0))
            zeros = {is_zero(c, oracle.evaluator): c for c in cs}
            if zeros.keys() <= {True}:
                continue
            if negligible:
                found = Behaviour(
                    found.constant, found.conditions + negligible, None, found.is_sharp and False in zeros
                )
                break
            if False in zeros:
                return Behaviour(zeros[False], [], size)
            raise UndecidedError(f"cannot decide whether {zeros[None]} is 0, and convergence depends on it")
    return found if is_complete else None


def behaviour_of(f: Formula, k: str, summed: bool, oracle: Oracle) -> Behaviour:
    """How a spelled sequence behaves for large k, or its series if it is ``summed``."""
    f = shifted(f, k, first_regular(f, k))
    for depth in _DEPTHS:
        if found := _behaviour_at(exact_expansion(f, k, depth), summed, oracle):
            return found
    raise UndecidedError("cannot decide whether the series converges: large terms of one size may cancel")


def by_dominance(f: Formula, k: str, summed: bool, oracle: Oracle) -> list[Behaviour]:
    """The behaviours of simpler sequences that add up to f, up to factors that tend to 1. None is large."""
    if has_sequence(spelled(f, k), k):
        return [Behaviour(ZERO, [Small(size, False) for size in rates_of_decay(spelled(f, k), k)], None)]
    some, small = equivalents(spelled(f, k), k)
    found = [behaviour_of(g, k, summed, oracle) for g in some]
    if any(behaviour.large for behaviour in found):
        raise UndecidedError(f"cannot decide how {f} behaves for large {k}")
    return [*found, Behaviour(ZERO, [Small(size, False) for size in small], None)]


def limit_of(f: Formula, k: str, oracle: Oracle) -> tuple[Formula, Conditions] | None:
    """The limit of f and its conditions; ``None`` if it is proved that there is none."""
    try:
        first, *others = found = [behaviour_of(part, k, False, oracle) for part in sections(f, k)]
    except Unreadable:
        if f.names == {k} and number_sequence(f, k, oracle.evaluator).tends_to_zero():
            return ZERO, []
        found, others = by_dominance(f, k, False, oracle), []
        first = Behaviour(tidy(add(*(behaviour.constant for behaviour in found))), [], None)
    if any(behaviour.large for behaviour in found) or not all(are_equal(b.constant, first.constant) for b in others):
        return None
    if any(is_call(node, fn.finite_part) for node in first.constant.walk()):
        raise UndecidedError(f"cannot find the limit of {f}")
    return first.constant, written([condition for behaviour in found for condition in behaviour.conditions])
