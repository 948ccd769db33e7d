"""The derivative of a formula."""

from ..arith import Frac
from ._building import add, multiply, signed_sum
from ._leaves import leaf_of
from ._tree import ZERO, Add, At, Call, Formula, Fraction, Mul, Pow, Ranged, RootSum, Sum
from .functions import log, psi


def derivative(f: Formula, x: str) -> Formula:
    """
    The derivative in the variable named x; ``ValueError`` if the language has no formula for it.

    It holds off the cuts, wherever it has a value: it may have removable poles, as at the zeros of a product. An
    infinite sum or product is differentiated term by term, which the caller has to justify.

    EXAMPLES::

        sage: from sage_dres.formulas import derivative, read
        sage: derivative(read("sum(x^k/k, k, 1, n) + arctan(2*x)"), "x")
        sum(x^(k - 1), k, 1, n) + 2/(4*x^2 + 1)
        sage: derivative(read("bessel_J(x, 1)"), "x")
        Traceback (most recent call last):
        ...
        ValueError: there is no formula for the derivative of bessel_J(x, 1) in x
    """
    if x not in f.names:
        return ZERO
    if isinstance(f, Fraction):
        num, den, place = f.frac.num, f.frac.den, f.variables.index(x)
        return leaf_of(f.variables, Frac.cancelled(num.derivative(place) * den - num * den.derivative(place), den**2))
    if isinstance(f, Add):
        return add(*(derivative(term, x) for term in f.parts))
    if isinstance(f, Mul):
        return add(*(multiply(*f.parts[:i], derivative(y, x), *f.parts[i + 1 :]) for i, y in enumerate(f.parts)))
    if isinstance(f, Pow):
        base, exponent = f.parts
        in_base = exponent * base ** (exponent - 1) * derivative(base, x) if x in base.names else ZERO
        return in_base + f * log(base) * derivative(exponent, x) if x in exponent.names else in_base
    if isinstance(f, At):
        moved = [At(derivative(f.body, y), f.point) * derivative(at, x) for y, at in f.point.items() if x in at.names]
        return add(*moved, *([] if x in f.point else [At(derivative(f.body, x), f.point)]))
    if isinstance(f, RootSum):  # a root moves with the coefficients of its polynomial
        drift = -derivative(f.polynomial, x) / derivative(f.polynomial, f.index)
        moved_root = derivative(f.body, f.index) * drift if drift else ZERO
        return RootSum(derivative(f.body, x) + moved_root, f.index, f.polynomial)
    if isinstance(f, Ranged) and x not in f.low.names | f.high.names:
        slope = derivative(f.body, x)
        if isinstance(f, Sum):
            return Sum(slope, f.index, f.low, f.high)
        return f * signed_sum(slope / f.body, f.index, f.low, f.high)
    if isinstance(f, Call) and (found := _of_call(f, x)) is not None:
        return found
    raise ValueError(f"there is no formula for the derivative of {f} in {x}")


def _of_call(f: Call, x: str) -> Formula | None:
    function = f.function
    if function.derivative:
        pairs = [pair for pair in zip(function.derivative(*f.parts), f.parts, strict=True) if x in pair[1].names]
        terms = [partial * derivative(argument, x) for partial, argument in pairs if partial is not None]
        return add(*terms) if len(terms) == len(pairs) else None
    if function.ends:
        (top, bottom), cofactor = function.ends(*f.parts), function.cofactor(*f.parts)
        in_cofactor = derivative(cofactor**-1, x) * cofactor
        return f * (psi(top) * derivative(top, x) - psi(bottom) * derivative(bottom, x) - in_cofactor)
    return derivative(function.definition(*f.parts), x) if function.definition and function.is_analytic else None
