"""Nested sums and P-recursive sequences as classes of summands, against the values of the formulas."""

import random

import pytest

from sage_dres.errors import NoTelescoperError, UndecidedError
from sage_dres.formulas import (
    ONE,
    LinearRecurrence,
    Number,
    Recurrent,
    add,
    from_plain,
    read,
    shifted,
    symbol,
    to_plain,
    value,
)
from sage_dres.interface.results._sequences import sequences_of
from sage_dres.models import (
    collected,
    conditions_for,
    decompose,
    nested_antidifference,
    normal_form,
    related,
    telescope,
)

PARAMETERS = {"x": ONE * 2 / 7, "y": ONE * 5 / 3, "a": ONE * 3, "b": ONE * 2}
SUMS = [
    *("harmonic(k)", "harmonic(k + 2, 2)", "harmonic(2*k - 1)", "harmonic(n - k)", "harmonic(n + k)", "harmonic(n)"),
    *("harmonic(3*k)", "psi(k + 1)", "sum((-1)^j/j, j, 1, k)", "sum(harmonic(j)/j^2, j, 2, k + 1)"),
    *("sum(binomial(n, j), j, 0, k)", "sum(1/(j + k), j, 1, k)", "sum(1/(j^2 + 1), j, -1, k)", "sum(2^j/j, j, k, n)"),
    *("sum(1/j, j, k + 1, 2*k)", "sum(sum(1/(i*j), i, 1, j), j, 1, k)", "sum(1/(j + 3), j, -2, k)"),
]
TERMS = [
    *("1", "k", "1/(k + 1)", "(-1)^k", "2^(n - k)", "4^k + 8^k", "(-2)^(k + 1)*k", "x^k", "binomial(n, k)"),
    *("binomial(2*k, k)/4^k", "1/(n + 1 - k)", "1/factorial(k)/factorial(n - k)", "rising(1/2, k)/factorial(k)"),
]
SEQUENCES = [
    *("fibonacci(k)", "lucas(2*k + 1)", "fibonacci(n - k)", "fibonacci(k - 1)^2", "legendre_P(k + 1, x)"),
    *(
        "chebyshev_T(n - k, x)",
        "chebyshev_U(2*k, x)",
        "hermite(k - 1, x)",
        "laguerre(k, x)",
        "gen_laguerre(n - k, k, x)",
    ),
    *("gegenbauer(k, a, x)", "jacobi_P(k, a, b, x)", "sum(fibonacci(j)/j, j, 1, k)", "harmonic(k)*lucas(k)"),
]


def at(f, k, n=19):
    return value(f, PARAMETERS | {"k": Number(k), "n": Number(n)}, fully=True)


def assert_difference(f, g):
    for k in 4, 7:
        assert not normal_form(at(g, k + 1) - at(g, k) - at(f, k)), (f, g)


def product(seed, *pools):
    generator = random.Random(seed)
    return read("*".join(f"({generator.choice(pool)})" for pool in pools))


@pytest.mark.parametrize("seed", range(40))
def test_nested_antidifferences(seed):
    f = product(seed, TERMS, SUMS, ["1", *SUMS]) + product(-seed, TERMS, TERMS, SUMS)
    assert_difference(f, nested_antidifference(f, "k", ["n"]))
    assert not normal_form(at(normal_form(f, "kn"), 5) - at(f, 5))


@pytest.mark.parametrize("seed", range(30))
def test_planted_differences(seed):
    g = product(seed, TERMS, SEQUENCES if seed % 2 else SUMS)
    f = normal_form(shifted(g, "k", 1) - g, "kn")
    found, rest = decompose(f, "k", ["n"])
    assert not rest or not seed % 2
    found += nested_antidifference(rest, "k", ["n"])
    assert_difference(shifted(g, "k", 1) - g, found)


@pytest.mark.parametrize("seed", range(40))
def test_telescopers(seed):
    f = product(seed, ["binomial(n, k)", "1"], TERMS, SEQUENCES if seed % 2 else SUMS)
    coefficients, certificate = telescope(f, "k", "n")
    assert coefficients[-1] == 1
    assert_difference(add(*(c * shifted(f, "n", i) for i, c in enumerate(coefficients))), certificate)


@pytest.mark.parametrize(
    "text",
    [
        "binomial(n, k)*sum(binomial(k, j)^3, j, 0, k)",
        "sum(binomial(j + k, j)*binomial(n, j), j, 1, n - 2)",
        "binomial(n, k)*sum(binomial(k, j)*harmonic(j), j, 2, k)",
        "2^k*sum(binomial(j, k)/j, j, k, n)",
        "binomial(n, k)*sum(binomial(k, j)*sum(binomial(j, i)^2, i, 1, j), j, 0, k)",
    ],
)
def test_telescopers_of_definite_sums(text):
    f = read(text)
    coefficients, certificate = telescope(f, "k", "n")
    assert_difference(add(*(c * shifted(f, "n", i) for i, c in enumerate(coefficients))), certificate)


