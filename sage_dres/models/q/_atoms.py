"""
The first step to a model of q-terms: a formula as one rational function of symbols.

Each integer k has a symbol for Q^k. The others stand for q-Pochhammer symbols and their like, for geometric and
quadratic powers, and for whatever is not understood.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import lcm
from typing import NamedTuple

from ...arith import RationalNumber
from ...constants import is_algebraic
from ...formulas import (
    ONE,
    Q_FUNCTIONS,
    Add,
    Formula,
    Leaf,
    Mul,
    Pow,
    as_power,
    factorization,
    fresh_name,
    is_call,
    multiply,
    qbinomial,
    qfactorial,
    qpochhammer,
    rebuilt,
    substitute,
    symbol,
)
from ...formulas import functions as fn
from ..terms import (
    Atoms,
    Monomial,
    base_of,
    basis_element,
    binomial_coordinates,
    generic_exponents,
    logarithm,
    monomials,
    root_index,
)


class Meaning(NamedTuple):
    """The product of (z; Q^d)_oo^e over the (z, d, e), and of ``base`` to the basis element of ``monomial``."""

    products: tuple[tuple[Formula, int, int], ...] = ()
    base: Formula = ONE
    monomial: Monomial = ()


class QAtoms(Atoms):
    """``base`` is the leaf for Q = root^(1/index). ``powers`` names each Q^k, and ``meanings`` explains symbols."""

    def __init__(self, formulas: Sequence[Formula], integers: Sequence[str], root: Formula) -> None:
        names = frozenset(integers).union(root.names, *(f.names for f in formulas))
        self.powers = {k: fresh_name(f"power{i}", names) for i, k in enumerate(integers)}
        self.variables = names.union(self.powers.values())
        super().__init__(self.variables, ())
        self.root, self.index = root, root_index(formulas, root, frozenset(integers))
        self._generic = generic_exponents(formulas, root, frozenset(integers))
        self.meanings: dict[str, Meaning] = {}
        self.lucas_pair: fn.LucasPair | None = None  # whose calls were written as powers
        self.divisors: dict[Formula, Formula] = {}  # the denominators as they are written, with their leaves
        self._point: dict[str, Formula] = {}
        finest = root ** (ONE / self.index)
        self.base = finest if isinstance(finest, Leaf) else self.atom(finest)
        if self.index > 1:
            self._point = dict.fromkeys(root.names, self.base**self.index)

    def leaf(self, f: Formula) -> Formula:
        if isinstance(f, Leaf):
            return substitute(f, self._point)
        if (power := as_power(f))[1] < 0:
            self.divisors[power[0]] = self.leaf(power[0])
            return self.divisors[power[0]] ** power[1]
        if isinstance(f, (Add, Mul)) or as_power(f)[1] != 1:
            return rebuilt(f, [self.leaf(part) for part in f.parts])
        if f == self.root or is_algebraic(f):
            return self.atom(f)
        if isinstance(f, Pow) and isinstance(f.base, Mul) and f.base != self.root and self._is_integer(f.exponent):
            return self.leaf(multiply(*(x**f.exponent for x in f.base.parts)))
        if (
            isinstance(f, Pow)
            and f.base
            and (parts := monomials(f.exponent))
            and self.powers.keys().isdisjoint(f.base.names)
        ):
            return self._polynomial_power(f.base, parts)
        if isinstance(f, Pow) and isinstance(f.base, Pow) and self._is_integer(f.exponent):
            return self.leaf(f.base.base ** (f.base.exponent * f.exponent))
        if is_call(f, qfactorial):
            return self.leaf(qfactorial.definition(*f.parts))  # type: ignore[misc]
        if is_call(f, *Q_FUNCTIONS):
            return self._call(f)
        if (pair := fn.lucas_pair_of(f)) and self.root == pair.root and self._is_integer(m := f.parts[0]):
            self.lucas_pair = pair
            up, down = self.root**m, (-1) ** m * self.root**-m
            return self.leaf(up + down if is_call(f, pair.V) else (up - down) / pair.radical)
        return self.atom(f)

    def _is_integer(self, f: Formula) -> bool:
        return all(c.q == 1 and len(m) < 2 for m, c in (monomials(f) or {(): fn.HALF.value}).items()) and all(
            name in self.powers for name in f.names
        )

    def _explained(self, f: Formula, meaning: Meaning) -> Formula:
        atom = self.atom(f)
        self.meanings[self.symbols[f]] = meaning
        return atom

    def _polynomial_power(self, base: Formula, parts: dict) -> Formula:
        """For an integer k, b^(s k) is (b^s)^k. So the exponent is split by its monomials in the other variables."""
        split: dict[Monomial, dict] = defaultdict(dict)
        for monomial, c in parts.items():
            split[tuple(x for x in monomial if x not in self.powers)][
                tuple(x for x in monomial if x in self.powers)
            ] = c
        factors = []
        for others, own in split.items():
            for monomial, c in binomial_coordinates(own).items():
                steps = None if others or (c.q > 1 and base != self.root and base.names) else logarithm(base, self.root)
                if steps is not None and (c * steps * self.index).q == 1 and (c.q == 1 or base.names or self.index > 1):
                    factors.append(self._power_of_base(monomial) ** (c * steps * self.index))
                elif c:
                    common, scale = self._generic_base(base, others, c)
                    inner = common ** (multiply(*map(symbol, others)) * scale)
                    steps = 1 if common == base else logarithm(base, common) or 0
                    factors.append(self._plain_power(inner, monomial) ** (c * steps / scale))
        return multiply(*factors)

    def _generic_base(self, base: Formula, others: Monomial, c: RationalNumber) -> tuple[Formula, Formula]:
        """A b and an s such that all powers of our root with these other variables are powers of b^(s others)."""
        if not others or not logarithm(base, self.root):
            return base, ONE / int(c.q)
        pairs = [(base, c), *self._generic[others]]
        common = base if all(b == base for b, _ in pairs) else self.root
        return common, ONE / lcm(*(int((x * (1 if b == common else logarithm(b, common))).q) for b, x in pairs))

    def _power_of_base(self, monomial: Monomial) -> Formula:
        if len(monomial) < 2:
            return symbol(self.powers[monomial[0]]) if monomial else self.base
        f = self.root ** (basis_element(monomial) / self.index)
        if len(monomial) > 2:
            return self.atom(self.root ** (multiply(*map(symbol, monomial)) / self.index))
        return self._explained(f, Meaning((), self.base, monomial))

    def _plain_power(self, base: Formula, monomial: Monomial) -> Formula:
        if len(monomial) > 1:
            return self.atom(
                base ** (basis_element(monomial) if len(monomial) == 2 else multiply(*map(symbol, monomial)))
            )
        inner = self.atom(base) if isinstance(base, Pow) and as_power(base)[1] == 1 else self.leaf(base)
        if not monomial:
            return inner
        k = symbol(monomial[0])
        if isinstance(base, Leaf) and base != -1 and factorization(base)[0] < 0:
            return self.leaf((-1) ** k * (-base) ** k)
        return self._explained(
            base.base ** (base.exponent * k) if isinstance(base, Pow) else base**k, Meaning((), inner, monomial)
        )

    def _call(self, f: Formula) -> Formula:
        p, length = base_of(f), f.parts[1 if is_call(f, qbinomial) else 2]
        if not (steps := logarithm(p, self.root)) or (steps < 0 and not self._is_integer(length)):
            return self.atom(f)
        a = f.parts[0]
        if steps < 0:  # take the larger power out of each factor
            if is_call(f, qbinomial):
                return self.leaf(p ** (length * (a - length)) * qbinomial(a, length, 1 / p))
            return self.leaf((-a) ** length * p ** (length * (length - 1) / 2) * qpochhammer(1 / a, 1 / p, length))
        if is_call(f, qbinomial):
            ends = [(p ** (a - length + 1), 1), (p ** (a + 1), -1), (p ** (length + 1), 1), (p, -1)]
        else:
            ends = [(a, 1)] if length == fn.INFINITY else [(a, 1), (a * p**length, -1)]
        return self._explained(f, Meaning(tuple((self.leaf(z), steps * self.index, e) for z, e in ends)))
