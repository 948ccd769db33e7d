"""Convergence is decided once, and the later methods rely on its conditions."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ...formulas import (
    ZERO,
    Add,
    Formula,
    Leaf,
    Number,
    as_power,
    denominator,
    factors_of,
    has_series,
    is_call,
    is_infinite,
    multiply,
    numerator,
    powers_in,
    qpochhammer,
    terms_of,
)
from ...regions import Kind, Run, Singular
from ...regular import Derivation, Regular
from ...series import limit
from ..convergence import doubt_of_convergence
from ..engine import Summand
from ..telescoping import in_sequences


def applies(problem: Summand) -> bool:
    return True


def derive(problem: Summand) -> Derivation:
    f, run, regular = problem.f, problem.run, Regular(problem.run.outer)
    regular.conditions += problem.given
    defined, start = (f, None) if run.low is None else in_sequences(f, run.name, problem.engine)
    far = run if start is None else Run(run.outer, run.name, Number(start), None)
    doubt = doubt_of_convergence(defined, far, regular)
    total = regular.take(replace(problem, doubt=doubt).continued(f))
    if f.names - {run.name} and not has_series(total):
        margins = [c.f for c in regular.conditions if c.kind == Kind.CONVERGENT]
        for c in _large_coefficients(run.outwards(f), run.name, margins):
            with suppress(Singular):  # then that term is absent
                regular.require_nonzero(c)
    return regular.derivation(total)


def _large_coefficients(f: Formula, k: str, margins: list[Formula]) -> Iterator[Formula]:
    """Those of the largest terms in the divisors. A series may jump where one is 0, as 1/(1 + x 2^k) does at k = oo."""
    for divisor in dict.fromkeys(x for x in map(_divisor, f.walk()) if x and k in x.names and x.names <= f.names):
        for term in terms_of(divisor):
            leaf, factors = factors_of(term)
            c = multiply(max(powers_in(numerator(leaf), k).items())[1], *(x for x in factors if k not in x.names))
            share = limit(term / divisor, k) if c.names else (ZERO, [])
            if share is None or share[0] or not all(x in margins for x in share[1]):
                yield c


def _divisor(f: Formula) -> Formula | None:
    """The polynomial or the sum that a factor divides by. For a q-Pochhammer symbol it is a typical one."""
    base, exponent = as_power(f)
    if exponent < 0 and is_call(base, qpochhammer) and not is_infinite(base.parts[2]):
        return 1 - base.parts[0] * base.parts[1] ** base.parts[2]
    return denominator(f) if isinstance(f, Leaf) else base if exponent < 0 and isinstance(base, Add) else None
