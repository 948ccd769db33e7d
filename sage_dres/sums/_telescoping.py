"""
The sum of a difference over a run.

If g(k + 1) - g(k) = f(k) as meromorphic functions and f is regular on the run, then the sum is the difference of g at
the ends, whatever poles g has in between: move k a little, add, and take the limit. Where g has a pole at an end, we
step inwards. All parameters that leave the length of the run alone can be moved as well. So they are taken as generic,
and only the final formula is looked at for their integer values.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..errors import PoleError
from ..formulas import (
    ZERO,
    Call,
    Formula,
    Point,
    Ranged,
    Sum,
    add,
    fresh_name,
    has_sum,
    qpochhammer,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..models import collected, has_definite_sum
from ..regions import Along, Run, Scope, Singular, primitive, slope
from ..regular import Regular, continued
from ._inner import kept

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
        scope.floor(form / slope(form, min(form.names)))
    return [Length(t, form, {x: symbol(x) + (symbol(t) - form) / slope(form, x)}) for x in units]


@contextmanager
def quietly(scope: Scope) -> Iterator[None]:
    """Only the summand and the final formula need provisos: the sum is continuous wherever the summand is."""
    known = len(scope.notes.provisos)
    try:
        yield
    finally:
        scope.notes.provisos[known:] = [c for c in scope.notes.provisos[known:] if c.is_of_convergence]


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
            try:
                terms.append(-inwards * regular.at(f, {k: end + steps * inwards - int(inwards < 0)}))
            except PoleError:
                break
    raise Singular


def between_ends(g: Formula, f: Formula, run: Run) -> Formula | None:
    """The sum of f, which is the difference of g; ``None`` if g has poles all along."""
    assert run.low is not None and run.high is not None and run.count is not None
    outer, k, count = run.outer, run.name, run.count
    scope, length = outer, Length("", ZERO, {})
    if len(outer.integers) > bool(count.names) and is_meromorphic(g):
        length = lengths(count, outer, g.names | f.names | run.integers)[0]
        scope = Along(outer, length.name, length.form)
    g, f, low, high = (substitute(x, length.change) for x in (g, f, run.low, run.high))
    try:
        with quietly(outer):
            first, below = at_end(g, f, k, low, 1, Regular(scope, kept))
            last, above = at_end(g, f, k, high + 1, -1, Regular(scope, kept))
            if not outer.nonnegative(count - below - above):
                raise Singular
            if scope is outer:
                return last - first
            return continued(length.restored(collected(last - first, scope.integers)), length.form, Regular(outer))
    except Singular:
        if count.names and outer.maximum(count) is not None:
            outer.fix(count)
        return None
