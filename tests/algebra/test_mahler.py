"""Summation under x^p, against planted differences, undetermined coefficients and Arreche and Zhang's definitions."""

from random import Random

import pytest

from sage_dres.all import (
    QQ,
    ZZ,
    CyclotomicField,
    LimitError,
    NotSummableError,
    QQbar,
    QuadraticField,
    antidifference,
    discrete_residues,
    is_summable,
    lcm,
    matrix,
    sum_decomposition,
    summable_combinations,
)

x = QQ["x"].gen()


def delta(g, p, twist):
    return QQ(p) ** twist * g(g.parent().gen() ** p) - g


def random_function(generator, seeds, terms=2):
    x = seeds[0].parent().gen()
    f = generator.randint(-1, 1) * x ** generator.randint(-2, 3) / x**0
    for seed in generator.sample(seeds, terms):
        f += (generator.randint(-2, 2) * x + generator.randint(1, 3)) / seed ** generator.randint(1, 3)
    return f


def seeds_over(field, constant):
    x = field["x"].gen()
    return [x - 1, x + 1, x**2 + 1, x**2 + x + 1, x - 2, x - 4, x - constant, x**2 - constant]


SEEDS = {
    "QQ": seeds_over(QQ, 3),
    "QQ(i)": seeds_over(QuadraticField(-1, "i"), QuadraticField(-1, "i").gen()),
    "QQ(zeta3)": seeds_over(CyclotomicField(3), CyclotomicField(3).gen()),
    "QQ(a)": seeds_over(QQ["a"].fraction_field(), QQ["a"].gen()),
}
CASES = [("QQ", p, twist) for p in (2, 3, 4, 6) for twist in (-1, 0, 1, 2)]
CASES += [(name, p, twist) for name in list(SEEDS)[1:] for p, twist in ((2, 1), (3, 0), (3, 2))]


@pytest.mark.parametrize(("field", "p", "twist"), CASES)
def test_planted_differences(field, p, twist):
    generator, x = Random(f"{field}{p}{twist}"), SEEDS[field][0].parent().gen()
    options = {"sigma": x**p, "twist": twist}
    for _ in range(3 if field == "QQ" else 1):
        g = random_function(generator, SEEDS[field])
        f = delta(g, p, twist)
        assert delta(antidifference(f, **options), p, twist) == f
        assert discrete_residues(f, **options).is_zero()
        d = sum_decomposition(f + 1 / (x - 7), **options)
        assert d.remainder == 1 / (x - 7) and d.verify()


def space_by_ansatz(fs, p, twist, denominator):
    """The summable combinations of proper functions, if ``denominator`` is a multiple of that of each g."""
    functions = fs + [delta(x**i / denominator, p, twist) for i in range(denominator.degree())]
    common = lcm(f.denominator() for f in functions)
    rows = [(f * common).numerator().padded_list(common.degree()) for f in functions]
    return (QQ ** len(fs)).subspace([v[: len(fs)] for v in matrix(QQ, rows).left_kernel().basis()])


