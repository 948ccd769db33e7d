"""A ball that holds the value of a constant formula, at the working precision."""

from collections.abc import Callable, Iterator
from functools import lru_cache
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
    RootSum,
    functions,
    is_call,
    numerator,
    powers_in,
    value,
)
from ..limits import _check_size

Roots = dict[str, Ball]  # the values of the variables: the indices of the enclosing sums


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


@lru_cache(maxsize=256)
def _integer_polynomials(f: Fraction) -> list[BallPoly]:
    """The numerator and the denominator, which are exact at any precision."""
    sides = [{int(e): c for (e,), c in p.terms()} for p in (f.frac.num, f.frac.den)]
    scale = lcm(*(int(c.q) for side in sides for c in side.values()))
    return [BallPoly([Ball(int(side.get(e, 0) * scale)) for e in range(max(side) + 1)]) for side in sides]


def _of_fraction(f: Fraction, point: Roots) -> Ball:
    if len(f.variables) == 1:
        above, below = _integer_polynomials(f)
        return above(point[f.variables[0]]) / below(point[f.variables[0]])

    def at(p: Poly) -> Ball:
        powers = ((zip(f.variables, exponents, strict=True), c) for exponents, c in p.terms())
        return sum((prod((point[x] ** int(e) for x, e in pairs), start=Ball(c)) for pairs, c in powers), Ball(0))

    return at(f.frac.num) / at(f.frac.den)


def _has_rules(f: Formula) -> bool:
    """Whether its variables may be given as balls."""
    if not f.names:
        return True
    if isinstance(f, Call) and f.function.name not in UNBRANCHED.keys() | BRANCHED.keys():
        return f.function.definition is not None and _has_rules(f.function.definition(*f.parts))
    return not isinstance(f, (Ranged, RootSum, At)) and all(map(_has_rules, f.parts))


class Evaluator:
    """
    Calling one gives a ball around the value of a formula. It is not finite at a pole, or if the precision is too low.

    This class knows the named functions and finite ranges, and raises ``UndecidedError`` for all else. A subclass that
    knows more overrides ``of_call``, ``of_range`` or ``of_root_sum``, and can be given to ``is_zero`` and ``sign``.
    """

    def __init__(self) -> None:
        self._registered: dict[type, Callable[..., Ball]] = {}

    def register(self, rule: Callable[..., Ball]) -> Callable[..., Ball]:
        self._registered[rule.__annotations__["f"]] = rule
        return rule

    def __call__(self, f: Formula, point: Roots | None = None) -> Ball:
        point = point or {}
        if type(f) in self._registered:
            return self._registered[type(f)](f, point)
        if isinstance(f, Number):
            return Ball(f.value)
        if isinstance(f, Fraction):
            return _of_fraction(f, point)
        if isinstance(f, Mul):
            return prod((self(part, point) for part in f.parts), start=Ball(1))
        if isinstance(f, Add):
            return sum((self(part, point) for part in f.parts), Ball(0))
        if isinstance(f, Pow):
            return self.of_power(f, point)
        if isinstance(f, Call):
            return self.of_call(f, point)
        if isinstance(f, Ranged):
            return self.of_range(f, point)
        if isinstance(f, RootSum):
            return self.of_root_sum(f, point)
        return balls.of_algebraic(f.value) if isinstance(f, Algebraic) else self(value(f, {}), point)

    def of_power(self, f: Pow, point: Roots) -> Ball:
        if (steps := f.exponent.as_integer()) is not None:
            if steps < 0 and is_call(f.base, functions.gamma, functions.factorial):
                return (self(f.base.parts[0], point) + is_call(f.base, functions.factorial)).rgamma() ** -steps
            return self(f.base, point) ** steps
        if isinstance(f.exponent, Number) and f.exponent.value.q == 2:
            return self(f.base, point).sqrt() ** int(f.exponent.value.p)
        exponent = self(f.exponent, point)
        if f.base == -1:
            return exponent.exp_pi_i()
        return exponent.exp() if f.base == functions.E else self(f.base, point) ** exponent

    def of_call(self, f: Call, point: Roots) -> Ball:
        name = f.function.name
        if name in AS_SERIES and (series := AS_SERIES[name](*f.parts)) is not None:
            return self(series, point)
        if rule := UNBRANCHED.get(name) or BRANCHED.get(name, (None,))[0]:
            result = rule(*(self(part, point) for part in f.parts))
            if result.is_finite() or f.names:
                return result
        elif f.function.definition:
            return self(f.function.definition(*f.parts), point)
        if (exact := value(f, {}, fully=True)) != f:
            return self(exact, point)
        if not rule:
            raise UndecidedError(f"no numerical value is known for {f}")
        return balls.UNKNOWN

    def of_range(self, f: Ranged, point: Roots) -> Ball:
        low, high = (value(end, {}) for end in (f.low, f.high))
        if not (isinstance(low, Number) and isinstance(high, Number)):
            raise UndecidedError(f"no numerical value is known for {f}")
        first, stop = int(low.value.ceil()), int(high.value.floor()) + 1
        backwards = stop < first and isinstance(f, Product)
        _check_size(first - stop if backwards else stop - first, "the number of terms to add", cheap=True)
        terms = self._terms(f, range(stop, first) if backwards else range(first, stop), point)
        return prod(terms, start=Ball(1)) ** (-1 if backwards else 1) if isinstance(f, Product) else sum(terms, Ball(0))

    def _terms(self, f: Ranged, indices: range, point: Roots) -> Iterator[Ball]:
        """The index goes in as a ball. Where that meets a pole or a jump, it goes in as a number."""
        is_plain, enough = _has_rules(f.body), balls.precision() // 2
        for j in indices:
            term = self(f.body, point | {f.index: Ball(j)}) if is_plain else balls.UNKNOWN
            is_good = term.is_finite() and term.rel_accuracy_bits() >= enough
            yield term if is_good else self(value(f.body, {f.index: Number(j)}), point)

    def of_root_sum(self, f: RootSum, point: Roots) -> Ball:
        """For a polynomial over Q."""

        def at(root: Ball) -> Ball:
            return self(f.body, point | {f.index: root})

        if not isinstance(f.polynomial, Leaf) or f.polynomial.names != {f.index}:
            raise UndecidedError(f"no numerical value is known for {f}")
        powers = {e: c.value for e, c in powers_in(numerator(f.polynomial), f.index).items() if isinstance(c, Number)}
        pairs = balls.roots([powers.get(e, 0) for e in range(max(powers) + 1)])
        if not f.names and is_symmetric(f.body):  # a root below the axis gives the conjugate of the one above
            return sum((at(r).real * count * (1 + (r.imag > 0)) for r, count in pairs if not r.imag < 0), Ball(0))
        return sum((at(root) * count for root, count in pairs), Ball(0))


ball = Evaluator()


def finite_range(f: Ranged, point: Roots | None = None) -> Ball:
    return ball.of_range(f, point or {})


def rough(f: Formula, evaluator: Evaluator = ball, bits: int = 64) -> Ball:
    """A ball at a low precision, which is not finite if no value is known."""
    with balls.working_precision(bits):
        try:
            return evaluator(f)
        except UndecidedError:
            return balls.UNKNOWN


def is_symmetric(f: Formula) -> bool:
    """Whether conjugating the variables plainly conjugates the value."""
    return all(
        isinstance(node, (Leaf, Add, Mul))
        or (isinstance(node, Pow) and node.exponent.as_integer() is not None)
        or (isinstance(node, Call) and node.function.name in UNBRANCHED)
        for node in f.walk()
    )
