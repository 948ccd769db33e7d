"""Terms against their definitions: values, merging, substitution, printing and conversion."""

import math
import random
from fractions import Fraction
from itertools import product

import pytest

from sage_dres.algebra.hypergeometric._factors import elementary, is_integer_valued
from sage_dres.all import (
    GF,
    QQ,
    ZZ,
    HypergeometricTerms,
    LimitError,
    NumberField,
    PoleError,
    QQbar,
    QuadraticField,
    RationalDifferenceField,
    UndecidedError,
    dumps,
    latex,
    loads,
)

H = HypergeometricTerms(QQ["n,k"])
P = HypergeometricTerms(QQ["a,b"]["n,k"])


def rising(x, m):
    return math.prod(x + i for i in range(m)) if m >= 0 else 1 / Fraction(rising(x + m, -m))


def binomial(x, m):
    return Fraction(rising(x - m + 1, m), math.factorial(m)) if m >= 0 else 0


def factorial(m):
    if m < 0:
        raise ZeroDivisionError
    return math.factorial(m)


def random_form(generator, fractional=False):
    a, b = generator.choice([(1, 0), (0, 1), (1, -1), (1, 1), (2, 0), (0, 2), (-1, 0), (0, -1), (2, -1), (-1, 2)])
    c = generator.randint(-2, 2) + (Fraction(generator.choice([0, 0, 2, 3]), 6) if fractional else 0)
    return f"({a}*n + {b}*k + {c})", lambda n, k: a * n + b * k + c


def random_factor(generator):
    """A text and the function that it names."""
    (x, at_x), (m, at_m) = random_form(generator, True), random_form(generator)
    return generator.choice(
        [
            (f"binomial({x}, {m})", lambda *p: binomial(at_x(*p), at_m(*p))),
            (f"rising({x}, {m})", lambda *p: rising(at_x(*p), at_m(*p))),
            (f"falling({x}, {m})", lambda *p: rising(at_x(*p) - at_m(*p) + 1, at_m(*p))),
            (f"factorial({m})", lambda *p: factorial(at_m(*p))),
            (f"((-2/3)^{m})", lambda *p: Fraction(-2, 3) ** at_m(*p)),
            (x, at_x),
        ]
    )


def random_term(generator, count=3):
    parts = [(*random_factor(generator), generator.choice([1, 1, 2, -1])) for _ in range(count)]
    text = "*".join(f"{name}^({e})" for name, _, e in parts)
    return text, lambda *p: math.prod(Fraction(at(*p)) ** e for _, at, e in parts)


def value(term, *point, **named):
    try:
        return term(*point, **named)
    except PoleError:
        return None


@pytest.mark.parametrize("seed", range(40))
def test_values_are_those_of_the_definition(seed):
    text, definition = random_term(random.Random(seed))
    term = H(text)
    for n, k in product(range(-3, 5), repeat=2):
        try:
            expected = QQ(definition(n, k))
        except ZeroDivisionError:
            continue
        assert term(n, k) == expected
        assert term(n=n)(k=k) == expected == term(k=k)(n=n)
        assert term.sigma(2, "k").sigma(-1, "n")(n + 1, k - 2) == expected
        if k == n + 1:
            assert term(k="n + 1")(n=n) == expected


@pytest.mark.parametrize("seed", range(60))
def test_values_obey_the_ratio_where_the_conditions_hold(seed):
    term = H(random_term(random.Random(seed))[0])
    factors = [f for written in term._sum.terms for f in elementary(written.factors, 2)]
    above = [f.arguments[0] for f in factors if f.kind == "gamma" and f.exponent > 0]
    conditions = [x for x in above if not x.is_constant() and is_integer_valued(x, 2)]
    times_ratio = term * term.ratio("k")
    assert times_ratio == term.sigma(1, "k")
    for n, k in product(range(-3, 6), repeat=2):
        if all(x.substitute({0: n, 1: j}).as_integer() > 0 for x in conditions for j in (k, k + 1)):
            left, right = value(times_ratio, n, k), value(term, n, k + 1)
            assert left is None or right is None or left == right


