"""Balls for all constant formulas, those with infinite series among them."""

from collections.abc import Callable
from functools import cache

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.summands import coefficients, known_sign
from ...constants import Evaluator, Roots, modulus, sign
from ...errors import DivergentSumError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Call,
    Formula,
    Function,
    Leaf,
    Number,
    Product,
    Ranged,
    RootSum,
    Sum,
    multiply,
    qpochhammer,
    replaced,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ._methods import ball_of_series

_FEWEST_SPLIT_BITS, _HIGHEST_SPLIT_ORDER, _LARGE = 4000, 32, 100


_K = symbol("_k")


def _hypergeometric(uppers: Formula, lowers: Formula, z: Formula) -> Formula:
    ends = [-a.as_integer() for a in uppers.parts if fn.is_nonpositive_integer(a)]  # type: ignore[operator]
    above, below = (multiply(*(fn.rising(a, _K) for a in side.parts)) for side in (uppers, lowers))
    return Sum(above / below * z**_K / fn.factorial(_K), "_k", ZERO, Number(min(ends)) if ends else fn.INFINITY)


def _lerch(z: Formula, s: Formula, a: Formula) -> Formula | None:
    """The series is quicker than Arb for many digits at a rational z, and for a large a."""
    if z.names or not (isinstance(a, Number) and 0 < (s.as_integer() or 0) <= _HIGHEST_SPLIT_ORDER):
        return None
    is_split = isinstance(z, Number) and 10 * abs(z.value) <= 9 and balls.precision() > _FEWEST_SPLIT_BITS
    is_quick = is_split or (a.value > _LARGE and sign(1 - modulus(z)) in (0, 1))
    return Sum(z**_K / (_K + a) ** s, "_k", ZERO, fn.INFINITY) if is_quick else None


def _qpochhammer(a: Formula, q: Formula, length: Formula) -> Formula:
    """The infinite product is Euler's series."""
    if length.as_integer() is not None:
        return Product(1 - a * q**_K, "_k", ZERO, length - 1)
    if length != fn.INFINITY:
        return qpochhammer(a, q) / qpochhammer(a * q**length, q)
    if known_sign(1 - modulus(sealed(q))) != 1:
        raise DivergentSumError(f"the infinite product {qpochhammer(a, q)} needs a base of absolute value below 1")
    return Sum((-a) ** _K * q ** (_K * (_K - 1) / 2) / qpochhammer(q, q, _K), "_k", ZERO, fn.INFINITY) if q else 1 - a


# The functions whose balls come from a series, or may.
_AS_SERIES: dict[Function, Callable[..., Formula | None]] = {
    fn.hypergeometric: _hypergeometric,
    fn.lerch_phi: _lerch,
    fn.polylog: lambda s, z: (series := _lerch(z, s, ONE)) and z * series,
    fn.double_zeta: lambda s, t: Sum(fn.harmonic(_K - 1, t) * _K**-s, "_k", ONE, fn.INFINITY),
    qpochhammer: _qpochhammer,
}


class _SeriesEvaluator(Evaluator):
    def of_call(self, f: Call, point: Roots) -> Ball:
        rule = _AS_SERIES.get(f.function)
        return super().of_call(f, point) if not rule or (series := rule(*f.parts)) is None else self(series, point)

    def of_range(self, f: Ranged, point: Roots) -> Ball:
        x, low, high = symbol(f.index), value(f.low, {}), value(f.high, {})
        if not isinstance(f, Sum) or (low != -fn.INFINITY and high != fn.INFINITY):
            return super().of_range(f, point)
        if f.names:
            raise UndecidedError(f"no numerical value is known for {f} inside a sum over roots")
        if low == -fn.INFINITY and high == fn.INFINITY:
            places = [x, -1 - x]
        else:
            places = [x - fn.floor(-low) if high == fn.INFINITY else fn.floor(high) - x]
        return sum(ball_of_series(sealed(substitute(f.body, {f.index: y})), f.index, self) for y in places)

    def of_root_sum(self, f: RootSum, point: Roots) -> Ball:
        if isinstance(f.polynomial, Leaf) and f.polynomial.names == {f.index}:
            return super().of_root_sum(f, point)
        p, bits = BallPoly([self(c, point) for c in coefficients(f.polynomial, f.index)[0]]), balls.precision()
        try:
            roots = p.roots(tol=RealBall(2) ** (16 - bits * 7 // 8), maxprec=2 * bits)
        except ValueError:  # the precision does not separate them
            return balls.UNKNOWN
        return sum((self(f.body, point | {f.index: root}) for root in roots), Ball(0))


series_ball = _SeriesEvaluator()
_SEALED: dict[Formula, Formula] = {}


@cache
def _seal(f: Formula) -> Formula:
    constant = Function(str(f), (0,), ball=lambda: series_ball(f), is_formal=True)()
    _SEALED[constant] = f
    return constant


def sealed(f: Formula) -> Formula:
    """With a named constant for each series of numbers in it. The constant carries its ball to the layers below."""

    def image(x: Formula) -> Formula | None:
        is_function = isinstance(x, Call) and x.function in _AS_SERIES and not x.function.ball
        is_series = isinstance(x, Sum) and (x.high == fn.INFINITY or x.low == -fn.INFINITY)
        return _seal(x) if not x.names and (is_function or is_series or isinstance(x, RootSum)) else None

    return replaced(f, image)


def unsealed(f: Formula) -> Formula:
    """The inverse of ``sealed``."""
    return replaced(f, _SEALED.get) if _SEALED else f
