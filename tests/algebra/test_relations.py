from itertools import product
from random import Random

import pytest

from sage_dres.all import (
    QQ,
    ZZ,
    CyclotomicField,
    NotSummableError,
    QQbar,
    QuadraticField,
    combination_certificate,
    diagonal_galois_group,
    differential_telescopers,
    discrete_residues,
    matrix,
    multiplicative_relations,
    prod,
    relation_witness,
    summable_combinations,
    unipotent_galois_group,
)

from ..support import coefficient_cases, delta, random_fraction, residues_by_definition, shifted

R = QQ["x"]
x = R.gen()
CASES = coefficient_cases()


@pytest.mark.parametrize("seed", range(8))
def test_common_residues_match_the_definition(seed):
    generator = Random(seed)
    fs = [random_fraction(generator, x) for _ in range(3)] + [R(0), x]
    modulus, table = discrete_residues(fs)
    assert (modulus, table) == discrete_residues(fs, algorithm="hermite")
    roots = modulus.roots(QQbar, multiplicities=False)
    for f, row in zip(fs[:3], table, strict=False):
        for pole, k, value in residues_by_definition(f):
            assert sum(row[k - 1](root) for root in roots if root - pole in ZZ) == value


@pytest.mark.parametrize("case", CASES)
def test_planted_combinations_and_no_others(case):
    generator, (y, c) = Random(1), CASES[case]
    obstructions = [1 / (y + c), 1 / (y + c) ** 2, y / (y**2 + 5)]
    weights = [[generator.randint(-2, 2) + c * generator.randint(0, 1) for _ in obstructions] for _ in range(5)]
    fs = [
        sum(w * shifted(f, {y: generator.randint(-1, 1)}) for w, f in zip(row, obstructions, strict=True)) + y
        for row in weights
    ]
    space = summable_combinations(fs, y)
    assert space == matrix(space.base_field(), weights).left_kernel()
    v = space.basis()[0]
    (g,) = combination_certificate(fs, v, y)
    field = fs[0].parent()
    assert delta(field(g.expand()), y) == sum(
        field(str(a) if "[" in case else a) * f for a, f in zip(v, fs, strict=True)
    )


def test_a_combination_that_is_not_summable():
    with pytest.raises(NotSummableError, match="2/x"):
        combination_certificate([1 / x, 1 / (x + 1)], [1, 1])
    assert summable_combinations([R(0), x, 1 / x]).dimension() == 2
    assert summable_combinations([], x).dimension() == 0


def applied(row, fs):
    return sum(c * f.derivative(x, j) for p, f in zip(row, fs, strict=True) for j, c in enumerate(p.list()))


def test_the_counterexample_to_the_order_bound():
    fs = [1 / x + 1 / x**2, 1 / x**2]
    (row,) = differential_telescopers(fs)
    assert max(p.degree() for p in row) == 1 and applied(row, fs) == 0
    assert differential_telescopers(fs, order=0).dimension() == 0


@pytest.mark.parametrize("seed", range(8))
def test_differential_telescopers_match_combinations_of_derivatives(seed):
    generator = Random(seed)
    seeds = [x, x + 2, x**2 + 1][: 2 + seed % 2]
    fs = [sum(generator.randint(-2, 2) / p ** generator.randint(1, 3) for p in seeds * 2) + x for _ in range(4)]
    basis = differential_telescopers(fs)
    assert basis.is_reduced() and all(R.fraction_field()(applied(row, fs)).is_summable() for row in basis)
    for order in (0, 2, 7):
        derivatives = [f.derivative(x, j) for f in fs for j in range(order + 1)]
        assert differential_telescopers(fs, order=order) == summable_combinations(derivatives)
    assert unipotent_galois_group(fs, differential=True).dimension() == 4 - basis.nrows()


@pytest.mark.parametrize("case", CASES)
def test_relations_over_every_coefficient_ring(case):
    y, c = CASES[case]
    (row,) = differential_telescopers([1 / (y + c), c / (y + c + 1) ** 2], y)
    assert row[0] * row[1].base_ring()(1) == row.base_ring().gen() * row[1] * row[1].base_ring()(c)
    rs = [c * (y + c), c**2 * (y + c + 1) ** 2, -(y**0), y + c]
    assert multiplicative_relations(rs, y).rank() == (3 if case in ("quadratic", "cyclotomic") else 2)
    p = relation_witness(rs, (2, -1, 2, 0), y)
    assert shifted(p, {y: 1}) / p == rs[0] ** 2 / rs[1]
    assert unipotent_galois_group([1 / (y + c), 1 / (y + c + 1)], x=y).dimension() == 1


def constants():
    i, w, s = QuadraticField(-1, "i").gen(), CyclotomicField(3).gen(), QuadraticField(2, "s").gen()
    a = QQ["a"].fraction_field().gen()
    return [
        [QQ(-1), QQ(6), QQ(4) / 9, QQ(-2), QQ(1)],
        [i, 1 + i, 2 * i**0, (3 + 4 * i) / 5, 2 + i],
        [w, -w, 1 - w, 3 * w**0],
        [1 + s, 3 + 2 * s, s - 1, s, -2 * s**0],
        [a, -a, a**2 / (a + 1), 2 * a + 2, 2 * a**0],
    ]


@pytest.mark.parametrize("pool", constants())
@pytest.mark.parametrize("seed", range(4))
def test_multiplicative_relations_match_brute_force(pool, seed):
    generator, y = Random(seed), pool[0].parent()["x"].gen()
    leads, powers = [generator.choice(pool) for _ in range(3)], [generator.randint(-1, 1) for _ in range(3)]
    rs = [c * (y + generator.randint(0, 3)) ** e for c, e in zip(leads, powers, strict=True)]
    lattice = multiplicative_relations(rs)
    for e in product(range(-4, 5), repeat=3):
        expected = sum(map(ZZ.prod, zip(e, powers, strict=True))) == 0 and prod(map(pow, leads, e)) == 1
        assert (lattice.ambient_module()(e) in lattice) == expected
    for e in lattice.basis():
        p = relation_witness(rs, e)
        assert p(y + 1) / p == prod(map(pow, rs, e))


def test_large_constants_are_not_factored():
    p, q = ZZ(10**80).next_probable_prime(), ZZ(10**81).next_probable_prime()
    assert multiplicative_relations([R(p * q), R(p * q) ** 3, R(p * q + 2)]).basis_matrix() == matrix([[3, -1, 0]])


def test_diagonal_groups():
    group = diagonal_galois_group([-x, x, R(2), R(4)])
    assert (group.dimension(), group.component_group().order()) == (2, 2)
    assert diagonal_galois_group([x, 2 * x]).equations() == []
    with pytest.raises(ValueError, match="nonzero"):
        multiplicative_relations([x, 0])
