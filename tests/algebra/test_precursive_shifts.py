"""Planted shifts, special polynomials and dispersions, against the definitions."""

import random

import pytest

from sage_dres.all import QQ, DifferenceField, LimitError, PRecursiveField, QuadraticField, prod

from .test_precursive_sums import FIELDS, R, linear, polynomial

MORE = {
    "twisted fibonacci": lambda: PRecursiveField(R, ["(x+1)(x+2)", "x+2"]),
    "interlaced": lambda: PRecursiveField(R, [1, 0, 1, 0]),
    "interlaced and twisted": lambda: PRecursiveField(R, ["(x+1)(x+3)", 0, "x+3", 0]),
    "on the unit circle": lambda: PRecursiveField(R, [-1, "6/5"]),
    "salem": lambda: PRecursiveField(R, [-1, 1, 1, 1]),
    "opposite roots": lambda: PRecursiveField(R, [-2, 1, 2]),
    "order 12": lambda: PRecursiveField(QuadraticField(3, "a")["x"], [-1, "a"]),
}
ALL = FIELDS | MORE


def are_associates(p, q):
    return not {
        str(v) for part in ((p / q).numerator(), (p / q).denominator()) for v in part.element().numerator().variables()
    } & set(p.parent().variable_names())


@pytest.mark.parametrize("name", ALL)
def test_planted_shifts(name):
    rng, field = random.Random(name), ALL[name]()
    samples = [field.gens()[-1], linear(rng, field), linear(rng, field, 1) + 1]
    if field.ngens() <= 2:
        samples.append(polynomial(rng, field, 2, 0))
    for p in samples:
        i = rng.randint(-12, 12)
        q = p.sigma(i) * (field.variable() + 3) / 5
        found = p.sigma_equivalence(q)
        assert found == i or (p.is_special() and abs(found) <= abs(i) and are_associates(p.sigma(found), q))


@pytest.mark.parametrize("name", ALL)
def test_against_a_window(name):
    rng, field = random.Random(name), ALL[name]()
    samples = [linear(rng, field) for _ in range(3)] + list(field.gens()) + field.special_polynomials()
    for p in samples:
        shifts = {i: p.sigma(i) for i in range(-6, 7)}
        assert p.is_special() == any(are_associates(p, q) for i, q in shifts.items() if i)
        assert p.is_normal() != p.is_special()
        for q in samples[:3]:
            matches = [i for i in shifts if are_associates(shifts[i], q)]
            assert p.sigma_equivalence(q) == min(matches, key=lambda i: (abs(i), -i), default=None)


@pytest.mark.parametrize("name", ["fibonacci", "example 9", "jordan", "apery", "twisted fibonacci", "salem"])
def test_a_shift_of_200(name):
    p = ALL[name]().gen()
    q = p.sigma(200)
    assert (p.sigma_equivalence(q), q.sigma_equivalence(p)) == (200, -200)
    if name != "apery":
        assert p.sigma_equivalence(q + 2 * p) is None


def test_huge_shifts():
    a, b = PRecursiveField(R, [-1, 2]).gens()
    assert a.sigma_equivalence(a + 10**12 * (b - a)) == 10**12
    for name in ("fibonacci", "apery"):
        with pytest.raises(LimitError):
            FIELDS[name]().gen().sigma(10**12)


@pytest.mark.parametrize("name", FIELDS)
def test_annihilators(name):
    rng, field = random.Random(name), FIELDS[name]()
    p = polynomial(rng, field, 1)
    operator = p.annihilator()
    assert operator.is_monic() and operator[0]
    assert sum(field(c) * p.sigma(i) for i, c in enumerate(operator.list())) == 0


@pytest.mark.parametrize(
    ("coefficients", "degrees"),
    [
        ([1, 1], [2]),
        ([-4, 4], [1, 1]),
        ([1, 1, 0, 0, 0], [5]),
        ([-1, -2, 1, 2], [2, 2]),
        (["(x+1)(x+2)", "x+2"], [2]),
        (["x + 1", 0], [1, 1]),
        (["x + 1", "x + 1"], [1]),
        (["x^2 + 1", "x^2"], [1]),
        (["1", "x"], []),
    ],
)
def test_special_polynomials(coefficients, degrees):
    field = PRecursiveField(R, coefficients)
    found = field.special_polynomials()
    in_t = [max(sum(e[1:]) for e in p.element().numerator().exponents()) for p in found]
    assert in_t == degrees
    assert all(are_associates(p.sigma(2), p) for p in found)
    if 0 < len(coefficients) < 5 and found:
        forms = field.special_polynomials(extend=True)
        assert len(forms) == sum(degrees) and are_associates(prod(forms), forms[0].parent()(prod(found)))


def test_special_polynomials_with_a_parameter():
    assert FIELDS["chebyshev"]().special_polynomials() == [FIELDS["chebyshev"]()("t0^2 + t1^2 - 2 z t0 t1")]
    assert len(PRecursiveField(QQ["a,b"]["x"], ["-a b", "a + b"]).special_polynomials()) == 2
    assert DifferenceField(R, {"t": "2t + x"}).special_polynomials()[0] == DifferenceField(R, {"t": "2t + x"})(
        "t + x + 1"
    )


@pytest.mark.parametrize("name", ["fibonacci", "example 9", "harmonic", "apery"])
def test_theorem_8(name):
    rng, field = random.Random(name), FIELDS[name]()
    p, places = field.gen(), rng.sample(range(4), 2)
    normal = prod(p.sigma(i) ** rng.randint(1, 2) for i in places)
    special = prod(field.special_polynomials(), field(1))
    g = 1 / (normal * special)
    f = g.sigma() - g
    assert f.dispersion() == f.dispersion(p) == g.dispersion() + 1 == abs(places[0] - places[1]) + 1
    v, d = f.denominator().splitting_factorization()[1], f.dispersion() - 1
    left, right = (
        prod(v.sigma(i) for i in indices).element().numerator() for indices in (range(d + 1), range(-d - 1, 0))
    )
    assert are_associates(f.denominator_bound(), field(left.gcd(right)))
    assert are_associates((f.denominator_bound() / normal).denominator(), field(1))
    s, n = (normal * special).splitting_factorization()
    assert s * n == normal * special and are_associates(n, normal)
