"""The irreducible factors of a polynomial, grouped by sigma: splitting, dispersion and the denominator bound."""

from collections.abc import Iterable
from math import lcm
from typing import NamedTuple

from ...arith import Frac, Poly, polynomials
from ...limits import _check_size
from ._equivalence import profile, shift_between
from ._forms import divisor
from ._shifts import Shift

Factor = tuple[Poly, int]
Orbit = dict[int, Factor]  # sigma raises the position by 1


class Splitting(NamedTuple):
    special: list[Factor]
    normal: list[Orbit]


def _chains(shift: Shift, factors: list[Factor]) -> tuple[list[Orbit], list[Factor]]:
    """The runs of consecutive shifts among the factors, and the factors that form cycles."""
    places = {Frac(p): i for i, (p, _) in enumerate(factors)}
    following = [places.get(Frac(shift.moved(p))) for p, _ in factors]
    chains, left = [], dict(enumerate(factors))
    for start in range(len(factors)):
        if start not in following:
            chain: Orbit = {}
            place: int | None = start
            while place is not None:
                chain[len(chain)], place = left.pop(place), following[place]
            chains.append(chain)
    return chains, list(left.values())


def presumed_splitting(shift: Shift, factors: list[Factor]) -> Splitting:
    """A guess that needs no annihilator: every run of consecutive shifts is a normal orbit of its own."""
    chains, cycles = _chains(shift, factors)
    return Splitting(cycles, chains)


def splitting(shift: Shift, factors: list[Factor]) -> Splitting:
    chains, special = _chains(shift, factors)
    orbits: list[Orbit] = []
    for chain in sorted(chains, key=lambda chain: len(chain[0][0])):
        p = chain[0][0]
        for orbit in orbits:
            if (i := shift_between(shift, orbit[0][0], p)) is not None:
                orbit |= {i + j: factor for j, factor in chain.items()}
                break
        else:
            if profile(shift, p).period:
                special += chain.values()
            else:
                orbits.append(chain)
    return Splitting(special, orbits)


def multiply(shift: Shift, factors: Iterable[Factor]) -> Poly:
    return polynomials.product((p**e for p, e in factors), shift.ring.constant(1))


def closure(shift: Shift, special: Iterable[Factor]) -> Poly:
    """The least common multiple of all shifts of some powers of special polynomials. sigma maps it to an associate."""
    orders: dict[Frac, int] = {}
    for p, multiplicity in special:
        while orders.get(Frac(p), 0) < multiplicity:
            orders[Frac(p)], p = multiplicity, shift.moved(p)
    return multiply(shift, ((p.num, e) for p, e in orders.items()))


def dispersion(orbit: Orbit) -> int:
    return max(orbit) - min(orbit)


def denominator_bound(shift: Shift, orbits: list[Orbit]) -> Poly:
    """Theorem 8: the gcd of the products of sigma^i(v) and of sigma^(-i-1)(v), for i below the dispersion of v."""
    factors = []
    for orbit in orbits:
        _check_size(dispersion(orbit), "the number of shifted factors in the denominator bound")
        p, before, total = orbit[min(orbit)][0], 0, sum(e for _, e in orbit.values())
        for i in range(min(orbit), max(orbit)):
            before += orbit[i][1] if i in orbit else 0
            factors.append((p, min(before, total - before)))
            p = shift.moved(p)
    return multiply(shift, factors)


def equivalence(shift: Shift, f: Frac, g: Frac) -> int | None:
    """The i nearest to 0 for which sigma^i(f)/g lies in K, or ``None``. Neither is zero."""
    ours, theirs = divisor(f, shift.generators), divisor(g, shift.generators)
    if sorted(e for _, e in ours) != sorted(e for _, e in theirs):
        return None
    target, period = {Frac(q): e for q, e in theirs}, 1
    candidates: Iterable[int | None]
    for p, multiplicity in sorted(ours, key=lambda factor: len(factor[0])):
        if (own := profile(shift, p).period) is None:
            candidates = (shift_between(shift, p, q) for q, e in theirs if e == multiplicity)
            break
        period = lcm(period, own)
    else:
        _check_size(period, "the period of the polynomial")
        candidates = sorted(range(-((period - 1) // 2), period // 2 + 1), key=lambda i: (abs(i), -i))
    return next(
        (i for i in candidates if i is not None and {Frac(shift.moved(p, i)): e for p, e in ours} == target), None
    )
