"""Operators whose coefficients are rational in q^n. Their shift is ``S_n``, and it multiplies the generator ``q_n``."""

from collections.abc import Sequence
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...arith import Frac
from ...arith import substitute as substitute_in_sage
from ...formulas import Formula, IndexShift, Pow, read, substitute, symbol
from .._deferred import models, solving
from .expression import generator_name


def export_q_operator(coefficients: Sequence[Formula], n: str) -> Any:
    """What is not rational becomes a generator that is named after it, as ``q_m`` for q^m."""
    from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

    operators = solving.QField([IndexShift(n).operator(coefficients)])
    model, (fractions,) = operators.model, operators.operators
    gens = model.domain.ring.gens()
    used = [i for i in range(len(gens)) if not i or any(f.involves([i]) for f in (*fractions, model.shift.q))]
    names = [generator_name(model.fraction(Frac(gens[i]))) for i in used]
    field = PolynomialRing(QQ if model.domain.ground.field is QQ else QQbar, len(names), names).fraction_field()
    point = dict.fromkeys(model.domain.names, field.one())
    point |= {model.domain.names[i]: g for i, g in zip(used, field.gens(), strict=True)}
    base, *values = (field(substitute_in_sage(model.domain.export(f), point)) for f in (model.shift.q, *fractions))
    power, *others = field.gens()
    return OrePolynomialRing(field, field.hom([base * power, *others]), f"S_{n}")(values)


def dilated_names(operator: Any) -> tuple[str, str] | None:
    """The names of n and of the generator q^n, or ``None`` for an operator of another kind."""
    ring = parent(operator)
    if not hasattr(ring, "twisting_morphism") or not (shift := ring.twisting_morphism()):
        return None
    name, power = ring.variable_name(), ring.base_ring().gen(0)
    return (
        (name[2:], str(power))
        if name.startswith("S_") and shift(shift(power) / power) == shift(power) / power
        else None
    )


def _exponents(f: Formula) -> frozenset[str]:
    return frozenset().union(*(node.exponent.names for node in f.walk() if isinstance(node, Pow)))


def q_coefficients(operator: Any, f: Formula) -> list[Formula]:
    """As formulas. The summand tells what the other generators stand for."""
    ring, names = parent(operator), dilated_names(operator)
    assert names is not None
    (n, name), power = names, ring.base_ring().gen(0)
    tried = (models.q_model([f], integers, any_base=True) for integers in ([n], [n, *sorted(_exponents(f) - {n})]))
    point = {generator_name(atom): atom for model in tried if model for atom in model.atoms.values()}
    point[name] = substitute(read(ring.twisting_morphism()(power) / power), point) ** symbol(n)
    return [substitute(read(c), point) for c in operator.list()]
