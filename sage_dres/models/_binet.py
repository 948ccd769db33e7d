"""Powers of the golden ratio as Fibonacci and Lucas numbers: Binet's formula, read backwards."""

from collections.abc import Iterable
from functools import lru_cache

from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ..constants import is_algebraic, number_of
from ..formulas import Formula, Pow, Ranged, formula_of, is_integral, replaced
from ..formulas import functions as fn
from ._relations import normal_form
from ._steps import LONGEST_MOVE

_ROOT = 5**fn.HALF


def in_fibonacci(f: Formula, integers: Iterable[str]) -> Formula:
    """The formula in Fibonacci and Lucas numbers if that leaves no irrational base, and else as it is."""
    integers = set(integers)

    def image(node: Formula) -> Formula | None:
        if not _is_irrational_power(node) or not is_integral(x := node.parts[1]) or not x.names <= integers:
            return node if isinstance(node, Ranged) else None
        if (found := _as_golden_power(node.parts[0])) is None:
            return None
        c, m = found
        return c**x * (fn.lucas(m * x) + _ROOT * fn.fibonacci(m * x)) / 2

    written = replaced(f, image)
    return f if written == f or any(map(_is_irrational_power, written.walk())) else normal_form(written, integers)


def _is_irrational_power(f: Formula) -> bool:
    return isinstance(f, Pow) and bool(f.exponent.names) and f.base.linear is None and is_algebraic(f.base)


@lru_cache(maxsize=64)
def _as_golden_power(base: Formula) -> tuple[Formula, int] | None:
    """A rational c and an m for which the base is c times the m-th power of the golden ratio."""
    value = number_of(base)
    if value.parent() is not QQbar or (p := value.minpoly()).degree() != 2 or not (5 * p.discriminant()).is_square():
        return None
    if not abs(p[0]).is_square():
        return None
    size, golden = abs(p[0]).sqrt(), number_of(fn.GOLDEN_RATIO)
    m = int(((abs(value) / size).n().log() / golden.real().n().log()).round())
    c = value / golden**m
    return (formula_of(QQ(c)), m) if abs(m) <= LONGEST_MOVE and c in QQ else None
