"""The named constants, the functions that go by cases, and the exponential with its relatives."""

from collections.abc import Callable
from functools import reduce
from typing import Any

from ...arith import RationalNumber, balls, rational
from ...arith.balls import Ball, RealBall
from .._building import factors_of
from .._function import Function
from .._tree import ONE, ZERO, Formula, Number

HALF = Number(rational(1, 2))
I = (-1) ** HALF

PI = Function("pi", (0,), ("Pi", "\N{GREEK SMALL LETTER PI}"), ball=Ball.pi, latex=(r"\pi",))()
E = Function("e", (0,), ball=lambda: Ball(RealBall.const_e()), sympy="E")()
EULER_GAMMA = Function(
    "euler_gamma", (0,), ("EulerGamma",), ball=lambda: Ball(RealBall.const_euler()), latex=(r"\gamma",)
)()
CATALAN = Function("catalan", (0,), ("Catalan",), ball=lambda: Ball(RealBall.const_catalan()))()
INFINITY = Function("oo", (0,), ("inf", "infinity", "Infinity"), latex=(r"\infty",))()
GOLDEN_RATIO = Function("golden_ratio", (0,), ("GoldenRatio",), definition=lambda: (1 + 5**HALF) / 2)()


def is_nonpositive_integer(x: Formula) -> bool:
    value = x.as_integer()
    return value is not None and value <= 0


def is_never_negative(x: Formula) -> bool:
    """Whether this is plainly so for natural values of the variables."""
    return x.linear is not None and all(c >= 0 for c in (*x.linear[0].values(), x.linear[1]))


def half_turns(x: Formula) -> RationalNumber | None:
    """The rational r with x = r pi, if it is written so."""
    coefficient, factors = factors_of(x)
    return coefficient.value if isinstance(coefficient, Number) and (factors == (PI,) or not x) else None


def imaginary_turns(x: Formula) -> RationalNumber | None:
    """The rational r with x = r pi I, if it is written so."""
    coefficient, factors = factors_of(x)
    return coefficient.value if isinstance(coefficient, Number) and set(factors) == {PI, I} else None


def _cosine(turns: RationalNumber | None) -> Formula | None:
    if turns is None or turns.q not in (1, 2, 3, 4, 6):
        return None
    turns -= 2 * (turns / 2).floor()
    size = Number({1: 4, 2: 0, 3: 1, 4: 2, 6: 3}[int(turns.q)]) ** HALF / 2
    return -size if 1 < 2 * turns < 3 else size


def _sine(turns: RationalNumber | None) -> Formula | None:
    return None if turns is None else _cosine(HALF.value - turns)


def _extremum(arguments: tuple[Formula, ...], sign: int) -> Formula | None:
    gaps = [ZERO, *(x - arguments[0] for x in arguments[1:])]
    values = [gap.value * sign for gap in gaps if isinstance(gap, Number)]
    return arguments[values.index(max(values))] if len(values) == len(gaps) else None


def _on_reals(rule: Callable[..., RealBall]) -> Callable[..., Ball]:
    return lambda *xs: Ball(rule(*(x.real for x in xs))) if all(x.imag.contains(0) for x in xs) else balls.UNKNOWN


def real_below_one(result: Ball, z: Ball, *others: Ball) -> Ball:
    """Without the tiny imaginary part that Arb leaves, if all arguments are real and z is below 1."""
    return Ball(result.real) if z.real < 1 and all(x.imag.is_zero() for x in (z, *others)) else result


def odd(name: str, *aliases: str, turns: dict[Formula, Formula] | None = None, **facts: Any) -> Function:
    """An odd function. ``turns`` maps the points where it is a rational multiple of pi to that multiple."""
    known = {x * sign: PI * y * sign for x, y in (turns or {}).items() for sign in (1, -1)} | {ZERO: ZERO}
    return Function(name, aliases=aliases, value=known.get, parity=-1, **facts)


floor = Function(
    "floor",
    aliases=("Floor",),
    value=lambda x: Number(int(x.value.floor())) if isinstance(x, Number) else None,
    ball=_on_reals(RealBall.floor),
    is_analytic=False,
    latex=(r"\left\lfloor {0} \right\rfloor",),
)
ceil = Function(
    "ceil",
    aliases=("ceiling", "Ceiling"),
    definition=lambda x: -floor(-x),
    is_analytic=False,
    latex=(r"\left\lceil {0} \right\rceil",),
)
minimum = Function(
    "min",
    tuple(range(2, 9)),
    ("Min", "min_symbolic"),
    lambda *xs: _extremum(xs, -1),
    ball=_on_reals(lambda *xs: reduce(RealBall.min, xs)),
    is_analytic=False,
    sage="min_symbolic",
)
maximum = Function(
    "max",
    tuple(range(2, 9)),
    ("Max", "max_symbolic"),
    lambda *xs: _extremum(xs, 1),
    ball=_on_reals(lambda *xs: reduce(RealBall.max, xs)),
    is_analytic=False,
    sage="max_symbolic",
)
absolute = Function(
    "abs",
    aliases=("Abs",),
    value=lambda x: Number(abs(x.value)) if isinstance(x, Number) else None,
    ball=lambda x: Ball(abs(x)),
    is_analytic=False,
    parity=1,
    latex=(r"\left\lvert {0} \right\rvert",),
    sage="abs_symbolic",
)
real = Function(
    "real",
    aliases=("Re", "re", "real_part"),
    value=lambda x: x if isinstance(x, Number) else None,
    ball=lambda x: Ball(x.real),
    is_analytic=False,
)

# In a sum over a box: at a pole, the constant term of the Laurent series in one index after another.
finite_part = Function("finite_part", value=lambda x: x if isinstance(x, Number) else None, is_analytic=False)

