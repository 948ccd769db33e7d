"""
The plain form of a sum, for pickles and for conversion to another ring.

It is the list of written terms, each (coefficient, [(kind, arguments, exponent), ...]) in Sage's fractions.
"""

from __future__ import annotations

from ...arith import Tower
from .._deferred import hypergeometric


def to_stored(total: hypergeometric.TermSum) -> list:
    export = total.domain.export
    return [
        (export(coefficient), [(kind, [*map(export, arguments)], exponent) for kind, arguments, exponent in factors])
        for coefficient, factors in total.terms
    ]


def from_stored(tower: Tower, stored: list) -> hypergeometric.TermSum:
    written = [
        hypergeometric.Term(c, tuple(hypergeometric.Factor(*factor) for factor in factors)) for c, factors in stored
    ]
    values = [x for c, factors in written for x in (c, *(a for factor in factors for a in factor.arguments))]
    domain = hypergeometric.domain_holding(tower, values)
    terms = [term.map(domain.fraction) for term in written]
    for factor in (factor for term in terms for factor in term.factors):
        if reason := hypergeometric.objection(factor, tower.own):
            raise ValueError(f"not a hypergeometric term: {hypergeometric.shown_factor(domain, factor)} {reason}")
    return hypergeometric.TermSum(domain, (hypergeometric.fold(*term, len(tower.own)) for term in terms))
