"""Summation under x + h and q x, against planted differences and Chen and Singer's definition of the residues."""

from random import Random

import pytest

from sage_dres.all import (
    QQ,
    ZZ,
    CyclotomicField,
    LimitError,
    NotSummableError,
    NumberField,
    QQbar,
    QuadraticField,
    RationalDifferenceField,
    antidifference,
    combination_certificate,
    diagonal_galois_group,
    differential_telescopers,
    discrete_residues,
    is_summable,
    latex,
    multiplicative_relations,
    prod,
    relation_witness,
    sum_decomposition,
    summable_combinations,
    unipotent_galois_group,
)


def images():
    """The image of the generator of K[x] under each kind of shift."""
    z, (a,), i = QQ["z"].gen(), QQ["a"].fraction_field().gens(), QuadraticField(-1, "i").gen()
    qs = {
        "2": QQ(2),
        "-4/9": QQ(-4) / 9,
        "a": a,
        "1/a^2": a**-2,
        "(a+1)/(a+2)": (a + 1) / (a + 2),
        "golden": NumberField(z**2 - z - 1, "g").gen(),
        "on the circle": (3 + 4 * i) / 5,
        "1+i": 1 + i,
        "QQbar": QQbar(2).sqrt(),
        "-1": QQ(-1),
        "i": i,
        "zeta3": CyclotomicField(3).gen(),
    }
    hs = {"2": QQ(2), "-1/3": QQ(-1) / 3, "a": a, "1/a": 1 / a, "i": i}
    return {f"q={name}": q * q.parent()["x"].gen() for name, q in qs.items()} | {
        f"h={name}": h + h.parent()["x"].gen() for name, h in hs.items()
    }


IMAGES = images()
each_shift = pytest.mark.parametrize("sigma", IMAGES.values(), ids=IMAGES)


def iterate(f, sigma, steps):
    x = sigma.parent().gen()
    for _ in range(abs(steps)):
        f = f(sigma if steps > 0 else (x - sigma[0]) / sigma[1])
    return f


def random_function(generator, sigma, poles=2):
    x = sigma.parent().gen()
    seeds = generator.sample([x - 1, x + 3, x**2 + 1, x**2 - 2, x**2 + x + 1], 2)
    f = generator.randint(-2, 2) * x**2 + generator.randint(-2, 2) * x ** -generator.randint(1, 2)
    for _ in range(poles):
        factor = iterate(generator.choice(seeds), sigma, generator.randint(-1, 1))
        f += (generator.randint(-3, 3) * x + generator.randint(1, 3)) / factor ** generator.randint(1, 2)
    return f


@each_shift
def test_planted_differences(sigma):
    x, generator = sigma.parent().gen(), Random(str(sigma))
    g = random_function(generator, sigma)
    f = iterate(g, sigma, generator.choice([1, -2])) - g
    found = antidifference(f, sigma=sigma)
    assert found(sigma) - found == f
    assert is_summable(f, sigma=sigma) and discrete_residues(f, sigma=sigma).is_zero()
    spoiled = f + 1 / (x - 7)
    assert not is_summable(spoiled, sigma=sigma) and not discrete_residues(spoiled, sigma=sigma).is_zero()
    assert sum_decomposition(spoiled, sigma=sigma).remainder.denominator() == x - 7
    assert summable_combinations([spoiled, 2 / iterate(x - 7, sigma, 2), 1 / (x - 7) ** 2], sigma=sigma).basis() == [
        summable_combinations([1 / (x - 7), 2 / (x - 7), 1 / (x - 7) ** 2], sigma=sigma).basis()[0]
    ]


@each_shift
def test_decompositions_of_any_function(sigma):
    f = random_function(Random(f"any {sigma}"), sigma, 3) + 5
    d = sum_decomposition(f, sigma=sigma)
    g = d.certificates[0].expand()
    assert g(sigma) - g + d.remainder == f and d.verify()
    assert is_summable(f, sigma=sigma) == (d.remainder == 0) == discrete_residues(f, sigma=sigma).is_zero()
    assert not sum_decomposition(d.remainder, sigma=sigma).remainder - d.remainder


@pytest.mark.parametrize("q", [QQ(3), QQ(-2) / 5, QQ["a"].fraction_field().gen()], ids=str)
def test_residues_by_definition(q):
    x, generator = q.parent()["x"].gen(), Random(1)
    c = {(beta, l, k): generator.randint(-3, 3) for beta in (1, 7) for l in (-1, 0, 2) for k in (1, 2)}
    f = 4 + x + 1 / x + sum(value / (x - beta * q**l) ** k for (beta, l, k), value in c.items())
    residues = discrete_residues(f, sigma=q * x)
    assert residues.at_infinity() == 4 and residues.at(11, 1) == residues.at(0, 1) == 0
    for beta, k in [(1, 1), (1, 2), (7, 1), (7, 2)]:
        expected = sum(c[beta, l, k] / q ** (l * k) for l in (-1, 0, 2))
        assert residues.at(beta, k) == expected and residues.at(beta * q**5, k) == q ** (5 * k) * expected


