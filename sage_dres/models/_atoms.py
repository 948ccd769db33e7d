"""
The first step to a model: whatever is neither rational nor a hypergeometric factor gets a symbol.

What is left consists of sums and products of leaves, of powers, and of gammas and their like over leaves.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from math import lcm
from typing import TypeVar

from ..arith import Frac, RationalNumber, integral_scale
from ..constants import is_algebraic
from ..formulas import (
    ONE,
    ZERO,
    Add,
    Call,
    Formula,
    Fraction,
    Leaf,
    Mul,
    Number,
    Pow,
    Product,
    Ranged,
    add,
    as_power,
    denominator,
    factorization,
    factors_of,
    fresh_name,
    is_call,
    leaf_of,
    multiply,
    powers_in,
    rebuilt,
    replaced,
    shifted,
    special,
    substitute,
    symbol,
    terms_of,
)
from ..formulas import functions as fn
from ..limits import _check_size
from ._q_forms import in_q_symbols

GAMMAS = {
    fn.gamma: "gamma",
    fn.factorial: "factorial",
    fn.binomial: "binomial",
    fn.rising: "rising",
    fn.falling: "falling",
}
_WAVES = fn.sin, fn.cos, special.sinh, special.cosh
_ROOT_PI = fn.PI**fn.HALF
_LONGEST_ALIGNMENT = 200

Binder = TypeVar("Binder", bound=Ranged)


def slope_in(f: Formula, name: str) -> Leaf | None:
    """The coefficient of a variable in a leaf of degree at most 1 in it, or ``None``."""
    if not isinstance(f, Leaf) or name in denominator(f).names:
        return None
    powers = powers_in(f, name)
    return powers.get(1, Number(0)) if max(powers) <= 1 else None


def has_integer_slope(f: Formula, name: str) -> bool:
    if f.linear is not None:
        return name not in f.names or bool(f.linear[0][name].q == 1)
    return name not in f.names or ((slope := slope_in(f, name)) is not None and slope.as_integer() is not None)


def expanded(f: Formula) -> Formula:
    """With products of sums multiplied out."""
    if isinstance(f, Add):
        return add(*map(expanded, f.parts))
    if not isinstance(f, Mul):
        return f
    terms: list[Formula] = [ONE]
    for part in f.parts:
        terms = [a * b for a in terms for b in terms_of(expanded(part))]
    return add(*terms)


def monomials(f: Formula) -> Iterator[tuple[Formula, RationalNumber]]:
    """The terms of a sum, each apart from its rational coefficient."""
    for term in terms_of(f):
        coefficient, factors = factors_of(term)
        if isinstance(coefficient, Fraction) and coefficient.frac.den.is_one():
            for exponents, c in coefficient.frac.num.terms():
                monomial = Frac(coefficient.frac.ring.from_dict({exponents: 1}))
                yield multiply(leaf_of(coefficient.variables, monomial), *factors), c
        else:
            yield (multiply(*factors), coefficient.value) if isinstance(coefficient, Number) else (term, ONE.value)


def as_exponentials(f: Formula) -> Formula | None:
    """A circular or hyperbolic sine or cosine."""
    if not is_call(f, *_WAVES):
        return None
    unit = fn.I if is_call(f, fn.sin, fn.cos) else ONE
    up, down = fn.E ** (unit * f.parts[0]), fn.E ** (-unit * f.parts[0])
    return (up + down) / 2 if is_call(f, fn.cos, special.cosh) else (up - down) / (2 * unit)


def rounded(f: Formula, integers: Collection[str]) -> Formula:
    """Without the floors and ceilings of forms that have integer slopes. So (2k + 1)!! is a hypergeometric term."""
    if not any(is_call(x, fn.floor, fn.ceil) for x in f.walk()):
        return f
    f = rebuilt(f, [rounded(part, integers) for part in f.parts])
    form = f.parts[0].linear if is_call(f, fn.floor, fn.ceil) else None
    if form is None or any(name not in integers or slope.q != 1 for name, slope in form[0].items()):
        return f
    return f.parts[0] - form[1] + int(form[1].floor() if is_call(f, fn.floor) else form[1].ceil())


def with_integer_bounds(f: Binder) -> Binder:
    """Bounds round inwards."""
    low, high = (rounding(x) if _is_fractional(x) else x for rounding, x in ((fn.ceil, f.low), (fn.floor, f.high)))
    return type(f)(f.body, f.index, low, high)


def _is_fractional(x: Formula) -> bool:
    return x.linear is not None and any(c.q != 1 for c in (*x.linear[0].values(), x.linear[1]))


def in_risings(f: Product) -> Formula:
    """A product of a rational function or of a power, with its linear factors as rising factorials."""
    f = with_integer_bounds(f)
    body, j, count = f.body, f.index, f.high - f.low + 1
    base, exponent = as_power(body)
    if j not in body.names:
        return body**count
    if isinstance(body, Mul) or exponent != 1:
        pairs = map(as_power, body.parts) if isinstance(body, Mul) else [(base, exponent)]
        return multiply(*(in_risings(Product(part, j, f.low, f.high)) ** e for part, e in pairs))
    if not isinstance(body, Fraction):
        return in_q_symbols(f)
    unit, powers = factorization(body)
    constant, factors = Number(unit) * 1, []
    for p, e in powers:
        degree, lead = max(powers_in(p, j).items())
        constant *= lead**e
        if degree == 1:
            factors.append(fn.rising(substitute(p / lead, {j: f.low}), count) ** e)
        elif degree:
            factors.append(Product(p / lead, j, f.low, f.high) ** e)
    return multiply(constant**count, *factors)


def aligned(formulas: Sequence[Formula], fully: bool = False) -> list[Formula]:
    """Calls of a function with a ``step``, whose arguments differ by integers, all go back to the lowest argument."""
    groups: dict[tuple, dict[int, Call]] = defaultdict(dict)
    for node in (node for f in formulas for node in f.walk() if isinstance(node, Call) and node.function.step):
        place = node.function.step(*node.parts)[0]  # type: ignore[misc]
        if isinstance(x := node.parts[place], Leaf):
            offset = int((x.value if isinstance(x, Number) else x.frac.rational_part()).floor())
            groups[node.function, place, x - offset, *node.parts[:place], *node.parts[place + 1 :]][offset] = node
    images: dict[Formula, Formula] = {}
    for (function, place, start, *others), members in groups.items():
        lowest, steps = min(members), []
        if fully:
            _check_size(max(members) - lowest, "the number of terms to evaluate", cheap=not start.names)
        for offset in range(lowest, max(members) if fully else min(max(members), lowest + _LONGEST_ALIGNMENT)):
            steps.append(function.step(*others[:place], start + offset, *others[place:])[1])
            if offset + 1 in members:
                images[members[offset + 1]] = add(members[lowest], *steps)
    if not images:
        return list(formulas)
    # Within a range, harmonic(n - j - 1) + 1/(n - j) has a pole that harmonic(n - j) has not.
    return [replaced(f, lambda x: x if isinstance(x, Ranged) else images.get(x)) for f in formulas]


class Atoms:
    """
    ``symbols`` maps each algebraic constant and each unknown to its name. ``irregular`` has the integers in which the
    argument of a gamma has no integer slope.
    """

    def __init__(self, names: frozenset[str], integers: Sequence[str]) -> None:
        self._names, self._integers = names, [name for name in integers if name in names]
        self.symbols: dict[Formula, str] = {}
        self.irregular: set[str] = set()
        self._roots: dict[Formula, int] = {}

    def survey(self, formulas: Sequence[Formula]) -> None:
        """Find the finest root of each exponential, so that exp(x/2), exp(-x) and sin(x) are powers of one atom."""
        for node in (node for f in formulas for node in f.walk()):
            for x in as_exponentials(node).walk() if is_call(node, *_WAVES) else [node]:  # type: ignore[union-attr]
                for monomial, c in monomials(expanded(x.exponent)) if isinstance(x, Pow) and x.base == fn.E else ():
                    key = multiply(*self._without_integers(monomial))
                    self._roots[key] = lcm(self._roots.get(key, 1), int(c.q))

    def _without_integers(self, monomial: Formula) -> tuple[Formula, ...]:
        coefficient, factors = factors_of(monomial)
        is_polynomial = denominator(coefficient).names.isdisjoint(self._integers)
        return substitute(coefficient, dict.fromkeys(self._integers if is_polynomial else (), ONE)) or ONE, *factors

    def _exponential(self, exponent: Formula) -> Formula:
        factors = []
        for monomial, c in monomials(expanded(exponent)):
            root = lcm(self._roots.get(monomial, 1), int(c.q))
            whole = _exact_power(fn.E, monomial * c)
            factors.append(
                self.atom(whole) if is_algebraic(whole) else self.atom(fn.E ** (monomial / root)) ** (c * root)
            )
        return multiply(*factors)

    def atom(self, f: Formula) -> Leaf:
        if f not in self.symbols:
            self.symbols[f] = fresh_name(f"constant{len(self.symbols)}", {*self._names, *self.symbols.values()})
        return symbol(self.symbols[f])

    def hidden(self, prepared: Sequence[Formula], part: Formula) -> list[Formula]:
        """Make an atom of a part of some prepared formulas."""
        atom = self.atom(substitute(part, {name: f for f, name in self.symbols.items()}))
        return [replaced(f, {part: atom}.get) for f in prepared]

    def fraction(self, f: Formula) -> Formula:
        """A leaf for any formula."""
        if isinstance(f, Leaf):
            return f
        base, exponent = as_power(f)
        if isinstance(f, (Add, Mul)) or exponent != 1:
            return rebuilt(f, [self.fraction(part) for part in f.parts])
        if f == fn.E or (isinstance(f, Pow) and f.base == fn.E and not is_algebraic(f)):
            return self._exponential(f.parts[1] if f.parts else ONE)
        if isinstance(f, Pow) and isinstance(f.exponent, Leaf) and not is_algebraic(f):
            return self._root_power(f.base, f.exponent)
        return self.atom(base)

    def _root_power(self, base: Formula, exponent: Leaf) -> Formula:
        """A power as one of an atom, so that x^(2 a) is known to be the square of x^a."""
        whole = int((exponent.value if isinstance(exponent, Number) else exponent.frac.rational_part()).floor())
        rest = exponent - whole
        assert isinstance(rest, Leaf)
        if isinstance(rest, Number):
            count = int(rest.value.p)
        else:
            count = int(integral_scale([rest.frac.num]).q) * (1 if rest.frac.num.leading_coefficient() > 0 else -1)
        return self.atom(base ** (rest / count)) ** count * (self.fraction(base) ** whole if whole else ONE)

    def prepared(self, f: Formula) -> Formula:
        if isinstance(f, Leaf) or f in (fn.PI, _ROOT_PI):
            return f
        if isinstance(f, (Add, Mul)):
            return rebuilt(f, [self.prepared(part) for part in f.parts])
        base, exponent = as_power(f)
        if exponent != 1:
            if exponent < 0 and isinstance(base, Add) and not self._has_moving_factor(base):
                return self.fraction(f)
            return self.prepared(base) ** exponent
        if is_algebraic(f):
            return self.atom(f)
        if isinstance(f, Pow):
            return self._power(f)
        if isinstance(f, Product):
            return self._product(f) if (simpler := in_risings(f)) == f else self.prepared(simpler)
        return self._call(f) if isinstance(f, Call) else self.atom(f)

    def _has_moving_factor(self, f: Formula) -> bool:
        factors = (x for x in f.walk() if is_call(x, *GAMMAS) or (isinstance(x, Pow) and x.exponent.names))
        return any(not x.names.isdisjoint(self._integers) for x in factors)

    def _call(self, f: Call) -> Formula:
        function = f.function
        if function in GAMMAS:
            arguments = [self.fraction(x) for x in f.parts]
            self.irregular.update(v for v in self._integers if not all(has_integer_slope(x, v) for x in arguments))
            return function(*arguments)
        if function.definition:
            return self.prepared(rounded(function.definition(*f.parts), self._integers))
        if not f.names.isdisjoint(self._integers) and (exponentials := as_exponentials(f)) is not None:
            return self.prepared(exponentials)
        return self.fraction(f)

    def _power(self, f: Pow) -> Formula:
        if f.base == fn.PI and (2 * f.exponent).as_integer() is not None:
            return f
        if not f.base:
            return self.atom(f)
        factors = []
        for term in terms_of(expanded(f.exponent)):
            coefficient, rest = (term, ONE) if isinstance(term, Leaf) else _split(term)
            if f.base == fn.E and is_call(rest, fn.log):
                factors.append(self.prepared(rest.parts[0] ** coefficient))
            else:
                factors.append(self._leaf_power(f.base, coefficient, rest))
        return multiply(*factors)

    def _leaf_power(self, base: Formula, exponent: Formula, scale: Formula) -> Formula:
        """The power with the exponent ``exponent * scale``. For an integer k, b^(s k) is (b^s)^k."""
        factors = []
        for name in (name for name in self._integers if name in exponent.names):
            if (slope := slope_in(exponent, name)) is None or name in base.names | scale.names:
                break
            if scale != 1 or slope.as_integer() is None:
                factors.append(self.fraction(_exact_power(base, slope * scale)) ** symbol(name))
                exponent -= slope * symbol(name)
        moving = [name for name in self._integers if name in exponent.names]
        regular = all(has_integer_slope(exponent, name) and name not in base.names for name in moving)
        last = _exact_power(base, exponent * scale)
        if scale != 1 or not regular or is_algebraic(last):
            return multiply(*factors, self.fraction(last))
        if exponent.as_integer() is None:
            self.irregular.update(base.names.intersection(self._integers))
        fixed = ZERO if isinstance(base, Leaf) else substitute(exponent, dict.fromkeys(moving, ZERO))
        powers = [self.fraction(base) ** (exponent - fixed)] if exponent != fixed else []
        return multiply(*factors, *powers, self.fraction(_exact_power(base, fixed)))

    def _product(self, f: Product) -> Formula:
        """Over a monic polynomial, moved to one place in its orbit, so that equal products meet."""
        body, j = f.body, f.index
        if not isinstance(body, Fraction) or not all(isinstance(end, Leaf) for end in (f.low, f.high)):
            return self.atom(f)
        for name in self._integers:
            moves = name in f.low.names | f.high.names
            if moves and (name in body.names - {j} or not all(has_integer_slope(x, name) for x in (f.low, f.high))):
                return self.atom(f)
        powers = powers_in(body, j)
        second = powers.get(max(powers) - 1, Number(0))
        steps = int(
            ((second.value if isinstance(second, Number) else second.frac.rational_part()) / max(powers)).floor()
        )
        return Product(shifted(body, j, -steps), j, f.low + steps, f.high + steps)


def _split(term: Formula) -> tuple[Formula, Formula]:
    first, *others = term.parts if isinstance(term, Mul) else (term,)
    return (first, multiply(*others)) if isinstance(first, Leaf) else (ONE, term)


def _exact_power(base: Formula, exponent: Formula) -> Formula:
    if base == fn.E and (turns := fn.imaginary_turns(exponent)) is not None:
        return Number(-1) ** Number(turns)
    return base**exponent
