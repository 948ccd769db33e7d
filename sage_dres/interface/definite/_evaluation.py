"""A sum at values of its variables."""

from __future__ import annotations

from contextlib import suppress

from ...errors import LimitError, PoleError, SummationError, UndecidedError
from ...formulas import (
    Add,
    Formula,
    Leaf,
    Mul,
    Number,
    Point,
    Pow,
    Product,
    RootSum,
    has_sum,
    is_call,
    is_integral,
    symbol,
    value,
)
from ...formulas import functions as fn
from .._deferred import constants, models, presentation, regions, sums

_SMALL = 40  # up to here, a sum with parameters is done again: it then needs fewer conditions
_WORKED_OUT = 1000  # a farther value stays as it is until it is converted


def _at(condition: regions.Condition, point: Point) -> regions.Condition | None:
    """What is left of a condition, which is ``None`` if it is false or if it is a claim about irrational numbers."""
    if condition.kind == regions.Kind.GENERIC and not condition.names.isdisjoint(point):
        return None
    try:
        rest = condition.at(point)
    except ZeroDivisionError:
        return None
    return rest if rest.names or rest.truth() else None


def _from_piece(known: sums.Answer, point: Point) -> sums.Answer | None:
    """The formula of the piece that has the point. All integer variables must have numbers."""
    if not all(isinstance(x, Number) for x in point.values()) or not set(known.integers) <= set(point):
        return None
    for piece in known.pieces:
        rests = [_at(c, point) for c in (*piece.conditions, *known.assumed)]
        left = tuple(c for c in rests if c is not None and c.names)
        if None not in rests and all(c.kind not in regions.LINEAR for c in left):
            try:
                return sums.Answer(
                    [
                        presentation.Piece(
                            left,
                            sums.ENGINE.evaluated(piece.formula, point, regions.NO_INTEGERS).value,
                            piece.took_limit,
                        )
                    ],
                    (),
                )
            except PoleError:
                return None
    return None


def _is_unfinished(node: Formula) -> bool:
    """Such as a product of three numbers, or a power of 1 + sqrt(2)."""
    is_algebraic_power = isinstance(node, Pow) and constants.is_algebraic(node)
    return is_algebraic_power or isinstance(node, (Product, RootSum)) or is_call(node, fn.cos, fn.sin)


def _is_real_root(f: Formula) -> bool:
    return isinstance(f, Pow) and isinstance(f.base, Number) and isinstance(f.exponent, Number) and f.base.value > 0


def _worked_out(f: Formula) -> Formula:
    """A value that comes to a rational number, or to fewer sines and cosines, as that."""
    if not f.names and any(map(_is_unfinished, f.walk())):
        with suppress(LimitError):
            number, has_waves = value(f, {}, fully=True), any(is_call(x, fn.cos, fn.sin) for x in f.walk())
            # The roots of rational numbers have a normal form of their own, and may span a large field.
            is_radical = all(isinstance(x, (Number, Add, Mul)) or _is_real_root(x) for x in number.walk())
            plain = constants.tidy(number) if is_radical else models.collected(number)
            if isinstance(plain, Leaf) or (has_waves and len(str(plain)) < len(str(f))):
                return plain
    return f


def answer_at(question: sums.Question, known: sums.Answer, point: Point) -> tuple[sums.Question, sums.Answer]:
    """A formula is used only where its conditions hold. Elsewhere the sum is done again."""
    moved, found = _answer_at(question, known, point)
    if known.integers and all(abs(x.as_integer() or 0) <= _WORKED_OUT for x in point.values()):
        found = found._replace(pieces=[piece._replace(formula=_worked_out(piece.formula)) for piece in found.pieces])
    return moved, found


def _answer_at(question: sums.Question, known: sums.Answer, point: Point) -> tuple[sums.Question, sums.Answer]:
    for name in sorted(sums.bound_names(question.formula).intersection(point)):
        if not point[name].names and not is_integral(point[name]):
            raise ValueError(f"{name} is in a bound, so its value must be an integer, not {point[name]}")
    for condition in question.required:
        if _at(condition, point) is None:
            raise ValueError(f"cannot evaluate this formula there: it holds only for {regions.describe(condition)}")
    moved = question.at(point)
    is_large = any(abs(point[x].as_integer() or 0) > _SMALL for x in known.integers if x in point)
    has_tails = any(presentation.has_tails(piece.formula) for piece in known.pieces)
    is_plain = question.formula.names <= set(known.integers) and not has_tails
    if (is_large or is_plain) and (found := _from_piece(known, point)):
        return moved, found
    try:
        again = sums.answer(moved, known.integers)
        has_sums = has_sum(again.pieces[0].formula)
        return moved, (has_sums and _from_piece(known, point)) or again
    except PoleError as error:
        # A binomial with -1 above has a pole for generic values below, and none for integers.
        if not (generic := sorted(moved.formula.names.difference(known.integers, sums.bound_names(moved.formula)))):
            raise
        try:
            return moved, sums.answer(
                moved.assuming(regions.Condition(regions.Kind.INTEGER, symbol(x)) for x in generic)
            )
        except SummationError:
            raise error from None
    except (LimitError, UndecidedError):
        if found := _from_piece(known, point):
            return moved, found
        integers = {x: f for x, f in point.items() if x in known.integers}
        if not 0 < len(integers) < len(point):
            raise
    # Too long to add up, but there may be a formula for these values of the others.
    others = question.at({x: f for x, f in point.items() if x not in integers})
    return _answer_at(others, sums.answer(others, known.integers), integers)
