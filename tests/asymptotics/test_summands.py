"""The terms and the values of summands, against their values by definition."""

import pytest

from sage_dres.arith import balls
from sage_dres.asymptotics.summands import spelled, terms, values
from sage_dres.formulas import Number, add, read, value
from sage_dres.series import series_ball as ball


@pytest.mark.parametrize(
    "text",
    [
        *("binomial(2 k, k) (2 k + 1)!!", "binomial(-2, k)", "binomial(1/3, 2 k)/rf(pi, 3 k)", "gamma(1/2 - k) I^k"),
        *("falling_factorial(sqrt(2), k)", "product(j^2 + 1, j, 1, k)/catalan(k)", "(2 k + 1)^(1/3) harmonic(k + 1)"),
    ],
)
def test_the_terms_add_up_to_the_summand(text):
    f = read(text)
    g = add(*(term.formula("k") for term in terms(spelled(f, "k"), "k")))
    with balls.working_precision(100):
        for k in map(Number, range(5)):
            gap = ball(value(f, {"k": k})) / ball(value(g, {"k": k})) - 1
            assert gap.contains(0) and gap.rad() < 1e-20


@pytest.mark.parametrize(
    "text",
    [
        *("binomial(7, k) + 1/gamma(k - 5)", "exp(I k) rf(I, k)", "floor(k/3)^k + sin(k pi/2)", "psi(20, k + 1)"),
        *(
            "legendre_P(k, 1/3) harmonic(2 k)",
            "sum(1/j!, j, k, oo)",
            "sum(harmonic(j)/(j + 1), j, 3, k)",
            "zeta(k + 2) - 1",
        ),
        *("product(j + 1/j^2, j, 1, k)", "hypergeometric([1], [3/2], 1/(k + 1))", "lerch_phi(1/2, 2, k + 1)"),
    ],
)
def test_values_in_a_range(text):
    f = read(text)
    with balls.working_precision(80):
        for k, found in enumerate(values(f, "k", 3, 12, ball), 3):
            exact = ball(value(f, {"k": Number(k)}))
            assert found.overlaps(exact) and found.rel_accuracy_bits() > 55
