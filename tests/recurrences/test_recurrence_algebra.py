"""Operators, their solutions and their terms: planted solutions, brute force, and Petkovšek's algorithm."""

import random
from functools import cache, reduce
from inspect import isfunction
from itertools import product
from math import comb

import pytest
from sage.matrix.constructor import matrix

from sage_dres import recurrences as rec
from sage_dres.all import QQ, ZZ, PolynomialRing, QuadraticField, expansion_limit, prod
from sage_dres.arith import Frac, domain_of, tower_of
from sage_dres.errors import LimitError


class Setting:
    """Operators are written over one of Sage's rings, whose first generator is the index."""

    def __init__(self, ring):
        self.ring, self.domain = ring, domain_of(tower_of(ring))

    def __call__(self, *coefficients):
        return [self.domain.fraction(self.ring.fraction_field()(c)) for c in coefficients]

    def one(self, c):
        return self(c)[0]

    def sage(self, f):
        return self.domain.export(f)

    def with_ratios(self, *ratios):
        return rec.lclm([self(-ratio, 1) for ratio in ratios])


Q, P = Setting(PolynomialRing(QQ, "n")), Setting(PolynomialRing(QQ, "n,x,y"))
G = Setting(PolynomialRing(QuadraticField(-1, "i"), "n,x"))
n, i = Q.ring.gen(), G.ring.base_ring().gen()
(N, x, y), (M, X) = P.ring.gens(), G.ring.gens()

APERY = Q((n + 1) ** 3, -(2 * n + 3) * (17 * n**2 + 51 * n + 39), (n + 2) ** 3)
FRANEL = Q(-8 * (n + 1) ** 2, -(7 * n**2 + 21 * n + 16), (n + 2) ** 2)


def random_operator(generator, order, degree=1):
    return Q(*(Q.ring([generator.randint(1, 5) for _ in range(degree + 1)]) for _ in range(order + 1)))


def random_ratio(generator):
    def part():
        return prod((n + QQ(generator.randint(1, 8)) / 2 for _ in range(generator.randint(0, 2))), n**0)

    return generator.choice([1, 1, -1, 2]) * part() / part()


def applied(operator, sequence, index, field=None):
    """By the definition. With a field, the operator lies over it."""
    lift = field.lift if field else lambda f: f
    return reduce(
        lambda a, b: a + b, (a.substitute({0: index}) * lift(sequence(index + k)) for k, a in enumerate(operator))
    )


def unrolled(operator, start, initial):
    """A solution, one term at a time."""

    @cache
    def sequence(index):
        if index < start + len(initial):
            return Frac.constant(operator[0].ring, initial[index - start])
        at = index - len(initial)
        return -applied(operator[:-1], sequence, at) / operator[-1].substitute({0: at})

    return sequence


def some_solution(operator, start=20):
    return unrolled(operator, start, [k**3 + 2 for k in range(len(operator) - 1)])


def image(operator, f):
    return sum(Q.sage(a) * f(n + k) for k, a in enumerate(operator))


# Arithmetic


@pytest.mark.parametrize("seed", range(4))
def test_arithmetic_agrees_with_the_action_on_sequences(seed):
    generator = random.Random(seed)
    a, b = random_operator(generator, 2), random_operator(generator, 3)
    f = (n**3 + seed) / (n**2 + 7)
    assert image(rec.multiply(a, b), f) == image(a, image(b, f))
    quotient, rest = rec.right_divide(b, a)
    assert len(rest) < len(a) and image(b, f) == image(quotient, image(a, f)) + image(rest, f)
    both, u, v = rec.lclm([a, b]), some_solution(a), some_solution(b)
    assert len(both) == 6 and not applied(both, lambda k: u(k) + v(k), 21)
    assert rec.gcrd(rec.multiply(b, a), rec.multiply(Q(n, 1), a)) == [c / a[-1] for c in a]
    assert not applied(rec.twist(a, Q.one(2 * (n + 1))), lambda k: u(k) / int(2**k * ZZ(k).factorial()), 22)
    for step, offset in [(1, 2), (2, 1), (3, -1)]:
        assert not applied(rec.section(b, step, offset), lambda k, m=step, j=offset: v(m * k + j), 21)


