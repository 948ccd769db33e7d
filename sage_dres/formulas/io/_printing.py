"""Formulas as text, which can be read again, and as LaTeX. Both follow the one arrangement of ``_layout``."""

import re

from sage.misc.latex import latex_variable_name
from sage.rings.integer import Integer

from .._algebraic import spelled
from .._building import replaced
from .._tree import Algebraic, At, Call, Formula, Fraction, Number, Pow, Product, Ranged, RootSum
from ..functions import HALF, E
from ._layout import Power, Quotient, arranged, is_symbol, monomials


def text(f: Formula) -> str:
    """
    The formula as a textbook writes it, with Sage's names.

    EXAMPLES::

        sage: from sage_dres.formulas import read, text
        sage: text(read("-n!/(2n + 1)! + 2")), text(read("(n^2 + 2n + 1)/4/x"))
        ('2 - factorial(n)/factorial(2*n + 1)', '(n + 1)^2/(4*x)')
    """
    return _Text().formula(_spelled(f))


def typeset(f: Formula) -> str:
    r"""
    The formula in LaTeX.

    EXAMPLES::

        sage: from sage_dres.formulas import read, typeset
        sage: print(typeset(read("sum(binomial(n, k)/k!, k, 0, n)")))
        \sum_{k=0}^{n} \frac{\binom{n}{k}}{k!}
    """
    return _Latex().formula(_spelled(f))


def _spelled(f: Formula) -> Formula:
    return replaced(f, lambda x: spelled(x) if isinstance(x, Algebraic) else None)


def _is_atom(f: Formula) -> bool:
    """A name, or a natural number."""
    return is_symbol(f) or (isinstance(f, Call) and not f.parts) or (f.as_integer() or 0) > 0 or not f


class _Text:
    def formula(self, f: Formula) -> str:
        return self._sum(arranged(f))

    def _sum(self, terms: list[Quotient]) -> str:
        signed = "".join((" - " if term.negative else " + ") + self._quotient(term) for term in terms)
        return "-" * terms[0].negative + signed[3:]

    def _quotient(self, term: Quotient) -> str:
        above, below = ("*".join(map(self._power, side)) for side in (term.above, term.below))
        return (above or "1") + ("" if not below else f"/({below})" if len(term.below) > 1 else f"/{below}")

    def _parenthesized(self, inside: str) -> str:
        return f"({inside})"

    def _power(self, power: Power) -> str:
        base, exponent = power
        if exponent == 1:
            return self._factor(base, expanded=True)
        if exponent == HALF:
            return "I" if base == -1 else f"sqrt({self.formula(base)})"
        if base == E and exponent.as_integer() is None:
            return f"exp({self.formula(exponent)})"
        raised = self.formula(exponent) if _is_atom(exponent) else f"({self.formula(exponent)})"
        return f"{self._factor(base, expanded=exponent.as_integer() is not None)}^{raised}"

    def _factor(self, f: Formula, expanded: bool = False) -> str:
        """What can be multiplied, or raised to a power."""
        if isinstance(f, Number) and _is_atom(f):
            return str(Integer(int(f.value.p)))
        if is_symbol(f):
            return self._name(*f.names)
        if isinstance(f, Fraction) and expanded:
            return self._parenthesized(self._sum(monomials(f)))
        if isinstance(f, Call):
            return self._call(f)
        if isinstance(f, (Ranged, RootSum, At)):
            return self._binder(f)
        is_root = isinstance(f, Pow) and f.exponent == HALF
        return self.formula(f) if is_root else self._parenthesized(self.formula(f))

    def _name(self, name: str) -> str:
        return name

    def _call(self, f: Call) -> str:
        return f.function.name + (f"({self._arguments(f)})" if f.parts else "")

    def _arguments(self, f: Call) -> str:
        lists = [f"[{', '.join(map(self.formula, part.parts))}]" for part in f.parts[: f.function.rows]]
        return ", ".join([*lists, *map(self.formula, f.parts[f.function.rows :])])

    def _binder(self, f: Ranged | RootSum | At) -> str:
        body, *rest = map(self.formula, f.parts)
        if isinstance(f, At):
            return f"at({', '.join([body, *(f'{name} = {x}' for name, x in zip(f.point, rest, strict=True))])})"
        name = "root_sum" if isinstance(f, RootSum) else "product" if isinstance(f, Product) else "sum"
        return f"{name}({', '.join([body, f.index, *rest])})"


