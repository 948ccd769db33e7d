"""Limits and zeros of sequences."""

import pytest

from sage_dres.formulas import read
from sage_dres.series import enclosure, first_zero, limit


@pytest.mark.parametrize(
    "text, expected",
    [
        ("harmonic(2 k) - harmonic(k)", "log(2)"),
        ("fibonacci(k + 1)/fibonacci(k + 2)", "(sqrt(5) - 1)/2"),
        ("k/(k! + 1)", "0"),
        ("k!/(k! + 1)", "1"),
    ],
)
def test_limits(text, expected):
    found, conditions = limit(read(text), "k")
    assert not conditions and enclosure(found, 80).overlaps(enclosure(read(expected), 80))
    assert limit(read(f"(-1)^k + {text}"), "k") is None


@pytest.mark.parametrize("text, place", [("log(k + 1)", 0), ("k! - 720", 6), ("2^k - k^2 - 28", 6), ("k! - 5", None)])
def test_first_zero(text, place):
    assert first_zero(read(text), "k", 1000) == place
