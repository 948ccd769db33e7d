"""
An identity for generic values of a variable holds for all values, if both sides are polynomials in it.

If they are rational functions of it, it holds wherever no denominator vanishes.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..formulas import (
    Add,
    At,
    Call,
    Formula,
    Leaf,
    Mul,
    Pow,
    Sum,
    as_power,
    denominator,
    fresh_name,
    is_call,
    is_infinite,
    is_integral,
    qbinomial,
    qpochhammer,
    symbol,
)
from ..formulas import functions as fn
from ..regions import Cell, Condition, Kind
from ._q_factors import is_natural_quadratic


def without_needless(provisos: list[Condition], sides: Sequence[Formula], cell: Cell) -> list[Condition]:
    """Without the claims that a variable is generic, if the sides are polynomials in all such variables."""
    names = {c.index or str(c.f) for c in provisos if c.kind in (Kind.REGULAR, Kind.GENERIC)}
    if all(_Dependence.on(x, cell).is_plain(f) for x in names for f in sides):
        return [c for c in provisos if c.names.isdisjoint(names)]
    return provisos


def sharpened(provisos: list[Condition], sides: Sequence[Formula], cell: Cell) -> list[Condition]:
    """With the zeros of denominators for the poles of gammas. Those of fractions must be among the provisos."""
    provisos, zeros = without_needless(provisos, sides, cell), list[Condition]()
    names = sorted({c.index for c in provisos if c.kind == Kind.REGULAR})
    if any(c.kind == Kind.GENERIC for c in provisos):
        return provisos
    if all(_Dependence.on(x, cell, zeros).is_plain(f) for x in names for f in sides):
        return [*zeros, *(c for c in provisos if c.kind != Kind.REGULAR)]
    return provisos


class _Dependence(NamedTuple):
    """
    Of formulas on ``x``, at each value of the ``parameters`` and ``indices``. The ``counters`` are natural numbers.

    Plain means polynomial; or rational, if there is a list for the ``zeros`` of the products in denominators.
    """

    x: str
    parameters: frozenset[str]
    counters: frozenset[str]
    zeros: list[Condition] | None
    indices: frozenset[str] = frozenset()

    @staticmethod
    def on(x: str, cell: Cell, zeros: list[Condition] | None = None) -> "_Dependence":
        counters = frozenset(name for name in cell.parameters if cell.known(cell.point[name]))
        return _Dependence(x, frozenset(cell.parameters), counters, zeros)

    def _is_integer(self, m: Formula) -> bool:
        return is_integral(m) and m.names <= self.parameters | self.indices

    def _is_count(self, m: Formula) -> bool:
        return is_integral(m) and m.names <= self.counters and fn.is_never_negative(m)

    def is_plain(self, f: Formula) -> bool:
        if self.x not in f.names:
            return True
        if isinstance(f, Leaf):
            return self.zeros is not None or self.x not in denominator(f).names
        if isinstance(f, At):
            return self.x not in f.point and all(not y.names for y in f.point.values()) and self._is_plain_at(f)
        if isinstance(f, Sum):
            counters = self.counters | {f.index} if self._is_count(f.low) else self.counters - {f.index}
            inner = self._replace(indices=self.indices | {f.index}, counters=counters)
            return not is_infinite(f.low) and not is_infinite(f.high) and inner.is_plain(f.body)
        if isinstance(f, (Add, Mul)):
            return all(map(self.is_plain, f.parts))
        if isinstance(f, Pow):
            return self._is_plain_power(f)
        if isinstance(f, Call) and f.function.is_polynomial:
            return self._is_count(f.parts[0]) and all(map(self.is_plain, f.parts[1:]))
        if is_call(f, qbinomial):
            return self._is_count(f.parts[0]) and self._is_integer(f.parts[1]) and self.is_plain(f.parts[2])
        if is_call(f, qpochhammer):
            return self._is_count(f.parts[2]) and all(map(self.is_plain, f.parts[:2]))
        if is_call(f, fn.binomial):
            return self._is_integer(f.parts[1]) and self.is_plain(f.parts[0])
        return is_call(f, fn.rising, fn.falling) and self._is_count(f.parts[1]) and self.is_plain(f.parts[0])

    def _is_plain_at(self, f: At) -> bool:
        whole = {k for k, y in f.point.items() if is_integral(y)}
        counters = (self.counters - set(f.point)) | {k for k, y in f.point.items() if self._is_count(y)}
        zeros = None if self.zeros is None else list[Condition]()
        inner = self._replace(parameters=self.parameters | whole, counters=counters, zeros=zeros)
        is_plain = inner.is_plain(f.body)
        if self.zeros is not None and zeros:
            self.zeros.extend(c.at(f.point) for c in zeros)
        return is_plain

    def _is_plain_power(self, f: Pow) -> bool:
        if self._is_count(f.exponent) or is_natural_quadratic(f.exponent, self.parameters | self.indices):
            return self.is_plain(f.base)
        if self.zeros is None:
            return False
        if isinstance(f.base, Leaf):
            return self._is_integer(f.exponent)
        base, exponent = as_power(f)
        if exponent >= 0 or not isinstance(base, Call) or not base.function.ends or not self.is_plain(base):
            return False
        top, bottom = base.function.ends(*base.parts)
        j = fresh_name("k", base.names - self.indices)
        runs = [(bottom, bottom + symbol(j)), (top, top - 1 - symbol(j))]
        fixed = [factor for end, factor in runs if end.linear and end.names.isdisjoint(self.indices)]
        if fixed:
            self.zeros.append(Condition(Kind.NO_NATURAL_ZERO, min(fixed, key=lambda factor: len(factor.names)), j))
        return bool(fixed)
