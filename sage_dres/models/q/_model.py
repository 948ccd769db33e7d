"""Formulas as sums of q-hypergeometric terms over one field, and back."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import NamedTuple

from ...arith import Dilation, Frac, Line, Poly, add_all, polynomials
from ...constants import are_independent
from ...formulas import ONE, Q_FUNCTIONS, Add, Call, Formula, Mul, Pow, Sum, add, is_call, multiply, symbol
from ...formulas import functions as fn
from ...ore import QShift
from ..terms import Model
from ._absorbing import Symbol, absorbed
from ._atoms import QAtoms
from ._lucas import fraction_in_pair
from ._similarity import Infinite, Power, Powers, composed, rational_value, run
from ._writing import QWriter

Factors = dict[int, int]  # the exponents of the variables that stand for factors


class QTerm(NamedTuple):
    coefficient: Frac
    factors: Factors


def is_opaque(f: Formula) -> bool:
    """Whether it is a sum or an unknown sequence, which is similar only to itself."""
    return isinstance(f, Sum) or (isinstance(f, Call) and f.function.is_formal)


def separated(f: Formula) -> list[Formula]:
    """Terms with a sum of f. Those with different symbols are not brought over one denominator, which is huge."""
    if not isinstance(f, (Add, Mul)) or not any(is_call(x, *Q_FUNCTIONS) or is_opaque(x) for x in f.walk()):
        return [f]
    if isinstance(f, Add):
        return [term for part in f.parts for term in separated(part)]
    return [multiply(*factors) for factors in product(*map(separated, f.parts))]


def _without_powers(p: Poly, indices: Iterable[int]) -> tuple[dict[int, int], Poly]:
    """Divide out each of these variables that has the same exponent in all terms."""
    exponents, degrees = dict.fromkeys(indices, 0), p.degrees()
    for i in exponents:
        if degrees[i] > 0 and not (pair := divmod(p, p.context().gen(i) ** degrees[i]))[1]:
            exponents[i], p = int(degrees[i]), pair[0]
    return exponents, p


class QModel(Model):
    """
    ``terms`` has the dissimilar terms of each formula. Variable i of ``domain`` is Q^k for the integer k in place i.

    Q is ``shift.q``, a root of ``root``. Whatever is not understood counts as an indeterminate, as in a ``Model``.
    """

    def __init__(self, formulas: Sequence[Formula], integers: Sequence[str], root: Formula) -> None:
        self.integers, self.root = tuple(integers), root
        self._written = atoms = QAtoms(formulas, integers, root)
        leaves = [[atoms.leaf(term) for term in separated(f)] for f in formulas]
        self._lay_out(atoms, atoms.variables, list(atoms.powers.values()))
        self.shift = Dilation(self._fraction(atoms.base))
        self._meanings = {self.names.index(name): found for name in atoms.meanings if (found := self._meaning(name))}
        self._signs = [self.names.index(name) for name, meaning in atoms.meanings.items() if meaning.base == -1]
        self.terms = [self._merged(term for x in xs for term in self._split(self._fraction(x))) for xs in leaves]

    @property
    def line(self) -> Line:
        return self.domain.line.under(self.shift)

    def _meaning(self, name: str) -> tuple[list[Infinite], list[Power]] | None:
        meaning, products, count = self._written.meanings[name], [], self._own
        for leaf, step, exponent in meaning.products:
            z = self._fraction(leaf)
            sides = [list(polynomials.collect(p, range(count)).items()) for p in (z.num, z.den)]
            if any(len(side) != 1 for side in sides):
                return None
            ((above, a),), ((below, b),) = sides
            products.append(
                Infinite(Frac(a, b), tuple(i - j for i, j in zip(above, below, strict=True)), step, exponent)
            )
        indices = tuple(sorted(map(self.integers.index, meaning.monomial)))
        return products, [Power(self._fraction(meaning.base), indices)] if indices else []

    def hiding(self, *integers: str) -> list[int]:
        """The variables, other than the powers of Q, that change with some integers."""
        meanings = ((i, self.atoms[name].names if name in self.atoms else {name}) for i, name in enumerate(self.names))
        return [i for i, names in meanings if not names.isdisjoint(integers)]

    def _split(self, f: Frac) -> list[QTerm]:
        for i in self._signs:  # (-1)^k is its own inverse, and so leaves the denominator
            if f.involves([i]):
                even, odd = f.substitute({i: 1}), f.substitute({i: -1})
                f = (even + odd + (even - odd) * Frac(f.ring.gen(i))) / 2
        (above, num), (below, den) = (_without_powers(p, self._meanings) for p in (f.num, f.den))
        free = [i for i in self._meanings if polynomials.involves(num, [i]) and not polynomials.involves(den, [i])]
        common = {i: e for i in self._meanings if (e := above[i] - below[i])}
        if not free:
            return [QTerm(Frac(num, den), common)]
        parts = ((dict(zip(free, es, strict=True)), p) for es, p in polynomials.collect(num, free).items())
        return [
            QTerm(Frac.cancelled(p, den), {i: e for i in self._meanings if (e := common.get(i, 0) + more.get(i, 0))})
            for more, p in parts
        ]

    def _parts(self, factors: Factors) -> tuple[list[Infinite], list[Power]]:
        products = [f._replace(exponent=f.exponent * e) for i, e in factors.items() for f in self._meanings[i][0]]
        return products, [Power(base**e, at) for i, e in factors.items() for base, at in self._meanings[i][1]]

    def quotient(self, factors: Factors, others: Factors) -> Frac | None:
        """That of two products of factors, if it is rational."""
        both = {i: e for i in {*factors, *others} if (e := factors.get(i, 0) - others.get(i, 0))}
        products, powers = self._parts(both)
        hiding = self.hiding(*self.integers)
        return rational_value(self.shift, products, powers, not any(f.constant.involves(hiding) for f in products))

    def _merged(self, terms: Iterable[QTerm]) -> list[QTerm]:
        found = [QTerm(self._one * 0, {})]
        for term in sorted(terms, key=lambda term: len(term.factors)):
            for i, (coefficient, factors) in enumerate(found):
                if (quotient := self.quotient(term.factors, factors)) is not None:
                    found[i] = QTerm(coefficient + term.coefficient * quotient, factors)
                    break
            else:
                found.append(term)
        return [term for term in found if term.coefficient]

    def in_common_classes(self) -> tuple[list[Factors], list[list[Frac]]]:
        """Dissimilar products of factors, and the coefficients of each formula on them."""
        classes: list[Factors] = []
        for term in (term for terms in self.terms for term in terms):
            if all(self.quotient(term.factors, factors) is None for factors in classes):
                classes.append(term.factors)

        def coefficient(terms: list[QTerm], factors: Factors) -> Frac:
            return add_all(self._one.ring, (c * r for c, own in terms if (r := self.quotient(own, factors))))

        return classes, [[coefficient(terms, factors) for factors in classes] for terms in self.terms]

    def ratio(self, term: QTerm, index: int) -> Powers | None:
        """That of the factors of a term in one of the integers, or ``None`` if it is not q-hypergeometric there."""
        products, powers = self._parts(term.factors)
        fixed = [term.coefficient, *(f.constant for f in products), *(power.base for power in powers)]
        hiding = self.hiding(self.integers[index])
        if any(f.involves(hiding) for f in fixed) or any(f.slopes[index] % f.step for f in products):
            return None
        ratio = [x for f in products for x in run(self.shift, f.z, f.step, f.slopes[index] // f.step, -f.exponent)]
        for base, indices in powers:
            if indices == (index,):
                ratio.append((base, 1))
            elif index in indices:
                ratio.append((Frac(base.ring.gen(sum(indices) - index)), self.shift.logarithm(base) or 0))
        return ratio

    def rational(self, place: int = 0) -> Frac | None:
        """The fraction that a formula is, or ``None``."""
        terms = self.terms[place] or [QTerm(self._one * 0, {})]
        return terms[0].coefficient if len(terms) == 1 and not terms[0].factors else None

    def is_rational(self, place: int) -> bool:
        """Whether a formula is a fraction in which the first integer k occurs only as Q^k."""
        return (f := self.rational(place)) is not None and not f.involves(self.hiding(self.integers[0]))

    def zeros(self, p: Poly) -> list[int]:
        """The values of the first integer at which a polynomial vanishes, whatever the other variables are."""
        return QShift(self.shift.q).zeros(p)

    def is_faithful(self) -> bool:
        unknown = (f for name, f in self.atoms.items() if self.names.index(name) not in self._meanings)
        powers = (self.root ** symbol(name) for name in self._written.variables - self.root.names)
        others = set(unknown) - {finest := self.root ** (ONE / self._written.index), *powers}
        if not others or any(f.names for f in others):
            return not others
        return are_independent(others | {f for f in self.atoms.values() if f == finest and not f.names})

    def is_natural(self) -> bool:
        """Whether the way back to formulas neither trades Lucas sequences for powers, nor buries other sequences."""
        written = self._written
        calls = (f for f in self.atoms.values() if not isinstance(f, Pow) and not is_call(f, *Q_FUNCTIONS))
        return not written.lucas_pair and all(f.names.isdisjoint(self.integers) for f in calls)

    # To formulas

    def _writer(self) -> QWriter:
        exponents: dict[int, Formula] = {i: symbol(k) for i, k in enumerate(self.integers)}
        for name, atom in self.atoms.items():
            if isinstance(atom, Pow) and atom.base == self.root and atom.exponent.names:
                exponents[self.names.index(name)] = atom.exponent * self._written.index
        return QWriter(self.shift, self._written.root, self._written.index, exponents, super().fraction)

    def fraction(self, f: Frac) -> Formula:
        return self._writer().product(f, [])

    def formula(self, terms: Iterable[QTerm]) -> Formula:  # type: ignore[override]
        writer, terms = self._writer(), [term for term in terms if term.coefficient]
        if (pair := self._written.lucas_pair) and (found := self._in_pair(pair, terms)) is not None:
            return found
        return add(*(writer.product(*self._absorbed(term)) for term in terms))

    def _absorbed(self, term: QTerm) -> tuple[Frac, list[tuple[Formula, int]]]:
        powers = [(self.atoms[self.names[i]], e % 2 if i in self._signs else e) for i, e in term.factors.items()]
        symbols = [Symbol(f, e, self._meanings[i][0]) for i, (f, e) in zip(term.factors, powers, strict=True)]
        c, symbols = absorbed(self.shift, term.coefficient, symbols, self._own)
        return c, [(x.formula, x.exponent) for x in symbols]

    def by_parity(self, terms: Sequence[QTerm]) -> tuple[Frac, Frac] | None:
        """The fractions for the even and for the odd values of the first integer, if it is the only one."""
        signs = [{i: 1} for i in self._signs if self._meanings[i][1][0].indices == (0,)]
        others = [*range(1, self._own), *self.hiding(*self.integers)]
        if any(c.involves(others) or factors not in ({}, *signs) for c, factors in terms):
            return None
        plain, signed = (add_all(self._one.ring, (c for c, x in terms if len(x) == count)) for count in (0, 1))
        return plain + signed, plain - signed

    def _in_pair(self, pair: fn.LucasPair, terms: Sequence[QTerm]) -> Formula | None:
        if (parts := self.by_parity(terms)) is None:
            return None
        pairs = ((f, self.by_parity(self._split(self._fraction(leaf)))) for f, leaf in self._written.divisors.items())
        divisors = {f: found for f, found in pairs if found}
        return fraction_in_pair(pair, self.line, self.integers[0], parts, divisors, super().fraction)

    def centered(self, g: Frac) -> Frac:
        """For Lucas sequences, less the mean of its constant terms at 0 and infinity: then it is rational-valued."""
        if not self._written.lucas_pair:
            return g
        line = self.line
        ends = (line.divide(Frac(f.num), Frac(f.den))[0] for f in (g, composed(g, line.x**-1)))
        return g - add_all(line.ring, (line.coefficient(end, 0) for end in ends)) / 2
