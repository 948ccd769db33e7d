"""Balls of finite sums, and an evaluator that knows more."""

import mpmath
import pytest

from sage_dres.constants import Evaluator, ball, is_zero, sign
from sage_dres.formulas import Number, read, value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum(sin(k)/k, k, 1, 100)", lambda: mpmath.fsum(mpmath.sin(k) / k for k in range(1, 101))),
        ("sum(1/sqrt(k), k, 1, 10^4)", lambda: mpmath.zeta(0.5) - mpmath.zeta(0.5, 10**4 + 1)),
        ("sum(1/k!, k, -5, 10^4)", lambda: mpmath.e),
    ],
)
def test_finite_sums(text, expected):
    assert complex(ball(read(text)).mid()) == pytest.approx(complex(expected()), rel=1e-11)


@pytest.mark.parametrize(
    "text",
    [
        "sum(floor(k/3*3) + floor(k/7), k, -9, 30)",
        "sum(binomial(k, k - 2) + binomial(-3, k) + 0^(k^2), k, -6, 6)",
        "sum((k - 3)!/(k - 5)!, k, 0, 8)",
        "sum(product(j + k, j, 1, k), k, 1, 6)",
        "product(k + 1/2, k, 5, 1)",
    ],
)
def test_terms_at_jumps_and_poles_have_their_defined_values(text):
    exact = value(read(text), {}, fully=True)
    assert isinstance(exact, Number)
    assert abs(ball(read(text)) / ball(exact) - 1) < 1e-12


def test_a_subclass_adds_to_the_decisions():
    class Geometric(Evaluator):
        def of_range(self, f, point):
            return 1 / (1 - self(f.body.base))

    f = read("sum((1/3)^k, k, 0, oo) - 2")
    assert (is_zero(f), sign(f)) == (None, None)
    assert (is_zero(f, Geometric()), sign(f, Geometric())) == (False, -1)
