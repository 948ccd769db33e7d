"""
Seeded questions over the whole language.

They are drawn from a grammar. In a shape, ``<name>`` stands for one of the alternatives of that rule, and ``K`` for
the variable that the shape is a function of.
"""

import random
import re
from itertools import product
from typing import NamedTuple

from sage_dres.all import QQ

from .reader import words
from .values import DISGUISES


def _alternatives(text):
    return [shape.strip() for shape in text.split("|")]


# How each registered function, and each construct, is used.
SHAPES = {
    **{name: name for name in ("pi", "e", "euler_gamma", "catalan", "golden_ratio")},
    **{name: f"{name}(<any>)" for name in ("sqrt", "log", "sinh", "cosh", "tanh", "coth", "arctan", "arcsinh")},
    **{name: f"{name}(<any>)" for name in ("erf", "erfi", "Ei", "sin_integral", "sinh_integral", "gamma")},
    **{name: f"{name}(<angle>)" for name in ("sin", "cos", "tan", "cot")},
    **{name: f"{name}(<small>)" for name in ("arcsin", "arctanh", "elliptic_kc", "elliptic_ec")},
    **{name: f"{name}(<index>)" for name in ("factorial", "double_factorial", "catalan_number", "fibonacci", "lucas")},
    **{name: f"{name}(<index>, <base>)" for name in ("legendre_P", "chebyshev_T", "chebyshev_U", "hermite")},
    **{name: f"{name}(<index>, <parameter>, <base>)" for name in ("gen_laguerre", "LaguerreL", "gegenbauer")},
    **{name: f"{name}(<fraction>)" for name in ("floor", "ceil")},
    **{name: f"{name}(<signed>, <level>)" for name in ("min", "max")},
    **{name: f"{name}(<index>, <parameter>) | {name}(<parameter>, <index>)" for name in ("bessel_J", "bessel_I")},
    **{name: f"{name}(<top>, <index>)" for name in ("binomial", "rising_factorial", "falling_factorial")},
    **{name: f"{name}(<index>, <q>)" for name in ("qfactorial", "q_int")},
    "abs": "abs(<signed>) | abs(<signed>) | abs(<any>)",
    "Beta": "Beta(K + 1, <parameter>) | Beta(K + 1, n + 1)",
    "double_zeta": "double_zeta(K + 2, 1) | double_zeta(2, 1)",
    "exp": "exp(<any>) | exp(I*<angle>)",
    "finite_part": "finite_part(<rational>)",
    "harmonic_number": "harmonic_number(<index>) | harmonic_number(<index>, 2) | harmonic_number(<any>)",
    "hurwitz_zeta": "hurwitz_zeta(2, K + <parameter>) | hurwitz_zeta(K + 2, 1/2)",
    "hypergeometric": "hypergeometric([-K, 1/2], [2], 1/3) | hypergeometric([1], [K + 1], <base>)",
    "Integer": "Integer(2) | Integer(<index>)",
    "jacobi_P": "jacobi_P(<index>, <parameter>, 1, <base>)",
    "laguerre": "laguerre(<index>, <base>)",
    "lerch_phi": "lerch_phi(1/3, 2, K + 1) | lerch_phi(1/4, K, 2)",
    "minf": "sum(3^i, i, minf, K)",
    "Multinomial": "Multinomial(<index>, <level>)",
    "oo": "sum(1/3^i, i, K, oo) | qpochhammer(1/3^(K + 1), 1/3, oo)",
    "polylog": "polylog(2, <small>) | polylog(K, 1/3)",
    "Power": "Power(<base>, <index>)",
    "psi": "psi(K + <parameter>) | psi(1, <any>)",
    "q_pochhammer": "q_pochhammer(<index>, <base>, <q>)",
    "qbinomial": "qbinomial(n, <index>, <q>) | qbinomial(<index>, 2, <q>)",
    "qpochhammer": "qpochhammer(<base>, <q>, <index>)",
    "Rational": "Rational(2, 3) | Rational(<index>, 2)",
    "real": "real(<any>) | real((1 + I)^K)",
    "root_of": "root_of(z^3 - 2, 2) | root_of(z^2 - z - 1, 0) | root_of(z^3 - z - 1, 0)",
    "row": "hypergeometric(row(K, 1), row(2), 1/4)",
    "zeta": "zeta(3) | zeta(K + 2) | zeta(-K)",
    "sum": "sum(<inner>, i, <low>, K)",
    "product": "product(<inner>, i, 1, K)",
    "root_sum": "root_sum(r^K, r, <polynomial>) | root_sum(1/(K + r), r, <polynomial>)",
    "at": "at(<inner>, i = <index>) | at(binomial(i, 2)/(i - 1), i = K)",
    "sequence": "u(<index>) | d(<index>) | w(<index>)",
}

