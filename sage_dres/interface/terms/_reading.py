"""From a formula into a given ring of terms, by way of its model."""

from __future__ import annotations

from typing import Any

from ...arith import Frac, Tower
from ...errors import PoleError
from ...formulas import Add, Call, Formula, Leaf, Pow, Product, as_power, generators_of, to_sage
from .._deferred import hypergeometric, models
from ._stored import from_stored


def terms_in(tower: Tower, f: Formula) -> hypergeometric.TermSum:
    if isinstance(f, Leaf):
        return hypergeometric.TermSum.from_sage(tower, to_sage(f, tower.field))
    for name in sorted(f.names - set(generators_of(tower.ring))):
        tower.name(name)
    try:
        model = models.Model([f], tower.own)
        if model.atoms:
            raise ValueError(f"not a hypergeometric term: {_objection(f, tower.own)}")
        if model.domain.tower is tower:
            return model.sums[0]

        def exported(x: Frac) -> Any:
            return to_sage(model.fraction(x), tower.field)

        terms = [
            hypergeometric.Term(c, tuple(_admitted(model, x, tower.own) for x in factors))
            for c, factors in model.sums[0].terms
        ]
        return from_stored(tower, [term.map(exported) for term in terms])
    except ZeroDivisionError:
        if any(as_power(part)[1] < 0 for part in f.walk()):
            raise ZeroDivisionError(f"division by zero in {f}") from None
        raise PoleError(f"{f} is infinite") from None


def _admitted(model: models.Model, factor: hypergeometric.Factor, own: tuple[str, ...]) -> hypergeometric.Factor:
    """A rising factorial whose start has a fractional slope is a plain product to the ring."""
    if factor.kind != "rising" or all(
        models.has_integer_slope(model.fraction(factor.arguments[0]), name) for name in own
    ):
        return factor
    return hypergeometric.Factor("product", factor.arguments[::-1], factor.exponent)


def _objection(f: Formula, own: tuple[str, ...]) -> str:
    """What is wrong with the smallest part that is no term."""
    for part in () if isinstance(f, Product) else f.parts:
        if not isinstance(part, Leaf) and models.Model([part], own).atoms:
            return _objection(part, own)
    base, exponent = as_power(f)
    linear = f"that is not integer-linear in {', '.join(own)}"
    if exponent < 0 and isinstance(base, Add):
        return f"{base} is a sum of dissimilar terms, and cannot be a divisor"
    if isinstance(f, Pow) and not f.base:
        return f"{f} has the base 0"
    if isinstance(f, Pow) and (both := sorted(f.base.names & f.exponent.names & set(own))):
        return f"{f} has {both[0]} both in what is multiplied and in the number of factors"
    if isinstance(f, Pow) and not (
        f.exponent.names and all(models.has_integer_slope(f.exponent, name) for name in own)
    ):
        return f"{f} has an exponent {linear if f.exponent.names else 'that is not an integer'}"
    if isinstance(f, Product):
        return f"{f} needs a rational factor that is free of the bounds, and integer-linear bounds"
    if isinstance(f, Call) and not all(models.has_integer_slope(x, name) for x in f.parts for name in own):
        return f"{f} has an argument {linear}"
    return f"{f} is not supported"
