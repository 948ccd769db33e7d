"""The reduction of nested sums, against the values of actual sequences and with planted differences."""

import random
from functools import cache
from itertools import product
from math import comb, factorial, prod

import pytest

from sage_dres.algebra import Telescoper, scaled
from sage_dres.algebra.nested import Product, Sum, SumTower
from sage_dres.algebra.precursive import ModuleReduction, SequenceRing
from sage_dres.all import QQ, CyclotomicField
from sage_dres.arith import Frac, polynomials, to_flint, to_sage
from sage_dres.errors import UndecidedError


def start(count=1, ground=QQ):
    ring = polynomials.polynomial_ring(ground, count)
    return SumTower(ring), *map(Frac, ring.gens())


def at(c, *point):
    return to_sage(c.substitute({i: to_flint(QQ(x)) for i, x in enumerate(point)}).num.leading_coefficient())


def value(f, sequences, *point):
    return sum(at(c, *point) * prod(QQ(sequences[i](*point)) ** e for i, e in m) for m, c in f.items())


def harmonic(m, r=1):
    return sum(QQ(1) / j**r for j in range(1, m + 1))


def increments(tower):
    return [t.increment for t in tower.generators if isinstance(t, Sum)]


def depths(tower):
    return [t.depth for t in tower.generators if isinstance(t, Sum)]


class Sequences(dict):
    """The generators of a tower in k alone: products are 1 at k = 0, and sums are 0."""

    def __init__(self, tower):
        self.tower = tower

    def __missing__(self, index):
        t = self.tower.generators[index]

        @cache
        def term(k):
            if isinstance(t, Product):
                return term(k - 1) * at(t.ratios[0], k - 1) if k else 1
            return term(k - 1) + value(t.increment, self, k - 1) if k else 0

        return self.setdefault(index, term)

    def sum(self, f, **options):
        """The element for the sum of f from 1 to k."""
        g = self.tower.adjoin(self.tower.sigma(f), **options)
        return self.tower.subtract(g, {(): self.tower.one * to_flint(QQ(value(g, self, 0)))})


def nested(tower, *coefficients):
    """The nested sum of the coefficients, innermost first, up to constants."""
    g = {(): tower.one}
    for c in coefficients:
        g = tower.adjoin(tower.sigma(scaled(g, c)))
    return g


def test_few_and_shallow_sums():
    tower, k = start()
    H = nested(tower, k**-1)
    g = nested(tower, k**-1, k**-1)
    assert increments(tower) == [{(): (k + 1) ** -1}, {(): (k + 1) ** -2}]
    assert scaled(g, tower.one * 2) == tower.add(tower.power(H, 2), tower.generator(1))
    cubes = tower.adjoin(tower.sigma(tower.power(H, 3)))
    assert depths(tower) == [1, 1]
    known = [harmonic, lambda m: harmonic(m, 2)]
    assert value(cubes, known, 7) - value(cubes, known, 0) == sum(harmonic(j) ** 3 for j in range(8))
    nested(tower, *[k**-1] * 5)
    assert depths(tower) == [1] * 5
    assert nested(tower, k**-1, k**-2) == tower.generator(5)
    assert increments(tower)[5:] == [tower.sigma(scaled(H, k**-2))]


def test_a_deep_sum_is_summed_by_parts():
    tower, k = start()
    nested(tower, k**-1, k**-2, k**-3)
    assert max(depths(tower)) == 2
    tower, k = start()
    nested(tower, (k**2 + 1) ** -1, (k**2 + 2) ** -1, (k**2 + 3) ** -1, (k**2 + 5) ** -1)
    assert max(depths(tower)) == 3


def test_a_late_shallow_sum_leaves_remainders_shallow():
    tower, k = start()
    H = nested(tower, k**-1)
    nested(tower, k**-1, k**-2)
    f = scaled(tower.multiply(H, nested(tower, k**-2)), k**-2)
    assert tower.depth(tower.reduce(f).remainder) == 1


