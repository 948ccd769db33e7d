"""Solving recurrences through the public functions, against the terms by definition."""

import pytest
import sympy

from sage_dres.all import (
    QQ,
    SR,
    NoClosedFormError,
    PoleError,
    QuadraticField,
    SummationError,
    UndecidedError,
    binomial,
    definite_sum,
    dumps,
    expansion_limit,
    function,
    latex,
    loads,
    matrix,
    solve_recurrence,
    sum_recurrence,
)
from sage_dres.formulas import Number, read, read_equation, replaced, value
from sage_dres.models import vanishes
from sage_dres.solving import is_unknown

from ..interface.test_field_sums import formula_at

APERY = "(n + 2)^3*F(n + 2) = (2*n + 3)*(17*n^2 + 51*n + 39)*F(n + 1) - (n + 1)^3*F(n)"


def defect(equation, term, n):
    left, right = read_equation(equation)
    at = value(left - right, {"n": Number(n)}, fully=True)
    return replaced(at, lambda f: term(f.parts[0].as_integer()) if is_unknown(f) else None)


def recurrence_of(f):
    return sum_recurrence(f, "n", {"k": (0, "n")})


def by_definition(f, n):
    return value(read(f"sum({f}, k, 0, n)"), {"n": Number(n)}, fully=True)


@pytest.mark.parametrize(
    "equation, values, expected",
    [
        ("F(n+3) - 3*F(n+1) + 2*F(n) = 0", {1: 0, 2: 8, 3: -2}, "2*n + (-2)^n"),
        ("F(n) = n + 1 + 2/n*sum(F(j), j, 0, n-1)", {0: 0}, "2*(n+1)*(harmonic(n+1) - 1)"),
        ("V(n) = 2/n*sum(V(j),j,0,n-1) + sum(harmonic(n-1-j),j,0,n-1)/n", {0: 0}, "n - harmonic(n)"),
        ("F(n+2) = (n+4)*F(n+1) - 3!!*(n+1)*F(n)", [1, 3], "3^n"),
        ("F(n+2) = (log(4) + 2*log(2))*F(n+1) - 2*log(2)*log(4)*F(n)", [0, 1], "n*(2*log(2))^(n - 1)"),
        ("F(n+2) = (sin(1)^2 + cos(1)^2 + 1)*F(n+1) - (sin(1)^2 + cos(1)^2)*F(n)", [0, 1], "n"),
        ("F(n+2) = F(n+1) + F(n)", [2, 1], "lucas(n)"),
        ("F(n) = sum(F(n - j), j, 1, 2)", [2, 1], "lucas(n)"),
        ("F(n) = 1 + sum(F(j), j, 0, n - 2)", [1], "fibonacci(n + 1)"),
        ("F(n+2) = -F(n)", {0: 0, 1: 1}, "sin(pi*n/2)"),
        ("a_{n+1} = 2 a_n + 1, a_0 = 0", None, "2^n - 1"),
        ("a[n+1] == (n + 1) a[n]; a[0] == 1", None, "n!"),
        ("F(n+1) = 2*F(n) + sum(binomial(n,k), k, 0, n)", {"F(0)": 0}, "n*2^(n - 1)"),
    ],
)
def test_known_solutions(equation, values, expected):
    assert solve_recurrence(equation, values) == expected


