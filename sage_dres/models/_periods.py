"""Formulas such as (k/2)! and floor(k/3), which are in a class of summands only on each residue class of k."""

from collections.abc import Sequence
from itertools import product
from math import lcm, prod

from ..algebra import hypergeometric
from ..constants import is_zero, tidy
from ..errors import UndecidedError
from ..formulas import (
    Q_FUNCTIONS,
    Call,
    Formula,
    Fraction,
    Leaf,
    Ranged,
    add,
    denominator,
    is_call,
    replaced,
    substitute,
    symbol,
)
from ..formulas import functions as fn
from ..limits import _check_size
from ._atoms import GAMMAS, rounded, with_integer_bounds
from ._model import Model
from ._real_forms import in_exponentials
from ._relations import normal_form

_WORK_OF_A_RESIDUE = 50  # as a part of the expansion limit


def period(f: Formula, k: str) -> int:
    """An m for which all arguments of functions have integer slopes in k/m."""
    calls = [x for x in f.walk() if isinstance(x, Call) and k in x.names and not is_call(x, fn.sin, fn.cos)]
    slopes = [x.linear[0][k] for call in calls for x in call.parts if x.linear and k in x.names]
    defined = [call.function.definition(*call.parts) for call in calls if call.function.definition]
    return lcm(*(int(slope.q) for slope in slopes), *(period(x, k) for x in defined))


def on_residues(f: Formula, integers: Sequence[str]) -> list[Formula]:
    """The formula at m k + r for each integer k with its period m, for all r."""
    f = replaced(f, lambda x: with_integer_bounds(x) if isinstance(x, Ranged) else None)
    periods = [period(f, k) for k in integers]
    _check_size(_WORK_OF_A_RESIDUE * prod(periods), "the work for all residue classes")
    points = (
        {k: m * symbol(k) + r for k, m, r in zip(integers, periods, residues, strict=True)}
        for residues in product(*map(range, periods))
    )
    return [rounded(substitute(f, point), integers) for point in points]


def interlaced(parts: Sequence[Formula], k: str) -> Formula:
    """The formula whose value at m k + r is that of part r at k, where m is the number of parts."""
    m, index = len(parts), symbol(k)
    smooth = [substitute(part, {k: (index - r) / m}) for r, part in enumerate(parts)]
    if all(vanishes(substitute(smooth[0], {k: m * index + r}) - x, [k]) for r, x in enumerate(parts)):
        return smooth[0]
    if any(isinstance(x, Fraction) and k in denominator(x).names for part in parts for x in part.walk()):
        smooth = [substitute(part, {k: fn.floor(index / m)}) for part in parts]  # no poles on the other classes
    if m == 2 and not any(is_call(x, *GAMMAS, fn.floor) for part in smooth for x in part.walk()):
        return normal_form((smooth[0] + smooth[1] + (-1) ** index * (smooth[0] - smooth[1])) / 2, [k])
    if m == 2:
        chosen = [(1 + (-1) ** index) / 2, (1 - (-1) ** index) / 2]
    else:
        chosen = [fn.floor((index - r) / m) - fn.floor((index - r - 1) / m) for r in range(m)]
    return add(*(x * part for x, part in zip(chosen, smooth, strict=True)))


def vanishes(f: Formula, integers: Sequence[str] = ()) -> bool | None:
    """
    Whether a formula is 0 wherever it has no pole, for integer values of some variables; ``None`` if that is not known.

    This only brings a sequence to its normal form. Whether the constants in that are 0 is for ``constants`` to say.
    """
    if isinstance(f, Leaf):
        return not f
    rest = normal_form(f := in_exponentials(f), integers)
    if isinstance(rest, Leaf):
        return not rest
    if all(x != f and not normal_form(x, integers) for x in on_residues(f, integers)):
        return True
    if rest.names.isdisjoint(integers):
        return is_zero(rest)
    if any(is_call(x, *Q_FUNCTIONS) for x in rest.walk()):
        return None
    if not tidy(rest):
        return True
    model = Model([rest], integers)
    try:
        return hypergeometric.is_zero(model.sums[0]) or (False if model.is_faithful() else None)
    except UndecidedError:
        return None
