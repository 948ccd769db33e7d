"""Whether a series converges, and what a claim that it does not needs."""

import pytest

from sage_dres import definite_sum
from sage_dres.errors import DivergentSumError, LimitError, UndecidedError
from sage_dres.formulas import read
from sage_dres.limits import expansion_limit
from sage_dres.series import Real, Sufficient, convergence_conditions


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
        convergence_conditions(read(text), "k")


def test_conditions():
    assert convergence_conditions(read("rf(a, k) rf(b, k)/(rf(c, k) k!)"), "k") == [read("real(c - a - b)")]
    assert convergence_conditions(read("(2 x)^(2 k) + x^k/k!"), "k") == [read("1/2 - abs(x)")]
    assert convergence_conditions(read("cos(k x)/(k + 1)"), "k") == [Real(read("x")), read("abs(sin(x/2))")]
    assert convergence_conditions(read("x^k/(k! + 1)"), "k") == []


def test_what_is_open_is_undecided():
    with pytest.raises(UndecidedError):
        convergence_conditions(read("1/((k + 1)^3 sin(k + 1)^2)"), "k")


NOUGHT = "(sum(1/j^3, j, 1, oo) - zeta(3))"  # no test for zero sees it


@pytest.mark.parametrize("text", ["c/(k + 1)", "1/(c k^2 + k + 1)", "c 2^(k^2)", "c legendre_P(k, 3)", "c^k k!"])
def test_a_coefficient_that_may_be_zero_decides_nothing(text):
    with pytest.raises(UndecidedError):
        convergence_conditions(read(text.replace("c", NOUGHT)), "k")


@pytest.mark.parametrize("text", ["c/(k + 1)", "c 2^(k^2)", "c legendre_P(k, 3)", "c^k k!"])
def test_a_series_as_a_coefficient_decides_if_it_is_not_zero(text):
    with pytest.raises(DivergentSumError):
        convergence_conditions(read(text.replace("c", "(sum(1/j^3, j, 1, oo) - 1)")), "k")


def test_a_condition_from_such_a_coefficient_is_only_sufficient():
    found = convergence_conditions(read(f"{NOUGHT} x^k + 1/2^k"), "k")
    assert found == [read("1 - abs(x)")] and isinstance(found, Sufficient)
    assert not isinstance(convergence_conditions(read("zeta(3) x^k + 1/2^k"), "k"), Sufficient)


def test_constants_in_disguise():
    assert convergence_conditions(read("(log(4) - 2 log(2))^k k!"), "k") == []
    assert definite_sum("sum(log(4)/k - 2*log(2)/(k+1), k, 1, oo)") == "log(4)"
    with pytest.raises(DivergentSumError):
        definite_sum("sum(harmonic(-3/2, 1/2)^k, k, 0, oo)")


@pytest.mark.parametrize(
    "c", ["sum(1/j^j, j, 1, oo)", "hypergeometric([1], [3/2, 5/3], 1)", "qpochhammer(-1/2, 1/2, oo)"]
)
def test_a_series_as_the_radius(c):
    assert definite_sum(f"sum((x/{c})^k, k, 0, oo)").conditions() == [f"abs(x) < {c}"]


def test_a_higher_limit_applies_at_once():
    f, previous = read("binomial(40 k, k) x^k"), expansion_limit(20)
    try:
        with pytest.raises(LimitError):
            convergence_conditions(f, "k")
    finally:
        expansion_limit(previous)
    assert convergence_conditions(f, "k") == [read("39^39/40^40 - abs(x)")]
