"""Formulas in q-terms: normal forms, differences and telescopers, all against values by definition."""

from random import Random

import pytest
from sage.rings.qqbar import QQbar

from sage_dres.all import QQ, is_summable, operator_coefficients, telescoper, verify_telescoper
from sage_dres.arith import Dilation, Frac, polynomials
from sage_dres.errors import NoTelescoperError
from sage_dres.formulas import algebraic_value, formula_of, read, shifted, value
from sage_dres.models import collected, decompose, q_model, q_term_with_ratio, telescope
from sage_dres.ore import Operator, QShift
from sage_dres.recurrences import hypergeometric_solutions

NUMBERS = {"q": QQ(4) / 9, "a": QQ(5), "z": QQ(-7) / 2}
FACTORS = [
    "qpochhammer(a,q,k)",
    "qpochhammer(-q,q,n+k)",
    "qpochhammer(q,q^2,k)",
    "qpochhammer(a*q^n,q,k)",
    "qpochhammer(a/q^k,q,k)",
    "qpochhammer(a,1/q,k)",
    "qbinomial(n,k,q)",
    "qbinomial(n+k,k,q^2)",
    "qfactorial(k,q)",
    "q^(k*(k+1)/2)",
    "q^(n*k)",
    "q^(k^2/2)",
    "(-z)^k",
    "(1-a*q^(2*k))",
]


def at(f, **point):
    return value(f, {name: formula_of(QQ(x)) for name, x in (NUMBERS | point).items()}, fully=True)


def number(f, **point):
    return QQbar(algebraic_value(at(f, **point)))


def random_term(generator, count=3):
    return read("*".join(f"({f})^({generator.choice([1, -1])})" for f in generator.sample(FACTORS, count)))


@pytest.mark.parametrize(
    "text",
    [
        "qpochhammer(q^2,q^2,n) - qpochhammer(q,q,n)*qpochhammer(-q,q,n)",
        "qpochhammer(a,q,2*n+1) - qpochhammer(a,q^2,n+1)*qpochhammer(a*q,q^2,n)",
        "qbinomial(n,k,q) - qbinomial(n,n-k,q)",
        "qbinomial(n,k,1/q)*q^(k*(n-k)) - qbinomial(n,k,q)",
        "qbinomial(n+1,k,1/2) - qbinomial(n,k-1,1/2) - qbinomial(n,k,1/2)/2^k",
        "qbinomial(n,k,q)*qfactorial(k,q)*qfactorial(n-k,q) - qfactorial(n,q)",
        "qpochhammer(a/q^n,q,n) - qpochhammer(q/a,q,n)*(-a)^n/q^(n*(n+1)/2)",
        "qpochhammer(a,q,oo) - qpochhammer(a,q,n)*qpochhammer(a*q^n,q^2,oo)*qpochhammer(a*q^(n+1),q^2,oo)",
        "1/(fibonacci(n+1)*fibonacci(n-1) - fibonacci(n)^2) - (-1)^n",
    ],
)
def test_identities_collect_to_zero(text):
    assert not collected(read(text), "nk")


@pytest.mark.parametrize("seed", range(15))
def test_collecting_keeps_the_values(seed):
    generator = Random(seed)
    f = random_term(generator)
    total = shifted(f, "k", 1) - 3 * shifted(f, "n", 2) + f + random_term(generator)
    assert at(collected(total, "nk"), n=6, k=2) == at(total, n=6, k=2)


@pytest.mark.parametrize("seed", range(15))
def test_planted_differences(seed):
    generator = Random(seed)
    planted = random_term(generator) * read(generator.choice(["1", "q^k + a", "1/(1 - z*q^k)"]))
    f = shifted(planted, "k", 1) - planted
    g, rest = decompose(f, "k", "n")
    assert not rest and at(shifted(g, "k", 1) - g - f, n=7, k=2) == 0


