"""
Lucas sequences: the solutions U and V of u(m + 2) = p u(m + 1) + u(m) that begin 0, 1 and 2, p.

With the discriminant D = p^2 + 4 and the root r = (p + sqrt(D))/2, all their identities follow from Binet's formula

    r^m = (V(m) + sqrt(D) U(m))/2,    (-1/r)^m = (V(m) - sqrt(D) U(m))/2.

Between the integers, the sign (-1)^m is cos(pi m): there the linear identities hold, but not those of products.
"""

from functools import partial
from itertools import count

from ...arith import RationalNumber
from ...arith.balls import Ball
from ...limits import _check_size
from .._function import FUNCTIONS, Function
from .._tree import ONE, Call, Formula, Number
from ._elementary import GOLDEN_RATIO, HALF, PI, cos, log, sin


class LucasPair:
    """The functions ``U`` and ``V`` for a positive p, with their names and aliases. ``root`` is how r is written."""

    def __init__(self, p: int, root: Formula, first_names: tuple[str, ...], second_names: tuple[str, ...]) -> None:
        self.p, self.root, self.discriminant = p, root, p * p + 4
        self.radical = Number(self.discriminant) ** HALF
        self.U, self.V = self._solution(first_names, 0, 1), self._solution(second_names, 2, p)

    def _solution(self, names: tuple[str, ...], first: int, second: int) -> Function:
        """That with these values at 0 and 1. It is a r^m + b (-1/r)^m."""
        r, skew = (self.p + self.radical) / 2, 2 * second - self.p * first
        a, b = self._weights(Number(first), Number(second))

        def ball(m: Ball) -> Ball:
            radical = Ball(self.discriminant).sqrt()
            power = ((self.p + radical) / 2) ** m
            return ((first + skew / radical) * power + (first - skew / radical) * m.cos_pi() / power) / 2

        return Function(
            names[0],
            aliases=names[1:],
            value=partial(self._term, first, second),
            ball=ball,
            three_term=lambda m: (-ONE, Number(-self.p), ONE),
            derivative=lambda m: (a * log(r) * r**m - b * (log(r) * cos(PI * m) + PI * sin(PI * m)) * r**-m,),
            elementary=lambda m: a * r**m + b * cos(PI * m) * r**-m,
            lucas_pair=self,
        )

    def _weights(self, first: Formula, second: Formula) -> tuple[Formula, Formula]:
        """Those of r^m and (-1/r)^m in the solution with these values at 0 and 1."""
        skew = (2 * second - self.p * first) * self.radical / self.discriminant
        return (first + skew) / 2, (first - skew) / 2

    def binet(self, function: Function, m: Formula, offset: Formula) -> Formula:
        """U or V at m + offset, in the m-th powers of the two roots. Only m has to be an integer."""
        (a, b), r = self._weights(function(offset), function(offset + 1)), (self.p + self.radical) / 2
        return a * r**m + b * (self.p - r) ** m

    def _term(self, first: int, second: int, m: Formula) -> Formula | None:
        if (n := m.as_integer()) is None:
            return None
        _check_size(abs(n) * self.p.bit_length() // 10, "the size of a Fibonacci number", cheap=True)
        a, b = 0, 1  # U(j) and U(j + 1), as j runs through the leading bits of abs(n)
        for bit in bin(abs(n))[2:]:
            a, b = a * (2 * b - self.p * a), a * a + b * b
            a, b = (b, a + self.p * b) if bit == "1" else (a, b)
        before, at = (b - self.p * a, a) if n >= 0 else ((-1) ** -n * b, -((-1) ** -n) * a)
        return Number(first * before + second * at)

    def cassini(self, u: Formula, w: Formula) -> Formula:
        """The one relation of the pair: this form of u = U(m) and w = U(m + 1) is (-1)^m."""
        return w**2 - self.p * u * w - u**2

    def index_of(self, ratio: RationalNumber) -> int | None:
        """The m with V(m)/U(m) = ratio."""
        for m in count(1):
            u, v = (function(m).as_integer() or 0 for function in (self.U, self.V))
            if abs(ratio) * u == v:
                return m if ratio > 0 else -m
            if u > 2 * ratio.q:  # their common factor is at most 2
                break
        return None

    def plainest(self, a: Formula, b: Formula, m: Formula) -> Formula:
        """a U(m) + b V(m) as one multiple of U or V if it is one, and else in two consecutive terms of U."""
        U, V = self.U, self.V
        if not a or not b:
            return a * U(m) + b * V(m)
        if isinstance(ratio := a / b, Number):
            if (s := self.index_of(ratio.value)) is not None:
                return 2 * b / U(s) * U(m + s)  # 2 U(m + s) = V(s) U(m) + U(s) V(m)
            if (s := self.index_of(self.discriminant / ratio.value)) is not None:
                return 2 * b / V(s) * V(m + s)  # 2 V(m + s) = D U(s) U(m) + V(s) V(m)
        ways = (
            sum(((a * U(i - s) + b * V(i - s)) * U(m + s + i + 1) for i in (-1, 0)), Number(0)) for s in range(-1, 4)
        )
        return min(ways, key=lambda way: len(str(way)))


def lucas_pair_of(f: Formula) -> LucasPair | None:
    """The pair of which this is a call."""
    return f.function.lucas_pair if isinstance(f, Call) else None


def as_power_of_root(middle: Formula, square: Formula) -> tuple[LucasPair, Formula, int] | None:
    """A pair, a rational c and an m > 0 for which the rationals give middle +- sqrt(square) = c r^m and c (-1/r)^m."""
    for pair in dict.fromkeys(filter(None, (function.lucas_pair for function in FUNCTIONS.values()))):
        ratio = middle / (square / pair.discriminant) ** HALF
        if isinstance(ratio, Number) and (m := pair.index_of(abs(ratio.value))):
            return pair, 2 * middle / pair.V(m), m
    return None


_GOLDEN = LucasPair(1, GOLDEN_RATIO, ("fibonacci", "Fibonacci", "fib"), ("lucas", "LucasL"))
fibonacci, lucas = _GOLDEN.U, _GOLDEN.V
