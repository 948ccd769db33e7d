"""Maps that shift x and send each generator to a rational function, and their inverses."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...arith import Frac, Poly, combination, common_denominator, in_basis, left_kernel, polynomials, to_sage
from . import _forms as forms

_HORNER_FROM = 4


class Substitution:
    """x goes to x + step and generator i to ``images[i - 1]``. The images are algebraically independent over K."""

    def __init__(self, step: int, images: Sequence[Frac]) -> None:
        self.step, self.images, self.ring = step, list(images), images[0].ring
        self.generators = range(1, len(images) + 1)
        numerators, self._denominator = common_denominator(self.ring, images)
        gens = self.ring.gens()
        self._arguments = (gens[0] + step, *numerators, *gens[len(images) + 1 :])

    def cleared(self, p: Poly) -> tuple[Poly, int]:
        """The image of p times a power of the common denominator of the images, and that exponent."""
        if not p or (self._denominator.is_one() and polynomials.degree(p) < _HORNER_FROM):
            return p.compose(*self._arguments), 0
        parts = polynomials.collect(p, self.generators)
        top = max(map(sum, parts))
        scales = {d: self._denominator ** (top - d) for d in set(map(sum, parts))}
        return self._horner({e: polynomials.shift(c, (self.step,)) * scales[sum(e)] for e, c in parts.items()}), top

    def _horner(self, terms: dict[tuple[int, ...], Poly]) -> Poly:
        """Evaluate at the numerators of the images. FLINT would start with x, and repeat the work for each power."""
        if () in terms:
            return terms[()]
        groups: dict[int, dict] = {}
        for e, c in terms.items():
            groups.setdefault(e[-1], {})[e[:-1]] = c
        value, total = self._arguments[len(next(iter(terms)))], self.ring.constant(0)
        powers = sorted(groups, reverse=True)
        for k, lower in zip(powers, [*powers[1:], 0], strict=True):
            total = (total + self._horner(groups[k])) * value ** (k - lower)
        return total

    def __call__(self, f: Frac) -> Frac:
        if not f.involves(self.generators):
            return f.shift((self.step,))
        (num, above), (den, below) = self.cleared(f.num), self.cleared(f.den)
        scale = self._denominator ** abs(above - below)
        return Frac.cancelled(num * scale, den) if below > above else Frac.cancelled(num, den * scale)

    def after(self, other: Substitution) -> Substitution:
        return Substitution(self.step + other.step, [self(image) for image in other.images])

    def is_affine(self) -> bool:
        ones = [1] * len(self.images)
        polynomial = not polynomials.involves(self._denominator, self.generators)
        return polynomial and all(forms.degree(image, ones) <= 1 for image in self.images)

    @cached_property
    def blocks(self) -> list[list[int]]:
        """The classes of generators that depend on each other. Each comes after those that its images involve."""
        reach = {i: {i} | {j for j in self.generators if self.images[i - 1].involves([j])} for i in self.generators}
        for middle in self.generators:
            reach = {i: reached | reach[middle] if middle in reached else reached for i, reached in reach.items()}
        classes: dict[frozenset[int], list[int]] = {}
        for i in sorted(reach, key=lambda i: len(reach[i])):
            classes.setdefault(frozenset(reach[i]), []).append(i)
        return list(classes.values())

    def is_step(self, block: list[int]) -> bool:
        """Whether the block is one generator t, which goes to a t + b."""
        image = self.images[block[0] - 1]
        return len(block) == 1 and [polynomials.degree(p, block[0]) for p in (image.num, image.den)] == [1, 0]

    def inverse(self) -> Substitution | None:
        """``None`` if the map is not onto."""
        solved: list[Frac] | None
        if all(map(self.is_step, self.blocks)):
            solved = self._solve_triangular()
        else:
            solved = self._solve_linear() if self.is_affine() else self._solve_by_elimination()
        return solved and Substitution(-self.step, [image.shift((-self.step,)) for image in solved])  # type: ignore[return-value]

    def _solve_triangular(self) -> list[Frac]:
        """Each generator as a function of the images."""
        solved = [Frac(self.ring.gen(i)) for i in self.generators]
        for (i,) in self.blocks:
            below, parts = Substitution(0, solved), self.images[i - 1].coefficients([i])
            offset = below(parts[0,]) if (0,) in parts else 0
            solved[i - 1] = (solved[i - 1] - offset) / below(parts[1,])
        return solved

    def _solve_linear(self) -> list[Frac]:
        """The same, by linear algebra."""
        gens, one = [Frac(self.ring.gen(i)) for i in self.generators], Frac.constant(self.ring, 1)
        rows = in_basis(self.ring, [[t] for t in gens], ([f] for f in (*self.images, one)), self.generators)
        return [combination(self.ring, row, (*gens, one)) for row in rows]

    def _solve_by_elimination(self) -> list[Frac] | None:
        """The same, from the one relation of a generator with the images: it must be linear in that generator."""
        size, count = self.ring.nvars(), len(self.images)
        wide = PolynomialRing(polynomials.ground_field(self.ring), size + count + 1, "v")
        *values, unit = wide.gens()[size:]

        def widen(p: Poly) -> Poly:
            return wide({(*map(int, e), *[0] * (count + 1)): to_sage(c) for e, c in p.terms()})

        graph = [widen(f.den) * value - widen(f.num) for f, value in zip(self.images, values, strict=True)]
        ideal = wide.ideal([*graph, unit * widen(self._denominator) - 1])
        solved = []
        for i in self.generators:
            others = [wide.gen(j) for j in self.generators if j != i]
            relation = min(ideal.elimination_ideal([unit, *others]).gens(), key=lambda p: p.total_degree())
            if relation.degree(wide.gen(i)) != 1:
                return None
            constant, slope = (
                polynomials.from_sage_terms(
                    self.ring,
                    [(e[0], *e[size:-1], *e[count + 1 : size]) for e in part.exponents(as_ETuples=False)],
                    part.coefficients(),
                )
                for part in (relation.coefficient({wide.gen(i): k}) for k in (0, 1))
            )
            solved.append(-Frac.cancelled(constant, slope))
        return solved


def are_independent(images: Sequence[Frac]) -> bool:
    """Whether the images are algebraically independent over K: their Jacobian matrix is invertible."""
    generators = range(1, len(images) + 1)
    jacobian = ([Frac(f.num.derivative(j) * f.den - f.num * f.den.derivative(j)) for j in generators] for f in images)
    return not left_kernel(images[0].ring, jacobian, ())
