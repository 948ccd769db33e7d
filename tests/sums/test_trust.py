"""Faults between the classes of summands: hidden zeros, dropped conditions, verdicts, and the guard."""

import math
from dataclasses import replace

import pytest

from sage_dres.all import (
    QQ,
    ClosedForm,
    DivergentSumError,
    LimitError,
    NoClosedFormError,
    PoleError,
    UndecidedError,
    binomial,
    definite_sum,
    expansion_limit,
    prove_identity,
    sum_recurrence,
)
from sage_dres.formulas import read, value
from sage_dres.regions import NO_INTEGERS, Cell, Condition, Horizon, Kind, Singular, cases, without_zeros
from sage_dres.regular import Regular
from sage_dres.sums import ENGINE, Difference, Solved
from sage_dres.sums.methods import _antidifference, _rational_part, _recurrence


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sum(sin(pi*k/n)^2, k, 1, n)", lambda n: QQ(n) / 2 * (n > 1)),
        ("sum(exp(k/n)*exp(-k/n), k, 1, n)", lambda n: n),
        ("sum(cos(14*pi*k/n), k, 0, n - 1)", lambda n: n * (n in (1, 7))),
        ("sum(exp(12*pi*I*k/n), k, 1, n)", lambda n: n * (n in (1, 2, 3, 6))),
        ("sum(cos(2*pi*k/(n + 1))^2, k, 0, n)", lambda n: QQ(n + 1) / (2 if n > 1 else 1)),
        ("sum((x + sqrt(x^2 - 1))^k*(x - sqrt(x^2 - 1))^k, k, 0, n)", lambda n: n + 1),
        ("sum((log(4)/log(2)/2)^k, k, 0, n)", lambda n: n + 1),
        ("sum(binomial(sin(1)^2 + cos(1)^2, k)*binomial(1, n - k), k, 0, n)", lambda n: binomial(2, n)),
        ("sum((-1)^k*binomial(n^2, k), k, 0, n)", lambda n: (-1) ** n * binomial(n * n - 1, n)),
        ("sum((-1)^k/k, k, 1, n)", lambda n: sum(QQ(-1) ** k / k for k in range(1, n + 1))),
    ],
)
def test_each_value_has_a_piece_that_gives_it(text, value):
    s = definite_sum(text)
    for n in range(15):
        point = {"n": read(n)}
        holding = [p for p in s._answer.pieces if all(c.holds_at(point) is not False for c in p.conditions)]
        assert holding and all(definite_sum(f"sum(at({p.formula}, n = {n}), k, 0, 0)") == value(n) for p in holding)
        assert s(n=n) == value(n)


def test_a_sum_of_characters_has_both_pieces():
    s = definite_sum("sum(exp(2*pi*I*k*m/n), k, 0, n - 1)", assuming="n >= 1, m in ZZ")
    assert [(str(f), [c for c in claims if "/" in c]) for claims, f in s.pieces()] == [
        ("0", ["m/n not in ZZ"]),
        ("n", ["m/n in ZZ"]),
    ]
    assert all(s(n=n, m=m) == n * (m % n == 0) for n in range(1, 5) for m in range(-4, 5))


@pytest.mark.parametrize(
    ("identity", "assuming", "is_false_at"),
    [
        ("sum(sin(pi*k/n)^2, k, 1, n) = 0", None, lambda n: n >= 2),
        ("sum(cos(14*pi*k/n), k, 0, n - 1) = 0", "n >= 3", lambda n: n == 7),
        ("sum(cos(202*pi*k/n), k, 0, n - 1) = 0", "n >= 3", lambda n: n == 101),
        ("sum(exp(2*pi*I*k*m/n), k, 0, n - 1) = 0", "n >= 1, m in ZZ", lambda m, n: m % n == 0),
    ],
)
def test_a_pole_of_the_certificate_hides_no_counterexample(identity, assuming, is_false_at):
    assert is_false_at(**prove_identity(identity, assuming=assuming).counterexample)


def test_a_true_identity_in_roots_of_unity_is_proved():
    assert prove_identity("sum(sin(pi*k/n)^2, k, 1, n) = n/2", assuming="n >= 2").verify()


