from itertools import permutations, product
from random import Random

import pytest

from sage_dres.all import (
    QQ,
    ZZ,
    PolynomialRing,
    QQbar,
    QuadraticField,
    is_summable,
    matrix,
    prod,
    sum_decomposition,
    summable_combinations,
    vector,
)

from ..support import delta, random_polynomial, shifted

COVERS = (None, "a-degree", "homogeneous")


def generators(count, field=QQ):
    return PolynomialRing(field, list("xyzw"[:count])).gens()


def moved(f, variables, steps):
    return shifted(f, dict(zip(variables, steps, strict=True)))


def with_isotropy(generator, variables, rank):
    """An irreducible polynomial whose isotropy lattice has the given rank."""
    count = len(variables) - rank
    while True:
        rows = matrix(ZZ, count, len(variables), lambda i, j: generator.randint(-2, 2))
        if rows.rank() == count:
            first, *others = rows * vector(variables)
            return first + sum((k + 1) * form**2 for k, form in enumerate(others)) + generator.randint(0, 2)


@pytest.mark.parametrize("seed", range(40))
def test_shift_equivalence_matches_a_search(seed):
    generator = Random(seed)
    variables = generators(2 + seed % 2)
    forms = [random_polynomial(generator, variables, 1) for _ in range(generator.randint(1, 3))]
    p = random_polynomial(generator, forms, 3)
    steps = [QQ(generator.randint(-2, 2)) / generator.choice([1, 1, 2]) for _ in variables]
    q = moved(p, variables, steps) + (seed % 4 == 0) * generator.choice([1, *variables])
    box = list(product(range(-3, 4), repeat=len(variables)))
    expected = [s for s in box if p(*(v + i for v, i in zip(variables, s, strict=True))) == q]
    for cover in COVERS:
        found = p.shift_equivalence(q, cover=cover)
        assert expected == ([s for s in box if vector(s) - found[0] in found[1]] if found else [])
        if found:
            assert moved(p, variables, found[0]) == q and found[1] == p.isotropy_group()
        if seed % 4:
            s, space = p.shift_equivalence(q, ring=QQ, cover=cover)
            assert vector(steps) - s in space and all(moved(p, variables, s + v) == q for v in space.basis())


@pytest.mark.parametrize("cover", COVERS)
def test_shifts_over_larger_fields(cover):
    field = QuadraticField(2, "s")
    (x, y, a), s = generators(3, field), field.gen()
    p = (x + s * y) ** 2 + a
    assert p.shift_equivalence(p(x + s, y, a), [x, y], cover=cover)[0] == vector([0, 1])
    assert p.isotropy_group([x, y]).rank() == 0
    assert p.shift_equivalence(p, [x, y], ring=field, cover=cover)[1].basis() == [vector([1, -1 / s])]
    x, y, a = generators(3)
    parameters = QQ["z"].fraction_field()
    assert (a * x + y**2).shift_equivalence(a * x + y**2 + 1, [x, y], ring=QQ, cover=cover) is None
    found = (a * x + y**2).shift_equivalence(a * x + y**2 + 1, [x, y], ring=parameters, cover=cover)
    assert found[0] == vector([1 / parameters.gen(), 0])
    with pytest.raises(ValueError, match="polynomial"):
        x.shift_equivalence(1 / x, cover=cover)


def planted(generator, variables, rank):
    d = with_isotropy(generator, variables, rank)
    other = generator.choice([1, variables[-1] + 1, with_isotropy(generator, variables, len(variables) - 1)])
    gs = [
        (random_polynomial(generator, variables, 1, 2) + 5)
        / (moved(d, variables, [generator.randint(-1, 1) for _ in variables]) ** generator.randint(1, 2) * other)
        for _ in variables
    ]
    return [delta(g, v) for g, v in zip(gs, variables, strict=True)]


def holds_at_a_point(summands, variables, decomposition):
    """The identity by plain evaluation, independent of ``verify``."""
    gens = summands[0].parent().gens()
    point = [QQ(1009 + 97 * i) / (101 + 6 * i * i) for i in range(len(gens))]
    total = decomposition.remainder(*point)
    for g, v in zip(decomposition.certificates, variables, strict=True):
        total += g(*(c + (u == v) for c, u in zip(point, gens, strict=True))) - g(*point)
    return total == sum(f(*point) for f in summands)


@pytest.mark.parametrize(("count", "rank"), [(n, r) for n in (2, 3, 4) for r in range(n)])
@pytest.mark.parametrize("seed", range(3))
def test_planted_sums_with_isotropy_of_every_rank(count, rank, seed):
    generator, variables = Random(100 * seed + 10 * count + rank), list(generators(count))
    summands = planted(generator, variables, rank)
    if count == 2:
        summands = [sum(summands)]
    generator.shuffle(variables)
    summable = sum_decomposition(summands, variables)
    assert is_summable(summands, variables) and summable.remainder == 0
    assert summable.verify() and holds_at_a_point(summands, variables, summable)
    obstruction = 1 / sum(v**2 for v in variables) if seed else 1 / prod(variables)
    spoiled = [*summands, obstruction]
    decomposition = sum_decomposition(spoiled, variables)
    assert not is_summable(spoiled, variables) and decomposition.remainder != 0
    assert decomposition.verify() and holds_at_a_point(spoiled, variables, decomposition)


