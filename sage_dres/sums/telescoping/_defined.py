"""The inner sums of a series as sequences that their recurrences define, whose growth and tails can be bounded."""

from ...errors import SummationError
from ...formulas import ZERO, Formula, Number, Prefixed, Recurrent, Sum, replaced, shifted, symbol
from ...formulas import functions as fn
from ...limits import _cached
from ...models import has_definite_sum
from ...solving import as_function
from ..engine import Engine, Methods
from ._recurrences import SumSequence


@_cached(64)
def _sequence(node: Sum, k: str, methods: Methods) -> Recurrent | None:
    sums = SumSequence(node, k, Engine(methods))
    try:
        recurrence, sides, _ = sums.relation()
        if len(sides) > 1 and any(side.value for side in sides):
            return None
        found = as_function("inner_sum", recurrence._replace(rhs=sides[0].value), recurrence.start, sums.term)
    except (SummationError, ValueError):
        return None
    return found.tail if isinstance(found, Prefixed) else found


def in_sequences(term: Formula, k: str, engine: Engine) -> tuple[Formula, int | None]:
    """The term with its definite sums replaced, and the k from which it is the same; ``None`` if it has none."""
    starts = []

    def image(node: Formula) -> Formula | None:
        if not isinstance(node, Sum):
            return None
        has_plain_ends = node.low.names | node.high.names <= {k}
        if (
            not (has_plain_ends and has_definite_sum(node, [k]))
            or (found := _sequence(node, k, engine.methods)) is None
        ):
            return node
        starts.append(found.start)
        return found(symbol(k))

    return replaced(term, image), max(starts, default=None)


def far_terms(term: Formula, k: str, engine: Engine) -> Formula:
    """Those from where its inner sums are sequences."""
    defined, start = in_sequences(term, k, engine)
    return shifted(defined, k, max(start or 0, 0))


def for_digits(f: Formula, engine: Engine) -> Formula:
    """A constant formula, with that done in each of its series."""

    def image(node: Formula) -> Formula | None:
        if not isinstance(node, Sum) or node.high != fn.INFINITY:
            return None
        body, start = in_sequences(node.body, node.index, engine)
        if start is None or (low := node.low.as_integer()) is None:
            return node
        head = Sum(node.body, node.index, node.low, Number(start - 1)) if low < start else ZERO
        return head + Sum(body, node.index, Number(max(low, start)), node.high)

    return replaced(f, image)
