"""A series that diverges for general integer parameters may converge at some, which get cases of their own."""

from ...errors import DivergentSumError, UndecidedError
from ...formulas import Formula, Pow, add, factorization, factors_of, numerator, powers_in, replaced, symbol, terms_of
from ...models import collected
from ...regions import Run, Scope, Singular, slope, without_zeros
from ...regular import Derivation
from ..engine import Summand


def applies(problem: Summand) -> bool:
    return not problem.f.names.isdisjoint(problem.run.outer.integers)


def derive(problem: Summand) -> Derivation:
    try:
        return problem.continued(_without_even_powers(problem.f, problem.run))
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


def _without_even_powers(f: Formula, run: Run) -> Formula:
    """Even multiples of the integer parameters leave the powers of -1."""

    def image(x: Formula) -> Formula | None:
        if not (isinstance(x, Pow) and x.base == -1 and x.exponent.linear):
            return None
        even = [symbol(n) * c for n, c in x.exponent.linear[0].items() if n in run.outer.integers and (c / 2).q == 1]
        return (-1) ** (x.exponent - add(*even)) if even else None

    return replaced(f, image)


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
