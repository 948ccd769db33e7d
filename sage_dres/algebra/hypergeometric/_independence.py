"""
Proofs that merged terms are linearly independent over the rational functions, on which every "no" rests.

Terms whose quotient is not rational under the shift of some variable are independent. Terms that agree under all
shifts differ by constants, and of those we know only powers of pi and, over Q, real radicals.
"""

from collections.abc import Sequence

from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from ...arith import Domain, Frac
from ...errors import UndecidedError
from ._factors import Factor, Term, divided, slope_denominator
from ._folding import fold
from ._formulas import shown
from ._normal_form import GammaNormalForm
from ._ratios import Arrangement, is_hypergeometric, is_rational_ratio


def _quotient(domain: Domain, above: Term, below: Term) -> tuple[Factor, ...]:
    return fold(Frac.constant(domain.ring, 1), divided(above.factors, below.factors), len(domain.tower.own)).factors


def _refine(domain: Domain, terms: list[Term], name: str) -> list[list[Term]]:
    """Group terms by their behaviour under the least shift of one variable that suits them all."""
    index = domain.names.index(name)
    quotients = [_quotient(domain, term, terms[0]) for term in terms]
    factors = [factor for quotient in quotients for factor in quotient]
    steps = slope_denominator((x for factor in factors for x in factor.linear_arguments()), [index])
    if not all(is_hypergeometric(factor, index, steps) for factor in factors):
        return [terms]
    arrangement = Arrangement(domain, [name])
    groups: list[list[Term]] = []
    for term in terms:
        for members in groups:
            ratio = arrangement.ratio(_quotient(domain, term, members[0]), 0, steps)
            if is_rational_ratio(arrangement.line, [(f.at_multiple(steps), e) for f, e in ratio]):
                members.append(term)
                break
        else:
            groups.append([term])
    return groups


def _constants_differ(domain: Domain, terms: list[Term]) -> bool:
    """By Lindemann's theorem for pi, and Besicovitch's for the roots of primes."""
    over_rationals = domain.tower.constants.fraction_field() is QQ
    seen = set()
    for term in terms:
        atoms = GammaNormalForm(domain, _quotient(domain, term, terms[0]))
        usable = over_rationals and all(p < 2**64 and Integer(p).is_prime() for p in atoms.radicals)
        if atoms.others or (over_rationals and not usable):
            return False
        seen.add((atoms.root_pi, frozenset(atoms.radicals.items() if usable else ())))
    return len(seen) == len(terms)


def _doubts(domain: Domain, terms: Sequence[Term]) -> list[list[Term] | None]:
    """For each type of term, ``None`` if its members are independent and otherwise the members."""
    groups = [list(terms)] if terms else []
    for name in domain.names:
        groups = [part for g in groups for part in (_refine(domain, g, name) if len(g) > 1 else [g])]
    return [None if len(g) == 1 or _constants_differ(domain, g) else g for g in groups]


def _undecided(domain: Domain, terms: list[Term]) -> UndecidedError:
    one = Frac.constant(domain.ring, 1)
    names = " and ".join(str(shown(domain, [Term(one, term.factors)])) for term in terms)
    return UndecidedError(
        f"cannot decide whether {names} are linearly independent over the rational functions; treat them one by one"
    )


def require_survivor(domain: Domain, terms: Sequence[Term]) -> None:
    """Raise ``UndecidedError`` unless it is proved that no sum of nonzero rational multiples of the terms is zero."""
    doubts = _doubts(domain, terms)
    if doubts and all(doubts) and doubts[0]:
        raise _undecided(domain, doubts[0])


def require_independent(domain: Domain, terms: Sequence[Term]) -> None:
    """Raise ``UndecidedError`` unless the terms are proved to be independent."""
    for doubt in filter(None, _doubts(domain, terms)):
        raise _undecided(domain, doubt)
