"""
A layer is an operator G whose solutions are sums of hypergeometric terms and of interlaced ones.

The greatest such right factor of L is found step by step. A solution is interlaced with period m if its sections
F(m n + j) are sums of hypergeometric terms. These solve one operator in S^m, and the lclm H of its hypergeometric
solutions lies over K. The solutions of that period are those of the gcrd of L and H.

The solutions of a layer are a direct sum, and inverting their Casoratian gives the projections on its summands. That is
variation of constants: it turns G y = z into equations of two terms.

For a q-shift the search stays over K, and the only period above 1 that is tried is the order of the operator.
"""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

from ..algebra.univariate import group
from ..arith import Frac, Ring, SparseVector, first_dependency, in_basis, line_of, rational
from ..ore import SHIFT, Operator, QShift, Twist, gcrd, lclm, remainders
from ._algebraic_lines import Element
from ._extensions import Field
from ._hypergeometric import HypergeometricSolution, hypergeometric_solutions
from ._infinity import allows_step


class Component(NamedTuple):
    """
    For any sequence y, the sequence u = projector(y) has u(n + step) = ratio(n) u(n) + source(G y)(n).

    The coefficients lie over ``field``. The step is the least possible.
    """

    field: Field
    step: int
    ratio: Element
    projector: Operator  # of lower order than G
    source: Operator  # of lower order than the step


class _Part(NamedTuple):
    """The solutions of one period: ``operator`` divides the lclm of the S^step - ratio and their conjugates."""

    operator: Operator
    step: int
    ratios: list[tuple[Field, Element]]


def section(operator: Operator, step: int) -> Operator:
    """The least monic operator for n -> F(step n), for all solutions F and large n. A base q becomes q^step."""
    operator = operator.stripped()
    relation = first_dependency(operator[0].ring, islice(remainders([operator]), 0, None, step), ())
    if isinstance(operator.twist, QShift):
        return Operator(relation, QShift(operator.twist.q**step))
    return Operator(a.at_multiple(step) for a in relation)


def _casoratian(ratios: Sequence[tuple[Field, Element]], step: int, twist: Twist) -> Iterator[SparseVector]:
    """Row k has the key (i, j) for coordinate j of h_i(n + k step)/h_i(n)."""
    quotients = [ratio**0 for _, ratio in ratios]
    for k in count():
        rows = (field.coordinates(q) for (field, _), q in zip(ratios, quotients, strict=True))
        yield {(i, j): c for i, row in enumerate(rows) for j, c in enumerate(row) if c}
        quotients = [q * twist.sigma(ratio, k * step) for (_, ratio), q in zip(ratios, quotients, strict=True)]


def _duals(ring: Ring, rows: Iterator[SparseVector], size: int, keys: Sequence[Hashable]) -> list[list[Frac]]:
    """For each key, the combination of the first ``size`` rows that is 1 there and 0 elsewhere."""
    return in_basis(ring, [{key: Frac.constant(ring, 1)} for key in keys], islice(rows, size), ())


def _selector(field: Field) -> list[Element]:
    """The coefficients of the polynomial that is 1 at the generator and 0 at its other conjugates."""
    line, t = field.line, field.line.polynomial(field.generator)
    others, _ = line.divide(line.polynomial(field.lift(field.minimal)), line.x - t)
    value = line.fraction(line.substitute(others, t))
    return [line.fraction(line.coefficient(others, j)) / value for j in range(field.degree)]


