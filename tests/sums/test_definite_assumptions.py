"""What is assumed of the parameters of a sum, and how its conditions are stated."""

import pytest

from sage_dres.all import QQ, DivergentSumError, PoleError, definite_sum, oo


def D(summand, low, high, assuming=None):
    return definite_sum(summand, "k", low, high, assuming=assuming)


@pytest.mark.parametrize(
    ("summand", "assuming", "printed"),
    [
        ("x^k", "x = 1", "n + 1 for n >= 0, x = 1"),
        ("x^k*y^(n-k)", "x = y", "(n + 1)*y^n for n >= 0, x = y"),
        ("binomial(a,k)", "a = n", "2^n for n >= 0, a = n"),
        ("x^k", "x < 0", "(x^(n + 1) - 1)/(x - 1) for n >= 0, x < 0"),
        ("x^k", "x <= 1", "(x^(n + 1) - 1)/(x - 1) for n >= 0, x != 1, x <= 1"),
        ("k", "n != 3", "n*(n + 1)/2 for n >= 4 or n >= 0 and n <= 2"),
    ],
)
def test_assumptions_are_used(summand, assuming, printed):
    assert str(D(summand, 0, "n", assuming)) == printed


def test_an_assumed_value_may_meet_a_pole_or_another_assumption():
    s = D("1/(k+a)", 0, "n", "a = -2")
    assert s.conditions() == ["n >= 0", "n <= 1", "a = -2"] and s(n=1, a=-2) == QQ(-3) / 2 and s(n=2, a=1) == QQ(11) / 6
    with pytest.raises(ValueError, match="contradict"):
        D("x^k", 0, "n", "x = 1, x > 2")


@pytest.mark.parametrize(("summand", "assuming"), [("x^k", "x > 1"), ("k*x^k", "x < -2"), ("1/k^s", "s < 0")])
def test_assumptions_that_exclude_convergence(summand, assuming):
    with pytest.raises(DivergentSumError, match="which the assumptions exclude"):
        D(summand, 1, oo, assuming)


def test_half_integers():
    s = D("k + a", 0, "n", "a + 1/2 in ZZ")
    assert s.conditions() == ["n >= 0", "a + 1/2 in ZZ"] and s(a=QQ(1) / 2, n=1) == 2


def test_an_exponent_of_zero_is_natural():
    s = D("k^m", 0, 2)
    assert len(s.pieces()) == 2 and [QQ(s(m=m)) for m in range(3)] == [3, 3, 5]
    assert D("k^m", 1, 2).conditions() == []
    assert [QQ(D("k^m", 0, "n")(m=m, n=3)) for m in range(3)] == [4, 6, 14]


def test_a_sum_that_has_values_only_at_negative_bounds():
    s = D("1/k", -3, "n")
    assert s(n=-2) == QQ(-5) / 6
    with pytest.raises(PoleError):
        s(n=0)


@pytest.mark.parametrize(
    ("summand", "conditions"),
    [
        ("(-1)^k*binomial(a,k)/(k+1)", ["a != -1"]),
        ("(-1)^k*binomial(n,k)/(k+a)", ["-a not in NN"]),
        ("(-1)^k*binomial(n,k)*rising(a,k)/rising(b,k)", ["-b not in NN"]),
        ("binomial(a,k)/binomial(b,k)", ["b not in NN", "a != b + 1"]),
        ("gamma(a+k)/k!", ["a generic"]),
    ],
)
def test_a_rational_function_of_a_parameter_needs_only_its_denominators(summand, conditions):
    assert D(summand, 0, "n").conditions() == ["n >= 0", *conditions]


def test_a_formula_with_poles_where_its_conditions_fail():
    s = D("1/(k^2-m)", 0, 3, "m in NN")
    assert [s(m=m) for m in (2, 16)] == [sum(QQ(1) / (k**2 - m) for k in range(4)) for m in (2, 16)]
    with pytest.raises(PoleError):
        s(m=4)


def test_a_series_that_converges_only_where_a_coefficient_vanishes():
    assert str(D("(n-2)/k + 1/k^2", 1, oo, "n in NN")) == "pi^2/6 for n = 2"
    s = D("(n-m)*2^k + 1/2^k", 0, oo, "m, n in NN")
    assert "n = m" in s.conditions() and s(m=3, n=3) == 2
    with pytest.raises(DivergentSumError):
        s(m=3, n=4)
