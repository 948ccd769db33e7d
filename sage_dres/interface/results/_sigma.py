"""The ``sigma`` that a user gives: the image of the variable, and the operator that it stands for."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...arith import UNIT_SHIFT, Dilation, Domain, Frac, Shift, Translation, polynomials
from ...limits import _check_size
from .._deferred import mahler

SageFraction = Any


class Sigma(NamedTuple):
    """Results hold and store this form. It acts on the first variable of a domain."""

    image: SageFraction
    twist: int = 0

    def operator(self, domain: Domain) -> Shift | mahler.Mahler:
        image, x, name = domain.fraction(self.image), Frac(domain.ring.gen(0)), domain.names[0]
        degree = polynomials.degree(image.num)
        if degree > 1 and image == x**degree:
            _check_size(abs(self.twist), "the twist")
            return mahler.Mahler(degree, self.twist)
        if image == x:
            raise ValueError(f"sigma = {name} is the identity, under which every difference is zero")
        if not image:
            raise ValueError(f"sigma = 0 is no shift: in q*{name}, q must not be zero")
        if (image - x).involves([0]) and (image / x).involves([0]):
            raise ValueError(
                f"sigma = {self.image} is not supported: it must be {name} + h or q*{name} for nonzero constants"
                f" h and q, or {name}^p for an integer p > 1"
            )
        if self.twist:
            raise ValueError(f"twist applies to sigma = {name}^p only")
        if (image - x).involves([0]):
            return Dilation(image / x)
        return UNIT_SHIFT if image == x + 1 else Translation(image - x)

    def text(self, name: str) -> str:
        return f"{name} -> {self.image}" + (f" with twist {self.twist}" if self.twist else "")
