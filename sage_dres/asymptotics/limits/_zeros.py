"""The search for a zero of a sequence of numbers."""

from contextlib import suppress

from ...arith import balls
from ...constants import is_zero
from ...errors import SummationError
from ...formulas import ONE, Formula, Number, value
from ..expansions import Asymptotics, TooEarly
from ..summands import sections, values
from ._numbers import STARTS, rough_size

_BITS, _SEARCHED = 96, 1000


def first_zero(f: Formula, k: str) -> int | None:
    """
    A small natural k at which a sequence is proved to be 0; ``None`` is no proof that there is none.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import first_zero
        sage: first_zero(read("fibonacci(k + 2) - (k + 2)^2"), "k")
        10
    """
    with suppress(SummationError, ZeroDivisionError), balls.working_precision(_BITS):
        for j, x in enumerate(() if never_vanishes(f, k) else values(f, k, 0, _SEARCHED)):
            if x.contains(0) and is_zero(value(f, {k: Number(j)}, fully=True)):
                return j
    return None


def _has_leading_term(f: Formula, k: str, start: int) -> bool:
    expansions = Asymptotics(k, start, 8, 8)
    with suppress(TooEarly):
        return bool(expansions.power(expansions.of(f), -ONE))
    return False


def never_vanishes(f: Formula, k: str) -> bool:
    """Whether a sequence is proved not to be 0 at any natural k."""
    with balls.working_precision(_BITS), suppress(SummationError):
        if f and len(parts := sections(1 / f, k)) > 1:
            return all(part and never_vanishes(1 / part, k) for part in parts)
        start = next((n for n in STARTS[:8] if all(c.is_finite() for c in rough_size(f, k, n).lower)), None)
        start = start or next((n for n in STARTS[4:9:2] if _has_leading_term(f, k, n)), None)
        return start is not None and not any(x.contains(0) for x in values(f, k, 0, start))
    return False