@pytest.mark.parametrize("seed", range(6))
def test_the_order_of_the_variables_does_not_matter(seed):
    generator, variables = Random(seed), generators(3)
    f = random_polynomial(generator, variables, 2) / with_isotropy(generator, variables, 2)
    f /= with_isotropy(generator, variables, 1 + seed % 2)
    for size in (2, 3):
        assert len({f.is_summable(order) for order in permutations(variables[:size])}) == 1
        assert all(f.sum_decomposition(order).verify() for order in permutations(variables[:size]))
    assert sum(f.orbital_decomposition()) == f


def test_factors_free_of_the_first_variable():
    x, y, z = generators(3)
    assert (1 / (y**2 + z**2)).is_summable() and not (1 / (y**2 + z**2)).is_summable([y, z])
    assert (1 / (x * y * (y + 1))).is_summable([x, y]) and not (1 / (x * y)).is_summable([x, y])


@pytest.mark.parametrize("seed", range(6))
def test_combinations_in_several_variables(seed):
    generator, (x, y, z) = Random(seed), generators(3)
    obstructions = [1 / (x**2 + y**2 + z**2), z / ((y**2 + z) * (x + 2 * y + z) ** 2), 1 / (x * y * z)]
    weights = matrix(ZZ, 5, 3, lambda i, j: generator.randint(-1, 1))
    fs = [
        sum(
            w * moved(f, (x, y, z), [generator.randint(-1, 1) for _ in range(3)])
            for w, f in zip(row, obstructions, strict=True)
        )
        + generator.randint(0, 2) / (x + y)
        for row in weights
    ]
    assert summable_combinations(fs) == weights.change_ring(QQ).left_kernel()


@pytest.mark.parametrize("seed", range(6))
def test_given_shifts(seed):
    generator, variables = Random(seed), generators(3)
    shifts = [(2, 1, 0), (0, generator.randint(-2, 2), 3)][: 1 + seed % 2]
    gs = [variables[1] / with_isotropy(generator, variables, generator.randint(0, 2)) for _ in shifts]
    f = sum(moved(g, variables, shift) - g for g, shift in zip(gs, shifts, strict=True))
    decomposition = f.sum_decomposition(shifts=shifts)
    found = [g.expand() for g in decomposition.certificates]
    assert decomposition.verify() and f == sum(moved(g, variables, s) - g for g, s in zip(found, shifts, strict=True))
    assert not delta(1 / sum(v**2 for v in variables), variables[0]).is_summable(shifts=shifts)
    with pytest.raises(ValueError, match="dependent"):
        f.is_summable(shifts=[(1, 0, 0), (2, 0, 0)])


@pytest.mark.parametrize("field", [QuadraticField(2, "s"), QQbar, QQ["a"].fraction_field()])
def test_other_coefficients(field):
    (x, y), c = generators(2, field), field.gen()
    f = delta(c / (x + c * y), x) + delta(1 / (x**2 + c * y), y) + 1 / (x + 2 * y + c)
    assert f.is_summable() and f.sum_decomposition().verify() and not (f + 1 / (x + c * y)).is_summable()
    assert sum(f.orbital_decomposition()) == f


def test_components_over_qqbar_are_absolute():
    x, y = generators(2, QQbar)
    assert len((1 / (x**2 + y**2)).orbital_decomposition()) == 2


def test_nested_rings():
    x = QQ["y"]["x"].gen()
    y = x.base_ring().gen()
    f = 1 / (x + y)
    decomposition = f.sum_decomposition([y, x])
    assert f.is_summable([x, y]) and not f.is_summable() and decomposition.verify()
    assert all(g.expand().parent() is f.parent() for g in decomposition.certificates)
    assert decomposition.certificates[0](x=2, y=3) == decomposition.certificates[0].expand()(2)(3)


def test_far_shifts():
    x, y, z = generators(3)
    g = x / ((x - 3 * y) ** 2 * (y + z) + 1) + 1 / (x**2 + y * z)
    summands = [g, -moved(g, (x, y, z), (10**9, -(10**9) + 7, 10**8))]
    assert is_summable(summands) and sum_decomposition(summands).verify()


@pytest.mark.parametrize("seed", range(6))
def test_interpolated_polar_parts_agree_with_division(seed, monkeypatch):
    generator = Random(seed)
    x, y, z = variables = generators(3)
    factors = [x * y + z + seed, x**2 + y * z - 1, 2 * x + y**2, x + z]
    f = sum(
        (random_polynomial(generator, variables, 2) + 5) / (d ** generator.randint(1, 2) * generator.choice([1, y + 1]))
        for d in factors[:3]
    )
    f += (seed % 2) / ((x**3 + y**3 * z + 1) * (x**2 - z**3)) + delta(y / factors[3], y)
    expected = f.sum_decomposition()
    monkeypatch.setattr("sage_dres.algebra.multivariate._splitting._LARGE", 0)
    found = f.sum_decomposition()
    assert found.verify() and found.remainder == expected.remainder
    assert (f - found.remainder).is_summable()
