"""Closed forms of series, against the certified digits of the series themselves."""

import random

import pytest

from sage_dres.formulas import ONE, ZERO, Sum, multiply, read, shifted, substitute, symbol
from sage_dres.formulas import functions as fn
from sage_dres.series import closed_series, enclosure
from sage_dres.series.closed_forms._table import PARAMETERS, K, X, Z, entries

POINT = dict(zip("xtabcds", map(read, ("1/19", "13/5", "2/7", "3/11", "47/13", "1/17", "7/3")), strict=True))


def assert_sums_to(term, total, k="k"):
    series, closed = enclosure(Sum(term, k, ZERO, fn.INFINITY), 80), enclosure(total, 80)
    assert series.overlaps(closed) and max(series.rad(), closed.rad()) < 1e-20 * (1 + abs(series.mid()))


def closed_form(text, first=0):
    """One that has been checked, and is neither a series nor a value of pFq."""
    term = shifted(read(text), "k", first)
    total, _ = closed_series(term, "k")
    assert_sums_to(substitute(term, POINT), substitute(total, POINT))
    assert "hypergeometric" not in str(total) and "oo)" not in str(total)
    return total


@pytest.mark.parametrize("entry", entries(), ids=lambda entry: str(entry.value)[:40])
def test_each_base_series(entry):
    generator, k = random.Random(1), symbol(K)
    rising = [multiply(*(fn.rising(a, k) for a in side)) for side in (entry.uppers, entry.lowers)]
    term = entry.weight * rising[0] / rising[1] * entry.argument**k
    for argument in ("2/5", "-1/3 + I/2"):
        point = {name: ONE * generator.randint(1, 9) / p for name, p in zip(PARAMETERS, (19, 23, 29, 31), strict=True)}
        if entry.argument in (1, -1):  # so that it converges
            point["_a" if "_a - _b" in str(entry.lowers) else "_c"] += 3
        point |= dict.fromkeys((X, Z), read(argument))
        assert_sums_to(substitute(term, point), substitute(entry.value, point), K)


@pytest.mark.parametrize(
    "text, first, expected",
    [
        ("(16 k^2 + 20 k + 7)/(4 k + 2)!", 0, "e + sin(1)"),
        ("binomial(2 k, k) x^k", 0, "1/sqrt(1 - 4 x)"),
        ("1/(k^2 binomial(2 k, k))", 1, "pi^2/18"),
        ("(-1)^(k + 1)/(k^3 binomial(2 k, k))", 1, "2 zeta(3)/5"),
        ("1/k!^2", 0, "bessel_I(0, 2)"),
        ("harmonic(k)^2/k^2", 1, "17 pi^4/360"),
        ("fibonacci(k)/3^k", 0, "3/5"),
        ("binomial(2 k, k)^3/64^k", 0, "pi/gamma(3/4)^4"),
        ("(4/(8 k + 1) - 2/(8 k + 4) - 1/(8 k + 5) - 1/(8 k + 6))/16^k", 0, "pi"),
        ("(-1)^k (4/5^(2 k + 1) - 1/239^(2 k + 1))/(2 k + 1)", 0, "pi/4"),
        ("sin(k)^3/k", 1, "pi/4"),
        ("(-1)^k sin(k)/k", 1, "-1/2"),
        ("rf(a, k) rf(b, k)/(rf(c, k) k!)", 0, "gamma(c) gamma(c - a - b)/(gamma(c - a) gamma(c - b))"),
    ],
)
def test_classical_series(text, first, expected):
    assert closed_form(text, first) == read(expected)


@pytest.mark.parametrize(
    "text",
    [
        "x^k/(3 k + 1)",
        "(-x)^k/(4 k + 3)",
        "x^k/(2 k + 1)^3",
        "x^k/(k + a)^2",
        "x^k/(k^2 + a^2)^2",
        "1/(2^k (k^3 + k + 1))",
        "sin((2 k + 1) t)/(2 k + 1)",
        "(-1)^k cos(3 k t)/(k + 1)^2",
        "x^k cos(k t)",
        "x^(3 k)/(3 k + 1)!",
        "binomial(4 k, 2 k)/32^k",
        "1/double_factorial(k)",
        "fibonacci(k)^2 x^k",
        "lucas(k)/k!",
        "chebyshev_U(k, t) x^k",
        "(-1)^k/(k + 1)^s",
        "(-1)^k harmonic(k)/(2 k + 1)",
        "psi(1, k + 1)^2",
        "cos(k t)/(k^2 + a^2)",
        "x^k sin(k t)/(k + 1)",
        "k legendre_P(k + 1, 1/3)/2^k",
        "legendre_P(k, t) x^k/(k + 1)",
        "legendre_P(k, t)/k!",
        "gegenbauer(k, a, t) x^k",
        "k hermite(k, t)/k!",
        "laguerre(k, t) x^k",
        "gen_laguerre(k, a, t)/gamma(k + a + 1)",
        "harmonic(k)^2 x^k",
        "harmonic(2 k)/(2 k + 1)^2",
    ],
)
def test_each_method(text):
    closed_form(text)


@pytest.mark.parametrize(
    "text",
    [
        "x^k/k!",
        "binomial(a, k) x^k",
        "x^k/binomial(2 k, k)",
        "(-x)^k/(k! rf(b, k))",
        "binomial(2 k, k)^2 x^k",
        "(-1)^k rf(a, k) rf(b - 3, k)/(rf(4 + a - b, k) k!)",
        "rf(a, k) rf(1 - a, k)/(rf(c, k) k! 2^k)",
        "rf(c + 3, k) rf(a, k) rf(b, k)/(rf(4 + c - a, k) rf(4 + c - b, k) k!)",
        "rf(c + 3, k) rf(a, k) rf(b, k)/(rf((a + b + 1)/2, k) rf(2 c + 6, k) k!)",
        "rf(c + 3, k) rf(a, k) rf(1 - a, k)/(rf(d, k) rf(2 c + 7 - d, k) k!)",
    ],
)
def test_contiguous_series_need_no_entry(text):
    generator = random.Random(text)
    closed_form(f"({generator.randint(1, 9)} k^2 + {generator.randint(1, 9)} k + 1) {text}/(k + 1)")


@pytest.mark.parametrize("weight, sign", [*((w, 1) for w in range(3, 9)), (2, -1), (3, -1), (4, -1)])
def test_euler_sums(weight, sign):
    generator = random.Random(weight)
    for _ in range(2):
        left = weight - (outer := generator.randint(1 + (sign == 1), weight - 1))
        factors = []
        while left:
            factors.append(order := generator.randint(1, left))
            left -= order
        inner = [f"sum(({generator.choice((1, sign))})^j/j^{order}, j, 1, k)" for order in factors]
        closed_form(f"({sign})^k {' '.join(inner)}/k^{outer}", 1)


def test_what_has_no_closed_form_is_a_function_or_none():
    total, _ = closed_series(read("(k + 2)/k!^3"), "k")
    assert any(node.function is fn.hypergeometric for node in total.walk() if hasattr(node, "function"))
    assert_sums_to(read("(k + 2)/k!^3"), total)
    assert closed_series(read("1/((k^2 + 1) binomial(3 k, k))"), "k") is None
