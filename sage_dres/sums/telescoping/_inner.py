"""
Summands with definite sums that have no closed form.

Such a sum is a P-recursive sequence once it is long enough. So the scope is cut there, and the short ones are added up.
"""

from collections.abc import Sequence

from ...formulas import Formula, Point, Ranged, Sum, fresh_name, replaced, substitute, symbol
from ...models import collected, conditions_for, depth_of, has_definite_sum, related
from ...regions import Cut, Run, Scope, Singular, Stride
from ...regular import Regular, supported
from ..engine import Summer


def _holds(conditions: Sequence[Formula], scope: Scope) -> bool:
    for form in conditions:
        if not scope.nonnegative(form):
            if scope.maximum(-form) is not None:
                scope.fix(form)
            return False
    return True


def has_recurrences(f: Formula, run: Run) -> bool:
    """Whether the recurrences of the sums in a summand hold throughout a run."""
    if not has_definite_sum(f, [run.name]):
        return True
    found = conditions_for(f, run.name, run.integers)
    return found is not None and _holds(found[0], run) and all(map(run.nonzero, found[1]))


class Keeping(Regular):
    """Leaves a definite sum as it is, and makes sure that each of its terms is regular."""

    def ranged(self, f: Ranged, point: Point) -> Formula:
        scope, found = self.scope, self.take(Regular(self.scope).derived(f, point))
        if not isinstance(f, Sum) or not has_definite_sum(f, point):
            return found
        low, high = substitute(f.low, point), substitute(f.high, point)
        run = Run(scope, fresh_name("j", scope.integers | found.names | f.names), low, high)
        if scope.nonnegative(high - low):
            try:
                self.take(self.on(run).derived(f.body, point | {f.index: symbol(run.name)}))
            except (Cut, Stride) as reason:
                if reason.scope is not run:
                    raise
                raise Singular from None
        return found


def _definite(f: Formula, scope: Scope) -> set[Formula]:
    return {x for x in f.walk() if isinstance(x, Sum) and has_definite_sum(x, scope.integers)}


def with_few_sums(f: Formula, regular: Regular) -> Formula:
    """A regular formula in which no definite sum is a combination of the others, if there is one."""
    scope = regular.scope
    if len(before := _definite(f, scope)) < 2:
        return f
    found, conditions = related(f, scope.integers)
    found = collected(found, scope.integers)
    if len(_definite(found, scope)) >= len(before) or not _holds(conditions, scope):
        return f
    try:
        return supported(regular.take(Keeping(scope).derived(found, {})), scope)
    except Singular:
        return f


def with_sums_done(boundary: Formula, f: Formula, summer: Summer) -> Formula:
    """The boundary terms of the summand f. Its sums may have become definite there; those that cancel are not tried."""
    if not (deepest := depth_of(f)):
        return boundary

    def done(node: Formula) -> Formula | None:
        if not isinstance(node, Sum):
            return None
        is_definite = has_definite_sum(node, node.low.names | node.high.names) or not (node.high - node.low).names
        return summer.ranged(node, {}) if is_definite and depth_of(node) <= deepest else node

    return replaced(with_few_sums(boundary, summer), done)
