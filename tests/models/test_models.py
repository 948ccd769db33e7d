"""Normal forms of formulas, and the classes of summands behind them."""

import pytest

from sage_dres.formulas import ONE, Product, shifted, symbol, value
from sage_dres.formulas import functions as fn
from sage_dres.models import collected, decompose, telescope

n, k, a = map(symbol, "nka")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (fn.binomial(n, k) + fn.binomial(n, k + 1), fn.binomial(n + 1, k + 1)),
        (fn.GOLDEN_RATIO**2, (3 + fn.sqrt(5)) / 2),
        (fn.sin(fn.PI * k / 3) ** 2, 1 - fn.cos(fn.PI * k / 3) ** 2),
        (fn.exp(a * k) * fn.exp(2 * a), fn.exp(a) ** (k + 2)),
        (fn.harmonic(n + 2), fn.harmonic(n) + 1 / (n + 1) + 1 / (n + 2)),
        (fn.gamma(n / 2 + 1), fn.gamma(n / 2) * n / 2),
        (fn.gamma(n + fn.HALF) * fn.factorial(n) * 4**n, fn.factorial(2 * n) * fn.sqrt(fn.PI)),
        (Product(k**2 + 2 * k + 2, "k", ONE, n), Product(k**2 + 1, "k", ONE, n + 1) / 2),
        (1 / (fn.binomial(n, k) + fn.binomial(n, n - k)), 1 / fn.binomial(n, k) / 2),
        (1 / (k + fn.PI) - 1 / k, -fn.PI / k / (k + fn.PI)),
    ],
)
def test_equal_formulas_cancel(left, right):
    assert collected(left - right, "nk") == 0
    assert collected(left - 2 * right, "nk") != 0
    point = {"n": ONE * 4, "k": ONE * 2}
    assert collected(value(collected(left, "nk") - right, point)) == 0


def test_a_parameter_is_no_integer():
    assert collected((-1) ** (2 * a) - 1, "a") == 0
    assert collected((-1) ** (2 * a) - 1) != 0


def test_differences_and_telescopers():
    f = k * fn.factorial(k) + k * fn.sin(fn.PI * k / 2) + 1 / fn.factorial(k)
    g, rest = decompose(f, "k")
    assert rest == 1 / fn.factorial(k) and collected(shifted(g, "k", 1) - g + rest - f, "k") == 0
    f = fn.binomial(n, k) ** 2 * a**k
    operator, g = telescope(f, "k", "n")
    assert collected(sum(c * shifted(f, "n", i) for i, c in enumerate(operator)) + g - shifted(g, "k", 1), "nk") == 0
    assert decompose(k**k, "k") is None
