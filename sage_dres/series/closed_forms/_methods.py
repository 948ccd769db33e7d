"""Closed forms of series. Each kind of term has its method; what diverges like a logarithm has its finite part."""

from collections.abc import Callable
from math import lcm

from ...asymptotics.limits import if_negligible
from ...asymptotics.summands import Term, coefficients, growth, regular_tail, terms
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
from ._euler import euler_sum, with_polygammas
from ._generating import generating_function
from ._hypergeometric import as_function, from_sections, from_table, hidden
from ._matching import poles, quotient, residue
from ._polylogarithms import lerch
from ._shortening import shortest

RationalSeries = Callable[[Formula, str], Formula]  # the sum from 0 on of a rational function, if it converges

_LONGEST_PERIOD = 60


def _period(z: Formula) -> int | None:
    """The order of a root of unity that is written as one."""
    c, factors = factors_of(z)
    turns = [f.exponent for f in factors if isinstance(f, Pow) and f.base == -1 and isinstance(f.exponent, Number)]
    if c not in (1, -1) or len(turns) < len(factors):
        return None
    order = int((add(*turns, (1 - c) / 2) / 2).value.q)  # type: ignore[attr-defined]
    return order if order <= _LONGEST_PERIOD else None


def _periodic(some: list[Term], k: str, rational_series: RationalSeries) -> Formula | None:
    """Whole periods add up to a rational function."""
    x, m = symbol(k), lcm(*(_period(term.base) or 1 for term in some))
    if any(len(above) >= len(below) for above, below in (coefficients(term.rational, k) for term in some)):
        return None
    values = (substitute(term.rational, {k: m * x + r}) * tidy(term.base**r) for term in some for r in range(m))
    parts = []
    for part in terms_of(tidy(add(*values))):
        leaf, factors = factors_of(part)
        f, constant = (part, ONE) if k in multiply(*factors).names else (leaf, multiply(*factors))
        above, below = coefficients(f, k)
        if len(above) >= len(below):
            return None
        c = above[-1] / below[-1] if len(above) + 1 == len(below) else ZERO
        rest = f - c / (x + 1)
        parts.append(constant * ((rational_series(rest, k) if rest else ZERO) + c * (fn.EULER_GAMMA - fn.log(m))))
    return add(*parts)


def _with_power(term: Term, k: str) -> Formula | None:
    """z^k (k + a)^s times a Laurent polynomial in k + a."""
    if term.uppers or term.lowers or term.nested or len(term.powers) > 1:
        return None
    ((a, s),) = term.powers
    above, below = coefficients(shifted(term.rational, k, -a), k)
    if not all(is_zero(c) for c in below[:-1]):
        return None
    steps = (a - 1).as_integer() or 0  # so that the series starts at 1
    if not 0 <= steps <= _LONGEST_PERIOD:
        steps = 0
    z, parts = term.base, []
    for i, c in enumerate(above):
        if not is_zero(c):
            order = len(below) - 1 - i - s
            head = add(*(z**j * Number(j + 1) ** -order for j in range(steps)))
            parts.append((lerch(z, order, a - steps) - head) * c / below[-1] / z**steps)
    return add(*parts)


def _split_logarithm(f: Formula, k: str) -> Formula | None:
    """That of a product of factors k + a that are positive."""
    if not (is_call(f, fn.log) and isinstance(x := f.parts[0], Fraction) and x.names == {k}):
        return None
    powers = {a: -e for a, e in poles(x, k).items()} | poles(1 / x, k)  # type: ignore[arg-type]
    unit = x / multiply(*((symbol(k) + a) ** e for a, e in powers.items()))
    if not all(isinstance(c, Number) and c.value > 0 for c in (unit, *powers)):
        return None
    return add(fn.log(unit), *(fn.log(symbol(k) + a) * e for a, e in powers.items()))


