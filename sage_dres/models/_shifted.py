"""Summands that telescope as they are written, whatever functions they hold: sqrt(k + 1) - sqrt(k)."""

from collections import defaultdict
from collections.abc import Sequence

from ..constants import expanded
from ..formulas import (
    ZERO,
    Call,
    Formula,
    Fraction,
    add,
    denominator,
    factors_of,
    multiply,
    numerator,
    offset_of,
    powers_in,
    shifted,
    terms_of,
)
from ..limits import _check_size
from .terms import SummandClass, Telescoped


def place_in_orbit(f: Formula, k: str) -> int:
    """An integer that grows by 1 when k does, if k occurs."""
    places = []
    for leaf in (x for x in f.walk() if isinstance(x, Fraction) and k in x.names & f.names):
        for powers in (powers_in(p, k) for p in (numerator(leaf), denominator(leaf)) if k in p.names):
            degree = max(powers)
            places.append(offset_of(powers.get(degree - 1, ZERO) / powers[degree] / degree))
    return min(places, default=0)


def shifted_together(f: Formula, k: str) -> tuple[Formula, Formula]:
    """A g and an r with f = g(k + 1) - g(k) + r, where r has one shift of each product of functions."""
    classes: dict[Formula, list[tuple[int, Formula]]] = defaultdict(list)
    for term in terms_of(expanded(f)):
        factors = multiply(*factors_of(term)[1])
        place = place_in_orbit(factors, k)
        classes[shifted(factors, k, -place)].append((place, term))
    differences, rests = list[Formula](), list[Formula]()
    for terms in classes.values():
        lowest = min(place for place, _ in terms)
        for place, term in terms:
            _check_size(place - lowest, "the number of terms to expand")
            differences += [shifted(term, k, i) for i in range(lowest - place, 0)]
            rests.append(shifted(term, k, lowest - place))
    return add(*differences), add(*rests)


class Shifted(SummandClass):
    """Any summand in analytic functions. It is tried last, and succeeds only if shifts of its terms cancel."""

    def decompose(self, f: Formula, k: str, integers: Sequence[str]) -> tuple[Formula, Formula] | None:
        functions = (x.function for x in f.walk() if isinstance(x, Call) and k in x.names)
        if any(function.is_formal or not function.is_analytic for function in functions):  # its poles are not known
            return None
        g, rest = shifted_together(f, k)
        return (g, rest) if g and len(terms_of(rest)) + 2 <= len(terms_of(expanded(f))) else None

    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        return None
