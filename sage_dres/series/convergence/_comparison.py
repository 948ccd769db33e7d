"""
Conditions for absolute convergence, for a hypergeometric term with parameters times any sequence of numbers.

That sequence is replaced by the scales of its expansion. Logarithms do not matter, since the conditions are strict.
"""

from collections.abc import Iterator

from ...asymptotics.limits import Real, Small, number_sequence
from ...asymptotics.summands import (
    affine,
    bases_and_exponents,
    coefficients,
    first_regular,
    growth,
    known_sign,
    power_base,
    products,
    spelled,
    terms,
)
from ...constants import ball, is_rational_in, modulus, sign, tidy
from ...errors import UndecidedError
from ...formulas import ONE, Formula, Number, Pow, factors_of, multiply, shifted, symbol, terms_of
from ...formulas import functions as fn


def _gaussian(f: Formula, k: str) -> Small | None:
    """The condition for z^p(k) to fall faster than any factorial, if p is a polynomial of degree 2 or more."""
    if not (isinstance(f, Pow) and k not in f.base.names and is_rational_in(f.exponent, k)):
        return None
    above, below = coefficients(f.exponent, k)
    if len(below) > 1 or len(above) < 3:
        return None
    lead = tidy(above[-1] / below[0])
    return Small(lead, True) if f.base == fn.E else Small(modulus(power_base(f.base, lead)), False)


def _comparable(f: Formula, k: str) -> list[Formula]:
    """(m k + a)^(n k + b) is within a constant factor of (m k + 1)^(n k) (k + 1)^b."""
    if isinstance(f, Pow) and all(k in x.names for x in f.parts) and f.names != {k}:
        (m, _), (n, b), x = affine(f.base, k), affine(f.exponent, k), symbol(k)
        if isinstance(m, Number) and isinstance(n, Number) and m.value > 0:
            return [(m * x + 1) ** (n * x), (x + 1) ** b]
    return [f]


def _products(f: Formula, k: str) -> Iterator[list[Formula]]:
    """Only sums with parameters are multiplied out. The terms of the others may cancel."""
    for c, factors in map(factors_of, terms_of(f)):
        moving = spelled(multiply(*(x for x in factors if not x.names <= {k})), k)
        yield from ([c, *(x for x in factors if x.names <= {k}), *product] for product in products(moving, k))


def _of_product(product: list[Formula], k: str) -> list[Small]:
    powers = bases_and_exponents(product)
    factors = [y**e if e < 0 else y for x, e in powers for y in _comparable(x, k) for _ in range(max(e, 1))]
    gaussians = {x: small for x in factors if (small := _gaussian(x, k))}
    plain = multiply(*(x for x in factors if x.names <= {k} and x not in gaussians))
    rest = multiply(*(x for x in factors if not x.names <= {k} and x not in gaussians))
    found: list[Small] = list(gaussians.values())
    start = first_regular(rest, k)
    for term in terms(shifted(rest, k, start), k):
        d, z, p, *_ = growth(term, k)
        p -= d * start
        if term.nested:
            raise UndecidedError(f"the growth of {term.nested[0]} is not known")
        for scale in number_sequence(plain, k, ball).scales():
            if gaussians or (side := known_sign(scale.factorial + d)) < 0:
                continue
            size = tidy(modulus(z) * modulus(scale.base * fn.E**scale.factorial))
            if side > 0 or size.names or size != ONE:
                found.append(Small(2 * ONE if side else size, False))
            elif (stretch := known_sign(scale.stretch)) >= 0:
                found.append(Small(ONE if stretch else tidy(p + scale.power - scale.factorial / 2 + 1), True))
    return found


def absolute_convergence(f: Formula, k: str) -> list[Small | Real]:
    """Sufficient conditions for the series of f to converge absolutely."""
    found = [small for product in _products(f, k) for small in _of_product(product, k)]
    if not all(x.names or sign(x if is_exponent else x - 1) == -1 for x, is_exponent in found):
        raise UndecidedError(f"cannot decide how {f} behaves for large {k}")
    return [small for small in found if small.size.names]
