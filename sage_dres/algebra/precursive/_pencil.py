"""
The difference operator of a module, without denominators.

Let the shift map the basis e to A e, and let the diagonal Q be such that P = sigma(Q) A is polynomial. Then in
coordinates Delta(y Q) = phi(y) = sigma(y) P - y Q. For a term this is Gosper's equation, and for a companion matrix it
is the adjoint of the recurrence, written as a system.
"""

from ...arith import Frac, ParametricLine, Ring, common_denominator, primitive_part
from .. import Element, scaled, total
from ._matrices import Matrix, moved, times


class Pencil:
    """``sides[1]`` is Q, and ``sides[-1]`` is P: the matrix that cancels a pole when that moves up or down."""

    def __init__(self, ring: Ring, forward: Matrix, backward: Matrix) -> None:
        self.ring, self.line = ring, ParametricLine(ring)
        denominators = {key: common_denominator(ring, list(row.values()))[1] for key, row in forward.items()}
        scales = {key: Frac(primitive_part(den, [0])) for key, den in denominators.items()}
        self.P = {key: scaled(row, scales[key]) for key, row in forward.items()}
        self.Q = {key: {key: scale.shift((-1,))} for key, scale in scales.items()}
        self.sides = {1: self.Q, -1: self.P}
        self.inverses = {
            1: {key: {key: row[key] ** -1} for key, row in self.Q.items()},
            -1: {key: {j: c.shift((1,)) / scales[j] for j, c in row.items()} for key, row in backward.items()},
        }
        self.degrees = {key: max(map(self.line.degree, [*row.values(), scales[key]])) for key, row in self.P.items()}

    def image(self, y: Element) -> Element:
        ring = self.ring
        return total(ring, [times(ring, moved(y, (1,)), self.P), scaled(times(ring, y, self.Q), -self.line.one)])
