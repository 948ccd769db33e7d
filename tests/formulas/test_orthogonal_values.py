"""The values of the orthogonal polynomials, against their explicit sums."""

from math import factorial

import pytest

from sage_dres.errors import PoleError
from sage_dres.formulas import ONE, add, symbol, value
from sage_dres.formulas import functions as fn

a, b, n, x = map(symbol, "abnx")


def jacobi(m, a, b):
    terms = (
        fn.binomial(m + a, m - s) * fn.binomial(m + b, s) * (x - 1) ** s * (x + 1) ** (m - s) for s in range(m + 1)
    )
    return add(*terms) / 2**m


@pytest.mark.parametrize("m", range(6))
def test_explicit_sums(m):
    half, halves = (
        ONE / 2,
        [(s, (-1) ** s * (2 * x) ** (m - 2 * s) / factorial(s) / factorial(m - 2 * s)) for s in range(m // 2 + 1)],
    )
    assert fn.jacobi_P(m, a, b, x) == jacobi(m, a, b)
    assert fn.legendre_P(m, x) == fn.legendre_P(-m - 1, x) == jacobi(m, 0, 0)
    assert fn.chebyshev_T(m, x) == fn.chebyshev_T(-m, x) == jacobi(m, -half, -half) / fn.binomial(m - half, m)
    assert fn.chebyshev_U(m, x) == -fn.chebyshev_U(-m - 2, x) == add(*(factorial(m - s) * t for s, t in halves))
    assert fn.hermite(m, x) == factorial(m) * add(*(t for _, t in halves))
    assert fn.gegenbauer(m, a, x) == add(*(fn.rising(a, m - s) * t for s, t in halves))
    assert fn.gen_laguerre(m, a, x) == add(
        *(fn.binomial(m + a, m - s) * (-x) ** s / factorial(s) for s in range(m + 1))
    )
    assert fn.laguerre(m, x) == fn.gen_laguerre(m, 0, x)


def test_long_and_negative_degrees():
    assert value(fn.legendre_P(n, -1), {"n": ONE * 101}, fully=True) == -1
    with pytest.raises(PoleError):
        value(fn.hermite(n, x), {"n": -ONE})
