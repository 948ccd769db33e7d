"""Closed forms of solutions, against the terms that the recurrence gives one by one."""

import random
from functools import cache

import pytest

from sage_dres.all import NoClosedFormError
from sage_dres.formulas import (
    ONE,
    ZERO,
    LinearRecurrence,
    Number,
    RootSum,
    Sum,
    add,
    read,
    shifted,
    substitute,
    symbol,
    value,
)
from sage_dres.models import collected, decompose, vanishes
from sage_dres.ore import lclm
from sage_dres.solving import Closed, closed_solution, closed_solutions, coefficient_field


def summed(term, j, start):
    (g, rest), low, n = decompose(term, j) or (ZERO, term), Number(start), symbol("n")
    return Closed(substitute(g, {j: n}) - value(g, {j: low}) + (Sum(rest, j, low, n - 1) if rest else ZERO), start)


def at(f, i):
    return value(f, {"n": Number(i)}, fully=True)


def sequence(coefficients, rhs, initial):
    @cache
    def term(i):
        if i < len(initial):
            return initial[i]
        n = i - len(coefficients) + 1
        rest = at(rhs, n) - add(*(at(c, n) * term(n + k) for k, c in enumerate(coefficients[:-1])))
        return collected(rest / at(coefficients[-1], n))

    return term


def solved(coefficients, rhs, initial):
    coefficients, rhs = [read(c) for c in coefficients], read(rhs)
    term = sequence(coefficients, rhs, [read(x) for x in initial])
    formula, first = closed_solution(LinearRecurrence.of(coefficients, "n", rhs), term, summed)
    for i in range(first, first + len(coefficients) + 4):
        assert vanishes(at(formula, i) - term(i)), (formula, i)
    return formula


EQUATIONS = [
    (["-(n + a)*(n + b)", "(n + 1)*(n + c)"], "0", ["gamma(a)"]),
    (["n - 5", "n + 1"], "0", [1]),
    (["n - 3", "n + 1"], "1", [1]),
    (["-1", "n - 2"], "0", [0, 0, 0, 5]),
    (["-(n + 2)", "2*n + 2"], "2*n + 2", [1]),
    (["-2", "1"], "harmonic(n)", [0]),
    (["-pi", "1"], "2^m", [0]),
    (["n + 1"], "2^n", []),
    (["0", "-2", "1"], "n", [7, 1]),
    (["2", "-3", "0", "1"], "0", [1, 0, 8]),
    (["n + 1", "-2*n - 3", "n + 2"], "0", [0, 1]),
    (["-1", "-1", "1"], "0", ["a", "b"]),
    (["-1", "-1", "1"], "n^2 + 2^n", [0, 1]),
    (["-1", "-1", "1"], "fibonacci(n)", [0, 1]),
    (["-1", "-1", "1"], "1/(n + 1)", [0, 1]),
    (["-1", "-1", "1"], "harmonic(n)", [0, 1]),
    (["-1", "-2", "1"], "0", [0, 1]),
    (["-4", "2", "1"], "0", [3, 1]),
    (["1", "-1", "1"], "0", [1, 3]),
    (["2", "2", "1"], "1", [1, 3]),
    (["3", "3", "1"], "0", [1, 3]),
    (["1", "0", "2", "0", "1"], "0", [1, 3, 0, 2]),
    (["2", "1", "1"], "0", [1, 3]),
    (["-1", "-1", "-1", "1"], "0", [0, 0, 1]),
    (["-1", "-x", "1"], "0", [0, 1]),
    (["-1", "-sqrt(2)", "1"], "0", [0, 1]),
    (["-sqrt(2)*(n + 1)", "1"], "0", [1]),
    (["-(n + 1)*(n + 2)", "-(n + 2)", "1"], "0", [1, 1]),
    (["n^2 + 2*n + 2", "-2*n - 3", "1"], "0", [1, 2]),
    (["-n^2 - 1", "1"], "0", [1]),
    (["2*m - n", "0", "n + 2"], "0", [1, 0]),
    (["-n - 1", "0", "1"], "1", [1, 2]),
    (["-n - 1", "0", "0", "1"], "0", [1, 2, 3]),
    (["n + 1", "-n - 1", "-1", "1"], "0", [1, 2, 5]),
    (["-1", "-n - 1", "1"], "harmonic(n + 2) - (n + 1)*harmonic(n + 1) - harmonic(n)", [0, 1]),
    (["-1", "-n - 1", "1"], "(1 - 2*n)*2^n", [1, 2]),
]


