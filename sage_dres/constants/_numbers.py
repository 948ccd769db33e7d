"""The number field of the algebraic constants in some formulas, and the way back to formulas in those constants."""

from cmath import phase
from collections.abc import Iterable
from functools import lru_cache
from math import lcm, prod, tau
from typing import Any

from sage.arith.misc import euler_phi
from sage.matrix.constructor import matrix
from sage.rings.number_field.number_field import CyclotomicField
from sage.rings.qqbar import QQbar, number_field_elements_from_algebraics
from sage.rings.rational_field import QQ

from ..arith import RationalNumber, ground_of_field, to_flint, to_sage
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Algebraic,
    Formula,
    Mul,
    Number,
    Pow,
    algebraic_value,
    circular_value,
    factors_of,
    formula_of,
    rational_part,
    terms_of,
    turns_of,
)
from ..formulas import functions as fn
from ..limits import _check_size

SageNumber = Any  # an element of QQbar or of a number field
LARGEST_ROOT = 60  # past this index, a root counts as an unknown constant
_SMALL_DEGREE, _LARGEST_CYCLOTOMIC, _LARGEST_DEGREE, _LARGEST_NESTED = 8, 44, 128, 24


def is_algebraic(f: Formula) -> bool:
    """Whether this is written as an algebraic number."""
    if f.names:
        return False
    if (turns := turns_of(f)) is not None:
        return bool(turns.q <= LARGEST_ROOT)
    if isinstance(f, Pow):
        return isinstance(f.exponent, Number) and f.exponent.value.q <= LARGEST_ROOT and is_algebraic(f.base)
    if isinstance(f, (Add, Mul)):
        return all(map(is_algebraic, f.parts))
    return isinstance(f, (Number, Algebraic)) or f == fn.GOLDEN_RATIO


def is_root_of_unity(f: Formula) -> bool:
    """Whether this is written as a rational power of -1."""
    return isinstance(f, Pow) and f.base == -1 and isinstance(f.exponent, Number)


def is_null_number(f: Formula) -> bool | None:
    """Whether a polynomial in algebraic numbers is 0; ``None`` if its field is too large to compute in."""
    if isinstance(f, Number):
        return not f
    terms = [factors_of(term) for term in terms_of(f)]
    if all(len(factors) < 2 and all(map(is_root_of_unity, factors)) for _, factors in terms):
        roots = (turns_of(factors[0]) if factors else ZERO.value for _, factors in terms)
        pairs = [(to_sage(r) / 2, to_sage(rational_part(c))) for r, (c, _) in zip(roots, terms, strict=True)]
        order = lcm(*(int(turns.denominator()) for turns, _ in pairs))
        _check_size(order, "the order of a root")
        return not QQ["z"]({int(turns * order): c for turns, c in pairs}) % QQ["z"].cyclotomic_polynomial(order)
    numbers = list(dict.fromkeys(x for _, factors in terms for x in factors))
    return bool(number_of(f).is_zero()) if len(of_modest_degree(numbers)) == len(numbers) else None


def number_of(f: Formula) -> SageNumber:
    """The number that ``is_algebraic`` has recognised."""
    return algebraic_value(f, abstract=True)


def of_modest_degree(constants: Iterable[Formula]) -> tuple[Formula, ...]:
    """Those whose field cannot be too large to compute in. The others count as unknown constants."""
    given, kept = list(constants), list[Formula]()
    for constant in sorted(given, key=lambda c: c != fn.I):
        nodes = {x for f in (*kept, constant) for x in f.walk()}
        turns = [t for x in nodes if (t := turns_of(x)) is not None]
        roots = [(x.base, x.exponent.value) for x in nodes if isinstance(x, Pow) and isinstance(x.exponent, Number)]
        order = 2 * lcm(*(int(t.q) for t in turns))
        indices = [lcm(*(int(e.q) for x, e in roots if x == base)) for base in {x for x, _ in roots} - {-ONE}]
        # QQbar is much slower where higher roots meet nested ones.
        is_nested = any(e.q > 2 for _, e in roots) and any(e.q > 1 and not isinstance(x, Number) for x, e in roots)
        largest = _LARGEST_NESTED if is_nested else _LARGEST_DEGREE
        if not kept or (euler_phi(order) <= _LARGEST_CYCLOTOMIC and euler_phi(order) * prod(indices) <= largest):
            kept.append(constant)
    return tuple(c for c in given if c in kept)


