"""Powers of quadratic numbers as Lucas sequences, such as the Fibonacci numbers: Binet's formula, read backwards."""

from collections.abc import Iterable
from functools import lru_cache

from sage.rings.qqbar import QQbar

from ..constants import is_algebraic, number_of
from ..formulas import Formula, Pow, Ranged, formula_of, is_integral, replaced
from ..formulas.functions import LucasPair, as_power_of_root
from ._relations import normal_form


def in_fibonacci(f: Formula, integers: Iterable[str]) -> Formula:
    """The formula in Lucas sequences if that leaves no irrational base, and else as it is."""
    integers = set(integers)

    def image(node: Formula) -> Formula | None:
        if not _is_irrational_power(node) or not is_integral(x := node.parts[1]) or not x.names <= integers:
            return node if isinstance(node, Ranged) else None
        if (found := _as_power(node.parts[0])) is None:
            return None
        pair, c, m, side = found
        return c**x * (pair.V(m * x) + side * pair.radical * pair.U(m * x)) / 2

    written = replaced(f, image)
    return (
        f
        if written == f or any(map(_is_irrational_power, written.walk()))
        else normal_form(written, integers, shortest=True)
    )


def _is_irrational_power(f: Formula) -> bool:
    return isinstance(f, Pow) and bool(f.exponent.names) and f.base.linear is None and is_algebraic(f.base)


@lru_cache(maxsize=64)
def _as_power(base: Formula) -> tuple[LucasPair, Formula, int, int] | None:
    """As ``as_power_of_root``, and then 1 if the base is the larger of the two conjugates, or else -1."""
    value = number_of(base)
    if value.parent() is not QQbar or (p := value.minpoly()).degree() != 2:
        return None
    found = as_power_of_root(formula_of(-p[1] / 2), formula_of(p.discriminant() / 4))
    return found and (*found, 1 if value.norm() > abs(p[0]) else -1)
