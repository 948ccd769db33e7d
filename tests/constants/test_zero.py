"""The test for zero, on classical identities and on seeded random ones, against mpmath."""

import random

import mpmath
import pytest

from sage_dres.constants import Constants, is_real, is_zero, sign, simplified
from sage_dres.formulas import read

IDENTITIES = """
exp(c/n) exp(-c/n) - 1
exp(1/n) exp(-1/(n + 1)) - exp(1/(n^2 + n))
exp(log(4)) - 4
4^x - (2^x)^2
6^x - 2^x 3^x
2^log(3) - 3^log(2)
exp(I pi/7)^7 + 1
exp(I pi (x + 1)) + (-1)^x
1 + exp(2 pi I/5) + exp(4 pi I/5) + exp(6 pi I/5) + exp(8 pi I/5)
cos(pi/7) - cos(2 pi/7) + cos(3 pi/7) - 1/2
cos(pi/97)^2 + sin(pi/97)^2 - 1
cos(pi/5) - (1 + sqrt(5))/4
tan(3 pi/11) + 4 sin(2 pi/11) - sqrt(11)
tan(x + y) (1 - tan(x) tan(y)) - tan(x) - tan(y)
coth(x/2) - coth(x) - 1/sinh(x)
sin(x + pi/5) - sin(x) cos(pi/5) - cos(x) sin(pi/5)
sin(I x) - I sinh(x)
sin(arcsin(x)) - x
tanh(arctanh(x)) - x
tan(arctan(x)) - x
(x + sqrt(x^2 - 1)) (x - sqrt(x^2 - 1)) - 1
sqrt(x/4) - sqrt(x)/2
sqrt(pi x) - sqrt(pi) sqrt(x)
(x^(1/3))^2 x^(5/6) - x sqrt(x)
sqrt(sqrt(x)) - x^(1/4)
sqrt(1 + sqrt(x))^2 sqrt(x) - x - sqrt(x)
sqrt(3 + 2 sqrt(2)) - 1 - sqrt(2)
(2 + sqrt(5))^(1/3) - (1 + sqrt(5))/2
sqrt(pi^2 - 8 pi + 16) - 4 + pi
(3 + 2 sqrt(2))^x - (1 + sqrt(2))^(2 x)
log(4) - 2 log(2)
log(2 x) - log(x) - log(2)
log(-2) - log(2) - I pi
log(exp(7 I)) - 7 I + 2 pi I
log(3 + 2 sqrt(2)) + 2 log(sqrt(2) - 1)
log(10007*10009*10037) - log(10007*10009) - log(10037)
arcsinh(1) - log(1 + sqrt(2))
4 arctan(1/5) - arctan(1/239) - pi/4
arctan(2) + arctan(3) - 3 pi/4
arcsin(3/5) - arctan(3/4)
gamma(1/3) gamma(2/3) - 2 pi/sqrt(3)
gamma(1/6) - sqrt(3/pi) gamma(1/3)^2/2^(1/3)
gamma(1/8) gamma(5/8) - 2^(3/4) sqrt(pi) gamma(1/4)
gamma(1/12) - 3^(3/8) sqrt(1 + sqrt(3)) gamma(1/3) gamma(1/4)/(2^(1/4) sqrt(pi))
gamma(x) gamma(1 - x) - pi/sin(pi x)
gamma(2 x) - 4^x gamma(x) gamma(x + 1/2)/(2 sqrt(pi))
psi(1/4) + euler_gamma + pi/2 + 3 log(2)
psi(4/5) - psi(1/5) - pi cot(pi/5)
psi(1/5) + psi(2/5) + psi(3/5) + psi(4/5) + 4 euler_gamma + 5 log(5)
psi(1, 1/4) - pi^2 - 8 catalan
psi(1 - x) - psi(x) - pi cot(pi x)
harmonic(1/2) - 2 + log(4)
harmonic(x + 1, 1/2) - harmonic(x, 1/2) - 1/sqrt(x + 1)
hurwitz_zeta(3, 1/3) + hurwitz_zeta(3, 2/3) - 26 zeta(3)
hurwitz_zeta(-1, x) + (x^2 - x + 1/6)/2
3!! - 3
binomial(1/2, 3) - 1/16
binomial(1, 1/2) - 4/pi
abs(1 + I) - sqrt(2)
abs(3 - pi) - pi + 3
erf(log(4)) + erf(-2 log(2))
sum(log(k), k, 1, 4) - log(24)
""".strip().splitlines()

