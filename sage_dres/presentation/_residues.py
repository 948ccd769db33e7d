"""One formula for the residue classes of a linear form, with floors and powers of -1."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import product

from ..constants import expanded
from ..errors import SummationError
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Formula,
    Leaf,
    Mul,
    Number,
    Pow,
    add,
    factors_of,
    form_denominator,
    is_integral,
    linear_form,
    multiply,
    rebuilt,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import collected, normal_form
from ..regions import LINEAR, Cell, Condition, Cut, Kind, Singular, Stride, interleaved, slope
from ..regular import Regular
from ._pieces import Piece
from ._textbook import factored, with_joined_powers

_MOST_MODELS = 12  # classes whose formula is tried for all; the work grows with the square
_QUOTIENT = "#quotient"


def _fractional_part(form: Formula) -> Leaf:
    """With its slopes and its constant taken modulo 1."""
    assert form.linear
    slopes, constant = form.linear
    return linear_form({x: c - c.floor() for x, c in slopes.items()}, constant - constant.floor())


def without_remainder(form: Formula) -> Formula:
    """The plainest form that has the same residue classes: n/3 for (1 - 2 n)/3."""
    slopes = _fractional_part(form).linear[0]  # type: ignore[index]
    return linear_form(slopes if len(slopes) > 1 else {x: c / c.p for x, c in slopes.items()})


def shared_congruences(cells: Sequence[Cell]) -> list[Formula]:
    """Forms that are integers on all the cells, and generate all such forms modulo the integral ones."""

    def span(forms: list[Formula]) -> list[Formula]:
        multiples = product(*([x * i for i in range(form_denominator(x))] for x in forms))
        return [_fractional_part(add(*xs)) for xs in multiples]

    found, own = list[Formula](), [c.f for c in cells[0].congruences()]
    if len(cells) == 1 or not own:
        return own
    for form in sorted(span(own), key=lambda x: (-form_denominator(x), len(x.names))):
        if all(is_integral(cell.of(form)) for cell in cells) and form not in span(found):
            found.append(form)
    return found


def _length(f: Formula) -> int:
    """As typeset, where a floor is a pair of brackets."""
    return len(str(f).replace("floor", "").replace("ceil", ""))


def common_formulas(classes: Sequence[tuple[Formula, Cell]], form: Formula) -> list[Formula]:
    """
    Candidates, the shortest first, to equal the r-th of m formulas on its cell, where form - r/m is an integer.

    Each class gives two: its formula at its last member, and its products with floors for their fractional arguments
    and with coefficients that vary with the class. One of the second kind is no longer than two of the pieces.
    """
    m, cells = len(classes), [cell for _, cell in classes]
    room = 2 * max(_length(f) for f, _ in classes) + len(" for n >= 0, n = 0 mod 2")
    found = [_rounded(f, form - Number(r) / m, _floor) for r, (f, _) in enumerate(classes[:_MOST_MODELS])]
    for f in dict.fromkeys(_floored(*x, cells) for x in classes[:_MOST_MODELS]):
        with suppress(Cut, Stride, Singular, SummationError, ZeroDivisionError):
            first, second = (_coefficients(g, f, cell) for g, cell in classes[:2])
            if first and second:
                choices = ([with_joined_powers(x * c) for c in _linear(first[x], second[x], form)] for x in first)
                whole = add(*(min(terms, key=_length) for terms in choices))
                found += [whole] * (_length(whole) < room)
    return sorted(dict.fromkeys(found), key=_length)


def _floor(x: Formula) -> Formula:
    """That of a form, as it is usually written: ceil(m/3) + n for (3 n + m + 2)/3."""
    assert x.linear
    whole = linear_form({name: c for name, c in x.linear[0].items() if c.q == 1}, x.linear[1].floor())
    up = x - whole - 1 + ONE / form_denominator(x)
    return (fn.floor(x - whole) if up.linear and up.linear[1] else fn.ceil(up)) + whole


def _floored(f: Formula, cell: Cell, cells: Sequence[Cell]) -> Formula:
    """The same on the cell, with a floor around each argument, exponent or bound that is no integer on all cells."""

    def argument(x: Formula) -> Formula:
        if not x.linear or not x.names or not cell.is_form(cell.of(x)):
            return _floored(x, cell, cells)
        if not is_integral(cell.of(x)) or all(is_integral(c.of(x)) for c in cells):
            return x
        return -_floor(-x) if max(x.linear[0].values()) < 0 else _floor(x)

    is_rational = isinstance(f, (Add, Mul)) or (isinstance(f, Pow) and not f.exponent.names)
    return rebuilt(f, [_floored(x, cell, cells) if is_rational else argument(x) for x in f.parts])


def _coefficients(f: Formula, model: Formula, cell: Cell) -> dict[Formula, Formula] | None:
    """The rational functions that combine 1 and the products in the model to f, on the cell."""
    found: dict[Formula, Formula] = {ONE: ZERO}
    found |= {multiply(*factors): c for c, factors in map(factors_of, terms_of(expanded(model)))}
    written = Regular(cell).written
    for term in terms_of(normal_form(written(f - model, cell.point), cell.integers, shortest=True)):
        ratios = ((x, collected(term / written(x, cell.point), cell.integers)) for x in found)
        if (pair := next((pair for pair in ratios if isinstance(pair[1], Leaf)), None)) is None:
            return None
        found[pair[0]] += substitute(pair[1], cell.back)
    return found


def _linear(first: Formula, second: Formula, form: Formula) -> Iterator[Formula]:
    """Formulas with these values at the remainders 0 and 1 of a form, which are linear in the remainder."""
    m, x = form_denominator(form), min(form.names)
    remainder = m * (form - symbol(_QUOTIENT))
    in_quotient = [
        substitute(c, {x: symbol(x) + (r - remainder) / (m * slope(form, x))}) for r, c in enumerate((first, second))
    ]
    for a, b in ((first, second), in_quotient):
        yield factored(a + (b - a) * remainder, {_QUOTIENT: fn.floor(form)})
    if m == 2:
        sign = (-1) ** (2 * form)
        yield first * (1 + sign) / 2 + second * (1 - sign) / 2
        yield from [(first + second) / 2 + sign * (first - second) / 2] * bool(first and second)


def _ceil(x: Formula) -> Formula:
    assert x.linear
    return fn.floor(x + 1 - ONE / form_denominator(x))


def _rounded(f: Formula, form: Formula, rounding: Callable[[Formula], Formula]) -> Formula:
    """A formula for points at which a form is an integer, with one variable moved to such a point."""
    x = min(sorted(form.names), key=lambda x: abs(slope(form, x).value))
    form *= 1 if slope(form, x).value > 0 else -1
    assert form.linear
    form -= int(form.linear[1].floor())
    f = substitute(f, {x: symbol(x) + (symbol(_QUOTIENT) - form) / slope(form, x)})
    return (factored if isinstance(f, Leaf) else substitute)(f, {_QUOTIENT: rounding(form)})


def _from_its_start(f: Formula, form: Formula, own: Sequence[Condition], main: Sequence[Condition]) -> Formula:
    """The formula of a class, held at its first member if the main piece starts earlier, where it may have a pole."""
    if len(form.names) > 1:
        return f
    (x,), modulus = form.names, int(slope(form, min(form.names)).value.q)

    def least(conditions: Sequence[Condition]) -> int:
        bounds = (c.f.linear for c in conditions if c.kind == Kind.NONNEGATIVE and c.names == {x} and c.f.linear)
        return max((int((-constant / slopes[x]).ceil()) for slopes, constant in bounds if slopes[x] > 0), default=0)

    low = least(own)
    members = (i for i in range(low, low + modulus) if is_integral(substitute(form, {x: Number(i)})))
    first = next(members, low)
    return f if first - modulus < least(main) else substitute(f, {x: fn.maximum(symbol(x), first)})


def main_formula(pieces: Sequence[Piece]) -> Formula:
    """The formula of the first piece. If that is a residue class, the sum of all classes times their indicators."""

    def congruences(piece: Piece) -> list[Formula]:
        return [c.f for c in piece.conditions if c.kind == Kind.INTEGER]

    # In a bounded class the next member, at which its formula is taken, may lie outside.
    slopes = (c.f.linear[0].values() for c in pieces[0].conditions if c.kind == Kind.NONNEGATIVE and c.f.linear)
    if not congruences(pieces[0]) or any(max(values) < 0 for values in slopes):
        return pieces[0].formula
    regions = [[c for c in piece.conditions if c.kind in LINEAR and c.f.linear] for piece in pieces]
    family = [pieces[i] for i in interleaved(regions)]
    if len({piece.formula for piece in family}) < 2:
        return pieces[0].formula
    terms = []
    for piece in family:
        f = piece.formula
        for form in congruences(piece):
            is_parity = is_integral(2 * form)
            f = _from_its_start(_rounded(f, form, _ceil), form, piece.conditions, pieces[0].conditions) * (
                (1 + (-1) ** (2 * form)) / 2 if is_parity else 1 + fn.floor(form) - _ceil(form)
            )
        terms.append(f)
    return add(*terms)
