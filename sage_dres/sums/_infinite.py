"""Runs without an end."""

from collections.abc import Callable
from contextlib import suppress
from itertools import product

from ..errors import DivergentSumError, UndecidedError
from ..formulas import ZERO, Formula, Pow, Sum, add, fresh_name, is_call, replaced, substitute, symbol
from ..formulas import functions as fn
from ..models import decompose
from ..regions import Condition, Cut, Run, Scope, Singular, describe, slope
from ..series import Real, bilateral_series, closed_series, convergence, limit, sign, vanishing
from ._ledger import Cited, note
from ._limits import continued, in_gammas
from ._regular import Regular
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


def without_real(condition: Formula) -> Formula:
    return replaced(condition, lambda x: x.parts[0] if is_call(x, fn.real) else None)


def _rational_series(scope: Scope) -> Callable[[Formula, str], Formula]:
    return lambda f, k: rational_sum(f, Run(scope, k, ZERO, None))


def _exclude_each_other(margin: Formula, other: Formula) -> bool:
    room = without_real(margin + other)
    return not room.names and sign(room) in (0, -1)


def _holds(condition: Formula | Real, scope: Scope) -> bool:
    """Decide that a real part is positive if it is a form, and else require it."""
    if isinstance(condition, Real):
        if not scope.is_form(condition.f):
            scope.require(Condition("real", condition.f))
        return True
    form = without_real(condition)
    if form.names <= scope.integers:
        form = Regular(scope).written(form, {})
    if scope.is_form(form):
        return scope.positive(form)
    for other in (c for c in scope.notes.provisos if c.kind == "convergent"):
        if _exclude_each_other(condition, other.f):
            needed = " and ".join(describe(Condition("convergent", x)) for x in (other.f, condition))
            names = ", ".join(sorted(condition.names))
            raise DivergentSumError(f"the series diverges for general values of {names}: it needs {needed}")
    scope.require(Condition("convergent", condition))
    return True


def require_convergence(f: Formula, run: Run) -> UndecidedError | None:
    """``DivergentSumError``, or else the reason why the question is open, if it is."""
    try:
        conditions = convergence(_outwards(f, run), run.name, _rational_series(run.outer))
    except UndecidedError as doubt:
        return doubt
    if not all(_holds(condition, run.outer) for condition in conditions):
        raise DivergentSumError(f"the series diverges: {f} does not tend to 0 fast enough")
    return None


def require_null_terms(f: Formula, run: Run) -> None:
    conditions = vanishing(_outwards(f, run), run.name, _rational_series(run.outer))
    if not all(_holds(condition, run.outer) for condition in conditions):
        raise DivergentSumError(f"the series diverges: {f} does not tend to 0")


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
    if found is None or not all(_holds(condition, run.outer) for condition in found[1]):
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
    if closed is not None and all(_holds(condition, run.outer) for condition in closed[1]):
        try:
            return _specialized(closed[0], run.outer)
        except Singular:
            pass
    return None


def _circle(f: Formula, run: Run) -> Formula | None:
    """abs(x) - r, if one half needs that to be positive and the other negative, and both converge where it is 0."""
    k, turn = run.name, symbol(fresh_name("t", f.names))

    def conditions(g: Formula) -> list[Formula | Real]:
        return [c for half in (g, substitute(g, {k: -symbol(k)})) for c in convergence(half, k)]

    with suppress(UndecidedError, DivergentSumError):
        margins = [c for c in conditions(f) if not isinstance(c, Real)] if f.names != {k} else []
        for margin, name in product(margins, sorted(f.names - {k})):
            radius = margin + (size := fn.absolute(symbol(name)))
            if not radius.names and size - radius in margins:
                on_it = conditions(substitute(f, {name: radius * fn.E ** (fn.I * turn)}))
                return size - radius if all(c == Real(turn) for c in on_it) else None
    return None


def over_all_integers(f: Formula, run: Run) -> Formula:
    """The closed form of the whole series. Without one, the run is cut in two if that may give one."""
    k, closed = run.name, None
    with suppress(UndecidedError, DivergentSumError), quietly(run.outer):
        closed = bilateral_series(f, k, _rational_series(run.outer))
    if (circle := _circle(f, run)) is not None:
        run.outer.require(Condition("zero", circle))
        return Sum(f, k, -fn.INFINITY, fn.INFINITY)
    with suppress(Singular):
        if closed is not None and all(_holds(condition, run.outer) for condition in closed[1]):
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
