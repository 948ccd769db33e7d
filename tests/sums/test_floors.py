"""Sums and products with floors, against plain addition and multiplication."""

from itertools import product
from math import comb

import pytest

from sage_dres.all import QQ, LimitError, PoleError, UndecidedError, definite_sum, prove_identity, sum_recurrence

from ..language.cases import Case
from ..language.checks import outcome

SIZES = [*range(16), 23, 24, 25, 59, 60, 61]


def assert_closes(text, *assuming, **values):
    """Its printed pieces cover these values of the variables, and they and its calls agree with the definition."""
    points = [dict(zip(values, map(QQ, place), strict=True)) for place in product(*values.values())]
    assert outcome(Case(text, assuming, points)) == ("closed form", "")


@pytest.mark.parametrize(
    "summand",
    [
        *("floor(k/2)", "floor(k/5)", "ceil(k/7)", "floor((k + 3)/7)^2*k", "floor((2 - k)/5)", "ceil((1 - k)/4 + 1/3)"),
        *("2^k*floor(k/5)", "(k - 5*floor(k/5))^2", "(-1)^floor(k/5)", "3^floor(k/4)*k", "floor((n - k)/12)"),
        *("floor(k/3) + floor(k/5) + k*ceil(k/7)", "floor(2*k/5)", "floor((5*k + 1)/12)", "ceil(-7*k/5)"),
        *(
            "floor(k + n/5)",
            "k*floor(n/7)",
            "I^k*floor(k/4)",
            "(-1)^k*k*floor(k/2)",
            "sum(floor(j/5), j, 0, k)",
            "sum(j, j, 0, floor(k/5))",
        ),
    ],
)
def test_a_sum_of_floors_is_one_formula(summand):
    text = f"sum({summand}, k, 1, n)"
    assert [conditions for conditions, _ in definite_sum(text).pieces()] == [["n >= 0"]]
    assert_closes(text, n=SIZES)


@pytest.mark.parametrize(
    "text",
    [
        *("sum(floor(k/5)/k, k, 1, n)", "sum(1/floor(k/5), k, 5, n)", "sum(1/(floor(k/3) - 2), k, 0, n)"),
        *("sum(floor(k/5), k, n/2, 2*n + 1)", "sum(floor(k/5), k, -n, 7)", "sum(floor(k/2)*floor(k/3), k, 0, n)"),
        *("sum(floor(k/3)*floor((k + 1)/3), k, 0, n)", "sum(floor(k/3)*binomial(n, k), k, 0, n)", "sum(k, k, 0, n/12)"),
        *("sum(floor(k/5)*n^k, k, 0, 2)", "sum(floor((k + 2)/5)*n^k, k, 0, 50)", "sum(floor(k/5), k, 0, min(n, 12))"),
        *("product(floor(k/5) + 1, k, 1, n)", "product(2^floor(k/2), k, 1, n)", "product(ceil(k/2), k, 1, 2*n)"),
        *("product(ceil(k/3), k, 7, n)", "product(floor(k/4) - 2, k, 0, n)", "product(k*ceil(k/2)/ceil(k/3), k, 1, n)"),
    ],
)
def test_floors_with_poles_other_bounds_and_products(text):
    assert_closes(text, "n in NN", n=SIZES[:19])


def test_floors_with_more_parameters():
    assert_closes("sum(floor(k/5), k, m, n)", m=range(8), n=range(12))
    assert_closes("sum(k*floor((k + m)/4), k, 0, n)", "m in ZZ", m=range(-5, 5), n=range(9))
    assert_closes("sum(floor(k/5)*x^k, k, 0, n)", n=range(12), x=["2/7", 0, 1, -1])
    assert_closes("sum(x^floor((k - 3)/24), k, m, n)", m=[0, 3, 27], n=[0, 2, 3, 26, 27, 60], x=["2/7"])
    assert_closes("sum(abs(ceil((m - k)/3) - 2), k, 2, 12)", "m in NN", m=range(25))
    assert_closes("sum(floor((k + 1)/4) + floor(-2*k/7), k, m, n - 2)", m=range(8), n=range(12))
    assert_closes("sum(cos(k)*floor(k/7), k, 1, n)", n=[0, 6, 7, 8, 15])
    assert_closes("sum(floor(k/5)/n, k, 1, n)", n=range(12))
    assert_closes("sum(floor(k/5), k, 1, n^2)", n=range(8))
    assert_closes("product(floor(k/3) + 1/2, k, 1, n)", "n in ZZ", n=range(-9, 9))


def test_a_short_sum_keeps_the_floors_of_its_parameter():
    assert_closes("sum(k*floor(n/k), k, 1, 12)", "n in NN", n=SIZES)
    assert_closes("sum(floor((n - k)/12), k, 1, 5)", "n in ZZ", n=range(-14, 14))


def test_a_large_divisor():
    for summand in ("floor(k/365)", "2^k*ceil(k/365)"):
        assert_closes(f"sum({summand}, k, 1, n)", n=[0, 1, 364, 365, 366, 730, 1000])
    years, days = divmod(10**9, 365)
    expected = 365 * comb(years, 2) + years * (days + 1)
    assert definite_sum("sum(floor(k/365), k, 1, 10^9)") == expected
    assert definite_sum("sum(floor(k/365), k, 1, n)")(n=10**9) == expected
    assert definite_sum("sum(floor(k/365), k, 1, n)")(n=365 * QQ["n"].gen())(n=2) == 367


def test_a_pole_in_a_block_is_reported_at_its_index():
    with pytest.raises(PoleError, match="at k = 1"):
        definite_sum("sum(1/floor(k/5), k, 1, n)")


def test_recurrences_and_proofs_take_residue_classes_or_give_up():
    r = sum_recurrence("sum(floor(k/5), k, 1, n)", "n")
    assert [QQ(r(n)) for n in range(12)] == [sum(k // 5 for k in range(n + 1)) for n in range(12)]
    claim = "sum(floor(k/{0}), k, 1, n) = floor(n/{0})*(n + 1 - {0}*(floor(n/{0}) + 1)/2)"
    assert prove_identity(claim.format(5))
    with pytest.raises(UndecidedError):
        prove_identity(claim.format(365))
    for summand in ("floor(k/365)", "floor(k/11)*floor(k/13)"):
        with pytest.raises(LimitError):
            sum_recurrence(f"sum({summand}, k, 1, n)", "n")
    with pytest.raises(LimitError):
        definite_sum("sum(floor(k/365)/k, k, 1, n)")


def test_a_large_divisor_with_a_congruence_or_a_minimum():
    even = definite_sum("floor(k/365)", "k", 0, "n", assuming="n even")
    least = definite_sum("floor(k/365)", "k", 0, "min(n, m)")
    assert even(n=1200) == least(n=1200, m=5000) == least(n=2000, m=1200) == sum(k // 365 for k in range(1201))
