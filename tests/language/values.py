"""
The functions of the language at numbers, from their textbook definitions. No code of the package is used.

A number is a Sage rational, or an mpmath number of 80 digits. A pole is a ``ZeroDivisionError``.
"""

import operator
from functools import cache, reduce

import mpmath

from sage_dres.all import QQ, QQbar, matrix

mp = mpmath.mp.clone()
mp.dps = 80
NOISE = mp.mpf(10) ** -65
ZERO, ONE = QQ(0), QQ(1)


class Unknown(Exception):
    """There is no value to compare with: it is too large, or on a branch cut, or the series is too slow."""


def require(claim):
    if not claim:
        raise Unknown


def is_float(x):
    return isinstance(x, (mp.mpf, mp.mpc))


def is_integer(x):
    return not is_float(x) and x.denominator() == 1


def floating(x):
    return x if is_float(x) else mp.mpf(int(x.numerator())) / int(x.denominator())


def snapped(z, scale=0):
    """Without its rounding noise, so that zeros, poles and floors are exact. ``scale`` is that of what cancelled."""
    z = mp.mpmathify(z)
    if not mp.isfinite(z):
        raise ZeroDivisionError
    noise = NOISE * max(abs(z), scale)
    real, imaginary = (part if abs(part) > noise else mp.zero for part in (z.real, z.imag))
    if imaginary:
        return mp.mpc(real, imaginary)
    return QQ(int(mp.nint(real))) if abs(real - mp.nint(real)) <= noise < 1e-30 else real


def close(a, b):
    if not is_float(a) and not is_float(b):
        return a == b
    return abs(floating(a) - floating(b)) <= 1e-30 * (1 + abs(floating(b)))


def _arithmetic(operation, cancels=False):
    def apply(a, b):
        if not is_float(a) and not is_float(b):
            return operation(a, b)
        a, b = floating(a), floating(b)
        return snapped(operation(a, b), abs(a) * cancels)

    return apply


plus, minus = _arithmetic(operator.add, True), _arithmetic(operator.sub, True)
times, over = _arithmetic(operator.mul), _arithmetic(operator.truediv)


def total(terms):
    return reduce(plus, terms, ZERO)


def product(factors):
    return reduce(times, factors, ONE)


def power(base, exponent):
    require(abs(exponent) < 3000)
    if is_integer(exponent):
        return snapped(base ** int(exponent)) if is_float(base) else base ** int(exponent)
    if base == 0:
        return ZERO if real(exponent) > 0 else ONE / ZERO
    return snapped(floating(base) ** floating(exponent))


def integer(x):
    require(is_integer(x) and abs(x) < 1000)
    return int(x)


def real(x):
    require(not isinstance(x, mp.mpc))
    return x


def floor(x):
    require(not is_float(x) or abs(real(x)) < 1e30)
    return QQ(int(mp.floor(x)) if is_float(x) else x.floor())


def analytic(function, has_zeros=False, cut=lambda *arguments: False):
    """A function of mpmath. Systems differ on the side that a ``cut`` belongs to."""

    @cache
    def apply(*arguments):
        arguments = [*map(floating, arguments)]
        require(all(abs(x) < 1000 for x in arguments) and not cut(*arguments))
        try:
            return snapped(function(*arguments), has_zeros)
        except ValueError:  # mpmath's word for a pole
            raise ZeroDivisionError from None

    return apply


def beyond_one(*arguments):
    return not arguments[-1].imag and abs(arguments[-1]) > 1


def series(term, first=0):
    """The sum of terms that fall at least geometrically."""
    found, small = ZERO, 0
    for k in range(first, first + 400):
        found = plus(found, last := term(QQ(k)))
        small = small + 1 if abs(floating(last)) < 1e-40 else 0
        if small == 12:
            return floating(found)
    raise Unknown


def gamma(x):
    if not is_integer(x):
        return _gamma(x)
    return QQ(QQ(integer(x) - 1).numerator().factorial()) if x > 0 else ONE / ZERO


def factorial(x):
    return gamma(plus(x, ONE))


def run(factor, length):
    """factor(0) ... factor(length - 1), continued to negative lengths."""
    found = product(factor(QQ(i)) for i in range(min(integer(length), 0), max(integer(length), 0)))
    return found if length >= 0 else over(ONE, found)


def rising(x, m):
    return run(lambda i: plus(x, i), m) if is_integer(m) else over(gamma(plus(x, m)), gamma(x))


def falling(x, m):
    return rising(plus(minus(x, m), ONE), m)


