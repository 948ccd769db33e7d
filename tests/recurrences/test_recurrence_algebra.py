"""Operators, their solutions and their terms: planted solutions, brute force, and Petkovšek's algorithm."""

import random
from functools import cache, reduce
from itertools import product
from math import comb
from operator import mul

import pytest
from sage.matrix.constructor import matrix

from sage_dres import recurrences as rec
from sage_dres.algebra.fields._matrices import denominator
from sage_dres.algebra.fields._systems import rational_solutions
from sage_dres.all import QQ, ZZ, PolynomialRing, QuadraticField, expansion_limit, prod
from sage_dres.arith import Frac, domain_of, tower_of
from sage_dres.errors import LimitError
from sage_dres.ore import HolonomicSequence, Operator, lclm
from sage_dres.recurrences._polynomials import solutions_up_to


class Setting:
    """Operators are written over one of Sage's rings, whose first generator is the index."""

    def __init__(self, ring):
        self.ring, self.domain = ring, domain_of(tower_of(ring))

    def __call__(self, *coefficients):
        return Operator(map(self.one, coefficients))

    def one(self, c):
        return self.domain.fraction(self.ring.fraction_field()(c))

    def sage(self, f):
        return self.domain.export(f)

    def with_ratios(self, *ratios):
        return lclm([self(-ratio, 1) for ratio in ratios])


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
def test_operators_agree_with_the_action_on_sequences(seed):
    generator = random.Random(seed)
    a, b = random_operator(generator, 2), random_operator(generator, 3)
    both, u, v = lclm([a, b]), some_solution(a), some_solution(b)
    assert len(both) == 6 and not applied(both, lambda k: u(k) + v(k), 21)
    assert not applied(a.conjugated(Q.one(2 * (n + 1))), lambda k: u(k) / int(2**k * ZZ(k).factorial()), 22)
    for step in (1, 2, 3):
        assert not applied(rec.section(b, step), lambda k, m=step: v(m * k), 21)


def test_bad_operators():
    for call in (rec.factor, rec.hypergeometric_solutions):
        with pytest.raises(ValueError, match="operator is zero"):
            call(Q(0, 0))
    with pytest.raises(ValueError, match="not a right factor"):
        rec.vanishing_conditions(APERY, Q(-1, 1), 0)
    assert rec.factor(Q(0, n)).layers == rec.hypergeometric_solutions(Q(n)).solutions == []


# Polynomial and rational solutions


def polynomial_solutions(operator, degree):
    line = Q.domain.line
    return [Q.sage(line.fraction(y)) for y in solutions_up_to(line, line.cleared(operator), degree)]


def solutions_of_companion_system(operator, right):
    """One rational solution of L y = right, or None, and a basis of those of L y = 0."""
    first, *others = coefficients = [P.one(Q.sage(a)(N)) for a in operator]  # the solver needs a spare variable
    system = [[-a / first, *(P.one(int(j == k)) for k in range(len(others) - 1))] for j, a in enumerate(others)]
    backward = denominator([[(a / others[-1]).shift((-1,)) for a in coefficients]])
    one, basis = rational_solutions(system, backward, [P.one(right(N)) / first, *[P.one(0)] * (len(others) - 1)])
    return one and P.sage(one[0])(n, 0, 0), [P.sage(u[0])(n, 0, 0) for u in basis]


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
    operator = mul(random_operator(generator, seed % 2), Q.with_ratios(*(f(n + 1) / f for f in planted)))
    operator = mul(Q(0, 1), operator) if seed == 5 else operator
    right = [image(operator, fraction()) + 1 / (n + 9), fraction(), 3 / (n + 9), 0 / n]
    polynomials = polynomial_solutions(operator, 8)
    assert len(polynomials) == dimension_by_ansatz(operator, [], n**0, 8)
    assert not any(image(operator, p) for p in polynomials)

    operator, den = operator.stripped(), prod(poles) * (n + 1) ** 2
    for f in [*right, image(operator, fraction())]:
        one, basis = solutions_of_companion_system(operator, f)
        assert len(basis) + (one is not None) == dimension_by_ansatz(operator, [f], den, den.degree() + 8)
        assert one is None or image(operator, one) == f
        assert not any(image(operator, u) for u in basis)
    assert one is not None


