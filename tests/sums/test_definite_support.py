"""
What definite sums are compared with: brute force, and a reader of printed formulas that shares no code with them.

Calling a closed form redoes the sum where its formula does not hold. So the formula itself is tested from its text.
"""

import ast
import re
from functools import cache
from itertools import product

from sage.repl.preparse import preparse

from sage_dres.all import NN, QQ, ZZ, ComplexBallField, Integer, PoleError, QQbar, matrix, prod

BALLS = ComplexBallField(300)


def ball(z):
    is_plain = getattr(z, "parent", lambda: None)() is BALLS or hasattr(z, "operands")
    return BALLS(z if is_plain else QQbar(z))


def close(a, b, digits=25):
    return bool((ball(a) - ball(b)).abs() < QQ(10) ** -digits * (1 + ball(b).abs() / 10**40))


def binomial(x, m):
    return prod((x - i for i in range(ZZ(m))), QQ(1)) / ZZ(m).factorial() if m >= 0 else QQ(0)


def factorial(m):
    if m not in NN:
        raise ZeroDivisionError("the factorial of a negative integer")
    return ZZ(m).factorial()


def rising(x, m):
    m = ZZ(m)
    return prod((x + i for i in range(m)), QQ(1)) / prod((x + i for i in range(m, 0)), QQ(1))


def psi(*arguments):
    *order, z = arguments
    order = [m for m in order if m]
    return (-1) ** (order[0] + 1) * factorial(order[0]) * BALLS(order[0] + 1).zeta(ball(z)) if order else ball(z).psi()


def harmonic_number(m, order=1):
    if m not in ZZ:
        return (-1) ** (order - 1) * (psi(order - 1, m + 1) - psi(order - 1, 1)) / factorial(order - 1)
    assert m in NN
    return ball(sum(QQ(1) / j**order for j in range(1, ZZ(m) + 1)))


def explicit_sum(body, low, high):
    return sum(body(Integer(j)) for j in range(QQ(low).ceil(), QQ(high).floor() + 1))


def product_of(body, low, high):
    return prod(body(Integer(j)) for j in range(low, high + 1))


def fibonacci(m):
    return (matrix(QQ, [[1, 1], [1, 0]]) ** m)[0, 1]


def root_sum(body, polynomial):
    return sum(body(root) for root in polynomial(QQbar["z"].gen()).roots(BALLS, multiplicities=False))


NAMES = {name: lambda z, name=name: getattr(ball(z), name)() for name in ("log", "sqrt", "gamma", "zeta")}
NAMES |= {name: lambda z, name=name: getattr(ball(z), name)() for name in ("sin", "cos", "tan", "cot", "tanh", "coth")}
NAMES |= {f.__name__: f for f in (binomial, factorial, rising, psi, harmonic_number, root_sum, fibonacci)}
NAMES |= {"sum": explicit_sum, "product": product_of, "lucas": lambda m: fibonacci(m - 1) + fibonacci(m + 1)}
NAMES |= {"floor": lambda x: QQ(x).floor(), "ceil": lambda x: QQ(x).ceil()}
NAMES |= {"rising_factorial": rising, "falling_factorial": lambda x, m: rising(x - m + 1, m)}
NAMES |= {"pi": BALLS.pi(), "I": BALLS.gen(0), "euler_gamma": -BALLS(1).psi(), "Integer": Integer, "NN": NN, "ZZ": ZZ}
NAMES["catalan"] = (psi(1, QQ(1) / 4) - BALLS.pi() ** 2) / 8


def _with_lambdas(text):
    """sum(f, k, a, b) and root_sum(f, k, p) bind their second argument."""

    class Binder(ast.NodeTransformer):
        def visit_Call(self, node):
            self.generic_visit(node)
            if getattr(node.func, "id", "") in ("sum", "product", "root_sum"):
                body, index, *rest = map(ast.unparse, node.args)
                rest = rest if node.func.id != "root_sum" else [f"lambda {index}: {rest[0]}"]
                return ast.parse(f"{node.func.id}(lambda {index}: {body}, {', '.join(rest)})").body[0].value
            return node

    return ast.unparse(Binder().visit(ast.parse(preparse(text))))


