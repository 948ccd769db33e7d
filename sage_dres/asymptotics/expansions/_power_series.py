"""Power series and asymptotic series in a small h: some coefficients, and a bound on the rest over h^count."""

from collections.abc import Callable
from itertools import accumulate

from ...arith import balls
from ...arith.balls import Ball, RealBall, Series
from ...errors import UndecidedError

PowerSeries = Callable[[int], tuple[list[Ball], RealBall]]  # for |h| < 1/2


def _by_first_term(function: Callable[[Series], Series], center: int, excess: RealBall | int) -> PowerSeries:
    """For a series whose rest is at most ``excess`` times its first term."""

    def series(count: int) -> tuple[list[Ball], RealBall]:
        *found, last = balls.taylor(function, [Ball(center), Ball(1)], count + 1)
        return found, abs(last) * excess

    return series


exponential, logarithm = _by_first_term(lambda x: x.exp(), 0, 2), _by_first_term(lambda x: x.log(), 1, 2)


def binomial(s: Ball) -> PowerSeries:
    return _by_first_term(lambda x: x**s, 1, 2 ** (abs(s) + 1))


def around(function: Callable[[Series], Series], center: Ball) -> tuple[PowerSeries, int]:
    """That of a meromorphic function at center + h/m, and the m. Cauchy's estimate bounds the rest."""
    for m in (1, 4, 16, 64, 256):
        disc = center + balls.error(RealBall(1) / m)
        if (size := abs(balls.taylor(function, [disc], 1)[0])).is_finite():
            return lambda count: (balls.taylor(function, [center, Ball(1) / m], count), 2 * size), m  # noqa: B023
    raise UndecidedError("the argument of a function may tend to a pole")


def hankel(order: Ball, unit: Ball, least: RealBall) -> PowerSeries:
    """
    Hankel's series in unit*h, for a unit of 1, -1, i or -i and a positive h up to 1/least.

    This is Olver's bound, where the variation of t^-n along the path is below (n + 1) h^n.
    """

    def series(count: int) -> tuple[list[Ball], RealBall]:
        ratios = (unit * (4 * order**2 - (2 * n + 1) ** 2) / (8 * n + 8) for n in range(count))
        *found, last = accumulate(ratios, Ball.__mul__, initial=Ball(1))
        return found, 2 * (count + 1) * abs(last) * (2 * abs(order**2 - 0.25) / least.max(2)).exp()

    return series


def bessel(order: Ball) -> PowerSeries:
    """The sum of h^n/(n! (order + 1)_n). Its terms halve once order + n is positive."""

    def series(count: int) -> tuple[list[Ball], RealBall]:
        last = max(count, int(float(-order.real)) + 2)
        found = list(accumulate((1 / (n * (order + n)) for n in range(1, last + 1)), Ball.__mul__, initial=Ball(1)))
        return found[:count], 2 * sum(map(abs, found[count:]), RealBall(0))

    return series


def error_function(count: int) -> tuple[list[Ball], RealBall]:
    """sqrt(pi) x exp(x^2) (1 - erf(x)), at a positive h = 1/x^2."""
    *found, last = (Ball(0.5).rising(n) * (-1) ** n for n in range(count + 1))
    return found, abs(last)


def exponential_integral(count: int) -> tuple[list[Ball], RealBall]:
    """x exp(x) E_1(x), at an h = 1/x whose real part is not negative."""
    return [Ball(RealBall.fac_ui(n)) * (-1) ** n for n in range(count)], RealBall.fac_ui(count)


def stirling(count: int) -> tuple[list[Ball], RealBall]:
    """log(gamma(x)) less (x - 1/2) log(x) - x + log(2 pi)/2, at an h = 1/x in the right half plane."""
    terms = [Ball(RealBall.bernoulli(n + 1)) / (n * (n + 1)) if n % 2 else Ball(0) for n in range(count + 2)]
    return terms[:count], (abs(terms[-2]) + abs(terms[-1])) * RealBall(2) ** (count // 2 + 1)
