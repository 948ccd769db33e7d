"""Closed forms for recurrences in q^n, against the terms that they give one by one."""

import pytest

from sage_dres.all import NoClosedFormError
from sage_dres.formulas import LinearRecurrence, Number, add, read, shifted, value
from sage_dres.solving import closed_solution, closed_solutions, least_common_multiple

from .test_solving import sequence, summed

NUMBERS = {"q": Number(2) / 3, "a": Number(5)}


def at(f, i):
    return value(f, NUMBERS | {"n": Number(i)}, fully=True)


def applied(operator, f):
    return add(*(c * shifted(f, "n", i) for i, c in enumerate(operator)))


def of_terms(*ratios):
    return least_common_multiple([LinearRecurrence.of([-read(ratio), Number(1)], "n").operator for ratio in ratios])


def check(coefficients, rhs, initial):
    term = sequence(coefficients, rhs, [read(x) for x in initial])
    formula, first = closed_solution(LinearRecurrence.of(coefficients, "n", rhs), term, summed)
    assert all(at(formula, i) == at(term(i), i) for i in range(first, first + len(coefficients) + 3))


@pytest.mark.parametrize(
    ("coefficients", "rhs", "initial"),
    [
        (["-2^n", "1"], "0", [3]),
        (["-(1 - a*q^n)", "1 - q^(n+1)"], "0", [1]),
        (["q^n - q^3", "1 + q^n"], "0", [1]),
        (["-(1 + q^n)", "1"], "q^n", [0]),
        (["-q^n", "1"], "1", [1]),
        (["q^(n+1) - 1", "0", "1"], "0", [1, 0]),
        (["a*q^n - 1", "0", "0", "1"], "0", [1, 2, "a"]),
        (["-q^n", "0", "1"], "1", [1, 2]),
        (["1 + q^n"], "qpochhammer(a,q,n)", []),
        (["-q^n", "-1", "1"], "q^(2*n+2)*(q^2 - 1) - q^(3*n)", [1, "q^2"]),
    ],
)
def test_equations(coefficients, rhs, initial):
    check([read(c) for c in coefficients], read(rhs), initial)


@pytest.mark.parametrize("initial", [[1, "a"], [1, 2], [0, 1]])
def test_sums_of_terms(initial):
    check(of_terms("a*q^n", "1 + q^n"), Number(0), initial)


def test_the_general_solution():
    operator = of_terms("a*q^n", "1 + q^n", "-1")
    found = closed_solutions(LinearRecurrence(operator), summed)
    assert found.is_complete and len(found.basis) == 3
    assert not any(at(applied(operator, y), found.first + i) for y in found.basis for i in range(3))


def test_the_polynomials_of_schur_have_no_closed_form():
    with pytest.raises(NoClosedFormError, match="not tried"):
        check([read("-q^n"), Number(-1), Number(1)], Number(0), [1, 1])
