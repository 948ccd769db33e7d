"""Formulas as nested tuples of strings and numbers, which is how they are saved."""

from typing import Any

from ...arith import Frac, Poly, rational
from .._function import FUNCTIONS, Function
from .._leaves import ring_of
from .._recurrences import LinearRecurrence
from .._recurrent import Prefixed, Recurrent
from .._tree import Add, Algebraic, At, Call, Formula, Fraction, Mul, Number, Pow, Product, Ranged, RootSum, Sum

Plain = tuple[Any, ...]


def _plain_polynomial(p: Poly) -> Plain:
    return tuple((tuple(map(int, exponents)), int(c.p), int(c.q)) for exponents, c in p.terms())


def _plain_sequence(a: Recurrent) -> Plain:
    return a.name, tuple(map(to_plain, a.recurrence.operator)), a.recurrence.n, a.start, tuple(map(to_plain, a.initial))


def _sequence(name: str, recurrence: Plain, index: str, start: int, initial: Plain) -> Recurrent:
    return Recurrent(
        name, LinearRecurrence.of(map(from_plain, recurrence), index, start=start), [*map(from_plain, initial)]
    )


def to_plain(f: Formula) -> Plain:
    parts = tuple(map(to_plain, f.parts))
    if isinstance(f, Number):
        return "number", int(f.value.p), int(f.value.q)
    if isinstance(f, Fraction):
        return "fraction", f.variables, _plain_polynomial(f.frac.num), _plain_polynomial(f.frac.den)
    if isinstance(f, Algebraic):
        return "algebraic", f.value
    if isinstance(f, Call) and isinstance(a := f.function, Recurrent):
        return "sequence", _plain_sequence(a), *parts
    if isinstance(f, Call) and isinstance(a := f.function, Prefixed):
        return "prefixed", (tuple(map(to_plain, a.early)), _plain_sequence(a.tail)), *parts
    if isinstance(f, Call):
        return "call", f.function.name, *parts
    if isinstance(f, At):
        return "at", tuple(f.point), *parts
    if isinstance(f, (Ranged, RootSum)):
        return {Sum: "sum", Product: "product", RootSum: "root_sum"}[type(f)], f.index, *parts
    return {Add: "add", Mul: "mul", Pow: "pow"}[type(f)], None, *parts


def from_plain(data: Plain) -> Formula:
    kind, head, *rest = data
    if kind == "number":
        return Number(rational(head, *rest))
    if kind == "fraction":
        ring = ring_of(len(head))
        return Fraction(head, Frac(*(ring.from_dict({e: rational(p, q) for e, p, q in terms}) for terms in rest)))
    if kind == "algebraic":
        return Algebraic(head)
    parts = [from_plain(part) for part in rest]
    if kind == "sequence":
        return Call(_sequence(*head), parts)
    if kind == "prefixed":
        return Call(Prefixed([*map(from_plain, head[0])], _sequence(*head[1])), parts)
    if kind == "call":
        return Call(FUNCTIONS.get(head) or Function.formal(head), parts)
    if kind == "at":
        return At(parts[0], dict(zip(head, parts[1:], strict=True)))
    if kind == "root_sum":
        return RootSum(parts[0], head, parts[1])
    if kind in ("sum", "product"):
        return (Sum if kind == "sum" else Product)(parts[0], head, *parts[1:])
    return Pow(*parts) if kind == "pow" else (Add if kind == "add" else Mul)(parts)
