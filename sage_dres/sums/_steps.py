"""The steps that finite sums and series share. Each notes for the proof what it relied on."""

from collections.abc import Iterator
from math import lcm

from ..formulas import (
    ZERO,
    Formula,
    Sum,
    as_power,
    factors_of,
    is_call,
    terms_of,
)
from ..formulas import functions as fn
from ..regions import Run, Stride, slope
from ..regular import Summing
from ._infinite import to_infinity
from ._inner import with_sums_done
from ._ledger import Cited, Difference, note
from ._telescoping import between_ends
from .rational import rational_sum


def ends(run: Run) -> tuple[Formula, Formula]:
    return -fn.INFINITY if run.low is None else run.low, fn.INFINITY if run.high is None else run.high


def rational_run(f: Formula, run: Run) -> Formula:
    if not f:
        return ZERO
    found = rational_sum(f, run)
    note(Cited(Sum(f, run.name, *ends(run)), found, True))
    return found


def divisors(f: Formula) -> Iterator[Formula]:
    """Those of its terms, apart from the denominators of their coefficients."""
    return (base for term in terms_of(f) for base, e in map(as_power, factors_of(term)[1]) if e < 0)


def _gamma_arguments(f: Formula) -> Iterator[Formula]:
    return (x.parts[0] for x in f.walk() if is_call(x, fn.gamma, fn.harmonic, fn.psi) and len(x.parts) == 1)


def require_stride(f: Formula, run: Run) -> None:
    modulus = lcm(*(int(slope(x, run.name).value.q) for x in _gamma_arguments(f) if x.linear))
    if modulus > 1:
        raise Stride(run, run.name, modulus)


def telescoped(g: Formula, f: Formula, run: Run, summing: Summing) -> Formula | None:
    if (found := to_infinity(g, f, run) if run.count is None else between_ends(g, f, run)) is not None:
        found = with_sums_done(found, f, run.outer, summing)
        note(Difference(f, g, run.name, *ends(run), found, run.integers))
    return found
