"""Convergence, limits and certified digits of series, against known values and sums by definition."""

import random

import pytest

from sage_dres.arith import balls
from sage_dres.asymptotics.bounds import Estimates
from sage_dres.asymptotics.expansions import Asymptotics
from sage_dres.asymptotics.expansions._polynomials import with_remainder
from sage_dres.asymptotics.limits import number_sequence
from sage_dres.errors import DivergentSumError, UndecidedError
from sage_dres.formulas import Number, add, read, shifted, value
from sage_dres.interface.results._sequences import tails_of
from sage_dres.series import Real, approximation, convergence, enclosure, limit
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
        ("sum(1/k^(3/2), k, 1, oo)", "zeta(3/2)"),
        ("sum(cos(k)/sqrt(k), k, 1, oo)", "real(polylog(1/2, exp(I)))"),
        ("sum((-1)^k log(k)/k, k, 1, oo)", "euler_gamma log(2) - log(2)^2/2"),
        ("sum(1/k - log(1 + 1/k), k, 1, oo)", "euler_gamma"),
        ("sum(harmonic(k) - log(k) - euler_gamma - 1/(2 k), k, 1, oo)", "(1 + euler_gamma - log(2 pi))/2"),
        ("sum(arctan(2/k^2), k, 1, oo)", "3 pi/4"),
        ("sum(coth(pi k)/k^3, k, 1, oo)", "7 pi^3/180"),
        ("sum(k^(k - 1)/(k! exp(k)), k, 1, oo)", "1"),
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


SEQUENCES = [
    *("k! + 2^k", "k^k/k!", "(2 k + 1)!/(3^k - k^2)", "exp(-sqrt(k))", "2^(k - k^2)", "(k/(k + 1))^(k^2)", "log(k)^-k"),
    *("1 - cos(1/k)", "zeta(k) - 1", "harmonic(3 k)/psi(k)", "fibonacci(k) - 2^k", "floor(k/2) sin(k)", "arctan(k)"),
    *("sqrt(k^3 - k + I)", "log(k^2 + k) tan(1/k)", "bessel_J(k, 3)", "hermite(k, 2)", "binomial(1/2, k)", "k^(1/k)"),
    *("jacobi_P(k, 1, 2, 1/3)", "sum(1/j!, j, 0, k)", "(2 k + 3)^(5 - k)", "1 - tanh(k/2)", "log(1 + 2^-k)"),
    *("k^-log(k)", "log(k^3)^-log(k)"),
]


@pytest.mark.parametrize("text", SEQUENCES)
def test_sizes_bound_the_terms(text):
    f, generator = read(text), random.Random(0)
    with balls.working_precision(1000):
        for start in (12, 40):
            size, n = Estimates("k", start).size(f), balls.RealBall(start)
            assert size.upper.constant.is_finite()
            for k in (start, start + 1, *(generator.randint(start, 200) for _ in range(4))):
                steps = [1, (balls.RealBall(k).log() / n.log()).log(), (k / n).log(), k - n, k * (k / n).log() - k + n]
                lower, upper = (sum(c * x for c, x in zip(bound, steps, strict=True)) for bound in size[:2])
                term = ball(value(f, {"k": Number(k)}))
                assert not lower > abs(term).log() and not abs(term).log() > upper
                assert size.unit.overlaps(term / abs(term))


IN_WHOLE_POWERS = [
    *("gamma(2 k + 1/3)/k^(2 k)", "harmonic(k, 3/2) psi(2, k/2 - 1/3)", "binomial(1/2, k) log(k + 3)", "psi(3 k)"),
    *("(1 + 2/k)^k", "arcsin(1/k) + arctan(k)", "1/(k^2 + 2^-k)", "1/sin(1/k)", "log(k!)", "(k^3 + 1)^(I - 1/2)"),
]
IN_OTHER_SCALES = [
    *("1/(k + sqrt(k))", "k^(1/k)", "1/harmonic(k)", "log(log(3 k))", "sin(sqrt(k + 1))", "1/(k^2 + cos(k))"),
    *("gamma(k + I)", "bessel_J(1/3, k)", "bessel_I(2, k)", "sin_integral(k)", "gamma(2 - 1/k)", "psi(k + I)"),
    *("sum(2^j/j, j, 1, k)", "sum(log(j)/j, j, 1, k)", "sum((-1)^j sqrt(j), j, 1, k)", "lerch_phi(-1, 2, k)"),
    *("erf(sqrt(k/50))", "bessel_J(0, 30/k)", "bessel_I(-5/2, 1/sqrt(k))", "bessel_J(1/3, -2/k)"),
    *("legendre_P(k, 1/3)", "legendre_P(2 k + 1, 3)", "laguerre(k, -1)", "gen_laguerre(k, 2, 1)", "hermite(k, 1)"),
]


