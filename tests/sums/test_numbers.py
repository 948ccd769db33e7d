"""Sums of numbers: added up, closed, or left for their digits."""

from fractions import Fraction
from math import comb, cos, e, factorial, fsum, isqrt, pi, prod, sin, sqrt, tan

import pytest

from sage_dres.all import QQ, NoClosedFormError, PoleError, definite_sum


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum(binomial(1000, k)^3, k, 0, 1000)", sum(comb(1000, k) ** 3 for k in range(1001))),
        ("sum(floor(sqrt(k)), k, 1, 5)", 7),
        ("sum(floor(sqrt(k)), k, 1, 300)", sum(map(isqrt, range(301)))),
        ("sum(k*2^k, k, 1/2, 2000)", sum(k * 2**k for k in range(2001))),
        ("product(k! + 1, k, 0, 50)", prod(factorial(k) + 1 for k in range(51))),
        ("sum(2^k, k, 5, 2)", 0),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_integer_sums_are_printed_as_integers(text, expected):
    assert str(definite_sum(text)) == str(QQ(expected))


def test_floors_of_constants_are_decided_beside_a_parameter():
    assert str(definite_sum("sum(k*floor(sqrt(10)), k, 1, n)")) == "3*n*(n + 1)/2 for n >= 0"


def test_a_long_sum_is_added_on_demand():
    s = definite_sum("sum(1/k!, k, 1, 600)")
    assert str(s) == "sum(1/factorial(k), k, 1, 600)"
    assert QQ(s) == QQ(sum(Fraction(1, factorial(k)) for k in range(1, 601)))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sin(k)/k, k, 1, 100", fsum(sin(k) / k for k in range(1, 101))),
        ("1/sqrt(k), k, 1, 10^4", fsum(1 / sqrt(k) for k in range(1, 10**4 + 1))),
        ("1/k!, k, 1, 10^4", e - 1),
    ],
)
def test_digits(text, expected):
    assert float(definite_sum(f"sum({text})")) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("last", [3, 100, 10**4])
def test_limits_and_poles_are_reported_at_any_length(last):
    found = definite_sum(f"sum(binomial(k, k + 1)/k, k, 0, {last})")
    assert str(found) == "0 (with the limit where a zero meets a pole)"
    with pytest.raises(PoleError, match="k = 2"):
        definite_sum(f"sum(2^k/(k - 2), k, 0, {last})")


def test_an_empty_range_has_no_pole():
    assert definite_sum("sum(binomial(n, k)/max(k, n), k, 1, n)")(n=0) == 0
    assert definite_sum("sum(2^k/n, k, 1, n)")(n=0) == 0


@pytest.mark.parametrize(
    ("text", "count", "term"),
    [
        ("tan(pi*k/1000)", 400, lambda k: tan(pi * k / 1000)),
        ("1/sin(pi*k/101)", 100, lambda k: 1 / sin(pi * k / 101)),
        ("sin(pi*k/60)/k", 60, lambda k: sin(pi * k / 60) / k),
    ],
)
def test_a_period_that_is_too_long_for_classes_leaves_single_terms(text, count, term):
    assert float(definite_sum(text, "k", 1, count)) == pytest.approx(sum(map(term, range(1, count + 1))), rel=1e-12)


def test_many_classes_are_neither_tried_nor_denied():
    s = definite_sum("cos(pi*k/4)/(k + a)", "k", "m", "n")
    assert float(s(a=1, m=2, n=9)) == pytest.approx(sum(cos(pi * k / 4) / (k + 1) for k in range(2, 10)))
    with pytest.raises(NoClosedFormError) as caught:
        definite_sum("exp(2*pi*I*k/5)/k", "k", 1, "n")
    assert not caught.value.is_proved


def test_equality_needs_no_normal_form_if_digits_or_the_question_decide():
    assert definite_sum("exp(-k^2)", "k", -600, 600) != 0
    first, second = (definite_sum("k*x^k", "k", 0, "n", assuming="x^2 = 1") for _ in range(2))
    assert first == second
