"""A ball that holds the value of a constant formula, at the working precision."""

from collections.abc import Iterator
from functools import lru_cache
from math import lcm, prod

from ..arith import Poly, balls
from ..arith.balls import Ball, BallPoly
from ..errors import PoleError, UndecidedError
from ..formulas import (
    Add,
    Algebraic,
    At,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Point,
    Pow,
    Product,
    Ranged,
    RootSum,
    functions,
    is_call,
    is_integral,
    numerator,
    powers_in,
    substitute,
    value,
)
from ..limits import _check_size

Roots = dict[str, Ball]  # the values of the variables: the indices of the enclosing sums


PRECISIONS = 64, 512, 4096  # in bits: those that are tried for a decision


@lru_cache(maxsize=256)
def _integer_polynomials(f: Fraction) -> list[BallPoly]:
    """The numerator and the denominator, which are exact at any precision."""
    sides = [{int(e): c for (e,), c in p.terms()} for p in (f.frac.num, f.frac.den)]
    scale = lcm(*(int(c.q) for side in sides for c in side.values()))
    return [BallPoly([Ball(int(side.get(e, 0) * scale)) for e in range(max(side) + 1)]) for side in sides]


def _of_fraction(f: Fraction, point: Roots) -> Ball:
    if len(f.variables) == 1:
        above, below = _integer_polynomials(f)
        return above(point[f.variables[0]]) / below(point[f.variables[0]])

    def at(p: Poly) -> Ball:
        powers = ((zip(f.variables, exponents, strict=True), c) for exponents, c in p.terms())
        return sum((prod((point[x] ** int(e) for x, e in pairs), start=Ball(c)) for pairs, c in powers), Ball(0))

    return at(f.frac.num) / at(f.frac.den)


def _has_rules(f: Formula) -> bool:
    """Whether its variables may be given as balls."""
    if not f.names:
        return True
    if isinstance(f, Call) and not f.function.ball:
        return f.function.definition is not None and _has_rules(f.function.definition(*f.parts))
    return not isinstance(f, (Ranged, RootSum, At)) and all(map(_has_rules, f.parts))


