"""Sums of harmonic numbers, P-recursive sequences and inner sums, against plain addition."""

import random

import pytest

from sage_dres import NoClosedFormError, PoleError, definite_sum, sum_recurrence, telescoper, verify_telescoper
from sage_dres.all import dumps, loads
from sage_dres.formulas import ONE, Number, add, read, shifted, value
from sage_dres.interface.results._sequences import sequences_of

SEQUENCES = {"a": "a(n + 2) = (n + 1)*a(n + 1) + 2*a(n), a(0) = 1, a(1) = 3"}
TERMS = [
    *("1", "k", "(-1)^k", "2^k", "1/(k + 1)", "binomial(n, k)", "binomial(n + k, k)", "binomial(2*n, k)"),
    *("(-1)^k*binomial(n, k)", "binomial(n - 3, k)"),
]
FACTORS = [
    *("harmonic(k)", "harmonic(k, 2)", "harmonic(2*k)", "harmonic(n + k)", "sum((-1)^j/j, j, 1, k)", "fibonacci(k)"),
    *("lucas(n - k)", "legendre_P(k, x)", "chebyshev_T(n - k, x)", "hermite(k, x)", "gen_laguerre(k, 2, x)"),
    *("jacobi_P(k, 1, 2, x)", "gegenbauer(k, 2, x)", "legendre_P(k - 2, 3)", "a(k)", "a(n + k)"),
]
INNER_SUMS = [
    *("sum(binomial(k, j)^3, j, 0, k)", "sum(binomial(n, j), j, 0, k)", "sum(binomial(k, j)*j!, j, 2, k - 1)"),
    *("sum(1/(j + k + 1), j, 0, n)", "sum(binomial(n, j)*j!, j, k, n)", "sum(2^j/(j + k), j, 1, k)"),
    "sum((-1)^j*binomial(k - 3, j)^2*j!, j, 0, k)",
]
RANGES = ["0, n", "0, n", "1, n", "2, n - 1", "0, 2*n", "0, n + 2", "n, 2*n", "3, n"]


def at(f, n, functions=None):
    return value(read(f, (), functions), {"n": Number(n), "x": ONE * 2 / 7, "y": ONE * 3}, fully=True)


def assert_adds_up(text):
    functions = sequences_of(SEQUENCES)
    recurrence = sum_recurrence(text, "n", sequences=SEQUENCES)
    coefficients, start = recurrence.operator.list(), int(recurrence.start)
    sums = [at(text, n, functions) for n in range(start + len(coefficients) + 3)]
    for n in range(start, start + 4):
        assert add(*(at(c, n) * sums[n + i] for i, c in enumerate(coefficients))) == at(recurrence.rhs(n=n), n), text


@pytest.mark.parametrize("seed", range(28))
def test_recurrences_of_generated_sums(seed):
    choice = random.Random(seed).choice
    assert_adds_up(f"sum({choice(TERMS)}*{choice(FACTORS)}, k, {choice([*RANGES, '0, floor(n/2)'])})")


@pytest.mark.parametrize("seed", range(1, 11))
def test_recurrences_of_generated_double_sums(seed):
    choice = random.Random(seed).choice
    assert_adds_up(f"sum({choice(TERMS)}*{INNER_SUMS[seed % len(INNER_SUMS)]}, k, {choice(RANGES)})")


@pytest.mark.parametrize(
    "summand, low, expected",
    [
        (
            "harmonic(k)^3",
            1,
            "(n + 1)*harmonic(n)^3 - 3*(2*n + 1)*harmonic(n)*(harmonic(n) - 2)/2 + harmonic(n, 2)/2 - 6*n",
        ),
        ("sum(1/(j*k), j, 1, k)", 1, "(harmonic(n)^2 + harmonic(n, 2))/2"),
        ("k*harmonic(2*k)", 1, "(2*n + 1)^2*harmonic(2*n)/8 - n*(2*n - 1)/8 - harmonic(n)/16"),
        ("(-1)^k*k*harmonic(k)", 1, "((-1)^n*((2*n + 1)*harmonic(n) + 1) - sum((-1)^j/j, j, 1, n) - 1)/4"),
        ("binomial(2*k, k)*harmonic(k)/4^k", 0, "(2*n + 1)*binomial(2*n, n)*(harmonic(n) - 2)/4^n + 2"),
        ("fibonacci(k)^2", 0, "fibonacci(n)*fibonacci(n + 1)"),
        ("(-1)^k/(fibonacci(k)*fibonacci(k + 1))", 1, "-fibonacci(n)/fibonacci(n + 1)"),
        ("binomial(n, k)^2*harmonic(k)", 0, "binomial(2*n, n)*(2*harmonic(n) - harmonic(2*n))"),
        ("(1 + 4*(n - 2*k)*harmonic(k))*binomial(n, k)^4", 0, "(-1)^n*binomial(2*n, n)"),
        ("binomial(n, k)*fibonacci(k)", 0, "fibonacci(2*n)"),
        ("(fibonacci(k)^2 - fibonacci(k - 1)*fibonacci(k + 1))^2/k", 1, "harmonic(n)"),
        (
            "(2*k + 1)*legendre_P(k, x)*legendre_P(k, y)",
            0,
            "(n + 1)*(legendre_P(n + 1, x)*legendre_P(n, y) - legendre_P(n, x)*legendre_P(n + 1, y))/(x - y)",
        ),
        ("sum(binomial(j + k, j)^2*binomial(4*n - 2*j - 2*k, 2*n - 2*j), j, 0, n)", 0, "(2*n + 1)*binomial(2*n, n)^2"),
        ("sum(binomial(n, j), j, 0, k)^3", 0, "(n + 2)*2^(3*n - 1) - 3*n*2^n*binomial(2*n, n)/4"),
        ("sum(binomial(n, k)*binomial(n, j)*abs(j - k), j, 0, n)", 0, "n*binomial(2*n, n)"),
    ],
)
def test_closed_forms(summand, low, expected):
    found = definite_sum(summand, "k", low, "n")
    assert found == expected and ";" not in str(found) and str(found).count("sum(") == expected.count("sum(")
    assert all(at(expected, n) == at(f"sum({summand}, k, {low}, n)", n) for n in range(4))


