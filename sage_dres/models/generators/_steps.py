"""
Harmonic numbers, psi and sums, all seen as indefinite sums: their differences, and the points where they are finite.
"""

from collections.abc import Iterator

from ...errors import PoleError
from ...formulas import (
    ZERO,
    Call,
    Formula,
    Fraction,
    Ranged,
    Sum,
    add,
    denominator,
    factorization,
    replaced,
    substitute,
    value,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ..terms import slope_in
from ._products import Outside

# Past this, an argument stays where it is: harmonic(k + 1000) is not written with harmonic(k).
LONGEST_MOVE = 24


def is_sum(f: Formula) -> bool:
    """Whether this is a sum, or a function with a ``step``, such as a harmonic number."""
    return isinstance(f, Sum) or (isinstance(f, Call) and f.function.step is not None)


def integer_slope(x: Formula, name: str) -> int:
    """The coefficient of a variable in a linear form; ``Outside`` if that is not an integer."""
    if name not in x.names:
        return 0
    if (slope := slope_in(x, name)) is None or (steps := slope.as_integer()) is None:
        raise Outside
    return steps


def _place(f: Formula) -> int:
    return f.function.step(*f.parts)[0] if isinstance(f, Call) and f.function.step else 2


def end_of(f: Formula) -> Formula:
    """The upper bound of a sum, or the argument that stands for one."""
    return f.parts[_place(f)]


def with_end(f: Formula, end: Formula) -> Formula:
    """The same sum with another upper bound."""
    if isinstance(f, Sum):
        return Sum(f.body, f.index, f.low, end)
    assert isinstance(f, Call)
    return f.function(*(end if i == _place(f) else x for i, x in enumerate(f.parts)))


def terms_after(f: Formula, end: Formula, count: int) -> Formula:
    """The sum with the upper bound end + count, less that with the bound ``end``, as a sum of terms."""
    _check_size(abs(count), "the step of a sum")
    ends = [end + i for i in range(min(count, 0), max(count, 0))]
    if isinstance(f, Sum):
        try:
            terms = [substitute(f.body, {f.index: x + 1}) for x in ends]
        except ZeroDivisionError:  # a constant end cannot be moved across a pole
            raise Outside from None
    else:
        assert isinstance(f, Call) and f.function.step
        place = _place(f)
        terms = [f.function.step(*f.parts[:place], x, *f.parts[place + 1 :])[1] for x in ends]
    return add(*terms) * (1 if count > 0 else -1)


def moved_to(f: Formula, end: Formula) -> Formula:
    """A sum as the one with another end, an integer away, and some terms."""
    count = (end_of(f) - end).as_integer()
    assert count is not None
    return with_end(f, end) + terms_after(f, end, count) if count else f


def difference(f: Formula, name: str) -> Formula:
    """f(name + 1) - f(name), for a sum in which only the bounds depend on the variable; else ``Outside``."""
    if name not in f.names:
        return ZERO
    if name in with_end(f, fn.HALF).names and not (isinstance(f, Sum) and name not in f.body.names - {f.index}):
        raise Outside
    gained = terms_after(f, end_of(f), integer_slope(end_of(f), name))
    return gained - terms_after(f, f.low - 1, integer_slope(f.low, name)) if isinstance(f, Sum) else gained


def barriers(f: Formula) -> Iterator[tuple[Formula, bool]]:
    """What a formula needs to be finite: forms that must not be 0, or with ``True`` none of 0, -1, -2, ..."""
    if isinstance(f, Fraction):
        yield from ((p, False) for p, _ in factorization(denominator(f))[1])
    elif isinstance(f, Ranged):
        yield f.high - f.low + 2, True
    elif isinstance(f, Call):
        function = f.function
        if function.definition and f.parts:
            yield from barriers(function.definition(*f.parts))
        if function.pole:
            yield function.pole(*f.parts), True
    for part in () if isinstance(f, Ranged) else f.parts:
        yield from barriers(part)


def regular_from(f: Formula, name: str) -> int | None:
    """The first integer to the right of all poles and reversed ranges; ``None`` if there are none to its left."""
    last = []
    for form, is_ray in barriers(f):
        if form.names == {name} and form.linear:
            slope, constant = form.linear[0][name], form.linear[1]
            if (slope > 0 and constant.q == 1) if is_ray else (constant / slope).q == 1:
                last.append(int((-constant / slope).floor()))
    return max(last) + 1 if last else None


def strictly_at(f: Formula, name: str, point: Formula) -> Formula | None:
    """The formula at a point, or ``None`` if a part has a pole there or a range is reversed. No limit is taken."""
    for form, is_ray in barriers(f):
        at = substitute(form, {name: point})
        if fn.is_nonpositive_integer(at) if is_ray else not at:
            return None
    try:
        return _written_out(substitute(f, {name: point}))
    except ZeroDivisionError:
        return None


def _written_out(f: Formula) -> Formula:
    """With the short sums added up."""

    def image(node: Formula) -> Formula | None:
        if isinstance(node, Ranged) and (count := (node.high - node.low + 1).as_integer()) is not None:
            return value(node, {}) if count <= 4 * LONGEST_MOVE else node
        return None

    try:
        return replaced(f, image)
    except PoleError:
        raise ZeroDivisionError from None
