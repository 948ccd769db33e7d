"""Runs without an end."""

from collections.abc import Callable
from contextlib import suppress

from ..errors import DivergentSumError, UndecidedError
from ..formulas import ZERO, Formula, Pow, Sum, add, is_call, replaced, substitute, symbol
from ..formulas import functions as fn
from ..models import decompose
from ..regions import Cut, Run, Scope, Singular, slope
from ..regular import Regular, continued, in_gammas
from ..series import bilateral_series, closed_series, convergence, limit, on_a_circle, vanishing
from ._convergent import all_hold, require
from ._ledger import Cited, note
from ._telescoping import at_end, quietly
from .rational import rational_sum


def _outwards(f: Formula, run: Run) -> Formula:
    """The terms from the finite end on, numbered from 0."""
    k = symbol(run.name)
    return substitute(f, {run.name: run.low + k if run.low is not None else (run.high or ZERO) - k})


def has_waves(f: Formula, k: str) -> bool:
    """Whether it has sines, cosines or complex exponentials, which a normal form would turn into other powers."""
    return any(
        k in x.names and (is_call(x, fn.sin, fn.cos) or (isinstance(x, Pow) and fn.I in x.exponent.walk()))
        for x in f.walk()
    )


def _rational_series(scope: Scope) -> Callable[[Formula, str], Formula]:
    return lambda f, k: rational_sum(f, Run(scope, k, ZERO, None))


def require_convergence(f: Formula, run: Run) -> UndecidedError | None:
    """``DivergentSumError``, or else the reason why the question is open, if it is."""
    term, k = _outwards(f, run), run.name
    try:
        conditions = convergence(term, k, _rational_series(run.outer))
        require(on_a_circle([term], k, conditions) or conditions, run.outer, f"{f} does not tend to 0 fast enough")
    except UndecidedError as doubt:
        return UndecidedError(str(doubt))
    return None


def require_null_terms(f: Formula, run: Run) -> None:
    try:
        conditions = vanishing(_outwards(f, run), run.name, _rational_series(run.outer))
    except UndecidedError as doubt:
        raise UndecidedError(f"cannot decide whether the terms of the series tend to 0: {doubt}") from None
    require(conditions, run.outer, f"{f} does not tend to 0")


def without_even_powers(f: Formula, run: Run) -> Formula:
    """Even multiples of the integer parameters leave the powers of -1."""

    def image(x: Formula) -> Formula | None:
        if not (isinstance(x, Pow) and x.base == -1 and x.exponent.linear):
            return None
        even = [symbol(n) * c for n, c in x.exponent.linear[0].items() if n in run.outer.integers and (c / 2).q == 1]
        return (-1) ** (x.exponent - add(*even)) if even else None

    return replaced(f, image)


def require_known_signs(f: Formula, run: Run) -> None:
    """Divide by the remainders of the integer parameters in powers of -1, since the large terms may cancel for some."""
    for x in f.walk():
        if isinstance(x, Pow) and x.base == -1 and x.exponent.linear:
            for name in sorted(x.names & run.outer.integers):
                run.outer.floor(symbol(name) * slope(x.exponent, name) / 2)


def _specialized(f: Formula, scope: Scope) -> Formula:
    """A formula for generic parameters, at the integers of a scope."""
    with quietly(scope):
        return continued(in_gammas(f), ZERO, Regular(scope))


def to_infinity(g: Formula, f: Formula, run: Run) -> Formula | None:
    """The sum of f, which is the difference of g; ``None`` if the limit of g is not found."""
    end, inwards = (run.low, 1) if run.low is not None else ((run.high or ZERO) + 1, -1)
    found = limit(_outwards(g, run), run.name, _rational_series(run.outer))
    if found is None or not all_hold(found[1], run.outer):
        return None
    try:
        with quietly(run.outer):
            first, _ = at_end(g, f, run.name, end, inwards, Regular(run.outer))
        return (_specialized(found[0], run.outer) - first) * inwards
    except Singular:
        return None


def series_value(f: Formula, run: Run) -> Formula | None:
    """The closed form of a convergent series, if one is known."""
    term = _outwards(f, run)
    with quietly(run.outer):
        closed = closed_series(term, run.name, _rational_series(run.outer))
    with suppress(Singular, UndecidedError):  # by Abel's theorem it holds on a circle too
        if closed is not None and all_hold(on_a_circle([term], run.name, closed[1]) or closed[1], run.outer):
            return _specialized(closed[0], run.outer)
    return None


def _is_on_a_circle(f: Formula, run: Run) -> bool:
    """Whether its halves converge together only there. That is then required."""
    k = run.name
    halves = [f, substitute(f, {k: -1 - symbol(k)})]
    with suppress(UndecidedError, DivergentSumError):
        if f.names != {k} and (found := on_a_circle(halves, k, [c for half in halves for c in convergence(half, k)])):
            return bool(all_hold(found, run.outer))
    return False


def over_all_integers(f: Formula, run: Run) -> Formula:
    """The closed form of the whole series. Without one, the run is cut in two if that may give one."""
    k, closed = run.name, None
    if _is_on_a_circle(f, run):
        return Sum(f, k, -fn.INFINITY, fn.INFINITY)
    with suppress(UndecidedError, DivergentSumError), quietly(run.outer):
        closed = bilateral_series(f, k, _rational_series(run.outer))
    with suppress(Singular):
        if closed is not None and all_hold(closed[1], run.outer):
            run.notes.has_terms = True
            found = _specialized(closed[0], run.outer)
            note(Cited(Sum(f, k, -fn.INFINITY, fn.INFINITY), found))
            return found
    halves = Run(run.outer, k, ZERO, None), Run(run.outer, k, None, ZERO)
    telescopes = (parts := decompose(f, k, run.integers)) is not None and not parts[1]
    if (
        telescopes
        or f.names & run.outer.integers
        or any(require_convergence(f, h) or series_value(f, h) is not None for h in halves)
    ):
        raise Cut(run, ZERO)
    return Sum(f, k, -fn.INFINITY, fn.INFINITY)


def as_series(f: Formula, run: Run) -> Formula:
    return (
        Sum(_outwards(f, run), run.name, ZERO, fn.INFINITY)
        if run.low is None
        else Sum(f, run.name, run.low, fn.INFINITY)
    )