@pytest.mark.parametrize(
    "factor",
    [
        *("legendre_P(k - 2, -1)", "chebyshev_T(k, 1)", "chebyshev_U(k, -1)", "gegenbauer(k, 2, -1)"),
        *("jacobi_P(k, 1, 2, -1)", "jacobi_P(k, -2, 1, 1)", "laguerre(k, 0)", "gen_laguerre(k, 2, 0)"),
    ],
)
def test_polynomials_at_the_ends_of_their_intervals(factor):
    found = definite_sum(f"2^k*{factor}", "k", 0, "n")
    assert all(at(found(n), n) == at(f"sum(2^k*{factor}, k, 0, n)", n) for n in range(7))


@pytest.mark.parametrize(
    "summand",
    [
        *("product(j - 3, j, 1, k)*harmonic(k)", "binomial(2, k)*factorial(k)*harmonic(k)"),
        *("product(j^2 + 1, j, 1, k)*(k + 1)^2", "binomial(n, k)*fibonacci(k)^2", "1/(3*k + 1)"),
    ],
)
def test_values_are_plain_numbers(summand):
    found = definite_sum(summand, "k", 0, "n")
    assert all(str(found(n)) == str(at(f"sum({summand}, k, 0, n)", n)) for n in range(5))


@pytest.mark.parametrize(
    "summand", ["1/(fibonacci(2*k + n + 1)*fibonacci(2*k + n + 3))", "(-1)^k/(lucas(3*k + n)*lucas(3*k + n + 3))"]
)
def test_fibonacci_numbers_in_a_progression(summand):
    found = definite_sum(summand, "k", 0, "n").pieces()[0][1]
    assert "golden" not in str(found) and all(at(found, n) == at(f"sum({summand}, k, 0, n)", n) for n in range(4))


def test_equal_sums_are_equal():
    assert definite_sum("(2^k - 1)/k", "k", 1, "n") == "sum(binomial(n, j)/j, j, 1, n)"
    assert definite_sum("1/k", "k", 1, "n") == "sum(1/(n + 1 - j), j, 1, n)"
    assert definite_sum("1/k", "k", 1, "n") != "sum(1/(n + 1 - j), j, 2, n)"
    halves, whole = "1/(4*k^2 + 1) + 1/((2*k - 1)^2 + 1)", definite_sum("1/(k^2 + 1)", "k", 1, "2*n")
    assert whole == definite_sum(halves, "k", 1, "n") and whole != definite_sum(halves, "k", 2, "n")


def test_a_sum_that_would_only_repeat_the_question():
    with pytest.raises(NoClosedFormError, match="there is no closed form"):
        definite_sum("harmonic(k)/k^2", "k", 1, "n")
    for summand in "harmonic(k)/k^2 + harmonic(k)", "harmonic(k)^4":
        found = definite_sum(summand, "k", 1, "n")
        assert "sum(" in str(found) and at(found(5), 5) == at(f"sum({summand}, k, 1, n)", 5)


@pytest.mark.parametrize("inner", [*INNER_SUMS[::2], "sum(binomial(n - k, j)^3, j, 0, n - k)"])
def test_a_difference_of_inner_sums_telescopes(inner):
    g = read(f"(k - 3)*{inner}")
    text = f"sum({shifted(g, 'k', 1)} - ({g}), k, 0, n)"
    found = definite_sum(text)
    assert all(at(found(n), n) == at(text, n) for n in range(7))


