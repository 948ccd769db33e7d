"""
Operators whose coefficients are formulas, as Ore polynomials, and back.

Whatever is not rational becomes a generator that is named after it, as ``exp_a`` for exp(a). If the coefficients are
rational in q^n, the shift is ``S_n``, and it multiplies the generator ``q_n``.
"""

from collections.abc import Sequence
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...arith import Domain, Frac, domain_of, tower_of
from ...arith import substitute as substitute_in_sage
from ...errors import UndecidedError
from ...formulas import Formula, IndexShift, Pow, read, replaced, substitute, symbol
from ...formulas import functions as fn
from .._deferred import models, solving
from ._ore import dilated_names, export_operator
from .expression import generator_name


def operator_of(coefficients: Sequence[Formula], n: str) -> Any:
    if solving.is_q_operator(coefficients, n):
        return _q_operator(coefficients, n)
    return export_operator(*in_a_field(coefficients, n), n, [])


def in_a_field(coefficients: Sequence[Formula], n: str) -> tuple[Domain, list[Frac]]:
    """The coefficients as fractions, in n and the named generators."""
    model = models.Model([replaced(c, {fn.PI: symbol("pi")}.get) for c in coefficients], [n])
    fractions = [f for total in model.sums if (f := total.rational()) is not None]
    if len(fractions) < len(coefficients) or not model.is_hypergeometric(n):
        raise UndecidedError(f"the telescoper has the coefficients {list(coefficients)}, which are not rational in {n}")
    names = [generator_name(model.atoms[name]) if name in model.atoms else name for name in model.names]
    ring, values = _renamed(model.domain, dict(zip(model.domain.names, names, strict=True)), fractions)
    domain = domain_of(tower_of(ring), (), values)
    return domain, [domain.fraction(x) for x in values]


def _renamed(domain: Domain, names: dict[str, str], fractions: Sequence[Frac]) -> tuple[Any, list[Any]]:
    """A Sage ring with new names for all variables that the fractions involve, and the fractions over it."""
    ring = PolynomialRing(QQ if domain.ground.field is QQ else QQbar, len(names), [*names.values()])
    point = dict.fromkeys(domain.names, ring.one()) | dict(zip(names, ring.gens(), strict=True))
    return ring, [substitute_in_sage(domain.export(f), point) for f in fractions]


def _q_operator(coefficients: Sequence[Formula], n: str) -> Any:
    from sage.rings.polynomial.ore_polynomial_ring import OrePolynomialRing

    operators = solving.QField([IndexShift(n).operator(coefficients)])
    model, fractions = operators.model, [operators.model.shift.q, *operators.operators[0]]
    gens = model.domain.ring.gens()
    used = [i for i in range(len(gens)) if not i or any(f.involves([i]) for f in fractions)]
    names = {model.domain.names[i]: generator_name(model.fraction(Frac(gens[i]))) for i in used}
    ring, values = _renamed(model.domain, names, fractions)
    field = ring.fraction_field()
    (base, *values), (power, *others) = map(field, values), field.gens()
    return OrePolynomialRing(field, field.hom([base * power, *others]), f"S_{n}")(values)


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
