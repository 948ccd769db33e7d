"""Pieces whose formulas agree, or differ by a floor or a sign, become one."""

import pytest

from sage_dres.all import definite_sum, latex

from .support import checked


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("(-1)^k/k,k,1,n", "harmonic_number(floor(n/2)) - harmonic_number(n)"),
        ("floor(k/2),k,1,n", "floor(n/2)*(n - floor(n/2))"),
        ("floor(k/3),k,0,n", "floor(n/3)*(2*n - 1 - 3*floor(n/3))/2"),
        ("(-1)^k*binomial(n,k)^2,k,0,n", "(-1)^(floor(n/2))*binomial(n, floor(n/2))*(1 + (-1)^n)/2"),
        ("binomial(n,k),k,0,n/2", "2^(n - 1) + binomial(n, floor(n/2))*(1 + (-1)^n)/4"),
        ("binomial(n+k+1,k),k,0,ceil(n/3)+2", "binomial(ceil(4*n/3) + 4, ceil(n/3) + 2)"),
        ("1/((k+1)*(k+2)),k,0,floor((n+1)/4)", "(floor((n + 1)/4) + 1)/(floor((n + 1)/4) + 2)"),
        ("cosh(k*x),k,0,floor(n/2)", "sinh(x*floor(n/2) + x/2)/(2*sinh(x/2)) + 1/2"),
        ("(-1)^k*qbinomial(n,k,q),k,0,n", "qpochhammer(q, q^2, floor(n/2))*(1 + (-1)^n)/2"),
    ],
)
def test_residue_classes_share_a_formula(text, printed):
    assert str(checked(f"sum({text})")).removesuffix(", sinh(x/2) != 0") == f"{printed} for n >= 0"


def test_a_sum_that_stays_gets_a_floor_for_its_bound():
    assert len(checked("sum((-1)^k*k*k!,k,1,floor(n/3))").pieces()) == 1


def test_classes_that_differ_by_more_stay_apart():
    assert len(checked("sum(binomial(n,3*k),k,0,n/3)").pieces()) == 3


def test_a_formula_is_printed_once():
    s = checked("sum((-1)^k*binomial(n,k)*k^3,k,0,n)")
    assert str(s) == "0 for n >= 4 or n = 0; -1 for n = 1; 6 for n = 2; -6 for n = 3"
    s = checked("sum((-1)^k*binomial(n,k)*binomial(k,m),k,0,n)", "m in NN", m=range(4), n=range(4))
    assert str(s) == "(-1)^m for m in NN, n = m; 0 otherwise, for m in NN, n >= 0"
    assert r"0 & \text{otherwise}" in latex(s)


def test_otherwise_does_not_cover_a_pole():
    assert "otherwise" not in str(definite_sum("sum((-1)^k*binomial(5,k)*binomial(5,n-k)/(n-3),k,0,n)"))


def test_racahs_sum_for_a_3j_symbol():
    """With all three magnetic numbers 0."""
    below = "*".join(f"factorial({x})" for x in ("k", "a+b-c-k", "a-k", "b-k", "c-b+k", "c-a+k"))
    text = f"sum((-1)^k/({below}),k,0,a+b-c)"
    s = checked(text, "a in NN, b in NN, c in NN", a=range(4), b=range(4), c=range(5))
    assert "a + b + c = 0 mod 2" in s.conditions()
    assert len(s.pieces()) <= 5  # it is 0 beyond each side of the triangle, and for an odd perimeter
    assert str(s).split("; ")[1:] == ["0 otherwise, for a >= 0, b >= 0, c >= 0"]
    text = "sum((-1)^k/(factorial(k)*factorial(2*a-c-k)*factorial(a-k)^2*factorial(c-a+k)^2),k,0,a)"
    assert len(checked(text, "c in NN", a=range(4), c=range(8)).pieces()) == 1


def test_powers_of_one_integer_cancel():
    assert str(checked("sum(1/(k+1)*2^(2*n)/4^n,k,0,n)")) == "harmonic_number(n + 1) for n >= 0"


def test_a_point_joins_its_residue_class():
    s = definite_sum("sum(floor(k/5), k, 0, abs(n))", assuming="n in ZZ")
    assert str(s).startswith("(n - 2)*(n - 1)/10 for n >= 1 and n = 1 mod 5 or n >= 2 and n = 2 mod 5; ")


def test_otherwise_without_conditions_has_no_comma():
    assert not str(definite_sum("sum(abs(n - 3*k), k, 0, n)", assuming="n in ZZ")).endswith(",")


def test_the_powers_of_the_duplication_formula_cancel():
    s = definite_sum("product(binomial(2*k, k)/binomial(2*k + 2, k + 1), k, 0, n)")
    assert str(s) == "1/(2*binomial(2*n + 1, n)) for n >= 0"