def test_solutions_of_the_adjoint_are_summing_factors():
    operator = rec.multiply(Q(-(n + 1), n + 3), Q(n, 1, n**2 + 1))
    (solution,) = rec.rational_solutions(rec.adjoint(operator))
    # An operator is S - 1 times another exactly if its coefficients, shifted back, add up to zero.
    assert sum(Q.sage(solution.value * a)(n - k) for k, a in enumerate(operator)) == 0


def test_bad_operators():
    for call in (rec.factor, rec.hypergeometric_solutions, rec.rational_solutions, rec.polynomial_solutions):
        with pytest.raises(ValueError, match="operator is zero"):
            call(Q(0, 0))
    with pytest.raises(ZeroDivisionError):
        rec.right_divide(APERY, [])
    with pytest.raises(ValueError, match="not a right factor"):
        rec.vanishing_conditions(APERY, Q(-1, 1), 0)
    with pytest.raises(ValueError, match="step must be positive"):
        rec.section(APERY, 0)
    assert rec.factor(Q(0, n)).layers == rec.hypergeometric_solutions(Q(n)).solutions == []


# Polynomial and rational solutions


def dimension_by_ansatz(operator, right, den, degree):
    images = [image(operator, n**k / den) for k in range(degree + 1)] + right
    common = reduce(lambda a, b: a.lcm(b), (f.denominator() for f in images))
    rows = [Q.ring(f * common) for f in images]
    width = max(p.degree() for p in rows) + 1
    return matrix(QQ, len(rows), width, [p.padded_list(width) for p in rows]).left_nullity()


@pytest.mark.parametrize("seed", range(8))
def test_rational_solutions_match_an_ansatz(seed):
    generator = random.Random(seed)
    poles = [n, n + 2, n + 3, 2 * n + 1, n**2 + 1]

    def fraction():
        return (n ** generator.randint(1, 4) + generator.randint(1, 9)) / prod(generator.sample(poles, seed % 3), n**0)

    planted = [fraction() for _ in range(2)]
    operator = rec.multiply(random_operator(generator, seed % 2), Q.with_ratios(*(f(n + 1) / f for f in planted)))
    operator = rec.multiply(Q(0, 1), operator) if seed == 5 else operator
    right = [image(operator, fraction()) + 1 / (n + 9), fraction(), 3 / (n + 9), 0 / n]
    for solve, den in [(rec.polynomial_solutions, n**0), (rec.rational_solutions, prod(poles) * (n + 1) ** 2)]:
        solutions = solve(operator, Q(*right))
        assert len(solutions) == dimension_by_ansatz(operator, right, den, den.degree() + 8)
        lasts = [max((k for k, c in enumerate(s.coefficients) if c), default=-1) for s in solutions]
        assert lasts == sorted(lasts) and all(
            s.coefficients[k] == 1 for s, k in zip(solutions, lasts, strict=True) if k >= 0
        )
        for value, constants in solutions:
            assert image(operator, Q.sage(value)) == sum(Q.sage(c) * f for c, f in zip(constants, right, strict=True))


def test_rational_solutions_with_parameters_and_of_high_degree():
    for setting, f in [(P, (N + y) / (N**2 + x) / (x * N + 1)), (G, (M + X) / (M + i) / (M + i + 3))]:
        value = setting.one(f)
        operator = rec.multiply(setting(setting.ring.gen(1), 1), [-value.shift((1,)), value])
        (found,) = rec.rational_solutions(operator)
        assert not (found.value / value).involves([0])
    (found,) = rec.polynomial_solutions(rec.multiply(Q(1, n), Q(-(n + 200), n)))
    assert Q.sage(found.value) == prod(n + k for k in range(200))