def test_residues_at_points_outside_the_field():
    x, i = QQ["x"].gen(), QQbar(-1).sqrt()
    assert discrete_residues(1 / (x**2 + 1), sigma=2 * x).at(4 * i) == 4 / (2 * i)
    assert discrete_residues(1 / (x**2 + 1), sigma=x + 2).at(4 + i) == 1 / (2 * i)
    assert discrete_residues(1 / (x**2 + 1), sigma=x + 2).at(3 + i) == 0
    assert discrete_residues(1 / (x**2 + 1), sigma=-x).at(i) == 1 / i


@pytest.mark.parametrize("order", [2, 3, 4, 6])
def test_under_a_root_of_unity_summable_means_trace_zero(order):
    q = CyclotomicField(order).gen()
    x, generator = q.parent()["x"].gen(), Random(order)
    for den in (x**order - 2, (x**2 - 3) ** 2, (x**order - 1) * x**order, x**3 - 5):
        for f in [x ** generator.randint(0, 2 * order) / den for _ in range(3)]:
            trace = sum(f(q**j * x) for j in range(order))
            d = sum_decomposition(f, sigma=q * x)
            assert d.verify() and is_summable(f, sigma=q * x) == (trace == 0) == (d.remainder == 0)
            assert discrete_residues(f, sigma=q * x).is_zero() == (trace == 0)
            assert is_summable(f - trace / order, sigma=q * x)


def test_far_poles_are_not_expanded():
    x, q = QQ["x,q"].gens()
    f = q**2000 / (x - q**2000) - 1 / (x - 1)
    assert is_summable(f, x, sigma=q * x) and not is_summable(f + 1 / (x - q), x, sigma=q * x)
    d = sum_decomposition(f, x, sigma=q * x)
    assert d.verify() and d.certificates[0].term_count() == 2000
    with pytest.raises(LimitError):
        antidifference(f, x, sigma=q * x)
    x = QQ["x"].gen()
    assert is_summable(6**5000 / (x - ZZ(6) ** 5000) - 1 / (x - 1), sigma=6 * x)
    assert not is_summable(6**5000 / (x - ZZ(6) ** 5000) - 1 / (x - 1), sigma=216 * x)


def test_certificates_print_and_evaluate():
    x = QQ["x"].gen()
    (g,) = sum_decomposition(1 / (32 * x - 1) - 1 / (x - 1), sigma=2 * x).certificates
    assert str(g) == "sum(1/((2^i*x) - 1), i = 0..4)" and r"x \mapsto 2^i x" in latex(g)
    assert g(3) == sum(1 / QQ(3 * 2**i - 1) for i in range(5))
    (g,) = sum_decomposition(1 / (x - 10) - 1 / x, sigma=x - 2).certificates
    assert str(g) == "sum(1/(x + (-2)*i), i = 0..4)"
    assert g(1) == sum(1 / QQ(1 - 2 * i) for i in range(5))
    assert combination_certificate([1 / (x - 1), 1 / (x - 2)], [1, -2], sigma=2 * x) == (2 / (x - 2),)


@each_shift
def test_multiplicative_relations(sigma):
    x = sigma.parent().gen()
    p = (x**2 + 3) * x**2 / iterate(x - 5, sigma, 2)
    rs = [(x - 11) ** 2 * p(sigma) / p, iterate(x - 11, sigma, -2), x**2 + 13, 7 * x**2 + 5]
    assert multiplicative_relations(rs, sigma=sigma) == (ZZ**4).submodule([(1, -2, 0, 0)])
    witness = relation_witness(rs, (1, -2, 0, 0), sigma=sigma)
    assert witness(sigma) / witness == rs[0] / rs[1] ** 2
    with pytest.raises(ValueError, match="not a multiplicative relation"):
        relation_witness([7 * rs[0], rs[1]], (1, -2), sigma=sigma)


def test_galois_groups():
    x = QQ["x"].gen()
    assert diagonal_galois_group([2, -1], sigma=4 * x).component_group().invariants() == (2, 2)
    assert diagonal_galois_group([x, 2 * x], sigma=2 * x).dimension() == 1
    assert diagonal_galois_group([(x + 1) / (x - 1), 2], sigma=-x).relations().rows() == [(ZZ**2)((1, 0))]
    assert unipotent_galois_group([1, x, 1 / (x - 1), 1 / (x - 2)], sigma=2 * x).dimension() == 2
    assert unipotent_galois_group([1, x**2, x], sigma=-x).dimension() == 1
    assert unipotent_galois_group([1, 1 / (x - 1)], differential=True, sigma=2 * x).dimension() == 1
    assert prod(diagonal_galois_group([x, x + 1, x + 2], sigma=x + 2).relations().dimensions()) == 3


