"""Sums of rational functions over one variable."""

import random

import pytest

from sage_dres.all import QQ, DivergentSumError, PoleError, oo, prod

from .test_definite_support import ball, brute_force, check_closed_form, close, printed_value, values_of

R = QQ["k,n,m,a"]
k, n, m, a = R.gens()


def random_summand(generator, shifts=(0,), decay=None):
    """Poles at and near small integers, often in one orbit."""

    def factor():
        z = k + generator.randint(-4, 4) + generator.choice(shifts)
        seeds = [z, z, z, 2 * z + 1, 3 * z + 1, 3 * z - 1, 4 * z + 1, 2 * z + generator.choice(shifts)]
        return generator.choice([*seeds, z**2 + 1, z**2 - 2, z**2 + z + 1, z**2 - z - 1, z**3 + 2])

    den = prod(factor() ** generator.choice([1, 1, 2]) for _ in range(generator.randint(1, 3)))
    if decay and den.degree(k) < decay:
        den *= factor()
    degree = generator.randint(0, den.degree(k) - decay if decay else 3)
    return (k**degree + sum(generator.randint(-3, 3) * k**i for i in range(degree))) / den


@pytest.mark.parametrize("seed", range(40))
def test_integer_bounds(seed):
    generator = random.Random(seed)
    f = random_summand(generator)
    for _ in range(3):
        low = generator.choice([generator.randint(-6, 6), -130])
        box = {"k": (low, generator.choice([generator.randint(-6, 6), low + generator.randint(-2, 4), 120]))}
        if (expected := brute_force(values_of(f), box, {})) is None:
            with pytest.raises(PoleError, match="at k = ") as error:
                f.definite_sum(box)
            pole = int(str(error.value).split("= ")[1])
            assert box["k"][0] <= pole <= box["k"][1] and f.denominator()(k=pole) == 0
        else:
            s = f.definite_sum(k, *box["k"])
            assert QQ(s) == expected and close(printed_value(s, {}), expected) and close(ball(0).parent()(s), expected)


@pytest.mark.parametrize("seed", range(30))
def test_symbolic_bounds(seed):
    generator = random.Random(seed)
    f = random_summand(generator, shifts=(0, 0, 0, n, -n, -2 * n))
    slopes = generator.choice([(0, 1), (0, 1), (0, 2), (-1, 1), (1, 2), (1, 0), (-1, 0), (0, -1), (1, 1)])
    box = {"k": tuple(slope * n + generator.randint(-5, 5) for slope in slopes)}
    points = [{"n": value} for value in (-12, -7, *range(-4, 7), 13)]
    try:
        s = f.definite_sum(box)
    except PoleError:
        for point in points:
            empty = (box["k"][1] - box["k"][0])(**point) < 0
            assert empty or brute_force(values_of(f), box, point) is None
    else:
        check_closed_form(s, values_of(f), box, points)


@pytest.mark.parametrize("seed", range(12))
def test_two_symbolic_bounds_and_a_parameter(seed):
    generator = random.Random(seed)
    f = random_summand(generator, shifts=(0, 0, a, -a, n, -m)) + generator.randint(0, 1) / (a * k + 1)
    box = {"k": (generator.choice([m, -m, m + n]) + generator.randint(-2, 2), n + generator.randint(-2, 6))}
    values = [0, 1, -2, 3, QQ(1) / 2, QQ(-1) / 3, QQ(17) / 7]
    points = [
        {"n": generator.randint(-6, 9), "m": generator.randint(-6, 6), "a": generator.choice(values)} for _ in range(10)
    ]
    try:
        s = f.definite_sum(box)
    except PoleError:
        assert all(not brute_force(values_of(f), box, point) for point in points if min(point["m"], point["n"]) >= 0)
    else:
        check_closed_form(s, values_of(f), box, points)


def series_by_euler_maclaurin(f, start):
    """The sum from ``start`` on: 200 terms, and the rest from the expansion of f at infinity."""
    u = QQ[["u"]].gen()
    num, den = (QQ["k"](p) for p in (f.numerator(), f.denominator()))
    series = u ** (den.degree() - num.degree()) * num.reverse()(u).O(40) / den.reverse()(u).O(40)
    tail = sum(c * ball(e).zeta(ball(200)) for e, c in series.dict().items())
    return sum(num(j) / den(j) for j in range(start, 200)) + tail