def _in_chunks(text, size=50):
    """Python's compiler nests a sum as deep as it is long, so the terms of a polynomial are put in groups."""

    def grouped(match):
        terms = re.split(r" (?=[+-] )", match[0])
        return " + ".join(f"({' '.join(terms[i : i + size])})" for i in range(0, len(terms), size))

    monomial = r"[\w*^]+(?:/\d+)?"
    return re.sub(rf"(?:^|(?<=\())-?{monomial}(?: [+-] {monomial}){{{size},}}(?![^) ])", grouped, text)


@cache
def _compiled(text):
    return compile(_with_lambdas(_in_chunks(text)), "formula", "eval")


def read(text, point):
    """The value of a formula as it is printed, with no convention for 0/0."""
    return eval(_compiled(text), NAMES | {name: Integer(v) if isinstance(v, int) else v for name, v in point.items()})


def holds(condition, point):
    if condition.endswith("generic"):
        return point[condition.split()[0]] not in ZZ
    if match := re.fullmatch(r"(.*) != 0 for (\w) in (\w+)", condition):
        p = read(match[1], point | {match[2]: QQbar["z"].gen()})
        return bool(p) and not any(root in NAMES[match[3]] for root, _ in p.roots())
    if match := re.fullmatch(r"(.*) = (.*) mod (.*)", condition):
        return read(f"({match[1]} - {match[2]})/{match[3]}", point) in ZZ
    return bool(read(condition.replace(" = ", " == "), point))


def printed_value(s, point):
    """The value of the printed formula whose printed conditions hold, or ``None``."""
    texts = [str(f) for conditions, f in s.pieces() if all(holds(condition, point) for condition in conditions)]
    assert len(texts) <= 1, (s, point)
    return None if not texts else QQ(s(**point)) if "finite_part" in texts[0] else read(texts[0], point)


def brute_force(summand, box, point):
    """Add up ``summand(point)`` over a dictionary of bounds in text; ``None`` if there is a pole."""
    ranges = [
        range(QQ(read(str(low), point)).ceil(), QQ(read(str(high), point)).floor() + 1) for low, high in box.values()
    ]
    try:
        return sum((summand(point | dict(zip(box, place, strict=True))) for place in product(*ranges)), QQ(0))
    except (ZeroDivisionError, PoleError):
        return None


def values_of(f):
    """A fraction as a function of a dictionary; a zero of its denominator is a pole."""
    num, den = (f.parent().fraction_field().ring()(p) for p in (f.numerator(), f.denominator()))
    base, names = num.base_ring().fraction_field(), f.parent().variable_names()
    return lambda point: num(*(place := [base(point.get(x, 0)) for x in names])) / den(*place)


def check_closed_form(s, summand, box, points):
    """Compare the printed formula and the call with brute force; return how often the formula applied."""
    used = 0
    for point in points:
        expected, printed = brute_force(summand, box, point), printed_value(s, point)
        if expected is None:
            assert printed is None, (s, point)
            try:
                s(**point)
            except PoleError:
                continue
            raise AssertionError(f"no PoleError from {s} at {point}")
        assert s(**point) == expected, (s, point)
        assert printed is None or close(printed, expected), (s, point)
        used += printed is not None
    return used


def check_recurrence(r, summand, box, t, count=4, others=None):
    """Compare both sides with brute force from ``start`` on."""
    others, coefficients = others or {}, r.operator.list()
    assert coefficients[-1] == 1
    points = [others | {t: r.start + i} for i in range(count + len(coefficients) - 1)]
    sums = [brute_force(summand, box, point) for point in points]
    assert None not in sums, r
    for i, point in enumerate(points[:count]):
        left = sum(read(str(c), point) * value for c, value in zip(coefficients, sums[i:], strict=False))
        assert r.rhs(**point) == left, (r, point)
        assert close(printed_value(r.rhs, point), left), (r, point)
        assert left == 0 or not r.rhs.is_zero()


def test_the_reader_of_formulas():
    assert read("sum(sum(1/(x + y + 1), y, 0, n - 1), x, 0, n) + 2^n", {"n": 1}) == QQ(7) / 2
    assert close(read("root_sum(k^3, k, k^3 - 2) + psi(1, 1) - pi^2/6", {}), 6)
    assert read(f"2*(-{' - '.join(f'{i}*n^2' for i in range(3000))})", {"n": 2}) == -8 * sum(range(3000))
    assert not close(read("psi(n)", {"n": 0}), 0)
    assert [holds("k^2 - n != 0 for k in NN", {"n": n}) for n in (3, 4)] == [True, False]