def _in_cyclotomic_field(constants: tuple[Formula, ...]) -> list[SageNumber] | None:
    """Roots of unity and circular functions in one field, if its degree is such that QQbar would be slow to find it."""
    found = [turns_of(c) for c in constants]
    if None in found:
        return None
    turns = [to_sage(t) for t in found]
    order = lcm(*(int((t / 2).denominator()) for t in turns), *(4 for c in constants if not isinstance(c, Pow)))
    if euler_phi(order) <= _SMALL_DEGREE:
        return None
    zeta = CyclotomicField(order).gen()

    def image(f: Formula, z: SageNumber) -> SageNumber:
        return z if isinstance(f, Pow) else circular_value(f, (z + 1 / z) / 2, (z - 1 / z) / (2 * zeta ** (order // 4)))

    return [image(c, zeta ** int(t * order / 2)) for c, t in zip(constants, turns, strict=True)]


class Numbers:
    """A ``field`` with the ``images`` of the constants. Its ``basis`` over Q consists of monomials in them."""

    def __init__(self, constants: tuple[Formula, ...]) -> None:
        values = _in_cyclotomic_field(constants) or [number_of(c) for c in constants]
        abstract = {value.parent() for value in values} - {QQbar, QQ}
        self.field: Any = QQ
        self._embedding: Any = None
        if abstract:
            self.field = abstract.pop()
            if abstract or any(value.parent() is QQbar for value in values):
                raise ValueError(f"{self.field} has no embedding, so it cannot be mixed with other algebraic numbers")
            self._embedding = self.field.coerce_embedding() if QQbar.has_coerce_map_from(self.field) else None
        elif values:
            self.field, values, self._embedding = number_field_elements_from_algebraics(
                values, minimal=True, embedded=True
            )
        ground = ground_of_field(self.field)
        self.images = {c: ground.inward(value) for c, value in zip(constants, values, strict=True)}
        self.basis: list[Formula] = [ONE]
        if ground.field is not QQ:
            self._span(ground.field, ground.outward)

    def _span(self, field: Any, outward: Any) -> None:
        elements, echelon = [field.one()], {0: field.one().vector()}

        def admit(monomial: Formula, element: SageNumber) -> None:
            rest = element.vector()
            for pivot, row in echelon.items():
                rest = rest - rest[pivot] * row if rest[pivot] else rest
            if support := rest.nonzero_positions():
                echelon[support[0]] = rest / rest[support[0]]
                self.basis.append(monomial)
                elements.append(element)

        for monomial, element in zip(self.basis, elements, strict=True):  # both grow on the way
            for constant, image in self.images.items():
                if len(elements) < field.degree():
                    admit(_product(monomial, constant), element * image)
        is_given = any(
            isinstance(x, Algebraic) for c in self.images for x in c.walk()
        )  # else the user has no name for it
        for x in (field.gen() ** j for j in range(1, field.degree() * (len(elements) < field.degree()))):
            admit((not is_given and self.as_root_of_unity(x)) or formula_of(outward(x)), x)
        self._inverse = matrix(QQ, [e.list() for e in elements]).inverse()

    def as_root_of_unity(self, element: SageNumber) -> Formula | None:
        """A power of -1 with an exponent between -1 and 1."""
        if self._embedding is None or not (order := element.minpoly().is_cyclotomic(certificate=True)):
            return None
        angle = phase(complex(self._embedding(ground_of_field(self.field).outward(element))))
        turns = 2 * QQ(round(order * angle / tau)) / order
        return Pow(Number(-1), Number(to_flint(turns)))

    def coordinates(self, element: SageNumber) -> list[RationalNumber]:
        return [to_flint(c) for c in element.vector() * self._inverse]


def _product(a: Formula, b: Formula) -> Formula:
    if isinstance(a, Algebraic) and isinstance(b, Algebraic) and a.value.parent() is b.value.parent():
        return formula_of(a.value * b.value)
    return a * b


numbers_of = lru_cache(maxsize=256)(Numbers)
