"""Products of many linear factors, which are found before FLINT is asked."""

import random
from collections import Counter

import pytest

from sage_dres.all import QQ
from sage_dres.arith import polynomials


@pytest.mark.parametrize("seed", range(6))
def test_planted_factors_are_found(seed):
    pick = random.Random(seed).randint
    x, y, z = polynomials.polynomial_ring(QQ, 3).gens()
    z *= seed % 2
    lines = [x * pick(0, 3) + y * pick(-2, 2) + z * pick(-1, 1) + pick(-9, 9) for _ in range(16)]
    disguised = [x + y + 5000, x + y**2 + 1, 4099 * x + y]  # their roots have misleading digits
    planted = [p for p in [*lines, *lines[:2], *disguised, x**2 + y + z] if not p.is_constant()]
    found = polynomials.factor(polynomials.product(planted, 1) / 7)
    assert sorted((str(p), e) for p, e in found) == sorted(Counter(str(polynomials.monic(p)) for p in planted).items())


def test_an_irreducible_polynomial_that_splits_at_small_integers():
    x, y = polynomials.polynomial_ring(QQ, 2).gens()
    p = polynomials.product([x + i for i in range(36)], 1) + polynomials.product([y + i for i in range(-9, 9)], 1)
    assert polynomials.factor(p * (x - y)) == [(x - y, 1), (p, 1)]