# Hypergeometric solutions


def solved(operator):
    """All hypergeometric solutions, each checked by the definition."""
    found = rec.hypergeometric_solutions(operator)
    assert not found.untried
    for solution in found.solutions:
        total, quotient = solution.ratio * 0, solution.ratio**0
        for k, a in enumerate(operator):
            total, quotient = total + quotient * a, quotient * solution.ratio.shift((k,))
        assert not total
    return found


def petkovsek(operator):
    """Ratios over Q whose terms span all hypergeometric solutions over Q: every pair of divisors is tried."""

    def divisors(p):
        factors = p.factor()
        for powers in product(*(range(e + 1) for _, e in factors)):
            yield prod((q.monic() ** e for (q, _), e in zip(factors, powers, strict=True)), n**0)

    fractions, order = [Q.sage(a) for a in operator], len(operator) - 1
    den = reduce(lambda a, b: a.lcm(b), (f.denominator() for f in fractions))
    p = [Q.ring(f * den) for f in fractions]
    for a, b in product(divisors(p[0]), divisors(p[-1](n - order + 1))):
        q = [c * prod((a if j < k else b)(n + j) for j in range(order)) for k, c in enumerate(p)]
        top = max(c.degree() for c in q)
        for z in filter(None, Q.ring([c[top] for c in q]).roots(multiplicities=False)):
            images = [sum(z**k * c * (n + k) ** d for k, c in enumerate(q)) for d in range(10)]
            for relation in matrix(QQ, [f.padded_list(top + 10) for f in images]).left_kernel_matrix():
                c = Q.ring(list(relation))
                yield z * a / b * c(n + 1) / c


def rank_of_terms(ratios):
    return matrix(QQ, [[prod(r(50 + j) for j in range(k)) for k in range(6)] for r in ratios]).rank()


@pytest.mark.parametrize("seed", range(16))
def test_hypergeometric_solutions_match_petkovsek(seed):
    generator = random.Random(seed)
    factors = [Q(*(lambda r: (-r.numerator(), r.denominator()))(random_ratio(generator))) for _ in range(2)]
    operator = [rec.multiply(*factors), rec.lclm(factors), rec.multiply(factors[0], random_operator(generator, 2))][
        seed % 3
    ]
    ours = [Q.sage(s.ratio) for s in solved(operator).solutions if s.field.degree == 1]
    theirs = list(set(petkovsek(operator)))
    assert len(ours) == rank_of_terms(ours) == rank_of_terms(theirs) == rank_of_terms(ours + theirs)


@pytest.mark.parametrize("seed", range(8))
def test_planted_hypergeometric_solutions(seed):
    generator = random.Random(seed)
    ratios = [random_ratio(generator) for _ in range(3)]
    f = (n**2 + 3) / (n + 7)
    ratios.append(ratios[0] * f(n + 1) / f)  # two of one type
    ours = [Q.sage(s.ratio) for s in solved(rec.multiply(APERY, Q.with_ratios(*ratios))).solutions]
    assert len(ours) == rank_of_terms(ratios) == rank_of_terms(ours + ratios)


def with_conjugates(field, *ratios):
    """The least operator over Q with the given ratios over a number field: by Sage's linear algebra."""
    rows, order = [], field.absolute_degree() * len(ratios)
    for k in range(order + 1):
        rows.append([])
        for ratio in ratios:
            quotient = prod((ratio(ratio.parent().gen() + j) for j in range(k)), ratio**0)
            norm = Q.ring(sum(c.matrix() * n**j for j, c in enumerate(quotient.denominator().list())).det())
            num = quotient.parent().ring()(quotient * norm)
            rows[-1] += [Q.ring([c[j] for c in num.list()]) / norm for j in range(field.degree())]
    return Q(*matrix(rows).left_kernel_matrix()[0])


