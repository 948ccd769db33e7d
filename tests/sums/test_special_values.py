"""Values of the parameters at which the general answer, or the general verdict, does not hold."""

from math import factorial

import pytest

from sage_dres.all import (
    DivergentSumError,
    NoClosedFormError,
    UndecidedError,
    binomial,
    definite_sum,
    sum_recurrence,
)
from sage_dres.constants import is_zero
from sage_dres.formulas import read, substitute

WAVE = "exp(2*pi*I*k*m/n)"


@pytest.mark.parametrize(
    ("coefficient", "assuming", "printed"),
    [
        ("sin(pi*m)", "m in ZZ", "1 for m in ZZ"),
        ("sin(pi*m/2)", "m in NN", "1 for m in NN, m = 0 mod 2"),
        ("2^m - 4", "m in NN", "1 for m = 2"),
        ("sin(x)", "x = pi", "1 for x = pi"),
        ("exp(x) - 2", "x = log(2)", "1 for x = log(2)"),
    ],
)
@pytest.mark.parametrize("large", ["1/k", "k!"])
def test_a_series_converges_where_its_large_terms_are_absent(coefficient, assuming, printed, large):
    assert str(definite_sum(f"sum(({coefficient})*{large} + 1/(k*(k + 1)), k, 1, oo)", assuming=assuming)) == printed


@pytest.mark.parametrize(
    ("coefficient", "assuming"),
    [("x^3 - 2", "x^3 = 2"), ("abs(x) - x", "x > 0"), ("m^2 - n", "m in NN, n in NN")],
)
@pytest.mark.parametrize("large", ["1/k", "k"])
def test_divergence_needs_a_coefficient_that_is_not_zero(coefficient, assuming, large):
    with pytest.raises(UndecidedError):
        definite_sum(f"sum(({coefficient})*{large}, k, 1, oo)", assuming=assuming)
    with pytest.raises(DivergentSumError):
        definite_sum(f"sum(({coefficient})/k^3 + {large}, k, 1, oo)", assuming=assuming)


def test_large_terms_may_cancel_by_a_relation():
    s = definite_sum("sum(arctan(1/2)/k + arctan(1/3)/(k + 1) - pi/4/(k + 2), k, 1, oo)")
    assert is_zero(s._formula_() - read("arctan(1/2) + pi/8"))
    with pytest.raises(UndecidedError):
        definite_sum("sum(x^k - 2^(k/3), k, 1, oo)", assuming="x^3 = 2")


def test_verdicts_heed_the_assumptions():
    squares = "sum(binomial(n, k)^2*x^k, k, 0, n)"
    assert sum_recurrence(squares, "n", assuming="x^2 = 1").solve()(x=1, n=5) == binomial(10, 5)
    with pytest.raises(NoClosedFormError) as caught:
        definite_sum(squares, assuming="x >= 1, 2*x <= 2")
    assert not caught.value.is_proved


@pytest.mark.parametrize(
    ("text", "assuming", "point", "value"),
    [
        ("sum((k + 1)^(n^2) - k^(n^2), k, 0, n)", None, {"n": 2}, 81),
        ("sum(0^(k^2), k, 0, n)", None, {"n": 3}, 1),
        ("sum((k + 1)^x - k^x, k, 0, n)", "x > 0", {"n": 3, "x": "1/2"}, 2),
        ("sum(((k + 1)^(1 + I) - k^(1 + I))/(n + 1)^I, k, 0, n)", None, {"n": 1}, 2),
        ("sum(k*2^(k*(n^2 - 4)), k, 0, n)", None, {"n": 2}, 3),
        ("sum(cos(k*m), k, 0, n)", "m in ZZ", {"n": 2, "m": 0}, 3),
        ("sum(((-1)^m)^k, k, 0, n)", "m in NN", {"n": 2, "m": 4}, 3),
        ("sum(cos(pi*m/2)^k, k, 0, n)", "m in NN", {"n": 2, "m": 2}, 1),
        ("sum(k*exp(2*pi*I*m/3)^(n - k), k, 0, n)", "m in NN", {"n": 2, "m": 3}, 3),
        ("sum(1/((I^m + 1)*k + 1), k, 0, n)", "m in NN", {"n": 2, "m": 2}, 3),
        ("sum((-2)^(m*k)/2^(m*k), k, 0, n)", "m in NN", {"n": 2, "m": 1}, 1),
        (f"sum({WAVE}/(m - 2), k, 1, n)", "m in NN, n >= 1", {"n": 2, "m": 4}, 1),
        (f"sum({WAVE}*floor(m/2), k, 1, n)", "m in ZZ, n >= 1", {"n": 2, "m": 4}, 4),
        (f"sum(sum({WAVE}, k, 0, n - 1), m, 0, n - 1)", "n >= 1", {"n": 5}, 5),
    ],
)
def test_a_special_point_has_a_piece(text, assuming, point, value):
    s = definite_sum(text, assuming=assuming)
    there = {x: read(f) for x, f in point.items()}
    (piece,) = (p for p in s._answer.pieces if all(c.holds_at(there) for c in p.conditions))
    assert is_zero(substitute(piece.formula, there) - value)


@pytest.mark.parametrize("divisor", ["1 + x*2^k", "1 + x*k!", "1 + x*fibonacci(k)", "qpochhammer(-x, 2, k)"])
def test_a_limit_jumps_where_a_large_term_is_absent(divisor):
    terms = f"1/({divisor}) - 1/({divisor.replace('k', '(k + 1)')})"
    assert "x != 0" in definite_sum(f"sum({terms}, k, 0, oo)").conditions()
    assert definite_sum(f"sum({terms}, k, 0, oo)", assuming="x in NN")(x=0) == 0


def test_a_part_of_a_series_may_jump():
    assert "x != 0" in definite_sum("sum(1/(k*x + 1) - 1/(k*x + x + 1) + 1/((k + 1)*2^k), k, 0, oo)").conditions()


def test_a_series_with_an_integer_parameter_may_stay():
    s = definite_sum("sum(1/(k! + m), k, 0, oo)", assuming="m in NN")
    assert abs(s(m=1).n() - sum(1 / (factorial(k) + 1) for k in range(30))) < 1e-14


def test_no_condition_is_stated_that_always_holds():
    assert not any("exp" in c for c in definite_sum("sum(m*cos(k), k, 5*m, n)").conditions())


def test_sympy_gets_all_that_separates_the_pieces():
    roots = definite_sum(f"sum({WAVE}, k, 0, n - 1)", assuming="n >= 1, m in ZZ")._sympy_()
    at = {str(x): x for x in roots.free_symbols}
    assert [roots.subs({at["n"]: 3, at["m"]: m}) for m in (-3, 4, 6)] == [3, 0, 3]
    powers = definite_sum("sum(x^k, k, 0, n)", assuming="x^2 = 2")._sympy_()
    assert len(powers.args) == 2
