"""Operators whose coefficients are formulas, as Ore polynomials."""

from collections.abc import Sequence
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import QQbar
from sage.rings.rational_field import QQ

from ...arith import Domain, Frac, domain_of, substitute, tower_of
from ...errors import UndecidedError
from ...formulas import Formula, replaced, symbol
from ...formulas import functions as fn
from .._deferred import models, solving
from ._ore import export_operator
from ._q_ore import export_q_operator
from .expression import generator_name


def operator_of(coefficients: Sequence[Formula], n: str) -> Any:
    if solving.is_q_operator(coefficients, n):
        return export_q_operator(coefficients, n)
    return export_operator(*in_a_field(coefficients, n), n, [])


def in_a_field(coefficients: Sequence[Formula], n: str) -> tuple[Domain, list[Frac]]:
    """Whatever is not rational becomes a generator that is named after it, as ``exp_a`` for exp(a)."""
    model = models.Model([replaced(c, {fn.PI: symbol("pi")}.get) for c in coefficients], [n])
    fractions = [f for total in model.sums if (f := total.rational()) is not None]
    if len(fractions) < len(coefficients) or not model.is_hypergeometric(n):
        raise UndecidedError(f"the telescoper has the coefficients {list(coefficients)}, which are not rational in {n}")
    names = [generator_name(model.atoms[name]) if name in model.atoms else name for name in model.names]
    ring = PolynomialRing(QQ if model.domain.ground.field is QQ else QQbar, len(names), names)
    point = dict(zip(model.domain.names, ring.gens(), strict=True))
    values = [substitute(model.domain.export(f), point) for f in fractions]
    domain = domain_of(tower_of(ring), (), values)
    return domain, [domain.fraction(x) for x in values]
