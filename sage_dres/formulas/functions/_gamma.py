"""The gamma function, and the products that are quotients of gammas."""

from sage.rings.integer import Integer

from ...arith import integer_binomial, integer_factorial, polynomials, rational
from ...arith.balls import Ball, BallPoly, RealBall, Series
from ...limits import _check_size
from .._building import add, multiply
from .._function import Function
from .._tree import ONE, ZERO, Call, Formula, Leaf, Number
from ._elementary import HALF, PI, ceil, floor, is_never_negative, is_nonpositive_integer

# binomial(n, 3) is a polynomial to everyone, and binomial(n, 300) is better left as it is.
LONGEST_EXPANDED = 32


def run(first: Formula, length: int) -> Formula:
    """first (first + 1) ... (first + length - 1), continued to negative lengths."""
    if length < 0:
        return run(first + length, -length) ** -1
    if not isinstance(first, Number):
        _check_size(length, "the number of factors of a factorial")
        return multiply(*(first + i for i in range(length)))
    p, q = int(first.value.p), int(first.value.q)
    if q == 1 and p <= 0 < p + length:
        return ZERO
    _check_size(length, "the number of factors of a factorial", cheap=True)
    above = polynomials.product(map(Integer, range(p, p + q * length, q)), Integer(1))
    return Number(rational(int(above), q**length))


def _gamma(x: Formula) -> Formula | None:
    if (count := x.as_integer()) is not None and count > 0:
        _check_size(count - 1, "the number of factors of a factorial", cheap=True)
        return Number(integer_factorial(count - 1))
    if not isinstance(x, Number) or count is not None:
        return None
    length = int(x.value.ceil()) - 1
    rest = x - length
    return run(rest, length) * (PI**HALF if rest == HALF else Call(gamma, [rest]))


def _quotient(top: Formula, bottom: Formula) -> Formula | None:
    length = (top - bottom).as_integer()
    if length is not None and (isinstance(top, Number) or (isinstance(top, Leaf) and abs(length) <= LONGEST_EXPANDED)):
        return run(bottom, length)
    return ONE if length == 0 else None


def in_gammas(f: Call) -> Formula | None:
    """A call of a function with ``ends`` as a quotient of gammas; ``None`` if it has none, or one is at a pole."""
    if not f.function.ends or any(map(is_nonpositive_integer, ends := f.function.ends(*f.parts))):
        return None
    return gamma(ends[0]) / gamma(ends[1]) * f.function.cofactor(*f.parts)


def _binomial(x: Formula, m: Formula) -> Formula | None:
    if (length := m.as_integer()) is None:
        return None
    if (top := x.as_integer()) is not None and length >= 0:
        if top < 0:
            return (-1) ** m * binomial(length - top - 1, m)
        _check_size(min(length, top - length), "the number of factors of a binomial", cheap=True)
        return Number(integer_binomial(top, length))
    if length < 0:
        return ZERO
    above = _quotient(x + 1, x - m + 1)
    return None if above is None else above / run(ONE, length)


def _multinomial(*parts: Formula) -> Formula:
    if len(parts) > 2 and parts[0] == add(*parts[1:]):
        raise ValueError(f"multinomial{parts} is ambiguous: Maple writes the total first, and others leave it out")
    return multiply(*(binomial(add(*parts[: i + 1]), parts[i]) for i in range(1, len(parts))))


def _rising_in_sage(x: Formula, m: Formula) -> Formula | None:
    if isinstance(x, Number) and not is_nonpositive_integer(x):
        return gamma(x + m) / gamma(x)
    return binomial(x + m - 1, m) * factorial(m) if is_never_negative(m) else None


def _psi_step(*arguments: Formula) -> tuple[int, Formula]:
    *order, x = arguments
    m = order[0] if order else ZERO
    return len(order), (-1) ** m * factorial(m) * x ** (-m - 1)


def polygamma_ball(order: int, z: Ball) -> Ball:
    if z.real.mid() < 0:  # Arb would walk all the way to the right half plane
        cotangent = y = BallPoly([0, 1])
        for _ in range(order):
            cotangent = -(1 + y * y) * cotangent.derivative()
        return polygamma_ball(order, 1 - z) * (-1) ** order - Ball.pi() ** (order + 1) * cotangent(z.cot_pi())
    return z.digamma() if not order else Ball(order + 1).zeta(z) * RealBall.fac_ui(order) * (-1) ** (order + 1)


