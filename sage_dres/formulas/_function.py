"""What there is to know about a named function. Each is one entry in ``_functions``."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from ._building import formula_of, replaced
from ._tree import ONE, Call, Formula, Operand

Rule = Callable[..., Formula | None]

FUNCTIONS: dict[str, "Function"] = {}


@dataclass(frozen=True, eq=False)
class Function:
    """
    A function, or without arguments a constant. Calling it builds the formula. All rules take the arguments.

    - ``value``: a simpler formula that is equal for all values, or ``None``; ``ZeroDivisionError`` at a pole.
    - ``costly``: the same, but used only when an exact value is asked for.
    - ``definition``: a formula in other functions, which is the meaning.
    - ``ends``: the a and b for which this is gamma(a)/gamma(b) times ``cofactor``. If a - b is an integer, the quotient
      is the product b (b + 1) ... (a - 1), also where the gammas have poles.
    - ``pole``: what must be none of 0, -1, -2, ...
    - ``is_infinite``: whether the arguments are a pole, for poles that lie otherwise. The reciprocal is 0 there.
    - ``critical``: takes first the map to values at a point. If the function has a zero or a pole there, it gives the
      factor that causes it, and the value of the rest.
    - ``step``: the place of an argument x, and the function at x + 1 less the function at x.
    - ``latex``: a template for each arity. ``{0}`` is the first argument, and ``{0:p}`` the same in parentheses unless
      it is a name or a number. The default is the name, upright.
    - ``sage``, ``sympy``: the name in that system, or one for each arity, if it is not ours or an alias. What a system
      lacks is exported by its definition, or as a formal function.
    - ``floating``: the value at Sage's floating point numbers, for a function that the symbolic ring lacks.
    - ``in_sage``: a formula with the same values in functions that the symbolic ring has, or ``None``.
    - ``rows``: how many of the first arguments are lists, each a call of ``row``.

    An alias that ends in ``()`` counts only before arguments.
    """

    name: str
    arities: tuple[int, ...] = (1,)
    aliases: tuple[str, ...] = ()
    value: Rule | None = None
    costly: Rule | None = None
    definition: Callable[..., Formula] | None = None
    ends: Callable[..., tuple[Formula, Formula]] | None = None
    cofactor: Callable[..., Formula] = lambda *arguments: ONE
    pole: Callable[..., Formula] | None = None
    is_infinite: Callable[..., bool] | None = None
    critical: Callable[..., tuple[Formula, Formula] | None] | None = None
    step: Callable[..., tuple[int, Formula]] | None = None
    latex: tuple[str, ...] = ()
    sage: str | tuple[str, ...] = ""
    sympy: str | tuple[str, ...] = ""
    in_sage: Rule | None = None
    floating: Callable[..., Any] | None = None
    is_formal: bool = False
    rows: int = 0

    def __post_init__(self) -> None:
        if not self.is_formal:
            FUNCTIONS.update(dict.fromkeys((self.name, *self.aliases), self))

    @staticmethod
    @cache
    def formal(name: str) -> "Function":
        """An undefined function. It is not registered, so only a reader that is given it knows it."""
        return Function(name, tuple(range(1, 9)), is_formal=True)

    def __call__(self, *operands: Operand) -> Formula:
        arguments = [formula_of(operand) for operand in operands]
        found = self.value(*arguments) if self.value else None
        return Call(self, arguments) if found is None else found


def is_call(f: Formula, *functions: Function) -> bool:
    return isinstance(f, Call) and f.function in functions


def without_calls(f: Formula, function: Function) -> Formula:
    """With its argument for each outermost call of a function."""
    return replaced(f, lambda x: x.parts[0] if is_call(x, function) else None)
