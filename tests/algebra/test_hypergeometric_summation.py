"""Gosper's algorithm, the reduction and telescopers: planted answers, each against the other, and brute force."""

import math
import random

import pytest

from sage_dres.all import (
    QQ,
    HypergeometricTerms,
    LimitError,
    NoTelescoperError,
    NotSummableError,
    QQbar,
    QuadraticField,
    UndecidedError,
    apply_operator,
    matrix,
    operator_coefficients,
    solve_first_order,
    verify_telescoper,
)

R = QQ["n,k"]
n, k = R.gens()
H = HypergeometricTerms(R)

FACTORS = [
    "binomial(n,k)",
    "binomial(n+k,k)",
    "binomial(2*k,k)",
    "binomial(n,2*k)",
    "binomial(2*n,n+k)",
    "k!",
    "1/(k+2)!",
    "1/(n-k)!",
    "rising(1/2,k)",
    "1/rising(5/2,k)",
    "(-1)^k",
    "2^k",
    "3^n",
    "(k+3)!/(k-1)!",
]
POLES = [k, 2 * k + 1, n - k, n + k, n + 2 * k]


def random_pure(generator, count=2):
    return math.prod(H(generator.choice(FACTORS)) for _ in range(count))


def random_rational(generator, poles=POLES, count=2):
    top = sum(generator.randint(-3, 3) * m for m in (k**2, n * k, k, n)) + generator.randint(1, 3)
    factors = (generator.choice(poles)(n, k + generator.randint(-3, 3)) for _ in range(generator.randint(0, count)))
    return top / math.prod(factors, start=R(1))


def delta(term, name="k"):
    return term.sigma(1, name) - term


@pytest.mark.parametrize("seed", range(50))
def test_planted_antidifferences(seed):
    generator = random.Random(seed)
    planted = sum(
        random_pure(generator) * random_rational(generator, [*POLES, k**2 + n], 3) for _ in range(1 + seed % 2)
    )
    term = delta(planted)
    assert term.is_summable(k)
    assert delta(term.antidifference(k) - planted) == 0
    decomposition = term.sum_decomposition(k)
    assert decomposition.remainder == 0 and delta(decomposition.certificates[0] - planted) == 0


@pytest.mark.parametrize("seed", range(60))
def test_three_algorithms_agree_and_the_remainder_is_minimal(seed):
    generator = random.Random(seed)
    pure = random_pure(generator)
    term = pure * random_rational(generator, [*POLES, k**2 + 1], 3)
    decomposition, ratio = term.sum_decomposition(k), term.ratio(k)
    assert decomposition.verify()
    rational_solution = solve_first_order(ratio.numerator(), ratio.denominator(), ratio.denominator(), k)
    assert term.is_summable(k) == (decomposition.remainder == 0) == (rational_solution is not None)

    # A planted difference must leave no trace in the poles outside the orbits of the kernel.
    def quadratic_poles(remainder):
        factors = (remainder / pure).rational_function().denominator().factor()
        return [e for p, e in factors if p.degree(k) == 2]

    other = (term + delta(pure * random_rational(generator, [k**2 + 1], 3))).sum_decomposition(k).remainder
    assert quadratic_poles(other) == quadratic_poles(decomposition.remainder)
    assert len(quadratic_poles(other)) <= 1


@pytest.mark.parametrize(
    ("text", "remainder"),
    [
        ("k!/((k+1)*(k+2)*(k+3))", 1),  # one pole, past the factor of the kernel
        ("k!/((k-1)*(k-4))", 0),
        ("1/((k+3)*(k+5)*k!)", 0),
        ("2^k/(k^2*(k+4)^3*(k+9))", 3),
    ],
)
def test_poles_in_the_orbit_of_the_kernel(text, remainder):
    pure = H({"k": "k!", "1": "1/k!", "2": "2^k"}[text[0]])
    decomposition = H(text).sum_decomposition(k)
    assert decomposition.verify()
    assert (decomposition.remainder / pure).rational_function().denominator().degree() <= remainder + (text[0] == "1")


@pytest.mark.parametrize("degree", range(1, 9))
def test_exceptional_degree(degree):
    term = H(f"gamma(k + 1/2)^2/(k! * (k + {degree})!)")
    for power in range(3):
        multiple = term * k**power
        assert multiple.is_summable(k) == (multiple.sum_decomposition(k).remainder == 0)
        assert multiple.sum_decomposition(k).verify()
    assert delta(term.antidifference(k)) == term


def test_antidifferences_give_the_sums():
    for text in [
        "(-1)^k * binomial(n,k)",
        "binomial(n+1,k)/2^(n+1) - binomial(n,k)/2^n",
        "(n - 2*k) * binomial(n,k)^2",
    ]:
        term = H(text)
        G = term.antidifference(k)
        for top in range(-2, 9):
            assert G(5, top + 1) - G(5, -2) == sum(term(5, j) for j in range(-2, top + 1))


def is_minimal(term, order):
    """No combination of fewer shifts is summable: at a value of n, by the ansatz of Zeilberger's algorithm."""
    if order == 0:
        return True
    line = QQ["k"]
    x, point = line.gen(), QQ((1009, 7))
    quotients = [(term.sigma(i, n) / term).rational_function()(point, x) for i in range(order)]
    den = line(math.prod(q.denominator() for q in quotients))
    ratio = term.ratio(k)(point, x) * den / den(x + 1)
    p, q, r = line.fraction_field()(ratio).gosper_petkovsek_form()
    sides = [line(p * den * quotient) for quotient in quotients]
    bound = max(side.degree() for side in sides) + 8
    images = [q * (x + 1) ** i - r(x - 1) * x**i for i in range(bound)]
    width = max(f.degree() for f in images + sides) + 1

    def rank(polynomials):
        return matrix(QQ, [f.padded_list(width) for f in polynomials]).rank()

    return rank(images + sides) == rank(images) + order


