"""LaTeX, rewritten as the text that the parser reads. As in TeX, each letter is a variable of its own."""

import re
from collections.abc import Callable, Iterable
from itertools import accumulate

from ...errors import LimitError
from .._function import FUNCTIONS
from ._names import GREEK, function_named
from ._syntax import parse
from ._typography import shortened

_MAX_DEPTH = 100

_IGNORED = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?|displaystyle|textstyle|limits|nolimits|q?quad|nonumber|notag)(?![A-Za-z])"
    r"|\\(?:begin|end)\{(?:equation|align|aligned|gather|multline|split|displaymath|math)\*?\}"
    r"|\\(?:tag|label|hspace)\{[^{}]*+\}|(?<!\S)%.*|\\\\|\\[,;:! ()\[\]]|[$~&]"
)
_COLUMN = re.compile(r"\\begin\{([pb])matrix\}([^\\&]*+)\\\\([^\\&]*+)\\end\{\1matrix\}")
_WORD = r"\\(?:operatorname|mathrm|text|mathit|rm)\s*\{[A-Za-z][\w\\]*\}"
_OPERATORS = {r"\cdot": "*", r"\times": "*", r"\ast": "*", r"\div": "/", **{sign: sign for sign in "+-*/,=<>"}}
_OPERATORS |= {r"\le": "<=", r"\leq": "<=", r"\ge": ">=", r"\geq": ">=", r"\ne": "!=", r"\neq": "!="}
_OPERATORS |= {r"\leqslant": "<=", r"\geqslant": ">=", r"\lt": "<", r"\gt": ">", ";": ";"}
_INFIX = {r"\brack": "qbinomial({}, {})", r"\choose": "binomial({}, {})", r"\over": "(({})/({}))"}
_BINARY = {rf"\{size}frac": _INFIX[r"\over"] for size in ("", "d", "t", "c")}
_BINARY |= {rf"\{size}binom": _INFIX[r"\choose"] for size in ("", "d", "t")}
_BINARY |= {r"\qbinom": _INFIX[r"\brack"]}
_GAUSSIAN = re.compile(r"\\genfrac\s*+\{?\[\}?\{?\]\}?\{0pt\}\{\}")
_BRACKETS = {"(": (")", ""), "[": ("]", ""), "{": ("}", ""), r"\{": (r"\}", ""), "|": ("|", "abs")}
_BRACKETS |= {r"\lfloor": (r"\rfloor", "floor"), r"\lceil": (r"\rceil", "ceil"), r"\lvert": (r"\rvert", "abs")}
_LETTERS = {r"\infty": "oo", r"\ell": "l", r"\mathrm{i}": "I", r"\varphi": "phi", r"\varepsilon": "epsilon"}
_FACTORIAL_POWERS = {r"\underline": "falling", r"\overline": "rising"}
_SEQUENCES = {"H": "harmonic_number", "F": "fibonacci", "L": "lucas", "C": "catalan_number"}
_POLYNOMIALS = {"P": "legendre_P", "T": "chebyshev_T", "U": "chebyshev_U"}


def is_latex(text: str) -> bool:
    return "\\" in text or text.startswith("$") or re.search(r"(?<!um)(?<!rod)(?<!duct)_\{|\)_", text) is not None


def from_latex(text: str, variables: Iterable[str] = ()) -> str:
    return _Translator(text, frozenset(variables)).sequence("")