@pytest.mark.parametrize(
    "equation, values",
    [
        ("F(n+1) = (n - 3)*F(n) + 1", {0: 2}),
        ("(n - 2)*F(n+1) = F(n) - 1", {0: 1, 3: 7}),
        ("F(n+1) = 2*F(n) + binomial(5, n)", {0: 0}),
        ("F(n+2) = 4*F(n+1) - 4*F(n) + binomial(3, n)", {0: 0, 1: 1}),
        ("F(n+1) = F(n) + floor(n/2)", {0: 0}),
        ("F(n+2) = (n + 1)*F(n) + 1", {0: 1, 1: 1}),
        ("F(n+2) = F(n+1) + F(n) + n*fibonacci(n)", {-2: 1, -1: "a"}),
        ("F(n+2) = 2*x*F(n+1) - F(n)", {0: 1, 1: "x"}),
        ("F(n+3) = F(n+1) + F(n) + 1/(n + 1)", {0: 3, 1: 0, 2: 2}),
        ("F(n+1) = sqrt(2)*F(n) + n", {0: "pi"}),
        ("(n + 2)*F(n+2) - (2*n + 3)*F(n+1) + (n + 1)*F(n) = harmonic(n)", {0: 0, 1: 1}),
        ("F(n+1) = (1 - q^(n + 1))*F(n)", {0: 1}),
    ],
)
def test_the_pieces_solve_the_equation(equation, values):
    s = solve_recurrence(equation, values)
    assert all(vanishes(formula_at(s, i) - read(x)) for i, x in values.items())
    assert all(vanishes(defect(equation, lambda i: formula_at(s, i), min(values) + n)) for n in range(8))


@pytest.mark.parametrize(
    "equation, values, expected",
    [
        ("F(n+2) = 2*cos(x)*F(n+1) - F(n)", [1, "cos(x)"], "cos(n*x)"),
        ("F(n+2) = sqrt(2)*F(n+1) - F(n)", [1, 0], "cos(pi*n/4) - sin(pi*n/4)"),
        ("F(n+2) = cos(pi*n/2) - F(n)", [0, 0], "-n*cos(pi*n/2)/2"),
        ("F(n+1) = 2*F(n) + cos(pi*n/2)", [0], "(2^(n + 1) - 2*cos(pi*n/2) + sin(pi*n/2))/5"),
        ("F(n+2) = 4*cos(1)*F(n+1) - 4*F(n)", [1, "2*cos(1)"], "2^n*cos(n)"),
    ],
)
def test_real_forms(equation, values, expected):
    s = solve_recurrence(equation, values)
    assert s == expected and "I" not in str(s) and "cos" in str(s)


def test_other_systems_and_operators():
    f, n, g, m = function("f"), SR.var("n"), sympy.Function("g"), sympy.Symbol("n")
    assert solve_recurrence(f(n + 1) == 3 * f(n), {f(0): 2}) == "2*3^n"
    assert solve_recurrence([sympy.Eq(g(m + 1), 3 * g(m)), sympy.Eq(g(0), 2)]) == "2*3^n"
    r = recurrence_of("binomial(n - k, k)")
    assert solve_recurrence(r.operator, [0, 1]) == solve_recurrence(r, {0: 0, 1: 1}) == "fibonacci(n)"
    assert solve_recurrence(r) == r.solve() == "fibonacci(n + 1)"


def test_an_operator_over_a_number_field():
    constants = QuadraticField(2, "w")
    (t, x), w = constants["t,x"].gens(), constants.gen()
    operator = ((t + w) / (t + x)).telescoper(t)
    assert solve_recurrence(operator, [w])(5) == 5 + w


def test_special_parameters_are_solved_again():
    s = solve_recurrence("F(n+2) = (p + q)*F(n+1) - p*q*F(n)", [0, 1])
    assert s.conditions() == ["n >= 0", "p != q"] and s(p=2, q=2) == "n*2^(n - 1)" and s(n=3, p=1, q=1) == 3
    with pytest.raises(ValueError, match="only for n >= 0"):
        s(-1)
    with pytest.raises(PoleError, match="a = 0"):
        solve_recurrence("F(n+1) = F(n)/a", [1])(a=0)
    with pytest.raises(PoleError, match="at all large n"):
        solve_recurrence("F(n+1) = F(n) + factorial(3 - n)", [1])


def test_the_determinant_of_the_initial_values_is_a_condition():
    s = solve_recurrence("F(n+2) = a*F(n+1) + F(n)", {0: 0, 2: 0})
    assert s.conditions() == ["n >= 0", "a != 0"] and s(n=5, a=2) == 0
    with pytest.raises(ValueError, match="too few"):
        s(a=0)


