"""
Formulas as rational functions of their parameters and of generators, so that FLINT can compute with them.

Powers b^e = exp(e log b) are monomials in generators whose e log b are linearly independent over Q. So exp(x/2),
exp(-x) and exp(c/n) exp(-c/n) need no further relation. A radical t = b^(1/m) has the relation t^m = b.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from math import lcm
from typing import TypeVar

from ..arith import Frac, RationalNumber, integral_scale, lattices, rational
from ..formulas import (
    ONE,
    Add,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Pow,
    add,
    denominator,
    factorization,
    factors_of,
    leaf_of,
    multiply,
    numerator,
    powers_in,
    rebuilt,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ._normal_form import Expanded, expand, expanded
from ._numbers import is_algebraic, is_null_number, is_root_of_unity

Result = TypeVar("Result")
Power = tuple[Formula, Formula]  # a base and an exponent

_LARGEST_MULTIPLE = 100


def is_arithmetic(f: Formula) -> bool:
    """Whether the top node is a sum, a product or a power with an integer exponent."""
    return isinstance(f, (Add, Mul)) or (isinstance(f, Pow) and f.exponent.as_integer() is not None)


def is_rational_in(f: Formula, *names: str) -> bool:
    """Whether a formula is written as a rational function of some variables, with any constants."""
    if isinstance(f, Leaf) or f.names.isdisjoint(names):
        return True
    return is_arithmetic(f) and all(is_rational_in(part, *names) for part in f.parts)


def monomials(f: Formula) -> Iterator[tuple[Formula, RationalNumber]]:
    """The terms of a sum as pairs of a monomial and a rational number. A proper fraction counts as a monomial."""
    for term in terms_of(f):
        coefficient, factors = factors_of(term)
        if isinstance(coefficient, Number):
            yield multiply(*factors), coefficient.value
            continue
        whole, rest = divmod(coefficient.frac.num, coefficient.frac.den)
        parts = [(Frac(coefficient.frac.ring.from_dict({exponents: 1})), c) for exponents, c in whole.terms()]
        if rest:
            parts.append((Frac(rest / (c := rest.leading_coefficient()), coefficient.frac.den), c))
        yield from ((multiply(leaf_of(coefficient.variables, part), *factors), c) for part, c in parts)


def combination(target: Expanded, basis: Sequence[Expanded]) -> list[RationalNumber] | None:
    """Rational coordinates of a formula in independent ones, all multiplied out; ``None`` if there are none."""
    if not target.keys() <= {key for vector in basis for key in vector}:
        return None
    vectors = [*basis, target]
    common = multiply(*{denominator(c) for vector in vectors for c in vector.values()})  # type: ignore[arg-type]
    rows = [{(key, m): x for key, c in vector.items() for m, x in monomials(c * common)} for vector in vectors]
    scale = lcm(*(int(x.q) for row in rows for x in row.values()))
    relations = lattices.integer_kernel([{key: int((x * scale).p) for key, x in row.items()} for row in rows])
    return next(([rational(-x, v[-1]) for x in v[:-1]] for v in relations if v[-1]), None)


def exact_power(base: Formula, exponent: Formula) -> Formula:
    """The power, with exp(r pi I) as (-1)^r."""
    if base == fn.E and (turns := fn.imaginary_turns(exponent)) is not None:
        return Number(-1) ** Number(turns)
    return base**exponent


class Generators:
    """``symbols`` maps each generator to its name, which is none of those ``taken``."""

    prefix = "_c"

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self.symbols: dict[Formula, str] = {}
        self._taken = frozenset(taken)
        self._logarithms: dict[Power, Expanded] = {}  # a basis: e log b for the power b^e
        self._units: dict[Power, RationalNumber] = {}  # which rational power of it is the generator
        self._is_settling, self._is_settled = False, True

    def settled(self, convert: Callable[[], Result]) -> Result:
        """
        Call a function that hides formulas, and call it again if it has met a better generator too late.

        Without this, exp(x/2) is not known to be a root of an exp(x) that came before it.
        """
        while True:
            self._is_settling = self._is_settled = True
            found = convert()
            self._is_settling = False
            if self._is_settled:
                return found
            self.symbols.clear()

    def atom(self, f: Formula) -> Formula:
        """The symbol of a formula that is taken as a generator as it stands."""
        if f not in self.symbols:
            names = (f"{self.prefix}{i}" for i in count(len(self.symbols)))
            self.symbols[f] = next(x for x in names if x not in self._taken and x not in self.symbols.values())
        return symbol(self.symbols[f])

    def hide(self, f: Formula) -> Leaf:
        """A formula as a rational function of its variables and of the symbols."""
        return f if isinstance(f, Leaf) else self._hidden(f)  # type: ignore[return-value]

    def _hidden(self, f: Formula) -> Formula:
        if is_arithmetic(f):
            return rebuilt(f, [self.hide(part) for part in f.parts])
        base, exponent = f.parts if isinstance(f, Pow) else (f, ONE)
        if is_algebraic(f) or not base or not (isinstance(f, Pow) or f == fn.E):
            return self.atom(f)
        parts = monomials(expanded(exponent)) if base == fn.E else _whole_and_rest(exponent)
        return multiply(*(self._hidden_power(base, monomial, c) for monomial, c in parts if c))

    def _hidden_power(self, base: Formula, monomial: Formula, c: RationalNumber) -> Formula:
        """The power with the exponent c times the monomial."""
        if is_algebraic(whole := exact_power(base, monomial * c)):
            return self.hide(whole)
        for other, exponent in self._units if isinstance(base, Fraction) else ():
            if exponent == monomial and other != base and _is_positive(ratio := base / other):
                return self.hide(ratio ** (monomial * c)) * self._hidden_power(other, monomial, c)
        if monomial == 1 and base != fn.E:
            steps = int(c.floor())
            return self._root((base, ONE), c - steps) * (self.hide(base) ** steps if steps else ONE)
        if (base, monomial) not in self._logarithms:
            logarithm = expand(monomial * fn.log(base))
            if (coordinates := combination(logarithm, [*self._logarithms.values()])) is not None:
                return multiply(*(self._root(x, c * y) for x, y in zip(self._logarithms, coordinates, strict=True)))
            self._logarithms[base, monomial] = logarithm
        return self._root((base, monomial), c)

    def _root(self, power: Power, c: RationalNumber) -> Formula:
        """A rational power of a power, in the largest one of which all those met so far are powers."""
        if not c:
            return ONE
        # exp(2 x) is the square of exp(x), but a large multiple would make a polynomial of that degree.
        known = self._units.get(power, abs(c) if abs(c.p) > _LARGEST_MULTIPLE else rational(1, c.q))
        unit = known.gcd(c)
        self._is_settled &= unit == known
        if self._is_settling or power not in self._units:
            self._units[power] = unit
        return self.atom(power[0] ** (power[1] * unit)) ** (c / unit)

    def show(self, f: Formula) -> Formula:
        """With the generators in place of their symbols."""
        point = {name: constant for constant, name in self.symbols.items()}
        if not isinstance(f, Fraction) or not denominator(f).names.intersection(point):
            return substitute(f, point)
        unit, powers = factorization(denominator(f))
        return multiply(substitute(numerator(f), point) / unit, *(substitute(p, point) ** -e for p, e in powers))

    def reduced(self, f: Formula) -> Leaf:
        """As ``hide``, but an m-th root has a degree below m. ``ZeroDivisionError`` if a divisor turns out to be 0."""
        leaf, done = self.hide(f), set[Formula]()
        while roots := [
            x for x, name in self.symbols.items() if name in leaf.names and _is_radical(x) and x not in done
        ]:
            done.add(root := max(roots, key=lambda x: sum(1 for _ in x.walk())))  # the outer ones first
            name, (base, exponent) = self.symbols[root], root.parts
            order = int(exponent.value.q)  # type: ignore[attr-defined]
            sides = [powers_in(side, name) for side in (numerator(leaf), denominator(leaf))]
            if max(map(max, sides)) >= order:
                t, radicand = symbol(name), self.hide(base) ** (exponent * order)
                above, below = (
                    add(*(c * t ** int(e % order) * radicand ** int(e // order) for e, c in side.items()))
                    for side in sides
                )
                leaf = above / below  # type: ignore[assignment]
        return leaf


def _whole_and_rest(exponent: Formula) -> list[tuple[Formula, RationalNumber]]:
    """An exponent as a number and a multiple of one other formula, so that x^(2 a) is the square of x^a."""
    if not isinstance(exponent, Fraction):
        return [(ONE, exponent.value) if isinstance(exponent, Number) else (exponent, rational(1))]
    whole = rational(exponent.frac.rational_part().floor())
    rest = (exponent.frac - whole).num
    multiple = rational(integral_scale([rest]).q) * (1 if rest.leading_coefficient() > 0 else -1)
    return [((exponent - whole) / multiple, multiple), (ONE, whole)]


def _is_positive(f: Formula) -> bool:
    return isinstance(f, Number) and bool(f.value > 0)


def _is_radical(f: Formula) -> bool:
    return isinstance(f, Pow) and isinstance(f.exponent, Number) and f.base != fn.E and bool(f.base)


def collected(f: Formula) -> Formula:
    """A formula as one fraction in its generators."""
    if isinstance(f, Leaf):
        return f
    generators = Generators(f.names)
    return generators.show(generators.settled(lambda: generators.reduced(f)))


def is_null(f: Formula) -> bool | None:
    """
    Whether the numerator of a formula is 0 by the relations among powers, radicals and algebraic numbers.

    The answer is ``False`` only if all its generators are algebraic numbers.
    """
    generators = Generators(f.names)
    leaf = generators.settled(lambda: generators.reduced(f))
    numbers = {name for x, name in generators.symbols.items() if is_algebraic(x) or is_root_of_unity(x)}

    def is_null_factor(p: Formula) -> bool | None:
        coefficients: dict[Formula, list[Formula]] = defaultdict(list)
        for monomial, c in monomials(p):
            rest = substitute(monomial, dict.fromkeys(numbers, ONE))
            coefficients[rest].append(generators.show(monomial / rest) * c)
        for parts in coefficients.values():
            if not (verdict := is_null_number(add(*parts))):
                return verdict
        return True

    above = numerator(leaf)
    factors = () if numbers.isdisjoint(above.names) else factorization(above)[1]  # each lies in a smaller field
    verdicts = {is_null_factor(p) for p, _ in factors}
    if not above or True in verdicts:
        return True
    return False if None not in verdicts and leaf.names <= f.names | numbers else None
