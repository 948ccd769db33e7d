"""
Convergence and limits of q-terms. A term is a weight, rational in x = Q^k and in k, times a product T of ratios r(x).

We go in the direction in which x tends to 0, so the lowest terms in x tell all. For a base with parameters, that is a
condition: |Q| < 1 if it will do, and else |Q| > 1.
"""

from contextlib import suppress
from typing import NamedTuple

from ...arith import Frac, polynomials
from ...constants import is_zero, modulus, sign
from ...errors import DivergentSumError, LimitError, UndecidedError
from ...formulas import Formula, Leaf, Number, add, denominator, numerator, powers_in, terms_of, value
from ...limits import _cached
from ...models import QModel, QTerm, collected, composed, first_regular, q_infinite_product, q_model
from ..summands import known_sign
from ._conditions import Conditions, Sufficient, diverges


def lowest(f: Frac) -> tuple[int, Frac]:
    """The v and the c for which f is c x^v near 0."""
    v = polynomials.valuation(f.num) - polynomials.valuation(f.den)
    return v, (f / Frac(f.ring.gen(0)) ** v).substitute({0: 0})


def inverted(f: Frac) -> Frac:
    """f(1/x)."""
    return composed(f, Frac(f.ring.gen(0)) ** -1)


class QPart(NamedTuple):
    """A term as a ``weight`` that is regular and not 0 at x = 0, times a ``core`` with that ``ratio``."""

    weight: Frac
    core: QTerm
    ratio: Frac


class QSeries:
    """A summand in a ``direction``: for 1 the variable x of its ``parts`` is Q^k, and for -1 it is Q^-k."""

    def __init__(self, model: QModel, direction: int) -> None:
        self.model, self.direction, self.k = model, direction, model.integers[0]
        self.base, self.index = model.shift.q**direction, model.names.index(self.k)
        self.parts = [self._part(term) for term in model.terms[0]]

    def _part(self, term: QTerm) -> QPart:
        one, x = self.base**0, Frac(self.base.ring.gen(0))
        ratio = polynomials.product((f**e for f, e in self.model.ratio(term._replace(coefficient=one), 0) or ()), one)
        weight, ratio = (f if self.direction > 0 else inverted(f) for f in (term.coefficient, ratio))
        v = lowest(weight)[0]
        return QPart(weight / x**v, term._replace(coefficient=x ** (v * self.direction)), ratio * self.base**v)

    def start(self, part: QPart) -> int:
        """The first k from which the ratio of a part has no zero and no pole."""
        return first_regular(self.model, [part.ratio if self.direction > 0 else inverted(part.ratio)], 0)

    def core_at(self, part: QPart, index: int) -> Formula:
        return value(self.model.formula([part.core]), {self.k: Number(index)}, fully=True)

    def smallness(self, part: QPart) -> Conditions | None:
        """The conditions under which a part falls geometrically, or ``None`` if it does not."""
        slope, z = lowest(part.ratio)
        if slope and is_zero(self.model.fraction(z)) is not False:
            raise UndecidedError(f"cannot decide whether {self.model.fraction(z)} is 0, and convergence depends on it")
        if slope:
            return [] if slope > 0 else None
        for c in (z, -z):
            if (j := self.model.shift.logarithm(c)) is not None:
                return [] if j * self.direction > 0 else None
        gap = 1 - modulus(self.model.fraction(z))
        return [gap] if gap.names else [] if known_sign(gap) > 0 else None

    def conditions(self, parts: list[QPart]) -> Conditions | None:
        found = [self.smallness(part) for part in parts]
        gap = 1 - modulus(self.model.root**self.direction)
        margins = [gap] * bool(gap.names) + [c for cs in found for c in cs or ()]
        return None if None in found else list(dict.fromkeys(margins))

    def limit(self) -> tuple[Formula, Conditions] | None:
        steady = [part for part in self.parts if lowest(part.ratio) == (0, 1)]
        values = [self._limit(part) for part in steady]
        conditions = self.conditions([part for part in self.parts if part not in steady])
        return None if conditions is None or None in values else (collected(add(*filter(None, values))), conditions)

    def _limit(self, part: QPart) -> Formula | None:
        if part.weight.involves([self.index]) or (self.direction < 0 and part.ratio != 1):
            return None
        start = self.start(part)
        product = q_infinite_product(self.model, self.model.shift(part.ratio, start))
        return product and self.model.fraction(part.weight.substitute({0: 0})) * self.core_at(part, start) * product


@_cached(64)
def directions(f: Formula, k: str, *others: str) -> list[QSeries]:
    """The summand read with |Q| < 1 and with |Q| > 1, as far as its base allows; nothing if it is no sum of q-terms."""
    try:
        if (model := q_model([f], [k, *others])) is None:
            return []
    except LimitError:
        if f.names != {k}:
            raise
        return []  # a series of numbers can do without
    hiding = [i for i in model.hiding(k) if model.names[i] != k]
    for c, factors in model.terms[0]:
        if c.involves(hiding) or model.ratio(QTerm(c**0, factors), 0) is None:
            return []
        if any(
            Frac(p).involves([0]) and Frac(p).involves([model.names.index(k)]) for p, _ in polynomials.factor(c.den)
        ):
            return []
    signs = [1, -1] if model.root.names else [sign(1 - modulus(model.root))]
    return [QSeries(model, direction) for direction in signs if direction]


def apart(f: Formula, k: str) -> list[Formula]:
    """f as its q-terms plus a rational function with a convergent series; nothing unless it has both."""
    rational = add(*(term for term in terms_of(f) if isinstance(term, Leaf)))
    if not isinstance(rational, Leaf) or k not in rational.names or not directions(f - rational, k):
        return []
    above, below = (max(powers_in(side(rational), k)) for side in (numerator, denominator))
    return [f - rational, rational] if above + 1 < below else []


def convergent(choices: list[QSeries]) -> tuple[QSeries, Conditions]:
    """The first direction in which the series converges, and the conditions for that."""
    if good := [(series, found) for series in choices if (found := series.conditions(series.parts)) is not None]:
        series, conditions = good[0]
        is_all = len(good) == 1 and all(len(other.parts) == 1 for other in choices)
        return series, conditions if is_all else Sufficient(conditions)
    for series in choices:
        first, *others = (part for part in series.parts if series.smallness(part) is None)
        lead = series.model.fraction(first.weight.substitute({0: 0})) * series.core_at(first, series.start(first))
        if others or first.weight.involves([series.index]) or is_zero(lead) is not False:
            raise UndecidedError("cannot decide whether the series converges: its large terms may cancel")
    raise DivergentSumError(
        f"{diverges(lead.names | series.model.root.names)}: its terms do not tend to 0", _leading=lead
    )


def deciding(f: Formula, k: str, *others: str) -> list[QSeries]:
    """The ``directions``, or none if they leave a series of numbers open, which its expansion may yet decide."""
    choices = directions(f, k, *others)
    try:
        with suppress(DivergentSumError):
            if choices and f.names == {k}:
                convergent(choices)
    except UndecidedError:
        return []
    return choices
