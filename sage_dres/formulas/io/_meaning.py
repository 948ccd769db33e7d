"""The formula that a text means."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from sage.rings.integer import Integer

from ...errors import LimitError, PoleError
from ...limits import expansion_limit
from .._building import add, multiply, substitute
from .._function import Function
from .._leaves import symbol
from .._tree import ONE, ZERO, At, Formula, Fraction, Number, Pow, Product, RootSum, Sum
from ..functions import INFINITY, PI, E, I, floor, row
from ._latex import from_latex, is_latex
from ._names import BINDERS, SUMS, Names, applied, check_case, function_named, unknown_function
from ._syntax import SIGNS, Phrase, parse
from ._typography import cleaned

_MAX_HEIGHT = 30  # of functions, powers and quotients within each other, where they do not come to a leaf

Scope = frozenset[str]


def plain_text(text: str, variables: Iterable[str] = ()) -> str:
    text = cleaned(text)
    return from_latex(text, variables) if is_latex(text) else text


def read_text(text: str, variables: Iterable[str], functions: Mapping[str, Function]) -> tuple[Formula, Scope]:
    """The formula, and the free variables that are written in it."""
    return _read_text(text, frozenset(variables), tuple(functions.items()), expansion_limit())


@lru_cache(maxsize=16)  # a text is read once to choose its class, and again by that class
def _read_text(
    text: str, variables: Scope, functions: tuple[tuple[str, Function], ...], limit: int
) -> tuple[Formula, Scope]:
    text = plain_text(text, variables)
    names = Names(text, variables, dict(functions))
    f = _Meaning(names).of(parse(text, names.is_factor), frozenset())
    if (height := _height(f)) > 2 * _MAX_HEIGHT:
        raise LimitError(f"the formula is nested {height} levels deep, over the limit of {2 * _MAX_HEIGHT}")
    absent = [x for x in sorted(variables - names.met) if not re.search(rf"(?<![A-Za-z]){re.escape(x)}\b", text)]
    check_case(f, absent, variables)
    if "i" in f.names - variables and any(_is_rotation(part) for part in f.walk()):
        return substitute(f, {"i": I}), frozenset(names.met - {"i"})
    return f, frozenset(names.met)


def _is_rotation(f: Formula) -> bool:
    """In exp(2 pi i k) no one takes i for a variable."""
    return isinstance(f, Pow) and f.base == E and "i" in f.names and PI in f.exponent.walk()


def _height(f: Formula) -> int:
    return 1 + max(map(_height, f.parts), default=0)


class _Meaning:
    def __init__(self, names: Names) -> None:
        self._names = names

    def of(self, phrase: Phrase, bound: Scope) -> Formula:
        if phrase.kind == "number":
            return Number(int(Integer(phrase.word.lstrip("0") or "0")))
        if phrase.kind == "name":
            return self._names.value(phrase.word, bound)
        if phrase.kind == "binding" or (phrase.kind == "group" and len(phrase.parts) != 1):
            raise ValueError(f"cannot read {phrase.text}: expected one formula, and no list or range")
        if phrase.kind == "call" and phrase.word in BINDERS and phrase.word not in self._names.functions:
            return self._binder(phrase, bound)
        function = function_named(phrase.word) if phrase.kind == "call" else None
        lists = [part for part in phrase.parts[: function.rows if function else 0] if part.kind == "group"]
        parts = [
            applied(row, [self.of(x, bound) for x in part.parts], part.text) if part in lists else self.of(part, bound)
            for part in phrase.parts
        ]
        if phrase.kind == "sum":
            _check_reach(phrase, parts, bound)
        try:
            return self._joined(phrase, parts)
        except ZeroDivisionError:
            if phrase.kind == "call":
                raise PoleError(f"{phrase.text} is infinite") from None
            raise ZeroDivisionError(f"division by zero in {phrase.text}") from None
        except LimitError as error:
            raise LimitError(re.sub(r"\ba (product|power)\b", lambda _: phrase.text, str(error))) from None

    def _joined(self, phrase: Phrase, parts: list[Formula]) -> Formula:
        if phrase.kind == "call":
            function = self._names.functions.get(phrase.word) or function_named(phrase.word)
            if function is None:
                raise unknown_function(phrase.word, phrase.text)
            return applied(function, parts, phrase.text)
        if phrase.kind in ("sum", "product"):
            return add(*parts) if phrase.kind == "sum" else multiply(*parts)
        if phrase.kind == "power":
            return parts[0] ** parts[1]
        return -parts[0] if phrase.kind == "negative" else parts[0] ** -1 if phrase.kind == "inverse" else parts[0]

    def _binder(self, phrase: Phrase, bound: Scope) -> Formula:
        body, *rest = phrase.parts or (phrase,)
        if phrase.word == "at":
            if not rest or any(part.kind != "binding" or len(part.parts) != 1 for part in rest):
                raise ValueError(f"cannot read {phrase.text}: write at(f, n = value)")
            point = {part.word: self.of(part.parts[0], bound) for part in rest}
            return At(self.of(body, bound.union(point)), point)
        if phrase.word != "root_sum":
            return self._ranged(phrase, _ranges(phrase), bound)
        if len(rest) == 2 and rest[0].kind == "name":
            index = rest[0].word
            polynomial = self.of(rest[1], bound | {index})
            if isinstance(polynomial, Fraction) and index in polynomial.names and polynomial.frac.den.is_one():
                return RootSum(self.of(body, bound | {index}), index, polynomial)
        raise ValueError(f"cannot read {phrase.text}: write root_sum(f, r, polynomial in r)")

    def _ranged(self, phrase: Phrase, ranges: list[tuple[str, tuple[Phrase, ...]]], bound: Scope) -> Formula:
        if not ranges:
            return self.of(phrase.parts[0], bound)
        (index, ends), *inner = ranges
        low, high = [ONE, *(self.of(end, bound) for end in ends[:2])][-2:]
        body = self._ranged(phrase, inner, bound | {index})
        if ends[2:]:
            if not (step := self.of(ends[2], bound).as_integer()) or index in low.names:
                raise ValueError(f"cannot read {phrase.text}: the step must be an integer, and not 0")
            body = substitute(body, {index: low + step * symbol(index)})
            is_endless = high == INFINITY * (1 if step > 0 else -1)
            low, high = ZERO, INFINITY if is_endless else floor((high - low) / step)
        if phrase.word == "product_" and phrase.parts[0].kind == "product":
            last = phrase.parts[0].parts[-1]
            if index not in self.of(last, bound | {index}).names:
                raise ValueError(f"{last.text} may be inside or outside the product over {index}: write parentheses")
        check_case(body, [index], low.names | high.names | bound | self._names.declared)
        return (Sum if phrase.word in (*SUMS, "sum_") else Product)(body, index, low, high)


def _open_indices(phrase: Phrase) -> set[str]:
    """The indices of the signs of sums and products whose bodies end where this term ends."""
    if phrase.kind == "call" and phrase.word in SIGNS:
        return {phrase.parts[1].word} | _open_indices(phrase.parts[0])
    return _open_indices(phrase.parts[-1]) if phrase.kind in ("product", "negative", "inverse") else set()


def _check_reach(phrase: Phrase, terms: list[Formula], bound: Scope) -> None:
    indices: set[str] = set()
    for part, term in zip(phrase.parts, terms, strict=True):
        if stray := indices & term.names - bound:
            raise ValueError(
                f"{min(stray)} is doubtful in {part.text}: a sum or product ends at the next plus or minus sign, "
                "so put parentheses around all its terms"
            )
        indices |= _open_indices(part)


def _ranges(phrase: Phrase) -> list[tuple[str, tuple[Phrase, ...]]]:
    """Each index with its bounds and perhaps a step, outermost first. SymPy lists them the other way."""
    given = phrase.parts[1:]
    if len(given) == 3 and given[0].kind == "name":
        return [(given[0].word, given[1:])]
    if 0 < len(given) <= _MAX_HEIGHT:
        if all(part.kind == "binding" and len(part.parts) == 2 for part in given):
            return [(part.word, part.parts) for part in given]
        lengths = {"(": (3,), "[": (3,), "{": (2, 3, 4)}
        if all(p.kind == "group" and len(p.parts) in lengths[p.word] and p.parts[0].kind == "name" for p in given):
            ranges = [(part.parts[0].word, part.parts[1:]) for part in given]
            return ranges if given[0].word == "{" else ranges[::-1]
    raise ValueError(f"cannot read {phrase.text}: write {phrase.word}(f, k, first, last)")