def is_natural_ball(m: Ball) -> bool:
    return bool(m.is_exact() and m.contains_integer() and m.real >= 0)


def _psi_ball(*arguments: Ball) -> Ball:
    order, z = (Ball(0), *arguments)[-2:]
    return polygamma_ball(int(order.unique_fmpz()), z) if is_natural_ball(order) else z.polygamma(order)


def _psi_cuts(*arguments: Formula) -> tuple[Formula, ...]:
    order, x = (ZERO, *arguments)[-2:]
    return () if is_nonpositive_integer(-order) else (x,)


gamma: Function = Function(
    "gamma",
    aliases=("Gamma", "GAMMA", "\N{GREEK CAPITAL LETTER GAMMA}"),
    value=_gamma,
    ball=Ball.gamma,
    pole=lambda x: x,
    derivative=lambda x: (gamma(x) * psi(x),),
    taylor=Series.gamma,
    latex=(r"\Gamma\left({0}\right)",),
    sage="gamma",
)
psi: Function = Function(
    "psi",
    (1, 2),
    ("Psi", "polygamma", "PolyGamma", "digamma"),
    value=lambda *xs: psi(xs[1]) if xs[:-1] == (ZERO,) else None,
    ball=_psi_ball,
    pole=lambda *xs: xs[-1],
    cuts=_psi_cuts,
    step=_psi_step,
    derivative=lambda *xs: (None, psi(xs[0] + 1, xs[1])) if xs[1:] else (psi(1, *xs),),
    latex=(r"\psi\left({0}\right)", r"\psi^{{({0})}}\left({1}\right)"),
    sage="psi",
    sympy=("digamma", "polygamma"),
)
factorial = Function(
    "factorial",
    aliases=("Factorial",),
    value=lambda x: _gamma(x + 1),
    definition=lambda x: gamma(x + 1),
    latex=(r"{0:p}!",),
)
binomial = Function(
    "binomial",
    (2,),
    ("Binomial", "binom", "Binom", "choose", "comb", "nchoosek", "C()"),
    _binomial,
    ball=lambda x, m: (x - m + 1).rising(m) * (m + 1).rgamma(),
    ends=lambda x, m: (x + 1, x - m + 1),
    cofactor=lambda x, m: gamma(m + 1) ** -1,
    latex=(r"\binom{{{0}}}{{{1}}}",),
)
rising = Function(
    "rising_factorial",
    (2,),
    ("rising", "RisingFactorial", "rf", "pochhammer", "Pochhammer"),
    lambda x, m: _quotient(x + m, x),
    ball=Ball.rising,
    ends=lambda x, m: (x + m, x),
    latex=(r"\left({0}\right)_{{{1}}}",),
    in_sage=_rising_in_sage,
)
falling = Function(
    "falling_factorial",
    (2,),
    ("falling", "FallingFactorial", "ff", "FactorialPower"),
    lambda x, m: _quotient(x + 1, x - m + 1),
    ball=lambda x, m: (x - m + 1).rising(m),
    ends=lambda x, m: (x + 1, x - m + 1),
    latex=(r"{0:p}^{{\underline{{{1}}}}}",),
    in_sage=lambda x, m: _rising_in_sage(x - m + 1, m),
)
catalan_number = Function(
    "catalan_number",
    aliases=("CatalanNumber", "catalan()"),
    definition=lambda n: binomial(2 * n, n) / (n + 1) if n + 1 else -HALF,
)
double_factorial = Function(
    "double_factorial",
    aliases=("factorial2", "Factorial2", "doublefactorial"),
    definition=lambda n: 2 ** ceil(n / 2) * gamma(n / 2 + 1) / PI ** (n / 2 - floor(n / 2)),
    is_analytic=False,
    latex=(r"{0:p}!!",),
)

# Spellings that are rewritten as they are read.
Function("Beta", (2,), ("beta()",), lambda a, b: gamma(a) * gamma(b) / gamma(a + b))
Function("Multinomial", tuple(range(1, 9)), ("multinomial",), _multinomial)
