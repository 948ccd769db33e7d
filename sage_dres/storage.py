"""
The stored form of every parent, element and result.

A pickle names :func:`restore` and holds a kind, a format number and plain Sage data. It names no module or class of
ours besides, and holds no FLINT or PARI object, so that the code behind it is free to change.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from ._startup import transport

_FORMAT = 1
_Class = TypeVar("_Class", bound=type)
_classes: dict[str, Any] = {}


def restore(kind: str, version: int, *data: Any) -> Any:
    """
    Rebuild a saved object. ``load`` and ``loads`` call this; there is no need to call it by hand.

    EXAMPLES::

        sage: function, arguments = RationalDifferenceField(QQ['x']).__reduce__(); arguments
        ('RationalDifferenceField', 1, Univariate Polynomial Ring in x over Rational Field)
        sage: function(*arguments)
        Rational difference field in x over Rational Field
        sage: function('RationalDifferenceField', 2, QQ['x'])
        Traceback (most recent call last):
        ...
        ValueError: this RationalDifferenceField was saved by a later sage_dres (format 2); upgrade to open it
    """
    if version > _FORMAT or kind not in _classes:
        raise ValueError(f"this {kind} was saved by a later sage_dres (format {version}); upgrade to open it")
    with transport():
        return _classes[kind]._restored(*data)


def _stored_as(kind: str) -> Callable[[_Class], _Class]:
    """Make a class pickle as the tuple ``self._stored()``, which its static or class method ``_restored`` takes."""

    def reduce(value: Any) -> tuple:
        with transport():
            return restore, (kind, _FORMAT, *value._stored())

    def register(cls: _Class) -> _Class:
        _classes[kind] = cls
        cls.__reduce__ = reduce  # type: ignore[assignment, method-assign]
        return cls

    return register