@pytest.mark.parametrize(
    ("text", "zeros"),
    [
        ("sin(6*pi/n)", [1, 2, 3, 6]),
        ("cos(15*pi/n)", [2, 6, 10, 30]),
        ("1 - cos(2*pi*(n + 4)/n)", [1, 2, 4]),
        ("1 + 2*cos(4*pi/n)", [3, 6]),
        ("exp(2*pi*I/n) - I", [4]),
        ("sin(pi*(n^2 + 4)/(2*n))", [2]),
        ("3 + cos(2*pi/n)", []),
    ],
)
def test_the_zeros_of_a_circular_divisor(text, zeros):
    def has_none(cell):
        try:
            return without_zeros(Regular(cell).written(read(text), cell.point), cell) == []
        except Singular:
            return False

    (positive,) = Cell.all_in(["n"], [Condition(Kind.NONNEGATIVE, read("n - 1"))])
    found = [cell.point["n"].as_integer() for cell, is_free in cases(positive, has_none) if not is_free]
    assert sorted(found) == zeros
    without_zeros(read(text), horizon := Horizon("n"))
    assert horizon.start == max(zeros, default=-1) + 1


@pytest.mark.parametrize(
    "text",
    [
        "sum(1/(k^2*log(k)), k, 1, oo)",
        "sum(1/log(k + 1) - 1/log(k), k, 1, n + 1)",
        "sum(gamma((k + 1)^2 - 4) - gamma(k^2 - 4), k, 0, n)",
        "sum(1/(k^2 - exp(log(4))), k, 0, oo)",
        "sum(k/(log(4) - 2*log(2)), k, 0, n)",
        "sum(tan(pi*k/2)/k^2, k, 1, oo)",
    ],
)
def test_a_hidden_pole_is_found(text):
    with pytest.raises(PoleError):
        definite_sum(text)


def test_a_range_that_ends_before_a_pole_has_its_piece():
    s = definite_sum("sum(1/(k! - 720) - 1/((k + 1)! - 720), k, 1, n)")
    assert [all(c.holds_at({"n": read(n)}) for c in s._answer.pieces[0].conditions) for n in (4, 5)] == [True, False]


@pytest.mark.parametrize(
    "term", ["fibonacci(k) + sin(2*pi*k*m/n)", "exp(-k/n) + sin(2*pi*k*m/n)", "n^k*cos(2*pi*k*m/n)"]
)
def test_the_pieces_cover_the_points_where_a_root_of_unity_is_1(term):
    pieces = definite_sum(f"sum({term}, k, 1, n)", assuming="m in NN")._answer.pieces
    for point in ({"n": read(n), "m": read(m)} for n in range(4) for m in range(4)):
        assert any(all(c.holds_at(point) for c in p.conditions) for p in pieces)


