"""
The sum of a difference over a run.

If g(k + 1) - g(k) = f(k) as meromorphic functions and f is regular on the run, then the sum is the difference of g at
the ends, whatever poles g has in between: move k a little, add, and take the limit. Where g has a pole at an end, we
step inwards. All parameters that leave the length of the run alone can be moved as well. So they are taken as generic,
and only the final formula is looked at for their integer values.
"""

from contextlib import suppress
from typing import NamedTuple

from ...constants import is_zero
from ...errors import LimitError, PoleError
from ...formulas import (
    ZERO,
    Add,
    Call,
    Formula,
    Point,
    Pow,
    Ranged,
    Sum,
    add,
    as_power,
    fresh_name,
    has_sum,
    is_call,
    qpochhammer,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ...models import collected, decompose, has_definite_sum
from ...regions import Along, Run, Scope, Singular, primitive, slope
from ...regular import Derivation, Regular, continued
from ...series import limit
from ..convergence import all_hold, rational_series, specialized
from ..engine import Difference, Engine
from ._inner import Keeping, has_recurrences, with_sums_done

_MOST_STEPS = 500
_MOST_STEPS_WITH_SUMS = 8


class Length(NamedTuple):
    """A variable ``name`` for the ``form`` that a length depends on, and the ``change`` that eliminates another."""

    name: str
    form: Formula
    change: Point

    def restored(self, f: Formula) -> Formula:
        return substitute(f, {self.name: self.form})


def lengths(count: Formula, scope: Scope, taken: frozenset[str]) -> list[Length]:
    """The ways to make a variable of the length of a run."""
    form = primitive(count)
    if len(form.names) <= 1 and (not form.names or slope(form, min(form.names)) == 1):
        return [Length(min(form.names, default=fresh_name("t", taken)), form, {})]
    t = fresh_name("t", taken | scope.integers)
    units = [x for x in sorted(form.names, key=lambda x: slope(form, x) != 1) if abs(slope(form, x).value) == 1]
    if not units:
        scope.divide_by_residues(form / slope(form, min(form.names)))
    return [Length(t, form, {x: symbol(x) + (symbol(t) - form) / slope(form, x)}) for x in units]


def is_meromorphic(f: Formula) -> bool:
    """Whether the formula makes sense at values of its variables that are not integers."""
    return not any(
        x.names and (isinstance(x, Ranged) or (isinstance(x, Call) and x.function not in (fn.gamma, qpochhammer)))
        for x in f.walk()
    )


def is_definite(g: Formula, f: Formula, run: Run) -> bool:
    """Whether an antidifference of f has a new sum whose terms depend on the length of the run, and so says nothing."""
    moving = frozenset() if run.count is None else run.count.names
    return not has_definite_sum(f, [run.name]) and any(
        isinstance(x, Sum) and (x.body.names - {x.index}) & moving for x in g.walk()
    )


def at_end(g: Formula, f: Formula, k: str, end: Formula, inwards: int, regular: Regular) -> tuple[Formula, int]:
    """The value of g at an end, and how many terms it took to get to a regular point; else ``Singular``."""
    terms: list[Formula] = []
    for steps in range(_MOST_STEPS_WITH_SUMS if has_sum(g) else _MOST_STEPS):
        try:
            return add(regular.written(g, {k: end + steps * inwards}), *terms), steps
        except Singular:
            if not steps and any(is_zero(x) for x, e in map(as_power, g.walk()) if e < 0 and isinstance(x, Add)):
                break  # a divisor is 0 in disguise, and so at every step
            try:
                terms.append(-inwards * regular.at(f, {k: end + steps * inwards - int(inwards < 0)}))
            except PoleError:
                break
    raise Singular


def between_ends(g: Formula, f: Formula, run: Run) -> Derivation | None:
    """The sum of f, which is the difference of g; ``None`` if g has poles all along."""
    assert run.low is not None and run.high is not None and run.count is not None
    outer, k, count = run.outer, run.name, run.count
    scope, length = outer, Length("", ZERO, {})
    if len(outer.integers) > bool(count.names) and is_meromorphic(g):
        length = lengths(count, outer, g.names | f.names | run.integers)[0]
        scope = Along(outer, length.name, length.form)
    g, f, low, high = (substitute(x, length.change) for x in (g, f, run.low, run.high))
    ends, regular = Keeping(scope), Regular(outer)
    try:
        first, below = at_end(g, f, k, low, 1, ends)
        last, above = at_end(g, f, k, high + 1, -1, ends)
        if not outer.nonnegative(count - below - above):
            raise Singular
        total, conditions, steps = ends.derivation(last - first).by_continuity(scope)
        regular.require(*conditions)
        regular.steps += steps
        if scope is not outer:
            total = continued(length.restored(collected(total, scope.integers)), length.form, regular)
    except Singular:
        if count.names and outer.maximum(count) is not None:
            outer.fix(count)
        return None
    return regular.derivation(total).by_continuity(outer)


def to_infinity(g: Formula, f: Formula, run: Run) -> Derivation | None:
    """The same for a run without an end; ``None`` if the limit of g is not found."""
    end, inwards = (run.low, 1) if run.low is not None else ((run.high or ZERO) + 1, -1)
    found, regular = limit(run.outwards(g), run.name, rational_series(run.outer)), Regular(run.outer)
    if found is None or not all_hold(found[1], regular):
        return None
    try:
        first, _ = at_end(g, f, run.name, end, inwards, regular)
        return regular.derivation((specialized(found[0], regular) - first) * inwards).by_continuity(run.outer)
    except Singular:
        return None


def telescoped(g: Formula, f: Formula, run: Run, engine: Engine) -> Derivation | None:
    """The sum of f, which is the difference of g, over any run."""
    if (found := to_infinity(g, f, run) if run.count is None else between_ends(g, f, run)) is None:
        return None
    summer = engine.on(run.outer)
    total = with_sums_done(summer.take(found), f, summer)
    return summer.derivation(total, Difference(f, g, run.name, *run.ends, total, run.integers))


def decomposed(f: Formula, run: Run, engine: Engine) -> tuple[Formula, Formula] | None:
    """A g and a rest r with f = g(k + 1) - g(k) + r, where g is of use; ``None`` if f is of no class."""
    if (parts := engine.searched(decompose, f, run.name, run.integers)) is None:
        return None
    return parts if parts[0] and not is_definite(parts[0], f, run) and has_recurrences(f, run) else (ZERO, f)


def plain_form(f: Formula, run: Run) -> Formula | None:
    """The form of the terms of a series that is reduced; ``None`` if it is too large, or would lose their sines."""
    is_wave = (
        is_call(x, fn.sin, fn.cos) or (isinstance(x, Pow) and fn.I in x.exponent.walk())
        for x in f.walk()
        if run.name in x.names
    )
    with suppress(LimitError):
        return None if any(is_wave) else collected(f, run.integers)
    return None