@pytest.mark.parametrize("q", [3, -1])
def test_differential_telescopers_against_linear_algebra(q):
    x = QQ["x"].gen()
    fs, derivatives = [1 + 1 / (x**2 - 2) ** 2, x**2 + x / (9 * x**2 - 2), 1 / (x**2 - 2), 3 + 0 * x], []
    for f in fs:
        derivatives += [f, x * f.derivative(), x * (x * f.derivative()).derivative()]
    assert differential_telescopers(fs, order=2, sigma=q * x) == summable_combinations(derivatives, sigma=q * x)


def test_differential_telescopers_over_a_cyclotomic_field():
    w = CyclotomicField(3).gen()
    x = w.parent()["x"].gen()
    space = differential_telescopers([1 / (x - 1), 1 / (x - w)], order=0, sigma=w * x)
    assert [list(v) for v in space.basis()] == [[1, -w]]


def test_a_root_of_unity_as_an_exponential():
    assert is_summable("1/(x - 1) - 1/(exp(4*pi*I/3)*x - 1)", sigma="exp(2*pi*I/3)*x")
    assert not is_summable("1/(x^3 - 1)", sigma="exp(2*pi*I/3)*x")


def test_sigma_may_bring_a_symbol_and_tell_the_variable():
    x = QQ["x"].gen()
    assert str(antidifference(x, sigma="q*x")) == "(1/(q - 1))*x"
    assert not is_summable(1 / (1 - x), sigma="q*x") and not is_summable("1/(1-x)", sigma="q*x")
    assert is_summable("x/((1-x)*(1-q*x))", sigma="q*x") and is_summable("1/x - 1/(x+h)", sigma="x+h")
    assert is_summable("a/(x*(x+2))", sigma="x+2") and is_summable("1/x - 1/(x+h)", "x", sigma="x+h")
    assert is_summable(ZZ["x"].gen(), sigma="q*x") and is_summable(QuadraticField(2, "s")["x"].gen(), sigma="s*q*x")
    field = RationalDifferenceField(QQ["x"])
    assert field("1/x").antidifference(sigma="2x").parent() is field
    assert (1 / (x * (x + 1))).antidifference(sigma=x + 1, algorithm="hermite") == -1 / x


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        *(({"sigma": s}, ValueError, "is not supported") for s in ("2x+1", "1/x", "2x^2", "x^2+1", "3", "q")),
        ({"sigma": "0*x"}, ValueError, "q must not be zero"),
        ({"sigma": 0}, ValueError, "q must not be zero"),
        ({"sigma": "x"}, ValueError, "identity"),
        ({"sigma": "x^p"}, ValueError, "not an integer"),
        ({"sigma": ["2x"]}, TypeError, "image of the one variable"),
        ({"sigma": "2x", "twist": 1}, ValueError, "twist applies"),
        ({"twist": 1}, ValueError, "twist applies"),
        ({"sigma": "x^2", "twist": 0.5}, TypeError, "twist must be an integer"),
        ({"sigma": "2x", "algorithm": "hermite"}, ValueError, "cannot be combined"),
        ({"sigma": "2x", "shifts": [(2,)]}, ValueError, "cannot be combined"),
        ({"sigma": "-x", "placement": "minimal"}, ValueError, "placement"),
        ({"sigma": "x^2", "placement": "minimal"}, ValueError, "placement"),
    ],
    ids=str,
)
def test_refusals(options, error, message):
    with pytest.raises(error, match=message):
        sum_decomposition(1 / QQ["x"].gen(), **options)


def test_errors_name_their_cause():
    for f, sigma in (("1/(1-a*x)", "a*x"), ("1/(1-q)", "q*x"), ("1/(k-1) - 1/(2k-1)", "2x")):
        with pytest.raises(ValueError, match="say which one of"):
            is_summable(f, sigma=sigma)
    with pytest.raises(ValueError, match=r"not x\^p"):
        multiplicative_relations(["x"], sigma="x^2")
    with pytest.raises(NotSummableError, match=r"under x -> 2\*x: the discrete residue at infinity is 3"):
        antidifference("x + 3", sigma="2x")
    with pytest.raises(NotSummableError, match="order 1 at the orbit of the roots of x - 1"):
        antidifference("1/(x-1) + 1/(x-1)^2 - 4/(x-2)^2", sigma="2x")
