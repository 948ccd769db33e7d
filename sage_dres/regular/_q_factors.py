"""
The regular form of q-Pochhammer symbols and q-binomials.

Only a symbol (p^s; p)_m whose s is an integer has zeros or poles for a general base. It is written in the (p; p)_x,
which are to it what gammas are to a rising factorial: they have poles at x < 0, and their reciprocals are entire.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ..errors import UndecidedError
from ..formulas import (
    ONE,
    ZERO,
    Call,
    Formula,
    Leaf,
    Number,
    as_power,
    denominator,
    fresh_name,
    is_call,
    is_integral,
    multiply,
    powers_in,
    qbinomial,
    qfactorial,
    qpochhammer,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..models import base_of, geometric_binomial, is_usable, primitive_base, q_exponent, with_one_power
from ..regions import Condition, Kind, Scope, Singular, no_root_of_unity, slope
from ._derivation import Evaluator


def q_gamma_argument(f: Formula) -> Formula | None:
    """The x + 1 of a (p; p)_x."""
    return f.parts[2] + 1 if is_call(f, qpochhammer) and f.parts[0] == f.parts[1] else None


def q_power(f: Call, exponent: int, regular: Evaluator) -> Formula:
    """A power of a q-function of regular arguments, or ``Singular``."""
    if not is_usable(p := base_of(f), regular.scope.integers):
        if is_call(f, qbinomial, qfactorial) and not p.names:
            raise UndecidedError(f"the base of {f} is 0 or a root of unity, which is supported only at numbers")
        if exponent < 0:
            regular.require_nonzero(f)
        return f**exponent
    if is_call(f, qfactorial):
        if exponent < 0:
            _require_no_zero(p, p, f.parts[0], regular)
        return _q_gamma(f.parts[0], p, exponent, regular) * (1 - p) ** (-f.parts[0] * exponent)
    x, y, z = f.parts
    return (_binomial if is_call(f, qbinomial) else _pochhammer)(x, y, z, exponent, regular)


def _q_gamma(x: Formula, p: Formula, exponent: int, regular: Evaluator) -> Formula:
    """(p; p)_x to a power."""
    if exponent > 0 and regular.scope.is_pole(x + 1):
        raise Singular
    if exponent > 0 and not x.names <= regular.scope.integers:
        regular.require(Condition(Kind.REGULAR, x + 1))
    return ZERO if fn.is_nonpositive_integer(x + 1) else qpochhammer(p, p, x) ** exponent


def _reflected(s: Formula, p: Formula, m: Formula, exponent: int, regular: Evaluator) -> Formula:
    """(p^s; p)_m for an integer s <= 0, read backwards."""
    regular.require_nonzero(p)
    unit = (-1) ** m * p ** (m * s + m * (m - 1) / 2)
    return _q_gamma(-s, p, exponent, regular) * _q_gamma(-s - m, p, -exponent, regular) * unit**exponent


def _binomial(n: Formula, k: Formula, p: Formula, exponent: int, regular: Evaluator) -> Formula:
    """Of integers it is a Laurent polynomial in the base, and so needs no proviso."""
    if not (regular.scope.is_integer(k) and regular.scope.is_integer(n)):
        return _pochhammer(p ** (n - k + 1), p, k, exponent, regular) * _pochhammer(p, p, k, -exponent, regular)
    if exponent < 0:
        _require_no_zero(p, p, n, regular)
    if regular.scope.nonnegative(n):
        return multiply(*(_q_gamma(x, p, exponent * sign, regular) for x, sign in ((n, 1), (k, -1), (n - k, -1))))
    if regular.scope.is_pole(k - n):
        return _q_gamma(-ONE, p, -exponent, regular)
    return _reflected(n - k + 1, p, k, exponent, regular) * _q_gamma(k, p, -exponent, regular)


def _pochhammer(a: Formula, p: Formula, m: Formula, exponent: int, regular: Evaluator) -> Formula:
    s, is_infinite = q_exponent(a, p), m == fn.INFINITY
    if is_infinite and p.names:
        root = primitive_base(p)
        is_plain = isinstance(steps := q_exponent(p, root), Number) and steps.value > 0
        regular.require(Condition(Kind.CONVERGENT, 1 - fn.absolute(root if is_plain else p)))
    if exponent < 0 or not (is_infinite or regular.scope.known(m)):
        _require_no_zero(a, p, m, regular)
    if s is not None and regular.scope.is_form(s) and (is_infinite or regular.scope.is_integer(m)):
        if regular.scope.is_pole(s):
            return _q_gamma(-ONE, p, -exponent, regular) if is_infinite else _reflected(s, p, m, exponent, regular)
        if is_integral(s) and not is_infinite:
            return _q_gamma(s + m - 1, p, exponent, regular) * _q_gamma(s - 1, p, -exponent, regular)
        if exponent > 0 and not is_infinite and regular.scope.is_pole(s + m):
            raise Singular
    elif s is not None and regular.scope.is_integer(s) and m.linear and not regular.scope.is_form(m):
        return _q_gamma(s + m - 1, p, exponent, regular) * _q_gamma(s - 1, p, -exponent, regular)
    return qpochhammer(with_one_power(a, p), p, m) ** exponent


def _require_no_zero(a: Formula, p: Formula, m: Formula, regular: Evaluator) -> None:
    """That no factor 1 - a p^j vanishes, other than by an exponent that is 0. The claim is free of the integers."""
    root, j = primitive_base(p), fresh_name("j", a.names | p.names | regular.scope.integers)
    still = substitute(a, dict.fromkeys(regular.scope.integers, ZERO))
    steps, first = q_exponent(a / still, root) if still else None, q_exponent(still, root)
    if steps is None or not regular.scope.is_form(steps) or not is_integral(steps):
        return regular.require(Condition(Kind.NONZERO, qpochhammer(a, p, m)))
    if isinstance(still, Number) and isinstance(p, Number):
        return None
    if first is not None and not first.names:
        return regular.require(no_root_of_unity(root))
    rises = not steps or (regular.scope.known(steps) and regular.scope.known(q_exponent(p, root) or -ONE))
    onwards = rises and (m == fn.INFINITY or regular.scope.known(m))
    power = still * (p if onwards and not steps else root) ** symbol(j)
    return regular.require(
        Condition(Kind.NO_NATURAL_ZERO if onwards else Kind.NO_INTEGER_ZERO, 1 - with_one_power(power, root), j)
    )


class Critical(NamedTuple):
    """A formula is (1 - ``base``^``form``)^``order``, which vanishes at a point, times ``rest`` there."""

    base: Formula
    form: Formula
    order: int
    rest: Formula


def critical_factor(
    f: Formula, at: Callable[[Formula], Formula], scope: Scope, moving: frozenset[str]
) -> Critical | None:
    """For 1 - q^x, or for a symbol (a; p)_oo/(a p^m; p)_oo of which just one part vanishes."""
    if found := geometric_binomial(f, moving):
        c, q, x = found
        is_zero = c == 1 and scope.is_form(at(x)) and not scope.nonzero(at(x))
        return Critical(q, x, 1, at(f.parts[0])) if is_zero else None
    if not is_call(f, qpochhammer) or (s := q_exponent(*f.parts[:2])) is None:
        return None
    _, p, m = f.parts
    root, first, length = primitive_base(p), at(s), at(m)
    above, below = scope.is_pole(first), m != fn.INFINITY and scope.is_pole(first + length)
    if above == below or (steps := q_exponent(p, root)) is None:
        return None
    x, order = (s, 1) if above else (s + m, -1)
    j = -at(x)
    rest = m if m == fn.INFINITY else length * order - j - 1
    return Critical(root, x * steps, order, (qpochhammer(p**-j, p, j) * qpochhammer(p, p, rest)) ** order)


def q_endings(f: Formula, k: str) -> Iterator[Formula]:
    """The forms at whose natural values a q-term is 0 for large k."""
    for base, exponent in map(as_power, f.walk()):
        x = q_gamma_argument(base) if exponent < 0 else None
        if is_call(base, qbinomial):
            x = base.parts[0] - base.parts[1] + 1
        elif is_call(base, qpochhammer) and (s := q_exponent(*base.parts[:2])) and s.names and k not in s.names:
            x = 1 - s - base.parts[2] if s.linear and fn.is_never_negative(s.linear[1] - s) else None
        if x is not None and is_integral(x) and slope(x, k).value < 0:
            yield substitute(x, {k: ZERO})


def is_natural_quadratic(f: Formula, integers: frozenset[str]) -> bool:
    """Whether an exponent such as k (k - 1)/2 is at least 0 at all integers, so that its base may be 0."""
    if len(f.names) != 1 or not f.names <= integers or not isinstance(f, Leaf) or denominator(f) != 1:
        return False
    powers = powers_in(f, k := min(f.names))
    if max(powers) != 2 or not fn.is_never_negative(powers[2]):
        return False
    vertex = fn.floor(-powers.get(1, ZERO) / powers[2] / 2)
    return all(is_integral(x := substitute(f, {k: vertex + i})) and fn.is_never_negative(x) for i in range(3))
