"""Gammas come back as binomials and factorials, by the same rules for every base."""

from math import cos, pi

import pytest

from sage_dres.all import definite_sum


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("rising(y,k)/k!", "binomial(n + y, n)"),
        ("qpochhammer(q^y,q,k)/qpochhammer(q,q,k)*q^k", "qbinomial(n + y, n, q)"),
        ("(-1)^k*binomial(y,k)", "(-1)^n*binomial(y - 1, n)"),
        ("(-1)^k*q^(k*(k-1)/2)*qbinomial(y,k,q)", "(-1)^n*q^(n*(n + 1)/2)*qbinomial(y - 1, n, q)"),
        ("k*k!", "factorial(n + 1) - 1"),
        ("qfactorial(k,q)*q*(q^k-1)/(q-1)", "qfactorial(n + 1, q) - 1"),
    ],
)
def test_a_sum_and_its_q_analogue(text, printed):
    assert str(definite_sum(text, "k", 0, "n").pieces()[0][1]) == printed


def test_a_product_that_stays_keeps_its_factorial():
    assert str(definite_sum("product(k!,k,1,n)")) == "product(factorial(k), k, 1, n) for n >= 0"


def test_algebraic_constants_are_added_up():
    s = definite_sum("1/(k^4*(2 + cos(k*pi/7)))", "k", 1, "oo")
    assert str(s) == "20183*pi^4/5186160"
    assert abs(s.n() - sum(1 / (k**4 * (2 + cos(k * pi / 7))) for k in range(1, 2000))) < 1e-9


def test_a_power_of_q_is_no_power_of_its_square():
    """For negative q, q^y differs from (q^2)^(y/2)."""
    s = definite_sum("sum(qpochhammer(q^y,q^2,k)/qpochhammer(q^2,q^2,k)*q^(2*k),k,0,n)")
    assert str(s.pieces()[0][1]) == "qpochhammer(q^(y + 2), q^2, n)/qpochhammer(q^2, q^2, n)"
