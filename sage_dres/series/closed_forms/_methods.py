"""
The closed form of a series. Each of the ``_METHODS`` in turn sums the terms that it can, and leaves the others.

A part that diverges like a logarithm has its finite part, so that such parts may cancel.
"""

from collections.abc import Callable, Collection
from math import lcm

from ...asymptotics.limits import if_negligible
from ...asymptotics.summands import SeriesTerm, coefficients, growth, regular_tail, terms
from ...constants import Constants, is_zero, tidy
from ...errors import LimitError, UndecidedError
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Fraction,
    Number,
    Pow,
    add,
    as_power,
    factors_of,
    is_call,
    multiply,
    replaced,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ...models import has_sequence
from ...presentation import shortest
from ._euler import euler_sum, with_polygammas
from ._generating import generating_function
from ._hypergeometric import as_function, from_sections, from_table, hidden
from ._matching import poles, quotient, residue
from ._polylogarithms import lerch

RationalSeries = Callable[[Formula, str], Formula]  # the sum from 0 on of a rational function, if it converges

Summed = tuple[Formula, list[SeriesTerm]] | None  # the sum of some terms, and the terms that are left

_LONGEST_PERIOD = 60
_LONGEST_HEAD = 6  # each further root that is taken off a zeta value multiplies the degree of their field


def _period(z: Formula) -> int | None:
    """The order of a root of unity that is written as one."""
    c, factors = factors_of(z)
    turns = [f.exponent for f in factors if isinstance(f, Pow) and f.base == -1 and isinstance(f.exponent, Number)]
    if c not in (1, -1) or len(turns) < len(factors):
        return None
    order = int((add(*turns, (1 - c) / 2) / 2).value.q)  # type: ignore[attr-defined]
    return order if order <= _LONGEST_PERIOD else None


def _with_power(term: SeriesTerm, k: str) -> Formula | None:
    """The series of z^k (k + a)^s times a Laurent polynomial in k + a, in values of Lerch's function."""
    if term.uppers or term.lowers or term.nested or len(term.powers) > 1:
        return None
    ((a, s),) = term.powers
    above, below = coefficients(shifted(term.rational, k, -a), k)
    if not all(is_zero(c) for c in below[:-1]):
        return None
    steps = (a - 1).as_integer() or 0  # so that the series starts at 1
    if not 0 <= steps <= _LONGEST_HEAD:
        steps = 0
    z, parts = term.base, []
    for i, c in enumerate(above):
        if not is_zero(c):
            order = len(below) - 1 - i - s
            head = add(*(z**j * Number(j + 1) ** -order for j in range(steps)))
            parts.append((lerch(z, order, a - steps) - head) * c / below[-1] / z**steps)
    return add(*parts)


def _split_logarithm(f: Formula, k: str) -> Formula | None:
    """The logarithm of a rational function as a sum of multiples of log(k + a), if all the a are positive."""
    if not (is_call(f, fn.log) and isinstance(x := f.parts[0], Fraction) and x.names == {k}):
        return None
    powers = {a: -e for a, e in poles(x, k).items()} | poles(1 / x, k)  # type: ignore[arg-type]
    unit = x / multiply(*((symbol(k) + a) ** e for a, e in powers.items()))
    if not all(isinstance(c, Number) and c.value > 0 for c in (unit, *powers)):
        return None
    return add(fn.log(unit), *(fn.log(symbol(k) + a) * e for a, e in powers.items()))


def _similar_merged(some: list[SeriesTerm], k: str) -> list[SeriesTerm]:
    """With the terms added up whose quotients are rational functions."""
    constants, found = Constants(k), dict[tuple, SeriesTerm]()
    for term in some:
        plain = hidden(term, constants)
        key = (term.base, *(tuple(sorted(map(residue, side), key=repr)) for side in (plain.uppers, plain.lowers)))
        first = hidden(found.setdefault(key, term._replace(rational=ZERO)), constants)
        ratio = constants.show(quotient([*plain.uppers, *first.lowers], [*plain.lowers, *first.uppers], k))
        found[key] = found[key]._replace(rational=found[key].rational + term.rational * ratio)
    return [term for term in found.values() if coefficients(term.rational, k)[0]]


def _alone(term: SeriesTerm, k: str) -> Formula | None:
    """The series of one term without nested sums, if it converges."""
    if term.nested or if_negligible(growth(term, k), summed=True) is None:
        return None
    if term.powers:
        return _with_power(term, k)
    for method in (from_table, from_sections, as_function):
        try:
            if (found := method(term, k)) is not None:
                return tidy(found)
        except (LimitError, ZeroDivisionError):  # the constants are so related that the general formula has a pole
            continue
    return None


