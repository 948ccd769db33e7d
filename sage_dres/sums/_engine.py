"""
The sum of a regular formula over a run: which method applies, and why.

1. Terms that are 0 at one end are left out there.
2. The rational part is a combination of polygamma values.
3. What has an antidifference telescopes.
4. A finite sum is found from its recurrence in the length of the run. A series goes to ``_series``.
5. A short run is added up. What is left stays a sum, and the reason goes to the notes.
"""

from dataclasses import replace
from functools import partial
from math import lcm

from ..errors import LimitError, NoClosedFormError, NoTelescoperError, PoleError, UndecidedError
from ..formulas import (
    ONE,
    ZERO,
    Add,
    At,
    Formula,
    Leaf,
    Point,
    Pow,
    Product,
    Ranged,
    Sum,
    add,
    as_power,
    denominator,
    factors_of,
    has_sum,
    is_call,
    is_integral,
    multiply,
    substitute,
    terms_of,
)
from ..formulas import functions as fn
from ..limits import _check_size
from ..models import collected, has_definite_sum
from ..regions import Cut, Kind, PoleInRange, Run, Scope, Singular, Stride, slope
from ..regular import Regular, supported
from ._defined import far_terms
from ._elementary import named_antidifference, rewritten
from ._far_poles import with_far_pole
from ._inner import has_recurrences, with_factors_outside, with_few_sums
from ._ledger import Cited, decompose, nested_antidifference, note
from ._ranges import Runs, require_no_pole
from ._recurrences import by_recurrence
from ._series import series_sum
from ._steps import divisors, ends, rational_run, require_stride, telescoped
from ._telescoping import is_definite
from .rational import RationalBox, is_rational_in

_FEW = 100  # lengths of a run that are worth one case each, with one integer parameter
_ADDED = 200  # terms that are added without a search for an antidifference


def evaluated(f: Formula, point: Point, scope: Scope) -> Formula:
    """The value of a formula throughout a scope, with its sums done."""
    return Regular(scope, summed).at(f, point)


def summed(node: Ranged, point: Point, scope: Scope) -> Formula:
    if isinstance(node, Product):
        return _product(node, point, scope)
    box = RationalBox.of(node)
    reduced = None if box is None else box.combination([(ONE, point)], scope, partial(require_no_pole, scope=scope))
    if reduced is None and (found := with_factors_outside(node, point, scope, summed)) is not None:
        return found
    if reduced is None:
        return substitute(node, point) if box and box.finite_parts else _from_inside(node, point, scope)
    if box is None or not box.is_harmonic(point, scope) or not has_sum(reduced):
        note(Cited(At(node, point), reduced, True))
        return reduced
    notes = scope.notes
    scope.notes = replace(notes, provisos=[], failures=[])
    try:
        found = _from_inside(node, point, scope)
        if not scope.notes.failures and all(c.kind != Kind.OPEN for c in scope.notes.provisos):
            notes.provisos += scope.notes.provisos
            notes.has_terms = True
            return found
    except (UndecidedError, LimitError):
        pass
    finally:
        scope.notes = notes
    return reduced


def _from_inside(node: Ranged, point: Point, scope: Scope) -> Formula:
    runs, parts = Runs(node, point, scope, summed, partial(far_terms, summing=summed)), []
    for summand, run in runs:
        try:
            parts.append(summand if run is None else _run_sum(summand, run))
        except (Cut, Stride) as reason:
            assert run is not None
            runs.divide(run, reason)
    return with_few_sums(add(*parts), scope) if has_definite_sum(node.body, [node.index]) else add(*parts)


def _product(node: Product, point: Point, scope: Scope) -> Formula:
    """Only its poles are looked for."""
    count = Regular(scope, summed).written(node.high - node.low + 1, point)
    if scope.is_form(count) and not scope.nonnegative(count):
        reverse = Product(node.body, node.index, node.high + 1, node.low - 1)
        return Regular(scope, summed).written(reverse**-1, point)
    if isinstance(node.body, Leaf) or not scope.is_form(count):
        return substitute(node, point) if count else fn.gamma(1)
    runs = Runs(node, point, scope, summed)
    return multiply(*(f if run is None else Product(f, run.name, *ends(run)) for f, run in runs))


def _run_sum(f: Formula, run: Run) -> Formula:
    k = run.name
    known = run.notes.antidifferences.get(f) if run.count is not None else None
    if known is not None and not has_definite_sum(f, [k]) and (found := telescoped(known, f, run, summed)) is not None:
        return found
    f = _trimmed(f, run)
    if run.count is None:
        return series_sum(f, run, summed, _run_sum)
    if not is_rational_in(f, k):
        f = collected(f, run.integers)
    rational = add(*(term for term in terms_of(f) if is_rational_in(term, k)))
    if rational == f:
        return rational_run(f, run)
    rest = f - rational
    require_stride(rest, run)
    run.notes.has_terms = True
    return _other_sum(rest, run) + rational_run(rational, run)


