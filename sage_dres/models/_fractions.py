"""
Fractions in sums, products and sequences, such as 1/(k harmonic(k) harmonic(k - 1)), as a class of summands.

Each of those becomes a generator of a difference field, where Karr's algorithm or parallel summation looks for an
antidifference. The generators may have relations that the field does not know, so a failure proves nothing.
"""

from collections.abc import Sequence
from contextlib import suppress

from ..algebra import fields
from ..arith import Frac
from ..constants import Constants
from ..errors import LimitError
from ..formulas import (
    ZERO,
    Add,
    Call,
    Formula,
    Leaf,
    Mul,
    Number,
    Pow,
    Recurrent,
    add,
    as_power,
    factorization,
    frac_of,
    leaf_of,
    multiply,
    prime_exponents,
    rebuilt,
    shifted,
    substitute,
    symbol,
)
from .collecting import collected
from .generators import LONGEST_MOVE, Outside, difference, end_of, integer_slope, is_sum, moved_to, with_end
from .terms import SummandClass, Telescoped

_MOST_GENERATORS = 6
_BOUNDS = fields.Bounds([], 2, 1, 24)


class _Field:
    """``meanings`` has the formula of each generator, by its name."""

    def __init__(self, k: str, integers: Sequence[str]) -> None:
        self._k, self._integers, self.constants = k, (k, *integers), Constants()
        self.meanings: dict[str, Formula] = {}
        self.images: dict[str, Formula] = {}

    def element(self, f: Formula) -> Formula:
        """A rational function of k and the names."""
        base, exponent = as_power(f)
        if isinstance(f, Leaf) or self._k not in f.names:
            return self.constants.hide(f)
        if isinstance(f, (Add, Mul)):
            return rebuilt(f, [self.element(part) for part in f.parts])
        if exponent != 1:
            return self.element(base) ** exponent
        if (known := next((name for name, x in self.meanings.items() if x == f), None)) is not None:
            return symbol(known)
        if isinstance(f, Call) and isinstance(f.function, Recurrent):
            return self._term(f, f.function)
        if (
            isinstance(f, Pow)
            and isinstance(f.base, Number)
            and f.base
            and (slope := integer_slope(f.exponent, self._k))
        ):
            return self._power(f.base, slope) * self.element(f.base ** (f.exponent - slope * symbol(self._k)))
        return self._sum(f) if is_sum(f) else self._product(f)

    def _named(self, f: Formula) -> str:
        if len(self.images) >= _MOST_GENERATORS:
            raise Outside
        self.meanings[name := f"_t{len(self.meanings)}"] = f
        return name

    def _sum(self, f: Formula) -> Formula:
        for x in filter(is_sum, self.meanings.values()):
            steps = (end_of(f) - end_of(x)).as_integer()
            if steps is not None and abs(steps) <= LONGEST_MOVE and with_end(f, end_of(x)) == x:
                return self.element(moved_to(f, end_of(x)))
        increment, name = self.element(difference(f, self._k)), self._named(f)
        self.images[name] = symbol(name) + increment
        return symbol(name)

    def _power(self, base: Number, slope: int) -> Formula:
        """base^(slope k) in the powers of primes, which are independent."""
        primes = [(-1, 1)] * (base.value < 0 and slope % 2)
        primes += [(p, e * slope) for p, e in prime_exponents(base.value).items()]
        return multiply(*(self._product(Number(p) ** symbol(self._k)) ** e for p, e in primes))

    def _product(self, f: Formula) -> Formula:
        for name in self.images:
            if isinstance(quotient := collected(f / self.meanings[name], self._integers), Leaf):
                return quotient * symbol(name)
        if not isinstance(ratio := collected(shifted(f, self._k, 1) / f, self._integers), Leaf):
            raise Outside
        name = self._named(f)
        self.images[name] = ratio * symbol(name)
        return symbol(name)

    def _term(self, f: Call, a: Recurrent) -> Formula:
        """The generators are the first term that is met and the ones after it. The recurrence leads to the others."""
        (m, *values), order, operator = f.parts, a.recurrence.order, a.recurrence.operator
        if (m - symbol(self._k)).names or self._k in frozenset().union(*(x.names for x in values)):
            raise Outside
        known = [
            x for x in self.meanings.values() if isinstance(x, Call) and x.function == a and x.parts[1:] == f.parts[1:]
        ]
        if not known:
            names = [self._named(a(m + i, *values)) for i in range(order)]
            self.images |= dict(zip(names, map(symbol, names[1:]), strict=False))
            self.images[names[-1]] = self.element(a(m + order, *values))
            return symbol(names[0])
        if (steps := (m - known[0].parts[0]).as_integer()) is None or abs(steps) > _MOST_GENERATORS + order:
            raise Outside
        place = order if steps > 0 else 0
        point = {a.recurrence.n: m - place} | dict(zip(a.parameters, values, strict=True))
        weights = [substitute(-c / operator[place], point) for c in operator]
        return self.element(add(*(c * a(m - place + i, *values) for i, c in enumerate(weights) if i != place)))


def _has_divisor(f: Formula, k: str) -> bool:
    """Whether it divides by what may vanish, and so is no polynomial."""
    divisors = (base for base, exponent in map(as_power, f.walk()) if exponent < 0 and k in base.names)
    return any(isinstance(x, Add) or is_sum(x) or isinstance(getattr(x, "function", None), Recurrent) for x in divisors)


def _antidifference(f: Formula, k: str, integers: Sequence[str]) -> Formula | None:
    field = _Field(k, integers)
    element, *images = field.element(f), *field.images.values()
    leaves = [x for x in (element, *images) if isinstance(x, Leaf)]
    parameters = frozenset().union(*(x.names for x in leaves)) - {k, *field.images}
    names = (k, *field.images, *sorted(parameters))
    summand, *fractions = (frac_of(x, names) for x in leaves)
    if not fractions or not isinstance(g := fields.solve(fields.Shift(fractions), summand**0, summand, _BOUNDS), Frac):
        return None
    unit, powers = factorization(leaf_of(names, g))
    return multiply(Number(unit), *(substitute(field.constants.show(p), field.meanings) ** e for p, e in powers))


class Fractions(SummandClass):
    def decompose(self, f: Formula, k: str, integers: Sequence[str]) -> tuple[Formula, Formula] | None:
        with suppress(Outside, LimitError, ZeroDivisionError):
            if _has_divisor(f, k) and (g := _antidifference(f, k, integers)) is not None:
                return g, ZERO
        return None

    def telescope(self, f: Formula, k: str, n: str, integers: Sequence[str]) -> Telescoped | None:
        return None
