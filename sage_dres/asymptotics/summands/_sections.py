"""
The residue classes of k, and the place from which a summand is regular.

A summand is regular if it has no pole at k >= 0, and no argument of a factorial or a sum changes its sign there.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import lcm

from ...arith import RationalNumber, rational
from ...constants import Unreadable, is_rational_in, is_zero, tidy
from ...errors import PoleError
from ...formulas import (
    Add,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Pow,
    Sum,
    add,
    as_power,
    denominator,
    is_call,
    replaced,
    shifted,
    substitute,
    symbol,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ...models import end_of, is_sum, terms_after
from ._rational import affine, integer_roots
from ._spelling import polynomial_in, spelled, wave_period

_LONGEST_WAVE, _LONGEST_WAVE_WITH_GAMMAS = 18, 6  # closed forms in larger number fields take minutes


def _periods(f: Formula, k: str, inside: bool = False) -> Iterator[tuple[int, bool]]:
    """The periods of the signs and waves in f, each with whether it is a wave. A plain factor z^k needs none."""
    if isinstance(f, Pow) and f.base == -1 and (powers := polynomial_in(f.exponent, k)):
        if inside or max(powers) > 1:
            yield 2 * lcm(*(int(c.value.q) for c in powers.values())), False  # type: ignore[attr-defined]
    elif (inside or isinstance(f, Call)) and (period := wave_period(f, k)):
        yield period, True
    elif not isinstance(f, Sum):
        is_plain = isinstance(f, (Add, Mul)) or as_power(f)[1] > 1
        yield from (m for part in f.parts for m in _periods(part, k, inside or not is_plain))


def _moving_arguments(f: Formula, k: str) -> Iterator[Formula]:
    """The arguments of gammas, floors and sums in f. In a term they must grow by integers with k."""
    if k not in f.names:
        return
    if isinstance(f, Sum):
        yield f.high
        return
    if isinstance(f, Call) and f.function.ends:
        yield from (*f.function.ends(*f.parts), f.parts[1] + 1)
    elif is_call(f, fn.gamma, fn.floor, fn.harmonic, fn.psi):
        yield f.parts[-1 if is_call(f, fn.psi) else 0] + int(is_call(f, fn.harmonic))
    for part in f.parts:
        yield from _moving_arguments(part, k)


def _divisor(f: Formula) -> Formula | None:
    """The base, if f is a negative power."""
    return f.base if isinstance(f, Pow) and isinstance(f.exponent, Number) and f.exponent.value < 0 else None


def _is_infinite(f: Formula, k: str) -> bool:
    if k in f.names:
        return False
    if is_call(f, fn.gamma):
        return fn.is_nonpositive_integer(tidy(f.parts[0]))
    x = f.parts[0] if is_call(f, fn.log) else _divisor(f)
    return x is not None and bool(is_zero(x))


def _with_tidy_divisors(f: Formula, k: str) -> Formula:
    def image(g: Formula) -> Formula | None:
        x = _divisor(g)
        return (
            tidy(x) ** g.parts[1] if x and k in x.names and is_rational_in(x, k) and isinstance(tidy(x), Leaf) else None
        )

    return replaced(f, image)


def sections(f: Formula, k: str, longest_wave: int | None = None) -> list[Formula]:
    """
    f(m k), ..., f(m k + m - 1), for an m that makes the slopes of the arguments integers, and signs constant.

    Trigonometric functions become constant too, unless their period is longer than ``longest_wave``. By default they
    do so only where the terms stay small enough for a closed form.
    """
    f = spelled(f, k)
    slopes = [x.linear[0].get(k, rational(0)) for x in _moving_arguments(f, k) if x.linear]
    periods = list(_periods(f, k))
    longest = longest_wave or (_LONGEST_WAVE_WITH_GAMMAS if slopes else _LONGEST_WAVE)
    if (wave := lcm(*(m for m, is_wave in periods if is_wave))) > longest:
        wave, longest_wave = 1, 1
    if (period := lcm(wave, *(int(slope.q) for slope in slopes), *(m for m, is_wave in periods if not is_wave))) == 1:
        return [f]
    _check_size(period, "the period of the summand")
    with suppress(ZeroDivisionError):
        members = (substitute(f, {k: symbol(k) * period + r}) for r in range(period))
        found = [g for member in members for g in sections(member, k, longest_wave)]
        found = [_with_tidy_divisors(g, k) for g in found] if wave > 1 else found
        if not any(_is_infinite(x, k) for g in found for x in g.walk()):
            # Over one denominator, many polynomials with irrational coefficients are too large.
            divisors = (x for g in found for x in map(_divisor, g.walk()) if isinstance(x, Add) and k in x.names)
            return sections(f, k, 1) if wave > 2 and not longest_wave and any(divisors) else found
    raise PoleError(f"the summand has poles in the range, which repeat with the period {period}")


def step(f: Formula, k: str) -> Formula:
    """f(k + 1) - f(k) for a sum up to k, or a function that is one; ``Unreadable`` for any other formula."""
    if isinstance(f, Sum):
        is_indefinite = k not in f.low.names | (f.body.names - {f.index})
    else:
        is_indefinite = is_sum(f) and sum(k in part.names for part in f.parts) == 1
    if not is_indefinite or (count := affine(end_of(f), k)[0].as_integer() or 0) <= 0:
        raise Unreadable(f"{f} is not a hypergeometric term in {k}, nor a sum of such terms up to {k}")
    _check_size(count, f"the multiple of {k} in an argument")
    return spelled(terms_after(f, end_of(f), count), k)


def _past(x: Formula, k: str) -> int:
    """The first k past the zero of a linear form that takes integer values; 0 for any other formula."""
    slope, constant = affine(x, k)
    if not (isinstance(slope, Number) and isinstance(constant, Number) and slope):
        return 0
    zero: RationalNumber = -constant.value / slope.value
    return int(zero.floor()) + 1 if constant.value.q == 1 else 0


def first_regular(f: Formula, k: str) -> int:
    """The least k >= 0 from which a spelled summand has no pole, and no argument changes its sign."""
    places = [0, *(_past(x, k) for x in _moving_arguments(f, k) if is_rational_in(x, k))]
    pending = [f]
    while pending:
        g = pending.pop()
        if k not in g.names:
            continue
        if isinstance(g, Sum):
            places += [first_regular(step(g, k), k), _past(g.high - g.low + 2, k)]
            continue
        pending += g.parts
        if isinstance(g, Fraction):
            places += [root + 1 for root in integer_roots(denominator(g), k)]
        elif (isinstance(g, Pow) and (g.exponent.as_integer() or -1) < 0) or is_call(g, fn.log):
            x = g.parts[0]
            places += [root + 1 for root in integer_roots(x, k)] if is_rational_in(x, k) else []
    return max(places)


def regular_tail(f: Formula, k: str) -> tuple[Formula, Formula]:
    """The sum of the first few values of a summand, and a regular summand whose series is the rest."""
    f = add(*sections(f, k))
    start = first_regular(f, k)
    _check_size(start, "the number of terms to add", cheap=not f.names - {k})
    return add(*(value(f, {k: Number(j)}) for j in range(start))), shifted(f, k, start)
