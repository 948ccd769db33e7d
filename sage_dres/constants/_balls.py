"""A ball that holds the value of a constant formula, at the working precision."""

from collections.abc import Callable
from functools import lru_cache, singledispatch
from math import lcm, prod

from ..arith import Poly, balls
from ..arith.balls import Ball, BallPoly, RealBall
from ..errors import UndecidedError
from ..formulas import (
    Add,
    Algebraic,
    At,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Pow,
    Product,
    Ranged,
    functions,
    is_call,
    value,
)
from ..limits import _check_size

Roots = dict[str, Ball]  # the values of the indices of the enclosing sums over roots


def _polygamma(order: int, z: Ball) -> Ball:
    if z.real.mid() < 0:  # Arb would walk all the way to the right half plane
        cotangent = y = BallPoly([0, 1])
        for _ in range(order):
            cotangent = -(1 + y * y) * cotangent.derivative()
        return _polygamma(order, 1 - z) * (-1) ** order - Ball.pi() ** (order + 1) * cotangent(z.cot_pi())
    return z.digamma() if not order else Ball(order + 1).zeta(z) * RealBall.fac_ui(order) * (-1) ** (order + 1)


def _psi(*arguments: Ball) -> Ball:
    order, z = (Ball(0), *arguments)[-2:]
    return (
        _polygamma(int(order.unique_fmpz()), z) if order.is_exact() and order.contains_integer() else z.polygamma(order)
    )


def _harmonic(x: Ball, order: Ball | int = 1) -> Ball:
    if order == 1:
        return _polygamma(0, x + 1) + RealBall.const_euler()
    return order.zeta() - order.zeta(x + 1)  # type: ignore[union-attr]


def _lerch(z: Ball, s: Ball, a: Ball) -> Ball:
    """For s = 1 Arb uses Gauss's function, and has to be told which differences of its parameters are integers."""
    result = z.hypgeom_2f1(1, a, a + 1, bc=True, abc=True) / a if s == 1 else z.lerch_phi(s, a)
    return _real_inside(result, z, s, a) if a.real > 0 else result


def _binet(x: Ball, sign: int) -> Ball:
    power = ((1 + Ball(5).sqrt()) / 2) ** x
    return power + sign * x.cos_pi() / power


def _binomial(x: Ball, m: Ball) -> Ball:
    return (x - m + 1).rising(m) * (m + 1).rgamma()


def _on_reals(rule: Callable[..., RealBall]) -> Callable[..., Ball]:
    return lambda *xs: Ball(rule(*(x.real for x in xs))) if all(x.imag.contains(0) for x in xs) else balls.UNKNOWN


def _extremum(pick: Callable[[RealBall, RealBall], RealBall]) -> Callable[..., Ball]:
    def rule(first: RealBall, *others: RealBall) -> RealBall:
        return pick(first, rule(*others)) if others else first

    return _on_reals(rule)


def _polynomials(rule: Callable[..., Ball]) -> Callable[..., Ball]:
    """Arb takes the variable first. At other degrees than 0, 1, 2, ... the definition decides."""
    return lambda m, *xs: (
        rule(xs[-1], m, *xs[:-1]) if m.is_exact() and m.contains_integer() and m.real >= 0 else balls.UNKNOWN
    )