def _of_logarithm(term: Term, k: str) -> Formula | None:
    """The finite part for a constant times log(k + a), perhaps with alternating signs, by Stirling's formula."""
    if len(term.nested) != 1 or not is_call(term.nested[0], fn.log) or term.uppers or term.lowers or term.powers:
        return None
    a = term.nested[0].parts[0] - symbol(k)
    if k in term.rational.names or term.base not in (1, -1) or not (isinstance(a, Number) and a.value > 0):
        return None
    x = (2 * fn.PI) ** fn.HALF / fn.gamma(a) if term.base == 1 else 2**fn.HALF * fn.gamma((a + 1) / 2) / fn.gamma(a / 2)
    c, factors = factors_of(tidy(x))
    return term.rational * add(fn.log(c), *(fn.log(base) * e for base, e in map(as_power, factors)))


def _similar_merged(some: list[Term], k: str) -> list[Term]:
    constants, found = Constants(k), dict[tuple, Term]()
    for term in some:
        plain = hidden(term, constants)
        key = (term.base, *(tuple(sorted(map(residue, side), key=repr)) for side in (plain.uppers, plain.lowers)))
        first = hidden(found.setdefault(key, term._replace(rational=ZERO)), constants)
        ratio = constants.show(quotient([*plain.uppers, *first.lowers], [*plain.lowers, *first.uppers], k))
        found[key] = found[key]._replace(rational=found[key].rational + term.rational * ratio)
    return [term for term in found.values() if coefficients(term.rational, k)[0]]


def _alone(term: Term, k: str) -> Formula | None:
    if if_negligible(growth(term, k), summed=True) is None:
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


def _as_fourier_series(some: list[Term], k: str) -> tuple[Formula, list[Term]] | None:
    """The sum of the terms with long periods, if it needs no polylogarithm; and the other terms."""
    long = [term for term in some if (_period(term.base) or 0) > 4]
    values = [_alone(term, k) for term in long]
    if not long or None in values:
        return None
    total = tidy(add(*values))  # type: ignore[arg-type]
    is_plain = not any(is_call(x, fn.polylog, fn.lerch_phi, fn.hypergeometric) for x in total.walk())
    return (total, [term for term in some if term not in long]) if is_plain else None


def finite_part(f: Formula, k: str, rational_series: RationalSeries) -> Formula | None:
    """The sum from 0 on, or if the partial sums grow like a polynomial in log(k), its constant term."""
    try:
        head, tail = regular_tail(f, k)
        if has_sequence(tail, k):
            total = generating_function(tail, k)
            return None if total is None else shortest(tidy(head + total))
        some = terms(replaced(tail, lambda x: _split_logarithm(x, k)), k)
    except UndecidedError:
        return None
    logarithms = {term: total for term in some if (total := _of_logarithm(term, k)) is not None}
    head, some = add(head, *logarithms.values()), tuple(term for term in some if term not in logarithms)
    nested = [term for term in some if term.nested]
    plain = [term for term in some if not (term.nested or term.uppers or term.lowers or term.powers)]
    periodic = [term for term in plain if _period(term.base)]
    others = [term for term in some if term not in nested and term not in periodic]
    if not nested and (waves := _as_fourier_series(periodic, k)):
        head, periodic = head + waves[0], waves[1]
    if nested and (whole := euler_sum(nested + plain, k)) is not None:
        parts, others = [whole], [term for term in others if term not in plain]
    else:
        if (first := euler_sum(nested, k) if nested else ZERO) is None and (split := with_polygammas(nested, k)):
            rest = finite_part(
                add(split[1], *(term.formula(k) for term in some if not term.nested)), k, rational_series
            )
            return None if rest is None else shortest(tidy(head + split[0] + rest))
        parts = [first, _periodic(periodic, k, rational_series)]  # type: ignore[list-item]
    singles = [*(t for t in others if t.powers), *_similar_merged([t for t in others if not t.powers], k)]
    if None in parts or None in (values := [_alone(term, k) for term in singles]):
        return None
    return shortest(tidy(add(head, *parts, *values)))  # type: ignore[arg-type]
