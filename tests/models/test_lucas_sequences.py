"""Sums of Lucas sequences. Pell's numbers, which the package does not name, show that the record is all it needs."""

import pytest

from sage_dres.all import definite_sum, solve_recurrence
from sage_dres.constants import ball
from sage_dres.formulas import FUNCTIONS, Number, read, value
from sage_dres.formulas import functions as fn
from sage_dres.models import normal_form


@pytest.fixture(scope="module", autouse=True)
def pell():
    pair = fn.LucasPair(2, read("1 + sqrt(2)"), ("pell",), ("companion",))
    yield pair
    del FUNCTIONS["pell"], FUNCTIONS["companion"]


def test_values(pell):
    assert [pell.U(m) for m in range(-3, 7)] == [5, -2, 1, 0, 1, 2, 5, 12, 29, 70]
    assert [pell.V(m) for m in range(-2, 5)] == [6, -2, 2, 2, 6, 14, 34]


@pytest.mark.parametrize(
    ("summand", "assuming", "expected"),
    [
        ("binomial(n, j)*fibonacci(m + j)", None, "fibonacci(m + 2*n)"),
        ("binomial(n, j)*lucas(m + j)", "m in ZZ", "lucas(m + 2*n)"),
        ("binomial(n, j)*fibonacci(m - j)", "m in NN", "fibonacci(m + n)"),
        ("binomial(n, j)*2^j*fibonacci(m + j + 1)", None, "fibonacci(m + 3*n + 1)"),
        ("fibonacci(m + j)", None, "fibonacci(m + n + 2) - fibonacci(m + 1)"),
        ("lucas(j + 50)", None, "lucas(n + 52) - 45537549124"),
        ("binomial(n, j)*2^j*pell(m + j)", None, "pell(m + 2*n)"),
        ("binomial(n, 2*j)*2^j", None, "companion(n)/2"),
        ("2*pell(j)^2", None, "pell(n)*pell(n + 1)"),
        ("(-1)^j/(pell(j + 1)*pell(j + 2))", None, "pell(n + 1)/pell(n + 2)"),
        ("pell(j)*fibonacci(j)", None, None),
        ("1/(pell(2*j + 1) + 1)", None, None),
    ],
)
def test_sums(summand, assuming, expected):
    question = f"sum({summand}, j, 0, n)"
    found = definite_sum(question, assuming=assuming)
    printed = str(found).partition(" for ")[0]
    assert printed == expected or (expected is None and "sum" not in printed and "sqrt" not in printed)
    for point in ({"n": Number(n), "m": Number(3)} for n in range(5)):
        assert value(read(printed), point) == value(read(question), point)


def test_recurrences():
    assert str(solve_recurrence("F(n + 2) = 6*F(n + 1) - F(n)", [1, 5])) == "pell(2*n + 1) for n >= 0"


@pytest.mark.parametrize(
    ("summand", "last"),
    [
        ("(-1)^j/(fibonacci(j + m)*fibonacci(j + m + 1))", "n"),
        ("(-1)^j/(lucas(3*j + m)*lucas(3*j + m + 3))", "n"),
        ("1/(fibonacci(2*j + m)*fibonacci(2*j + m + 2))", "n"),
        ("(-1)^j/(fibonacci(m + n - j)*fibonacci(m + n - j + 1))", "n"),
        ("1/(fibonacci(j + m)*fibonacci(j + m + 2))", "n"),
        ("fibonacci(j + m)^2", "n"),
        ("fibonacci(j + m)/9^j", "oo"),
        ("lucas(2*j + m)^2/99^j", "oo"),
    ],
)
def test_an_offset_need_not_be_an_integer(summand, last):
    printed = str(definite_sum(summand, "j", 0, last)).partition(" for ")[0]
    assert "sum" not in printed
    for point in ({"n": Number(4), "m": read(m)} for m in ("17/7", "3")):
        added = value(read(f"sum({summand}, j, 0, {last.replace('oo', '40')})"), point)
        assert abs(ball(value(read(printed), point)) - ball(added)) < 1e-9


def test_cassini_needs_an_integer():
    f = read("fibonacci(m + n + 1)*fibonacci(m + n - 1) - fibonacci(m + n)^2 - (-1)^(m + n)")
    assert not normal_form(f, "mn") and normal_form(f, "n")


def test_the_shortest_form_is_searched_for_only_on_request():
    f = read("fibonacci(n) + fibonacci(n + 1)")
    assert normal_form(f, "n") == read("3*fibonacci(n)/2 + lucas(n)/2")
    assert normal_form(f, "n", shortest=True) == read("fibonacci(n + 2)")
