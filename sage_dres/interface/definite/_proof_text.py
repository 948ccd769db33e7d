"""A proof in words. It is written once, as lines of words and formulas, and then set as text or as LaTeX."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from ...formulas import (
    ZERO,
    At,
    Formula,
    Function,
    Leaf,
    Number,
    Point,
    Sum,
    add,
    fresh_name,
    is_call,
    is_infinite,
    shifted,
    substitute,
    symbol,
    terms_of,
    text,
    typeset,
)
from ...formulas import functions as fn
from .._deferred import models, presentation, proofs, regions, regular, sums
from ._display import cleared, times


class Equation(NamedTuple):
    """It stands on a line of its own."""

    left: Formula
    right: Formula


Word: TypeAlias = "str | Formula | regions.Condition | Equation"
Paragraph = list[Word]


def _tidy(f: Formula, integers: Iterable[str] = ()) -> Formula:
    """The same meromorphic function, with binomials and factorials for gammas."""
    names = sorted(f.names.intersection(integers))
    (cell,) = regions.Cell.all_in(names, [regions.Condition(regions.Kind.NONNEGATIVE, symbol(x)) for x in names])
    return f if isinstance(f, Leaf) else presentation.textbook(models.collected(f, names), cell)


def _listed(items: Iterable[Word | Paragraph]) -> Paragraph:
    rows = [[", ", *item] if isinstance(item, list) else [", ", item] for item in items]
    return [word for row in rows for word in row][1:]


def _at_least(t: str, start: int) -> regions.Condition:
    return regions.Condition(regions.Kind.NONNEGATIVE, symbol(t) - start)


def _applied(operator: Sequence[Formula], name: Function, t: str, *others: Formula) -> Formula:
    return add(*[c * name(symbol(t) + i, *others) for i, c in enumerate(operator)][::-1])


def _range(step: sums.Difference) -> Paragraph:
    return ["Summed over ", symbol(step.k), " from ", step.low, " to ", step.high]


def _reach(node: Sum) -> int:
    return substitute(node.high, dict.fromkeys(node.high.names, ZERO)).as_integer() or 0


def _as_written(summand: Formula, lemma: proofs.Lemma, step: sums.Difference) -> Formula:
    """The summand as the user has it, unless it has another form on this range."""
    body = substitute(lemma.node.body, {lemma.node.index: symbol(step.k)})
    is_same = not any(is_call(x, fn.gamma) for x in body.walk()) and not models.collected(
        _tidy(body, step.integers) - _tidy(summand, step.integers), step.integers
    )
    return body if is_same else _tidy(summand, step.integers)


def _inner(step: sums.Difference) -> Iterator[Paragraph]:
    for weights, boundary, j, terms, g in proofs.inner_relations(step):
        integers = {j, *step.integers}
        scale, nodes = cleared([*weights.values()]), sorted(weights, key=_reach, reverse=True)
        left = add(*(times(weights[node], scale) * _tidy(node, integers) for node in nodes))
        h = Function.formal(fresh_name("h", terms.names))(symbol(j))
        yield [
            "The inner sums satisfy",
            Equation(left, _tidy(boundary * scale, integers)),
            *("since their terms, counted from ", _equal(j, ZERO), ", combine to ", shifted(h, j, 1) - h, ", where"),
            Equation(h, _tidy(g * scale, integers)),
        ]


def _steps(steps: Iterable[regular.Step]) -> Iterator[Paragraph]:
    for step in steps:
        if isinstance(step, sums.Cited) and (step.node.names or any(map(is_infinite, step.node.walk()))):
            node = substitute(step.node.body, step.node.point) if isinstance(step.node, At) else _tidy(step.node)
            yield [step.lead, Equation(node, step.value)]
        elif isinstance(step, sums.Difference) and (step.low.names or step.high.names or is_infinite(step.high)):
            yield from _inner(step)
            g = Function.formal(fresh_name("g", step.f.names))(symbol(step.k))
            yield [
                *("The term ", _tidy(step.f, step.integers), " is ", shifted(g, step.k, 1) - g, ", where"),
                Equation(g, _tidy(step.g, step.integers)),
                *(*_range(step), ", it leaves the boundary terms ", _tidy(step.value, step.integers), "."),
            ]


def _summand_of(step: regular.Step, lemma: proofs.Lemma, t: str) -> Formula | None:
    """The summand of a lemma, if this step telescopes what its operator makes of that."""
    if isinstance(step, sums.Difference):
        for f in lemma.summands:
            image = add(*(c * shifted(f, t, i) for i, c in enumerate(lemma.rule.operator)))
            if not models.normal_form(image - step.f, step.integers):
                return f
    return None


def _lemma(lemma: proofs.Lemma, t: str) -> Iterator[Paragraph]:
    n, scale, rest = symbol(t), cleared(lemma.rule.operator), lemma.rule.rhs
    operator, summands = (
        [times(c, scale) for c in lemma.rule.operator],
        {x: _summand_of(x, lemma, t) for x in lemma.steps},
    )
    has_gammas = any(is_call(x, fn.gamma) for x in lemma.node.walk())
    yield ["Let", Equation(lemma.name(n), _tidy(lemma.node, [t]) if has_gammas else lemma.node)]
    yield from _steps(step for step, f in summands.items() if f is None)
    f, g = (Function.formal(fresh_name(x, {lemma.node.index, *lemma.node.names})) for x in "fg")
    if lemma.certificate:
        k = symbol(lemma.node.index)
        yield [
            *("Its summand ", f(n, k), " has the certificate", Equation(g(n, k), lemma.certificate * scale)),
            *("We sum", Equation(_applied(operator, f, t, k), g(n, k + 1) - g(n, k)), "over ", k, "."),
        ]
    for step, summand in summands.items():
        if isinstance(step, sums.Difference) and summand is not None and step.g:
            yield from _inner(step)
            k = symbol(step.k)
            ratio = models.collected(step.g * scale / summand, step.integers)
            certificate = ratio * f(n, k) if isinstance(ratio, Leaf) else _tidy(step.g * scale, step.integers)
            yield [
                *("With the summand and the certificate", Equation(f(n, k), _as_written(summand, lemma, step))),
                *(Equation(g(n, k), certificate), "we have"),
                Equation(_applied(operator, f, t, k), g(n, k + 1) - g(n, k)),
                *(
                    *_range(step),
                    ", the right side leaves the boundary terms",
                    Equation(_gap(g, n, step), _tidy(step.value * scale, [t])),
                ),
            ]
            rest -= step.value
    others: Paragraph = ["So"]
    if t not in lemma.node.body.names and len(operator) == 2:
        others = ["Its summand is free of ", n, ". So"]
    elif any(summands.values()) and (rest := models.normal_form(rest, [t], shortest=True)):
        others = ["The terms outside that range add ", _tidy(rest * scale, [t]), ". So"]
    rhs = _tidy(add(*(x * scale for x in terms_of(lemma.rule.rhs))), [t])
    yield [*others, " for ", _at_least(t, lemma.rule.start), Equation(_applied(operator, lemma.name, t), rhs)]


def _gap(g: Function, n: Formula, step: sums.Difference) -> Formula:
    return g(n, step.high if is_infinite(step.high) else step.high + 1) - g(n, step.low)


def _values(induction: proofs.Induction) -> Paragraph:
    t, values = induction.t, induction.values
    rows: list[Paragraph] = [[f, " at ", _equal(t, Number(i))] for i, f in values.items() if f is not None]
    poles = [_equal(t, Number(i)) for i, f in values.items() if f is None]
    subject = "Both sides are " if induction.right else "The difference is "
    return ([subject, *_listed(rows), ". "] if rows else []) + (
        ["A side has no value at ", *_listed(poles), ". "] if poles else []
    )


def _equal(name: str, f: Formula) -> regions.Condition:
    return regions.Condition(regions.Kind.ZERO, symbol(name) - f)


def _induction(induction: proofs.Induction) -> Iterator[Paragraph]:
    t, operator, start = induction.t, induction.operator, _at_least(induction.t, induction.start)
    for lemma in induction.lemmas:
        yield from _lemma(lemma, t)
    yield from _steps(induction.steps)
    D = Function.formal(fresh_name("D", induction.difference.names))
    if len(operator) > 1:
        scale = cleared(operator)
        yield [
            *("The difference of the two sides is", Equation(D(symbol(t)), induction.difference)),
            *("For ", start, " it satisfies", Equation(_applied([times(c, scale) for c in operator], D, t), ZERO)),
            *("and the leading coefficient has no zero there. ", *_values(induction)),
            *("By induction, ", D(symbol(t)), " is 0 throughout."),
        ]
    elif operator:
        yield [
            "The difference of the two sides, ",
            induction.difference,
            ", has the normal form 0 for ",
            start,
            ". ",
            *_values(induction),
        ]
    else:
        yield _values(induction)


def _case(case: proofs.Case, is_alone: bool) -> Iterator[Paragraph]:
    moved = [[symbol(x), " is replaced by ", f] for x, f in case.point.items() if f != symbol(x) and x in f.names]
    if not is_alone or moved:
        (region,) = regions.united([case.conditions], sorted(case.point))
        yield ["Case ", *_listed([*region, *moved]), "."]  # type: ignore[list-item]
    yield from _steps(case.steps)
    if case.values:
        integers = frozenset().union(*(f.names for f in case.point.values()))
        left, right = (_tidy(f, integers) for f in case.values)
        if case.inductions:
            yield [
                "It remains to show that",
                Equation(left, right),
                "We do so for generic values of all but the length.",
            ]
        elif left == right:
            yield ["Both sides are ", left, "."]
        else:
            yield ["The two sides have one normal form:", Equation(left, right)]
    elif not case.inductions:
        yield ["A side has no value."]
    for induction in case.inductions:
        yield from _induction(induction)


def _closed_form(step: sums.Solved, found: Sequence[proofs.Case], number: int) -> Iterator[Paragraph]:
    for r, side in enumerate(step.sides):
        node = step.node if len(step.sides) == 1 else _on_class(step, r)
        first = -((r - step.start) // len(step.sides))
        yield [
            f"Lemma {number}. For ",
            _at_least(step.t, first),
            Equation(_tidy(node, [step.t]), _tidy(side, [step.t])),
        ]
    for case in found:
        yield from _case(case, len(found) == 1)


def _on_class(step: sums.Solved, r: int) -> Formula:
    return substitute(step.node, {step.t: len(step.sides) * symbol(step.t) + r})


def proof(derivation: proofs.Argument, conditions: Sequence[Word | Paragraph]) -> list[Paragraph]:
    left, right, _ = derivation.claim
    found: list[Paragraph] = [
        ["Proved", *([" for ", *_listed(conditions)] if conditions else []), ":", Equation(left, right)]
    ]
    for number, (step, cases) in enumerate(derivation.solved.items(), 1):
        found += _closed_form(step, cases, number)
    if derivation.solved:
        found.append(["Now for the identity itself."])
    for case in derivation.cases:
        found += _case(case, len(derivation.cases) == 1)
    return found


def refutation(point: Point, values: Sequence[Formula]) -> list[Paragraph]:
    place = [" at ", *_listed(_equal(x, f) for x, f in point.items())] if point else []
    return [["False", *place, ": the left side is ", values[0], ", and the right side is ", values[1], "."]]


def as_text(paragraphs: Iterable[Paragraph]) -> str:
    def shown(word: Word) -> str:
        if isinstance(word, Equation):
            return f"\n    {text(word.left)} = {text(word.right)}\n"
        return (
            word
            if isinstance(word, str)
            else regions.describe(word)
            if isinstance(word, regions.Condition)
            else text(word)
        )

    lines = (line.rstrip() for paragraph in paragraphs for line in "".join(map(shown, paragraph)).splitlines())
    return "\n".join(filter(None, lines))


def _joined(paragraph: Paragraph) -> Iterator[Word]:
    for is_text, group in groupby(paragraph, lambda word: isinstance(word, str)):
        words = list(group)
        yield from ["".join(map(str, words))] if is_text else words


def as_latex(paragraphs: Iterable[Paragraph]) -> str:
    """One formula, as ``latex`` and notebooks expect, with a row for each line."""

    def shown(word: Word) -> str:
        if isinstance(word, Equation):
            return f"\n\\qquad \\displaystyle {typeset(word.left)} = {typeset(word.right)}\n"
        if isinstance(word, str):
            return rf"\text{{{word}}}"
        return regions.describe(word, typeset, True) if isinstance(word, regions.Condition) else typeset(word)

    lines = (line for paragraph in paragraphs for line in "".join(map(shown, _joined(paragraph))).splitlines())
    return "\\begin{array}{l}\n" + " \\\\\n".join(filter(None, lines)) + "\n\\end{array}"
