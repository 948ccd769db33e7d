"""Rational summands with the differences that are asked for. Each kind of shift has its class."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

from sage.categories.number_fields import NumberFields
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...algebra.univariate import PartialFractions, antidifference, decomposition, hermite, residues, s_forms
from ...algebra.univariate import shift_set as factored_shift_set
from ...arith import (
    UNIT_SHIFT,
    Block,
    Frac,
    Line,
    Shift,
    ShiftSum,
    SparseVector,
    Vector,
    add_all,
    domain_of,
    expand,
    lattices,
)
from ...errors import NotSummableError
from ...formulas import is_formula, read
from .._deferred import mahler, multivariate
from ..results._sigma import Sigma
from ..results._summands import Summands, choice
from ..results.certificates import Certificate

_METHODS: dict[str | None, decomposition.Method | None] = {
    None: None,
    "hermite": partial(hermite.decompose, shift_set=factored_shift_set),
    "iteration": s_forms.iterate,
    "horowitz": s_forms.horowitz,
    "s_form": s_forms.telescope,
}


def _checked_shifts(shifts: Any, count: int) -> list[Vector] | None:
    if shifts is None:
        return None
    try:
        vectors = [tuple(operator.index(step) for step in shift) for shift in shifts]
    except TypeError:
        raise TypeError(f"shifts must be a list of integer vectors, not {shifts}") from None
    if not vectors or any(len(v) != count for v in vectors):
        raise ValueError(f"expected at least one shift, each with {count} entries: one for each summation variable")
    if lattices.rank(vectors) < len(vectors):
        raise ValueError(f"the shifts {', '.join(map(str, vectors))} are linearly dependent")
    return vectors


class Problem:
    """Summands in a domain whose first variables are summed over, in steps of 1."""

    sigma: Sigma | None = None

    def __init__(self, summands: Summands, variables: Any, shifts: Any = None, algorithm: str | None = None) -> None:
        self.summands, self.names = summands, summands.tower.several_names(variables)
        self.method = _METHODS[choice(algorithm, "algorithm", _METHODS)]
        self.shifts = _checked_shifts(shifts, len(self.names))
        self.domain, self.fractions = summands.convert(self.names, [self.sigma.image] if self.sigma else ())
        self.line: Line = self.domain.line
        self.is_univariate = len(self.names) == 1 and self.shifts is None
        if algorithm and not self.is_univariate:
            raise ValueError("algorithm applies to one summation variable, without shifts")

    def _reducer(self) -> multivariate.LatticeReducer:
        return multivariate.LatticeReducer(
            self.domain.ring, self.shifts or lattices.identity(len(self.names)), len(self.names)
        )

    @cached_property
    def parts(self) -> PartialFractions:
        return PartialFractions(self.line, add_all(self.domain.ring, self.fractions))

    def is_summable(self) -> bool:
        if self.method:
            return not self.decompose()[1]
        if self.is_univariate and len(self.fractions) == 1:
            return residues.is_summable(self.parts)
        return self._reducer().is_summable(self.fractions)

    def decompose(self, placement: str | None = None) -> tuple[list[ShiftSum], list[multivariate.Leaf]]:
        """The certificates, and the terms of the remainder."""
        if self.is_univariate and (len(self.fractions) == 1 or self.method or placement or self.sigma):
            blocks, remainder = decomposition.decompose_parts(self.parts, placement or "leftmost", self.method)
            return [blocks], [multivariate.Leaf(remainder)] if remainder else []
        reduction = self._reducer().reduce(self.fractions, certify=True)
        return reduction.sums, list(reduction.leaves.values())

    def normal_forms(self) -> list[SparseVector]:
        reducer = self._reducer()
        return [reducer.reduce([f]).vector() for f in self.fractions]

    def antidifference(self) -> Frac:
        """In one variable."""
        if self.method:
            (blocks,), leaves = self.decompose()
            g = None if leaves else expand(self.domain.ring, blocks)
        else:
            g = antidifference(self.parts)
        if g is not None:
            return g
        if found := residues.obstruction(self.parts):
            raise self._not_summable(
                f"the discrete residue of order {found[1]} "
                f"at the orbit of the roots of {self.domain.export_line(found[0])} is not zero"
            )
        constant = self.domain.export(decomposition.residue_at_infinity(self.parts))
        raise self._not_summable(f"the discrete residue at infinity is {constant}")

    def _not_summable(self, reason: str) -> NotSummableError:
        under = f" under {self.sigma.text(self.names[0])}" if self.sigma else ""
        return NotSummableError(f"not summable in {self.names[0]}{under}: {reason}")

    def certificates(self, sums: Sequence[ShiftSum]) -> tuple[Certificate, ...]:
        return tuple(Certificate(self.summands.home, self.domain, blocks, self.sigma) for blocks in sums)


class ShiftProblem(Problem):
    """One variable, under x + h or q x."""

    def __init__(self, summands: Summands, name: str, sigma: Sigma) -> None:
        self.sigma = sigma
        super().__init__(summands, name)
        shift = sigma.operator(self.domain)
        assert isinstance(shift, Shift)
        self.line = self.line.under(shift)

    def is_summable(self) -> bool:
        return residues.is_summable(self.parts)

    def decompose(self, placement: str | None = None) -> tuple[list[ShiftSum], list[multivariate.Leaf]]:
        if placement and self.line.sigma.order:
            raise ValueError("placement does not apply to a root of unity, whose orbits have no ends")
        return super().decompose(placement)

    def normal_forms(self) -> list[SparseVector]:
        return decomposition.normal_forms(self.line, self.fractions)


class MahlerProblem(Problem):
    """One variable, under x^p."""

    def __init__(self, summands: Summands, name: str, sigma: Sigma, operator: mahler.Mahler) -> None:
        self.sigma, self.operator = sigma, operator
        super().__init__(summands, name)

    @cached_property
    def _reduced(self) -> tuple[Frac, Frac]:
        return mahler.decompose(self.line, self.operator, [add_all(self.domain.ring, self.fractions)])[0]

    def is_summable(self) -> bool:
        return not self._reduced[1]

    def decompose(self, placement: str | None = None) -> tuple[list[ShiftSum], list[multivariate.Leaf]]:
        if placement:
            raise ValueError(f"placement does not apply to sigma = {self.names[0]}^p")
        g, remainder = self._reduced
        return [[Block(g)] if g else []], [multivariate.Leaf(remainder)] if remainder else []

    def normal_forms(self) -> list[SparseVector]:
        return [{0: remainder} for _, remainder in mahler.decompose(self.line, self.operator, self.fractions)]

    def antidifference(self) -> Frac:
        g, remainder = self._reduced
        if not remainder:
            return g
        poles = [p for p, _ in self.line.factor(self.line.split(remainder)[1]) if p != self.line.x]
        where = f"the tree of the roots of {self.domain.export_line(poles[0])}" if poles else "infinity"
        raise self._not_summable(f"a discrete residue at {where} is not zero")


def problem_of(
    values: Sequence[Any],
    variables: Any,
    sigma: Any = None,
    twist: Any = 0,
    shifts: Any = None,
    algorithm: str | None = None,
    one_variable: bool = False,
) -> Problem:
    """The problem that the arguments of a public function pose."""
    try:
        twist = 0 if twist is None else operator.index(twist)
    except TypeError:
        raise TypeError(f"twist must be an integer, not {twist!r}") from None
    if sigma is None:
        if twist:
            raise ValueError("twist applies to sigma = x^p only")
        summands = Summands(values, variables)
        return Problem(summands, summands.tower.one_name(variables) if one_variable else variables, shifts, algorithm)
    summands, name, image = _read_with_sigma(values, variables, sigma)
    given = Sigma(image, twist)
    found = given.operator(domain_of(summands.tower, [name], [image]))
    if found is UNIT_SHIFT:
        return Problem(summands, name, shifts, algorithm)
    if shifts is not None or algorithm is not None:
        raise ValueError(f"{'shifts' if algorithm is None else 'algorithm'} cannot be combined with sigma = {image}")
    if isinstance(found, mahler.Mahler):
        return MahlerProblem(summands, name, given, found)
    return ShiftProblem(summands, name, given)


def _read_with_sigma(values: Sequence[Any], variables: Any, sigma: Any) -> tuple[Summands, str, Any]:
    """The summands in a ring that holds sigma too, the variable, and sigma in that ring."""
    if isinstance(sigma, (list, tuple, dict)):
        raise TypeError(f"sigma is the image of the one variable, such as q*x, not a {type(sigma).__name__}")
    try:
        summands = Summands([*values, sigma], variables)
    except ValueError:
        if not is_formula(sigma):
            raise
        summands = Summands([*_with_new_symbols(Summands(values, variables), sigma), sigma], variables)
    image = summands.values.pop()
    if variables is None and len(summands.tower.own) > 1:
        variables = _evident_variable(summands, image)
    names = summands.tower.several_names(variables)
    if len(names) > 1:
        raise ValueError(f"sigma is the image of one variable: say which one of {', '.join(names)} is meant")
    return summands, names[0], image


def _evident_variable(summands: Summands, image: Any) -> str | None:
    """The one name that sigma moves and the summands use. In q*x and x + h, the names q and h are constants."""
    domain, fractions = summands.convert((), [image])

    def names_in(fs: Sequence[Frac]) -> set[str]:
        return {name for name in summands.tower.own if any(f.involves(domain.indices([name])) for f in fs)}

    moved, used = names_in([domain.fraction(image)]), names_in(fractions)
    moved = moved - {"q", "h"} or moved
    candidates = moved & used if used else moved
    return candidates.pop() if len(candidates) == 1 else None


def _with_new_symbols(summands: Summands, sigma: Any) -> list[Any]:
    """The values over a field of coefficients that also has the names which only sigma uses."""
    tower = summands.tower
    known = {
        *tower.names,
        *(tower.constants.variable_names() if tower.constants in NumberFields() and tower.constants is not QQ else ()),
    }
    if not (new := sorted(read(sigma, known).names - known)):
        return summands.values
    wider = tower.ring.change_ring(PolynomialRing(tower.ring.base_ring(), new).fraction_field())
    return [wider(v.numerator()) / wider(v.denominator()) for v in map(tower.field, summands.values)]
