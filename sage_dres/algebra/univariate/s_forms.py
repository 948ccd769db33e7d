"""Paule's three methods on S-forms. Each takes a proper function, and expands everything between its poles."""

from ...arith import Block, Frac, Line, LinePoly, ShiftSum, add_all, in_basis
from ._first_order import PolynomialImage
from ._partial_fractions import from_monomials
from .factorial_forms import greatest_factorial_factorization, s_form


def _telescoping_equation(line: Line, beta: LinePoly) -> tuple[LinePoly, LinePoly, LinePoly]:
    """Return delta, a and b with Delta(gamma/delta) = (a gamma(x+1) - b gamma)/beta."""
    delta = line.gcd(beta, line.shift(beta, -1))
    return delta, beta / line.shift(delta, 1), beta / delta


def telescope(line: Line, f: Frac) -> tuple[ShiftSum, Frac]:
    """Theorem 4.1. The remainder is zero, or else all of f."""
    alpha, beta = s_form(line, f)
    delta, a, b = _telescoping_equation(line, beta)
    gamma = PolynomialImage(line, a, b).solve(alpha)
    if gamma is None:
        return [], f
    return [Block(line.quotient(line.remainder(gamma, delta), delta))], f * 0


def iterate(line: Line, f: Frac) -> tuple[ShiftSum, Frac]:
    """Section 6.1: split off the first constituent of the denominator, shorten the others by one, and repeat."""
    alpha, beta = s_form(line, f)
    factorials = greatest_factorial_factorization(line, beta)
    blocks, remainders = [], []
    for length in range(1, max(factorials, default=0) + 1):
        if length in factorials:  # Proposition 6.1
            first = factorials[length]
            beta = beta / first
            numerator = line.divide_modulo(alpha, beta, first)
            alpha = (alpha - numerator * beta) / first
            remainders.append(line.quotient(numerator, first))
        if line.degree(beta) > 0:  # Proposition 6.2
            delta, a, b = _telescoping_equation(line, beta)
            gamma = line.divide_modulo(-alpha, b, a)
            alpha, beta = (alpha + b * gamma) / a - line.shift(gamma, 1), line.shift(delta, 1)
            blocks.append(Block(line.quotient(gamma, delta)))
    return blocks, add_all(line.ring, remainders)


def horowitz(line: Line, f: Frac) -> tuple[ShiftSum, Frac]:
    """Theorem 6.2: one linear system for alpha = a gamma(x+1) - b gamma + delta alpha_0."""
    alpha, beta = s_form(line, f)
    delta, a, b = _telescoping_equation(line, beta)
    x, size = line.x, line.degree(delta)
    columns = [a * (x + 1) ** i - b * x**i for i in range(size)] + [delta * x**i for i in range(line.degree(b))]
    (solution,) = in_basis(line.ring, [[line.fraction(alpha)]], ([line.fraction(p)] for p in columns), [0])

    def over(coefficients: list[Frac], den: LinePoly) -> Frac:
        return from_monomials(line, enumerate(coefficients)) / line.fraction(den)

    return [Block(over(solution[:size], delta))], over(solution[size:], b)
