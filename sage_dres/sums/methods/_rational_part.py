"""The part of a summand that is rational in the index is a combination of polygamma values."""

from ...constants import is_rational_in
from ...formulas import Formula, Sum, add, terms_of
from ...models import collected
from ...regions import Run
from ...regular import Derivation, Regular
from ..engine import PartialFractions, Summand
from ..rational import rational_sum
from ..telescoping import plain_form


def _is_rational(f: Formula, run: Run) -> bool:
    return is_rational_in(f, run.name) or (
        (plain := plain_form(f, run)) is not None and is_rational_in(plain, run.name)
    )


def applies(problem: Summand) -> bool:
    """A series is kept whole, since its parts may diverge."""
    return problem.run.count is not None or _is_rational(problem.f, problem.run)


def derive(problem: Summand) -> Derivation:
    f, run, regular = problem.f, problem.run, Regular(problem.run.outer)
    if not is_rational_in(f, run.name):
        f = collected(f, run.integers)
    if not (rational := add(*(term for term in terms_of(f) if is_rational_in(term, run.name)))):
        return problem.continued(f)
    rest = regular.take(problem.continued(f - rational))
    total = regular.take(rational_sum(rational, run))
    return regular.derivation(rest + total, PartialFractions(Sum(rational, run.name, *run.ends), total))