@pytest.mark.parametrize("seed", range(40))
def test_text_and_pickles_return(seed):
    generator = random.Random(seed)
    term = H(random_term(generator)[0]) - H(random_term(generator, 2)[0])
    assert H(str(term)) == term == loads(dumps(term))
    assert hash(H(str(term))) == hash(term)
    assert str(latex(term)).count("{") == str(latex(term)).count("}")


@pytest.mark.parametrize("seed", range(30))
def test_multiplication_formula(seed):
    generator = random.Random(seed)
    m, z = (
        generator.randint(2, 6),
        generator.choice(["k", "n - k", "-k + 1/5", "a/2 + k", "a", "a*b - n", "1/7", "5/12"]),
    )
    z = f"({z} + {generator.randint(0, 3)})"
    parts = "*".join(f"gamma({z} + {j}/{m})" for j in range(m))
    left, right = (
        P(f"({parts})^2"),
        P(f"(2*pi)^{m - 1} * {m}^(1 - 2*{m}*{z}) * gamma({m}*{z})^2") if "/" not in z else None,
    )
    if right is None:  # the constant exponent would be a radical: raise to a power that clears it
        left, right = left**210, P(f"(2*pi)^({210 * (m - 1)}) * {m}^(210 - {420 * m}*{z}) * gamma({m}*{z})^420")
    assert left == right
    assert left != 2 * right


IDENTITIES = [
    ("binomial(n+1,k+1)", "binomial(n,k) + binomial(n,k+1)"),
    ("binomial(n,k)", "binomial(n,n-k)"),
    ("binomial(-n,k)", "(-1)^k * binomial(n+k-1,k)"),
    ("binomial(k-n-1,k)", "(-1)^k * binomial(n,k)"),
    ("binomial(a,k)", "(-1)^k * rising(-a,k)/k!"),
    ("binomial(-1,k)*k!", "rising(1,k)*(-1)^k"),
    ("rising(-n,k)", "(-1)^k * n!/(n-k)!"),
    ("rising(a,2*k)", "4^k * rising(a/2,k) * rising((a+1)/2,k)"),
    ("rising(a,n-k)", "(-1)^k * rising(a,n)/rising(1-a-n,k)"),
    ("(3*k)!", "27^k * rising(1/3,k) * rising(2/3,k) * k!"),
    ("(6*k)! * k!/((3*k)! * (2*k)!)", "432^k * rising(1/6,k) * rising(5/6,k)"),
    ("gamma(1/2-k) * gamma(1/2+k)", "(-1)^k * pi"),
    ("6^(k+a)", "2^a * 3^a * 4^(k/2) * 3^k"),
    ("(-1)^(2*k+n)", "(-1)^(-n)"),
    ("(a/b)^k * b^k", "a^k"),
    ("product(j^2 + a, j, 1, k + 1)", "((k+1)^2 + a) * product((j+1)^2 + a, j, 0, k - 1)"),
    ("product(2*j - 1, j, 1, n + k)", "(2*n + 2*k)!/(2^(n+k) * (n+k)!)"),
]


@pytest.mark.parametrize(("left", "right"), IDENTITIES)
def test_identities_merge_and_hold_at_points(left, right):
    left, right = P(left), P(right)
    assert left == right and hash(left) == hash(right)
    assert len((left + right).terms()) == 1
    for n, k in [(3, 0), (5, 2), (4, 4)]:
        assert left(n, k) == right(n, k)


