"""Constants as the variables of a field of rational functions, and the theorems by which they are independent."""

from collections.abc import Iterable

from ..arith import lattices
from ..errors import UndecidedError
from ..formulas import (
    ONE,
    Add,
    At,
    Call,
    Formula,
    Leaf,
    Number,
    Pow,
    Ranged,
    RootSum,
    add,
    as_power,
    factorization,
    is_call,
    rebuilt,
)
from ..formulas import functions as fn
from ._canonical import integer_relation
from ._generators import Generators, combination, is_arithmetic
from ._normal_form import expand
from ._numbers import is_algebraic
from ._zero import is_zero, simplified

_MOST_RELATED = 8  # among more constants than this, no linear relation is looked for

# By Nesterenko's theorem, and Chudnovsky's.
_INDEPENDENT = [{fn.PI, fn.E**fn.PI, fn.gamma(ONE / 4)}, {fn.PI, fn.gamma(ONE / 3)}]


class Unreadable(UndecidedError):
    """A formula is not of the kind that a reader takes."""


class Constants(Generators):
    """
    Symbols for the constants in rational functions of ``k``, if one is given: ``hide`` and ``show`` them.

    A constant keeps the form in which it was written, unless it is a rational function in disguise, a product of powers
    of the others, or a rational combination of them. Give all the ``formulas`` at once, so that no relation is missed.
    With ``keeps_numbers``, algebraic numbers get no symbol, and so what is hidden need not be a leaf.

    An identity in the symbols is true of the constants. The converse needs ``are_independent``.

    EXAMPLES::

        sage: from sage_dres.formulas import read
        sage: from sage_dres.constants import Constants
        sage: f = read("exp(x)/(k + 3!! exp(-x/2))")
        sage: constants = Constants("k", [f]); constants.hide(f), constants.symbols, constants.are_independent()
        (_c0^3/(_c0*k + 3), {exp(x/2): '_c0'}, True)
    """

    def __init__(self, k: str | None = None, formulas: Iterable[Formula] = (), keeps_numbers: bool = False) -> None:
        formulas = list(formulas)
        super().__init__(name for f in formulas for name in f.names)
        self._k, self._keeps_numbers = k, keeps_numbers
        self._combinations: dict[Formula, Formula] = {}
        if formulas:
            self.settled(lambda: [*map(self.hide, formulas)])

    def _hidden(self, f: Formula) -> Formula:
        if self._k in f.names:
            if not is_arithmetic(f):
                raise Unreadable(f"{f} is not a rational function of {self._k}")
            return rebuilt(f, [self.hide(part) for part in f.parts])
        if (simpler := self._combinations.get(f, simplified(f))) != f:
            return self.hide(simpler)
        if self._keeps_numbers and is_algebraic(f):
            return f
        if self._k and not self._keeps_numbers and _is_over_waves(f):
            return self.atom(f)
        if (
            is_call(f, fn.gamma)
            and f not in self.symbols
            and isinstance(x := f.parts[0], Number)
            and (mirrored := fn.gamma(1 - x)) in self.symbols
        ):
            return self.hide(fn.PI / fn.sin(fn.PI * x) / mirrored)
        if isinstance(f, Call) and f not in self.symbols and _may_be_related(f):
            self._relate(f)
        return self.hide(self._combinations[f]) if f in self._combinations else super()._hidden(f)

    def _relate(self, f: Formula) -> None:
        """Look for a linear relation of a new constant with the others, and use it to remove the longest of them."""
        constants = [ONE, *filter(_may_be_related, self.symbols), f]
        if not 2 < len(constants) <= _MOST_RELATED or not (relation := integer_relation(constants)):
            return
        weights = {x: c for x, c in zip(constants, relation, strict=True) if c}
        if is_zero(add(*(x * c for x, c in weights.items()))):
            removed = max(weights, key=lambda x: (len(repr(x)), repr(x))) if self._is_settling else f
            scale = -weights.pop(removed)
            self._combinations[removed] = add(*(x * c / scale for x, c in weights.items()))
            self._is_settled &= removed == f

    def are_independent(self) -> bool:
        """Whether the generators are proved to be algebraically independent over the parameters."""
        return are_independent(set(self.symbols))


def _may_be_related(f: Formula) -> bool:
    if not isinstance(f, Call) or f.names or f == fn.E or is_algebraic(f) or is_call(f, fn.gamma):
        return False
    return not any(isinstance(x, (Ranged, RootSum, At)) for x in f.walk())


def _is_over_waves(f: Formula) -> bool:
    """A period has many such quotients, and their common denominator would be huge."""
    x, exponent = as_power(f)
    if exponent >= 0 or not isinstance(x, Add) or x.names:
        return False
    return any(is_call(y, fn.sin, fn.cos) or (isinstance(y, Pow) and fn.I in y.exponent.walk()) for y in x.walk())


def are_independent(constants: set[Formula]) -> bool:
    """
    Whether some constants are proved to be algebraically independent over the parameters.

    For numbers we know the theorems of Lindemann and Weierstrass, Nesterenko and Chudnovsky, and for functions Ax's.
    Exponentials are independent if their exponents are so over Q, and logarithms if their arguments are under products.
    """
    numbers = {x for x in constants if not x.names}
    functions = constants - numbers
    logarithms = [x.parts[0] for x in functions if is_call(x, fn.log) and isinstance(x.parts[0], Leaf)]
    rows = [dict(factorization(x)[1]) for x in logarithms]
    if lattices.integer_kernel(rows) or not _are_free_exponentials(functions - set(map(fn.log, logarithms)), True):
        return False
    if len(numbers) == 1 and is_call(only := next(iter(numbers)), fn.log, fn.arctan, fn.arctanh, fn.arcsin, fn.arcsinh):
        return is_algebraic(only.parts[0]) and is_zero(only) is False
    return any(numbers <= known for known in _INDEPENDENT) or _are_free_exponentials(numbers, False)


def _are_free_exponentials(generators: set[Formula], modulo_constants: bool) -> bool:
    """Whether they are functions of one exp(u) each, with independent rational functions u over Q(i)."""
    units = [expand(ONE), expand(fn.I)]
    basis = list(units) if modulo_constants else []
    for f in generators:
        if is_call(f, fn.sin, fn.cos, fn.tan, fn.cot, fn.sinh, fn.cosh, fn.tanh, fn.coth):
            exponent = expand(f.parts[0] * (fn.I if is_call(f, fn.sin, fn.cos, fn.tan, fn.cot) else ONE))
        elif f == fn.E or (isinstance(f, Pow) and f.base == fn.E):
            exponent = expand(f.parts[1] if f.parts else ONE)
        else:
            return False
        if not exponent.keys() <= units[0].keys() | units[1].keys() or combination(exponent, basis) is not None:
            return False
        basis.append(exponent)
    return True