sqrt = Function("sqrt", aliases=("Sqrt",), value=lambda x: x**HALF)
exp = Function("exp", aliases=("Exp",), value=lambda x: E**x)
log = Function(
    "log",
    aliases=("ln", "Log"),
    value={ONE: ZERO, E: ONE}.get,
    ball=Ball.log,
    divisors=lambda x: (x,),
    cuts=lambda x: (x,),
    derivative=lambda x: (1 / x,),
    latex=(r"\log\left({0}\right)",),
    sage="log",
)

sin: Function = Function(
    "sin",
    aliases=("Sin",),
    value=lambda x: _sine(half_turns(x)),
    ball=Ball.sin,
    zeros=lambda x: x / PI,
    parity=-1,
    derivative=lambda x: (cos(x),),
    elementary=lambda x: (E ** (I * x) - E ** (-I * x)) / (2 * I),
    latex=(r"\sin\left({0}\right)",),
)
cos: Function = Function(
    "cos",
    aliases=("Cos",),
    value=lambda x: _cosine(half_turns(x)),
    ball=Ball.cos,
    zeros=lambda x: x / PI - HALF,
    parity=1,
    derivative=lambda x: (-sin(x),),
    elementary=lambda x: (E ** (I * x) + E ** (-I * x)) / 2,
    latex=(r"\cos\left({0}\right)",),
)
tan = odd(
    "tan",
    "Tan",
    ball=Ball.tan,
    divisors=lambda x: (cos(x),),
    derivative=lambda x: (cos(x) ** -2,),
    elementary=lambda x: sin(x) / cos(x),
    latex=(r"\tan\left({0}\right)",),
)
cot = Function(
    "cot",
    aliases=("Cot",),
    ball=Ball.cot,
    divisors=lambda x: (sin(x),),
    parity=-1,
    derivative=lambda x: (-(sin(x) ** -2),),
    elementary=lambda x: cos(x) / sin(x),
    latex=(r"\cot\left({0}\right)",),
)

sinh: Function = Function(
    "sinh",
    aliases=("Sinh",),
    value=lambda x: (y := _sine(imaginary_turns(x))) and I * y if x else ZERO,
    ball=Ball.sinh,
    zeros=lambda x: I * x / PI,
    parity=-1,
    derivative=lambda x: (cosh(x),),
    elementary=lambda x: (E**x - E**-x) / 2,
)
cosh: Function = Function(
    "cosh",
    aliases=("Cosh",),
    value=lambda x: _cosine(imaginary_turns(x)) if x else ONE,
    ball=Ball.cosh,
    zeros=lambda x: I * x / PI - HALF,
    parity=1,
    derivative=lambda x: (sinh(x),),
    elementary=lambda x: (E**x + E**-x) / 2,
)
tanh = odd(
    "tanh",
    "Tanh",
    ball=Ball.tanh,
    divisors=lambda x: (cosh(x),),
    derivative=lambda x: (cosh(x) ** -2,),
    elementary=lambda x: 1 - 2 / (E ** (2 * x) + 1),
    is_sigmoid=True,
    latex=(r"\tanh\left({0}\right)",),
)
coth = Function(
    "coth",
    aliases=("Coth",),
    ball=Ball.coth,
    divisors=lambda x: (sinh(x),),
    parity=-1,
    derivative=lambda x: (-(sinh(x) ** -2),),
    elementary=lambda x: 1 + 2 / (E ** (2 * x) - 1),
    latex=(r"\coth\left({0}\right)",),
)

arcsin = odd(
    "arcsin",
    "asin",
    "ArcSin",
    turns={HALF: ONE / 6, 2**HALF / 2: ONE / 4, 3**HALF / 2: ONE / 3, ONE: HALF},
    ball=lambda z: real_below_one(z.asin(), Ball(abs(z)), z),
    cuts=lambda x: (1 - x**2,),
    derivative=lambda x: ((1 - x**2) ** -HALF,),
    elementary=lambda x: -I * log(I * x + (1 - x**2) ** HALF),
)
arctan = odd(
    "arctan",
    "atan",
    "ArcTan",
    turns={2 - 3**HALF: ONE / 12, 2**HALF - 1: ONE / 8, 3**HALF / 3: ONE / 6, ONE: ONE / 4, 3**HALF: ONE / 3},
    ball=Ball.atan,
    divisors=lambda x: (1 + x**2,),
    cuts=lambda x: (1 + x**2,),
    keeps_reals=True,
    derivative=lambda x: (1 / (1 + x**2),),
    elementary=lambda x: I * (log(1 - I * x) - log(1 + I * x)) / 2,
    is_sigmoid=True,
)
arcsinh = odd(
    "arcsinh",
    "asinh",
    "ArcSinh",
    ball=Ball.asinh,
    cuts=lambda x: (1 + x**2,),
    keeps_reals=True,
    derivative=lambda x: ((1 + x**2) ** -HALF,),
    elementary=lambda x: log(x + (1 + x**2) ** HALF),
)
arctanh = odd(
    "arctanh",
    "atanh",
    "ArcTanh",
    ball=lambda z: real_below_one(z.atanh(), Ball(abs(z)), z),
    divisors=lambda x: (1 - x**2,),
    cuts=lambda x: (1 - x**2,),
    derivative=lambda x: (1 / (1 - x**2),),
    elementary=lambda x: (log(1 + x) - log(1 - x)) / 2,
)

# Spellings that are rewritten as they are read.
Function("Power", (2,), ("pow", "Pow"), lambda a, b: a**b)
Function("Rational", (2,), value=lambda a, b: a / b)
Function("Integer", value=lambda a: a)
Function("minf", (0,), value=lambda: -INFINITY)
