"""Sizes and orders that are refused before the work starts, and the bound on the order against the true one."""

from random import Random

import pytest

from sage_dres.all import QQ, HypergeometricTerms, definite_sum, expansion_limit, telescoper
from sage_dres.errors import LimitError

H = HypergeometricTerms(QQ["n,k"])
n, k = QQ["n,k"].gens()


@pytest.mark.parametrize("method", ["is_summable", "antidifference", "sum_decomposition"])
def test_a_long_ratio_is_refused(method):
    with pytest.raises(LimitError, match="shift ratio"):
        getattr(H("binomial(n,1000*k)"), method)("k")


@pytest.mark.parametrize("text", ["binomial(1000*n,k)", "1/(n+10^9*k)", "2^k/(n+10^9*k)", "k!/(3*n+10^9*k+1)^2"])
def test_a_large_telescoper_is_refused(text):
    with pytest.raises(LimitError):
        H(text).telescoper("n", "k")


@pytest.mark.parametrize(
    "text",
    [
        "harmonic(k)*binomial(1000*n,k)",
        "harmonic(k)/(n+10^9*k)",
        "fibonacci(k)*binomial(n,1000*k)",
        "legendre_P(1000*k,x)*binomial(n,k)",
        "qbinomial(1000*n,k,q)",
        "1/(1-q^(n+10^9*k))",
        "harmonic(1000*k)*binomial(n,k)",
        "harmonic(k)*binomial(n,k)^100",
        "binomial(n,k)^100",
        "qbinomial(n,k,q)^100",
    ],
)
def test_every_class_refuses(text):
    with pytest.raises(LimitError):
        telescoper(text, "n", "k")


@pytest.mark.parametrize(
    "text",
    [
        "harmonic(k)^1000",
        "fibonacci(k)^1000",
        "sin(k)^1000",
        "legendre_P(k,x)^100",
        "harmonic(1000*k)",
        "qbinomial(n,k,q)^100",
    ],
)
def test_a_large_sum_is_refused(text):
    with pytest.raises(LimitError, match="work"):
        definite_sum(text, {"k": (1, "n")})


def test_existence_is_still_decided():
    f = 1 / (n + 10**9 * k)
    assert f.has_telescoper(n)
    with pytest.raises(LimitError, match="order"):
        f.telescoper(n, algorithm="lclm")


@pytest.mark.parametrize("seed", range(12))
def test_no_order_within_the_limit_is_refused(seed):
    generator = Random(seed)
    period = generator.choice([6, 8, 12])
    f = sum(1 / (n + period * k + j) for j in range(0, period, generator.choice([1, 2, 3, 4])))
    term = H(f) * H(generator.choice(["1", "2^n", "n!"]))
    order = term.telescoper("n", "k").degree()
    previous = expansion_limit(max(order, 4))
    try:
        assert f.telescoper(n).degree() == order
    finally:
        expansion_limit(previous)
