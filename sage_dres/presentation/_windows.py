"""
A sum that stays in an answer, with the ends and the index that make the answer shortest.

The normal form ends each sum at n. People write n! sum((-1)^j/j!, j, 0, n), where the terms beside a sum are inside it.
"""

from collections.abc import Iterator, Sequence

from ..errors import PoleError
from ..formulas import (
    ZERO,
    Formula,
    Number,
    Pow,
    Sum,
    add,
    as_power,
    factorization,
    factors_of,
    fresh_name,
    is_call,
    is_integral,
    multiply,
    replaced,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..models import collected
from ..regions import NO_INTEGERS, Scope, slope
from ..regular import Regular

_FARTHEST = 4  # that an end or the index is moved
_MOST_TERMS, _MOST_SUMS = 12, 3  # in a longer formula it is not worth the search
_LARGEST_OFFSET = 16  # that is taken out of an exponent
_MOVES = sorted(range(-_FARTHEST, _FARTHEST + 1), key=abs)[1:]


def with_short_sums(f: Formula, integers: Sequence[str]) -> Formula:
    """With terms beside a sum moved into it. That is an identity where no range is reversed and there is no pole."""
    if len(terms_of(f)) > _MOST_TERMS or len({x for x in f.walk() if isinstance(x, Sum)}) > _MOST_SUMS:
        return f
    for node in dict.fromkeys(as_power(x)[0] for term in terms_of(f) for x in factors_of(term)[1]):
        if isinstance(node, Sum) and isinstance(node.low, Number) and node.high.names and node.high.linear:
            f = _with_short(f, node, integers) if node.high.names.isdisjoint(node.body.names - {node.index}) else f
    return f


def without_zero_ends(f: Formula, scope: Scope) -> Formula:
    """With each sum ending where its terms become 0 because of a gamma below the line. That may divide the scope."""

    def trimmed(node: Formula) -> Formula | None:
        if not isinstance(node, Sum):
            return None
        k, low, high = node.index, node.low, node.high
        if not (scope.is_form(low) and scope.is_form(high)):
            return node
        for base, exponent in map(as_power, factors_of(node.body)[1]):
            x = base.parts[0] if exponent < 0 and is_call(base, fn.gamma) else ZERO
            if not (k in x.names and is_integral(x) and x.names - {k} <= scope.integers):
                continue
            step, last = slope(x, k), symbol(k) - (x - 1) / slope(x, k)
            if not scope.positive(substitute(x, {k: low if step.value > 0 else high})):
                low, high = (-scope.floor(-last), high) if step.value > 0 else (low, scope.floor(last))
                if not scope.nonnegative(high - low):
                    return ZERO
        if (low, high) == (node.low, node.high):
            return node
        if low == high:
            return substitute(node.body, {k: low})
        k = fresh_name(k, node.names)
        return Sum(substitute(node.body, {node.index: symbol(k) + low}), k, ZERO, high - low)

    return replaced(f, trimmed)


def without_offset(f: Formula) -> Formula | None:
    """For ``replaced``: 2 2^n for 2^(n + 1), and ``None`` for what is no power of a number."""
    if not isinstance(f, Pow) or not isinstance(f.base, Number) or not f.exponent.names or not f.exponent.linear:
        return None
    offset = int(f.exponent.linear[1].floor())
    return f.base**offset * f.base ** (f.exponent - offset) if abs(offset) <= _LARGEST_OFFSET else f


def _with_short(f: Formula, node: Sum, integers: Sequence[str]) -> Formula:
    for moves in (_high_moved, _low_moved):
        for other, rest in list(moves(node)):
            changed = _put(f, node, other + rest)
            if len(terms_of(tidy := _merged(changed, integers))) < len(terms_of(f)):
                f, node = tidy, other
                break
    coefficient, other = min(_reindexed(node), key=lambda pair: _length(pair[1].body))
    return f if other == node else _put(f, node, coefficient * other)


def _length(f: Formula) -> int:
    """That of the text, with gammas printed as factorials."""
    return len(str(replaced(f, lambda x: fn.factorial(x.parts[0] - 1) if is_call(x, fn.gamma) and x.names else None)))


def _put(f: Formula, node: Sum, image: Formula) -> Formula:
    return replaced(f, lambda x: image if x == node else x if isinstance(x, Sum) else None)


def _merged(f: Formula, integers: Sequence[str]) -> Formula:
    """With like terms collected, but for sines and cosines, which that would turn into exponentials."""
    real = [t for t in terms_of(f) if any(is_call(x, fn.cos, fn.sin) for x in t.walk())]
    return add(collected(f - add(*real), integers), *real)


def _high_moved(node: Sum) -> Iterator[tuple[Sum, Formula]]:
    """The sum with another upper end, and the terms to add to that for the same value."""
    for move in _MOVES:
        ends = (node.high + i + 1 for i in range(min(move, 0), max(move, 0)))
        terms = add(*(substitute(node.body, {node.index: end}) for end in ends))
        yield Sum(node.body, node.index, node.low, node.high + move), terms * (-1 if move > 0 else 1)


def _low_moved(node: Sum) -> Iterator[tuple[Sum, Formula]]:
    """As ``_high_moved``, for the lower end. It passes the upper one at no natural value of the variables."""
    assert node.high.linear and isinstance(node.low, Number)
    for move in (move for move in _MOVES if move < 0 or node.low.value + move <= node.high.linear[1] + 1):
        try:
            terms = add(
                *(
                    Regular(NO_INTEGERS).at(node.body, {node.index: node.low + i})
                    for i in range(min(move, 0), max(move, 0))
                )
            )
        except PoleError:
            continue
        yield Sum(node.body, node.index, node.low + move, node.high), terms * (1 if move > 0 else -1)


def _reindexed(node: Sum) -> Iterator[tuple[Formula, Sum]]:
    """The same sum as a constant times another."""
    for move in (0, *_MOVES):
        body = replaced(shifted(node.body, node.index, move), without_offset)
        coefficient, factors = factors_of(body)
        scale = Number(factorization(coefficient)[0])
        yield scale, Sum(multiply(coefficient / scale, *factors), node.index, node.low - move, node.high - move)
