"""Equations as they are written, and their initial values."""

import pytest

from sage_dres.formulas import Number, is_call, read, read_equation, replaced, value
from sage_dres.models import vanishes
from sage_dres.solving import Equation, Solution


def solution(text, values):
    left, right = read_equation(text)
    return Solution(Equation(left - right), {i: read(v) for i, v in values.items()}), left - right


@pytest.mark.parametrize(
    "text, values, begin",
    [
        ("F(n) = n + 1 + 2/n*sum(F(j), j, 0, n-1)", {0: 0}, 1),
        ("F(n) = sum(F(j), j, 0, n-1)", {0: 1}, 1),
        ("F(n) = 1 + sum(F(j), j, 0, n-1)", {}, 0),
        ("F(n) = sum(j*F(n - j), j, 1, n)", {0: 1}, 1),
        ("F(n + 1) = sum(2^(n - k)*F(k) + k, k, 1, n)", {0: 5, 1: 1}, 1),
        ("n*F(n) = sum((F(j) + F(n - 1 - j))*(n + j), j, 0, n - 1)/n", {0: "a"}, 1),
        ("sum(F(j)/(j + 1), j, 0, n) = n^2", {}, 0),
        ("2^n*F(n + 1) = 2^(n + 1)*F(n) + 1", {0: "pi"}, 0),
        ("a(k) = 2*a(k - 1) - a(k - 2)", {0: 0, 10: 1}, 2),
        ("(n - 3)*F(n + 1) = F(n) - 1", {0: -2, 4: 7}, 0),
        ("F(n) = sum(F(j), j, 0, n) + n^2", {}, 1),
        ("F(n + 1) = F(n) + 1/(n - 2)", {0: 1, 3: 1}, 3),
        ("F(n + 2) = sqrt(2)*F(n + 1) + F(n) + 2^n", {-3: 1, -2: "I"}, -3),
        ("F(n + 1) = F(n) + x^n", {0: 1}, 0),
    ],
)
def test_the_terms_satisfy_the_equation(text, values, begin):
    sequence, formula = solution(text, values)
    assert all(vanishes(sequence(i) - read(v)) for i, v in values.items())

    def term(f):
        return sequence(f.parts[0].as_integer()) if is_call(f, Equation(formula).function) else None

    for i in range(begin, begin + 12):
        assert vanishes(replaced(value(formula, {sequence.n: Number(i)}), term))


@pytest.mark.parametrize(
    "text, values, message",
    [
        ("F(n + 2) = F(n + 1) + F(n)", {0: 1}, r"too few initial values.* F\(1\)"),
        ("(n - 3)*F(n + 1) = F(n)", {0: 0}, r"too few initial values.* F\(4\)"),
        ("(n - 3)*F(n + 1) = F(n)", {0: 1, 4: 1}, "contradict the equation at n = 3"),
        ("F(n + 1) = 2*F(n)", {0: 1, 5: 31}, "contradict the equation at n = 4"),
        ("F(n + 1) = F(n)^2", {0: 2}, r"not linear: it has F\(n\)\^2"),
        ("F(n + 1) = sum(F(j)*F(n - j), j, 0, n)", {0: 1}, "not linear"),
        ("F(n + 1) = F(F(n))", {0: 1}, "not linear"),
        ("F(n + 1) = G(n)", {0: 1}, "several: F, G"),
        ("n + 1 = 2", {}, "has none"),
        ("F(n, k) = F(n - 1, k)", {}, "one index"),
        ("F(n) = 2*F(n/2)", {1: 1}, "n plus an integer"),
        ("F(n) = F(m)", {1: 1}, "one variable"),
        ("F(n + 1) = n*2^n*F(n)", {0: 1}, "rational functions of n"),
        ("F(n + 1) = sum(binomial(n, j)*F(j), j, 0, n)", {0: 1}, "no product"),
        ("F(n + 1) = sum(F(j), j, 0, 2*n)", {0: 1}, "must run from"),
    ],
)
def test_messages(text, values, message):
    with pytest.raises(ValueError, match=message):
        solution(text, values)
