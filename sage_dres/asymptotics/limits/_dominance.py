"""What decides convergence where there is no expansion: the dominant term of a denominator, and rates of growth."""

from itertools import product as choices

from ...arith import RationalNumber, rational
from ...constants import is_rational_in, is_zero, modulus, sign, tidy
from ...errors import DivergentSumError, UndecidedError
from ...formulas import Call, Formula, is_call, multiply, shifted
from ...formulas import functions as fn
from ...models import member_of
from ..expansions import characteristic_roots
from ..summands import (
    SeriesTerm,
    bases_and_exponents,
    coefficients,
    factorial_growth,
    first_regular,
    growth,
    products,
    recurrence_of,
    split_sequences,
    terms,
)
from ._conditions import diverges


def _dominant(f: Formula, k: str) -> tuple[SeriesTerm, list[Formula]]:
    """The largest term of a sum, and the moduli that must be below 1 for the others to be exponentially smaller."""
    some = sorted(terms(f, k), key=lambda term: len(str(term.base)) if term.base.names else 0)
    for top in (term for term in some if not term.nested):
        gaps = [(growth(term, k).factorial - growth(top, k).factorial, term.base) for term in some if term is not top]
        ratios = [modulus(z) / modulus(top.base) for d, z in gaps if not d]
        if all(d <= 0 for d, _ in gaps) and all(x.names or sign(1 - x) == 1 for x in ratios):
            return top, [x for x in ratios if x.names]
    raise UndecidedError(f"no term of {f} is known to dominate the others")


def equivalents(f: Formula, k: str) -> tuple[list[Formula], list[Formula]]:
    """
    The products in f, with each sum in a denominator replaced by its largest term; and moduli that must be below 1.

    After a shift, a spelled f is the sum of these products, each times 1 + O(r^k) for an r < 1.
    """
    found, small = [], list[Formula]()
    for product in products(shifted(f, k, first_regular(f, k)), k):
        factors = []
        for base, exponent in bases_and_exponents(product):
            if exponent < 0 and not is_rational_in(base, k):
                top, ratios = _dominant(base, k)
                base, small = top.formula(k), small + ratios
            factors.append(base**exponent)
        found.append(multiply(*factors))
    return found, small


def rates(sequences: list[Formula], term: SeriesTerm, k: str) -> tuple[RationalNumber, list[Formula]]:
    """The g and some z, such that for the largest z their product is below k!^g (|z| + epsilon)^k in the end."""
    recurrences = [recurrence_of(x, k) for x in sequences]
    bases = [multiply(term.base, *zs) for zs in choices(*map(characteristic_roots, recurrences))]
    return growth(term, k).factorial + sum((factorial_growth(r) for r in recurrences), rational(0)), bases


def rates_of_decay(f: Formula, k: str) -> list[Formula]:
    """The moduli that must be below 1 for a spelled summand with P-recursive sequences to fall geometrically."""
    small = []
    for sequences, term in (parts := split_sequences(shifted(f, k, first_regular(f, k)), k)):
        factorial, bases = rates(sequences, term, k)
        sizes = [] if factorial else list(map(modulus, bases))
        is_tame = all(is_call(x, fn.harmonic, fn.psi, fn.log) for x in term.nested)
        grows = factorial > 0 or any(not x.names and sign(x - 1) == 1 for x in sizes)
        is_alone = len(parts) == len(sequences) == 1 and not term.nested
        is_sharp = is_alone and isinstance(sequences[0], Call) and sequences[0].function.is_dominant
        if grows and is_sharp and is_zero(term.base * coefficients(term.rational, k)[0][-1]) is False:
            raise DivergentSumError(f"{diverges(f.names - {k})}: its terms are not bounded")
        if sizes and not (whole := tidy(multiply(*bases))).names:  # they cannot all be small unless this is
            sizes.append(modulus(whole))
        if factorial > 0 or not is_tame or not all(x.names or sign(1 - x) == 1 for x in sizes):
            raise UndecidedError(f"cannot decide how {f} behaves for large {k}")
        small += [x for x in sizes if x.names]
    return small


def oscillation(f: Formula, k: str) -> tuple[Formula, Formula, list[Formula]] | None:
    """
    Where a series in an orthogonal polynomial of t converges by oscillation, if it has no power but (-1)^k.

    The result is t, the margin that keeps t where they oscillate, and the exponents that must then be negative.
    """
    points, exponents = set(), []
    for sequences, term in split_sequences(shifted(f, k, first_regular(f, k)), k):
        if len(sequences) != 1 or growth(term, k).factorial or term.base not in (1, -1):
            return None
        function, (_, *others), _ = member_of(sequences[0])
        is_tame = all(
            is_call(x, fn.log) or (is_call(x, fn.harmonic, fn.psi) and len(x.parts) == 1) for x in term.nested
        )
        if not function.oscillation or not is_tame or factorial_growth(recurrence_of(sequences[0], k)):
            return None
        margin, amplitude, degree = function.oscillation(*others)
        points.add((others[-1], margin))
        gain = 1 - degree if term.base == 1 else 0  # so many terms in a row have one sign, as a power of k
        exponents.append(tidy(growth(term, k).power + amplitude + gain))
    if len(points) != 1 or not (point := points.pop())[0].names:
        return None
    return *point, exponents
