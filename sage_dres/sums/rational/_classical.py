"""A normal form as a person would write it: harmonic numbers, zeta values, cot and coth, polygamma values."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ...arith import Frac, polynomials, rational, to_sage
from ...constants import classical_values, expanded, full_line, logarithm, polygamma
from ...formulas import ONE, ZERO, Formula, Number, RootSum, Sum, add, factors_of, is_integral, symbol
from ...formulas import functions as fn
from ...models import Model
from ...regions import Condition, Kind
from ...regular import Regular
from ._substitution import at
from ._values import Tail, Value

_LARGEST_DENOMINATOR = 30  # of a point at which values are written in pi, logarithms and zeta values


def presented(value: Value, model: Model, regular: Regular) -> Formula:
    """The formula of a value over the domain of a model. This uses the value up."""
    if not value.tails and not value.sums:
        return model.fraction(value.rational)
    return _Presentation(value, model, regular).formula()


class _Presentation:
    def __init__(self, value: Value, model: Model, regular: Regular) -> None:
        self._value, self._line, self._scope, self._regular = value, value.line, regular.scope, regular
        self._names, self._of = model.names, model.fraction
        self._root_sums: dict[Frac, list[Formula]] = defaultdict(list)
        self._classical: dict[int, dict[Any, Formula]] = defaultdict(dict)
        self._terms: list[Formula] = []

    def formula(self) -> Formula:
        value = self._value
        for tail in list(value.tails):
            self._turn(tail)
        for tail in sorted(value.tails, key=_rank):
            self._reflect(tail)
        for tail in sorted(value.tails, key=lambda tail: tail.centre.rational_part()):
            self._multiply(tail)
        value.standardize()
        for tail in sorted(value.tails, key=_rank):
            self._add_tail(tail, value.tails[tail])
        constants = [classical_values(order, self._classical[order]) for order in sorted(self._classical, reverse=True)]
        roots = [RootSum(add(*body), self._names[0], self._of(p)) for p, body in self._root_sums.items()]
        boxes = []
        for summand, counts, regular in value.sums:
            box = self._of(summand) if regular else fn.finite_part(self._of(summand))
            for name, count in reversed(list(zip(self._names, counts, strict=False))):
                box = Sum(box, name, ZERO, self._of(count - 1))
            boxes.append(box)
        return add(*self._terms, *constants, *roots, *boxes, self._of(value.rational))

    def _add_classical(self, tail: Tail, centre: Any, weight: Frac) -> None:
        weights, point = self._classical[tail.order], to_sage(centre + 1 - centre.ceil())
        weights[point] = self._of(weight) + weights.get(point, ZERO)

    def _small_centre(self, tail: Tail) -> Any:
        centre = tail.centre.as_rational() if self._line.degree(tail.modulus) == 1 else None
        return centre if centre is not None and centre.q <= _LARGEST_DENOMINATOR else None

    def _is_natural(self, tail: Tail, centre: Frac) -> bool:
        if self._line.degree(tail.modulus) != 1:
            return False
        form = self._of(centre)
        return is_integral(form) and self._scope.known(form - 1)

    def _add_tail(self, tail: Tail, weight: Frac) -> None:
        order, centre = tail.order, self._small_centre(tail)
        is_alone = centre is not None and (centre.q == 1 or [tail] in self._value.orbits())
        if is_alone and 0 < centre <= 1:
            self._add_classical(tail, centre, weight)
        elif self._is_natural(tail, tail.centre):
            self._terms.append(expanded(fn.harmonic(self._of(tail.centre - 1), order) * self._of(-weight)))
            self._add_classical(tail, rational(1), weight)
        else:
            self._over_roots(tail, weight, lambda root: polygamma(order, root + self._of(tail.centre)))

    def _turn(self, tail: Tail) -> None:
        """psi(n + 1/2) for psi(1/2 - n), since Z_k(z) + (-1)^k Z_k(1 - z) has the period 1."""
        value, constant = self._value, tail.centre.rational_part()
        if tail not in value.tails or self._line.degree(tail.modulus) != 1 or constant.q == 1:
            return
        moving = self._of(tail.centre - constant)
        if not moving.names or not is_integral(moving) or not self._scope.known(-moving):
            return
        weight, sign, rest = value.tails.pop(tail), (-1) ** tail.order, tail.centre * 0 + (constant - constant.floor())
        for centre, factor in ((-tail.centre + 1, -sign), (rest, 1), (-rest + 1, sign)):
            value.add_tail(tail._replace(centre=centre), weight * factor)
        value.merge()

    def _multiply(self, tail: Tail) -> None:
        """The Z_k(z + j/q) add up to q^k Z_k(q z). Use that where it leaves only harmonic numbers."""
        value, z, q = self._value, tail.centre, int(tail.centre.rational_part().q)
        if tail not in value.tails or z.is_constant() or not 1 < q <= _LARGEST_DENOMINATOR:
            return
        if q == 2 and tail.is_short(steps := -int(z.rational_part().floor())) and self._is_natural(tail, z * 2):
            tail = value.move(tail, max(steps, 0))  # H(2 n), and not H(2 n - 2), which fails at 0
            z = tail.centre
        weight, members = value.tails.get(tail, z * 0), [tail._replace(centre=z + rational(j, q)) for j in range(q)]
        others = [x for x in members if not self._is_natural(x, x.centre)]
        if (
            len(others) == q - 1
            and self._is_natural(tail, z * q)
            and all(value.tails.get(x, 0) == weight for x in others)
        ):
            for member in members:
                value.add_tail(member, -weight)
            value.add_tail(tail._replace(centre=z * q), weight * q**tail.order)
            value.merge()
            if tail.order == 1:
                self._terms.append(expanded(logarithm(q) * self._of(weight * q)))

    def _square_root(self, square: Frac) -> tuple[Formula, bool]:
        """An s with s^2 = square, or with ``True`` an s with (I s)^2 = square if that looks more like a real."""
        outside, core = self._line.one / Frac(square.den), Frac(square.num * square.den)
        for p, exponent in polynomials.factor(core.num):
            outside, core = outside * Frac(p) ** (exponent // 2), core / Frac(p) ** (exponent // 2 * 2)
        lead = Frac.constant(square.ring, core.num.leading_coefficient()).as_rational()
        if lead is None:
            return self._of(outside) * fn.sqrt(self._of(core)), False
        scale = factors_of(fn.sqrt(abs(lead)))[0]
        assert isinstance(scale, Number)
        inside = self._of(core / (scale.value**2 * (1 if lead > 0 else -1)))
        return self._of(outside) * scale * fn.sqrt(inside), lead < 0

    def _over_roots(self, tail: Tail, weight: Frac, function: Callable[[Formula], Formula]) -> None:
        """Add the sum of weight(r) function(r) over the roots, which are written out up to degree 2."""
        line = self._line
        if line.degree(tail.modulus) > 2:
            self._root_sums[tail.modulus].append(expanded(function(symbol(self._names[0])) * self._of(weight)))
            return
        roots: list[Formula] = [ZERO]
        if line.degree(tail.modulus) == 2:
            root, imaginary = self._square_root(-line.coefficient(tail.modulus, 0))
            roots = [root * (fn.I if imaginary else ONE) * sign for sign in (1, -1)]
        slope, constant = (self._of(line.coefficient(weight, e)) for e in (1, 0))
        self._terms += [expanded(function(root) * (root * slope + constant)) for root in roots]

    def _reflect(self, tail: Tail) -> None:
        """Z_k(z) + (-1)^k Z_k(1 - z) is the sum over all integers, a polynomial in cot(pi z)."""
        value, line = self._value, self._line
        if tail not in value.tails or self._of(tail.centre).names & self._scope.integers:
            return
        if (centre := self._small_centre(tail)) is not None and centre.q == 1:
            return
        modulus, weight = line.monic(at(tail.modulus, -line.x)), value.tails[tail]
        mirrored = at(weight, -line.x) * (-1) ** tail.order
        for other, other_weight in list(value.tails.items()):
            steps = (-tail.centre + 1 - other.centre).as_integer()
            if (other.modulus, other.order) != (modulus, tail.order) or steps is None or not tail.is_short(steps):
                continue
            if other == tail:  # the part of the weight that is its own mirror image is shared out
                weight = mirrored = (weight + mirrored) / 4
            elif other_weight != mirrored:
                continue
            if weight:
                value.add_tail(value.move(other, steps, mirrored), -mirrored)
                value.add_tail(tail, -weight)
                self._add_full_line(tail, weight)
            return

    def _add_full_line(self, tail: Tail, weight: Frac) -> None:
        line, order = self._line, tail.order
        if (number := self._small_centre(tail)) is not None:
            self._add_classical(tail, number, weight)
            self._add_classical(tail, -number, weight * (-1) ** order)
            return
        centre = tail.centre - int(tail.centre.rational_part().floor())
        poles, k = self._of(Frac(at(tail.modulus, line.x - centre).num)), self._names[0]
        if poles.names != {k}:
            self._regular.require(Condition(Kind.NO_INTEGER_ZERO, poles, k))
        if line.degree(tail.modulus) == 2 and (centre * 2).as_integer() is not None:
            root, imaginary = self._square_root(-line.coefficient(tail.modulus, 0))
            unit, functions = (fn.I, (fn.coth, fn.tanh)) if imaginary else (ONE, (fn.cot, fn.tan))
            # cot(i y) = -i coth(y), and cot(y + pi/2) = -tan(y); both roots give the same.
            cotangent = functions[bool(centre)](fn.PI * root) * unit * (-1 if centre or imaginary else 1)
            factor = self._of(line.coefficient(weight, order % 2)) * (root * unit if order % 2 else ONE)
            self._terms.append(expanded(full_line(order, cotangent) * factor * 2))
        else:
            self._over_roots(tail, weight, lambda r: full_line(order, fn.cot(fn.PI * (r + self._of(centre)))))


def _rank(tail: Tail) -> tuple:
    """An order of printing that does not depend on how the value was found."""
    centre = tail.centre
    return centre.is_constant(), -tail.order, str(tail.modulus), str(centre.num).startswith("-"), str(centre)
