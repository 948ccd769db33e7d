"""A parser for formulas. Text becomes a tree; nothing in it is executed."""

from __future__ import annotations

import re
import unicodedata
from typing import Any, NamedTuple

from .errors import LimitError

_TOKEN = re.compile(r"\s*(?:(?P<number>[0-9]*\.?[0-9]+\.?(?:[eE][-+]?[0-9]+)?)|(?P<name>[^\W\d]\w*)|(\*\*|\S))")
# What text pasted from a paper or a word processor contains.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}", "-")
    | dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}\N{ASTERISK OPERATOR}", "*")
    | dict.fromkeys("\N{DIVISION SIGN}\N{DIVISION SLASH}\N{FRACTION SLASH}", "/")
    | dict.fromkeys("\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}", "")
)
_SUPERSCRIPTS = re.compile("[\u207b]?[\u2070\u00b9\u00b2\u00b3\u2074-\u2079]+")
_MAX_DEPTH = 100


class Node(NamedTuple):
    """``kind`` is number, name, call, sum, product, negative, inverse or power; ``text`` is the source."""

    kind: str
    text: str
    value: Any = None
    operands: tuple[Node, ...] = ()

    def walk(self) -> list[Node]:
        return [self, *(node for operand in self.operands for node in operand.walk())]


def parse(text: str) -> Node:
    text = _SUPERSCRIPTS.sub(lambda match: f"^({unicodedata.normalize('NFKC', match[0])})", text)
    return _Parser(text.translate(_TYPOGRAPHY).strip()).formula()


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = list(_TOKEN.finditer(text))
        self._place = 0
        self._depth = 0

    def _peek(self) -> str:
        return self._tokens[self._place][0].strip() if self._place < len(self._tokens) else ""

    def _accept(self, *symbols: str) -> str:
        symbol = self._peek()
        if symbol not in symbols:
            return ""
        self._place += 1
        return symbol

    def _error(self, expected: str) -> ValueError:
        found = "the end"
        if self._peek():
            found = f"{self._peek()!r} at character {self._tokens[self._place].end() - len(self._peek()) + 1}"
        shown = self._text if len(self._text) <= 80 else self._text[:77] + "..."
        return ValueError(f"cannot read {shown!r}: expected {expected} but found {found}")

    def _node(self, kind: str, start: int, *operands: Node, value: Any = None) -> Node:
        source = self._text[self._tokens[start].start() : self._tokens[self._place - 1].end()]
        return Node(kind, source.strip(), value, operands)

    def formula(self) -> Node:
        node = self._sum()
        if self._peek():
            raise self._error("an operator (write * for a product)")
        return node

    def _sum(self) -> Node:
        start, terms = self._place, [self._product()]
        while sign := self._accept("+", "-"):
            term = self._product()
            terms.append(term if sign == "+" else Node("negative", term.text, None, (term,)))
        return terms[0] if len(terms) == 1 else self._node("sum", start, *terms)

    def _product(self) -> Node:
        start, factors = self._place, [self._signed()]
        while symbol := self._accept("*", "/"):
            factor = self._signed()
            factors.append(factor if symbol == "*" else Node("inverse", factor.text, None, (factor,)))
        return factors[0] if len(factors) == 1 else self._node("product", start, *factors)

    def _signed(self) -> Node:
        start = self._place
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise LimitError(f"the formula is nested more than {_MAX_DEPTH} levels deep")
        if sign := self._accept("+", "-"):
            node = self._signed()
            node = node if sign == "+" else self._node("negative", start, node)
        else:
            node = self._atom()
            if self._accept("!"):
                node = self._node("call", start, node, value="factorial")
            if self._accept("^", "**"):
                node = self._node("power", start, node, self._signed())
        self._depth -= 1
        return node

    def _atom(self) -> Node:
        start, token = self._place, self._peek()
        if self._accept("("):
            node = self._sum()
            self._close()
            return self._node(node.kind, start, *node.operands, value=node.value)
        if not token or not self._tokens[start].lastgroup:
            raise self._error("a number, a name or '('")
        self._place += 1
        if self._tokens[start].lastgroup == "number":
            if not token.isdigit():
                raise TypeError(f"{token} is a floating-point number; write an exact fraction")
            return self._node("number", start, value=token)
        if not self._accept("("):
            return self._node("name", start, value=token)
        arguments = [self._sum()]
        while self._accept(","):
            arguments.append(self._sum())
        self._close()
        return self._node("call", start, *arguments, value=token)

    def _close(self) -> None:
        if not self._accept(")"):
            raise self._error("')' or an operator (write * for a product)")
