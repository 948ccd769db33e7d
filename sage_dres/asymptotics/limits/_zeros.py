"""The zeros of a sequence of numbers."""

from contextlib import suppress

from ...arith import balls
from ...constants import Evaluator, is_zero
from ...errors import SummationError
from ...formulas import ONE, Formula, Number, value
from ..expansions import Asymptotics, TooEarly
from ..summands import sections, values
from ._numbers import ROUGH_BITS, STARTS, number_sequence


def _has_leading_term(f: Formula, k: str, start: int, evaluator: Evaluator) -> bool:
    ring = Asymptotics(k, start, 8, 8, evaluator)
    with suppress(TooEarly):
        return bool(ring.power(ring.of(f), -ONE))
    return False


def has_no_zero(f: Formula, k: str, evaluator: Evaluator) -> bool:
    """Whether it is proved not to be 0 at any natural k: by a lower bound from some N on, and by its values before."""
    with balls.working_precision(ROUGH_BITS), suppress(SummationError):
        if f and len(parts := sections(1 / f, k)) > 1:
            return all(part and has_no_zero(1 / part, k, evaluator) for part in parts)
        size = number_sequence(f, k, evaluator).size
        start = next((n for n in STARTS[:8] if all(c.is_finite() for c in size(n).lower)), None)
        start = start or next((n for n in STARTS[4:9:2] if _has_leading_term(f, k, n, evaluator)), None)
        return start is not None and not any(x.contains(0) for x in values(f, k, 0, start, evaluator))
    return False


def small_zero(f: Formula, k: str, count: int, evaluator: Evaluator) -> int | None:
    """The first natural k at which it is 0, if that is below ``count`` and can be proved."""
    with suppress(SummationError, ZeroDivisionError), balls.working_precision(ROUGH_BITS):
        for j, x in enumerate(() if has_no_zero(f, k, evaluator) else values(f, k, 0, count, evaluator)):
            if x.contains(0) and (verdict := is_zero(value(f, {k: Number(j)}, fully=True))) is not False:
                return j if verdict else None
    return None