def test_increments_have_names():
    def chosen(summand):
        tower, k, n = start(2)
        generators = tower.product(-tower.one, order=2), tower.product((n - k) / (k + 1))
        f = summand(k, n, *generators)
        assert tower.delta(tower.adjoin(f)) == f
        return increments(tower)

    _, k, n = start(2)
    sign, binomial = ((0, 1),), ((1, 1),)
    assert chosen(lambda k, n, s, b: {(): n / (k - 3) ** 2 + k}) == [{(): (k + 1) ** -2}]
    assert chosen(lambda k, n, s, b: scaled(s, (k + 5) ** -3)) == [{sign: (k + 1) ** -3}]
    assert chosen(lambda k, n, s, b: {(): (k * 6 - 9) ** -1}) == [{(): (k * 2 + 1) ** -1}]
    assert chosen(lambda k, n, s, b: {(): (n - k + 2) ** -1}) == [{(): (k - n) ** -1}]
    assert chosen(lambda k, n, s, b: {(): (n + k) ** -1}) == [{(): (k + n + 1) ** -1}]
    thirds = (k * 3 + 1) ** -1 + (k * 3 + 2) ** -1
    assert chosen(lambda k, n, s, b: {(): thirds * 5}) == [{(): thirds}]
    assert chosen(lambda k, n, s, b: scaled(b, k**2)) == [{binomial: (n - k) / (k + 1)}]
    assert len(chosen(lambda k, n, s, b: {(): (k**2 + 1) ** -1 + (k**2 + 2) ** -1})) == 1


def test_equal_sums_have_equal_elements():
    """The stuffle product of two alternating harmonic sums, and a duplication formula."""
    tower, k = start()
    sums, sign = Sequences(tower), tower.product(-tower.one, order=2)
    letters = [{(): k**-1}, {(): k**-2}, scaled(sign, k**-1), scaled(sign, k**-2)]
    for a, b in product(letters, repeat=2):
        A, B = sums.sum(a), sums.sum(b)
        both = tower.add(sums.sum(tower.multiply(a, B)), sums.sum(tower.multiply(b, A)))
        assert tower.subtract(both, sums.sum(tower.multiply(a, b))) == tower.multiply(A, B)


@pytest.mark.parametrize("seed", range(12))
def test_random_nested_sums_have_their_values(seed):
    generator, (tower, k) = random.Random(seed), start()
    sums = Sequences(tower)
    terms = [
        ({(): tower.one}, lambda j: 1),
        (tower.product(-tower.one, order=2), lambda j: (-1) ** j),
        (tower.product(tower.one * 2), lambda j: 2**j),
        (tower.product((k * 4 + 2) / (k + 1)), lambda j: comb(2 * j, j)),
    ]
    coefficients = [k, k**-1, k**-1, k**-2, (k + 2) ** -1, (k * 2 - 1) ** -1, (k * 3 + 1) ** -1, (k**2 + 1) ** -1]
    known = [({(): tower.one}, [1] * 8)]
    for _ in range(4):
        f, values = {}, [0] * 8
        for _ in range(generator.randint(1, 2)):
            (h, term), c = generator.choice([terms[0], *terms]), generator.choice(coefficients)
            g, inner = generator.choice(known)
            f = tower.add(f, scaled(tower.multiply(h, g), c))
            values = [0] + [values[j] + at(c, j) * term(j) * inner[j] for j in range(1, 8)]
        known.append((sums.sum(f, whole=generator.random() < 0.2), [sum(values[: j + 1]) for j in range(8)]))
    for g, values in known:
        assert [value(g, sums, j) for j in range(8)] == values


@pytest.mark.parametrize("ground, count", [(QQ, 1), (QQ, 2), (CyclotomicField(3), 1)], ids=str)
def test_planted_differences(ground, count):
    generator, (tower, k, *parameters) = random.Random(count), start(count, ground)
    a = parameters[0] if parameters else tower.one / 3
    root = tower.product(-tower.one, order=2) if ground is QQ else tower.product(tower.one * ground.gen(), order=3)
    binomial = tower.product((a - k) / (k + 1))
    H = tower.adjoin({(): (k * 2 + 1) ** -1 + (k * 2 + 2) ** -1 + k}, whole=True)
    sums = [H, tower.adjoin(scaled(H, k**-2)), tower.adjoin(scaled(root, k**-1)), tower.adjoin(binomial)]
    atoms = [*sums, root, binomial, tower.power(binomial, -1)]

    def element():
        terms = []
        for _ in range(3 if ground is QQ else 1):
            pole = generator.choice([k, k * 2 + 1, k - a, k**2 + 1]).shift((generator.randint(-1, 2),))
            c = (k + generator.randint(-2, 2)) / pole ** generator.randint(0, 2)
            terms.append(scaled(tower.multiply(*generator.choices(atoms, k=2)), c))
        return tower.add(*terms)

    for _ in range(4 if ground is QQ else 1):
        f, g, h = element(), element(), tower.multiply(*generator.sample(sums, 2))
        reduced = tower.reduce(f)
        assert tower.add(*map(tower.delta, reduced.preimages()), reduced.remainder) == f
        assert tower.reduce(reduced.remainder).remainder == reduced.remainder
        assert tower.reduce(tower.add(f, tower.delta(tower.add(g, h)))).normal_form == reduced.normal_form
        both = tower.reduce(tower.add(f, scaled(g, a))).remainder
        assert both == tower.add(reduced.remainder, scaled(tower.reduce(g).remainder, a))
        assert tower.sigma(tower.sigma(g, -1)) == g


