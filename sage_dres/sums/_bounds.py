"""Bounds such as n^2 and 2^n. A formula that holds for every natural number in their place holds for them."""

from itertools import product

from ..formulas import (
    At,
    Formula,
    Fraction,
    Number,
    Point,
    Pow,
    Ranged,
    add,
    factors_of,
    fresh_name,
    is_call,
    is_integral,
    replaced,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..regions import Condition, Kind
from ._questions import Question, natural


def _is_natural_polynomial(p: Formula) -> bool:
    """For natural values of its variables; n (n + 1)/2 counts."""
    if not isinstance(p, Fraction) or not p.frac.den.is_one() or any(c < 0 for c in p.frac.num.coeffs()):
        return False
    points = product(*(range(int(degree) + 1) for degree in p.frac.num.degrees()))
    return all(c.q == 1 for c in p.frac.num.coeffs()) or all(p.frac.num(*point).q == 1 for point in points)


def _split(term: Formula) -> tuple[Formula, Formula, Formula, int] | None:
    """The term as a x + b, for numbers a and b and a natural number x that is not linear; and the least x."""
    coefficient, factors = factors_of(term)
    if isinstance(term, Fraction) and not term.linear:
        constant = Number(term.frac.rational_part())
        signs = (s for s in (1, -1) if _is_natural_polynomial((term - constant) * s))
        return next(((Number(s), (term - constant) * s, constant, 0) for s in signs), None)
    if len(factors) != 1 or not isinstance(coefficient, Number) or not (x := factors[0]).names:
        return None
    if isinstance(x, Pow) and (x.base.as_integer() or 0) > 1 and x.exponent.linear:
        offset = Number(x.exponent.linear[1])
        if is_integral(x.exponent) and fn.is_never_negative(x.exponent - offset):
            return coefficient * x.base**offset, x.base ** (x.exponent - offset), Number(0), 1
    is_count = is_call(x, fn.factorial) and is_integral(x.parts[0]) and fn.is_never_negative(x.parts[0])
    return (coefficient, x, Number(0), 1) if is_count else None


def with_linear_bounds(question: Question) -> tuple[Question, Point, list[Condition]]:
    """The question with new variables in its bounds, what they stand for, and what is known of them."""
    f, conditions = question.formula, question.conditions()
    bound = {
        name
        for x in f.walk()
        for name in (x.point if isinstance(x, At) else [x.index] if isinstance(x, Ranged) else [])
    }
    free = {name for name in f.names - bound if Condition(Kind.NONNEGATIVE, symbol(name)) in conditions}
    names, known = dict[Formula, str](), list[Condition]()

    def linear(term: Formula) -> Formula:
        if not term.names <= free or (parts := _split(term)) is None:
            return term
        a, x, b, least = parts
        t = symbol(names.setdefault(x, fresh_name("t", {*bound, *f.names, *names.values()})))
        known.append(Condition(Kind.NONNEGATIVE, t - least))
        return a * t + b

    def image(node: Formula) -> Formula | None:
        if not isinstance(node, Ranged):
            return None
        low, high = (end if end.linear else add(*map(linear, terms_of(end))) for end in (node.low, node.high))
        return type(node)(replaced(node.body, image), node.index, low, high)

    if all(x.low.linear and x.high.linear for x in f.walk() if isinstance(x, Ranged)):
        return question, {}, []
    changed = question._replace(formula=replaced(f, image))
    return (
        changed.assuming([*(c for x in sorted(free) for c in natural(symbol(x))), *known]),
        {t: x for x, t in names.items()},
        known,
    )
