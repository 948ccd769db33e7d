"""Gammas come back as binomials and factorials, by the same rules for every base."""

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


def test_a_power_of_q_is_no_power_of_its_square():
    """For negative q, q^y differs from (q^2)^(y/2)."""
    s = definite_sum("sum(qpochhammer(q^y,q^2,k)/qpochhammer(q^2,q^2,k)*q^(2*k),k,0,n)")
    assert str(s.pieces()[0][1]) == "qpochhammer(q^(y + 2), q^2, n)/qpochhammer(q^2, q^2, n)"
