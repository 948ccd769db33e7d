"""Constants in disguise, and related ones, in the models and in the sums that rest on them."""

import pytest

from sage_dres import definite_sum
from sage_dres.errors import DivergentSumError, UndecidedError
from sage_dres.formulas import read
from sage_dres.models import collected, decompose, vanishes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(2 pi I/n)^n", "1"),
        ("exp(2 pi I (n^2 + 1)/n) - exp(2 pi I/n)", "0"),
        ("(1 - exp(2 pi I k))/(1 - exp(2 pi I k/n))", "0"),
        ("exp(k/n) exp(-k/n)", "1"),
        ("4^(x k)/2^(2 x k)", "1"),
        ("tan(x)^k cot(x)^k", "1"),
        ("(1 + sqrt(x))^k (1 - sqrt(x))^k", "(1 - x)^k"),
        ("1/(k + log(4)) - 1/(k + 2 log(2))", "0"),
        ("binomial(n, 3!!) - binomial(n, 3)", "0"),
    ],
)
def test_collected(text, expected):
    assert collected(read(text), ["k", "n"]) == read(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sin(pi n)", True),
        ("tan(n x) cos(n x) - sin(n x)", True),
        ("floor(n/2) + ceil(n/2) - n", True),
        ("harmonic(n + 1) - harmonic(n) - 1/(n + 1) + log(4) - 2 log(2)", True),
        ("1 + (-1)^n", False),
        ("binomial(n, k) zeta(3) - 2^n zeta(5)", False),
        ("qpochhammer(q, q, n) - 1", False),
        ("2^n*(sqrt(x^2) - x)", None),
    ],
)
def test_vanishes(text, expected):
    assert vanishes(read(text), ["k", "n"]) is expected


def test_no_division_by_a_hidden_zero():
    with pytest.raises(UndecidedError, match="0 by a relation"):
        decompose(read("(gamma(x + 1)/(x gamma(x))*sin(x)^2 + cos(x)^2)^k"), "k")


@pytest.mark.parametrize(
    ("text", "n", "expected"),
    [
        ("sum(exp(k/n)*exp(-k/n),k,1,n)", 5, "5"),
        ("sum(sin(pi*k/n)^2,k,1,n)", 7, "7/2"),
        ("sum((x+sqrt(x^2-1))^k*(x-sqrt(x^2-1))^k,k,0,n)", None, "n + 1 for n >= 0"),
        ("sum(binomial(n,k)^2*(exp(log(4))/4)^k,k,0,n)", 3, "20"),
        ("sum(log(4)/k - 2*log(2)/(k+1),k,1,oo)", None, "2*log(2)"),
        ("sum(1/(k^2-exp(log(4))),k,3,oo)", None, "25/48"),
    ],
)
def test_sums(text, n, expected):
    found = definite_sum(text)
    assert str(found if n is None else found(n=n)) == expected


def test_a_ratio_on_a_cut_is_not_real():
    with pytest.raises(DivergentSumError):
        definite_sum("sum(harmonic(-3/2,1/2)^k,k,0,oo)")
