"""The search for a zero of a sequence of numbers."""

from contextlib import suppress

from ..arith import balls
from ..constants import is_zero
from ..errors import SummationError
from ..formulas import Formula, Number, value
from ._general import never_vanishes
from ._summands import values

_BITS, _SEARCHED = 64, 1000


def first_zero(f: Formula, k: str) -> int | None:
    """
    A small natural k at which a sequence is proved to be 0; ``None`` is no proof that there is none.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.series import first_zero
        sage: first_zero(read("fibonacci(k + 2) - (k + 2)^2"), "k")
        10
    """
    with suppress(SummationError, ZeroDivisionError), balls.working_precision(_BITS):
        for j, x in enumerate(() if never_vanishes(f, k) else values(f, k, 0, _SEARCHED)):
            if x.contains(0) and is_zero(value(f, {k: Number(j)}, fully=True)):
                return j
    return None
