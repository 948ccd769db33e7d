"""Nested sums of a rational function over a box telescope to its faces."""

from contextlib import suppress

from ...errors import LimitError, UndecidedError
from ...formulas import ONE, At, has_sum, substitute
from ...regions import Kind
from ...regular import Derivation
from ..engine import Added, Failure, PartialFractions, Whole, first_failure
from ..rational import RationalBox


def applies(problem: Whole) -> bool:
    return RationalBox.of(problem.node) is not None


def derive(problem: Whole) -> Derivation | Failure:
    node, point, scope, box = problem.node, problem.point, problem.scope, RationalBox.of(problem.node)
    assert box is not None
    if (found := box.combination([(ONE, point)], scope)) is None:
        return Derivation(substitute(node, point)) if box.finite_parts else Failure("the box has no natural sides")
    if has_sum(found.value) and box.is_harmonic(point, scope):
        with suppress(UndecidedError, LimitError):
            nested = problem.continued()
            if not first_failure(nested) and all(c.kind != Kind.OPEN for c in nested.conditions):
                return nested._replace(steps=(*nested.steps, Added(node)))
    return found._replace(steps=(*found.steps, PartialFractions(At(node, point), found.value)))
