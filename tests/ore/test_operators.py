"""Operators of each twist against their action, which Sage's own rational functions compute."""

import random

import pytest

from sage_dres.all import QQ
from sage_dres.arith import domain_of, tower_of
from sage_dres.formulas import LinearRecurrence, read
from sage_dres.ore import DERIVATIVE, SHIFT, HolonomicSequence, Operator, QShift, gcrd, lclm

RING = QQ["x,q"]
DOMAIN, FIELD = domain_of(tower_of(RING)), RING.fraction_field()
x, q = FIELD.gens()
Q_SHIFT = QShift(DOMAIN.fraction(q))
ACTIONS = {SHIFT: lambda f: f(x + 1, q), Q_SHIFT: lambda f: f(q * x, q), DERIVATIVE: lambda f: f.derivative(x)}
twists = pytest.mark.parametrize("twist", ACTIONS, ids=["shift", "q-shift", "derivation"])


def operator_of(twist, *coefficients):
    return Operator((DOMAIN.fraction(FIELD(c)) for c in coefficients), twist)


def image(operator, f):
    total = FIELD(0)
    for a in operator:
        total, f = total + DOMAIN.export(a) * f, ACTIONS[operator.twist](f)
    return total


def random_operator(generator, twist, order):
    return operator_of(twist, *(generator.randint(1, 5) * x + generator.randint(-3, 3) for _ in range(order + 1)))


@twists
@pytest.mark.parametrize("seed", range(2))
def test_arithmetic_agrees_with_the_action(twist, seed):
    generator = random.Random(seed)
    a, b, f = random_operator(generator, twist, 1 + seed), random_operator(generator, twist, 3), (x**4 + q) / (x + 7)
    assert DOMAIN.export(a(DOMAIN.fraction(f))) == image(a, f)
    assert image(a + b, f) == image(a, f) + image(b, f) and image(a - 1, f) == image(a, f) - f
    assert image(a * b, f) == image(a, image(b, f)) and image(a * DOMAIN.fraction(x), f) == image(a, x * f)
    quotient, rest = divmod(b, a)
    assert rest.order < a.order and image(b, f) == image(quotient, image(a, f)) + image(rest, f)
    assert not a - a and not (a - a) * b and not b * (a - a) and divmod(a, b) == (a - a, a)


@twists
def test_common_multiples_and_divisors_have_the_planted_solutions(twist):
    f, g, h = x**2 + 1, 1 / (x + q), x**3
    a, b, c = (operator_of(twist, -ACTIONS[twist](y), y) for y in (f, g, h))
    both = lclm([a, b])
    assert both.order == 2 and both[-1] == 1 and not image(both, f) and not image(both, g) and image(both, h)
    assert gcrd(both, lclm([b, c])) == b.monic() and gcrd(a, c).order == 0


def test_bad_operands():
    with pytest.raises(TypeError, match="different twists"):
        operator_of(SHIFT, 1, 1) * operator_of(DERIVATIVE, 1, 1)
    with pytest.raises(ZeroDivisionError):
        divmod(operator_of(SHIFT, 1, 1), operator_of(SHIFT, 0))


def test_a_sequence_in_the_q_shift():
    operator = operator_of(Q_SHIFT, -(1 - q * x), 1)
    terms = HolonomicSequence(operator, 0, {0: DOMAIN.fraction(q**0)})
    assert DOMAIN.export(terms(3)) == (1 - q) * (1 - q**2) * (1 - q**3)
    assert HolonomicSequence(operator_of(Q_SHIFT, 1, x - q**4), 0, {}).free_indices == [0, 5]


def test_operators_on_formulas():
    a, b = (LinearRecurrence.of(map(read, cs), "n").operator for cs in (["n", "1"], ["-q^n", "1"]))
    assert list(a * b) == [read("-n*q^n"), read("n - q^(n + 1)"), read("1")]
    assert b.at(2) == {2: read("-q^2"), 3: read("1")}
