"""Text as it is pasted, brought to plain characters."""

import re
import unicodedata

from ...errors import LimitError

_MAX_LENGTH = 1_000_000

# What text pasted from a paper or a word processor contains.
_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{FIGURE DASH}", "-")
    | dict.fromkeys("\N{MULTIPLICATION SIGN}\N{MIDDLE DOT}\N{DOT OPERATOR}\N{ASTERISK OPERATOR}", "*")
    | dict.fromkeys("\N{BULLET OPERATOR}\N{BULLET}\N{INVISIBLE TIMES}", "*")
    | dict.fromkeys("\N{DIVISION SIGN}\N{DIVISION SLASH}\N{FRACTION SLASH}", "/")
    | dict.fromkeys("\N{ZERO WIDTH NO-BREAK SPACE}\N{ZERO WIDTH SPACE}\N{WORD JOINER}\N{SOFT HYPHEN}", "")
    | dict.fromkeys("\N{LEFT-TO-RIGHT MARK}\N{RIGHT-TO-LEFT MARK}\N{FUNCTION APPLICATION}", "")
    | {"\N{MODIFIER LETTER CIRCUMFLEX ACCENT}": "^", "\N{INFINITY}": " oo "}
    | {"\N{LEFT FLOOR}": " floor(", "\N{LEFT CEILING}": " ceil(", "\N{RIGHT FLOOR}": ")", "\N{RIGHT CEILING}": ")"}
    | {"\N{LESS-THAN OR EQUAL TO}": "<=", "\N{GREATER-THAN OR EQUAL TO}": ">=", "\N{NOT EQUAL TO}": "!="}
    | {"\N{ELEMENT OF}": " in ", "\N{NOT AN ELEMENT OF}": " not in "}
    | {"\N{DOUBLE-STRUCK CAPITAL N}": "NN", "\N{DOUBLE-STRUCK CAPITAL Z}": "ZZ"}
)
_SUPERSCRIPTS = re.compile("[\u2070\u2071\u00b9\u00b2\u00b3\u2074-\u207b\u207d-\u207f\u1d4f\u1d50\u1d57\u02b2\u02e3]+")
# Full-width forms, subscript digits and mathematical italics. NFKC on all text would turn 1 and a half into 11/2.
_LOOKALIKES = re.compile("[\uff01-\uff5e\u2080-\u2089\u210e\U0001d400-\U0001d7ff]+")
_FRACTION = re.compile(r"(?<![0-9])(?<![0-9] )[\u00bc-\u00be\u2150-\u215e]")
_ROOT = re.compile(r"\N{SQUARE ROOT} ?(?:([0-9]++|[^\W\d])(?![\w^!])|(?=\())")
_SIGNS = {"\N{N-ARY SUMMATION}": "sum", "\N{GREEK CAPITAL LETTER SIGMA}": "sum", "\N{N-ARY PRODUCT}": "prod"}
_MAXIMA = {"%pi": "Pi", "%e": "exp(1)", "%i": "sqrt(-1)", "%gamma": "euler_gamma", "%phi": "golden_ratio"}
_MODULE = re.compile(r"\b(?:(?:sympy|sp|math)\.|combinat:-)(?=[A-Za-z])")


def cleaned(text: str) -> str:
    if len(text) > _MAX_LENGTH:
        raise LimitError(f"the formula has {len(text)} characters, over the limit of {_MAX_LENGTH}")
    text = _SUPERSCRIPTS.sub(lambda match: f"^({unicodedata.normalize('NFKC', match[0])})", text)
    text = _LOOKALIKES.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = _FRACTION.sub(lambda match: f"({unicodedata.normalize('NFKC', match[0])})", text)
    text = _ROOT.sub(lambda match: f" sqrt({match[1]})" if match[1] else " sqrt", text)
    text = _statement(text.translate(_TYPOGRAPHY).strip())
    text = re.sub(r"\\\[([A-Z][a-z]++)\]", lambda match: f" {match[1].lower()} ", text)  # Mathematica's letters
    escape = "\\" * ("\\" in text)
    text = re.sub(f"[{''.join(_SIGNS)}](?=_)", lambda match: f" {escape}{_SIGNS[match[0]]}", text)
    if not escape:
        text = re.sub(r"(?<![\w)])%[a-z]++", lambda match: _MAXIMA.get(match[0], match[0]), text)
    return _MODULE.sub("", text).strip()


def _statement(text: str) -> str:
    """Without quotes around it, and without what ends a statement in another system."""
    if text[:1] + text[-1:] in ('""', "''", "``", "\u201c\u201d", "\u2018\u2019"):
        text = text[1:-1].strip("`").strip()
    if text.endswith((";", ":", "$")) and not text.startswith("$") and not text[:-1].endswith("\\"):
        text = text[:-1].rstrip()
    return (text.removesuffix(";") if text.startswith("$") else text).removesuffix(".doit()")


def shortened(text: object) -> str:
    text = str(text)
    return text if len(text) <= 80 else text[:77] + "..."
