"""Formulas in P-recursive sequences as elements of a ``SequenceRing``."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ...algebra import Element, scaled
from ...algebra.precursive import SequenceRing
from ...arith import Frac
from ...errors import LimitError
from ...formulas import ZERO, Formula, Function, Number, Recurrent, offset_of, shifted, symbol
from ...formulas import functions as fn
from ...limits import _cached
from ..generators import LONGEST_MOVE, Outside, Translation, difference, is_sum
from ..lucas import linearized
from ._families import family_of, is_sequence, member_of, vector_of
from ._inner import InnerSums, is_definite


@_cached(maxsize=64)
def inner_sums(formulas: tuple[Formula, ...], axes: tuple[str, ...], integers: frozenset[str]) -> InnerSums:
    return InnerSums(formulas, axes, axes, integers, Sequences)


class Sequences(Translation):
    """
    Each function has one vector for all arguments that its recurrences connect. Sums are generators as they are.

    The recurrences of definite sums hold where no form in ``conditions`` is negative.
    """

    ring: SequenceRing

    def __init__(self, formulas: Sequence[Formula], axes: Sequence[str], integers: Iterable[str]) -> None:
        self._vectors: dict[Function, dict[tuple[Formula, ...], list[Element]]] = defaultdict(dict)
        self._inner = inner_sums(tuple(formulas), tuple(axes), frozenset((*axes, *integers)))
        self.conditions, self.relations = self._inner.conditions, self._inner.relations
        super().__init__(formulas, axes, integers)

    def _new_ring(self) -> SequenceRing:
        return SequenceRing(self.model.domain.ring, len(self.axes))

    def _new_term(self, ratios: list[Frac], order: int) -> Element:
        return self.ring.term(ratios, order)

    def _is_kind(self, f: Formula) -> bool:
        return is_sum(f) or is_sequence(f)

    def _differences(self, node: Formula) -> list[Formula]:
        return [linearized(difference(node, name), self.integers) for name in self.axes]

    def _needs(self, node: Formula) -> Iterable[Formula]:
        if is_sequence(node):
            return member_of(node).arguments
        if is_definite(node, self.axes):
            block = self._inner.blocks.get(node)
            images = [shifted(x, axis, 1) for x in block for axis in self.axes] if block else [node]
            found = map(self._inner.combination, images)
            return [f for weights, boundary in found for f in (*weights, *weights.values(), boundary)]
        return [usual] if (usual := self.usual(node)) != node else self._differences(node)

    def _generated(self, node: Formula) -> Element:
        if is_sequence(node):
            return self._member(*member_of(node))
        if is_definite(node, self.axes):
            return self._definite(node)
        if (usual := self.usual(node)) != node:
            return self.element(usual)
        sides = [[self.element(side)] for side in self._differences(node)]
        return self.name(self.ring.system([[[self.ring.one]]] * len(sides), sides)[0], node)

    def _definite(self, node: Formula) -> Element:
        if (block := self._inner.blocks.get(node)) is None:
            weights, boundary = self._inner.combinations[node]
            terms = (scaled(self.element(x), self.fraction(c)) for x, c in weights.items())
            return self.ring.add(*terms, self.element(boundary))
        images = [[self._inner.combination(shifted(x, axis, 1)) for x in block] for axis in self.axes]
        matrices = [[[self.fraction(row.weights.get(x, ZERO)) for x in block] for row in rows] for rows in images]
        sides = [[self.element(row.boundary) for row in rows] for rows in images]
        try:
            vector = self.ring.system(matrices, sides)
        except LimitError:
            raise
        except ValueError:  # the boundary terms have a relation that is not known
            raise Outside from None
        self._elements |= {x: self.name(t, x) for x, t in zip(block, vector, strict=True)}
        return self._elements[node]

    def _member(self, function: Function, arguments: tuple[Formula, ...], place: int) -> Element:
        family, targets = family_of(function), [self.fraction(x) for x in arguments]
        for home, vector in self._vectors[function].items():
            try:
                row = family.matrix([self.fraction(x) for x in home], targets)[place]
            except LimitError:
                raise
            except ValueError:  # no recurrence leads from there to here
                continue
            return self.ring.add(*map(scaled, vector, row))
        offset = offset_of(arguments[0])
        home = (arguments[0] - (offset if abs(offset) <= LONGEST_MOVE else 0), *arguments[1:])
        try:
            vector = self.ring.family(family, [self.fraction(x) for x in home])
        except LimitError:
            raise
        except ValueError:
            raise Outside from None
        self._vectors[function][home] = list(map(self.name, vector, vector_of(function, home)))
        return self._member(function, arguments, place)

    def is_free(self, f: Element) -> bool:
        """
        Whether the module of f is known to have no further relations, and to hold an antidifference if there is one.

        That is so for f linear in one vector: of Lucas sequences without a radical about, of polynomials in an
        indeterminate, or of a sequence that is any solution of its recurrence.
        """
        vectors = [(function, home) for function, homes in self._vectors.items() for home in homes]
        if not super().is_free(f) or any(map(is_sum, self.meanings.values())):
            return False
        if any(sum(e for i, e in monomial if i in self.meanings) > 1 for monomial in f):
            return False
        if all(function.lucas_pair for function, _ in vectors):
            return len(self._vectors) <= 1 and self.model.domain.ground.field.degree() == 1
        (function, (_, *others)), *more = vectors
        if isinstance(function, Recurrent):
            return not more and not function.initial
        if not function.is_polynomial:
            return False
        x = others[-1]
        is_indeterminate = len(x.names) == 1 and x == symbol(*x.names) and x.names.isdisjoint(self.integers)
        generic = all(
            (isinstance(a, Number) and a.value >= 0) or (a.names and a.names.isdisjoint(self.integers | x.names))
            for a in others[:-1]
        )
        return not more and is_indeterminate and generic and (function is not fn.gegenbauer or bool(others[0]))