@pytest.mark.parametrize("twist", [-1, 0, 1, 2, 3])
@pytest.mark.parametrize(("p", "denominator"), [(2, (x**4 - 1) ** 3), (2, (x**6 - 1) ** 2), (3, (x**6 - 1) ** 3)])
def test_all_functions_with_poles_at_roots_of_unity(p, denominator, twist):
    for part in (denominator, denominator // denominator.gcd((x**3 - 1) ** 3)):
        fs = [x**i / part for i in range(part.degree())]
        space = summable_combinations(fs, sigma=x**p, twist=twist)
        assert space == space_by_ansatz(fs, p, twist, denominator)
    _, table, _ = discrete_residues(fs, sigma=x**p, twist=twist)
    rows = [[c for values in row for c in values.padded_list(20)] for row in table]
    assert matrix(QQ, rows).left_kernel() == space


def reduction(residues):
    """The function whose coefficients are the residues."""
    total = residues.at_infinity()
    for k, (b, d) in enumerate(residues):
        part = (d * b.derivative() % b) / b
        for j in range(1, k + 1):
            part = part.derivative() / -j
        total += part
    return total


@pytest.mark.parametrize(("p", "twist"), [(2, 0), (2, 1), (2, 2), (3, -1), (3, 1), (6, 1)])
def test_the_residues_are_the_coefficients_of_an_equivalent_function(p, twist):
    generator = Random(p + twist)
    for _ in range(3):
        f = random_function(generator, [*SEEDS["QQ"], x**4 + 1], 3)
        assert is_summable(f - reduction(discrete_residues(f, sigma=x**p, twist=twist)), sigma=x**p, twist=twist)


@pytest.mark.parametrize(
    ("f", "p", "twist", "expected"),
    [
        (1 / (x - 16) + 1 / (x - 2), 2, 1, 4 / (x**4 - 16) + 1 / (x - 2)),
        (1 / (x - 16) + 1 / (x**2 + 2 * x + 2), 2, 0, 1 / (x**8 - 16) + 1 / (x**2 + 2 * x + 2)),
        (1 / (x - 4) + 1 / (x**2 + 4), 2, 0, 1 / (x**2 - 4) + 1 / (x**2 + 4)),  # cousins: (2i)^4 = 4^2
        (1 / (x - 8) + 1 / (x + 2), 3, 0, 1 / (x - 8) + 1 / (x + 2)),  # the right heights, in two trees
        (1 / (x - 4) + 1 / (2 * x - 1), 2, 0, 1 / (x - 4) + 1 / (2 * x - 1)),
        (x + x**4 + 1 / x**3 + 5, 2, 1, 5 * x**4 + 1 / x**3),
        (1 / (x - 1) ** 2, 2, 1, 1 / (x - 1) ** 2),
    ],
)
def test_poles_are_pushed_to_the_deepest_of_their_tree(f, p, twist, expected):
    assert reduction(discrete_residues(f, sigma=x**p, twist=twist)) == expected


def test_trees_with_a_parameter():
    a = QQ["a"].fraction_field().gen()
    x = a.parent()["x"].gen()
    f = 1 / (x - a**4) + 1 / (x + a) + 1 / (x - a**2 - 1)
    assert reduction(discrete_residues(f, sigma=x**2)) == f - 1 / (x - a**4) + 1 / (x**4 - a**4)


@pytest.mark.parametrize(("p", "twist"), [(2, 1), (2, 2), (3, 1)])
def test_the_residual_average_vanishes(p, twist):
    f = x / (x**2 + 1) ** 3 + 1 / (x**2 + x + 1) ** 2 + 1 / (x**3 + 1) ** 2 + 1 / (x - 1)
    trees = {}
    for root, value in discrete_residues(f, sigma=x**p, twist=twist).explicit()[twist - 1]:
        if (order := root.multiplicative_order()) % p == 0:
            name = ZZ(order).prime_to_m_part(p)
            trees[name] = trees.get(name, 0) + value / root**twist
    assert trees and not any(trees.values())


def test_a_residue_is_read_at_its_point():
    residues, zeta = discrete_residues(1 / (x**6 + 1), sigma=x**3), QQbar.zeta(12)
    assert residues.at(zeta) == zeta**7 / 4 and residues.at(zeta**3) == residues.at(2) == 0


def test_deep_trees_and_large_exponents_are_decided():
    f = 1 / (x - 2) - 1 / (x - ZZ(2) ** 2**16)
    assert not is_summable(f, sigma=x**2) and sum_decomposition(f, sigma=x**2).remainder == f
    with pytest.raises(LimitError):
        discrete_residues(f, sigma=x**2)
    g = sum(1 / (x - ZZ(2) ** 2**j) for j in range(8))
    assert antidifference(delta(g, 2, 0), sigma=x**2) == g
    assert not is_summable(1 / (x + 1), sigma=x**10000)


def test_errors_name_the_tree():
    with pytest.raises(NotSummableError, match=r"x -> x\^2 with twist 1: .* the tree of the roots of x - 2"):
        antidifference(1 / (x - 2), sigma=x**2, twist=1)
    with pytest.raises(NotSummableError, match="at infinity"):
        antidifference("x + 1/x", sigma="x^2")
