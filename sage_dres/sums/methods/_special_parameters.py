"""A series that diverges for general integer parameters may converge at some, which get cases of their own."""

from ...errors import DivergentSumError, UndecidedError
from ...formulas import Formula, Pow, factorization, factors_of, numerator, powers_in, symbol, terms_of
from ...models import collected
from ...regions import Run, Scope, Singular, slope, without_zeros
from ...regular import Derivation
from ..engine import Summand


def applies(problem: Summand) -> bool:
    return not problem.f.names.isdisjoint(problem.run.outer.integers)


def derive(problem: Summand) -> Derivation:
    try:
        return problem.continued(problem.f)
    except DivergentSumError as error:
        _divide_by_signs(problem.f, problem.run)
        _cut_where_smaller(problem.f, problem.run)
        if error._leading and _may_vanish(error._leading, problem.run.outer):
            raise UndecidedError(f"the series diverges unless {error._leading} is 0, and that is not decided") from None
        raise


def _may_vanish(f: Formula, scope: Scope) -> bool:
    """Whether it may be 0 at some of the integers, whatever the generic parameters are."""
    try:
        return any(c.names <= scope.integers for c in without_zeros(f, scope)) and bool(f.names)
    except Singular:
        return True


def _divide_by_signs(f: Formula, run: Run) -> None:
    """Divide by the remainders of the integer parameters in powers of -1, since the large terms may cancel for some."""
    for x in f.walk():
        if isinstance(x, Pow) and x.base == -1 and x.exponent.linear:
            for name in sorted(x.names & run.outer.integers):
                run.outer.divide_by_residues(symbol(name) * slope(x.exponent, name) / 2)


def _cut_where_smaller(f: Formula, run: Run) -> None:
    """A divergent series may converge where a leading coefficient vanishes, as that of (n - 2)/k + 1/k^2 does."""
    for term in terms_of(collected(f, run.integers)):
        if powers := powers_in(numerator(factors_of(term)[0]), run.name):
            for p, _ in factorization(powers[max(powers)])[1]:
                if run.outer.is_form(p):
                    run.outer.divide_at_zero(p)
