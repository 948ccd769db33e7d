"""Right sides that solve the homogeneous equation by a relation among constants."""

from math import cos, cosh, exp, sqrt

import pytest

from sage_dres.all import solve_recurrence


@pytest.mark.parametrize(
    ("right", "at_one"),
    [
        ("2*cos(z)*F(n + 1) - F(n) + cos(n*z)", lambda n, a, b: 2 * cos(1) * b - a + cos(n)),
        ("2*cosh(z)*F(n + 1) - F(n) + exp(n*z)", lambda n, a, b: 2 * cosh(1) * b - a + exp(n)),
        ("2*z*F(n) + sqrt(2*z)^n", lambda n, a, b: 2 * a + sqrt(2) ** n),
    ],
)
def test_a_hidden_resonance_is_no_division_by_zero(right, at_one):
    a, b = 0, 1
    for n in range(5):
        a, b = b, at_one(n, a, b)
    assert complex(solve_recurrence(f"F(n + 2) = {right}", [0, 1])(n=6, z=1)) == pytest.approx(b)


def test_a_root_of_unity_that_was_not_typed_gets_no_name():
    s = solve_recurrence("F(n + 2) = 2*cos(pi/7)*F(n + 1) - F(n) + sin(n*pi/7)", [0, 1])
    assert "zeta" not in str(s) and "I" not in str(s)
