"""Certified digits of series, against known values and sums by definition."""

import pytest

from sage_dres import constants
from sage_dres.arith import balls
from sage_dres.asymptotics.expansions import Asymptotics
from sage_dres.asymptotics.expansions._polynomials import with_remainder
from sage_dres.asymptotics.limits import number_sequence
from sage_dres.errors import UndecidedError
from sage_dres.formulas import Number, add, read, shifted, value
from sage_dres.series import approximation, enclosure
from sage_dres.series import series_ball as ball
from sage_dres.series.digits._expanding import by_expansion
from sage_dres.series.digits._slow_tails import tail


@pytest.mark.parametrize(
    "series, expected",
    [
        ("sum(1/(k^2 + 1), k, -oo, oo)", "pi coth(pi)"),
        ("sum(binomial(2 k, k)/(4^k (k + 1)), k, 0, oo)", "2"),
        ("sum(harmonic(k) binomial(2 k, k)/(4^k k), k, 1, oo)", "pi^2/3"),
        ("sum(harmonic(k)/k!, k, 0, oo)", "e (euler_gamma - Ei(-1))"),
        ("sum(I^k/k, k, 1, oo)", "-log(1 - I)"),
        ("sum(psi(1, k)/k, k, 1, oo)", "2 zeta(3)"),
        ("sum(harmonic(k)/(k + 1)^200, k, 0, oo)", "sum(harmonic(k)/(k + 1)^200, k, 0, 9)"),
        ("sum(1/k^(3/2), k, 1, oo)", "zeta(3/2)"),
        ("sum(cos(k)/sqrt(k), k, 1, oo)", "real(polylog(1/2, exp(I)))"),
        ("sum((-1)^k log(k)/k, k, 1, oo)", "euler_gamma log(2) - log(2)^2/2"),
        ("sum(1/k - log(1 + 1/k), k, 1, oo)", "euler_gamma"),
        ("sum(harmonic(k) - log(k) - euler_gamma - 1/(2 k), k, 1, oo)", "(1 + euler_gamma - log(2 pi))/2"),
        ("sum(arctan(2/k^2), k, 1, oo)", "3 pi/4"),
        ("sum(coth(pi k)/k^3, k, 1, oo)", "7 pi^3/180"),
        ("sum(k^(k - 1)/(k! exp(k)), k, 1, oo)", "1"),
        ("sum((-k)^(k - 1) (exp(1/8)/8)^k/k!, k, 1, oo)", "1/8"),
        ("sum(exp(-pi k^2), k, -oo, oo)", "pi^(1/4)/gamma(3/4)"),
        ("sum(k/(exp(2 pi k) - 1), k, 1, oo)", "1/24 - 1/(8 pi)"),
        ("sum(zeta(k) - 1, k, 2, oo)", "1"),
        ("sum(1/fibonacci(2^k), k, 0, oo)", "(7 - sqrt(5))/2"),
        ("sum(tan(1/2^k)/2^k, k, 1, oo)", "1 - cot(1)"),
        ("sum(legendre_P(k, 1/3)/2^k, k, 0, oo)", "sqrt(12/11)"),
        ("sum(laguerre(k, 2)/2^k, k, 0, oo)", "2 exp(-2)"),
        ("sum(hermite(k, 1/3)/k!, k, 0, oo)", "exp(-1/3)"),
        ("sum(erf(k^2)/k^2, k, 1, oo)", "zeta(2) + sum((erf(k^2) - 1)/k^2, k, 1, 5)"),
        ("sum((1 + exp(-k^2))/k^2, k, 1, oo)", "zeta(2) + sum(exp(-k^2)/k^2, k, 1, 20)"),
        ("sum((2^-k + exp(-k^2)) 2^k/k^2, k, 1, oo)", "zeta(2) + sum(exp(-k^2) 2^k/k^2, k, 1, 20)"),
        ("sum(1/k^2 + exp(-k^2) k!, k, 1, oo)", "zeta(2) + sum(exp(-k^2) k!, k, 1, 20)"),
        ("sum(bessel_J(-3, 1/k), k, 1, oo)", "sum((-1/4)^(n + 1) zeta(2 n + 3)/(2 n! (n + 3)!), n, 0, 60)"),
        (
            "sum(bessel_J(-61/2, 1/k)/k^32, k, 1, oo)",
            "2^(61/2) sum((-1/4)^n zeta(2 n + 3/2)/(n! gamma(n - 59/2)), n, 0, 60)",
        ),
        ("sum(legendre_P(k, 1/3)/(k + 1), k, 0, oo)", "log(1 + sqrt(3))"),
        ("sum(legendre_P(2 k, 1/2), k, 0, oo)", "(1 + 1/sqrt(3))/2"),
        ("sum(laguerre(k, 4)/k, k, 1, oo)", "-euler_gamma - log(4)"),
        ("sum(bessel_J(1, k)^2/k^2, k, 1, oo)", "4/(3 pi) - 1/8"),
        ("sum(bessel_J(41, k)/k, k, 1, oo)", "1/41"),
        ("sum(gegenbauer(k, -1, 1/3)/sqrt(k + 1), k, 0, oo)", "1 - sqrt(2)/3 + 1/sqrt(3)"),
        ("sum(sin_integral(pi k)/k^3, k, 1, oo)", "5 pi^3/72"),
        ("sum(k! hypergeometric([1], [k + 2], 1)/(k (k + 1)!), k, 1, oo)", "Ei(1) - euler_gamma"),
        ("sum(sum(1/j^j, j, 1, k)/2^k, k, 1, oo)", "2 sum(1/(2 k)^k, k, 1, oo)"),
        ("sum((999999/1000000)^k binomial(2 k, k)^2/16^k, k, 0, oo)", "2 elliptic_kc(999999/1000000)/pi"),
        ("sum(cos(k/10000)/k^(3/2), k, 1, oo)", "real(polylog(3/2, exp(I/10000)))"),
    ],
)
def test_the_ball_holds_the_value(series, expected):
    found = enclosure(read(series), 200)
    assert found.accuracy() >= 200 and found.overlaps(enclosure(read(expected), 300))
    assert ("Real" in str(approximation(read(series), 20).parent())) == ("I^k" not in series)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "1/(k + sqrt(k))",
            "k^(1/k) - 1",
            "1/harmonic(k)",
            "log(log(k + 2))/k",
            "exp(-k^(1/3))",
            "sin(sqrt(k))/sqrt(k)",
        ),
        *(
            "(-1)^k/log(2 k + 1)",
            "sum(log(j), j, 1, k)/k^2",
            "gamma(k + I)/k!",
            "erf(1/k)",
            "sin(k^(1/10))/k",
            "hermite(k, 1)/sqrt(2^k k!)",
        ),
    ],
)
def test_differences_add_up_to_the_first_term(text):
    f = read(text)
    with balls.working_precision(100):
        found = by_expansion(number_sequence(shifted(f, "k", 1) - shifted(f, "k", 2), "k", ball))
        assert found.overlaps(ball(value(f, {"k": Number(1)}))) and found.rad() < 1e-20


