"""Each fact in the record of each named function, against the function's numerical values."""

import math
from itertools import product

import pytest

from sage_dres.all import PoleError, definite_sum
from sage_dres.arith import balls
from sage_dres.arith.balls import Ball
from sage_dres.formulas import (
    FUNCTIONS,
    Function,
    Number,
    derivative,
    is_call,
    read,
    replaced,
    substitute,
    symbol,
    value,
)
from sage_dres.formulas import functions as fn
from sage_dres.series import series_ball as ball

STEP = Number(10) ** -20
VARIABLES = "abcd"


def calls():
    """A call at variables, for each function that is not rewritten as it is read, and each of its arities."""
    found = []
    for function in sorted(set(FUNCTIONS.values()) - {fn.row, FUNCTIONS["root_of"]}, key=lambda f: f.name):
        for count in filter(None, function.arities[:2]):
            f = (
                read("hypergeometric([1/3, 2], [5/2], c)")
                if function.rows
                else function(*map(symbol, VARIABLES[:count]))
            )
            found += [f] * is_call(f, function)
    return list(dict.fromkeys(found))


def having(fact):
    return pytest.mark.parametrize("f", [f for f in calls() if getattr(f.function, fact)], ids=str)


def point_for(f):
    """Small positive rationals; but integers for degrees, lengths and orders."""
    point = dict(zip(VARIABLES, map(read, ["2/7", "3/5", "4/11", "1/3"]), strict=True))
    whole = {"qpochhammer": "c", "qbinomial": "b", "qfactorial": "a", "double_zeta": "ab"}.get(f.function.name, "")
    return point | {x: Number(5 - 2 * i) for i, x in enumerate("a" if f.function.is_polynomial else whole)}


def at(f, point):
    return ball(value(f, point, fully=True))


def is_close(x, y):
    return abs(x - y) < 1e-25


def slope(f, point, x):
    above, below = (at(f, point | {x: point[x] + STEP * side}) for side in (1, -1))
    return (above - below) / ball(2 * STEP)


@pytest.fixture(autouse=True)
def precision():
    with balls.working_precision(200):
        yield


# The language has no derivative in a degree, an order or a length, nor in the parameters of a polynomial.
WITHOUT_DERIVATIVE = dict.fromkeys(["zeta", "hurwitz_zeta", "polylog", "bessel_J", "bessel_I", "qfactorial"], "a") | {
    "lerch_phi": "b",
    "double_zeta": "ab",
    "qpochhammer": "c",
    "qbinomial": "b",
}


@pytest.mark.parametrize("f", calls(), ids=str)
def test_every_function_has_its_derivatives(f):
    function, point = f.function, point_for(f)
    missing = WITHOUT_DERIVATIVE.get(function.name, "")
    if len(f.parts) == 2:
        missing += {fn.psi: "a", fn.harmonic: "b"}.get(function, "")
    if function.is_polynomial or not function.is_analytic:
        missing = VARIABLES[: len(f.parts) - function.is_polynomial]
    if function is fn.psi and len(f.parts) == 2:
        point["a"] = Number(2)
    if function is fn.qbinomial:
        point["c"] = 1 / fn.E
    for x in sorted(f.names):
        if x in missing:
            with pytest.raises(ValueError, match="no formula for the derivative"):
                derivative(f, x)
        else:
            assert is_close(at(derivative(f, x), point), slope(f, point, x))


@pytest.mark.parametrize(
    "text",
    [
        "(x^2 + y)/(x*y - 3)",
        "(x + pi)^x*sin(x^2)^3/log(1 + y*x) + pi^(x*y) + sqrt(1 + x)",
        "binomial(3*x, x + y)*rising(x, 2*x)/falling(y, x)",
        "sum(x^k/(k + x), k, 0, n) + sum(x, x, 1, n)",
        "product(1 + k*x, k, 1, n) + product(k + x, k, 1, -n)",
        "qpochhammer(x, 2*x, -n) + qpochhammer(x, y, n)",
        "root_sum(r^2*x/(r + 5), r, r^3 + x*r + 1)",
        "at(x*y^2/(n + y), y = x^2) + at(x^3*y, x = 2*x)",
        "hurwitz_zeta(0, x) + harmonic(x, 0) + legendre_P(-n, x) + chebyshev_U(-n, x) + laguerre(n - 3, x)",
    ],
)
def test_derivatives_of_every_node(text):
    f, point = read(text), {"x": read("2/7"), "y": read("3/5"), "n": Number(3)}
    assert is_close(at(derivative(f, "x"), point), slope(f, point, "x"))


def test_a_bound_is_not_differentiated():
    with pytest.raises(ValueError, match="no formula for the derivative"):
        derivative(read("sum(k, k, 1, n)"), "n")


@having("three_term")
def test_recurrences(f):
    point, function = point_for(f), f.function
    window = [function(f.parts[0] + i, *f.parts[1:]) for i in range(3)]

    def arb(call):
        return function.ball(*(at(x, point) for x in call.parts))

    def combined(weights):
        return sum(at(c, point) * arb(call) for c, call in zip(weights, window, strict=False))

    assert is_close(combined(function.three_term(*f.parts)), 0)
    assert is_close(at(f, point), arb(f))
    for place, weights in function.contiguous(*f.parts).items():
        assert is_close(combined(weights), arb(substitute(f, {VARIABLES[place]: f.parts[place] + 1})))


