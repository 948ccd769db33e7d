"""Whether a series converges, and under which conditions on its parameters."""

from ._circles import exclude_each_other, on_a_circle, small_number
from ._criteria import classes, conditions_of, null_conditions

__all__ = ["classes", "conditions_of", "exclude_each_other", "null_conditions", "on_a_circle", "small_number"]
