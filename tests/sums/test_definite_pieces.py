"""Results on the whole range of their integer parameters."""

from itertools import product
from math import comb, log

import pytest

from sage_dres.all import (
    QQ,
    SR,
    DivergentSumError,
    PoleError,
    QuadraticField,
    antidifference,
    definite_sum,
    dumps,
    latex,
    loads,
    oo,
    sum_recurrence,
)

from ..language.cases import binomial_sum
from ..language.checks import outcome
from .test_definite_support import printed_value, read


def D(summand, low, high, **options):
    return definite_sum(summand, "k", low, high, **options)


@pytest.mark.parametrize(
    "seed",
    [*range(1000, 1014), *range(1028, 1038), 1044, 1068, 1121, 1317, 1411, 10941, 12442, 20394, 26811, 9, 122, 162],
)
def test_random_sums_agree_with_plain_addition(seed):
    kind, detail = outcome(binomial_sum(seed))
    assert kind in ("closed form", "no closed form", "pole"), detail


@pytest.mark.parametrize(
    ("text", "assuming", "printed"),
    [
        ("(4*k+1)*k!/(2*k+1)!, k, 0, n", None, "2 - factorial(n)/factorial(2*n + 1) for n >= 0"),
        ("(-1)^(k+1)/k, k, 1, 2n", None, "harmonic_number(2*n) - harmonic_number(n) for n >= 0"),
        ("binomial(a,k)*binomial(b,n-k), k, 0, n", None, "binomial(a + b, n) for n >= 0"),
        ("(4*k)!/(4*k+4)!, k, 1, oo", None, "log(2)/4 - pi/24 - 1/24"),
        ("2^k*binomial(n+m,k), k, 0, oo", None, "3^(m + n) for m + n in NN"),
        ("binomial(n,k)*binomial(k,m), k, m, n", None, "2^(n - m)*binomial(n, m) for m >= 0, n >= 0"),
        ("k*k!, k, n-m, n", None, "factorial(n + 1) - factorial(n - m) for m >= 0, n >= m"),
        ("binomial(n,2*k), k, 0, floor(n/2)", None, "2^(n - 1) for n >= 1; 1 for n = 0"),
        ("binomial(k,m), k, 0, n", "m in NN", "binomial(n + 1, m + 1) for m in NN, n >= 0"),
        ("x^k, k, 0, n", None, "(x^(n + 1) - 1)/(x - 1) for n >= 0, x != 1"),
        ("1/(k+a), k, 0, n", "a > 0", "psi(a + n + 1) - psi(a) for n >= 0, a > 0"),
        ("k, k, 0, n", "n in ZZ", "n*(n + 1)/2 for n >= -1; 0 for n <= -2"),
        ("binomial(k,k+1)/k, k, 0, 3", None, "0 (with the limit where a zero meets a pole)"),
    ],
)
def test_answers_as_a_textbook_writes_them(text, assuming, printed):
    s = definite_sum(f"sum({text})", assuming=assuming)
    assert str(s) == printed
    assert str(loads(dumps(s))) == printed
    assert definite_sum(f"sum({text})", assuming=", ".join(s.conditions())) == s


def test_conversions_speak_of_all_pieces():
    for s in (D("2^k", "n", 10), D("(-1)^k*binomial(n,k)*k^3", 0, "n")):
        assert not s.is_zero() and s != 0
        for convert in (QQ, float, lambda x: x.n()):
            with pytest.raises(TypeError, match="needs a value for n"):
                convert(s)
    assert s(n=3) == -6 and SR(s) == 0
    assert SR(D("2^k", "n", 10)).subs(n=3) == 2040 and "cases" in latex(s)
    assert SR(D("rising(n,k)*(n+k-1)", 0, "n-1")).subs(n=0) == 0


def test_sympy_gets_all_pieces_and_its_own_symbols():
    sympy = pytest.importorskip("sympy")
    n, k = sympy.symbols("n k", integer=True)
    s = sympy.sympify(definite_sum(sympy.Sum((-1) ** k * sympy.binomial(n, k) * k**3, (k, 0, n))))
    assert [s.subs(n, i) for i in range(6)] == [0, -1, 6, -6, 0, 0]


