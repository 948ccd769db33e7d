"""Seeded questions over the whole language agree with plain addition. ``python -m tests.language`` runs more."""

import pytest

from .cases import case
from .checks import FAILURES
from .runner import results

_HANG = 60  # processor seconds; the median case takes a tenth of one


@pytest.mark.parametrize("first", range(0, 300, 50))
def test_seeded_questions_agree_with_plain_addition(first):
    cases = [case(seed) for seed in range(first, first + 50)]
    found = zip(range(first, first + 50), map(str, cases), results(cases, _HANG), strict=True)
    assert [(seed, text, result) for seed, text, result in found if result.kind in FAILURES] == []