# Each is 0 on one open set of complex numbers, or on an interval, and not on another.
BY_CASES = """
sqrt(x^2) - x
sqrt(x^2) + x
sqrt(x) sqrt(y) - sqrt(x y)
sqrt(1/x) - 1/sqrt(x)
sqrt(x - 1) sqrt(x + 1) - sqrt(x^2 - 1)
(x^3)^(1/3) - x
(x^2)^a - x^(2 a)
log(x^2) - 2 log(x)
log(x) - log(-x) - I pi
log(x) - log(-x) + I pi
log(x y) - log(x) - log(y)
log(exp(x)) - x
log(exp(x)) - x + 2 pi I
arcsin(sin(x)) + x - pi
arctan(x) + arctan(1/x) + pi/2
abs(x) + x
floor(x) - 3
max(x, 2) - x
""".strip().splitlines()

NONZERO = """
exp(pi sqrt(163)) - 640320^3 - 744
exp(-1000) + log(4) - 2 log(2)
exp(2 pi I/n) - 1
exp(x) - 7 x exp(1/7)
x + sqrt(x^2 - 1) - 1
sqrt(x^2) + 1
x^a - 1
log(x) + log(1 - x)
log((1 + x)/(1 - x)) - 2 x
arcsin(x) - x
polylog(2, x) + log(1 - x)
binomial(n, k) gamma(x) abs(x)
sqrt(2) x - sqrt(3)
""".strip().splitlines()


@pytest.mark.parametrize("text", IDENTITIES)
def test_identities(text):
    assert is_zero(read(text)) is True
    assert is_zero(read(text) + read("1/10^30")) is not True


@pytest.mark.parametrize("text", BY_CASES)
def test_no_verdict_where_a_cut_divides_the_plane(text):
    assert is_zero(read(text)) is None


@pytest.mark.parametrize("text", NONZERO)
def test_nonzero(text):
    assert is_zero(read(text)) is False


@pytest.mark.parametrize("zero", ["log(4) - 2 log(2)", "sin(x)^2 + cos(x)^2 - 1"])
def test_a_hidden_zero_does_not_cancel(zero):
    assert is_zero(read(f"({zero})/({zero}) - 1")) is None


@pytest.mark.parametrize("text", ["x/gamma(-1)", "1/qpochhammer(q, q, -1)"])
def test_the_reciprocal_of_a_pole_is_not_called_nonzero(text):
    assert is_zero(read(text)) is not False


# Pairs of equal formulas, and of formulas that are equal only on a part of the plane.
LAWS = [
    ("exp(A)*exp(B)", "exp(A + B)"),
    ("sin(A + B)", "sin(A)*cos(B) + cos(A)*sin(B)"),
    ("cosh(2*A)", "1 + 2*sinh(A)**2"),
    ("tan(A/2)", "sin(A)/(1 + cos(A))"),
    ("exp(log(A))", "A"),
    ("sqrt(A)*sqrt(A)", "A"),
    ("sqrt(4*A)", "2*sqrt(A)"),
    ("log(3*A)", "log(A) + log(3)"),
    ("12**A", "4**A*3**A"),
    ("A**B*A", "A**(B + 1)"),
    ("gamma(A + 1)", "A*gamma(A)"),
]
HALF_LAWS = [
    ("sqrt(A**2)", "A"),
    ("sqrt(A*B)", "sqrt(A)*sqrt(B)"),
    ("log(A*B)", "log(A) + log(B)"),
    ("log(1/A)", "-log(A)"),
    ("log(-A)", "log(A) + I*pi"),
    ("log(exp(A))", "A"),
    ("(A**2)**B", "A**(2*B)"),
    ("exp(A)**B", "exp(A*B)"),
    ("atan(A) + atan(1/A)", "pi/2"),
    ("sin(A + B)", "sin(A) + sin(B)"),
]
OPERANDS = "x|-x|y|x*y|x - 2|1/x|x**2 + 1|I*x|sqrt(x)|exp(y/2)|log(x)|1 - sqrt(2)|-pi|2 + I|I*4|-sqrt(3)|-1 - I|log(2)"
POINTS = [(x, y) for x in (0.7, -2.3, 3.1, 0.4 + 1.9j, -1.2 - 0.3j, -0.6 + 4j) for y in (1.4, -0.8, -1.1 + 7j)]


