"""The sums that the solver of recurrences asks for, and from where on a formula for large t holds."""

from collections.abc import Callable
from contextlib import suppress

from ..errors import PoleError, SummationError, UndecidedError
from ..formulas import Formula, Number, Sum, symbol
from ..models import normal_form
from ..regions import Cell, Horizon, Singular, Stride
from ..regular import Regular, Summing
from ..solving import Closed

_MOST_CHECKS = 50  # of single values, by which a start is lowered


def lowered(start: int, holds: Callable[[int], bool], lowest: int = 0) -> int:
    """The least start to which a claim extends by checks of single values."""
    lowest = max(start - _MOST_CHECKS, lowest)
    with suppress(SummationError, Singular):
        while start > lowest and holds(start - 1):
            start -= 1
    return start


def plain_value(f: Formula, t: str, i: int, summing: Summing) -> Formula:
    """A value that rests on no pole; else ``Singular``."""
    point = Cell((), {}, {}, ())
    return Regular(point, summing).at(Regular(point, tame=True).written(f, {t: Number(i)}), {})


def for_large(f: Formula, t: str, first: int, summing: Summing) -> Closed:
    """A formula with its sums done, from ``first`` on if it can be. One that depends on a remainder of t stays."""
    horizon = Horizon(t)
    horizon.start = first
    try:
        found = Regular(horizon, summing).at(f, {t: symbol(t)})
    except (Stride, UndecidedError):
        return Closed(f, first)
    except PoleError:
        raise PoleError(f"{f} has a pole at all large {t}") from None
    if any(c.is_of_convergence for c in horizon.notes.provisos):  # the formula would not show this condition
        return Closed(f, first)

    def holds(i: int) -> bool:
        written = Regular(Cell((), {}, {}, ()), summing).at(f, {t: Number(i)})
        return not normal_form(plain_value(found, t, i, summing) - written)

    return Closed(found, lowered(horizon.start, holds, first))


def indefinite_sum(term: Formula, j: str, start: int, t: str, summing: Summing) -> Closed:
    """Over start <= j < t."""
    return for_large(Sum(term, j, Number(start), symbol(t) - 1), t, start, summing)