def algebraic_cases():
    quadratic, cubic = QuadraticField(2, "s"), QQ.extension(n**3 - 2, "c")
    (s, u), (c, v) = ((field.gen(), field["n"].fraction_field().gen()) for field in (quadratic, cubic))
    return {
        "constant": (quadratic, [s * (u + 1) / (2 * u + 1)]),
        "polynomial": (quadratic, [s * (u + s + 1) / (u + s)]),
        "exponent": (quadratic, [u + s]),
        "constant and exponent": (cubic, [c * (v + c**2)]),
        "singularity only": (quadratic, [(u + s) ** 2 / (u + 2 * s)]),
        "cubic singularity only": (cubic, [(v + c) / (v + c + QQ(1) / 2)]),
        "two of one type": (quadratic, [u + s, (u + s) * (u + 2) / (u + 1)]),
        "two types": (quadratic, [(u + s) / (u + s + QQ(1) / 2), (u + s + QQ(1) / 2) / (u + s)]),
    }


@pytest.mark.parametrize("name", algebraic_cases())
def test_solutions_over_number_fields(name):
    field, ratios = algebraic_cases()[name]
    operator = with_conjugates(field, *ratios)
    solutions = solved(operator).solutions
    assert [s.field.degree for s in solutions] == [field.degree()] * len(ratios)
    check_factorization(operator, [len(operator) - 1])


def test_a_field_that_takes_two_roots():
    field = QQ.extension(n**4 - 10 * n**2 + 1, "w")
    u, a, b = field["n"].fraction_field().gen(), field(2).sqrt(), field(3).sqrt()
    ratio = (u + a) * (u + b + QQ(1) / 2) / (u + a + QQ(1) / 2) / (u + b)
    assert [s.field.degree for s in solved(with_conjugates(field, ratio)).solutions] == [4]


@pytest.mark.parametrize(
    ("operator", "degrees"),
    [
        (P.with_ratios(x * (N + y), (N + x) / (N + y), x * (N + y + 2)), [1, 1, 1]),
        (G.with_ratios(i * (M + X), M + i), [1, 1]),
        (P(-1, -x, 1), [2]),
        (P(-y, -(x**3 + 1), 1), [2]),
        (P(-1, -y, 0, x), [3]),
        (G(-i, -X, 1), [2]),
        (P(N**2 - x, -(2 * N + 1), 1), [2]),  # gamma(n + sqrt(x))
        (P(N + 1, -(2 * N + 3) * x, N + 2), []),  # Legendre
        (P(2 * (N + 1), -2 * x, 1), []),  # Hermite
    ],
)
def test_solutions_with_parameters(operator, degrees):
    solutions = solved(operator).solutions
    assert [s.field.degree for s in solutions] == degrees
    check_factorization(operator, [sum(degrees)] if degrees else [])


def test_what_is_past_the_limit_is_reported():
    far = rec.multiply(Q(-2, 1), Q(-(n + 30), n))
    previous = expansion_limit(10)
    try:
        factorization = rec.factor(far)
        with pytest.raises(LimitError):
            rec.polynomial_solutions(far)
    finally:
        expansion_limit(previous)
    assert not factorization.layers and "over the limit of 10" in factorization.untried[0]
    assert len(rec.factor(far).left) == 1


# Layers


def check_factorization(operator, orders):
    """Check the product, and the law of each component on a sequence that solves nothing."""
    factorization = rec.factor(operator)
    assert [len(layer.operator) - 1 for layer in factorization.layers] == orders and not factorization.untried
    assert rec.multiply(factorization.left, factorization.right) == operator

    def sequence(k):
        return Frac.constant(operator[0].ring, (k * k) % 17 + 1)

    for layer in factorization.layers:
        k, total = layer.start(0), sequence(0) * 0
        for field, step, ratio, projector, source in layer.components:
            here, there = (applied(projector, sequence, j, field) for j in (k, k + step))
            right = applied(source, lambda j, layer=layer: applied(layer.operator, sequence, j), k, field)
            assert there == ratio.substitute({0: k}) * here + right
            total += field.trace(here)
        assert total == sequence(k)
    return factorization


