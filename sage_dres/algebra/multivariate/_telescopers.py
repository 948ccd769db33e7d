"""
Telescopers of rational functions. The first ``count`` variables are summed over, and the next one is t.

Operators are lists of coefficients, lowest first, which are free of the variables in ``main``.
"""

from collections.abc import Iterator, Sequence
from itertools import count as naturals

from sage.misc.verbose import verbose

from ...arith import (
    Frac,
    Poly,
    Ring,
    ShiftSum,
    SparseVector,
    Vector,
    extend_each,
    map_bases,
    polynomials,
    rational,
    unit_vector,
)
from .. import check_order, least_relation
from ._reduction import Leaf, Reducer
from ._translations import Translations


def drift(p: Poly, count: int) -> Vector | None:
    """A shortest shift of t and the summation variables that moves t forward and fixes p, if there is one."""
    basis = Translations(p, count + 1).isotropy.basis
    return next((v if v[count] > 0 else tuple(-s for s in v) for v in basis if v[count]), None)


class Telescoping:
    def __init__(self, ring: Ring, summands: Sequence[Frac], count: int, main: Sequence[int]) -> None:
        self._ring, self._count, self._main = ring, count, main
        self._reducer = Reducer(ring, count)
        self._quotients, self._pieces = self._reducer.split(summands)
        self._leaves = self._reducer.reduce_split([], self._pieces).leaves

    def _step(self, steps: int) -> Vector:
        return unit_vector(self._count, self._count + 1, steps)

    def _factors(self, leaf: Leaf) -> list[Poly]:
        """The factors under a leaf that an operator cannot clear."""
        inner = [d for d, _ in polynomials.factor(leaf.value.den) if polynomials.involves(d, self._main)]
        return [d for d, _ in leaf.path] + inner

    def obstruction(self) -> list[Poly] | None:
        """
        Factors that no shift moving t fixes together, the last one being the cause; ``None`` if a telescoper exists.

        This is Lemmas 6.4 and 6.6, Theorem 6.7 and Proposition 6.8 of Chen, Du and Fang, with the recursion unrolled:
        the lattices of the levels are nested, so the shift that each level asks for must fix all factors above it.
        """
        for leaf in self._leaves.values():
            factors, together = self._factors(leaf), self._ring.constant(1)
            for i, d in enumerate(factors):
                together = together * d
                if drift(together, self._count) is None:
                    return factors[: i + 1]
        return None

    def _drift(self, leaf: Leaf) -> Vector:
        direction = drift(polynomials.product(self._factors(leaf), self._ring.constant(1)), self._count)
        assert direction is not None
        return direction

    def _check_order(self) -> None:
        check_order(self._drift(leaf)[self._count] for leaf in self._leaves.values())

    def minimal_operator(self) -> list[Frac]:
        self._check_order()
        obstructing = {key[:2] for key in self._leaves}
        groups = self._reducer.components(self._pieces)
        pieces = [piece for key, group in groups.items() if key in obstructing for piece in group]
        forms = (self._reducer.reduce_split([], [p.shift(self._step(i)) for p in pieces]).vector() for i in naturals())
        return least_relation(self._ring, forms, self._main)

    def lclm_operator(self) -> list[Frac]:
        """Algorithm 6.13: the least common left multiple of the operators S^k - r of Lemma 6.9."""
        self._check_order()
        binomials = list(dict.fromkeys(b for leaf in self._leaves.values() for b in self._binomials(leaf)))

        def remainders() -> Iterator[SparseVector]:
            """S^i modulo each binomial is a single term."""
            terms = [Frac.constant(self._ring, 1)] * len(binomials)
            for i in naturals():
                yield {(j, i % k): terms[j] for j, (k, _) in enumerate(binomials)}
                terms = [
                    term.shift(self._step(1)) * (1 if (i + 1) % k else r)
                    for term, (k, r) in zip(terms, binomials, strict=True)
                ]

        return least_relation(self._ring, remainders(), self._main)

    def _binomials(self, leaf: Leaf) -> Iterator[tuple[int, Frac]]:
        ring, count = self._ring, self._count
        direction = self._drift(leaf)
        gens, period = ring.gens(), direction[count]
        t = gens[count]
        # In these coordinates the drift moves t alone.
        value = leaf.value.compose(
            [gens[i] + t * rational(direction[i], period) for i in range(count)] + [*gens[count:]]
        )
        moving = polynomials.content(value.den, self._main)
        for (exponent,) in polynomials.collect(value.num, [count]):
            solution = Frac.cancelled(t**exponent, moving)
            yield period, solution.shift(self._step(period)) / solution

    def certificates(self, operator: Sequence[Frac]) -> list[ShiftSum]:
        """The same combination of the certificates of f, Sf, ...; their normal forms cancel."""
        sums: list[ShiftSum] = [[] for _ in range(self._count)]
        for i, coefficient in enumerate(operator):
            if coefficient:
                verbose(f"telescoper: certificates, {i + 1} of {len(operator)}", caller_name="sage_dres")
                step = self._step(i)
                quotients, pieces = [q.shift(step) for q in self._quotients], [p.shift(step) for p in self._pieces]
                reduction = self._reducer.reduce_split(quotients, pieces, certify=True)
                extend_each(sums, map_bases(reduction.sums, coefficient.__mul__))
        return sums
