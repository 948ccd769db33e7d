"""Parallel summation: the standard sums, and growth with the order, the degree and the dispersion."""

import random
from collections.abc import Callable
from typing import Any

from sage_dres.all import QQ, DifferenceField, PRecursiveField, prod

from .harness import measure, report

R = QQ["x"]
APERY = ["-(x+1)^3/(x+2)^3", "(2x+3)(17x^2+51x+39)/(x+2)^3"]
LEGENDRE = ["-(x+1)/(x+2)", "3(2x+3)/(x+2)"]
HARMONIC = ["-(x+1)/(x+2)", "(2x+3)/(x+2)"]
EXAMPLE_9 = "(636t0^3 + 443t0^2 t1 - 1428t0 t1^2 + 565t1^3)/(2592(3t0 - 2t1)^2 (t0 - t1)^2 (2t0 - t1)(t0 + t1))"
RECURRENCES = {
    "C-finite": {2: [1, 1], 3: [1, 1, 1], 4: [1, 1, 1, 1]},
    "P-recursive": {
        2: APERY,
        3: ["(x+1)/(x+3)", "(2x+1)/(x+3)", "(3x+2)/(x+3)"],
        4: ["(x+1)/(x+4)", "(2x+1)/(x+4)", "(x-1)/(x+4)", "(3x+2)/(x+4)"],
    },
}


def field(recurrence: Any) -> Any:
    """Built inside the measured process, so that nothing about it is cached."""
    return (DifferenceField if isinstance(recurrence, dict) else PRecursiveField)(R, recurrence)


def difference(g: Any) -> Any:
    return g.sigma() - g


def form(generator: random.Random, F: Any, degree: int) -> Any:
    """A sum of two products of dense linear forms, with coefficients of degree 1 in x."""
    return sum(
        (generator.randint(1, 9) * F.variable() + generator.randint(1, 9))
        * prod(sum(generator.randint(1, 9) * t for t in F.gens()) for _ in range(degree))
        for _ in range(2)
    )


def row(case: str, recurrence: Any, summand: Callable[[Any], Any], expected: bool = True, **targets: Any) -> None:
    def work() -> None:
        assert summand(field(recurrence)).is_summable() is expected

    report(case, measure(work, timeout=120), megabytes=2000, **targets)


def standard_sums() -> None:
    sums: list[tuple[str, Any, str]] = [
        ("Example 9", [-6, 5], EXAMPLE_9),
        ("Example 4", {"t0": "2 t0 + x t1", "t1": "2 t1"}, "x/2"),
        *(("Fibonacci", [1, 1], text) for text in ("t0", "t0^2", "x t0", "1/(t0 (t0 + t1))")),
        *(("harmonic, order 2", HARMONIC, text) for text in ("t0", "x t0", "t0^2")),
        *(("harmonic, h + 1/(x+1)", {"h": "h + 1/(x+1)"}, text) for text in ("h", "x h", "h^2")),
        ("factorial", ["x + 1"], "x t0"),
        ("logistic", {"t": "t(1 - t)"}, "1/(1 - t)"),
    ]
    for name, recurrence, text in sums:
        row(f"{name}: {text}" if len(text) < 30 else name, recurrence, lambda F, text=text: F(text), at_most=1)
    for name, recurrence in (("Apery", APERY), ("Legendre", LEGENDRE)):
        row(f"{name}: planted", recurrence, lambda F: difference(F("(x t0^2 + t1)/(t0 + 2 t1)")), at_most=1)
    row("Example 9's field: 1/t0 is not summable", [-6, 5], lambda F: F("1/t0"), False, at_most=1)


def growth(kind: str) -> None:
    for order, recurrence in RECURRENCES[kind].items():
        for degree in range(1, 5):
            case = f"{kind}, order {order}, degree {degree}"
            row(f"{case}: polynomial", recurrence, lambda F, d=degree: difference(form(random.Random(d), F, d)))
            row(
                f"{case}: fraction",
                recurrence,
                lambda F, d=degree: difference(form(random.Random(d), F, d) / form(random.Random(0), F, d)),
            )
    recurrence = RECURRENCES[kind][2]
    for d in (5, 20, 50, 200):
        case = f"{kind}, dispersion {d}"
        row(f"{case}: two poles", recurrence, lambda F, d=d: difference(1 / F.gen() + 1 / F.gen().sigma(d - 1)))
        row(f"{case}: not summable", recurrence, lambda F, d=d: 1 / F.gen().sigma(d) + 1 / F.gen(), False)
        if d <= 20 or kind == "C-finite":
            row(f"{case}: {d} poles", recurrence, lambda F, d=d: 1 / F.gen().sigma(d) - 1 / F.gen())

    def shift() -> None:
        t = field(recurrence).gen()
        assert t.sigma_equivalence(t.sigma(200)) == 200

    report(f"{kind}: a shift of 200", measure(shift), megabytes=2000)


def run() -> None:
    standard_sums()
    for kind in RECURRENCES:
        growth(kind)
