"""The generator reaches the whole language, and its checks can fail."""

import random
from itertools import product

import pytest

from sage_dres.all import QQ, definite_sum
from sage_dres.formulas import FUNCTIONS

from . import checks
from .cases import IDENTITIES, POSITIONS, SHAPES, Case, expanded, placed
from .reader import holds, value, words
from .runner import results
from .values import DISGUISES, close

POINT = {"k": QQ(3), "n": QQ(5), "m": QQ(3), "x": QQ((5, 13))}
POINTS = [{"n": QQ(n)} for n in range(5)]


def test_each_registered_function_is_generated():
    names = {function.name for function in FUNCTIONS.values()}
    assert names - set(SHAPES) == set()
    assert [name for name in names if name not in words(SHAPES[name])] == []


def test_each_shape_comes_to_each_position():
    pairs = set(product(SHAPES, POSITIONS))
    assert {placed(turn) for turn in range(len(pairs))} == pairs


@pytest.mark.parametrize("name", SHAPES)
def test_the_reader_has_a_value_for_each_shape(name):
    assert value(expanded(random.Random(1), SHAPES[name]), POINT) is not None


@pytest.mark.parametrize(
    ("left", "right"),
    [
        *DISGUISES,
        *([side.replace("A", "x").replace("B", "x") for side in sides] for sides in IDENTITIES),
        ("sum(sin(pi*k/n)^2, k, 1, n)", "n/2"),
        ("product(k, k, 6, 2) + 7!! + (-3)*double_factorial(-3)", "1/60 + 108"),
        ("root_sum(r^3, r, r^3 - 2) + root_of(z^2 - 2, 0)", "6 - sqrt(2)"),
        ("sum(1/k!, k, 0, oo)", "e"),
        ("at(binomial(k, k + 1)/k, k = 0)", "0"),
        ("chebyshev_T(3, x) + legendre_P(2, x) + hermite(2, x)", "4*x^3 - 3*x + (3*x^2 - 1)/2 + 4*x^2 - 2"),
        ("qbinomial(4, 2, x)", "1 + x + 2*x^2 + x^3 + x^4"),
        ("floor(exp(log(4))) + harmonic_number(1/2)", "6 - log(4)"),
    ],
)
def test_the_reader_knows_these_identities(left, right):
    assert close(value(left, POINT), value(right, POINT))


def test_the_reader_of_conditions():
    true = "n = 1 mod 4", "-x not in NN", "x generic", "k^2 - n != 0 for k in NN", "sin(pi*n) = 0", "abs(x) < 1"
    false = "n = 1 mod 3", "-m in NN", "m generic", "k^2 - n + 1 != 0 for k in NN", "exp(2*pi*I*m) != 1", "I > 0"
    assert all(holds(condition, POINT) for condition in true)
    assert not any(holds(condition, POINT) for condition in false)


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        (lambda: definite_sum("sum(k, k, 0, n)"), "closed form"),
        (lambda: definite_sum("sum(min(k, 3), k, 0, n)"), "wrong"),
        (lambda: definite_sum("sum(k, k, 0, n)", assuming="n >= 2"), "uncovered"),
        (lambda: definite_sum("sum(1/k, k, 0, 3)"), "wrong"),
        (lambda: 1 // 0, "internal error"),
    ],
)
def test_the_answer_to_another_question_is_a_failure(monkeypatch, answer, kind):
    monkeypatch.setattr(checks, "definite_sum", lambda *arguments, **options: answer())
    assert checks.outcome(Case("sum(k, k, 0, n)", (), POINTS))[0] == kind


def test_a_run_survives_a_hang_in_compiled_code(monkeypatch):
    def hanging(text, **options):
        return sum(range(10**15)) if "k^2" in text else definite_sum(text, **options)

    monkeypatch.setattr(checks, "definite_sum", hanging)
    cases = [Case(f"sum({term}, k, 0, n)", (), POINTS) for term in ("k^2", "k")]
    assert [result.kind for result in results(cases, 2)] == ["overtime", "closed form"]
