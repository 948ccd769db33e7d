"""
The zeros of sin(pi/n), of exp(2 pi I m/n) - 1, and of other rational combinations of roots of unity.

Such a formula is a polynomial in one root of unity exp(pi I u), where u is a rational function of the integers. It is 0
only at the roots of its cyclotomic factors, and so only where one of a few rational functions is an integer.
"""

from math import gcd, lcm

from sage.rings.rational_field import QQ

from ..arith import Frac, rational
from ..constants import expanded, tidy
from ..errors import UndecidedError
from ..formulas import (
    ONE,
    ZERO,
    Call,
    Formula,
    Fraction,
    Leaf,
    Number,
    Pow,
    denominator,
    factors_of,
    form_denominator,
    frac_of,
    fresh_name,
    is_call,
    is_integral,
    leaf_of,
    numerator,
    offset_of,
    symbol,
    terms_of,
    to_sage,
)
from ..formulas import functions as fn
from ..models import in_exponentials
from ._conditions import Condition, Kind
from ._scopes import Run, Scope, Singular, slope

_HIGHEST_DEGREE = 64
_FARTHEST = 5000  # up to which the values of one integer are searched


def without_circular_zeros(f: Formula, scope: Scope) -> list[Condition] | None:
    """As ``without_zeros``; ``None`` if the formula is of another kind, or its zeros cannot be described."""
    if isinstance(f, Call) and f.names and (found := _of_a_wave(f, scope)) is not None:
        return found
    if not f.names or not f.names <= scope.integers or (phases := _phases_of_zeros(f)) is None:
        return None
    conditions = []
    for phase in phases:
        if verdict := _is_integer(phase, scope):
            raise Singular
        if verdict is None:
            j = fresh_name("j", scope.integers)
            conditions.append(Condition(Kind.NO_INTEGER_ZERO, symbol(j) - phase, j))
    return None if any(scope.outermost(c).kind == Kind.OPEN for c in conditions) else conditions


def _of_a_wave(f: Call, scope: Scope) -> list[Condition] | None:
    """For a periodic function of a rational function of the integers, or of pi times one of the other variables."""
    if f.function.zeros is None:
        return None
    if isinstance(x := f.parts[0], Leaf) and x.names <= scope.integers:  # pi is irrational, so only x = 0 counts
        if f.function(ZERO):
            return []
        if not scope.is_form(above := numerator(x)):
            return [Condition(Kind.NONZERO, above)]
        if not scope.nonzero(above):
            raise Singular
        return []
    if not x.names.isdisjoint(scope.integers):
        return None
    phase, j = tidy(f.function.zeros(x)), fresh_name("k", x.names | scope.integers)
    polynomial = phase + symbol(j) if isinstance(phase, Leaf) else tidy(symbol(j) ** 2 - phase**2)
    return [Condition(Kind.NO_INTEGER_ZERO, polynomial, j)] if isinstance(polynomial, Leaf) else None


def _phases_of_zeros(f: Formula) -> list[Leaf] | None:
    """Rational functions such that f is 0 exactly where one of them is an integer."""
    if is_call(f, fn.tan, fn.cot):
        f = (fn.sin if is_call(f, fn.tan) else fn.cos)(*f.parts)
    if not any(x == fn.PI or (isinstance(x, Pow) and x.base == -1) for x in f.walk()):
        return None
    terms = [*map(polar, terms_of(expanded(in_exponentials(f))))]
    if len(terms) < 2 or None in terms:
        return None
    (size, first), *others = filter(None, terms)
    if len(others) == 1:
        return [_leaf((others[0][1] - first - 1) / 2)] if size == others[0][0] else []
    turns = [(c, u - first) for c, u in [(size, first), *others]]
    if (unit := next((_leaf(u) for _, u in turns if u.names), None)) is None:
        return None
    unit = _leaf(unit - offset_of(unit))
    signs = [(c * (-1) ** Number(offset_of(u)), (u - offset_of(u)) / unit) for c, u in turns]
    if not all(isinstance(e, Number) for _, e in signs):
        return None
    scale = lcm(*(form_denominator(e) for _, e in signs))
    powers = [(c, (e * scale).as_integer() or 0) for c, e in signs]
    lowest, z = min(e for _, e in powers), QQ["z"].gen()
    if max(e for _, e in powers) - lowest > _HIGHEST_DEGREE:
        return None
    if not (p := sum(to_sage(c, QQ) * z ** (e - lowest) for c, e in powers)):
        return [ZERO]
    orders = [int(d) for q, _ in p.factor() if (d := q.monic().is_cyclotomic(certificate=True))]
    return [_leaf(unit / (2 * scale) - Number(rational(j, d))) for d in orders for j in range(d) if gcd(j, d) == 1]


