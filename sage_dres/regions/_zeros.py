"""Proofs that a regular formula has no zero in a scope."""

from contextlib import suppress

from ..constants import expanded, is_algebraic, is_real, is_zero, looks_negative, rough, sign, tidy
from ..errors import PoleError
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Point,
    Pow,
    Product,
    add,
    as_power,
    factorization,
    factors_of,
    form_denominator,
    fresh_name,
    is_call,
    is_integral,
    multiply,
    rebuilt,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import Model, collected, in_exponentials
from ._circular_zeros import polar, root_bound, without_circular_zeros
from ._conditions import Condition, Kind
from ._provisos import Facts
from ._q_zeros import without_q_zeros
from ._scopes import Cut, Run, Scope, Singular, Stride

_FARTHEST = 200  # up to which the values of a polynomial are searched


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


def without_zeros(f: Formula, scope: Scope) -> list[Condition]:
    """The conditions under which a formula has no zero in a scope; ``Singular`` if it is 0 there."""
    base, exponent = as_power(f)
    if not f:
        raise Singular
    if isinstance(f, Leaf):
        factors = [p for p, e in factorization(f)[1] if e > 0]
        if not all(scope.nonzero(p) for p in factors if scope.is_form(p)):
            raise Singular
        claims = (Condition(Kind.NONZERO, p) for p in factors if not scope.is_form(p))
        return [claim for claim in claims if not Facts(scope).prove(claim)]
    if isinstance(f, Mul):
        return [claim for part in f.parts for claim in without_zeros(part, scope)]
    if is_call(base, fn.gamma):
        return without_poles(base.parts[0], scope) if exponent < 0 else []
    if isinstance(f, Pow):
        return without_zeros(f.base, scope) if exponent > 0 else []
    if is_call(f, fn.log):
        return without_zeros(f.parts[0] - 1, scope)
    if _is_positive_sequence(f) and scope.is_integer(f.parts[0]):
        return [] if rebuilt(f, [ZERO, *f.parts[1:]]) else without_zeros(f.parts[0], scope)
    if (found := without_circular_zeros(f, scope)) is not None:
        return found
    if isinstance(f, Add) and (found := _of_a_sum(f, scope)) is not None:
        return found
    if isinstance(f, Product) and (found := _of_a_product(f, scope)) is not None:
        return found
    if verdict := is_zero(f):
        raise Singular
    return [] if verdict is False and not f.names else [Condition(Kind.NONZERO, ZERO - f if looks_negative(f) else f)]


def without_poles(x: Formula, scope: Scope) -> list[Condition]:
    """The conditions under which a formula is none of 0, -1, -2, ... in a scope; ``Singular`` if it is one."""
    if scope.is_pole(x):
        raise Singular
    if not x.names <= scope.integers:
        return [Condition(Kind.REGULAR, x)]
    if scope.is_form(x) or is_positive(x, scope):
        return []
    if (places := _poles_of_polynomial(x, scope)) is not None:
        if not all(map(scope.nonzero, places)):
            raise Singular
        return []
    moving = add(*(term for term in terms_of(x) if term.names))
    if moving.linear and not rough((x - moving) * form_denominator(moving)).contains_integer():
        return []
    return [Condition(Kind.NONZERO, fn.gamma(x) ** -1)]


def _poles_of_polynomial(p: Formula, scope: Scope) -> list[Formula] | None:
    """For a polynomial in one integer that is negative only near 0: forms that are 0 where it is 0, -1, -2, ..."""
    if not isinstance(p, Fraction) or len(p.names) > 1 or not p.frac.den.is_one():
        return None
    n, far, values = symbol(*p.names), root_bound(p), p.frac.num
    if far > _FARTHEST or not all(values(side * far) > 0 or scope.known(far - side * n) for side in (1, -1)):
        return None
    return [n - i for i in range(-far, far + 1) if values(i) <= 0 and values(i).q == 1]


def is_positive(x: Formula, scope: Scope) -> bool:
    """Whether the real part is seen to be positive."""
    terms = [term for term in terms_of(expanded(x)) if not _is_imaginary(term)]
    leaves = [Facts(scope).is_positive(term) for term in terms if isinstance(term, Fraction) and not term.linear]
    signs = {_sign(term, scope) for term in terms if not isinstance(term, Fraction) or term.linear}
    return all(leaves) and signs <= {0, 1} and (bool(leaves) or 1 in signs)


def _is_imaginary(term: Formula) -> bool:
    others = [x for x in factors_of(term)[1] if x != fn.I]
    return len(others) == len(factors_of(term)[1]) - 1 and not any(x.names or not is_real(x) for x in others)


def _is_positive_sequence(f: Formula) -> bool:
    """Whether this is a call that is positive from 1 on, and at other integers is not 0, unless at 0 itself."""
    is_harmonic = is_call(f, fn.harmonic) and all(order.as_integer() is not None for order in f.parts[1:])
    return is_harmonic or fn.lucas_pair_of(f) is not None


