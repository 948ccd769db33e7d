"""Planted sums are found, and a no agrees with a second method or with a known theorem."""

import random

import pytest

from sage_dres.algebra.fields import _ungraded, tower
from sage_dres.all import (
    QQ,
    DifferenceField,
    HypergeometricTerms,
    NotSummableError,
    PRecursiveField,
    QuadraticField,
    UndecidedError,
    Unknown,
    binomial,
    factorial,
    fibonacci,
)
from sage_dres.arith._fractions import Frac

R = QQ["x"]
APERY = ["-(x+1)^3/(x+2)^3", "(2x+3)(17x^2+51x+39)/(x+2)^3"]
HARMONIC = ["-(x+1)/(x+2)", "(2x+3)/(x+2)"]
FIELDS = {
    "fibonacci": lambda: PRecursiveField(R, [1, 1]),
    "example 9": lambda: PRecursiveField(R, [-6, 5]),
    "related eigenvalues": lambda: PRecursiveField(R, [-8, 6]),
    "jordan": lambda: PRecursiveField(R, [-4, 4]),
    "periodic": lambda: PRecursiveField(R, [-1, 1]),
    "tribonacci": lambda: PRecursiveField(R, [1, 1, 1]),
    "affine": lambda: DifferenceField(R, {"t0": "t1", "t1": "t0 + t1 + x"}),
    "example 4": lambda: DifferenceField(R, {"t0": "2 t0 + x t1", "t1": "2 t1"}),
    "factorial": lambda: PRecursiveField(R, ["x + 1"]),
    "harmonic": lambda: DifferenceField(R, {"h": "h + 1/(x+1)"}),
    "harmonic of order 2": lambda: PRecursiveField(R, HARMONIC),
    "harmonic and factorial": lambda: DifferenceField(R, {"h": "h + 1/(x+1)", "t": "(x+1) t"}),
    "derangements": lambda: PRecursiveField(R, ["x + 1", "x + 1"]),
    "apery": lambda: PRecursiveField(R, APERY),
    "double factorial": lambda: PRecursiveField(R, ["x + 1", 0]),
    "order 3": lambda: PRecursiveField(R, ["x + 1", 1, "1/(x + 2)"]),
    "nested": lambda: DifferenceField(R, {"h": "h + 1/(x+1)", "s": "s + h^2/(x+1)"}),
    "legendre": lambda: PRecursiveField(QQ["z"]["x"], ["-(x+1)/(x+2)", "(2x+3) z/(x+2)"]),
    "chebyshev": lambda: PRecursiveField(QQ["x,z"], [-1, "2z"], variable="x"),
    "number field": lambda: PRecursiveField(QuadraticField(2, "a")["x"], [1, "a"]),
}
DECIDED = list(FIELDS)[:13]


def polynomial(rng, field, degree, in_x=1, homogeneous=False):
    def coefficient():
        return sum(rng.randint(-3, 3) * field.variable() ** i for i in range(in_x + 1)) or 1

    total = field(0)
    for d in [degree, degree] + ([] if homogeneous else [rng.randint(0, degree)]):
        term = field(coefficient())
        for _ in range(d):
            term *= rng.choice(field.gens())
        total += term
    return total or field.gen() ** degree


def linear(rng, field, in_x=0):
    return sum((rng.randint(1, 4) + rng.randint(0, in_x) * field.variable()) * t for t in field.gens())


def check_planted(g, **bounds):
    f = g.sigma() - g
    difference = f.antidifference(**bounds) - g
    assert difference.sigma() == difference


@pytest.mark.parametrize("name", FIELDS)
def test_planted_polynomials(name):
    rng, field = random.Random(name), FIELDS[name]()
    for degree in (1, 2):
        check_planted(polynomial(rng, field, degree) / (field.variable() + rng.randint(-2, 3)))


