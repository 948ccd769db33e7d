"""The reduction of P-recursive summands, against the values of actual sequences and with planted differences."""

import random
from math import comb, factorial, prod

import pytest

from sage_dres.algebra import Telescoper, scaled
from sage_dres.algebra.precursive import Family, ModuleReduction, SequenceRing
from sage_dres.all import QQ, CyclotomicField
from sage_dres.arith import Frac, polynomials
from sage_dres.formulas import functions as fn
from sage_dres.models import family_of

from .test_nested_reduction import at, harmonic, value


def start(variables, count=2, ground=QQ):
    ring = polynomials.polynomial_ring(ground, variables)
    return SequenceRing(ring, count), *map(Frac, ring.gens())


def rising(a, m):
    return prod((a + i for i in range(m)), start=QQ(1))


def jacobi(m, a, b, x):
    terms = (
        comb(m, j) * rising(a + j + 1, m - j) * rising(m + a + b + 1, j) * ((x - 1) / 2) ** j for j in range(m + 1)
    )
    return sum(terms) / factorial(m)


def gegenbauer(m, a, x):
    return rising(2 * a, m) / rising(a + QQ(1) / 2, m) * jacobi(m, a - QQ(1) / 2, a - QQ(1) / 2, x)


def laguerre(m, a, x):
    return sum(rising(a + j + 1, m - j) * comb(m, j) * (-x) ** j for j in range(m + 1)) / factorial(m)


