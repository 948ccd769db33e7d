"""Formulas are read in many spellings, and what is printed or exported is read back."""

import random
import traceback
from fractions import Fraction

import pytest
import sympy

from sage_dres.all import QQ, SR, QQbar, QuadraticField
from sage_dres.errors import LimitError
from sage_dres.formulas import (
    FUNCTIONS,
    At,
    Call,
    algebraic_value,
    formula_of,
    read,
    read_equation,
    read_relations,
    symbol,
    symbol_assumptions,
    to_sage,
    to_symbolic,
    to_sympy,
    typeset,
    value,
)

PRINTED = [
    "2 - factorial(n)/factorial(2*n + 1)",
    "1/(4*x)",
    "(n + 2)^3",
    "sqrt(3)*pi/16",
    "I*x + e + exp(x)",
    "1/(1 - x)",
    "binomial(n + k, k)/(n - k + 1)",
    "(-1)^n*n/2^n",
    "gamma(n + 1/2)*floor((n + 1)/2)*factorial(2*n + 2)",
    "(1/2)^n - harmonic_number(n, 2)^2",
    "sum(binomial(n, k)^2, k, 0, oo)",
    "product(j^2 + 1, j, 1, n)/3",
    "psi(2, n)*psi(n)*log(2)*zeta(3)*catalan",
    "rising_factorial(a, n - 1)*falling_factorial(a, n - 2)^2*abs(x)",
    "hypergeometric([a], [], x)*hypergeometric([1/2, a], [3], x)",
    "qbinomial(n, k, x)*qfactorial(n, x)*qpochhammer(rising_factorial(a, m), x, k)",
    "pi*rising_factorial(a, k) + product(2^j*factorial(j), j, 1, n)",
    "fibonacci(n)*min(n, m)*euler_gamma",
]


@pytest.mark.parametrize("text", PRINTED)
def test_printing_and_reading_back(text):
    f = read(text)
    assert read(str(f)) == f
    assert sorted(str(f)) == sorted(text)
    assert read(typeset(f).replace(r"\gamma", r"\operatorname{euler\_gamma}")) == f


@pytest.mark.parametrize("export", [to_symbolic, to_sympy])
@pytest.mark.parametrize("text", PRINTED)
def test_other_systems_give_the_values_back(text, export):
    f, point = read(text), {name: formula_of(i + 3) for i, name in enumerate("knmax")}
    assert value(read(export(f)), point, True) == value(f, point, True)


@pytest.mark.parametrize("function", sorted(set(FUNCTIONS.values()), key=lambda f: f.name), ids=lambda f: f.name)
def test_every_entry_goes_both_ways(function):
    for count in function.arities[:2] if function.name != "root_of" and not function.rows else ():
        f = function(*map(symbol, "abnxy"[:count]))
        assert read(str(f)) == f
        assert typeset(f)
        for export in (to_symbolic, to_sympy):
            back = read(export(f))
            assert back == f or function.definition or function.in_sage or not isinstance(back, Call)


def test_binders_and_algebraic_numbers_are_read_back():
    root = formula_of(QQbar(2) ** (QQ(1) / 3))
    for f in (
        At(read("k!/n"), {"k": read("n - 1")}),
        read("root_sum(psi(n - r)/r, r, r^3 + 2)"),
        read("x*root_of(x^3 - x - 1, 0)"),
    ):
        assert read(str(f)) == f
    for x in (QQbar(2) ** (QQ(1) / 3) + 1, QQbar(2).sqrt() - QQbar(3).sqrt(), -QQbar.zeta(8)):
        assert "root_of" not in str(formula_of(x))
        assert algebraic_value(read(str(formula_of(x)))) == x
    assert abs(complex(to_sympy(root)) - 2 ** (1 / 3)) + abs(complex(to_symbolic(root)) - 2 ** (1 / 3)) < 1e-12


@pytest.mark.parametrize(
    "spelling",
    [
        "Sum[Binomial[n, k] 2^k/(k + 1), {k, 0, n}];",
        "Sum(binom(n, k)*2**k/(k + 1), (k, 0, n))",
        "add(C(n,k)*2^k/[k + 1], k = 0..n)",
        "sum((n choose k) 2^k/(k + 1), k, 0, n)",
        r"\sum_{k=0}^{n} \binom{n}{k} \cdot \frac{2^k}{k+1}",
        r"$\displaystyle\sum\limits_{0 \le k \le n} {n \choose k} 2^{k} \left(k+1\right)^{-1}$",
        "Sum_{k=0..n} C(n,k)*2^k/(k+1)",
        "sum_(k=0)^n comb(n,k) 2^k/(k+1)",
        "\N{N-ARY SUMMATION}_{k=0}^{n} binomial(n,k) 2^k/(k+1)",
        "'sum(binomial(n,k)*2^k/(k+1), k=0..n):'",
        "sp.Sum(sp.binomial(n,k)*2**k/(k+1), (k,0,n)).doit()",
        "\\begin{align*} %\n& \\sum_{k=0}^n \\begin{pmatrix}n\\\\k\\end{pmatrix} 2^k/(k+1) \\tag{1}\n\\end{align*}",
        r"\sum_{k=0}^n binomial(n,k) 2^(k) / (k+1)",
        sympy.sympify("Sum(binomial(n, k)*2**k/(k + 1), (k, 0, n))"),
    ],
)
def test_spellings_of_a_sum(spelling):
    assert read(spelling) == read("sum(binomial(n, k)*2^k/(k + 1), k, 0, n)")