# These commute with complex conjugation everywhere.
UNBRANCHED: dict[str, Callable[..., Ball]] = {
    "pi": Ball.pi,
    "e": lambda: Ball(RealBall.const_e()),
    "euler_gamma": lambda: Ball(RealBall.const_euler()),
    "catalan": lambda: Ball(RealBall.const_catalan()),
    "binomial": _binomial,
    "rising_factorial": Ball.rising,
    "falling_factorial": lambda x, m: (x - m + 1).rising(m),
    "harmonic_number": _harmonic,
    "psi": _psi,
    "fibonacci": lambda x: _binet(x, -1) / Ball(5).sqrt(),
    "lucas": lambda x: _binet(x, 1),
    "abs": lambda x: Ball(abs(x)),
    "real": lambda x: Ball(x.real),
    "floor": _on_reals(RealBall.floor),
    "min": _extremum(RealBall.min),
    "max": _extremum(RealBall.max),
    "legendre_P": _polynomials(Ball.legendre_p),
    "hermite": _polynomials(Ball.hermite_h),
    "laguerre": _polynomials(Ball.laguerre_l),
    "gen_laguerre": _polynomials(Ball.laguerre_l),
    "gegenbauer": _polynomials(Ball.gegenbauer_c),
    "jacobi_P": _polynomials(Ball.jacobi_p),
    "sin_integral": Ball.si,
    "sinh_integral": Ball.shi,
    **{
        name: getattr(Ball, name)
        for name in ("gamma", "zeta", "sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "coth", "erf", "erfi")
    },
}
# These have a cut on the real axis of the argument whose place is given, or else on the imaginary axis.
BRANCHED: dict[str, tuple[Callable[..., Ball], int | None]] = {
    "log": (Ball.log, 0),
    "Ei": (Ball.ei, 0),
    "arcsin": (lambda z: _real_inside(z.asin(), Ball(abs(z)), z), 0),
    "arctanh": (lambda z: _real_inside(z.atanh(), Ball(abs(z)), z), 0),
    "arctan": (Ball.atan, None),
    "arcsinh": (Ball.asinh, None),
    "elliptic_kc": (Ball.elliptic_k, 0),
    "elliptic_ec": (Ball.elliptic_e, 0),
    "bessel_J": (lambda order, x: x.bessel_j(order), 1),
    "bessel_I": (lambda order, x: x.bessel_i(order), 1),
    "polylog": (lambda s, z: _real_inside(z.polylog(s), z, s), 1),
    "hurwitz_zeta": (Ball.zeta, 1),
    "lerch_phi": (_lerch, 0),
}
# The functions that are the sum of a series, which a rule builds from their arguments if that is the best way.
AS_SERIES: dict[str, Callable[..., Formula | None]] = {}


def _real_inside(result: Ball, z: Ball, *others: Ball) -> Ball:
    return Ball(result.real) if z.real < 1 and all(x.imag.is_zero() for x in (z, *others)) else result


@singledispatch
def ball(f: Formula, roots: Roots | None = None) -> Ball:
    """It is not finite at a pole, or if the precision is too low."""
    raise NotImplementedError(type(f))


@ball.register
def _number(f: Number, roots: Roots | None = None) -> Ball:
    return Ball(f.value)


@ball.register
def _algebraic(f: Algebraic, roots: Roots | None = None) -> Ball:
    return balls.of_algebraic(f.value)


@lru_cache(maxsize=256)
def _integer_polynomials(f: Fraction) -> list[BallPoly]:
    """The numerator and the denominator, which are exact at any precision."""
    sides = [{int(e): c for (e,), c in p.terms()} for p in (f.frac.num, f.frac.den)]
    scale = lcm(*(int(c.q) for side in sides for c in side.values()))
    return [BallPoly([Ball(int(side.get(e, 0) * scale)) for e in range(max(side) + 1)]) for side in sides]


@ball.register
def _fraction(f: Fraction, roots: Roots) -> Ball:
    if len(f.variables) == 1:
        above, below = _integer_polynomials(f)
        return above(roots[f.variables[0]]) / below(roots[f.variables[0]])

    def at(p: Poly) -> Ball:
        powers = ((zip(f.variables, exponents, strict=True), c) for exponents, c in p.terms())
        return sum((prod((roots[x] ** int(e) for x, e in pairs), start=Ball(c)) for pairs, c in powers), Ball(0))

    return at(f.frac.num) / at(f.frac.den)


@ball.register
def _add(f: Add, roots: Roots | None = None) -> Ball:
    return sum((ball(part, roots) for part in f.parts), Ball(0))


@ball.register
def _mul(f: Mul, roots: Roots | None = None) -> Ball:
    return prod((ball(part, roots) for part in f.parts), start=Ball(1))


@ball.register
def _pow(f: Pow, roots: Roots | None = None) -> Ball:
    if (steps := f.exponent.as_integer()) is not None:
        if steps < 0 and is_call(f.base, functions.gamma, functions.factorial):
            return (ball(f.base.parts[0], roots) + is_call(f.base, functions.factorial)).rgamma() ** -steps
        return ball(f.base, roots) ** steps
    if isinstance(f.exponent, Number) and f.exponent.value.q == 2:
        return ball(f.base, roots).sqrt() ** int(f.exponent.value.p)
    exponent = ball(f.exponent, roots)
    if f.base == -1:
        return exponent.exp_pi_i()
    return exponent.exp() if f.base == functions.E else ball(f.base, roots) ** exponent


@ball.register
def _call(f: Call, roots: Roots | None = None) -> Ball:
    name = f.function.name
    if name in AS_SERIES and (series := AS_SERIES[name](*f.parts)) is not None:
        return ball(series, roots)
    if rule := UNBRANCHED.get(name) or BRANCHED.get(name, (None,))[0]:
        result = rule(*(ball(part, roots) for part in f.parts))
        if result.is_finite() or f.names:
            return result
    elif f.function.definition:
        return ball(f.function.definition(*f.parts), roots)
    if (exact := value(f, {}, fully=True)) != f:
        return ball(exact, roots)
    if not rule:
        raise UndecidedError(f"no numerical value is known for {f}")
    return balls.UNKNOWN


@ball.register
def _at(f: At, roots: Roots | None = None) -> Ball:
    return ball(value(f, {}), roots)


@ball.register
def finite_range(f: Ranged, roots: Roots | None = None) -> Ball:
    low, high = (value(end, {}) for end in (f.low, f.high))
    if not (isinstance(low, Number) and isinstance(high, Number)):
        raise UndecidedError(f"no numerical value is known for {f}")
    first, stop = int(low.value.ceil()), int(high.value.floor()) + 1
    backwards = stop < first and isinstance(f, Product)
    _check_size(first - stop if backwards else stop - first, "the number of terms to add", cheap=True)
    steps = range(stop, first) if backwards else range(first, stop)
    values = (ball(value(f.body, {f.index: Number(j)}), roots) for j in steps)
    return prod(values, start=Ball(1)) ** (-1 if backwards else 1) if isinstance(f, Product) else sum(values, Ball(0))


def is_symmetric(f: Formula) -> bool:
    """Whether conjugating the variables plainly conjugates the value."""
    return all(
        isinstance(node, (Leaf, Add, Mul))
        or (isinstance(node, Pow) and node.exponent.as_integer() is not None)
        or (isinstance(node, Call) and node.function.name in UNBRANCHED)
        for node in f.walk()
    )
