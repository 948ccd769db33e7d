"""Proofs that a regular formula has no zero in a scope."""

from ..errors import PoleError
from ..formulas import (
    Add,
    Formula,
    Leaf,
    Mul,
    Point,
    Pow,
    Product,
    as_power,
    factorization,
    factors_of,
    is_call,
    substitute,
    terms_of,
)
from ..formulas import functions as fn
from ..models import Model, collected
from ._conditions import Condition, Kind
from ._provisos import Facts
from ._q_zeros import is_nonzero
from ._scopes import Scope


class Singular(Exception):
    """The formula has a pole throughout the scope."""


class PoleInRange(PoleError):
    """``places`` has a value for each index, in the variables of the scope outside the sums."""

    def __init__(self, places: Point) -> None:
        super().__init__(
            f"the summand has a pole in the range, at {', '.join(f'{k} = {x}' for k, x in places.items())}"
        )
        self.places = places

    def when(self, point: Point, coordinates: Point) -> PoleError:
        """The error for the user, at some values of the parameters and so of the coordinates of the scope."""
        places = {k: substitute(x, coordinates) for k, x in self.places.items() if k not in point}
        values = ", ".join(f"{name} = {x}" for name, x in point.items())
        return PoleError(f"{PoleInRange(places)}" + f" when {values}" * bool(point))

    def __reduce__(self) -> tuple:
        return PoleError, self.args


def require_nonzero(f: Formula, scope: Scope) -> None:
    """``Singular`` if it is 0. What is neither decided nor linear becomes a proviso."""
    base, exponent = as_power(f)
    if not f:
        raise Singular
    if isinstance(f, Leaf):
        for p in (p for p, e in factorization(f)[1] if e > 0):
            if not scope.is_form(p):
                if not Facts(scope).prove(Condition(Kind.NONZERO, p)):
                    scope.require(Condition(Kind.NONZERO, p))
            elif not scope.nonzero(p):
                raise Singular
    elif isinstance(f, Mul):
        for part in f.parts:
            require_nonzero(part, scope)
    elif is_call(base, fn.gamma):
        x = base.parts[0]
        if exponent < 0 and scope.is_pole(x):
            raise Singular
        if exponent < 0 and not x.names <= scope.integers:
            scope.require(Condition(Kind.REGULAR, x))
    elif isinstance(f, Pow):
        if exponent > 0:
            require_nonzero(f.base, scope)
    elif isinstance(f, Add):
        _require_nonzero_sum(f, scope)
    elif is_call(f, fn.fibonacci, fn.harmonic) and _has_plain_order(f) and scope.is_integer(f.parts[0]):
        require_nonzero(f.parts[0], scope)
    elif f.names and not _has_no_zero(f, scope):
        scope.require(Condition(Kind.NONZERO, f))


def _has_plain_order(f: Formula) -> bool:
    """Whether a call has one argument, or is a harmonic number of positive terms."""
    return len(f.parts) == 1 or (is_call(f, fn.harmonic) and f.parts[1].as_integer() is not None)


def _has_no_zero(f: Formula, scope: Scope) -> bool:
    if isinstance(f, Product) and isinstance(f.body, Leaf) and f.body.names == {f.index}:
        return not any(p.linear for p, _ in factorization(f.body)[1])
    return is_call(f, fn.lucas) and scope.is_integer(f.parts[0])


def _require_nonzero_sum(f: Formula, scope: Scope) -> None:
    terms = terms_of(collected(f, scope.integers))
    if len(terms) < 2:
        return require_nonzero(collected(f, scope.integers), scope)
    signs = [_sign(term, scope) for term in terms_of(f)]
    if not f.names or set(signs) in ({1}, {0, 1}, {-1}):
        return None
    if (verdict := is_nonzero(f, scope)) is not None:
        if not verdict:
            raise Singular
        return None
    coefficients = [factors_of(term)[0] for term in terms]
    if not any(x.names for term in terms for x in factors_of(term)[1]) and f.names <= scope.integers:
        # Over independent constants, all coefficients would have to vanish.
        linear = [c for c in coefficients if scope.is_form(c)]
        if Model([f], ()).is_faithful() and any(map(scope.nonzero, sorted(linear, key=lambda c: len(c.names)))):
            return None
        if any(Facts(scope).prove(Condition(Kind.NONZERO, c)) for c in coefficients) and Model([f], ()).is_faithful():
            return None
        if len(linear) == len(coefficients) and Model([f], ()).is_faithful():
            raise Singular
    return scope.require(Condition(Kind.NONZERO, f))


def _sign(term: Formula, scope: Scope) -> int | None:
    """1 or -1 if a product has that sign throughout, 0 if it is known only not to be negative, else ``None``."""
    coefficient, factors = factors_of(term)
    unit, powers = factorization(coefficient)
    strict = True
    for factor in (*(p for p, _ in powers), *(as_power(x)[0] for x in factors)):
        is_sequence = is_call(factor, fn.fibonacci, fn.harmonic, fn.lucas, fn.gamma) and _has_plain_order(factor)
        x = factor.parts[0] if is_sequence or isinstance(factor, Pow) else factor
        if isinstance(factor, Pow) and not scope.is_form(factor.exponent):
            return None
        if not scope.known(x) or (is_sequence and not scope.is_integer(x)):
            return None
        strict = strict and (scope.known(x - 1) or (not x.names and bool(x)))
    return (1 if unit > 0 else -1) if strict else None if unit < 0 else 0