@pytest.mark.parametrize("seed", range(60))
def test_what_merges_has_equal_values_for_large_arguments(seed):
    """Products of one-variable factors often turn out similar, and the quotient must then be the true one."""
    generator = random.Random(seed)
    K = HypergeometricTerms(QQ["k"])
    s, t, u = (generator.randint(-3, 3) for _ in range(3))
    texts = [
        f"binomial(2*k + {s}, k + {t})",
        f"(-1)^k * binomial({s} - k, k + {t})",
        f"(-4)^k * binomial({u} - 1/2, k + {t})",
        f"4^k * rising({s} + 1/2, k)/(k + {u})!",
        f"(-1)^k * rising({s} - 2*k, k + {t})/k!",
        f"(-1)^k * falling({s} - k, k + {u})/k!",
    ]
    first, second = (K(text) for text in generator.sample(texts, 2))
    (merged,) = (first + 3 * second).terms()
    for k in (20, 21):
        assert merged(k) == first(k) + 3 * second(k)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("k!", "(k+1)!"),
        ("(-1)^k", "1"),
        ("gamma(a)", "gamma(b)"),
        ("gamma(a/2)", "gamma(a/2 + 1/3)"),
        ("2^a", "3^a"),
        ("pi*k!", "k!"),
        ("gamma(1/3)*gamma(2/3)", "pi"),
        ("gamma(1/5) * k", "gamma(2/5)"),
    ],
)
def test_different_terms_are_proved_different(left, right):
    assert P(left) != P(right)


def test_what_may_be_equal_is_not_called_different():
    assert P("16*pi^4 + 5*(gamma(1/5)*gamma(4/5))^4") == P("20*(pi*gamma(1/5)*gamma(4/5))^2")
    with pytest.raises(UndecidedError):
        assert P("product(j^2+1, j, 0, 2*k-1)") != P("product((4*j^2+1)*((2*j+1)^2+1), j, 0, k-1)")


@pytest.mark.parametrize("seed", range(40))
def test_from_ratio_is_the_product(seed):
    generator = random.Random(seed)
    field = QQ["n,k"].fraction_field()
    n, k = field.gens()
    pool = [k + 1, k + 3, 2 * k + 1, 2 * k - 3, (3 * k + 1) * (3 * k + 5), n - k, 2 * k + n + 1, k**2 + 1, k**2 + n, n]
    ratio = math.prod(generator.choice(pool) ** generator.choice([1, -1, 2]) for _ in range(4)) * QQ((-2, 3))
    start = generator.randint(0, 3)
    term, expected = H.from_ratio(ratio, k, 5, start), 5
    assert term.ratio(k) == ratio and H(str(term)) == term
    for j in range(start, start + 5):
        assert term(20, j) == expected
        expected *= ratio(20, j)


def test_from_ratio_writes_binomials():
    K = HypergeometricTerms(QQ["n"])
    assert str(K.from_ratio("(4*n + 2)/(n + 1)")) == "binomial(2*n, n)"
    assert str(K.from_ratio("(4*n + 2)/(n + 2)")) == "binomial(2*n, n)/(n + 1)"
    assert str(K.from_ratio("-3*(3*n + 1)*(3*n + 2)/(n + 1)^2")) == "(-1)^n*factorial(3*n)/factorial(n)^3"


def test_zeros_cancel_poles_at_the_edge_of_the_support():
    assert H("binomial(n,k)^2/((n-k+1)^2*(n-k+2)^2)")(3, 5) == QQ((1, 400))
    assert H("rising(-n,k)/(n-k+1)")(2, 3) == -2
    assert H("k * (k-1)!")(0, 0) == 1
    assert H("1/k!")(0, -2) == 0
    assert H("binomial(n,k)/(n-k+1)")(k="n + 1") == H("1/(n+1)")
    assert H("(k-1)! - (k+1)!/k")(0, 0) == -1
    for text, point in [("binomial(n,k)/(n-k+1)^2", (3, 4)), ("1/binomial(n,k)", (3, 4)), ("n!/k!", (-1, -1))]:
        with pytest.raises(PoleError):
            H(text)(*point)


