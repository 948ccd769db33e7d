"""The value of a formula by definition, against Sage's own functions and against limits worked out by hand."""

import pytest

from sage_dres.all import (
    QQ,
    LimitError,
    PoleError,
    UndecidedError,
    binomial,
    expansion_limit,
    fibonacci,
    rising_factorial,
)
from sage_dres.formulas import At, Sum, formula_of, from_plain, read, substitute, symbol, to_plain, value
from sage_dres.formulas import functions as fn

k, n, a = map(symbol, "kna")


def at(f, **point):
    return value(f, {name: formula_of(x) for name, x in point.items()})


def test_written_meaning():
    for x in [*range(-5, 6), QQ((1, 2)), QQ((-7, 3))]:
        for m in range(-3, 7):
            assert at(fn.binomial(n, k), n=x, k=m) == formula_of(binomial(x, m) if m >= 0 else 0)
            if m >= 0:
                assert at(fn.rising(n, k), n=x, k=m) == formula_of(rising_factorial(x, m))
    assert [at(fn.fibonacci(k), k=i) for i in range(-6, 9)] == [formula_of(fibonacci(i)) for i in range(-6, 9)]
    assert [at(fn.lucas(k), k=i) for i in range(-2, 5)] == [3, -1, 2, 1, 3, 4, 7]
    assert [at(fn.double_factorial(k), k=i) for i in range(-3, 8) if i != -2] == [-1, 1, 1, 1, 2, 3, 8, 15, 48, 105]
    assert at(1 / fn.factorial(k), k=-1) == 0
    assert at(n**k, n=0, k=0) == 1


@pytest.mark.parametrize(
    ("f", "point", "expected"),
    [
        (fn.binomial(2 * k, k) / (k + 1), {"k": -1}, QQ((-1, 2))),
        (fn.binomial(n, k) / (n - k + 1), {"n": 5, "k": 6}, QQ((1, 6))),
        (fn.binomial(k, k + 1) / k, {"k": 0}, 0),
        (fn.gamma(k) - fn.gamma(k + 1) / k + 1, {"k": 0}, 1),
        (fn.factorial(k) / fn.factorial(2 * k + 1), {"k": -1}, 2),
        (fn.binomial(-1, k) * fn.gamma(k) * k, {"k": 0}, 1),
    ],
)
def test_limits(f, point, expected):
    assert at(f, **point) == formula_of(expected)


@pytest.mark.parametrize(
    "f", [fn.gamma(a + k) / fn.gamma(a), k / (a + 2), fn.gamma(k), fn.harmonic(k - 1), 0 ** (k - 1)]
)
def test_poles(f):
    with pytest.raises(PoleError):
        at(f, a=-2, k=0)


def test_indices_are_not_captured():
    assert at(substitute(Sum(k * n, "k", formula_of(1), n), {"n": k}), k=3) == 18


def test_plain_form():
    f = At(Sum(fn.binomial(n, k) * a**k / (k + 3), "k", formula_of(0), n) + fn.PI, {"n": 2 * n})
    assert from_plain(to_plain(f)) == f


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum(floor(sqrt(k)), k, 1, 5)", 7),
        ("sum(floor(pi*k), k, 1, 8)", 3 + 6 + 9 + 12 + 15 + 18 + 21 + 25),
        ("sum(floor(log(k)/log(2)), k, 1, 64)", sum(k.bit_length() - 1 for k in range(1, 65))),
        ("sum(ceil(log(k)/log(3)), k, 1, 10)", 0 + 2 * 1 + 6 * 2 + 3),
        ("floor(e*50!) - sum(50!/k!, k, 0, 50)", 0),
        ("floor((1 + sqrt(2))^4 + (1 - sqrt(2))^4) + ceil(sqrt(2)*sqrt(3) - sqrt(6))", 34),
        ("floor(-sqrt(10^80 + 1))", -(10**40) - 1),
        ("abs(1 - sqrt(2)) + 1 - sqrt(2) + max(e, pi, 3) - pi + min(sqrt(10), 3, pi) + real(e) - e", 3),
    ],
)
def test_cases_of_real_constants_are_decided(text, expected):
    assert value(read(text), {}) == expected


@pytest.mark.parametrize("text", ["floor(sin(1)^2 + cos(1)^2)", "floor(sqrt(2) + I)", "max(I, 1)", "abs(1 + I)"])
def test_other_cases_stay(text):
    assert value(read(text), {}) == read(text)


def test_infinity_is_no_number():
    endless = {"n": fn.INFINITY}
    for evaluate in substitute, value:
        for text in "(n + 1)/(2*n)", "2^-n", "n - k*n", "harmonic(n)", "sum(k/n, k, 1, n)":
            with pytest.raises(UndecidedError):
                evaluate(read(text), endless)
        assert evaluate(read("product(1 - 1/k^2, k, 2, 2*n + 1)"), endless) == read("product(1 - 1/k^2, k, 2, oo)")
        assert evaluate(read("qpochhammer(a, q, n - 1)"), endless) == read("qpochhammer(a, q)")
    with pytest.raises(UndecidedError):
        value(1 / (2 * fn.INFINITY), {})


@pytest.mark.parametrize(
    "text",
    [
        "sum(binomial(n, k)^2*a^k/(k + 2)/(n - k)!, k, -3, n + 2)",
        "product((k + a)*2^k, k, 1/2, n)",
        "sum(sum(harmonic(j, 2)*catalan(k)*(j + 4)^(k/2), j, 0, k), k, 0, n)",
        "at(gamma(k)*k + falling(a, k), k = n) + n^a + floor(a)*abs(n)*n!!",
    ],
)
def test_rational_points_give_what_the_general_route_gives(text, monkeypatch):
    def outcome(f, point):
        try:
            return value(f, point)
        except PoleError:
            return None

    f = read(text)
    points = [{"n": formula_of(i), "a": formula_of(x)} for i in range(-3, 5) for x in (2, -1, QQ((1, 2)))]
    quick = [outcome(f, point) for point in points]
    monkeypatch.setattr("sage_dres.formulas._values.rational_value", lambda *arguments: None)
    assert quick == [outcome(f, point) for point in points]


def test_a_raised_limit_applies():
    text = "binomial(n, 12)*(n + 1)^12 + harmonic(1100)"
    previous = expansion_limit(10)
    try:
        with pytest.raises(LimitError):
            value(read(text), {"n": formula_of(1)}, fully=True)
    finally:
        expansion_limit(previous)
    assert value(read(text), {"n": formula_of(1)}, fully=True) == formula_of(sum(1 / QQ(j) for j in range(1, 1101)))
