"""Infinite series as a user types them: values, conditions, divergence, and digits."""

from math import acos, comb, cos, cosh, erf, fsum, log, pi, prod, sinh, tan

import pytest
from sage.rings.complex_arb import ComplexBallField
from sage.rings.infinity import infinity as oo
from sage.rings.real_arb import RealBallField

from sage_dres import definite_sum, prove_identity
from sage_dres.errors import DivergentSumError, PoleError, UndecidedError
from sage_dres.formulas import read
from sage_dres.series import enclosure


@pytest.mark.parametrize(
    "summand, first, printed",
    [
        ("(-1)^k/(k+1)", 0, "log(2)"),
        ("(16*k^2+20*k+7)/(4*k+2)!", 0, "e + sin(1)"),
        ("k*sin(k*pi/3)/(4*k^2-1)", 1, "sqrt(3)*pi/16"),
        ("1/(k^2*binomial(2*k,k))", 1, "pi^2/18"),
        ("1/k!^2", 0, "bessel_I(0, 2)"),
        ("harmonic(k)^2/k^2", 1, "17*pi^4/360"),
        ("fibonacci(k)/3^k", 0, "3/5"),
        ("binomial(2*k,k)^3/64^k", 0, "pi/gamma(3/4)^4"),
        ("cos(2*pi*k/5)/k^2", 1, "pi^2/150"),
        ("(-1)^(k*(k+1)/2)/(k+1)", 0, "pi/4 - log(2)/2"),
        ("1/k - log(1 + 1/k)", 1, "euler_gamma"),
        ("(-1)^k*log(1 + 1/k)", 1, "log(2) - log(pi)"),
        ("1/(fibonacci(k)*fibonacci(k+2))", 1, "1"),
        ("binomial(2/7,k)/19^k", 0, None),
        ("1/product(j^2+1,j,1,k)", 0, None),
        ("1/(2^k*(k^2+1))", 0, None),
        ("1 - cos(1/k)", 1, "sum(1 - cos(1/k), k, 1, oo)"),
        ("1/(2^k - 1)", 1, "sum(1/(2^k - 1), k, 1, oo)"),
        ("harmonic(k)/k!", 0, "sum(harmonic_number(k)/factorial(k), k, 0, oo)"),
        ("binomial(5/2,k+1/3)", -oo, "4*sqrt(2)"),
        ("cos(k)/(k^2+1)", -oo, None),
        ("k*gamma(k+1/3)*gamma(k+1/4)/(gamma(k+7/2)*gamma(k+8/5))", -oo, None),
        ("sin(k)/(k+1/3)", -oo, "pi*cos(1/3) - sqrt(3)*pi*sin(1/3)/3"),
        ("1/cosh(k)", -oo, "sum(1/cosh(k), k, -oo, oo)"),
    ],
)
def test_the_answer_has_the_digits_of_the_series(summand, first, printed):
    s = definite_sum(summand, "k", first, oo)
    assert str(s) == printed if printed else "oo" not in str(s)
    series = enclosure(read(f"sum({summand}, k, {'-oo' if first == -oo else first}, oo)"), 140)
    assert ComplexBallField(120)(s).overlaps(series) and RealBallField(120)(s).rad() < 1e-33
    assert abs(s.n(digits=35) - series.real().mid()) < 1e-33 and s.n().parent().name().startswith("RealField")


@pytest.mark.parametrize(
    "summand, first, printed",
    [
        ("binomial(2*k,k)*x^k", 0, "1/sqrt(1 - 4*x) for abs(x) < 1/4"),
        ("binomial(a,k)*x^k", 0, "(x + 1)^a for abs(x) < 1"),
        ("k/x^k", 0, "x/(x - 1)^2 for abs(x) > 1"),
        ("1/k^s", 1, "zeta(s) for real(s) > 1"),
        ("cos(k*x)/k", 1, "-log(2*abs(sin(x/2))) for x in RR, abs(sin(x/2)) > 0"),
        ("x^k/(k!*(k+a))", 0, "hypergeometric([a], [a + 1], x)/a for -a not in NN"),
    ],
)
def test_conditions(summand, first, printed):
    assert str(definite_sum(summand, "k", first, oo)) == printed


