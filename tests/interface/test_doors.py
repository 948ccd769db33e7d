"""The functions of indefinite summation take any formula, and class it by what it is."""

import math

import pytest
import sympy

from sage_dres.all import (
    QQ,
    SR,
    ExactExpression,
    HypergeometricTerms,
    NoClosedFormError,
    NotSummableError,
    PoleError,
    PRecursiveField,
    UndecidedError,
    antidifference,
    combination_certificate,
    definite_sum,
    dumps,
    e,
    has_telescoper,
    is_summable,
    loads,
    sum_decomposition,
    summable_combinations,
    telescoper,
    verify_telescoper,
)
from sage_dres.formulas import formula_of, read, to_sympy, value


def number(f, **point):
    exact = value(read(f), {name: formula_of(x) for name, x in point.items()}, fully=True)
    return complex(to_sympy(exact).evalf(30))


@pytest.mark.parametrize(
    "f",
    [
        "k*k!",
        "(4k)!/(4k+4)! - (4k+4)!/(4k+8)!",
        "1/((k + sqrt(2))*(k + sqrt(2) + 1))",
        "1/(k + 2^(1/3)) - 1/(k + 2^(1/3) + 2)",
        "k*sin(pi*k/2)",
        "cos(k)",
        "sin(pi*k/17)",
        "k*exp(a*k)",
        "catalan(k)/4^k",
        "2k (2k - 1)!!",
        "k*harmonic(k)",
        "fibonacci(k)",
        "sin(a*k)^2",
        "k*cos(pi*k/5)",
        "2^k*cos(a*k + 1)",
        "sinh(k/2)*cosh(k/2)",
        "exp(k/2)*exp(k/2)*exp(-k)",
        "k*(k/2)!",
        "exp(k*log(2))/2^k",
        "product(a, j, 1/2, k/2)",
        "(k + 1)*k!!",
        "floor(k/2)",
        "2^k*floor(k/3)",
        "1/((floor(k/2) + 1)*(floor(k/2) + 2))",
        "sqrt(k + 2) - sqrt(k) + k",
        "k*log(k) - (k + 1)*log(k + 1)",
        "2^k/((2^k - 1)*(2^(k + 1) - 1))",
        r"\frac{k}{2^k}",
        SR("(-1)^k*binomial(a, k)"),
        sympy.sympify("RisingFactorial(a, k)/factorial(k)"),
    ],
    ids=str,
)
def test_antidifferences_against_their_values(f):
    g = antidifference(f, "k")
    assert is_summable(f, "k")
    assert not sum_decomposition(f, "k").remainder
    assert sum_decomposition(f, "k").verify()
    assert "I" not in str(g)
    for k in (1, 2, 5):
        assert number(g, k=k + 1, a=3) - number(g, k=k, a=3) == pytest.approx(number(f, k=k, a=3), rel=1e-9, abs=1e-9)


def test_constants_are_no_variables():
    assert is_summable(SR("1/(x + golden_ratio^2) - 1/(x + golden_ratio)"), SR.var("x"))
    assert not is_summable(1 / (SR.var("x") + e))
    assert is_summable("1/(x + e) - 1/(x + e + 1)", "x")
    with pytest.raises(ValueError, match="constant"):
        is_summable(1 / (SR.var("x") + e), e)


def test_no_needs_a_proof():
    assert not is_summable("exp(k)/k")
    assert not any(map(is_summable, ["harmonic(k)/k", "k!!", "sin(pi*k/3)/k", "1/(2^k - 1)", "fibonacci(k)/k"]))
    assert all(sum_decomposition(f).verify() for f in ["harmonic(k)/k", "k!!", "k^2*exp(k)/(k + 1)"])
    with pytest.raises(NotSummableError):
        antidifference("1/k!")
    for one in ("log(4)/log(2)/2", "sin(1)^2 + cos(1)^2"):
        assert str(antidifference(f"({one})^k")) == "k"
    assert is_summable("(log(6) - log(2) - log(3))/k!")
    with pytest.raises(UndecidedError):  # the constant is 0 for positive a
        is_summable("(sqrt(a^2) - a)/k!", "k")