@pytest.mark.parametrize("coefficients, rhs, initial", EQUATIONS)
def test_solutions(coefficients, rhs, initial):
    solved(coefficients, rhs, initial)


@pytest.mark.parametrize("coefficients, rhs, initial", EQUATIONS)
def test_general_solutions(coefficients, rhs, initial):
    coefficients, rhs = [read(c) for c in coefficients], read(rhs)
    general = closed_solutions(LinearRecurrence.of(coefficients, "n", rhs), summed)
    for y, right in [(general.particular, rhs), *((y, ZERO) for y in general.basis)]:
        for i in range(general.first, general.first + 3):
            assert vanishes(add(*(at(c, i) * at(y, i + k) for k, c in enumerate(coefficients))) - at(right, i)), y
    order = len(coefficients) - 1 - (not coefficients[0])
    assert general.is_complete == (len(general.basis) == order) and not general.untried
    casoratian = [[at(y, general.first + i) for y in general.basis] for i in range(len(general.basis))]
    assert not vanishes(determinant(casoratian))


def determinant(rows):
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return add(*((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors))) if rows else ONE


@pytest.mark.parametrize(
    "coefficients, initial, expected",
    [
        ([-1, -1, 1], [1, 1], "fibonacci(n + 1)"),
        ([-1, -1, 1], [2, 1], "lucas(n)"),
        ([1, -3, 1], [0, 1], "fibonacci(2*n)"),
        ([1, 0, 1], [1, 0], "cos(pi*n/2)"),
    ],
)
def test_real_forms(coefficients, initial, expected):
    assert solved(coefficients, 0, initial) == read(expected)


def test_a_sum_over_roots():
    assert isinstance(solved([-1, -1, -1, 1], 0, [0, 0, 1]), RootSum)


@pytest.mark.parametrize(
    "coefficients, rhs, initial",
    [
        (["-8*(n + 1)^2", "-7*n^2 - 21*n - 16", "(n + 2)^2"], "0", [1, 2]),
        (["-1", "-n - 1", "1"], "1", [1, 2]),
        (["-1", "-n - 1", "1"], "(1 - 2*n)*2^n", [1, 3]),
    ],
)
def test_proofs_that_there_is_none(coefficients, rhs, initial):
    with pytest.raises(NoClosedFormError, match="proved"):
        solved(coefficients, rhs, initial)


def test_what_was_not_tried_is_named():
    with pytest.raises(NoClosedFormError, match="not tried: right sides with"):
        solved(["-1", "-n - 1", "1"], "2^(n^2)", [1, 2])


@pytest.mark.parametrize("seed", range(12))
def test_products_and_multiples_of_random_factors(seed):
    generator, n = random.Random(seed), symbol("n")

    def factor():
        ratio = generator.choice([1, -1, 2]) * (n + generator.randint(1, 3)) ** generator.randint(-1, 1)
        return generator.choice([[ratio, ONE], [ratio, ONE], [ratio, ZERO, ONE], [-ONE, -ONE, ONE]])

    ring = coefficient_field([LinearRecurrence.of(factor(), "n").operator for _ in range(2)])
    operator = lclm(ring.operators) if seed % 2 else ring.operators[0] * ring.operators[1]
    coefficients = [shifted(c, "n", 8) for c in ring.formulas(operator)]
    solved(coefficients, generator.choice([0, 0, 1, n]), [generator.randint(-3, 3) for _ in operator[1:]])
