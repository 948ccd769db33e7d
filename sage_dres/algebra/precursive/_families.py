"""Vectors of functions with a matrix for the shift of each index, and their restriction to a lattice of arguments."""

from collections.abc import Mapping, Sequence

from ...arith import Frac, Poly, add_all, check_expansion, polynomials, sparse_vector, unit_vector
from ...limits import _check_size
from ._matrices import Matrix, Rows, dense, inverse, moved, sparse, times

_SHORT_STEP = 10


class Family:
    """A vector u of functions of the variables of its own ring. Adding 1 to variable i makes it ``shifts[i]`` u."""

    def __init__(self, shifts: Mapping[int, Rows]) -> None:
        self._forward = {i: sparse(rows) for i, rows in shifts.items()}
        if len({len(rows) for rows in shifts.values()}) != 1:
            raise ValueError("a family needs the matrix of a shift, and all its matrices must have one size")
        first = next(iter(shifts.values()))
        self.ring, self.size = first[0][0].ring, len(first)

    @staticmethod
    def from_recurrence(recurrence: Sequence[Frac], others: Mapping[int, Sequence[Frac]] | None = None) -> "Family":
        """
        The vector (u(m), ..., u(m + r - 1)), where m is variable 0 and sum(recurrence[i] u(m + i)) = 0.

        Adding 1 to a further variable v makes u(m) into sum(others[v][i] u(m + i)).
        """
        if len(recurrence) < 2 or not recurrence[0] or not recurrence[-1]:
            raise ValueError("a recurrence needs order 1 or more, and its first and last coefficients must not be 0")
        *lower, lead = recurrence
        ring, order = lead.ring, len(lower)
        companion: Matrix = {i: {i + 1: Frac.constant(ring, 1)} for i in range(order - 1)}
        companion[order - 1] = {i: -c / lead for i, c in enumerate(lower) if c}
        shifts = {0: dense(ring, companion)}
        for variable, coefficients in (others or {}).items():
            if not variable or len(coefficients) > order:
                raise ValueError(f"a further variable needs its shift in terms of u(m), ..., u(m + {order - 1})")
            rows = {0: sparse_vector(coefficients)}
            for i in range(1, order):
                rows[i] = times(ring, moved(rows[i - 1], (1,)), companion)
            shifts[variable] = dense(ring, rows)
        return Family(shifts)

    def matrix(self, arguments: Sequence[Frac], targets: Sequence[Frac]) -> Rows:
        """The M with u(targets) = M u(arguments)."""
        if not len(arguments) == len(targets) == self.ring.nvars():
            raise ValueError(f"the family takes {self.ring.nvars()} arguments")
        ring, point = arguments[0].ring, list(arguments)
        product: Matrix = {i: {i: Frac.constant(ring, 1)} for i in range(self.size)}
        for index, target in enumerate(targets):
            distance = (target - point[index]).as_integer()
            if distance is None or (distance and index not in self._forward):
                raise ValueError(f"the family has no recurrence that moves argument {index} by {target - point[index]}")
            _check_size(abs(distance), "the step of an index")
            for done in range(abs(distance)):
                step = unit_vector(index, len(point), 1 if distance > 0 else -1)
                before, point = point, [c + s for c, s in zip(point, step, strict=True)]
                factor = self._at(index, before) if distance > 0 else inverse(ring, self._at(index, point))
                for row in factor.values() if not done and abs(distance) > _SHORT_STEP else ():
                    check_expansion([(add_all(ring, row.values()), abs(distance))], "a shifted sequence")
                product = {i: times(ring, row, product) for i, row in factor.items()}
        return dense(ring, product)

    def _at(self, index: int, point: Sequence[Frac]) -> Matrix:
        rows = self._forward[index].items()
        try:
            return {
                i: {j: v for j, c in row.items() if (v := _value(c.num, point) / _value(c.den, point))}
                for i, row in rows
            }
        except ZeroDivisionError:
            raise ValueError(f"the recurrence in argument {index} is singular at all of these arguments") from None


def _value(p: Poly, point: Sequence[Frac]) -> Frac:
    ring = point[0].ring
    terms = (
        polynomials.product((x ** int(e) for x, e in zip(point, exponents, strict=True)), Frac.constant(ring, 1)) * c
        for exponents, c in p.terms()
    )
    return add_all(ring, terms)