def test_a_lone_pole_needs_no_independence():
    for f in ("1/(k + zeta(3))", "1/(k + zeta(3)) - 1/(k + zeta(5))", "zeta(3)^k/(k^2 + pi*e)", "1/(k + sqrt(a))"):
        assert is_summable(f, "k") is False
    assert is_summable("1/(k + log(4)) - 1/(k + 1 + 2*log(2))")
    for f in ("1/(k + sqrt(a^2)) - 1/(k + a)", "(sqrt(a^2) - a)/(k + 1)"):  # both are 0 for positive a
        with pytest.raises(UndecidedError):
            is_summable(f, "k")


@pytest.mark.parametrize("f", ["binomial(n,k)*x^k", "binomial(n,k)*I^k", "(n+k)!/(n+k+1)!", "binomial(n,k)*pi^k"])
def test_telescopers(f):
    operator, (g,) = telescoper(f, "n", "k", certificate=True)
    assert has_telescoper(f, "n", "k")
    assert operator.degree() == 1
    point = {"x": 3, "n": 6}
    constant = number(str(operator[0]).replace("?", ""), **point)
    applied = constant * number(f, k=2, **point) + number(f, k=2, x=3, n=7)
    assert applied == pytest.approx(number(g, k=3, **point) - number(g, k=2, **point))


@pytest.mark.parametrize("f", ["binomial(n/2, k)", "binomial(n, floor(k/2))", "binomial(n, k)*cos(pi*k/3)"])
def test_telescopers_with_periods(f):
    operator, (g,) = telescoper(f, "n", certificate=True)
    assert verify_telescoper(operator, f, [g])
    for n, k in ((8, 2), (9, 3)):
        applied = sum(number(c, n=n) * number(f, n=n + i, k=k) for i, c in enumerate(operator.list()))
        assert applied == pytest.approx(number(g, n=n, k=k + 1) - number(g, n=n, k=k))


def test_combinations_and_sequences():
    fs = ["x^k/k!", "k*x^k/k!", "harmonic(k)/k", "1/k^2"]
    basis = summable_combinations(fs, "k").basis()
    assert [[*map(str, v)] for v in basis] == [["1", "-1/x", "0", "0"], ["0", "0", "1", "-1/2"]]
    (g,) = combination_certificate(fs, basis[1], "k")
    assert g(k=4) - g(k=3) == QQ((11, 18)) - QQ((1, 18))
    g = antidifference("k*a(k)", sequences={"a": "a(n + 2) = 2*a(n + 1) + a(n), a(0) = 0, a(1) = 1"})
    assert g(5) - g(0) == 1 + 2 * 2 + 3 * 5 + 4 * 12
    assert g.sigma() - g == "k*a(k)"


def test_fractions_are_printed_as_in_a_textbook():
    g = antidifference("1/(4*x*(x + 1))")
    assert str(g) == str(sum_decomposition("1/(4*x*(x + 1))").certificates[0]) == "-1/(4*x)"
    assert g.parent() is QQ["x"].fraction_field()
    assert loads(dumps(g)) == g == -1 / (4 * QQ["x"].gen())


@pytest.mark.parametrize("factor", ["x^k", "pi^k", "exp(a*k)", "cos(k*x)", "sin(k)^2", "sqrt(2)^k", "u(k)", "log(2)^k"])
def test_telescopers_with_constants_are_verified(factor):
    f, own = f"binomial(n, k)*{factor}", {"u": "u(n + 2) = 2*u(n + 1) + u(n)"}
    operator, certificates = telescoper(f, "n", "k", certificate=True, sequences=own)
    assert verify_telescoper(operator, f, certificates, sequences=own)
    assert not verify_telescoper(operator + 1, f, certificates, sequences=own)


