"""
The methods, in the order in which they are tried. To add one, write its file and put it in a list.

The docstring of each says what it does, and its ``applies`` says when.
"""

from ..engine import Engine, Methods
from . import (
    _all_support,
    _antidifference,
    _bilateral,
    _boxes,
    _classical,
    _convergence,
    _far_pole,
    _fractional_slopes,
    _indefinite,
    _known_difference,
    _numbers,
    _open_series,
    _outer_factors,
    _periodic,
    _products,
    _rational_part,
    _recurrence,
    _runs,
    _short,
    _special_parameters,
    _support,
    _tails,
    _telescoping_series,
)
from ._periodic import rational_period

__all__ = ["ENGINE", "rational_period"]

METHODS = Methods(
    whole=(
        _numbers,
        _products,
        _boxes,
        _outer_factors,
        _runs,
    ),
    finite=(
        _known_difference,
        _support,
        _rational_part,
        _fractional_slopes,
        _periodic,
        _far_pole,
        _antidifference,
        _short,
        _indefinite,
        _recurrence,
        _all_support,
    ),
    series=(
        _support,
        _special_parameters,
        _rational_part,
        _bilateral,
        _fractional_slopes,
        _convergence,
        _telescoping_series,
        _tails,
        _open_series,
        _classical,
        _recurrence,
        _all_support,
    ),
)


ENGINE = Engine(METHODS)
