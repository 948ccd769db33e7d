"""Expansions at infinity, with balls and with exact coefficients, against the values by definition."""

import pytest

from sage_dres.arith import balls
from sage_dres.asymptotics.expansions import Asymptotics, exact_expansion
from sage_dres.asymptotics.summands import spelled
from sage_dres.errors import UndecidedError
from sage_dres.formulas import Number, add, multiply, read, substitute, value
from sage_dres.formulas import functions as fn
from sage_dres.interface.results._sequences import tails_of
from sage_dres.series import series_ball as ball

IN_WHOLE_POWERS = [
    *("gamma(2 k + 1/3)/k^(2 k)", "harmonic(k, 3/2) psi(2, k/2 - 1/3)", "binomial(1/2, k) log(k + 3)", "psi(3 k)"),
    *("(1 + 2/k)^k", "arcsin(1/k) + arctan(k)", "1/(k^2 + 2^-k)", "1/sin(1/k)", "log(k!)", "(k^3 + 1)^(I - 1/2)"),
]
IN_OTHER_SCALES = [
    *("1/(k + sqrt(k))", "k^(1/k)", "1/harmonic(k)", "log(log(3 k))", "sin(sqrt(k + 1))", "1/(k^2 + cos(k))"),
    *("gamma(k + I)", "bessel_J(1/3, k)", "bessel_I(2, k)", "sin_integral(k)", "gamma(2 - 1/k)", "psi(k + I)"),
    *("sum(2^j/j, j, 1, k)", "sum(log(j)/j, j, 1, k)", "sum((-1)^j sqrt(j), j, 1, k)", "lerch_phi(-1, 2, k)"),
    *("erf(sqrt(k/50))", "bessel_J(0, 30/k)", "bessel_I(-5/2, 1/sqrt(k))", "bessel_J(1/3, -2/k)"),
    *("legendre_P(k, 1/3)", "legendre_P(2 k + 1, 3)", "laguerre(k, -1)", "gen_laguerre(k, 2, 1)", "hermite(k, 1)"),
]


@pytest.mark.parametrize(
    "text, radius, places",
    [
        *((text, 8, (128, 131, 500)) for text in IN_WHOLE_POWERS),
        *((text, 32, (512, 515, 900)) for text in IN_WHOLE_POWERS + IN_OTHER_SCALES),
    ],
)
def test_expansions_enclose_the_terms(text, radius, places):
    """At a low order, where the remainder is far above the rounding errors."""
    f = read(text)
    with balls.working_precision(300):
        parts = Asymptotics("k", places[0], 6, radius).of(f)
        for k in map(balls.Ball, places):
            found = sum(part.at(k, places[0]) for part in parts)
            assert found.overlaps(ball(value(f, {"k": Number(int(k.unique_fmpz()))}))) and found.rel_accuracy_bits() > 4


@pytest.mark.parametrize("text", ["lerch_phi(1/2, k, k)", "lerch_phi(1/k, 2, k)", "sum(j^(I j)/2^j, j, 1, k)"])
def test_no_expansion_is_made_up(text):
    with balls.working_precision(100), pytest.raises(UndecidedError):
        Asymptotics("k", 512, 6, 32).of(read(text))


def test_a_recurrence_of_order_three_with_factorial_growth():
    a = tails_of({"a": "a(n + 3) = (n + 1)^2 (n + 2)^2 (n + 4)^2 a(n), a(0) = 1, a(1) = 2, a(2) = 5"})
    f = read("a(k)", functions=a)
    with balls.working_precision(200):
        parts = Asymptotics("k", 512, 6, 8).of(f)
        for k in (512, 514, 900):
            found = sum(part.at(balls.Ball(k), 512) for part in parts)
            assert found.overlaps(ball(value(f, {"k": Number(k)}))) and found.rel_accuracy_bits() > 4


@pytest.mark.parametrize(
    "text",
    [
        *("(k + a)/(k^2 + 2)", "binomial(2 k, k)", "rf(a, k) sqrt(k + 2)/k!^2", "binomial(a, k) log(3 k + 1)"),
        *("harmonic(2 k, 2) psi(k + a)", "sum(3^j/(j + a), j, 0, k)", "sum(j! harmonic(j), j, 0, k)"),
        *("sum(j!^2 a^j, j, 0, k)", "sum(j^3 (j + 1)^a harmonic(j), j, 0, k)"),
    ],
)
def test_exact_expansions_miss_by_their_order(text):
    """The constant of a nested sum is left out: here it is below the remainder."""
    f, point, k = read(text), {"a": read("7/3")}, 300
    parts = [
        part for part in exact_expansion(spelled(f, "k"), "k", 4) if "finite_part" not in str(part.polynomials[0][0])
    ]
    found = add(
        *(
            multiply(p[j], part.scale.base**k, k ** (part.scale.factorial * k + part.scale.power - j), fn.log(k) ** m)
            for part in parts
            for m, p in enumerate(part.polynomials)
            for j in range(part.order)
        )
    )
    with balls.working_precision(200):
        assert abs(ball(substitute(found, point)) / ball(value(f, point | {"k": Number(k)})) - 1) < 500 / k**4
