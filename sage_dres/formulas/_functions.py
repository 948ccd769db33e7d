"""The named functions and constants. To add one, add its entry here."""

from math import factorial as integer_factorial

from sage.rings.integer import Integer

from ..arith import RationalNumber, bernoulli, polynomials, rational
from ..limits import _check_size, expansion_limit
from . import _orthogonal
from ._building import add, factors_of, multiply
from ._function import Function
from ._tree import ONE, ZERO, Call, Formula, Leaf, Number, Sum

# binomial(n, 3) is a polynomial to everyone, and binomial(n, 300) is better left as it is.
_LONGEST_EXPANDED = 32
_LONGEST_ADDED = 100

HALF = Number(rational(1, 2))
I = (-1) ** HALF


def is_nonpositive_integer(x: Formula) -> bool:
    value = x.as_integer()
    return value is not None and value <= 0


def is_never_negative(x: Formula) -> bool:
    """Whether this is plainly so for natural values of the variables."""
    return x.linear is not None and all(c >= 0 for c in (*x.linear[0].values(), x.linear[1]))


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
    if not isinstance(x, Number) or is_nonpositive_integer(x):
        return None
    length = int(x.value.ceil()) - 1
    rest = x - length
    return run(rest, length) * (ONE if rest == 1 else PI**HALF if rest == HALF else Call(gamma, [rest]))


def _quotient(top: Formula, bottom: Formula) -> Formula | None:
    length = (top - bottom).as_integer()
    if length is not None and (isinstance(top, Number) or (isinstance(top, Leaf) and abs(length) <= _LONGEST_EXPANDED)):
        return run(bottom, length)
    return ONE if length == 0 else None


def _binomial(x: Formula, m: Formula) -> Formula | None:
    if (length := m.as_integer()) is None:
        return None
    if (top := x.as_integer()) is not None and length >= 0:
        if top < 0:
            return (-1) ** m * binomial(length - top - 1, m)
        _check_size(min(length, top - length), "the number of factors of a binomial", cheap=True)
        return Number(int(Integer(top).binomial(length)))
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


def _harmonic(x: Formula, order: Formula = ONE) -> Formula | None:
    count, r = x.as_integer(), order.as_integer()
    if count is None or count < 0 or (r is None and count > _LONGEST_EXPANDED):
        return None
    _check_size(count, "the number of terms to evaluate", cheap=True)
    return add(*(Number(j) ** -order for j in range(1, count + 1)))


def _short_harmonic(x: Formula, *order: Formula) -> Formula | None:
    if order == (ONE,):
        return harmonic(x)
    return _harmonic(x, *order) if (x.as_integer() or 0) <= min(_LONGEST_ADDED, expansion_limit()) else None


def _psi_step(*arguments: Formula) -> tuple[int, Formula]:
    *order, x = arguments
    m = order[0] if order else ZERO
    return len(order), (-1) ** m * factorial(m) * x ** (-m - 1)


def _zeta(s: Formula) -> Formula | None:
    m = s.as_integer()
    if m == 1:
        raise ZeroDivisionError("zeta has a pole at 1")
    if m is None or (m > 0 and m % 2):
        return None
    _check_size(abs(m), "the argument of zeta", cheap=True)
    if m <= 0:
        return Number((-1) ** -m * bernoulli(1 - m) / (1 - m))
    return PI**m * (abs(bernoulli(m)) * 2 ** (m - 1) / integer_factorial(m))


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


def _refuse_zero(divisor: Formula) -> None:
    if not divisor:
        raise ZeroDivisionError("division by zero")