class Layer:
    """A monic ``operator`` G over K. The projectors of its components and of their conjugates add up to 1."""

    def __init__(self, operator: Operator, parts: Sequence[_Part]) -> None:
        self.operator, self._parts = operator, parts

    @cached_property
    def components(self) -> list[Component]:
        ring, operators = self.operator[0].ring, [part.operator for part in self._parts]
        keys = [(i, 0) for i in range(len(operators))]
        onto_parts = _duals(ring, remainders(operators), self.operator.order, keys)
        pairs = zip(self._parts, map(self.operator.like, onto_parts), strict=True)
        return [component for part, onto in pairs for component in self._split(part, onto)]

    def _split(self, part: _Part, onto: Operator) -> Iterator[Component]:
        """The components within one part, if ``onto`` projects the solutions of the layer on those of that part."""
        ring, step, twist = self.operator[0].ring, part.step, self.operator.twist
        keys = [(i, j) for i, (field, _) in enumerate(part.ratios) for j in range(field.degree)]
        duals = _duals(ring, _casoratian(part.ratios, step, twist), len(keys), keys)
        reduced = (onto.like(dual).spread(step) * onto % self.operator for dual in duals)
        for field, ratio in part.ratios:
            pairs = zip(_selector(field), islice(reduced, field.degree), strict=True)
            if projector := sum((onto.like(weight * a for a in dual) for weight, dual in pairs), onto.like([])):
                image = onto.like([-ratio, ratio**0]).spread(step) * projector
                source, rest = divmod(image, self.operator.map(field.lift))
                if rest:
                    raise ArithmeticError("a component does not satisfy its recurrence")
                yield Component(field, step, ratio, projector, source)

    def start(self, first: int) -> int:
        """The least index, from ``first`` on, past the poles of all coefficients and the zeros of the ratios."""
        inner = (f for c in self.components for f in (c.ratio, c.ratio**-1, *c.projector, *c.source))
        return self.operator.twist.regular_from([*self.operator, *inner], first)


def _has_shorter_period(solution: HypergeometricSolution, step: int) -> bool:
    """Whether a hypergeometric solution of a section is already interlaced with a period that divides the step."""
    line, kernel = solution.field.line, solution.kernel
    for period in (d for d in range(1, step) if step % d == 0):
        _, factors = line.divisor(kernel.shift((rational(period, step),)) / kernel)
        if not any(sum(m.multiplicity for m in orbit) for orbit in group(line, factors).values()):
            return True
    return False


def _part(operator: Operator, step: int) -> tuple[_Part, list[str]]:
    """The right factor of the solutions whose least period is ``step``, and what was not tried."""
    solutions, untried = hypergeometric_solutions(section(operator, step) if step > 1 else operator)
    if isinstance(twist := operator.twist, QShift):
        ratios = [(s.field, s.ratio) for s in solutions]
    else:
        ratios = [
            (s.field, s.field.element([c.at_multiple(rational(1, step)) for c in s.field.coordinates(s.ratio)]))
            for s in solutions
            if not _has_shorter_period(s, step)
        ]
    if step == 1 and sum(field.degree for field, _ in ratios) == operator.order:
        return _Part(operator.monic(), step, ratios), []
    common = operator.like(first_dependency(operator[0].ring, _casoratian(ratios, step, twist), ())).spread(step)
    if step == 1:
        return _Part(common, step, ratios), untried
    untried = [f"for the interlacing of {step} terms, {what}" for what in untried if twist == SHIFT]
    return _Part(gcrd(common, operator), step, ratios), untried


def first_layer(operator: Operator) -> tuple[Layer, list[str]]:
    """The right factor of all hypergeometric and interlaced solutions, which may be 1, and what was not tried."""
    left = operator = operator.stripped()
    line, parts, untried = line_of(operator[0].ring), list[_Part](), list[str]()
    factor, is_q = operator.like([operator[0] ** 0]), isinstance(operator.twist, QShift)
    for step in range(1, operator.order + 1):
        if is_q and step > 1 and (parts or step < operator.order):
            continue
        if (is_q and step == 1) or allows_step(line, line.cleared(left), step):
            part, missing = _part(operator, step)
            untried += missing
            if part.operator.order:
                parts.append(part)
                factor = lclm([factor, part.operator]) if len(parts) > 1 else part.operator
                left = operator // factor
    return Layer(factor, parts), untried if left.order else []
