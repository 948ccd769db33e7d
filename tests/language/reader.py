"""
The value of a text at a point, by plain addition. It reads the questions, and the printed answers and conditions.

Only where a term is not plainly finite, as where a zero meets a pole, is the package asked for its definition.
"""

import ast
import operator
import re
from copy import deepcopy
from functools import cache
from typing import ClassVar

from sage_dres import formulas
from sage_dres.all import QQ, PoleError, SummationError

from . import values
from .values import Unknown, integer, is_integer, mp, require

# Each definition, the first values, and the step. The answers for w hold whatever its first values are.
SEQUENCES = {
    "u": ("u(n + 2) = u(n + 1) + 2*u(n), u(0) = 1, u(1) = 3", [1, 3], lambda n, u: u[-1] + 2 * u[-2]),
    "d": ("d(n) = n*d(n - 1) + (-1)^n, d(0) = 1", [1], lambda n, d: n * d[-1] + (-1) ** n),
    "w": ("w(n + 2) = (n + 1)*w(n + 1) + w(n)", [2, 7], lambda n, w: (n - 1) * w[-1] + w[-2]),
}
_ARITHMETIC = {ast.Add: values.plus, ast.Sub: values.minus, ast.Mult: values.times, ast.Div: values.over}
_ARITHMETIC[ast.Pow] = values.power
_ORDERS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}


def words(text):
    return set(re.findall(r"[A-Za-z_]\w*", text))


@cache
def _parsed(text):
    require(not re.search(r"\b\d{4000}", text))  # Python refuses to read such an integer
    text = re.sub(r"\b(\w+)!", r"factorial(\1)", re.sub(r"\b(\w+)!!", r"double_factorial(\1)", text))
    return ast.parse(text.replace("^", "**"), mode="eval").body


def value(text, point):
    """A number, or ``None`` at a pole; else ``Unknown`` is raised."""
    try:
        return _term(_parsed(text), point)
    except ZeroDivisionError:
        return None


class _Undisguised(ast.NodeTransformer):
    """The definition takes limits of what is written, so it must be shown a zero as 0."""

    plain: ClassVar = {ast.dump(_parsed(left)): right for left, right in values.DISGUISES}

    def visit(self, node):
        plain = self.plain.get(ast.dump(node))
        return self.generic_visit(node) if plain is None else _parsed(plain)


def _term(node, point):
    try:
        return _plain(node, point)
    except ZeroDivisionError:
        text = ast.unparse(_Undisguised().visit(deepcopy(node)))
    point = {name: x for name, x in point.items() if name in words(text)}
    require(words(text).isdisjoint(SEQUENCES) and not any(map(values.is_float, point.values())))
    try:
        defined = formulas.value(formulas.read(text), {name: formulas.read(str(x)) for name, x in point.items()})
    except PoleError:
        raise ZeroDivisionError from None
    except SummationError:
        raise Unknown from None
    return _plain(_parsed(str(defined)), {})


def _plain(node, point):
    match node:
        case ast.Constant(number):
            return QQ(number)
        case ast.Name(name):
            return point[name] if name in point else values.CONSTANTS[name]
        case ast.List(entries):
            return [_plain(entry, point) for entry in entries]
        case ast.UnaryOp(ast.USub(), operand):
            return -_plain(operand, point)
        case ast.BinOp(left, operation, right):
            return _ARITHMETIC[type(operation)](_plain(left, point), _plain(right, point))
        case ast.Call(ast.Name("sum" | "product" as kind), [body, ast.Name(index), low, high]):
            return _ranged(kind, lambda k: _term(body, point | {index: k}), _plain(low, point), _plain(high, point))
        case ast.Call(ast.Name("root_sum"), [body, ast.Name(index), polynomial]):
            return values.total(_plain(body, point | {index: root}) for root in _roots(polynomial, index, point))
        case ast.Call(ast.Name("root_of"), [polynomial, ast.Constant(place)]):
            return _roots(polynomial, *words(ast.unparse(polynomial)), point)[place]
        case ast.Call(ast.Name("at"), [body], bindings):
            return _term(body, point | {binding.arg: _plain(binding.value, point) for binding in bindings})
        case ast.Call(ast.Name("finite_part"), [body]):
            try:
                return _plain(body, point)
            except ZeroDivisionError:
                raise Unknown from None
        case ast.Call(ast.Name(name), [index]) if name in SEQUENCES:
            return _sequence(name, integer(_plain(index, point)))
        case ast.Call(ast.Name(name), arguments):
            return values.FUNCTIONS[name](*(_plain(argument, point) for argument in arguments))
    raise SyntaxError(f"cannot read {ast.unparse(node)}")


def _ranged(kind, term, low, high):
    if low == mp.ninf:
        return _ranged(kind, lambda k: term(-k), -high, mp.inf)
    low = -values.floor(-low)
    if high == mp.inf:
        require(kind == "sum")
        return values.series(term, integer(low))
    count = values.floor(high) - low + 1
    if kind == "product":
        return values.run(lambda i: term(low + i), count)
    return values.total(term(low + i) for i in range(integer(count)))


def _roots(polynomial, index, point):
    return values.roots(QQ["z"](_plain(polynomial, point | {index: QQ["z"].gen()})))


def _sequence(name, index):
    require(index >= 0)
    _, first, step = SEQUENCES[name]
    terms = list(first)
    while len(terms) <= index:
        terms.append(step(len(terms), terms))
    return QQ(terms[index])


def is_generic(x):
    """The generator has no constant with such a denominator."""
    return x.denominator() > 10


def holds(condition, point):
    """Whether a printed condition is true. It is not if a side of it has a pole."""
    if condition == "both sides defined":
        return True
    if match := re.fullmatch(r"(.*) generic", condition):
        return all(is_generic(point[name]) for name in words(match[1]) & set(point))
    if match := re.fullmatch(r"(.*) for (\w+) in (NN|ZZ)", condition):
        return all(holds(match[1], point | {match[2]: QQ(k)}) for k in range(-70 * (match[3] == "ZZ"), 70))
    if match := re.fullmatch(r"(.*) = (.*) mod (.*)", condition):
        return holds(f"({match[1]} - ({match[2]}))/({match[3]}) in ZZ", point)
    if match := re.fullmatch(r"(.*?) (not )?in (NN|ZZ|RR)", condition):
        if (x := value(match[1], point)) is None:
            return False
        is_in = not isinstance(x, mp.mpc) if match[3] == "RR" else is_integer(x) and (match[3] == "ZZ" or x >= 0)
        return is_in != bool(match[2])
    left, relation, right = re.split(r" ([<>!]?=|[<>]) ", condition)
    if (gap := value(f"{left} - ({right})", point)) is None:
        return False
    if relation in _ORDERS:
        return not isinstance(gap, mp.mpc) and _ORDERS[relation](gap, 0)
    return (gap == 0) == (relation == "=")
