"""Assumptions and equations: formulas with a relation between them."""

import operator
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from sage.structure.element import Expression

from .._leaves import symbol
from .._tree import ZERO, Formula
from ._meaning import plain_text
from ._reading import read
from ._sympy import is_sympy
from ._typography import shortened

Relation = tuple[str, Formula, Any]

_ASSUME = "sage.symbolic.assumptions"
_COMPARISON = r"<=|>=|==|!=|<>|[<>=]"
_SPELLINGS = {"==": "=", "<>": "!="}
_OPERATORS = {operator.eq: "=", operator.ne: "!=", operator.lt: "<", operator.le: "<="}
_OPERATORS |= {operator.gt: ">", operator.ge: ">="}
_PROPERTIES: dict[str, list[tuple[str, Any]]] = {
    **{word: [(word, None)] for word in ("generic", "even", "odd")},
    **{f"{op} {name}": [(op, name)] for op in ("in", "not in") for name in ("NN", "ZZ")},
    "integer": [("in", "ZZ")],
    "noninteger": [("not in", "ZZ")],
    "natural": [("in", "NN")],
    "positive": [(">", ZERO)],
    "negative": [("<", ZERO)],
    "nonnegative": [(">=", ZERO)],
    "nonpositive": [("<=", ZERO)],
    "nonzero": [("!=", ZERO)],
}


def _split(text: str, separator: str) -> list[str]:
    """The pieces between the separators that no bracket encloses, with those separators in between."""
    pieces, depth, start = [], 0, 0
    for match in re.finditer(rf"([(\[{{])|([)\]}}])|{separator}", text):
        depth += bool(match[1]) - bool(match[2])
        if not depth and not match[2]:
            pieces += [text[start : match.start()].strip(), match[0]]
            start = match.end()
    return [*pieces, text[start:].strip()]


def read_relations(value: Any, variables: Iterable[str] = ()) -> list[Relation]:
    """
    Assumptions, each as (operator, left, right), from text, Sage's or SymPy's relations, or a list of those.

    The operators ``= != < <= > >=`` have two formulas. ``in`` and ``not in`` have ``"NN"`` or ``"ZZ"`` on the right,
    and ``generic``, ``even`` and ``odd`` have ``None``. ``mod`` says that an integer on the right divides the left.
    ``for NN`` and ``for ZZ`` say that the left is not 0 for any such value of the name on the right.

    EXAMPLES::

        sage: from sage_dres.formulas import read_relations
        sage: read_relations("m, n in NN and 0 < m <= n")
        [('in', m, 'NN'), ('in', n, 'NN'), ('<', 0, m), ('<=', m, n)]
        sage: read_relations("n = 1 mod 3, k^2 + a != 0 for k in ZZ")
        [('mod', n - 1, 3), ('for ZZ', k^2 + a, 'k')]
    """
    variables = tuple(variables)
    if value is None or value is True:
        return []
    if isinstance(value, str):
        return list(_clauses(plain_text(value, variables), variables))
    if isinstance(value, (list, tuple, set, frozenset)):
        return [relation for entry in value for relation in read_relations(entry, variables)]
    if isinstance(value, Expression) and value.is_relational():
        return [(_OPERATORS[value.operator()], read(value.lhs()), read(value.rhs()))]
    if is_sympy(value) and value.is_Relational:
        return [(_SPELLINGS.get(value.rel_op, value.rel_op), read(value.lhs), read(value.rhs))]
    if is_sympy(value) and type(value).__name__ in ("And", "BooleanTrue"):
        return read_relations(value.args, variables)
    raise TypeError(f"cannot read {shortened(value)} as an assumption: write it as text, such as 'n in NN, a > 0'")


def _clauses(text: str, variables: tuple[str, ...]) -> Iterator[Relation]:
    waiting: list[str] = []  # the m of "m, n in ZZ"
    for clause in _split(text, r"[,;]|&&?|\band\b")[::2] if text else ():
        if (relations := _clause(" ".join(clause.split()), waiting, variables)) is None:
            waiting.append(clause)
        else:
            yield from relations
            waiting = []
    if waiting:
        raise ValueError(f"cannot read {shortened(waiting[-1])!r} as an assumption, such as n in NN, a > 0 or n even")


def _clause(text: str, others: list[str], variables: tuple[str, ...]) -> list[Relation] | None:
    def subjects(last: str) -> list[Formula]:
        return [read(subject, variables) for subject in (*others, last)]

    if match := re.fullmatch(r"(.+)!=(.+) for (?:all )?(\w+) in (NN|ZZ)", text):
        variables = (*variables, match[3])
        return [(f"for {match[4]}", left - read(match[2], variables), match[3]) for left in subjects(match[1])]
    if match := re.fullmatch(r"([^=]+)==?([^=]+?) ?(?:\(mod ([1-9]\d*)\)|\bmod ([1-9]\d*))", text):
        return [("mod", left - read(match[2], variables), int(match[3] or match[4])) for left in subjects(match[1])]
    if match := re.fullmatch(rf"(.+?) (?:is |are )?({'|'.join(_PROPERTIES)})", text):
        return [(op, left, right) for left in subjects(match[1]) for op, right in _PROPERTIES[match[2]]]
    if re.search(r"\b(in|or|not|mod|for)\b", text):
        raise ValueError(f"cannot read {shortened(text)!r} as an assumption, such as n in NN, n in ZZ or n = 1 mod 3")
    first, *rest = _split(text, _COMPARISON)
    if not rest:
        return None
    sides = [subjects(first), *([read(side, variables)] for side in rest[1::2])]
    steps = zip(rest[::2], pairwise(sides), strict=True)
    return [(_SPELLINGS.get(op, op), left, right) for op, (lefts, (right,)) in steps for left in lefts]


def symbol_assumptions(value: Any) -> list[Relation]:
    """
    What Sage's ``assume`` or SymPy's symbols say about the symbols of an expression, or of a list of them.

    EXAMPLES::

        sage: import sympy  # needs sympy
        sage: from sage_dres.formulas import symbol_assumptions
        sage: symbol_assumptions(sympy.Symbol('m', integer=True, positive=True))  # needs sympy
        [('in', m, 'ZZ'), ('>', m, 0)]
    """
    values = list(_flattened(value))
    found = []
    for x in sorted({x for v in values if is_sympy(v) for x in v.free_symbols}, key=str):
        words = ["integer", "noninteger", "even", "odd"]
        words += [next((w for w in list(_PROPERTIES)[-5:] if getattr(x, f"is_{w}")), "noninteger")]
        found += [r for word in dict.fromkeys(words) if getattr(x, f"is_{word}") for r in _having(read(x), word)]
    names = {str(x) for v in values if isinstance(v, Expression) for x in v.variables()}
    for fact in sys.modules[_ASSUME].assumptions() if names and _ASSUME in sys.modules else ():
        if isinstance(fact, Expression):
            found += read_relations(fact) if names.issuperset(map(str, fact.variables())) else []
        elif (words := str(fact).split(" is "))[0] in names and words[1] in _PROPERTIES:
            found += _having(symbol(words[0]), words[1])
    return found


def _having(f: Formula, word: str) -> list[Relation]:
    return [(op, f, right) for op, right in _PROPERTIES[word]]


def _flattened(value: Any) -> Iterator[Any]:
    if isinstance(value, (list, tuple, dict)):
        for entry in value.items() if isinstance(value, dict) else value:
            yield from _flattened(entry)
    else:
        yield value