# Where the shape F stands: as a function of k, or in the last two of n.
POSITIONS = {
    "summand": "sum(F, k, <range>)",
    "factor": "sum(F*<simple>, k, <range>) | product(F, k, <range>)",
    "divisor": "sum(<simple>/F, k, <range>) | sum(1/(k + F), k, <range>)",
    "exponent": "sum(<base>^F, k, <range>)",
    "base": "sum(F^k, k, <range>) | sum(F^2, k, <range>) | sum(F^n, k, <range>)",
    "argument": "sum(<outer>(F), k, <range>) | sum(binomial(F, k), k, <range>)",
    "bound": "sum(<simple>, k, 0, floor(F)) | sum(<simple>, k, ceil(F), n)",
    "outside": "F*sum(<simple>, k, <range>) | sum(<simple>, k, <range>)/F | F + sum(<simple>, k, <range>)",
}


# Sums and products with their closed forms. A and B are the same number.
IDENTITIES = [
    ("sum(binomial(n, k)*A^k*B^(n - k), k, 0, n)", "(2*B)^n"),
    ("sum(binomial(n, k)^2*(A/B)^k, k, 0, n)", "binomial(2*n, n)"),
    ("sum((-1)^k*binomial(2*n, k)^2*(A - B + 1)^k, k, 0, 2*n)", "(-1)^n*binomial(2*n, n)"),
    ("sum(binomial(A, k)*binomial(B, n - k), k, 0, n)", "binomial(2*B, n)"),
    ("sum((A - B)*binomial(n, k)^3 + k, k, 0, n)", "n*(n + 1)/2"),
    ("sum((k + A - B)*k!, k, 0, n)", "factorial(n + 1) - 1"),
    ("sum((-A/B)^k/k, k, 1, n)", "harmonic_number(floor(n/2)) - harmonic_number(n)"),
    ("product((k + A^2 + 1)/(k + B^2), k, 1, n)", "(n + B^2 + 1)/(B^2 + 1)"),
]

