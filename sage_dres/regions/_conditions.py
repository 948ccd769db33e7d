"""Claims about the parameters: where a formula holds."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import StrEnum
from math import gcd
from typing import NamedTuple

from ..arith import integer_roots
from ..constants import is_real, is_zero, sign
from ..errors import PoleError
from ..formulas import (
    ZERO,
    Formula,
    Fraction,
    Leaf,
    Number,
    Point,
    add,
    factors_of,
    form_denominator,
    frac_of,
    is_call,
    linear_form,
    powers_in,
    scoped,
    substitute,
    symbol,
    terms_of,
    value,
)
from ..formulas import Sum as _Binder
from ..formulas import functions as fn
from ..models import q_zeros


class Kind(StrEnum):
    """What a condition says of its formula f. The values are the names in saved files."""

    NONNEGATIVE = "nonnegative"
    POSITIVE = "positive"
    ZERO = "zero"
    NONZERO = "nonzero"
    INTEGER = "integer"
    REAL = "real"
    CONVERGENT = "convergent"  # its real part is positive, as a series needs
    NO_NATURAL_ZERO = "naturals"  # it is not 0 at any natural value of the index
    NO_INTEGER_ZERO = "integers"  # nor at any integer one
    REGULAR = "regular"  # gamma has no pole at f; for short, this is printed as: the index is generic
    GENERIC = "generic"  # the variable f satisfies no relation, so that the claim holds at no number
    OPEN = "open"  # a claim about f at all integer values of the names in the index, which cannot be stated


LINEAR = Kind.NONNEGATIVE, Kind.ZERO, Kind.INTEGER  # the kinds that describe a set of integers
NO_ZERO = Kind.NO_NATURAL_ZERO, Kind.NO_INTEGER_ZERO  # the kinds that bind their index


class Condition(NamedTuple):
    """A claim of some ``kind`` about the formula ``f``."""

    kind: Kind
    f: Formula
    index: str = ""  # type: ignore[assignment]

    @property
    def names(self) -> frozenset[str]:
        return self.f.names if self.kind == Kind.REGULAR else self.f.names.difference(self.index.split())

    @property
    def is_of_convergence(self) -> bool:
        """Whether a series may need it to converge. Then it is no exception that generic values avoid."""
        is_circle = self.kind == Kind.ZERO and any(is_call(x, fn.absolute) for x in self.f.walk())
        return is_circle or self.kind in (Kind.CONVERGENT, Kind.REAL)

    def is_linear_in(self, integers: Iterable[str]) -> bool:
        """Whether it is an inequality, an equation or a congruence of a form in these variables."""
        return self.kind in LINEAR and self.f.linear is not None and self.names.issubset(integers)

    def at(self, point: Point) -> Condition:
        """``ZeroDivisionError`` where the claim makes no sense."""
        if self.kind not in NO_ZERO:
            return self._replace(f=substitute(self.f, point))
        index, inner = scoped(_Binder(self.f, self.index, ZERO, ZERO), point)
        return Condition(self.kind, substitute(self.f, inner), index)

    def truth(self) -> bool | None:
        """Whether a claim about numbers holds; ``None`` if that is not known, or if it has variables."""
        kind, f = self.kind, self.f
        if self.names:
            return None
        if kind in NO_ZERO and self.index in f.names:
            return _has_no_zero(f, self.index, kind == Kind.NO_INTEGER_ZERO)
        if kind in (Kind.GENERIC, Kind.OPEN):
            return False if kind == Kind.GENERIC else None
        if not isinstance(f, Number):
            return _truth_of_constant(kind, f)
        x = f.value
        verdicts = {Kind.NONNEGATIVE: x >= 0, Kind.POSITIVE: x > 0, Kind.CONVERGENT: x > 0, Kind.ZERO: x == 0}
        verdicts |= {Kind.INTEGER: x.q == 1, Kind.REGULAR: x.q != 1 or x > 0, Kind.REAL: True}
        return bool(verdicts.get(kind, x != 0))

    def holds_at(self, point: Point) -> bool | None:
        """Its ``truth`` at some values. It is false where it makes no sense."""
        try:
            there = self.at(point)
            return (
                there if there.f.linear or there.f.names else there._replace(f=value(there.f, {}, fully=True))
            ).truth()
        except (ZeroDivisionError, PoleError):
            return False


def _truth_of_constant(kind: Kind, f: Formula) -> bool | None:
    if kind in (Kind.ZERO, Kind.NONZERO, *NO_ZERO):
        return None if (verdict := is_zero(f)) is None else verdict == (kind == Kind.ZERO)
    if kind == Kind.REAL:
        return is_real(f) or None
    if kind == Kind.CONVERGENT or (kind in (Kind.POSITIVE, Kind.NONNEGATIVE) and is_real(f)):
        return None if (found := sign(f)) is None else found >= int(kind != Kind.NONNEGATIVE)
    return None


def _has_no_zero(f: Formula, j: str, at_all: bool) -> bool | None:
    """For polynomials and sums of powers. Those of 0, 1 and -1 take all their values at once."""
    if isinstance(f, Fraction):
        return not any(at_all or root >= 0 for root in integer_roots(frac_of(f, (j,)).num))
    if (zeros := q_zeros(f, j)) is not None:
        return not any(at_all or root >= 0 for root in zeros)
    try:
        return False if any(not value(f, {j: Number(i)}) for i in (0, 1)) else None
    except PoleError:
        return False


_LATEX = {">=": r"\geq", "<=": r"\leq", "!=": r"\neq", "in": r"\in", "not in": r"\notin", "mod": r"\bmod"}
_LATEX |= {"RR": r"\mathbb{R}"}
_LATEX |= {"NN": r"\mathbb{N}", "ZZ": r"\mathbb{Z}", "for": r"\text{ for }", "generic": r"\text{ generic}"}


def _sides(f: Formula) -> tuple[Formula, Formula, bool]:
    """A left and a right side whose difference is f, or with ``True`` -f, such that the left has a variable."""
    terms = list(terms_of(f))
    for leaf in [term for term in terms if isinstance(term, Fraction) and term.frac.den.is_one()]:
        terms.remove(leaf)
        if leaf.linear:
            terms += [*(symbol(name) * c for name, c in leaf.linear[0].items()), Number(leaf.linear[1])]
        else:
            constant = substitute(leaf, dict.fromkeys(leaf.names, ZERO))
            terms += [leaf - constant, constant]

    def is_negative(term: Formula) -> bool:
        c = factors_of(term)[0]
        return bool((c.value if isinstance(c, Number) else c.frac.num.leading_coefficient()) < 0)

    moving = [term for term in terms if term.names]
    flipped = all(map(is_negative, moving))
    left = add(*(term for term in moving if flipped or not is_negative(term)))
    return (-left, f - left, True) if flipped else (left, left - f, False)


def _words(condition: Condition) -> list[Formula | str]:
    kind, f, index = condition
    if kind in (Kind.GENERIC, Kind.REGULAR):
        return [symbol(index) if index else f, "generic"]
    if kind == Kind.REAL:
        return [f, "in", "RR"]
    if kind == Kind.INTEGER:
        if not f.linear or not f.names or any(c.q == 1 for c in f.linear[0].values()):
            return [f, "in", "ZZ"]
        modulus = form_denominator(f)
        first = int((f.linear[0][min(f.names)] * modulus).p)
        scale = modulus * (pow(first, -1, modulus) if gcd(first, modulus) == 1 else 1)
        slopes, constant = {name: (c * scale).p % modulus for name, c in f.linear[0].items()}, f.linear[1] * scale
        return [linear_form(slopes), "=", Number(int(-constant.p % modulus)), "mod", Number(modulus)]
    if kind in NO_ZERO:
        numbers = "NN" if kind == Kind.NO_NATURAL_ZERO else "ZZ"
        if isinstance(f, Leaf) and max(powers := powers_in(f, index)) == 1 and isinstance(powers[1], Number):
            root = -powers.get(0, ZERO) / powers[1]
            return [-root if kind == Kind.NO_INTEGER_ZERO and _sides(root)[2] else root, "not in", numbers]
        return [f, "!=", ZERO, "for", symbol(index), "in", numbers]
    if kind == Kind.CONVERGENT and not any(is_call(x, fn.absolute, fn.real) for x in f.walk()):
        constant = Number(f.linear[1]) if f.linear else ZERO
        f = fn.real(f - constant) + constant
    left, right, flipped = _sides(f)
    signs = {Kind.NONNEGATIVE: (">=", "<="), Kind.ZERO: ("=", "="), Kind.NONZERO: ("!=", "!=")}
    return [left, signs.get(kind, (">", "<"))[flipped], right]


def describe(condition: Condition, show: Callable[[Formula], str] = str, typeset: bool = False) -> str:
    """In the syntax of ``assuming``, or in LaTeX."""
    words = _LATEX if typeset else {}
    return " ".join(words.get(word, word) if isinstance(word, str) else show(word) for word in _words(condition))
