"""
The first step to a model: whatever is neither rational nor a hypergeometric factor gets a symbol, and is an atom.

What is left consists of sums and products of leaves, of powers, and of gammas and their like over leaves.
"""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import TypeVar

from ...constants import (
    Constants,
    are_independent,
    exact_power,
    expanded,
    is_algebraic,
    is_explicit,
    monomials,
    simplified,
)
from ...formulas import (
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
    is_call,
    is_integral,
    multiply,
    offset_of,
    powers_in,
    rebuilt,
    replaced,
    shifted,
    substitute,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ._geometric import in_q_symbols

GAMMAS = {
    fn.gamma: "gamma",
    fn.factorial: "factorial",
    fn.binomial: "binomial",
    fn.rising: "rising",
    fn.falling: "falling",
}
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


def as_exponentials(f: Formula) -> Formula | None:
    """A circular or hyperbolic sine or cosine in exponentials; ``None`` for any other formula."""
    return (
        f.function.elementary(*f.parts) if isinstance(f, Call) and f.function.zeros and f.function.elementary else None
    )


def in_exponentials(f: Formula) -> Formula:
    """With no circular or hyperbolic sine and cosine, but for those that are algebraic numbers."""
    return replaced(f, lambda x: None if is_algebraic(x) else as_exponentials(x))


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
    """The same sum or product, with a ceiling around a fractional lower bound and a floor around an upper one."""
    ends = (fn.ceil, f.low), (fn.floor, f.high)
    low, high = (rounding(x) if x.linear and not is_integral(x) else x for rounding, x in ends)
    return type(f)(f.body, f.index, low, high)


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
    """The formulas, with calls such as harmonic(n + 2) and harmonic(n) written in the one with the lowest argument."""
    groups: dict[tuple, dict[int, Call]] = defaultdict(dict)
    for node in (node for f in formulas for node in f.walk() if isinstance(node, Call) and node.function.step):
        place = node.function.step(*node.parts)[0]  # type: ignore[misc]
        if isinstance(x := node.parts[place], Leaf):
            offset = offset_of(x)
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


class Atoms(Constants):
    """
    The generators of a model: its constants, and whatever else is not a hypergeometric factor.

    ``irregular`` has the integers in which the argument of a gamma has no integer slope.
    """

    prefix = "constant"

    def __init__(self, names: frozenset[str], integers: Sequence[str]) -> None:
        super().__init__(formulas=map(symbol, names))
        self._integers = [name for name in integers if name in names]
        self.irregular: set[str] = set()

    def with_atom(self, prepared: Sequence[Formula], part: Formula) -> list[Formula]:
        """Some prepared formulas, with a part of them as one more atom."""
        atom = self.atom(substitute(part, {name: f for f, name in self.symbols.items()}))
        return [replaced(f, {part: atom}.get) for f in prepared]

    def may_be_dependent(self) -> bool:
        """Whether a polynomial in the atoms could be 0 by a relation that ``constants`` knows."""
        explicit = {x for x in self.symbols if is_explicit(x) and not is_algebraic(x)}
        has_root = any(isinstance(x, Pow) and isinstance(x.exponent, Number) for x in explicit)
        return (has_root or len(explicit) > 1) and not are_independent(explicit)

    def _with_joint_ratios(self, f: Formula) -> Formula:
        """In a prepared product, a^k b^k becomes c^k if a b is the rational function c in disguise."""
        for name in self._integers:
            c, factors = factors_of(f)
            slopes: dict[Formula, int] = {
                x: steps
                for x in factors
                if isinstance(x, Pow) and isinstance(x.base, Fraction) and not x.base.names <= self._taken
                if (slope := slope_in(x.exponent, name)) and (steps := slope.as_integer())
            }
            if len(slopes) > 1:
                ratio = simplified(self.show(multiply(*(x.base ** slopes[x] for x in factors if x in slopes))))  # type: ignore[attr-defined]
                if isinstance(ratio, Leaf) and ratio:
                    k = symbol(name)
                    rest = (x.base ** (x.exponent - k * slopes[x]) if x in slopes else x for x in factors)  # type: ignore[attr-defined]
                    f = multiply(c, ratio**k, *rest)
        return f

    def prepared(self, f: Formula) -> Formula:
        """A formula in leaves, and in powers and gammas of leaves."""
        if isinstance(f, Leaf) or f in (fn.PI, _ROOT_PI):
            return f
        if isinstance(f, (Add, Mul)):
            found = rebuilt(f, [self.prepared(part) for part in f.parts])
            return self._with_joint_ratios(found) if self.symbols and isinstance(found, Mul) else found
        base, exponent = as_power(f)
        if exponent != 1:
            if exponent < 0 and isinstance(base, Add) and not self._has_moving_factor(base):
                return self.hide(f)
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
            arguments = [self.hide(x) for x in f.parts]
            self.irregular.update(v for v in self._integers if not all(has_integer_slope(x, v) for x in arguments))
            return function(*arguments)
        if function.definition:
            return self.prepared(rounded(function.definition(*f.parts), self._integers))
        if not f.names.isdisjoint(self._integers) and (exponentials := as_exponentials(f)) is not None:
            return self.prepared(exponentials)
        return self.hide(f)

    def _power(self, f: Pow) -> Formula:
        if f.base == fn.PI and (2 * f.exponent).as_integer() is not None:
            return f
        if isinstance(f.base, Leaf) and f.base and self._is_integer(f.exponent) and not f.base.names & f.exponent.names:
            self.irregular.update(f.base.names.intersection(self._integers))
            return f
        if (base := simplified(f.base)) != f.base:
            return self.prepared(base**f.exponent)
        if not base:
            return self.atom(f)
        if isinstance(base, (Pow, Mul)) and base.names & f.exponent.names and self._is_integer(f.exponent):
            c, parts = factors_of(base)  # exp(a/n)^n is exp(a)
            powers = (x.parts if isinstance(x, Pow) else (x, ONE) for x in parts)
            return self.prepared(multiply(c**f.exponent, *(x ** (e * f.exponent) for x, e in powers)))
        factors = []
        for term in (y for x in terms_of(expanded(f.exponent)) for y in self._with_whole_part(x)):
            coefficient, others = factors_of(term)
            rest = multiply(*others)
            if f.base == fn.E and is_call(rest, fn.log):
                factors.append(self.prepared(rest.parts[0] ** coefficient))
            else:
                factors.append(self._leaf_power(f.base, coefficient, rest))
        return multiply(*factors)

    def _with_whole_part(self, term: Formula) -> list[Formula]:
        """A term that is divided by an integer, as a sum of monomials and a proper fraction."""
        is_whole = denominator(factors_of(term)[0]).names.isdisjoint(self._integers)
        return [term] if is_whole else [x * c for x, c in monomials(term)]

    def _is_integer(self, f: Formula) -> bool:
        return is_integral(f) and f.names <= set(self._integers)

    def _leaf_power(self, base: Formula, exponent: Formula, scale: Formula) -> Formula:
        """The power with the exponent ``exponent * scale``. For an integer k, b^(s k) is (b^s)^k."""
        factors = []
        for name in (name for name in self._integers if name in exponent.names):
            if (slope := slope_in(exponent, name)) is None or name in base.names | scale.names:
                continue
            if scale != 1 or slope.as_integer() is None:
                factors.append(self.hide(exact_power(base, slope * scale)) ** symbol(name))
                exponent -= slope * symbol(name)
        moving = [name for name in self._integers if name in exponent.names]
        regular = all(has_integer_slope(exponent, name) and name not in base.names for name in moving)
        last = exact_power(base, exponent * scale)
        if scale != 1 or not regular or is_algebraic(last):
            return multiply(*factors, self.hide(last))
        if exponent.as_integer() is None:
            self.irregular.update(base.names.intersection(self._integers))
        fixed = ZERO if isinstance(base, Leaf) else substitute(exponent, dict.fromkeys(moving, ZERO))
        powers = [self.hide(base) ** (exponent - fixed)] if exponent != fixed else []
        return multiply(*factors, *powers, self.hide(exact_power(base, fixed)))

    def _product(self, f: Product) -> Formula:
        """
        A product of a monic polynomial, shifted to the representative of its orbit so that equal products are alike.
        """
        body, j = f.body, f.index
        if not isinstance(body, Fraction) or not all(isinstance(end, Leaf) for end in (f.low, f.high)):
            return self.atom(f)
        for name in self._integers:
            moves = name in f.low.names | f.high.names
            if moves and (name in body.names - {j} or not all(has_integer_slope(x, name) for x in (f.low, f.high))):
                return self.atom(f)
        powers = powers_in(body, j)
        steps = offset_of(powers.get(max(powers) - 1, ZERO) / max(powers))
        return Product(shifted(body, j, -steps), j, f.low + steps, f.high + steps)
