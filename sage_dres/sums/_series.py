"""
The sum of a regular formula over a run without an end: which method applies, and why.

Its parts may diverge, so it is kept whole. It telescopes, or is looked up after reduction, or is found from a
recurrence in a parameter. What has no closed form stays as it was written.
"""

from collections.abc import Callable
from contextlib import suppress

from ..errors import (
    DivergentSumError,
    LimitError,
    NoClosedFormError,
    NoTelescoperError,
    SummationError,
    UndecidedError,
)
from ..formulas import (
    ZERO,
    Add,
    Formula,
    Number,
    Sum,
    factorization,
    factors_of,
    has_series,
    numerator,
    powers_in,
    replaced,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import collected, has_sequence
from ..regions import Cut, PoleInRange, Run, Singular, Stride
from ..regular import Regular, Summing, supported
from ..series import as_tail, first_zero
from ._defined import in_sequences
from ._infinite import (
    as_series,
    has_waves,
    over_all_integers,
    require_convergence,
    require_known_signs,
    series_value,
    without_even_powers,
)
from ._inner import has_recurrences
from ._ledger import Cited, decompose, note
from ._recurrences import by_recurrence
from ._steps import divisors, ends, rational_run, require_stride, telescoped
from ._telescoping import is_definite, quietly
from .rational import is_rational_in

RunSum = Callable[[Formula, Run], Formula]


def series_sum(f: Formula, run: Run, summing: Summing, run_sum: RunSum) -> Formula:
    """``run_sum`` starts again with a simpler summand."""
    try:
        return _series(without_even_powers(f, run), run, summing, run_sum)
    except DivergentSumError:
        require_known_signs(f, run)
        _cut_where_smaller(f, run)
        raise


def _cut_where_smaller(f: Formula, run: Run) -> None:
    """A divergent series may converge where a leading coefficient vanishes, as that of (n - 2)/k + 1/k^2 does."""
    for term in terms_of(collected(f, run.integers)):
        if powers := powers_in(numerator(factors_of(term)[0]), run.name):
            for p, _ in factorization(powers[max(powers)])[1]:
                if run.outer.is_form(p):
                    run.outer.nonzero(p)


def _require_divisors(f: Formula, run: Run, summing: Summing) -> None:
    """Look for a zero of a divisor such as k! - 720. One that is not found stays a condition."""
    k = run.name
    if run.low is None or run.low.names:
        return
    for divisor in dict.fromkeys(x for x in divisors(f) if isinstance(x, Add) and x.names == {k}):
        defined, start = in_sequences(divisor, k, summing)
        first = max(low := run.low.as_integer() or 0, low if start is None else start)
        if (place := first_zero(shifted(defined, k, first), k)) is not None:
            raise PoleInRange({k: Number(first + place)})


def _plain(f: Formula, run: Run) -> Formula | None:
    """The form that is reduced; ``None`` if it has none, or one too large."""
    with suppress(LimitError):
        return None if has_waves(f, run.name) else collected(f, run.integers)
    return None


def _reduced(plain: Formula, run: Run) -> tuple[Formula, Formula]:
    """An antidifference and a rest."""
    parts = decompose(plain, run.name, run.integers)
    return parts if parts and not is_definite(parts[0], plain, run) and has_recurrences(plain, run) else (ZERO, plain)


def _series(f: Formula, run: Run, summing: Summing, run_sum: RunSum) -> Formula:
    k = run.name
    _require_divisors(f, run, summing)
    collected_form = f if is_rational_in(f, k) else _plain(f, run)
    if is_rational_in(plain := f if collected_form is None else collected_form, k):
        return rational_run(plain, run)
    if run.low is None and run.high is None:
        return over_all_integers(f, run)
    if not has_sequence(f, k):  # the growth of their sections is not known
        require_stride(f, run)
    run.notes.has_terms = True
    defined, start = (f, None) if run.low is None else in_sequences(f, k, summing)
    doubt = require_convergence(defined, run if start is None else Run(run.outer, k, Number(start), None))
    g, rest = (ZERO, plain) if collected_form is None else _reduced(plain, run)
    if not rest and (found := telescoped(g, plain, run, summing)) is not None and has_series(found) <= has_series(f):
        return found
    if (found := _with_partial_sums(f, run, summing, run_sum)) is not None:
        note(Cited(Sum(f, k, *ends(run)), found))
        return found
    if doubt and f.names == {k}:
        raise doubt
    if doubt or defined != f:
        return as_series(f, run)
    if (found := _cited(f, run)) is not None:
        return found
    with suppress(DivergentSumError, UndecidedError):
        total = _cited(rest, run) if rest and rest != f else None
        if total is not None and (found := telescoped(g, plain - rest, run, summing) if g else ZERO) is not None:
            return found + total
    with suppress(NoClosedFormError, NoTelescoperError, UndecidedError, Singular):
        return by_recurrence(plain, run, summing)
    return as_series(f, run) if (rest := supported(f, run)) == f else run_sum(rest, run)


def _with_partial_sums(f: Formula, run: Run, summing: Summing, run_sum: RunSum) -> Formula | None:
    """A closed form for a series over the tails of others. Each is its whole series less a nested sum."""
    if run.low is None or f.names != {run.name} or run.low.names:
        return None

    def as_difference(x: Formula) -> Formula | None:
        if not (isinstance(x, Sum) and x.high == fn.INFINITY and x.low == symbol(run.name)):
            return None
        if run.name in x.body.names - {x.index}:
            return x
        whole = summing(Sum(x.body, x.index, low, x.high), {}, run.outer)
        return whole - Sum(x.body, x.index, low, x.low) + substitute(x.body, {x.index: x.low})  # no range is empty

    low, tails = run.low, replaced(f, lambda x: as_tail(x, run.name))
    with suppress(SummationError, Singular, Cut, Stride), quietly(run.outer):
        if (g := replaced(tails, as_difference)) != tails and not has_series(g):
            found = run_sum(Regular(run, summing).written(g, {}), run)
            return None if has_series(found) else found
    return None


def _cited(f: Formula, run: Run) -> Formula | None:
    if (found := series_value(f, run)) is not None:
        note(Cited(Sum(f, run.name, *ends(run)), found))
    return found
