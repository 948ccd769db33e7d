"""How a textbook arranges a formula: the order of terms and factors, what is factored, and what goes below the line."""

from math import prod
from typing import NamedTuple

from ...arith import Frac, polynomials
from .._building import factors_of
from .._leaves import factorization, leaf_of
from .._tree import ONE, Add, Formula, Fraction, Leaf, Number, Pow
from ..functions import E

_LARGEST_FACTORED = 80  # degree; printing must stay quick
_MOST_TERMS_FACTORED = 2000

Power = tuple[Formula, Formula]


class Quotient(NamedTuple):
    """A term. A base that is a leaf is printed as it is, not factored."""

    negative: bool
    above: list[Power]
    below: list[Power]


def is_symbol(f: Formula) -> bool:
    return isinstance(f, Fraction) and f.linear == ({f.variables[0]: 1}, 0)


def _ordered_terms(polynomial: Fraction) -> list:
    """By falling degree. The usual indices come last, as in n + k."""
    order = sorted(range(len(polynomial.variables)), key=lambda i: polynomial.variables[i] in ("i", "j", "k"))
    return sorted(polynomial.frac.num.terms(), key=lambda term: [-sum(term[0]), *(-term[0][i] for i in order)])


def monomials(polynomial: Fraction) -> list[Quotient]:
    """By falling degree, but 1 - x and n - k + 1 start with a positive term."""
    terms = _ordered_terms(polynomial)
    gens = [leaf_of(polynomial.variables, Frac(gen)) for gen in polynomial.frac.ring.gens()]
    found = [
        _scaled(Number(c), [(x, Number(int(e))) for x, e in zip(gens, es, strict=True) if e], []) for es, c in terms
    ]
    return _positive_first(found) if len(found) == 2 or polynomial.linear else found


def arranged(f: Formula) -> list[Quotient]:
    """The terms of a formula."""
    if not isinstance(f, Add):
        terms = _terms(f)
        return [_without_sign(terms[0])] if len(terms) == 1 else terms
    parts = sorted(f.parts, key=lambda part: not part.names and not isinstance(part, Number))  # k + sqrt(2)
    parts = parts if any(isinstance(part, Fraction) and part.frac.den.is_one() for part in parts) else [*f.parts]
    return _positive_first([term for part in parts for term in _terms(part)])


def _positive_first(terms: list[Quotient]) -> list[Quotient]:
    first = next((i for i, term in enumerate(terms) if not term.negative), 0)
    return [terms[first], *terms[:first], *terms[first + 1 :]]


def _terms(f: Formula) -> list[Quotient]:
    if isinstance(f, Fraction) and f.linear:
        denominators = {c.q for c in f.frac.num.coeffs()}
        if len(denominators) > 1 or denominators == {1}:
            return monomials(f)
    term = quotient(f)
    if isinstance(f, Fraction) and not term.below and [exponent for _, exponent in term.above] == [1]:
        return monomials(f)
    return [term]


def _scaled(number: Number, above: list[Power], below: list[Power]) -> Quotient:
    p, q = ([(Number(abs(int(n))), ONE)] * (abs(n) != 1) for n in (number.value.p, number.value.q))
    return Quotient(number.value < 0, [*p, *above], [*q, *below])


def _factored(leaf: Leaf) -> tuple[Number, list[tuple[Fraction, int]]]:
    sides = [(leaf.frac.num, 1), (leaf.frac.den, -1)] if isinstance(leaf, Fraction) else []
    if all(p.total_degree() <= _LARGEST_FACTORED and len(p) <= _MOST_TERMS_FACTORED for p, _ in sides):
        unit, powers = factorization(leaf)
        signs = [1 if _ordered_terms(p)[0][1] > 0 else -1 for p, _ in powers]
        turned = [(Fraction(p.variables, p.frac * sign), e) for (p, e), sign in zip(powers, signs, strict=True)]
        sign = prod(sign for (_, e), sign in zip(powers, signs, strict=True) if e % 2)
        return Number(unit * sign), sorted(turned, key=lambda power: _simplicity(power[0]))
    assert isinstance(leaf, Fraction)
    rest, found = Frac.constant(leaf.frac.ring, 1), []
    for p, sign in sides:
        scale = polynomials.integral_scale([p])
        if isinstance(side := leaf_of(leaf.variables, Frac(p * scale)), Fraction):
            found.append((side, sign))
        rest *= (1 / scale if isinstance(side, Fraction) else p.leading_coefficient()) ** sign
    return Number(rest.num.leading_coefficient()), found


def _simplicity(p: Fraction) -> tuple:
    num = p.frac.num
    return len(num) > 1, num.total_degree(), len(p.variables), p.variables, [c for _, c in _ordered_terms(p)]


def _is_negative(exponent: Formula) -> bool:
    coefficient, _ = factors_of(exponent)
    if isinstance(coefficient, Number):
        return bool(coefficient.value < 0)
    return isinstance(coefficient, Fraction) and all(c < 0 for c in coefficient.frac.num.coeffs())


def _place(power: Power) -> int:
    """Roots of numbers, constants, signs, polynomials, other powers, and the rest."""
    base, exponent = power
    if not base.names and not exponent.names:
        return 0 if isinstance(base, Number) else 1 if not base.parts else 6 if isinstance(base, Add) else 2
    if base == -1:
        return 3
    return 4 if isinstance(base, Fraction) and not exponent.names else 5 if exponent.names else 6


def quotient(f: Formula) -> Quotient:
    coefficient, factors = factors_of(f)
    unit, rational = _factored(coefficient)
    above: list[Power] = [(p, Number(e)) for p, e in rational if e > 0]
    below: list[Power] = [(p, Number(-e)) for p, e in rational if e < 0]
    for factor in factors:
        base, exponent = factor.parts if isinstance(factor, Pow) else (factor, ONE)
        if _is_negative(exponent) and base not in (0, -1) and (base != E or exponent.as_integer()):
            below.append((base, -exponent))
        else:
            above.append((base, exponent))
    return _scaled(unit, sorted(above, key=_place), sorted(below, key=_place))


def _without_sign(term: Quotient) -> Quotient:
    """1/(1 - x), not -1/(x - 1)."""
    for side in (term.below, term.above) if term.negative else ():
        for i, (base, exponent) in enumerate(side):
            coefficients = base.frac.num.coeffs() if isinstance(base, Fraction) else []
            is_alone = sum(isinstance(x, Fraction) and len(x.frac.num) > 1 for x, _ in side) == 1
            is_difference = len(coefficients) == 2 and min(coefficients) < 0
            if (exponent.as_integer() or 0) % 2 and is_difference and (is_alone or sum(coefficients) == 0):
                side[i] = -base, exponent
                return term._replace(negative=False)
    return term
