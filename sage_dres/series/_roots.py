"""The balls of sums over the roots of a polynomial."""

from ..arith import balls
from ..arith.balls import Ball, BallPoly, RealBall
from ..constants import Roots, ball, is_symmetric
from ..formulas import Leaf, Number, RootSum, numerator, powers_in
from ._terms import coefficients


@ball.register
def _root_sum(f: RootSum, roots: Roots | None = None) -> Ball:
    def at(root: Ball) -> Ball:
        return ball(f.body, (roots or {}) | {f.index: root})

    if not isinstance(f.polynomial, Leaf) or f.polynomial.names != {f.index}:
        p = BallPoly([ball(c, roots) for c in coefficients(f.polynomial, f.index)[0]])
        try:
            found = p.roots(tol=RealBall(2) ** (16 - balls.precision() * 7 // 8), maxprec=2 * balls.precision())
        except ValueError:  # the precision does not separate them
            return balls.UNKNOWN
        return sum(map(at, found), Ball(0))
    powers = {e: c.value for e, c in powers_in(numerator(f.polynomial), f.index).items() if isinstance(c, Number)}
    pairs = balls.roots([powers.get(e, 0) for e in range(max(powers) + 1)])
    if not f.names and is_symmetric(f.body):  # a root below the axis gives the conjugate of the one above
        return sum((at(r).real * count * (1 + (r.imag > 0)) for r, count in pairs if not r.imag < 0), Ball(0))
    return sum((at(root) * count for root, count in pairs), Ball(0))
