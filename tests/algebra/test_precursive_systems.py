"""The solver for first-order systems finds planted rational solutions, and all of them."""

import random

import pytest

from sage_dres.algebra.fields._matrices import denominator
from sage_dres.algebra.fields._systems import rational_solutions
from sage_dres.all import QQ, diagonal_matrix, matrix, vector
from sage_dres.arith._domain import domain_of, tower_of

K = QQ["x"].fraction_field()
x = K.gen()


def shifted(m, k=1):
    return m.apply_map(lambda f: f(x + k))


@pytest.mark.parametrize("seed", range(25))
def test_a_disguised_diagonal_system(seed):
    rng, domain = random.Random(seed), domain_of(tower_of(QQ["x,t"]))
    size = rng.randint(1, 3)

    def entry():
        return (rng.randint(-2, 2) + rng.randint(0, 1) * x ** rng.randint(1, 2)) / (
            x + rng.randint(-3, 3)
        ) ** rng.randint(0, 1)

    # u = u(x + 1) b has a rational solution for the first four b only, of degree 0, 9, -3 and 0.
    solvable = [K(1), x / (x + 9), (x + 3) / x, x * (x + 6) / ((x + 1) * (x + 5))]
    ratios = [rng.choice([*solvable, K(2), x, 1 / x**2, (2 * x + 1) / (2 * x)]) for _ in range(size)]
    while not (gauge := matrix(K, size, size, lambda i, j: entry())).det():
        pass
    system = ~shifted(gauge) * diagonal_matrix(K, ratios) * gauge
    planted = vector(K, [entry() for _ in range(size)])
    right = planted - shifted(planted) * system

    def inward(m):
        return [[domain.fraction(f) for f in row] for row in m]

    def outward(values):
        return vector(K, [domain.export(f, K) for f in values])

    found = rational_solutions(inward(system), denominator(inward(shifted(~system, -1))), inward([right])[0])
    u = outward(found.particular)
    assert u == shifted(u) * system + right
    basis = [outward(v) for v in found.basis]
    assert all(v == shifted(v) * system for v in basis)
    assert len(basis) == matrix(K, basis).rank() == sum(b in solvable for b in ratios)
