"""From one finite extension of K to another: up by adjoining a root, and down to a subfield."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice

from ..arith import Frac, LinePoly, first_dependency, in_basis
from ._algebraic_lines import AlgebraicLine, Element
from ._extensions import Extension, Field, evaluate, field_of

Embedding = Callable[[Element], Element]


def adjoin(field: Field, p: LinePoly) -> tuple[Field, Embedding, Element]:
    """The field of a root of a monic irreducible polynomial, the map into it, and that root."""
    line = field.line
    if line.degree(p) == 1:
        return field, lambda f: f, -line.fraction(line.coefficient(p, 0))
    if not isinstance(line, AlgebraicLine):
        larger = Extension(line.fraction(p))
        return larger, larger.lift, larger.generator
    # The new generator is root + k t. Then t is the one common root of m(y) and p(generator - k y), with y for t in p.
    k, (minimal,) = line.norm_factors(p)
    larger = Extension(minimal)
    y = larger.line.x
    parts = [larger.line.substitute(larger.lift(c), larger.generator - y * k) for c in field.coordinates(p)]
    t = y - larger.line.gcd(larger.lift(field.minimal), evaluate(parts, y))
    return larger, lambda f: evaluate([larger.lift(c) for c in field.coordinates(f)], t), larger.generator - t * k


def _powers(field: Field, element: Element) -> Iterator[list[Frac]]:
    power = element**0
    while True:
        yield field.coordinates(power)
        power *= element


def _in_terms_of(field: Field, generator: Element, elements: Sequence[Element]) -> tuple[Frac, list] | None:
    """The minimal polynomial of a constant, and the coordinates of the elements in its powers, if they have any."""
    relation = first_dependency(field.ring, _powers(field, generator), ())
    basis = islice(_powers(field, generator), len(relation) - 1)
    rows = in_basis(field.ring, [*map(field.coordinates, elements)], basis, ())
    return (evaluate(relation, Frac(field.ring.gen(0))), rows) if len(rows) == len(elements) else None


def descend(field: Field, elements: Sequence[LinePoly]) -> tuple[Field, list[LinePoly]]:
    """The field of the coefficients of some polynomials, and the polynomials there: the same for all conjugates."""
    if field.degree == 1:
        return field, list(elements)
    generator = field.line.zero
    for c in (field.line.coefficient(p, i) for p in elements for i in reversed(range(field.line.degree(p) + 1))):
        trials = (generator + c * k for k in count())
        generator = next(trial for trial in trials if _in_terms_of(field, trial, [generator, c]))
    minimal, coordinates = _in_terms_of(field, generator, elements)  # type: ignore[misc]
    smaller = field_of(minimal)
    return smaller, [smaller.line.polynomial(smaller.element(row)) for row in coordinates]