def _lucas_sequence(x: Formula, first: int, second: int) -> Formula | None:
    if (n := x.as_integer()) is None:
        return None
    _check_size(abs(n) // 10, "the size of a Fibonacci number", cheap=True)
    a, b = 0, 1
    for bit in bin(abs(n))[2:]:
        a, b = a * (2 * b - a), a * a + b * b
        a, b = (b, a + b) if bit == "1" else (a, b)
    before, at = (b - a, a) if n >= 0 else ((-1) ** -n * b, -((-1) ** -n) * a)
    return Number(first * before + second * at)


def _extremum(arguments: tuple[Formula, ...], sign: int) -> Formula | None:
    gaps = [ZERO, *(x - arguments[0] for x in arguments[1:])]
    values = [gap.value * sign for gap in gaps if isinstance(gap, Number)]
    return arguments[values.index(max(values))] if len(values) == len(gaps) else None


def _log(x: Formula) -> Formula | None:
    if not x:
        raise ZeroDivisionError("the logarithm has a pole at 0")
    return ZERO if x == 1 else ONE if x == E else None


def _polynomials(
    name: str, aliases: str, arity: int, values: _orthogonal.Polynomial, continued: bool = False
) -> Function:
    """Orthogonal polynomials. Unless they are ``continued``, they have no value at a negative degree."""
    short, pole = _orthogonal.of_degree(values, _LONGEST_EXPANDED), None if continued else lambda m, *others: m + 1
    return Function(name, (arity,), tuple(aliases.split()), short, _orthogonal.of_degree(values), pole=pole)


PI = Function("pi", (0,), ("Pi", "\N{GREEK SMALL LETTER PI}"), latex=(r"\pi",))()
E = Function("e", (0,), sympy="E")()
EULER_GAMMA = Function("euler_gamma", (0,), ("EulerGamma",), latex=(r"\gamma",))()
CATALAN = Function("catalan", (0,), ("Catalan",))()
INFINITY = Function("oo", (0,), ("inf", "infinity", "Infinity"), latex=(r"\infty",))()
GOLDEN_RATIO = Function("golden_ratio", (0,), ("GoldenRatio",), definition=lambda: (1 + 5**HALF) / 2)()

gamma = Function(
    "gamma",
    aliases=("Gamma", "GAMMA", "\N{GREEK CAPITAL LETTER GAMMA}"),
    value=_gamma,
    pole=lambda x: x,
    latex=(r"\Gamma\left({0}\right)",),
    sage="gamma",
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
    ends=lambda x, m: (x + 1, x - m + 1),
    cofactor=lambda x, m: gamma(m + 1) ** -1,
    latex=(r"\binom{{{0}}}{{{1}}}",),
)
rising = Function(
    "rising_factorial",
    (2,),
    ("rising", "RisingFactorial", "rf", "pochhammer", "Pochhammer"),
    lambda x, m: _quotient(x + m, x),
    ends=lambda x, m: (x + m, x),
    latex=(r"\left({0}\right)_{{{1}}}",),
    in_sage=_rising_in_sage,
)
falling = Function(
    "falling_factorial",
    (2,),
    ("falling", "FallingFactorial", "ff", "FactorialPower"),
    lambda x, m: _quotient(x + 1, x - m + 1),
    ends=lambda x, m: (x + 1, x - m + 1),
    latex=(r"{0:p}^{{\underline{{{1}}}}}",),
    in_sage=lambda x, m: _rising_in_sage(x - m + 1, m),
)
floor = Function(
    "floor",
    aliases=("Floor",),
    value=lambda x: Number(int(x.value.floor())) if isinstance(x, Number) else None,
    latex=(r"\left\lfloor {0} \right\rfloor",),
)
ceil = Function(
    "ceil", aliases=("ceiling", "Ceiling"), definition=lambda x: -floor(-x), latex=(r"\left\lceil {0} \right\rceil",)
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
    latex=(r"{0:p}!!",),
)

minimum = Function(
    "min", tuple(range(2, 9)), ("Min", "min_symbolic"), lambda *xs: _extremum(xs, -1), sage="min_symbolic"
)
maximum = Function(
    "max", tuple(range(2, 9)), ("Max", "max_symbolic"), lambda *xs: _extremum(xs, 1), sage="max_symbolic"
)
absolute = Function(
    "abs",
    aliases=("Abs",),
    value=lambda x: Number(abs(x.value)) if isinstance(x, Number) else None,
    latex=(r"\left\lvert {0} \right\rvert",),
    sage="abs_symbolic",
)
real = Function("real", aliases=("Re", "re", "real_part"), value=lambda x: x if isinstance(x, Number) else None)

sqrt = Function("sqrt", aliases=("Sqrt",), value=lambda x: x**HALF)
exp = Function("exp", aliases=("Exp",), value=lambda x: E**x)
log = Function("log", aliases=("ln", "Log"), value=_log, latex=(r"\log\left({0}\right)",), sage="log")
sin = Function("sin", aliases=("Sin",), value=lambda x: _sine(half_turns(x)), latex=(r"\sin\left({0}\right)",))
cos = Function("cos", aliases=("Cos",), value=lambda x: _cosine(half_turns(x)), latex=(r"\cos\left({0}\right)",))
tan = Function("tan", aliases=("Tan",), value=lambda x: _refuse_zero(cos(x)), latex=(r"\tan\left({0}\right)",))
cot = Function("cot", aliases=("Cot",), value=lambda x: _refuse_zero(sin(x)), latex=(r"\cot\left({0}\right)",))
tanh = Function("tanh", aliases=("Tanh",), latex=(r"\tanh\left({0}\right)",))
coth = Function("coth", aliases=("Coth",), latex=(r"\coth\left({0}\right)",))

harmonic = Function(
    "harmonic_number",
    (1, 2),
    ("harmonic", "HarmonicNumber"),
    _short_harmonic,
    _harmonic,
    pole=lambda x, *order: x + 1,
    step=lambda x, order=ONE: (0, (x + 1) ** -order),
    latex=("H_{{{0}}}", "H_{{{0}}}^{{({1})}}"),
)
psi: Function = Function(
    "psi",
    (1, 2),
    ("Psi", "polygamma", "PolyGamma", "digamma"),
    pole=lambda *xs: xs[-1],
    step=_psi_step,
    value=lambda *xs: psi(xs[1]) if xs[:-1] == (ZERO,) else None,
    latex=(r"\psi\left({0}\right)", r"\psi^{{({0})}}\left({1}\right)"),
    sage="psi",
    sympy=("digamma", "polygamma"),
)
zeta = Function("zeta", aliases=("Zeta",), value=_zeta, latex=(r"\zeta\left({0}\right)",))
fibonacci = Function("fibonacci", aliases=("Fibonacci", "fib"), value=lambda n: _lucas_sequence(n, 0, 1))
lucas = Function("lucas", aliases=("LucasL",), value=lambda n: _lucas_sequence(n, 2, 1))

legendre_P = _polynomials("legendre_P", "LegendreP legendre", 2, _orthogonal.legendre, continued=True)
chebyshev_T = _polynomials("chebyshev_T", "ChebyshevT chebyshevt", 2, _orthogonal.chebyshev_first, continued=True)
chebyshev_U = _polynomials("chebyshev_U", "ChebyshevU chebyshevu", 2, _orthogonal.chebyshev_second, continued=True)
hermite = _polynomials("hermite", "HermiteH", 2, _orthogonal.hermite)
laguerre = _polynomials("laguerre", "", 2, lambda m, x: _orthogonal.laguerre(m, ZERO, x))
gen_laguerre = _polynomials("gen_laguerre", "assoc_laguerre", 3, _orthogonal.laguerre)
gegenbauer = _polynomials("gegenbauer", "GegenbauerC", 3, _orthogonal.gegenbauer)
jacobi_P = _polynomials("jacobi_P", "JacobiP jacobi", 4, _orthogonal.jacobi)

# Spellings that are rewritten as they are read.
Function("LaguerreL", (2, 3), value=lambda *xs: (laguerre if len(xs) == 2 else gen_laguerre)(*xs))
Function("Beta", (2,), ("beta()",), lambda a, b: gamma(a) * gamma(b) / gamma(a + b))
Function("Multinomial", tuple(range(1, 9)), ("multinomial",), _multinomial)
Function("Power", (2,), ("pow", "Pow"), lambda a, b: a**b)
Function("Rational", (2,), value=lambda a, b: a / b)
Function("Integer", value=lambda a: a)
Function("minf", (0,), value=lambda: -INFINITY)

# In a sum over a box: at a pole, the constant term of the Laurent series in one index after another.
finite_part = Function("finite_part")


def has_series(f: Formula) -> bool:
    return any(isinstance(x, Sum) and (is_infinite(x.low) or is_infinite(x.high)) for x in f.walk())


def is_infinite(end: Formula) -> bool:
    return factors_of(end)[1] == (INFINITY,)
