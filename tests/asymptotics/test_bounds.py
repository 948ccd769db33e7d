"""Bounds on sequences, against their values by definition."""

import random

import pytest

from sage_dres.arith import balls
from sage_dres.asymptotics.bounds import Estimates
from sage_dres.asymptotics.summands import terms
from sage_dres.formulas import Number, read, value
from sage_dres.series import series_ball as ball

SEQUENCES = [
    *("k! + 2^k", "k^k/k!", "(2 k + 1)!/(3^k - k^2)", "exp(-sqrt(k))", "2^(k - k^2)", "(k/(k + 1))^(k^2)", "log(k)^-k"),
    *("1 - cos(1/k)", "zeta(k) - 1", "harmonic(3 k)/psi(k)", "fibonacci(k) - 2^k", "floor(k/2) sin(k)", "arctan(k)"),
    *("sqrt(k^3 - k + I)", "log(k^2 + k) tan(1/k)", "bessel_J(k, 3)", "hermite(k, 2)", "binomial(1/2, k)", "k^(1/k)"),
    *("jacobi_P(k, 1, 2, 1/3)", "sum(1/j!, j, 0, k)", "(2 k + 3)^(5 - k)", "1 - tanh(k/2)", "log(1 + 2^-k)"),
    *("k^-log(k)", "log(k^3)^-log(k)", "log(k + I)", "(k + I)^(1 - 2 I)", "psi(k + I)", "harmonic(k, 1/2)", "erf(1/k)"),
    *("rf(I - 2, k)", "1/binomial(-2/3, k)", "sum((-1)^j/(j + 1), j, 0, k)", "sum(j! harmonic(j), j, 0, k)"),
]


def assert_bounds(size, f, start):
    generator, n = random.Random(0), balls.RealBall(start)
    assert size.upper.constant.is_finite()
    for k in (start, start + 1, *(generator.randint(start, 200) for _ in range(4))):
        steps = [1, (balls.RealBall(k).log() / n.log()).log(), (k / n).log(), k - n, k * (k / n).log() - k + n]
        lower, upper = (sum(c * x for c, x in zip(bound, steps, strict=True)) for bound in size[:2])
        term = ball(value(f, {"k": Number(k)}))
        assert not lower > abs(term).log() and not abs(term).log() > upper
        assert size.unit.overlaps(term / abs(term))


@pytest.mark.parametrize("text", SEQUENCES)
def test_sizes_bound_the_terms(text):
    f = read(text)
    with balls.working_precision(1000):
        for start in (12, 40):
            assert_bounds(Estimates("k", start).size(f), f, start)


@pytest.mark.parametrize(
    "text, power",
    [
        ("binomial(2 k, k)/4^k", -0.5),
        ("rf(5 + 2 I, k)/(rf(1/2, k) (k^2 + 1))", 2.5),
        ("(-1)^k rf(-9/2, k) harmonic(k)/rf(5, k)", -9.5),
        ("sum(binomial(2 j, j)/4^j, j, 0, k)", 0.5),
    ],
)
def test_on_the_circle_the_power_is_sharp(text, power):
    f = read(text)
    (term,) = terms(f, "k")
    with balls.working_precision(300):
        assert_bounds(size := Estimates("k", 12).of_term(term), f, 12)
    assert size.upper.power.contains(power) and size.upper.geometric.is_zero()
