"""The Fibonacci and the Lucas numbers. Between the integers, (-1)^x in Binet's formula is cos(pi x)."""

from ...arith.balls import Ball
from ...limits import _check_size
from .._function import Function
from .._leaves import is_integral
from .._tree import ONE, Formula, Number
from ._elementary import HALF, PI, cos, log, sin

_ROOT = 5**HALF
_PHI = (1 + _ROOT) / 2


def _lucas_sequence(x: Formula, first: int, second: int) -> Formula | None:
    if (n := x.as_integer()) is None:
        return None
    _check_size(abs(n) // 10, "the size of a Fibonacci number", cheap=True)
    a, b = 0, 1
    for bit in bin(abs(n))[2:]:
        a, b = a * (2 * b - a), a * a + b * b
        a, b = (b, a + b) if bit == "1" else (a, b)
    before, at = (b - a, a) if n >= 0 else ((-1) ** -n * b, -((-1) ** -n) * a)
    return Number(first * before + second * at)


def _solution(name: str, aliases: tuple[str, ...], first: int, second: int) -> Function:
    """The u with u(x + 2) = u(x + 1) + u(x) and these values at 0 and 1, which is a phi^x + b (1 - phi)^x."""
    a, b = ((first + sign * (2 * second - first) * _ROOT / 5) / 2 for sign in (1, -1))

    def ball(x: Ball) -> Ball:
        root = Ball(5).sqrt()
        power, skew = ((1 + root) / 2) ** x, (2 * second - first) / root
        return ((first + skew) * power + (first - skew) * x.cos_pi() / power) / 2

    def slope(x: Formula) -> Formula:
        return a * log(_PHI) * _PHI**x - b * (log(_PHI) * cos(PI * x) + PI * sin(PI * x)) * _PHI**-x

    return Function(
        name,
        aliases=aliases,
        value=lambda x: _lucas_sequence(x, first, second),
        ball=ball,
        three_term=lambda x: (-ONE, -ONE, ONE),
        derivative=lambda x: (slope(x),),
        elementary=lambda x: a * _PHI**x + b * (1 - _PHI) ** x if is_integral(x) else None,
    )


fibonacci = _solution("fibonacci", ("Fibonacci", "fib"), 0, 1)
lucas = _solution("lucas", ("LucasL",), 2, 1)
