"""
Sets of integers on which each sign is decided, and the conditions that describe them.

An algorithm asks its ``Scope`` for signs, floors and zeros of linear forms. A ``Cell`` is a scope for the parameters, a
``Run`` adds the variable of a sum, and a ``Horizon`` has one parameter that is large enough.
"""

from ._cells import NO_INTEGERS, Cell, cases
from ._conditions import LINEAR, NO_ZERO, Condition, Kind, describe
from ._provisos import Facts, needed, open_provisos, stated
from ._q_zeros import no_root_of_unity
from ._scopes import Along, Bound, Cut, Horizon, Run, Scope, Singular, Stride, primitive, slope
from ._sets import interleaved, united
from ._shadows import projected
from ._zeros import PoleInRange, is_positive, without_poles, without_zeros

__all__ = [
    "LINEAR",
    "NO_INTEGERS",
    "NO_ZERO",
    "Along",
    "Bound",
    "Cell",
    "Condition",
    "Cut",
    "Facts",
    "Horizon",
    "Kind",
    "PoleInRange",
    "Run",
    "Scope",
    "Singular",
    "Stride",
    "cases",
    "describe",
    "interleaved",
    "is_positive",
    "needed",
    "no_root_of_unity",
    "open_provisos",
    "primitive",
    "projected",
    "slope",
    "stated",
    "united",
    "without_poles",
    "without_zeros",
]