def transformed(operator, gauge):
    """The operator of the images of all solutions."""
    return rec.right_divide(rec.lclm([operator, gauge]), gauge)[0]


HARMONIC = Q(n + 1, -(2 * n + 3), n + 2)
HALVES, THIRDS = Q(-(n + 1), 0, 1), Q(-2 * (n + 2), 0, 0, 2 * n + 1)
LAYERED = {
    "harmonic numbers": (HARMONIC, [1, 1], {1}),
    "derangements": (Q(-(n + 1), -(n + 1), 1), [1, 1], {1}),
    "constant coefficients": (Q(2, -3, 0, 1), [3], {1}),
    "periodic": (Q(-1, 0, 0, 0, 0, 0, 1), [6], {1}),
    "sums side by side": (rec.lclm([HARMONIC, Q(-1, -1, 1), rec.twist(HARMONIC, Q.one(2))]), [4, 2], {1}),
    "a power of S": (Q(0, 0, -n, 1), [1], {1}),
    "Franel": (FRANEL, [], set()),
    "Apéry on the left": (rec.multiply(APERY, HARMONIC), [1, 1], {1}),
    "Apéry on the right": (rec.multiply(Q(-1, 1), APERY), [], set()),
    "interlaced": (HALVES, [2], {2}),
    "interlaced, of slope 0": (Q(-(n + 1), 0, n + 2), [2], {2}),
    "interlaced in disguise": (transformed(HALVES, Q(n, 1)), [2], {2}),
    "three in disguise": (transformed(THIRDS, Q(1, 1)), [3], {3}),
    "four": (Q(-(n + 1), 0, 0, 0, 1), [4], {4}),
    "interlaced and algebraic": (Q(-(n + 1) * (n + 3), 0, -(n + 3), 0, 1), [4], {2}),
    "interlaced with parameters": (P(-(N - x), 0, N + 2), [2], {2}),
    "three periods": (rec.lclm([Q(-2, 1), HALVES, THIRDS]), [6], {1, 2, 3}),
    "a sum of an interlaced term": (rec.multiply(HALVES, Q(-1, 1)), [1, 2], {1, 2}),
    "interlaced beside Franel": (rec.lclm([HALVES, FRANEL]), [2], {2}),
    "Bessel": (Q(1, -2 * n - 2, 1), [], set()),
    "involutions": (Q(-(n + 1), -1, 1), [], set()),
}


@pytest.mark.parametrize("name", LAYERED)
def test_layers(name):
    operator, orders, steps = LAYERED[name]
    factorization = check_factorization(operator, orders)
    assert {c.step for layer in factorization.layers for c in layer.components} == steps


def holds(conditions, sequence):
    return not any(sum((c * sequence(k) for k, c in form.items()), Q.one(0)) for form in conditions.forms)


def test_closed_forms_are_decided_for_one_sequence():
    def franel(k):
        return Q.one(sum(comb(k, j) ** 3 for j in range(k + 1)))

    def harmonic(k):
        return Q.one(sum(QQ(1) / j for j in range(1, k + 1)))

    factorization = rec.factor(rec.lclm([FRANEL, HARMONIC]))
    conditions = factorization.conditions(0)
    assert holds(conditions, harmonic) and not holds(conditions, lambda k: harmonic(k) + franel(k))
    assert not any(applied(factorization.right, harmonic, conditions.start + k) for k in range(5))


