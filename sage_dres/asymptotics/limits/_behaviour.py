"""Limits, read off the exact expansion. With parameters they hold for general values, under conditions."""

from collections.abc import Callable
from typing import NamedTuple

from ...constants import Evaluator, Unreadable, angle, ball, is_zero, modulus, sign, tidy
from ...errors import UndecidedError
from ...formulas import ONE, ZERO, Formula, Sum, add, factors_of, is_call, multiply, replaced, shifted, symbol
from ...formulas import functions as fn
from ...models import has_sequence
from ..expansions import Piece, expansion
from ..summands import Growth, are_equal, first_regular, sections, spelled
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
    """Under the conditions, all is negligible but the constant, and a part that is proved not to be."""

    constant: Formula
    conditions: list[Small | Real]
    large: Piece | None


def _sign(f: Formula) -> int:
    if (found := sign(f)) is None:
        raise UndecidedError(f"cannot decide whether the series converges: that depends on the sign of {f}")
    return found


def if_negligible(piece: Piece | Growth, i: int, summed: bool) -> list[Small | Real] | None:
    """The conditions for the part with 1/k^i to tend to 0, or to have a convergent series; ``None`` if it does not."""
    if piece.factorial:
        return [] if piece.factorial < 0 else None
    c, factors = factors_of(piece.base)
    waves = [f for f in factors if f.names and angle(f) is not None]
    conditions: list[Small | Real] = [Real(symbol(name)) for name in sorted(multiply(*waves).names)]
    if (size := modulus(multiply(c, *(f for f in factors if f not in waves)))).names:
        return [*conditions, Small(size, False)]
    if outside := _sign(size - 1):
        return conditions if outside < 0 else None
    exponent = tidy(piece.power - i + int(summed and are_equal(piece.base, ONE)))
    if waves and summed and (exponent.names or _sign(exponent + 1) >= 0):  # the base must not be 1
        turn = angle(piece.base)
        conditions.append(Small(-modulus(tidy(piece.base - 1 if turn is None else fn.sin(turn / 2))), True))
    if exponent.names:
        return [*conditions, Small(exponent, True)]
    return conditions if _sign(exponent) < 0 else None


def _with_series(f: Formula, oracle: Oracle) -> Formula:
    """Put closed forms for the finite parts of series, or the series where they converge."""

    def image(g: Formula) -> Formula | None:
        if not is_call(g, fn.finite_part) or not isinstance(series := g.parts[0], Sum):
            return None
        if (found := oracle.finite_part(series.body, series.index)) is not None:
            return found
        return g if behaviour_of(series.body, series.index, True, oracle).large else series

    return tidy(replaced(f, image))


def _behaviour_at(pieces: list[Piece], summed: bool, oracle: Oracle) -> Behaviour | None:
    """``None`` if more coefficients are needed."""
    constant: Formula = ZERO
    conditions, complete = [], True
    for piece in pieces:
        for i in range(piece.depth + 1):
            if (negligible := if_negligible(piece, i, summed)) == []:
                break
            if i == piece.depth:
                complete = False
                break
            present = {m: _with_series(c, oracle) for m, c in piece.coefficients(i).items()}
            if not summed and not piece.factorial and piece.power == i and are_equal(piece.base, ONE):
                constant = present.pop(0, ZERO)
            zeros = {is_zero(c, oracle.evaluator) for c in present.values()} - {True}
            if zeros and negligible:
                conditions += negligible
                break
            if False in zeros:
                return Behaviour(ZERO, [], piece._replace(power=piece.power - i))
            if zeros:
                raise UndecidedError(
                    f"cannot decide whether {present[max(present)]} is 0, and convergence depends on it"
                )
    return Behaviour(constant, conditions, None) if complete else None


def behaviour_of(f: Formula, k: str, summed: bool, oracle: Oracle) -> Behaviour:
    f = shifted(f, k, first_regular(f, k))
    for depth in _DEPTHS:
        if found := _behaviour_at(expansion(f, k, depth), summed, oracle):
            return found
    raise UndecidedError("cannot decide whether the series converges: large terms of one size may cancel")


def by_dominance(f: Formula, k: str, summed: bool, oracle: Oracle) -> list[Behaviour]:
    """The behaviours of parts that add up to f. None of them is large."""
    if has_sequence(spelled(f, k), k):
        return [Behaviour(ZERO, [Small(size, False) for size in rates_of_decay(spelled(f, k), k)], None)]
    some, small = equivalents(spelled(f, k), k)
    found = [behaviour_of(g, k, summed, oracle) for g in some]
    if any(behaviour.large for behaviour in found):
        raise UndecidedError(f"cannot decide how {f} behaves for large {k}")
    return [*found, Behaviour(ZERO, [Small(size, False) for size in small], None)]


def limit_of(f: Formula, k: str, oracle: Oracle) -> tuple[Formula, Conditions] | None:
    """``None`` if there is no limit."""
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
