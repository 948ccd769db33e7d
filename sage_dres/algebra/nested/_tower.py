"""
A tower of products and nested sums that grows, as a class of summands. Variable 0 is k, and variable 1 is n.

Its sums are algebraically independent (Karr), so equal sequences of one tower have equal elements. A sum is known only
by its increment: the caller says which sequence it stands for, by fixing its value at one k.
"""

from collections.abc import Callable, Iterable
from functools import partial

from ...arith import Frac, Poly, Ring, polynomials
from ...errors import UndecidedError
from .. import Element, Reduced, Reduction, check_shifts, indices, scaled
from ..multivariate import drift
from ._growth import SumChooser
from ._lifting import Lifting
from ._ring import NestedRing, Product, Sum

# From the index of a sum, and an element that has the increment of its shift in n, to that shift itself.
Correction = Callable[[int, Element], Element]


class SumTower(NestedRing, Reduction):
    """Normal forms can be compared only while the tower does not grow. Elements stay valid."""

    def __init__(self, ring: Ring) -> None:
        super().__init__(ring)
        self._lifting = Lifting(self)
        self._growth = SumChooser(self, self._lifting)
        self._shifts: dict[tuple[int, int], Element] = {}  # of sums, by index and step
        self._tower_in_n: SumTower | None = None
        self._shared: list[int] = []  # our index of each generator of that tower

    def product(self, ratio: Frac, ratio_in_n: Frac | None = None, order: int = 0) -> Element:
        """
        Add a hypergeometric term, such as (-1)^k with ``order`` 2. Only telescopers need its ratio in n.

        A term of ratio 1, such as n!, is a new constant. Distinct monomials in the others must not be similar in k.
        """
        self._check_ratios([ratio] if ratio_in_n is None else [ratio, ratio_in_n], order)
        if ratio_in_n is not None and ratio.shift((0, 1)) * ratio_in_n != ratio_in_n.shift((1,)) * ratio:
            raise ValueError("the ratios in k and in n are not those of one term")
        self._orders[len(self.generators)] = order
        self.generators.append(Product((ratio, ratio_in_n), order))
        return self.generator(len(self.generators) - 1)

    def adjoin(self, summand: Element, whole: bool = False) -> Element:
        """
        Return a g with Delta(g) = summand, after adding the sums that it needs.

        With ``whole``, a summand that is no difference becomes an increment as it is. That suits a sequence such as
        harmonic(n - 2k), which the caller wants to find again.
        """
        for part in self.collect(summand, self.is_constant).values():
            if not whole:
                self._growth.grow(part)
            elif self._lifting.reduce(part).form:
                self._growth.append(part)
        return self._antidifference(summand)

    def _antidifference(self, f: Element) -> Element:
        parts = self._lifting.reduce(f)
        assert not parts.form
        return parts.preimage

    def adjoin_in_n(self, summand: Element, whole: bool = False) -> Element:
        """As ``adjoin``, for a difference in n and a summand that is free of k. It gives harmonic(n), for example."""
        if not self._is_free_of_k(summand):
            raise ValueError("the summand of a sum over n must be free of k")
        inner = self._tower_in_n = self._tower_in_n or SumTower(self.ring)
        for i in sorted(indices(summand) - set(self._shared)):
            h = self.generators[i]
            assert isinstance(h, Product)
            inner.product(self._ratio_in_n(h).swapped(1), order=h.order)
            self._shared.append(i)
        g = inner.adjoin(_transposed(summand, self._shared.index), whole)
        for t in inner.generators[len(self._shared) :]:
            assert isinstance(t, Sum)
            self._shared.append(index := len(self.generators))
            self.generators.append(Sum({}, 0))
            self._shifts[index, 1] = self.add(self.generator(index), _transposed(t.increment, self._shared.__getitem__))
        return _transposed(g, self._shared.__getitem__)

    def _is_free_of_k(self, f: Element) -> bool:
        return all(map(self.is_constant, indices(f))) and not any(c.involves([0]) for c in f.values())

    def reduce(self, f: Element) -> Reduced:
        preimage, _, form = self._lifting.reduce(f)
        return Reduced(lambda: [preimage], self._lifting.remainder(form), form)

    def derive_shifts(self, correction: Correction | None = None) -> None:
        """
        Find the shift in n of each sum, and add the sums that those need. Telescopers come after this.

        The increment determines the shift only up to an element that is free of k. The one that is taken is right for
        harmonic(n + k), harmonic(n - k), sums that are free of n, and sums from a natural lower bound. For the others,
        ``correction`` is called once for each sum, in order, and may call ``product`` and ``adjoin_in_n``.
        """
        for index, t in enumerate(self.generators):  # the list grows meanwhile
            if isinstance(t, Sum) and (index, 1) not in self._shifts:
                if _stray_factor(c.den for c in t.increment.values()) is not None:
                    raise UndecidedError(
                        "cannot decide whether there is a telescoper: an inner sum has a pole that is not a polynomial"
                        " in one integer-linear form, so its shifts are ever new sums"
                    )
                derived = self.adjoin(self.shifted(t.increment, 1), whole=True)
                image = correction(index, derived) if correction else derived
                if not self._is_free_of_k(self.subtract(image, derived)):
                    raise ValueError("the shift of a sum in n can be corrected only by an element that is free of k")
                self._shifts[index, 1] = image

    def shifted(self, f: Element, step: int) -> Element:
        return self.mapped(f, (0, step), partial(self._shifted_generator, step))

    def _ratio_in_n(self, h: Product) -> Frac:
        if h.ratios[1] is None:
            raise ValueError("a product has to be shifted in n, but was given no ratio in n")
        if _stray_factor([h.ratios[1].num, h.ratios[1].den]) is not None:
            raise ValueError("a product hides a rational factor that is not integer-linear: put it in the coefficient")
        return h.ratios[1]

    def _shifted_generator(self, step: int, index: int) -> Element:
        generator, t = self.generators[index], self.generator(index)
        if isinstance(generator, Product):
            ratio = self._ratio_in_n(generator)
            return scaled(t, ratio if step > 0 else ratio.shift((0, -1)) ** -1)
        self._require_shifts([index])
        if (index, step) not in self._shifts:
            g = self._antidifference(self.shifted(generator.increment, -1)) if generator.increment else t
            self._shifts[index, step] = self.add(g, self.shifted(self.subtract(t, self.shifted(g, 1)), -1))
        return self._shifts[index, step]

    def _require_shifts(self, among: Iterable[int]) -> None:
        if any(isinstance(self.generators[i], Sum) and (i, 1) not in self._shifts for i in among):
            raise ValueError("the shifts in n are not known yet: call derive_shifts after the last adjoin")

    def check_search(self, reduced: Reduced) -> None:
        super().check_search(reduced)
        for monomial in reduced.remainder:
            powers = ((h.ratios[1], e) for i, e in monomial if isinstance(h := self.generators[i], Product))
            steps = sum(max(map(polynomials.degree, (r.num, r.den))) * abs(e) for r, e in powers if r)
            check_shifts(self._lifting.multiples(monomial).dimension(), steps, is_dilation=False)

    def obstruction(self, reduced: Reduced) -> Poly | None:
        """
        Abramov's criterion holds here too. The elements with integer-linear poles are holonomic and closed under both
        shifts; modulo those, the shifts in n move any other pole through distinct orbits, where it cannot cancel.
        """
        self._require_shifts(range(len(self.generators)))
        return _stray_factor(pole.num for pole in dict.fromkeys(place.pole for _, place in reduced.normal_form))


def _stray_factor(candidates: Iterable[Poly]) -> Poly | None:
    """An irreducible factor that is not a polynomial in one integer-linear form of k and n."""
    factors = (q for p in candidates for q, _ in polynomials.factor(p))
    return next((q for q in factors if polynomials.degree(q) > 0 and drift(q, 1) is None), None)


def _transposed(f: Element, renamed: Callable[[int], int]) -> Element:
    return {tuple(sorted((renamed(i), e) for i, e in monomial)): c.swapped(1) for monomial, c in f.items()}
