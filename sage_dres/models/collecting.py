"""Formulas with like terms collected. These are identities of meromorphic functions: no pole is looked for."""

from collections.abc import Iterable
from functools import lru_cache

from ..algebra.hypergeometric import term_from_ratio
from ..formulas import Formula, Leaf
from .q import q_collected
from .terms import Model, model_of


def collected(f: Formula, integers: Iterable[str] = ()) -> Formula:
    """A sum of dissimilar products. If it is 0 then so is the formula, where the ``integers`` are integers."""
    return f if isinstance(f, Leaf) else _collected(f, tuple(sorted(f.names.intersection(integers))))


@lru_cache(maxsize=4096)
def _collected(f: Formula, integers: tuple[str, ...]) -> Formula:
    if (found := q_collected(f, integers)) is not None:
        return found
    model = model_of(f, integers)
    return model.formula(model.sums[0].shown())


def term_with_ratio(ratio: Formula, n: str, start: int) -> Formula:
    """The product of a rational function over start, ..., n - 1, where it has no zero and no pole."""
    model = Model([ratio], [n])
    fraction = model.sums[0].rational()
    assert fraction is not None
    return model.formula([term_from_ratio(model.domain, fraction, model.name(n), start)])
