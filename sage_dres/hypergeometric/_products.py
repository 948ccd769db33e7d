"""The term that has a given shift ratio."""

from ..arith._domain import Domain
from ..arith._fractions import Frac
from ._factors import Factor, Term, alternating, linear
from ._folding import fold
from ._ratios import Arrangement, factor_powers


def term_from_ratio(domain: Domain, ratio: Frac, name: str, start: int) -> Term:
    """The product of ratio(j) over start <= j < k, where k is the named generator."""
    own, arrangement = len(domain.tower.own), Arrangement(domain, [name])
    line, one = arrangement.line, arrangement.one
    k = Frac(domain.ring.gen(domain.names.index(name)))
    constant, orbits = factor_powers(line, [(arrangement.inward(ratio), 1)])
    factors = [Factor("power", (arrangement.outward(constant), k - start))]
    for p, exponent, position in (member for orbit in orbits.values() for member in orbit):
        first = arrangement.outward(line.fraction(p)) - k + start
        form = linear(first, own) if line.degree(p) == 1 else None
        if form is None:
            # All members of an orbit are written with one polynomial, so that their products merge.
            base = line.shift(p, -position)
            coefficients = [arrangement.outward(line.fraction(line.coefficient(base, i))) for i in range(line.degree(p))]
            factors.append(Factor("product", (k + position, *coefficients), exponent))
            factors.append(Factor("product", (one * (start + position), *coefficients), -exponent))
        elif (first.as_integer() or 0) > 0:
            factors.append(Factor("factorial", (first + k - start - 1,), exponent))
            factors.append(Factor("factorial", (first - 1,), -exponent))
        elif next(filter(None, form.slopes), 0) < 0:
            factors += [Factor("falling", (-first, k - start), exponent), alternating((k - start) * exponent)]
        else:
            factors.append(Factor("rising", (first, k - start), exponent))
    return fold(one, factors, own)
