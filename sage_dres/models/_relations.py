"""The normal form of formulas in nested sums and P-recursive sequences."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache

from ..formulas import At, Formula, Ranged, RootSum, is_call, replaced, symbol
from ..formulas import functions as fn
from ..formulas.functions import lucas_pair_of
from .collecting import collected
from .generators import Outside, Translation, is_sum
from .holonomic import Sequences, has_definite_sum, is_sequence
from .lucas import reduced
from .nested import NestedSums, with_plain_sums


def normal_form(f: Formula, integers: Iterable[str] = (), shortest: bool = False) -> Formula:
    """
    As ``collected``, and over independent sums, one vector of each sequence, and no products of Lucas sequences.

    It is equal to the formula wherever neither has a pole or a reversed range. For a formula that will be read,
    ``shortest`` searches for the fewest calls of Lucas sequences instead, which is far slower.
    """
    if not any(is_sum(x) or is_sequence(x) for x in f.walk()):
        return collected(f, integers)
    integers = tuple(sorted(f.names.intersection(integers)))
    return _normal_form(f, integers, shortest and any(map(lucas_pair_of, f.walk())))


@lru_cache(maxsize=1024)
def _normal_form(f: Formula, integers: tuple[str, ...], shortest: bool) -> Formula:
    f = with_plain_sums(f, integers)
    for i, name in enumerate(integers):
        nodes = [x for x in dict.fromkeys(_outermost(f)) if name in x.names and x.names.isdisjoint(integers[:i])]
        sums = [x for x in nodes if is_sum(x)]
        images = {x: x for x in sums} if _are_generators(sums, name) else _images(NestedSums, sums, name, integers)
        rest = [x for x in nodes if x not in images and not lucas_pair_of(x) and not has_definite_sum(x, integers)]
        images |= _images(Sequences, rest, name, integers)
        f = replaced(f, lambda x, images=images: images.get(x, x if isinstance(x, _BINDING) else None))  # type: ignore[misc]
    return reduced(f, integers, shortest) if any(map(lucas_pair_of, _outermost(f))) else collected(f, integers)


_BINDING = Ranged, RootSum, At


def _outermost(f: Formula) -> Iterator[Formula]:
    if is_sum(f) or is_sequence(f):
        yield f
    elif not isinstance(f, _BINDING):
        yield from (x for part in f.parts for x in _outermost(part))


def _are_generators(sums: Sequence[Formula], name: str) -> bool:
    """Harmonic numbers of the variable itself, of positive orders, are independent and need no tower."""
    return all(
        is_call(x, fn.harmonic) and x.parts[0] == symbol(name) and all((r.as_integer() or 0) > 1 for r in x.parts[1:])
        for x in sums
    )


def _images(
    kind: Callable[..., Translation], nodes: Sequence[Formula], name: str, integers: Sequence[str]
) -> dict[Formula, Formula]:
    """Those of the nodes that a kind of translation takes, each with its formula in the generators."""
    try:
        found = kind(nodes, [name], integers) if nodes else None
        return {x: found.formula(found.element(x)) for x in nodes if found}
    except (Outside, ZeroDivisionError):  # the step of a sum may be a factorial at a pole
        inside = [x for x in nodes if len(nodes) > 1 and _images(kind, [x], name, integers)]
        return _images(kind, inside, name, integers) if len(inside) < len(nodes) else {}
