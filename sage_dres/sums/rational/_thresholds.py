"""
Proofs that a polynomial has no zero in a box, once the integer parameters are large enough.

A box is 0 <= x_i < counts[i] in the first variables; a count of ``None`` is infinite. Parameters other than the
integer ones are transcendental. A threshold is an s >= 0 such that a claim holds when all integer parameters are at
least s, or ``None`` if no proof was found.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import gcd

from ...algebra.multivariate import Translations
from ...arith import Frac, Poly, polynomials
from ...limits import _check_size
from ._substitution import powers_of, replace

Counts = Sequence[Frac | None]
_Sides = tuple[Poly | None, ...]

_SHORT_SIDE = 32


def all_of(thresholds: Iterable[int | None]) -> int | None:
    """The threshold of a conjunction."""
    worst = 0
    for threshold in thresholds:
        if threshold is None:
            return None
        worst = max(worst, threshold)
    return worst


def any_of(thresholds: Iterable[int | None]) -> int | None:
    """The threshold of the first claim that is proved."""
    return next((threshold for threshold in thresholds if threshold is not None), None)


def has_no_integer_zero(p: Poly) -> bool:
    """A sufficient test for an irreducible polynomial over Q, and an exact one in degree 1."""
    p = p * polynomials.integral_scale([p])
    if p.total_degree() <= 1:
        return gcd(*(int(c.p) for e, c in p.terms() if any(e))) != 1
    count = p.context().nvars()
    is_in_one_form = len(Translations(p, count).isotropy.basis) == count - 1
    return is_in_one_form or polynomials.has_no_modular_zero(p)


class Thresholds:
    """Collects what a derivation assumes: integer parameters from ``start`` on, where none of ``nonzero`` vanishes."""

    def __init__(self, integers: tuple[int, ...]) -> None:
        self.integers, self.start = integers, 0
        self.nonzero: list[Poly] = []
        self._known: dict[tuple, int | None] = {}

    def assume(self, threshold: int | None) -> bool:
        """Rely on a claim if it was proved."""
        self.start = max(self.start, threshold or 0)
        return threshold is not None

    def assume_nonzero(self, p: Poly) -> None:
        """Rely on a polynomial in any variables not becoming zero when the integer parameters get their values."""
        others = [i for i in range(p.context().nvars()) if i not in self.integers]
        content = polynomials.content(p, others)
        if len(self.integers) > 1:
            self.nonzero += [q for q, _ in polynomials.factor(content) if not self.assume(self.avoids(q, ()))]
        elif not content.is_constant():
            roots = polynomials.integer_roots(replace(content, {self.integers[0]: p.context().gen(0)}))
            self.assume(max(roots, default=-1) + 1)

    def at_least(self, form: Frac, bound: int = 0) -> int | None:
        """The threshold of form >= bound, for an integer-valued form."""
        return self._eventually(polynomials.over_rationals((form - bound).num), strictly=False)

    def avoids(self, p: Poly, counts: Counts) -> int | None:
        """The threshold from which p has no integer zero in the box."""
        key = (str(p), *counts)
        if key not in self._known:
            sides = tuple(None if c is None else polynomials.over_rationals(c.num) for c in counts)
            p = polynomials.over_rationals(p)
            generic = [i for i in range(len(counts), p.context().nvars()) if i not in self.integers]
            parts = sorted(polynomials.collect(p, generic).values(), key=len)
            self._known[key] = any_of(self._product_avoids(part, sides) for part in parts)
        return self._known[key]

    def _product_avoids(self, p: Poly, sides: _Sides) -> int | None:
        return all_of(any_of(self._proofs(q, sides)) for q, _ in polynomials.factor(p)) if p else None

    def _proofs(self, p: Poly, sides: _Sides) -> Iterator[int | None]:
        if has_no_integer_zero(p):
            yield 0
        yield self._positive(p, sides)
        yield self._positive(-p, sides)
        for i, side in enumerate(sides):
            length = None if side is None else Frac(side).as_integer()
            if length is not None and length <= _SHORT_SIDE and polynomials.degree(p, i) > 0:
                yield all_of(self._product_avoids(p.subs({i: j}), sides) for j in range(length))
                break

    def _positive(self, p: Poly, sides: _Sides) -> int | None:
        """The threshold of p > 0 on the real box: by its Bernstein coefficients, or else by a discriminant."""
        if (threshold := self._bernstein(p, sides)) is not None:
            return threshold
        for i in (*range(len(sides)), *self.integers):
            if polynomials.degree(p, i) == 2:
                powers = powers_of(p, i)
                c, b, a = (powers.get(e, p * 0) for e in range(3))
                if (threshold := all_of(self._positive(q, sides) for q in (a, a * c * 4 - b * b))) is not None:
                    return threshold
        return None

    def _bernstein(self, p: Poly, sides: _Sides) -> int | None:
        if not p:
            return None
        corners = []
        for i, side in enumerate(sides):
            degree, u = polynomials.degree(p, i), p.context().gen(i)
            corners.append({0} if side is None else {0, degree})
            if side is not None and degree:  # x = (side - 1) u/(1 + u) maps u >= 0 to the side
                p = sum(c * (u * (side - 1)) ** e * (u + 1) ** (degree - e) for e, c in powers_of(p, i).items())
                if not p:
                    return None
        coefficients, strict = polynomials.collect(p, range(len(sides))), set(product(*corners))
        if not strict <= set(coefficients):
            return None
        return all_of(self._eventually(c, monomial in strict) for monomial, c in coefficients.items())

    def _eventually(self, p: Poly, strictly: bool) -> int | None:
        """The least s such that p, in the excess of the integer parameters over s, has no negative coefficient."""
        gens = p.context().gens()

        def holds(start: int) -> bool:
            shifted = replace(p, {i: gens[i] + start for i in self.integers})
            return all(c > 0 for c in shifted.coeffs()) and (not strictly or shifted[(0,) * len(gens)] > 0)

        if holds(0):
            return 0
        sizes = [abs(c) for c in p.coeffs()] or [1]
        high = int(sum(sizes) / min(sizes) + 1) << 2 * max(int(p.total_degree()), 0)
        if not holds(high):
            return None
        low = 0
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if holds(middle) else (middle, high)
        return high


def find_zero(p: Poly, counts: Sequence[int]) -> tuple[int, ...] | None:
    """An integer point of a box of constant size at which p vanishes for all values of the other variables."""
    if not all(count > 0 for count in counts):
        return None
    if not p:
        return (0,) * len(counts)
    ring, horizon = p.context(), Thresholds(())
    for q, _ in polynomials.factor(p):
        if horizon.avoids(q, [Frac.constant(ring, count) for count in counts]) is None:
            *others, longest = sorted((i for i in range(len(counts)) if q.degrees()[i]), key=counts.__getitem__)
            for tried, values in enumerate(_grid([counts[i] for i in others]), 1):
                _check_size(tried, "the number of lines to search for a pole", cheap=True)
                point = dict(zip(others, values, strict=True))
                line = replace(q.subs(point) if point else q, {longest: ring.gen(0)})
                for root in polynomials.integer_roots(line) if line else [0]:
                    if 0 <= root < counts[longest]:
                        return tuple((point | {longest: root}).get(i, 0) for i in range(len(counts)))
    return None


def _grid(counts: Sequence[int]) -> Iterator[tuple[int, ...]]:
    """As ``itertools.product``, which would first list each range."""
    if not counts:
        yield ()
        return
    for first in range(counts[0]):
        yield from ((first, *rest) for rest in _grid(counts[1:]))