@pytest.mark.parametrize("constant, is_proved", [("pi", True), ("exp(x)", True), ("zeta(3)", False), ("pi + e", False)])
def test_a_proof_that_there_is_none_needs_independent_constants(constant, is_proved):
    with pytest.raises(NoClosedFormError) as caught:
        solve_recurrence(f"F(n+2) = ({constant})*F(n+1) + (n + 1)*F(n)", [0, 1])
    assert caught.value.is_proved == is_proved


@pytest.mark.parametrize("values", [[1], None])
def test_a_wrong_solution_is_withheld(monkeypatch, firings, values):
    monkeypatch.setattr("sage_dres.solving._solutions.product", lambda *_: (read("2^n + n*(n - 1)"), None))
    monkeypatch.setattr("sage_dres.solving._components.product", lambda *_: (read("2^n + n*(n - 1)"), None))
    with pytest.raises(UndecidedError):
        solve_recurrence("F(n+1) = 2*F(n)", values)
    assert "withheld" in firings.pop()


def test_a_raised_limit_applies_to_the_same_call():
    problem = "n*(n + 1)*F(n+2) - n*(3*n + 33)*F(n+1) + 2*(n + 30)*(n + 1)*F(n)", {1: 1, 2: 31}
    previous = expansion_limit(10)
    try:
        with pytest.raises(SummationError, match="over the limit of 10"):
            solve_recurrence(*problem)
    finally:
        expansion_limit(previous)
    assert solve_recurrence(*problem)(5) == binomial(34, 30)


def test_a_special_case_begins_where_the_equation_does():
    s = solve_recurrence("F(n) = b*F(n-1) + a*F(n-2)", [3, 7])
    assert [loads(dumps(s(a=0)))(n=n, b=2) for n in range(4)] == [3, 7, 14, 28]


def test_the_general_solution_satisfies_the_equation_with_its_sums():
    g = solve_recurrence("2*F(n) = n + sum(F(j), j, 0, n)")
    assert g.particular == "2^n - 1" and not g.basis and g.is_complete
    (y,) = solve_recurrence("F(n+1) = F(n) + sum(F(j), j, 0, n)").basis
    assert [QQ(y(n)) / QQ(y(0)) for n in range(4)] == [1, 2, 5, 13]
    assert str(solve_recurrence("F(n) = 1 + sum(F(j), j, 0, n - 1)")) == "c_1*2^n for n >= 1"  # F(0) is free


@pytest.mark.parametrize(
    "equation, dimension, is_complete",
    [
        ("F(n+3) - 3*F(n+1) + 2*F(n) = n", 3, True),
        ("F(n+2) = (n + 1)*F(n)", 2, True),
        ("F(n+2) = (n + 1)*(F(n+1) + F(n))", 2, True),
        (APERY, 0, False),
    ],
)
def test_general_solutions(equation, dimension, is_complete):
    g = solve_recurrence(equation)
    assert (len(g.basis), g.is_complete, g.untried) == (dimension, is_complete, []) and loads(dumps(g)) == g
    for y in (g.particular, *(g.particular + y for y in g.basis)):
        assert all(vanishes(defect(equation, lambda i, y=y: formula_at(y, i), int(g.start) + n)) for n in range(4))
    assert matrix(QQ, [[QQ(y(g.start + i)) for y in g.basis] for i in range(dimension)]).rank() == dimension
    assert ("proved" in str(g)) != is_complete and latex(g)


