"""
Telescopers and antidifferences of hypergeometric terms, beside Maxima's Zeilberger and Gosper and SymPy's gosper_sum.

Every system starts from text, and every telescoper comes with its certificate, as Maxima's does.
"""

from sage_dres.all import QQ, HypergeometricTerms

from .harness import measure, report

# Terms are written with factorials and binomials, which are all that Maxima's package reads.
TELESCOPERS = {
    **{f"binomial(n,k)^{p}": ("", f"binomial(n,k)^{p}") for p in (3, 5, 6, 7)},
    "Apery": ("", "binomial(n,k)^2*binomial(n+k,k)^2"),
    "Strehl, order 5": ("", "binomial(n,k)^2*binomial(2*k,k)*binomial(2*k,n-k)"),
    "Karlsson-Gosper": ("", "binomial(n,k)*(n-1/4)!/(n-k-1/4)!/(2*n+k+1/4)!/9^k"),
    "binomial(n,k)^3 x^k": ("x", "binomial(n,k)^3*x^k"),
    "Dixon, 2 parameters": ("b,c", "(-1)^k*binomial(n+b,n+k)*binomial(n+c,c+k)*binomial(b+c,b+k)"),
    "Pfaff-Saalschuetz": ("a,b,c", "(-1)^k*binomial(n,k)*(a+k-1)!*(b+k-1)!/((c+k-1)!*(a+b-c-n+k)!)"),
    "Wilson polynomials": (
        "a,b,c,d,x",
        "(-1)^k*binomial(n,k)*(n+a+b+c+d-2+k)!*(a+x+k-1)!*(a-x+k-1)!/((n+a+b+c+d-2)!*(a+b+k-1)!*(a+c+k-1)!*(a+d+k-1)!)",
    ),
    "Dougall's 7F6": (
        "a,b,c,d",
        "(-1)^k*binomial(n,k)*(a+2*k)*(a+k-1)!*(b+k-1)!*(c+k-1)!*(d+k-1)!*(2*a-b-c-d+n+k)!"
        "/((a-b+k)!*(a-c+k)!*(a-d+k)!*(b+c+d-a-n+k-1)!*(a+n+k)!)",
    ),
    "Whipple's 7F6": (
        "a,b,c,d,e",
        "(-1)^k*binomial(n,k)*(a+2*k)*(a+k-1)!*(b+k-1)!*(c+k-1)!*(d+k-1)!*(e+k-1)!*(a+n)!"
        "/((a-b+k)!*(a-c+k)!*(a-d+k)!*(a-e+k)!*(a+n+k)!)",
    ),
}

SUMMANDS = {
    "k^40 2^k": ("", "k^40*2^k"),
    "k^12 x^k": ("x", "k^12*x^k"),
    "k^10 binomial(2k,k)/4^k": ("", "k^10*binomial(2*k,k)/4^k"),
    "exceptional degree 30": ("", "(2*k)!^2/(16^k*k!^3*(k+30)!)"),
}

# The summand is the difference of these.
PLANTED = {
    "poles 20 apart": ("", "k!*(k^3+2)/((k^2+1)*((k+20)^2+1))"),
    "binomial cube": ("", "binomial(n,k)^3*(k^5+n)/((k+n)*(k^2+n))"),
    "3 parameters": ("a,b,c", "(a+k)!*(b+k)!*(k^3+c)/((c+k)!*k!*(k+n))"),
}


def ring(parameters):
    return HypergeometricTerms((QQ[parameters] if parameters else QQ)["n,k"])


def maxima(command):
    from sage.interfaces.maxima_lib import maxima_lib

    maxima_lib.eval("load(zeilberger)")

    def work():
        answer = maxima_lib.eval(command)
        assert answer != "[]" and "HYP" not in answer, answer

    return work


def sympy(text):
    from sympy import Symbol, sympify
    from sympy.concrete.gosper import gosper_sum

    def work():
        assert gosper_sum(sympify(text), Symbol("k")) is not None

    return work


def compare(case, work, peers, at_most=None):
    timings = {name: measure(peer, timeout=30 if name == "Maxima" else 10, repeats=2) for name, peer in peers.items()}
    if len(timings) > 1:
        print(
            "  " + ", ".join(f"{name} {'' if t.finished else 'over '}{t.seconds:.3g} s" for name, t in timings.items())
        )
    best = min(timings, key=timings.get)
    report(case, measure(work), timings[best], best, at_most or (1 if timings[best].seconds > 0.1 else None))


def telescoper(parameters, text):
    H = ring(parameters)
    return lambda: H(text).telescoper("n", "k", certificate=True)


def antidifference(parameters, text):
    H = ring(parameters)
    return lambda: H(text).antidifference("k")


def run():
    telescoper("", "binomial(n,k)")()  # Sage imports its operators on first use, as the peers are loaded beforehand
    for p in (8, 10, 12):
        report(f"telescoper, binomial(n,k)^{p}", measure(telescoper("", f"binomial(n,k)^{p}")), megabytes=2000)
    for case, (parameters, text) in TELESCOPERS.items():
        peers = {"Maxima": maxima(f"Zeilberger({text}, k, n)")}
        compare(f"telescoper, {case}", telescoper(parameters, text), peers, 0.1 if text == "binomial(n,k)^7" else None)
    differences = {}
    for case, (parameters, text) in PLANTED.items():
        G = ring(parameters)(text)
        differences[case] = parameters, str(G.sigma(1, "k") - G)
    for case, (parameters, text) in (SUMMANDS | differences).items():
        peers = {"Maxima": maxima(f"Gosper({text}, k)"), "SymPy": sympy(text)}
        compare(f"antidifference, {case}", antidifference(parameters, text), peers)
