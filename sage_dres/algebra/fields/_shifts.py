"""The map sigma of a difference field, with its powers and what is known of its shape."""

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property
from typing import Any, TypeVar

from ...arith import Frac, Poly, line_of, polynomials, primitive_part
from ...limits import _check_size
from . import _forms as forms
from ._substitutions import Substitution

_REMEMBERED = 512
Value = TypeVar("Value")


class Shift:
    """
    sigma(x) = x + 1, and sigma sends the generators to ``images``.

    It is *graded* if it keeps the polynomials of bounded degree in t, for some positive ``weights`` of the
    generators. It is then an automorphism of K[t] under which every polynomial is P-recursive.
    """

    def __init__(self, images: Sequence[Frac]) -> None:
        self.images, self.ring = list(images), images[0].ring
        self._forward = Substitution(1, images)
        self.generators, self.line = self._forward.generators, line_of(self.ring)
        self.zero, self.one = Frac.constant(self.ring, 0), Frac.constant(self.ring, 1)
        self.is_affine = self._forward.is_affine()
        self.is_graded, self.weights = self._grading()
        self.is_linear = self.is_affine and all(forms.degrees(f.num, self.weights) == {1} for f in images)
        self.is_autonomous = not any(f.involves([0]) for f in images)
        self._memory: dict[Hashable, Any] = {}

    def _grading(self) -> tuple[bool, list[int]]:
        weights = ones = [1] * len(self.images)
        if all(self.is_polynomial(f) for f in self.images):
            for _ in range(len(weights) + 1):
                needed = [max(w, forms.degree(f, weights)) for w, f in zip(weights, self.images, strict=True)]
                if needed == weights:
                    return True, weights
                weights = needed
        return False, ones

    def remembered(self, key: Hashable, compute: Callable[[], Value]) -> Value:
        """A bounded cache of facts about this field."""
        if key in self._memory:
            return self._memory[key]
        value = compute()
        if len(self._memory) >= _REMEMBERED:
            self._memory = {}
        self._memory[key] = value
        return value

    def gen(self, index: int) -> Frac:
        return Frac(self.ring.gen(index))

    @property
    def blocks(self) -> list[list[int]]:
        return self._forward.blocks

    def is_step(self, block: list[int]) -> bool:
        return self._forward.is_step(block)

    @cached_property
    def is_triangular(self) -> bool:
        return all(map(self.is_step, self.blocks))

    def is_polynomial(self, f: Frac) -> bool:
        return not polynomials.involves(f.den, self.generators)

    @cached_property
    def backward(self) -> Substitution | None:
        return self._forward.inverse()

    def power(self, k: int) -> Substitution:
        """sigma^k, for k other than 0."""
        if k == 1:
            return self._forward
        if k < 0 and self.backward is None:
            raise ValueError("sigma has no inverse: the generators are not rational functions of their images")
        if k == -1:
            return self.backward  # type: ignore[return-value]
        return self.remembered(("power", k), lambda: self._by_squaring(k))

    def _by_squaring(self, k: int) -> Substitution:
        sign = 1 if k > 0 else -1
        base = result = self.power(sign)
        growth = max(polynomials.degree(p) for f in base.images for p in (f.num, f.den))
        _check_size(abs(k) * growth, f"the degree in x to expect of sigma^{k}")
        for bit in bin(abs(k))[3:]:
            self._check_square(result, k)
            result = result.after(result)
            if bit == "1":
                result = base.after(result)
        return result

    def _check_square(self, half: Substitution, k: int) -> None:
        parts = [p for f in half.images for p in (f.num, f.den)]
        if not self.is_graded:
            _check_size(max(max(forms.degrees(p, self.weights)) for p in parts) ** 2, f"the degree of sigma^{k}")
        if self.is_autonomous:
            _check_size(2 * max(len(str(p)) for p in parts), f"the number of digits in sigma^{k}", cheap=True)

    def __call__(self, f: Frac, k: int = 1) -> Frac:
        return self.power(k)(f) if k and f.involves(self.generators) else f.shift((k,))

    def moved(self, p: Poly, k: int = 1) -> Poly:
        """sigma^k(p) up to a factor in K, for a graded sigma."""
        return primitive_part(self.power(k).cleared(p)[0] if k else p, self.generators)

    def factors(self, p: Poly) -> list[tuple[Poly, int]]:
        return forms.factors(p, self.generators)