@pytest.mark.parametrize("seed", range(1, 8))
def test_telescopers(seed):
    f = read("qbinomial(n,k,q)") * random_term(Random(seed), 2)
    coefficients, g = telescope(f, "k", "n")
    total = sum(c * shifted(f, "n", i) for i, c in enumerate(coefficients))
    assert at(shifted(g, "k", 1) - g - total, n=6, k=2) == 0


def test_the_existence_of_telescopers():
    with pytest.raises(NoTelescoperError):
        telescope(read("qbinomial(n,k,q)/(q^k + q^n + 1)"), "k", "n")


@pytest.mark.parametrize("text", ["k*qbinomial(n,k,q)", "qpochhammer(q^k,q^2,n)", "q^(k^3)", "qpochhammer(k,q,n)"])
def test_what_is_no_q_term(text):
    assert decompose(read(text), "k", "n") is None


@pytest.mark.parametrize(
    ("text", "summable"),
    [
        ("1/(fibonacci(2*k+1)+1)", True),
        ("(-1)^k/(fibonacci(k)*fibonacci(k+1))", True),
        ("1/(fibonacci(k)*fibonacci(k+2))*fibonacci(k+1)", True),
        ("(-1)^k/(lucas(k)*lucas(k+3))", True),
        ("1/(fibonacci(k)+3) - 1/(fibonacci(k+2)+3)", True),
        ("1/fibonacci(k)", False),
        ("2^k/(1+2^k) + 1/(1+2^(k+1))", True),
    ],
)
def test_fractions_in_powers(text, summable):
    f = read(text)
    g, rest = decompose(f, "k")
    assert bool(rest) != summable
    assert not any(number(shifted(g, "k", 1) - g + rest - f, k=k) for k in (4, 5))


@pytest.mark.parametrize("start", [-2, 0, 3])
@pytest.mark.parametrize(
    "text",
    ["(1+q^(n+3))*(1-q^(2*n+5))/(1-q^(n+4))", "-z*q^(2*n)*(1-q^(3*n+9))/(1-q^(n+3))", "(1+q^n+3*q^(2*n))/(1-a*q^n)"],
)
def test_terms_from_ratios(text, start):
    model = q_model([ratio := read(text)], ["n"])
    term = q_term_with_ratio(model, model.rational(), start)
    assert at(term, n=start) == 1
    assert all(at(shifted(term, "n", 1) - ratio * term, n=start + i) == 0 for i in range(4))


@pytest.mark.parametrize("seed", range(8))
def test_planted_solutions_of_recurrences(seed):
    generator, ring = Random(seed), polynomials.polynomial_ring(QQ, 2)
    x, q = map(Frac, ring.gens())
    shift = Dilation(q)

    def factor():
        return generator.choice([x, q * 2, x * q ** generator.randint(-2, 3) - 1, x + q, x**2 - q])

    r, s = (factor() * factor() / factor() for _ in range(2))
    operator = [r * s * (shift(s) - shift(r)), r * shift(r) - s * shift(s), s - r]
    found = [y.ratio for y in hypergeometric_solutions(Operator(operator, QShift(q))).solutions]
    assert len(found) >= 2
    assert not any(operator[0] + operator[1] * t + operator[2] * t * shift(t) for t in found)


@pytest.mark.parametrize(
    "text",
    [
        "q^(k^2)*qbinomial(n,k,q)*qbinomial(m,k,q)",
        "q^(k^2/2)*qbinomial(n,k,q)",
        "qbinomial(n,k,2)",
        "qbinomial(n,k,sqrt(2))*pi^k",
    ],
)
def test_operators_in_sage(text):
    operator, certificates = telescoper(text, "n", "k", certificate=True)
    assert verify_telescoper(operator, text, certificates, "k")
    assert not verify_telescoper(operator + 1, text, certificates, "k")
    assert len(operator_coefficients(operator)) == operator.degree() + 1


def test_a_generic_power_does_not_spoil_a_proof():
    assert not is_summable("qbinomial(n,k,q)", "k")
