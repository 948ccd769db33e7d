"""
Summands with definite sums that have no closed form.

Such a sum is a P-recursive sequence once it is long enough. So the scope is cut there, and the short ones are added up.
"""

from collections.abc import Sequence

from ..errors import DivergentSumError, PoleError
from ..formulas import ZERO, Formula, Leaf, Mul, Point, Ranged, Sum, fresh_name, multiply, replaced, substitute, symbol
from ..models import collected, conditions_for, depth_of, has_definite_sum, related
from ..regions import Cut, Run, Scope, Singular, Stride
from ..regular import Regular, Summing, supported


def _holds(conditions: Sequence[Formula], scope: Scope) -> bool:
    for form in conditions:
        if not scope.nonnegative(form):
            if scope.maximum(-form) is not None:
                scope.fix(form)
            return False
    return True


def with_factors_outside(node: Ranged, point: Point, scope: Scope, summing: Summing) -> Formula | None:
    """An inner sum without the factors that belong to the outer one, unless a zero of those meets a pole."""
    if not isinstance(scope, Run) or not isinstance(node.body, Mul):
        return None
    inside = [x for x in node.body.parts if node.index in x.names]
    outside = multiply(*(x for x in node.body.parts if node.index not in x.names))
    if not inside or isinstance(outside, Leaf):
        return None
    try:
        factor = Regular(scope, summing).written(outside, point)
        return factor * summing(Sum(multiply(*inside), node.index, node.low, node.high), point, scope)
    except (Singular, PoleError, DivergentSumError):
        return None


def has_recurrences(f: Formula, run: Run) -> bool:
    """Whether the recurrences of the sums in a summand hold throughout a run."""
    if not has_definite_sum(f, [run.name]):
        return True
    conditions = conditions_for(f, run.name, run.integers)
    return conditions is not None and _holds(conditions, run)


def kept(node: Ranged, point: Point, scope: Scope) -> Formula:
    """A ``Summing`` that leaves a definite sum as it is, and makes sure that each of its terms is regular."""
    found = Regular(scope).written(node, point)
    if not isinstance(node, Sum) or not has_definite_sum(node, point):
        return found
    low, high = substitute(node.low, point), substitute(node.high, point)
    run = Run(scope, fresh_name("j", scope.integers | found.names | node.names), low, high)
    if scope.nonnegative(high - low):
        try:
            Regular(run, kept).written(node.body, point | {node.index: symbol(run.name)})
        except (Cut, Stride) as reason:
            if reason.scope is not run:
                raise
            raise Singular from None
    return found


def _definite(f: Formula, scope: Scope) -> set[Formula]:
    return {x for x in f.walk() if isinstance(x, Sum) and has_definite_sum(x, scope.integers)}


def with_few_sums(f: Formula, scope: Scope) -> Formula:
    """A regular formula in which no definite sum is a combination of the others, if there is one."""
    if len(before := _definite(f, scope)) < 2:
        return f
    found, conditions = related(f, scope.integers)
    found = collected(found, scope.integers)
    if len(_definite(found, scope)) >= len(before) or not _holds(conditions, scope):
        return f
    try:
        return supported(Regular(scope, kept).written(found, {}), scope) if found else ZERO
    except Singular:
        return f


def with_sums_done(boundary: Formula, f: Formula, scope: Scope, summing: Summing) -> Formula:
    """The boundary terms of the summand f. Its sums may have become definite there; those that cancel are not tried."""
    if not (deepest := depth_of(f)):
        return boundary

    def done(node: Formula) -> Formula | None:
        if not isinstance(node, Sum):
            return None
        is_definite = has_definite_sum(node, node.low.names | node.high.names) or not (node.high - node.low).names
        return summing(node, {}, scope) if is_definite and depth_of(node) <= deepest else node

    return replaced(with_few_sums(boundary, scope), done)
