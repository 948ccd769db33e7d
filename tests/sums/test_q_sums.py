"""Sums of q-terms and of Fibonacci fractions. The printed formula and its conditions meet the values by definition."""

from itertools import product
from random import Random

import pytest

from sage_dres.all import (
    QQ,
    NoClosedFormError,
    PoleError,
    UndecidedError,
    combination_certificate,
    definite_sum,
    prove_identity,
    sum_recurrence,
    summable_combinations,
)
from sage_dres.formulas import add, read, shifted, value

NUMBERS = {name: read(x) for name, x in {"q": "4/9", "a": "5", "b": "7", "c": "-11", "z": "13"}.items()}


def spelled(text):
    return text.replace("B(", "qbinomial(").replace("P(", "qpochhammer(")


def at(f, point):
    return value(f, NUMBERS | point, fully=True)


def check(found, f, values=range(-1, 5)):
    """Each piece is right where its conditions hold. Returns the number of points that have a piece."""
    names, count = sorted(f.names - set(NUMBERS)), 0
    for numbers in product(values, repeat=len(names)):
        point = NUMBERS | {name: read(x) for name, x in zip(names, numbers, strict=True)}
        for piece in found._answer.pieces:
            if all(c.at(point).truth() for c in (*piece.conditions, *found._answer.assumed)):
                assert at(read(str(piece.formula)), point) == at(f, point), numbers
                count += 1
    return count


@pytest.mark.parametrize(
    ("term", "low", "high", "expected"),
    [
        ("q^(k^2)*B(n,k,q)^2", 0, "n", "B(2*n, n, q)"),
        ("(-1)^k*q^(k*(3*k-1)/2)*B(2*n,n+k,q)", "-n", "n", "P(q^(n + 1), q, n)"),
        ("q^(k*(k-1)/2)*B(n,k,q)*z^k", 0, "n", "P(-z, q, n)"),
        ("q^k*B(n,k,q^2)", 0, "n", "P(-q, q, n)"),
        ("2^(k^2)*B(n,k,2)^2", 0, "n", "B(2*n, n, 2)"),
        ("B(n,k,q)*B(m,j-k,q)*q^((n-k)*(j-k))", 0, "j", "B(m + n, j, q)"),
        ("P(q^(-n),q,k)*P(a,q,k)/(P(q,q,k)*P(c,q,k))*q^k", 0, "n", "a^n*P(c/a, q, n)/P(c, q, n)"),
        ("q^k*B(k,m,q)", "m", "n", "q^m*B(n + 1, m + 1, q)"),
        ("q*qfactorial(k,q)*B(k,1,q)", 1, "n", "qfactorial(n + 1, q) - 1"),
        ("q^(k*(k+1)/2)*(-1)^k*B(n,k,q)/(1-q^(n-k+1))", 0, "n+1", "P(q, q, n)"),
        ("product(1-a*q^i,i,0,k-1)*q^k/product(1-q^i,i,1,k)", 0, "n", "P(a*q, q, n)/P(q, q, n)"),
        ("(-1)^k/(fibonacci(k)*fibonacci(k+1))", 1, "n", "-fibonacci(n)/fibonacci(n + 1)"),
        ("1/(fibonacci(2*k+1)+1)", 0, "n", None),
        ("(-1)^k/(fibonacci(k+m)*fibonacci(k+m+1))", 1, "n", None),
        ("1/(fibonacci(k+m)*fibonacci(k+m+2))", 1, "n", None),
        ("(-1)^k/(fibonacci(k+n)*fibonacci(k+n+1))", 1, "n", None),
        ("lucas(k+2)/(2^(k+2)-4) - lucas(k)/(2^k-4)", "-n", -4, None),
        ("(-1)^k*B(n,k,q)", 0, "n", None),
        ("(-1)^k*q^(k*(k-1)/2)*B(n-k,k,q)", 0, "n", None),
        ("(-1)^k*q^(k*(k+1)/2)*B(n,k,q)/(1-q^k)", 1, "n", None),
    ],
)
def test_closed_forms(term, low, high, expected):
    found = definite_sum(spelled(term), {"k": (low, high)})
    assert check(found, read(spelled(f"sum({term}, k, {low}, {high})"))) >= 5
    assert expected is None or str(found).startswith(spelled(expected) + " for")


FACTORS = [
    "B(n,k,q)",
    "B(n+1,k-1,q)",
    "B(n+k,k,q)",
    "B(n-k,k,q)",
    "B(-n,k,q)",
    "B(k-2,n,q)",
    "B(n,k,1/q)",
    "P(q^(-n),q,k)",
    "P(q^(k-2),q,n)",
    "P(q^(3-k),q,k)",
    "1/P(q,q,n-k)",
    "1/P(q,q,k)",
    "1/P(q^(n+1),q,k)",
    "P(a,q,k)",
    "1/P(-q,q,k)",
    "P(q,q,k)",
    "(1-q^(k-1))",
    "1/(1-q^(n-k+1))",
    "1/(1-q^(k+1))",
]
WEIGHTS = ["1", "q^k", "(-1)^k*q^(k*(k-1)/2)", "(-1)^k*q^(k*(k+1)/2)", "q^(k^2)", "q^(n*k)"]


