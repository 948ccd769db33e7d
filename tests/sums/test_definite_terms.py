"""Closed forms and recurrences for sums of hypergeometric terms."""

import random

import pytest

from sage_dres.all import QQ, HypergeometricTerms, NoClosedFormError, PoleError, QuadraticField

from .test_definite_support import brute_force, check_closed_form, check_recurrence, read

H = HypergeometricTerms(QQ["a"]["n,k"])
A = QQ(17) / 7


def values_of(text):
    """The formula as it reads. Where that is 0/0, the term's own value counts, which has tests of its own."""

    def value(point):
        try:
            return read(text, point)
        except ZeroDivisionError:
            return QQ(H(text)(**point))

    return value


def random_term(generator):
    def c(low=-2, high=2):
        return generator.randint(low, high)

    def binomial():
        top, bottom = generator.choice(
            [("n", "k")] * 4
            + [("n + k", "k"), ("2*n", "k"), ("n", "2*k"), ("n - k", "k"), ("2*k", "k"), ("k", "n"), ("-n", "k")]
            + [("n + k", "n"), ("a", "k"), ("2*n", "n + k"), ("n", "n - k"), ("k - n", "k"), ("2*n - k", "n")]
        )
        return f"binomial({top} + {generator.choice([0, 0, c()])}, {bottom} + {generator.choice([0, 0, c()])})"

    first = generator.choice([binomial()] * 8 + [f"1/{binomial()}", f"factorial(k + {c(0)})", "2^k", "rising(-n, k)"])
    second = generator.choice(["1"] * 3 + [binomial()])
    power = generator.choice(["1", "1", "(-1)^k", "(-1)^k", "2^k", "(-1/2)^k", "a^k"])
    poles = [f"1/(k + {c(0, 3)})", f"1/(n - k + {c(0, 3)})", f"1/(2*k + {2 * c() + 1})", f"1/(n + k + {c()})"]
    rational = generator.choice(["1"] * 4 + [f"(k + {c()})", f"(n - 2*k + {c()})", "k^2", *poles])
    return f"{first} * {second} * {power} * {rational}"


def random_range(generator):
    low, high = generator.choice([("0", "n")] * 5 + [("0", "2*n"), ("n", "2*n"), ("-n", "n"), ("0", "3"), ("n", "4")])
    return {"k": tuple(f"{end} + {generator.choice([0, 0, generator.randint(-2, 2)])}" for end in (low, high))}


def has_pole(text, box):
    return any(brute_force(values_of(text), box, {"n": n, "a": A}) is None for n in range(12))


@pytest.mark.parametrize("seed", range(50))
def test_recurrences(seed):
    generator = random.Random(seed)
    text, box = random_term(generator), random_range(generator)
    try:
        r = H(text).sum_recurrence("n", box)
    except PoleError:
        assert has_pole(text, box)
    else:
        check_recurrence(r, values_of(text), box, "n", count=5, others={"a": A})


@pytest.mark.parametrize("seed", range(100, 150))
def test_closed_forms(seed):
    generator = random.Random(seed)
    text, box = random_term(generator), random_range(generator)
    try:
        s = H(text).definite_sum(box)
    except PoleError:
        assert has_pole(text, box)
    except NoClosedFormError as error:
        check_recurrence(error.recurrence, values_of(text), box, "n", others={"a": A})
    else:
        used = check_closed_form(s, values_of(text), box, [{"n": n, "a": A} for n in range(-1, 9)])
        assert used or "n generic" in s.conditions()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("binomial(n,k)", "2^n"),
        ("binomial(n,k)^2", "binomial(2*n,n)"),
        ("binomial(n,k)/(k + 1)", "(2^(n + 1) - 1)/(n + 1)"),
        ("k^2 binomial(n,k) (-1/2)^k", "n (n - 2)/2^n"),
        ("k binomial(n,k)", "n*2^(n - 1)"),
        ("(-1)^k/binomial(n,k)", "(-1)^n (n + 1)/(n + 2) + (n + 1)/(n + 2)"),
        ("k! k", "(n + 1)! - 1"),
    ],
)
def test_known_closed_forms(text, expected):
    s = H(text).definite_sum("k", 0, "n")
    assert s.exact() == H(expected) and s.conditions() == ["n >= 0"]
    assert H(str(s).removesuffix(" for n >= 0")) == H(expected)


def test_a_pole_does_not_cancel_by_the_order_of_substitution():
    s = H("binomial(k - n, k + 2)/(n + k - 2)").definite_sum("k", "n", "2*n")
    with pytest.raises(PoleError, match="n = 1, k = 1"):
        s(n=1)


def test_a_closed_form_over_a_number_field():
    terms = HypergeometricTerms(QuadraticField(2, "s")["n,k"])
    assert terms("s k binomial(n,k)").definite_sum("k", 0, "n").exact() == terms("s n*2^(n - 1)")
