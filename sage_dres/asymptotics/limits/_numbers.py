"""A sequence without parameters, judged by its bounds and by its expansions at a low precision."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property

from ...arith import balls
from ...constants import Evaluator
from ...errors import UndecidedError
from ...formulas import ONE, Formula, Pow, is_call, shifted, symbol
from ...formulas import functions as fn
from ...limits import _cached
from ..bounds import UNKNOWN, Estimates, Size
from ..expansions import Asymptotics, Parts, Scale, TooEarly, converges
from ..summands import are_equal

ROUGH_BITS, ROUGH_ORDER = 96, 24
STARTS = tuple(2**i for i in range(3, 22))  # the places N from which a bound or an expansion is tried
LOW_ORDER, RADIUS = 6, 16


def _aligned(f: Formula, k: str) -> tuple[Formula, int]:
    """f(k - a), and a, where log(k + a) is in a denominator, a root or a logarithm. With log(k) there is less to do."""
    for x in f.walk():
        is_awkward = is_call(x, fn.log) or (isinstance(x, Pow) and (x.exponent.as_integer() or -1) < 0)
        is_awkward = is_awkward and is_call(x.parts[0], fn.log)
        if is_awkward and 0 < (a := (x.parts[0].parts[0] - symbol(k)).as_integer() or 0) < STARTS[4]:
            return shifted(f, k, -a), a
    return f, 0


class NumberSequence:
    """
    The formula f in k alone; the ``evaluator`` knows the series in it. A test gives ``None`` if it finds no proof.

    The expansions are those of ``aligned``, which is f(k - offset).
    """

    def __init__(self, f: Formula, k: str, evaluator: Evaluator) -> None:
        self.f, self.k, self.evaluator, self._sizes = f, k, evaluator, dict[int, Size]()
        self.aligned, self.offset = _aligned(f, k)

    def size(self, start: int) -> Size:
        if start not in self._sizes:
            try:
                with balls.working_precision(ROUGH_BITS):
                    self._sizes[start] = Estimates(self.k, start).size(self.f)
            except UndecidedError:
                self._sizes[start] = UNKNOWN
        return self._sizes[start]

    def is_real(self, start: int) -> bool:
        """Whether it is proved to be real from there on."""
        return any(self.size(n).is_real for n in STARTS[:10:3] if n <= start) or self.size(start).is_real

    def _expansion(self, order: int, starts: Sequence[int]) -> Parts:
        """From the first of these places at which it holds."""
        try:
            with balls.working_precision(ROUGH_BITS):
                return Asymptotics(self.k, starts[0], order, RADIUS, self.evaluator).of(self.aligned)
        except TooEarly:
            if len(starts) == 1:
                raise
        return self._expansion(order, starts[1:])

    @cached_property
    def parts(self) -> Parts:
        return self._expansion(ROUGH_ORDER, STARTS[4::2])

    def scales(self) -> list[Scale]:
        """It is below a multiple of their sum, times a power of log(k)."""
        return [part.scale.times(Scale(part.scale.factorial * self.offset)) for part in self.parts]

    def is_fast(self, starts: Iterable[int]) -> bool:
        """Whether it falls so fast from one of these places on that its series can be added up."""
        uppers = ((n, upper) for n in starts if (upper := self.size(n).upper).constant.is_finite())
        return any(upper.rate(n) * n < -16 or upper.exponent(n) < -balls.precision() // 8 for n, upper in uppers)

    def is_summable(self) -> bool | None:
        """Whether its series converges. ``UndecidedError`` if it has no expansion."""
        for start in STARTS[::3]:
            if self.size(start).upper.total(start).is_finite():
                return True
            if self.size(start).is_not_summable(start):
                return False
        # A few terms mostly decide, and with logarithms or several frequencies they cost far less.
        with suppress(UndecidedError):
            if (verdict := converges(self._expansion(LOW_ORDER, STARTS[4:9:4]))) is not None:
                return verdict
        return converges(self.parts)

    def tends_to_zero(self) -> bool | None:
        """An expansion does so exactly if its series converges with signs that keep all its parts turning."""
        for n in STARTS[::3]:
            upper = self.size(n).upper
            if upper.supremum(n).is_finite() and (upper.rate(n) < 0 or upper.exponent(n) < 0 or upper.logarithmic < 0):
                return True
            if self.size(n).least(n) > 0:
                return False
        with suppress(UndecidedError):
            for turn in (-ONE, fn.I, (3 + 4 * fn.I) / 5):
                turned = [part._replace(scale=part.scale.times(Scale(base=turn))) for part in self.parts]
                if not any(are_equal(part.scale.base, ONE) for part in turned):
                    return converges(turned)
        return None


number_sequence = _cached(64)(NumberSequence)
