"""Recurrences of formulas, against the values of the formulas."""

import pytest

from sage_dres.all import definite_sum
from sage_dres.formulas import Number, add, read, value
from sage_dres.models import vanishes
from sage_dres.solving import NoAnnihilator, annihilator

POINT = {"q": Number(2) / 3, "x": Number(5) / 7}


def at(f, i):
    return value(f, POINT | {"n": Number(i)}, fully=True)


@pytest.mark.parametrize(
    "text, order",
    [
        ("0", 0),
        ("pi*2^n + n!", 2),
        ("binomial(5, n)", 1),
        ("1/(n - 3)", 1),
        ("sqrt(2)^n + 1/(n + sqrt(3))", 4),
        ("cos(n*x)*n", 2),
        ("harmonic(n)^2", 3),
        ("fibonacci(2*n + 1)*harmonic(n - 4)", 4),
        ("legendre_P(n, x)", 2),
        ("hermite(n - 3, x)^2", 3),
        ("chebyshev_T(2*n, x) + laguerre(n, x)", 4),
        ("sum(legendre_P(j, x)/j!, j, 2, n)", 3),
        ("sum(binomial(3, j), j, 0, n)", 2),
        ("harmonic(n)*lucas(n + 1)^2", 6),
        ("product(j^2 + 1, j, 1, n)", 1),
        ("gamma(n/2 + 1)", 4),
        ("floor(n/3)*2^n", 9),
        ("q^(n^2) + qpochhammer(x, q, n)", 2),
        ("1/(1 - q^(n - 2))", 1),
        ("sum(q^(j^2), j, 0, n)", 2),
    ],
)
def test_the_values_satisfy_the_recurrence(text, order):
    f = read(text)
    operator, _, start = annihilator(f, "n")
    assert 0 <= operator.order <= order and operator[-1] == 1 and start < 10
    for i in range(start, start + 6):
        assert vanishes(add(*(at(c, i) * at(f, i + k) for k, c in enumerate(operator))))


@pytest.mark.parametrize(
    "text",
    [
        "log(n + 1)",
        "sqrt(n)",
        "1/harmonic(n + 1)",
        "1/(2^n + n!)",
        "2^(n^3)",
        "harmonic(n^2)",
        "n^n",
        "sum(j, j, n, 8) + n^2",
        "(n^2)!",
    ],
)
def test_what_has_no_known_recurrence_is_named(text):
    with pytest.raises(NoAnnihilator) as caught:
        annihilator(read(f"2^n + {text}"), "n")
    assert "n" in caught.value.culprit.names


def test_a_sequence_with_polynomials_on_its_right_side_is_summed_over():
    sequences = {"a": "a(n+1) = 2*a(n) + legendre_P(n,x), a(0) = 1"}
    terms = [Number(1)]
    for i in range(7):
        terms.append(2 * terms[-1] + at(read("legendre_P(n, x)"), i))
    s = definite_sum("sum((2*k + 1)*(a(k + 1) - 2*a(k)), k, 0, n)", sequences=sequences)
    assert "sum" not in str(s)
    for n in range(6):
        expected = add(*((2 * k + 1) * (terms[k + 1] - 2 * terms[k]) for k in range(n + 1)))
        assert s(n=n, x="5/7") == str(expected)


def test_a_fractional_bound_is_not_shifted_as_if_it_were_whole():
    with pytest.raises(NoAnnihilator):
        annihilator(read("sum(k!, k, 0, n/2)"), "n")
