"""Certified digits of infinite series, beside the uncertified ones of PARI and mpmath."""

import mpmath
from sage.libs.pari import pari

from sage_dres.all import definite_sum, oo

from .harness import measure, report

# For each summand: the digits, the call of PARI, and the summand for mpmath's nsum.
BESIDE_PEERS = {
    "1/((k^2 + 1)*binomial(3*k, k))": (
        5000,
        "suminf(k = 0, 1./((k^2 + 1)*binomial(3*k, k)))",
        lambda k: 1 / ((k**2 + 1) * mpmath.binomial(3 * k, k)),
    ),
    "binomial(2*k, k)^2/(16^k*(k^2 + 1))": (
        300,
        "sumnum(k = 0, exp(2*(lngamma(k + 1/2) - lngamma(k + 1)))/(Pi*(k^2 + 1)))",
        lambda k: mpmath.binomial(2 * k, k) ** 2 / (16**k * (k**2 + 1)),
    ),
    "harmonic(k)/(k^3 + 1)": (300, "sumnum(k = 0, (psi(k + 1) + Euler)/(k^3 + 1))", None),
    "1/sqrt(k^4 + 1)": (500, "sumnum(k = 0, 1/sqrt(k^4 + 1))", lambda k: 1 / mpmath.sqrt(k**4 + 1)),
    "1/(k^5 - k + 1)^2": (1000, "sumnumrat(1/(k^5 - k + 1)^2, 0)", None),
}
# The first two are summed from their expansions at infinity, and the others by factorial series.
WITHOUT_PEERS = (
    "log(k + 1)/(k^2 + 1)",
    "1/(k^2 + sqrt(k) + 1)",
    "sum(binomial(k, j)^3, j, 0, k)/(8^k*(k + 1))",
    "legendre_P(k, 1/2)/(k + 2)^2",
)


def ours(summand, digits):
    return lambda: definite_sum(summand, "k", 0, oo).n(digits=digits)


def in_pari(call, digits):
    return lambda: pari(f"localprec({digits}); {call}")


def in_mpmath(term, digits):
    return mpmath.workdps(digits)(lambda: mpmath.nsum(term, [0, mpmath.inf]))


def run():
    fast, *slow = BESIDE_PEERS
    for summand, digits in ((fast, 100_000), *((summand, 1000) for summand in (*slow, *WITHOUT_PEERS))):
        report(f"{digits} digits of {summand}", measure(ours(summand, digits)), at_most=2)
    for summand, (digits, call, term) in BESIDE_PEERS.items():
        peers = {call.split("(")[0]: (in_pari, call)} | ({"nsum": (in_mpmath, term)} if term else {})
        time = measure(ours(summand, digits))
        for name, (work, written) in peers.items():
            assert abs(float(ours(summand, 20)()) - float(work(written, 20)())) < 1e-13
            report(f"{digits} digits of {summand}", time, measure(work(written, digits), 20), name, 1)
    report(f"10000 digits of {slow[-1]}", measure(ours(slow[-1], 10_000)))
    report("the sum of 1/k^4000", measure(lambda: definite_sum("1/k^4000", "k", 1, oo)), at_most=2)
    report("the sum of x^k/k from 1000", measure(lambda: definite_sum("x^k/k", "k", 1000, oo)), at_most=0.5)
    report("the digits of 1/k^(7/2) from 18", measure(lambda: definite_sum("1/k^(7/2)", "k", 18, oo).n()), at_most=0.5)