def check_telescoper(tower, f, sequences, order):
    """Compare L(f) with Delta(g) in the values of the sequences."""
    telescoper = Telescoper(tower, f)
    assert telescoper.obstruction() is None
    operator, g = telescoper.operator(), telescoper.certificate()
    assert len(operator) - 1 == order
    for k, n in [(2, 11), (4, 14)]:
        left = sum(at(c, k, n) * value(f, sequences, k, n + i) for i, c in enumerate(operator))
        assert left == value(g, sequences, k + 1, n) - value(g, sequences, k, n)


def binomials():
    tower, k, n = start(2)
    return tower, k, n, tower.product((n - k) / (k + 1), (n + 1) / (n + 1 - k))


@pytest.mark.parametrize(
    "a, b, power, order", [(1, 0, 1, 2), (1, 0, 2, 2), (1, 0, 3, 4), (-1, 1, 2, 2), (1, 1, 2, 3), (2, 1, 1, 4)]
)
def test_telescopers_of_harmonic_numbers(a, b, power, order):
    tower, k, n, binomial = binomials()
    argument = k * a + n * b
    steps = [(argument + j) ** -1 for j in range(1, a + 1)] or [-(argument**-1)]
    H = tower.adjoin({(): sum(steps[1:], steps[0])}, whole=True)
    tower.derive_shifts()
    sequences = [lambda k, n: comb(n, k), lambda k, n: harmonic(a * k + b * n)]
    check_telescoper(tower, tower.multiply(tower.power(binomial, power), H), sequences, order)


@pytest.mark.parametrize("seed", range(8))
def test_telescopers_of_several_harmonic_numbers(seed):
    """The order is that of the reduction in a module, which shares no code with the lifting."""
    generator, (tower, k, n, binomial) = random.Random(seed), binomials()
    module, one = SequenceRing(tower.ring, 2), tower.one
    sign = tower.product(-one, one, order=2)
    module.term(tower.generators[0].ratios), module.term([-one, one], order=2)
    sequences, sums = [lambda k, n: comb(n, k), lambda k, n: (-1) ** k], []
    for a, b in generator.sample([(1, 0), (2, 0), (-1, 1), (1, 1)], 2):
        argument = k * a + n * b
        steps = [(argument + j) ** -1 for j in range(1, a + 1)] or [-(argument**-1)]
        increment = {(): sum(steps[1:], steps[0])}
        sums.append(tower.adjoin(increment, whole=True))
        module.system([[[one]]] * 2, [[increment], [scaled({(): (argument + 1) ** -1}, one * b)]])
        sequences.append(lambda k, n, a=a, b=b: harmonic(a * k + b * n))
    tower.derive_shifts()
    term = tower.multiply(tower.power(binomial, generator.randint(1, 2)), tower.power(sign, seed))
    f = tower.multiply(term, generator.choice([tower.add, tower.multiply])(*sums))
    check_telescoper(tower, f, sequences, len(Telescoper(ModuleReduction(module, [f]), f).operator()) - 1)


def test_ahlgren_sum():
    tower, k, n, binomial = binomials()
    H = tower.adjoin({(): (k + 1) ** -1})
    tower.derive_shifts()
    f = tower.multiply(tower.power(binomial, 4), tower.add({(): tower.one}, scaled(H, (n - k * 2) * 4)))
    operator = Telescoper(tower, f).operator()
    for m in range(5):
        assert not sum(at(c, 0, m) * (-1) ** j * comb(2 * j, j) for j, c in enumerate(operator, m))