def hermite(m, x):
    return sum((-1) ** j * comb(m, 2 * j) * rising(j + 1, j) * (2 * x) ** (m - 2 * j) for j in range(m // 2 + 1))


def franel(m):
    return sum(comb(m, j) ** 3 for j in range(m + 1))


def franel_family():
    _, m = start(1, 1)
    return Family.from_recurrence([(m + 1) ** 2 * 8, m**2 * 7 + m * 21 + 16, -((m + 2) ** 2)])


def binomial(S, top, bottom):
    _, a, b = start(2)
    return S.family(Family({0: [[(a + 1) / (a + 1 - b)]], 1: [[(a - b) / (b + 1)]]}), [top, bottom])[0]


def delta(S, f):
    return S.subtract(S.shift(f, 0), f)


def telescoper(S, f):
    return Telescoper(ModuleReduction(S, [f]), f)


def check_telescoper(S, f, sequences, *parameters):
    """Compare L(f) with Delta(g) in the values of the sequences. Return L."""
    found = telescoper(S, f)
    assert found.obstruction() is None
    operator, g, k, n = found.operator(), found.certificate(), 3, 17

    def applied(operator, f, k):
        return sum(
            at(c, k, n, *parameters) * value(f, sequences, k, n + i, *parameters) for i, c in enumerate(operator)
        )

    assert applied(operator, f, k) == applied([S.one], g, k + 1) - applied([S.one], g, k)
    return operator


@pytest.mark.parametrize(
    "family, function",
    [
        (fn.legendre_P, lambda m, x: jacobi(m, 0, 0, x)),
        (fn.chebyshev_U, lambda m, x: gegenbauer(m, 1, x)),
        (fn.hermite, hermite),
        (fn.gen_laguerre, laguerre),
        (fn.gegenbauer, gegenbauer),
        (fn.jacobi_P, jacobi),
    ],
)
def test_classical_polynomials(family, function):
    def arguments(k, n, x):
        return [n - k, *[k * 2 + 1, n + k][: family_of(family).ring.nvars() - 2], x]

    def entry(i):
        return lambda *point: function(arguments(*point)[0] + i, *arguments(*point)[1:])

    (S, *variables), sequences, x = start(3), [entry(0), entry(1)], QQ(2) / 7
    for i, t in enumerate(S.family(family_of(family), arguments(*variables))):
        for step in 1, -1:
            assert value(S.shift(t, 0, step), sequences, 3, 8, x) == sequences[i](3 + step, 8, x)
            assert value(S.shift(t, 1, step), sequences, 3, 8, x) == sequences[i](3, 8 + step, x)


def random_system(generator, S, k, a):
    """Singularities of both kinds meet in few orbits, and a gauge hides the shape at infinity."""

    def factor():
        return generator.choice([k, k, k * 2 + 1, k + a, k**2 + 1, S.one]).shift((generator.randint(-2, 2),))

    size = generator.randint(1, 3)
    rows = [[factor() * generator.randint(0, 1) * int(j < i) for j in range(size)] for i in range(size)]
    for i in range(size):
        rows[i][i] = factor() / factor() * generator.choice([1, 1, 1, -1, 2])
    if generator.random() < 0.4:
        generator.shuffle(rows)
    if size > 1:
        c = factor() ** generator.randint(-1, 2)
        rows[0] = [x + y * c.shift((1,)) for x, y in zip(rows[0], rows[1], strict=True)]
        for row in rows:
            row[1] -= row[0] * c
    basis = S.system([rows])
    return basis, lambda: S.add(*(scaled(t, factor() * factor() / factor() ** generator.randint(0, 2)) for t in basis))


@pytest.mark.parametrize("seed", range(12))
def test_planted_differences(seed):
    S, k, a = start(2, 1, QQ if seed != 1 else CyclotomicField(3))
    basis, element = random_system(random.Random(seed), S, k, a)
    reduction, f, g = ModuleReduction(S, basis), element(), element()
    reduced = reduction.reduce(f)
    assert S.add(*(delta(S, y) for y in reduced.preimages()), reduced.remainder) == f
    assert reduction.reduce(reduced.remainder).remainder == reduced.remainder
    for planted in g, *(scaled(t, k**power) for t in basis for power in (-1, 0, 3)):
        assert not ModuleReduction(S, basis).reduce(delta(S, planted)).remainder
    assert reduction.reduce(S.add(f, delta(S, g))).normal_form == reduced.normal_form
    both = reduction.reduce(S.add(f, scaled(g, a))).remainder
    assert both == S.add(reduced.remainder, scaled(reduction.reduce(g).remainder, a))


def test_an_antidifference_of_exceptional_degree():
    """The term decays like k^-7, so the leading terms in the difference of its multiples of degree 7 cancel."""
    S, k = start(1, 1)
    t = S.term([(k**2 + 1) / (k**2 + k * 7 + 2)])
    reduction = ModuleReduction(S, [t])
    assert not reduction.reduce(t).remainder
    assert delta(S, g := S.add(*reduction.reduce(t).preimages())) == t
    assert [polynomials.degree(c.num) for c in g.values()] == [7]


def test_apery_numbers_from_franel_numbers():
    S, k, n = start(2)
    f = S.multiply(S.multiply(binomial(S, n, k), binomial(S, n + k, k)), S.family(franel_family(), [k])[0])
    sequences = [
        lambda k, n: comb(n, k),
        lambda k, n: comb(n + k, k),
        lambda k, n: franel(k),
        lambda k, n: franel(k + 1),
    ]
    apery = [(n + 1) ** 3, -(n * 2 + 3) * (n**2 * 17 + n * 51 + 39), (n + 2) ** 3]
    assert check_telescoper(S, f, sequences) == [c / apery[-1] for c in apery]


@pytest.mark.parametrize("a, b, power, order", [(1, 0, 2, 6), (2, 0, 1, 5), (1, 1, 1, 3), (-1, 1, 1, 2), (0, 1, 1, 2)])
def test_indices_and_powers(a, b, power, order):
    S, k, n = start(2)
    f = S.multiply(binomial(S, n, k), S.power(S.family(franel_family(), [k * a + n * b])[0], power))
    sequences = [lambda k, n: comb(n, k), *(lambda k, n, i=i: franel(a * k + b * n + i) for i in range(2))]
    assert len(check_telescoper(S, f, sequences)) - 1 == order


def test_sums_and_products_of_different_kinds():
    S, k, n, x = start(3)
    b, (P, _), sign = binomial(S, n, k), S.family(family_of(fn.legendre_P), [k, x]), S.term([-S.one, S.one], order=2)
    (H,) = S.system([[[S.one]]] * 2, [[{(): (k + 1) ** -1}], [{}]])
    sequences = [lambda k, n, x: comb(n, k), *(lambda k, n, x, i=i: jacobi(k + i, 0, 0, x) for i in range(2))]
    sequences += [lambda k, n, x: (-1) ** k, lambda k, n, x: harmonic(k)]
    assert S.power(sign, 2) == {(): S.one}
    for f in S.multiply(P, H), S.add(S.multiply(P, sign), scaled(b, (n + k * 2 + 1) ** -1)):
        check_telescoper(S, S.multiply(b, f), sequences, QQ(1) / 3)


def test_obstructions_do_not_depend_on_the_basis():
    S, k, n = start(2)
    p, b = k**2 + n, binomial(S, n, k)
    for c in S.one, p, p**-1, p.shift((2,)) / p:
        t = S.multiply(b, S.term([c.shift((1,)) / c, c.shift((0, 1)) / c]))
        assert telescoper(S, scaled(t, (c * p) ** -1)).obstruction() is not None
        harmless = telescoper(S, S.add(scaled(t, c**-1), delta(S, scaled(t, (c * p) ** -1))))
        assert harmless.obstruction() is None
        assert harmless.operator() == [S.one * -2, S.one]


def test_bad_input():
    S, k, n = start(2)
    one = S.one
    for message, action in [
        ("invertible", lambda: S.system([[[k, one], [k * n, n]]] * 2)),
        ("square", lambda: S.system([[[k, one]]] * 2)),
        ("one matrix for each", lambda: S.term([k])),
        ("commute", lambda: S.term([n, one])),
        ("must not be 0", lambda: Family.from_recurrence([k * 0, one])),
        ("takes 2 arguments", lambda: S.family(family_of(fn.legendre_P), [k])),
        ("argument 0", lambda: S.family(family_of(fn.legendre_P), [k / 2, one])),
        ("argument 1", lambda: S.family(family_of(fn.legendre_P), [k, n])),
        ("singular", lambda: S.family(family_of(fn.gen_laguerre), [k, n, k * 0])),
        ("no shift", lambda: S.shift({(): k}, 2)),
        ("inverted", lambda: S.power(S.family(franel_family(), [k])[0], -1)),
        ("not in the module", lambda: ModuleReduction(S, [{(): k}]).reduce(binomial(S, n, k))),
    ]:
        with pytest.raises(ValueError, match=message):
            action()
