"""
Series of q-terms as infinite products, for |Q| < 1.

Put a variable y into the ratio r(x) of the terms: into a parameter, into the argument, or into one factor. Where the
sum F(y) has a telescoper of order 1 without boundary terms, F(y) = R(y) F(Q y). If r(x, y) is regular at the origin,
then F is meromorphic for |y| <= 1 and regular at 0, so that F(1) = F(0) R(1) R(Q) R(Q^2) ... And F(0) is simpler.
"""

from collections.abc import Iterator
from itertools import combinations

from ...algebra import Telescoper
from ...algebra.hypergeometric import MultiplesReduction, kernel_of
from ...arith import Dilation, Frac, polynomials
from ...asymptotics.limits import QPart, QSeries, lowest
from ...formulas import ONE, ZERO, Formula, Number, add, multiply, qpochhammer, value
from ...models import QModel, first_regular, q_infinite_product

_MOST_DEFORMATIONS = 3  # one after the other
_MOST_STEPS_BACK = 50


def _scaled(f: Frac, index: int, factor: Frac) -> Frac:
    return Dilation(factor, index)(f)


def _deformations(model: QModel, ratio: Frac) -> Iterator[Frac]:
    """Rational functions of x and y that are the ratio at y = 1."""
    line, y = model.line, Frac(ratio.ring.gen(1))
    factors = [(Frac(p), e) for side, e in ((ratio.den, -1), (ratio.num, 1)) for p, _ in polynomials.factor(side)]
    factors = [(p, e) for p, e in factors if line.degree(p) > 0 and len(p.num) > 1]
    steps = sorted(
        {1, 2, lowest(ratio)[0] or 1, *(line.degree(p) for p, _ in factors), line.degree(Frac(ratio.den)) or 1}
    )
    yield from (ratio * y**step for step in steps)
    for i in range(2, len(model.names)):
        if ratio.involves([i]) and not model.shift.q.involves([i]):
            yield from (_scaled(ratio, i, y ** (step * sign)) for step in steps for sign in (1, -1))
    pairs = [(p * r, e) for (p, e), (r, f) in combinations(factors, 2) if e == f and len(p.num * r.num) == 2]
    for p, e in factors + pairs:
        moved, argument = ((y**2, y**0), (y, y ** line.degree(p)))[e < 0]
        yield ratio * (_scaled(p, 0, moved) / p) ** e * argument


def _is_regular(model: QModel, ratio: Frac) -> bool:
    """Whether the series converges locally uniformly for |y| <= 1, and its terms are continuous at y = 0 and 1."""
    den = Frac(ratio.den)
    if not (corner := den.substitute({0: 0})) or corner.involves([1]):
        return False
    if len(polynomials.collect(ratio.num.subs({0: 0}), [1])) > 1:
        return False
    return not first_regular(model, [den.substitute({1: 0}), den.substitute({1: 1})], 0)


def _first_order(model: QModel, ratio: Frac) -> Frac | None:
    """The R with F(y) = R(y) F(Q y), with x written for y; ``None`` if there is no such equation."""
    second, one = Dilation(model.shift.q, 1), ratio**0
    kernel = kernel_of(model.line, [(second(ratio), 1), (ratio, -1)])
    if not kernel.is_trivial() or first_regular(model, [kernel.shell], 0):
        return None
    ratios = [(ratio, 1)], [(kernel.shell / kernel.shell.substitute({0: 1}), 1)]
    reduction = MultiplesReduction(model.line, second, [ratios])
    telescoper = Telescoper(reduction, reduction.element(one))
    if telescoper.obstruction() is not None or not telescoper.has_order(1) or len(telescoper.operator()) != 2:
        return None
    g = reduction.multiplier(telescoper.certificate())
    falls = not ratio.substitute({0: 0, 1: 0})  # for small y, faster than any power of Q^k
    if g and (g.num.subs({0: 1}) or (lowest(g)[0] < 0 and not falls)):
        return None
    return -(telescoper.operator()[0] ** -1).swapped(1)


def _from_one(model: QModel, ratio: Frac, depth: int = _MOST_DEFORMATIONS) -> Formula | None:
    """The sum of the terms with this ratio, of which the first is 1."""
    if not ratio:
        return ONE
    for deformed in _deformations(model, ratio) if depth else ():
        if not _is_regular(model, deformed) or (factor := _first_order(model, deformed)) is None:
            continue
        if lowest(factor) == (0, 1) and not first_regular(model, [factor], 0):
            product = q_infinite_product(model, factor)
            if product and (rest := _from_one(model, deformed.substitute({1: 0}), depth - 1)):
                return product * rest
    return None


def _part_sum(series: QSeries, part: QPart) -> Formula | None:
    """The series of one part. Such a product starts right after a pole of the ratio, so terms are added or dropped."""
    model, shift = series.model, series.model.shift
    if part.weight.involves([series.index]):
        return None
    term = model.formula([part.core._replace(coefficient=part.core.coefficient * part.weight)])
    ratio = part.ratio * shift(part.weight) / part.weight
    start = first_regular(model, [ratio], -_MOST_STEPS_BACK)
    if start == -_MOST_STEPS_BACK or (total := _from_one(model, shift(ratio, start))) is None:
        return None
    values = {j: value(term, {series.k: Number(j)}, fully=True) for j in range(min(start, 0), max(start, 0) + 1)}
    return values[start] * total + add(*(values[j] for j in range(start))) - add(*(values[j] for j in range(start, 0)))


def q_series_sum(series: QSeries) -> Formula | None:
    """The closed form of a convergent series. Its model must have a second integer, which is not in the summand."""
    if series.direction < 0:
        return None
    parts = [_part_sum(series, part) for part in series.parts]
    return None if None in parts else add(*filter(None, parts))


def triple_product(series: QSeries) -> Formula | None:
    """Jacobi's sum over all integers of the terms whose ratio is z x^s (DLMF 17.8.1)."""
    parts = []
    for part in series.parts:
        slope, z = lowest(part.ratio)
        if slope <= 0 or part.ratio != z * Frac(z.ring.gen(0)) ** slope or part.weight.involves([0, series.index]):
            return None
        model, p, one = series.model, series.base**slope, z**0
        ratio = polynomials.product((one - a * part.ratio / z for a in (p, -z, -p / z)), one)
        product = multiply(*(qpochhammer(model.fraction(a), model.fraction(p)) for a in (p, -z, -p / z)))
        if series.direction > 0:
            product = ZERO if first_regular(model, [ratio], 0) else q_infinite_product(model, ratio) or product
        parts.append(model.fraction(part.weight) * series.core_at(part, 0) * product)
    return add(*parts)
