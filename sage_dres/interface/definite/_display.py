"""Pieces with their conditions, as text and as LaTeX."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import groupby
from math import lcm
from typing import Any

from ...formulas import (
    Add,
    Formula,
    Number,
    add,
    as_power,
    factorization,
    factors_of,
    form_denominator,
    in_generators,
    is_integral,
    multiply,
    symbol,
    terms_of,
    text,
    to_sympy,
    typeset,
)
from .._deferred import presentation, regions, sums

_LIMIT = "with the limit where a zero meets a pole"


def _plain(f: Formula) -> str:
    return text(in_generators(f))


def _latex(f: Formula) -> str:
    return typeset(in_generators(f))


def cleared(operator: Sequence[Formula]) -> Formula:
    """What the coefficients are multiplied by, so that they have no denominators."""
    powers: dict[Formula, int] = {}
    for c in operator:
        for p, e in factorization(factors_of(c)[0])[1]:
            powers[p] = max(powers.get(p, 0), -e)
        for base, e in (pair for pair in map(as_power, factors_of(c)[1]) if isinstance(pair[0], Add)):
            powers[base] = max(powers.get(base, 0), -e)
    scale = multiply(*(p**e for p, e in powers.items()))
    return scale * lcm(*(int(factorization(factors_of(c * scale)[0])[0].q) for c in operator))


def times(f: Formula, scale: Formula) -> Formula:
    """The product, in which equal factors such as 1 - q^n cancel."""
    (coefficient, factors), powers = factors_of(f * scale), Counter[Formula]()
    if isinstance(coefficient, Number) and len(factors) == 1:
        return add(*(coefficient * term for term in terms_of(factors[0])))
    for base, exponent in map(as_power, factors):
        powers[base] += exponent
    return multiply(coefficient, *(base**exponent for base, exponent in powers.items()))


def conditions_of(piece: presentation.Piece, answer: sums.Answer, latex: bool = False) -> list[str]:
    """An integer that is at least 0 is said to be in NN."""
    conditions, show = regions.stated([*piece.conditions, *answer.assumed]), _latex if latex else _plain
    naturals = [
        c.f
        for c in answer.assumed
        if c.kind == regions.Kind.INTEGER and regions.Condition(regions.Kind.NONNEGATIVE, c.f) in conditions
    ]
    fixed = [
        symbol(*c.names) for c in conditions if c.kind == regions.Kind.ZERO and len(c.names) == 1 and _is_whole(c.f)
    ]
    found = []
    for c in conditions:
        if c.kind == regions.Kind.NONNEGATIVE and c.f in naturals:
            found.append(show(c.f) + (r" \in \mathbb{N}" if latex else " in NN"))
        elif c.kind != regions.Kind.INTEGER or c.f not in naturals + fixed:
            found.append(regions.describe(c, show, latex))
    return list(dict.fromkeys(found))


def _is_whole(equation: Formula) -> bool:
    """Whether it gives its variable an integer value."""
    return is_integral(equation) and abs(regions.slope(equation, *equation.names).value) == 1


def _rows(answer: sums.Answer, latex: bool) -> list[tuple[str, str, list[str]]]:
    """Each formula once, with a word and its conditions. Those in which its pieces differ are alternatives."""
    show, joint = (_latex, r" \text{{ {} }} ") if latex else (_plain, " {} ")
    rows, counts = [], []
    for f, alike in groupby(answer.pieces, lambda piece: piece.formula):
        first, *_ = pieces = list(alike)
        shared = tuple(c for c in first.conditions if all(c in piece.conditions for piece in pieces))
        own = [regions.stated([c for c in piece.conditions if c not in shared]) for piece in pieces]
        words = (joint.format("and").join(regions.describe(c, show, latex) for c in x) for x in own)
        either = [joint.format("or").join(words)] * all(own)
        rows.append((show(f), "", conditions_of(first._replace(conditions=shared), answer, latex) + either))
        counts.append((sum(map(len, own)), pieces))
    count, pieces = max(counts, key=lambda pair: pair[0])
    if count > 2 and len(rows) > 1 and (whole := presentation.enclosing(pieces, answer.pieces, answer.integers)):
        rows.append((rows.pop(counts.index((count, pieces)))[0], "otherwise", conditions_of(whole, answer, latex)))
    return rows


def as_text(answer: sums.Answer) -> str:
    rows = _rows(answer, False)
    lines = (
        f + f" {word}" * bool(word) + f"{',' * bool(word)} for {', '.join(claims)}" * bool(claims)
        for f, word, claims in rows
    )
    return "; ".join(lines) + f" ({_LIMIT})" * any(piece.took_limit for piece in answer.pieces)


def as_latex(answer: sums.Answer) -> str:
    rows = [(f, r",\ ".join([rf"\text{{{word}}}"] * bool(word) + claims)) for f, word, claims in _rows(answer, True)]
    note = rf" \quad \text{{({_LIMIT})}}" * any(piece.took_limit for piece in answer.pieces)
    if len(rows) == 1:
        return rows[0][0] + rf" \quad \left({rows[0][1]}\right)" * bool(rows[0][1]) + note
    return r"\begin{cases} " + r" \\ ".join(map(" & ".join, rows)) + r" \end{cases}" + note


def as_sympy(answer: sums.Answer, symbols: dict[str, Any]) -> Any:
    """A ``Piecewise`` in the integers if there are several pieces."""
    import sympy

    def claim(c: regions.Condition) -> Any:
        is_excluded = c.kind == regions.Kind.NO_INTEGER_ZERO
        f = symbol(c.index) - c.f if is_excluded else c.f
        scale = form_denominator(f) if f.linear else 1
        x = to_sympy(f * scale, symbols)
        if c.kind in (regions.Kind.NONNEGATIVE, regions.Kind.ZERO):
            return x >= 0 if c.kind == regions.Kind.NONNEGATIVE else sympy.Eq(x, 0)
        return (sympy.Ne if is_excluded else sympy.Eq)(sympy.Mod(x, scale), 0)

    def separates(c: regions.Condition) -> bool:
        is_quotient = c.kind == regions.Kind.NO_INTEGER_ZERO and (symbol(c.index) - c.f).names <= {*answer.integers}
        return c.kind in regions.LINEAR or is_quotient

    if len(answer.pieces) == 1:
        return to_sympy(answer.pieces[0].formula, symbols)
    claims = ([*map(claim, filter(separates, piece.conditions))] for piece in answer.pieces)
    return sympy.Piecewise(
        *((to_sympy(p.formula, symbols), sympy.And(*r)) for p, r in zip(answer.pieces, claims, strict=True))
    )