def random_sum(seed):
    generator = Random(seed)
    term = "*".join(f"({x})" for x in (*generator.sample(FACTORS, generator.choice([1, 2])), generator.choice(WEIGHTS)))
    return (
        spelled(term),
        generator.choice(["0", "0", "1", "-1", "-n"]),
        generator.choice(["n", "n", "n+1", "n-1", "2*n"]),
    )


@pytest.mark.parametrize("seed", range(7))
def test_random_sums(seed):
    term, low, high = random_sum(seed)
    f = read(f"sum({term}, k, {low}, {high})")
    try:
        assert check(definite_sum(term, {"k": (low, high)}), f)
    except PoleError:
        with pytest.raises(PoleError):
            at(f, {"n": read(5)})
    except NoClosedFormError:
        found = sum_recurrence(term, "n", {"k": (low, high)})
        assert check(found.rhs, add(*(c * shifted(f, "n", i) for i, c in enumerate(found._coefficients))), range(7))


def test_a_recurrence_as_it_is_printed():
    found = sum_recurrence("qbinomial(n,k,q)", "n", {"k": (0, "n")})
    assert str(found) == "F(n + 2) - 2*F(n + 1) + (1 - q^(n + 1))*F(n) = 0 for n >= 0"


def test_values_at_special_bases():
    total = definite_sum("q^(k^2)*qbinomial(n,k,q)^2", {"k": (0, "n")})
    assert [total(n=4, q=q) for q in (1, -1, 0, 2)] == [70, 6, 1, 200787]
    assert total(n=60, q=1) == QQ(120).numerator().binomial(60)
    with pytest.raises(UndecidedError, match="root of unity"):
        total(q="I")


@pytest.mark.parametrize("term", ["q^k/(1-q^(k-2))", "1/(2^k-8)", "1/(fibonacci(k)-8)", "1/P(q^(-2),q,k)"])
def test_poles(term):
    with pytest.raises(PoleError):
        definite_sum(spelled(term), {"k": (0, "oo")})


@pytest.mark.parametrize(
    ("terms", "rows"),
    [
        (["1/(1-q^k)", "1/(1-q^(k+2))", "q^k", "1"], "[(1, -1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)]"),
        (["P(a,q,k)", "q^k*P(a,q,k)", "q^(k^2)", "q^(k^2+2*k)"], "[(0, 1, 0, 0), (0, 0, 1, -q)]"),
        (["B(n,k,q)", "q^k*B(n,k,q)", "B(n,k,q)/q^k"], "[(0, 1, -q_n)]"),
        (["1/fibonacci(k)", "1/fibonacci(k+2)", "(-1)^k/fibonacci(k)"], "[(1, -1, 0)]"),
    ],
)
def test_summable_combinations(terms, rows):
    terms = [*map(spelled, terms)]
    basis = list(summable_combinations(terms, "k").basis())
    assert str(basis) == rows
    for v in basis:
        g = read(str(combination_certificate(terms, v, "k")[0]))
        f = add(*(read(str(c).replace("q_n", "q^n")) * read(term) for c, term in zip(v, terms, strict=True)))
        assert all(not at(shifted(g, "k", 1) - g - f, {"n": read(6), "k": read(j)}) for j in range(1, 5))


def test_proofs():
    left = "sum(q^(k^2)/(P(q,q,k)*P(q,q,n-k)), k, 0, n)"
    assert prove_identity(spelled(f"{left} = sum((-1)^k*q^(k*(5*k-1)/2)/(P(q,q,n-k)*P(q,q,n+k)), k, -n, n)"))
    assert not prove_identity(spelled(f"{left} = sum((-1)^k*q^(k*(5*k-3)/2)/(P(q,q,n-k)*P(q,q,n+k)), k, -n, n)"))
    assert str(prove_identity(spelled("sum(q^(k^2)*B(n,k,q)^2, k, 0, n) = B(2*n,n,q)"))).startswith(
        "Proved for n >= 0:"
    )


def test_series():
    total = definite_sum(spelled("P(a,q,k)/P(q,q,k)*z^k"), {"k": (0, "oo")})
    assert str(total) == spelled("P(a*z, q, oo)/P(z, q, oo) for abs(q) < 1, abs(z) < 1")
    assert total(a=4, q=QQ(1) / 2, z=2) == 21  # it breaks off
    assert str(definite_sum("(-1)^k*q^(k*(3*k-1)/2)", {"k": ("-oo", "oo")})) == spelled("P(q, q, oo) for abs(q) < 1")
    assert str(definite_sum("q^(k^2)*qbinomial(n,k,q)^2", {"k": (0, "oo")})) == "qbinomial(2*n, n, q) for n in NN"
    durfee = definite_sum(spelled("q^(k^2+m*k)/(P(q,q,k)*P(q,q,k+m))"), {"k": (0, "oo")}, assuming="m in NN")
    assert str(durfee).startswith("1/qpochhammer(q, q, oo) for")
    assert definite_sum("1/(1+2^k) - 1/(1+2^(k+3))", {"k": ("-oo", "oo")}) == 3
    assert definite_sum("1/k^2 + 1/(2^k-1)", {"k": (1, "oo")}).n() == pytest.approx(1.6449340668482 + 1.6066951524153)
    assert definite_sum("1/(fibonacci(2*k+1)+1)", {"k": (0, "oo")}) == "sqrt(5)/2"