def test_results_convert_and_take_values():
    term, (fraction,) = antidifference("k*k!"), sum_decomposition("1/(x + 2) - 1/x").certificates
    assert term == "k!" == term.subs(k="n + 1")(n="k - 1")
    assert term != "2^k"
    assert term.subs({SR.var("k"): 4}) == 24
    assert SR(fraction)(x=1) == fraction(x=1) == SR(sympy.sympify(fraction).subs("x", 1)) == QQ((3, 2))
    assert float(antidifference("exp(k)")(k=1)) == pytest.approx(math.e / (math.e - 1))
    assert str(antidifference(SR.symbol("\u03bb") ** SR.var("k"), "k")) == "\u03bb^k/(\u03bb - 1)"


def test_text_is_verified():
    operator, certificates = telescoper("binomial(n,k)^2", "n", certificate=True)
    assert verify_telescoper(operator, "binomial(n,k)^2", certificates)
    assert not verify_telescoper(operator, "binomial(n,k)^3", certificates)


def test_results_are_summands_and_symbolic_expressions_have_the_methods():
    g = antidifference("harmonic(k)")
    assert isinstance(g, ExactExpression)
    assert g(k=3) == g(3) == QQ((5, 2))
    assert sum_decomposition(g).verify()
    assert antidifference(SR("2^k").antidifference()) == antidifference("2^k")
    assert is_summable(sum_decomposition("1/x - 2/(x + 1) + 1/(x + 2)").certificates[0])


def test_options_and_variables_are_checked():
    with pytest.raises(ValueError, match="rational functions only"):
        is_summable("k!", algorithm="hermite")
    with pytest.raises(ValueError, match="ambiguous variable"):
        antidifference("binomial(n, k)")
    with pytest.raises(ValueError, match=r"t0\*\(x \+ 2\).*sigma\(2\)"):
        PRecursiveField(QQ["x"], [1, 1])("1/t0(x + 2)")
    for shift in ("t0[1 + x]", sympy.Function("t0")(sympy.Symbol("x") + 1), SR("t0(x + 1)")):
        with pytest.raises(ValueError, match=r"sigma\(1\)"):
            PRecursiveField(QQ["x"], [1, 1])(shift)


def test_values_of_terms():
    terms = HypergeometricTerms(QQ["x,k"])
    assert terms("binomial(2*k,k)/(k+1)")(0, -1) == QQ((-1, 2))
    assert terms("binomial(k,k+1)/k")(0, 0) == 0
    assert terms("x^k/k!")(2, 3) == QQ((4, 3))
    assert terms("(x - k - 1)*x^k/(k + 1)!").antidifference("k") == terms("x^k/k!")


@pytest.mark.parametrize(
    "f", ["sqrt(k + 2) - sqrt(k) + 2^k", "log(1 - 1/(k + 1)^2)", "binomial(n, k)*cos(a*k)", "k*exp(a*k)"]
)
def test_definite_sums_with_transcendental_functions(f):
    found = read(definite_sum(f, "k", 1, "n"))
    assert "sum" not in str(found)
    for n in (1, 4):
        assert number(found, n=n, a=2) == pytest.approx(sum(number(f, k=k, n=n, a=2) for k in range(1, n + 1)))


def test_definite_sums_claim_no_more_than_is_known():
    with pytest.raises(PoleError):
        definite_sum("log(k + 1) - log(k)", "k", 0, "n")
    assert str(definite_sum("(log(4)/log(2)/2)^k", "k", 0, "n")) == "n + 1 for n >= 0"
    with pytest.raises(NoClosedFormError, match="no closed form was found"):
        definite_sum("log(k)/k", "k", 1, "n")
    for door in (is_summable, lambda f: definite_sum(f, "k", 1, "n")):
        with pytest.raises(ValueError, match="only be a bound"):
            door("1/(k + oo)")