def _leaf(f: Formula) -> Leaf:
    assert isinstance(f, Leaf)
    return f


def polar(term: Formula) -> tuple[Formula, Formula] | None:
    """A positive number c and a rational function u such that a product is c exp(pi I u)."""
    coefficient, factors = factors_of(term)
    if not isinstance(coefficient, Number):
        return None
    turns: Formula = Number(int(coefficient.value < 0))
    for x in factors:
        if isinstance(x, Pow) and isinstance(x.base, Pow) and is_integral(x.exponent):
            x = Pow(x.base.base, x.base.exponent * x.exponent)
        if not isinstance(x, Pow) or x.base not in (-ONE, fn.E):
            return None
        turns += x.exponent if x.base == -1 else x.exponent / fn.PI / fn.I
    return (Number(abs(coefficient.value)), turns) if isinstance(turns, Leaf) else None


def _is_integer(u: Leaf, scope: Scope) -> bool | None:
    """Whether a rational function of the integers is an integer throughout a scope, or nowhere; or else ``None``."""
    if not isinstance(u, Fraction) or scope.is_form(u):
        return scope.is_integer(u)
    above, below = numerator(u), denominator(u)
    whole = leaf_of(u.variables, Frac(u.frac.num // u.frac.den))
    scale = lcm(*(int(c.q) for c in frac_of(whole, u.variables).num.coeffs()))
    if len((rest := u - whole).names) == 1 and (scale == 1 or u.names == rest.names):
        (n,), rest = rest.names, _leaf(rest)
        # Beyond the roots of these, the rest is too small to make up an integer, and it is not 0.
        polynomials = [numerator(rest), *(denominator(rest) + sign * scale * numerator(rest) for sign in (1, -1))]
        if (far := max(root_bound(_leaf(p)) for p in polynomials)) <= _FARTHEST:
            g = frac_of(u if scale > 1 else rest, (n,))
            places = [i for i in range(-far, far + 1) if g.den(i) and (g.num(i) / g.den(i)).q == 1]
            return not all(scope.nonzero(symbol(n) - i) for i in places)
    if scope.is_form(above) and scope.is_form(below):
        # Such a numerator meets each multiple of the denominator, so a condition on all its values would never hold.
        is_moving = isinstance(scope, Run) and (step := slope(above, scope.name)) and is_integral(above / step)
        if is_moving and not all(scope.nonzero(above - c * below) for c in range(-2, 3)):
            return True
        for c in range(-2, 2):
            gaps = above - c * below, (c + 1) * below - above
            if all(scope.known(gap * form_denominator(gap) - 1) for gap in gaps):
                return False
        if is_moving:
            raise UndecidedError(f"cannot find the places in the range at which {u} is an integer")
    return None


def root_bound(p: Leaf) -> int:
    """An integer above the absolute values of the roots of a polynomial in one variable, by Cauchy's bound."""
    coefficients = p.frac.num.coeffs() if isinstance(p, Fraction) else [p.value]
    return int((max(map(abs, coefficients)) / abs(coefficients[0])).ceil()) + 1
