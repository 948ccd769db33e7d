"""Identities are proved or refuted, and a proof that has been tampered with does not pass."""

import random

import pytest

from sage_dres import PoleError, UndecidedError, prove_identity
from sage_dres.all import dumps, latex, loads
from sage_dres.formulas import Number, read, value
from sage_dres.models import Telescoped
from sage_dres.proofs import Claim, check, decide

FRANEL = "sum(binomial(n, k)^3, k, 0, n) = sum(binomial(n, k)^2*binomial(2*k, n), k, 0, n)"
STREHL = (
    "sum(binomial(n, k)*binomial(n + k, k)*sum(binomial(k, j)^3, j, 0, k), k, 0, n)"
    " = sum(binomial(n, k)^2*binomial(n + k, k)^2, k, 0, n)"
)
TRUE = [
    (FRANEL, None),
    (STREHL, None),
    ("sum(binomial(n, k)^2*harmonic(k), k, 0, n) = binomial(2*n, n)*(2*harmonic(n) - harmonic(2*n))", None),
    ("sum(k^3, k, 1, n) = sum(k, k, 1, n)^2", None),
    ("sum(1/(n + k), k, 1, n) = sum((-1)^(k - 1)/k, k, 1, 2*n)", None),
    ("sum(binomial(n - k, k), k, 0, floor(n/2)) = fibonacci(n + 1)", None),
    ("sum(floor(k/2), k, 0, n) = floor(n/2)*ceil(n/2)", None),
    ("fibonacci(n + 1)*fibonacci(n - 1) - fibonacci(n)^2 = (-1)^n", None),
    ("sum(binomial(n, k)*hermite(k, x)*(2*y)^(n - k), k, 0, n) = hermite(n, x + y)", None),
    ("sum(sin(k*x), k, 1, n) = sin(n*x/2)*sin((n + 1)*x/2)/sin(x/2)", None),
    ("sum(qbinomial(n, k, q)^2*q^(k^2), k, 0, n) = qbinomial(2*n, n, q)", None),
    ("sum(binomial(m, k)*binomial(n, r - k), k, 0, r) = binomial(m + n, r)", "m in NN, n in NN"),
    ("sum(2^k*binomial(m, k)*binomial(n, k), k, 0, m) = sum(binomial(n, k)*binomial(m + n - k, n), k, 0, n)", None),
    ("sum((-1)^k*binomial(n, k), k, 0, n) = 0", "n > 0"),
    ("sum(binomial(n, k), k, 0, 30) = 2^n", "n in NN, n <= 30"),
    ("sum(binomial(m, k), k, 0, n) = 2^m", "m <= n"),
    ("sum(k, k, n, 0) = -n*(n - 1)/2", "n in ZZ, n <= 0"),
    ("sum(binomial(n, k)*x^k, k, 0, n) = 3^n", "x = 2"),
    ("sum((x*y)^k, k, 0, n) = n + 1", "x = 2, y = 1/2"),
    ("sum(1/(k^2*binomial(2*k, k)), k, 1, oo) = pi^2/18", None),
]


@pytest.mark.parametrize("identity, assuming", TRUE)
def test_true_identities(identity, assuming):
    proof = prove_identity(identity, assuming=assuming)
    assert proof and proof.counterexample is None and proof.verify()
    assert str(proof).startswith("Proved") and latex(proof).count("{") == latex(proof).count("}")


@pytest.mark.parametrize(
    "identity, point",
    [
        ("sum(binomial(n, k), k, 0, 30) = 2^n", {"n": 31}),
        ("sum((-1)^k*binomial(n, k), k, 0, n) = 0", {"n": 0}),
        ("sum(binomial(n, k)*x^k, k, 0, n) = (1 + x)^n + x*(x - 1)*binomial(n, 7)", {"n": 7, "x": 2}),
        ("sum(k, k, m, n) = (n + m)*(n - m + 1)/2", {"m": 2, "n": 0}),
        ("sum(binomial(k + m - 1, m - 1), k, 0, n) = binomial(n + m, m)", {"m": 0, "n": 0}),
        ("binomial(n - 5, n - 5) = 1", {"n": 0}),
        ("sum(1/k^2, k, 1, oo) = pi^2/7", {}),
        ("sum(k, k, 1, m + n) = binomial(m + n + 1, 2) + binomial(m, 30)*binomial(n, 30)", {"m": 30, "n": 30}),
    ],
)
def test_counterexamples(identity, point):
    proof = prove_identity(identity)
    assert not proof and proof.counterexample == point and proof.verify()


