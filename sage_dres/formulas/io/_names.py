"""What a word of a text names. A word that readers would take in different ways is refused."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches

from ...errors import LimitError
from .._function import FUNCTIONS, Function, is_call
from .._leaves import symbol
from .._tree import Call, Formula, Fraction, Pow
from ..functions import E, I, ceil, floor, maximum, minimum, row
from ._syntax import SIGNS
from ._typography import shortened

_MAX_VARIABLES = 1000

_LETTERS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda lamda mu nu xi rho sigma tau upsilon phi
chi psi omega Delta Theta Lambda Xi Sigma Phi Omega"""
GREEK = frozenset(_LETTERS.split())
SUMS, PRODUCTS = ("sum", "Sum", "summation", "add"), ("product", "Product", "prod", "mul")
_NO_NUMBERS = ("nan", "NaN", "zoo", "undefined", "Indeterminate", "ComplexInfinity")
_SEQUENCES = {"H": "harmonic", "F": "fibonacci", "L": "lucas", "C": "catalan"}
BINDERS = (*SUMS, *PRODUCTS, *SIGNS, "root_sum", "at")


def function_named(name: str) -> Function | None:
    """The function that a name stands for before arguments."""
    function = FUNCTIONS.get(name + "()") or FUNCTIONS.get(name)
    return function if function and any(function.arities) else None


def unknown_function(name: str, source: object) -> ValueError:
    known = {word.removesuffix("()") for word, function in FUNCTIONS.items() if any(function.arities)} - {row.name}
    spellings = {word.lower(): word for word in sorted(known | set(BINDERS) - set(SIGNS))}
    nearest = [spellings[word] for word in get_close_matches(name[:40].lower(), spellings)]
    advice = f"the nearest known names are {', '.join(nearest)}" if nearest and len(name) > 1 else ""
    advice = advice or f"for a product write {shortened(name)}*(...)"
    return ValueError(f"unknown function {shortened(name)} in {shortened(source)}: {advice}")


def applied(function: Function, arguments: list[Formula], source: object) -> Formula:
    if len(arguments) not in function.arities:
        counts = " or ".join(map(str, function.arities))
        raise ValueError(
            f"cannot read {shortened(source)}: {function.name} takes {counts} argument{'s' * (counts != '1')}"
        )
    if not all(is_call(x, row) for x in arguments[: function.rows]):
        raise ValueError(f"cannot read {shortened(source)}: the first {function.rows} arguments are lists, as [a, b]")
    return function(*arguments)


