"""
Special polynomials, and proofs that none is missed.

A special polynomial of degree m is a hypergeometric solution of the system of sigma on the monomials of that degree,
its m-th symmetric power; or of that of a power of sigma (Chen, Feng, Kauers and Li, section 3.1).
"""

from collections.abc import Iterable, Sequence
from math import comb
from typing import NamedTuple

from ..._progress import progress
from ...arith import (
    Frac,
    Poly,
    SplittingField,
    add_all,
    combination,
    left_kernel,
    primitive_part,
    rational,
    splitting_field,
)
from ...limits import _check_size
from . import _forms as forms
from ._hypergeometric import System, blocks, singular_orbits
from ._matrices import determinant, exterior_power
from ._shifts import Shift

_LARGEST_IRREDUCIBILITY_TEST = 4


class SpecialFamily(NamedTuple):
    """
    Conjugate special polynomials, held as their sum w and its images under theta = sigma^period / ratio.

    The eigenvalues of theta on them are the roots of ``minimal``.
    """

    period: int
    ratio: Frac
    minimal: Frac
    sums: list[Frac]


class Span(NamedTuple):
    """Monomials whose span over K sigma keeps, and a basis of a subspace that it keeps, which is not searched."""

    shift: Shift
    basis: tuple[Frac, ...]
    known: tuple[Frac, ...] = ()


def _monomials(shift: Shift, degree: int) -> tuple[Frac, ...]:
    """Those of a weighted degree, and the lower ones too unless sigma keeps the degrees apart."""
    degrees = range(degree if shift.is_linear else 0, degree + 1)
    found = sorted(forms.monomials_within(shift.weights, degrees), reverse=True)
    return tuple(forms.monomial(shift.ring, e) for e in found)


def _coordinates(span: Span, f: Frac, period: int) -> list[Frac]:
    """On the basis, with x scaled so that sigma^period becomes a shift by 1."""
    shift = span.shift
    found = f.coefficients(shift.generators)
    keys = [next(iter(b.coefficients(shift.generators))) for b in span.basis]
    return [found.get(key, shift.zero).at_multiple(period) for key in keys]


def _system(span: Span, period: int) -> System:
    return System(*([_coordinates(span, span.shift(b, k), period) for b in span.basis] for k in (period, -period)))


def _linear_system(shift: Shift) -> System:
    return _system(Span(shift, _monomials(shift, 1)), 1)


def families(span: Span, period: int = 1) -> list[SpecialFamily]:
    """Independent families that span all those that sigma^period keeps, but for those found at a lower period."""
    return span.shift.remembered(("families", span.basis, span.known, period), lambda: _families(span, period))


def _families(span: Span, period: int) -> list[SpecialFamily]:
    shift, back, found = span.shift, rational(1, period), []
    known = _widened(shift, span.known, _members(shift, (f for k in range(1, period) for f in families(span, k))))
    if len(known) == len(span.basis):
        return []
    for block in blocks(_system(span, period), [_coordinates(span, w, period) for w in known]):
        sums = [combination(shift.ring, (c.at_multiple(back) for c in vector), span.basis) for vector in block.vectors]
        family = SpecialFamily(period, block.ratio.at_multiple(back), block.minimal, sums)
        if len(wider := _widened(shift, known, _members(shift, [family]))) > len(known):
            known = wider
            found.append(family)
    return found


def _members(shift: Shift, found: Iterable[SpecialFamily]) -> list[Frac]:
    return [shift(w, k) for family in found for w in family.sums for k in range(family.period)]


def _widened(shift: Shift, basis: Sequence[Frac], more: Iterable[Frac]) -> list[Frac]:
    basis = list(basis)
    for w in more:
        if not left_kernel(shift.ring, [{0: f} for f in (w, *basis)], shift.generators):
            basis.append(w)
    return basis


def all_families(shift: Shift, degree: int = 1) -> list[SpecialFamily]:
    """Families up to a weighted degree. Those of one degree are independent of the products of lower ones."""
    count = len(shift.weights)
    _check_size(comb(degree // max(shift.weights) + count, count), "the number of monomials to search")
    found: list[SpecialFamily] = []
    spans = [[] if shift.is_linear else [shift.one]]
    for d in progress(range(1, degree + 1), "degrees of special polynomials"):
        products = (p * q for i in range(1, d // 2 + 1) for p in spans[i] for q in spans[d - i])
        span = Span(shift, _monomials(shift, d), tuple(_widened(shift, spans[0], products)))
        # Without new constants no period is longer: the shifts of a special polynomial are algebraically independent.
        periods = range(1, sum(weight <= d for weight in shift.weights) + 1)
        new = [family for period in periods for family in families(span, period)]
        found += new
        spans.append(_widened(shift, span.known, _members(shift, new)) if d < degree else [])
    return found


def split_families(
    shift: Shift, found: list[SpecialFamily], max_degree: int, name: str = "w"
) -> tuple[Shift, list[SpecialFamily], SplittingField | None] | None:
    """The same sigma and families over a field that holds their eigenvalues, or ``None`` if that is out of reach."""
    irrational = [m.num for m in dict.fromkeys(family.minimal for family in found if len(family.sums) > 1)]
    if not irrational:
        return shift, found, None
    extension = splitting_field(shift.ring, irrational, max_degree, name)
    if extension is None:
        return None
    lift = extension.lift
    lifted = [SpecialFamily(f.period, lift(f.ratio), lift(f.minimal), list(map(lift, f.sums))) for f in found]
    return Shift(list(map(lift, shift.images))), lifted, extension


def norm(shift: Shift, family: SpecialFamily) -> Poly:
    """The product of the conjugate forms: up to a constant, the Hankel determinant of the images of their sum."""
    size, images = len(family.sums), list(family.sums)
    while len(images) < 2 * size - 1:
        images.append(shift(images[-1], family.period) / family.ratio)
    return primitive_part(determinant([images[i : i + size] for i in range(size)]).num, shift.generators)


def eigenforms(shift: Shift, family: SpecialFamily) -> list[Frac]:
    """The forms of a family whose eigenvalues lie among the constants."""
    line, found = shift.line, []
    for factor, _ in line.factor(family.minimal):
        cofactor = family.minimal / factor
        form = add_all(shift.ring, (line.coefficient(cofactor, j) * w for j, w in enumerate(family.sums)))
        found.append(Frac(primitive_part(form.num, shift.generators)))
    return found


def is_irreducible(shift: Shift) -> bool:
    """Whether a linear sigma is shown to keep no proper subspace: one of dimension k is a line in the k-th power."""

    def test() -> bool:
        system = _linear_system(shift)
        powers = (System(*(exterior_power(matrix, k) for matrix in system)) for k in shift.generators[:-1])
        return not any(next(blocks(power, [], algebraic=False), None) for power in powers)

    small = shift.is_linear and len(shift.generators) <= _LARGEST_IRREDUCIBILITY_TEST
    return small and shift.remembered("irreducible", test)


def has_no_special(shift: Shift) -> bool:
    """
    Whether it is proved that no polynomial outside K is special, and so that there is no new constant.

    In two generators, a special form gives a finite set of lines that the Galois group permutes. That group is
    cyclic modulo its identity component, so it keeps one line or a pair: a linear form of period 1 or 2. The search
    for those is exhaustive over the algebraic closure when all singular points lie among the constants.
    """
    if not shift.is_linear or len(shift.generators) != 2:
        return False
    return all(shift.line.degree(p) == 1 for p, _ in singular_orbits(_linear_system(shift))) and not all_families(shift)
