"""Series of q-terms: products and digits, against partial sums by definition."""

import pytest

from sage_dres.errors import DivergentSumError
from sage_dres.formulas import ZERO, Number, Sum, add, read, substitute, value
from sage_dres.formulas import functions as fn
from sage_dres.series import approximation, bilateral_series, closed_series, convergence_conditions, enclosure, limit

NUMBERS = {name: read(x) for name, x in {"q": "-1/3", "a": "5/2", "b": "7", "c": "2/5", "z": "1/7"}.items()}


def term(text):
    return read(text.replace("P(", "qpochhammer("))


def digits(f):
    return approximation(substitute(f, NUMBERS), 53)


def partial_sum(f, indices):
    return digits(add(*(value(f, NUMBERS | {"k": Number(j)}, fully=True) for j in indices)))


@pytest.mark.parametrize(
    "text",
    [
        "P(a,q,k)/P(q,q,k)*z^k",
        "q^(k*(k-1)/2)*z^k/P(q,q,k)",
        "P(a,q,k)*P(b,q,k)/(P(q,q,k)*P(c,q,k))*(c/a/b)^k",
        "P(a,q,k)*P(b,q,k)/(P(q,q,k)*P(a*q/b,q,k))*(-q/b)^k",
        "P(-q,q,k)*q^(k*(k+1)/2)/P(q,q,k)",
        "q^(2*k^2)/P(q^2,q^2,k)^2",
        "q^k/P(q,q,k+2)",
        "(1+q^k)*z^k/qfactorial(k,q) + q^(k^2)/P(q,q,k-2)/P(c,q,k)*c^k/q^(3*k)",
        "1/(3^k*P(1/2,1/2,k))",
    ],
)
def test_products(text):
    total, _ = closed_series(term(text), "k")
    assert digits(total) == pytest.approx(partial_sum(term(text), range(40)), rel=1e-13)


@pytest.mark.parametrize(
    "text",
    ["q^(k^2)*P(q,q^2,k)", "1/P(2,2,k)", "1/fibonacci(k+1)^3", "(k+1)*q^k/(1-q^(k+1))", "I^k/((5^k+1)*(2*k-7))"],
)
def test_digits_of_series_that_stay_series(text):
    assert closed_series(term(text), "k") is None
    found = digits(Sum(term(text), "k", ZERO, fn.INFINITY))
    assert complex(found) == pytest.approx(complex(partial_sum(term(text), range(40))), rel=1e-13)


def test_the_triple_product():
    f = term("z^k*q^(k*(3*k-1)/2)")
    assert digits(bilateral_series(f, "k")[0]) == pytest.approx(partial_sum(f, range(-12, 12)), rel=1e-13)


def test_a_value_of_ramanujan():
    gap = term("P(exp(-2*pi), exp(-2*pi)) - exp(pi/12)*gamma(1/4)/(2*pi^(3/4)) + 1")
    ball = enclosure(gap, 300)
    assert 1 in ball and ball.rad() < 2.0**-290


def test_conditions_and_limits():
    assert convergence_conditions(term("z^k/P(q,q,k)"), "k") == [read("1 - abs(q)"), read("1 - abs(z)")]
    assert convergence_conditions(term("1/(1 + q^k)"), "k") == [read("1 - 1/abs(q)")]
    assert limit(term("P(a,q,k+2) + q^(k^2)"), "k")[0] == term("P(a,q,oo)")
    assert limit(term("(-1)^k*P(a,q,k)"), "k") is None


@pytest.mark.parametrize("text", ["3^k/P(1/2,1/2,k)", "2^(k^2)", "P(a,q,k)", "fibonacci(k+2)/fibonacci(k+1)"])
def test_divergence(text):
    with pytest.raises(DivergentSumError):
        convergence_conditions(term(text), "k")


def test_an_infinite_product_needs_a_small_base():
    with pytest.raises(DivergentSumError, match="below 1"):
        digits(term("P(1/5, 2)"))