def test_a_sum_is_not_extended_over_a_term_that_is_only_a_limit():
    s = definite_sum("sum(binomial(n, 2*k)^2, k, 0, floor(n/3))")
    assert [s(n=n) for n in range(12)] == [sum(binomial(n, 2 * k) ** 2 for k in range(n // 3 + 1)) for n in range(12)]


def test_a_summand_that_is_0_for_a_large_parameter():
    with pytest.raises(NoClosedFormError):
        definite_sum("sum((-1)^k*binomial(2*k, k - 1)*binomial(2*n - 1, m), k, n - 1, m)")


def test_values_at_the_edge_of_a_definition():
    assert definite_sum("sum(log(catalan_number(k - 1)), k, 0, 2)") == "log(-1/2)"
    with pytest.raises(PoleError):
        definite_sum("sum((exp(log(4)) - 3)^coth(x), k, 0, n)")(n=6, x=0)
    with pytest.raises(DivergentSumError):
        definite_sum("sum(k^x, k, 0, oo)")


@pytest.mark.parametrize(
    "term", ["falling_factorial(n + k, 2*k + 1)^k", "binomial(n, 2*k)^n", "binomial(falling_factorial(n, k + 1), k)"]
)
def test_a_base_or_an_argument_that_becomes_0_is_no_pole(term):
    s = definite_sum(f"sum({term}, k, 1, min(n, 5))")
    terms = [[definite_sum(f"sum(at({term}, n = {n}), k, {k}, {k})") for k in range(1, n + 1)] for n in range(5)]
    assert [QQ(s(n=n)) for n in range(5)] == [sum(map(QQ, row)) for row in terms]
    with pytest.raises(NoClosedFormError):
        definite_sum(f"sum({term}, k, 1, n)")


def test_the_definition_does_not_divide_by_a_zero_in_disguise():
    with pytest.raises(PoleError):
        value(read("(1 - (-1)^n)/(exp(14*I*pi/n) + 1)"), {"n": read(2)})
    with pytest.raises(UndecidedError):
        value(read("harmonic(k)/(k + exp(log(4)) - 4)"), {"k": read(0)})


def test_a_floor_at_one_point_keeps_the_pole_of_its_argument():
    assert definite_sum("sum(floor(k/n), k, 0, 0)", assuming="n in NN").conditions()[0] == "n >= 1"


def test_a_sum_that_is_solved_as_a_whole_keeps_its_negative_pieces():
    s = definite_sum("sum(sum(binomial(n, i)/(k + 1), i, 1, k), k, 1, n)", assuming="n in ZZ")
    assert [p.formula for p in s._answer.pieces if all(c.holds_at({"n": read(-3)}) for c in p.conditions)] == [0]


def test_gammas_that_are_related_by_reflection():
    a, b = "(gamma(1/3)*gamma(2/3))^2", "4*pi^2/3"
    s = definite_sum(f"sum(binomial(k + 1, n)/(k + 1 + {a}) - binomial(k, n)/(k + {b}), k, 1, n)")
    assert s(n=3).n() == pytest.approx(4 / (4 + 4 * math.pi**2 / 3))


def test_a_pole_of_both_sides_is_no_counterexample():
    both = "sum(2^k, k, 0, n)/tan(2*pi*n/5) = (2^(n + 1) - 1)/tan(2*pi*n/5) + binomial(n, 6)"
    assert prove_identity(both, assuming="n >= 3").counterexample["n"] % 5


def test_a_divisor_with_a_sum_over_roots():
    with pytest.raises(PoleError):
        definite_sum("sum(1/(k + root_sum(1/(k + r), r, r^2 + 1)), k, 0, n)")


def test_constants_in_disguise_decide_convergence():
    assert definite_sum("sum(log(4)/k - 2*log(2)/(k + 1), k, 1, oo)") == "log(4)"
    assert QQ(definite_sum("sum(1/(k^2 - exp(log(4))), k, 3, oo)")) == QQ((25, 48))
    with pytest.raises(DivergentSumError):
        definite_sum("sum(harmonic(-3/2, 1/2)^k, k, 0, oo)")


def test_zero_to_a_positive_power_is_no_pole():
    assert definite_sum("sum(x^pi, k, 0, 3)")(x=0) == 0


def test_an_assumed_equation_has_a_piece_for_each_solution():
    s = definite_sum("sum(binomial(n, k)^2*x^k, k, 0, n)", assuming="x^2 = 1")
    assert "sum" not in str(s) and {c for claims, _ in s.pieces() for c in claims} >= {"x = 1", "x = -1"}
    for n, x in ((n, x) for n in range(6) for x in (1, -1)):
        assert s(n=n, x=x) == sum(binomial(n, k) ** 2 * x**k for k in range(n + 1))


@pytest.mark.parametrize("assuming", ["x^3 = x + 1", "exp(x) = exp(1)", "x >= 1, x <= 1", "x^2 <= 0"])
def test_a_proof_for_generic_values_is_not_claimed_for_special_ones(assuming):
    with pytest.raises(NoClosedFormError) as caught:
        definite_sum("sum(binomial(n, k)^2*x^k, k, 0, n)", assuming=assuming)
    assert not caught.value.is_proved and "proved" not in str(caught.value)


@pytest.mark.parametrize("outside", ["2*S", "S/3 + 1", "(n + 1)*S", "S + sum(binomial(n, j)^3, j, 0, n)"])
def test_what_stands_beside_a_sum_does_not_change_the_verdict(outside):
    franel = [sum(binomial(n, k) ** 3 for k in range(n + 1)) for n in range(7)]
    with pytest.raises(NoClosedFormError) as caught:
        definite_sum(outside.replace("S", "sum(binomial(n, k)^3, k, 0, n)"))
    assert caught.value.is_proved and caught.value.recurrence.operator.degree() == 2
    expected = {"2": lambda n, s: 2 * s, "S/": lambda n, s: QQ(s) / 3 + 1, "(": lambda n, s: (n + 1) * s}
    term = next((f for start, f in expected.items() if outside.startswith(start)), lambda n, s: 2 * s)
    assert caught.value.recurrence.terms(7) == [term(n, s) for n, s in enumerate(franel)]


def test_a_term_with_another_integer_is_a_closed_form_in_it():
    r = sum_recurrence("sum(binomial(n, k)^2*binomial(k, m), k, 0, n)", "n", assuming="m in NN")
    for term in (r(3), r.terms(4)[3]):
        assert isinstance(term, ClosedForm) and [term(m=m) for m in range(5)] == [20, 30, 12, 1, 0]


@pytest.mark.parametrize("power", [1, 2, 3])
def test_a_far_pole_gives_a_small_recurrence(power):
    r = sum_recurrence(f"sum(binomial(n, k)^{power}/(k + 250), k, 0, n)", "n")
    assert len(str(r)) < 1500
    assert r.terms(9) == [sum(QQ(binomial(n, k) ** power) / (k + 250) for k in range(n + 1)) for n in range(9)]
    assert power > 1 or str(r) == "(n + 251)*F(n + 1) - (n + 1)*F(n) = 2^(n + 1) for n >= 0"


def test_a_raised_limit_applies_to_the_same_call():
    text, limit = "sum(binomial(n, k)/(k + 17), k, 0, n)", expansion_limit(8)
    try:
        with pytest.raises(LimitError):
            definite_sum(text)
    finally:
        expansion_limit(limit)
    assert definite_sum(text)(n=1) == QQ((35, 306))


def test_a_derivation_holds_its_conditions_and_its_steps():
    (cell,) = Cell.all_in(["n"], [Condition(Kind.NONNEGATIVE, read("n - 1"))])
    found = ENGINE.evaluated(read("sum(2^k/(x - 1) + binomial(n, k), k, 0, n)"), cell.point, cell)
    assert Condition(Kind.NONZERO, read("x - 1")) in found.conditions
    assert found.steps_of(Difference) and found.steps_of(Solved)
    # Without its method, a sum stays.
    methods = ENGINE.methods._replace(finite=tuple(m for m in ENGINE.methods.finite if m is not _recurrence))
    assert "sum" in str(replace(ENGINE, methods=methods).evaluated(read("sum(binomial(n, k), k, 0, n)"), {}, cell)[0])
    assert ENGINE.evaluated(read("sum(k, k, 1, 100)"), {}, NO_INTEGERS).value == 5050


@pytest.mark.parametrize(
    ("method", "fault", "call"),
    [
        (_antidifference, "1", lambda: definite_sum("sum(k*3^k, k, 0, n)")),
        (_antidifference, "n*(n - 1)*x", lambda: definite_sum("sum(k*x^k, k, 0, n)")),
        (_antidifference, "sin(n)", lambda: definite_sum("sum(cos(k), k, 0, n)")),
        (_rational_part, "m*n", lambda: definite_sum("sum(k, k, m, m + n)")),
        (_rational_part, "n", lambda: sum_recurrence("sum(n*k, k, 0, n)", "n")),
        (_rational_part, "m", lambda: prove_identity("sum(k, k, 1, m + n) = (m + n)*(m + n + 1)/2 + m")),
    ],
)
def test_the_guard_withholds_a_wrong_result(method, fault, call, monkeypatch, firings):
    def faulty(problem, derive=method.derive):
        found = derive(problem)
        return found._replace(value=found.value + read(fault)) if problem.f else found

    monkeypatch.setattr(method, "derive", faulty)
    with pytest.raises(UndecidedError):
        call()
    assert "fault of sage_dres" in firings.pop()