class Evaluator:
    """
    Calling one gives a ball around the value of a formula. It is not finite at a pole, or if the precision is too low.

    This class knows the named functions and finite ranges, and raises ``UndecidedError`` for all else. A subclass that
    knows more overrides ``of_call``, ``of_range`` or ``of_root_sum``, and can be given to ``is_zero`` and ``sign``.
    """

    def __call__(self, f: Formula, point: Roots | None = None) -> Ball:
        point = point or {}
        if isinstance(f, Number):
            return Ball(f.value)
        if isinstance(f, Fraction):
            return _of_fraction(f, point)
        if isinstance(f, Mul):
            return prod((self(part, point) for part in f.parts), start=Ball(1))
        if isinstance(f, Add):
            return sum((self(part, point) for part in f.parts), Ball(0))
        if isinstance(f, Pow):
            return self.of_power(f, point)
        if isinstance(f, Call):
            return self.of_call(f, point)
        if isinstance(f, Ranged):
            return self.of_range(f, point)
        if isinstance(f, RootSum):
            return self.of_root_sum(f, point)
        return balls.of_algebraic(f.value) if isinstance(f, Algebraic) else self(value(f, {}), point)

    def of_power(self, f: Pow, point: Roots) -> Ball:
        if (steps := f.exponent.as_integer()) is not None:
            if steps < 0 and is_call(f.base, functions.gamma, functions.factorial):
                return (self(f.base.parts[0], point) + is_call(f.base, functions.factorial)).rgamma() ** -steps
            return self(f.base, point) ** steps
        if isinstance(f.exponent, Number) and f.exponent.value.q == 2:
            return self(f.base, point).sqrt() ** int(f.exponent.value.p)
        exponent = self(f.exponent, point)
        if f.base == -1:
            return exponent.exp_pi_i()
        return exponent.exp() if f.base == functions.E else self(f.base, point) ** exponent

    def of_call(self, f: Call, point: Roots) -> Ball:
        if rule := f.function.ball:
            result = rule(*(arguments := [self(part, point) for part in f.parts]))
            if not result.imag.is_zero() and all(x.imag.is_zero() for x in arguments) and cuts_of(f) == ():
                result = Ball(result.real)  # a rounding error could put it on both sides of another function's cut
            if result.is_finite() or f.names:
                return result
        elif f.function.definition:
            return self(f.function.definition(*f.parts), point)
        if (exact := value(f, {}, fully=True)) != f:
            return self(exact, point)
        if not rule:
            raise UndecidedError(f"no numerical value is known for {f}")
        return balls.UNKNOWN

    def of_range(self, f: Ranged, point: Roots) -> Ball:
        low, high = (value(end, {}) for end in (f.low, f.high))
        if not (isinstance(low, Number) and isinstance(high, Number)):
            raise UndecidedError(f"no numerical value is known for {f}")
        first, stop = int(low.value.ceil()), int(high.value.floor()) + 1
        backwards = stop < first and isinstance(f, Product)
        _check_size(first - stop if backwards else stop - first, "the number of terms to add", cheap=True)
        terms = self._terms(f, range(stop, first) if backwards else range(first, stop), point)
        return prod(terms, start=Ball(1)) ** (-1 if backwards else 1) if isinstance(f, Product) else sum(terms, Ball(0))

    def _terms(self, f: Ranged, indices: range, point: Roots) -> Iterator[Ball]:
        """The index goes in as a ball. Where that meets a pole or a jump, it goes in as a number."""
        is_plain, enough = _has_rules(f.body), balls.precision() // 2
        for j in indices:
            term = self(f.body, point | {f.index: Ball(j)}) if is_plain else balls.UNKNOWN
            is_good = term.is_finite() and term.rel_accuracy_bits() >= enough
            yield term if is_good else self(value(f.body, {f.index: Number(j)}), point)

    def of_root_sum(self, f: RootSum, point: Roots) -> Ball:
        """For a polynomial over Q."""

        def at(root: Ball) -> Ball:
            return self(f.body, point | {f.index: root})

        if not isinstance(f.polynomial, Leaf) or f.polynomial.names != {f.index}:
            raise UndecidedError(f"no numerical value is known for {f}")
        powers = {e: c.value for e, c in powers_in(numerator(f.polynomial), f.index).items() if isinstance(c, Number)}
        pairs = balls.roots([powers.get(e, 0) for e in range(max(powers) + 1)])
        if not f.names and is_symmetric(f.body):  # a root below the axis gives the conjugate of the one above
            return sum((at(r).real * count * (1 + (r.imag > 0)) for r, count in pairs if not r.imag < 0), Ball(0))
        return sum((at(root) * count for root, count in pairs), Ball(0))


ball = Evaluator()


def rough(f: Formula, evaluator: Evaluator = ball, bits: int = PRECISIONS[0], point: Point | None = None) -> Ball:
    """A ball at a given precision, and at a point of numbers. It is not finite if no value is known."""
    with balls.working_precision(bits):
        try:
            if point and _has_rules(f):
                return evaluator(f, {name: evaluator(x) for name, x in point.items()})
            return evaluator(substitute(f, point or {}))
        except (UndecidedError, PoleError, ZeroDivisionError, balls.NoEmbedding):
            return balls.UNKNOWN


def sample_points(f: Formula) -> Iterator[Point]:
    """Values for the parameters at which a formula is unlikely to have a zero or a pole by chance."""
    for above, below in ((1, 7), (37, 101), (-53, 19)):
        yield {name: Number(above + 2 * i) / (below + 12 * i) for i, name in enumerate(sorted(f.names))}


def cuts_of(f: Formula) -> tuple[Formula, ...] | None:
    """The formulas that are real and at most 0 on the branch cuts of the top node; ``None`` if they are not known."""
    if isinstance(f, Pow):
        return (f.base,) if f.exponent.as_integer() is None else ()
    if isinstance(f, Call) and not f.function.is_formal:
        is_continued = f.function.is_polynomial and not is_integral(f.parts[0])
        return None if f.function.definition or is_continued else f.function.cuts(*f.parts)
    return () if isinstance(f, (Leaf, Add, Mul)) else None


def is_symmetric(f: Formula) -> bool:
    """Whether conjugating the variables plainly conjugates the value."""
    return all(cuts_of(node) == () for node in f.walk())
