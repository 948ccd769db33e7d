"""
The expansion at infinity of a P-recursive sequence, with a bound on its error.

Cut off, the formal solutions satisfy the recurrence up to a defect that Schwarz's lemma bounds. Write the sequence as
their combination with weights that vary: by Cramer's rule a step moves the weights by about that defect, so they stay
near their values at N.
"""

from functools import lru_cache, partial, reduce
from math import comb, factorial, prod

from ...arith import RationalNumber, balls
from ...arith.balls import Ball, BallMatrix, BallPoly, RealBall, Series
from ...constants import ball, tidy
from ...formulas import ONE, Formula, LinearRecurrence
from ..bounds import positive_part
from ..summands import factorial_growth, recurrence_of, sequence_values
from ._ball_ring import BallRing
from ._formal import Formal, at, starts_of
from ._polynomials import norm, with_remainder
from ._ring import Part, Parts
from ._scales import TooEarly


@lru_cache(maxsize=16)
def _formal(recurrence: LinearRecurrence, order: int, precision: int) -> Formal:
    """The formal solutions, with more terms for what ``_drift`` loses to multiple roots and their logarithms."""
    return Formal(recurrence, order + 4 + sum(start.multiplicity - 1 for start in starts_of(recurrence)))


def _rescaling(formal: Formal, x: Series) -> Series:
    """A step multiplies by this what the determinant of the entries is divided by: the scales, and the k^(g i)."""
    rows = Ball(formal.growth) * comb(formal.recurrence.order, 2)
    return prod((formal.ratio(scale, 1, x) for scale in formal.scales), start=(1 + x**formal.q) ** rows)


def _casoratian_decay(formal: Formal, first: RealBall) -> RealBall:
    """A d such that a step multiplies the determinant of the entries by 1 - d/k at least, if there is no defect."""

    def step(x: Series) -> Series:
        return formal.coefficient(0, x) / _rescaling(formal, x)

    # It is a power of x in the end, so the step is 1 or -1 up to a multiple of 1/k. This is Taylor's formula.
    linear = balls.taylor(step, [Ball(0), Ball(1)], formal.q + 1)[-1]
    return abs(linear) + abs(balls.taylor(step, [Ball(first.union(0)), Ball(1)], formal.q + 2)[-1]) * first


def _drift(formal: Formal, start: int, radius: int, order: int) -> RealBall:
    """
    An e such that a step moves each weighted solution by less than e u^order times the sum of all their sizes.

    A polynomial in t = log(k) is below its bound on the disc of radius log(N), times 1/u^(degree/log(N)).
    """
    r, n = formal.recurrence.order, RealBall(start)
    first, reach, t = (1 / n).root(formal.q), (radius / n).root(formal.q), balls.error(n.log())
    segment = Ball(first.union(0))
    logs = 2 * sum(len(solution) - 1 for solution in formal.solutions) / n.log()
    if start < 8 * r * radius or not (decay := _casoratian_decay(formal, first) * 1.01) < n / 100:
        raise TooEarly("the recurrence is not near its limit yet")
    defects = (abs(at(partial(formal.defect, j, t), balls.error(reach))) for j in range(r))
    defect = sum(defects) * RealBall(radius) ** -(formal.order + 1)
    rows = ([abs(at(partial(formal.entry, i, j, t), segment)) for j in range(r)] for i in range(1, r))
    ratios = at(partial(_rescaling, formal), segment).abs_lower()
    change = prod(reduce(RealBall.max, row) for row in rows) * factorial(r - 1) * defect / ratios
    # The defects change the determinant by less than half of its lower bound, which is a multiple of u^decay.
    found = 2 * (decay / n).exp() * change / formal.matrix(start).det().abs_lower()
    if not (found * (1 + n) < 1 and formal.order + 1 - logs - decay >= order):
        raise TooEarly("the solutions of the recurrence are not apart yet")
    return found.abs_upper()


def _weights(formal: Formal, f: Formula, expansions: BallRing, start: int) -> tuple[list[Ball], RealBall]:
    """
    The weights of the formal solutions in f/k!^g, and the error as a multiple of u^order times the first scale.

    Solutions that are far smaller than the first get no weight.
    """
    scales, order, n = formal.scales, expansions.order + 2, RealBall(start)
    g, step = RealBall(formal.growth), _drift(formal, start, expansions.radius, order)
    window = sequence_values(f, formal.recurrence.n, start, start + len(scales))
    column = BallMatrix([[a / (RealBall.fac_ui(start) * n**i) ** g] for i, a in enumerate(window)])
    sizes = formal.matrix(start).solve(column, nonstop=True).entries()
    slack = step * sum(map(abs, sizes)) * (step * len(scales) * (1 + n)).exp() * (1 + n)
    values, error, x = [], RealBall(0), BallPoly([0, (1 / n).root(formal.q)])
    for scale, size, solution in zip(scales, sizes, formal.solutions, strict=True):
        gap, is_small = scale.times(scales[0].raised(-ONE)), scale.side(scales[0]) < 0
        s, c = ball(gap.power).real, ball(gap.stretch).real / n.sqrt()
        if is_small:
            fall = abs(ball(gap.base)).log() + positive_part(c) if scale.geometric_side(scales[0]) else c / 3
        else:
            values.append((size + balls.error(slack)) / scale.at(Ball(n)))
        is_stable = fall + (order + abs(s)) / n < 0 if is_small else order + s >= 2
        if not (is_stable and slack.is_finite() and len(solution) - 1 < n.log()):
            raise TooEarly("a small solution of the recurrence does not fall behind yet")
        largest = sum(norm(p(x).coeffs()) * n.log() ** m for m, p in enumerate(solution))
        error += (slack + abs(size) * is_small) * largest
    return values, error / abs(scales[0].at(Ball(n)))


def sequence_parts(f: Formula, k: str, slope: int, expansions: BallRing) -> tuple[Parts, RationalNumber]:
    """The expansion of f(m k)/(m k)!^g, where m is the ``slope``; and g."""
    recurrence, order, start = recurrence_of(f, k), expansions.order, expansions.start * slope
    formal, g = _formal(recurrence, order, balls.precision()), factorial_growth(recurrence)
    weights, error = _weights(formal, f, expansions, start)
    parts: Parts = []
    for scale, w, solution in zip(formal.scales, weights, formal.solutions, strict=False):
        moved = scale._replace(base=scale.base**slope, stretch=tidy(scale.stretch * (ONE * slope) ** scale.degree))
        for i in range(formal.q):
            power, polynomials = tidy(scale.power - ONE * i / formal.q), []
            for m in range(len(solution)):
                higher = (p * comb(n, m) * Ball(slope).log() ** (n - m) for n, p in enumerate(solution) if n >= m)
                cs = [c * w / Ball(start) ** j for j, c in enumerate(sum(higher, BallPoly([])).coeffs()[i :: formal.q])]
                rest = norm(cs[order:]) + (0 if parts or m else error)
                polynomials.append(with_remainder(cs, order, rest) * Ball(slope) ** ball(power))
            parts.append(Part(polynomials, order, moved._replace(power=power)))
    return expansions.sum(parts), g