def test_rational_solutions_with_parameters_and_of_high_degree():
    for setting, f in [(P, (N + y) / (N**2 + x) / (x * N + 1)), (G, (M + X) / (M + i) / (M + i + 3))]:
        value = setting.one(f)
        operator = mul(setting(setting.ring.gen(1), 1), Operator([-value.shift((1,)), value]))
        assert value.shift((1,)) / value in [s.ratio for s in rec.hypergeometric_solutions(operator).solutions]
    assert polynomial_solutions(mul(Q(1, n), Q(-(n + 200), n)), 200) == [prod(n + k for k in range(200))]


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
    operator = [mul(*factors), lclm(factors), mul(factors[0], random_operator(generator, 2))][seed % 3]
    ours = [Q.sage(s.ratio) for s in solved(operator).solutions if s.field.degree == 1]
    theirs = list(set(petkovsek(operator)))
    assert len(ours) == rank_of_terms(ours) == rank_of_terms(theirs) == rank_of_terms(ours + theirs)


@pytest.mark.parametrize("seed", range(8))
def test_planted_hypergeometric_solutions(seed):
    generator = random.Random(seed)
    ratios = [random_ratio(generator) for _ in range(3)]
    f = (n**2 + 3) / (n + 7)
    ratios.append(ratios[0] * f(n + 1) / f)  # two of one type
    ours = [Q.sage(s.ratio) for s in solved(mul(APERY, Q.with_ratios(*ratios))).solutions]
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
    far = mul(Q(-2, 1), Q(-(n + 30), n))
    previous = expansion_limit(10)
    try:
        factorization = rec.factor(far)
        with pytest.raises(LimitError):
            polynomial_solutions(far, 30)
    finally:
        expansion_limit(previous)
    assert not factorization.layers and "over the limit of 10" in factorization.untried[0]
    assert len(rec.factor(far).left) == 1


# Layers


def check_factorization(operator, orders):
    """Check the product, and the law of each component on a sequence that solves nothing."""
    factorization = rec.factor(operator)
    assert [len(layer.operator) - 1 for layer in factorization.layers] == orders and not factorization.untried
    assert mul(factorization.left, factorization.right) == operator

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
    return lclm([operator, gauge]) // gauge


HARMONIC = Q(n + 1, -(2 * n + 3), n + 2)
HALVES, THIRDS = Q(-(n + 1), 0, 1), Q(-2 * (n + 2), 0, 0, 2 * n + 1)
LAYERED = {
    "harmonic numbers": (HARMONIC, [1, 1], {1}),
    "derangements": (Q(-(n + 1), -(n + 1), 1), [1, 1], {1}),
    "constant coefficients": (Q(2, -3, 0, 1), [3], {1}),
    "periodic": (Q(-1, 0, 0, 0, 0, 0, 1), [6], {1}),
    "sums side by side": (lclm([HARMONIC, Q(-1, -1, 1), HARMONIC.conjugated(Q.one(2))]), [4, 2], {1}),
    "a power of S": (Q(0, 0, -n, 1), [1], {1}),
    "Franel": (FRANEL, [], set()),
    "Apéry on the left": (mul(APERY, HARMONIC), [1, 1], {1}),
    "Apéry on the right": (mul(Q(-1, 1), APERY), [], set()),
    "interlaced": (HALVES, [2], {2}),
    "interlaced, of slope 0": (Q(-(n + 1), 0, n + 2), [2], {2}),
    "interlaced in disguise": (transformed(HALVES, Q(n, 1)), [2], {2}),
    "three in disguise": (transformed(THIRDS, Q(1, 1)), [3], {3}),
    "four": (Q(-(n + 1), 0, 0, 0, 1), [4], {4}),
    "interlaced and algebraic": (Q(-(n + 1) * (n + 3), 0, -(n + 3), 0, 1), [4], {2}),
    "interlaced with parameters": (P(-(N - x), 0, N + 2), [2], {2}),
    "three periods": (lclm([Q(-2, 1), HALVES, THIRDS]), [6], {1, 2, 3}),
    "a sum of an interlaced term": (mul(HALVES, Q(-1, 1)), [1, 2], {1, 2}),
    "interlaced beside Franel": (lclm([HALVES, FRANEL]), [2], {2}),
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

    factorization = rec.factor(lclm([FRANEL, HARMONIC]))
    conditions = rec.vanishing_conditions(factorization.operator, factorization.right, 0)
    assert holds(conditions, harmonic) and not holds(conditions, lambda k: harmonic(k) + franel(k))
    assert not any(applied(factorization.right, harmonic, conditions.start + k) for k in range(5))


def test_conditions_look_past_singularities():
    # R F is nonzero at first and then dies in one case; it is zero at first and then comes alive in the other.
    right = Q(-1, 1)
    for left, values, dies in [(Q(n - 5, 1), {0: 0, 1: 1}, True), (Q(1, n - 5), {0: 1, 1: 1, 7: 2}, False)]:
        operator = mul(left, right)
        terms = HolonomicSequence(operator, 0, {k: Q.one(v) for k, v in values.items()})
        assert holds(rec.vanishing_conditions(operator, right, 0), terms) == dies == (terms(30) == terms(29))