def binomial(x, m):
    return ZERO if is_integer(m) and m < 0 else over(falling(x, m), factorial(m))


def double_factorial(m):
    return run(lambda i: m - 2 * i, QQ((integer(m) + 1) // 2))


def hurwitz(s, a):
    require(not is_integer(a) or a > 0 or (is_integer(s) and s > 0))
    return ONE / ZERO if is_integer(a) and a <= 0 else _hurwitz(s, a)


def psi(*arguments):
    order, x = (ZERO, *arguments)[-2:]
    require(integer(order) >= 0)
    return times((-1) ** (order + 1) * factorial(order), hurwitz(order + 1, x)) if order else _digamma(x)


def harmonic(x, order=ONE):
    if is_integer(x):
        return total(power(QQ(j), -order) for j in range(1, integer(x) + 1)) if x >= 0 else ONE / ZERO
    at = psi if order == 1 else lambda a: -hurwitz(order, a)
    return minus(at(plus(x, ONE)), at(ONE))


def fibonacci(m):
    return (matrix(QQ, [[1, 1], [1, 0]]) ** integer(m))[0, 1]


def polynomial(term):
    """The polynomial of degree m that is the sum of term(m, j, ...) over j from 0 to m."""
    return lambda m, *rest: total(term(m, QQ(j), *rest) for j in range(m + 1)) if integer(m) >= 0 else ONE / ZERO


@polynomial
def jacobi(m, j, a, b, x):
    powers = power(minus(x, ONE), j), power(plus(x, ONE), m - j)
    return product([binomial(plus(m, a), m - j), binomial(plus(m, b), j), *powers, 2**-m])


@polynomial
def laguerre(m, j, a, x):
    return product([binomial(plus(m, a), m - j), power(-x, j), 1 / factorial(j)])


def _even_part(m, j, x):
    return ZERO if 2 * j > m else times((-1) ** j / factorial(j) / factorial(m - 2 * j), power(plus(x, x), m - 2 * j))


hermite = polynomial(lambda m, j, x: times(factorial(m), _even_part(m, j, x)))
gegenbauer = polynomial(lambda m, j, a, x: times(rising(a, m - j), _even_part(m, j, x)))


def qpochhammer(a, q, m=mp.inf):
    if m is mp.inf:
        require(abs(q) < 0.8)
        return snapped(mp.qp(floating(a), floating(q)))
    return run(lambda i: minus(ONE, times(a, power(q, i))), m)


def qbinomial(n, k, q):
    return over(qpochhammer(power(q, plus(minus(n, k), ONE)), q, k), qpochhammer(q, q, k)) if integer(k) >= 0 else ZERO


def hypergeometric(uppers, lowers, z):
    require(not any(is_integer(b) and b <= 0 for b in lowers) and (len(uppers) <= len(lowers) or abs(z) < 0.8))
    return snapped(mp.hyper([*map(floating, uppers)], [*map(floating, lowers)], floating(z)))


def lerch_phi(z, s, a):
    require(abs(z) < 0.8)
    return series(lambda k: over(power(z, k), power(plus(a, k), s)))


def double_zeta(s, t):
    """Euler's values."""
    require(t == 1 and integer(s) > 1)
    zetas = (times(hurwitz(s - j, ONE), hurwitz(QQ(j + 1), ONE)) for j in range(1, s - 1))
    return over(minus(times(s, hurwitz(s + 1, ONE)), total(zetas)), QQ(2))


def roots(p):
    """In the order of their real parts, and then of their imaginary parts."""
    found = sorted(p.roots(QQbar, multiplicities=False))
    require(len(found) == p.degree())
    return [snapped(mp.mpc(*(str(part.n(300)) for part in (r.real(), r.imag())))) for r in found]


_gamma, _hurwitz, _digamma = analytic(mp.gamma), analytic(mp.zeta), analytic(mp.digamma)
sin, cos, sinh, cosh = (analytic(f, has_zeros=True) for f in (mp.sin, mp.cos, mp.sinh, mp.cosh))

CONSTANTS = {"pi": +mp.pi, "e": +mp.e, "I": mp.mpc(0, 1), "euler_gamma": +mp.euler, "catalan": +mp.catalan}
CONSTANTS |= {"golden_ratio": +mp.phi, "oo": mp.inf, "minf": mp.ninf}

FUNCTIONS = {
    "abs": lambda x: snapped(abs(x)) if is_float(x) else abs(x),
    "arcsin": analytic(mp.asin, cut=beyond_one),
    "arcsinh": analytic(mp.asinh, cut=lambda z: beyond_one(z * 1j)),
    "arctan": analytic(mp.atan, cut=lambda z: beyond_one(z * 1j)),
    "arctanh": analytic(mp.atanh, cut=beyond_one),
    "bessel_I": analytic(mp.besseli),
    "bessel_J": analytic(mp.besselj),
    "Beta": lambda a, b: over(times(gamma(a), gamma(b)), gamma(plus(a, b))),
    "catalan_number": lambda m: over(binomial(plus(m, m), m), plus(m, ONE)),
    "ceil": lambda x: -floor(-x),
    "chebyshev_T": lambda m, x: times(jacobi(m, -ONE / 2, -ONE / 2, x), 4**m / binomial(2 * m, m)),
    "chebyshev_U": lambda m, x: gegenbauer(m, ONE, x),
    "cot": lambda x: over(cos(x), sin(x)),
    "coth": lambda x: over(cosh(x), sinh(x)),
    "Ei": analytic(mp.ei, cut=lambda z: z.real < 0),
    "elliptic_ec": analytic(mp.ellipe, cut=beyond_one),
    "elliptic_kc": analytic(mp.ellipk, cut=beyond_one),
    "erf": analytic(mp.erf),
    "erfi": analytic(mp.erfi),
    "exp": analytic(mp.exp),
    "falling_factorial": falling,
    "gen_laguerre": laguerre,
    "harmonic_number": harmonic,
    "hurwitz_zeta": hurwitz,
    "Integer": lambda x: x,
    "jacobi_P": jacobi,
    "laguerre": lambda m, x: laguerre(m, ZERO, x),
    "LaguerreL": laguerre,
    "legendre_P": lambda m, x: gegenbauer(m, ONE / 2, x),
    "log": analytic(mp.log),
    "lucas": lambda m: fibonacci(minus(m, ONE)) + fibonacci(plus(m, ONE)),
    "max": lambda *xs: max(map(real, xs), key=floating),
    "min": lambda *xs: min(map(real, xs), key=floating),
    "Multinomial": lambda a, b: binomial(plus(a, b), b),
    "polylog": analytic(mp.polylog, cut=lambda s, z: abs(z) > 0.8),
    "Power": power,
    "q_int": lambda m, q: qbinomial(m, ONE, q),
    "q_pochhammer": lambda m, a, q: qpochhammer(a, q, m),
    "qfactorial": lambda m, q: over(qpochhammer(q, q, m), power(minus(ONE, q), m)),
    "Rational": over,
    "real": lambda x: snapped(x.real) if is_float(x) else x,
    "rising_factorial": rising,
    "row": lambda *xs: xs,
    "sin_integral": analytic(mp.si),
    "sinh_integral": analytic(mp.shi),
    "sqrt": lambda x: power(x, ONE / 2),
    "tan": lambda x: over(sin(x), cos(x)),
    "tanh": lambda x: over(sinh(x), cosh(x)),
    "zeta": lambda s: hurwitz(s, ONE),
    **{"sin": sin, "cos": cos, "sinh": sinh, "cosh": cosh, "hermite": hermite, "gegenbauer": gegenbauer},
    **{f.__name__: f for f in (binomial, double_factorial, double_zeta, factorial, fibonacci, floor, gamma)},
    **{f.__name__: f for f in (hypergeometric, lerch_phi, psi, qbinomial, qpochhammer)},
}


# Two ways to write one number.
DISGUISES = [
    ("log(4)", "(2*log(2))"),
    ("exp(log(4))", "4"),
    ("(3!!)", "3"),
    ("(sqrt(2)*sqrt(3))", "sqrt(6)"),
    ("((x + sqrt(x^2 - 1))*(x - sqrt(x^2 - 1)))", "1"),
    ("(sin(1)^2 + cos(1)^2)", "1"),
    ("(golden_ratio^2)", "(golden_ratio + 1)"),
    ("sqrt(3 + 2*sqrt(2))", "(1 + sqrt(2))"),
    ("(gamma(1/3)*gamma(2/3))", "(2*pi/sqrt(3))"),
    ("(exp(1/2)^2)", "e"),
    ("(psi(2) + euler_gamma)", "1"),
    ("exp(I*pi)", "(-1)"),
    ("(2*cos(pi/5))", "golden_ratio"),
    ("(4*arctan(1/2) + 4*arctan(1/3))", "pi"),
]
