"""Minimal telescopers of rational functions."""

from functools import partial

from sage_dres.all import QQ

from .harness import measure, report


def paper_examples():
    t, x, y, z = QQ["t,x,y,z"].gens()
    d = x**2 + 2 * x * y + z**2 + t
    yield "6.3 (1), 6.5", (2 * x - 1) / d + y / d(t + 1, x, y, z) + 1 / d(t + 3, x + 1, y + 1, z + 1)
    yield "6.11 (1)", 1 / (t + x + y + z)
    yield "6.11 (3)", 1 / (t**3 + x**3 + y**3 + z**3)
    d = (t - 3 * y + x) ** 2 * (t + y) * (t + z) + 1
    yield "6.15 (1), 8.3 (1)", 1 / ((t + 1) * (t + 2 * z) * d)
    yield "6.15 (2)", 1 / ((t + 1) * d)
    d = 3 * y + (x + z) ** 2 + t
    first = 1 / (t * (t + y + 2 * z) * d)
    yield "6.3 (2), 6.15 (3)", first + ((y + z - 1) / (d + 1) - (y + z) / d(t + 1, x + 3, y + 2, z)) / (t + 3 * z)
    yield "8.3 (2)", first
    x_part, y_part, z_part = ((2 * v - t) / ((v + t + 1) * (v - 2 * t - 1)) for v in (x, y, z))
    yield "6.16", x_part * y_part * z_part


def solve(f):
    return f.has_telescoper("t") and f.telescoper("t", certificate=True)


def run():
    t, x = QQ["t,x"].gens()
    for p, q in [(4, 5), (7, 9), (13, 15)]:
        f = (x * t + 1) / (((3 * t + p * x) ** 2 + 1) * ((2 * t - q * x) ** 2 + 3))
        ours = measure(partial(f.telescoper, t), timeout=300)
        report(f"order {f.telescoper(t).degree()}", ours, at_most=2 if p == 4 else None, megabytes=2000)
    t, x, y = QQ["t,x,y"].gens()
    a, b = 45 * t + 5 * x + 10 * y, 63 * t - 5 * x + 2 * y
    f = (4 * t + 2) / ((a + 47) * (a + 2) * (b + 58) * (b - 5))
    report("section 6.3, operator and certificates", measure(partial(solve, f)), at_most=0.2)
    for name, f in paper_examples():
        report(f"Example {name}", measure(partial(solve, f)), at_most=0.2)
