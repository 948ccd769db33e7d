"""Between formulas and SymPy, which is imported only when it is used."""

from collections.abc import Mapping

from sage.rings.qqbar import QQbar

from ...arith import rational
from .._algebraic import algebraic_value, roots_of, spelled
from .._building import add, formula_of, multiply
from .._function import FUNCTIONS, Function
from .._leaves import symbol
from .._tree import Algebraic, Call, Formula, Number, Product, Ranged, RootSum, Sum
from ..functions import INFINITY, E, I, hurwitz_zeta, row
from ._foreign import Exporter, Foreign, called, spellings
from ._typography import shortened

_CONSTANTS = {"Exp1": E, "ImaginaryUnit": I, "NegativeInfinity": -INFINITY}
_DIGITS = 30  # by which the two systems tell a root from its conjugates


def is_sympy(value: object) -> bool:
    return any(cls.__name__ == "Basic" and cls.__module__ == "sympy.core.basic" for cls in type(value).__mro__)


def from_sympy(x: Foreign, functions: Mapping[str, Function]) -> Formula:
    import sympy

    def read(part: Foreign) -> Formula:
        return from_sympy(part, functions)

    name = type(x).__name__
    if isinstance(x, sympy.Tuple):
        return row(*map(read, x))
    if x.is_Symbol:
        return symbol(f"{x.name}_{x.dummy_index}" if x.is_Dummy else x.name)
    if x.is_Rational:
        return Number(rational(int(x.p), int(x.q)))
    if x.is_Float:
        raise TypeError(f"{x} is a floating-point number; write an exact fraction, such as 1/2")
    if not x.args and (name in _CONSTANTS or name in FUNCTIONS):
        return _CONSTANTS.get(name) or FUNCTIONS[name]()
    if x.is_Add or x.is_Mul:
        return (add if x.is_Add else multiply)(*map(read, x.args))
    if name == "zeta" and len(x.args) == 2:
        return hurwitz_zeta(*map(read, x.args))
    if x.is_Pow:
        return read(x.base) ** read(x.exp)
    if isinstance(x, (sympy.Sum, sympy.Product)):
        f = read(x.function)
        for index, low, high in (map(read, limits) for limits in x.limits):
            if isinstance(x, sympy.Sum) and ((high - low).as_integer() or 0) < -1:  # SymPy counts it backwards
                f = -Sum(f, str(index), high + 1, low - 1)
            else:
                f = (Sum if isinstance(x, sympy.Sum) else Product)(f, str(index), low, high)
        return f
    if isinstance(x, sympy.RootSum):
        (index,) = x.fun.variables
        return RootSum(read(x.fun.expr), str(read(index)), read(x.poly.as_expr().subs(x.poly.gen, index)))
    if isinstance(x, sympy.CRootOf):
        return formula_of(min(roots_of(read(x.poly.as_expr())), key=lambda root: _distance(root, x)))
    if isinstance(x, (sympy.Poly, sympy.AlgebraicNumber)):
        return read(x.as_expr())
    if not isinstance(x, sympy.core.function.Application) or not all(
        isinstance(a, (sympy.Expr, sympy.Tuple)) for a in x.args
    ):
        raise ValueError(f"cannot read {shortened(x)} as a formula")
    return called(name, isinstance(x, sympy.core.function.AppliedUndef), [*map(read, x.args)], functions, x)


def _distance(number: Foreign, x: Foreign) -> Foreign:
    near = number.n(digits=_DIGITS)
    return abs(near - near.parent()(*map(str, x.evalf(_DIGITS).as_real_imag())))


def to_sympy(f: Formula, symbols: Mapping[str, Foreign] | None = None) -> Foreign:
    """
    The formula in SymPy. A variable becomes the symbol that ``symbols`` has for its name, or else a plain one.

    EXAMPLES::

        sage: from sage_dres.formulas import read, to_sympy
        sage: to_sympy(read("sum(rising(a, k)/k!, k, 0, n) + harmonic_number(n)"))  # needs sympy
        harmonic(n) + Sum(RisingFactorial(a, k)/factorial(k), (k, 0, n))
    """
    return _SymPy(symbols or {}).of(f)


class _SymPy(Exporter):
    def __init__(self, symbols: Mapping[str, Foreign]) -> None:
        import sympy

        self._sympy, self._symbols = sympy, symbols

    def number(self, f: Formula) -> Foreign:
        return self._sympy.Rational(int(f.value.p), int(f.value.q))  # type: ignore[attr-defined]

    def symbol(self, name: str) -> Foreign:
        return self._symbols[name] if name in self._symbols else self._sympy.Symbol(name)

    def algebraic(self, f: Algebraic) -> Foreign:
        radical, number = spelled(f), algebraic_value(f)
        if number is None or not any(isinstance(part, Call) for part in radical.walk()):
            return self.of(radical)
        coefficients = [self.number(formula_of(c)) for c in QQbar(number).minpoly().list()[::-1]]
        roots = self._sympy.Poly(coefficients, self._sympy.Symbol("x")).all_roots()
        return min(roots, key=lambda root: _distance(number, root))

    def function(self, function: Function, arguments: list[Foreign], hold: bool) -> Foreign | None:
        for name in spellings(function, function.sympy, len(arguments)) if not function.is_formal else ():
            found = getattr(self._sympy, name, None)
            if isinstance(found, self._sympy.FunctionClass if arguments else self._sympy.Expr):
                return found(*arguments, **{"evaluate": False} if hold else {}) if arguments else found
        return None

    def formal(self, function: Function, arguments: list[Foreign]) -> Foreign:
        return self._sympy.Function(function.name)(*arguments)

    def ranged(self, f: Ranged) -> Foreign:
        head = self._sympy.Sum if isinstance(f, Sum) else self._sympy.Product
        return head(self.of(f.body), (self.symbol(f.index), self.of(f.low), self.of(f.high)))

    def root_sum(self, f: RootSum) -> Foreign:
        index = self.symbol(f.index)
        return self._sympy.RootSum(self.of(f.polynomial), self._sympy.Lambda(index, self.of(f.body)), index)
