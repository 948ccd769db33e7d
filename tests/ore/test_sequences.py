"""The terms of a sequence, against sums and against its recurrence."""

from inspect import isfunction
from math import comb

import pytest

from sage_dres.all import QQ
from sage_dres.errors import LimitError
from sage_dres.ore import HolonomicSequence

from ..recurrences.test_recurrence_algebra import APERY, G, M, N, P, Q, X, applied, i, n, x, y


def test_apery_numbers():
    terms = HolonomicSequence(APERY, 0, dict(enumerate(Q(1, 5))))
    expected = [sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1)) for m in range(70)]
    assert terms.first_terms(70) == expected == [terms(m) for m in range(70)]
    for m in (1057, 1058, 1059):
        assert terms(m) == sum((comb(m, k) * comb(m + k, k)) ** 2 for k in range(m + 1))


def test_a_far_harmonic_number():
    terms = HolonomicSequence(Q(-1, 1), 0, {0: Q.one(0), 5: Q.one(QQ(137) / 60)}, Q.one(1 / (n + 1)))
    assert terms(2000) == Q.one(sum(QQ(1) / k for k in range(1, 2001)))


@pytest.mark.parametrize(
    ("setting", "operator", "right", "initial"),
    [
        (Q, (n + 1, -3, n, 2 * n + 7), None, (1, 0, QQ(1) / 2)),
        (Q, (1 / (n + 3), n + 3), n / (n**2 + 1), (2,)),
        (Q, (0, 1, -2), lambda k: QQ(k % 3) / (k + 3), (1, 1)),
        (Q, (n + 5,), n**2, ()),
        (P, (N + 1, -(2 * N + 7) * x, N + 3), None, (1, x)),
        (P, (N + 4, -1, 2), 1 / (N + 7), (y, 1 / x)),
        (P, (-1, 1), lambda k: x ** abs(k), (0,)),
        (P, (-1, 1), 1 / (N + x), (0,)),
        (G, (i, M, M + i), lambda k: i**k, (X, 1)),
    ],
)
def test_terms_satisfy_their_recurrence(setting, operator, right, initial):
    operator = setting(*operator)
    rational = right is not None and not isfunction(right)
    given = setting.one(right) if rational else right and (lambda k: setting.one(right(k)))
    terms = HolonomicSequence(operator, -2, dict(enumerate(map(setting.one, initial), -2)), given)
    table = dict(enumerate(terms.first_terms(40), -2))
    assert [table[k - 2] for k in range(len(initial))] == [*map(setting.one, initial)]
    for k in range(-2, 34):
        assert applied(operator, table.get, k) == (given.substitute({0: k}) if rational else given(k) if given else 0)
    assert all(terms(k) == table[k] for k in (-2, 1, 2, 17, 37))


def test_terms_across_a_zero_of_the_leading_coefficient():
    operator = Q(-(n - 2), n - 40)  # F is 0 from 3 to 40, and free at 41
    assert [HolonomicSequence(operator, first, {}).free_indices for first in (0, 41)] == [[0, 41], [41]]
    assert HolonomicSequence(Q(1 / (n - 3), 1), 0, {}, Q.one(1 / (n - 7))).free_indices == [0, 4, 8]
    terms = HolonomicSequence(operator, 0, {0: Q.one(1), 41: Q.one(1)})
    assert terms(90) == comb(87, 38) == terms.first_terms(91)[-1]
    short = HolonomicSequence(operator, 0, {0: Q.one(1)})
    assert short(40) == 0
    with pytest.raises(ValueError, match="does not determine the term of index 41"):
        short(42)
    with pytest.raises(ValueError, match="starts at 0"):
        short(-1)
    with pytest.raises(LimitError):
        terms(10**12)
    for operator, values in [(Q(1, n - 40), {0: 1, 41: 1}), (Q(-1, 1), {0: 1, 41: 2})]:
        terms = HolonomicSequence(operator, 0, {k: Q.one(v) for k, v in values.items()})
        for call in (terms, terms.first_terms):
            with pytest.raises(ValueError, match="contradict the recurrence at the index 40"):
                call(50)
