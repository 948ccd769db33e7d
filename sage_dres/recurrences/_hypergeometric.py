"""
All hypergeometric solutions over the algebraic closure of K, by van Hoeij's method.

The type of a solution is its constant c at infinity with its growths. Solutions of different types are independent,
so conjugate types are worth as many solutions as the degree of their field. That field holds c and the exponent d, and
the search starts there. Suppose that a type has s > 1 conjugates over the field reached. Then they differ in the growth
at some root z of a singularity, one value is taken by at most s/2 of them, and these have at most s/2 conjugates once
z is adjoined. As the indicial polynomial bounds s, few roots are ever adjoined, and no splitting field is built.
"""

from collections.abc import Hashable
from functools import cached_property
from typing import NamedTuple

from ..algebra.univariate import edges
from ..arith import Frac, LinePoly
from ..errors import LimitError
from ..limits import _check_size, expansion_limit
from ..ore import Operator, QShift
from ._algebraic_lines import Element
from ._candidates import Candidate, Candidates, sifted
from ._extensions import Field
from ._infinity import exponents
from ._polynomials import solutions_up_to, twisted_polynomials
from ._q_hypergeometric import q_hypergeometric_ratios
from ._singularities import Singularity, singularities
from ._towers import adjoin, descend

_UNTRIED_FOR_Q = "q-hypergeometric terms over larger fields of constants, and their interlacings"
_MAX_FIELD_DEGREE = 60  # for fields that only tell the roots of a singularity apart


class HypergeometricSolution(NamedTuple):
    """The term polynomial(n) h(n), where h(n + 1) = kernel(n) h(n). It stands for ``field.degree`` conjugates."""

    field: Field
    kernel: Element
    polynomial: Element

    @property
    def ratio(self) -> Element:
        return self.kernel * self.polynomial.shift((1,)) / self.polynomial


class HypergeometricSolutions(NamedTuple):
    """The conjugates of the ``solutions`` are independent. They span all others if ``untried`` is empty."""

    solutions: list[HypergeometricSolution]
    untried: list[str]

    @property
    def dimension(self) -> int:
        return sum(solution.field.degree for solution in self.solutions)


class _LocalType(NamedTuple):
    field: Field
    slope: int
    constant: Element
    exponent: Element  # the highest in its class


class _Search:
    def __init__(self, operator: Operator) -> None:
        self._base = Field(Frac(operator[0].ring.gen(0)))
        self._coefficients = self._base.line.cleared(operator)
        self._candidates: dict[Field, Candidates] = {}
        self._solved: set[Hashable] = set()
        self._found = HypergeometricSolutions([], [])

    def _over(self, field: Field) -> list[LinePoly]:
        if field.degree == 1:
            return self._coefficients
        return [field.lift(self._base.line.fraction(a)) for a in self._coefficients]

    @cached_property
    def _singularities(self) -> list[Singularity]:
        return singularities(self._base.line, self._coefficients)

    def _candidates_over(self, field: Field) -> Candidates:
        if field not in self._candidates:
            self._candidates[field] = Candidates(self._base, field, self._singularities)
        return self._candidates[field]

    def run(self) -> HypergeometricSolutions:
        line = self._base.line
        for slope, polynomial in edges(line, self._coefficients):
            for minimal, _ in line.factor(polynomial) if slope.denominator == 1 else ():
                field, _, constant = adjoin(self._base, minimal)
                for highest, number in exponents(field, self._over(field), int(slope), field.line.polynomial(constant)):
                    try:
                        self._search_exponents(field, int(slope), constant, highest, number)
                    except LimitError as error:
                        self._found.untried.append(f"some hypergeometric solutions, as {error}")
        return HypergeometricSolutions(self._found.solutions, list(dict.fromkeys(self._found.untried)))

    def _search_exponents(self, field: Field, slope: int, constant: Element, highest: LinePoly, number: int) -> None:
        # By Fuchs's relation the exponent is a sum of roots of singularities.
        if field.line.degree(highest) == 1 or self._candidates_over(field).unsplit:
            field, embed, exponent = adjoin(field, highest)
            goal, known = self._found.dimension + number * field.degree, len(self._found.untried)
            self._search(_LocalType(field, slope, embed(constant), exponent), field.degree, number, goal)
            if self._found.dimension == goal:
                del self._found.untried[known:]

    def _search(self, local: _LocalType, weight: int, conjugates: int, goal: int) -> None:
        """
        Find the types with at most so many conjugates over the field, until there are ``goal`` solutions in all.

        ``weight`` is the number of conjugates of the local type.
        """
        field = local.field
        self._search_within(local, goal)
        for p in self._candidates_over(field).unsplit:
            if (conjugates := min(conjugates, (goal - self._found.dimension) // weight)) < 2:
                return
            if field.degree * field.line.degree(p) > _MAX_FIELD_DEGREE:
                self._found.untried.append(f"hypergeometric solutions over fields of degree above {_MAX_FIELD_DEGREE}")
                continue
            larger, embed, _ = adjoin(field, p)
            above = _LocalType(larger, local.slope, embed(local.constant), embed(local.exponent))
            self._search(above, weight, conjugates // 2, goal)

    def _search_within(self, local: _LocalType, goal: int) -> None:
        field, constant = local.field, local.field.line.polynomial(local.constant)
        candidates = self._candidates_over(field).of_type(local.slope, local.exponent)
        feasible = [c for c in candidates if c.degree <= expansion_limit()]
        for candidate in sifted(self._base, field, self._coefficients, constant, feasible):
            self._solve(field, constant, candidate)
            if self._found.dimension == goal:
                return
        if len(feasible) < len(candidates):
            _check_size(candidates[-1].degree, "the degree of a polynomial factor")

    def _solve(self, field: Field, constant: LinePoly, candidate: Candidate) -> None:
        num = field.line.product(choice.num for choice in candidate.choices) * constant
        field, (num, den) = descend(field, [num, field.line.product(choice.den for choice in candidate.choices)])
        line = field.line
        if (name := (field, line.key(num), line.key(den))) in self._solved:
            return
        self._solved.add(name)
        for y in solutions_up_to(line, twisted_polynomials(line, self._over(field), num, den), candidate.degree):
            self._found.solutions.append(HypergeometricSolution(field, line.quotient(num, den), line.fraction(y)))


def hypergeometric_solutions(operator: Operator) -> HypergeometricSolutions:
    """The solutions for large n whose ratio is a rational function, up to conjugates. For a q-shift, those over K."""
    operator = operator.stripped()
    if operator.order != 1 and not isinstance(operator.twist, QShift):
        return _Search(operator).run()
    base, one = Field(Frac(operator[0].ring.gen(0))), operator[-1] ** 0
    ratios = [-operator[0] / operator[1]] if operator.order == 1 else q_hypergeometric_ratios(operator)
    untried = [_UNTRIED_FOR_Q] * (len(ratios) < operator.order)
    return HypergeometricSolutions([HypergeometricSolution(base, ratio, one) for ratio in ratios], untried)
