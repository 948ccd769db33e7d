"""Conditions that exclude each other. If they are |z| < 1 and |z| > 1, the series may yet converge where |z| = 1."""

from collections.abc import Sequence
from itertools import combinations

from ...asymptotics.limits import Circle, Conditions, Oracle, Real, Sufficient
from ...asymptotics.summands import SeriesTerm, regular_tail, terms
from ...constants import looks_negative, modulus, sign, tidy
from ...errors import DivergentSumError
from ...formulas import Formula, Leaf, add, fresh_name, is_call, replaced, symbol, terms_of, without_calls
from ...formulas import functions as fn
from ._criteria import conditions_of

_POWERS = (1, -1, 2, -2, 3, -3, 4, -4)


def small_number(margin: Formula) -> Formula | None:
    """
    The z for which a margin says that |z| < 1, or ``None``.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import small_number
        sage: small_number(read("abs(x) - 2"))
        2/x
    """
    above = add(*(term for term in terms_of(margin) if not term.names))
    sizes = [term for term in terms_of(margin) if term.names]
    if not above or len(sizes) != 1 or replaced(sizes[0], lambda x: above if is_call(x, fn.absolute) else None).names:
        return None
    if looks_negative(sizes[0]) != (sign(above) == 1):
        return None
    return without_calls(-sizes[0] / above, fn.absolute) ** (1 if looks_negative(sizes[0]) else -1)


def _room(margin: Formula, other: Formula) -> int | None:
    """The sign of the gap between a lower and an upper bound on one quantity; ``None`` for any other two margins."""
    z, w = small_number(margin), small_number(other)
    if z is None or w is None:
        return None if (gap := without_calls(margin + other, fn.real)).names else sign(gap)
    return None if (both := tidy(z * w)).names else sign(1 - modulus(both))


def exclude_each_other(margin: Formula, other: Formula) -> bool:
    """
    Whether it is proved that two margins never both have positive real parts.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import exclude_each_other
        sage: exclude_each_other(read("1 - abs(x)"), read("1 - 2/abs(x)"))
        True
    """
    return _room(margin, other) in (0, -1)


def _turned(term: SeriesTerm, z: Formula, inverse: Formula, wave: Formula) -> tuple[SeriesTerm, Formula | None]:
    """The term on the circle |z| = 1: a base c z^j becomes c wave^j. If |c| = 1, also that base or its inverse."""
    for j in _POWERS if term.base.names else ():
        if not (c := tidy(term.base * (inverse if j > 0 else z) ** abs(j))).names:
            unit = c * z**j if j > 0 else z**-j / c
            return term._replace(base=c * wave**j), None if sign(1 - modulus(c)) else unit
    return term, None


def on_a_circle(summands: Sequence[Formula], k: str, conditions: Conditions) -> Conditions | None:
    """
    Conditions for all the series to converge on |z| = 1, if the given ones ask for both |z| < 1 and |z| > 1.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import convergence_conditions, on_a_circle
        sage: f = read("(x^k + x^-k)/(k + 1)")
        sage: on_a_circle([f], "k", convergence_conditions(f, "k"))
        [Circle(f=abs(x) - 1), abs(x - 1)]
    """
    margins = sorted((c for c in conditions if isinstance(c, Formula)), key=lambda c: (len(str(c)), str(c)))
    if not (pair := next((pair for pair in combinations(margins, 2) if _room(*pair) == 0), ())):
        return None
    if (z := small_number(pair[0])) is None or (w := small_number(pair[1])) is None:
        return None
    inverse = tidy(w / tidy(z * w))
    turn = fresh_name("t", frozenset({k}).union(*(f.names for f in summands)))
    wave = fn.E ** (fn.I * symbol(turn))
    halves = [[_turned(t, z, inverse, wave) for t in terms(regular_tail(f, k)[1], k)] for f in summands]
    try:
        found = [c for half in halves for c in conditions_of(add(*(term.formula(k) for term, _ in half)), k, Oracle())]
    except DivergentSumError:
        return None
    found = [c for c in found if c != Real(symbol(turn))]
    kept = [c for c in found if not isinstance(c, Formula) or turn not in c.names]
    units = [unit for half in halves for _, unit in half if unit is not None and kept != found]
    place: Conditions = [
        Circle(tidy(-pair[0]) if any(x.names and looks_negative(x) for x in terms_of(pair[0])) else pair[0])
    ]
    if not isinstance(z, Leaf) and isinstance(t := tidy((z + inverse) / 2), Leaf):  # as for Chebyshev's polynomials
        place, units = [Real(t), 1 - modulus(t)], [unit for unit in units if tidy(unit * unit - z * z)]
    return Sufficient(dict.fromkeys([*place, *kept, *(modulus(tidy(unit - 1)) for unit in units)]))