@pytest.mark.parametrize("seed", range(50))
def test_telescopers_are_certified_and_minimal(seed):
    generator = random.Random(seed)
    term = random_pure(generator) * random_rational(generator)
    L, (G,) = term.telescoper(n, k, certificate=True)
    assert L.is_monic() and apply_operator(L, term) == delta(G)
    assert is_minimal(term, L.degree())
    noise = delta(random_pure(generator) / (n**2 + k**2))
    assert (term + noise).telescoper(n, k) == L
    assert not (term + random_pure(generator) / (n * k + 1)).has_telescoper(n, k)


@pytest.mark.parametrize(
    "text",
    [
        *(f"binomial(n,k)^{p}" for p in range(1, 8)),
        "binomial(n,k)^2 * binomial(n+k,k)^2",
        "binomial(n,2*k) * binomial(2*k,k)",
        "binomial(n,3*k)",
        "(-1)^k * binomial(2*n,k)^3",
        "binomial(n,k) + binomial(n,k)^2 + 2^k * binomial(n,k)",
        "binomial(n,k) * (2^n + pi)",
    ],
)
def test_telescopers_annihilate_sums_with_natural_bounds(text):
    term = H(text)
    coefficients = operator_coefficients(term.telescoper(n, k))
    sums = [sum(term(m, j) for j in range(2 * m + 1)) for m in range(len(coefficients) + 3)]
    for m in range(4):
        assert sum(c(m) * sums[m + i] for i, c in enumerate(coefficients)) == 0


@pytest.mark.parametrize("seed", range(15))
def test_rational_terms_give_what_the_rational_code_gives(seed):
    f = random_rational(random.Random(seed), [*POLES, n**2 + k], 3)
    assert H(f).is_summable(k) == f.is_summable(k)
    assert H(f).sum_decomposition(k).remainder == f.sum_decomposition(k).remainder
    assert H(f).has_telescoper(n, k) == f.has_telescoper(n, k) == (H(f) * H("n!")).has_telescoper(n, k)
    if f.has_telescoper(n, k):
        L, certificates = H(f).telescoper(n, k, certificate=True)
        assert f.telescoper(n, k) == L and verify_telescoper(L, H(f), certificates)
        assert (H(f) * H("2^n")).telescoper(n, k).degree() == L.degree()
    if f.is_summable(k):
        assert H(f).antidifference(k) == f.antidifference(k)


@pytest.mark.parametrize(
    ("ring", "text", "order"),
    [
        (QQ["a,b,c"]["n,k"], "(-1)^k * binomial(n+b,n+k) * binomial(n+c,c+k) * binomial(b+c,b+k)", 1),
        (QQ["k,x,n"], "binomial(n,k) * binomial(n+k,k) * x^k", 2),
        (QQ["a"].fraction_field()["n"]["k"], "binomial(n,k) * rising(a/2,k)/(k! * (k + a*a))", 3),
        (QQ["a"]["n,k"], "binomial(n,k)/((n + k)^2 + a)", 3),
        (QuadraticField(5)["n,k"], "binomial(n,k)^2 * ((1 + sqrt(5))/2)^k", 2),
        (QQbar["n,k"], "binomial(n,k) * I^k/(k + sqrt(2))", 2),
        (QQ["n,k"], "product(j^2 + 1, j, 0, k - 1)/(k! * (n - k)!)", 3),
    ],
)
def test_other_coefficients(ring, text, order):
    term = HypergeometricTerms(ring)(text)
    L, certificates = term.telescoper("n", "k", certificate=True)
    assert L.degree() == order and verify_telescoper(L, term, certificates, "k")
    assert delta(delta(term).antidifference("k") - term) == 0


def test_a_no_is_proved_or_not_given():
    with pytest.raises(NotSummableError, match="factorial"):
        H("k! * (2^n + 3^n)").antidifference(k)
    with pytest.raises(NoTelescoperError, match=r"n\*k \+ 1"):
        H("2^k/(n*k + 1)").telescoper(n, k)
    doubtful = H("gamma(1/5) * gamma(4/5) - pi")
    assert (doubtful * H("k * k!")).is_summable(k)
    assert not (doubtful * H("k!") + H("1/k")).is_summable(k)
    for method in ("is_summable", "antidifference", "sum_decomposition"):
        with pytest.raises(UndecidedError):
            getattr(doubtful * H("k!"), method)(k)
    with pytest.raises(UndecidedError):
        (doubtful * H("binomial(n,k)")).telescoper(n, k)
    with pytest.raises(UndecidedError):
        (doubtful * H("2^k/(n*k + 1)")).has_telescoper(n, k)


def test_distant_poles():
    term = H("2^k/k - 2^(k + 300)/(k + 300)")
    assert term.is_summable(k) and term.sum_decomposition(k).remainder == 0
    with pytest.raises(LimitError):
        H("2^k/(k * (k + 10^12))").sum_decomposition(k)
    assert H("n! * (1/k - 1/(k + 10^12))").is_summable(k)