def test_inner_sums_with_n_bring_their_shifts():
    tower, k, _, binomial = binomials()
    t = tower.adjoin(tower.power(binomial, 3), whole=True)
    tower.derive_shifts()
    assert depths(tower) == [1, 1]  # the Franel numbers have a recurrence of order 2
    inner = [lambda k, n, i=i: sum(comb(n + i, j) ** 3 for j in range(k)) for i in range(2)]
    check_telescoper(tower, t, [lambda k, n: comb(n, k), *inner], 1)
    check_telescoper(tower, scaled(t, (k + 1) ** -1), [lambda k, n: comb(n, k), *inner], 3)


def test_constants_in_n():
    """The sum of 1/(n + j) from 1 to k needs a correction, and its telescopers meet harmonic(n) and 2^n."""
    tower, k, n, binomial = binomials()
    power = tower.product(tower.one, tower.one * 2)
    t, Hn = tower.adjoin({(): (n + k + 1) ** -1}), tower.adjoin_in_n({(): (n + 1) ** -1})
    assert tower.adjoin_in_n({(): (n + 2) ** -1}) == tower.add(Hn, {(): (n + 1) ** -1})
    assert tower.adjoin(scaled(tower.multiply(Hn, power), (n + k + 1) ** -1)) == tower.multiply(
        t, tower.multiply(Hn, power)
    )
    tower.derive_shifts(lambda index, image: tower.subtract(image, {(): (n + 1) ** -1}))
    sequences = [
        lambda k, n: comb(n, k),
        lambda k, n: 2**n,
        lambda k, n: harmonic(n + k) - harmonic(n),
        lambda k, n: harmonic(n),
    ]
    for f, order in [(t, 3), (Hn, 2), (tower.add(Hn, power), 3)]:
        check_telescoper(tower, tower.multiply(binomial, f), sequences, order)


def test_factorials_as_generators():
    tower, k, n = start(2)
    top, low, rest = (
        tower.product(tower.one, n + 1),
        tower.product(k + 1, tower.one),
        tower.product((n - k) ** -1, n - k + 1),
    )
    binomial = tower.multiply(top, tower.power(tower.multiply(low, rest), -1))
    t = tower.adjoin(binomial, whole=True)
    tower.derive_shifts()
    sequences = [lambda k, n: factorial(n), lambda k, n: factorial(k), lambda k, n: factorial(n - k)]
    sequences.append(lambda k, n: QQ(sum(comb(n, j) for j in range(k))) / factorial(n))
    check_telescoper(tower, tower.power(t, 3), sequences, 2)


def test_obstructions():
    tower, k, n, binomial = binomials()
    H = tower.adjoin({(): (k + 1) ** -1})
    tower.derive_shifts()
    f = scaled(tower.multiply(binomial, H), (k**2 + n) ** -1)
    assert Telescoper(tower, f).obstruction() == (k**2 + n).num
    assert Telescoper(tower, tower.add(tower.delta(f), binomial)).operator() == [tower.one * -2, tower.one]
    tower.adjoin({(): (k * n + 1) ** -1})
    with pytest.raises(ValueError, match="derive_shifts"):
        Telescoper(tower, f).obstruction()
    with pytest.raises(UndecidedError, match="integer-linear"):
        tower.derive_shifts()


def test_bad_towers():
    tower, k, n, binomial = binomials()
    with pytest.raises(ValueError, match="roots of unity"):
        tower.product(tower.one * 2, order=2)
    with pytest.raises(ValueError, match="one term"):
        tower.product(n, tower.one)
    with pytest.raises(ValueError, match="free of k"):
        tower.adjoin_in_n(binomial)
    with pytest.raises(ValueError, match="similar"):
        tower.reduce(tower.add(binomial, tower.product((n - k + 1) / (k + 1))))
    with pytest.raises(ValueError, match="no ratio in n"):
        tower.shifted(tower.product(k + n), 1)
    with pytest.raises(ValueError, match="inverted"):
        tower.power(tower.adjoin({(): k**-1}), -1)
    with pytest.raises(ValueError, match="free of k"):
        tower.derive_shifts(lambda index, image: scaled(image, n))
