"""Text as people type or paste it, other systems' expressions, and input that must be refused."""

import random
import traceback

import pytest
import sympy

from sage_dres.all import (
    GF,
    QQ,
    RR,
    SR,
    FunctionField,
    HypergeometricTerms,
    LimitError,
    PRecursiveField,
    RationalDifferenceField,
    antidifference,
    operator_coefficients,
)

R = QQ["x,y"]
x, y = R.gens()
FIELD, TERMS, SEQUENCES = RationalDifferenceField(R), HypergeometricTerms(R), PRecursiveField(QQ["x"], [1, 1], "y,z")
PARENTS = [FIELD, TERMS, SEQUENCES]


@pytest.mark.parametrize("parent", PARENTS)
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x**2 + x^2", 2 * x**2),
        ("2x + 3 y", 2 * x + 3 * y),
        ("(x+1)(x+2)", (x + 1) * (x + 2)),
        ("1/(x(x+1))", 1 / (x * (x + 1))),
        ("-x^2 + x^-1", -(x**2) + 1 / x),
        ("2^3^2", R(512)),
        ("x \N{MINUS SIGN} 1", x - 1),
        ("x\N{MIDDLE DOT}y + x\N{DOT OPERATOR}2", x * y + 2 * x),
        ("x\N{SUPERSCRIPT TWO} + y\N{SUPERSCRIPT MINUS}\N{SUPERSCRIPT ONE}", x**2 + 1 / y),
        ("x\N{NO-BREAK SPACE}+\N{NARROW NO-BREAK SPACE}1", x + 1),
        ("\N{ZERO WIDTH NO-BREAK SPACE}x + 1\r\n", x + 1),
        ("x^{12} +\n 1", x**12 + 1),
    ],
)
def test_typed_text(parent, text, expected):
    assert parent(text) == parent(expected)


def test_factorials():
    assert TERMS("x! (x + y)!^2") == TERMS("factorial(x)*factorial(x + y)^2")


@pytest.mark.parametrize("parent", PARENTS)
@pytest.mark.parametrize(
    ("text", "error", "advice"),
    [
        ("0.5*x", TypeError, "exact fraction"),
        ("1e3", TypeError, "exact fraction"),
        ("1/2x", ValueError, r"write /\(2\*x\)"),
        ("1/x(x+1)", ValueError, "ambiguous"),
        ("xy", ValueError, r"write x\*y"),
        ("x +", ValueError, "found the end"),
        ("(x", ValueError, r"expected '\)'"),
        ("", ValueError, "expected a number"),
        ("sin(x)", ValueError, r"sin\(x\)"),
        ("x.parent()", ValueError, "cannot read"),
        ("1/(x - x)", ZeroDivisionError, "division by zero"),
    ],
)
def test_bad_text_names_the_cause(parent, text, error, advice):
    with pytest.raises(error, match=advice):
        parent(text)


@pytest.mark.parametrize("parent", PARENTS)
@pytest.mark.parametrize(
    "text",
    [
        "x^(10^12)",
        "9^9^9",
        "(" * 10**5 + "x" + ")" * 10**5,
        "-" * 10**5 + "x",
        "x+" * 10**6,
        "((x+y+1)^900)^900",
        "(x+1)" * 10**5,
    ],
    ids=["exponent", "tower", "parentheses", "signs", "length", "expansion", "factors"],
)
def test_limits(parent, text):
    with pytest.raises(LimitError):
        parent(text)


@pytest.mark.parametrize("parent", PARENTS)
def test_fuzzed_text_sees_only_documented_errors(parent):
    generator = random.Random(0)
    atoms = ["x", "y", "0", "1", "2", "(x+1)", "(y-x)", "10^9", "I", "pi", "1/2", "(-1)"]
    noise = [*"+-*/^()!,. \n_[=\0\N{SUPERSCRIPT TWO}\N{VULGAR FRACTION ONE HALF}\N{ARABIC-INDIC DIGIT THREE}", "e5"]
    shapes = ["{}+{}", "{}-{}", "{}*{}", "{}/{}", "({})^({})", "({})!{}", "binomial({},{})", "rising({},{})"]
    shapes += ["gamma({})*{}", "sqrt({})/{}", "product({},x,0,{})", "({})({})"]

    def formula(depth):
        if not depth:
            return generator.choice(atoms)
        return generator.choice(shapes).format(formula(depth - 1), formula(generator.randrange(depth)))

    read = 0
    for _ in range(1500):
        text = formula(generator.randint(1, 3))
        if generator.random() < 0.4:
            place = generator.randrange(len(text))
            text = text[:place] + generator.choice(noise) + text[place + generator.randint(0, 1) :]
        try:
            value = parent(text)
        except (ValueError, TypeError, ZeroDivisionError) as error:
            assert "raise " in traceback.extract_tb(error.__traceback__)[-1].line, text  # ours, and not by accident
        else:
            read += 1
            assert len(str(value)) > 10**4 or parent(str(value)) == value, text
    assert read > 100


def test_other_systems_convert_in():
    t = FunctionField(QQ, "x").gen()
    field = RationalDifferenceField(QQ["x"])
    for z in (SR.var("x"), sympy.Symbol("x"), t):
        f = 1 / (z * (z + 1))
        assert field(f).antidifference() == field("-1/x") == field(antidifference(f))
        assert TERMS(f) == TERMS("1/(x^2 + x)")


def test_operators_convert_out():
    t, k = QQ["t,k"].gens()
    assert str(operator_coefficients((1 / (t * (t + k))).telescoper(t))) == "[-t, t + 1]"


@pytest.mark.parametrize(("ring", "cause"), [(GF(5), "positive characteristic"), (RR, "floating point")])
def test_unsupported_coefficients(ring, cause):
    z = ring["z"].gen()
    for call in (z.is_summable, z.discrete_residues, z.shift_set, lambda: z.definite_sum(0, 3)):
        with pytest.raises(TypeError, match=cause):
            call()
