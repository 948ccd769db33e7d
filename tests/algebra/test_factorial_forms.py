from random import Random

import pytest

from sage_dres.all import QQ, matrix, prod, solve_first_order

from ..support import coefficient_cases, random_fraction, shifted

R = QQ["x"]
x = R.gen()
CASES = coefficient_cases()


def random_product(generator, count):
    return prod((generator.choice([x, 2 * x + 1, x**2 + 1])(x + generator.randint(-3, 3)) for _ in range(count)), R(1))


def falling(p, length):
    return prod(p(x - i) for i in range(length))


@pytest.mark.parametrize("seed", range(20))
def test_gff_meets_its_definition(seed):
    p = random_product(Random(seed), seed)
    form = p.greatest_factorial_factorization()
    assert form.expand() == p == form.unit() * prod(falling(q, i) for i, q in enumerate(form, 1))
    for i, q in enumerate(form, 1):
        for j, r in list(enumerate(form, 1))[i - 1 :]:
            assert falling(q, i).gcd(r(x + 1)) == falling(q, i).gcd(r(x - j)) == 1


@pytest.mark.parametrize("seed", range(10))
def test_saturation_and_s_form(seed):
    p = random_product(Random(seed), 6)
    saturated = p.shift_saturation()
    assert p.divides(saturated) and max(p.shift_set(), default=0) == max(saturated.shift_set(), default=0)
    form = saturated.greatest_factorial_factorization()
    assert prod(form).shift_set() == [] and prod(q.radical() for q in form).is_squarefree()
    assert ((x**2 + 3) / p).s_form() == ((x**2 + 3) * saturated // p, saturated)


@pytest.mark.parametrize("seed", range(20))
def test_gosper_petkovsek_form_meets_its_definition(seed):
    generator = Random(seed)
    f = random_product(generator, 5) / random_product(generator, 5)
    p, q, r = f.gosper_petkovsek_form()
    assert f == p(x + 1) / p * q / r and p.is_monic() and r.is_monic()
    assert p.gcd(q) == r.gcd(p(x + 1)) == 1 and all(q.gcd(r(x + k)) == 1 for k in range(9))


@pytest.mark.parametrize("seed", range(30))
def test_first_order_finds_all_solutions(seed):
    generator = Random(seed)
    y, h = random_fraction(generator, x, poles=2), random_product(generator, 2) / random_product(generator, 2)
    a = random_product(generator, 2)
    b = a * h(x + 1) / h if seed % 2 else 3 * random_product(generator, 2) + x**5
    particular, basis = solve_first_order(a, b, a * y(x + 1) - b * y, x)
    assert len(basis) == seed % 2
    assert particular == y if not basis else basis[0] / h in QQ and (particular - y) / h in QQ


@pytest.mark.parametrize("seed", range(15))
def test_first_order_agrees_with_an_ansatz(seed):
    generator = Random(seed)
    a, b, c = (prod(x + generator.randint(0, 2) for _ in range(generator.randint(0, 2))) * x**0 for _ in range(3))
    den = prod(x + i for i in range(-1, 4)) ** 2
    images = [a * (x + 1) ** i * den - b * x**i * den(x + 1) for i in range(18)]
    rows = [p.padded_list(32) for p in [*images, c * den * den(x + 1)]]
    assert (solve_first_order(a, b, c, x) is not None) == (matrix(rows).rank() == matrix(rows[:-1]).rank())


def test_degenerate_equations():
    assert solve_first_order(x, 0, 1, x) == (1 / (x - 1), []) and solve_first_order(0, x, 1, x) == (-1 / x, [])
    assert solve_first_order(1, 1, 0, x) == (0, [1])
    with pytest.raises(ValueError, match="both zero"):
        solve_first_order(0, 0, 1, x)


@pytest.mark.parametrize("case", CASES)
def test_every_coefficient_ring(case):
    y, c = CASES[case]
    u = y + c
    form = (2 * u**2 * (u - 1)).greatest_factorial_factorization(y)
    v = form[0]
    assert list(form) == [v, v] and v(0) == c and form.expand() == 2 * v**2 * (v - 1)
    assert (u * (u + 2)).shift_saturation(y) == v * (v + 1) * (v + 2)
    assert ((u + 2) / u).gosper_petkovsek_form(y) == (v * (v + 1), 1, 1)
    particular, (h,) = solve_first_order(u + 2, u, 1, y)
    assert (u + 2) * shifted(particular, {y: 1}) - u * particular == 1 and (u + 2) * shifted(h, {y: 1}) == u * h
    f = 1 / u**2 + 1 / (u + 2)
    assert all(f.sum_decomposition(y, algorithm=a).verify() for a in ("iteration", "horowitz", "hermite"))
