"""Sums of sines and cosines come back as products of them."""

import random

import pytest

from sage_dres.all import definite_sum
from sage_dres.formulas import read
from sage_dres.presentation import in_real_form

from .support import checked


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(-1)^k*binomial(n,2*k+1)*cos(z)^(n-2*k-1)*sin(z)^(2*k+1),k,0,floor((n-1)/2)", "sin(n*z)"),
        ("(-1)^k*binomial(n,2*k)*cos(z)^(n-2*k)*sin(z)^(2*k),k,0,floor(n/2)", "cos(n*z)"),
        ("sin(k*x),k,1,n", "sin(n*x/2)*sin((n+1)*x/2)/sin(x/2)"),
        ("sinh(k*x),k,1,n", "sinh(n*x/2)*sinh((n+1)*x/2)/sinh(x/2)"),
        ("cos(k*x),k,-n,n", "sin((2*n+1)*x/2)/sin(x/2)"),
        ("cos(y+k*x),k,0,n-1", "sin(n*x/2)*cos(y+(n-1)*x/2)/sin(x/2)"),
        ("sin((2*k-1)*x),k,1,n", "sin(n*x)^2/sin(x)"),
        ("sin(k*x)^2,k,1,n", "(2*n+1)/4 - sin((2*n+1)*x)/(4*sin(x))"),
        ("k*sin(k*x),k,1,n", "((n+1)*sin(n*x) - n*sin((n+1)*x))/(4*sin(x/2)^2)"),
        ("binomial(n,k)*cos(k*x),k,0,n", "(2*cos(x/2))^n*cos(n*x/2)"),
    ],
)
def test_classical_sums(text, expected):
    ((_, f),) = checked(f"sum({text})").pieces()
    assert read(str(f)) == read(expected)


@pytest.mark.parametrize("seed", range(8))
def test_products_of_waves_are_real(seed):
    choice = random.Random(seed).choice
    waves = choice([("sin", "cos"), ("sin", "cos"), ("sinh", "cosh")])
    factors = [f"{choice(waves)}({choice(['k*x', '(2*k+1)*x', 'k*y+x', 'k'])})" for _ in range(choice([1, 2]))]
    text = "*".join([choice(["1", "k", "r^k", "(-1)^k", "binomial(n,k)"]), *factors])
    assert "I" not in str(checked(f"sum({text},k,0,n)", n=range(4)).pieces()[0][1])


def test_an_integer_may_divide_the_angle():
    assert str(checked("sum(sin(pi*k/n),k,1,n-1)", n=range(1, 7)).pieces()[0][1]) == "cos(pi/(2*n))/sin(pi/(2*n))"


@pytest.mark.parametrize("text", ["exp(I*n*x) + 1", "sqrt(sin(x)^2)*cos(n*x)", "exp(n*x) - 1", "(1 + exp(I*x))^(n/2)"])
def test_what_has_no_real_form_stays(text):
    assert in_real_form(read(text), ["n"]) == read(text)


def test_a_long_constant_is_left_alone():
    s = definite_sum("+".join(f"sum(sin({i})*k!,k,0,3)/{10 * i}" for i in range(1, 101)))
    assert str(s).count("sin") == 100 and abs(s.n() - 1.06042893840106) < 1e-12
