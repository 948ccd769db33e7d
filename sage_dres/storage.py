"""
The stored form of every parent, element and result.

A pickle names :func:`restore` and holds a kind, a format number and plain Sage data. It names no module or class of
ours besides, and holds no FLINT or PARI object, so that the code behind it is free to change.
"""

from collections.abc import Callable
from typing import Any, TypeVar

from ._startup import transport

_FORMAT = 2
_Class = TypeVar("_Class", bound=type)
_Reader = TypeVar("_Reader", bound=Callable)
_classes: dict[str, Any] = {}
_migrations: dict[tuple[str, int], Callable] = {}


def restore(kind: str, version: int, *data: Any) -> Any:
    """
    Rebuild a saved object. ``load`` and ``loads`` call this; there is no need to call it by hand.

    EXAMPLES::

        sage: function, arguments = RationalDifferenceField(QQ['x']).__reduce__(); arguments
        ('RationalDifferenceField', 2, Univariate Polynomial Ring in x over Rational Field)
        sage: function(*arguments)
        Rational difference field in x over Rational Field
        sage: function('RationalDifferenceField', 3, QQ['x'])
        Traceback (most recent call last):
        ...
        ValueError: this RationalDifferenceField was saved by a later sage_dres (format 3); upgrade to open it
    """
    migration = _migrations.get((kind, version))
    if version > _FORMAT or not (migration or kind in _classes):
        raise ValueError(f"this {kind} was saved by a later sage_dres (format {version}); upgrade to open it")
    with transport():
        return (migration or getattr(_classes[kind], "_restored", _classes[kind]))(*data)


def _migration(kind: str, version: int) -> Callable[[_Reader], _Reader]:
    """Make a function rebuild what an earlier format held in another form."""

    def register(function: _Reader) -> _Reader:
        _migrations[kind, version] = function
        return function

    return register


def _stored_as(kind: str) -> Callable[[_Class], _Class]:
    """Make a class pickle as the tuple ``self._stored()``, which its ``_restored`` takes, or else its constructor."""

    def reduce(value: Any) -> tuple:
        with transport():
            return restore, (kind, _FORMAT, *value._stored())

    def register(cls: _Class) -> _Class:
        _classes[kind] = cls
        cls.__reduce__ = reduce  # type: ignore[assignment, method-assign]
        return cls

    return register
