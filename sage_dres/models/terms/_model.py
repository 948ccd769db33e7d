"""Formulas as sums of hypergeometric terms over one field, and back."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache, reduce
from operator import truediv
from typing import Any

from ...algebra.hypergeometric import Factor, Term, TermSum, fold, gamma
from ...arith import Domain, Frac, NamedTower, Poly, domain_of, gcd_of, polynomials, rational
from ...constants import are_independent, is_algebraic, is_zero, numbers_of, of_modest_degree, simplified
from ...errors import UndecidedError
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
    add,
    as_power,
    factors_of,
    fresh_name,
    is_call,
    is_integral,
    leaf_of,
    multiply,
    powers_in,
    ring_of,
    symbol,
    terms_of,
)
from ...formulas import functions as fn
from ...limits import _check_size
from ._atoms import GAMMAS, Atoms, aligned

_FUNCTIONS = {kind: function for function, kind in GAMMAS.items()}


class NotHypergeometric(ArithmeticError):
    """A formula divides by this sum of dissimilar terms."""


@lru_cache(maxsize=512)
def _domain(field: Any, own: tuple[str, ...], parameters: tuple[str, ...]) -> Domain:
    names = [x if x.isascii() and x[0].isalpha() else f"symbol{i}_" for i, x in enumerate(own + parameters)]
    return domain_of(NamedTower(field, names[: len(own)], names[len(own) :]))


class Model:
    """
    ``sums`` are the formulas as sums of terms over ``domain``, whose variables are ``names``, the integers first.

    Algebraic constants lie in the ground field. Whatever else is not hypergeometric is one of the ``atoms``, and counts
    as an indeterminate. So an identity in the model is true; a "no" needs ``is_faithful``.
    """

    _may_be_dependent = False

    def __init__(self, formulas: Sequence[Formula], integers: Sequence[str]) -> None:
        variables = frozenset(integers).union(*(f.names for f in formulas))
        atoms = self._atoms = Atoms(variables, integers)
        prepared = atoms.settled(lambda: [*map(atoms.prepared, aligned(formulas))])
        self._may_be_dependent = bool(atoms.symbols) and atoms.may_be_dependent()
        if self._may_be_dependent:
            atoms.symbols.clear()
            prepared = atoms.settled(lambda: [atoms.prepared(simplified(f)) for f in aligned(formulas)])
        self._prepared = prepared
        while True:
            try:
                self._lay_out(atoms, variables, integers)
                self.sums = [self._sum(f) for f in prepared]
                return
            except NotHypergeometric as error:
                prepared = atoms.with_atom(prepared, error.args[0])

    def _lay_out(self, atoms: Atoms, variables: frozenset[str], integers: Sequence[str]) -> None:
        self._numbers = numbers_of(of_modest_degree(filter(is_algebraic, atoms.symbols)))
        self.atoms = {name: f for f, name in atoms.symbols.items() if f not in self._numbers.images}
        self._irregular = atoms.irregular.union(*(f.names for f in self.atoms.values()))
        own = tuple(dict.fromkeys(name for name in integers if name not in atoms.irregular))
        own = own or (fresh_name("index", variables),)
        parameters = (*sorted(variables - set(own)), *self.atoms)
        self.names, self.domain = own + parameters, _domain(self._numbers.field, own, parameters)
        ring = self.domain.ring
        self._own, self._one = len(own), Frac.constant(ring, 1)
        self._images = dict(zip(self.names, ring.gens(), strict=True))
        self._images |= {atoms.symbols[c]: ring.constant(self._scalar(x)) for c, x in self._numbers.images.items()}
        self._pi = atoms.symbols.get(fn.PI)

    def _scalar(self, x: Any) -> Any:
        return x if len(self._numbers.basis) > 1 else self.domain.scalar(x)

    def is_hypergeometric(self, *names: str) -> bool:
        """Whether the shift of these variables in the model is their shift in the formulas."""
        return self._irregular.isdisjoint(names)

    def is_faithful(self) -> bool:
        """Whether the atoms are proved to be algebraically independent, of pi and the constant gammas too."""
        if not self.atoms:
            return True
        constants = {x for f in self._prepared for x in f.walk() if not x.names and (x == fn.PI or is_call(x, *GAMMAS))}
        return are_independent(constants.union(self.atoms.values()))

    def name(self, variable: str) -> str:
        """The name of a variable in ``domain``."""
        return self.domain.names[self.names.index(variable)]

    # From formulas

    def converted(self, f: Formula) -> TermSum | None:
        """
        One more formula as a sum of terms; ``None`` if it needs a variable, a constant or an atom that is not here.
        """
        prepared = self._atoms.prepared(f)
        if not prepared.names <= self._images.keys() or not self._atoms.irregular <= self._irregular:
            return None
        try:
            return self._sum(prepared)
        except NotHypergeometric:
            return None

    def _fraction(self, leaf: Formula) -> Frac:
        ring = self.domain.ring
        if isinstance(leaf, Number):
            return Frac.constant(ring, leaf.value)
        assert isinstance(leaf, Fraction)
        images, parts = [self._images[name] for name in leaf.variables], (leaf.frac.num, leaf.frac.den)
        if len(self._numbers.basis) == 1:
            num, den = (p.compose(*images, ctx=ring) for p in parts)
        else:
            num, den = (_evaluated(p, images) for p in parts)
        if not den:
            raise ZeroDivisionError("division by zero")
        return Frac.cancelled(num, den) if self._numbers.images else Frac(num, den)

    def _sum(self, f: Formula) -> TermSum:
        return TermSum(self.domain, (fold(*term, self._own) for term in self._terms(f)))

    def _terms(self, f: Formula) -> list[Term]:
        if isinstance(f, Leaf):
            return [Term(self._fraction(f))]
        if isinstance(f, Add):
            return [term for part in f.parts for term in self._terms(part)]
        if isinstance(f, Mul):
            terms = self._terms(f.parts[0])
            for others in map(self._terms, f.parts[1:]):
                _check_size(len(terms) * len(others), "the number of terms of a product")
                terms = [Term(a if b is self._one else a * b, x + y) for a, x in terms for b, y in others]
            return terms
        base, exponent = as_power(f)
        if exponent == 1:
            return [self._term(f)]
        if is_call(base, fn.gamma) and base.names and not self._numbers.images:  # nothing to multiply out or to fold
            _check_size(abs(exponent), "the exponent")
            return [Term(self._one, (gamma(self._fraction(base.parts[0]), exponent),))]
        total = self._sum(base)
        if exponent < 0 and len(total.terms) > 1 and len(total.merged) > 1:
            raise NotHypergeometric(base)
        return list((total**exponent).terms)

    def _term(self, f: Formula) -> Term:
        one = self._one
        if f == fn.PI and self._pi:
            return Term(Frac(self._images[self._pi]))
        base, exponent = f.parts if isinstance(f, Pow) else (f, ONE)
        if base == fn.PI and (halves := (2 * exponent).as_integer()) is not None:
            return Term(one, (gamma(one * rational(1, 2), halves),))
        if isinstance(f, Product):
            assert isinstance(f.body, Leaf)
            powers = powers_in(f.body, f.index)
            coefficients = [self._fraction(powers.get(i, ZERO)) for i in range(max(powers))]
            ends = (f.high + 1, 1), (f.low, -1)
            return Term(one, tuple(Factor("product", (self._fraction(x), *coefficients), e) for x, e in ends))
        assert isinstance(f, (Pow, Call))
        kind = "power" if isinstance(f, Pow) else GAMMAS[f.function]
        return Term(one, (Factor(kind, tuple(map(self._fraction, f.parts))),))

    # To formulas

    def _coordinates(self, p: Poly) -> dict[Formula, Poly]:
        """A polynomial on the monomials in the atoms and the constants, with coefficients over Q."""
        ring, first = ring_of(len(self.names)), len(self.names) - len(self.atoms)
        parts: dict[Formula, Poly] = {ONE: p}
        if len(self._numbers.basis) > 1:
            terms: dict[Formula, dict] = defaultdict(dict)
            for exponents, c in p.terms():
                for monomial, x in zip(self._numbers.basis, self._numbers.coordinates(c), strict=True):
                    if x:
                        terms[monomial][exponents] = x
            parts = {monomial: ring.from_dict(found) for monomial, found in terms.items()}
        if not self.atoms:
            return parts
        return {
            multiply(constant, *(atom**e for atom, e in zip(self.atoms.values(), exponents, strict=True))): c
            for constant, q in parts.items()
            for exponents, c in polynomials.collect(q, range(first, len(self.names))).items()
        }

    def fraction(self, f: Frac) -> Formula:
        """The formula of a fraction of ``domain``; ``UndecidedError`` if its denominator is 0 in disguise."""
        if not f or (
            len(self._numbers.basis) == 1 and not f.involves(range(len(self.names) - len(self.atoms), len(self.names)))
        ):
            return leaf_of(self.names, f) if f else ZERO
        above, below = self._coordinates(f.num), self._coordinates(f.den)
        content = gcd_of(below.values())
        rest = add(*(leaf_of(self.names, Frac(c / content)) * monomial for monomial, c in below.items()))
        if self._may_be_dependent and len(below) > 1:
            if is_zero(rest):
                raise UndecidedError(f"the method divides by {rest}, which is 0 by a relation among its constants")
            if isinstance(plain := simplified(rest), Leaf):
                below, rest = {}, plain
        if len(below) > 2 and len(self._numbers.basis) == 1:  # (e - 1)^2, not e^2 - 2 e + 1
            powers = [(Frac(p), e) for p, e in polynomials.factor(f.den / content)]
            unit = reduce(truediv, (p**e for p, e in powers), Frac(f.den / content))
            rest = multiply(self.fraction(unit), *(self.fraction(p) ** e for p, e in powers))
        return add(*(leaf_of(self.names, Frac.cancelled(c, content)) * _over(m, rest) for m, c in above.items()))

    def _power(self, fraction: Frac, base: Formula, exponent: Formula) -> Formula:
        """With an integer exponent, (b^s)^k is b^(s k); a root of unity is a power of -1."""
        form = exponent.linear
        if form and exponent.names <= set(self.names[: self._own]) and is_integral(exponent):
            if len(self._numbers.basis) > 1 and fraction.is_constant() and not isinstance(base, Leaf):
                base = self._numbers.as_root_of_unity(fraction.num.leading_coefficient()) or base
            if isinstance(base, Pow):
                return base.base ** (base.exponent * exponent)
        return base**exponent

    def _factor(self, factor: Factor) -> Formula:
        x, *others = map(self.fraction, factor.arguments)
        if factor.kind == "power":
            return self._power(factor.arguments[0], x, others[0] * factor.exponent)
        if factor.kind != "product":
            return _FUNCTIONS[factor.kind](x, *others) ** factor.exponent
        j = fresh_name("j", self.names)
        polynomial = add(*(c * symbol(j) ** i for i, c in enumerate([*others, ONE])))
        return Product(polynomial, j, ZERO, x - 1) ** factor.exponent

    def formula(self, terms: Iterable[Term]) -> Formula:
        """The formula of the sum of some terms over ``domain``."""
        found = []
        for coefficient, factors in terms:
            product = multiply(*map(self._factor, factors))
            found += [part * product for part in terms_of(self.fraction(coefficient))]
        return add(*found)

    def factored(self, terms: Iterable[Term]) -> Formula:
        """As ``formula``, but to be read: the coefficients are factored in their atoms and constants too."""
        if len(self._numbers.basis) == 1 and not self.atoms:
            return self.formula(terms)
        found = []
        for rest, factors in terms:
            powers = [(Frac(q), e) for q, e in rest.factors()]
            for q, e in powers:
                rest /= q**e
            found.append(
                multiply(self.fraction(rest), *(self.fraction(q) ** e for q, e in powers), *map(self._factor, factors))
            )
        return add(*found)


@lru_cache(maxsize=64)
def model_of(f: Formula, integers: tuple[str, ...]) -> Model:
    """The model of one formula. A summand is collected, reduced and telescoped in the same one."""
    return Model([f], integers)


def _over(a: Formula, b: Formula) -> Formula:
    """The quotient a/b, with its exponentials joined in one."""
    if not any(isinstance(x, Pow) and x.base == fn.E for x in factors_of(b)[1]):
        return a / b
    coefficient, factors = factors_of(a / b)
    powers = [x for x in factors if isinstance(x, Pow) and x.base == fn.E]
    return multiply(coefficient, fn.E ** add(*(x.exponent for x in powers)), *(x for x in factors if x not in powers))


def _evaluated(p: Poly, images: Sequence[Poly]) -> Poly:
    ring = images[0].context()
    monomials = (
        polynomials.product([x ** int(e) for x, e in zip(images, es, strict=True) if e], ring.constant(1)) * c
        for es, c in p.terms()
    )
    return sum(monomials, ring.constant(0))
