"""
The sum of a rational function over one range.

Each polar part is summed by itself, as the difference of two tails that run away from its poles. So no certificate is
ever evaluated, and the only singularities are those of the summand.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...algebra.hypergeometric import Term
from ...algebra.univariate import PartialFractions, polynomial_antidifference
from ...arith import Frac, line_of, polynomials
from ...asymptotics.limits import diverges
from ...constants import is_zero
from ...errors import DivergentSumError, UndecidedError
from ...formulas import ONE, ZERO, Formula, add, symbol, terms_of
from ...models import Model
from ...regions import Run
from ...regular import Derivation, Regular
from ...series import series_ball
from ._classical import presented
from ._substitution import at, is_integer_form, variable
from ._values import Value, root_of

Bound = Frac | None  # None is infinite


class PolarPart(NamedTuple):
    """The sum of coefficients[k - 1](a)/(x - a)^k over the roots a of a monic irreducible factor."""

    factor: Frac
    coefficients: list[Frac]

    def integer_pole(self, integers: tuple[int, ...]) -> Frac | None:
        """The pole, if it is an integer for all values of the integer parameters."""
        root = root_of(self.factor)
        return root if not root.involves([0]) and is_integer_form(root, integers) else None

    def add_sum(self, value: Value, low: Bound, high: Bound, direction: int) -> None:
        """Add the sum from low to high, given that no pole is in the range or beyond it in that direction."""
        near, far = (low, high) if direction > 0 else (high, low)
        assert near is not None
        value.add_half_line(*self, near, direction)
        if far is not None:
            value.add_half_line(*self, far + direction, direction, -1)


def polar_parts(f: Frac) -> tuple[Frac, list[PolarPart]]:
    """The antidifference of the polynomial part, and the polar parts."""
    line = line_of(f.ring)
    fractions = PartialFractions(line, f)
    parts = [
        PolarPart(line.fraction(p), [line.fraction(c) for c in fractions.laurent(p, order)])
        for p, order in line.factor(fractions.denominator)
    ]
    return line.fraction(polynomial_antidifference(line, fractions.quotient)), parts


def denominators(polynomial: Frac, parts: Sequence[PolarPart]) -> Iterator[Frac]:
    """Where none of these vanishes, the partial fractions specialize."""
    yield Frac(polynomial.den)
    for factor, coefficients in parts:
        yield from (Frac(g.den) for g in (factor, *coefficients))


def _require_convergence(model: Model, parts: Sequence[tuple[Frac, Formula]], x: str) -> None:
    """For the sum of the products of rational functions and constants."""
    leading: dict[int, Formula] = {}
    for f, constant in parts:
        ((d,), a), ((e,), b) = (max(polynomials.collect(side, [0]).items()) for side in (f.num, f.den))
        leading[d - e] = leading.get(d - e, ZERO) + model.fraction(Frac.cancelled(a, b)) * constant
    if (excess := max(leading, default=-2)) > -2:
        if (verdict := is_zero(c := leading[excess], series_ball)) and excess == -1:
            return  # each product is summed up to a multiple of log(x), and those cancel
        if verdict is not False:
            raise UndecidedError(f"cannot decide whether the series converges: {c} may be 0")
        growth = {-1: f"1/{x}", 0: "a constant", 1: x}.get(excess, f"{x}^{excess}")
        raise DivergentSumError(f"{diverges(c.names)}: for large {x} its terms behave like {growth}", _leading=c)


def rational_sum(f: Formula, run: Run) -> Derivation:
    """The sum of a regular formula that is rational in the variable of the run."""
    ends = [ZERO if end is None else end for end in (run.low, run.high)]
    model = Model([f, *ends], [run.name])
    zero = variable(model.domain.ring) * 0
    low, high = (
        None if end is None else x.rational() or zero
        for end, x in zip((run.low, run.high), model.sums[1:], strict=True)
    )
    parts, regular = [], Regular(run.outer)
    terms = [(c, model.formula([Term(zero + 1, factors)]) if factors else ONE) for c, factors in model.sums[0].merged]
    if low is None or high is None:
        _require_convergence(model, terms, run.name)
    for coefficient, constant in terms:
        total = presented(_single_sum(model, coefficient, low, high, run, regular), model, regular)
        parts += [term * constant for term in terms_of(total)]
    return regular.derivation(add(*parts))


def _single_sum(model: Model, f: Frac, low: Bound, high: Bound, run: Run, regular: Regular) -> Value:
    value, x = Value(f.ring), variable(f.ring)
    polynomial, parts = polar_parts(f)
    for g in dict.fromkeys(denominators(polynomial, parts)):
        if not g.is_constant():
            regular.require_nonzero(model.fraction(g))
    for part in parts:
        if low is None and high is None:
            part.add_sum(value, x * 0, None, 1)
            part.add_sum(value, None, x * 0 - 1, -1)
            continue
        # The scope has put each integer pole on one side, and has excluded the others from the lower end on.
        is_before = high is not None and run.known(model.fraction(root_of(part.factor)) - symbol(run.name))
        is_linear = value.line.degree(part.factor) == 1
        part.add_sum(value, low, high, -1 if low is None or (is_linear and is_before) else 1)
    if low is not None and high is not None:
        value.rational += at(polynomial, high + 1) - at(polynomial, low)
    value.merge()
    return value