@pytest.mark.parametrize(
    ("spelling", "meaning"),
    [
        ("(2k+1)!!", "double_factorial(2*k + 1)"),
        ("catalan(k) + catalan", "catalan_number(k) + Catalan"),
        ("2n choose n", "binomial(2*n, n)"),
        ("(n + 1 choose k - 1)", "binomial(n + 1, k - 1)"),
        ("pi(k + 1)k 2^k", "pi*(k + 1)*k*2^k"),
        ("gamma*gamma(k) + 010", "gamma(k)*gamma + 10"),
        ("Sum[j, {k, n}, {j, k}]", "Sum(j, (j, 1, k), (k, 1, n))"),
        (r"\frac12 nk + \sqrt[3]{2} (a)_k", "n*k/2 + 2^(1/3)*rising(a, k)"),
        (r"\sum_{k\ge1} \frac{H_k}{k^2} - \ln 2", "sum(harmonic(k)/k^2, k, 1, oo) - log(2)"),
        (r"k(k+1) \sin^2(\pi k) 2^kk!", "k*(k + 1)*sin(pi*k)^2*2^k*k!"),
        (r"Sum[\[Alpha]^k \[Pi] Factorial[k], {k, 1, \[Infinity]}]", "sum(pi*alpha^k*k!, k, 1, oo)"),
        ("sum(%pi*%e^k*%i, k, minf, inf)$", "sum(pi*exp(k)*I, k, -oo, oo)"),
        ("\N{SQUARE ROOT}2*\N{VULGAR FRACTION ONE HALF}\N{LEFT FLOOR}n/2\N{RIGHT FLOOR}", "sqrt(2)*floor(n/2)/2"),
        ("Sum_{k>=1} 1/k^2 + Product_{j=1..n} (2j - 1)", "sum(1/k^2, k, 1, oo) + product(2*j - 1, j, 1, n)"),
        (r"\sum_{1 \le i < j \leqslant n} ij", "sum(sum(i*j, i, 1, j - 1), j, 2, n)"),
        (r"\sum_{k=0}^{oo} sin(k + 1) pi^k", "sum(sin(k + 1)*pi^k, k, 0, oo)"),
        (r"e^{2 \pi i k/3} i", "I*exp(2*pi*I*k/3)"),
        ("exp(k) + E**k", "2*exp(k)"),
        (r"F_{2k} L_k C_k H^{(2)}_k P_k(x)", "fib(2k)*lucas(k)*catalan(k)*harmonic(k, 2)*legendre(k, x)"),
        (r"(a, b; q)_k", "qpochhammer(a, q, k)*qpochhammer(b, q, k)"),
        (r"\binom{n}{k}_q {n \brack k}_{q^2}", "qbinomial(n, k, q)*qbinomial(n, k, q^2)"),
        (r"\beta^2(k + 1) + \beta", "beta^2*(k + 1) + beta"),
        ("Multinomial[1, 2, 3] Beta[2, 3] Power[2, k] Rational(1, 5)", "2^k"),
        ("Sum[1/k, {k, 1, n, 2}]", "sum(1/(2*k + 1), k, 0, floor((n - 1)/2))"),
        ("Sum[2^k, {k, n, -Infinity, -3}]", "sum(2^(n - 3*k), k, 0, oo)"),
        ("LaguerreL[n, a, x]", "gen_laguerre(n, a, x)"),
        (Fraction(1, 2), "1/2"),
        (float("-inf"), "-oo"),
        (1 / QQ["a"]["x"]("a*x + 1"), "1/(a*x + 1)"),
        (SR("golden_ratio + I*e^x + sqrt(2)"), "golden_ratio + I*exp(x) + sqrt(2)"),
    ],
)
def test_spellings(spelling, meaning):
    assert read(spelling) == read(meaning)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("1/(ak + b)", r"write a\*k"),
        ("1/K^2", "K is doubtful"),
        ("sum(1/J^2, j, 1, k)", "J is doubtful"),
        ("1/(k2 + 1)", "k2 is doubtful"),
        ("1/(abck + 1)", "abck is doubtful"),
        ("k*H_k", r"harmonic\(k\)"),
        ("k mod 2", "mod is doubtful"),
        ("n over k", "over is doubtful"),
        ("cot(2*pi)", "infinite"),
        ("nCk", r"binomial\(n, k\)"),
        ("q^2k", "ambiguous"),
        ("1/(k + nan)", "not a number"),
        ("\N{SQUARE ROOT}2k", "cannot read"),
        ("multinomial(n, k, n - k)", "Maple"),
        (r"\sum_{j=0}^n j^2 + j", "parentheses around all its terms"),
        ("sum_{j=0}^n-1 j", "upper bound"),
        (r"\prod_{j=1}^k j \, x^k", "inside or outside"),
        (r"\log_2 k", "no subscript"),
        (r"H_k(x) \cdot 2", "not known"),
        (r"C_n^k \cdot 2", "not known"),
        (r"x^{(k)} \cdot 2", "rising factorial"),
        (r"2 \cdot ksin(k)", "backslash"),
        ("(a1)_k", "a1 is doubtful"),
        ("ln k", "ln is a function"),
        ("sink", r"sin\(k\)"),
        ("k\N{SUPERSCRIPT THREE}!", "ambiguous"),
        ("t0*t0(k)", "ambiguous"),
        ("n choose k * 2^k", "ambiguous"),
        ("binomal(n, k)", "nearest known names are binomial"),
        ("binomial(k)", "takes 2 arguments"),
        ("sum(k, k)", "first, last"),
        ("(k + 1]", "expected"),
        (r"\frac{1}{k^23}", "braces"),
        (r"\sin 2k", "parentheses"),
        (r"1/2k \cdot 3", "ambiguous"),
        (r"\foo{k}", "foo"),
        (sympy.Function("H")(sympy.Symbol("k")), "unknown function H"),
    ],
)
def test_doubtful_input_is_refused(text, advice):
    with pytest.raises(ValueError, match=advice):
        read(text, ["k"])