_RULES = {
    "index": "K | K | K | K | K + 1 | 2*K | 2*K + 1 | K - 1 | n - K | n + K",
    "signed": "K | K - 2 | n - 2*K | K - m | 2*K - 5 | n - K",
    "level": "2 | 3 | n | m | n - K",
    "top": "n | n | n | 2*n | n + K | 2*K | x | m | -1/2 | -n",
    "fraction": "K/<divisor> | K/<divisor> | (K + 1)/<divisor> | (n - K)/<divisor> | 2*K/3 | K/n | n/K | sqrt(K)",
    "divisor": "2 | 2 | 2 | 3 | 3 | 4 | 5 | 7 | 12 | 365",
    "any": "K | K | K + 1 | K + 1/2 | K/2 | K*x | K + x | K/n | n - K | 1/(K + 1) | x | 2 | <disguised>",
    "angle": "K | K*x | pi*K/2 | pi*K/3 | 2*pi*K/5 | pi*K/n | 2*pi*K/n | 2*pi*K*m/n | (2*K + 1)*x | 14*pi*K/n",
    "small": "1/(K + 2) | 1/2^(K + 1) | 1/3",
    "parameter": "1 | 2 | 1/2 | x | m",
    "base": "2 | 2 | 3 | (-1) | (-1) | (1/2) | (-2) | x | x | n | (n + 1) | (1 - x) | I | sqrt(2) | <disguised>",
    "q": "x | x | 2 | 1/2 | -1",
    "polynomial": "r^2 - 2 | r^2 + 1 | r^2 - r - 1 | r^3 - 2",
    "outer": "floor | abs | exp | log | sqrt | sin | factorial | harmonic_number",
    "disguised": "<zero> | (1 + <zero>) | (2 + <zero>) | <constant> | <constant>",
    "constant": " | ".join(left for left, _ in DISGUISES),
    "zero": " | ".join(f"({left} - {right})" for left, right in DISGUISES),
    "linear": "K | (K + 1) | (2*K + 1) | (K + 2) | (K - 2) | (K + x) | (K + n) | (n - K + 1) | (K + <disguised>)",
    "rational": "<linear> | K^2 | 1/<linear> | 1/(<linear>*<linear>) | <linear>/<linear> | 1/(K^2 + <parameter>)",
    "simple": "1 | k | k | (2*k + 1) | k^2 | (-1)^k | 2^k | x^k | binomial(n, k) | (1/(k + 1))",
    "inner": "i | i | (2*i + 1) | 2^i | 1/i | (i + x) | (-1)^i*i | binomial(K, i) | binomial(n, i) | (i + 1)/(i + 2)",
    "wave": "sin(<angle>) | cos(<angle>) | sin(<angle>)^2 | exp(I*<angle>) | exp(K/n) | exp(-K/n) | <base>^K",
    "step": "floor(<fraction>) | ceil(<fraction>) | abs(<signed>) | min(K, <level>) | max(K, <level>)"
    " | (-1)^floor(K/<divisor>) | 2^floor(K/2)",
    "hypergeometric": "<base>^K | <base>^K | K! | (1/K!) | binomial(<top>, K) | binomial(K, <level>) | (<rational>)",
    "closed": "<hypergeometric> | <hypergeometric> | <linear> | harmonic_number(K) | fibonacci(K)",
    "term": "<closed> | <closed> | <closed> | <step> | <wave>",
    "factor": "<linear> | <linear>/<linear> | (1 - 1/(K + 1)^2) | <base>^K | <step> | (x + 2^K) | (1 - x^K) | <term>"
    " | (K^3 - 1)/(K^3 + 1) | binomial(n, K + 2) | <constant>",
    "low": "0 | 1 | 1",
    "range": "<low>, n | <low>, n | <low>, n | <low>, n | <low>, <high> | <low>, <high> | <low>, <number> | <start>, n",
    "high": "n - 1 | n + 1 | 2*n | 2*n + 1 | n/2 | floor(n/3) | min(n, 4) | n + m | m",
    "start": "2 | 3 | -2 | -n | m | ceil(n/2) | max(0, n - 3)",
    "number": "0 | 3 | 5 | 6 | 12",
    "slow": "1 | K | <rational> | harmonic_number(K) | (-1)^K | cos(pi*K/3) | floor(K/2) | <constant>",
    "fast": "1/3^K | (-1/4)^K | 1/K! | x^K/K! | <constant>^K/K! | 1/(2^K*binomial(2*K, K)) | (1/3 + <zero>)^K",
    "sum": "sum(<term>, k, <range>) | sum(<term>*<simple>, k, <range>) | sum(<term>*<term>, k, <range>)"
    " | sum(<term> + <term>, k, <range>) | sum(<wave>*<wave>, k, <range>) | sum(<step>*<simple>, k, <range>)",
    "product": "product(<factor>, k, <range>) | product(<factor>, k, <range>) | product(<factor>*<factor>, k, <range>)",
    "nested": "sum(sum(<inner>*<simple>, i, 1, k), k, <range>) | sum(<simple>*product(<inner>, i, 1, k), k, <range>)"
    " | product(sum(<inner>, i, 1, k), k, 1, n) | product(product(<inner>, i, 1, k), k, 1, n)"
    " | sum(sum(<pair>, i, <low>, n), k, <range>) | sum(<simple>, k, <range>)*sum(<simple>, k, <range>)",
    "pair": "abs(i - k) | min(i, k) | max(i, k) | i*k | binomial(k, i) | floor((i + k)/2) | x^(i + k) | 1/(i + k + 1)",
}
RULES = {name: _alternatives(text) for name, text in _RULES.items()}

GENERIC = QQ((5, 13)), QQ((23, 11)), QQ((-7, 19))
SPECIAL = QQ(0), QQ(1), QQ(-1), QQ(2), QQ(-2), QQ((1, 2))


class Case(NamedTuple):
    """
    A question, and the points at which its answer is checked.

    ``planted`` is a closed form that it has by construction, or ``"oo"`` if it diverges. ``extras`` names the further
    checks. With ``may_be_refused``, a bound may be outside the language.
    """

    text: str
    assuming: tuple[str, ...]
    points: list[dict]
    extras: tuple[str, ...] = ()
    planted: str | None = None
    may_be_refused: bool = False

    def __str__(self):
        return self.text + f" assuming {', '.join(self.assuming)}" * bool(self.assuming)


def expanded(generator, shapes, variable="k"):
    """One of the shapes, with all its rules applied."""
    text = generator.choice(_alternatives(shapes))
    while "<" in text:
        text = re.sub(r"<(\w+)>", lambda match: generator.choice(RULES[match[1]]), text)
    return text.replace("K", variable)