@pytest.mark.parametrize("name", FIELDS)
def test_planted_normal_denominators(name):
    rng, field = random.Random(name), FIELDS[name]()
    p, q = linear(rng, field), linear(rng, field, 1) + 1
    check_planted(polynomial(rng, field, 1) / (p * p.sigma(2)))
    check_planted(polynomial(rng, field, 1) / p**2 + 1 / q)


@pytest.mark.parametrize("name", DECIDED)
def test_planted_special_denominators(name):
    rng, field = random.Random(name), FIELDS[name]()
    for special in field.special_polynomials():
        check_planted(polynomial(rng, field, 2) / (special * linear(rng, field)))


@pytest.mark.parametrize("name", [name for name in DECIDED if name != "tribonacci"])
def test_the_decision_agrees_with_the_ansatz(name):
    """The reduction in a tower shares no bound with the ansatz, and the blind search shares no theory."""
    rng, field = random.Random(name), FIELDS[name]()
    shift, answers = field._shift, set()
    for i in range(6):
        p = linear(rng, field)
        g = polynomial(rng, field, 1) / p
        f = [polynomial(rng, field, 2, i // 3), g.sigma() - g + 1 / (field.variable() + i), g.sigma() - g][i % 3]
        answer = f.is_summable()
        answers.add(answer)
        ((preimage, remainder),) = tower(shift, 24).reduce([f._value], shift.one)
        assert answer is (not remainder)
        g = preimage()
        assert shift(g) - g + remainder == f._value
        if not answer:
            hints = [s._value.num for s in field.special_polynomials()]
            assert not isinstance(_ungraded.search(shift, shift.one, f._value, hints, 0, 1), Frac)
    assert True in answers


def test_the_sums_of_sequences():
    def harmonic(k):
        return sum(QQ(1) / i for i in range(1, k + 1))

    def apery(n):
        return sum(binomial(n, k) ** 2 * binomial(n + k, k) ** 2 for k in range(n + 1))

    cases = [
        ("fibonacci", [1, 1], text, value)
        for text, value in {
            "t0": fibonacci,
            "t0^2": lambda k: fibonacci(k) ** 2,
            "x t0": lambda k: k * fibonacci(k),
            "1/(t0 (t0 + t1))": lambda k: 1 / (fibonacci(k) * fibonacci(k + 2)),
        }.items()
    ]
    for name, initial, h in (("harmonic", [1], "h"), ("harmonic of order 2", [1, QQ(3) / 2], "t0")):
        cases += [
            (name, initial, h, harmonic),
            (name, initial, f"x {h}", lambda k: k * harmonic(k)),
            (name, initial, f"{h}^2", lambda k: harmonic(k) ** 2),
        ]
    cases += [
        ("factorial", [1], "x t0", lambda k: k * factorial(k)),
        ("apery", [5, 73], "(x+1) t1^2 - x t0^2", lambda k: (k + 1) * apery(k + 1) ** 2 - k * apery(k) ** 2),
    ]
    for name, initial, text, value in cases:
        values = FIELDS[name]()(text).antidifference().sequence(initial, start=1)
        assert values(12) - values(1) == sum(value(k) for k in range(1, 12)), (name, text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("example 9", "1/t0"),
        ("fibonacci", "1/t0 + 1/t1"),
        ("fibonacci", "1/(t0 t1)"),
        ("fibonacci", "t0/x"),
        ("fibonacci", "1/x"),
        ("factorial", "t0"),
        ("harmonic", "h/(x+1)"),
        ("harmonic", "1/x^2"),
        ("harmonic of order 2", "1/x^2"),
        ("harmonic of order 2", "t0/(x+1)"),
        ("apery", "t0"),
        ("apery", "1/((x+1)^3 t0 t1)"),
        ("legendre", "t0"),
        ("order 3", "t0/x"),
    ],
)
def test_proved_not_summable(name, text):
    f = FIELDS[name]()(text)
    assert f.is_summable(certificate=True) == (False, None)
    with pytest.raises(NotSummableError):
        f.antidifference()


def test_sums_that_need_a_denominator_which_the_summand_lacks():
    assert FIELDS["harmonic of order 2"]()("1/x").is_summable() is True
    a, b = FIELDS["fibonacci"]().gens()
    cassini = b**2 - a * b - a**2
    check_planted(a**3 / (b * cassini) + 1 / cassini)
    check_planted(a / (b * cassini**2))
    # Here u and v are constants, and every antidifference has u - 1 or v - 1 in its denominator.
    u, v, y = DifferenceField(R, {"u": "u", "v": "v", "y": "2y"}).gens()
    check_planted(1 / ((u - 1) * ((u - 1) * y + v - 1)))
    # The same with new constants that are not generators, and with irrational eigenvalues.
    a, b, v, y = DifferenceField(R, {"a": "b", "b": "a + b", "v": "v", "y": "2y"}).gens()
    u = (b**2 - a * b - a**2) ** 2
    g = 1 / ((u - 1) * ((u - 1) * y + v - 1))
    check_planted(g, multiplicity=0)
    assert (g.sigma() - g + a / g.parent().variable()).is_summable(multiplicity=0) is False
    with pytest.raises(UndecidedError, match="field_degree=1"):
        (g.sigma() - g).antidifference(field_degree=1, multiplicity=0)


def test_first_order_fields_agree_with_gosper():
    rng, terms, answers = random.Random(1), HypergeometricTerms(R), set()
    x = R.gen()
    for ratio, term in (("x + 1", "factorial(x)"), ("(2x+1)/(2x+2)", "binomial(2x,x)/4^x"), ("2", "2^x")):
        field = PRecursiveField(R, [ratio])
        for _ in range(8):
            c = (rng.randint(0, 1) + rng.randint(1, 2) * x) / (x + 1) ** rng.randint(0, 1)
            answer = (c * field.gen()).is_summable()
            assert answer is (c * terms(term)).is_summable()
            answers.add(answer)
    assert answers == {True, False}


def test_far_poles():
    for name in ("fibonacci", "apery"):
        t = FIELDS[name]().gen()
        check_planted(1 / t + 1 / t.sigma(25))
        assert (1 / t.sigma(8) - 1 / t).antidifference() == sum(1 / t.sigma(i) for i in range(8))
        assert (1 / t.sigma(60) + 1 / t).is_summable() is False


def test_nonlinear_recurrences():
    t = DifferenceField(R, {"t": "t(1 - t)"}).gen()
    assert (1 / (1 - t)).antidifference() == (1 / (1 - t)).antidifference(hints=[t], multiplicity=0) == 1 / t
    check_planted(t.parent().variable() * t**2)
    check_planted(1 / (t + 2))
    a, b = DifferenceField(R, {"a": "b", "b": "(b + 1)/a"}).gens()
    check_planted(a / b)
    assert (a.sigma(5), a.sigma(-1).sigma()) == (a, a)


def test_undecided_names_the_bounds_and_raising_them_helps():
    field = DifferenceField(R, {"a": "b", "b": "(x+1) a + b", "h": "h + 1/(x+1)"})
    assert field("1/x").is_summable(extra_degree=0) is Unknown
    with pytest.raises(UndecidedError, match="multiplicity=2 and extra_degree=0: raise"):
        field("1/x").antidifference(extra_degree=0)
    assert field("1/x").is_summable() is True


def test_a_hint_supplies_a_special_polynomial():
    # With s - h^2 a constant, this sum needs it as a denominator, and it is not a product of linear forms.
    images = {"h": "h + 1/(x+1)", "s": "s + 2h/(x+1) + 1/(x+1)^2", "y": "y + (s - h^2)/(x+1)^2"}
    assert DifferenceField(R, images)("1/x^2").is_summable() is True
    field = DifferenceField(R, {**images, "a": "b", "b": "(x+1) a + b"})  # no tower, so a search
    assert field("1/x^2").is_summable(multiplicity=0) is Unknown
    g = field("1/x^2").antidifference(hints=["s - h^2"])
    assert g.sigma() - g == field("1/x^2")