@pytest.mark.parametrize(
    "text, radius, places",
    [
        *((text, 8, (128, 131, 500)) for text in IN_WHOLE_POWERS),
        *((text, 32, (512, 515, 900)) for text in IN_WHOLE_POWERS + IN_OTHER_SCALES),
    ],
)
def test_expansions_enclose_the_terms(text, radius, places):
    """At a low order, where the remainder is far above the rounding errors."""
    f = read(text)
    with balls.working_precision(300):
        parts = Asymptotics("k", places[0], 6, radius).of(f)
        for k in map(balls.Ball, places):
            found = sum(part.at(k, places[0]) for part in parts)
            assert found.overlaps(ball(value(f, {"k": Number(int(k.unique_fmpz()))}))) and found.rel_accuracy_bits() > 4


@pytest.mark.parametrize("text", ["lerch_phi(1/2, k, k)", "lerch_phi(1/k, 2, k)", "sum(j^(I j)/2^j, j, 1, k)"])
def test_no_expansion_is_made_up(text):
    with balls.working_precision(100), pytest.raises(UndecidedError):
        Asymptotics("k", 512, 6, 32).of(read(text))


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


def test_a_recurrence_of_order_three_with_factorial_growth():
    a = tails_of({"a": "a(n + 3) = (n + 1)^2 (n + 2)^2 (n + 4)^2 a(n), a(0) = 1, a(1) = 2, a(2) = 5"})
    f = read("a(k)", functions=a)
    with balls.working_precision(200):
        parts = Asymptotics("k", 512, 6, 8).of(f)
        for k in (512, 514, 900):
            found = sum(part.at(balls.Ball(k), 512) for part in parts)
            assert found.overlaps(ball(value(f, {"k": Number(k)}))) and found.rel_accuracy_bits() > 4


@pytest.mark.parametrize("text", ["1/(k + 1)^(k + 1)", "sin(k^2)/2^k", "1/sqrt(k!)", "1/((k^2 + 1) binomial(3 k, k))"])
def test_fast_series_against_their_partial_sums(text):
    partial = add(*(value(read(text), {"k": Number(j)}) for j in range(100)))
    assert abs(enclosure(read(f"sum({text}, k, 0, oo)"), 100) - enclosure(partial, 100)).upper() < 1e-28


@pytest.mark.parametrize(
    "text",
    [
        *("binomial(2 k, k)/4^k", "(-1)^k", "harmonic(k)/(k + 1)", "k!/10^k", "sin(k)", "sin(k)^2/(k + 1)", "k! x^k"),
        *("1/sqrt(k^2 + 1)", "sin(1/(k + 1))", "1/((k + 2) log(k + 2))", "(1 + 1/(k + 1))^-k", "(-1)^k cos(1/(k + 1))"),
        *("1/((k + 3) log(k + 3) log(log(k + 3)))", "sin(sqrt(k + 1))/sqrt(k + 1)", "1/(k + 1)^(1 + 1/(k + 1))"),
        *("(-1)^k/(sqrt(k + 2) + (-1)^k)", "k legendre_P(k, 1/2)", "legendre_P(k, 1/2)^2", "bessel_J(0, k)^2"),
    ],
)
def test_divergence(text):
    with pytest.raises(DivergentSumError):
        convergence(read(text), "k")


def test_conditions():
    assert convergence(read("rf(a, k) rf(b, k)/(rf(c, k) k!)"), "k") == [read("real(c - a - b)")]
    assert convergence(read("(2 x)^(2 k) + x^k/k!"), "k") == [read("1/2 - abs(x)")]
    assert convergence(read("cos(k x)/(k + 1)"), "k") == [Real(read("x")), read("abs(sin(x/2))")]
    assert convergence(read("x^k/(k! + 1)"), "k") == []


def test_what_is_open_is_undecided():
    with pytest.raises(UndecidedError):
        convergence(read("1/((k + 1)^3 sin(k + 1)^2)"), "k")


@pytest.mark.parametrize(
    "text, expected",
    [
        ("harmonic(2 k) - harmonic(k)", "log(2)"),
        ("fibonacci(k + 1)/fibonacci(k + 2)", "(sqrt(5) - 1)/2"),
        ("k/(k! + 1)", "0"),
        ("k!/(k! + 1)", "1"),
    ],
)
def test_limits(text, expected):
    found, conditions = limit(read(text), "k")
    assert not conditions and enclosure(found, 80).overlaps(enclosure(read(expected), 80))
    assert limit(read(f"(-1)^k + {text}"), "k") is None
