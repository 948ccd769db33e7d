"""The reduction of q-hypergeometric terms, given by their ratios in x = q^k and y = q^n, against their values."""

from random import Random

import pytest

from sage_dres.algebra import Telescoper
from sage_dres.algebra.hypergeometric import Multiples, MultiplesReduction, kernel_of
from sage_dres.all import QQ, prod
from sage_dres.arith import Dilation, Frac, line_of, polynomials, to_flint, to_sage

RING = polynomials.polynomial_ring(QQ, 3)
x, y, q = map(Frac, RING.gens())
one = x**0
SHIFT, SECOND = Dilation(q), Dilation(q, 1)
LINE = line_of(RING).under(SHIFT)


def binomial_ratios(power, weight=one):
    """Those of qbinomial(n, k, q)^power, with ``weight`` as a further ratio in k."""
    return [((x - y) / (x * (one - q * x)), power), (weight, 1)], [((one - q * y) * x / (x - q * y), power)]


def q_binomial(n, k, q):
    return prod((1 - q ** (n - i)) / (1 - q ** (i + 1)) for i in range(k))


def value(f, k, n, base):
    return to_sage(f.substitute({0: to_flint(base**k), 1: to_flint(base**n), 2: to_flint(base)}).as_rational())


def check_certificate(reduction, ratios, f):
    """Check L(f T) = Delta(g T) as an identity of fractions, and return L."""
    in_k, in_n = (prod((r**e for r, e in powers), one) for powers in ratios)
    telescoper = Telescoper(reduction, reduction.element(f))
    assert telescoper.obstruction() is None
    operator, g = telescoper.operator(), reduction.multiplier(telescoper.certificate())
    total = x * 0
    for c in operator:
        total, f = total + c * f, SECOND(f) * in_n
    assert total == SHIFT(g) * in_k - g
    return operator


@pytest.mark.parametrize(
    ("power", "weight", "weight_at", "order"),
    [
        (1, one, lambda k, q: 1, 2),  # the Galois numbers
        (1, x * 5, lambda k, q: 5**k * q ** (k * (k - 1) // 2), 1),  # the q-binomial theorem
        (1, -one, lambda k, q: (-1) ** k, 2),  # Gauss
        (2, q * x**2, lambda k, q: q ** (k * k), 1),  # q-Vandermonde
        (1, q * x**2, lambda k, q: q ** (k * k), 2),  # a finite Rogers-Ramanujan sum
        (2, x**-1 * q**-3, lambda k, q: q ** (-k * (k + 5) // 2), None),
        (3, one, lambda k, q: 1, None),
    ],
)
def test_telescopers_annihilate_the_sums(power, weight, weight_at, order):
    ratios, base = binomial_ratios(power, weight), QQ(2) / 3
    operator = check_certificate(MultiplesReduction(LINE, SECOND, [ratios]), ratios, one)
    assert order in (None, len(operator) - 1)
    sums = [sum(weight_at(k, base) * q_binomial(n, k, base) ** power for k in range(n + 1)) for n in range(16)]
    for n in (3, 4):
        assert sum(value(c, 0, n, base) * sums[n + i] for i, c in enumerate(operator)) == 0


def test_the_existence_of_telescopers():
    ratios = binomial_ratios(1)
    check_certificate(MultiplesReduction(LINE, SECOND, [ratios]), ratios, (x * y - 2) ** -1 / x)
    rational = [(q**2, 1)], [(one, 1)]
    assert len(check_certificate(MultiplesReduction(LINE, SECOND, [rational]), rational, (x - y**2) ** -1 / x**2)) == 2
    reduction, g = MultiplesReduction(LINE, SECOND, [ratios]), (x + y + 1) ** -1
    assert Telescoper(reduction, reduction.element(g)).obstruction() == (x + y + 1).num
    difference = SHIFT(g) * ratios[0][0][0] - g
    assert len(check_certificate(MultiplesReduction(LINE, SECOND, [ratios]), ratios, difference)) == 1


@pytest.mark.parametrize("seed", range(25))
def test_gosper_and_the_reduction_agree_on_planted_differences(seed):
    generator = Random(seed)

    def factor():
        return generator.choice([x, q, SHIFT(generator.choice([x - 1, x - 3, x**2 + 1]), generator.randint(-2, 2))])

    powers = [(factor(), generator.choice([-1, 1])) for _ in range(generator.randint(0, 4))]
    ratio = prod((r**e for r, e in powers), one)
    g = (x ** generator.randint(0, 3) + generator.randint(0, 2)) / (factor() * factor() * x ** generator.randint(0, 2))
    kernel = kernel_of(LINE, powers)
    assert kernel.u / kernel.v * SHIFT(kernel.shell) / kernel.shell == ratio
    planted = SHIFT(g) * ratio - g
    for f in (planted, planted + x ** generator.randint(-2, 2), planted + (x - 7) ** -1):
        reduction, multiples = MultiplesReduction(LINE, SECOND, [(powers, [])]), Multiples(LINE, powers)
        reduced, found = reduction.reduce(reduction.element(f)), multiples.antidifference(f)
        h = sum(map(reduction.multiplier, reduced.preimages()), x * 0)
        assert SHIFT(h) * ratio - h + reduction.multiplier(reduced.remainder) == f
        assert (len(Telescoper(reduction, reduction.element(f)).operator()) == 1) == (found is not None)
        assert found is not None or f != planted
        assert found is None or SHIFT(found) * ratio - found == f
        h, rest = multiples.decomposition(f)
        assert SHIFT(h) * ratio - h + rest == f
        assert multiples.is_summable(f) == (found is not None) == (not rest)


def test_a_root_of_unity_is_refused_as_a_base():
    with pytest.raises(ValueError, match="root of unity"):
        Multiples(LINE.under(Dilation(-one)), [])
