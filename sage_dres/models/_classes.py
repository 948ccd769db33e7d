"""The classes of summands, from the narrowest to the widest. To add one, add it to ``CLASSES``."""

from collections.abc import Iterable
from functools import lru_cache

from ..formulas import ZERO, Formula, shifted
from ._fractions import Fractions
from ._shifted import Shifted
from .holonomic import PRecursive
from .lucas import common_offset, dividing_pair, parallel_antidifference, strided_index
from .nested import Nested
from .q import QHypergeometric
from .terms import Hypergeometric, SummandClass, Telescoped

CLASSES: list[SummandClass] = [Hypergeometric(), QHypergeometric(), Nested(), PRecursive(), Shifted(), Fractions()]


def _others(f: Formula, integers: Iterable[str], *own: str) -> tuple[str, ...]:
    return tuple(sorted(f.names.intersection(integers).difference(own)))


def decompose(f: Formula, k: str, integers: Iterable[str] = ()) -> tuple[Formula, Formula] | None:
    """As ``SummandClass.decompose``, in the first class that has the summand."""
    return _decompose(f, k, _others(f, integers, k))


def telescope(f: Formula, k: str, n: str, integers: Iterable[str] = ()) -> Telescoped | None:
    """As ``SummandClass.telescope``, in the first class that has the summand."""
    return _telescope(f, k, n, _others(f, integers, k, n))


@lru_cache(maxsize=256)
def _decompose(f: Formula, k: str, integers: tuple[str, ...]) -> tuple[Formula, Formula] | None:
    if (pair := dividing_pair(f, k)) and (offset := common_offset(f, k, integers)):
        found = decompose(shifted(f, k, -offset), k, set(integers) - offset.names)
        return found and (shifted(found[0], k, offset), shifted(found[1], k, offset))
    if pair and strided_index(f, k, integers) and (g := parallel_antidifference(pair, f, k, integers)):
        return g, ZERO  # as a q-term it would keep the powers of an irrational root
    return next(filter(None, (kind.decompose(f, k, integers) for kind in CLASSES)), None)


@lru_cache(maxsize=256)
def _telescope(f: Formula, k: str, n: str, integers: tuple[str, ...]) -> Telescoped | None:
    return next(filter(None, (kind.telescope(f, k, n, integers) for kind in CLASSES)), None)
