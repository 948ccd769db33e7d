"""The coefficients of an operator as polynomials."""

from collections.abc import Sequence

from ..arith import Frac, Line, LinePoly, common_denominator, polynomials


def cleared(line: Line, fractions: Sequence[Frac]) -> list[LinePoly]:
    """Coprime polynomials that are proportional to the fractions."""
    numerators, _ = common_denominator(line.ring, fractions)
    content = polynomials.gcd_of(p for p in numerators if p)
    numerators = [p / content for p in numerators]
    scale = polynomials.integral_scale(numerators)
    return [line.polynomial(Frac(p * scale)) for p in numerators]


def twisted_polynomials(line: Line, coefficients: Sequence[LinePoly], num: LinePoly, den: LinePoly) -> list[LinePoly]:
    """The operator ``conjugated`` by num/den, times den(n) den(n + 1) ... den(n + r - 1)."""
    rising, falling = [line.one], [line.one]
    for i in range(order := len(coefficients) - 1):
        rising.append(rising[-1] * line.shift(num, i))
        falling.append(falling[-1] * line.shift(den, order - 1 - i))
    return [a * (up * down) for a, up, down in zip(coefficients, rising, reversed(falling), strict=True)]
