"""Between formulas and Sage's symbolic ring, which is imported only here, and only when it is used."""

import operator
from collections.abc import Mapping
from functools import cache

from sage.rings.infinity import infinity
from sage.structure.coerce import py_scalar_to_element

from ...arith import to_sage
from .._algebraic import algebraic_value, roots_of, spelled
from .._building import add, formula_of, multiply, substitute
from .._function import FUNCTIONS, Function, is_call
from .._leaves import powers_in, symbol
from .._tree import ZERO, Algebraic, Call, Formula, Leaf, Product, Ranged, RootSum, Sum
from .._values import value
from ..functions import INFINITY, factorial, gamma, is_never_negative, row
from ._foreign import Exporter, Foreign, called, spellings
from ._towers import from_sage
from ._typography import shortened


def from_symbolic(x: Foreign, functions: Mapping[str, Function]) -> Formula:
    from sage.symbolic.function import SymbolicFunction
    from sage.symbolic.operators import add_vararg, mul_vararg

    head = x.operator()
    if head is None:
        return symbol(str(x)) if x.is_symbol() else _constant(x)
    if head is tuple:
        return row(*(from_symbolic(part, functions) for part in x.operands()))
    if x.is_relational() or not (head in (add_vararg, mul_vararg, operator.pow) or hasattr(head, "name")):
        raise ValueError(f"cannot read {shortened(x)} as a formula")
    parts = [from_symbolic(part, functions) for part in x.operands()]
    if head in (add_vararg, mul_vararg):
        return add(*parts) if head is add_vararg else multiply(*parts)
    if head is operator.pow:
        return parts[0] ** parts[1]
    if head.name() in ("sum", "product") and len(parts) == 4:
        return (Sum if head.name() == "sum" else Product)(parts[0], str(x.operands()[1]), *parts[2:])
    return called(head.name(), isinstance(head, SymbolicFunction), parts, functions, x)


def _constant(x: Foreign) -> Formula:
    if x.is_positive_infinity() or x.is_negative_infinity():
        return INFINITY if x.is_positive_infinity() else -INFINITY
    if x.is_numeric():
        number = from_sage(py_scalar_to_element(x.pyobject()))
        radical = spelled(number) if isinstance(number, Algebraic) else number
        return number if radical.names or any(isinstance(part, Call) for part in radical.walk()) else radical
    if x.is_infinity() or str(x) not in FUNCTIONS:
        raise ValueError(f"unknown constant {x}")
    return FUNCTIONS[str(x)]()


def to_symbolic(f: Formula) -> Foreign:
    """
    The formula in Sage's symbolic ring. A function that the ring lacks is a formal one, with our values at numbers.

    EXAMPLES::

        sage: from sage_dres.formulas import read, to_symbolic
        sage: f = to_symbolic(read("rising(n, n) + fibonacci(n)")); f  # needs sage.symbolic
        binomial(2*n - 1, n)*factorial(n) + fibonacci(n)
        sage: f(n=0), f(n=3)  # needs sage.symbolic
        (1, 62)
    """
    return _Symbolic().of(f)


@cache
def _formal(function: Function) -> Foreign:
    from sage.symbolic.function_factory import function as formal_function
    from sage.symbolic.ring import SR

    if function.is_formal:
        return formal_function(function.name)

    def evaluated(_: Foreign, *arguments: Foreign) -> Foreign | None:
        if not all(
            SR(x).is_numeric() and not isinstance(SR(x).pyobject(), float) and SR(x).is_exact() for x in arguments
        ):
            return None
        found = value(function(*(from_symbolic(SR(x), {}) for x in arguments)), {}, fully=True)
        return None if any(is_call(part, function) for part in found.walk()) else to_symbolic(found)

    def approximated(_: Foreign, *arguments: Foreign, **options: Foreign) -> Foreign | None:
        return function.floating(*arguments) if function.floating else None

    return formal_function(function.name, eval_func=evaluated, evalf_func=approximated if function.floating else None)


class _Symbolic(Exporter):
    def __init__(self) -> None:
        from sage.symbolic.ring import SR

        self._ring = SR

    def number(self, f: Formula) -> Foreign:
        return self._ring(to_sage(f.value))  # type: ignore[attr-defined]

    def symbol(self, name: str) -> Foreign:
        return self._ring.symbol(name)

    def power(self, base: Formula, exponent: Formula) -> Foreign:
        if is_call(base, factorial) and (exponent.as_integer() or 0) < 0 and not is_never_negative(base.parts[0]):
            base = gamma(base.parts[0] + 1)  # whose reciprocal is 0 at the poles, where factorial raises
        return super().power(base, exponent)

    def algebraic(self, f: Algebraic) -> Foreign:
        radical, number = spelled(f), algebraic_value(f)
        if number is None or any(isinstance(part, Call) for part in radical.walk()):
            return self._ring(f.value if number is None else number.radical_expression())
        return self.of(radical)

    def call(self, f: Call) -> Foreign:
        rewritten = f.function.in_sage(*f.parts) if f.function.in_sage else None
        return super().call(f) if rewritten is None else self.of(rewritten)

    def function(self, function: Function, arguments: list[Foreign], hold: bool) -> Foreign | None:
        import sage.functions.all as known
        from sage.symbolic import constants
        from sage.symbolic.function import BuiltinFunction

        for name in spellings(function, function.sage, len(arguments)) if not function.is_formal else ():
            if not arguments and name == "oo":
                return self._ring(infinity)
            if (
                not arguments
                and (constant := getattr(constants, name, None)) is not None
                and hasattr(constant, "parent")
            ):
                return self._ring(constant)
            found = getattr(known, name, None)
            if arguments and (isinstance(found, BuiltinFunction) or (found and function.sage)):
                return self._ring(found(*arguments, hold=True) if hold else found(*arguments))
        return None

    def formal(self, function: Function, arguments: list[Foreign]) -> Foreign:
        return self._ring(_formal(function)(*arguments))

    def ranged(self, f: Ranged) -> Foreign:
        from sage.functions.other import symbolic_product, symbolic_sum

        head = symbolic_sum if isinstance(f, Sum) else symbolic_product
        return head(self.of(f.body), self.symbol(f.index), self.of(f.low), self.of(f.high))

    def root_sum(self, f: RootSum) -> Foreign:
        if f.polynomial.names == {f.index}:
            return sum(self.of(substitute(f.body, {f.index: formula_of(root)})) for root in roots_of(f.polynomial))
        if not isinstance(f.polynomial, Leaf) or max(powers := powers_in(f.polynomial, f.index)) != 2:
            raise TypeError(f"the symbolic ring has no sum over the roots of {f.polynomial}")
        c, b, a = (self.of(powers.get(e, ZERO)) for e in range(3))
        body, radical = self.of(f.body), (b**2 - 4 * a * c).expand().sqrt()
        return sum(body.subs({self.symbol(f.index): (sign * radical - b) / (2 * a)}) for sign in (1, -1))