@pytest.mark.parametrize(
    "summand, name, inside, outside",
    [
        ("binomial(2*k,k)*x^k", "x", {"-1/4": "sqrt(2)/2", "0": "1"}, ["1/4", "-1", "I"]),
        ("x^k/(k+1)^2", "x", {"1": "pi^2/6", "0": "1"}, ["2", "1 + I"]),
        ("sin(k*x+x)/(k+1)", "x", {"0": "0", "5*pi/2": "pi/4"}, ["I"]),
        ("rf(a,k)^2/(rf(3,k)*k!)", "a", {"-2": "5/2", "1": "2"}, ["3/2", "7/3"]),
        ("1/(k+1)^s", "s", {"3": "zeta(3)"}, ["1", "1/2", "1 + I", "-1"]),
        ("legendre_P(k,t)/2^k", "t", {"1": "2"}, ["2"]),
    ],
)
def test_a_call_never_continues_analytically(summand, name, inside, outside):
    s = definite_sum(summand, "k", 0, oo)
    assert {x: str(s(**{name: x})) for x in inside} == inside
    for x in outside:
        with pytest.raises(DivergentSumError):
            s(**{name: x})


@pytest.mark.parametrize(
    "summand, first", [("binomial(2*k,k)/4^k", 0), ("1/k + (-1)^k/k", 1), ("log(1 + 1/k)", 1), ("1/2^k", -oo)]
)
def test_divergence(summand, first):
    with pytest.raises(DivergentSumError):
        definite_sum(summand, "k", first, oo)


@pytest.mark.parametrize("term", ["floor(k/2)", "harmonic(floor(k/2))", "floor(k/2)!", "log(floor(k/2))"])
def test_large_terms_are_not_cancelled_in_pairs(term):
    with pytest.raises(DivergentSumError):
        definite_sum(f"(-1)^k*{term}", "k", 2, oo)


@pytest.mark.parametrize(
    "summand, first, printed",
    [
        ("(-1)^k*x^floor(k/2)", 0, "0 for abs(x) < 1"),
        ("(-1)^k/log(floor(k/2))", 4, "0"),
        ("1/floor(k/2)^s", 2, "2*zeta(s) for real(s) > 1"),
        ("floor(k/2)*floor(k/3)/2^k", 0, "718/1323"),
    ],
)
def test_terms_in_groups(summand, first, printed):
    assert str(definite_sum(summand, "k", first, oo)) == printed


def test_divergence_with_parameters_is_not_claimed_for_all_values():
    with pytest.raises(DivergentSumError, match="for general values of a"):
        definite_sum("(a + (-1)^k)/k", "k", 1, oo)


@pytest.mark.parametrize("first, x", [(1, 1), (1, -9), (3, 4), (-2, 0)])
def test_a_fourier_series_is_elementary_from_any_start(first, x):
    s = definite_sum("cos(k*x)/(k^2+1)", "k", first, oo)
    assert "lerch" not in str(s) and s.conditions() == ["x in RR"]
    partial = fsum(cos(k * x) / (k * k + 1) for k in range(first, 10**5))
    assert abs(float(s(x=x)) - partial) < 2e-5


def test_lerch_values_near_their_pole():
    assert len(definite_sum("cos(k*x)/((k+1/5)*(k+2/5))", "k", 1, oo).conditions()) > 1
    s = definite_sum("(19/20)^k/(k+1/5)", "k", 0, oo)
    assert abs(float(s) - fsum(0.95**k / (k + 0.2) for k in range(1000))) < 1e-13


@pytest.mark.parametrize(
    "summand, first, total",
    [
        ("(-1)^k*zeta(k)/k", 2, 0.5772156649015329),
        ("(-1)^k*erf(k)/k", 1, fsum((-1) ** k * (erf(k) - 1) / k for k in range(1, 9)) - log(2)),
        ("1/product(j^3+2,j,1,k)", 0, fsum(1 / prod(j**3 + 2 for j in range(1, k + 1)) for k in range(12))),
        ("1/cosh(k-200)", 0, fsum(1 / cosh(k) for k in range(-50, 50))),
    ],
)
def test_digits_against_floats(summand, first, total):
    s = definite_sum(summand, "k", first, oo)
    assert abs(float(s) - total) < 1e-14 and not s.conditions()


def test_convergence_for_one_parity():
    s = definite_sum("(-1)^(n*k)/k", "k", "n", oo)
    assert abs(float(s(n=3)) - (0.5 - log(2))) < 1e-14
    with pytest.raises(DivergentSumError):
        s(n=2)
    assert definite_sum("(1 + (-1)^n)*2^k + 1/2^k", "k", "n", oo)(n=3) == "1/4"


