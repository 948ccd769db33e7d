"""The questions that can be asked about a series."""

from functools import partial

from ..asymptotics.limits import (
    Conditions,
    Oracle,
    Sufficient,
    apart,
    convergent,
    deciding,
    directions,
    diverges,
    has_no_zero,
    limit_of,
    small_zero,
)
from ..constants import is_zero, tidy
from ..errors import DivergentSumError, UndecidedError
from ..formulas import ZERO, Formula, Sum, fresh_name, substitute, symbol, value
from ..formulas import functions as fn
from ..presentation import shortest
from .closed_forms import RationalSeries, finite_part, over_all_integers, q_series_sum, triple_product
from .convergence import conditions_of, null_conditions
from .digits import sealed, series_ball, unsealed


def _as_it_is(f: Formula, k: str) -> Formula:
    return Sum(f, k, ZERO, fn.INFINITY)


def _oracle(rational_series: RationalSeries) -> Oracle:
    return Oracle(partial(finite_part, rational_series=rational_series), series_ball)


def _unsealed(conditions: Conditions) -> Conditions:
    return type(conditions)(unsealed(c) if isinstance(c, Formula) else type(c)(unsealed(c.f)) for c in conditions)


def _answer(f: Formula | None, conditions: Conditions) -> tuple[Formula, Conditions] | None:
    return None if f is None else (unsealed(f), _unsealed(conditions))


def convergence_conditions(term: Formula, k: str, rational_series: RationalSeries = _as_it_is) -> Conditions:
    """
    The conditions under which the series over k converges: formulas whose real parts must be positive.

    ``DivergentSumError`` if it diverges for general values of the parameters, and ``UndecidedError`` if that is open.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import convergence_conditions
        sage: convergence_conditions(read("binomial(2k, k) x^k"), "k")
        [1/4 - abs(x)]
    """
    term = sealed(term)
    # Only inner sums need closed forms. Without those, all callers share one verdict.
    has_sums = any(isinstance(x, Sum) for x in term.walk())
    return _unsealed(conditions_of(term, k, _oracle(rational_series) if has_sums else Oracle(evaluator=series_ball)))


def limit(f: Formula, k: str, rational_series: RationalSeries = _as_it_is) -> tuple[Formula, Conditions] | None:
    """
    The limit as the integer k grows, and its conditions; ``None`` if there is none, or none is found.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import limit
        sage: limit(read("harmonic(2k) - harmonic(k) + k binomial(2k, k)^2/16^k"), "k")
        (log(2) + 1/pi, [])
    """
    try:
        if choices := directions(f := sealed(f), k):
            found = next(filter(None, (series.limit() for series in choices)), None)
        else:
            found = limit_of(f, k, _oracle(rational_series))
        return found and _answer(*found)
    except (UndecidedError, ZeroDivisionError):  # an antidifference may divide by a constant that is 0 in disguise
        return None


def vanishing(term: Formula, k: str, rational_series: RationalSeries = _as_it_is) -> Conditions:
    """
    The conditions under which the terms of a series tend to 0. The errors are those of :func:`convergence_conditions`.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import vanishing
        sage: vanishing(read("k x^k"), "k")
        [1 - abs(x)]
    """
    if not directions(sealed(term), k):
        return _unsealed(null_conditions(sealed(term), k, _oracle(rational_series)))
    if (found := limit(term, k)) is None or (is_null := is_zero(found[0], series_ball)) is None:
        raise UndecidedError(f"cannot decide whether {term} tends to 0")
    if not is_null:
        raise DivergentSumError(f"{diverges(term.names - {k})}: {term} does not tend to 0", _leading=found[0])
    return Sufficient(found[1])


def closed_series(
    term: Formula, k: str, rational_series: RationalSeries = _as_it_is
) -> tuple[Formula, Conditions] | None:
    """
    The sum over k >= 0 and the conditions of its convergence, or ``None`` if no closed form is found.

    The formula may have removable singularities in the parameters. Some series come down to that of a rational
    function f, from 0 on; ``rational_series(f, k)`` gives its value, which by default is the sum itself.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import closed_series
        sage: closed_series(read("binomial(2k, k) x^k"), "k")
        (1/sqrt(1 - 4*x), [1/4 - abs(x)])
        sage: closed_series(read("harmonic(k + 1)^2/(k + 1)^2"), "k")
        (17*pi^4/360, [])
    """
    if parts := apart(term := sealed(term), k):
        closed = closed_series(parts[0], k)
        return closed and (closed[0] + rational_series(parts[1], k), closed[1])
    if choices := deciding(term, k, fresh_name("n", term.names | {k})):
        series, conditions = convergent(choices)
        return _answer(q_series_sum(series), conditions)
    conditions = convergence_conditions(term, k, rational_series)
    return _answer(finite_part(term, k, rational_series), conditions)


def bilateral_series(
    term: Formula, k: str, rational_series: RationalSeries = _as_it_is
) -> tuple[Formula, Conditions] | None:
    """
    The sum over all integers and its conditions, if it has a closed form as a whole; else ``None``.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import bilateral_series
        sage: bilateral_series(read("q^(k^2)"), "k")
        (qpochhammer(-q, q^2, oo)^2*qpochhammer(q^2, q^2, oo), [1 - abs(q)])
    """
    if choices := directions(term := sealed(term), k):
        return next(filter(None, (_answer(triple_product(s), s.conditions([]) or []) for s in choices)), None)
    mirrored = substitute(term, {k: -symbol(k)})
    conditions = [c for half in (term, mirrored) for c in convergence_conditions(half, k, rational_series)]
    total = over_all_integers(term, k)
    if total is None and (folded := finite_part(term + mirrored, k, rational_series)) is not None:
        total = folded - value(term, {k: ZERO})
    return _answer(total and shortest(tidy(total)), list(dict.fromkeys(conditions)))


def never_vanishes(f: Formula, k: str) -> bool:
    """
    Whether a sequence of numbers is proved not to be 0 at any natural k.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import never_vanishes
        sage: never_vanishes(read("k! - 5"), "k"), never_vanishes(read("k! - 6"), "k")
        (True, False)
    """
    return has_no_zero(sealed(f), k, series_ball)


def first_zero(f: Formula, k: str, count: int) -> int | None:
    """
    A small natural k at which a sequence of numbers is proved to be 0; ``None`` is no proof that there is none.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import first_zero
        sage: first_zero(read("fibonacci(k + 2) - (k + 2)^2"), "k", 100r)
        10
    """
    return small_zero(sealed(f), k, count, series_ball)