@pytest.mark.parametrize(
    "equation, values, message",
    [
        ("F(n+1) = F(n)", {0: "n"}, "depends on the index"),
        ("F(n+1) = F(n), F(0) = 1", {0: 2}, "contradict each other"),
        ("F(n+1) = F(n)", {0: 1, 3: 2}, "contradict the equation"),
        ("F(n+1) = F(n)", {}, "too few"),
        ("(n - 3!!)*F(n+1) = n*F(n)", [0], "singular at n = 3"),
        ("F(n+1) = F(n)", {"1/2": 1}, "integer index"),
        ("F(n+1) = F(n), F(n+2) = F(n)", None, "one recurrence"),
        ("F(n+1) = 1/F(n)", None, "not linear"),
        ("F(n+1) = F(n)", ["oo"], "no initial value"),
        ("F(n+1) = F(n) + oo", None, "only be a bound"),
        ("sum(F(j), j, 0, n) = F(n) + 1", None, "no sequence satisfies the equation at n = 0"),
    ],
)
def test_messages(equation, values, message):
    with pytest.raises(ValueError, match=message):
        solve_recurrence(equation, values)


def test_without_a_closed_form_there_are_the_terms():
    with pytest.raises(NoClosedFormError, match="proved") as caught:
        solve_recurrence(APERY, [1, 5])
    r = caught.value.recurrence
    assert r == recurrence_of("binomial(n,k)^2*binomial(n + k,k)^2")
    assert r(1500) == sum(binomial(1500, k) ** 2 * binomial(1500 + k, k) ** 2 for k in range(1501))


@pytest.mark.parametrize(
    "f",
    [
        "binomial(n,k)^3",
        "binomial(n,k)*binomial(k,4)",
        "(n - 5)*binomial(n,k)^3",
        "binomial(n - 2*k, k)",
        "binomial(2*n,k)*harmonic(k)",
        "binomial(n,k)^2*x^k",
        "binomial(n,k)*pi^k",
        "binomial(n,k)*binomial(5,k)*2^k",
        "qbinomial(n,k,q)",
    ],
)
def test_a_recurrence_is_the_sequence_of_its_sum(f):
    r = recurrence_of(f)
    terms = r.terms(10)
    assert all(vanishes(read(term) - by_definition(f, n)) for n, term in enumerate(terms))
    assert [r(n) for n in (0, 4, 9)] == [terms[0], terms[4], terms[9]] and r.terms(3, first=6) == terms[6:9]


@pytest.mark.parametrize(
    "f, expected",
    [
        ("(-1)^k*binomial(n,k)*binomial(3*k,n)", "(-3)^n for n >= 0"),
        ("binomial(n-k,k)", "fibonacci(n + 1) for n >= 0"),
        ("(-1)^k*binomial(m,k)*binomial(m,n-k)", "(-1)^(floor(n/2))*binomial(m, floor(n/2))*(1 + (-1)^n)/2"),
        ("1/binomial(n,k)", "(n + 1)*sum(2^j/j, j, 1, n + 1)/2^(n + 1) for n >= 0"),
        ("(-1)^(n-k)*binomial(n,k)*k!", "factorial(n)*sum((-1)^j/factorial(j), j, 0, n) for n >= 0"),
        ("binomial(n,3*k)", "2^n/3 + 2*cos(pi*n/3)/3 for n >= 0"),
        ("binomial(n - 2*k, k)", "root_sum("),
    ],
)
def test_definite_sums(f, expected):
    s = definite_sum(f, "k", 0, "n")
    assert str(s).startswith(expected)
    assert all(vanishes(formula_at(s, n) - by_definition(f, n)) for n in range(7))


def test_a_recurrence_starts_past_the_poles_of_its_sum():
    r = recurrence_of("binomial(n,k)/(n - 2)")
    assert r.start == 3 and r(7) == QQ(128) / 5 and r.solve() == "2^n/(n - 2)"
    assert definite_sum("binomial(n,k)/(n - 2)", "k", 0, "n")(1) == -2


def test_no_closed_form_is_proved_for_the_whole_sum():
    for solve in (lambda: definite_sum("binomial(n,k)^3", "k", 0, "n"), recurrence_of("binomial(n,k)^3").solve):
        with pytest.raises(NoClosedFormError, match="it is proved") as caught:
            solve()
        assert caught.value.recurrence.terms(4) == [1, 2, 10, 56]
    assert definite_sum("binomial(n,k)^3 - binomial(n,k)^2*binomial(2*k,n)", "k", 0, "n") == 0  # Strehl
