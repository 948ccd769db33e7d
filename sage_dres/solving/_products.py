"""The hypergeometric term with a given ratio, with as much of it as can be written as a rational function."""

from ..algebra.univariate import Member, group
from ..arith import Line
from ..formulas import Formula, multiply, replaced, symbol
from ..models import q_term_with_ratio
from ..ore import SHIFT
from ..presentation import without_offset
from ..recurrences import Element, Field
from ._fields import CoefficientField, QField, RationalField

_LONGEST_RUN = 16  # of linear factors that is multiplied out, and not left as a quotient of factorials


def product(ring: CoefficientField, field: Field, root: str, ratio: Element, start: int) -> tuple[Formula, Formula]:
    """The product h of the ratios from ``start`` to n - 1, where they have no pole, and 1/h."""

    def formula(element: Element) -> Formula:
        return ring.element(field, element, root)

    if isinstance(ring, QField):
        return (h := q_term_with_ratio(ring.model, ratio, start)), h**-1
    assert isinstance(ring, RationalField)
    line = field.line
    base, factors = line.divisor(ratio)
    shell, powers = ratio**0, list[tuple[Element, int]]()
    for orbit in group(line, factors).values():
        rational, left = _cancelled(line, orbit, start)
        shell, powers = shell * rational, powers + left
    if field.degree == 1:
        h = replaced(ring.product(formula(ratio * shell / shell.shift((1,))), start), without_offset)
        h *= formula(shell / shell.substitute({0: start}))
        return h, h**-1
    kernel = formula(line.product(p**e for p, e in powers))
    if root in kernel.names:  # its factors are not those for an indeterminate root
        kernel = multiply(*(formula(p) ** e for p, e in powers))
    h, shell = ring.product(kernel, start), shell / (shell.substitute({0: start}) * base**start)
    up, down = (formula(base) ** (sign * symbol(ring.n)) for sign in (1, -1))
    return formula(shell) * h * up, formula(shell**-1) / h * down


def _cancelled(line: Line, orbit: list[Member], start: int) -> tuple[Element, list[tuple[Element, int]]]:
    """The members as shell(n + 1)/shell(n), times the powers that are left. A zero from ``start`` on is left."""
    shell, left = line.fraction(line.one), list[Member]()
    for p, exponent, position in orbit:
        while exponent and left and left[-1].multiplicity * exponent < 0:
            _, above, place = left[-1]
            far = line.degree(p) == 1 and place - position > _LONGEST_RUN
            if far or SHIFT.regular_from([line.fraction(p) ** -1], start) > start:
                break
            count = min(above, -exponent, key=abs)
            shell *= line.fraction(line.product(line.shift(p, i) for i in range(place - position))) ** count
            left[-1:] = [left[-1]._replace(multiplicity=above - count)] * (above != count)
            exponent += count
        left += [Member(p, exponent, position)] * (exponent != 0)
    return shell, [(line.fraction(p), exponent) for p, exponent, _ in left]