def _of_a_product(f: Product, scope: Scope) -> list[Condition] | None:
    """As ``without_zeros``, by its factors; ``None`` if their zeros depend on the range or on the integers."""
    if not (scope.is_form(f.low) and scope.is_form(f.high)):
        return None
    run = Run(scope, fresh_name(f.index, f.names | scope.integers), f.low, f.high)
    try:
        claims = [*map(run.outermost, without_zeros(substitute(f.body, {f.index: symbol(run.name)}), run))]
    except (Cut, Stride, Singular):
        return None
    return claims if all(c.names - scope.integers and c.kind != Kind.OPEN for c in claims) else None


def _of_a_sum(f: Formula, scope: Scope) -> list[Condition] | None:
    """As ``without_zeros``, by the signs or the independence of the terms; ``None`` if those show nothing."""
    terms = terms_of(plain := collected(f, scope.integers))
    if len(terms) < 2:
        return without_zeros(plain, scope)
    if not f.names:
        return None
    if {_sign(term, scope) for term in terms_of(f)} in ({1}, {0, 1}, {-1}):
        return []
    if (found := without_q_zeros(f, scope)) is not None:
        return found
    if len(terms) == 2 and f.names <= scope.integers and (u := _logarithm(-terms[0] / terms[1])) is not None:
        return without_zeros(u, scope)
    if f.names <= scope.integers and fn.PI in f.walk():
        model = Model([in_exponentials(f)], ())
        factored = model.factored(model.sums[0].shown())
        if sum(isinstance(as_power(x)[0], Add) for x in factors_of(factored)[1]) > 1:
            return without_zeros(factored, scope)
        if len(terms) == 2 and _differ_in_size(terms[0], terms[1], scope):
            return []
    has_constant_factors = not any(x.names for term in terms for x in factors_of(term)[1])
    if not (has_constant_factors and f.names <= scope.integers and Model([f], ()).is_faithful()):
        return None
    # Over independent constants, all coefficients would have to vanish.
    coefficients = [factors_of(term)[0] for term in terms]
    linear = sorted(filter(scope.is_form, coefficients), key=lambda c: len(c.names))
    if any(map(scope.nonzero, linear)) or any(Facts(scope).prove(Condition(Kind.NONZERO, c)) for c in coefficients):
        return []
    if len(linear) == len(coefficients):
        raise Singular
    return None


def _differ_in_size(a: Formula, b: Formula, scope: Scope) -> bool:
    """Whether two products of real numbers and roots of unity are proved to have other absolute values throughout."""
    sizes = [multiply(factors_of(x)[0], *(y for y in factors_of(x)[1] if polar(y) is None)) for x in (a, b)]
    if sizes == [a, b] or not all(map(is_real, sizes)):
        return False
    with suppress(Singular):
        return not without_zeros(tidy(sizes[0] ** 2 - sizes[1] ** 2), scope)
    return False


def _logarithm(f: Formula) -> Formula | None:
    """A rational function that is 0 at just those integers at which a product of powers is 1."""
    c, factors = factors_of(f)
    logarithms = [fn.log(c), *map(_exponent, factors)]
    if not isinstance(c, Number) or c.value < 0 or None in logarithms:
        return None
    u, constants = factors_of(tidy(add(*filter(None, logarithms))))
    scale = multiply(*constants)  # pi is transcendental, so u times it is no other multiple of 2 pi I
    return u if not scale.names and (is_algebraic(scale) or is_real(scale)) and is_zero(scale) is False else None


def _exponent(f: Formula) -> Formula | None:
    """A z with f = exp(z), for a power of a positive number or an integer power of such a power."""
    base, exponent = f.parts if isinstance(f, Pow) else (f, ONE)
    if base == fn.E or (isinstance(base, Number) and base.value > 0):
        return exponent * fn.log(base)
    inner = _exponent(base) if isinstance(base, Pow) and is_integral(exponent) else None
    return inner and inner * exponent


def _sign(term: Formula, scope: Scope) -> int | None:
    """1 or -1 if a product has that sign throughout, 0 if it is known only not to be negative, else ``None``."""
    coefficient, factors = factors_of(term)
    unit, powers = factorization(coefficient)
    strict = True
    for factor in (*(p for p, _ in powers), *(as_power(x)[0] for x in factors)):
        if not factor.names and is_real(factor) and sign(factor) == 1:
            continue
        is_sequence = _is_positive_sequence(factor) or is_call(factor, fn.gamma)
        x = factor.parts[0] if is_sequence or isinstance(factor, Pow) else factor
        if isinstance(factor, Pow) and not scope.is_form(factor.exponent):
            return None
        if not scope.known(x) or (is_sequence and not scope.is_integer(x)):
            return None
        strict = strict and (scope.known(x - 1) or (not x.names and bool(x)))
    return (1 if unit > 0 else -1) if strict else None if unit < 0 else 0
