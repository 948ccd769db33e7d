"""
The packages that load when they are first used. With isl, they take longer to import than all the others together.

Write ``sums.Question`` inside a function, or in an annotation that is not evaluated.
"""

from typing import TYPE_CHECKING

from sage.misc.lazy_import import lazy_import

__all__ = [
    "constants",
    "fields",
    "hypergeometric",
    "mahler",
    "models",
    "multivariate",
    "presentation",
    "proofs",
    "regions",
    "regular",
    "series",
    "solving",
    "sums",
]

if TYPE_CHECKING:
    from .. import constants, models, presentation, proofs, regions, regular, series, solving, sums
    from ..algebra import fields, hypergeometric, mahler, multivariate
else:
    lazy_import(
        "sage_dres",
        ["constants", "models", "presentation", "proofs", "regions", "regular", "series", "solving", "sums"],
    )
    lazy_import("sage_dres.algebra", ["fields", "hypergeometric", "mahler", "multivariate"])


def load_all() -> None:
    """For a process that forks, so that each of its children need not."""
    for name in __all__:
        dir(globals()[name])
