"""An inner sum is done without the factors that belong to the outer one, unless a zero of those meets a pole."""

from ...errors import DivergentSumError, PoleError
from ...formulas import Formula, Leaf, Mul, Ranged, Sum, multiply
from ...regions import Run, Singular
from ...regular import Derivation
from ..engine import Failure, Whole


def _split(node: Ranged) -> tuple[Formula, Formula]:
    """The factors that are free of the index, and the others."""
    parts = node.body.parts if isinstance(node.body, Mul) else ()
    return multiply(*(x for x in parts if node.index not in x.names)), multiply(
        *(x for x in parts if node.index in x.names)
    )


def applies(problem: Whole) -> bool:
    if not isinstance(problem.scope, Run):
        return False
    outside, inside = _split(problem.node)
    return inside != 1 and not isinstance(outside, Leaf)


def derive(problem: Whole) -> Derivation | Failure:
    node, summer = problem.node, problem.engine.on(problem.scope)
    outside, inside = _split(node)
    try:
        factor = summer.written(outside, problem.point)
        return summer.derivation(factor * summer.ranged(Sum(inside, node.index, node.low, node.high), problem.point))
    except (Singular, PoleError, DivergentSumError):
        return Failure("the factors have no value apart from each other")
