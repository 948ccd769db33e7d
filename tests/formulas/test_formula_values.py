"""The value of a formula by definition, against Sage's own functions and against limits worked out by hand."""

import pytest

from sage_dres.all import QQ, PoleError, binomial, fibonacci, rising_factorial
from sage_dres.formulas import At, Sum, formula_of, from_plain, substitute, symbol, to_plain, value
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
