"""Each way of rewriting a constant keeps its value, on the branch cuts too. The values are mpmath's."""

import random

import mpmath
import pytest

from sage_dres.constants import Constants, is_real, is_zero, simplified, tidy
from sage_dres.constants._canonical import canonical
from sage_dres.constants._conjugates import conjugate
from sage_dres.formulas import Add, Call, Mul, Number, Pow, read, substitute

LEAVES = "x|-x|x + 1|x/2|1/x|1 - x^2|2|-3|1/2|-7/3|12|1/4|5/6|I|pi|e|sqrt(2)|1 + I|I*pi/3|I*x"
SHAPES = (
    "A + B|A - B|A*B|A/B|A^B|A^2|sqrt(A)|A^(-1/3)|exp(A)|log(A)|log(A)|sin(A)|tan(A)|cosh(A)|coth(A)|arctan(A)"
    "|arcsinh(A)|gamma(A)|psi(A)|psi(1, A)|harmonic(A, 2)|hurwitz_zeta(1/2, A)|erf(A)|abs(A)|binomial(A, B)"
)
POINTS = "3/7", "-17/5", "-2/9 + 3*I/2"
NAMES = {"arctan": "atan", "arcsinh": "asinh", "euler_gamma": "euler", "abs": "fabs"}
RULES = {
    "psi": lambda *xs: mpmath.psi(int(xs[0]) if xs[1:] else 0, xs[-1]),
    "hurwitz_zeta": lambda s, a: mpmath.zeta(s, a + 40) + sum(mpmath.power(a + j, -s) for j in range(40)),
    "harmonic_number": lambda x, s: mpmath.zeta(s) - mpmath.psi(1, x + 1),
}


def random_text(rng, depth):
    if not depth:
        return rng.choice(LEAVES.split("|"))
    a, b = (random_text(rng, rng.randrange(depth) if i else depth - 1) for i in range(2))
    return rng.choice(SHAPES.split("|")).replace("A", f"({a})").replace("B", f"({b})")


def number(f):
    """What is real but for rounding is made real, so that it lies on a cut and not beside it."""
    if isinstance(f, Number):
        return mpmath.mpf(int(f.value.p)) / int(f.value.q)
    parts = [number(part) for part in f.parts]
    if isinstance(f, Call):
        rule = RULES.get(name := f.function.name) or getattr(mpmath, NAMES.get(name, name))
        z = rule(*parts) if parts else +rule
    else:
        z = {Add: mpmath.fsum, Mul: mpmath.fprod, Pow: lambda pair: mpmath.power(*pair)}[type(f)](parts)
    if not mpmath.mpf(10) ** -25 < abs(z) < 10**4:
        raise OverflowError
    return mpmath.chop(z, mpmath.mpf(10) ** -70)


def value_at(f, point):
    try:
        return number(substitute(f, {"x": read(point)}))
    except (ZeroDivisionError, ValueError, OverflowError):  # a pole, or too few digits
        return None


def check(seed):
    """The number of comparisons that were made."""
    try:
        f = read(random_text(random.Random(seed), 1 + seed % 3))
    except (ZeroDivisionError, ValueError):
        return 0
    values = {point: z for point in POINTS if (z := value_at(f, point)) is not None}
    if not f or not values:
        return 0
    constants, count = Constants(formulas=[f]), 0
    for g in (canonical(f), simplified(f), tidy(f), constants.show(constants.hide(f))):
        for point, z in values.items():
            if (found := value_at(g, point)) is not None:
                assert mpmath.almosteq(found, z, 1e-40), (f, g, point)
                count += 1
    assert is_zero(f) is not True
    if not f.names:
        z, mirrored = values[POINTS[0]], conjugate(f)
        assert is_zero(f) is False
        assert not is_real(f) or not z.imag, f
        assert mirrored is None or mpmath.almosteq(value_at(mirrored, "0") or z.conjugate(), z.conjugate(), 1e-40), f
    return count


@pytest.mark.parametrize("first", range(0, 200, 20))
def test_values_are_kept(first):
    with mpmath.workdps(100):
        assert sum(map(check, range(first, first + 20))) > 100
