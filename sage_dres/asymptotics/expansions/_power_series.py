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


def _terms(ratio: Callable[[int], Ball], count: int) -> list[Ball]:
    return list(accumulate(map(ratio, range(count)), Ball.__mul__, initial=Ball(1)))


def hankel(a: Ball, largest: RealBall) -> PowerSeries:
    """2F0(a, 1 - a; ; h) for |h| up to ``largest``, with Olver's bound (DLMF 10.40.11 and 10.40.12)."""

    def series(count: int) -> tuple[list[Ball], RealBall]:
        *found, last = _terms(lambda n: (a + n) * (1 - a + n) / (n + 1), count)
        return found, 2 * (count + 1) * abs(last) * (4 * abs(a * (1 - a)) * largest).exp()

    return series


def stieltjes(a: Ball) -> PowerSeries:
    """2F0(a, 1; ; h) for a > 0 and real(h) <= 0. As a mean of 1/(1 - h t) over t > 0, it errs by its next term."""
    return lambda count: (_terms(lambda n: a + n, count - 1), abs(a.rising(count)))


def confluent_limit(b: Ball) -> PowerSeries:
    """0F1(; b; h). Its terms halve once b + n is above 1."""

    def series(count: int) -> tuple[list[Ball], RealBall]:
        found = _terms(lambda n: 1 / ((n + 1) * (b + n)), max(count, int(float(-b.real)) + 3))
        return found[:count], 2 * sum(map(abs, found[count:]), RealBall(0))

    return series


def stirling(count: int) -> tuple[list[Ball], RealBall]:
    """log(gamma(x)) less (x - 1/2) log(x) - x + log(2 pi)/2, at an h = 1/x in the right half plane."""
    terms = [Ball(RealBall.bernoulli(n + 1)) / (n * (n + 1)) if n % 2 else Ball(0) for n in range(count + 2)]
    return terms[:count], (abs(terms[-2]) + abs(terms[-1])) * RealBall(2) ** (count // 2 + 1)
