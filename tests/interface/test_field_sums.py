"""Definite sums in difference fields, against the terms of the sequence."""

import pytest

from sage_dres.all import QQ, DifferenceField, NoClosedFormError, PoleError, QuadraticField, definite_sum, dumps, loads
from sage_dres.formulas import Call, Number, Recurrent, Sum, read, replaced, value
from sage_dres.models import vanishes

HARMONIC, FIBONACCI = {"h": "h + 1/(x + 1)"}, {"a": "b", "b": "a + b"}
EXAMPLE_9 = "(636*a^3 + 443*a^2*b - 1428*a*b^2 + 565*b^3)/((3*a - 2*b)^2*(a - b)^2*(2*a - b)*(a + b))"


def formula_at(s, n, field=None, initial=None, start=0):
    """From the piece that holds there, and not from the sum again."""
    point = {"n": Number(n)}
    piece = next(p for p in s._answer.pieces if all(c.at(point).truth() is not False for c in p.conditions))

    def term(f):
        is_name = isinstance(f, Call) and f.function.is_formal and not isinstance(f.function, Recurrent)
        return read(field(f.function.name).sequence(initial, start)(f.parts[0].as_integer())) if is_name else None

    return replaced(value(piece.formula, point, fully=True), term)


@pytest.mark.parametrize(
    "images, f, initial, start, low",
    [
        (HARMONIC, "h^3", [0], 0, 1),
        (HARMONIC, "h/(x + 1)", [5], 3, 0),
        (HARMONIC, "1/((x + 1)*h^2 + h)", [0], 0, 1),
        (HARMONIC | {"u": "u + (h + 1/(x + 1))/(x + 1)"}, "x*u", [0, 0], 0, 0),
        (HARMONIC | {"s": "-s"}, "s*x*h", [0, 1], 0, 0),
        (FIBONACCI, "a*b", [3, 7], 0, -3),
        (FIBONACCI, "1/(a*(a + b))", [0, 1], 0, 1),
        ({"a": "b", "b": "a + 2*b"}, "a^2", [0, 1], 0, 0),
        ({"a": "b", "b": "5*b - 6*a"}, EXAMPLE_9, [1, 7], 0, 0),
        ({"a": "b + c", "b": "a + c", "c": "a + b"}, "a*b", [1, 2, 3], 0, 0),
        ({"a": "a + x*b", "b": "a - b"}, "x*b", [1, 2], 0, 0),
        ({"p": "(x - 3)*p + 1"}, "(x - 4)*p + 1", [1], 0, 0),
        ({"p": "(x + 1)*p", "s": "p*s"}, "(p - 1)*s", [1, 1], 0, 0),
        ({"p": "c*p"}, "x*p", [1], 0, 0),
        ({"t": "t^2 - t + 1"}, "1/t", [2], 0, 0),
        (HARMONIC | {"t": "t^2"}, "h + t^2 - t", [0, 2], 0, 1),
    ],
)
def test_sums(images, f, initial, start, low):
    field = DifferenceField(QQ["c"]["x"] if images == {"p": "c*p"} else QQ["x"], images)
    s, terms = definite_sum(field(f), "x", low, "n", initial=initial, start=start), field(f).sequence(initial, start)
    assert not any(isinstance(node, Sum) and node.index == "x" for node in s._answer.pieces[0].formula.walk())
    for n in range(6):
        assert vanishes(formula_at(s, n, field, initial, start) - read(sum(terms[low : n + 1], QQ(0))))
    assert loads(dumps(s))(5) == sum(terms[low:6])


def test_a_number_field():
    constants = QuadraticField(2, "w")
    p = DifferenceField(constants["x"], {"p": "w*p"}).gen()
    assert p.definite_sum(0, "n", initial=[1])(4) == sum(constants.gen() ** i for i in range(5))


def test_messages():
    h, t = DifferenceField(QQ["x"], HARMONIC | {"t": "t^2"}).gens()
    with pytest.raises(PoleError, match="x = 0"):
        (1 / h).definite_sum(0, "n", initial=[0, 2])
    with pytest.raises(NoClosedFormError, match="no formula for t"):
        t.definite_sum(0, "n", initial=[0, 2])
    with pytest.raises(NoClosedFormError, match="for these values"):
        DifferenceField(QQ["x"], {"t": "t^2 - t + 1"})("1/t").definite_sum(0, "n", initial=[1])
    with pytest.raises(ValueError, match="over x alone"):
        h.definite_sum("k", 0, "n", initial=[0, 2])
    with pytest.raises(ValueError, match="a bound involves t"):
        h.definite_sum(0, "t", initial=[0, 2])
    with pytest.raises(TypeError, match="initial is no option"):
        definite_sum("k", "k", 0, "n", initial=[0])


@pytest.mark.parametrize(
    "f",
    [
        "1/((k + 1)*harmonic(k)*harmonic(k + 1))",
        "k*k!/((k! + 1)*((k + 1)! + 1))",
        "6^k/((2^k + 3^k)*(2^(k + 1) + 3^(k + 1)))",
        "(-1)^k/(a(k)*a(k + 1))",
    ],
)
def test_typed_fractions_in_sums_products_and_sequences(f):
    rule = {"a": "a(n + 2) = 2*a(n + 1) + a(n), a(0) = 0, a(1) = 1"}
    s = definite_sum(f, "k", 1, "n", sequences=rule)
    assert not any(isinstance(node, Sum) for node in s._answer.pieces[0].formula.walk())
    for n in range(5):
        assert formula_at(s, n) == value(s._question.formula, {"n": Number(n)}, fully=True)


def test_a_failed_search_is_no_proof():
    with pytest.raises(NoClosedFormError, match="not tried"):
        definite_sum("1/harmonic(k)", "k", 1, "n")