def test_open_convergence_is_an_error_only_at_numbers():
    s = definite_sum("sin(x*k^2)/k^a", "k", 1, oo)
    assert "sum(" in str(s)
    with pytest.raises(UndecidedError):
        s(x=1, a=1)


def test_a_high_power():
    assert definite_sum("1/x^4000", "x", 1, oo) == "zeta(4000)"


FRANEL = "sum(binomial(k, j)^3, j, 0, k)"


def test_inner_sums_on_and_beyond_their_circle():
    walks = definite_sum("binomial(2 k, k) sum(binomial(k, j)^2 binomial(2 j, j), j, 0, k)/36^k", "k", 0, oo)
    watson = read("sqrt(6) gamma(1/24) gamma(5/24) gamma(7/24) gamma(11/24)/(32 pi^3)")
    assert RealBallField(100)(walks).overlaps(enclosure(watson, 100).real())
    for base in (8, 7, -7):
        with pytest.raises(DivergentSumError):
            definite_sum(f"{FRANEL}/({base})^k", "k", 0, oo)


def test_an_inner_sum_whose_recurrence_has_a_double_root():
    inner = "sum(binomial(k, j)^3/(j + 2), j, 0, k)"
    difference = definite_sum(f"{inner}/8^k - {inner.replace('k', '(k + 1)')}/8^(k + 1)", "k", 0, oo)
    assert abs(difference.n(80) - 0.5) < 1e-15


@pytest.mark.parametrize("text, low", [("x^k", -oo), ("k x^(2 k)", -oo), ("k^-s + k^(s - 2)", 1)])
def test_conditions_that_exclude_each_other(text, low):
    with pytest.raises(DivergentSumError, match="general values"):
        definite_sum(text, "k", low, oo)


def test_a_series_that_converges_only_on_a_circle():
    s = definite_sum("x^k/(k^2 + 1)", "k", -oo, oo)
    assert "abs(x) = 1" in s.conditions() and abs(s(x=-1).n() - pi / sinh(pi)) < 1e-14
    with pytest.raises(DivergentSumError):
        s(x=2)


@pytest.mark.parametrize(
    "text, low",
    [
        *(("sum(1/j!, j, k, oo)", 0), ("k sum(1/(2^j j), j, k, oo)", 1), ("legendre_P(k, 1/2)/(k (k + 1))", 1)),
        *(("jacobi_P(k, 1, 2, 1/3)/2^k", 0), ("jacobi_P(k, 1/3, 2/5, 1/3)/2^k", 0), ("gegenbauer(k, e, 1/4)/2^k", 0)),
        *(("k^2/(2^k binomial(3 k, k))", 0), ("(-1)^k binomial(1/3, k)/(k + 2)^3", 0), ("rf(1/3, k)/(k k!)", 1)),
        *(("harmonic(k)/(k (4 k + 1))", 1), ("harmonic(3 k)/(k (k + 1))", 1), ("harmonic(3 k)/2^k", 1)),
    ],
)
def test_closed_forms_against_the_digits_of_their_series(text, low):
    s = definite_sum(text, "k", low, oo)
    assert "sum" not in str(s)
    assert RealBallField(80)(s).overlaps(enclosure(read(f"sum({text}, k, {low}, oo)"), 80).real())


@pytest.mark.parametrize(
    "text, assumed, x, term",
    [
        ("x^k/(1 + x^(2 k))", "x > 1", 2, lambda k: 2**k / (1 + 4**k)),
        ("1/(x^k + 2^k)", "x > 3", 4, lambda k: 1 / (4**k + 2**k)),
        ("x^k/(1 + x^(2 k)) + sum(1/x^j, j, 1, oo)/2^k", None, 2, lambda k: 2**k / (1 + 4**k) + 1 / 2**k),
    ],
)
def test_a_sufficient_condition_that_fails_shows_no_divergence(text, assumed, x, term):
    s = definite_sum(text, "k", 0, oo, assuming=assumed)
    assert "abs(x) < 1" not in s.conditions() and abs(float(s(x=x)) - fsum(map(term, range(60)))) < 1e-14