@having("endpoint")
def test_values_at_the_ends(f):
    ends = [substitute(f, {VARIABLES[len(f.parts) - 1]: Number(x)}) for x in (-1, 0, 1)]
    pairs = [(g, plain) for g in ends if (plain := f.function.endpoint(*g.parts)) is not None]
    assert pairs and all(value(g, point_for(f)) == value(plain, point_for(f)) for g, plain in pairs)


@having("zeros")
def test_zeros(f):
    for x in (unit * fn.PI * j / 2 for unit in (1, fn.I) for j in range(-3, 4)):
        assert f.function.ball(ball(x)).contains(0) == ball(f.function.zeros(x)).contains_integer()


@having("parity")
def test_parity(f):
    x = read("2/7 + I/3")
    assert is_close(at(f, {"a": -x}), at(f, {"a": x}) * f.function.parity)


@having("elementary")
def test_elementary_forms(f):
    for x in ["2/7", "-3 + I/3", "-1/2 - 2*I"]:
        assert is_close(at(f.function.elementary(*f.parts), {"a": read(x)}), at(f, {"a": read(x)}))


@having("taylor")
def test_taylor_series(f):
    first, second = balls.taylor(f.function.taylor, [Ball(2) / 7, Ball(1)], 2)
    assert is_close(first, at(f, point_for(f))) and is_close(second, slope(f, point_for(f), "a"))


@having("power_series")
def test_power_series(f):
    for order in map(read, ["2/7", "-3", "-5/2"]):
        g = substitute(f, {"a": order})
        assert is_close(at(f.function.power_series(*g.parts), point_for(f)), at(g, point_for(f)))


@having("growth")
def test_growth(f):
    g = substitute(f, point_for(f) | {VARIABLES[len(f.parts) - 1]: Number(3)})
    sums = {}

    def borel_sum(node):
        if not is_call(node, fn.hypergeometric):
            return None
        (a, b), w = map(ball, node.parts[0].parts), ball(-1 / node.parts[2])
        sums[name := f"sum{len(sums)}"] = w**a * w.hypgeom_u(a, a - b + 1)
        return symbol(name)

    assert is_close(ball(replaced(f.function.growth(*g.parts), borel_sum), sums), ball(g))


SUSPECTS = "0, 1, -1, -2, 1/2, -1/2, 3, I, -I, pi/2, pi, I*pi/2, I*pi"


@pytest.mark.parametrize(
    "f", [f for f in calls() if f.function.ball and f.function.derivative and not f.function.is_polynomial], ids=str
)
def test_all_poles_and_cuts_are_in_the_record(f):
    """Where the record names no pole, Arb's value is finite; off the cuts that it names, it is real at real points."""
    function = f.function
    suspects = [read(x) for x in SUSPECTS.split(",")]
    for xs in product(suspects if len(f.parts) == 1 else suspects[: 9 - len(f.parts)], repeat=len(f.parts)):
        divisors = [ball(x) for x in function.divisors(*xs)]
        if any(x.contains(0) for x in divisors) or any(map(fn.is_nonpositive_integer, function.poles(*xs))):
            continue
        found = function.ball(*map(ball, xs)) if is_call(g := function(*xs), function) else ball(g)
        assert found.is_finite(), xs
        if all(isinstance(x, Number) for x in xs):
            is_real = function.keeps_reals or all(ball(x).real > 0 for x in function.cuts(*xs))
            assert not is_real or found.imag.contains(0), xs


@pytest.mark.parametrize(
    "text",
    ["tan(pi*k/2)", "cot(pi*k)", "tanh(I*pi*k/2)", "coth(k - 1)", "arctanh(k)", "zeta(k)", "log(k - 1)", "Ei(k - 1)",
     "elliptic_kc(k)", "hurwitz_zeta(k, 1/3)", "polylog(0, k)", "lerch_phi(k, 1, 1/3)", "bessel_J(-1/2, k - 1)"],
)  # fmt: skip
def test_there_is_no_value_at_a_pole(text):
    with pytest.raises(PoleError):
        value(read(text), {"k": Number(1)})


@pytest.fixture
def new_functions():
    known = set(FUNCTIONS)
    sech = Function(
        "sech",
        ball=Ball.sech,
        parity=1,
        divisors=lambda x: (fn.cosh(x),),
        derivative=lambda x: (-sech(x) * fn.tanh(x),),
        elementary=lambda x: 2 / (fn.E**x + fn.E**-x),
    )
    Function(
        "derangements",
        value=lambda m: value(read("m!*sum((-1)^j/j!, j, 0, m)"), {"m": m}) if fn.is_nonpositive_integer(-m) else None,
        pole=lambda m: m + 1,
        three_term=lambda m: (m + 1, m + 1, Number(-1)),
    )
    yield
    for name in set(FUNCTIONS) - known:
        del FUNCTIONS[name]


def test_one_record_is_enough(new_functions):
    f = read("sech(2*x)")
    assert (str(f), str(derivative(f, "x"))) == ("sech(2*x)", "-2*sech(2*x)*tanh(2*x)")
    with pytest.raises(PoleError):
        value(f, {"x": read("I*pi/4")})
    assert str(definite_sum("sum(sech(k + 1) - sech(k), k, 1, n)")) == "sech(n + 1) - sech(1) for n >= 0"
    assert abs(definite_sum("sum(sech(k), k, 0, oo)").n() - sum(1 / math.cosh(k) for k in range(50))) < 1e-14
    assert definite_sum("sum(binomial(n, k)*derangements(k), k, 0, n)") == "factorial(n)"
