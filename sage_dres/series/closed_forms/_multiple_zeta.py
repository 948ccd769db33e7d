"""
Multiple zeta values and their alternating kin, in a basis of products of classical constants.

A word ((s, x), (t, y), ...) stands for the sum of x^i y^j .../(i^s j^t ...) over i > j > ... > 0. It is also an
iterated integral, so a product can be multiplied out in two ways. The differences, those for the divergent words
((1, 1), ...), and the duplication formula are linear relations, and we solve them exactly.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from itertools import accumulate, product
from operator import mul

from sage.matrix.constructor import matrix
from sage.rings.rational_field import QQ

from ...arith import to_flint
from ...formulas import ONE, Formula, Number, add
from ...formulas import functions as fn

Word = tuple[tuple[int, Formula], ...]
_Signs = tuple[tuple[int, int], ...]  # a word whose bases are 1 or -1
_Forms = tuple[int, ...]  # 0 is dt/t, and y is y dt/(1 - y t)
_Vector = Counter[_Forms]

_HIGHEST_WEIGHT = {(1,): 10, (1, -1): 5}


@cache
def _interleavings(u: tuple, v: tuple, merge: Callable | None) -> Counter:
    if not u or not v:
        return Counter([u or v])
    starts = [(u[0], u[1:], v), (v[0], u, v[1:]), *([(merge(u[0], v[0]), u[1:], v[1:])] if merge else [])]
    found: Counter = Counter()
    for letter, left, right in starts:
        found.update({(letter, *w): count for w, count in _interleavings(left, right, merge).items()})
    return found


def _merged(a: tuple, b: tuple) -> tuple:
    return a[0] + b[0], a[1] * b[1]


def stuffle(u: Word, v: Word) -> Counter[Word]:
    """The product of two nested sums."""
    return Counter({tuple((s, ONE * x) for s, x in w): count for w, count in _interleavings(u, v, _merged).items()})


def _forms(word: _Signs) -> _Forms:
    products = accumulate((x for _, x in word), mul)
    return tuple(form for (s, _), y in zip(word, products, strict=True) for form in (*[0] * (s - 1), y))


def _shuffle(u: _Vector, v: _Vector) -> _Vector:
    found: _Vector = Counter()
    for (a, c), (b, d) in product(u.items(), v.items()):
        found.update({w: c * d * count for w, count in _interleavings(a, b, None).items()})
    return found


def _words(weight: int, signs: tuple[int, ...]) -> list[_Signs]:
    return [((s, x), *w) for s in range(1, weight + 1) for x in signs for w in _words(weight - s, signs)] or [()]


def _convergent(weight: int, signs: tuple[int, ...]) -> list[_Signs]:
    return [word for word in _words(weight, signs) if word[0] != (1, 1)]


def _regularized(forms: _Forms) -> _Vector:
    """The constant term of a divergent integral, as a polynomial in that of dt/(1 - t)."""
    m = next(i for i, form in enumerate(forms) if form != 1)
    rests = _interleavings(forms[:m], forms[m + 1 :], None)
    return Counter({(forms[m], *rest): (-1) ** m * count for rest, count in rests.items()})


def _relations(weight: int, signs: tuple[int, ...]) -> Iterator[_Vector]:
    for part in range(1, weight):
        ones = [((1, 1),) * part] if part == 1 or -1 in signs else []
        for u, v in product(_convergent(part, signs) * (2 * part <= weight) + ones, _convergent(weight - part, signs)):
            relation = Counter({} if u in ones else _interleavings(_forms(u), _forms(v), None))
            for w, count in _interleavings(u, v, _merged).items():
                relation.subtract({forms: c * count for forms, c in _regularized(_forms(_integral(w))).items()})
            yield relation
    for word in _convergent(weight, (1,)) if -1 in signs else []:
        signed = (tuple((s, x) for (s, _), x in zip(word, xs, strict=True)) for xs in product(signs, repeat=len(word)))
        relation = Counter({_forms(w): 2 ** (weight - len(word)) for w in signed})
        relation[_forms(word)] -= 1
        yield relation


def _integral(word: tuple) -> _Signs:
    return tuple((s, x.as_integer() if isinstance(x, Formula) else x) for s, x in word)  # type: ignore[misc]


def _of_half(orders: tuple[int, ...]) -> _Vector:
    """The word with the bases 1/2, 1, 1, ..., after t = u/(1 + u) in its integral."""
    choices = ((0, -1) if not form else (-1,) for s in orders for form in (*[0] * (s - 1), 1))
    return Counter({forms: (-1) ** len(orders) for forms in product(*choices)})


def _generators(signs: tuple[int, ...]) -> list[tuple[Formula, _Vector]]:
    def single(*orders: int) -> _Vector:
        return Counter([_forms(tuple((s, 1) for s in orders))])

    zetas = [(fn.zeta(s), single(s)) for s in (2, 3, 5, 7, 9)]
    if -1 in signs:
        return [*zetas, *((fn.polylog(s, fn.HALF) if s > 1 else fn.log(2), _of_half((s,))) for s in (1, 4, 5))]
    return [*zetas, *((fn.double_zeta(s, 3), single(s, 3)) for s in (5, 7))]


def _products(weight: int, generators: list[tuple[Formula, _Vector]]) -> list[tuple[Formula, _Vector]]:
    if weight <= 0 or not generators:
        return [] if weight else [(ONE, Counter([()]))]
    f, u = generators[0]
    with_first = _products(weight - len(next(iter(u))), generators)
    return [*((f * g, _shuffle(u, v)) for g, v in with_first), *_products(weight, generators[1:])]


@cache
def _values(weight: int, signs: tuple[int, ...]) -> dict[_Forms, Formula]:
    words = [_forms(word) for word in _convergent(weight, signs)]
    constants, vectors = zip(*_products(weight, _generators(signs)), strict=True)
    rows = [[v[w] for w in words] + [-int(i == j) for j in range(len(vectors))] for i, v in enumerate(vectors)]
    rows += [[v[w] for w in words] + [0] * len(vectors) for v in _relations(weight, signs)]
    echelon = matrix(QQ, rows).echelon_form()
    assert echelon.pivots() == tuple(range(len(words)))
    return {
        w: add(*(f * Number(to_flint(-c)) for f, c in zip(constants, row[len(words) :], strict=True)))
        for w, row in zip(words, echelon.rows(), strict=False)
    }


def _value(vector: _Vector) -> Formula | None:
    weight, signs = len(next(iter(vector))), (1, -1) if any(-1 in forms for forms in vector) else (1,)
    if weight > _HIGHEST_WEIGHT[signs]:
        return None
    return add(*(_values(weight, signs)[forms] * c for forms, c in vector.items()))


def reduced(word: Word) -> Formula | None:
    """The value of a convergent word with the bases 1 and -1, or ``None`` if its weight is too high."""
    return _value(Counter([_forms(_integral(word))]))


def at_half(orders: tuple[int, ...]) -> Formula | None:
    return _value(_of_half(orders)) if sum(orders) <= _HIGHEST_WEIGHT[1, -1] else None