@pytest.mark.parametrize(
    "text, low, conditions",
    [
        ("(x^k + x^-k)/k^2", 1, ["x != 0", "abs(x) = 1"]),
        ("(x + 1)^k/(k + 1/3)", -oo, ["x != -1", "abs(x + 1) = 1", "abs(x) > 0"]),
        ("exp(k x)/(k^2 + 1)", -oo, ["abs(exp(x)) = 1"]),
        ("chebyshev_T(k, x)/k^2", 1, ["x in RR", "abs(x) < 1"]),
    ],
)
def test_the_circle_between_two_conditions(text, low, conditions):
    assert definite_sum(text, "k", low, oo).conditions() == conditions


def test_a_series_of_chebyshev_polynomials():
    formula, angle = definite_sum("chebyshev_T(k, x)/k^2", "k", 1, oo).pieces()[0][1], acos(1 / 3)
    there = enclosure(read(str(formula).replace("x", "(1/3)")), 60)
    assert abs(complex(there) - (pi**2 / 6 - pi * angle / 2 + angle**2 / 4)) < 1e-14


def test_an_inner_series_must_converge_at_every_place():
    assert "abs(x) < 2" in definite_sum("sum((x/k)^j, j, 1, oo)/k^2", "k", 2, oo).conditions()
    assert "real(s - n) > 1" in definite_sum("sum(j^(k - s), j, 1, oo)", "k", 1, "n").conditions()
    with pytest.raises(DivergentSumError):
        definite_sum("sum((k x)^j, j, 0, oo)/k!", "k", 0, oo)
    lambert = definite_sum("sum(1/2^(j k), j, 1, oo)", "k", 1, oo)
    assert abs(float(lambert) - fsum(1 / (2**k - 1) for k in range(1, 60))) < 1e-14
    assert str(definite_sum("sum((2/(k + 1))^j/j^2, j, 1, oo)/2^k", "k", 1, oo)).startswith("pi^2/12 + ")


@pytest.mark.parametrize(
    "text, low, place",
    [("1/(k! - 720)", 0, 6), ("1/(2^k - k^2)", 3, 4), ("1/(2^k + (-2)^k)", 0, 1), ("zeta(k - 4)/2^k", 0, 5)],
)
def test_a_pole_among_the_terms(text, low, place):
    with pytest.raises(PoleError, match=f"k = {place}$"):
        definite_sum(text, "k", low, oo)


def test_the_pole_of_zeta_is_excluded():
    s = definite_sum("(-1)^k/k^s", "k", 1, oo)
    assert s.conditions() == ["real(s) > 0", "s != 1"] and str(s(s=1)) == "-log(2)"


def test_a_proof_states_that_a_variable_must_be_real():
    assert "t in RR" in prove_identity("sum(legendre_P(k, t), k, 0, oo) = 1/sqrt(2 - 2 t)").conditions()


def test_convergence_at_an_integer_on_the_boundary():
    assert str(definite_sum("(n + 1)^k/k^2", "k", "n + 1", oo)) == "pi^2/6 for n = 0"


@pytest.mark.parametrize("text, name", [("(-1/2)^k/(k - 7/5)", "lerch_phi"), ("harmonic(k, 2)/k^6", "double_zeta")])
def test_functions_that_sage_lacks_have_digits_in_its_symbolic_ring(text, name):
    s, ring = definite_sum(text, "k", 1, oo), pytest.importorskip("sage.symbolic.ring").SR
    assert name in str(s) and abs(ring(s).n(digits=40) - s.n(digits=40)) < 1e-37


MOTZKIN = "sum(binomial(k, 2 j) catalan(j), j, 0, floor(k/2))"


@pytest.mark.parametrize(
    "text, low, expected",
    [
        (f"{MOTZKIN}/3^k", 0, "3"),
        (f"{MOTZKIN}/(-3)^k", 0, "6 - 3 sqrt(3)"),
        ("tan(k pi/7)/2^k", 0, "128/127*sum(tan(k pi/7)/2^k, k, 0, 6)"),
        ("tan(k pi/47)/k", 1, "-sum(tan(k pi/47) psi(k/47), k, 1, 46)/47"),
        ("abs(sin(k pi/3))/k^2", 1, "4 sqrt(3) zeta(2)/9"),
        ("sum(1/j!, j, 2 k, oo)", 0, "sum((floor(k/2) + 1)/k!, k, 0, oo)"),
        ("(5/2 - k)^(-3/2)", 3, "I hurwitz_zeta(3/2, 1/2)"),
    ],
)
def test_values_of_series_by_residue_classes_and_on_a_cut(text, low, expected):
    found = ComplexBallField(80)(definite_sum(text, "k", low, oo))
    assert found.accuracy() > 70 and found.overlaps(enclosure(read(expected), 80))


