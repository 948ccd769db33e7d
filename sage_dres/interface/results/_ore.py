"""Recurrence operators as elements of Sage's Ore polynomial rings."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.structure.element import parent

from ...arith import Domain, Frac


@lru_cache(maxsize=256)
def _operator_ring(constants: Any, names: tuple[str, ...], t: str) -> Any:
    from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

    field = PolynomialRing(constants, names).fraction_field()
    shift = field.hom([g + 1 if str(g) == t else g for g in field.gens()])
    return OrePolynomialRing(field, shift, next(s for s in ("S", f"S_{t}", "S_" + "_".join(names)) if s not in names))


def export_operator(domain: Domain, coefficients: Sequence[Frac], t: str, main_names: Iterable[str]) -> Any:
    """The operator in t with these coefficients, lowest first, over the field of the variables that are not main."""
    main = set(main_names)
    names = tuple(name for name in domain.tower.names if name not in main)
    ring = _operator_ring(domain.tower.constants.fraction_field(), names, t)
    return ring([domain.export(c, ring.base_ring()) for c in coefficients])


def shifted_name(operator: Any) -> str:
    """The variable that an operator shifts by 1."""
    ring = parent(operator)
    if hasattr(ring, "twisting_morphism") and (shift := ring.twisting_morphism()) and not ring.twisting_derivation():
        moved = [g for g in ring.base_ring().gens() if shift(g) != g]
        if len(moved) == 1 and shift(moved[0]) == moved[0] + 1:
            return str(moved[0])
    raise TypeError(f"expected an Ore polynomial in the shift of one variable, as telescoper returns, not {operator}")


def dilated_names(operator: Any) -> tuple[str, str] | None:
    """For an operator in a q-shift, the names of n and of the generator q^n. Otherwise ``None``."""
    ring = parent(operator)
    if not hasattr(ring, "twisting_morphism") or not (shift := ring.twisting_morphism()):
        return None
    name, power = ring.variable_name(), ring.base_ring().gen(0)
    is_dilation = name.startswith("S_") and shift(base := shift(power) / power) == base
    return (name[2:], str(power)) if is_dilation else None
