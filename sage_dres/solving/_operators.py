"""Between operators whose coefficients are formulas, and those of ``recurrences``, whose coefficients are fractions."""

from collections.abc import Callable, Sequence
from functools import cache

from ..arith import Frac
from ..constants import is_algebraic
from ..formulas import Add, Formula, Leaf, Mul, Pow, add, as_power, fresh_name, replaced, shifted, substitute, symbol
from ..formulas import functions as fn
from ..models import Atoms, Model, collected, term_with_ratio
from ..recurrences import Element, Field, Operator, form_at

Values = Callable[[int], Formula]


class NotRational(ValueError):
    """A coefficient is no rational function of the index."""


class Operators:
    """
    Some operators in n, with ``fractions`` of one ring as coefficients.

    Constants that are not algebraic count as further parameters. So a "no" is proved only if ``is_faithful``.
    """

    def __init__(self, operators: Sequence[Sequence[Formula]], n: str, integers: Sequence[str] = ()) -> None:
        self.n, self.integers = n, (n, *(name for name in integers if name != n))
        self._names = {n}.union(*(c.names for operator in operators for c in operator))
        self._constants: dict[Formula, str] = {}
        self._atoms = Atoms(frozenset(self._names), [])
        self._atoms.survey([c for operator in operators for c in operator])
        self._model = Model([replaced(c, self._hidden) for operator in operators for c in operator], [n])
        fractions = iter([total.rational() for total in self._model.sums])
        self.fractions: list[Operator] = [[next(fractions) for _ in operator] for operator in operators]

    def _hidden(self, f: Formula) -> Formula | None:
        if isinstance(f, Leaf) or is_algebraic(f):
            return f
        if isinstance(f, (Add, Mul)) or as_power(f)[1] != 1:
            return None
        if self.n in f.names:
            raise NotRational(f"the coefficients must be rational functions of {self.n}, but one has {f}")
        if f == fn.E or (isinstance(f, Pow) and f.base == fn.E):  # exp(2 x) is the square of exp(x)
            powers = self._atoms.fraction(f)
            return substitute(powers, {name: self._symbol(atom) for atom, name in self._atoms.symbols.items()})
        return self._symbol(f)

    def _symbol(self, f: Formula) -> Formula:
        if is_algebraic(f):
            return f
        name = fresh_name(f"hidden{len(self._constants)}", self._names)
        return symbol(self._constants.setdefault(f, name))

    def is_faithful(self) -> bool:
        return not self._constants or (len(self._constants) == 1 and Model([*self._constants], []).is_faithful())

    def formula(self, f: Frac) -> Formula:
        return self._shown(self._model.fraction(f))

    def term(self, f: Frac) -> Formula:
        """A value, in which the constants are collected with their relations."""
        return collected(self.formula(f)) if len(self._constants) > 1 else self.formula(f)

    def _shown(self, f: Formula) -> Formula:
        return substitute(f, {name: c for c, name in self._constants.items()})

    def product(self, ratio: Formula, start: int) -> Formula:
        """Of a ratio in these constants, from ``start`` to n - 1."""
        return self._shown(term_with_ratio(replaced(ratio, self._hidden), self.n, start, self.integers[1:]))

    def formulas(self, operator: Operator) -> list[Formula]:
        return [self.formula(c) for c in operator]

    def element(self, field: Field, element: Element, root: str) -> Formula:
        """An element over a field, as a polynomial in the name of its generator."""
        return add(*(self.formula(c) * symbol(root) ** i for i, c in enumerate(field.coordinates(element))))

    def collected(self, f: Formula) -> Formula:
        return collected(f, self.integers)

    def applied(self, coefficients: Sequence[Formula], f: Formula) -> Formula:
        return add(*(c * shifted(f, self.n, i) for i, c in enumerate(coefficients) if c))

    def image(self, operator: Operator, values: Values) -> Values:
        """The values of an operator applied to a sequence, where its coefficients have no pole."""

        def at(index: int) -> Formula:
            return self.collected(add(*(self.formula(c) * values(i) for i, c in form_at(operator, index).items())))

        return cache(at)
