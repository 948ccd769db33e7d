"""The q-functions of the language, against Sage's own and against their recurrences."""

import pytest
from sage.combinat.q_analogues import q_binomial, q_factorial, q_pochhammer

from sage_dres.all import QQ, ZZ
from sage_dres.errors import PoleError
from sage_dres.formulas import formula_of, read, value

q = QQ["q"].gen()


def at(text, **point):
    return value(read(text), {name: formula_of(QQ(x)) for name, x in point.items()}, fully=True)


@pytest.mark.parametrize("base", [QQ(2) / 3, QQ(-2), QQ(1), QQ(-1), QQ(0)])
def test_values_at_numbers(base):
    for n in map(ZZ, range(6)):
        assert at("qfactorial(n,q)", n=n, q=base) == formula_of(q_factorial(n, q)(base))
        assert at("q_pochhammer(n,3,q)", n=n, q=base) == formula_of(q.parent()(q_pochhammer(n, 3, q))(base))
        for k in map(ZZ, range(-2, 8)):
            assert at("q_binomial(n,k,q)", n=n, k=k, q=base) == formula_of(q.parent()(q_binomial(n, k, q))(base))


def test_long_products_wait_until_they_are_asked_for():
    assert str(read("qbinomial(30,14,q)")) == "qbinomial(30, 14, q)"
    assert at("qbinomial(30,14,q)") == read(str(q_binomial(30, 14, q)))


def test_negative_arguments_obey_the_recurrences():
    for n in range(-4, 4):
        assert not at("qpochhammer(a,q,n+1) - qpochhammer(a,q,n)*(1 - a*q^n)", n=n)
        for k in range(-2, 4):
            assert not at("qbinomial(n+1,k,q) - qbinomial(n,k-1,q) - q^k*qbinomial(n,k,q)", n=n, k=k)


def test_poles():
    assert not at("1/qpochhammer(q,q,n)", n=-2) and not at("1/qfactorial(n,q)", n=-1, q=3)
    for text in ("qpochhammer(q,q,n)", "qfactorial(n,q)", "1/qpochhammer(q^n,q,3)"):
        with pytest.raises(PoleError):
            at(text, n=-1)


@pytest.mark.parametrize("point", [{}, {"q": 3}])
def test_a_zero_cancels_a_pole(point):
    same = [
        ("qbinomial(n,k,q)/(q^k - q^(n+1))", "qbinomial(n+1,k,q)/q^k/(1 - q^(n+1))"),
        ("qpochhammer(q,q,n-k)*(1 - q^(n-k+1))", "qpochhammer(q,q,n-k+1)"),
    ]
    for left, right in same:
        assert at(left, n=3, k=4, **point) == at(right, n=3, k=4, **point)