def vanishing_at_points(text):
    names = {name: getattr(mpmath, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "sinh", "cosh")}
    with mpmath.workdps(120):
        names |= {"atan": mpmath.atan, "gamma": mpmath.gamma, "pi": +mpmath.pi, "I": mpmath.j}
        for x, y in POINTS:
            left, right = (eval(side, names | {"x": mpmath.mpmathify(x), "y": mpmath.mpmathify(y)}) for side in text)
            yield abs(left - right) <= (abs(left) + abs(right)) * mpmath.mpf(10) ** -80


@pytest.mark.parametrize("seed", range(150))
def test_random_laws(seed):
    rng = random.Random(seed)
    law = rng.choice(LAWS if seed % 2 else HALF_LAWS)
    a, b = (rng.choice(OPERANDS.split("|")) for _ in range(2))
    sides = [side.replace("A", f"({a})").replace("B", f"({b})") for side in law]
    verdict, vanishing = is_zero(read(sides[0]) - read(sides[1])), list(vanishing_at_points(sides))
    assert verdict is None or vanishing == [verdict] * len(POINTS)
    if law in LAWS or not {"x", "y"} & set("".join(sides).replace("exp", "")):
        assert verdict is not None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("exp(log(4)) + 3!!", "7"),
        ("exp(1/n) exp(-1/n) binomial(2 n, n)", "binomial(2 n, n)"),
        ("k + sin(x)^2 + cos(x)^2", "k + 1"),
        ("exp(log(x)/2)", "sqrt(x)"),
        ("(sqrt(2) + 1) (sqrt(2) - 1)*2^n", "2^n"),
        ("sqrt(x^2)/x", "sqrt(x^2)/x"),
        ("gamma(n + 1)/gamma(n)", "gamma(n + 1)/gamma(n)"),
        ("log(6) + sin(x)", "log(6) + sin(x)"),
    ],
)
def test_simplified(text, expected):
    assert simplified(read(text)) == read(expected)


@pytest.mark.parametrize(
    ("texts", "count", "are_independent"),
    [
        ("exp(x), exp(-x/2), exp(x + y)", 2, True),
        ("exp(1/n), exp(1/(n + 1)), exp(1/(n^2 + n))", 2, True),
        ("log(4), log(2), exp(log(3))", 1, True),
        ("log(x), log(x + 1), sin(x), pi", 4, True),
        ("e, exp(I)", 2, True),
        ("sqrt(x/4), sqrt(x)", 1, False),
        ("4^x, 2^x", 1, False),
        ("log(x), log(x^2)", 2, False),
        ("sin(x), cos(x)", 2, False),
        ("exp(x/(x + y)), exp(y/(x + y))", 2, True),
        ("pi, e", 2, False),
        ("log(2), log(3)", 2, False),
        ("zeta(3)", 1, False),
    ],
)
def test_generators(texts, count, are_independent):
    formulas = [read(text) for text in texts.split(", ")]
    constants = Constants("k", formulas)
    assert all(is_zero(constants.show(constants.hide(f)) - f) for f in formulas)
    assert (len(constants.symbols), constants.are_independent()) == (count, are_independent)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("harmonic(-3/2, 1/2)", False),
        ("harmonic(3/2, 1/2)", True),
        ("harmonic(-3/2, 2)", True),
        ("psi(1/2, -3/2)", False),
        ("hurwitz_zeta(1/2, -1/3)", False),
        ("lerch_phi(I/2, 1/2, -3/2) + lerch_phi(-I/2, 1/2, -3/2)", False),
        ("lerch_phi(I/2, 1/2, 3/2) + lerch_phi(-I/2, 1/2, 3/2)", True),
        ("arcsin(2)", False),
        ("polylog(2, 3)", False),
        ("bessel_J(1/2, -1)", False),
        ("elliptic_kc(2)", False),
        ("Ei(-1) + arctan(5) + bessel_J(2, -1)", True),
    ],
)
def test_realness_on_cuts(text, expected):
    assert is_real(read(text)) is expected
    assert (sign(read(f"I ({text})")) == 0) is expected