def _of_logarithm(term: SeriesTerm, k: str) -> Formula | None:
    """The finite part for a constant times log(k + a), perhaps with alternating signs, by Stirling's formula."""
    if len(term.nested) != 1 or not is_call(term.nested[0], fn.log) or not term._replace(nested=()).is_geometric():
        return None
    a = term.nested[0].parts[0] - symbol(k)
    if k in term.rational.names or term.base not in (1, -1) or not (isinstance(a, Number) and a.value > 0):
        return None
    x = (2 * fn.PI) ** fn.HALF / fn.gamma(a) if term.base == 1 else 2**fn.HALF * fn.gamma((a + 1) / 2) / fn.gamma(a / 2)
    c, factors = factors_of(tidy(x))
    return term.rational * add(fn.log(c), *(fn.log(base) * e for base, e in map(as_power, factors)))


def _without(some: list[SeriesTerm], summed: Collection[SeriesTerm], total: Formula | None) -> Summed:
    return None if total is None else (total, [term for term in some if term not in summed])


def _logarithms(some: list[SeriesTerm], k: str, rational_series: RationalSeries) -> Summed:
    found = {term: total for term in some if (total := _of_logarithm(term, k)) is not None}
    return _without(some, found, add(*found.values()))


def _euler_sums(some: list[SeriesTerm], k: str, rational_series: RationalSeries) -> Summed:
    """The terms without nested sums go along if they can, since they may cancel what diverges."""
    if not (nested := [term for term in some if term.nested]):
        return None
    both = nested + [term for term in some if term.is_geometric()]
    found = _without(some, both, euler_sum(both, k))
    return found if found or both == nested else _without(some, nested, euler_sum(nested, k))


def _polygammas(some: list[SeriesTerm], k: str, rational_series: RationalSeries) -> Summed:
    if not (nested := [term for term in some if term.nested]) or not (found := with_polygammas(nested, k)):
        return None
    return found[0], list(terms(add(found[1], *(term.formula(k) for term in some if not term.nested)), k))


def _fourier_series(some: list[SeriesTerm], k: str, rational_series: RationalSeries) -> Summed:
    """Rational functions times roots of unity of a high order, if their sum needs no polylogarithm."""
    long = [term for term in some if term.is_geometric() and (_period(term.base) or 0) > 4]
    if None in (totals := [_alone(term, k) for term in long]):
        return None
    total = tidy(add(*filter(None, totals)))
    is_elementary = not any(is_call(x, fn.polylog, fn.lerch_phi, fn.hypergeometric) for x in total.walk())
    return _without(some, long, total if is_elementary else None)


def _whole_periods(some: list[SeriesTerm], k: str, rational_series: RationalSeries) -> Summed:
    """Rational functions times roots of unity add up over a period to a rational function."""
    periodic = [term for term in some if term.is_geometric() and _period(term.base)]
    x, m = symbol(k), lcm(*(_period(term.base) or 1 for term in periodic))
    if any(len(above) >= len(below) for above, below in (coefficients(term.rational, k) for term in periodic)):
        return None
    members = (substitute(t.rational, {k: m * x + r}) * tidy(t.base**r) for t in periodic for r in range(m))
    parts = []
    for part in terms_of(tidy(add(*members))):
        leaf, factors = factors_of(part)
        f, constant = (part, ONE) if k in multiply(*factors).names else (leaf, multiply(*factors))
        above, below = coefficients(f, k)
        if len(above) >= len(below):
            return None
        c = above[-1] / below[-1] if above and len(above) + 1 == len(below) else ZERO
        rest = f - c / (x + 1)
        parts.append(constant * ((rational_series(rest, k) if rest else ZERO) + c * (fn.EULER_GAMMA - fn.log(m))))
    return _without(some, periodic, add(*parts))


def _one_by_one(some: list[SeriesTerm], k: str, rational_series: RationalSeries) -> Summed:
    singles = [*(t for t in some if t.powers), *_similar_merged([t for t in some if not t.powers], k)]
    totals = [_alone(term, k) for term in singles]
    return None if None in totals else (add(*filter(None, totals)), [])


# Those for terms with nested sums, and those for all others.
_METHODS = (_logarithms, _euler_sums, _polygammas), (_fourier_series, _whole_periods, _one_by_one)


def finite_part(f: Formula, k: str, rational_series: RationalSeries) -> Formula | None:
    """The sum from 0 on, or if the partial sums grow like a polynomial in log(k), its constant term."""
    try:
        total, tail = regular_tail(f, k)
        if has_sequence(tail, k):
            rest = generating_function(tail, k)
            return None if rest is None else shortest(tidy(total + rest))
        some = list(terms(replaced(tail, lambda x: _split_logarithm(x, k)), k))
    except UndecidedError:
        return None
    for methods in _METHODS:
        for method in methods:
            if some and (found := method(some, k, rational_series)):
                total, some = total + found[0], found[1]
        if any(term.nested for term in some):
            break
    return None if some else shortest(tidy(total))