@pytest.mark.parametrize("seed", range(10))
def test_a_late_error_is_found(seed):
    """Each of these errors is 0 at first, so that it hides behind a zero of the leading coefficient."""
    generator = random.Random(seed)
    late, (left, right) = generator.randint(5, 60), generator.choice(TRUE[:1] + TRUE[2:6])[0].split("=")
    error = generator.choice([f"binomial(n, {late})", f"binomial({late}, n)*binomial(n, {late})", f"1/(n - {late})!"])
    point = prove_identity(f"{left} = {right} + {error}").counterexample
    assert point == {"n": late}
    assert value(read(left) - read(right), {"n": Number(late)}, fully=True) == 0


@pytest.mark.parametrize("assuming", ["m <= 0", "m >= -1, m <= n", "m in ZZ, m <= n"])
def test_assumptions_may_allow_negative_values(assuming):
    assert prove_identity("sum(binomial(m, k), k, 0, n) = 2^m", assuming=assuming).counterexample["m"] < 0


def test_agreement_is_no_proof():
    with pytest.raises(UndecidedError, match="neither a proof nor a counterexample"):
        prove_identity("sum(1/harmonic(k), k, 1, n) = sum(1/harmonic(n + 1 - k), k, 1, n)")


def test_the_search_for_a_counterexample_leaves_out_huge_sums():
    with pytest.raises(UndecidedError, match="not linear"):
        prove_identity("sum(k, k, 1, 2^n) = 2^n*(2^n + 1)/2")
    assert prove_identity("sum(k, k, 1, 2^n) = 2^n*(2^n + 1)/2 + binomial(n, 9)").counterexample == {"n": 9}


def test_the_proof_says_where_it_holds():
    assert prove_identity("sum(x^k, k, 0, oo) = 1/(1 - x)").conditions() == ["abs(x) < 1", "x generic"]
    assert prove_identity("sum(binomial(a, k)*binomial(b, n - k), k, 0, n) = binomial(a + b, n)").conditions() == [
        "n >= 0"
    ]
    with pytest.raises(UndecidedError, match=r"needs abs\(x\) < 1"):
        prove_identity("sum(x^k, k, 0, oo) = 1/(1 - x)", assuming="x > 2")
    assert prove_identity("sum(binomial(n, k)*x^k, k, 0, n) = 0", assuming="x = -1").counterexample == {"n": 0, "x": -1}
    with pytest.raises(PoleError):
        prove_identity("sum(1/k, k, 0, n) = harmonic(n)")


def test_the_text_has_each_step():
    text = str(prove_identity(STREHL))
    for part in (
        "The inner sums satisfy",
        "certificate",
        "boundary terms",
        "(n + 2)^3*D(n + 2)",
        "1 at n = 0, 5 at n = 1",
    ):
        assert part in text


def test_the_check_does_not_search_and_does_not_trust():
    derivation = decide(Claim(*map(read, FRANEL.split("=")), ()))
    assert check(derivation) and not check(derivation._replace(results={}))
    for key, found in derivation.results.items():
        if isinstance(found, Telescoped):
            # A term that is 0 at both ends changes no boundary term, so only the check of the certificate can tell.
            wrong = found._replace(certificate=found.certificate + read("k*(n + 1 - k)"))
            results = derivation.results | {key: wrong}
            assert not check(derivation._replace(results=results))


def test_proofs_are_saved():
    proof = prove_identity(
        "sum(d(k)*binomial(n, k), k, 0, n) = n!", sequences={"d": "d(n) = n*d(n - 1) + (-1)^n, d(0) = 1"}
    )
    assert loads(dumps(proof)) == proof and str(loads(dumps(proof))) == str(proof)
