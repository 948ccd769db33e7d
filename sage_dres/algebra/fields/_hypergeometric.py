"""
Hypergeometric solutions of a system: the vectors w over K with w(x + 1) A(x) = lambda r(x) w(x).

The constant lambda may be algebraic. No field is built for it: with theta(w) = w(x + 1) A / r, the sums of
conjugate solutions are the rational solutions of m(theta) w = 0, for the minimal polynomial m of lambda.
"""

from collections.abc import Hashable, Iterator
from itertools import product
from math import prod
from typing import NamedTuple

from ...arith import Frac, Line, add_all, first_dependency, left_kernel, line_of, polynomials
from ...limits import _check_size
from ..univariate import edges, orbits
from ._matrices import Matrix, denominator
from ._systems import rational_solutions

Vector = list[Frac]


class System(NamedTuple):
    forward: Matrix  # A(x)
    backward: Matrix  # the inverse of A(x - 1)


class SolutionBlock(NamedTuple):
    """The vectors w, theta(w), ... up to the degree of ``minimal``, a monic polynomial in variable 0."""

    ratio: Frac
    minimal: Frac
    vectors: list[Vector]


def _growths(line: Line, matrix: Matrix) -> dict[int, dict[Frac, None]]:
    """For each possible degree of r, the possible m: from the Newton polygons of scalar equations at infinity."""
    size = len(matrix)

    def iterates(vector: Vector) -> Iterator[Vector]:
        while True:
            yield vector
            shifted = [entry.shift((1,)) for entry in vector]
            vector = [add_all(line.ring, (shifted[i] * matrix[i][j] for i in range(size))) for j in range(size)]

    found: dict[int, dict[Frac, None]] = {}
    for i in range(size):
        operator = first_dependency(line.ring, iterates([line.one * int(i == j) for j in range(size)]), ())
        for slope, polynomial in edges(line, line.cleared(operator)):
            for m, _ in line.factor(polynomial) if slope.denominator == 1 else ():
                found.setdefault(int(slope), {})[m] = None
        if len(operator) > size:
            break
    return found


def singular_orbits(system: System) -> list[tuple[Frac, range]]:
    """A factor from each orbit that r can involve, and the exponents it can have there."""
    line = line_of(system.forward[0][0].ring)
    below, above = (
        orbits(line, Frac(polynomials.shift(denominator(matrix), (step,)))) for step, matrix in enumerate(system)
    )
    members: dict[Hashable, list] = below | above
    return [
        (
            members[name][0].factor,
            range(
                -sum(m.multiplicity for m in below.get(name, ())), sum(m.multiplicity for m in above.get(name, ())) + 1
            ),
        )
        for name in members
    ]


def _solve(line: Line, system: System, ratio: Frac, minimal: Frac) -> list[list[Vector]]:
    """A basis of the chains theta^(e-1)(w), ..., theta(w), w with m(theta) w = 0, each in reverse."""
    size, degree = len(system.forward), line.degree(minimal)
    companion = [[line.one * int(i == j + 1) for j in range(degree)] for i in range(degree)]
    for i in range(degree):
        companion[i][-1] = -line.coefficient(minimal, degree - i) / line.coefficient(minimal, 0)
    theta = [[entry / ratio for entry in row] for row in system.forward]
    matrix = [[c * entry for c in outer for entry in inner] for outer in companion for inner in theta]
    before = ratio.shift((-1,))
    backward = denominator([[entry * before for entry in row] for row in system.backward])
    basis = rational_solutions(matrix, backward).basis
    return [[solution[j * size : (j + 1) * size] for j in reversed(range(degree))] for solution in reversed(basis)]


def blocks(system: System, known: list[Vector], algebraic: bool = True) -> Iterator[SolutionBlock]:
    """
    Blocks that are independent over K and of the ``known`` vectors, whose span sigma keeps.

    Together they span every solution whose r lies in K, or without ``algebraic`` those whose lambda does too.
    """
    line = line_of(system.forward[0][0].ring)
    span = list(known)
    if len(span) == len(system.forward):
        return
    growths, singular = _growths(line, system.forward), singular_orbits(system)
    _check_size(prod(len(choices) for _, choices in singular), "the number of hypergeometric types to try", cheap=True)
    for exponents in sorted(product(*(choices for _, choices in singular)), key=lambda e: sum(map(abs, e))):
        powers = [(p, e) for (p, _), e in zip(singular, exponents, strict=True)]
        for minimal in growths.get(sum(line.degree(p) * e for p, e in powers), ()):
            if line.degree(minimal) > (len(system.forward) - len(span) if algebraic else 1):
                continue
            ratio = line.product(p**e for p, e in powers)
            for vectors in _solve(line, system, ratio, minimal):
                if not left_kernel(line.ring, [vectors[0], *span], ()):
                    span += vectors
                    yield SolutionBlock(ratio, minimal, vectors)
            if len(span) == len(system.forward):
                return
