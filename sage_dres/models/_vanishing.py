"""Whether a sequence is 0. It is brought to its normal form here, and ``constants`` decides what is left."""

from collections.abc import Sequence
from contextlib import suppress

from ..algebra.hypergeometric import require_survivor
from ..constants import Evaluator, ball, is_zero
from ..errors import SummationError, UndecidedError
from ..formulas import Call, Formula, Leaf, Number, Point, Pow, as_power, factors_of, is_call, replaced, value
from ..formulas import functions as fn
from ._relations import normal_form
from .terms import in_exponentials, model_of, on_residues

_SAMPLES = (7, 3), (12, -2), (17, 3)  # the value of the first integer, and the step to each of the others


def vanishes(f: Formula, integers: Sequence[str] = (), evaluator: Evaluator = ball) -> bool | None:
    """
    Whether a formula is 0 wherever it has no pole, for integer values of some variables; ``None`` if that is not known.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.models import vanishes
        sage: vanishes(read("sin(pi n)"), ["n"]), vanishes(read("sin(pi n)")), vanishes(read("harmonic(n) - 1"), ["n"])
        (True, False, False)
    """
    if isinstance(f, Leaf) or _is_product_of_units(f):
        return not f
    integers = [name for name in integers if name in f.names]
    rest = normal_form(exponentials := in_exponentials(f), integers)
    if isinstance(rest, Leaf) or _is_product_of_units(rest):
        return not rest
    if all(x != exponentials and not normal_form(x, integers) for x in on_residues(exponentials, integers)):
        return True
    if rest.names.isdisjoint(integers) and (verdict := is_zero(rest, evaluator)) is not None:
        return verdict
    if any(_is_nonzero_at(f, integers, *sample, evaluator) for sample in _SAMPLES):
        return False
    if is_zero(rest, evaluator):
        return True
    if (model := model_of(rest, tuple(integers))).is_hypergeometric(*integers) and model.is_faithful():
        with suppress(UndecidedError):
            require_survivor(model.domain, model.sums[0].merged)
            return not model.sums[0].merged
    return None


def _is_product_of_units(f: Formula) -> bool:
    """Whether its factors are gammas of linear forms, and powers of rational functions that are not 0."""

    def is_unit(x: Formula) -> bool:
        if isinstance(x, Pow):
            return (x.base == fn.E or (isinstance(x.base, Leaf) and bool(x.base))) and isinstance(x.exponent, Leaf)
        return is_call(x, fn.gamma, fn.factorial) and bool(x.names and x.parts[0].linear)

    return all(is_unit(as_power(x)[0]) for x in factors_of(f)[1])


def _is_nonzero_at(f: Formula, integers: Sequence[str], first: int, step: int, evaluator: Evaluator) -> bool:
    point: Point = {name: Number(first + step * i) for i, name in enumerate(integers)}
    with suppress(ZeroDivisionError, SummationError):
        found = value(f, point, fully=True)
        # What is left of a sequence are first values that were not given, and may be anything.
        calls = (x for x in found.walk() if isinstance(x, Call) and x.function.is_formal and x.parts)
        free: dict[Formula, None] = dict.fromkeys(x for x in calls if isinstance(x.parts[0], Number))
        return is_zero(replaced(found, {x: Number(first**i) for i, x in enumerate(free)}.get), evaluator) is False
    return False