def _trimmed(f: Formula, run: Run) -> Formula:
    """Cut where 1/gamma is known to be 0 at one end, unless that needs the remainders of a parameter."""
    k = run.name

    def is_worth(x: Formula) -> bool:
        if not run.is_form(x) or k not in x.names:
            return run.known(-x)
        step = slope(x, k).value
        end = run.low if step > 0 else run.high
        if end is not None and not run.outer.known(-substitute(x, {k: end})):
            return False
        rest = substitute(x, {k: ZERO})
        if all((slope(rest, name).value / step).q == 1 for name in rest.names) or run.known(-x):
            return True
        # From here on the terms are 0 too, and the place is linear.
        place = rest * (1 if step < 0 else -1)
        if (
            end is None
            and run.outer.known(rest)
            and step.q == 1
            and all(slope(rest, x).value.q == 1 for x in rest.names)
        ):
            other = run.high if step > 0 else run.low
            if other is None or run.outer.positive((place - other) * (1 if step < 0 else -1)):
                raise Cut(run, run.outer.floor(place) + int(step > 0))
        return end is None

    return supported(f, run, is_worth)


def _other_sum(f: Formula, run: Run) -> Formula:
    assert run.count is not None
    k, count = run.name, run.count.as_integer()
    if count is not None and count <= _ADDED and not f.names - {k}:
        return _added(f, run, count)
    _require_period(f, run)
    if (found := with_far_pole(f, run, summed)) is not None:
        return found
    done: Formula = ZERO
    rest = f
    parts = decompose(f, k, run.integers)
    if parts is None and (simpler := rewritten(f, run)) is not f:
        f, parts = simpler, decompose(simpler, k, run.integers)
    if parts and _breaks_off(f, k) and has_sum(parts[0]):
        parts = None  # its few terms are added
    if parts and parts[0] and not is_definite(parts[0], f, run) and has_recurrences(f, run):
        g, remainder = parts
        if (found := telescoped(g, f - remainder, run, summed)) is not None:
            done, rest = found, remainder
    return done + _without_antidifference(rest, run) if rest else done


def _breaks_off(f: Formula, k: str) -> bool:
    """Whether a term is 0 from some fixed k on."""
    arguments = (x.parts[0] for x in divisors(f) if is_call(x, fn.gamma) and x.names == {k})
    return any(is_integral(x) and slope(x, k).value < 0 for x in arguments)


def _require_period(f: Formula, run: Run) -> None:
    """A rational function times roots of unity is rational on each residue class. Use that if it costs no case."""
    k, orders = run.name, []
    for term in terms_of(f):
        moving = [x for x in factors_of(term)[1] if not is_rational_in(x, k)]
        if not all(isinstance(x, Pow) and x.base == -1 and x.exponent.linear for x in moving):
            return
        orders.append(int((add(*(slope(x.parts[1], k) for x in moving)) / 2).value.q))  # type: ignore[attr-defined]
    period = lcm(*orders)
    assert run.count is not None
    is_free = all((slope(run.count, x).value / period).q == 1 for x in run.count.names)
    if period > 1 and is_free and any(k in _poles(term).names for term in terms_of(f)):
        raise Stride(run, k, period)


def _poles(term: Formula) -> Formula:
    coefficient, factors = factors_of(term)
    below = [base for base, exponent in map(as_power, factors) if exponent < 0 and isinstance(base, Add)]
    return multiply(denominator(coefficient), *below)


def _added(f: Formula, run: Run, count: int) -> Formula:
    assert run.low is not None
    _check_size(count, "the number of terms to add", cheap=f.names == {run.name})
    regular, terms = Regular(run.outer, summed), []
    for place in (run.low + j for j in range(count)):
        try:
            terms.append(regular.at(f, {run.name: place}))
        except PoleError:
            raise PoleInRange({run.name: place}) from None
    return add(*terms)


def _without_antidifference(f: Formula, run: Run) -> Formula:
    count, outer = run.count, run.outer
    assert count is not None
    if (length := count.as_integer()) is not None:
        return _added(f, run, length)
    if (longest := outer.maximum(count)) is not None and longest.value * len(outer.integers) ** 3 <= _FEW:
        outer.fix(count)
    if count.names.isdisjoint(f.names):
        if (rest := supported(f, run)) != f:
            return _run_sum(rest, run)
        g = nested_antidifference(f, run.name, run.integers, run.low or ZERO) or named_antidifference(f, run)
        found = None if g is None else telescoped(g, f, run, summed)
        return Sum(f, run.name, *ends(run)) if found is None else found
    try:
        return by_recurrence(f, run, summed)
    except (NoClosedFormError, NoTelescoperError, UndecidedError, Singular) as error:
        reason = str(error) or "its closed form for generic parameters has a pole here"
    if (rest := supported(f, run)) != f:
        return _run_sum(rest, run)
    run.notes.failures.append(reason)
    return Sum(f, run.name, *ends(run))