def test_conditions_look_past_singularities():
    # R F is nonzero at first and then dies in one case; it is zero at first and then comes alive in the other.
    right = Q(-1, 1)
    for left, values, dies in [(Q(n - 5, 1), {0: 0, 1: 1}, True), (Q(1, n - 5), {0: 1, 1: 1, 7: 2}, False)]:
        operator = rec.multiply(left, right)
        terms = rec.Terms(operator, 0, {k: Q.one(v) for k, v in values.items()})
        assert holds(rec.vanishing_conditions(operator, right, 0), terms) == dies == (terms(30) == terms(29))


# Terms


def test_apery_numbers():
    terms = rec.Terms(APERY, 0, dict(enumerate(Q(1, 5))))
    expected = [sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1)) for m in range(70)]
    assert terms.first_terms(70) == expected == [terms(m) for m in range(70)]
    for m in (1057, 1058, 1059):
        assert terms(m) == sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1))


def test_a_far_harmonic_number():
    terms = rec.Terms(Q(-1, 1), 0, {0: Q.one(0), 5: Q.one(QQ(137) / 60)}, Q.one(1 / (n + 1)))
    assert terms(2000) == Q.one(sum(QQ(1) / k for k in range(1, 2001)))


@pytest.mark.parametrize(
    ("setting", "operator", "right", "initial"),
    [
        (Q, (n + 1, -3, n, 2 * n + 7), None, (1, 0, QQ(1) / 2)),
        (Q, (1 / (n + 3), n + 3), n / (n**2 + 1), (2,)),
        (Q, (0, 1, -2), lambda k: QQ(k % 3) / (k + 3), (1, 1)),
        (Q, (n + 5,), n**2, ()),
        (P, (N + 1, -(2 * N + 7) * x, N + 3), None, (1, x)),
        (P, (N + 4, -1, 2), 1 / (N + 7), (y, 1 / x)),
        (P, (-1, 1), lambda k: x ** abs(k), (0,)),
        (P, (-1, 1), 1 / (N + x), (0,)),
        (G, (i, M, M + i), lambda k: i**k, (X, 1)),
    ],
)
def test_terms_satisfy_their_recurrence(setting, operator, right, initial):
    operator = setting(*operator)
    rational = right is not None and not isfunction(right)
    given = setting.one(right) if rational else right and (lambda k: setting.one(right(k)))
    terms = rec.Terms(operator, -2, dict(enumerate(setting(*initial), -2)), given)
    table = dict(enumerate(terms.first_terms(40), -2))
    assert [table[k - 2] for k in range(len(initial))] == setting(*initial)
    for k in range(-2, 34):
        assert applied(operator, table.get, k) == (given.substitute({0: k}) if rational else given(k) if given else 0)
    assert all(terms(k) == table[k] for k in (-2, 1, 2, 17, 37))


def test_terms_across_a_zero_of_the_leading_coefficient():
    operator = Q(-(n - 2), n - 40)  # F is 0 from 3 to 40, and free at 41
    assert rec.free_indices(operator, 0) == [0, 41] and rec.free_indices(operator, 41) == [41]
    assert rec.free_indices(Q(1 / (n - 3), 1), 0, Q.one(1 / (n - 7))) == [0, 4, 8]
    terms = rec.Terms(operator, 0, {0: Q.one(1), 41: Q.one(1)})
    assert terms(90) == comb(87, 38) == terms.first_terms(91)[-1]
    short = rec.Terms(operator, 0, {0: Q.one(1)})
    assert short(40) == 0
    with pytest.raises(ValueError, match="does not determine the term of index 41"):
        short(42)
    with pytest.raises(ValueError, match="starts at 0"):
        short(-1)
    with pytest.raises(LimitError):
        terms(10**12)
    for operator, values in [(Q(1, n - 40), {0: 1, 41: 1}), (Q(-1, 1), {0: 1, 41: 2})]:
        terms = rec.Terms(operator, 0, {k: Q.one(v) for k, v in values.items()})
        for call in (terms, terms.first_terms):
            with pytest.raises(ValueError, match="contradict the recurrence at the index 40"):
                call(50)
