"""Definite sums: long ranges and recurrences."""

from statistics import median

from sage_dres.all import QQ, HypergeometricTerms, binomial, definite_sum, prod

from .harness import Timing, measure, report


def long_ranges():
    n = QQ["n"].gen()
    f = 1 / (n * (n**2 + 1)) + 1 / (2 * n + 1) ** 2

    def work(last):
        return lambda: str(f.definite_sum(n, 1, last))

    report("closed form up to 10^9", measure(work(10**9), calls=20), measure(work(1000), calls=20), "up to 1000")


def recurrences():
    t, *variables = QQ["t,x,y,z"].gens()
    f = prod((2 * v - t) / ((v + t + 1) * (v - 2 * t - 1)) for v in variables)
    box = dict.fromkeys(variables, (0, t))
    report("recurrence, Example 6.16 of Chen, Du and Fang", measure(lambda: f.sum_recurrence(t, box)))
    for text in ("binomial(n,k)^2 binomial(n+k,k)^2", "binomial(n,k)^7"):
        term = HypergeometricTerms(QQ["n,k"])(text)
        report(f"recurrence, {text}", measure(lambda term=term: term.sum_recurrence("n", {"k": (0, "n")})))


# Each with the same text for Maxima, whose simplify_sum closes all of them.
TEXTBOOK = [
    "k^2, k, 1, n",
    "1/(k*(k + 1)), k, 1, n",
    "k*k!, k, 0, n",
    "k^2*2^k, k, 0, n",
    "k/2^k, k, 0, inf",
    "1/(k*(k + 1)*(2*k + 1)), k, 1, inf",
    "(4*k + 1)*k!/(2*k + 1)!, k, 0, n",
    "binomial(n,k), k, 0, n",
    "k*binomial(n,k), k, 0, n",
    "binomial(n,k)^2, k, 0, n",
    "binomial(n,k)/(k + 1), k, 0, n",
    "binomial(n,k)*x^k, k, 0, n",
    "binomial(n + k, k)/2^k, k, 0, n",
    "binomial(a,k)*binomial(b,n - k), k, 0, n",
    "(-1)^k*binomial(2*n,k)^3, k, 0, 2*n",
]


def textbook():
    from sage.interfaces.maxima_lib import maxima_lib

    maxima_lib.eval("load(simplify_sum)")
    for text in ("k^3, k, 2, m", "3^k*binomial(m,k)*k, k, 0, m"):  # neither pays for its imports
        maxima_lib.eval(f"simplify_sum(sum({text}))")
        str(definite_sum(f"sum({text})"))
    pairs = []
    for text in TEXTBOOK:
        ours = measure(lambda text=text: str(definite_sum(f"sum({text})")))
        theirs = measure(lambda text=text: maxima_lib.eval(f"simplify_sum(sum({text}))"))
        report(text, ours, theirs, "Maxima")
        pairs.append((ours.seconds, theirs.seconds))
    ours, theirs = (Timing(median(side), 0) for side in zip(*pairs, strict=True))
    report("the median of these", ours, theirs, "Maxima", 0.4)


def far_pole():
    report("binomial(n,k)/(k + 200)", measure(lambda: definite_sum("binomial(n,k)/(k + 200)", "k", 0, "n")), at_most=3)


def numbers():
    ours = measure(lambda: definite_sum("binomial(1000,k)^3", "k", 0, 1000), calls=10)
    loop = measure(lambda: sum(binomial(1000, k) ** 3 for k in range(1001)), calls=10)
    report("binomial(1000,k)^3 over 0..1000", ours, loop, "a loop", 2)
    for text, last in (("1/sqrt(k)", 10**4), ("1/k!", 10**4), ("sin(k)/k", 100)):
        digits = measure(lambda text=text, last=last: definite_sum(text, "k", 1, last).n())
        report(f"digits of {text} over 1..{last}", digits, at_most=0.5)


def floors():
    small, large = (measure(lambda d=d: definite_sum(f"floor(k/{d})", "k", 1, "n")) for d in (5, 365))
    report("floor(k/5)", small, at_most=0.25)
    report("floor(k/365)", large, small, "floor(k/5)", 2)


def run():
    numbers()
    floors()
    far_pole()
    long_ranges()
    recurrences()
    textbook()