class Names:
    """The words of one text. ``declared`` are known to be variables, and ``functions`` are the caller's own."""

    def __init__(self, text: str, declared: Iterable[str], functions: Mapping[str, Function]) -> None:
        self.declared, self.functions = frozenset(declared), functions
        self._alone = set(re.findall(r"(?<![^\W\d])(?>[^\W\d]\w*)(?!\s*+[(\[{])", text))
        self._letters = {name for name in self._alone | self.declared if len(name) == 1} - {"e", "I"}
        self.met: set[str] = set()  # the free variables so far, even those that cancel
        # E is Euler's number in the company of Mathematica's or SymPy's functions.
        self._has_e = re.search(r"\b(?:[A-Z][A-Za-z]++\[|(?:Sum|exp|log)\()", text) is not None
        # A word with only a space between it and another is more likely English, or a function, than a factor.
        self._spaced = {*re.findall(r"\b([A-Za-z]{2,}+)[ \t]++(?=\w)", text)}
        self._spaced.update(re.findall(r"(?<=[A-Za-z])[ \t]++([A-Za-z]{3,}+)\b", text))
        if not self.declared and len(self._alone) > 1:  # then one of the usual variables may hide in a word
            self._letters.update(word[1] for word in self._alone if re.fullmatch(r"[a-e][xkn]", word))
        found = re.search(r"\b(\d++|[a-z])( ?)C\2(\d++|[a-z])\b", text)
        if found and self.declared.isdisjoint(("C", found[0])):
            raise ValueError(f"{found[0]} is doubtful: write binomial({found[1]}, {found[3]}), or * for a product")
        if len(self._alone) > _MAX_VARIABLES:
            raise LimitError(f"the formula has {len(self._alone)} variables, over the limit of {_MAX_VARIABLES}")

    def is_factor(self, word: str) -> bool:
        if word in self.functions or (word in BINDERS and word not in self.declared):
            return False
        if word in FUNCTIONS and word not in self.declared:
            return function_named(word) is None
        if word in FUNCTIONS and len(word) > 1 and any(FUNCTIONS[word].arities):
            return False
        return word in self.declared or word in self._alone or word == "I"

    def value(self, word: str, bound: Collection[str]) -> Formula:
        """The variable or constant that a word without arguments is. ``bound`` are the indices in whose scope it is."""
        if word in self.declared or word in bound:
            self.met.update({word}.difference(bound))
            return symbol(word)
        if word == "I" or (word == "E" and self._has_e):
            return I if word == "I" else E
        function = self.functions.get(word) or FUNCTIONS.get(word)
        if function and 0 in function.arities:
            return function()
        name = _spelled(word)
        if (function and name not in GREEK and len(name) > 1) or word in self.functions or word in BINDERS:
            raise ValueError(f"{word} is a function: write its arguments in parentheses, as in {word}(...)")
        if word in _NO_NUMBERS:
            raise ValueError(f"{word} is not a number")
        head, _, subscript = name.rpartition("_")
        if head and (subscript in (*self._letters, *bound) or subscript in ("k", "n")):
            reading = f"write {_SEQUENCES.get(head, head)}({subscript}) for a sequence"
            raise ValueError(f"{word} is doubtful: {reading}, or give the variable a name such as {head}_1")
        if word in self._spaced and name not in GREEK and not self._as_product(name):
            raise ValueError(f"{word} is doubtful: it is no known word; if it is a variable, write * next to it")
        if reading := self._as_product(name):
            raise ValueError(f"{word} is doubtful: write {reading}, or give the variable a name such as {word}_1")
        self.met.add(name)
        return symbol(name)

    def _as_product(self, word: str) -> str:
        """What a word may have been meant for, if it looks like several run together."""
        if len(word) == 1 or word in GREEK or not word.isalpha():
            return ""
        for head, last in [(word[:-1], word[-1]), (word[1:], word[0])]:
            if last in self._letters and len(head) > 1 and (head in FUNCTIONS or head in GREEK | self.declared):
                return f"{head}({last})" if function_named(head) and head not in GREEK else f"{head}*{last}"
        known = [letter in self._letters for letter in word]
        return "*".join(word) if all(known) or (any(known) and len(word) <= 3) else ""


def _spelled(word: str) -> str:
    if word.isascii() and word[0].isalpha():
        return word
    name = unicodedata.name(word[0], "").removeprefix("GREEK SMALL LETTER ").lower()
    if len(word) == 1 and name in GREEK:
        return name
    raise ValueError(f"{shortened(word)} cannot name a variable: use ASCII letters, digits and _")


def check_case(f: Formula, expected: Iterable[str], variables: Collection[str]) -> None:
    """Refuse K, k2 and abck in a formula that should have k and has not. A bound, such as N for the index n, may."""
    for name in (name for name in expected if name not in f.names):
        pattern = re.escape(name.swapcase()) + (f"|{name}[2-9]|[a-z]+{name}" if len(name) == 1 else "")
        others = [other for other in f.names - GREEK if other not in variables and re.fullmatch(pattern, other)]
        if others and not _may_be_bound(f):
            raise ValueError(
                f"{min(others)} is doubtful: the variable is {name}, which does not occur; write {name} for it"
            )


def _may_be_bound(f: Formula) -> bool:
    if isinstance(f, Pow) or (isinstance(f, Call) and f.function not in (floor, ceil, minimum, maximum)):
        return False
    return f.frac.den.is_one() and f.linear is not None if isinstance(f, Fraction) else all(map(_may_be_bound, f.parts))
