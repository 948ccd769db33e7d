"""Formulas such as (k/2)! and floor(k/3), which are in a class of summands only on each residue class of k."""

from collections.abc import Sequence
from itertools import product
from math import lcm, prod

from ...formulas import Call, Formula, Ranged, is_call, replaced, substitute, symbol
from ...formulas import functions as fn
from ...limits import _check_size
from ._atoms import rounded, with_integer_bounds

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
