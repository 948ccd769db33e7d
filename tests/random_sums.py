"""
Seeded sums of binomials and factorials, checked against plain addition.

``python -m tests.random_sums FIRST LAST [SECONDS]`` prints a tally for a range of seeds.
"""

import random
import signal
import sys
from collections import Counter
from itertools import product

from sage_dres.all import QQ, SR, NoClosedFormError, PoleError, definite_sum, sum_recurrence
from sage_dres.formulas import Number, value
from sage_dres.formulas import read as formula

from .sums.test_definite_support import close, holds, printed_value, read


def random_sum(seed):
    """A summand, its bounds, and values of its one or two parameters."""
    generator = random.Random(seed)
    pick, names = generator.choice, ["n", "m"][: 1 + (seed % 3 == 0)]
    far = pick([0, 0, 0, generator.randint(5, 40)])

    def offset():
        return pick([0, 0, 0, 1, -1, generator.randint(-3, 3), pick([0, 0, far, -far])])

    def linear(*shapes):
        return f"{pick(shapes).replace('p', pick(names))} + {offset()}"

    def factor():
        top = linear("p", "p", "p", "p + k", "2*p", "k", "2*k", "p - k", "-p")
        binomial = f"binomial({top}, {linear('k', 'k', 'k', 'p - k', 'p', '2*k')})"
        factorial = f"factorial({linear('k', 'k', 'p - k', 'p + k')})"
        return pick([binomial] * 6 + [f"(1/{binomial})", factorial, f"(1/{factorial})", f"(1/{factorial})"])

    rational = pick(["1"] * 5 + [f"({linear('k', 'p - 2*k')})", f"(1/({linear('k + 1', 'p - k + 1', 'p + k')}))"])
    text = "*".join([factor(), pick(["1", "1", factor()]), pick(["1", "1", "(-1)^k", "2^k"]), rational])
    low = linear("0", "0", "0", "0", "0", "0", "p", "-p", "floor(p/2)", "max(0, p - 3)")
    high = linear("p", "p", "p", "p", "p", "2*p", "p/2", "ceil(p/3)", "4", "min(p, 5)", f"p + {names[-1]}")
    sizes = [*range(8), 11, *([far - 1, far, far + 1, 2 * far + 1] if far else ())]
    points = [dict(zip(names, place, strict=True)) for place in product(sizes, repeat=len(names))]
    return text, low, high, generator.sample(points, min(len(points), 14))


def added(text, low, high, point):
    """The sum, or ``None`` at a pole. A term that is not plainly finite has the value that the language defines."""
    bounds = [QQ(eval_bound(end, point)) for end in (low, high)]
    total = QQ(0)
    for k in range(bounds[0].ceil(), bounds[1].floor() + 1):
        try:
            total += read(text, point | {"k": k})
        except ZeroDivisionError:
            try:
                total += QQ(str(value(formula(text), {x: Number(v) for x, v in (point | {"k": k}).items()})))
            except PoleError:
                return None
    return total


def eval_bound(end, point):
    return read(end, point | {"min": min, "max": max})


def check_pieces(s, sum_at, points):
    for point in points:
        expected = sum_at(point)
        named = {x: v for x, v in point.items() if x in s._setting.variables}
        printed = printed_value(s, point)
        if expected is None:
            assert printed is None, ("a formula at a pole", point)
            try:
                s(**named)
            except PoleError:
                continue
            raise AssertionError(("no PoleError", point))
        assert printed is not None and close(printed, expected), ("piece", point, printed, expected)
        assert QQ(s(**named)) == expected, ("call", point)
        if all(holds(condition, point) for condition in s.conditions()) and "sum" not in str(s):
            assert close(SR(s).subs(**point).n(1000).real().exact_rational(), expected, 20), ("SR", point)


def check_recurrence(r, sum_at, points):
    coefficients = [str(c) for c in r.operator.list()]
    for point in points[:6]:
        if point["n"] >= r.start:
            sums = [sum_at(point | {"n": point["n"] + i}) for i in range(len(coefficients))]
            if (printed := printed_value(r.rhs, point)) is not None:
                assert None not in sums, ("a recurrence at a pole", point)
                left = sum(read(c, point) * x for c, x in zip(coefficients, sums, strict=True))
                named = {x: v for x, v in point.items() if x in r.rhs._setting.variables}
                assert close(printed, left) and QQ(r.rhs(**named)) == left, ("recurrence", point)
            else:
                assert "m" in point, ("no piece of the right-hand side", point)


def outcome(seed):
    """What kind of answer there was; ``AssertionError`` if it is wrong."""
    text, low, high, points = random_sum(seed)
    box, known = {"k": (low, high)}, {}
    used = [x for x in ("m", "n") if x in formula(f"sum({text}, k, {low}, {high})").names]
    assuming = ", ".join(f"{x} in NN" for x in used)

    def sum_at(point):
        key = tuple(point.values())
        return known[key] if key in known else known.setdefault(key, added(text, low, high, point))

    try:
        check_pieces(definite_sum(text, box, assuming=assuming), sum_at, points)
        kind = "closed form"
    except PoleError:
        assert not any(map(sum_at, points)), "a PoleError without a pole"
        return "pole"
    except NoClosedFormError:
        kind = "no closed form"
    try:
        check_recurrence(sum_recurrence(text, "n", box, assuming=assuming), sum_at, points)
    except PoleError:
        assert any(sum_at(points[0] | {"n": n}) is None for n in range(130, 136)), "a recurrence without a pole"
    return kind


class Overtime(BaseException):
    """No handler of errors in the package may catch it."""


def stop(*_):
    raise Overtime


def tally(seeds, seconds=10):
    """The limit is on processor time."""
    counts = Counter()
    signal.signal(signal.SIGPROF, stop)
    for seed in seeds:
        try:
            signal.setitimer(signal.ITIMER_PROF, seconds, 1)  # again, if Singular swallows the exception
            kind = outcome(seed)
            signal.setitimer(signal.ITIMER_PROF, 0)
        except (Exception, Overtime) as error:
            signal.setitimer(signal.ITIMER_PROF, 0)
            kind = type(error).__name__
            print(seed, *random_sum(seed)[:3], kind, str(error)[:200], sep=" | ", flush=True)
        counts[kind] += 1
        if counts.total() % 50 == 0:
            print(dict(counts), flush=True)
    return counts


if __name__ == "__main__":
    print(dict(tally(range(*map(int, sys.argv[1:3])), *map(float, sys.argv[3:]))))
