"""``python -m sage_dres``."""

import json

import pytest

from sage_dres.__main__ import _main

from ..support import run_python


def test_as_a_module():
    assert "g_x = -1/x" in run_python("-m", "sage_dres", "1/(x*(x+1))")


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["-1/x"], "f is not summable in x"),
        (["--hypergeometric", "sum(k*k!, k, 0, n)"], "factorial(n + 1) - 1"),
        (["--vars", "x,y", "1/(x + y)"], "f is summable in x, y"),
        (["--vars", "x", "--", "1/(x + a) - 1/(x + a + 2)"], "f is summable in x"),
        (["--telescope", "t", "1/(t + 2x)"], "L = S^2 - 1"),
        (["--telescope", "t", "1/(t^2 + x^2)"], "no telescoper"),
        (["sum(binomial(n,k)^2, k, 0, n)"], "binomial(2*n, n) for n >= 0"),
        (["--latex", r"\sum_{k=1}^n k"], r"\frac{n \left(n + 1\right)}{2}"),
        (["sum(binomial(k,m), k, 0, n) assuming m in NN"], "binomial(n + 1, m + 1)"),
        (["sum(binomial(n,k)^3, k, 0, n)"], "(n + 2)^2*F(n + 2)"),
        (["--telescope", "n", "sum(binomial(n,k), k, 0, n)"], "F(n + 1) - 2*F(n) = 0"),
        (["sum(binomial(n,k), k, 0, 30) = 2^n"], "n = 31"),
        (["k k!"], "g_k = factorial(k)"),
        (["--telescope", "n", "binomial(n,k)"], "L = S - 2"),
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


@pytest.mark.parametrize(
    ("word", "status", "said"), [("--lattex", 2, "unknown flag"), ("--version", 0, "sage_dres 0.")]
)
def test_flags(word, status, said, capsys):
    with pytest.raises(SystemExit) as stop:
        _main([word])
    assert stop.value.code == status and said in "".join(capsys.readouterr())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_of_sums(encoding, tmp_path, capsys):
    path = tmp_path / "sums.txt"
    path.write_bytes(
        '# three sums\r\n"sum(k, k, 1, n)",,\r\n,,\r\nsum(1/k, k, 0, n)\r\nsum(1/k², k, 1, ∞) '.encode(encoding)
    )
    assert _main(["--json", str(path)]) == 1
    first, second, third = map(json.loads, capsys.readouterr().out.splitlines())
    assert first["pieces"] == [{"conditions": ["n >= 0"], "formula": "n*(n + 1)/2"}]
    assert (second["line"], second["kind"], third["result"]) == (4, "PoleError", "pi^2/6")
