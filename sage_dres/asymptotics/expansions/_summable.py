"""Whether the series of an expansion with balls as coefficients converges."""

from itertools import product

from ...constants import sign
from ...formulas import ONE, ZERO, Formula
from ..summands import are_equal
from ._ring import Part, Parts


def _first_sign(*fs: Formula) -> int | None:
    return next((found for found in map(sign, fs) if found != 0), 0)


def is_summable(part: Part, j: int, m: int) -> bool | None:
    """Whether the series of the term u^j log(k)^m of a part converges; absolutely, if that is its remainder."""
    scale = part.scale
    if side := scale.side():
        return side < 0
    gain = ONE if j == part.order else 1 - scale.degree if are_equal(scale.base, ONE) else ZERO
    if (found := sign(scale.power - j + gain)) == 0:
        is_critical = j == part.order or (gain == 1 and are_equal(scale.power + 1, ONE * j))
        if is_critical and j < part.order and not all(_is_plain(x) for x in scale.logarithms(m)):
            return None
        found = _first_sign(*(x + int(is_critical) for x in scale.logarithms(m)))
    return None if found is None else found < 0


def _is_plain(exponent: Formula) -> bool:
    """Whether a power of a logarithm does not oscillate on the border of convergence."""
    return sign(exponent + 1) != 0 or exponent == -1


def _stands_out(parts: Parts, part: Part, j: int, m: int) -> bool:
    """Whether neither a remainder nor a term with other logarithms can cancel this term."""
    scale = part.scale
    for other in parts:
        places = range(len(other.polynomials))
        if not all(
            is_summable(other, other.order, n) for n in places if not other.polynomials[n][other.order].is_zero()
        ):
            gap = other.scale.side(scale) or sign(other.scale.power - other.order - scale.power + j + 1)
            if gap != -1:
                return False
        if other is not part and (steps := other.scale.steps_above(scale)) is not None and j + steps >= 0:
            rivals = (other.scale.logarithms(n) for n in places if not other.polynomials[n][j + steps].is_zero())
            if any(_first_sign(*(a - b for a, b in zip(scale.logarithms(m), x, strict=True))) != 1 for x in rivals):
                return False
    return True


def converges(parts: Parts) -> bool | None:
    """Whether the series of an expansion converges; ``None`` if a coefficient that matters may be 0."""
    verdict: bool | None = True
    for part in parts:
        for (m, p), j in product(enumerate(part.polynomials), range(part.order + 1)):
            if not p[j].is_zero() and (summable := is_summable(part, j, m)) is not True:
                if summable is False and j < part.order and not p[j].contains(0) and _stands_out(parts, part, j, m):
                    return False
                verdict = None
    return verdict
