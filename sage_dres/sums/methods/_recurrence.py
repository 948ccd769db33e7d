"""A sum is found from its recurrence in the length of the run, and a series from that in any integer parameter."""

from ...errors import DivergentSumError, NoClosedFormError, NoTelescoperError, PoleError, UndecidedError
from ...formulas import ZERO, Formula, Sum, substitute, symbol
from ...formulas import functions as fn
from ...limits import _cached
from ...models import decompose, has_definite_sum
from ...regions import Scope, Singular
from ...regular import Derivation, Regular, continued
from ..engine import Engine, Failure, Methods, Solved, Summand, failure_of, first_failure
from ..telescoping import Length, SumSequence, gamma_period, lengths

_HAS_POLE = Failure("its closed form for generic parameters has a pole here")


def applies(problem: Summand) -> bool:
    return bool((problem.f.names | (problem.run.count or ZERO).names) & problem.run.outer.integers)


def derive(problem: Summand) -> Derivation | Failure:
    f, run, count, outer = problem.f, problem.run, problem.run.count, problem.run.outer
    if has_definite_sum(f, [run.name]) and _is_a_difference(problem):  # its recurrence would ask for the same sum
        return Failure("the recurrences of its inner sums do not hold throughout the range")
    term = run.outwards(f)
    if count is not None:
        choices = lengths(count, outer, f.names | run.integers)
    else:
        choices = [c for x in sorted(term.names & outer.integers) for c in lengths(symbol(x), outer, f.names)]
    failure = Failure("it has no integer parameter for a recurrence")
    for length in choices:
        t, moved = length.name, substitute(term, length.change)
        outer.divide_by_residues(length.form / gamma_period(moved, t))
        node = Sum(moved, run.name, ZERO, fn.INFINITY if count is None else substitute(count, length.change) - 1)
        has_integers = bool(moved.names & outer.integers - {t})
        found = problem.engine.searched(_solution, node, t, has_integers, problem.engine.methods)
        if isinstance(found, Failure):
            failure = found
        elif isinstance(found, int):
            outer.divide_by_residues(length.form / found)
            return Failure("its recurrence has a periodic right-hand side")
        elif count is not None and any(_has_parameter(x, outer.integers - {t}) for x in found.sides):
            failure = Failure("its recurrence leads only to another sum whose terms have a parameter")
        else:
            return _specialized(found, length, outer)
    return failure


def _is_a_difference(problem: Summand) -> bool:
    parts = problem.engine.searched(decompose, problem.f, problem.run.name, problem.run.integers)
    return parts is not None and not parts[1]


@_cached(512)
def _solution(node: Sum, t: str, has_integers: bool, methods: Methods) -> Solved | int | Failure:
    """The closed form; or a modulus, on whose classes the sum must be taken one by one."""
    sequence = SumSequence(node, t, Engine(methods))
    try:
        relation = sequence.relation()
        for side in relation.sides:
            if (failure := first_failure(side)) and has_definite_sum(side.value, [t]):
                return Failure(f"its recurrence has a boundary term that is a sum, and {failure.reason}")
        if has_integers and relation.recurrence.order > 1 and any(side.value for side in relation.sides):
            # Its solutions are nearly always sums with those parameters in them, and cost minutes.
            return Failure("not tried: an inhomogeneous recurrence of higher order with integer parameters")
        if len(relation.sides) > 1:
            return len(relation.sides)
        sides, start = sequence.closed_form(relation)
        return Solved(node, t, tuple(sides), start)
    except (NoClosedFormError, NoTelescoperError, UndecidedError) as error:
        return failure_of(error)
    except (PoleError, DivergentSumError) as error:
        return Failure(f"its recurrence does not last: {error}")
    except Singular:
        return _HAS_POLE


def _has_parameter(f: Formula, integers: frozenset[str]) -> bool:
    """Whether a sum is left whose terms depend on one of the integers. It is no simpler than the one that was asked."""
    return any(isinstance(x, Sum) and (x.body.names - {x.index}) & integers for x in f.walk())


def _specialized(found: Solved, length: Length, scope: Scope) -> Derivation | Failure:
    """The closed form in a scope, where its other parameters may be integers."""
    if not scope.nonnegative(length.form - found.start):
        if scope.maximum(-length.form) is not None:
            scope.fix(length.form)
        return Failure(f"its recurrence holds only for {length.form} >= {found.start}")
    modulus, regular = len(found.sides), Regular(scope)
    r = (length.form - modulus * scope.floor(length.form / modulus)).as_integer() or 0
    side = substitute(found.sides[r], {found.t: (symbol(found.t) - r) / modulus})
    try:
        return regular.derivation(continued(length.restored(side), length.form, regular), found).by_continuity(scope)
    except Singular:
        return _HAS_POLE
