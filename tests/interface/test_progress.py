"""A bar appears only for a long loop, and only where somebody is watching."""

import io
import sys
from itertools import count, islice

import pytest

from sage_dres import _progress
from sage_dres.all import QQ, HypergeometricTerms, PRecursiveField


class Terminal(io.StringIO):
    def isatty(self):
        return True


class Notebook(io.StringIO):
    __module__ = "ipykernel.iostream"


@pytest.mark.parametrize("stream", [Terminal, Notebook, io.StringIO])
@pytest.mark.parametrize("steps", [2, 5])
def test_only_long_watched_loops_show(stream, steps, monkeypatch):
    monkeypatch.setattr(_progress, "monotonic", count().__next__)  # a step takes a second
    monkeypatch.setattr(sys, "stderr", stream())
    assert list(_progress.progress(range(steps), "counting")) == list(range(steps))
    shown = sys.stderr.getvalue()
    assert "counting" in shown and "2/5" in shown if steps > 2 and stream is not io.StringIO else not shown


def test_a_loop_that_is_left_erases_its_bar(monkeypatch):
    monkeypatch.setattr(_progress, "_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert list(islice(_progress.progress(count(), "counting"), 4)) == [0, 1, 2, 3]
    *shown, last, end = sys.stderr.getvalue().split("\r")
    assert "counting" in shown[-1] and last.isspace() and not end


def test_long_loops_report(monkeypatch):
    monkeypatch.setattr(_progress, "_DELAY", 0)
    monkeypatch.setattr(sys, "stderr", Terminal())
    HypergeometricTerms(QQ["n,k"])("binomial(n, k)^3").telescoper("n")
    PRecursiveField(QQ["x"], [1, 1]).gen().sequence([0, 1])(5)
    assert "telescoper" in sys.stderr.getvalue() and "recurrence" in sys.stderr.getvalue()