def case_of(generator, text, **known):
    """The text with assumptions and points."""
    pick, names = generator.choice, words(text)
    assumed = {
        "n": pick(["n in NN"] * 8 + ["n in NN, n >= 1", "n in NN, n >= 3", "n in ZZ"]),
        "m": pick(["m in NN"] * 4 + ["m in ZZ", "m in NN, m >= 1"]),
        "x": pick([""] * 9 + ["x > 0", "x != 1", "x^2 = 1"]),
    }
    assuming = tuple(claim for name in sorted(names & set(assumed)) for claim in assumed[name].split(", ") if claim)
    sizes = [*range(8), *[-1, -3] * ("n in ZZ" in assuming)]
    points = [
        {"n": QQ(n), "m": QQ(pick([0, 1, 2, 3, 5, -2])), "x": pick(xs)} for xs in (GENERIC, SPECIAL) for n in sizes
    ]
    distinct = {tuple((name, x) for name, x in point.items() if name in names) for point in points}
    extras = pick([(), (), (), ("recurrence",), ("proofs",)])
    return Case(text, assuming, [dict(point) for point in sorted(distinct)], extras, **known)


def placed(turn):
    """The shape and the position whose turn it is. All pairs come up, one after another."""
    rounds, place = divmod(turn, len(SHAPES))
    return list(SHAPES)[place], list(POSITIONS)[(rounds + place) % len(POSITIONS)]


def function_in_position(generator, turn):
    name, position = placed(turn)
    shape = expanded(generator, SHAPES[name], "n" if position in ("bound", "outside") else "k")
    text = expanded(generator, POSITIONS[position]).replace("F", shape)
    return case_of(generator, text, may_be_refused=position == "bound")


def telescoping(generator):
    """A difference or a quotient of consecutive terms. A constant in it is written in two ways."""
    g = expanded(generator, "<closed> | <closed>*<linear> | <hypergeometric>*<closed>", "K")
    first, second = generator.choice([("1", "1")] * 10 + DISGUISES)
    g, low = generator.choice([f"C*{g}", f"C^K*{g}", f"{g}/(K + C^2)"]), generator.choice("0113")

    def at(k, constant):
        return "(" + g.replace("K!", "factorial(K)").replace("K", k).replace("C", constant) + ")"

    text = f"sum({at('(k + 1)', first)} - {at('k', second)}, k, {low}, n + {low} - 1)"
    return case_of(generator, text, planted=f"{at(f'(n + {low})', second)} - {at(low, second)}")


def identity(generator):
    first, second = generator.choice(DISGUISES)
    text, planted = (side.replace("A", first).replace("B", second) for side in generator.choice(IDENTITIES))
    return case_of(generator, text, planted=planted)


def series(generator):
    """One that converges fast, or telescopes, or plainly diverges."""
    first, second = generator.choice(DISGUISES)
    a = generator.choice(["1", "2", "1/2"])
    text, planted = generator.choice(
        [(expanded(generator, "sum((<slow>)*<fast>, k, <low>, oo)"), None)] * 6
        + [
            (f"sum({first}/(k + {a}) - {second}/(k + {a} + 1), k, 0, oo)", f"{second}/({a})"),
            (f"sum(({first} - {second})*2^k + 1/3^k, k, 0, oo)", "3/2"),
            (f"product(1 - 1/(k + {a})^2, k, 1, oo)", f"({a})/({a} + 1)"),
            (f"sum({first}/(k + {a}), k, 0, oo)", "oo"),
            (f"sum(({first}/{second})^k, k, 0, oo)", "oo"),
        ]
    )
    return case_of(generator, text, planted=planted)._replace(extras=())


def binomial_sum(seed):
    """Binomials and factorials in one or two integers, whose zeros and poles meet, also far from the origin."""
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
    summand = "*".join([factor(), pick(["1", "1", factor()]), pick(["1", "1", "(-1)^k", "2^k"]), rational])
    low = linear("0", "0", "0", "0", "0", "0", "p", "-p", "floor(p/2)", "max(0, p - 3)")
    high = linear("p", "p", "p", "p", "p", "2*p", "p/2", "ceil(p/3)", "4", "min(p, 5)", f"p + {names[-1]}")
    sizes = [*range(8), 11, *([far - 1, far, far + 1, 2 * far + 1] if far else ())]
    points = [dict(zip(names, map(QQ, place), strict=True)) for place in product(sizes, repeat=len(names))]
    points, assuming = generator.sample(points, min(len(points), 14)), tuple(f"{x} in NN" for x in names)
    return Case(f"sum({summand}, k, {low}, {high})", assuming, points, ("recurrence", "conversions"))


def case(seed):
    """Of each 20 seeds, 6 put a function in a position, and the others are shared among the other families."""
    generator, (rounds, place) = random.Random(seed), divmod(seed, 20)
    if place < 6:
        return function_in_position(generator, 6 * rounds + place)
    if place < 15:
        return case_of(
            generator, expanded(generator, "<sum> | <sum> | <sum> | <sum> | <product> | <product> | <nested>")
        )
    if place < 18:
        return identity(generator) if place == 15 else telescoping(generator)
    return series(generator) if place == 18 else binomial_sum(seed)
