"""Sequences without parameters, judged by their bounds and their expansions at a low precision."""

from collections.abc import Iterable
from contextlib import suppress

from ...arith import balls
from ...errors import UndecidedError
from ...formulas import ONE, Formula, Pow, is_call, shifted, symbol
from ...formulas import functions as fn
from ..bounds import UNKNOWN, Estimates, Size
from ..expansions import Asymptotics, Part, Scale, TooEarly, converges
from ..summands import are_equal

_ROUGH_BITS = 96
_LOW_ORDER, ROUGH_ORDER = 6, 24
STARTS = tuple(2**i for i in range(3, 22))


def rough_size(f: Formula, k: str, start: int) -> Size:
    with balls.working_precision(_ROUGH_BITS):
        try:
            return Estimates(k, start).size(f)
        except UndecidedError:
            return UNKNOWN


def rough_parts(f: Formula, k: str) -> list[Part]:
    with balls.working_precision(_ROUGH_BITS):
        for start in STARTS[4:-1:2]:
            try:
                return Asymptotics(k, start, ROUGH_ORDER, 16).of(f)
            except TooEarly:
                continue
        return Asymptotics(k, STARTS[-1], ROUGH_ORDER, 16).of(f)


def summable_by_expansion(f: Formula, k: str) -> bool | None:
    """A few terms mostly decide, and with logarithms or several frequencies they cost far less."""
    for start in STARTS[4:9:4]:
        with suppress(UndecidedError), balls.working_precision(_ROUGH_BITS):
            if (verdict := converges(Asymptotics(k, start, _LOW_ORDER, 16).of(f))) is not None:
                return verdict
    return converges(rough_parts(f, k))


def aligned(f: Formula, k: str) -> tuple[Formula, int]:
    """f(k - a), and a, where log(k + a) is in a denominator, a root or a logarithm. With log(k) there is less to do."""
    for x in f.walk():
        is_awkward = is_call(x, fn.log) or (isinstance(x, Pow) and (x.exponent.as_integer() or -1) < 0)
        is_awkward = is_awkward and is_call(x.parts[0], fn.log)
        if is_awkward and 0 < (a := (x.parts[0].parts[0] - symbol(k)).as_integer() or 0) < STARTS[4]:
            return shifted(f, k, -a), a
    return f, 0


def scales(f: Formula, k: str) -> list[Scale]:
    """The sequence is below a multiple of their sum, times a power of log(k)."""
    g, a = aligned(f, k)
    return [part.scale.times(Scale(part.scale.factorial * a)) for part in rough_parts(g, k)]


def _is_null(f: Formula, k: str) -> bool | None:
    """An expansion tends to 0 exactly if its series converges with signs that keep all its parts turning."""
    with suppress(UndecidedError):
        parts = rough_parts(aligned(f, k)[0], k)
        for turn in (-ONE, fn.I, (3 + 4 * fn.I) / 5):
            turned = [part._replace(scale=part.scale.times(Scale(base=turn))) for part in parts]
            if not any(are_equal(part.scale.base, ONE) for part in turned):
                return converges(turned)
    return None


def tends_to_zero(f: Formula, k: str) -> bool:
    uppers = ((start, rough_size(f, k, start).upper) for start in STARTS[::3])
    return any(
        u.supremum(n).is_finite() and (u.rate(n) < 0 or u.exponent(n) < 0 or u.logarithmic < 0) for n, u in uppers
    ) or bool(_is_null(f, k))


def stays_large(f: Formula, k: str) -> bool:
    """Whether it is proved not to tend to 0."""
    return any(rough_size(f, k, start).least(start) > 0 for start in STARTS[::3]) or _is_null(f, k) is False


def is_fast(f: Formula, k: str, starts: Iterable[int]) -> bool:
    """Whether its terms fall so fast from one of these places on that they can be added."""
    uppers = ((n, upper) for n in starts if (upper := rough_size(f, k, n).upper).constant.is_finite())
    return any(upper.rate(n) * n < -16 or upper.exponent(n) < -balls.precision() // 8 for n, upper in uppers)