@pytest.mark.parametrize(
    ("text", "error", "part"),
    [
        ("k! * 2^(k^2)", ValueError, "2^(k^2)"),
        ("k^k", ValueError, "k^k"),
        ("2^(n*k)", ValueError, "2^(k*n)"),
        ("1 + gamma(k/2)", ValueError, "gamma(k/2)"),
        ("factorial(k!)", ValueError, "factorial(factorial(k))"),
        ("binomial(n, 1/k)", ValueError, "binomial(n, 1/k)"),
        ("sin(k)", ValueError, "sin(k)"),
        ("sqrt(k!)", ValueError, "sqrt(factorial(k))"),
        ("pi^k", ValueError, "pi^k"),
        ("0^k", ValueError, "0^k"),
        ("1/(k! + 1)", ValueError, "factorial(k) + 1"),
        ("binomial(n)", ValueError, "2 arguments"),
        ("product(j^2 + k, j, 0, k)", ValueError, "product"),
        ("m!", ValueError, "unknown variable m"),
        ("gamma(-2)", PoleError, "gamma(-2)"),
        ("1/(k! - k*(k-1)!)", ZeroDivisionError, "division by zero"),
        ("(10^9)!", LimitError, "limit"),
        ("k!^(10^9)", LimitError, "limit"),
        ("(k! + 2^k + 3^k + n!)^1000", LimitError, "limit"),
        ("binomial(10^9, 10^8)", LimitError, "limit"),
        ("2^(10^12 + k - k)", LimitError, "limit"),
    ],
)
def test_bad_input_is_named(text, error, part):
    with pytest.raises(error) as raised:
        H(text)
    assert part in str(raised.value)


def test_large_offsets_cost_nothing_until_they_are_expanded():
    term = H("(k + 10^12)!/k!")
    assert str(term) == "factorial(k + 1000000000000)/factorial(k)"
    assert H("(k + 10^12) * (k + 10^12)!").antidifference("k") == H("(k + 10^12)!")
    assert H("binomial(n,k)")(10**12, 10**12 - 1) == 10**12
    assert H("(-1)^k")(0, 10**12 + 1) == -1
    with pytest.raises(LimitError):
        H("k!")(0, 10**12)


@pytest.mark.parametrize("field", [QuadraticField(2), QQbar])
def test_algebraic_constants(field):
    A = HypergeometricTerms(field["k"])
    root = field(2).sqrt()
    term = A("sqrt(2)^k * rising(sqrt(2), k)")
    assert term(2) == 2 * root * (root + 1) and term(2).parent() is field
    assert A("2^(k/2)") ** 2 == A("2^k") and A("2^(k + 1/2)") == root * A("2^k")
    assert loads(dumps(term)) == term
    assert term != A("sqrt(2)^k * rising(-sqrt(2), k)")


def test_coercions():
    k = QQ["n,k"].gen(1)
    assert H("k!") * (k + 1) == H("(k+1)!") == (k + 1) * H("k!")
    assert H("k!") / k == H("(k-1)!") and 1 / H("k!") == ~H("k!") == H("k!") ** -1
    assert RationalDifferenceField(QQ["n,k"])(k + 1) * H("k!") == H("(k+1)!")
    assert (H("k!") * P("a^k")).parent() is P
    assert HypergeometricTerms(ZZ["k"])("k!/2")(3) == 3
    assert QQ(H("(k+1)!/(k! * (2*k + 2))")) == QQ((1, 2)) and H("k!/(k+1)!").rational_function() == 1 / (k + 1)
    m, a = QQ["n,a"].gens()
    assert P(a / (m + 1)) == P("a/(n + 1)") == P(1) * a / (m + 1)
    for bad in (QQ["x,y"].gen(), 0.5, [1, 2], P("a^k"), GF(5)(2), QQbar(2).sqrt()):
        with pytest.raises((TypeError, ValueError)):
            H(bad)
    field = NumberField(QQ["z"].gen() ** 3 - 2, "w")
    assert HypergeometricTerms(field["k"])("w^(3*k)") == HypergeometricTerms(field["k"])("2^k")


@pytest.mark.parametrize("seed", range(12))
def test_symbolic_ring(seed):
    ring = pytest.importorskip("sage.symbolic.ring").SR
    term = H(random_term(random.Random(seed))[0])
    assert H(ring(term)) == term


def test_sympy_input():
    sympy = pytest.importorskip("sympy")
    n, k, a = sympy.symbols("n k a")
    expression = sympy.rf(a, k) * sympy.ff(n, k) * sympy.binomial(n, k) / (sympy.gamma(k + sympy.S.Half) * 2**k)
    assert P(expression) == P("rising(a,k) * falling(n,k) * binomial(n,k)/(gamma(k + 1/2) * 2^k)")
