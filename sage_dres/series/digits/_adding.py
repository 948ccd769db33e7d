"""Series that converge fast: the sum of the first terms, and a bound on all others."""

from functools import reduce
from math import ceil, log

from ...arith import balls
from ...arith.balls import Ball, BallPoly, RealBall
from ...asymptotics.bounds import Estimates
from ...asymptotics.limits import ROUGH_BITS
from ...asymptotics.summands import SeriesTerm, ball_polynomials, coefficients, values
from ...constants import Evaluator, ball
from ...formulas import Formula, add, shifted, symbol
from ...limits import _check_size

_FIRST = 8


def largest_term(f: Formula, k: str, evaluator: Evaluator) -> RealBall:
    """The size of the largest of the first few terms. The error that is allowed is relative to it."""
    with balls.working_precision(ROUGH_BITS):
        return reduce(RealBall.max, (x.abs_upper() for x in values(f, k, 0, _FIRST, evaluator)))


def partial_sum(f: Formula, term: SeriesTerm | None, k: str, count: int, evaluator: Evaluator) -> Ball:
    """The sum of f over k < count. If it is a ``term`` with rational parameters, that is by binary splitting."""
    if term and not term.powers and not term.nested:
        above, below = coefficients(term.rational, k)
        divisor = add(*(c * symbol(k) ** i for i, c in enumerate(below)))
        p, q = ball_polynomials(*coefficients(term.ratio(k) * divisor / shifted(divisor, k, 1), k))
        if all(c.is_exact() for c in (*p, *q)):
            return balls.split_sum(BallPoly(list(map(ball, above))), p, q, count) / ball(below[0])
    return sum(values(f, k, 0, count, evaluator), Ball(0))


def _enough_terms(f: Formula, term: SeriesTerm | None, k: str, scale: RealBall, bits: int) -> tuple[int, Ball]:
    """How many terms give that many bits, and a ball for the rest. A bound at N predicts how many more are needed."""
    start = _FIRST
    while True:
        _check_size(start // 4, "the number of terms to add", cheap=True)
        estimates, more = Estimates(k, start, longest=start), start
        size = estimates.of_term(term) if term else estimates.size(f)
        if (rest := size.upper.total(start)).is_finite():
            least, rate = size.lower.constant.exp().abs_lower(), size.upper.rate(start)
            scale = scale.max(least) if least > 0 else rest if scale.is_zero() else scale
            excess = float((rest / scale).abs_upper().log()) + bits * log(2)
            more = 0 if excess <= 0 else ceil(min(excess / -float(rate), 8 * start)) if rate < 0 else start
            if 2 * more <= start:
                return start + more, size.any_unit * (rest * (rate * more).exp()).abs_upper()
        start = max(start + start // 2, (start + more) // 2)


def by_adding(f: Formula, term: SeriesTerm | None, k: str, evaluator: Evaluator) -> Ball:
    """The series of f, which may be known to be a ``term``."""
    if not (scale := largest_term(f, k, evaluator)).is_finite():
        return balls.UNKNOWN
    bits = balls.precision()
    with balls.working_precision(ROUGH_BITS):
        count, rest = _enough_terms(f, term, k, scale, bits)
    return partial_sum(f, term, k, count, evaluator) + rest
