"""Polar dispersions and reduced forms, against their definitions."""

import random

import pytest

from sage_dres.all import QQ, ZZ, QQbar, prod, reduced_forms

from ..support import coefficient_cases, random_fraction


def poles(f):
    return f.denominator().roots(QQbar, multiplicities=False)


@pytest.mark.parametrize("seed", range(6))
def test_by_the_poles(seed):
    rng, x = random.Random(seed), QQ["x"].gen()
    fs = [random_fraction(rng, x) for _ in range(3)]
    assert fs[0].polar_dispersion() == max(a - b for a in poles(fs[0]) for b in poles(fs[0]) if a - b in ZZ)
    reduced, given = reduced_forms(fs), [a for f in fs for a in poles(f)]
    for f, r in zip(fs, reduced, strict=True):
        assert (f - r).is_summable() and r.numerator().degree() < r.denominator().degree()
        assert all(a == min(b.real() for b in given if a - b in ZZ) + a - a.real() for a in poles(r))


@pytest.mark.parametrize("name", ["quadratic", "QQbar", "QQ[a,x]"])
def test_other_constants(name):
    x, c = coefficient_cases()[name]
    reduced = reduced_forms([1 / (x + c) ** 2, 1 / (x + c + 5) + x], x)
    assert reduced == (1 / (x + c + 5) ** 2, 1 / (x + c + 5))
    assert prod(reduced).polar_dispersion(x) == 0 and (reduced[0] / (x + c)).polar_dispersion(x) == 5
