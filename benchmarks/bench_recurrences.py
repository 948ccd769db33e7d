"""Hypergeometric solutions beside ore_algebra, SymPy and Maxima; whole solutions; and far terms."""

import random
from functools import partial
from importlib.util import find_spec

from sage_dres.all import QQ, prod, solve_recurrence, sum_recurrence
from sage_dres.arith import Frac, common_denominator, domain_of, tower_of
from sage_dres.ore import Operator, lclm
from sage_dres.recurrences import hypergeometric_solutions

from .harness import measure, report

RING = QQ["n"]
DOMAIN = domain_of(tower_of(RING))
n = RING.gen()
PEER_TIMEOUT = 40


def operator_of(*coefficients):
    return Operator(DOMAIN.fraction(RING(c)) for c in coefficients)


def planted(order, seed=0):
    """The lclm of operators p S - c q, where p and q have two factors n + j/6."""
    generator = random.Random(100 * seed + order)

    def part():
        return prod(n + QQ(generator.randint(6, 59)) / 6 for _ in range(2))

    return lclm([operator_of(-generator.randint(1, 3) * part(), part()) for _ in range(order)])


def polynomials_of(operator):
    numerators, _ = common_denominator(DOMAIN.ring, operator)
    return [RING(DOMAIN.export(Frac(p))) for p in numerators]


def ore_algebra(coefficients):
    from ore_algebra import OreAlgebra

    return OreAlgebra(RING, "Sn")(coefficients).right_factors


def sympy(coefficients):
    from sympy import Function, Symbol, rsolve, sympify

    k, f = Symbol("n"), Function("f")
    equation = sum(sympify(str(c)) * f(k + i) for i, c in enumerate(coefficients))
    return lambda: rsolve(equation, f(k))


def maxima(coefficients):
    from sage.interfaces.maxima_lib import maxima_lib

    maxima_lib.eval("load(solve_rec)")
    equation = " + ".join(f"({c})*f[n + {i}]" for i, c in enumerate(coefficients))
    return lambda: maxima_lib.eval(f"solve_rec({equation} = 0, f[n])")


# The name, the module that it needs, the work, and the orders to try.
PEERS = [
    ("ore_algebra", "ore_algebra", ore_algebra, (2, 4, 6, 8)),
    ("SymPy", "sympy", sympy, (2,)),
    ("Maxima", "sage.interfaces.maxima_lib", maxima, (2, 4)),
]


def solutions():
    peers = [peer for peer in PEERS if find_spec(peer[1]) or print(f"{peer[0]} is not installed")]
    for order, target in {2: None, 4: None, 6: 1, 8: 4, 10: None}.items():
        operator = planted(order)

        def work(operator=operator, order=order):
            assert hypergeometric_solutions(operator).dimension == order

        case, ours = f"hypergeometric solutions, lclm of {order}", measure(work)
        report(case, ours, at_most=target)
        for name, _, peer, orders in peers:
            if order in orders:
                report(case, ours, measure(peer(polynomials_of(operator)), PEER_TIMEOUT), name)


def equation_of(coefficients):
    return " + ".join(f"({c})*F(n + {i})" for i, c in enumerate(coefficients))


TEXTBOOK = {
    "derangements": [-(n + 1), -(n + 1), 1],
    "2^n and n!": [2 * n * (n + 1), -(n**2 + 3 * n - 2), n - 1],
    "constant coefficients, order 5": list((n - 1) ** 2 * (n + 2) * (n**2 - n - 1)),
}


def whole_solutions():
    """From text to formulas. The peers may give only a part of the solutions."""
    peers = [peer for peer in PEERS[1:] if find_spec(peer[1])]
    for case, coefficients in TEXTBOOK.items():
        ours = measure(partial(solve_recurrence, equation_of(coefficients)))
        for name, _, peer, _ in peers:
            report(f"general solution, {case}", ours, measure(peer(coefficients), PEER_TIMEOUT), name)
    for order in (4, 6):
        text = equation_of(polynomials_of(planted(order)))
        report(f"general solution, lclm of {order}", measure(partial(solve_recurrence, text)))


def far_terms():
    apery = sum_recurrence("binomial(n,k)^2*binomial(n + k,k)^2", "n", {"k": (0, "n")})
    report("Apéry number of index 100,000", measure(lambda: apery(100_000)), at_most=1)
    report("the first 10,000 Apéry numbers", measure(lambda: apery.terms(10_000)))


def run():
    solutions()
    whole_solutions()
    far_terms()
