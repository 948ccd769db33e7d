"""Shift equivalence on the tables of Chen, Du and Fang, and summability in three variables."""

from random import Random

from flint import fmpq, fmpq_mpoly_ctx

from sage_dres.all import QQ, PolynomialRing, is_summable

from .harness import measure, report

# Variables, terms, degree, and the degrees of the disturbance; None stands for no disturbance.
TABLES = [
    (3, 10, 15, (13, 10, 5, 0, None)),
    (3, 100, 15, (13, 10, 5, 0, None)),
    (5, 100, 40, (35, 30, 20, 10, 0, None)),
    (5, 10000, 20, (18, 15, 10, 5, 0, None)),
]


def context(ring):
    return fmpq_mpoly_ctx.get(("x", ring.ngens()), "lex")


def to_flint(p):
    terms = zip(p.exponents(as_ETuples=False), p.coefficients(), strict=True)
    return context(p.parent()).from_dict({e: fmpq(int(c.numerator()), int(c.denominator())) for e, c in terms})


def to_sage(p, ring):
    """For integer coefficients. Sage inserts term by term, so halves are built and added."""
    terms = [(tuple(map(int, e)), int(c)) for e, c in p.terms()]
    parts = [ring(dict(terms[i : i + 100])) for i in range(0, len(terms), 100)] or [ring.zero()]
    while len(parts) > 1:
        parts = [sum(parts[i : i + 2]) for i in range(0, len(parts), 2)]
    return parts[0]


def random_terms(generator, ring, terms, degree):
    """Monomials uniform among those of at most this degree, the first one having it."""
    count, found = ring.ngens(), {}
    for _ in range(50 * terms):
        cuts = sorted(generator.sample(range(degree + count), count))
        exponents = [b - a - 1 for a, b in zip([-1, *cuts], cuts, strict=False)]
        exponents[0] += 0 if found else degree - sum(exponents)
        found[tuple(exponents)] = generator.choice([-1, 1]) * generator.randint(1, 99)
        if len(found) == terms:
            break
    return context(ring).from_dict(found)


def shifted(p, steps):
    return p.compose(*(g + s for g, s in zip(p.context().gens(), steps, strict=True)))


def shift_equivalence(count, terms, degree, disturbances):
    generator, ring = Random(terms), PolynomialRing(QQ, count, "x")
    seed, steps = random_terms(generator, ring, terms, degree), [generator.randint(0, 99) for _ in range(count)]
    p, moved = to_sage(seed, ring), to_sage(shifted(seed, steps), ring)
    sphere = sum(g**2 for g in ring.gens())
    sphere.shift_equivalence(sphere)  # Sage imports its modules and matrices on first use
    calls = 30 if count == 3 else 1
    for d in disturbances:
        q = moved if d is None else moved + to_sage(random_terms(generator, ring, 6, d), ring)
        baseline = measure(lambda q=q: (to_flint(q), shifted(to_flint(p), steps)), calls=calls)
        ours = measure(lambda q=q: p.shift_equivalence(q), calls=calls)
        report(f"n = {count}, t = {terms}, d = {degree}, d' = {d}", ours, baseline, "converting", 3, 2000)


def planted(orbits, distance=3):
    """Summands a/d, shifted thrice with weights that add up to zero; the factors d have degrees 1, 2, 3, 1, ..."""
    generator, ring = Random(orbits), QQ["x,y,z"]
    summands = []
    for i in range(orbits):
        d = random_terms(generator, ring, 4, 1 + i % 3) + context(ring).gen(0)
        a = random_terms(generator, ring, 2, 1)
        for weight in (1, 2, -3):
            steps = [generator.randint(-distance, distance) for _ in range(3)]
            summands.append((weight * shifted(a, steps), shifted(d, steps)))
    return ring, summands


def as_fraction(ring, num, den):
    field = ring.fraction_field()
    return field._element_class(field, to_sage(num, ring), to_sage(den, ring), coerce=False, reduce=False)


def expanded(summands):
    while len(summands) > 1:
        pairs = zip(summands[::2], summands[1::2], strict=False)
        summands = [(a * d + b * c, b * d) for (a, b), (c, d) in pairs] + summands[len(summands) // 2 * 2 :]
    return summands[0]


def decide(f):
    def work():
        if not is_summable(f):
            raise AssertionError("a planted sum was not recognised")

    return work


def summability():
    ring, pairs = planted(10)
    f = as_fraction(ring, *expanded(pairs))
    factoring = measure(f.denominator().factor, timeout=300)
    report("10 orbits of 3 shifts, one fraction", measure(decide(f), timeout=300), factoring, "factoring", 5, 2000)
    near, far = ([as_fraction(ring, *pair) for pair in planted(10, distance)[1]] for distance in (10, 10**9))
    report("  as a list of summands", measure(decide(near)), factoring, "factoring", 5)
    report("  with shifts of 10^9", measure(decide(far)), measure(decide(near)), "shifts of 10", 1.25)


def run():
    for row in TABLES:
        shift_equivalence(*row)
    summability()
