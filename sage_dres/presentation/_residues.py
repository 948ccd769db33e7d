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

_LARGEST_MODULUS = 12  # the work grows with its square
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

    One class gives the products, with floors for its fractional arguments, and their coefficients are interpolated.
    No candidate is longer than two of the pieces, as a mere interpolation of many would be.
    """
    found, cells = [], [cell for _, cell in classes]
    for f in dict.fromkeys(_floored(*x, cells) for x in classes if len(classes) <= _LARGEST_MODULUS):
        with suppress(Cut, Stride, Singular, SummationError, ZeroDivisionError):
            if None not in (rows := [_coefficients(g, f, cell) for g, cell in classes]):
                columns = ((x, _interpolated([row[x] for row in rows], form)) for x in rows[0])  # type: ignore[index,union-attr]
                found.append(add(*(with_joined_powers(x * min(cs, key=lambda c: _length(x * c))) for x, cs in columns)))
    room = 2 * max(_length(f) for f, _ in classes) + len(" for n >= 0, n = 0 mod 2") * (len(classes) == 2)
    return sorted((f for f in dict.fromkeys(found) if _length(f) < room), key=_length)


def _floored(f: Formula, cell: Cell, cells: Sequence[Cell]) -> Formula:
    """The same on the cell, with a floor around each argument, exponent or bound that is no integer on all cells."""

    def argument(x: Formula) -> Formula:
        if not x.linear or is_integral(x) or not x.names or not cell.is_form(there := cell.of(x)):
            return _floored(x, cell, cells)
        if max(x.linear[0].values()) < 0:
            return -argument(-x)
        whole = linear_form({name: c for name, c in x.linear[0].items() if c.q == 1}, x.linear[1].floor())
        up = x - whole - 1 + ONE / form_denominator(x)
        rounded = fn.floor(x - whole) if up.linear and up.linear[1] else fn.ceil(up)
        return rounded + whole if is_integral(there) and not all(is_integral(c.of(x)) for c in cells) else x

    is_rational = isinstance(f, (Add, Mul)) or (isinstance(f, Pow) and not f.exponent.names)
    return rebuilt(f, [_floored(x, cell, cells) if is_rational else argument(x) for x in f.parts])


def _coefficients(f: Formula, model: Formula, cell: Cell) -> dict[Formula, Formula] | None:
    """The rational functions that combine 1 and the products in the model to f, on the cell."""
    found: dict[Formula, Formula] = {ONE: ZERO}
    found |= {multiply(*factors): c for c, factors in map(factors_of, terms_of(expanded(model)))}
    written = Regular(cell).written
    for term in terms_of(normal_form(written(f - model, cell.point), cell.integers)):
        ratios = ((x, collected(term / written(x, cell.point), cell.integers)) for x in found)
        if (pair := next((pair for pair in ratios if isinstance(pair[1], Leaf)), None)) is None:
            return None
        found[pair[0]] += substitute(pair[1], cell.back)
    return found


def _interpolated(values: list[Formula], form: Formula) -> Iterator[Formula]:
    """Formulas with the r-th of m values where form - r/m is an integer: polynomials in its floor, or in a sign."""
    m, q, x = len(values), symbol(_QUOTIENT), min(form.names)
    remainder = m * (form - q)
    basis = [multiply(*((remainder - s) / (r - s) for s in range(m) if s != r)) for r in range(m)]
    solved = ({x: symbol(x) + (r - remainder) / (m * slope(form, x))} for r in range(m))
    for row in (values, list(map(substitute, values, solved))):
        yield factored(add(*(c * p for c, p in zip(row, basis, strict=True))), {_QUOTIENT: fn.floor(form)})
    if m == 2:
        (even, odd), sign = values, (-1) ** (2 * form)
        yield even * (1 + sign) / 2 + odd * (1 - sign) / 2
        yield from [(even + odd) / 2 + sign * (even - odd) / 2] * bool(even and odd)


def _ceil(x: Formula) -> Formula:
    assert x.linear
    return fn.floor(x + 1 - ONE / form_denominator(x))


def _rounded(f: Formula, form: Formula, rounding: Callable[[Formula], Formula]) -> Formula:
    """A formula for points at which a form is an integer, with one variable moved to such a point."""
    x = min(sorted(form.names), key=lambda x: abs(slope(form, x).value))
    form *= 1 if slope(form, x).value > 0 else -1
    assert form.linear
    form -= int(form.linear[1].floor())
    j = "_rounded"
    return substitute(substitute(f, {x: symbol(x) + (symbol(j) - form) / slope(form, x)}), {j: rounding(form)})


def _from_its_start(f: Formula, form: Formula, own: Sequence[Condition], main: Sequence[Condition]) -> Formula:
    """A class in one variable that starts later than the main one is not asked for its value before that."""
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
    """That of the first piece. If it is a residue class, then with those of the other classes."""

    def congruences(piece: Piece) -> list[Formula]:
        return [c.f for c in piece.conditions if c.kind == Kind.INTEGER]

    # In a bounded class the next member, at which its formula is taken, may lie outside.
    slopes = (c.f.linear[0].values() for c in pieces[0].conditions if c.kind == Kind.NONNEGATIVE and c.f.linear)
    if not congruences(pieces[0]) or any(max(values) < 0 for values in slopes):
        return pieces[0].formula
    regions = [[c for c in piece.conditions if c.kind in LINEAR and c.f.linear] for piece in pieces]
    if len(family := [pieces[i] for i in interleaved(regions)]) < 2:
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
