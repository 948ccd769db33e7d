"""The grammar of formulas. Text becomes a tree of its phrases; nothing in it is executed."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ...errors import LimitError
from ._typography import shortened

_MAX_DEPTH = 100
_MAX_FACTORS = 10_000

_NUMBER = r"(?:[0-9]+(?:\.(?!\.)[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_TOKEN = re.compile(rf"\s*+(?:(?P<number>{_NUMBER})|(?P<name>(?!choose\b)[^\W\d]\w*)|(choose|\*\*|\.\.|\S))")
SIGNS = {"sum_": "sum_", "Sum_": "sum_", **dict.fromkeys(("prod_", "Prod_", "product_", "Product_"), "product_")}
_CLOSING = {"(": ")", "[": "]", "{": "}"}
_LINEAR = re.compile(r"[-+]?(?:(?:\d++\s*+\*?\s*+)?\w*+\s*+(?:[-+]\s*+|$))++")


class Phrase(NamedTuple):
    """
    ``kind`` is number, name, call, sum, product, negative, inverse, power, group (brackets around one or more phrases,
    with the opening one as ``word``) or binding (``word = a`` or ``word = a..b``). ``text`` is the source.
    """

    kind: str
    text: str
    word: str = ""
    parts: tuple[Phrase, ...] = ()

    def has_name(self) -> bool:
        return self.kind == "name" or any(part.has_name() for part in self.parts)


def parse(text: str, is_factor: Callable[[str], bool]) -> Phrase:
    """``is_factor`` tells whether a name before a bracket is a factor, and not a function."""
    return _Parser(text, is_factor).formula()


def _may_be_raised(base: Phrase, factor: str) -> bool:
    """Whether ``base^2`` before a factor may be meant as one power. So are 3^2x and q^2k, but not x^2y and n^2k."""
    return not base.has_name() or (factor in ("k", "n") and re.fullmatch(r"[a-ho-z]", base.text) is not None)


class _Parser:
    def __init__(self, text: str, is_factor: Callable[[str], bool]) -> None:
        self._text, self._is_factor = text, is_factor
        self._tokens = _TOKEN.finditer(text)
        self._token: re.Match | None = None
        self._next = ""
        self._end = self._depth = 0  # the end is that of the last token taken
        self._take()

    def _kind(self) -> str | None:
        return self._token.lastgroup if self._token else None

    def _take(self) -> str:
        taken, self._end = self._next, self._token.end() if self._token else self._end
        self._token = next(self._tokens, None)
        self._next = self._token[0].strip() if self._token else ""
        return taken

    def _accept(self, *symbols: str) -> str:
        return self._take() if self._next in symbols else ""

    def _error(self, expected: str) -> ValueError:
        found = "the end"
        if self._token:
            found = f"{shortened(self._next)!r} at character {self._token.end() - len(self._next) + 1}"
        return ValueError(f"cannot read {shortened(self._text)!r}: expected {expected} but found {found}")

    def _phrase(self, kind: str, start: int, *parts: Phrase, word: str = "") -> Phrase:
        return Phrase(kind, shortened(self._text[start : min(self._end, start + 200)].strip()), word, parts)

    def formula(self) -> Phrase:
        phrase = self._sum()
        phrase = self._choice(0, phrase, False) if self._accept("choose") else phrase
        if self._token:
            raise self._error("an operator")
        return phrase

    def _choice(self, start: int, top: Phrase, enclosed: bool) -> Phrase:
        """No one agrees on how far ``choose`` reaches, unless its sides are short or it has brackets of its own."""
        sides = top, self._sum()
        phrase = self._phrase("call", start, *sides, word="binomial")
        for side in sides:
            if side.kind != "group" and not side.text.isalnum() and not (enclosed and _LINEAR.fullmatch(side.text)):
                raise ValueError(f"{phrase.text} is ambiguous: write binomial(n, k), or (n choose k) in parentheses")
        return phrase

    def _sum(self) -> Phrase:
        start, terms = self._end, [self._product()]
        while sign := self._accept("+", "-"):
            term = self._product()
            terms.append(term if sign == "+" else Phrase("negative", term.text, "", (term,)))
        return terms[0] if len(terms) == 1 else self._phrase("sum", start, *terms)

    def _product(self) -> Phrase:
        start, factors = self._end, [self._signed()]
        while True:
            if len(factors) > _MAX_FACTORS:
                raise LimitError(f"a product in the formula has more than {_MAX_FACTORS} factors")
            if symbol := self._accept("*", "/"):
                factor = self._signed()
                factors.append(factor if symbol == "*" else Phrase("inverse", factor.text, "", (factor,)))
            elif self._kind() == "name" or self._next in _CLOSING or self._is_spaced_number(factors[-1]):
                factors.append(self._juxtaposed(factors[-1]))
            else:
                return factors[0] if len(factors) == 1 else self._phrase("product", start, *factors)

    def _is_spaced_number(self, left: Phrase) -> bool:
        """As in ``k 2^k``, but not in ``1 000``."""
        return self._kind() == "number" and left.has_name() and self._text[self._end].isspace()

    def _juxtaposed(self, left: Phrase) -> Phrase:
        """The second factor of a product without a sign, where readers agree on what it means."""
        gap = self._token[0].removesuffix(self._next) if self._token else ""
        if "\n" in gap or "\r" in gap:
            raise self._error("an operator after the line break")
        touching = not gap and self._kind() == "name" and self._text[self._end - 1].isdigit()
        right = self._signed()
        a, b = left.text, right.text
        if left.kind == "inverse":
            raise ValueError(f"/{a}{gap}{b} is ambiguous: write /({a}*{b}) to divide by both, or /{a}*{b}")
        last = left.parts[0] if left.kind == "negative" else left
        if touching and last.kind == "power" and _may_be_raised(last.parts[0], b):
            base, exponent = (part.text for part in last.parts)
            raise ValueError(f"{a}{b} is ambiguous: write {base}^({exponent}*{b}) or {base}^{exponent}*{b}")
        if last.kind == "name" and not gap and re.match(r"[(\[]\s*\w+\s*[)\]]", b):
            raise ValueError(f"{a}{b} is ambiguous: {last.text} is no function here; for a product write {a}*{b}")
        return right

    def _signed(self, is_exponent: bool = False) -> Phrase:
        start = self._end
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise LimitError(f"the formula is nested more than {_MAX_DEPTH} levels deep")
        if sign := self._accept("+", "-"):
            phrase = self._signed(is_exponent)
            phrase = phrase if sign == "+" else self._phrase("negative", start, phrase)
        else:
            phrase = self._atom()
            if self._accept("!"):
                if is_exponent:
                    raise ValueError(f"^{phrase.text}! is ambiguous: write (a^b)! or a^(b!)")
                phrase = self._phrase("call", start, phrase, word="factorial2" if self._accept("!") else "factorial")
            if self._accept("^", "**"):
                phrase = self._phrase("power", start, phrase, self._signed(True))
        self._depth -= 1
        return phrase

    def _atom(self) -> Phrase:
        start, kind = self._end, self._kind()
        if opening := self._accept(*_CLOSING):
            return self._phrase("group", start, *self._entries(opening, True), word=opening)
        if not kind:
            raise self._error("a number, a name or '('")
        word = self._take()
        if kind == "number" and not word.isdigit():
            raise TypeError(f"{shortened(word)} is a floating-point number; write an exact fraction, such as 1/2")
        if word in SIGNS and self._next in _CLOSING:
            return self._under_sign(start, SIGNS[word])
        if kind == "name" and self._next in _CLOSING and not self._is_factor(word):
            return self._phrase("call", start, *self._entries(self._take(), False), word=word)
        return self._phrase(kind, start, word=word)

    def _expect(self, symbol: str) -> None:
        if not self._accept(symbol):
            raise self._error(f"'{symbol}', as in sum_{{k=0..n}} or sum_{{k>=0}},")

    def _under_sign(self, start: int, word: str) -> Phrase:
        """``Sum_{k=0..n} f``, ``sum_{k=0}^n f`` or ``sum_{k>=0} f``. The body reaches to the next plus or minus."""
        closing = _CLOSING[self._take()]
        if self._kind() != "name":
            raise self._error("an index")
        index, high = self._word(), Phrase("name", "oo", "oo") if self._accept(">") else None
        self._expect("=")
        low = self._sum()
        high = high or (self._sum() if self._accept("..") else None)
        self._expect(closing)
        if not high:
            self._expect("^")
            high = self._word() if self._kind() == "name" else self._atom()
            if not self._text[self._end : self._end + 1].isspace() and high.kind != "group":
                raise self._error("a space after the upper bound, or braces around it,")
        return self._phrase("call", start, self._product(), index, low, high, word=word)

    def _word(self) -> Phrase:
        start, word = self._end, self._take()
        return self._phrase("name", start, word=word)

    def _entries(self, opening: str, is_group: bool) -> list[Phrase]:
        entries: list[Phrase] = []
        while (not entries and self._next != _CLOSING[opening]) or (entries and self._accept(",")):
            if len(entries) == 1 and is_group and self._next == ")":  # Python's (a,)
                break
            start, entry = self._end, self._sum()
            if self._accept("choose"):
                entry = self._choice(start, entry, is_group)
            elif entry.kind == "name" and not is_group and self._accept("="):
                ends = [self._sum(), *([self._sum()] if self._accept("..") else [])]
                entry = self._phrase("binding", start, *ends, word=entry.word)
            entries.append(entry)
        if not self._accept(_CLOSING[opening]):
            raise self._error(f"'{_CLOSING[opening]}' or an operator")
        return entries