@pytest.mark.parametrize("text", ["tan(k pi/10)/2^k", "1/(k^2 sin(k pi/3))", "log(1 + cos(k pi/3))/k^2"])
def test_poles_that_repeat(text):
    with pytest.raises(PoleError):
        definite_sum(text, "k", 1, oo)


@pytest.mark.parametrize(
    "text, condition",
    [
        *(("k^k x^k/k!", "abs(x) < 1/e"), ("exp(-a k^2) cos(k x)", "real(a) > 0"), ("x^k/log(k)", "abs(x) < 1")),
        *(("sin(1/k)/k^s", "real(s) > 0"), ("x^k/cos(k pi/3)", "abs(x) < 1")),
    ],
)
def test_conditions_beside_a_factor_that_is_no_term(text, condition):
    assert definite_sum(text, "k", 2, oo).conditions() == [condition]


@pytest.mark.parametrize("a", ["1/3", "-5/2", "2", "1 + I"])
def test_harmonic_numbers_over_any_poles(a):
    s = definite_sum("harmonic(k)/(k (k + a)^2)", "k", 1, oo)
    assert "sum" not in str(s)
    expected = enclosure(read(f"sum(harmonic(k)/(k (k + {a})^2), k, 1, oo)"), 80)
    assert ComplexBallField(80)(s(a=a)).overlaps(expected)


@pytest.mark.parametrize("text", ["1/(2^k sqrt(sin(k pi/3)))", "gamma(2 cos(k pi/3))/k^2", "1/(2^k sin(k pi/60))"])
def test_poles_that_repeat_under_roots_in_gammas_and_far_apart(text):
    with pytest.raises(PoleError):
        definite_sum(text, "k", 1, oo)


@pytest.mark.parametrize(
    "text, term, count",
    [
        ("1/(2^k (2 + cos(k pi/180)))", lambda k: 2.0**-k / (2 + cos(k * pi / 180)), 60),
        ("1/(k! (2 + cos(k pi/7)))", lambda k: 1 / (prod(range(1, k + 1)) * (2 + cos(k * pi / 7))), 30),
        ("1/(2^k (k^2 cos(k pi/3)^2 + 1))", lambda k: 2.0**-k / (k**2 * cos(k * pi / 3) ** 2 + 1), 60),
        ("1/(k^4 (2 + cos(k pi/7)))", lambda k: k**-4 / (2 + cos(k * pi / 7)), 20000),
        ("1/(k^4 + cos(k pi/7))", lambda k: 1 / (k**4 + cos(k * pi / 7)), 20000),
        ("tan((k - 1) pi/23)/2^k", lambda k: tan((k - 1) * pi / 23) / 2**k, 60),
    ],
)
def test_divisors_with_longer_periods(text, term, count):
    assert abs(definite_sum(text, "k", 1, oo).n() - fsum(map(term, range(1, count)))) < 1e-12


@pytest.mark.parametrize("shift", [0, 3])
def test_a_shifted_logarithm_does_not_move_a_condition(shift):
    s = definite_sum(f"k^k/(log(k + {shift}) e^k rising(a, k))", "k", 2, oo)  # the terms are near k^(1/2 - a)/log(k)
    assert "real(a) > 3/2" in s.conditions()


def test_harmonic_numbers_over_poles_that_are_equal_in_disguise():
    s, t = (definite_sum(f"harmonic(k)/((k + log(4)) (k + {a}))", "k", 1, oo) for a in ("2 log(2)", "log(4)"))
    assert abs(s.n() - t.n()) < 1e-12


@pytest.mark.parametrize(
    "text, low, point, term",
    [
        ("x^k/k", 1000, {"x": "9/10"}, lambda k: 0.9**k / k),
        ("x^k/(k (k + 1))", 1000, {"x": "-9/10"}, lambda k: (-0.9) ** k / (k * (k + 1))),
        ("1/k^(19/2)", 18, {}, lambda k: k**-9.5),
        ("binomial(2 k, k) x^k", 500, {"x": "1/5"}, lambda k: comb(2 * k, k) / 5**k),
    ],
)
def test_a_series_that_starts_far_out_is_one_value(text, low, point, term):
    s = definite_sum(text, "k", low, oo)
    assert "sum" not in str(s) and str(s).count(" + ") + str(s).count(" - ") < 3
    assert abs(float(s(**point) if point else s) / fsum(map(term, range(low, low + 800))) - 1) < 1e-12