def test_a_slow_series_that_is_zero_gives_up_soon():
    found = enclosure(read("sum(sin(1/k) - sin(1/(k + 1)), k, 1, oo) - sin(1)"), 53)
    assert found.contains_zero() and 2.0**-1000 < found.rad() < 2.0**-300


def test_series_in_inverse_logarithms():
    for text, digits in (("(-1)^k/log(k)", 0.92429989722293885), ("1/(k log(k)^2)", 2.10974280123689197)):
        assert abs(approximation(read(f"sum({text}, k, 2, oo)"), 100) - digits) < 1e-15


def test_the_bound_on_a_tail_grows_with_its_terms():
    """They rise until k = 10000, and the remainder with them."""
    f, ring = read("(-99/100)^k exp(2 sqrt(k))"), Asymptotics("k", 128, 6, 8)
    with balls.working_precision(100):
        (part,) = ring.of(f)
        part = part._replace(polynomials=[with_remainder([], 6, balls.RealBall(1))])
        largest = abs(ball(f, {"k": balls.Ball(10000)})) * (128 / 10000) ** 6
        assert tail([part], ring, balls.RealBall(2) ** -80).rad() > largest


def test_a_tail_in_disguise_that_terminates_at_first():
    term = "hypergeometric([1, k - 3], [k + 1/2], 1/2)/k^2"
    head = add(*(value(read(term), {"k": Number(j)}) for j in (1, 2, 3)))
    whole, rest = (read(f"sum({term}, k, {low}, oo)") for low in (1, 4))
    assert enclosure(whole, 60).overlaps(enclosure(head + rest, 60))


@pytest.mark.parametrize("text", ["1/(k + 1)^(k + 1)", "sin(k^2)/2^k", "1/sqrt(k!)", "1/((k^2 + 1) binomial(3 k, k))"])
def test_fast_series_against_their_partial_sums(text):
    partial = add(*(value(read(text), {"k": Number(j)}) for j in range(100)))
    assert abs(enclosure(read(f"sum({text}, k, 0, oo)"), 100) - enclosure(partial, 100)).upper() < 1e-28


@pytest.mark.parametrize(
    "series, expected",
    [
        ("sum(legendre_P(k, 1/3)/(k + 1), k, 0, oo)", "log(1 + sqrt(3))"),
        ("sum(legendre_P(k, 2)/((2 + sqrt(3))^k (k + 1)), k, 0, oo)", "(2 + sqrt(3)) log(3)/2"),
        ("sum(harmonic(k + 1) legendre_P(k + 1, 0)/(k + 2) - harmonic(k) legendre_P(k, 0)/(k + 1), k, 0, oo)", "0"),
        ("sum((-1)^k harmonic(k)^2/(k + 1), k, 0, oo)", "log(2)^3/3 - pi^2 log(2)/12 + zeta(3)/4"),
    ],
)
def test_factorial_series_give_many_digits(series, expected):
    with balls.working_precision(1000):
        found = ball(read(series))
        assert found.overlaps(ball(read(expected))) and found.rad() < 2.0**-960


def test_the_plain_evaluator_is_left_as_it_is():
    with pytest.raises(UndecidedError):
        constants.ball(read("sum(1/k^k, k, 1, oo)"))