def test_a_pole_that_leaves_no_trace_gives_a_condition():
    f = read("sum((-1)^j*binomial(k - 3, j)*(j + 1), j, 0, k - 3)")
    found, conditions = related(f, "k")
    start = max(-value(form, {"k": Number(0)}).as_integer() for form in conditions)
    assert not normal_form(found, "k") and at(f, 4) and start > 4
    assert not any(at(f, k) for k in range(start, start + 4))
    assert conditions_for(read("sum(binomial(k, j)^3, j, 0, k)"), "k", ())
    assert conditions_for(read("sum(1/(j^2 + k^2), j, 1, k)"), "k", ()) is None


@pytest.mark.parametrize(
    "left, right",
    [
        ("sum(sum(1/(j*k), j, 1, k), k, 1, n)", "(harmonic(n)^2 + harmonic(n, 2))/2"),
        ("sum((-1)^k/k, k, 1, 2*n)", "harmonic(n) - harmonic(2*n)"),
        ("sum(harmonic(k)/k^2 + harmonic(k, 2)/k, k, 1, n)", "harmonic(n)*harmonic(n, 2) + harmonic(n, 3)"),
        ("sum(1/k, k, m + 1, m + n)", "psi(m + n + 1) - harmonic(m) + euler_gamma"),
        ("fibonacci(n + 1)*fibonacci(n - 1) - fibonacci(n)^2", "(-1)^n"),
        ("fibonacci(m + n)", "fibonacci(m - 1)*fibonacci(n) + fibonacci(m)*fibonacci(n + 1)"),
        ("fibonacci(2*n)/fibonacci(n)", "lucas(n)"),
        ("(n + 1)*legendre_P(n + 1, x) + n*legendre_P(n - 1, x)", "(2*n + 1)*x*legendre_P(n, x)"),
        ("gen_laguerre(n, 1, x) - gen_laguerre(n - 1, 1, x)", "laguerre(n, x)"),
    ],
)
def test_normal_forms_know_identities(left, right):
    assert not normal_form(read(left) - read(right), "mn")
    assert normal_form(read(left) - read(right) * 2, "mn")


def test_no_telescoper_is_claimed_only_with_a_proof():
    for sequence in "harmonic(k)", "fibonacci(k)^2", "legendre_P(k, x)":
        with pytest.raises(NoTelescoperError, match="obstructs"):
            telescope(read(f"{sequence}/(n^2 + k^2)"), "k", "n")
    with pytest.raises(UndecidedError, match="relations"):
        telescope(read("(legendre_P(k, 1) - 1)/(n^2 + k^2)"), "k", "n")


@pytest.mark.parametrize(
    "text", ["1/harmonic(k)", "harmonic(k^2)", "harmonic(k, s)", "legendre_P(k, k)", "2^harmonic(k)"]
)
def test_outside_the_classes(text):
    assert decompose(read(text), "k") is None


def test_sequences_by_recurrence():
    k, m, x = map(symbol, "kmx")
    derangements = sequences_of({"d": "d(n) = (n - 1)*(d(n - 1) + d(n - 2)), d(0) = 1, d(1) = 0"})["d"]
    assert [derangements(i) for i in range(6)] == [1, 0, 1, 2, 9, 44]
    a = Recurrent("a", LinearRecurrence.of([ONE, x, ONE], "m"))
    g, rest = decompose(k * a(k), "k")
    assert not rest and not collected(at(g, 5) - at(g, 4) - at(k * a(k), 4))
    assert from_plain(to_plain(g)) == g
    assert Recurrent("a", LinearRecurrence.of([ONE, -x, ONE], "m"))(k) != a(k)
    with pytest.raises(ValueError, match=r"does not determine a\(4\)"):
        Recurrent("a", LinearRecurrence.of([ONE, m - 3], "m"))


@pytest.mark.parametrize(
    "text, message",
    [
        ("a(n + 1) = a(n)^2", "linear"),
        ("a(n + 1) = a(n) + 1", "homogeneous"),
        ("a(2*n) = a(n)", "n plus an integer"),
        ("a(n + 1) = 2^n*a(n)", "rational functions"),
        ("a(n + 2) = a(n), a(0) = 1", r"does not determine a\(1\)"),
        ("a(n + 2) = a(n), a(0) = 1, a(2) = 2", "contradict"),
        ("a(0) = 1", "one recurrence"),
    ],
)
def test_bad_recurrences(text, message):
    with pytest.raises(ValueError, match=message):
        sequences_of({"a": text})
