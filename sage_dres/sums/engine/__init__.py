"""The engine that applies the methods, the runs that it cuts a range into, and what the methods report."""

from ._engine import Engine, Methods, Summand, Summer, Whole
from ._ranges import SHORT_IN_NUMBERS, PoleSearch, Runs, Stretch
from ._steps import (
    Added,
    Cited,
    ClassicalSeries,
    Difference,
    Failure,
    NoClosedForm,
    PartialFractions,
    Range,
    Solved,
    failure_of,
    first_failure,
)

__all__ = [
    "SHORT_IN_NUMBERS",
    "Added",
    "Cited",
    "ClassicalSeries",
    "Difference",
    "Engine",
    "Failure",
    "Methods",
    "NoClosedForm",
    "PartialFractions",
    "PoleSearch",
    "Range",
    "Runs",
    "Solved",
    "Stretch",
    "Summand",
    "Summer",
    "Whole",
    "failure_of",
    "first_failure",
]
