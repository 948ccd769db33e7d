"""
A definite sum with a pole far from its range, such as that of binomial(n, k)/(k + 200).

Reduction would carry the pole 200 places, with certificates of that degree in two variables. With a parameter for the
200 the recurrence is small, and its solution leaves only an indefinite sum, in one variable.
"""

from contextlib import suppress

from ..errors import SummationError
from ..formulas import ZERO, Add, Formula, factorization, factors_of, fresh_name, multiply, substitute, symbol
from ..regions import Run, Singular
from ..regular import Regular, Summing
from ._recurrences import by_recurrence
from ._telescoping import quietly

_FAR = 25


def with_far_pole(f: Formula, run: Run, summing: Summing) -> Formula | None:
    """The sum over a finite run; ``None`` if this is not such a sum, or if the general solution does not specialize."""
    (coefficient, factors), k = factors_of(f), run.name
    if run.count is None or run.count.names.isdisjoint(f.names) or any(isinstance(x, Add) for x in factors):
        return None
    poles = [(p, e) for p, e in factorization(coefficient)[1] if e < 0 and k in p.names and p.linear]
    far = [(p, e) for p, e in poles if p.linear and abs(p.linear[1] / p.linear[0][k]) > _FAR]
    if len(far) != 1:
        return None
    (p, e), a = far[0], fresh_name("a", f.names | run.integers)
    offset = substitute(p, dict.fromkeys(p.names, ZERO))
    generic = multiply(coefficient / p**e * (p - offset + symbol(a)) ** e, *factors)
    with suppress(SummationError, Singular, ZeroDivisionError), quietly(run.outer):
        found = by_recurrence(generic, run, summing)
        return Regular(run.outer, summing).written(found, {a: offset})
    return None