class _Argument:
    """Fills a place in the template of a function."""

    def __init__(self, printer: "_Latex", f: Formula) -> None:
        self._printer, self._f = printer, f

    def __format__(self, style: str) -> str:
        inside = self._printer.formula(self._f)
        return inside if not style or _is_atom(self._f) else self._printer._parenthesized(inside)


class _Latex(_Text):
    def _quotient(self, term: Quotient) -> str:
        if not term.below:
            return self._product(term.above)
        binders = [power for power in term.above if isinstance(power[0], (Ranged, RootSum))]
        above, below = [power for power in term.above if power not in binders], term.below
        fraction = rf"\frac{{{self._alone(above)}}}{{{self._alone(below)}}}"
        return f"{fraction} {self._product(binders)}" if binders else fraction

    def _alone(self, powers: list[Power]) -> str:
        """A side of a fraction needs no parentheses."""
        if len(powers) == 1 and powers[0][1] == 1:
            base = powers[0][0]
            return self._sum(monomials(base) if isinstance(base, Fraction) else arranged(base))
        return self._product(powers)

    def _product(self, powers: list[Power]) -> str:
        result = ""
        for i, (base, exponent) in enumerate(powers):
            last = i == len(powers) - 1 and exponent == 1 and isinstance(base, (Ranged, RootSum))
            factor = self._binder(base) if last else self._power((base, exponent))  # type: ignore[arg-type]
            result += factor if not result else rf" \cdot {factor}" if factor[0].isdigit() else f" {factor}"
        return result or "1"

    def _parenthesized(self, inside: str) -> str:
        return rf"\left({inside}\right)"

    def _power(self, power: Power) -> str:
        base, exponent = power
        if exponent == HALF:
            return r"\mathrm{i}" if base == -1 else rf"\sqrt{{{self.formula(base)}}}"
        factor = self._factor(base, expanded=exponent.as_integer() is not None)
        if isinstance(base, (Ranged, RootSum)) or (exponent != 1 and re.search(r"\^\{[^{}]*(\{.*\})?\}$", factor)):
            factor = self._parenthesized(factor)
        return factor if exponent == 1 else f"{factor}^{{{self.formula(exponent)}}}"

    def _name(self, name: str) -> str:
        return str(latex_variable_name(name))

    def _call(self, f: Call) -> str:
        function = f.function
        if function.rows:
            *rows, z = f.parts
            inside = "; ".join([*(", ".join(map(self.formula, side.parts)) for side in rows), self.formula(z)])
            return f"{{}}_{{{len(rows[0].parts)}}}F_{{{len(rows[1].parts)}}}{self._parenthesized(inside)}"
        if function.latex:
            template = function.latex[min(function.arities.index(len(f.parts)), len(function.latex) - 1)]
            return template.format(*(_Argument(self, part) for part in f.parts))
        name = function.name.replace("_", r"\_")
        name = name if len(name) == 1 else rf"\operatorname{{{name}}}"
        return name + (self._parenthesized(self._arguments(f)) if f.parts else "")

    def _binder(self, f: Ranged | RootSum | At) -> str:
        body, *rest = map(self.formula, f.parts)
        if isinstance(f, At):
            point = ", ".join(f"{self._name(name)}={x}" for name, x in zip(f.point, rest, strict=True))
            return rf"\left.{body}\right|_{{{point}}}"
        first, *others = arranged(f.body)
        is_long = isinstance(f, Product) and len(first.above) > 1 and not first.below
        body = self._parenthesized(body) if others or first.negative or is_long else body
        if isinstance(f, RootSum):
            return rf"\sum_{{{self._name(f.index)} \mid {rest[0]} = 0}} {body}"
        sign = r"\prod" if isinstance(f, Product) else r"\sum"
        return f"{sign}_{{{self._name(f.index)}={rest[0]}}}^{{{rest[1]}}} {body}"
