"""
The base series: pFq(uppers; lowers; z), each with a weight that is a rational function of k.

The parameters are a, b, c and d. The argument is a number, or z, or a multiple of x^2; then the value is even in x.
Each value holds wherever the series converges, apart from removable singularities, and the earlier is preferred.
A row that follows from the one before it by putting i x for x has its source. The tests check all by their digits.
"""

from functools import cache
from typing import NamedTuple

from ...formulas import ONE, Formula, read, substitute, symbol

_ROWS = [
    ("", "", "z", "exp(z)"),
    ("a", "", "z", "(1 - z)^(-a)"),  # DLMF 15.4.6
    ("", "1/2", "x^2/4", "cosh(x)"),
    ("", "3/2", "x^2/4", "sinh(x)/x"),
    ("", "1/2", "-x^2/4", "cos(x)"),
    ("", "3/2", "-x^2/4", "sin(x)/x"),
    ("", "b", "x^2/4", "gamma(b) (x/2)^(1 - b) bessel_I(b - 1, x)"),  # DLMF 10.39.9
    ("", "b", "-x^2/4", "gamma(b) (x/2)^(1 - b) bessel_J(b - 1, x)"),  # DLMF 10.16.9
    ("1/2", "3/2", "-x^2", "sqrt(pi) erf(x)/(2 x)"),  # DLMF 7.6.1
    ("1/2", "3/2", "x^2", "sqrt(pi) erfi(x)/(2 x)"),
    ("1", "3/2", "x^2", "sqrt(pi) exp(x^2) erf(x)/(2 x)"),  # DLMF 7.6.2
    ("1", "3/2", "-x^2", "sqrt(pi) exp(-x^2) erfi(x)/(2 x)"),
    ("a", "2 a", "z", "gamma(a + 1/2) exp(z/2) (z/4)^(1/2 - a) bessel_I(a - 1/2, z/2)"),  # DLMF 13.6.9
    ("1, 1", "2, 2", "z", "(Ei(z) - euler_gamma - (log(z) - log(1/z))/2)/z"),  # DLMF 6.6.1
    ("1/2", "3/2, 3/2", "-x^2/4", "sin_integral(x)/x"),  # DLMF 6.6.5
    ("1/2", "3/2, 3/2", "x^2/4", "sinh_integral(x)/x"),
    ("a", "a + 1/2, 2 a", "-x^2", "gamma(a + 1/2)^2 (x/2)^(1 - 2 a) bessel_J(a - 1/2, x)^2"),  # DLMF 16.12.1
    ("a", "a + 1/2, 2 a", "x^2", "gamma(a + 1/2)^2 (x/2)^(1 - 2 a) bessel_I(a - 1/2, x)^2"),
    ("1/2, 1", "3/2", "x^2", "arctanh(x)/x"),  # DLMF 15.4.2
    ("1/2, 1", "3/2", "-x^2", "arctan(x)/x"),  # DLMF 15.4.3
    ("1/2, 1/2", "3/2", "x^2", "arcsin(x)/x"),  # DLMF 15.4.4
    ("1/2, 1/2", "3/2", "-x^2", "arcsinh(x)/x"),  # DLMF 15.4.5
    ("1, 1", "3/2", "x^2", "arcsin(x)/(x sqrt(1 - x^2))"),  # DLMF 15.4.4, by Euler's transformation
    ("1, 1", "3/2", "-x^2", "arcsinh(x)/(x sqrt(1 + x^2))"),
    ("1, 1, 1", "2, 3/2", "x^2", "arcsin(x)^2/x^2"),  # Clausen, DLMF 16.12.2
    ("1, 1, 1", "2, 3/2", "-x^2", "arcsinh(x)^2/x^2"),
    ("1, 1, 3/2", "2, 2", "z", "-4 log((1 + sqrt(1 - z))/2)/z"),
    ("1, 1, 1, 1", "2, 2, 3/2", "-1/4", "4 zeta(3)/5"),  # Apery, DLMF 25.6.9
    ("1, 1, 1, 1, 1", "2, 2, 2, 3/2", "1/4", "17 pi^4/1620"),  # Comtet
    ("1, 1, 1, 1", "2, 2, 3/2", "1", "pi^2 log(2)/2 - 7 zeta(3)/4"),
    ("1/2, 1/2, 1/2", "1, 3/2", "1", "4 catalan/pi"),
    ("1, 1, 3/2, 3/2", "2, 2, 2", "1", "16 log(2) - 32 catalan/pi"),
    ("1/2, 1, 1", "3/2, 3/2", "1", "2 catalan"),
    ("1/2, 1, 1", "3/2, 3/2", "1/4", "8 catalan/3 - pi log(2 + sqrt(3))/3"),  # Ramanujan
    ("1/2, 1, 1", "1/3, 2/3", "2/27", "pi", "50 k - 6"),  # Gosper
    ("1, 1, 3/2", "4/3, 5/3", "2/27", "3 pi/5 - 6 log(2)/5"),
    ("1, 1, 1, 3/2", "2, 4/3, 5/3", "2/27", "pi^2/4 - 3 log(2)^2"),
    ("1/2, 1/2, 1/2", "3/2, 3/2", "-1/4", "pi^2/10"),
    ("1/2, 1/2, 1/2, 1/2", "3/2, 3/2, 3/2", "1/4", "7 pi^3/216"),
    ("1, 1, 1, 1", "3/2, 3/2, 3/2", "1/64", "4 pi^2/3", "21 k + 13"),  # Zeilberger
    # Series for 1/pi: Ramanujan, and the Chudnovskys
    ("1/2, 1/2, 1/2", "1, 1", "1/4", "4/pi", "6 k + 1"),
    ("1/2, 1/2, 1/2", "1, 1", "-1/8", "2 sqrt(2)/pi", "6 k + 1"),
    ("1/2, 1/2, 1/2", "1, 1", "1/64", "16/pi", "42 k + 5"),
    ("1/4, 1/2, 3/4", "1, 1", "-1/4", "8/pi", "20 k + 3"),
    ("1/4, 1/2, 3/4", "1, 1", "1/9", "2 sqrt(3)/pi", "8 k + 1"),
    ("1/4, 1/2, 3/4", "1, 1", "1/99^4", "9801/(2 sqrt(2) pi)", "26390 k + 1103"),
    ("1/6, 1/2, 5/6", "1, 1", "-1/53360^3", "426880 sqrt(10005)/pi", "545140134 k + 13591409"),
    # Gauss, Kummer, Gauss again, and Bailey: DLMF 15.4.20, 15.4.26, 15.4.28 and 15.4.30
    ("a, b", "c", "1", "gamma(c) gamma(c - a - b)/(gamma(c - a) gamma(c - b))"),
    ("a, b", "1 + a - b", "-1", "sqrt(pi) gamma(1 + a - b)/(2^a gamma((1 + a)/2) gamma(1 + a/2 - b))"),
    ("a, b", "(a + b + 1)/2", "1/2", "sqrt(pi) gamma((a + b + 1)/2)/(gamma((a + 1)/2) gamma((b + 1)/2))"),
    ("a, 1 - a", "c", "1/2", "2^(1 - c) sqrt(pi) gamma(c)/(gamma((c + a)/2) gamma((c - a + 1)/2))"),
    ("1/2, 1/2", "1", "z", "2 elliptic_kc(z)/pi"),  # DLMF 19.5.1
    ("-1/2, 1/2", "1", "z", "2 elliptic_ec(z)/pi"),  # DLMF 19.5.2
    ("a, a + 1/2", "2 a", "z", "((1 + sqrt(1 - z))/2)^(1 - 2 a)/sqrt(1 - z)"),  # DLMF 15.4.18
    ("a, a + 1/2", "2 a + 1", "z", "((1 + sqrt(1 - z))/2)^(-2 a)"),  # DLMF 15.4.17
    ("a, 1 - a", "3/2", "x^2", "sin((2 a - 1) arcsin(x))/((2 a - 1) x)"),  # DLMF 15.4.16
    ("a, 1 - a", "3/2", "-x^2", "sinh((2 a - 1) arcsinh(x))/((2 a - 1) x)"),
    ("a, 1 - a", "1/2", "x^2", "cos((2 a - 1) arcsin(x))/sqrt(1 - x^2)"),  # DLMF 15.4.14
    ("a, 1 - a", "1/2", "-x^2", "cosh((2 a - 1) arcsinh(x))/sqrt(1 + x^2)"),
    (  # Dixon, DLMF 16.4.4
        "a, b, c",
        "1 + a - b, 1 + a - c",
        "1",
        "gamma(1 + a/2) gamma(1 + a - b) gamma(1 + a - c) gamma(1 + a/2 - b - c)"
        "/(gamma(1 + a) gamma(1 + a/2 - b) gamma(1 + a/2 - c) gamma(1 + a - b - c))",
    ),
    (  # Watson, DLMF 16.4.6
        "a, b, c",
        "(a + b + 1)/2, 2 c",
        "1",
        "sqrt(pi) gamma(c + 1/2) gamma((a + b + 1)/2) gamma(c + (1 - a - b)/2)"
        "/(gamma((a + 1)/2) gamma((b + 1)/2) gamma(c + (1 - a)/2) gamma(c + (1 - b)/2))",
    ),
    (  # Whipple, DLMF 16.4.7
        "a, 1 - a, c",
        "d, 1 + 2 c - d",
        "1",
        "2^(1 - 2 c) pi gamma(d) gamma(1 + 2 c - d)"
        "/(gamma((a + d)/2) gamma(c + (1 + a - d)/2) gamma((1 - a + d)/2) gamma(1 + c - (a + d)/2))",
    ),
    # Derivatives of Gauss's theorem
    ("a, 1, 1", "c, 2", "1", "(c - 1) (psi(c - 1) - psi(c - a))/(a - 1)"),
    ("a, b, b", "b + 1, b + 1", "1", "b gamma(b + 1) gamma(1 - a) (psi(b + 1 - a) - psi(b))/gamma(b + 1 - a)"),
    ("a, 1, 1, 1", "2, 2, 2", "1", "((psi(2 - a) + euler_gamma)^2 + pi^2/6 - psi(1, 2 - a))/(2 - 2 a)"),
    ("1/2, 1/2, 1/2", "1, 1", "z", "(2 elliptic_kc((1 - sqrt(1 - z))/2)/pi)^2"),  # Clausen, DLMF 16.12.2
    (  # Dougall, DLMF 16.4.9
        "a, b, c, d",
        "1 + a - b, 1 + a - c, 1 + a - d",
        "1",
        "gamma(1 + a - b) gamma(1 + a - c) gamma(1 + a - d) gamma(1 + a - b - c - d)"
        "/(gamma(a) gamma(1 + a - b - c) gamma(1 + a - b - d) gamma(1 + a - c - d))",
        "a + 2 k",
    ),
    (  # and his theorem as d grows
        "a, b, c",
        "1 + a - b, 1 + a - c",
        "-1",
        "gamma(1 + a - b) gamma(1 + a - c)/(gamma(a) gamma(1 + a - b - c))",
        "a + 2 k",
    ),
]

# Names that no summand has.
PARAMETERS, X, Z, K = ("_a", "_b", "_c", "_d"), "_x", "_z", "_k"


class Entry(NamedTuple):
    """The lowers include the 1 of k!."""

    uppers: tuple[Formula, ...]
    lowers: tuple[Formula, ...]
    argument: Formula
    value: Formula
    weight: Formula


def _formula(text: str) -> Formula:
    return substitute(read(text), {name[1:]: symbol(name) for name in (*PARAMETERS, X, Z, K)})


@cache
def _entry(uppers: str, lowers: str, argument: str, value: str, weight: str = "1") -> Entry:
    above, below = (tuple(_formula(part) for part in side.split(",") if part) for side in (uppers, lowers))
    return Entry(above, (*below, ONE), _formula(argument), _formula(value), _formula(weight))


def entries(excess: int | None = None) -> list[Entry]:
    """Those with so many more uppers than lowers, or all."""

    def count(side: str) -> int:
        return side.count(",") + bool(side)

    return [_entry(*row) for row in _ROWS if excess in (None, count(row[0]) - count(row[1]) - 1)]
