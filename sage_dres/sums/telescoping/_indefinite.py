"""The sums that the solver of recurrences asks for, and from where on a formula for large t holds."""

from collections.abc import Callable
from contextlib import suppress

from ...errors import PoleError, SummationError, UndecidedError
from ...formulas import Formula, Number, Sum, symbol
from ...models import normal_form
from ...regions import NO_INTEGERS, Horizon, Singular, Stride
from ...regular import Regular
from ...solving import Closed
from ..engine import Engine

_MOST_CHECKS = 50  # of single values, by which a start is lowered


def lowered(start: int, holds: Callable[[int], bool], lowest: int = 0) -> int:
    """A claim holds from ``start`` on. This is how far down it goes on to hold, by checks of single values."""
    lowest = max(start - _MOST_CHECKS, lowest)
    with suppress(SummationError, Singular):
        while start > lowest and holds(start - 1):
            start -= 1
    return start


def plain_value(f: Formula, t: str, i: int, engine: Engine) -> Formula:
    """The value at t = i, if no part of the formula has a pole there, not even a gamma below; else ``Singular``."""
    return engine.on(NO_INTEGERS).at(Regular(NO_INTEGERS, strict=True).written(f, {t: Number(i)}), {})


def for_large(f: Formula, t: str, first: int, engine: Engine) -> Closed:
    """An equal formula with its sums done, and from which t on it holds. One that would go by residues stays."""
    horizon = Horizon(t)
    horizon.start = first
    try:
        found, conditions, _ = engine.evaluated(f, {t: symbol(t)}, horizon)
    except (Stride, UndecidedError):
        return Closed(f, first)
    except PoleError:
        raise PoleError(f"{f} has a pole at all large {t}") from None
    if any(c.is_of_convergence for c in conditions):  # the formula would not show this condition
        return Closed(f, first)

    def holds(i: int) -> bool:
        written = engine.on(NO_INTEGERS).at(f, {t: Number(i)})
        return not normal_form(plain_value(found, t, i, engine) - written)

    return Closed(found, lowered(horizon.start, holds, first))


def indefinite_sum(term: Formula, j: str, start: int, t: str, engine: Engine) -> Closed:
    """The sum of a term over start <= j < t, for large t."""
    return for_large(Sum(term, j, Number(start), symbol(t) - 1), t, start, engine)
