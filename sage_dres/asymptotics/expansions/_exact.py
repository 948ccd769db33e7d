"""The ring with exact coefficients, and the expansion in it of hypergeometric terms times nested sums."""

from functools import lru_cache, reduce
from math import factorial

from ...arith import bernoulli
from ...constants import tidy
from ...formulas import ONE, ZERO, Call, Formula, Number, Sum, add, is_call, multiply, value
from ...formulas import functions as fn
from ..summands import SeriesTerm, affine, are_equal, coefficients, collected_powers, growth, step, terms
from ._antidifferences import by_derivatives, primitive
from ._polynomials import ExactPoly, folded, log_series
from ._ring import Part, Parts, Ring
from ._scales import Scale


class ExactRing(Ring):
    """With parameters, an expansion holds for their general values."""

    number, polynomial = staticmethod(tidy), ExactPoly

    def __init__(self, k: str, order: int) -> None:
        super().__init__(1, order)
        self._k = k

    def of_term(self, term: SeriesTerm) -> Parts:
        (above, below), (d, z, p), order = coefficients(term.rational, self._k), growth(term, self._k), self.order
        logarithm = sum((log_series(a, order) * s for a, s in term.powers), self._stirling(term))
        constant = multiply(
            *map(fn.gamma, term.lowers), (2 * fn.PI) ** (fn.HALF * d), 1 / multiply(*map(fn.gamma, term.uppers))
        )
        series = ExactPoly(above[::-1]).over(ExactPoly(below[::-1]), order) * logarithm.exp(order)
        scale = Scale(p + fn.HALF * d, collected_powers(z * fn.E**-d) if d else z, Number(d))
        return reduce(
            self.product, map(self._nested, term.nested), [Part([series.truncate(order) * constant], order, scale)]
        )

    def _stirling(self, term: SeriesTerm) -> ExactPoly:
        """In log(gamma(k + a)), the coefficient of 1/k^(n - 1) is (-1)^n B_n(a)/(n (n - 1)) (DLMF 5.11.8)."""

        def coefficient(n: int) -> Formula:
            above, below = (add(*(fn.bernoulli_polynomial(n, a) for a in side)) for side in (term.uppers, term.lowers))
            return (above - below) * (-1) ** n / (n * (n - 1))

        return ExactPoly([0, *map(coefficient, range(2, self.order + 1))])

    def _nested(self, f: Formula) -> Parts:
        k, order = self._k, self.order
        if is_call(f, fn.log):
            slope, constant = affine(f.parts[0], k)
            return [Part([ExactPoly([fn.log(slope)]) + log_series(constant / slope, order), ExactPoly([1])], order)]
        steps = (x for part in exact_expansion(step(f, k), k, order) for x in self._antidifference(part))
        return self.sum([Part([ExactPoly([_constant_term(f, k)])], order), *steps])

    def _antidifference(self, part: Part) -> Parts:
        """That without a constant term, as a series in the derivatives of the part."""
        (_, order, scale, _), z = part, part.scale.base
        if d := scale.factorial.as_integer():
            weights, scale = self._neighbours(scale, d, order), scale._replace(power=scale.power - max(d, 0))
        elif are_equal(z, ONE):
            weights = [Number(bernoulli(n + 1)) / factorial(n + 1) for n in range(order)]
        else:  # the coefficients of 1/(z exp(x) - 1)
            series = ExactPoly([1]).over(ExactPoly([z - 1, *(z / factorial(n) for n in range(1, order))]), order)
            weights = [series[n] for n in range(order)]
        total = Part([folded(q, order) for q in by_derivatives(part, weights, self)[0]], order, scale)
        return [total, primitive(part, self)] if not d and are_equal(z, ONE) else [total]

    def _neighbours(self, scale: Scale, d: int, order: int) -> list:
        """
        The weights of the derivatives in the sum of the terms next to k, which with a factorial outweigh all others.

        At k + i the factor k^(d k) gains k^(d i) exp(d (k + i) log(1 + i/k)).
        """
        gains, z = {}, tidy(scale.base * fn.E**d)
        for j, i in enumerate(range(-1, -order - 1, -1) if d > 0 else range(order)):
            log = log_series(Number(i), order + 1)
            gain = ExactPoly(d * (log[n + 1] + i * log[n]) for n in range(order)).exp(order)
            gains[i] = gain.left_shift(abs(d) * j).truncate(order) * (z**i * (1 if d > 0 else -1))
        return [sum((g * (ONE * i**n / factorial(n)) for i, g in gains.items()), ExactPoly([])) for n in range(order)]


def _constant_term(f: Formula, k: str) -> Formula:
    """That of a harmonic number or a polygamma value. For any other sum it is the finite part of a series."""
    if isinstance(f, Call) and not (f.function is fn.harmonic and fn.is_nonpositive_integer(f.parts[-1])):
        if len(f.parts) == 2 and f.parts[0]:
            return ZERO if f.function is fn.psi else fn.zeta(f.parts[1])
        return fn.log(affine(f.parts[-1], k)[0]) + (ZERO if f.function is fn.psi else fn.EULER_GAMMA)
    return value(f, {k: ZERO}) + fn.finite_part(Sum(step(f, k), k, ZERO, fn.INFINITY))


@lru_cache(maxsize=256)
def exact_expansion(f: Formula, k: str, order: int) -> Parts:
    """That of a regular summand, with ``order`` coefficients of each of its terms."""
    ring = ExactRing(k, order)
    return ring.sum(part for term in terms(f, k) for part in ring.of_term(term))
