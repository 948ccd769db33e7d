"""The one limit on the size of what gets expanded."""

import operator
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from .errors import LimitError

__all__ = ["expansion_limit"]

_limit = 5000
_caches: list[Any] = []
_Function = TypeVar("_Function", bound=Callable)


def expansion_limit(new: int | None = None) -> int:
    """
    Return the limit on expansions, and set it if ``new`` is given.

    It bounds the number of shifted terms or factors that are multiplied out. Evaluation at a point may use
    100 times as many. Past it, :class:`~sage_dres.errors.LimitError` is raised before the work starts.

    INPUT:

    - ``new`` -- positive integer (optional)

    OUTPUT: the limit before the call

    EXAMPLES::

        sage: R.<x> = QQ[]
        sage: previous = expansion_limit(10); previous
        5000
        sage: (1/(x + 11) - 1/x).antidifference()
        Traceback (most recent call last):
        ...
        sage_dres.errors.LimitError: the number of terms to expand is 11, over the limit of 10;
        expansion_limit(n) raises it
        sage: expansion_limit(previous)
        10
    """
    global _limit
    previous = _limit
    if new is not None:
        if operator.index(new) < 1:
            raise ValueError(f"the limit must be positive, not {new}")
        _limit = operator.index(new)
        for cached in _caches if _limit != previous else ():
            cached.cache_clear()
    return previous


def _check_size(size: int, what: str, cheap: bool = False) -> None:
    """Refuse ``size`` steps of work; ``cheap`` steps are those on numbers rather than polynomials."""
    bound = _limit * 100 if cheap else _limit
    if size > bound:
        shown = size if size < 10**100 else "more than 10^100"
        raise LimitError(f"{what} is {shown}, over the limit of {bound}; expansion_limit(n) raises it")


def _cached(maxsize: int) -> Callable[[_Function], _Function]:
    """As ``lru_cache``, for a search whose outcome depends on the limit: it is emptied when that changes."""

    def register(function: _Function) -> _Function:
        _caches.append(lru_cache(maxsize)(function))
        return _caches[-1]

    return register
