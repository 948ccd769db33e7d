"""Questions and answers as plain data. Format 1 held a sum and its value in Sage's fractions."""

from __future__ import annotations

from collections.abc import Iterable
from math import factorial
from typing import Any

from ...arith import rational
from ...formulas import (
    ONE,
    ZERO,
    Formula,
    Product,
    RootSum,
    Sum,
    add,
    fresh_name,
    from_plain,
    is_integral,
    multiply,
    read,
    substitute,
    symbol,
    to_plain,
)
from ...formulas import functions as fn
from ...storage import _migration
from .._deferred import constants, presentation, regions, sums
from ._asking import Setting, asked


def _plain(conditions: Iterable[regions.Condition]) -> tuple:
    return tuple((kind.value, to_plain(f), index) for kind, f, index in conditions)


def _conditions(data: tuple) -> tuple[regions.Condition, ...]:
    return tuple(regions.Condition(regions.Kind(kind), from_plain(f), index) for kind, f, index in data)


def stored_question(question: sums.Question) -> tuple:
    return to_plain(question.formula), _plain(question.assumed), _plain(question.required)


def restored_question(data: tuple) -> sums.Question:
    return sums.Question(from_plain(data[0]), _conditions(data[1]), _conditions(data[2]))


def stored_answer(answer: sums.Answer) -> tuple:
    pieces = tuple((_plain(conditions), to_plain(f), took_limit) for conditions, f, took_limit in answer.pieces)
    return pieces, answer.integers, _plain(answer.assumed)


def restored_answer(data: tuple) -> sums.Answer:
    pieces = [
        presentation.Piece(_conditions(conditions), from_plain(f), took_limit) for conditions, f, took_limit in data[0]
    ]
    return sums.Answer(pieces, data[1], _conditions(data[2]))


@_migration("DefiniteSum", 1)
def _question_of_format_1(summand: Any, ranges: tuple, home: Any) -> tuple[sums.Question, Setting]:
    question, setting = asked(home(summand) if summand in home else summand, list(ranges), None)
    return question, setting._replace(home=home)


def _factor(kind: str, arguments: tuple, exponent: int) -> Formula:
    x, *others = map(read, arguments)
    if kind == "product":
        j = fresh_name("j", x.names.union(*(c.names for c in others)))
        return Product(add(*(c * symbol(j) ** i for i, c in enumerate([*others, ONE]))), j, ZERO, x - 1) ** exponent
    return (x ** others[0] if kind == "power" else getattr(fn, kind)(x, *others)) ** exponent


def _tail(modulus: Formula, centre: Formula, order: int, weight: Formula, k: str, integers: tuple[str, ...]) -> Formula:
    if modulus == symbol(k) and is_integral(centre) and centre.names <= set(integers):
        return constants.expanded(
            weight * ((fn.zeta(order) if order > 1 else fn.EULER_GAMMA) - fn.harmonic(centre - 1, order))
        )
    body = weight * fn.psi(order - 1, centre + symbol(k)) * rational((-1) ** order, factorial(order - 1))
    return substitute(body, {k: ZERO}) if modulus == symbol(k) else RootSum(body, k, modulus)


def _condition(kind: str, f: Formula, k: str) -> regions.Condition:
    if kind == "small":
        return regions.Condition(regions.Kind.CONVERGENT, 1 - fn.absolute(f))
    return regions.Condition(regions.Kind(kind), f, k if kind in regions.NO_ZERO else "")


def answer_of_format_1(solution: dict) -> sums.Answer:
    """The value is a rational function, polygamma values summed over roots, box sums and terms."""
    names, integers = solution["first"], tuple(solution["integers"])
    parts = [multiply(read(c), *(_factor(*factor) for factor in factors)) for c, factors in solution["terms"]]
    parts += [
        _tail(read(p), read(centre), order, read(w), names[0], integers) for p, centre, order, w in solution["tails"]
    ]
    for summand, counts, regular in solution["sums"]:
        box = read(summand) if regular else fn.finite_part(read(summand))
        for name, count in reversed(list(zip(names, counts, strict=False))):
            box = Sum(box, name, ZERO, read(count) - 1)
        parts.append(box)
    conditions = tuple(_condition(kind, read(f), names[0]) for kind, f in solution["conditions"])
    f = add(*parts, read(solution["rational"]))
    left = f.names.union(*(c.names for c in conditions))  # an integer was still listed after it had got its value
    return sums.Answer([presentation.Piece(conditions, f)], tuple(x for x in integers if x in left))
