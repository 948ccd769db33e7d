"""Closed forms and recurrences for rational functions over boxes."""

import random

import pytest

from sage_dres.all import QQ, NoTelescoperError, PoleError, prod

from .test_definite_support import brute_force, check_closed_form, check_recurrence, values_of

R = QQ["t,x,y,z,a"]
t, x, y, z, a = R.gens()


def random_box(generator, variables):
    slopes = [(0, 1), (0, 1), (0, 1), (0, 2), (1, 2), (-1, 1), (-1, 0), (0, 0), (1, 1)]
    return {
        str(v): (low * t + generator.randint(-1, 2), high * t + generator.randint(-1, 3))
        for v in variables
        for low, high in [generator.choice(slopes)]
    }


def random_summand(generator, variables, box):
    """Poles that lie just outside the box, or now and then inside; and differences, whose certificates have more."""

    def factor():
        slopes = {v: generator.choice([0, 1, 1, -1, 2][: 6 - len(variables)]) for v in variables}
        form = sum(c * v for v, c in slopes.items()) + 0 * t
        least = sum(c * box[str(v)][c < 0] for v, c in slopes.items())
        near = form - least + generator.choice([1, 1, 1, 2, 3, t + 1, t - 2, 0, -1, a])
        return generator.choice([near, near, near, near, 2 * (form - t) + 1, (form - t) ** 2 + 1]) or t + 1

    def term():
        numerator = generator.choice([1, 1, t, *variables]) + generator.randint(0, 2)
        return numerator / prod(factor() for _ in range(generator.randint(1, 2)))

    f = term()
    if generator.random() < 0.5:
        g, v = term(), generator.choice(variables)
        f = f * generator.randint(0, 1) + g.subs({v: v + generator.randint(1, 2)}) - g
    return f


def has_pole(f, box):
    return any(brute_force(values_of(f), box, {"t": size, "a": QQ(17) / 7}) is None for size in range(9))


@pytest.mark.parametrize("seed", range(45))
def test_recurrences(seed):
    generator = random.Random(seed)
    variables = [[x], [x, y], [x], [x, y], [x, y, z]][seed % 5]
    box = random_box(generator, variables)
    f = random_summand(generator, variables, box)
    try:
        r = f.sum_recurrence(t, box)
    except PoleError:
        assert has_pole(f, box)
    except NoTelescoperError:
        assert not f.has_telescoper(t, variables)
    else:
        check_recurrence(r, values_of(f), box, "t", count=3, others={"a": QQ(17) / 7})


@pytest.mark.parametrize("seed", range(100, 120))
def test_closed_forms(seed):
    generator = random.Random(seed)
    variables = [x, y, z] if seed % 5 == 0 else [x, y]
    box = random_box(generator, variables)
    f = random_summand(generator, variables, box)
    try:
        s = f.definite_sum(box)
    except PoleError:
        assert has_pole(f, box)
    else:
        points = [{"t": size, "a": QQ(17) / 7} for size in range(-2, 6)] + [{"t": 2, "a": -1}]
        check_closed_form(s, values_of(f), box, points)
