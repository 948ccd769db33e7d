"""A sum over the roots t of a polynomial. The powers t^n of quadratic numbers come back real."""

from collections import defaultdict
from typing import cast

from ..arith import rational
from ..constants import expanded
from ..formulas import (
    ONE,
    ZERO,
    Formula,
    Leaf,
    Number,
    Pow,
    RootSum,
    add,
    factors_of,
    is_call,
    multiply,
    powers_in,
    reduced,
    replaced,
    substitute,
    symbol,
    terms_of,
    trace,
)
from ..formulas import functions as fn
from ..models import collected
from ..presentation import in_real_form

_TURNS = {0: rational(1, 2), 1: rational(1, 3), 2: rational(1, 4), 3: rational(1, 6)}  # by 4 cos(angle)^2


def summed_over_roots(f: Formula, t: str, coefficients: list[Formula], n: str) -> Formula:
    """The sum of f over the roots t of the monic irreducible polynomial with these coefficients."""
    minimal = add(*(c * symbol(t) ** i for i, c in enumerate(coefficients)))
    if not isinstance(minimal, Leaf):
        if len(coefficients) > 3:
            return RootSum(f, t, minimal)
        constant, middle, _ = coefficients
        if (angle := _angle(collected(-middle / 2 / fn.sqrt(constant)))) is not None:
            conjugates = (_in_polar_form(f, t, fn.sqrt(constant), sign * angle) for sign in (1, -1))
            return in_real_form(collected(add(*conjugates), [n]), [n])
        root = fn.sqrt(middle**2 - 4 * constant)
        return add(*(substitute(f, {t: (sign * root - middle) / 2}) for sign in (1, -1)))
    # By the factors that are free of t, and those that are not.
    groups: dict[tuple[Formula, Formula], list[Formula]] = defaultdict(list)
    for term in terms_of(expanded(f)):
        coefficient, factors = factors_of(term)
        fixed, moving = (multiply(*(x for x in factors if (t in x.names) == side)) for side in (False, True))
        is_power = isinstance(moving, Pow) and moving.base == symbol(t)
        if is_power and (offset := (moving.parts[1] - symbol(n)).as_integer()) is not None:
            groups[fixed, symbol(t) ** symbol(n)].append(coefficient * symbol(t) ** offset)
        else:
            groups[fixed, moving].append(coefficient)
    found, rest = [], []
    for (fixed, moving), parts in groups.items():
        weight = reduced(cast(Leaf, add(*parts)), t, minimal)
        if moving == ONE:
            found.append(trace(weight, t, minimal) * fixed)
        elif moving == symbol(t) ** symbol(n) and (real := _real(weight, t, coefficients, symbol(n))) is not None:
            found += [term * fixed for term in terms_of(real)]
        else:
            rest.append(weight * fixed * moving)
    return add(*found, RootSum(body, t, minimal) if (body := add(*rest)) else ZERO)


def _in_polar_form(f: Formula, t: str, size: Formula, angle: Formula) -> Formula:
    """For t = size exp(I angle). Its exponents are integers."""

    def power(e: Formula) -> Formula:
        return size**e * fn.E ** (fn.I * angle * e)

    f = replaced(f, lambda x: power(x.exponent) if isinstance(x, Pow) and x.base == symbol(t) else None)
    return substitute(f, {t: power(ONE)})


def _angle(cosine: Formula) -> Formula | None:
    if is_call(cosine, fn.cos):
        return cosine.parts[0]
    angles = (fn.PI * rational(j, 12) for j in (2, 3, 4, 8, 9, 10) if not cosine.names)
    return next((angle for angle in angles if not collected(fn.cos(angle) - cosine)), None)


def _real(weight: Leaf, t: str, coefficients: list[Formula], n: Formula) -> Formula | None:
    """The trace of weight t^n, for t = middle +- sqrt(square), where the weight is a + b (t - middle)."""
    numbers = [c.value for c in coefficients if isinstance(c, Number)]
    if len(coefficients) != 3 or len(numbers) != 3:
        return None
    norm, middle = numbers[0], -numbers[1] / 2
    square, powers = middle**2 - norm, powers_in(weight, t)
    b = powers.get(1, ZERO)
    a, root = powers.get(0, ZERO) + b * middle, fn.sqrt(abs(square))
    if square > 0 and (found := fn.as_power_of_root(Number(middle), Number(square))):
        pair, scale, m = found
        total = pair.plainest(b * scale * pair.U(m) * pair.discriminant / 2, a, n * m)
        return add(*(term * scale**n for term in terms_of(total)))
    if square > 0:
        terms = (x * (middle + sign * root) ** n for sign in (1, -1) for x in (a, b * sign * root))
        return add(*terms)
    if (turns := _TURNS.get(4 * middle**2 / norm)) is None:
        return None
    angle = n * (turns if middle >= 0 else 1 - turns) * fn.PI
    size = fn.sqrt(norm) ** n if isinstance(fn.sqrt(norm), Number) else Number(norm) ** (n / 2)
    return 2 * a * size * fn.cos(angle) - 2 * b * root * size * fn.sin(angle)
