"""``python -m sage_dres``."""

import pytest

from sage_dres.__main__ import _main

from .support import run_python


def test_as_a_module():
    assert "g_x = -1/x" in run_python("-m", "sage_dres", "1/(x*(x+1))")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["-1/x"], "f is not summable in x"),
        (["--vars", "x,y", "1/(x + y)"], "f is summable in x, y"),
        (["--vars", "x", "--", "1/(x + a) - 1/(x + a + 2)"], "f is summable in x"),
        (["--telescope", "t", "1/(t + 2x)"], "L = S^2 - 1"),
        (["--telescope", "t", "1/(t^2 + x^2)"], "no telescoper"),
        (["--hypergeometric", "k k!"], "g_k = factorial(k)"),
        (["--hypergeometric", "--telescope", "n", "binomial(n,k)"], "L = S - 2"),
    ],
)
def test_answers(words, expected, capsys):
    assert _main(words) == 0
    assert expected in capsys.readouterr().out


@pytest.mark.parametrize(
    ("formula", "cause"),
    [("1/(x + y)", "--vars"), ("1.5/x", "floating-point"), ("1/0", "division by zero"), ("9^9^9", "limit")],
)
def test_errors(formula, cause, capsys):
    assert _main([formula]) == 2
    assert cause in capsys.readouterr().err