@pytest.mark.parametrize(
    ("weight", "printed"), [("abs(j - k)", "2*n*binomial(4*n, 2*n) for n >= 0"), ("max(j, k)", None)]
)
def test_inner_sums_whose_recurrence_has_a_pole_inside_the_range(weight, printed):
    text = f"sum(sum({weight}*binomial(2*n, n + j)*binomial(2*n, n + k), j, -n, n), k, -n, n)"
    s = definite_sum(text)
    assert printed in (None, str(s))
    assert all(at(str(s.pieces()[0][1]), n) == at(text, n) for n in range(1, 6))


def test_a_box_has_the_recurrence_of_the_nested_sum():
    box = sum_recurrence("binomial(n, k)*binomial(n + k, k)*binomial(k, j)^3", "n", {"j": (0, "k"), "k": (0, "n")})
    assert box == sum_recurrence("sum(binomial(n, k)^2*binomial(n + k, k)^2, k, 0, n)", "n")


@pytest.mark.parametrize("factor", ["harmonic(k)^2", "jacobi_P(k, 1, b, x)", "a(k)", "sum(binomial(k, j)^3, j, 0, k)"])
def test_certificates_are_verified(factor):
    f = f"binomial(n, k)*{factor}"
    L, certificates = telescoper(f, "n", "k", certificate=True, sequences=SEQUENCES)
    assert verify_telescoper(L, f, certificates, "k", sequences=SEQUENCES)
    assert not verify_telescoper(L + 1, f, certificates, "k", sequences=SEQUENCES)


def test_ways_to_give_a_sequence():
    delannoy = "binomial(n, k)*binomial(n + k, k)"
    for given in (
        sum_recurrence(delannoy, "n", {"k": (0, "n")}),
        (telescoper(delannoy, "n", "k"), [1, 3]),
        "(n + 2)*d(n + 2) = 3*(2*n + 3)*d(n + 1) - (n + 1)*d(n), d(0) = 1, d(1) = 3",
    ):
        assert definite_sum("(2*k + 1)*d(k)", "k", 0, "n", sequences={"d": given})(3) == 1 + 3 * 3 + 5 * 13 + 7 * 63
    derangements = {"d": "d(n) = n*d(n - 1) + (-1)^n, d(0) = 1"}
    assert definite_sum("binomial(n, k)*d(k)", "k", 0, "n", sequences=derangements) == "n!"
    with pytest.raises(ValueError, match="not linear"):
        definite_sum("d(k)", "k", 0, "n", sequences={"d": "d(n + 1) = 1/d(n), d(0) = 2"})


@pytest.mark.parametrize(
    "given, terms",
    [
        ("u(n + 2) = u(n + 1) + u(n) + n, u(0) = 0, u(1) = 1", [0, 1, 1, 3, 6, 12, 22]),
        ("u(n + 1) = u(n) + n - 3, u(0) = 0", [0, -3, -5, -6, -6, -5, -3]),
        ("(n - 3)*u(n + 1) = (n + 1)*u(n), u(0) = 0, u(4) = 1", [0, 0, 0, 0, 1, 5, 15]),
        (("(-1)^k*binomial(n, k)*k^3", "n", {"k": (0, "n")}), [0, -1, 6, -6, 0, 0, 0]),
    ],
)
def test_a_sequence_has_values_before_its_recurrence_is_regular(given, terms):
    sequences = {"u": given if isinstance(given, str) else sum_recurrence(*given)}
    found = loads(dumps(definite_sum("u(k + 1)", "k", -1, "n", sequences=sequences)))
    assert [found(n) for n in range(6)] == [sum(terms[: n + 2]) for n in range(6)]
    with pytest.raises(PoleError):
        definite_sum("u(k)", "k", -1, "n", sequences=sequences)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("sum(tan(k + 1) - tan(k), k, 0, n)", "tan(n + 1) for n >= 0"),
        ("sum(tan(x), k, 0, n)", "(n + 1)*tan(x) for n >= 0, cos(x) != 0"),
        ("sum(cot(pi*x), k, 1, n)", "n*cot(pi*x) for n >= 0, x not in ZZ"),
        ("sum(coth(k + 1) - coth(k), k, 1, n)", "coth(n + 1) - coth(1) for n >= 0"),
        ("sum(bessel_J(k + 1, x) - bessel_J(k, x), k, 0, n)", "bessel_J(n + 1, x) - bessel_J(0, x) for n >= 0"),
    ],
)
def test_named_functions_telescope_away_from_their_poles(text, expected):
    assert str(definite_sum(text)) == expected


@pytest.mark.parametrize("summand", ["coth(k + 1) - coth(k)", "arctanh(k + 1) - arctanh(k)", "Ei(k + 1) - Ei(k)"])
def test_a_pole_of_a_named_function_does_not_telescope_away(summand):
    with pytest.raises(PoleError):
        definite_sum(summand, "k", 0, "n")(n=3)