class _Translator:
    def __init__(self, text: str, variables: frozenset[str]) -> None:
        self._text, self._variables, self._depth = text, variables, 0
        if run := re.search(r"(?<![\\^_A-Za-z])(?<!frac )(?<!binom )([A-Za-z])([0-9]++)", _IGNORED.sub(" ", text)):
            raise self._error(f"{run[0]} is doubtful: write {run[1]}_{{{run[2]}}} or {run[1]}^{{{run[2]}}}")
        text = _GAUSSIAN.sub(r"\\qbinom ", text)
        text = _COLUMN.sub(lambda m: rf"{{{m[2]} \{'choose' if m[1] == 'p' else 'brack'} {m[3]}}}", text)
        found = re.findall(rf"{_WORD}|\\?[A-Za-z]+|\\.|[0-9]*\.[0-9]+|[0-9]+|\S", _IGNORED.sub(" ", text))
        has_i = "i" in found or "i" in variables
        tokens = [token for word in found for token in self._split(word, has_i)]
        self._tokens = ["", *reversed(tokens[:-1] if tokens[-1:] in (["."], [","]) else tokens)]

    def _split(self, word: str, has_i: bool) -> list[str]:
        """Letters are factors, but a known name is itself even without its backslash."""
        if len(word) == 1 or not word.isalpha():
            return [word]
        if word in ("sum", "prod"):
            return ["\\" + word]
        is_name = word in FUNCTIONS or word in GREEK or len(word) > 4
        if word in (*self._variables, "oo", "ln") or (word == "pi" and not has_i) or (len(word) > 2 and is_name):
            return [word]
        if len(word) > 3 and (word[1:] in FUNCTIONS or word[:-1] in FUNCTIONS):
            raise self._error(f"{word} is doubtful: put a backslash before a function, and spaces between letters")
        return list(word)

    def _error(self, reason: str) -> ValueError:
        return ValueError(f"cannot read '{shortened(self._text)}': {reason}")

    def _take(self) -> str:
        if not self._tokens[-1]:
            raise self._error("it ends too early")
        return self._tokens.pop()

    def _accept(self, token: str) -> bool:
        return self._tokens[-1] == token and bool(self._take())

    def sequence(self, closing: str) -> str:
        """All up to a closing token, which is taken too."""
        sides, infix = [self._run(closing, _INFIX)], self._tokens[-1]
        if infix in _INFIX and self._take():
            sides.append(self._run(closing, ()))
        if closing:
            self._take()
        return _INFIX[infix].format(*sides) if len(sides) > 1 else sides[0]

    def _run(self, closing: str, ends: Iterable[str]) -> str:
        result: list[str] = []
        after_factor = False
        while (token := self._tokens[-1]) != closing and token not in ends:
            if token in _OPERATORS:
                result.append(_OPERATORS[self._take()])
            else:
                # Without a sign the parser refuses 1/2k, and tells a(k) and F(n) from products.
                plain = not after_factor or (token == "(" and result[-1].isalnum()) or result[-2:-1] == ["/"]
                if after_factor and result[-1].isdigit() and (token[0:1].isdigit() or self._is_number_over_number()):
                    raise self._error(f"{result[-1]} stands before another number; write \\cdot or + between them")
                factor = self._factor(closing)
                gap = " " * (after_factor and not (token == "(" == factor[0])) if plain else "*"
                result += [gap, factor] if gap else [factor]
            after_factor = token not in _OPERATORS
        return "".join(result)

    def _is_number_over_number(self) -> bool:
        return re.match(r"\\.?frac(\{\d+\}\{\d+\}|\d\d)", "".join(reversed(self._tokens[-7:]))) is not None

    def _argument(self) -> str:
        """A group, or one character."""
        if self._accept("{"):
            return self._deeper(self.sequence, "}")
        token = self._take()
        if token.isdigit() and len(token) > 1:
            self._tokens.append(token[1:])
        if token in _BRACKETS or token in _OPERATORS:
            raise self._error(f"put braces around the argument that starts with {token}")
        return token[0] if token.isdigit() else self._letter(token)

    def _script(self) -> str:
        if self._tokens[-1].isdigit() and len(self._tokens[-1]) > 1:
            raise self._error(f"put braces around {self._tokens[-1]}")
        return self._argument()

    def _deeper(self, step: Callable[[str], str], closing: str) -> str:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise LimitError(f"the formula is nested more than {_MAX_DEPTH} levels deep")
        result = step(closing)
        self._depth -= 1
        return result

    def _factor(self, closing: str) -> str:
        result = self._deeper(self._atom, closing)
        while self._tokens[-1] in ("!", "^"):
            if self._take() == "!":
                result += "!"
            elif len(self._tokens) > 2 and self._tokens[-1] == "{" and self._tokens[-2] in _FACTORIAL_POWERS:
                kind = _FACTORIAL_POWERS[self._take() and self._take()]
                result = f"{kind}({result}, {self._deeper(self.sequence, '}')})"
            elif self._accept("("):
                result += f"^({self._deeper(self.sequence, ')')})"
            elif re.fullmatch(r"\([a-z]\)", raised := self._script()):
                raise self._error(f"^{{{raised}}} is ambiguous: write (x)_k for a rising factorial, or x^k for a power")
            else:
                result += f"^({raised})"
        return result

    def _atom(self, closing: str) -> str:
        token = self._take()
        if token == "{" and self._tokens[-2:] == ["_", "}"]:
            return self._hypergeometric()
        if token in _BRACKETS:
            end, function = _BRACKETS[token]
            inside = self.sequence(end)
            if token == "(" and self._accept("_"):
                return self._pochhammer(inside, self._script())
            if token == "[" and self._accept("_"):
                base = self._script()
                return f"{'qfactorial' if self._accept('!') else 'q_int'}({inside}, {base})"
            return self._with_base(inside) if token == "{" and self._accept("_") else f"{function}({inside})"
        if token in _BINARY:
            result = _BINARY[token].format(self._argument(), self._argument())
            return self._with_base(result) if self._accept("_") else result
        if token == r"\sqrt":
            order = self.sequence("]") if self._accept("[") else "2"
            return f"(({self._argument()})^(1/({order})))"
        if token in (r"\sum", r"\prod"):
            return self._ranged(token[1:], closing)
        if token[-1].isdigit():
            return token
        name = self._letter(token)
        if name == "H" and self._tokens[-7:] == ["_", "}", ")", *self._tokens[-4:-3], "(", "{", "^"]:
            order = self._take() and self._script()
            return f"{_SEQUENCES[name]}({self._take() and self._script()}, {order})"
        if self._accept("_"):
            return self._subscripted(name, self._script())
        if len(name) == 1 or name in self._variables or name not in FUNCTIONS or not function_named(name):
            return name
        if name in FUNCTIONS and 0 in FUNCTIONS[name].arities and self._tokens[-1] != "(":
            return name
        return self._call(name, closing) if name not in GREEK or self._tokens[-1] in ("(", "^") else name

    def _pochhammer(self, inside: str, length: str) -> str:
        """(a)_k, (a; q)_k, or the product (a, b; q)_k."""
        starts, *base = _outer_parts(inside, ";")
        if len(base) != 1:
            return f"rising({inside}, {length})"
        return f"({'*'.join(f'qpochhammer({a}, {base[0]}, {length})' for a in _outer_parts(starts, ','))})"

    def _with_base(self, binomial: str) -> str:
        if not binomial.startswith(("binomial(", "qbinomial(")) or not _is_one_call(binomial):
            raise self._error("_ is not understood here")
        return f"q{binomial.removeprefix('q')[:-1]}, {self._script()})"

    def _hypergeometric(self) -> str:
        """What follows the first brace of {}_2F_1(a, b; c; z)."""
        del self._tokens[-2:]
        p = self._script()
        q = self._script() if self._accept("F") and self._accept("_") else ""
        rows = [self.sequence(";") for _ in range(2 * (bool(q) and self._accept("(")))]
        counts = [len(parse(f"({row})", lambda word: not function_named(word)).parts) for row in rows]
        if [*map(str, counts)] != [p, q]:
            raise self._error("write a hypergeometric function as {}_2F_1(a, b; c; z), with that many parameters")
        return f"hypergeometric([{rows[0]}], [{rows[1]}], {self.sequence(')')})"

    def _letter(self, token: str) -> str:
        name = _LETTERS.get(token) or re.sub(r"^\\\w+\s*\{|[\\}]", "", token)
        is_command = token.startswith("\\") and token not in _LETTERS and not token.endswith("}")
        if not name.isidentifier() or name == "_" or (is_command and name not in GREEK and name not in FUNCTIONS):
            raise self._error(f"{token} is not understood here")
        return name

    def _subscripted(self, name: str, subscript: str) -> str:
        if len(name) > 1 and name not in GREEK and function_named(name):
            raise self._error(f"{name} takes no subscript")
        if subscript.isdigit() and (name != "H" or {name + subscript, f"{name}_{subscript}"} & self._variables):
            return name + subscript if name + subscript in self._variables else f"{name}_{subscript}"
        if name == "H" and self._tokens[-3:] == ["(", "{", "^"]:
            return f"{_SEQUENCES[name]}({subscript}, {self._take() and self._script()})"
        if name in _POLYNOMIALS and self._accept("("):
            return f"{_POLYNOMIALS[name]}({subscript}, {self._deeper(self.sequence, ')')})"
        # H_k(x) may be a polynomial of Hermite, and C_n^k a binomial.
        has_argument = self._tokens[-1] == "(" and self._tokens[-3:-2] == [")"]
        if name in _SEQUENCES and not has_argument and (name, self._tokens[-1]) != ("C", "^"):
            return f"{_SEQUENCES[name]}({subscript})"
        raise self._error(
            f"{name}_{{{subscript}}} is not known; write a function by its name, as \\operatorname{{name}}"
        )

    def _call(self, name: str, closing: str) -> str:
        raised = self._script() if self._accept("^") else ""
        if name in GREEK and self._tokens[-1] != "(":
            return f"({name}^({raised}))"
        order = f"{raised}, " if name == "psi" and raised.startswith("(") else ""
        if raised and not order and not raised.isdigit():
            raise self._error(f"{name}^{{{raised}}} is ambiguous")
        if self._tokens[-1] in ("(", "{"):
            argument = self.sequence(_BRACKETS[self._take()][0])
        else:
            argument = self._factor(closing)
            if self._tokens[-1] == "/" or self._tokens[-1].isalnum() or self._tokens[-1][1:] in {*GREEK, "pi"}:
                raise self._error(f"put parentheses around the argument of {name}")
        return f"({name}({order}{argument})^{raised if raised and not order else 1})"

    def _ranged(self, kind: str, closing: str) -> str:
        """The body reaches to the next plus or minus sign."""
        scripts = {}
        while self._tokens[-1] in ("_", "^"):
            sign = self._take()
            scripts[sign] = self._script()
        below = scripts.get("_", "")
        if match := re.fullmatch(r"(\w+)=([^<>=,]+)", below) if "^" in scripts else None:
            ranges = [(match[1], match[2], scripts["^"])]
        elif match := re.fullmatch(r"(\w+)>(=?)([^<>=,]+)", below) if "^" not in scripts else None:
            ranges = [(match[1], match[3] + "+1" * (not match[2]), "oo")]
        elif re.fullmatch(r"[^<>=,]+(<=?\w+)+<=?[^<>=,]+", below) and "^" not in scripts:
            ranges = _chain(*re.split(r"(<=?)", below))
        else:
            raise self._error(f"write the range as in \\{kind}_{{k=0}}^{{n}}")
        sign = self._take() if self._tokens[-1] in ("+", "-") else ""
        body = self._run(closing, {*_OPERATORS, *_INFIX} - {"*", "/", r"\cdot", r"\times", r"\ast", r"\div"})
        signs = "".join(f"{kind}_({index}={low}..{high}) " for index, low, high in ranges)
        return f"{signs}{sign}{body}"


def _chain(low: str, first: str, *rest: str) -> list[tuple[str, str, str]]:
    """The ranges of a <= i < j <= b, outermost first."""
    ranges = []
    low += "+1" * (first == "<")
    for index, sign, above in zip(rest[::2], rest[1::2], rest[2::2], strict=False):
        ranges.append((index, low, above + "-1" * (sign == "<")))
        low += "+1" * (sign == "<")
    return ranges[::-1]


def _outer_parts(text: str, separator: str) -> list[str]:
    depths = accumulate({"(": 1, ")": -1}.get(character, 0) for character in text)
    cuts = [i for i, depth in enumerate(depths) if text[i] == separator and not depth]
    return [text[i + 1 : j] for i, j in zip([-1, *cuts], [*cuts, len(text)], strict=True)]


def _is_one_call(text: str) -> bool:
    depths = accumulate({"(": 1, ")": -1}.get(character, 0) for character in text[text.index("(") : -1])
    return text.endswith(")") and all(depths)
