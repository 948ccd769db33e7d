"""Products against plain multiplication, with their zeros, poles and reversed ranges."""

import pytest

from sage_dres.all import PoleError, UndecidedError, definite_sum, prove_identity

from .test_floors import assert_closes


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("(k^3 - 1)/(k^3 + 1), k, 2, n", "2*(n^2 + n + 1)/(3*n*(n + 1)) for n >= 1"),
        ("1 - 1/k^2, k, 2, n", "(n + 1)/(2*n) for n >= 1"),
        ("binomial(n, k + 2), k, 1, n", "0 for n >= 1; 1 for n = 0"),
        ("fibonacci(k + 1)/fibonacci(k), k, 1, n", "fibonacci(n + 1) for n >= 0"),
        ("2^(k^2), k, 1, n", "2^(n*(n + 1)*(2*n + 1)/6) for n >= 0"),
        ("k^2 + 1, k, 1, n", "product(k^2 + 1, k, 1, n) for n >= 0"),
        ("1 - a*q^k, k, 0, n - 1", "qpochhammer(a, q, n) for n >= 0"),
        ("1 - q^k, k, 1, oo", "qpochhammer(q, q, oo) for abs(q) < 1"),
    ],
)
def test_products_as_a_textbook_writes_them(text, printed):
    assert str(definite_sum(f"product({text})")) == printed


@pytest.mark.parametrize(
    "factor",
    [
        *("k", "(k - 3)/(k - 6)", "1 - 1/(k + 1)^2", "k^3 - 1", "(k^2 + 1)^2/(k^2 + 6*k + 10)", "n*k + 1", "k^n"),
        *("(2^k - 8)/(2^(k - 5) - 8)", "(2^(k + 4) - 64)/(2^k - 64)", "1/factorial(4 - k)", "binomial(n, k + 2)"),
        *(
            "factorial(2*k)/factorial(2*k - 1)",
            "factorial(k + 2)/factorial(k)",
            "product((-1)^i, i, 1, k)",
            "abs(k - 4) + 1",
            "k/n",
        ),
    ],
)
def test_zeros_poles_and_reversed_ranges(factor):
    assert_closes(f"product({factor}, k, 1, n)", "n in ZZ", n=range(-5, 10))


@pytest.mark.parametrize(
    "factor", ["x + 2^k", "(k - 1)*(x + 2^k)", "1 - x^k", "(k^2 + x)/((k + 2)^2 + x)", "(k + x + 1)/(k + x)", "x^k"]
)
def test_special_values_of_a_parameter(factor):
    assert_closes(f"product({factor}, k, 2, n)", "n in ZZ", n=range(-2, 5), x=["2/7", 0, -1, -4, 1])


def test_signs_that_need_a_number_field_to_be_compared():
    assert_closes("product((1 - x^k)/(-1)^k, k, 2, floor(n/2))", n=range(12), x=["2/7"])


def test_products_with_two_integers():
    for text in (
        "product(binomial(m, k), k, 0, n)",
        "product(k, k, m, n)",
        "product(k - m^2, k, 1, n)",
        "product((m - k + 1)/k, k, 1, n)",
    ):
        assert_closes(text, "m in NN", m=range(5), n=range(6))


def test_a_reversed_range_at_a_root_of_unity():
    with pytest.raises(PoleError):
        definite_sum("product(1 - x^k, k, m, n)")(m=3, n=1, x=-1)


def test_single_values():
    assert definite_sum("product(ceil(k/2), k, 1, 2*n)")(n=3) == 36
    assert definite_sum("product(x + 2^k, k, 1, n)")(x=0, n=2) == 8
    assert definite_sum("product(qbinomial(k + 1, 2, -1), k, 1, n)")(n=2) == 1
    for text, n in (("tan(pi*k/n), k, 0, n", 2), ("cot(pi*k/2), k, 1, n", 2), ("k/n, k, 0, 1", 0)):
        with pytest.raises(PoleError):
            definite_sum(f"product({text})", assuming="n in NN")(n=n)


def test_infinity_is_no_number():
    with pytest.raises(UndecidedError):
        definite_sum("product(1 - 1/k^2, k, 2, oo)")


def test_products_in_sums_and_in_proofs():
    assert_closes("sum(product((i + x)/i, i, 1, k), k, 0, n)", n=range(6), x=["2/7", -2])
    assert_closes("sum(k^2*product(i^2 + 1, i, 1, k - 1), k, 1, n)", n=range(6))
    claim = "product((k^3 - 1)/(k^3 + 1), k, 2, n) = 2*(n^2 + n + {})/(3*n*(n + 1))"
    assert prove_identity(claim.format(1), assuming="n >= 1")
    assert not prove_identity(claim.format(2), assuming="n >= 1")
