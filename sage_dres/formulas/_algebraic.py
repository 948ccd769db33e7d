"""Algebraic numbers in the language of formulas."""

from math import gcd, prod
from typing import Any

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..arith import RationalNumber, is_algebraic_closure, to_sage
from ..limits import _check_size
from ._building import add, formula_of, replaced
from ._function import Function, is_call
from ._leaves import powers_in, symbol
from ._tree import ONE, Add, Algebraic, Call, Formula, Fraction, Mul, Number, Pow
from .functions import HALF, E, cos, cot, half_turns, imaginary_turns, sin, tan

SageNumber = Any

_LARGEST_DEGREE = 50  # as a part of the expansion limit


def roots_of(polynomial: Formula) -> list:
    """The distinct roots, by real and then imaginary part."""
    if not (isinstance(polynomial, Fraction) and len(polynomial.names) == 1 and polynomial.frac.den.is_one()):
        raise ValueError(f"root_of needs a polynomial in one variable, not {polynomial}")
    powers = powers_in(polynomial, *polynomial.variables)
    _check_size(_LARGEST_DEGREE * max(powers), "the work to isolate the roots")
    p = QQ["x"]({e: to_sage(c.value) for e, c in powers.items() if isinstance(c, Number)})
    return sorted(p.roots(QQbar, multiplicities=False))


def _root_of(polynomial: Formula, place: Formula) -> Formula:
    roots, index = roots_of(polynomial), place.as_integer()
    if index is None or not 0 <= index < len(roots):
        raise ValueError(f"the roots of {polynomial} are numbered from 0 to {len(roots) - 1}, not {place}")
    return formula_of(roots[index])


root_of = Function("root_of", (2,), value=_root_of)


def _in_powers(coefficients: list, x: Formula) -> Formula:
    return add(*(formula_of(c) * x**e for e, c in reversed(list(enumerate(coefficients)))))


def in_generators(f: Formula) -> Formula:
    """With the elements of number fields as polynomials in the names of their generators. For printing."""

    def image(x: Formula) -> Formula | None:
        if not isinstance(x, Algebraic) or is_algebraic_closure(x.value.parent()):
            return None
        return in_generators(_in_powers(x.value.list(), symbol(x.value.parent().variable_name())))

    return replaced(f, image)


def spelled(f: Algebraic) -> Formula:
    """With radicals, or as a polynomial in the generator of its field, or as a numbered root. For printing."""
    field = f.value.parent()
    if not QQbar.has_coerce_map_from(field):
        return in_generators(f)
    number = QQbar(f.value)
    coefficients = number.minpoly().list()
    if len(coefficients) == 3:
        middle = -coefficients[1] / 2
        square = middle**2 - coefficients[0]
        return formula_of(middle) + formula_of(square) ** HALF * (1 if number > middle else -1)
    if (radical := _radical(number, coefficients)) is not None:
        return radical
    if hasattr(field, "absolute_degree") and f.value != field.gen():
        return _in_powers(f.value.list(), spelled(Algebraic(field.gen())))
    polynomial = _in_powers(number.minpoly().numerator().list(), symbol("x"))
    return Call(root_of, [polynomial, Number(roots_of(polynomial).index(number))])


def _radical(number: SageNumber, coefficients: list) -> Formula | None:
    """A rational number plus or minus a principal root of a rational or a quadratic number."""
    degree = len(coefficients) - 1
    middle = -coefficients[-2] / degree
    moved = number.minpoly()(QQ["x"].gen() + middle)
    order = gcd(*moved.exponents())
    if degree > 2 * order:
        return None
    power = (number - middle) ** order
    power.exactify()
    radicand = formula_of(power)
    root = (spelled(radicand) if isinstance(radicand, Algebraic) else radicand) ** (ONE / order)
    signs = [sign for sign in (1, -1) if sign * power ** (QQ(1) / order) == number - middle]
    return formula_of(middle) + signs[0] * root if signs else None


def circular_value(f: Formula, cosine: SageNumber, sine: SageNumber) -> SageNumber:
    """That of a sine, cosine, tangent or cotangent."""
    return (sine if is_call(f, sin, tan) else cosine) / (cosine if is_call(f, tan) else sine if is_call(f, cot) else 1)


def turns_of(f: Formula) -> RationalNumber | None:
    """The r for which this is (-1)^r or the exponential of r pi I, or a circular function of r pi."""
    if isinstance(f, Pow) and f.base == -1:
        return f.exponent.value if isinstance(f.exponent, Number) else None
    if isinstance(f, Pow):
        return imaginary_turns(f.exponent) if f.base == E else None
    return half_turns(f.parts[0]) if is_call(f, sin, cos, tan, cot) else None


def algebraic_value(f: Formula, abstract: bool = False) -> SageNumber | None:
    """
    The element of ``QQbar`` that a formula is, if it is built from numbers by arithmetic, roots and angles.

    With ``abstract``, it may lie in a number field that has no embedding, or in ``QQ``.
    """
    if f.names:
        return None
    if isinstance(f, (Number, Algebraic)):
        number = to_sage(f.value)
        if QQbar.has_coerce_map_from(number.parent()) and not (abstract and isinstance(f, Number)):
            return QQbar(number)
        return number if abstract else None
    if (turns := turns_of(f)) is not None:
        _check_size(int(turns.q), "the order of a root")
        root = QQbar.zeta(2 * int(turns.q)) ** int(turns.p)
        return root if isinstance(f, Pow) else circular_value(f, QQbar(root.real()), QQbar(root.imag()))
    if isinstance(f, Call):
        return algebraic_value(f.function.definition(*f.parts), abstract) if f.function.definition else None
    values = [algebraic_value(part, abstract) for part in f.parts] if isinstance(f, (Add, Mul, Pow)) else [None]
    if any(value is None for value in values):
        return None
    if not isinstance(f, Pow):
        return sum(values) if isinstance(f, Add) else prod(values)  # type: ignore[arg-type]
    if not isinstance(f.exponent, Number):
        return None
    exponent = to_sage(f.exponent.value)
    _check_size(max(abs(exponent.numerator()), _LARGEST_DEGREE * exponent.denominator()), "the order of a root")
    if exponent < 0 and not values[0]:
        raise ZeroDivisionError(f"division by zero in {f}")
    return (values[0] if exponent.denominator() == 1 else QQbar(values[0])) ** exponent
