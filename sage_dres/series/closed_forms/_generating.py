"""Convergent series with a P-recursive sequence. Up to a difference they are generating functions (DLMF 18.12)."""

from collections.abc import Callable
from functools import cache, partial

from ...asymptotics.limits import rates
from ...asymptotics.summands import SeriesTerm, split_sequences
from ...constants import Constants, is_zero
from ...errors import PoleError
from ...formulas import ONE, ZERO, Formula, Function, add, multiply, read, rebuilt, substitute, symbol, value
from ...formulas import functions as fn
from ...models import decided, member_of, summable_vectors
from ._hypergeometric import hidden

# The sum of z^k times a term. The arguments after the degree are t, or a and t, or b, a and t.
_RADICAL = "sqrt(1 - 2 t z + z^2)"
_ROWS: list[tuple[Function, str, str]] = [
    (fn.legendre_P, "legendre_P(k, t)", "1/R"),
    (fn.legendre_P, "legendre_P(k, t)/(k + 1)", "log((1 + z + R)/(1 - z + R))/z"),
    (fn.legendre_P, "legendre_P(k + 1, t)/(k + 1)", "log(2/(1 - t z + R))/z"),
    (fn.legendre_P, "legendre_P(k, t)/k!", "exp(t z) bessel_J(0, z sqrt(1 - t^2))"),
    (fn.gegenbauer, "gegenbauer(k, a, t)", "(1 - 2 t z + z^2)^(-a)"),
    (fn.jacobi_P, "jacobi_P(k, b, a, t)", "2^(a + b)/(R (1 - z + R)^b (1 + z + R)^a)"),
    (fn.hermite, "hermite(k, t)/k!", "exp(2 t z - z^2)"),
    (fn.gen_laguerre, "gen_laguerre(k, a, t)", "exp(t z/(z - 1))/(1 - z)^(a + 1)"),
    (fn.gen_laguerre, "gen_laguerre(k, a, t)/rf(a + 1, k)", "exp(z) gamma(a + 1) bessel_J(a, 2 sqrt(t z))/sqrt(t z)^a"),
]


@cache
def _read(text: str) -> Formula:
    return read(text.replace("R", _RADICAL))


def _base_series(sequence: Formula, z: Formula, k: str) -> list[tuple[Formula, Callable[[], Formula]]]:
    """The generating functions of a sequence at z: the summand of each, and a call for its sum, which may fail."""
    function, (_, *others), _ = member_of(sequence)
    point = dict(zip("tab", reversed(others), strict=False)) | {"z": z, "k": symbol(k)}
    rows = (map(_read, row) for known, *row in _ROWS if known is function)
    return [(substitute(term, point) * z ** symbol(k), partial(substitute, total, point)) for term, total in rows]


def _one(sequences: list[Formula], term: SeriesTerm, k: str) -> Formula | None:
    """The series of a term times a sequence. The reduction is for general arguments, so these get names first."""
    if term.powers or term.nested:
        return None
    constants, point = Constants(k), {}
    if len(sequences) == 1 and len(sequences[0].parts) > 1:
        degree, *parameters, x = sequences[0].parts
        if all(x != symbol(name) for name in x.names):
            point, x = {"_t": x}, symbol("_t")
        sequences = [rebuilt(sequences[0], [degree, *map(constants.hide, parameters), x])]
    total = _reduced(sequences, hidden(term, constants), k)
    return total and substitute(constants.show(total), point)


def _reduced(sequences: list[Formula], term: SeriesTerm, k: str) -> Formula | None:
    f = multiply(term.formula(k), *sequences)
    known = _base_series(sequences[0], term.base, k) if len(sequences) == 1 else []
    rows = summable_vectors([f, *(g for g, _ in known)], k) if known else [[ONE]]
    if not rows or not rows[0][0]:
        return None
    weights = [(-c / rows[0][0], *pair) for c, pair in zip(rows[0][1:], known, strict=True)]
    found = decided(f - add(*(c * g for c, g, _ in weights)), k)
    if found is None or found.r:
        return None
    return add(*(c * total() for c, _, total in weights if c)) - value(found.g, {k: ZERO})


def _is_regular(sequences: list[Formula], term: SeriesTerm, k: str) -> bool:
    """Whether the base is no singularity of the generating function. Then Abel's theorem extends it to the circle."""
    factorial, bases = rates(sequences, term, k)
    return bool(factorial) or all(is_zero(z - 1) is False for z in bases)


def generating_function(f: Formula, k: str) -> Formula | None:
    try:
        parts = [_one(*part, k) if part[0] and _is_regular(*part, k) else None for part in split_sequences(f, k)]
    except (PoleError, ZeroDivisionError):  # the general formula has a pole at these arguments
        return None
    return None if None in parts else add(*parts)  # type: ignore[arg-type]
