"""
Generators in which sigma is triangular: each goes to a t + b, with a and b in those before it.

Where several generators depend on each other linearly over K, a hypergeometric solution of their system gives a
linear form that depends on itself alone. It may need more constants, or a power of sigma.
"""

from enum import Enum, auto

from ...arith import Frac, dependent_rows, polynomials
from ._covers import Cover
from ._shifts import Shift
from ._special import Span, eigenforms, families, split_families


class NoTower(Enum):
    """Why sigma was not made triangular."""

    SHAPE = auto()
    FIELD_TOO_LARGE = auto()


def _linear_part(shift: Shift, block: list[int]) -> Shift | None:
    """sigma on the block modulo the generators below it, or ``None`` if that is not linear over K."""
    images = [shift.gen(i) for i in shift.generators]
    for i in block:
        image = shift.images[i - 1]
        if polynomials.involves(image.den, block):
            return None
        terms = image.coefficients(block)
        if any(sum(e) > 1 or c.involves(shift.generators) for e, c in terms.items() if any(e)):
            return None
        images[i - 1] = image - terms.get((0,) * len(block), shift.zero)
    return Shift(images)


def _completed(shift: Shift, block: list[int], found: list[Frac]) -> dict[int, Frac]:
    """New generators for the block: the forms, each in the place of an old one that the rest can spare."""
    gens = [shift.gen(i) for i in block]
    spared = dependent_rows(shift.ring, ([f] for f in (*gens, *found)), shift.generators)
    return {block[place]: form for place, form in zip(spared, found, strict=True)}


def triangular(shift: Shift, max_degree: int) -> Cover | NoTower:
    """``max_degree`` bounds the degree of the extension of the constants."""
    cover = Cover(shift)
    while blocks := [block for block in cover.shift.blocks if not cover.shift.is_step(block)]:
        parts = [_linear_part(cover.shift, block) for block in blocks]
        if None in parts:
            return NoTower.SHAPE
        block, linear = blocks[0], parts[0]
        assert linear is not None
        span = Span(linear, tuple(map(linear.gen, block)))
        period = next((period for period in range(1, len(block) + 1) if families(span, period)), None)
        if period is None:
            return NoTower.SHAPE
        if period > 1:
            cover = cover.power(period)
            continue
        split = split_families(linear, families(span), max_degree)
        if split is None:
            return NoTower.FIELD_TOO_LARGE
        linear, found, extension = split
        if extension is not None:
            max_degree //= extension.field.degree() // polynomials.ground_field(cover.shift.ring).degree()
            cover = cover.extended(extension)
        cover = cover.renamed(_completed(linear, block, [w for family in found for w in eigenforms(linear, family)]))
    return cover