@pytest.mark.parametrize("summand", ["floor(k/2)", "floor(k/3)*k", "(-1)^k*binomial(5,k)*binomial(5,n-k)"])
def test_periodic_cases_are_one_symbolic_formula(summand):
    s = D(summand, 0, "n")
    assert all(SR(s).subs(n=n) == QQ(s(n=n)) for n in range(12, 19))


def test_the_order_of_values_does_not_matter():
    s = D("binomial(k+a,k+a+n)", 0, 2)
    assert s(n=1)(a=-1) == s(a=-1)(n=1) == s(n=1, a=-1) == 1
    s = D("gamma(a+k)/(gamma(a)*k!)", 0, "n")
    for point in ({"a": -2}, {"a": -2, "n": 1}):
        with pytest.raises(PoleError):
            s(**point)
    assert D("1/(binomial(n,k)+binomial(n,n-k))", 0, 2)(n=-1) == 1
    assert D("binomial(n,k)*x^k", 0, "n")(x=0) == 1


def test_a_pole_is_found_wherever_it_lies():
    s = D("binomial(n,k)/binomial(m,k)", 0, "r")
    for r in (1007, 1008):
        with pytest.raises(PoleError):
            s(n=20, m=20, r=r)
    with pytest.raises(PoleError, match="k = 500"):
        D("1/(2^k*(k-500))", 0, oo)


def test_the_right_side_of_a_recurrence_at_special_values():
    with pytest.raises(PoleError):
        sum_recurrence("1/((k+m)*(k+m+1))", "n", {"k": (0, "n")}).rhs(n=5, m=-2)
    assert sum_recurrence("binomial(m+k-1,m-1)", "n", {"k": (0, "n")}).rhs(n=3, m=0) == 0


def test_a_series_that_diverges_on_a_part():
    s = D("1/binomial(n+k,k)", 0, oo, assuming="n in NN")
    assert str(s.exact()) == "n/(n - 1)"
    assert s(n=2) == 2
    with pytest.raises(DivergentSumError):
        s(n=1)


def test_a_result_has_arithmetic_and_is_a_summand():
    s = D("1/k", 1, "n")
    assert 2 * s - s / 2 == "3*harmonic(n)/2" and (s**2)(n=2) == QQ(9) / 4 and 1 - s == -(s - 1)
    assert definite_sum(s, "n", 1, "m") == "(m + 1)*harmonic(m) - m"
    assert definite_sum(D("(-1)^k*binomial(n,k)", 0, "n"), "n", 0, "m") == 1
    with pytest.raises(ValueError, match="holds only for"):
        definite_sum(sum_recurrence("1/k", "n", {"k": (3, "n")}).rhs, "n", 0, 5)


def test_sage_assumptions_count():
    from sage.symbolic.assumptions import assuming

    k, m, n = SR.var("k,m,n")
    with assuming(m, "integer"), assuming(m >= 0):
        assert str(k.binomial(m).definite_sum(k, 0, n)) == "binomial(n + 1, m + 1) for m in NN, n >= 0"