@pytest.mark.parametrize("seed", range(40))
def test_infinite_ranges(seed):
    generator = random.Random(seed)
    f, end = random_summand(generator, decay=2), generator.randint(-5, 6)
    if seed % 4 == 0:
        f += f(k=generator.randint(-2, 2) - k)
    for low, high in ((end, oo), (-oo, end), (-oo, oo)):
        near = {"k": (max(low, -20), min(high, 20))}
        if brute_force(values_of(f), near, {}) is None:
            with pytest.raises(PoleError):
                f.definite_sum(k, low, high)
            continue
        halves = [(f, low)] if low != -oo else [(f(k=-k), -high)] if high != oo else [(f, 0), (f(k=-k), 1)]
        expected = sum(series_by_euler_maclaurin(*half) for half in halves if f)
        s = f.definite_sum(k, low, high)
        assert close(printed_value(s, {}), expected) and close(expected.parent()(s), expected), s


@pytest.mark.parametrize("seed", range(12))
def test_infinite_ranges_with_parameters(seed):
    generator = random.Random(seed)
    f = random_summand(generator, shifts=(0, a, -a, n), decay=2)
    f += generator.randint(0, 1) * f(k=-k)
    low = generator.choice([n, -n, 5, n + 3, -oo])
    try:
        s = f.definite_sum(k, low, oo)
    except PoleError:
        assert brute_force(values_of(f), {"k": (-20 if low == -oo else low, 40)}, {"n": 7, "a": QQ(1) / 7}) is None
        return
    for _ in range(5):
        point = {"n": generator.randint(-4, 7), "a": generator.choice([0, 1, -3, QQ(1) / 2, QQ(-5) / 3, QQ(9) / 7])}
        printed = printed_value(s, point)
        if brute_force(values_of(f), {"k": (-30 if low == -oo else low, 30)}, point) is None:
            assert printed is None, (s, point)
            with pytest.raises(PoleError):
                s(**point)
        elif g := f(**point):
            halves = [(g, 0), (g(k=-k), 1)] if low == -oo else [(g, int(R(low)(**point)))]
            expected = sum(series_by_euler_maclaurin(*half) for half in halves)
            assert close(expected.parent()(s(**point)), expected), (s, point)
            assert printed is None or close(printed, expected), (s, point)


@pytest.mark.parametrize("q", [*range(2, 17), 18, 24, 30, 31])
def test_classical_values_at_fractions(q):
    generator = random.Random(q)
    for order in (1, 2, 3):
        f = sum(
            generator.randint(1, 3) * (1 / (k + QQ(p) / q) ** order - 1 / (k + 1) ** order) for p in (1, q // 2, q - 1)
        )
        s = f.definite_sum(k, 0, oo)
        assert close(printed_value(s, {}), series_by_euler_maclaurin(f, 0)), s
        assert order > 1 or q > 30 or "psi" not in str(s)


def test_divergence():
    for f, low, high in [(1 / k, 1, oo), (k, 0, oo), (R(1), -oo, 0), (1 / (2 * k + 1), -oo, oo), (1 / k, n, oo)]:
        with pytest.raises(DivergentSumError):
            f.definite_sum(k, low, high)
    assert str((1 / (2 * k - 1) - 1 / (2 * k)).definite_sum(k, 1, oo)) == "log(2)"


def test_classical_series():
    j = QQ["j"].gen()
    for f, low, expected in [
        (1 / (j * (j + 1) * (2 * j + 1)), 1, "3 - 4*log(2)"),
        (j / ((j + 2) * (j + 4) * (j + 8)), 1, "4/35"),
        (1 / (j**2 + 1), 1, "pi*coth(pi)/2 - 1/2"),
        (1 / (1 - 4 * j**2) ** 2, -oo, "pi^2/8"),
    ]:
        assert str(f.definite_sum(j, low, oo)) == expected
    assert close(
        (1 / (j**3 + 2)).definite_sum(j, 0, oo).n(digits=30).exact_rational(), QQ(100716066957145795517) / 10**20, 19
    )
    with pytest.raises(PoleError, match="j = -1"):
        (1 / (j * (j + 1))).definite_sum(j, -3, 5)


@pytest.mark.parametrize(
    ("f", "low"),
    [
        (1 / (k**2 - k - QQ(3) / 4), 1),
        ((k + 1) / k, 1),
        (1 / ((k + QQ(1) / 2) * k * (k - QQ(3) / 2)), 1),
        ((k + 2) / (k * (k**2 - 1) ** 2 * (k**2 + 2) ** 2), 2),
    ],
)
def test_the_examples_of_paule(f, low):
    box = {"k": (low, n)}
    assert check_closed_form(f.definite_sum(box), values_of(f), box, [{"n": n} for n in range(low, low + 6)]) == 6
