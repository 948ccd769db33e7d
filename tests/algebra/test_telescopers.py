from random import Random

import pytest

from sage_dres.all import (
    QQ,
    NoTelescoperError,
    QQbar,
    QuadraticField,
    RationalDifferenceField,
    apply_operator,
    discrete_residues,
    matrix,
    operator_coefficients,
    set_verbose,
    summable_combinations,
    telescoper,
    verify_telescoper,
)

from ..support import delta, random_polynomial, shifted

t, x = QQ["t,x"].gens()


def rank_at_a_point(f, count):
    """The rank of f, ..., S^(count-1) f modulo differences at one value of t, from univariate residues."""
    y, value = QQ["x"].gen(), QQ(1234) / 1009
    modulus, table = discrete_residues([f(value + i, y) for i in range(count)], algorithm="hermite")
    return matrix([[c for p in row for c in p.padded_list(modulus.degree())] for row in table]).rank()


@pytest.mark.parametrize(
    ("f", "order"),
    [
        (1 / (t + 2 * x), 2),
        (1 / (t + 2 * x) + 1 / (t + 2 * x + 1), 1),
        (1 / ((t + 2 * x) * (2 * t - 3 * x + 1)), 4),
        ((x + t**2) / (((t + 2 * x) ** 2 + 1) * (2 * t - 3 * x + 1)), 6),
        ((x * t + 1) / (((3 * t + 4 * x) ** 2 + 1) * ((2 * t - 5 * x) ** 2 + 3)), 17),
        (delta(1 / (t**2 + x**2), x) + x, 0),
        (0 * x, 0),
    ],
)
def test_least_orders(f, order):
    operator, certificates = f.telescoper(t, certificate=True)
    assert operator.degree() == order and operator.is_monic()
    assert verify_telescoper(operator, f, certificates)


@pytest.mark.parametrize("seed", range(15))
def test_certificates_and_minimality(seed):
    generator = Random(seed)
    f = delta(t / (t * x + 1), x) * (seed % 3 == 0)
    for _ in range(2):
        form = generator.randint(-2, 2) * t + generator.randint(1, 3) * x + generator.randint(0, 2)
        den = generator.choice([form, form**2, form**2 + 1, form * (x + t)]) * generator.choice([1, t + 1])
        f += (random_polynomial(generator, [t, x], 2) + 5) / den
    operator, (g,) = f.telescoper(t, certificate=True)
    point = (QQ(17) / 101, QQ(29) / 103)
    value = sum(c(point[0]) * f(point[0] + i, point[1]) for i, c in enumerate(operator.list()))
    assert value == g(point[0], point[1] + 1) - g(*point)
    assert verify_telescoper(operator, f, [g]) and not verify_telescoper(operator + 1, f, [g])
    assert rank_at_a_point(f, operator.degree() + 1) == operator.degree()
    multiple, certificates = f.telescoper(t, certificate=True, algorithm="lclm")
    assert verify_telescoper(multiple, f, certificates) and multiple.right_quo_rem(operator)[1] == 0


@pytest.mark.parametrize("seed", range(12))
def test_several_summation_variables(seed):
    generator, (s, u, v) = Random(seed), QQ["t,x,y"].gens()
    a, b = (generator.randint(-1, 2) * s + generator.randint(1, 2) * u + generator.randint(-1, 1) * v for _ in range(2))
    f = (s + generator.randint(0, 1) * u) / generator.choice([a * (b + v), a**2 + (b + v) ** 3 + 1, a**2 * (v + s)])
    if not f.has_telescoper(s):
        assert summable_combinations([shifted(f, {s: i}) for i in range(5)], [u, v]).dimension() == 0
        return
    operator, certificates = f.telescoper(s, certificate=True)
    assert verify_telescoper(operator, f, certificates) and operator == f.telescoper(s, [v, u])
    assert summable_combinations([shifted(f, {s: i}) for i in range(operator.degree())], [v, u]).dimension() == 0
    assert f.telescoper(s, algorithm="lclm").right_quo_rem(operator)[1] == 0


def test_the_obstructing_factor_is_named():
    f = 1 / (t + x) + 1 / (t**2 + x**2)
    assert not f.has_telescoper(t)
    with pytest.raises(NoTelescoperError, match=r"factor t\^2 \+ x\^2 obstructs"):
        f.telescoper(t)
    with pytest.raises(ValueError, match="both summed"):
        f.telescoper(t, [t, x])


def test_parameters():
    s, y, a = QQ["t,x,a"].gens()
    f = 1 / ((s + a) * (s + y))
    assert f.telescoper(s, y).degree() == 1 and not f.has_telescoper(s, y, parameters=False)
    f = (s * a + 1) / ((a + 1) * (s + y + a))
    for algorithm in (None, "lclm"):
        operator, certificates = f.telescoper(s, y, certificate=True, parameters=False, algorithm=algorithm)
        assert operator.base_ring().variable_names() == ("t",) and operator.degree() == 2
        assert verify_telescoper(operator, f, certificates, y)


@pytest.mark.parametrize("field", [QuadraticField(2, "s"), QQbar, QQ["a"].fraction_field()])
def test_other_coefficients(field):
    (s, y), c = field["t,x"].gens(), field.gen()
    f = (s + c) / (s + 2 * y + c) + 1 / (s - y)
    operator, certificates = f.telescoper(s, certificate=True)
    assert operator.degree() == 3 and verify_telescoper(operator, f, certificates)
    assert apply_operator(operator, f).is_summable(y) and not (1 / (c * s + y)).has_telescoper(s)
    assert len(operator_coefficients(operator)) == 4


def test_nested_rings_and_our_field():
    y = QQ["t"].fraction_field()["x"].gen()
    expected = (t / (t + 2 * x)).telescoper(t)
    s = y.base_ring().gen()
    assert (s / (s + 2 * y)).telescoper("t") == telescoper("t/(t + 2x)", "t") == expected
    f = RationalDifferenceField(t.parent())("t/(t + 2x)")
    assert f.telescoper("t") == expected and apply_operator(expected, f).parent() is f.parent()


def test_progress_is_reported(capsys):
    set_verbose(1)
    try:
        (1 / (t + 2 * x)).telescoper(t)
    finally:
        set_verbose(0)
    assert "trying order 2" in capsys.readouterr().out