def test_declared_names_stay_variables():
    assert read("e + I + ak", ["e", "I", "ak", "k"]).names == {"e", "I", "ak"}
    assert read("H_k*nCk*q^2x", ["H_k", "nCk", "k"]).names == {"H_k", "nCk", "q", "x"}
    assert read("floor(N/2)", ["n"]).names == {"N"}
    assert read(SR.symbol("e")).names == {"e"}


def test_number_fields_and_back():
    for field in (QuadraticField(-3, "a")["x"], QQbar["x,y"], QQ["t"]["x"]):
        x = field.gen(0)
        f = (field.base_ring().gen() * x + 1) / (x**2 - field.base_ring().gen())
        assert to_sage(read(f), field) == f


def test_relations():
    found = read_relations("m, n in ZZ, 0 <= m < n and a generic, n = 1 mod 3, -a not in NN, k^2 != a for k in ZZ")
    assert [tuple(map(str, relation)) for relation in found] == [
        *(("in", "m", "ZZ"), ("in", "n", "ZZ"), ("<=", "0", "m"), ("<", "m", "n"), ("generic", "a", "None")),
        *(("mod", "n - 1", "3"), ("not in", "-a", "NN"), ("for ZZ", "k^2 - a", "k")),
    ]
    assert read_relations([SR.var("a") > 0, sympy.Ne(sympy.Symbol("x"), 1)]) == read_relations("a > 0, x != 1")
    assert symbol_assumptions([sympy.Symbol("m", integer=True, nonnegative=True)]) == read_relations("m in ZZ, m >= 0")
    for text in ("m", "m in QQ", "a > 0 or a < -1"):
        with pytest.raises(ValueError, match="assumption"):
            read_relations(text)


def test_equations():
    n, unknown = sympy.Symbol("n"), sympy.Function("C")
    sides = read_equation("C(n + 1) = n(n + 1) C(n)")
    assert sides == read_equation(sympy.Eq(unknown(n + 1), n * (n + 1) * unknown(n)))
    assert sides[0].function.is_formal
    assert "C" not in FUNCTIONS


@pytest.mark.parametrize(
    "text",
    [
        "(10^9)!",
        "2^2^2^2^2^2",
        "2^(-1/10^9)",
        "gamma(" * 90 + "x" + ")" * 90,
        r"\frac{" * 10**4,
        r"\sum_{k=0}^n" * 10**4,
    ],
    ids=range(6),
)
def test_limits(text):
    with pytest.raises(LimitError):
        read(text)


def test_fuzzed_text_sees_only_our_errors():
    generator = random.Random(0)
    words = [*"kn012+-*/^()[]{},!_=| ", "..", "oo", "I", "pi", "10^9", " choose ", "sum(", ",k,0,n)", "at(", "root_of("]
    words += [r"\frac", r"\sum_{k=0}^n", r"\binom", r"\sqrt", r"\sin", "H_", r"\left(", r"\over", r"\psi", "binomial("]
    words += ["Sum_{k=0..n}", "prod_(k>=", r"\brack", ";", "%", "\N{SQUARE ROOT}", "P_", "<", "Beta(", "hyper([", "'"]
    readable = 0
    for _ in range(6000):
        text = "".join(generator.choices(words, k=generator.randint(1, 6)))
        try:
            f = read(text)
        except (ValueError, TypeError, ZeroDivisionError) as error:
            assert "raise " in traceback.extract_tb(error.__traceback__)[-1].line, text
        else:
            readable += 1
            assert len(str(f)) > 1000 or read(str(f), f.names) == f, text
    assert readable > 80
