"""What Sage's symbolic ring and SymPy have in common, as systems that formulas come from and go to."""

import operator
from collections.abc import Mapping
from functools import reduce
from typing import Any

from ...arith import polynomials
from .._algebraic import spelled
from .._building import formula_of, substitute
from .._function import FUNCTIONS, Function
from .._tree import Algebraic, At, Call, Formula, Fraction, Number, Ranged, RootSum
from ..functions import E, harmonic, psi
from ._layout import Quotient, arranged, is_symbol, monomials
from ._names import applied, function_named, unknown_function

Foreign = Any  # an expression of the other system
_MOST_ADDED = 1000


def called(
    name: str, is_formal: bool, arguments: list[Formula], functions: Mapping[str, Function], source: Foreign
) -> Formula:
    """A formal function C is the user's own, and no binomial."""
    function = functions.get(name) or (FUNCTIONS.get(name) if is_formal else function_named(name))
    if function is None:
        raise unknown_function(name, source)
    return applied(function, arguments, source)


def spellings(function: Function, own: str | tuple[str, ...], count: int) -> list[str]:
    """The names under which a system may have a function of so many arguments."""
    if own:
        return [own if isinstance(own, str) else own[function.arities.index(count)]]
    return [name.removesuffix("()") for name in (function.name, *function.aliases)]


def _is_long(f: Call) -> bool:
    """Whether the other system would add up many terms, as for harmonic(10^9), if it were let."""
    is_far = any(isinstance(x, Number) and abs(x.value) > _MOST_ADDED for x in f.parts)
    return is_far and not f.names and f.function in (harmonic, psi)


class Exporter:
    """Builds an expression in the arrangement of the printers. A system brings the cases below ``of``."""

    def of(self, f: Formula) -> Foreign:
        return self._sum(arranged(f))

    def _sum(self, terms: list[Quotient]) -> Foreign:
        return polynomials.fold_balanced(operator.add, map(self._quotient, terms), None)  # SymPy sorts at each step

    def _quotient(self, term: Quotient) -> Foreign:
        powers = [*term.above, *((base, -exponent) for base, exponent in term.below)]
        factors = [self._power(base, exponent) for base, exponent in powers]
        # The number comes last, or SymPy multiplies it into a sum.
        return reduce(operator.mul, [*factors[::-1], self.number(formula_of(-1 if term.negative else 1))])

    def _power(self, base: Formula, exponent: Formula) -> Foreign:
        if base == E and exponent != 1:
            return self.function(FUNCTIONS["exp"], [self.of(exponent)], False)
        return self._factor(base) if exponent == 1 else self.power(base, exponent)

    def _factor(self, f: Formula) -> Foreign:
        if isinstance(f, Number):
            return self.number(f)
        if isinstance(f, Fraction) and f.frac.den.is_one():
            return self.symbol(f.variables[0]) if is_symbol(f) else self._sum(monomials(f))
        if isinstance(f, Algebraic):
            return self.algebraic(f)
        if isinstance(f, Call):
            return self.call(f)
        if isinstance(f, At):
            return self.of(substitute(f.body, f.point))
        if isinstance(f, RootSum):
            return self.root_sum(f)
        return self.ranged(f) if isinstance(f, Ranged) else self.of(f)

    def power(self, base: Formula, exponent: Formula) -> Foreign:
        return self._factor(base) ** self.of(exponent)

    def algebraic(self, f: Algebraic) -> Foreign:
        return self.of(spelled(f))

    def call(self, f: Call) -> Foreign:
        """By the system's own function, or else by the definition, or else formally."""
        rows = f.function.rows
        arguments = [*([self.of(x) for x in part.parts] for part in f.parts[:rows]), *map(self.of, f.parts[rows:])]
        if (found := self.function(f.function, arguments, _is_long(f))) is not None:
            return found
        return self.of(f.function.definition(*f.parts)) if f.function.definition else self.formal(f.function, arguments)

    def number(self, f: Formula) -> Foreign:
        raise NotImplementedError

    def symbol(self, name: str) -> Foreign:
        raise NotImplementedError

    def function(self, function: Function, arguments: list[Foreign], hold: bool) -> Foreign | None:
        raise NotImplementedError

    def formal(self, function: Function, arguments: list[Foreign]) -> Foreign:
        raise NotImplementedError

    def ranged(self, f: Ranged) -> Foreign:
        raise NotImplementedError

    def root_sum(self, f: RootSum) -> Foreign:
        raise NotImplementedError
