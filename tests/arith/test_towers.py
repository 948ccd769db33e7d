"""Karr's recursion: remainders vanish on planted images, and agree with known sums and with a blind search."""

import random

import pytest

from sage_dres.algebra.fields import _ungraded
from sage_dres.all import (
    QQ,
    DifferenceField,
    LimitError,
    NotSummableError,
    NumberField,
    PRecursiveField,
    QuadraticField,
    UndecidedError,
    antidifference,
    dumps,
    is_summable,
    loads,
    sum_decomposition,
    summable_combinations,
)

R = QQ["x"]
H = "h + 1/(x+1)"
TOWERS = {
    "nested": {"h": H, "u": "u + (h + 1/(x+1))/(x+1)"},
    "sum over a product": {"p": "(x+1) p", "s": "s + 1/p"},
    "product over a sum": {"h": H, "p": "h p"},
    "product over a product": {"p": "2p", "q": "p q"},
    "dependent products": {"p": "4p", "q": "8(x+1) q/x"},
    "sign": {"m": "-m", "s": "s + m/(x+1)"},
    "opposite products": {"p": "2p", "q": "-2q"},
    "dependent sums": {"h": H, "s": "s + 2/(x+3)"},
    "first order": {"t": "(x+1) t + 1"},
    "sum in a denominator": {"h": H, "s": "s + 1/h"},
}


def element(rng, field):
    x, gens = field.variable(), field.gens()

    def polynomial():
        return sum(rng.randint(-2, 2) * rng.choice([1, x, *gens]) * rng.choice([1, *gens]) for _ in range(3)) or x

    pole = rng.choice([x, *gens]) + rng.choice([0, 1, x])
    return polynomial() / rng.choice([1, x + 1, rng.choice(gens), pole, pole**2, pole.sigma()])


@pytest.mark.parametrize("name", TOWERS)
def test_planted_twisted_equations(name):
    rng, field = random.Random(name), DifferenceField(R, TOWERS[name])
    x, t = field.variable(), field.gen()
    for twist in (1, 1, 1, -1, 2, x / (x + 2), t, (t + 1) / (t + 1).sigma(), 1 / (t + 2)):
        g = element(rng, field)
        f = twist * g.sigma() - g
        y = f.antidifference(twist=twist)
        assert twist * y.sigma() - y == f


@pytest.mark.parametrize("name", TOWERS)
def test_a_remainder_is_not_summable_and_a_difference_changes_nothing(name):
    rng, field = random.Random(name), DifferenceField(R, TOWERS[name])
    for _ in range(3):
        f, g = element(rng, field), element(rng, field)
        d = f.sum_decomposition()
        assert d.verify()
        assert (d.remainder == 0) is f.is_summable() is d.remainder.is_summable()
        assert (1, -1) in [tuple(v) for v in field.summable_combinations([f, f + g.sigma() - g]).basis()] or (
            f.is_summable()
        )


@pytest.mark.parametrize("name", TOWERS)
def test_a_blind_search_finds_nothing_after_a_no(name):
    field = DifferenceField(R, TOWERS[name])
    x, t, shift = field.variable(), field.gens()[-1], field._shift
    refuted = [f for f in (t, t / x, 1 / x**2) if f.is_summable() is False]
    assert refuted
    for f in refuted:
        assert _ungraded.search(shift, shift.one, f._value, [], 0, 1) is None


def test_known_sums():
    h, u = DifferenceField(R, TOWERS["nested"]).gens()
    assert h.parent()("1/(x+1)^2").antidifference() == 2 * u - h**2
    assert h.parent()("1/x^3").is_summable() is False
    values = (h**3).antidifference().sequence([0, 0])
    assert values(9) - values(0) == sum(sum(QQ(1) / j for j in range(1, k + 1)) ** 3 for k in range(9))
    with pytest.raises(NotSummableError, match="definite_sum looks"):
        DifferenceField(R, {"h": H})("h^3").antidifference()


def test_fibonacci_with_harmonic_numbers():
    a, b, h = DifferenceField(R, {"a": "b", "b": "a + b", "h": H}).gens()
    assert (a**3 * h).is_summable() is False
    g = a**3 * h + b / (a + h)
    assert (g.sigma() - g).antidifference() == g
    assert (g.sigma() - g + a**3 * h).is_summable() is False


def test_parameters():
    field = DifferenceField(QQ["z"]["x"], {"p": "z p", "s": "s + p/(x+1)"})
    assert field("p s").is_summable() is False
    assert field("s").is_summable() is True


def test_no_tower_is_said():
    with pytest.raises(UndecidedError, match="tower"):
        PRecursiveField(R, ["x + 1", 1]).gen().sum_decomposition()


def test_sylvester_sequence():
    t = DifferenceField(R, {"t": "t^2 - t + 1"}).gen()
    assert (1 / t).antidifference() == -1 / (t - 1)


def test_a_relative_number_field():
    constants = NumberField(QuadraticField(2, "a")["y"]("y^2 - 3"), "b")
    field = DifferenceField(constants["x"], {"t": "(a + b) t/(x + a)"})
    g = field("b/(t + a)")
    assert (g.sigma() - g).antidifference() == g == loads(dumps(g))
    assert len({g, g + 0}) == 1


def test_the_nearest_shift_in_a_cycle():
    t = DifferenceField(R, {"t": "1/(1 - t)"}).gen()
    assert [t.sigma_equivalence(t.sigma(i)) for i in range(4)] == [0, 1, -1, 0]


def test_special_polynomials_of_higher_degree():
    field = DifferenceField(R, {"a": "c", "b": "(x+1) b + c", "c": "(x+1)^2 a + 2(x+1) b + c"})
    assert field.special_polynomials(degree=2) == [field("a c - b^2")]
    field = DifferenceField(R, {"h": H, "s": "s + 2h/(x+1) + 1/(x+1)^2"})
    found = field.special_polynomials(degree=2)
    assert found and all(p.is_special() for p in found)
    with pytest.raises(LimitError):
        field.special_polynomials(degree=10**6)


def test_the_functions_take_elements():
    x, h = R.gen(), DifferenceField(R, {"h": H}).gen()
    assert is_summable(h, x, True) == (True, (x * h - x,)) and antidifference(f=h, x="x") == x * h - x
    assert antidifference([h, "2/(x + 1)"], twist=2) == h
    assert sum_decomposition(h**3).remainder != 0
    assert summable_combinations([1 / x**2, h / (x + 1)]).basis()[0].list() == [1, 2]
    with pytest.raises(ValueError, match="over x, not h"):
        is_summable(h, h)
