from random import Random

import pytest

from sage_dres.all import QQ, LimitError, NotSummableError, PoleError, QQbar, RationalDifferenceField, factorial

from ..support import coefficient_cases, delta, random_fraction, residues_by_definition, shifted

R = QQ["x"]
x = R.gen()
CASES = coefficient_cases()
ROUTES = [{}, {"algorithm": "hermite"}, {"algorithm": "hermite", "shift_set": "resultant"}]


@pytest.mark.parametrize("seed", range(25))
def test_residues_match_the_definition(seed):
    f = random_fraction(Random(seed), x, poles=4, order=3)
    expected = residues_by_definition(f)
    for compatible in (False, True):
        residues, *others = (f.discrete_residues(compatible=compatible, **route) for route in ROUTES)
        assert others == [residues, residues]
        for pole, k, value in expected:
            assert residues.at(pole + 5, k) == value
        for k, pairs in enumerate(residues.explicit(), 1):
            assert sum(value != 0 for _, value in pairs) == sum(e[1] == k and e[2] != 0 for e in expected)
    assert f.is_summable() == residues.is_zero() == all(value == 0 for *_, value in expected)


@pytest.mark.parametrize("seed", range(10))
def test_hermite_list_rebuilds_the_function(seed):
    f = random_fraction(Random(seed), x, poles=4, order=4)
    parts = f.hermite_list()
    assert parts == f.hermite_list(algorithm="hermite")
    assert all(part.denominator().is_squarefree() for part in parts)
    rest = f - sum((-1) ** k * part.derivative(x, k) / factorial(k) for k, part in enumerate(parts))
    assert rest.denominator() == 1


@pytest.mark.parametrize("seed", range(10))
def test_shift_set_matches_gcds(seed):
    p = random_fraction(Random(seed), x, poles=5).denominator()
    expected = [l for l in range(1, 10) if p.gcd(p(x + l)).degree() > 0]
    assert p.shift_set() == p.shift_set(algorithm="resultant") == expected


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("seed", range(2))
def test_every_coefficient_ring(case, seed):
    y, c = CASES[case]
    g = random_fraction(Random(seed), y, c, poles=2) + c / (y + c)
    f = delta(g, y)
    assert f.is_summable(y) and f.discrete_residues(y).is_zero()
    assert not delta(f.antidifference(y) - g, y)
    assert f.antidifference(y).parent() is f.parent()
    spoiled = f + 3 / (y + c + 4) ** 2
    residues = spoiled.discrete_residues(y)
    assert [spoiled.discrete_residues(y, **route) for route in ROUTES[1:]] == [residues, residues]
    assert (residues.at(-c, 1), residues.at(1 - c, 2)) == (0, 3)
    decomposition = spoiled.sum_decomposition(y)
    assert decomposition.verify() and not spoiled.is_summable(y)
    assert delta(decomposition.certificates[0].expand(), y) + decomposition.remainder == spoiled


@pytest.mark.parametrize("seed", range(20))
def test_decompositions_agree_and_are_minimal(seed):
    f = random_fraction(Random(seed), x, poles=4, order=2)
    highest = {}
    for pole, k, value in residues_by_definition(f):
        if value != 0:
            orbit = pole - pole.real().floor()
            highest[orbit] = max(k, highest.get(orbit, 0))
    degrees = {}
    for placement in ("leftmost", "rightmost", "minimal"):
        results = [
            f.sum_decomposition(algorithm=a, placement=placement) for a in (None, "hermite", "iteration", "horowitz")
        ]
        for result in results:
            g = result.certificates[0].expand()
            assert result.verify() and delta(g, x) + result.remainder == f
            assert result.remainder == results[0].remainder
        assert results[0].remainder.denominator().degree() == sum(highest.values())
        degrees[placement] = g.denominator().degree()
    assert degrees["minimal"] == min(degrees.values())


def test_minimal_placement_beats_every_other_place():
    f = 1 / x + 5 / (x + 3) ** 2 + 1 / (x + 4) ** 2 + 1 / (x + 8)
    best = f.sum_decomposition(placement="minimal")
    rivals = [(f - shifted(best.remainder, {x: i})).antidifference().denominator().degree() for i in range(-9, 10)]
    assert best.certificates[0].expand().denominator().degree() == min(rivals)


@pytest.mark.parametrize("algorithm", [None, "hermite", "s_form", "iteration", "horowitz"])
@pytest.mark.parametrize("seed", range(5))
def test_antidifference_recovers_a_planted_one(algorithm, seed):
    g = random_fraction(Random(seed), x)
    assert delta(g, x).antidifference(algorithm=algorithm) - g in QQ
    with pytest.raises(NotSummableError, match=r"order 2 at the orbit of the roots of x\^2 \+ 7"):
        (delta(g, x) + 1 / (x**2 + 7) ** 2).antidifference(algorithm=algorithm)


@pytest.mark.parametrize("algorithm", [None, "hermite", "iteration", "horowitz"])
@pytest.mark.parametrize("f", [R(0), R(5), x**3, R.fraction_field()(0)])
def test_polynomials_and_zero(f, algorithm):
    assert f.is_summable(algorithm=algorithm) and f.hermite_list() == [] and len(f.discrete_residues()) == 0
    assert delta(f.antidifference(algorithm=algorithm), x) == f
    assert f.sum_decomposition(algorithm=algorithm).verify()


def test_parameters_are_generic():
    y, a = QQ["x,a"].gens()
    assert (1 / (y + a) - 1 / (y + a + 3)).is_summable(y)
    assert not (1 / (y + a) - 1 / (y + 2 * a)).is_summable("x")
    assert (a / (y + a)).discrete_residues(y).explicit() == [[(-a, a)]]
    assert (1 / (a * y + 1)).discrete_residues(y).at(4 - 1 / a, 1) == 1 / a


def test_a_point_may_be_a_formula():
    residues = (1 / (x**2 - 2) + 1 / (2 * x + 1)).discrete_residues()
    assert residues.at("sqrt(2) + 3") == 1 / QQbar(8).sqrt() and residues.at("1/2") == QQ(1) / 2
    with pytest.raises(TypeError, match="inexact"):
        residues.at(0.5)


def test_far_poles_stay_unexpanded():
    f = 1 / (x**2 + 1) - 1 / ((x + 10**12) ** 2 + 1)
    decomposition = f.sum_decomposition()
    assert f.is_summable() and f.discrete_residues().is_zero() and decomposition.verify()
    for attempt in (f.antidifference, decomposition.certificates[0].expand, lambda: decomposition.certificates[0](1)):
        with pytest.raises(LimitError, match="1000000000000"):
            attempt()


def test_verify_can_fail():
    good = (1 / x + 1 / (x + 3)).sum_decomposition()
    assert not type(good)(1 / x + 1 / (x + 4), ["x"], good.certificates, good.remainder).verify()


def test_certificate_values():
    (g,) = (1 / x - 1 / (x + 5)).sum_decomposition().certificates
    for point in (1, QQ(1) / 2, QQbar(2).sqrt(), x + 1):
        assert g(point) == g.expand()(point)
    with pytest.raises(PoleError):
        g(-2)


def test_results_live_where_the_input_did():
    field = RationalDifferenceField(R)
    decomposition = field("1/x^2 - 1/(x+1)").sum_decomposition()
    assert decomposition.verify()
    assert decomposition.remainder.parent() is decomposition.certificates[0].expand().parent() is field
    assert x.antidifference().parent() is R
    assert R.fraction_field()(field("1/x")) == 1 / x