@pytest.mark.parametrize(
    ("summand", "low", "high", "term"),
    [
        ("k*n", "1", "n^2", lambda k, n: k * n),
        ("1/k", "2^n + 1", "2^(n + 1)", lambda k, n: 1 / k),
        ("(-1)^(k*(k + 1)/2)*k", "0", "n", lambda k, n: (-1) ** (k * (k + 1) // 2) * k),
        ("1/(sqrt(k) + sqrt(k + 1))", "1", "n", lambda k, n: 1 / (k**0.5 + (k + 1) ** 0.5)),
        ("(k + 1)^(1/3) + log(k)", "1", "n", lambda k, n: (k + 1) ** (1 / 3) + log(k)),
    ],
)
def test_bounds_and_summands_outside_the_classes(summand, low, high, term):
    formula = SR(D(summand, low, high))
    for n in range(1, 6):
        first, last = (int(read(end, {"n": n})) for end in (low, high))
        assert float(formula.subs(n=n)) == pytest.approx(sum(term(k, n) for k in range(first, last + 1)))


def test_residue_classes_are_named_by_their_remainders():
    remainders = [conditions[-1] for conditions, _ in D("k", "n/3", "n/2").pieces()]
    assert sorted(remainders) == [f"n = {r} mod 6" for r in range(6)]


def test_residue_classes_of_two_parameters_go_into_one_formula():
    f = SR(D("floor(k/2)*(-1)^k", "m", "n"))
    for m, n in product(range(3), range(3, 6)):
        assert f.subs(m=m, n=n) == sum(k // 2 * (-1) ** k for k in range(m, n + 1))


def test_pieces_are_few_and_in_order():
    assert len(D("binomial(n,k)*binomial(m,r-k)", "max(0,r-m)", "min(n,r)").pieces()) == 1
    points = [conditions for conditions, _ in D("binomial(n,k)/(k-12)", 0, "n").pieces()]
    assert points == [[f"n = {n}"] for n in range(12)]


def test_a_sum_that_stays_starts_at_its_first_term_that_is_not_zero():
    s = D("binomial(m-k-3,m)/(k-1)!", 0, "n+m")
    assert "sum(1/factorial(j), j, 0, n)" in str(s) and "gamma" not in str(s)
    assert read(str(s.pieces()[0][1]), {"n": 4, "m": 11}) == QQ(-44153) / 479001600


@pytest.mark.parametrize("n", [8, 11, 50, 53])
def test_harmonic_numbers_at_fractions_cancel_in_a_rational_value(n):
    s = D("binomial(n+k-1,k-3)/(n-k+1)", "floor(n/2)", "n")
    expected = sum(QQ(comb(n + k - 1, k - 3)) / (n - k + 1) for k in range(n // 2, n + 1))
    assert QQ(s(n=n)) == expected and s(n=n) == expected


def test_a_recurrence_is_not_claimed_at_a_pole_of_its_operator():
    r = sum_recurrence("binomial(n,k)*(m-2*k)", "n", {"k": (3, "m")}, assuming="n in NN")
    assert [printed_value(r.rhs, {"n": n, "m": 1}) for n in range(3)] == [0, None, 0]


def test_poles_between_the_terms():
    assert str(D("1/(2*k-n)", 0, "n")) == "0 for n >= 1, n = 1 mod 2"
    for step, order in product((2, 3), (1, 2, 3)):
        f = SR(D(f"1/({step}*(k-n)-1)^{order}", 0, "2*n"))
        expected = sum(QQ(step * (k - 3) - 1) ** -order for k in range(7))
        assert abs(f.subs(n=3).n() - expected) < 1e-12


def test_square_roots_of_parameters_are_symbolic():
    assert SR(D("binomial(n,2*k)*x^k", 0, "n")).subs(n=4, x=3).expand() == 1 + 6 * 3 + 9


def test_a_sum_that_runs_empty_is_no_summand_of_an_indefinite_sum():
    with pytest.raises(ValueError, match="its range is empty for large n"):
        antidifference(D("2^k", "n", 10), "n")


def test_a_recurrence_is_called_with_keywords():
    r = sum_recurrence("binomial(n,k)^2/(k+a)", "n", {"k": (0, "n")})
    assert r(n=2) == r(2) and r(2, a=1) == r(a=1, n=2) == 1 + 2 + QQ(1) / 3
    with pytest.raises(PoleError):
        r(n=2, a=-1)
    with pytest.raises(TypeError, match="one value for n"):
        r(2, n=2)


def test_conversions_do_not_add_up_a_long_range():
    s = D("3/k^2 + 1/k", 5, 10**9)
    assert float(SR(s).n()) == pytest.approx(float(s))
    assert "harmonic(1000000000)" in str(pytest.importorskip("sympy").sympify(s))


def test_algebraic_terms_are_added_up():
    assert str(D("1/(k + sqrt(2))", 0, 2)) == "sqrt(2)"
    assert str(D("1/(k + a)", 0, "n")(n=2, a=QuadraticField(-1, "i").gen())) == "(9 - 17*i)/10"


def test_a_series_over_an_inner_sum_has_digits():
    franel = "sum(binomial(k,j)^3, j, 0, k)"
    partial_sum = sum(QQ(sum(comb(k, j) ** 3 for j in range(k + 1))) / 100**k for k in range(40))
    s = D(f"{franel}/100^k", 0, oo)
    assert "binomial(k, j)^3" in str(s) and abs(s.n(digits=40).exact_rational() - partial_sum) < QQ(10) ** -38
    assert D(f"{franel}*x^k", 0, oo).conditions() == ["abs(x) < 1/8"]
