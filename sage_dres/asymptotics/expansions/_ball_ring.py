"""The ring with balls as coefficients: bounds on its parts, and powers, logarithms, exponentials and power series."""

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...constants import ball, is_real, tidy
from ...errors import UndecidedError
from ...formulas import ONE, ZERO, Formula
from ...formulas import functions as fn
from ..bounds import positive_part
from ..summands import are_equal, exact_roots, known_sign, power_base
from . import _power_series as power_series
from ._polynomials import folded, norm, with_remainder
from ._ring import Part, Parts, Ring
from ._scales import Scale, Slow, TooEarly, by_size

_SLOWEST_DECAY = 1 / 16
_NO_EXPANSION = "there is no expansion in powers of 1/k and log(k)"


class _Factors(NamedTuple):
    """The sequence c scale exp(logarithm) (1 + h), where the last two tend to 1. ``lead`` is c, if that is known."""

    c: Ball
    lead: Formula | None
    scale: Scale
    logarithm: BallPoly
    order: int
    h: Parts


class BallRing(Ring):
    """Expansions with a proved remainder at all k >= N. Their series should converge for |u| up to ``radius``."""

    number, polynomial = ball, BallPoly

    def __init__(self, start: int, order: int, radius: int) -> None:
        super().__init__(start, order)
        self.radius = radius

    def monomial(self, scale: Scale = Scale(), c: Formula = ONE) -> Part:  # noqa: B008  (it is immutable)
        return Part([BallPoly([ball(c)])], self.order, scale, (c,))

    def _normalized(self, parts: Iterable[Part]) -> Parts:
        return [self._stripped(part) for part in parts if part.present()]

    def _stripped(self, part: Part) -> Part:
        """The same sequence, with the leading coefficients that are exactly 0 taken into the scale."""
        steps = next(j for j in range(part.order + 1) if not all(p[j].is_zero() for p in part.polynomials))
        polynomials = [p.right_shift(steps) * Ball(self.start) ** steps for p in part.polynomials]
        while not polynomials[-1].length():
            polynomials.pop()
        logs = next(m for m, p in enumerate(polynomials) if p.length())
        scale = part.scale._replace(power=part.scale.power - steps, logarithm=part.scale.logarithm + logs)
        return Part(polynomials[logs:], part.order - steps, scale, () if steps else part.leads[logs:])

    def envelope(self, part: Part) -> tuple[RealBall, RealBall]:
        """The C and d for which a part is below C u^d. It must not grow faster than a power."""
        n, scale = RealBall(self.start), part.scale
        t, d, z = n.log(), ball(scale.factorial).real, abs(ball(scale.base)).log()
        stretch = ball(scale.stretch).real * n ** ball(scale.degree).real
        rate = n * (d * (t + 1) + z) if scale.geometric_side() else RealBall(0)
        rate += stretch * ball(scale.degree).real if known_sign(scale.stretch) else 0
        if scale.side() > 0 or not rate <= 0 or (scale.geometric_side() and not d * (t + 1) + z < 0):
            raise TooEarly("a small term does not decrease yet")
        size, logs = RealBall(0), RealBall(0)
        for m, q in part.present():
            factor, exponent = scale.slow_bound(t, m)
            size, logs = size + norm(q.coeffs()) * factor, logs.max(positive_part(exponent))
        power = ball(scale.power).real
        return size * (t * (d * n + power) + z * n + stretch).exp(), (-rate - power - logs / t).lower()

    def small(self, part: Part, order: int) -> RealBall:
        """A C for which a part is below C u^order; ``TooEarly`` if it does not fall that fast yet."""
        size, decay = self.envelope(part)
        if not decay >= order:
            raise TooEarly("a small term does not decrease yet")
        return size

    def composed(self, series: power_series.PowerSeries, h: Parts) -> Parts:
        """A power series at an h that tends to 0."""
        envelopes = [self.envelope(part) for part in h]
        size, decay = sum(c for c, _ in envelopes), min([self.order, *(float(d) for _, d in envelopes)])
        if not (size < 0.5 and decay > _SLOWEST_DECAY):
            raise TooEarly("the leading term does not dominate yet")
        count = int(self.order / decay) + 1
        coefficients, rest = series(count)
        found = [Part([with_remainder(coefficients[:1], self.order, rest * size**count)], self.order)]
        # Blocks of terms share the low powers, so that there are few products.
        powers = [[Part([BallPoly([1])], self.order)], [part._replace(leads=()) for part in h]]
        while len(powers) ** 2 < count:
            powers.append(self._short_product(powers[-1], powers[1]))
        giant, factor, coefficients[0] = powers.pop(), powers[0], Ball(0)
        for first in range(0, count, len(powers)):
            pairs = zip(powers, coefficients[first:], strict=False)
            block = (x._replace(polynomials=[p * c for p in x.polynomials]) for power, c in pairs for x in power)
            found += self._short_product(self.sum(block), factor)
            factor = self._short_product(factor, giant)
        return self.sum(found)

    def _short_product(self, f: Parts, g: Parts) -> Parts:
        return [self._truncated(part) for part in self.product(f, g)]

    def _truncated(self, part: Part) -> Part:
        order = min(part.order, max(1, ceil(self.order + float(ball(part.scale.power).real))))
        return Part([folded(p, order) for p in part.polynomials], order, part.scale)

    def _analytic(self, h: BallPoly, order: int, is_logarithm: bool) -> BallPoly:
        """
        log(1 + h) or exp(h), without the constant term of h. Cauchy's estimate bounds the rest of the series.

        For a polynomial this is far quicker than ``composed``.
        """
        low, radius = [Ball(int(is_logarithm)), *h.coeffs()[1:order]], self.radius
        while not norm([Ball(0), *low[1:]], radius) < 0.5:
            if (radius := radius // 2) < 2:
                raise TooEarly("the leading term does not dominate yet")
        if not norm(h.coeffs()[1:]) < 0.5:
            raise TooEarly("the leading term does not dominate yet")
        series = balls.taylor(lambda x: x.log() if is_logarithm else x.exp(), low, order)
        rest = 0 if all(c.is_zero() for c in low[1:]) else 4 * RealBall(radius) ** -order
        return with_remainder(series, order, rest + 2 * h[order].abs_upper())

    def _with_small(self, main: Part, others: Parts) -> tuple[BallPoly, Parts]:
        """The polynomial of ``main``, with the exponentially smaller parts in its remainder; and the other parts."""
        if not main.order:
            raise UndecidedError("the leading term is not known")
        inverse, small = main.scale.raised(-ONE), [part for part in others if part.scale.side(main.scale) < 0]
        bounds = (self.small(part._replace(scale=part.scale.times(inverse)), main.order) for part in small)
        p = main.polynomials[0] + with_remainder([], main.order, sum(bounds, RealBall(0)))
        return p, self.sum(part for part in others if not any(part is x for x in small))

    def _main(self, top: Part) -> tuple[Part, Part]:
        """The leading term of a part, and a rest of lower order. A polynomial in log(k) goes into the scale."""
        low, *higher = (m for m, p in enumerate(top.polynomials) if not p[0].is_zero())
        if not higher:
            return top.split(low)
        leads = [c for m in range(low, higher[-1] + 1) if (c := top.lead(m)) is not None]
        if len(leads) <= higher[-1] - low or top.polynomials[higher[-1]][0].contains(0):
            raise UndecidedError(_NO_EXPANSION)
        scale = top.scale._replace(logarithm=top.scale.logarithm + low)
        for zero in exact_roots(leads):
            scale = scale.times(Scale(slow=frozenset([(Slow(tidy(-zero)), ONE)])))
        scale.slow_bound(RealBall(self.start).log())  # which checks that they are large
        return self.monomial(scale, leads[-1]), top.rest()

    def _factors(self, f: Parts, needs_branch: bool) -> _Factors:
        *others, top = sorted(f, key=lambda part: by_size(part.scale)) or [Part([], 0)]
        if not top.order or (others and not top.scale.compared(others[-1].scale)):
            raise UndecidedError("the leading term is not known")
        main, rest = self._main(top)
        p, h = self._with_small(main, [*others, rest])
        if (c := p[0]).contains(0):
            raise UndecidedError("the leading term is not known")
        if needs_branch and not abs(c.arg()) + main.scale.argument() < (2 if h else 2.5):
            raise UndecidedError("the argument of a root or a logarithm may lie on its cut")
        logarithm = self._analytic(p * (1 / c), main.order, True)
        if h:
            inverse = self._analytic(-logarithm, main.order, False) * (1 / c)
            h = self.product(h, [Part([inverse], main.order, main.scale.raised(-ONE))])
        return _Factors(c, main.lead(0), main.scale, logarithm, main.order, h)

    def power(self, f: Parts, s: Formula) -> Parts:
        if (steps := s.as_integer()) is not None and steps > 0:
            half = self.power(f, ONE * (steps // 2)) if steps > 1 else [self.monomial()]
            return self.product(self.product(half, half), f) if steps % 2 else self.product(half, half)
        c, lead, scale, logarithm, order, h = self._factors(f, steps is None)
        series = self._analytic(logarithm * (x := ball(s)), order, False) * c**x
        main = [Part([series], order, scale.raised(s), (lead and lead**s,))]
        return self.product(main, self.composed(power_series.binomial(x), h)) if h else main

    def log(self, f: Parts) -> Parts:
        c, lead, scale, logarithm, order, h = self._factors(f, True)
        if any(x.is_iterated for x, _ in scale.slow):
            raise UndecidedError(_NO_EXPANSION)
        slow = scale.slow_factors()
        terms = [
            (Scale(ONE), ZERO if are_equal(scale.base, ONE) else fn.log(scale.base)),
            (Scale(ONE, logarithm=ONE), scale.factorial),
            (Scale(scale.degree), scale.stretch),
            (Scale(logarithm=ONE), scale.power),
            *((Scale(slow=frozenset([(x._replace(is_iterated=True), ONE)])), e) for x, e in slow),
        ]
        rest = self.composed(power_series.logarithm, h) if h else []
        constant = Part([logarithm + c.log()], order, leads=(lead and fn.log(lead),))
        return self.sum([constant, *(self.monomial(*term) for term in terms if term[1]), *rest])

    def exp(self, f: Parts, c: Formula = ONE) -> Parts:
        """The expansion of exp(c f). The factor c is kept apart so that more coefficients of f are exact."""
        scale, plain, others = Scale(), self.monomial(c=ZERO), []
        while f:
            part, *f = f
            if part.scale.side() < 0 or (not part.scale.side() and known_sign(part.scale.power) < 0):
                others.append(part.times(self.monomial(c=c)))
                continue
            for m in (m for m, p in enumerate(part.polynomials) if not p[0].is_zero()):
                term = part.split(m)[0].times(self.monomial(c=c))
                if term.order and not term.scale.slow and term.scale.steps_above(Scale()) == 0 == term.scale.logarithm:
                    plain = Part([BallPoly([term.polynomials[0][0]])], self.order, leads=term.leads)
                else:
                    scale = scale.times(_exponential(term.scale, term.lead(0)))
            f += self.sum([part.rest()])
        return self._exp_of_bounded(scale, plain, self.sum(others))

    def _exp_of_bounded(self, scale: Scale, constant: Part, others: Parts) -> Parts:
        """A scale times the exponential of a constant and of parts that tend to 0."""
        h, order = BallPoly([]), self.order
        for i, part in enumerate(others):
            steps = Scale().steps_above(part.scale)
            if steps and not part.scale.slow and not part.scale.logarithm:
                (main, others[i]), order = part.split(0), min(order, part.order + steps)
                h = folded(main.polynomials[0].left_shift(steps) * Ball(self.start) ** -steps, order)
                break
        h, others = self._with_small(Part([h], order), others)
        series, lead = self._analytic(h, order, False) * constant.polynomials[0][0].exp(), constant.lead(0)
        found = [Part([series], order, scale, (None if lead is None else fn.E**lead,))]
        return self.product(found, self.composed(power_series.exponential, others)) if others else found


def _exponential(scale: Scale, c: Formula | None) -> Scale:
    """The scale of exp(c s), for a scale s that does not tend to 0."""
    p, logs = scale.power, scale.logarithm
    if c is not None and not scale.slow and scale.steps_above(Scale(p)) == 0 and is_real(p):
        if logs == 1 and p in (0, 1):
            return Scale(factorial=tidy(c)) if p else Scale(tidy(c))
        if not logs and p == 1:
            return Scale(base=power_base(fn.E, tidy(c)))
        if not logs and known_sign(p) > 0 > known_sign(p - 1):
            return Scale(stretch=tidy(c), degree=p)
    raise UndecidedError(_NO_EXPANSION)
