"""The ansatz for a numerator: a polynomial in t whose coefficients solve a difference system over K."""

from collections.abc import Sequence

from ...arith import Frac, Poly, combination, left_kernel
from . import _forms as forms
from ._forms import Monomial
from ._matrices import denominator
from ._shifts import Shift
from ._systems import rational_solutions


def _polynomial_solution(shift: Shift, twist: Frac, f: Frac, monomials: Sequence[Monomial]) -> Frac | None:
    """A g with twist sigma(g) - g = f in the span of the monomials, which holds f and which sigma keeps."""

    def coordinates(g: Frac) -> list[Frac]:
        found = g.coefficients(shift.generators)
        return [found.get(e, shift.zero) for e in monomials]

    basis = [forms.monomial(shift.ring, e) for e in monomials]
    matrix = [coordinates(twist * shift(m)) for m in basis]
    before = twist.shift((-1,))
    backward = denominator([[shift(m, -1) / before for m in basis]])
    values = rational_solutions(matrix, backward, coordinates(-f)).particular
    return None if values is None else combination(shift.ring, values, basis)


def over_special(shift: Shift, twist: Frac, f: Frac, special: Poly, extra: int) -> Frac | None:
    """
    A solution over ``special``, a multiple of the denominator of f that sigma maps to an associate.

    A linear sigma keeps each degree apart, so none is missed. Otherwise the degree exceeds that of f by at most
    ``extra``.
    """
    if not f:
        return f
    den = Frac(special)
    twist, target = twist * den / shift(den), f * den
    if shift.is_linear:
        parts = forms.homogeneous_parts(target.num, len(shift.generators))
        problems = [(Frac.cancelled(part, target.den), range(d, d + 1)) for d, part in sorted(parts.items())]
    else:
        problems = [(target, range(forms.degree(target, shift.weights) + extra + 1))]
    total = shift.zero
    for part, degrees in problems:
        g = _polynomial_solution(shift, twist, part, forms.monomials_within(shift.weights, degrees))
        if g is None:
            return None
        total += g
    return total / den


def over_any(shift: Shift, twist: Frac, f: Frac, den: Poly, degree: int) -> Frac | None:
    """
    A solution over ``den`` with a numerator of at most the given degree, for any sigma and any twist.

    The pairs (g, 1) that we want are fixed by phi(g, c) = (twist sigma(g) - sigma(c) f, sigma(c)). They stay in the
    ansatz as it is cut down to its intersection with its image, and once phi keeps it, the system is square.
    """
    ring, generators = shift.ring, shift.generators
    monomials = forms.monomials_within(shift.weights, range(degree + 1))
    pairs = [(forms.monomial(ring, e) / Frac(den), shift.zero) for e in monomials] + [(shift.zero, shift.one)]

    while any(c for _, c in pairs):
        size, columns = len(pairs), list(zip(*pairs, strict=True))
        images = [(twist * shift(g) - shift(c) * f, shift(c)) for g, c in pairs]
        matrix = [[-c for c in row[size:]] for row in left_kernel(ring, images + pairs, generators)]
        if len(matrix) == size:
            inverse = [[c.shift((-1,)) for c in row] for row in left_kernel(ring, pairs + images, generators)]
            for values in rational_solutions(matrix, denominator(inverse)).basis:
                g, c = (combination(shift.ring, values, column) for column in columns)
                if c:
                    return g / c
            return None
        pairs = [(combination(shift.ring, row, columns[0]), combination(shift.ring, row, columns[1])) for row in matrix]
    return None
